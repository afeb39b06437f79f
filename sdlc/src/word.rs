//! Sixty-four line bits in a `u64`, the earliest lowest.

use core::ops::{BitAnd, Shl};

use ringwire_codec::{Bits, bitvec::domain::Domain};

/// The flag, `01111110`.
pub(crate) const FLAG: u8 = 0x7e;

/// Eight flags.
pub(crate) const FLAGS: u64 = u64::from_le_bytes([FLAG; 8]);

/// A mask of the first `count` bits, for `count` below 64.
#[inline(always)]
pub(crate) const fn first(count: u32) -> u64 {
    (1 << count) - 1
}

/// The last 64 bits once `history` has been followed by the first 1 to 64 bits of `word`.
#[inline(always)]
pub(crate) fn followed(history: u64, word: u64, count: u32) -> u64 {
    (history >> 1 >> (count - 1)) + (word << (64 - count))
}

/// The eight octets from `index` on, with zeros for those past the end.
#[inline(always)]
pub(crate) fn load(octets: &[u8], index: usize) -> u64 {
    let rest = &octets[index..];
    if let Some(word) = rest.first_chunk() {
        u64::from_le_bytes(*word)
    } else if let Some(word) = octets.last_chunk() {
        u64::from_le_bytes(*word) >> 8 >> (56 - rest.len() * 8)
    } else {
        (rest.iter().rev()).fold(0, |word, &octet| (word << 8) + u64::from(octet))
    }
}

/// The bits of `word` that are the fifth or a later one of a run that lies within it.
#[inline(always)]
pub(crate) fn five_ones<W>(word: W) -> W
where
    W: Copy + BitAnd<Output = W> + Shl<u32, Output = W>,
{
    let two = word & word << 1;
    two & two << 2 & word << 4
}

/// From one to seven bits, and how many. The other bits of the octet are zeros.
pub(crate) type Odd = (u8, u32);

/// The whole octets in memory of `bits`, between the bits before and the bits after them.
#[inline(always)]
pub(crate) fn split(bits: &Bits) -> (Option<Odd>, &[u8], Option<Odd>) {
    let (head, body, tail) = match bits.domain() {
        Domain::Enclave(part) => (Some(part), &[][..], None),
        Domain::Region { head, body, tail } => (head, body, tail),
    };
    let [head, tail] = [head, tail].map(|part| {
        part.map(|part| {
            let (from, to) = (part.head().into_inner(), part.tail().into_inner());
            (part.load_value() >> from, u32::from(to - from))
        })
        .filter(|&(_, count)| count != 0)
    });
    (head, body, tail)
}
