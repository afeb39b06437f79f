//! Datacon's 29-bit composite word, on the wire and in the computer.

use ringwire_codec::{BitOrder, Parity};

use crate::{FrameBits, Status};

/// A value that does not fit its field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// More than twelve bits.
    #[error("magnitude {0:#x} does not fit in twelve bits")]
    Magnitude(u16),
    /// A computer word has a bit set outside its fields.
    #[error("computer word {0:#o} has a bit set outside its fields")]
    ComputerWord(u16),
}

/// A twelve-bit setting or reading.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "u16"))]
pub struct Magnitude(u16);

impl Magnitude {
    /// Fails above `0xfff`.
    pub const fn new(value: u16) -> Result<Self, Error> {
        if value <= 0xfff {
            Ok(Self(value))
        } else {
            Err(Error::Magnitude(value))
        }
    }

    /// The low twelve bits of `value`.
    pub const fn wrapping(value: u16) -> Self {
        Self(value & 0xfff)
    }

    /// Its value.
    pub const fn get(self) -> u16 {
        self.0
    }
}

impl TryFrom<u16> for Magnitude {
    type Error = Error;

    fn try_from(value: u16) -> Result<Self, Error> {
        Self::new(value)
    }
}

#[cfg(feature = "arbitrary")]
impl arbitrary::Arbitrary<'_> for Magnitude {
    fn arbitrary(input: &mut arbitrary::Unstructured<'_>) -> arbitrary::Result<Self> {
        input.arbitrary().map(Self::wrapping)
    }
}

/// What a Datacon frame carries, in either direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
pub struct Word {
    /// R/S: set the device, not only read it.
    pub set: bool,
    /// One of 256 devices.
    pub address: u8,
    /// The setting or the reading.
    pub magnitude: Magnitude,
    /// Command bits, or in a reply status bits.
    pub command: u8,
}

impl Word {
    /// A read of `address`.
    pub const fn read(address: u8) -> Self {
        Self {
            set: false,
            address,
            magnitude: Magnitude(0),
            command: 0,
        }
    }

    /// A setting of `address`.
    pub const fn set(address: u8, magnitude: Magnitude, command: u8) -> Self {
        Self {
            set: true,
            address,
            magnitude,
            command,
        }
    }
}

/// Every assumption about Datacon's bits. Start from [`Layout::ASSUMED`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Layout {
    /// Which end of each field is sent first.
    pub order: BitOrder,
    /// The value of R/S that means set.
    pub set: bool,
    /// The sense of the parity bit.
    pub parity: Parity,
    /// Whether parity counts the key too.
    pub parity_covers_key: bool,
    /// Whether the 8-bit fields are at the low end of their computer words. If not, the address
    /// follows the sign bit and the command is at the top.
    pub right_aligned: bool,
    /// The status bit that is the malfunction flag.
    pub malfunction: u8,
}

const DATA_BITS: u32 = 29;
const SIGN: u16 = 0o4000;

impl Layout {
    /// MSB first, 1 for set, odd parity without the key, right-aligned computer words, and the
    /// top status bit for a malfunction.
    pub const ASSUMED: Self = Self {
        order: BitOrder::Msb,
        set: true,
        parity: Parity::Odd,
        parity_covers_key: false,
        right_aligned: true,
        malfunction: 0x80,
    };

    /// The 31 bits that follow the frame pulse.
    pub fn pack(&self, word: Word) -> FrameBits {
        let fields = [
            (word.address.into(), 8),
            (word.magnitude.0.into(), 12),
            (word.command.into(), 8),
        ];
        let data = fields
            .into_iter()
            .fold(u32::from(word.set == self.set), |data, (value, width)| {
                (data << width) + self.order.arrange(value, width)
            });
        FrameBits::seal(data, DATA_BITS, self.parity, self.parity_covers_key)
    }

    /// Checks the bits that followed a frame pulse. There is a word whenever there are 31.
    pub fn unpack(&self, bits: FrameBits) -> (Status, Option<Word>) {
        let (status, data) = bits.open(DATA_BITS, self.parity, self.parity_covers_key);
        let word = data.map(|data| Word {
            set: (data >> 28 == 1) == self.set,
            address: self.order.arrange(data >> 20, 8) as u8,
            magnitude: Magnitude(self.order.arrange(data >> 8, 12) as u16),
            command: self.order.arrange(data, 8) as u8,
        });
        (status, word)
    }

    /// Whether a reply flies the malfunction flag.
    pub const fn is_malfunction(&self, reply: Word) -> bool {
        reply.command & self.malfunction != 0
    }

    /// The PDP-8's three 12-bit words: address with R/S in the sign bit, magnitude, command.
    pub fn pack_computer_words(&self, word: Word) -> [u16; 3] {
        let (address, command) = self.shifts();
        let sign = if word.set == self.set { SIGN } else { 0 };
        [
            sign + (u16::from(word.address) << address),
            word.magnitude.0,
            u16::from(word.command) << command,
        ]
    }

    /// Reads the PDP-8's three words.
    pub fn unpack_computer_words(&self, words: [u16; 3]) -> Result<Word, Error> {
        let (address, command) = self.shifts();
        let word = Word {
            set: (words[0] & SIGN != 0) == self.set,
            address: (words[0] >> address) as u8,
            magnitude: Magnitude::new(words[1])?,
            command: (words[2] >> command) as u8,
        };
        let mut pairs = words.into_iter().zip(self.pack_computer_words(word));
        pairs
            .find(|(given, kept)| given != kept)
            .map_or(Ok(word), |(given, _)| Err(Error::ComputerWord(given)))
    }

    const fn shifts(&self) -> (u32, u32) {
        if self.right_aligned { (0, 0) } else { (3, 4) }
    }
}

impl Default for Layout {
    fn default() -> Self {
        Self::ASSUMED
    }
}
