//! Codecs under the one-call tests, sound and faulty.

use ringwire_conformance::link::codec::{Bits, Decoder, Direction, Edge, Encoder, Period};
use ringwire_conformance::link::{Content, Frame, Status, datacon, nal, sdlc};
use ringwire_conformance::run::{Outcome, Report, test_decoder, test_encoder};

fn failures(report: &Report) -> Vec<&str> {
    let failed = report
        .entries
        .iter()
        .filter(|entry| entry.outcome.is_fault());
    failed.map(|entry| entry.id.as_str()).collect()
}

fn outcome<'a>(report: &'a Report, id: &str) -> &'a Outcome {
    &report
        .entries
        .iter()
        .find(|entry| entry.id == id)
        .unwrap()
        .outcome
}

fn frame(event: sdlc::Event<'_>) -> Option<Frame<'static>> {
    match event {
        sdlc::Event::Frame(frame) => Some(Frame::from(frame).into_owned()),
        _ => None,
    }
}

fn deframer(octets: usize) -> sdlc::Deframer<Vec<u8>> {
    sdlc::Deframer::new(vec![0; octets], sdlc::Fcs::Crc16)
}

#[test]
fn decoders_of_edges_pass_their_waveforms_and_skip_the_rest() {
    let nal = test_decoder(
        &["nal", "statuses"],
        |_| nal::WaveDecoder::new(),
        |frame| Some(frame.into()),
    );
    let datacon2 = test_decoder(
        &["datacon2", "statuses"],
        |_| datacon::datacon2::WaveDecoder::new(),
        |frame| Some(frame.into()),
    );
    assert!(nal.passed() && datacon2.passed(), "{nal}\n{datacon2}");
    assert_eq!(
        outcome(&nal, "nal/wave/burst-of-63-pulses"),
        &Outcome::Passed
    );
    assert_eq!(
        outcome(&nal, "nal/wave/data-inverted"),
        &Outcome::Skipped("needs invert".into())
    );
}

#[test]
fn a_small_buffer_fails_only_the_vector_that_overflows_it() {
    let report = test_decoder(&["sdlc", "statuses"], |_| deframer(400), frame);
    assert_eq!(failures(&report), ["sdlc/framing/two-thousand-octets"]);
    let report = report.with_known_failures(&["sdlc/framing/two-thousand-octets"]);
    assert!(report.passed());
    let report = report.with_known_failures(&["sdlc/framing/check-value"]);
    assert_eq!((report.passed(), report.counts().fixed), (false, 1));
}

#[test]
fn a_decoder_that_passes_damage_as_sound_fails_even_without_statuses() {
    let trusting =
        |event: sdlc::Event<'_>| frame(event).map(|frame| Frame::sdlc(frame.bytes().to_vec()));
    let report = test_decoder(&["sdlc"], |_| deframer(4096), trusting);
    assert_eq!(
        outcome(&report, "sdlc/framing/fcs-bit-flipped").reason(),
        Some("an unexpected frame: ok c193")
    );
    assert!(outcome(&report, "sdlc/framing/only-frame-never-closed").is_fault());
}

#[test]
fn a_decoder_that_declares_statuses_may_not_drop_damage_in_silence() {
    let silent = |event: sdlc::Event<'_>| frame(event).filter(|frame| frame.status == Status::Ok);
    let report = test_decoder(&["sdlc", "statuses"], |_| deframer(4096), silent);
    assert_eq!(
        outcome(&report, "sdlc/framing/one-octet").reason(),
        Some("frame 1 is missing: short 55")
    );
    assert_eq!(
        outcome(&report, "sdlc/framing/only-frame-never-closed"),
        &Outcome::Passed
    );
}

/// Forgets everything after each call.
struct Forgetful;

impl Decoder for Forgetful {
    type Input = Bits;
    type Output<'a> = Frame<'static>;

    fn decode(&mut self, input: &Bits, mut sink: impl FnMut(Frame<'static>)) {
        assert!(input.len() < 10_000, "too much at once");
        deframer(4096).decode(input, |event| frame(event).into_iter().for_each(&mut sink));
    }

    fn finish(&mut self, _: impl FnMut(Frame<'static>)) {}
}

#[test]
fn a_decoder_that_needs_its_input_whole_fails_and_so_does_one_that_panics() {
    let report = test_decoder(&["sdlc"], |_| Forgetful, Some);
    assert!(
        outcome(&report, "sdlc/framing/check-value")
            .reason()
            .unwrap()
            .contains("in pieces")
    );
    assert_eq!(
        outcome(&report, "sdlc/framing/two-thousand-octets").reason(),
        Some("it panicked: too much at once")
    );
}

#[test]
fn a_run_that_skips_everything_does_not_pass() {
    assert!(!test_decoder(&["hdlc"], |_| deframer(64), frame).passed());
}

#[test]
fn an_encoder_with_the_wrong_fcs_is_told_the_first_wrong_bit() {
    let report = test_encoder(
        &["sdlc"],
        |_| sdlc::Framer::new(sdlc::Fcs::None),
        |frame| frame.bytes().to_vec(),
    );
    let reason = outcome(&report, "sdlc/encode/address-and-control-only").reason();
    assert_eq!(
        reason,
        Some("frame 1, from bit 16: expected 1110010001011110, saw the end")
    );
}

fn datacon_message(frame: &Frame<'static>) -> datacon::Message {
    let Content::Datacon { word, .. } = frame.content else {
        panic!()
    };
    datacon::Message {
        direction: frame.direction.unwrap_or(Direction::Command),
        word: word.unwrap(),
    }
}

#[test]
fn a_transmitter_may_pause_longer_in_a_reply_but_not_run_slow() {
    let run = |units: f64| {
        let new = |settings: &ringwire_conformance::link::Settings| {
            datacon::WaveEncoder::new(
                Period::new(settings.period.unwrap().ticks() / units).unwrap(),
            )
        };
        test_encoder(&["datacon"], new, datacon_message)
    };
    assert_eq!((run(6.0).counts().passed, run(6.0).counts().failed), (3, 0));
    assert_eq!(
        outcome(&run(5.0), "datacon/encode/command").reason(),
        Some("`data`, edge 2: expected L at tick 100, saw L at tick 120")
    );
}

/// Sends nothing.
struct Mute;

impl Encoder for Mute {
    type Input = u8;
    type Output<'a> = Edge;

    fn encode(&mut self, _: &u8, _: impl FnMut(Edge)) {}

    fn finish(&mut self, _: impl FnMut(Edge)) {}
}

#[test]
fn a_transmitter_that_sends_nothing_passes_nothing() {
    let counts = test_encoder(&["nal", "datacon2"], |_| Mute, |_| 0).counts();
    assert_eq!((counts.passed, counts.failed), (0, 5));
}
