//! Both ends of a DATACON2 line: the central and the crate of 64 devices.
//!
//! They do no I/O and read no clock, like [Datacon's](crate::station). The paper does not give the
//! word's fields; those of [`Fields`] are assumed. It gives a line 256 stations and a receiver 64
//! devices; that every station may be such a crate is assumed too.
//!
//! ```
//! use ringwire_datacon::datacon2::station::{Central, Crate, Fields};
//!
//! let mut central = Central::new(200);
//! let mut station = Crate::new(0x2a, 3);
//!
//! central.request(Fields { station: 0x2a, row: 1, column: 2, set: false, data: 0 }.into())?;
//! station.receive(60, Ok(central.transmit(0).unwrap()));
//! let accepted = station.accept(63).unwrap();
//! assert_eq!((accepted.row, accepted.column), (1, 2));
//! let outcome = central.receive(Ok(station.reply(0x1234).unwrap())).unwrap();
//! assert_eq!(Fields::from(outcome.result?).data, 0x1234);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use super::Layout;
use crate::Status;
use crate::station::exchange::{Exchange, load};
use crate::station::{Busy, Outcome, Source};

/// The word as the stations divide it. A reply repeats the upper half and has data of its own.
///
/// ```text
/// 31      24 23  21 20    18  17    16   15          0
/// │ station │ row │ column │ set │ spare │    data    │
/// ```
///
/// Where a [`Layout`] has the address elsewhere, the whole word is rotated to put it there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Fields {
    /// One of the 256 stations on a line.
    pub station: u8,
    /// The line of the first 3-to-8 decoder; three bits are sent.
    pub row: u8,
    /// The line of the second; the device is where the two cross.
    pub column: u8,
    /// Whether to set the device, not only read it.
    pub set: bool,
    /// The setting or the reading.
    pub data: u16,
}

/// The bits of a word that a reply repeats, while the address is at the top.
const UPPER_HALF: u32 = 0xffff_0000;

/// The places by which the address of `layout` lies below the top of the word.
const fn rotation(layout: &Layout) -> u32 {
    Layout::ASSUMED
        .address_shift
        .saturating_sub(layout.address_shift) as u32
}

/// What a reply repeats of `command`.
const fn repeated(command: u32, layout: &Layout) -> u32 {
    if layout.reply_repeats_address {
        command & UPPER_HALF.rotate_right(rotation(layout))
    } else {
        0
    }
}

impl Fields {
    /// Its word in `layout`. [`From`] gives that of the assumed one.
    pub fn pack(self, layout: &Layout) -> u32 {
        u32::from(self).rotate_right(rotation(layout))
    }

    /// The fields of a word in `layout`.
    pub fn unpack(word: u32, layout: &Layout) -> Self {
        word.rotate_left(rotation(layout)).into()
    }
}

impl From<u32> for Fields {
    fn from(word: u32) -> Self {
        let [station, device, ..] = word.to_be_bytes();
        Self {
            station,
            row: device >> 5,
            column: (device >> 2) & 7,
            set: device & 2 != 0,
            data: word as u16,
        }
    }
}

impl From<Fields> for u32 {
    fn from(fields: Fields) -> Self {
        let device = (fields.row << 5) + ((fields.column & 7) << 2) + u8::from(fields.set) * 2;
        let [high, low] = fields.data.to_be_bytes();
        Self::from_be_bytes([fields.station, device, high, low])
    }
}

/// The PDP-8's end: sends one command at a time and judges its reply.
#[derive(Clone, Debug)]
pub struct Central {
    layout: Layout,
    exchange: Exchange<u32>,
    request: Option<u32>,
}

impl Central {
    /// A central that allows `timeout` ticks from a command's frame pulse to the end of its reply.
    pub const fn new(timeout: u64) -> Self {
        Self {
            layout: Layout::ASSUMED,
            exchange: Exchange::new(timeout),
            request: None,
        }
    }

    /// Takes the address's place, and whether a reply repeats it, from another layout.
    #[must_use]
    pub const fn with_layout(mut self, layout: Layout) -> Self {
        self.layout = layout;
        self
    }

    /// Takes a command, unless the last one is still to be sent.
    pub fn request(&mut self, word: u32) -> Result<(), Busy> {
        load(&mut self.request, word)
    }

    /// The word to send now, if there is one and no reply is awaited.
    pub fn transmit(&mut self, now: u64) -> Option<u32> {
        self.exchange
            .transmit(now, || Some((Source::Computer, self.request.take()?)))
    }

    /// Takes a reply; `None` if none was awaited. Do not pass it the central's own commands.
    pub fn receive(&mut self, reply: Result<u32, Status>) -> Option<Outcome<u32>> {
        self.exchange
            .receive(reply, |word| repeated(word, &self.layout))
    }

    /// When to call [`expire`](Self::expire), while a reply is awaited.
    pub fn deadline(&self) -> Option<u64> {
        self.exchange.deadline()
    }

    /// Gives up on a reply whose deadline has come.
    pub fn expire(&mut self, now: u64) -> Option<Outcome<u32>> {
        self.exchange.expire(now)
    }
}

/// The general-purpose remote receiver, which serves 64 device cards.
///
/// A command settles, then ACCEPT goes to one card, and that card's REPLY sends the answer. An
/// empty slot gives no REPLY, so the central gets no answer.
#[derive(Clone, Debug)]
pub struct Crate {
    layout: Layout,
    station: u8,
    settling: u64,
    /// The command in the cards' shift registers.
    command: Option<u32>,
    /// When ACCEPT is due, until it has been given.
    deadline: Option<u64>,
}

impl Crate {
    /// The crate at address `station`, whose cards need `settling` ticks before ACCEPT.
    pub const fn new(station: u8, settling: u64) -> Self {
        Self {
            layout: Layout::ASSUMED,
            station,
            settling,
            command: None,
            deadline: None,
        }
    }

    /// Follows another layout. A reply that does not repeat the address has zeros beside its data.
    #[must_use]
    pub const fn with_layout(mut self, layout: Layout) -> Self {
        self.layout = layout;
        self
    }

    /// Takes a command that ended at `now`. Any frame clears the command before it.
    pub fn receive(&mut self, now: u64, command: Result<u32, Status>) {
        self.command = command
            .ok()
            .filter(|word| Fields::unpack(*word, &self.layout).station == self.station);
        self.deadline = self.command.map(|_| now.saturating_add(self.settling));
    }

    /// When to call [`accept`](Self::accept), while a command is settling.
    pub const fn deadline(&self) -> Option<u64> {
        self.deadline
    }

    /// The ACCEPT pulse, once it is due: which card is to do what.
    pub fn accept(&mut self, now: u64) -> Option<Fields> {
        self.deadline.take_if(|deadline| *deadline <= now)?;
        self.command.map(|word| Fields::unpack(word, &self.layout))
    }

    /// The card's REPLY pulse: the word to send back; `None` unless it follows an ACCEPT.
    pub fn reply(&mut self, data: u16) -> Option<u32> {
        let command = self.command.take_if(|_| self.deadline.is_none())?;
        Some(repeated(command, &self.layout) | u32::from(data).rotate_right(rotation(&self.layout)))
    }
}
