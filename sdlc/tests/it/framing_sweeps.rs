//! Rare things at every place in a word or a vector, which random tests would seldom hit.

use ringwire_codec::{Bits, Decoder, Encoder};
use ringwire_sdlc::{Backend, Deframer, Fcs, Framer};

use crate::{
    reference::{self, FLAG, Report, unpack},
    wire::{self, onto},
};

/// Octets without a pattern.
fn scattered(len: usize) -> Vec<u8> {
    (1..=len as u32)
        .map(|n| (n.pow(2).wrapping_mul(0x9e37_79b1) >> 19) as u8)
        .collect()
}

fn frame(octets: &[u8]) -> Vec<bool> {
    reference::frame(&unpack(octets), Fcs::Crc16)
}

#[track_caller]
fn assert_sent_right(octets: &[u8], fcs: Fcs) {
    let expected = wire::packed(&reference::frame(&unpack(octets), fcs));
    for backend in Backend::available() {
        let mut sent = Bits::empty().to_bitvec();
        Framer::new(fcs)
            .with_backend(backend)
            .encode(octets, |bits| sent.extend_from_bitslice(bits));
        assert!(
            sent == expected,
            "{} with {fcs:?}: {octets:02x?}",
            backend.name()
        );
    }
}

#[test]
fn a_long_run_of_ones_may_begin_anywhere_in_a_frame() {
    for (place, ones) in (40..120).flat_map(|place| [(place, 1), (place, 2 + place % 7)]) {
        let mut octets = scattered(160);
        octets[place..][..ones].fill(0xff);
        octets[place - 1] |= 0xff << (place % 8);
        assert_sent_right(&octets, Fcs::None);
    }
}

#[test]
fn a_frame_may_need_a_zero_after_every_fifth_bit() {
    for gap in [6, 11, 16, 21, usize::MAX] {
        let bits: Vec<_> = (1..=8000).map(|place| place % gap != 0).collect();
        assert_sent_right(&reference::pack(&bits), Fcs::Crc32);
        wire::deframe(&reference::frame(&bits, Fcs::Crc32), Fcs::Crc32, 1004);
    }
}

#[test]
fn a_long_frame_may_end_anywhere_near_the_end_of_the_buffer() {
    let line = [frame(&scattered(200)), vec![false; 999]].concat();
    for limit in 195..210 {
        wire::deframe(&line, Fcs::Crc16, limit);
    }
}

#[test]
fn whatever_interrupts_a_run_of_short_frames_is_heard() {
    // Its FCS ends in four ones, so with one more the flag's first zero looks like an inserted one.
    let mut stray_one = frame(&[0xff, 0x33]);
    stray_one.insert(stray_one.len() - 8, true);
    let mut aborted = frame(&[0xc1, 0x93]);
    *aborted.last_mut().unwrap() = true;
    let mut stray_zero = frame(&[0xc1, 0x93]);
    stray_zero.insert(40, false);
    let interruptions = [
        stray_one,
        stray_zero,
        [aborted, FLAG.to_vec()].concat(),
        FLAG[1..].to_vec(),
        FLAG.repeat(70),
        [&[true][..], &FLAG].concat(),
        [&[false; 16][..], &FLAG].concat(),
        frame(&[0xc1]),
        frame(&scattered(61)),
        frame(&scattered(62)),
        reference::frame(&unpack(&scattered(6)), Fcs::None),
    ];
    let polls = frame(&[0xc1, 0x93]).repeat(5);
    for interruption in interruptions {
        let mut line = Vec::new();
        // The frame in between moves the interruption through the places of a lane.
        for len in 0..14 {
            let between = frame(&[&[0x3e, 0x3e][..len % 3], &[0x55; 14][..len]].concat());
            line.extend([&polls[..], &between, &interruption].concat());
        }
        line.extend(polls.repeat(4));
        wire::deframe(&line, Fcs::Crc16, 64);
    }
}

#[test]
fn thousands_of_short_frames_in_a_row_are_all_heard() {
    let frames: Vec<_> = scattered(9000).chunks(7).map(<[u8]>::to_vec).collect();
    let mut line = Vec::new();
    Framer::new(Fcs::Crc16).encode_all(&frames, onto(&mut line));
    let heard = wire::deframe(&line, Fcs::Crc16, 64)
        .into_iter()
        .map(|report| match report {
            Report::Frame(frame) if frame.fcs_holds => frame.bytes,
            other => panic!("{other:?}"),
        });
    assert!(heard.eq(frames));
}

#[test]
fn a_piece_of_the_line_lies_in_memory_as_it_does_in_the_stream() {
    let mut sent = 0;
    let mut sink = |bits: &Bits| {
        assert!(!bits.is_empty());
        assert_eq!(usize::from(bits.as_bitptr().bit().into_inner()), sent % 8);
        sent += bits.len();
    };
    let mut framer = Framer::new(Fcs::Crc16);
    for len in 0..20 {
        framer.encode(&scattered(len * 60), &mut sink);
        framer.idle(len * 301, &mut sink);
        framer.flags(1, &mut sink);
        framer.encode_all(vec![[0xff; 3]; len], &mut sink);
    }
}

#[test]
fn the_open_frame_starts_at_the_last_flag() {
    let mut deframer = Deframer::new([0; 8], Fcs::Crc16);
    let mut after = |octets: &[u8]| {
        deframer.decode(Bits::from_slice(octets), |_| {});
        deframer.open_frame()
    };
    assert_eq!(
        [
            after(&[0x55]),
            after(&[0x7e; 30]),
            after(&[0x55]),
            after(&[0xff])
        ],
        [None, Some(240), Some(240), None]
    );
}

#[test]
fn a_deframer_is_small_enough_for_firmware() {
    assert!(size_of::<Deframer<&mut [u8]>>() <= 80);
}

#[test]
fn a_long_transmission_reaches_the_sink_in_few_pieces() {
    let mut framer = Framer::new(Fcs::Crc16);
    let mut pieces = [0; 3];
    framer.idle(8000, |_| pieces[0] += 1);
    framer.encode(&[0x55; 800], |_| pieces[1] += 1);
    framer.encode_all([[0x55; 8]; 500], |_| pieces[2] += 1);
    assert_eq!(pieces, [2, 2, 2]);
}
