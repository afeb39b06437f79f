//! A receiver as a firmware author would write it without a library: NRZI levels, one a call.
//!
//! It keeps the last eight bits in a shift register, so no branch depends on a single data bit. It
//! reports only good frames, and keeps no positions.

use crate::tally::Tally;

const FLAG: u8 = 0x7e;
/// The latest bit is the highest: seven ones, and a zero after five ones.
const ABORT: u8 = 0xfe;
const INSERTED: (u8, u8) = (0xfc, 0x7c);
const GENERATOR: u16 = 0x8408;
const GOOD: u16 = 0xf0b8;
/// Address, control and FCS.
const SHORTEST: usize = 4;

pub struct Receiver {
    table: [u16; 256],
    frame: Vec<u8>,
    len: usize,
    register: u16,
    level: bool,
    recent: u8,
    octet: u8,
    bits: u8,
    hunting: bool,
}

impl Receiver {
    /// One for frames of up to `longest` octets.
    pub fn new(longest: usize) -> Self {
        let shift = |register: u16, _| (register >> 1) ^ ((register & 1) * GENERATOR);
        Self {
            table: std::array::from_fn(|octet| (0..8).fold(octet as u16, shift)),
            frame: vec![0; longest],
            len: 0,
            register: u16::MAX,
            level: true,
            recent: 0,
            octet: 0,
            bits: 0,
            hunting: true,
        }
    }

    #[inline]
    pub fn push(&mut self, level: bool, tally: &mut Tally) {
        let bit = u8::from(level == self.level) << 7;
        self.level = level;
        self.recent = self.recent >> 1 | bit;
        if self.recent == FLAG {
            // Seven bits of the flag have been taken for data.
            if !self.hunting && self.bits == 7 && self.len >= SHORTEST && self.register == GOOD {
                tally.count(&self.frame[..self.len - 2]);
            }
            (self.hunting, self.len, self.bits, self.register) = (false, 0, 0, u16::MAX);
        } else if self.recent & ABORT == ABORT {
            self.hunting = true;
        } else if !self.hunting && self.recent & INSERTED.0 != INSERTED.1 {
            self.octet = self.octet >> 1 | bit;
            self.bits += 1;
            if self.bits == 8 {
                self.store();
            }
        }
    }

    #[inline]
    fn store(&mut self) {
        match self.frame.get_mut(self.len) {
            Some(place) => *place = self.octet,
            None => self.hunting = true,
        }
        let index = usize::from(self.register as u8 ^ self.octet);
        self.register = self.register >> 8 ^ self.table[index];
        (self.len, self.bits) = (self.len + 1, 0);
    }
}
