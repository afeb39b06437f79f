//! Bit strings.

use bitvec::{order::Lsb0, slice::BitSlice};

/// Bits in wire order: the first is the least significant of the first octet.
///
/// `Bits::from_slice(&octets)` views packed octets without copying.
pub type Bits = BitSlice<u8, Lsb0>;

/// Which end of a field or an octet is sent first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "kebab-case"))]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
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
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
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
