//! Kernels in plain integer arithmetic.

use crc::{CRC_16_IBM_SDLC, CRC_32_ISO_HDLC, Crc, Table};

use super::Kernel;
use crate::Fcs;

/// Sixteen octets a step take 24 KiB of tables, which a microcontroller would miss; one, 1.5 KiB.
const SLICES: usize = if cfg!(target_pointer_width = "64") {
    16
} else {
    1
};

static CRC_16: Crc<u16, Table<SLICES>> = Crc::<u16, Table<SLICES>>::new(&CRC_16_IBM_SDLC);
static CRC_32: Crc<u32, Table<SLICES>> = Crc::<u32, Table<SLICES>>::new(&CRC_32_ISO_HDLC);

#[derive(Clone, Copy)]
pub(super) struct Portable;

impl Kernel for Portable {
    #[inline(always)]
    fn remove_zeros(self, mut word: u64, mut places: u64) -> u64 {
        while places != 0 {
            let below = places.wrapping_sub(1) & !places;
            word = (word & below) | (word & !below) >> 1;
            places = (places & places.wrapping_sub(1)) >> 1;
        }
        word
    }

    #[inline(always)]
    fn insert_zeros(self, half: u32, places: u32) -> u64 {
        let (mut word, mut places) = (u64::from(half), u64::from(places));
        while places != 0 {
            word += word & (places ^ places.wrapping_neg());
            places = (places & places.wrapping_sub(1)) << 1;
        }
        word
    }

    #[inline(always)]
    fn crc(self, fcs: Fcs, register: u32, octets: &[u8], count: u64) -> u32 {
        let (whole, rest) = octets.split_at((count / 8) as usize);
        // `crc` takes a preset with its bits reversed, and inverts its result.
        let mut register = match fcs {
            Fcs::None => return 0,
            Fcs::Crc16 => {
                let mut digest = CRC_16.digest_with_initial((register as u16).reverse_bits());
                digest.update(whole);
                u32::from(!digest.finalize())
            }
            Fcs::Crc32 => {
                let mut digest = CRC_32.digest_with_initial(register.reverse_bits());
                digest.update(whole);
                !digest.finalize()
            }
        };
        for place in 0..count % 8 {
            let feedback = (register ^ u32::from(rest[0] >> place)) & 1;
            register = (register >> 1) ^ (feedback * fcs.polynomial());
        }
        register
    }
}
