//! A bit or an octet a call, against the reference, alone and mixed with whole batches.

use std::sync::Mutex;

use proptest::{collection::vec, prelude::*};
use ringwire_sdlc::{Backend, Decoder, Deframer, Encoder, Fcs, Framer, LineBits, Status};

use crate::{
    framing_properties::{cases, fcs, frames, link, octets},
    reference::{self, FLAG, Report, number, pack, unpack},
    wire::{deframer, onto, packed},
};

#[derive(Clone, Copy, Debug)]
enum Call {
    Bit,
    Octet,
    Batch(usize),
}

fn call() -> impl Strategy<Value = Call> {
    prop_oneof![
        4 => Just(Call::Bit),
        4 => Just(Call::Octet),
        1 => prop_oneof![0..12usize, 0..400usize].prop_map(Call::Batch),
    ]
}

/// All that `deframer` hears on `line`, making `calls` over and over.
fn hear(deframer: &mut Deframer<Vec<u8>>, mut line: &[bool], calls: &[Call]) -> Vec<Report> {
    let (mut heard, len) = (Vec::new(), line.len());
    let mut calls = calls.iter().cycle();
    while !line.is_empty() {
        let (before, position) = (heard.len(), deframer.position());
        let count = match calls.next() {
            Some(Call::Octet) if line.len() >= 8 => {
                deframer.push_octet(number(&line[..8]) as u8, |event| heard.push(event.into()));
                8
            }
            Some(&Call::Batch(count)) if line.len() >= count => {
                deframer.decode(&packed(&line[..count]), |event| heard.push(event.into()));
                count
            }
            _ => {
                heard.extend(deframer.push_bit(line[0]).map(Report::from));
                1
            }
        };
        line = &line[count..];
        assert_eq!(deframer.position(), (len - line.len()) as u64);
        for report in &heard[before..] {
            let last_bit = match report {
                Report::Frame(frame) => frame.end - 1,
                Report::GoAhead(bit) | Report::Idle(bit) => *bit,
            };
            assert!(last_bit >= position, "{report:?} came late");
        }
    }
    deframer.finish(|event| heard.push(event.into()));
    heard
}

/// The status and octets of each frame that the reference finds on `line`.
fn frames_on(line: &[bool], fcs: Fcs) -> Vec<(Status, Vec<u8>)> {
    let frame = |report| match report {
        Report::Frame(frame) => Some((frame.status, frame.bytes)),
        _ => None,
    };
    let reports = reference::deframe(line, fcs, 100);
    reports.into_iter().filter_map(frame).collect()
}

#[test]
fn every_short_line_after_a_flag_is_heard_as_the_reference_hears_it() {
    const LEN: usize = 13;
    let mut deframer = deframer(Backend::PORTABLE, Fcs::None, 1);
    for bits in 0..1u16 << LEN {
        let middle = &unpack(&bits.to_le_bytes())[..LEN];
        let line = [&FLAG[..], middle, &FLAG[5..]].concat();
        let expected = reference::deframe(&line, Fcs::None, 1);
        for call in [Call::Bit, Call::Octet] {
            assert_eq!(hear(&mut deframer, &line, &[call]), expected, "{bits:b}");
        }
    }
}

#[test]
fn a_run_of_ones_of_any_length_is_heard_at_any_place_in_an_octet() {
    let mut deframer = deframer(Backend::PORTABLE, Fcs::Crc16, 8);
    for (zeros, ones) in (0..8).flat_map(|zeros| (0..42).map(move |ones| (zeros, ones))) {
        for before in [&[][..], &FLAG] {
            let line = [before, &vec![false; zeros], &vec![true; ones], &FLAG, &FLAG].concat();
            let expected = reference::deframe(&line, Fcs::Crc16, 8);
            for call in [Call::Bit, Call::Octet] {
                assert_eq!(hear(&mut deframer, &line, &[call]), expected);
            }
        }
    }
}

#[test]
fn after_any_bit_a_frame_is_under_way_just_if_the_end_of_the_stream_would_cut_one() {
    for zeros in 0..20 {
        let frame = reference::frame(&unpack(&[0xf8, 0x03]), Fcs::Crc16);
        let line = [&FLAG[..], &vec![false; zeros], &frame[8..], &[true; 9]].concat();
        let mut deframer = deframer(Backend::PORTABLE, Fcs::Crc16, 8);
        for (last, &bit) in line.iter().enumerate() {
            deframer.push_bit(bit);
            let cut = frames_on(&line[..=last], Fcs::Crc16).pop();
            let expected = matches!(cut, Some((Status::Truncated, _)));
            assert_eq!(deframer.in_frame(), expected, "{zeros} zeros, bit {last}");
        }
    }
}

#[test]
fn an_interrupt_keeps_a_frame_in_a_static_between_its_bits() {
    static FRAMER: Mutex<Framer> = Mutex::new(Framer::new(Fcs::Crc16).share_flags(true));
    static SENDING: Mutex<Option<LineBits<[u8; 2]>>> = Mutex::new(None);

    *SENDING.lock().unwrap() = Some(FRAMER.lock().unwrap().bits([0x30, 0x73]));
    let line: Vec<_> = std::iter::from_fn(|| SENDING.lock().unwrap().as_mut()?.next()).collect();
    assert_eq!(line, reference::frame(&unpack(&[0x30, 0x73]), Fcs::Crc16));
    let sent = SENDING.lock().unwrap().take().unwrap();
    assert_eq!(sent.into_frame(), [0x30, 0x73]);
}

#[test]
fn a_frame_of_ones_reaches_the_bound_on_its_length() {
    let framer = Framer::new(Fcs::None);
    for len in 0..12 {
        let line = reference::frame(&vec![true; len * 8], Fcs::None);
        assert_eq!(framer.max_bits(len), line.len());
        assert_eq!(framer.max_octets(len), pack(&line).len());
    }
    assert_eq!(Framer::new(Fcs::Crc32).max_bits(1), 16 + 40 + 8);
    assert_eq!(Framer::new(Fcs::Crc32).max_bits(usize::MAX), usize::MAX);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: cases(), max_shrink_time: 1000, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_mix_of_calls_hears_what_the_reference_hears(
        (fcs, line, limit) in link(),
        mut mix in vec(call(), 0..40),
    ) {
        let expected = reference::deframe(&line, fcs, limit);
        mix.push(Call::Bit);
        for backend in Backend::available() {
            let mut deframer = deframer(backend, fcs, limit);
            for calls in [&mix[..], &[Call::Bit], &[Call::Octet]] {
                prop_assert_eq!(&hear(&mut deframer, &line, calls), &expected, "{}", backend.name());
            }
        }
    }

    #[test]
    fn any_mix_of_iterators_and_sinks_sends_what_the_reference_sends(
        fcs in fcs(),
        frames in vec((octets(80), call()), 0..8),
        share: bool,
    ) {
        let mut framer = Framer::new(fcs).share_flags(share);
        let (mut sent, mut expected, mut after_flag) = (Vec::new(), Vec::new(), false);
        for (frame, call) in &frames {
            let line = reference::frame(&unpack(frame), fcs);
            prop_assert!(line.len() <= framer.max_bits(frame.len()));
            match call {
                Call::Bit => sent.extend(framer.bits(frame)),
                Call::Batch(_) => framer.encode(frame, onto(&mut sent)),
                Call::Octet => sent.extend(unpack(&framer.octets(frame).collect::<Vec<_>>())),
            }
            let padded = matches!(call, Call::Octet);
            if padded {
                expected.extend(unpack(&pack(&line)));
            } else {
                expected.extend(&line[if share && after_flag { 8 } else { 0 }..]);
            }
            after_flag = !padded;
        }
        prop_assert_eq!(sent, expected);
    }

    #[test]
    fn octets_sent_back_to_back_are_good_frames_and_nothing_else(fcs in fcs(), frames in frames(), share: bool) {
        let mut framer = Framer::new(fcs).share_flags(share);
        let line: Vec<u8> = frames.iter().flat_map(|frame| framer.octets(frame)).collect();
        prop_assert_eq!(reference::deframe(&unpack(&line), fcs, 100).len(), frames.len());
        let expected: Vec<_> = frames.into_iter().map(|frame| (Status::Ok, frame)).collect();
        prop_assert_eq!(frames_on(&unpack(&line), fcs), expected);
    }

    #[test]
    fn a_frame_given_up_at_any_point_is_aborted_or_whole_and_the_next_is_good(
        fcs in fcs(),
        data in octets(6),
        share: bool,
        in_octets: bool,
    ) {
        let (frame, next) = ([&[0x41, 0x03], &data[..]].concat(), [0xc1, 0x93]);
        let whole = reference::frame(&unpack(&frame), fcs).len();
        for sent in (0..whole + 8).step_by(if in_octets { 8 } else { 1 }) {
            let mut framer = Framer::new(fcs).share_flags(share);
            let mut line: Vec<bool>;
            if in_octets {
                let mut octets = framer.octets(&frame);
                let begun: Vec<u8> = octets.by_ref().take(sent / 8).collect();
                octets.abort();
                line = unpack(&[begun, octets.collect()].concat());
            } else {
                let mut bits = framer.bits(&frame);
                line = bits.by_ref().take(sent).collect();
                bits.abort();
                line.extend(bits);
            }
            line.extend(framer.bits(next));
            let mut heard = frames_on(&line, fcs);
            prop_assert_eq!(heard.pop(), Some((Status::Ok, next.to_vec())));
            let statuses: Vec<_> = heard.iter().map(|frame| frame.0).collect();
            let expected = match sent {
                ..=8 => vec![],
                _ if sent <= whole - 8 => vec![Status::Abort],
                _ => vec![Status::Ok],
            };
            prop_assert_eq!(statuses, expected, "after {} of {} bits", sent, whole);
        }
    }

    #[test]
    fn the_frame_after_one_that_was_dropped_is_good(data in octets(20), sent in 0..200usize, share: bool) {
        let mut framer = Framer::new(Fcs::Crc16).share_flags(share);
        let mut line: Vec<bool> = framer.bits(&data).take(sent).collect();
        if share {
            framer.finish(|_| {});
        }
        line.extend(framer.bits([0xc1, 0x93]));
        prop_assert_eq!(frames_on(&line, Fcs::Crc16).pop(), Some((Status::Ok, vec![0xc1, 0x93])));
    }
}
