//! What the paper's lost figure would have shown.

use ringwire_codec::{BitOrder, Direction, Parity};

use crate::{FrameBits, Status};

/// Every assumption about DATACON2's bits and waveform. Start from [`Layout::ASSUMED`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Layout {
    /// Which end of the word is sent first.
    pub order: BitOrder,
    /// The sense of the parity bit.
    pub parity: Parity,
    /// Whether parity counts the key too.
    pub parity_covers_key: bool,
    /// Whether a command's frame pulse is + then −. A reply is negated.
    pub command_positive: bool,
    /// The length of each polarity of the frame pulse, in half cells; at least 3.
    pub frame_halves: u8,
    /// How far a received pulse may be from its length, in half cells; less than ½.
    pub tolerance: f64,
    /// The length of the frame pulse's second polarity, if it is not that of the first.
    pub frame_second_halves: Option<u8>,
    /// Whether a 1 begins with the same polarity as the frame pulse.
    pub one_like_frame: bool,
    /// The bits of the word below the eight of its address; at most 24.
    pub address_shift: u8,
    /// Whether a reply repeats the address.
    pub reply_repeats_address: bool,
}

impl Layout {
    /// MSB first, odd parity without the key, and a frame pulse of 1½ cells + and 1½ cells −.
    pub const ASSUMED: Self = Self {
        order: BitOrder::Msb,
        parity: Parity::Odd,
        parity_covers_key: false,
        command_positive: true,
        frame_halves: 3,
        tolerance: 0.42,
        frame_second_halves: None,
        one_like_frame: true,
        address_shift: 24,
        reply_repeats_address: true,
    };

    /// The 34 bits that follow the frame pulse.
    pub fn pack(&self, word: u32) -> FrameBits {
        FrameBits::seal(
            self.order.arrange(word, 32),
            32,
            self.parity,
            self.parity_covers_key,
        )
    }

    /// Checks the bits that followed a frame pulse. There is a word whenever there are 34.
    pub fn unpack(&self, bits: FrameBits) -> (Status, Option<u32>) {
        let (status, data) = bits.open(32, self.parity, self.parity_covers_key);
        (status, data.map(|data| self.order.arrange(data, 32)))
    }

    /// The half cells of the frame pulse's first polarity, and of its second.
    pub fn frame_pulse(&self) -> [u8; 2] {
        [
            self.frame_halves,
            self.frame_second_halves.unwrap_or(self.frame_halves),
        ]
    }

    /// The address in `word`.
    pub const fn address(&self, word: u32) -> u8 {
        word.unbounded_shr(self.address_shift as u32) as u8
    }

    pub(super) fn starts_positive(&self, direction: Direction) -> bool {
        (direction == Direction::Command) == self.command_positive
    }
}

impl Default for Layout {
    fn default() -> Self {
        Self::ASSUMED
    }
}
