//! The last bits of the line, and what their runs of ones mean.

use core::hint::cold_path;

use crate::word::{FLAG, five_ones};

/// The bit that follows so many ones makes a flag or an abort.
pub(super) const BEFORE_FLAG: u32 = 6;
/// A one that follows so many makes the line idle.
pub(super) const BEFORE_IDLE: u32 = 14;

/// An octet, and enough before it to tell fourteen ones from fifteen.
const LEN: u32 = 24;
/// Where that octet begins.
const LAST_OCTET: u32 = LEN - u8::BITS;

/// The last [`LEN`] bits, the latest highest.
#[derive(Clone, Copy, Debug)]
pub(super) struct History(u32);

impl History {
    /// That of a stream which has not begun.
    pub const ZEROS: Self = Self(0);

    /// The last bits of `word`.
    pub fn from_word(word: u64) -> Self {
        Self((word >> (u64::BITS - LEN)) as u32)
    }

    /// A word that ends in these bits.
    pub fn word(self) -> u64 {
        u64::from(self.0) << (u64::BITS - LEN)
    }

    /// The history after the first `count` of `bits`, at most eight.
    #[inline(always)]
    pub fn then(self, bits: u8, count: u32) -> Self {
        Self(self.0 >> count | (u32::from(bits) & first(count)) << (LEN - count))
    }

    /// The history as it was `count` bits ago, less as many of its oldest.
    #[inline(always)]
    pub fn before_last(self, count: u32) -> Self {
        Self(self.0 << count & first(LEN))
    }

    /// How many ones it ends in.
    #[inline(always)]
    pub fn ones(self) -> u32 {
        (self.0 << (u32::BITS - LEN)).leading_ones()
    }

    #[inline(always)]
    pub fn ends_in_ones(self, count: u32) -> bool {
        self.0 >= first(count) << (LEN - count)
    }

    #[inline(always)]
    pub fn ends_in_a_flag(self) -> bool {
        self.0 >> LAST_OCTET == u32::from(FLAG)
    }

    /// Before a flag's last bit: whether its first zero followed five ones, and so was removed.
    #[inline(always)]
    pub fn flag_begins_like_an_inserted_zero(self) -> bool {
        self.after_five() >> (LEN - 1 - BEFORE_FLAG) & 1 == 1
    }

    /// Whether any of the last eight bits follows six or more ones.
    #[inline(always)]
    pub fn last_octet_follows_six_ones(self) -> bool {
        self.after_six() & first(u8::BITS) << LAST_OCTET != 0
    }

    /// Those of the last eight bits that may end something: they follow exactly six or fourteen ones.
    #[inline(always)]
    pub fn deciding(self) -> u32 {
        let after_six = self.after_six();
        let after_fourteen = after_six & after_six << 4 & after_six << 8;
        let flags = after_six & !(self.0 << (BEFORE_FLAG + 1));
        let idles = after_fourteen & !(self.0 << (BEFORE_IDLE + 1));
        (flags | idles) >> LAST_OCTET & first(u8::BITS)
    }

    /// How many zeros the last `count` bits begin with.
    #[inline(always)]
    pub fn zeros_at_start_of_last(self, count: u32) -> u64 {
        ((self.0 | 1 << LEN) >> (LEN - count))
            .trailing_zeros()
            .into()
    }

    /// The last `count` bits less the inserted zeros, the first lowest, and how many are left.
    #[inline(always)]
    pub fn data_in_last(self, mut count: u32) -> (u32, u32) {
        let mut inserted = (self.after_five() & !self.0 & first(LEN)) >> (LEN - count);
        let mut data = self.0 >> (LEN - count);
        // Each round doubles all that lies below the next zero, which moves it up into the gap, and
        // then halves the whole. The first changes nothing if there is none, so it needs no branch.
        loop {
            let below = inserted.wrapping_sub(1);
            data = (data + (data & below)) >> 1;
            count -= u32::from(inserted != 0);
            inserted = (inserted & below) >> 1;
            if inserted == 0 {
                return (data, count);
            }
            cold_path();
        }
    }

    #[inline(always)]
    fn after_five(self) -> u32 {
        five_ones(self.0) << 1
    }

    #[inline(always)]
    fn after_six(self) -> u32 {
        self.after_five() & self.after_five() << 1
    }
}

/// A mask of the first `count` bits.
#[inline(always)]
const fn first(count: u32) -> u32 {
    (1 << count) - 1
}
