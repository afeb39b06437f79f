//! Finds out what the CPU has. A value of a type here is the proof of it.

use core::{
    arch::x86_64::__cpuid,
    sync::atomic::{AtomicU8, Ordering::Relaxed},
};

use crate::kernel::Job;

cpufeatures::new!(has_bmi2, "avx2", "bmi1", "bmi2", "pclmulqdq", "popcnt");
cpufeatures::new!(
    has_avx512,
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

mod proof {
    /// A value proves that the CPU has the features of [`Bmi2`](super::Bmi2).
    pub(crate) trait HasBmi2: Copy + Sealed {}

    /// A value proves that the CPU has the features of [`Avx512`](super::Avx512).
    pub(crate) trait HasAvx512: HasBmi2 {}

    /// Only this file can name it, and so add a proof.
    pub(crate) trait Sealed {}
}
pub(super) use proof::{HasAvx512, HasBmi2};

/// AVX2, BMI2 and carry-less multiplication: Intel from Haswell, AMD from Zen 3.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Bmi2(());

impl proof::Sealed for Bmi2 {}
impl HasBmi2 for Bmi2 {}

impl Bmi2 {
    pub fn detect() -> Option<Self> {
        // The answer is kept, because CPUID is slow in a virtual machine.
        const UNKNOWN: u8 = 2;
        static FAST_PEXT: AtomicU8 = AtomicU8::new(UNKNOWN);
        has_bmi2::get().then_some(Self(())).filter(|_| {
            if FAST_PEXT.load(Relaxed) == UNKNOWN {
                let vendor = __cpuid(0).ebx.to_le_bytes();
                FAST_PEXT.store(has_fast_pext(vendor, __cpuid(1).eax).into(), Relaxed);
            }
            FAST_PEXT.load(Relaxed) == 1
        })
    }

    #[inline(always)]
    pub(super) fn compile<J: Job>(self, job: J) -> J::Output {
        #[inline(never)]
        #[target_feature(enable = "avx2,bmi1,bmi2,pclmulqdq,popcnt")]
        fn compiled<J: Job>(cpu: Bmi2, job: J) -> J::Output {
            job.run(cpu)
        }
        // SAFETY: `self` proves that the CPU has these features.
        unsafe { compiled(self, job) }
    }
}

/// All of [`Bmi2`], and AVX-512 with VBMI2: Intel from Ice Lake, AMD from Zen 4.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Avx512(Bmi2);

impl proof::Sealed for Avx512 {}
impl HasBmi2 for Avx512 {}
impl HasAvx512 for Avx512 {}

impl Avx512 {
    pub fn detect() -> Option<Self> {
        Bmi2::detect().filter(|_| has_avx512::get()).map(Self)
    }

    #[inline(always)]
    pub(super) fn bmi2(self) -> Bmi2 {
        self.0
    }

    #[inline(always)]
    pub(super) fn compile<J: Job>(self, job: J) -> J::Output {
        #[inline(never)]
        #[target_feature(
            enable = "bmi1,bmi2,popcnt,avx512bw,avx512dq,avx512vl,avx512bitalg,avx512vbmi,avx512vbmi2,avx512vpopcntdq,vpclmulqdq"
        )]
        fn compiled<J: Job>(cpu: Avx512, job: J) -> J::Output {
            job.run(cpu)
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
