//! Bit strings.

use bitvec::{order::Lsb0, slice::BitSlice};

/// Bits in wire order: the first is the least significant of the first octet.
///
/// `Bits::from_slice(&octets)` views packed octets without copying.
pub type Bits = BitSlice<u8, Lsb0>;
