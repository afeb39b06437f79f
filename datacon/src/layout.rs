//! What the paper's lost figure would have shown of Datacon's bits.

use ringwire_codec::{BitOrder, Direction, Parity};

use crate::{Error, FrameBits, Magnitude, Status, Word};

/// A field between the key and the parity bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "kebab-case"))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Field {
    /// R/S.
    Set,
    /// The address.
    Address,
    /// The magnitude.
    Magnitude,
    /// The command bits, or in a reply the status bits.
    Command,
}

impl Field {
    /// The fields in the order in which the paper names them.
    pub const ALL: [Self; 4] = [Self::Set, Self::Address, Self::Magnitude, Self::Command];

    /// Its bits.
    pub const fn width(self) -> u32 {
        match self {
            Self::Set => 1,
            Self::Address | Self::Command => 8,
            Self::Magnitude => 12,
        }
    }
}

/// What it means that the central's register is used "in reverse fashion" for a reply.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "kebab-case"))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum ReplyLayout {
    /// Only that it shifts in: a reply is laid out as a command is.
    Same,
    /// The bits between the key and the parity bit come in the opposite order.
    Reversed,
    /// A reply has its fields in this order.
    Fields([Field; 4]),
}

/// Every assumption about Datacon's bits. Start from [`Layout::ASSUMED`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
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
    /// The order of a command's fields, each of them once.
    pub fields: [Field; 4],
    /// How a reply differs from a command.
    pub reply: ReplyLayout,
    /// Whether a reply repeats R/S and the address.
    pub reply_repeats_address: bool,
}

const DATA_BITS: u32 = 29;
const SIGN: u16 = 0o4000;

impl Layout {
    /// MSB first, 1 for set, odd parity without the key, right-aligned computer words, and the
    /// top status bit for a malfunction. A reply is laid out as its command, and repeats its address.
    pub const ASSUMED: Self = Self {
        order: BitOrder::Msb,
        set: true,
        parity: Parity::Odd,
        parity_covers_key: false,
        right_aligned: true,
        malfunction: 0x80,
        fields: Field::ALL,
        reply: ReplyLayout::Same,
        reply_repeats_address: true,
    };

    /// The order of the fields of a frame that goes this way, and of the bits in each.
    pub fn arrangement(&self, direction: Direction) -> ([Field; 4], BitOrder) {
        match (direction, self.reply) {
            (Direction::Command, _) | (_, ReplyLayout::Same) => (self.fields, self.order),
            (_, ReplyLayout::Fields(fields)) => (fields, self.order),
            (_, ReplyLayout::Reversed) => {
                let [a, b, c, d] = self.fields;
                let order = match self.order {
                    BitOrder::Lsb => BitOrder::Msb,
                    BitOrder::Msb => BitOrder::Lsb,
                };
                ([d, c, b, a], order)
            }
        }
    }

    /// The 31 bits that follow a command's frame pulse.
    pub fn pack(&self, word: Word) -> FrameBits {
        self.pack_as(Direction::Command, word)
    }

    /// The same for a frame that goes either way.
    pub fn pack_as(&self, direction: Direction, word: Word) -> FrameBits {
        let (fields, order) = self.arrangement(direction);
        let value = |field| match field {
            Field::Set => u32::from(word.set == self.set),
            Field::Address => word.address.into(),
            Field::Magnitude => word.magnitude.get().into(),
            Field::Command => word.command.into(),
        };
        let data = fields.into_iter().fold(0u32, |data, field| {
            data << field.width() | order.arrange(value(field), field.width())
        });
        FrameBits::seal(data, DATA_BITS, self.parity, self.parity_covers_key)
    }

    /// Checks the bits that followed a command's frame pulse. There is a word whenever there are 31.
    pub fn unpack(&self, bits: FrameBits) -> (Status, Option<Word>) {
        self.unpack_as(Direction::Command, bits)
    }

    /// The same for a frame that went either way.
    pub fn unpack_as(&self, direction: Direction, bits: FrameBits) -> (Status, Option<Word>) {
        let (status, data) = bits.open(DATA_BITS, self.parity, self.parity_covers_key);
        let (fields, order) = self.arrangement(direction);
        let word = data.map(|mut data| {
            let mut word = Word::read(0);
            for field in fields.into_iter().rev() {
                let value = order.arrange(data, field.width());
                data >>= field.width();
                match field {
                    Field::Set => word.set = (value == 1) == self.set,
                    Field::Address => word.address = value as u8,
                    Field::Magnitude => word.magnitude = Magnitude::wrapping(value as u16),
                    Field::Command => word.command = value as u8,
                }
            }
            word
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
            word.magnitude.get(),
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
