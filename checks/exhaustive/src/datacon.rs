//! Datacon and DATACON2 frames in their assumed layouts.

use ringwire_codec::{Decoder, Direction, Encoder, Period};
use ringwire_datacon::{
    Frame, FrameBits, Layout, Magnitude, Message, Status, WaveDecoder, WaveEncoder, Word, datacon2,
};

use crate::every;

/// R/S, the address, the magnitude and the command.
const DATA_BITS: u32 = 1 + 8 + 12 + 8;

fn word(data: u32) -> Word {
    Word {
        set: data >> 28 == 1,
        address: (data >> 20) as u8,
        magnitude: Magnitude::new((data >> 8 & 0xfff) as u16).expect("twelve bits"),
        command: data as u8,
    }
}

/// Appends the low `count` bits of `number`, the highest first.
fn appended(mut bits: FrameBits, number: u64, count: u32) -> FrameBits {
    for place in (0..count).rev() {
        bits.push(number >> place & 1 == 1);
    }
    bits
}

fn has_odd_parity(number: u64) -> bool {
    number.count_ones() % 2 == 1
}

/// Every string of a frame's length has the model's status and word, and a good one packs to itself.
pub fn bits() -> u64 {
    const BITS: u32 = 1 + DATA_BITS + 1;
    // Strings that differ only in their last octet share the work of building the rest.
    let heads = every(
        BITS - 8,
        || (),
        |(), head| {
            let begun = appended(FrameBits::default(), head, BITS - 8);
            for number in head << 8..(head + 1) << 8 {
                let bits = appended(begun, number, 8);
                let (key, checked) = (number >> (BITS - 1), number % (1 << (BITS - 1)));
                let status = match (key, has_odd_parity(checked)) {
                    (0, _) => Status::BadKey,
                    (_, false) => Status::BadParity,
                    (_, true) => Status::Ok,
                };
                let word = word((checked >> 1) as u32);
                assert_eq!(Layout::ASSUMED.unpack(bits), (status, Some(word)), "{bits}");
                assert!(
                    status != Status::Ok || Layout::ASSUMED.pack(word) == bits,
                    "{bits}"
                );
            }
        },
    );
    heads << 8
}

/// Every word comes back from its waveform as one good frame. Commands and replies take turns.
pub fn waves() -> u64 {
    let unit = Period::new(2000.0).expect("a positive time");
    every(DATA_BITS, Vec::new, |edges, data| {
        let word = word(data as u32);
        let (message, direction) = if has_odd_parity(data) {
            (Message::command(word), Direction::Command)
        } else {
            (Message::reply(word), Direction::Reply)
        };
        edges.clear();
        WaveEncoder::new(unit).encode(&message, |edge| edges.push(edge));
        let (mut decoder, mut found) = (WaveDecoder::new(), 0);
        let mut check = |frame: Frame| {
            assert_eq!(
                (frame.status, frame.direction, frame.word),
                (Status::Ok, direction, Some(word))
            );
            found += 1;
        };
        decoder.decode(edges, &mut check);
        decoder.finish(&mut check);
        assert_eq!(found, 1, "{word:?}");
    })
}

/// Every word packs to the model's bits and comes back from them, but not with the other parity bit.
pub fn datacon2() -> u64 {
    let layout = datacon2::Layout::ASSUMED;
    let key = appended(FrameBits::default(), 1, 1);
    let heads = every(
        32 - 8,
        || (),
        |(), head| {
            let begun = appended(key, head, 32 - 8);
            for word in head << 8..(head + 1) << 8 {
                let unsealed = appended(begun, word, 8);
                let parity = u64::from(!has_odd_parity(word));
                let [good, bad] = [parity, parity ^ 1].map(|bit| appended(unsealed, bit, 1));
                let word = word as u32;
                assert_eq!(layout.pack(word), good);
                assert_eq!(layout.unpack(good), (Status::Ok, Some(word)));
                assert_eq!(layout.unpack(bad), (Status::BadParity, Some(word)));
            }
        },
    );
    heads << 8
}
