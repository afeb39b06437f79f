//! The steps that depend on the CPU, behind one safe interface.
//!
//! The deframer and the framer are written once, as [`Job`]s. A [`Backend`] compiles each job
//! with its own instructions and hands it a [`Kernel`].

mod portable;

use crate::Fcs;

/// The primitives of one back end. Having a value proves that the CPU can run them.
pub(crate) trait Kernel: Copy {
    /// Takes the zeros at `places` out of `word` and closes the gaps.
    fn remove_zeros(self, word: u64, places: u64) -> u64;

    /// Puts a zero after each bit of `half` that is in `places`.
    fn insert_zeros(self, half: u32, places: u32) -> u64;

    /// Shifts the first `count` bits of `octets` through a CRC register.
    fn crc(self, fcs: Fcs, register: u32, octets: &[u8], count: u64) -> u32;
}

/// Work that is generic over the kernel. `run` and all that it calls must be `#[inline(always)]`,
/// or it is compiled without the back end's instructions.
pub(crate) trait Job {
    type Output;
    fn run(self, kernel: impl Kernel) -> Self::Output;
}

/// A set of kernels that this CPU can run. For tests, benchmarks and fuzzing; not a stable API.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Backend(Choice);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Choice {
    Portable,
}

impl Backend {
    /// The one that runs everywhere.
    pub const PORTABLE: Self = Self(Choice::Portable);

    /// Every back end that this CPU can run, the portable one first.
    pub fn available() -> impl Iterator<Item = Self> {
        [Self::PORTABLE].into_iter()
    }

    /// The fastest on this CPU.
    pub fn best() -> Self {
        Self::PORTABLE
    }

    /// A short name.
    pub fn name(self) -> &'static str {
        match self.0 {
            Choice::Portable => "portable",
        }
    }

    #[inline(always)]
    pub(crate) fn run<J: Job>(self, job: J) -> J::Output {
        match self.0 {
            Choice::Portable => job.run(portable::Portable),
        }
    }
}
