//! Moves along a batch of line bits, from one flag, abort or idle to the next.

use crate::{
    kernel::{Kernel, Window},
    packer::Packer,
    word::{FLAG, FLAGS, first, five_ones},
};

/// The bits from `at` to `to` of `octets`, which must also hold the 64 bits before them, and any 64 after.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    pub octets: &'a [u8],
    pub at: usize,
    pub to: usize,
}

impl Cursor<'_> {
    #[inline(always)]
    fn word(&self, index: usize) -> u64 {
        let mut word = [0; 8];
        word.copy_from_slice(&self.octets[index..index + 8]);
        u64::from_le_bytes(word)
    }

    /// At least 57 bits from `offset` on.
    #[inline(always)]
    pub fn bits(&self, offset: usize) -> u64 {
        self.word(offset / 8) >> (offset % 8)
    }

    /// The offset of the next one, or `to`.
    #[inline(always)]
    pub fn next_one(&self) -> usize {
        let mut at = self.at;
        loop {
            let zeros = self.bits(at).trailing_zeros() as usize;
            if zeros != 64 || at + 56 >= self.to {
                return self.to.min(at + zeros);
            }
            at += 56;
        }
    }

    /// Consumes bits to the end of the next flag or a run's fifteenth one; false if there is none.
    #[inline(always)]
    pub fn hunt(&mut self) -> bool {
        while self.at != self.to {
            let window = self.bits(self.at - 15);
            let five = five_ones(window);
            let flags = five << 1 & five << 2 & !window & !(window << 7);
            let idle = five & five << 5 & five << 10 & !(window << 15);
            let place = ((flags | idle) >> 15).trailing_zeros() as usize;
            let count = (self.to - self.at).min(42);
            if place < count {
                self.at += place + 1;
                return true;
            }
            self.at += count;
        }
        false
    }

    /// Moves bits to `buffer`, without inserted zeros, until six ones have come. Then consumes the
    /// bit after them, which makes a flag or an abort. False if the input ends first.
    #[inline(always)]
    pub fn collect(&mut self, kernel: impl Kernel, body: &mut Packer, buffer: &mut [u8]) -> bool {
        let (index, skip) = (self.at / 8, (self.at % 8) as u32);
        let mut window = Window::new(self.word(index - 1), 8 + skip);
        if window.after_six == 0
            && let Some(line) = self
                .octets
                .get(index + 6..self.to / 8)
                .filter(|line| !line.is_empty())
        {
            window.keep(kernel, body, buffer, 56 - skip);
            let index = index + 7 + kernel.collect(line, body, buffer);
            window = Window::new(self.word(index - 1), 8);
            self.at = index * 8;
        }
        let (place, left) = (
            window.after_six.trailing_zeros() as usize,
            self.to - self.at,
        );
        let count = place.min(left) as u32;
        window.bits &= first(count);
        window.inserted &= first(count);
        window.keep(kernel, body, buffer, count);
        if place >= left {
            self.at = self.to;
            return false;
        }
        self.at += place + 1;
        true
    }

    /// Just after a flag: consumes the flags that follow it, with or without a shared zero. It
    /// may leave some, if the two kinds are mixed. Returns [`next_one`](Self::next_one).
    #[inline(always)]
    pub fn skip_flags(&mut self) -> usize {
        const SHARING: u64 = 0x3f * (first(56) / 0x7f);
        let mut next = self.bits(self.at);
        if next as u8 == FLAG && self.at + 8 <= self.to {
            self.at += 8;
            next >>= 8;
        }
        // Both kinds of flag have these five ones, and few frames do.
        if next & 0x3e != 0x3e && next != 0 {
            return self.to.min(self.at + next.trailing_zeros() as usize);
        }
        core::hint::cold_path();
        for (pattern, step) in [(FLAGS, 56), (SHARING, 56), (FLAGS, 8), (SHARING, 7)] {
            while self.at + step <= self.to
                && (self.bits(self.at) ^ pattern) & first(step as u32) == 0
            {
                self.at += step;
            }
        }
        self.next_one()
    }
}
