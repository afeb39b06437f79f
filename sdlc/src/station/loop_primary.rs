//! The primary's end of a loop, where every bit starts and ends.

use ringwire_codec::{Bits, Decoder, Encoder};

use super::Error;
use crate::{Address, Deframer, Event, Fcs, Framer, Status, Unnumbered};

/// A flag and then a zero octet, the latest bit lowest. No frame begins so: `00` is no station.
const TURNAROUND: u16 = 0x7e00;
/// A flag and then six ones, which are the go-ahead or the flag that a secondary made of it. No
/// command begins so, because a zero is inserted after five.
const FLAG_AND_SIX_ONES: u16 = 0b01_1111_1011_1111;
const FOURTEEN_BITS: u16 = 0x3fff;
const SIX_ONES: u32 = 0b11_1111;

/// Whether `history` ends with a flag, fewer zeros than a turnaround has, and six ones. A hit on the
/// turnaround's end leaves that, and a secondary takes it for the go-ahead.
const fn is_short_turnaround(history: u32) -> bool {
    let before = history >> SIX_ONES.count_ones();
    let zeros = before.trailing_zeros();
    // Two flags in a row have two zeros between their ones.
    history & SIX_ONES == SIX_ONES && matches!(zeros, 3..=8) && before >> zeros & 0x7f == SIX_ONES
}

/// What came back round the loop, apart from the primary's own frames.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Returned<'a> {
    /// A secondary's frame with a good FCS, for its [`Primary`](super::Primary).
    Response(&'a [u8]),
    /// A BCN from this address: the loop is broken just before that secondary.
    Beacon(u8),
    /// A damaged frame, whoever sent it.
    Damaged(Status),
    /// The go-ahead, so every secondary has had its turn.
    GoAhead,
}

/// Sends commands and the go-ahead round a loop, and picks out the responses.
///
/// Whenever it gives no bits, send ones. It is assumed that a zero octet, the turnaround, comes
/// between the commands and the go-ahead; its return shows where the responses begin. For a loop
/// that has none, see [`without_turnaround`](Self::without_turnaround).
#[derive(Clone, Debug)]
pub struct LoopPrimary<B> {
    framer: Framer,
    deframer: Deframer<B>,
    timeout: u64,
    turnaround: bool,
    /// Whether this turn's first flag has been sent.
    begun: bool,
    /// Whether the end of the commands has returned.
    turned: bool,
    history: u32,
    /// Set while the go-ahead is on its way.
    deadline: Option<u64>,
}

impl<B: AsMut<[u8]>> LoopPrimary<B> {
    /// A primary that gives the go-ahead `timeout` ticks to return. The length of `buffer` is the
    /// longest frame, FCS included.
    pub fn new(timeout: u64, buffer: B) -> Self {
        Self {
            framer: Framer::new(Fcs::Crc16),
            deframer: Deframer::new(buffer, Fcs::Crc16),
            timeout,
            turnaround: true,
            begun: false,
            turned: false,
            history: 0,
            deadline: None,
        }
    }

    /// Sends the go-ahead straight after the last command's flag, as HP's loop does.
    #[must_use]
    pub fn without_turnaround(mut self) -> Self {
        self.turnaround = false;
        self
    }

    /// Gives `sink` the bits of a command, such as a [`Primary`](super::Primary)'s or a UP to `ff`.
    /// It is [`Busy`](Error::Busy) while the go-ahead is on its way.
    pub fn transmit(&mut self, frame: &[u8], mut sink: impl FnMut(&Bits)) -> Result<(), Error> {
        if frame
            .first()
            .is_none_or(|address| *address == Address::NO_STATION)
        {
            return Err(Error::Address(Address::NO_STATION));
        }
        self.begin(&mut sink)?;
        self.framer.encode(frame, sink);
        Ok(())
    }

    /// Ends the commands with any turnaround and the go-ahead, whose time-out runs from `now`.
    pub fn go_ahead(&mut self, now: u64, mut sink: impl FnMut(&Bits)) -> Result<(), Error> {
        self.begin(&mut sink)?;
        if self.turnaround {
            sink(Bits::from_slice(&[0]));
        }
        self.framer.idle(7, sink);
        (self.begun, self.deadline) = (false, Some(now.saturating_add(self.timeout)));
        Ok(())
    }

    fn begin(&mut self, sink: impl FnMut(&Bits)) -> Result<(), Error> {
        if self.deadline.is_some() {
            return Err(Error::Busy);
        }
        if !core::mem::replace(&mut self.begun, true) {
            self.turned = false;
            self.framer.flags(1, sink);
        }
        Ok(())
    }

    /// Takes the loop back from a sending secondary with eight zeros. Follow it with a command, or
    /// the ones after it are another go-ahead.
    pub fn shut_off(&mut self, mut sink: impl FnMut(&Bits)) {
        sink(Bits::from_slice(&[0]));
        (self.begun, self.deadline) = (false, None);
    }

    /// Takes bits from the last secondary, any number of them.
    pub fn receive(&mut self, mut bits: &Bits, mut sink: impl FnMut(Returned<'_>)) {
        while let Some(last) = bits.iter().by_vals().position(|bit| {
            self.history = (self.history << 1) + u32::from(bit);
            if self.turnaround {
                self.history as u16 == TURNAROUND || is_short_turnaround(self.history)
            } else {
                self.history as u16 & FOURTEEN_BITS == FLAG_AND_SIX_ONES
            }
        }) {
            let (before, after) = bits.split_at(last + 1);
            self.listen(before, &mut sink);
            (self.turned, bits) = (true, after);
        }
        self.listen(bits, &mut sink);
    }

    fn listen(&mut self, bits: &Bits, sink: &mut impl FnMut(Returned<'_>)) {
        self.deframer.decode(bits, |event| match event {
            Event::Frame(frame) => match (frame.status, frame.bytes) {
                (Status::Ok, &[address, control]) if control == Unnumbered::BCN.code() => {
                    sink(Returned::Beacon(address));
                }
                (Status::Ok, bytes) if self.turned => sink(Returned::Response(bytes)),
                (Status::Ok, _) => {}
                (status, _) => sink(Returned::Damaged(status)),
            },
            // If the last flag was damaged, the go-ahead shows only as an idle line.
            Event::GoAhead { .. } | Event::Idle { .. } => {
                if self.deadline.take_if(|_| self.turned).is_some() {
                    sink(Returned::GoAhead);
                }
            }
        });
    }

    /// When to call [`expire`](Self::expire), while the go-ahead is on its way.
    pub fn deadline(&self) -> Option<u64> {
        self.deadline
    }

    /// Gives up on a go-ahead whose deadline has come, and says whether it did.
    pub fn expire(&mut self, now: u64) -> bool {
        self.deadline.take_if(|deadline| *deadline <= now).is_some()
    }
}
