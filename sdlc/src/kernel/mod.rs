//! The steps that depend on the CPU, behind one safe interface.
//!
//! The deframer and the framer are written once, as [`Job`]s. A [`Backend`] compiles each job
//! with its own instructions and hands it a [`Kernel`].

mod portable;
pub(crate) mod runs;
#[cfg(test)]
mod tests;
#[cfg(any(
    feature = "plain-vectors",
    all(target_arch = "x86_64", target_feature = "sse2")
))]
mod vector;
pub(crate) mod wide;
mod window;
// Soft-float targets, such as kernels and UEFI, lack SSE2 and may not touch vector registers.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod x86;

use crate::{Fcs, packer::Packer};
pub(crate) use window::Window;

/// The primitives of one back end. Having a value proves that the CPU can run them.
pub(crate) trait Kernel: Copy {
    /// Takes the zeros at `places` out of the 56 bits of `word`, and says how many they were.
    fn remove_zeros(self, word: u64, places: u64) -> (u64, u32);

    /// Appends `line` to `body`, less its first octet and its inserted zeros, seven octets at a
    /// time, and says how many octets it took.
    ///
    /// It stops when fewer than seven are left, or the next seven hold a bit that follows six ones.
    #[inline(always)]
    fn collect(self, line: &[u8], body: &mut Packer, buffer: &mut [u8]) -> usize {
        window::collect(self, line, body, buffer)
    }

    /// Puts a zero after each bit of `half` that is in `places`, and says how many they were.
    fn insert_zeros(self, half: u32, places: u32) -> (u64, u32);

    /// Its primitives on wide vectors, if it has any.
    #[inline(always)]
    fn wide(self) -> Option<impl wide::Wide> {
        None::<core::convert::Infallible>
    }

    /// Shifts `octets` through a CRC register.
    fn crc(self, fcs: Fcs, register: u32, octets: &[u8]) -> u32;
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
    #[cfg(feature = "plain-vectors")]
    Plain4,
    #[cfg(feature = "plain-vectors")]
    Plain8,
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    Bmi2(x86::Bmi2),
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    Avx512(x86::Avx512),
}

impl Backend {
    /// The one that runs everywhere.
    pub const PORTABLE: Self = Self(Choice::Portable);

    /// Every back end that runs well on this CPU, from the portable one to the fastest. With the
    /// feature `plain-vectors`, two slow ones follow, which run the vector algorithms on arrays.
    pub fn available() -> impl Iterator<Item = Self> {
        let plain = [
            #[cfg(feature = "plain-vectors")]
            Self(Choice::Plain4),
            #[cfg(feature = "plain-vectors")]
            Self(Choice::Plain8),
        ];
        Self::native().chain(plain)
    }

    /// The fastest on this CPU.
    pub fn best() -> Self {
        Self::native().last().unwrap_or(Self::PORTABLE)
    }

    fn native() -> impl Iterator<Item = Self> {
        let choices = [
            Some(Choice::Portable),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            x86::Bmi2::detect().map(Choice::Bmi2),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            x86::Avx512::detect().map(Choice::Avx512),
        ];
        choices.into_iter().flatten().map(Self)
    }

    /// A short name.
    pub fn name(self) -> &'static str {
        match self.0 {
            Choice::Portable => "portable",
            #[cfg(feature = "plain-vectors")]
            Choice::Plain4 => "plain4",
            #[cfg(feature = "plain-vectors")]
            Choice::Plain8 => "plain8",
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Choice::Bmi2(_) => "bmi2",
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Choice::Avx512(_) => "avx512",
        }
    }

    #[inline(always)]
    pub(crate) fn run<J: Job>(self, job: J) -> J::Output {
        match self.0 {
            Choice::Portable => portable::Portable.run(job),
            #[cfg(feature = "plain-vectors")]
            Choice::Plain4 => vector::cpu::Cpu::run(vector::plain::Plain4, job),
            #[cfg(feature = "plain-vectors")]
            Choice::Plain8 => vector::cpu::Cpu::run(vector::plain::Plain8, job),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Choice::Bmi2(cpu) => vector::cpu::Cpu::run(cpu, job),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Choice::Avx512(cpu) => vector::cpu::Cpu::run(cpu, job),
        }
    }
}
