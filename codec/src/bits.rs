//! Bit strings.

use bitvec::{domain::Domain, field::BitField, order::Lsb0, slice::BitSlice};

/// Bits in wire order: the first is the least significant of the first octet.
///
/// `Bits::from_slice(&octets)` views packed octets without copying.
pub type Bits = BitSlice<u8, Lsb0>;

/// Which end of a field or an octet is sent first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "kebab-case"))]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
pub enum BitOrder {
    /// The least significant bit first.
    Lsb,
    /// The most significant bit first.
    Msb,
}

impl BitOrder {
    /// Converts the low `width` bits of `value` to or from the order in which the first bit on
    /// the wire is the most significant. Other bits are dropped.
    pub const fn arrange(self, value: u32, width: u32) -> u32 {
        let spare = u32::BITS.saturating_sub(width);
        match self {
            Self::Lsb => value.reverse_bits().unbounded_shr(spare),
            Self::Msb => value & u32::MAX.unbounded_shr(spare),
        }
    }
}

/// Whether a field and its parity bit together hold an odd or an even number of ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "kebab-case"))]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
pub enum Parity {
    /// An odd number.
    Odd,
    /// An even number.
    Even,
}

impl Parity {
    /// The parity bit that goes with `field`.
    pub const fn bit(self, field: u64) -> bool {
        field.count_ones().is_multiple_of(2) == matches!(self, Self::Odd)
    }
}

/// The 64 bits that came last, the latest at the top, after `len` (1 to 64) more from `word`.
pub(crate) fn shift_in(history: u64, word: u64, len: u32) -> u64 {
    history.unbounded_shr(len) + (word << (u64::BITS - len))
}

/// `word` as it was `by` (1 to 63) bits earlier in the stream.
pub(crate) fn delayed(history: u64, word: u64, by: u32) -> u64 {
    (word << by) + (history >> (u64::BITS - by))
}

/// Rewrites `input` up to 64 bits at a time. `step` gets the history, a word and its length.
#[inline]
pub(crate) fn map_words(
    input: &Bits,
    history: &mut u64,
    step: impl Fn(&mut u64, u64, u32) -> u64,
    mut sink: impl FnMut(&Bits),
) {
    const BLOCK: usize = 256;

    let (head, body) = match input.domain() {
        Domain::Enclave(_) => (input.len(), &[][..]),
        Domain::Region { head, body, .. } => (
            head.map_or(0, |head| head.mask().into_inner().count_ones() as usize),
            body,
        ),
    };
    let (words, _) = body.as_chunks::<8>();
    let (head, rest) = input.split_at(head);
    let part = |bits: &Bits, history: &mut u64, sink: &mut dyn FnMut(&Bits)| {
        if !bits.is_empty() {
            let octets = step(history, bits.load_le(), bits.len() as u32).to_le_bytes();
            sink(&Bits::from_slice(&octets)[..bits.len()]);
        }
    };

    part(head, history, &mut sink);
    if !words.is_empty() {
        let mut block = [[0; 8]; BLOCK];
        for words in words.chunks(BLOCK) {
            // A local lets the loop be vectorised.
            let mut last = *history;
            for (out, word) in block.iter_mut().zip(words) {
                *out = step(&mut last, u64::from_le_bytes(*word), u64::BITS).to_le_bytes();
            }
            *history = last;
            sink(Bits::from_slice(block[..words.len()].as_flattened()));
        }
    }
    part(&rest[words.len() * 64..], history, &mut sink);
}
