//! The centrals, the remote and the crate.

use ringwire_datacon::codec::Period;
use ringwire_datacon::datacon2::station::{self as ags, Crate, Fields};
use ringwire_datacon::station::{Busy, Central, Fault, Remote, Source};
use ringwire_datacon::{
    Decoder, Direction, Encoder, Layout, Magnitude, Status, WaveDecoder, WaveEncoder, Word,
};

const READ: Word = Word::read(0x2a);
const SET: Word = Word::set(0x2a, Magnitude::wrapping(0x7ff), 0x81);

fn waiting() -> Central {
    let mut central = Central::new(1000);
    central.request(READ).unwrap();
    assert_eq!(central.transmit(500), Some(READ));
    central
}

/// Answers commands until there are none, with `status` for the addresses in `flagged`.
fn drain(central: &mut Central, flagged: &[u8], status: u8) -> Vec<(Source, u8)> {
    let turn = |_| {
        let sent = central.transmit(0)?;
        let command = if flagged.contains(&sent.address) {
            status
        } else {
            0
        };
        let outcome = central.receive(Ok(Word { command, ..sent })).unwrap();
        Some((outcome.source, outcome.command.address))
    };
    (0..1000).map_while(turn).collect()
}

fn scanned(addresses: impl IntoIterator<Item = u8>) -> Vec<(Source, u8)> {
    addresses
        .into_iter()
        .map(|address| (Source::Scan, address))
        .collect()
}

#[test]
fn only_a_sound_frame_gives_a_station_a_word() {
    for (bits, result) in [
        ("1100101010011111111111100000010", Ok(SET)),
        ("1100101010011111111111100000011", Err(Status::BadParity)),
    ] {
        let mut encoder = WaveEncoder::new(Period::new(10.0).unwrap());
        let (mut edges, mut results) = (Vec::new(), Vec::new());
        let bits = bits.chars().map(|bit| bit == '1').collect();
        encoder.encode_bits(Direction::Command, bits, |edge| edges.push(edge));
        encoder.finish(|edge| edges.push(edge));
        WaveDecoder::new().decode(&edges, |frame| results.push(frame.result()));
        assert_eq!(results, [result]);
    }
}

#[test]
fn a_remote_takes_its_own_addresses_and_no_others() {
    for addresses in [vec![0x2a], vec![0, 7, 8, 200, 255]] {
        let mut remote = Remote::new(addresses.clone());
        let taken = (0..=255).filter(|address| remote.receive(Ok(Word::read(*address))).is_some());
        assert_eq!(taken.collect::<Vec<u8>>(), addresses);
    }
}

#[test]
fn a_reply_repeats_the_address_and_comes_once() {
    let (mut remote, reading) = (Remote::new([0x2a]), Magnitude::wrapping(0x123));
    assert_eq!(remote.receive(Ok(SET)), Some(SET));
    assert_eq!(
        remote.reply(reading, 0x05),
        Some(Word::set(0x2a, reading, 0x05))
    );
    assert_eq!(remote.reply(reading, 0x05), None);
}

#[test]
fn any_frame_clears_a_remote() {
    let mut remote = Remote::new([0x2a]);
    for next in [Err(Status::BadParity), Ok(Word::read(1))] {
        remote.receive(Ok(READ));
        assert_eq!(
            (remote.receive(next), remote.reply(Magnitude::default(), 0)),
            (None, None)
        );
    }
}

#[test]
fn silence_is_no_answer_and_a_frame_pulse_alone_is_a_time_out() {
    let mut central = waiting();
    assert_eq!(
        (central.deadline(), central.expire(1499)),
        (Some(1500), None)
    );
    assert_eq!(central.expire(1500).unwrap().result, Err(Fault::NoAnswer));
    assert_eq!(
        (central.deadline(), central.receive(Ok(READ))),
        (None, None)
    );

    let mut central = waiting();
    central.frame_pulse();
    assert_eq!(central.expire(1500).unwrap().result, Err(Fault::TimeOut));
}

#[test]
fn the_central_takes_only_a_sound_reply_to_its_own_command() {
    let reading = Word {
        magnitude: Magnitude::wrapping(9),
        ..READ
    };
    for (reply, result) in [
        (Ok(reading), Ok(reading)),
        (Ok(SET), Err(Fault::Mismatch)),
        (Ok(Word::read(0x2b)), Err(Fault::Mismatch)),
        (Err(Status::Short), Err(Fault::TimeOut)),
        (Err(Status::Truncated), Err(Fault::TimeOut)),
        (
            Err(Status::BadParity),
            Err(Fault::Garbled(Status::BadParity)),
        ),
    ] {
        let outcome = waiting().receive(reply).unwrap();
        assert_eq!((outcome.command, outcome.result), (READ, result));
    }
}

#[test]
fn the_computer_goes_before_the_manual_head_and_the_scan() {
    let mut central = waiting();
    central.scan(3..=4);
    central.enter(Word::read(2)).unwrap();
    central.request(Word::read(1)).unwrap();
    assert_eq!(
        (central.enter(SET), central.request(SET)),
        (Err(Busy), Err(Busy))
    );
    assert_eq!(central.transmit(600), None);
    central.expire(1500).unwrap();
    let expected = [
        (Source::Computer, 1),
        (Source::Manual, 2),
        (Source::Scan, 3),
        (Source::Scan, 4),
    ];
    assert_eq!(drain(&mut central, &[1, 2], 0x80), expected);
}

#[test]
fn the_scan_pauses_at_each_malfunction_flag() {
    let mut central = Central::new(1000);
    central.scan(0..=255);
    assert_eq!(drain(&mut central, &[0x2a, 255], 0x80), scanned(0..=0x2a));
    assert_eq!(central.paused_at(), Some(0x2a));
    central.enter(SET).unwrap();
    assert_eq!(drain(&mut central, &[], 0), [(Source::Manual, 0x2a)]);
    central.resume();
    assert_eq!(drain(&mut central, &[0x2a, 255], 0x80), scanned(0x2b..=255));
    assert_eq!(central.paused_at(), Some(255));
    central.scan(0..=255);
    assert_eq!(drain(&mut central, &[0x2a], 0x7f), scanned(0..=255));
}

#[test]
fn the_scan_passes_over_a_silent_address_and_can_be_stopped() {
    let mut central = Central::new(1000);
    central.scan(0..=255);
    central.transmit(0).unwrap();
    central.expire(1000).unwrap();
    assert_eq!(central.transmit(1000), Some(Word::read(1)));
    central.stop_scan();
    central
        .receive(Ok(Word {
            command: 0x80,
            ..Word::read(1)
        }))
        .unwrap();
    assert_eq!((central.paused_at(), central.transmit(2000)), (None, None));
}

#[test]
fn another_layout_moves_the_malfunction_flag() {
    let mut layout = Layout::ASSUMED;
    layout.malfunction = 0x01;
    let mut central = Central::new(1000).with_layout(layout);
    central.scan(0..=9);
    assert_eq!(drain(&mut central, &[4], 0x01), scanned(0..=4));
}

#[test]
fn a_datacon2_word_names_a_station_and_one_of_64_devices() {
    let fields = |station, row, column, set, data| Fields {
        station,
        row,
        column,
        set,
        data,
    };
    for (word, fields) in [
        (0x2a00_07ff, fields(0x2a, 0, 0, false, 0x07ff)),
        (0xffba_1234, fields(0xff, 5, 6, true, 0x1234)),
        (0x01ec_0000, fields(0x01, 7, 3, false, 0)),
    ] {
        assert_eq!((Fields::from(word), u32::from(fields)), (fields, word));
    }
    assert_eq!(u32::from(fields(0, 8, 8, false, 0)), 0);
}

#[test]
fn accept_follows_the_settling_time_and_reply_follows_accept() {
    let mut station = Crate::new(0x2a, 3);
    station.receive(60, Ok(0x2aba_1234));
    assert_eq!(
        (station.deadline(), station.accept(62), station.reply(1)),
        (Some(63), None, None)
    );
    assert_eq!(station.accept(63), Some(Fields::from(0x2aba_1234)));
    assert_eq!((station.deadline(), station.accept(64)), (None, None));
    assert_eq!(
        (station.reply(0xbeef), station.reply(0xbeef)),
        (Some(0x2aba_beef), None)
    );
}

#[test]
fn a_crate_is_cleared_by_a_damaged_frame_or_one_for_another() {
    let mut station = Crate::new(0x2a, 3);
    for next in [Err(Status::BadParity), Ok(0x2b00_0000)] {
        station.receive(0, Ok(0x2a00_0000));
        station.receive(1, next);
        assert_eq!(
            (station.deadline(), station.accept(9), station.reply(0)),
            (None, None, None)
        );
    }
}

#[test]
fn the_datacon2_central_wants_its_own_station_and_device_to_reply() {
    let mut central = ags::Central::new(200);
    for (reply, result) in [
        (0x2aba_beef, Ok(0x2aba_beef)),
        (0x2bba_1234, Err(Fault::Mismatch)),
        (0x2abe_1234, Err(Fault::Mismatch)),
    ] {
        central.request(0x2aba_1234).unwrap();
        assert_eq!(central.request(0), Err(Busy));
        assert_eq!(central.transmit(0), Some(0x2aba_1234));
        assert_eq!(central.receive(Ok(reply)).unwrap().result, result);
    }
    assert_eq!((central.transmit(0), central.deadline()), (None, None));
    central.request(7).unwrap();
    central.transmit(50);
    assert_eq!((central.deadline(), central.expire(249)), (Some(250), None));
    assert_eq!(central.expire(250).unwrap().result, Err(Fault::NoAnswer));
}

#[test]
fn the_datacon2_stations_find_the_address_where_the_layout_has_it() {
    let mut layout = ringwire_datacon::datacon2::Layout::ASSUMED;
    layout.address_shift = 8;
    assert_eq!(Fields::from(0x2aba_1234).pack(&layout), 0x1234_2aba);
    for (repeats, reply) in [(true, 0xbeef_2aba), (false, 0xbeef_0000)] {
        layout.reply_repeats_address = repeats;
        let mut central = ags::Central::new(200).with_layout(layout);
        let mut station = Crate::new(0x2a, 0).with_layout(layout);
        station.receive(0, Ok(0x2aba_1234));
        assert_eq!(station.accept(0), None);
        central.request(0x1234_2aba).unwrap();
        station.receive(0, Ok(central.transmit(0).unwrap()));
        assert_eq!(station.accept(0), Some(Fields::from(0x2aba_1234)));
        assert_eq!(station.reply(0xbeef), Some(reply));
        assert_eq!(central.receive(Ok(reply)).unwrap().result, Ok(reply));
    }
}

#[test]
fn a_scan_pauses_at_the_address_that_it_asked_where_replies_repeat_none() {
    let mut layout = Layout::ASSUMED;
    layout.reply_repeats_address = false;
    let mut central = Central::new(1000).with_layout(layout);
    let mut remote = Remote::new([0x2a]).with_layout(layout);
    central.scan(0x2a..=0x2b);
    remote.receive(Ok(central.transmit(0).unwrap()));
    let reply = remote.reply(Magnitude::wrapping(5), 0x80).unwrap();
    assert_eq!(reply.address, 0);
    assert_eq!(central.receive(Ok(reply)).unwrap().result, Ok(reply));
    assert_eq!(central.paused_at(), Some(0x2a));
}

#[test]
fn a_remote_made_at_compile_time_answers_only_to_its_addresses() {
    let mut remote = const { Remote::at(0x2a).also_at(0xff) };
    let answered =
        (0..=u8::MAX).filter(|&address| remote.receive(Result::Ok(Word::read(address))).is_some());
    assert_eq!(answered.collect::<Vec<_>>(), [0x2a, 0xff]);
}
