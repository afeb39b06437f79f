//! The back end for AVX2, BMI2 and carry-less multiplication: Intel from Haswell, AMD from Zen 3.

mod clean;
mod insert;
mod lanes;
mod scan;

use core::{
    arch::x86_64::{__cpuid, _pdep_u64, _pext_u64},
    sync::atomic::{AtomicU8, Ordering::Relaxed},
};

use super::{clmul, powers::Constants};
use crate::{
    Fcs,
    kernel::{
        Job, Kernel,
        wide::{Survey, Wide},
        window,
    },
    packer::Packer,
};

cpufeatures::new!(features, "avx2", "bmi1", "bmi2", "pclmulqdq", "popcnt");

/// Proof that the CPU has the features above: only [`Bmi2::detect`] makes one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Bmi2(());

impl Bmi2 {
    pub fn detect() -> Option<Self> {
        // The answer is kept, because CPUID is slow in a virtual machine.
        const UNKNOWN: u8 = 2;
        static FAST_PEXT: AtomicU8 = AtomicU8::new(UNKNOWN);
        features::get().then_some(Self(())).filter(|_| {
            if FAST_PEXT.load(Relaxed) == UNKNOWN {
                let vendor = __cpuid(0).ebx.to_le_bytes();
                FAST_PEXT.store(has_fast_pext(vendor, __cpuid(1).eax).into(), Relaxed);
            }
            FAST_PEXT.load(Relaxed) == 1
        })
    }

    #[inline(always)]
    pub fn run<J: Job>(self, job: J) -> J::Output {
        #[target_feature(enable = "avx2,bmi1,bmi2,pclmulqdq,popcnt")]
        fn compiled<J: Job>(kernel: Bmi2, job: J) -> J::Output {
            job.run(kernel)
        }
        // SAFETY: `self` proves that the CPU has these features.
        unsafe { compiled(self, job) }
    }
}

/// AMD's cores before Zen 3 (family 19h), and Hygon's, take hundreds of cycles in microcode.
fn has_fast_pext(vendor: [u8; 4], signature: u32) -> bool {
    let family = (signature >> 8 & 0xf) + (signature >> 20 & 0xff);
    !matches!(&vendor, b"Auth" | b"Hygo") || family >= 0x19
}

impl Kernel for Bmi2 {
    #[inline(always)]
    fn remove_zeros(self, word: u64, places: u64) -> (u64, u32) {
        // SAFETY: `self` proves that the CPU has BMI2.
        (unsafe { _pext_u64(word, !places) }, places.count_ones())
    }

    #[inline(always)]
    fn collect(self, line: &[u8], body: &mut Packer, buffer: &mut [u8]) -> usize {
        // SAFETY: `self` proves that the CPU has the features it is compiled for.
        let taken = unsafe { scan::collect(line, body, buffer) };
        taken + window::collect(self, &line[taken..], body, buffer)
    }

    #[inline(always)]
    fn wide(self) -> Option<impl Wide> {
        Some(self)
    }

    #[inline(always)]
    fn insert_zeros(self, half: u32, places: u32) -> (u64, u32) {
        const EVEN: u64 = 0x5555_5555_5555_5555;
        // Put a zero after every bit, then keep only the zeros that are wanted.
        // SAFETY: `self` proves that the CPU has BMI2.
        unsafe {
            let wanted = _pdep_u64(places.into(), !EVEN);
            (
                _pext_u64(_pdep_u64(half.into(), EVEN), EVEN + wanted),
                places.count_ones(),
            )
        }
    }

    #[inline(always)]
    fn crc(self, fcs: Fcs, register: u32, octets: &[u8]) -> u32 {
        if fcs == Fcs::None {
            return 0;
        }
        // SAFETY: `self` proves that the CPU has PCLMULQDQ and AVX.
        unsafe { clmul::crc(Constants::of(fcs), register, octets) }
    }
}

impl Wide for Bmi2 {
    #[inline(always)]
    fn survey(self, line: &[u8], survey: &mut Survey) -> usize {
        // SAFETY: `self` proves that the CPU has the features it is compiled for.
        unsafe { scan::survey(line, survey) }
    }

    #[inline(always)]
    fn take(self, fcs: Fcs, survey: &Survey, from: usize, count: usize, to: &mut [u8; 64]) -> u32 {
        // SAFETY: `self` proves that the CPU has the features it is compiled for.
        unsafe { clean::take(fcs, survey, from, count, to) }
    }

    #[inline(always)]
    fn copy_short(self, from: &[u8], to: &mut [u8; 64]) {
        /// Two pieces that overlap take no loop, and no call as a copy of any length does.
        #[inline(always)]
        fn ends<const N: usize>(from: &[u8], to: &mut [u8]) {
            for at in [0, from.len() - N] {
                to[at..][..N].copy_from_slice(&from[at..][..N]);
            }
        }
        match from.len() {
            32.. => ends::<32>(from, to),
            16.. => ends::<16>(from, to),
            8.. => ends::<8>(from, to),
            _ => to[..8].copy_from_slice(&crate::word::load(from, 0).to_le_bytes()),
        }
    }

    #[inline(always)]
    fn insert(self, octets: &[u8], runs: &[u8], line: &mut Packer, buffer: &mut [u8]) -> usize {
        // SAFETY: `self` proves that the CPU has the features it is compiled for.
        unsafe { insert::insert(octets, runs, line, buffer) }
    }
}

#[cfg(test)]
mod tests {
    use super::has_fast_pext;

    #[test]
    fn pext_is_not_chosen_on_amd_before_zen_3() {
        for (core, vendor, signature, fast) in [
            ("Haswell", b"Genu", 0x0003_06c3, true),
            ("Excavator", b"Auth", 0x0066_0f01, false),
            ("Zen 2", b"Auth", 0x0083_0f10, false),
            ("Dhyana", b"Hygo", 0x0090_0f01, false),
            ("Zen 3", b"Auth", 0x00a0_0f11, true),
            ("Zen 5", b"Auth", 0x00b0_0f21, true),
        ] {
            assert_eq!(has_fast_pext(*vendor, signature), fast, "{core}");
        }
    }
}
