//! Kernels for x86-64 with BMI2 and carry-less multiplication: Intel from Haswell, AMD from Zen 3.

use core::{
    arch::x86_64::{__cpuid, _pdep_u64, _pext_u64},
    sync::atomic::{AtomicU8, Ordering::Relaxed},
};

use super::{clmul, powers::Constants};
use crate::{
    Fcs,
    kernel::{Job, Kernel},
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
