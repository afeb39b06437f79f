//! Frames waiting in the caller's buffer, each with room before it for its header.

use super::{Config, Error};
use crate::{Control, Unnumbered};

/// The slots: the user's unnumbered frame, the station's own response, then the window.
pub(super) const UNNUMBERED: usize = 0;
pub(super) const RESPONSE: usize = 1;
pub(super) const FIRST_NUMBERED: usize = 2;
/// Where data begins in a slot: after its length, the address and a control field of two octets.
pub(super) const DATA: usize = 5;

/// A frame to send: its control field, and the slot of its data if it has any.
#[derive(Clone, Copy, Debug)]
pub(super) struct Plan {
    pub control: Control,
    pub slot: Option<usize>,
}

impl Plan {
    pub const fn unnumbered(kind: Unnumbered, pf: bool, slot: Option<usize>) -> Self {
        Self {
            control: Control::Unnumbered { kind, pf },
            slot,
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Store<B> {
    pub config: Config,
    buffer: B,
    /// The slot of every frame without data.
    bare: [u8; DATA],
}

impl<B: AsMut<[u8]>> Store<B> {
    pub fn new(config: Config, mut buffer: B) -> Result<Self, Error> {
        config.check(buffer.as_mut())?;
        Ok(Self {
            config,
            buffer,
            bare: [0; DATA],
        })
    }

    fn slot(&mut self, slot: Option<usize>) -> &mut [u8] {
        let len = self.config.slot_len();
        match slot {
            Some(slot) => &mut self.buffer.as_mut()[slot * len..][..len],
            None => &mut self.bare,
        }
    }

    pub fn put(&mut self, slot: usize, data: impl IntoIterator<Item = u8>) {
        let (head, room) = self.slot(Some(slot)).split_at_mut(DATA);
        let len = room
            .iter_mut()
            .zip(data)
            .map(|(place, octet)| *place = octet)
            .count();
        head[..2].copy_from_slice(&(len as u16).to_le_bytes());
    }

    /// The frame's octets, from the address to the end of the data.
    pub fn frame(&mut self, Plan { control, slot }: Plan) -> &[u8] {
        let Config {
            address, modulus, ..
        } = self.config;
        let (slot, control) = (self.slot(slot), control.octets(modulus));
        let start = DATA - 1 - control.len();
        let end = DATA + usize::from(u16::from_le_bytes([slot[0], slot[1]]));
        for (place, octet) in slot[start..]
            .iter_mut()
            .zip([address].into_iter().chain(control))
        {
            *place = octet;
        }
        &slot[start..end]
    }
}
