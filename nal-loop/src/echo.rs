//! The bit-for-bit comparison that the Main Ring used in place of parity.

use crate::{Command, Field, Layout, Word};

/// What an [`Echo`] amounts to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Verdict {
    /// Every bit that is known in advance is right.
    Good,
    /// The word came back untouched: the ring is whole, but no house answered.
    NoResponse,
    /// Some bit changed that should not have, or the answer is incomplete.
    Corrupted,
}

/// A bit that returned wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct WrongBit {
    /// Its time slot, 0 to 31.
    pub slot: u32,
    /// The field that it is in.
    pub field: Field,
    /// What it should have been.
    pub expected: bool,
}

/// A returned word compared with what was known of it in advance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Echo {
    /// The word as sent.
    pub sent: Word,
    /// The word as it returned.
    pub returned: Word,
    /// The mask of bits that returned wrong.
    pub wrong: u32,
    /// The mask of bits that could not be verified, such as the data that DI reads.
    pub unverified: u32,
}

impl Echo {
    /// Tells a good word from a missing response and from a corrupted word.
    pub fn verdict(&self) -> Verdict {
        if self.wrong == 0 {
            Verdict::Good
        } else if self.returned == self.sent {
            Verdict::NoResponse
        } else {
            Verdict::Corrupted
        }
    }

    /// The returned word with its wrong bits put right.
    pub const fn expected(&self) -> Word {
        Word(self.returned.0 ^ self.wrong)
    }

    /// Each wrong bit, in wire order.
    pub fn wrong_bits(&self) -> impl Iterator<Item = WrongBit> + use<> {
        let (wrong, expected) = (Word(self.wrong), self.expected());
        Field::ALL.into_iter().flat_map(move |field| {
            let slots = field.slots().filter(move |slot| wrong.slot(*slot));
            slots.map(move |slot| WrongBit {
                slot,
                field,
                expected: expected.slot(slot),
            })
        })
    }
}

impl Layout {
    /// Compares `returned` with `sent` wherever its value is known.
    ///
    /// A house can set bits and never clear one, so a bit sent as 1 is always verified.
    pub fn check_echo(&self, sent: Word, returned: Word) -> Echo {
        let data = |bits| self.set(Word(0), Field::Data, bits).0;
        let (answer, unknown) = match self.command(sent) {
            Ok(Command::Si) => {
                let (house, device) = (self.get(sent, Field::House), self.get(sent, Field::Device));
                (data(self.status_addresses(house, device)), data(0x00ff))
            }
            Ok(command) => {
                let known = self.output_echoed && !command.is_input();
                (
                    self.answer(command, 0).0,
                    if known { 0 } else { Field::Data.mask() },
                )
            }
            Err(_) => (0, Field::Response.mask() + Field::Data.mask()),
        };
        let unverified = unknown & !sent.0;
        Echo {
            sent,
            returned,
            wrong: (returned.0 ^ (sent.0 | answer)) & !unverified,
            unverified,
        }
    }
}
