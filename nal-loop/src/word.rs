//! The 32 bits and the fields that the paper divides them into.

use core::fmt;

/// Any 32 bits, legal or not. Slot t0, the first on the wire, is the most significant.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Word(pub u32);

impl Word {
    /// The bit in time slot `slot`; `false` past t31.
    pub const fn slot(self, slot: u32) -> bool {
        self.0.unbounded_shl(slot) >> 31 == 1
    }

    /// Its 32 bits in wire order.
    pub fn bits(self) -> impl ExactSizeIterator<Item = bool> + Clone {
        (0..u32::BITS).map(move |slot| self.slot(slot))
    }

    /// Shifts in the next bit from the wire. After a burst's 32 bits, it is that burst's word.
    pub const fn push_bit(&mut self, bit: bool) {
        self.0 = self.0 << 1 | bit as u32;
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:08x}", self.0)
    }
}

impl fmt::Debug for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Word({self})")
    }
}

/// A field of the word. Their order and widths are stated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Field {
    /// t0.
    Sync,
    /// t1–t5.
    House,
    /// t6–t8.
    Device,
    /// t9–t12.
    Command,
    /// t13–t15, which the addressed house sets.
    Response,
    /// t16–t31.
    Data,
}

impl Field {
    /// The fields in wire order.
    pub const ALL: [Self; 6] = [
        Self::Sync,
        Self::House,
        Self::Device,
        Self::Command,
        Self::Response,
        Self::Data,
    ];

    /// The time slots that it fills.
    pub const fn slots(self) -> core::ops::Range<u32> {
        match self {
            Self::Sync => 0..1,
            Self::House => 1..6,
            Self::Device => 6..9,
            Self::Command => 9..13,
            Self::Response => 13..16,
            Self::Data => 16..32,
        }
    }

    /// Its bits in a [`Word`].
    pub const fn mask(self) -> u32 {
        (u32::MAX >> (u32::BITS - self.width())) << self.shift()
    }

    /// Its name in lower case.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Sync => "sync",
            Self::House => "house",
            Self::Device => "device",
            Self::Command => "command",
            Self::Response => "response",
            Self::Data => "data",
        }
    }

    pub(crate) const fn width(self) -> u32 {
        self.slots().end - self.slots().start
    }

    pub(crate) const fn shift(self) -> u32 {
        u32::BITS - self.slots().end
    }
}
