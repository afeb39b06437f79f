//! What the vector algorithms ask of a CPU. Each method stands for an instruction or a few.
//!
//! A vector can be made only from a [`Cpu`] or from another vector, so to have either proves that the
//! instructions exist. Every method is safe: one that is given too short a slice panics.

use core::ops::{Index, IndexMut};

use super::join::Join;
use crate::kernel::{Job, runs::Words};

/// A set of vector instructions.
pub(crate) trait Cpu: Copy {
    /// The vector that looks at the line.
    type Lanes: Lanes<Self>;
    /// The widest vector that it can multiply without carries.
    type Blocks: Blocks<Self>;
    /// The same with one block.
    type Block: Blocks<Self>;
    /// The way to join lanes that suits its instructions.
    type Join: Join<Self>;

    /// Runs `job` in a function that is compiled with these instructions.
    fn run<J: Job>(self, job: J) -> J::Output;

    /// The bits of `word` that `kept` marks, moved together.
    fn extract(self, word: u64, kept: u64) -> u64;

    /// `half` with a zero after each bit that `places` marks.
    fn spread(self, half: u32, places: u32) -> u64;

    /// The exclusive or of all the blocks.
    fn sum_blocks(self, blocks: Self::Blocks) -> Self::Block;
}

/// Words of 64 bits, each in a *lane*. In memory a word has its low octet first.
pub(crate) trait Vector<C>: Words {
    const LANES: usize;
    const OCTETS: usize = Self::LANES * 8;

    /// An array with a word for each lane.
    type Array: Copy + Default + Index<usize, Output = u64> + IndexMut<usize>;

    fn from_array(cpu: C, words: Self::Array) -> Self;

    fn to_array(self) -> Self::Array;

    /// The vector at the start of `octets`.
    fn load(cpu: C, octets: &[u8]) -> Self;

    /// Writes it to the start of `octets`.
    fn store(self, octets: &mut [u8]);

    /// The vector whose lanes repeat `words`.
    #[inline(always)]
    fn cycle(cpu: C, words: &[u64]) -> Self {
        let mut array = Self::Array::default();
        for lane in 0..Self::LANES {
            array[lane] = words[lane % words.len()];
        }
        Self::from_array(cpu, array)
    }
}

/// A vector that finds runs of ones in the line.
pub(crate) trait Lanes<C>: Vector<C> {
    /// Words of `octets` that begin `stride` octets apart, which is at most eight.
    fn overlapping(cpu: C, octets: &[u8], stride: usize) -> Self;

    /// In each lane, the lane before it. The first gets the last lane of `earlier`.
    fn before(self, earlier: Self) -> Self;

    /// In each octet, the number of its ones.
    fn ones_in_octets(self) -> Self;

    /// In each lane, the sum of its octets.
    fn sum_octets(self) -> Self;

    /// In each lane, the number of its ones.
    #[inline(always)]
    fn count_ones(self) -> Self {
        self.ones_in_octets().sum_octets()
    }

    /// A bit for each octet, which is set unless that is zero.
    fn nonzero_octets(self) -> u64;
}

/// Eight lanes whose octets can go anywhere, which lets them be joined without leaving the vector.
#[allow(dead_code, reason = "not every target has such a vector")]
pub(crate) trait Compress<C>: Lanes<C> {
    /// Shifts each lane up by the number in the same lane of `by`, which is below 64.
    fn each_up(self, by: Self) -> Self;

    /// The same downwards.
    fn each_down(self, by: Self) -> Self;

    /// In each octet, the octet whose number `numbers` has there.
    fn shuffle(self, numbers: Self) -> Self;

    /// Clears the octets that have no bit in `kept`.
    fn keep_octets(self, kept: u64) -> Self;

    /// Moves the octets that have a bit in `kept` to the start, and clears the others.
    fn compress(self, kept: u64) -> Self;

    /// The first 32 octets, in 16 bits each.
    fn widen(self) -> Self;

    /// Writes it as numbers of 16 bits.
    fn store_numbers(self, numbers: &mut [u16; 32]);
}

/// A vector of *blocks* of two lanes, which multiplies polynomials.
pub(crate) trait Blocks<C>: Vector<C> {
    /// Fewer octets than a vector has, and zeros after them.
    fn load_short(cpu: C, octets: &[u8]) -> Self;

    /// Clears all but the first `count` octets, which are fewer than it has.
    fn first_octets(self, count: usize) -> Self;

    /// In each block, the carry-less product of the first lanes of both.
    fn times_low(self, other: Self) -> Self;

    /// In each block, the carry-less product of the second lanes of both.
    fn times_high(self, other: Self) -> Self;
}

/// Gives a vector the operators of [`Words`], from the expressions that follow its name.
macro_rules! operators {
    (impl[$($generics:tt)*] $vector:ty, |$a:ident, $b:ident| $and:expr, $or:expr, $xor:expr, |$by:ident| $up:expr, $down:expr $(,)?) => {
        operators!(@ [$($generics)*] $vector, BitAnd, bitand, $a, $b: Self, $and);
        operators!(@ [$($generics)*] $vector, BitOr, bitor, $a, $b: Self, $or);
        operators!(@ [$($generics)*] $vector, BitXor, bitxor, $a, $b: Self, $xor);
        operators!(@ [$($generics)*] $vector, Shl, shl, $a, $by: u32, $up);
        operators!(@ [$($generics)*] $vector, Shr, shr, $a, $by: u32, $down);

        impl<$($generics)*> core::ops::Not for $vector {
            type Output = Self;
            #[inline(always)]
            fn not(self) -> Self {
                self ^ self.all(u64::MAX)
            }
        }
    };
    (@ [$($generics:tt)*] $vector:ty, $operator:ident, $method:ident, $a:ident, $b:ident: $other:ty, $result:expr) => {
        impl<$($generics)*> core::ops::$operator<$other> for $vector {
            type Output = Self;
            #[inline(always)]
            fn $method(self, $b: $other) -> Self {
                let $a = self;
                $result
            }
        }
    };
}
pub(crate) use operators;
