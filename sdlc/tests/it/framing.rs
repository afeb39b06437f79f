//! Worked examples of SDLC framing, and inputs of the kinds that break other decoders.

use ringwire_codec::{Decoder, Encoder};
use ringwire_sdlc::{Deframer, Fcs, Framer, Status};

use crate::{
    reference::{self, Received, Report},
    wire::{self, onto, packed},
};

/// Bits from words: `F` is the flag, `A` and `B` are frames with their FCS, `x` begins octets
/// before zero insertion, and `*` repeats.
fn line(text: &str) -> Vec<bool> {
    let word = |word: &str| match word.split_once('*') {
        Some((word, times)) => line(word).repeat(times.parse().unwrap()),
        None if word == "F" => line("01111110"),
        None if word == "A" => line("10000011110010011110010001011110"),
        None if word == "B" => line("10000011110011101001010010111001"),
        None if word.starts_with('x') => {
            reference::insert_zeros(&reference::unpack(&octets(&word[1..])))
        }
        None => word.chars().map(|digit| digit == '1').collect(),
    };
    text.split_whitespace().flat_map(word).collect()
}

fn octets(hex: &str) -> Vec<u8> {
    let octet = |at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap();
    (0..hex.len()).step_by(2).map(octet).collect()
}

/// A summary of what a receiver with a buffer of `limit` octets makes of `text`.
#[track_caller]
fn heard_with(text: &str, fcs: Fcs, limit: usize) -> String {
    let summary = |report: Report| match report {
        Report::Frame(frame) => {
            let hex: String = frame
                .bytes
                .iter()
                .map(|octet| format!("{octet:02x}"))
                .collect();
            format!("{:?}({hex})", frame.status)
        }
        other => format!("{other:?}"),
    };
    let reports = wire::deframe(&line(text), fcs, limit);
    reports
        .into_iter()
        .map(summary)
        .collect::<Vec<_>>()
        .join(" ")
}

#[track_caller]
fn heard(text: &str) -> String {
    heard_with(text, Fcs::Crc16, 64)
}

#[track_caller]
fn first_frame(text: &str) -> Received {
    match wire::deframe(&line(text), Fcs::Crc16, 64).remove(0) {
        Report::Frame(frame) => frame,
        other => panic!("{other:?} is no frame"),
    }
}

fn sent(fcs: Fcs, hex: &str) -> Vec<bool> {
    let mut sent = Vec::new();
    Framer::new(fcs).encode(&octets(hex), onto(&mut sent));
    sent
}

#[test]
fn the_check_values_are_the_catalogued_ones() {
    assert_eq!(Fcs::Crc16.compute(b"123456789"), 0x906e);
    assert_eq!(Fcs::Crc32.compute(b"123456789"), 0xcbf4_3926);
    assert_eq!(Fcs::None.compute(b"123456789"), 0);
    assert_eq!(Fcs::Crc16.compute(b"123456789\x6e\x90"), 0xf0b8 ^ 0xffff);
    assert_eq!(
        [Fcs::None, Fcs::default(), Fcs::Crc32].map(Fcs::octets),
        [0, 2, 4]
    );
}

#[test]
fn the_worked_frames_go_on_the_line_as_written() {
    assert_eq!(sent(Fcs::Crc16, "c193"), line("F A F"));
    assert_eq!(sent(Fcs::Crc16, "c173"), line("F B F"));
    assert_eq!(sent(Fcs::Crc16, "3073"), line("F x3073f9f8 F"));
    assert_eq!(sent(Fcs::Crc16, "ff33"), line("F xff339ff3 F"));
    assert_eq!(sent(Fcs::None, "c193277a"), line("F A F"));
}

#[test]
fn two_flags_may_share_a_zero() {
    assert_eq!(heard("0111111 0111111 F A F"), "Ok(c193)");
    assert_eq!(heard("F 1111110*40 A F 1111110 B F"), "Ok(c193) Ok(c173)");
    assert_eq!(first_frame("0111111 0111111 F A F").start, 14);
}

#[test]
fn one_flag_may_close_a_frame_and_open_the_next() {
    assert_eq!(heard("F A F B F"), "Ok(c193) Ok(c173)");
}

#[test]
fn a_frame_is_reported_with_the_last_bit_of_its_closing_flag() {
    let bits = packed(&line("F A F"));
    let mut deframer = Deframer::new([0; 4], Fcs::Crc16);
    for (index, bit) in bits.chunks(1).enumerate() {
        let mut events = 0;
        deframer.decode(bit, |_| events += 1);
        assert_eq!(events, usize::from(index == 47));
        assert_eq!(deframer.position(), index as u64 + 1);
        assert_eq!(
            deframer.in_frame(),
            (9..47).contains(&index),
            "after bit {index}"
        );
    }
}

#[test]
fn a_frame_knows_its_place_its_length_and_its_fcs() {
    let frame = first_frame("101 F xff339ff3 F");
    assert_eq!(
        (frame.start, frame.end, frame.bit_len),
        (3, 3 + 8 + 35 + 8, 32)
    );
    assert_eq!(
        (frame.fcs, frame.expected_fcs),
        (Some(0xf39f), Some(0xf39f))
    );
}

#[test]
fn a_frame_without_its_closing_flag_is_truncated() {
    assert_eq!(heard("F A"), "Truncated(c193277a)");
    assert_eq!(heard("F B"), "Truncated(c173299d)");
    assert_eq!(
        heard_with("F A 0111111", Fcs::Crc16, 4),
        "Truncated(c193277a)"
    );
}

#[test]
fn a_stream_may_end_in_fill_or_in_part_of_a_flag() {
    for tail in ["", "0", "0*999", "011", "0111111", "111111", "000111"] {
        assert_eq!(heard(&format!("F A F {tail}")), "Ok(c193)", "{tail}");
    }
}

#[test]
fn an_inserted_zero_may_come_just_before_the_flag() {
    assert!(line("x3073f9f8").ends_with(&line("111110")));
    assert_eq!(heard("F x3073f9f8 F"), "Ok(3073)");
}

#[test]
fn seven_ones_abort_a_frame_though_its_fcs_would_hold() {
    assert_eq!(heard("F A 1111111 F B F"), "Abort(c193277a) Ok(c173)");
    assert_eq!(first_frame("F A 1*10").end, 47);
}

#[test]
fn bits_before_the_first_flag_or_after_an_abort_mean_nothing() {
    assert_eq!(heard("A F B F"), "Ok(c173)");
    assert_eq!(heard("1111110 A F"), "");
    assert_eq!(heard("F A 1111111 0 B F"), "Abort(c193277a)");
}

#[test]
fn a_stray_bit_is_never_dropped_in_silence() {
    assert_eq!(heard("F A 1 F"), "Residue(c19301)");
    assert_eq!(heard("F A 0 F"), "Residue(c19301)");
    assert_eq!(heard("F 1 F"), "Short()");
}

#[test]
fn less_than_address_control_and_fcs_is_short() {
    assert_eq!(heard("F x55 F A F"), "Short(55) Ok(c193)");
    assert_eq!(heard("F x555555 0101010 F"), "Short(555555)");
    assert_eq!(heard_with("F A F", Fcs::Crc32, 64), "Short(c193277a)");
    assert_eq!(
        heard_with("F x55 F x5555 F", Fcs::None, 64),
        "Short(55) Ok(5555)"
    );
}

#[test]
fn a_frame_longer_than_the_buffer_is_long_once() {
    let kept = "55".repeat(64);
    assert_eq!(heard("F x55*1000 F A F"), format!("Long({kept}) Ok(c193)"));
    assert_eq!(first_frame("F x55*1000 F").bit_len, 8000);
    assert_eq!(heard("F x55*1000 1*7"), format!("Long({kept})"));
    assert_eq!(heard("F x55*1000"), format!("Long({kept})"));
}

#[test]
fn the_buffer_holds_exactly_the_longest_frame() {
    assert_eq!(heard_with("F A F", Fcs::Crc16, 4), "Ok(c193)");
    assert_eq!(heard_with("F A 0 F", Fcs::Crc16, 4), "Long(c193277a)");
    assert_eq!(heard_with("F A F", Fcs::Crc16, 3), "Long(c19327)");
    assert_eq!(heard_with("F A F", Fcs::Crc16, 0), "Long()");
}

#[test]
fn noise_between_frames_is_residue_and_not_a_bad_fcs() {
    let text = "F A F 10110010100011010010110100101000110 F B F";
    assert_eq!(heard(text), "Ok(c193) Residue(4db104) Ok(c173)");
    let noise = first_frame(&text[4..]);
    assert_eq!((noise.bit_len, noise.fcs_holds), (35, false));
}

#[test]
fn a_frame_of_odd_bits_may_have_a_good_fcs() {
    let mut sent = Vec::new();
    Framer::new(Fcs::Crc16).encode_bits(&packed(&line("xc193 101")), onto(&mut sent));
    let [Report::Frame(frame)] = &wire::deframe(&sent, Fcs::Crc16, 64)[..] else {
        panic!("one frame was sent");
    };
    assert_eq!(
        (frame.status, frame.bit_len, frame.fcs_holds),
        (Status::Residue, 35, true)
    );
    assert_eq!(frame.bytes, [0xc1, 0x93, 0x05]);
}

#[test]
fn the_fcs_goes_low_octet_first() {
    let digits = "313233343536373839";
    assert_eq!(
        heard(&format!("F x{digits}6e90 F")),
        format!("Ok({digits})")
    );
    for (wrong, received) in [("906e", 0x6e90), ("29b1", 0xb129)] {
        let frame = first_frame(&format!("F x{digits}{wrong} F"));
        assert_eq!(frame.status, Status::BadFcs);
        assert_eq!(
            (frame.fcs, frame.expected_fcs),
            (Some(received), Some(0x906e))
        );
    }
}

#[test]
fn zeros_after_a_flag_are_fill_however_many() {
    assert_eq!(heard("F 0 F 0*8 F 0*32 F 0*9999 F A F"), "Ok(c193)");
    assert_eq!(heard_with("F 0*999 1 F", Fcs::Crc16, 2), "Long(0000)");
}

#[test]
fn seven_ones_after_a_flag_are_a_go_ahead() {
    assert_eq!(heard("F 1111111"), "GoAhead(14)");
    assert_eq!(heard("F A F 0*8 1111111"), "Ok(c193) GoAhead(62)");
    assert_eq!(heard("F 0*9999 1111111"), "GoAhead(10013)");
}

#[test]
fn a_go_ahead_turned_into_a_flag_is_a_flag() {
    assert_eq!(heard("F A F 1111110 B F"), "Ok(c193) Ok(c173)");
    assert_eq!(heard("1*20 0 111111 0 B F"), "Idle(14) Ok(c173)");
}

#[test]
fn fifteen_ones_are_idle_once() {
    assert_eq!(heard("1*14 0 1*14"), "");
    assert_eq!(heard("F 1*999 0 1*15"), "GoAhead(14) Idle(22) Idle(1022)");
    assert_eq!(heard("F A 1*15"), "Abort(c193277a) Idle(54)");
}

#[test]
fn a_shared_flag_is_sent_only_directly_after_a_flag() {
    let mut sent = Vec::new();
    let mut framer = Framer::new(Fcs::Crc16).share_flags(true);
    framer.encode(&[0xc1, 0x93], onto(&mut sent));
    framer.idle(0, onto(&mut sent));
    framer.encode(&[0xc1, 0x73], onto(&mut sent));
    framer.idle(9, onto(&mut sent));
    framer.flags(0, onto(&mut sent));
    framer.abort(&[0x55], onto(&mut sent));
    framer.encode(&[0xc1, 0x93], onto(&mut sent));
    framer.idle(3, onto(&mut sent));
    framer.flags(2, onto(&mut sent));
    framer.encode(&[0xc1, 0x73], onto(&mut sent));
    framer.finish(onto(&mut sent));
    framer.encode(&[0xc1, 0x93], onto(&mut sent));
    assert_eq!(
        sent,
        line("F A F B F 1*9 F x55 1*8 F A F 111 F F B F F A F")
    );
}

#[test]
fn fill_may_be_of_any_length() {
    let mut sent = Vec::new();
    let mut framer = Framer::new(Fcs::Crc16);
    framer.idle(9001, onto(&mut sent));
    framer.flags(1001, onto(&mut sent));
    assert_eq!(sent, line("1*9001 F*1001"));
}
