//! What Datacon and DATACON2 have in common: a frame pulse, a key, data and parity.

use core::fmt;

use ringwire_codec::{Direction, Parity};

use crate::Word;

/// Whether a transmission is a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "kebab-case"))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Status {
    /// Complete, with its key and parity.
    Ok,
    /// The parity bit is wrong.
    BadParity,
    /// The first bit is not the key, which is always 1.
    BadKey,
    /// A pulse has none of the legal widths.
    BadPulse,
    /// A frame pulse without complete data: what the central calls a time-out.
    Short,
    /// More bits than a frame has.
    Long,
    /// Pulses with no frame pulse before them.
    Stray,
    /// The stream ended within the frame.
    Truncated,
}

/// The bits after a frame pulse, from the key on. Up to 64 are kept.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct FrameBits {
    /// The first bit is the least significant.
    bits: u64,
    len: u8,
}

impl FrameBits {
    /// Appends a bit, unless there are 64 already.
    pub const fn push(&mut self, bit: bool) {
        if self.len < 64 {
            self.bits |= (bit as u64) << self.len;
            self.len += 1;
        }
    }

    /// How many bits there are.
    pub fn len(self) -> usize {
        usize::from(self.len).min(64)
    }

    /// Whether there are none.
    pub fn is_empty(self) -> bool {
        self.len == 0
    }

    /// The bits in wire order.
    pub fn iter(self) -> impl Iterator<Item = bool> {
        (0..self.len()).map(move |index| (self.bits >> index) & 1 == 1)
    }

    pub(crate) fn get(self, index: usize) -> Option<bool> {
        (index < self.len()).then(|| (self.bits >> index) & 1 == 1)
    }

    /// The key, the low `width` bits of `data` from the top down, and their parity.
    pub(crate) fn seal(data: u32, width: u32, parity: Parity, covers_key: bool) -> Self {
        let check = parity.bit(data.into()) != covers_key;
        let data = u64::from(data.reverse_bits() >> (u32::BITS - width));
        Self {
            bits: 1 | data << 1 | u64::from(check) << (width + 1),
            len: width as u8 + 2,
        }
    }

    /// Undoes [`seal`](Self::seal). There is data whenever the length is right.
    pub(crate) fn open(
        self,
        width: u32,
        parity: Parity,
        covers_key: bool,
    ) -> (Status, Option<u32>) {
        match self.len().cmp(&(width as usize + 2)) {
            core::cmp::Ordering::Less => return (Status::Short, None),
            core::cmp::Ordering::Greater => return (Status::Long, None),
            core::cmp::Ordering::Equal => {}
        }
        let data = ((self.bits >> 1) as u32).reverse_bits() >> (u32::BITS - width);
        let check = (self.bits >> (width + 1)) & 1 == 1;
        let status = if self.bits & 1 == 0 {
            Status::BadKey
        } else if check == (parity.bit(data.into()) != covers_key) {
            Status::Ok
        } else {
            Status::BadParity
        };
        (status, Some(data))
    }
}

impl FromIterator<bool> for FrameBits {
    fn from_iter<I: IntoIterator<Item = bool>>(bits: I) -> Self {
        let mut frame = Self::default();
        bits.into_iter().take(64).for_each(|bit| frame.push(bit));
        frame
    }
}

impl fmt::Display for FrameBits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter()
            .try_for_each(|bit| f.write_str(if bit { "1" } else { "0" }))
    }
}

impl fmt::Debug for FrameBits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "FrameBits({self})")
    }
}

/// A word to send, and which way. `W` is Datacon's [`Word`] or DATACON2's `u32`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Message<W = Word> {
    /// From the central, or to it.
    pub direction: Direction,
    /// What it carries.
    pub word: W,
}

impl<W> Message<W> {
    /// From the central.
    pub const fn command(word: W) -> Self {
        Self {
            direction: Direction::Command,
            word,
        }
    }

    /// To the central.
    pub const fn reply(word: W) -> Self {
        Self {
            direction: Direction::Reply,
            word,
        }
    }
}

/// A transmission as received. `W` is Datacon's [`Word`] or DATACON2's `u32`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Frame<W = Word> {
    /// Whether it is a frame.
    pub status: Status,
    /// A reply shows by its pause in Datacon, and by its phase in DATACON2.
    pub direction: Direction,
    /// What it carries, if it has the right number of bits.
    pub word: Option<W>,
    /// The bits received.
    pub bits: FrameBits,
    /// When the frame pulse begins, in ticks.
    pub start: u64,
    /// When the last pulse ends, in ticks.
    pub end: u64,
    /// The measured speed, in ticks: Datacon's unit, or DATACON2's half cell.
    pub unit: f64,
}

/// Whether `unit` is near enough to a `known` one to be the same sender's.
pub(crate) fn same_speed(unit: f64, known: Option<f64>) -> bool {
    known.is_some_and(|known| (0.8..1.25).contains(&(unit / known)))
}
