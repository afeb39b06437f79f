//! The short cuts. One that is not taken costs only speed, so only these tests can tell.

extern crate std;

use std::vec::Vec;

use ringwire_codec::{Bits, bitvec::prelude::*};

use super::{
    cursor::Cursor,
    express::{Express, Streak},
    verdict::Ended,
};
use crate::{
    Backend, Event, Fcs, Framer, Status,
    kernel::{Job, Kernel},
};

/// A word that ends in a flag, the bits of `text`, and zeros.
fn after_a_flag(text: &str) -> Vec<u8> {
    let mut line = BitVec::<u8, Lsb0>::from_slice(&[0x7e; 8]);
    line.extend(text.chars().map(|digit| digit == '1'));
    line.extend([false; 136]);
    line.into_vec()
}

#[test]
fn a_run_of_flags_is_skipped_whole() {
    for flag in ["01111110", "1111110"] {
        for count in 0..24 {
            let (flags, end) = (flag.repeat(count), 64 + flag.len() * count);
            for (then, first_one) in [("", 0), ("01111101", 1), ("001", 2)] {
                let octets = after_a_flag(&[&flags, then].concat());
                let mut cursor = Cursor {
                    octets: &octets,
                    at: 64,
                    to: end + then.len(),
                };
                assert_eq!(
                    (cursor.skip_flags(), cursor.at),
                    (end + first_one, end),
                    "{flags}{then}"
                );
            }
        }
    }
}

#[test]
fn four_short_good_frames_in_a_row_open_the_express_lane() {
    let mut streak = Streak::default();
    let mut next = |check, status, octets: u64| {
        let ended = Ended {
            buffer: &mut [0; 64],
            check,
            start: 0,
            end: 0,
            bit_len: octets * 8,
        };
        streak.goes_on(&ended.checked(status))
    };
    for (check, status, octets) in [
        (Fcs::Crc16, Status::BadFcs, 4),
        (Fcs::Crc16, Status::Ok, 64),
        (Fcs::None, Status::Ok, 4),
    ] {
        assert!(!next(check, status, octets));
        let opened = [(); 11].map(|()| u8::from(next(Fcs::Crc16, Status::Ok, 63)));
        assert_eq!(opened, [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0]);
    }
}

/// Counts the frames that the express lane takes from a line whose ninth octet follows a flag.
struct Taken<'a>(&'a [u8], Fcs);

impl Job for Taken<'_> {
    type Output = Option<usize>;

    fn run(self, kernel: impl Kernel) -> Option<usize> {
        let Self(octets, check) = self;
        let cursor = Cursor {
            octets,
            at: 64,
            to: octets.len() * 8 - 64,
        };
        let mut frames = 0;
        let sink = &mut |_: Event<'_>| frames += 1;
        Express {
            buffer: &mut [0; 64],
            check,
            cursor,
            origin: 0,
            sink,
        }
        .run(kernel.wide()?);
        Some(frames)
    }
}

#[test]
fn the_express_lane_takes_every_short_good_frame() {
    for (fcs, share) in [(Fcs::Crc16, false), (Fcs::Crc32, true)] {
        let data: Vec<u8> = (0..200u8).map(|n| n.wrapping_mul(n) ^ 0xf3).collect();
        let frames = (0..200).map(|n| &data[n / 2..][..2 + n % (62 - fcs.octets())]);
        let mut line = BitVec::<u8, Lsb0>::from_slice(&[0x7e; 8]);
        Framer::new(fcs)
            .share_flags(share)
            .encode_all(frames, |bits| line.extend_from_bitslice(bits));
        line.extend_from_bitslice(Bits::from_slice(&[0; 200]));
        let taken = Backend::best().run(Taken(line.as_raw_slice(), fcs));
        assert_eq!(taken.unwrap_or(200), 200);
    }
}
