//! Kernels in plain integer arithmetic.

use crc::{CRC_16_IBM_SDLC, CRC_32_ISO_HDLC, Crc, Table};

use super::{
    Job, Kernel,
    runs::{close_gap, open_gap},
};
use crate::Fcs;

/// Sixteen octets a step take 24 KiB of tables, which a microcontroller would miss; one, 1.5 KiB.
const SLICES: usize = if cfg!(target_pointer_width = "64") {
    16
} else {
    1
};

static CRC_16: Crc<u16, Table<SLICES>> = Crc::<u16, Table<SLICES>>::new(&CRC_16_IBM_SDLC);
static CRC_32: Crc<u32, Table<SLICES>> = Crc::<u32, Table<SLICES>>::new(&CRC_32_ISO_HDLC);

/// Rounds that are run whether needed or not. Random data seldom needs more, so the branch is predicted.
const SURE_ROUNDS: u32 = 3;

/// The same for 32 bits.
const SURE_ROUNDS_IN_A_HALF: u32 = 2;

#[derive(Clone, Copy)]
pub(super) struct Portable;

impl Portable {
    /// Out of line like the other back ends, so that choosing one stays a small function.
    #[inline(never)]
    pub fn run<J: Job>(self, job: J) -> J::Output {
        job.run(self)
    }
}

impl Kernel for Portable {
    #[inline(always)]
    fn remove_zeros(self, mut word: u64, mut places: u64) -> (u64, u32) {
        let (mut rounds, mut removed) = (0, 0);
        while rounds < SURE_ROUNDS || places != 0 {
            removed += u32::from(places != 0);
            close_gap(&mut word, &mut places);
            rounds += 1;
        }
        (word >> rounds, removed)
    }

    #[inline(always)]
    fn insert_zeros(self, half: u32, places: u32) -> (u64, u32) {
        let (mut word, mut places) = (u64::from(half), u64::from(places));
        let (mut rounds, mut added) = (0, 0);
        while rounds < SURE_ROUNDS_IN_A_HALF || places != 0 {
            added += u32::from(places != 0);
            open_gap(&mut word, &mut places);
            rounds += 1;
        }
        (word, added)
    }

    #[inline(always)]
    fn crc(self, fcs: Fcs, register: u32, octets: &[u8]) -> u32 {
        // `crc` takes a preset with its bits reversed, and inverts its result.
        match fcs {
            Fcs::None => 0,
            Fcs::Crc16 => {
                let mut digest = CRC_16.digest_with_initial((register as u16).reverse_bits());
                digest.update(octets);
                u32::from(!digest.finalize())
            }
            Fcs::Crc32 => {
                let mut digest = CRC_32.digest_with_initial(register.reverse_bits());
                digest.update(octets);
                !digest.finalize()
            }
        }
    }
}
