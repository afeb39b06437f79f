//! Runs of ones, and the zeros that break them: the same arithmetic on one word or on a vector of them.

use core::ops::{BitAnd, BitOr, BitXor, Not, Shl, Shr};

/// A word of 64 bits, the earliest lowest, or several side by side. Nothing passes from one to another.
pub(crate) trait Words:
    Copy
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Not<Output = Self>
    + Shl<u32, Output = Self>
    + Shr<u32, Output = Self>
{
    /// Another of the same kind, with `word` in every place.
    fn all(self, word: u64) -> Self;

    /// Adds, and drops the carry.
    fn plus(self, other: Self) -> Self;

    /// Subtracts, and drops the borrow.
    fn minus(self, other: Self) -> Self;

    fn is_zero(self) -> bool;
}

impl Words for u64 {
    #[inline(always)]
    fn all(self, word: u64) -> Self {
        word
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self.wrapping_add(other)
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        self.wrapping_sub(other)
    }

    #[inline(always)]
    fn is_zero(self) -> bool {
        self == 0
    }
}

/// The fifth, tenth and so on of each run of ones, given [`five_ones`](crate::word::five_ones).
///
/// The first `sure` rounds are run whether they are needed or not, to spare a branch that is hard to predict.
#[inline(always)]
pub(crate) fn fifths<W: Words>(mut later: W, sure: u32) -> W {
    let mut places = later & !(later << 1);
    // Two runs cannot both reach their fifth one within five bits, so these are in the same run.
    for _ in 0..sure {
        later = later & later << 5;
        places = places | later & !(later << 1);
    }
    while !(later & later << 5).is_zero() {
        core::hint::cold_path();
        later = later & later << 5;
        places = places | later & !(later << 1);
    }
    places
}

/// Takes out the zero at the first of `places`, by doubling all that lies below it. A word that has
/// no place left is doubled whole, so every round moves every word up by one bit.
#[inline(always)]
pub(crate) fn close_gap<W: Words>(bits: &mut W, places: &mut W) {
    let below = places.minus(places.all(1));
    *bits = bits.plus(*bits & below);
    *places = *places & below;
}

/// Puts a zero after the first of `places`, if there is one, by doubling all that lies above it.
#[inline(always)]
pub(crate) fn open_gap<W: Words>(bits: &mut W, places: &mut W) {
    let above = *places ^ places.all(0).minus(*places);
    *bits = bits.plus(*bits & above);
    *places = (*places & above) << 1;
}
