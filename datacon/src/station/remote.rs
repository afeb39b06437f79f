//! The remote module, from a single address to a cluster.

use crate::{Layout, Magnitude, Status, Word};

/// Picks out the commands for its addresses, and frames the replies of the devices behind them.
#[derive(Clone, Debug)]
pub struct Remote {
    /// A bit for each address.
    addresses: [u8; 32],
    repeats_address: bool,
    /// The command that a device is working on.
    accepted: Option<Word>,
}

impl Remote {
    const NOWHERE: Self = Self {
        addresses: [0; 32],
        repeats_address: Layout::ASSUMED.reply_repeats_address,
        accepted: None,
    };

    /// A remote that answers to each of `addresses`.
    pub fn new(addresses: impl IntoIterator<Item = u8>) -> Self {
        addresses.into_iter().fold(Self::NOWHERE, Self::also_at)
    }

    /// A remote that answers to one address. Unlike [`new`](Self::new), it can fill a `static`.
    pub const fn at(address: u8) -> Self {
        Self::NOWHERE.also_at(address)
    }

    /// Answers to another address too.
    #[must_use]
    pub const fn also_at(mut self, address: u8) -> Self {
        self.addresses[address as usize / 8] |= 1 << (address % 8);
        self
    }

    fn answers_to(&self, address: u8) -> bool {
        self.addresses[usize::from(address / 8)] >> (address % 8) & 1 == 1
    }

    /// Follows another layout. A reply that does not repeat the address is that of a read of 0.
    #[must_use]
    pub const fn with_layout(mut self, layout: Layout) -> Self {
        self.repeats_address = layout.reply_repeats_address;
        self
    }

    /// Takes a command from the line, and returns it if it is sound and for this remote.
    ///
    /// Then send a frame pulse, carry the command out, and call [`reply`](Self::reply). Any frame
    /// clears the command before it.
    pub fn receive(&mut self, command: Result<Word, Status>) -> Option<Word> {
        self.accepted = command.ok().filter(|word| self.answers_to(word.address));
        self.accepted
    }

    /// The word to clock back, now that the device has its data; `None` if none is due.
    pub fn reply(&mut self, magnitude: Magnitude, status: u8) -> Option<Word> {
        let command = self.accepted.take()?;
        let head = if self.repeats_address {
            command
        } else {
            Word::read(0)
        };
        Some(Word {
            magnitude,
            command: status,
            ..head
        })
    }
}
