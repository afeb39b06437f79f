//! What the two ends of a link agree on.

use super::store;
use crate::{Address, Modulus, Unnumbered};

/// Why a station refuses a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error {
    /// No secondary can have this address.
    #[error("no secondary can have the address {0:02x}")]
    Address(u8),
    /// The window is zero, or not less than the modulus.
    #[error("a window of {0} is not between 1 and the modulus less one")]
    Window(u8),
    /// A buffer is too short.
    #[error("the buffer must hold {0} octets")]
    Buffer(usize),
    /// The data is longer than [`Config::max_data`].
    #[error("{0} octets are more than a frame may carry")]
    TooLong(usize),
    /// There is no room, or it is not this station's turn. Try again later.
    #[error("the station cannot take another frame yet")]
    Busy,
}

/// The settings of one link. Start from [`Config::new`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Config {
    /// The secondary's address, `01` to `fe`.
    pub address: u8,
    /// Eight sets the link up with SNRM, and 128 with SNRME.
    pub modulus: Modulus,
    /// How many I frames may await acknowledgment.
    pub window: u8,
    /// The most data in one frame, either way.
    pub max_data: u16,
    /// In ticks: how long a primary waits for a response, and how long a secondary on a loop
    /// hears nothing before it beacons.
    pub timeout: u64,
    /// How many times in a row a primary polls again before it gives up.
    pub retries: u8,
    /// What a secondary answers to XID.
    pub identity: [u8; 6],
    /// The group addresses that a secondary shares with others. A place that holds `00`, which is
    /// no station's address, is unused.
    pub groups: [u8; 4],
}

impl Config {
    /// Modulo 8, a window of 7, 256 octets of data, a time-out of a million ticks and 7 retries.
    pub const fn new(address: u8) -> Self {
        Self {
            address,
            modulus: Modulus::Eight,
            window: 7,
            max_data: 256,
            timeout: 1_000_000,
            retries: 7,
            identity: [0; 6],
            groups: [Address::NO_STATION; 4],
        }
    }

    /// The length of the buffer that a [`Primary`](super::Primary) or a
    /// [`Secondary`](super::Secondary) needs.
    pub const fn buffer_len(&self) -> usize {
        (store::FIRST_NUMBERED + self.window as usize).saturating_mul(self.slot_len())
    }

    /// The length of each of a [`LoopSecondary`](super::LoopSecondary)'s two line buffers.
    pub const fn line_buffer_len(&self) -> usize {
        // A slot is as long as its frame with the FCS. A fifth more is inserted zeros; then flags.
        (self.slot_len() + self.slot_len().div_ceil(5)).saturating_add(2)
    }

    /// A slot has room for XID's and FRMR's data, whatever `max_data` is.
    pub(super) const fn slot_len(&self) -> usize {
        let spare = self.identity.len().saturating_sub(self.max_data as usize);
        store::DATA + self.max_data as usize + spare
    }

    pub(super) const fn set_mode(&self) -> Unnumbered {
        match self.modulus {
            Modulus::Eight => Unnumbered::SNRM,
            Modulus::OneTwentyEight => Unnumbered::SNRME,
        }
    }

    /// Whether `address` names this secondary among others.
    pub(super) fn shares(&self, address: u8) -> bool {
        address == Address::BROADCAST
            || (address != Address::NO_STATION && self.groups.contains(&address))
    }

    pub(super) fn check(&self, buffer: &[u8]) -> Result<(), Error> {
        if [Address::NO_STATION, Address::BROADCAST].contains(&self.address) {
            Err(Error::Address(self.address))
        } else if !(1..self.modulus.get()).contains(&self.window) {
            Err(Error::Window(self.window))
        } else if buffer.len() < self.buffer_len() {
            Err(Error::Buffer(self.buffer_len()))
        } else {
            Ok(())
        }
    }

    pub(super) fn fits(&self, data: &[u8]) -> Result<(), Error> {
        if data.len() > self.max_data.into() {
            Err(Error::TooLong(data.len()))
        } else {
            Ok(())
        }
    }
}
