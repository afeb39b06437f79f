//! The back end for AVX-512 with VBMI2: Intel from Ice Lake, AMD from Zen 4.

mod crc;
mod insert;
mod lanes;
mod scan;
mod windows;

use super::{Bmi2, powers::Constants};
use crate::{
    Fcs,
    kernel::{
        Job, Kernel,
        wide::{Survey, Wide},
        window,
    },
    packer::Packer,
};

cpufeatures::new!(
    features,
    "avx512f",
    "avx512bw",
    "avx512dq",
    "avx512vl",
    "avx512bitalg",
    "avx512vbmi",
    "avx512vbmi2",
    "avx512vpopcntdq",
    "vpclmulqdq"
);

/// Proof that the CPU has the features above and those of [`Bmi2`]: only [`Avx512::detect`] makes one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Avx512(Bmi2);

impl Avx512 {
    pub fn detect() -> Option<Self> {
        Bmi2::detect().filter(|_| features::get()).map(Self)
    }

    #[inline(always)]
    pub fn run<J: Job>(self, job: J) -> J::Output {
        #[target_feature(
            enable = "bmi1,bmi2,popcnt,avx512bw,avx512dq,avx512vl,avx512bitalg,avx512vbmi,avx512vbmi2,avx512vpopcntdq,vpclmulqdq"
        )]
        fn compiled<J: Job>(kernel: Avx512, job: J) -> J::Output {
            job.run(kernel)
        }
        // SAFETY: `self` proves that the CPU has these features.
        unsafe { compiled(self, job) }
    }
}

impl Kernel for Avx512 {
    #[inline(always)]
    fn remove_zeros(self, word: u64, places: u64) -> (u64, u32) {
        self.0.remove_zeros(word, places)
    }

    #[inline(always)]
    fn collect(self, line: &[u8], body: &mut Packer, buffer: &mut [u8]) -> usize {
        // SAFETY: `self` proves that the CPU has the features it is compiled for.
        let taken = unsafe { scan::collect(line, body, buffer) };
        taken + window::collect(self, &line[taken..], body, buffer)
    }

    #[inline(always)]
    fn insert_zeros(self, half: u32, places: u32) -> (u64, u32) {
        self.0.insert_zeros(half, places)
    }

    #[inline(always)]
    fn wide(self) -> Option<impl Wide> {
        Some(self)
    }

    #[inline(always)]
    fn crc(self, fcs: Fcs, register: u32, octets: &[u8]) -> u32 {
        if fcs == Fcs::None {
            return 0;
        }
        // SAFETY: `self` proves that the CPU has the features it is compiled for.
        unsafe { crc::crc(Constants::of(fcs), register, octets) }
    }
}

impl Wide for Avx512 {
    #[inline(always)]
    fn survey(self, line: &[u8], survey: &mut Survey) -> usize {
        // SAFETY: `self` proves that the CPU has the features it is compiled for.
        unsafe { scan::survey(line, survey) }
    }

    #[inline(always)]
    fn take(self, fcs: Fcs, survey: &Survey, from: usize, count: usize, to: &mut [u8; 64]) -> u32 {
        // SAFETY: `self` proves that the CPU has the features they are compiled for.
        unsafe {
            let row = scan::clean_row(survey, from);
            lanes::store(to, row);
            crc::of_row(Constants::of(fcs), fcs.ones(), row, count)
        }
    }

    #[inline(always)]
    fn insert(self, octets: &[u8], runs: &[u8], line: &mut Packer, buffer: &mut [u8]) -> usize {
        // SAFETY: `self` proves that the CPU has the features it is compiled for.
        unsafe { insert::insert(octets, runs, line, buffer) }
    }

    #[inline(always)]
    fn copy_short(self, from: &[u8], to: &mut [u8; 64]) {
        // SAFETY: `self` proves that the CPU has the features they are compiled for.
        unsafe { lanes::store(to, lanes::load_short(from)) }
    }
}

#[cfg(test)]
mod tests {
    use super::{Avx512, Packer, scan};

    #[test]
    fn vectors_collect_a_long_frame_until_the_buffer_is_nearly_full() {
        if Avx512::detect().is_some() {
            let (mut body, mut buffer) = (Packer::default(), [0; 250]);
            // SAFETY: the CPU has just been found to have the features.
            let taken = unsafe { scan::collect(&[0x55; 999], &mut body, &mut buffer) };
            assert_eq!((taken, body.len), (4 * 56, 4 * 56 * 8));
            assert_eq!(buffer[..taken], [0x55; 4 * 56]);
        }
    }
}
