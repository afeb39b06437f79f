//! The exported properties, on our decoders and on broken ones, and the near-valid generator.

use std::panic::{AssertUnwindSafe, catch_unwind};

use ringwire_conformance::check::Checker;
use ringwire_conformance::fuzz::{Error, Fault, Fuzzer, check_decoder};
use ringwire_conformance::link::codec::{Bits, Decoder, Direction, Edge, LineCode};
use ringwire_conformance::link::sdlc::{self, Deframer, Fcs};
use ringwire_conformance::link::{
    BitReceiver, Event, Frame, Protocol, Settings, Span, Status, datacon, nal,
};
use ringwire_conformance::run::Ours;

pub fn inputs(count: usize) -> impl Iterator<Item = Vec<u8>> {
    let mut random = fastrand::Rng::with_seed(1);
    (0..count).map(move |_| (0..random.usize(..100)).map(|_| random.u8(..)).collect())
}

/// What `check` panics with, on the first input that makes it panic.
#[track_caller]
pub fn complaint(check: impl Fn(&[u8])) -> String {
    let panic = inputs(200).find_map(|data| catch_unwind(AssertUnwindSafe(|| check(&data))).err());
    *panic.expect("the fault was missed").downcast().unwrap()
}

#[test]
fn the_waveform_decoders_have_the_properties() {
    for data in inputs(60) {
        check_decoder(
            &data,
            &Settings::new(Protocol::Nal),
            nal::WaveDecoder::new(),
            |frame| Some(frame.into()),
        );
        check_decoder(
            &data,
            &Settings::new(Protocol::Datacon),
            datacon::WaveDecoder::new(),
            |frame| Some(frame.into()),
        );
        check_decoder(
            &data,
            &Settings::new(Protocol::Datacon2),
            datacon::datacon2::WaveDecoder::new(),
            |frame| Some(frame.into()),
        );
    }
}

#[test]
fn bits_of_every_protocol_and_line_have_the_properties() {
    for (index, data) in inputs(64).enumerate() {
        let mut settings = Settings::new(if index % 8 < 3 {
            Protocol::ALL[index % 8]
        } else {
            Protocol::Sdlc
        });
        (settings.invert, settings.g3ruh, settings.max_frame) =
            (index & 8 != 0, index & 16 != 0, 20);
        settings.line = if index & 32 != 0 {
            LineCode::Nrzi
        } else {
            LineCode::Nrz
        };
        settings.fcs = [Fcs::Crc16, Fcs::Crc32, Fcs::None][index % 3];
        check_decoder(
            &data,
            &settings,
            BitReceiver::new(&settings).unwrap(),
            |event| match event {
                Event::Frame(frame) => Some(frame.into_owned()),
                _ => None,
            },
        );
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Flaw {
    LosesLongFrames,
    ForgetsBetweenCalls,
    StopsAtAnAbort,
    IgnoresTheFcs,
}

struct Flawed(Deframer<[u8; 64]>, Flaw, bool);

impl Decoder for Flawed {
    type Input = Bits;
    type Output<'a> = Frame<'static>;

    fn decode(&mut self, input: &Bits, mut sink: impl FnMut(Frame<'static>)) {
        let Self(deframer, flaw, stopped) = self;
        deframer.decode(input, |event| {
            let sdlc::Event::Frame(frame) = event else {
                return;
            };
            let mut frame = Frame::from(frame).into_owned();
            *stopped |= *flaw == Flaw::StopsAtAnAbort && frame.status == Status::Abort;
            if *flaw == Flaw::IgnoresTheFcs && frame.status == Status::BadFcs {
                frame.status = Status::Ok;
            }
            if !(*stopped || *flaw == Flaw::LosesLongFrames && frame.bytes().len() > 8) {
                sink(frame);
            }
        });
        if *flaw == Flaw::ForgetsBetweenCalls {
            deframer.finish(|_| {});
        }
    }

    fn finish(&mut self, _: impl FnMut(Frame<'static>)) {
        self.0.finish(|_| {});
        self.2 = false;
    }
}

#[test]
fn each_property_catches_a_decoder_that_lacks_it() {
    let mut settings = Settings::new(Protocol::Sdlc);
    settings.max_frame = 12;
    for (flaw, expected) in [
        (Flaw::LosesLongFrames, "an undamaged signal"),
        (Flaw::ForgetsBetweenCalls, "decoded differently"),
        (Flaw::StopsAtAnAbort, "after garbage"),
        (Flaw::IgnoresTheFcs, "not in the input"),
    ] {
        let check = |data: &[u8]| {
            check_decoder(
                data,
                &settings,
                Flawed(Deframer::new([0; 64], Fcs::Crc16), flaw, false),
                Some,
            )
        };
        let complaint = complaint(check);
        assert!(complaint.contains(expected), "{complaint}");
    }
}

/// A Datacon receiver that hears nothing for 100 cells after a pulse of more than 8.
#[derive(Default)]
struct Dazzled {
    decoder: datacon::WaveDecoder,
    last: Edge,
    deaf_until: u64,
}

impl Decoder for Dazzled {
    type Input = [Edge];
    type Output<'a> = datacon::Frame;

    fn decode(&mut self, input: &[Edge], mut sink: impl FnMut(datacon::Frame)) {
        /// Six units of 2 µs, in the usual ticks.
        const CELL: u64 = 576;
        for edge in input {
            if self.last.level.is_high() && edge.time - self.last.time > 8 * CELL {
                (self.decoder, self.deaf_until) = (Default::default(), edge.time + 100 * CELL);
            }
            self.last = *edge;
            if edge.time >= self.deaf_until {
                self.decoder.decode(&[*edge], &mut sink);
            }
        }
    }

    fn finish(&mut self, sink: impl FnMut(datacon::Frame)) {
        std::mem::take(self).decoder.finish(sink);
    }
}

#[test]
fn a_frame_that_is_lost_in_silence_after_a_wide_stray_pulse_is_caught() {
    let settings = Settings::new(Protocol::Datacon);
    let complaint =
        complaint(|data| check_decoder(data, &settings, Dazzled::default(), |it| Some(it.into())));
    assert!(complaint.contains("wide stray pulse"), "{complaint}");
}

#[test]
fn we_agree_with_ourselves_on_near_valid_input_of_every_form() {
    let mut fuzzer = Fuzzer::new(Ours, 2);
    assert_eq!(
        fuzzer.run(120).unwrap().map(|difference| difference.reason),
        None
    );
    assert_eq!(fuzzer.compared(), 120);
}

#[test]
fn nothing_to_try_is_not_a_pass() {
    let no_protocol = Fuzzer::new(Ours, 1).with_protocols(&[]);
    let no_fault = Fuzzer::new(Ours, 1)
        .with_protocols(&[Protocol::Nal])
        .with_faults(&Fault::ALL[..0]);
    for mut fuzzer in [no_protocol, no_fault] {
        assert_eq!(fuzzer.run(1).unwrap_err(), Error::NothingToTry);
    }
}

#[test]
fn two_broken_frames_that_last_for_ever_are_each_a_violation_at_most() {
    let mut checker = Checker::new(&Settings::new(Protocol::Datacon));
    for (start, end) in [(0, u64::MAX), (u64::MAX, 0)] {
        let mut frame = Frame::datacon(Default::default());
        frame.time = Some(Span { start, end });
        checker.push(&Event::Frame(frame), |_| {});
    }
    assert!((1..=2).contains(&checker.finish(Some(u64::MAX), |_| {}).violations));
}

#[test]
fn a_first_returned_word_needs_no_sent_one_but_needs_its_sync_bit() {
    for (word, expected) in [(0x8000_0000, &[][..]), (0, &["nal-sync"])] {
        let frame = Frame::nal(nal::Word(word)).with_direction(Some(Direction::Reply));
        let (mut checker, mut rules) = (Checker::new(&Settings::new(Protocol::Nal)), Vec::new());
        checker.push(&Event::Frame(frame), |violation| {
            rules.push(violation.rule.id())
        });
        checker.finish(None, |violation| rules.push(violation.rule.id()));
        assert_eq!(rules, expected);
    }
}

#[test]
fn a_short_return_is_excused_only_by_a_sent_word_that_was_blamed_for_its_length() {
    for (sent, blamed) in [(Status::Ok, 2), (Status::Truncated, 2), (Status::Short, 1)] {
        let (mut checker, mut found) = (Checker::new(&Settings::new(Protocol::Nal)), Vec::new());
        for (status, direction) in [
            (sent, Direction::Command),
            (Status::Short, Direction::Reply),
        ] {
            let mut frame = Frame::nal(nal::Word(0x9540_0000)).with_direction(Some(direction));
            frame.status = status;
            checker.push(&Event::Frame(frame), |it| {
                found.push((it.rule.id(), it.place.frame))
            });
        }
        assert_eq!(found, [("nal-burst-length", blamed)], "{sent}");
    }
}
