//! Packs a line decoder's cells into octets.

use ringwire_codec::{Bits, CellSink, Cells, Group};

use crate::BitString;

/// The octets of a word, which is stored whole however few of its bits are new.
const WORD: usize = 8;
/// The bits that fit in a word at any place in its first octet.
const AT_ONCE: u64 = 56;

#[derive(Clone, Debug, Default)]
pub(super) struct Packed {
    octets: Vec<u8>,
    len: usize,
    /// The last `len % 8` bits.
    partial: u64,
}

impl Packed {
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn bits(&self) -> &Bits {
        &Bits::from_slice(&self.octets)[..self.len]
    }

    pub fn into_bits(self) -> BitString {
        let mut bits = BitString::from_vec(self.octets);
        bits.truncate(self.len);
        bits
    }

    pub fn clear(&mut self) {
        (self.len, self.partial) = (0, 0);
    }

    /// Appends `count` bits, at most [`AT_ONCE`]. The rest of `bits` must be zeros.
    #[inline(always)]
    fn push(&mut self, bits: u64, count: usize) {
        let (index, used) = (self.len / 8, self.len % 8);
        if self.octets.len() < index + WORD {
            self.grow();
        }
        let word = self.partial | bits << used;
        self.octets[index..index + WORD].copy_from_slice(&word.to_le_bytes());
        self.partial = word >> ((used + count) & !7);
        self.len += count;
    }

    #[cold]
    fn grow(&mut self) {
        self.octets.resize(2 * (self.octets.len() + WORD), 0);
    }
}

impl CellSink for Packed {
    #[inline(always)]
    fn run(&mut self, cells: Cells) {
        let mut left = cells.count;
        while left > 0 {
            let count = left.min(AT_ONCE);
            self.push(
                (u64::from(cells.bit) << count) - u64::from(cells.bit),
                count as usize,
            );
            left -= count;
        }
    }

    #[inline]
    fn groups(&mut self, groups: &[Group]) {
        /// No group has more than eight bits.
        const IN_A_WORD: usize = AT_ONCE as usize / 8;
        for groups in groups.chunks(IN_A_WORD) {
            let (mut bits, mut count) = (0, 0);
            for group in groups {
                bits |= u64::from(group.bits) << count;
                count += group.count;
            }
            self.push(bits, count as usize);
        }
    }
}
