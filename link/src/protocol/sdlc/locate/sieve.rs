//! Tells in a few steps what the change of most cells would do, so that few need be tried bit by bit.

use super::register::Crc;
use crate::protocol::sdlc::{ABORT_BITS, FLAG_BITS};

/// The bits before a cell that are looked at with it: enough to hold any run of ones that matters.
const BEFORE: usize = FLAG_BITS;

/// What a change that makes no flag does to the frame that it lies in.
pub(super) enum Effect {
    Aborts,
    /// It inverts these bits of the register, and no zero is inserted near it with or without it.
    Inverts(u32),
    /// It adds so many bits, or takes them away.
    Lengthens(i32),
}

pub(super) struct Sieve {
    /// [`BEFORE`] zeros, the bits, and a word of zeros.
    octets: Vec<u8>,
    len: usize,
    spread: u64,
    /// The bits from a cell on after which the count of ones is as it was.
    reach: usize,
    /// What the change alone leaves in a register after those bits.
    inverted: u32,
}

/// The bits of `word` that follow five ones, and those that follow six.
fn after_ones(word: u64) -> (u64, u64) {
    let two = word << 1 & word << 2;
    let four = two & two << 2;
    (four & word << 5, four & two << 4)
}

impl Sieve {
    pub fn new(bits: &[bool], spread: u32, crc: Crc) -> Self {
        let pack = |bits: &[bool]| {
            bits.iter()
                .rfold(0, |octet, bit| octet << 1 | u8::from(*bit))
        };
        let reach = spread.ilog2() as usize + 1 + ABORT_BITS;
        let flips = (0..reach).map(|offset| u64::from(spread) >> offset & 1 == 1);
        Self {
            octets: [0]
                .into_iter()
                .chain(bits.chunks(8).map(pack))
                .chain([0; 8])
                .collect(),
            len: bits.len(),
            spread: spread.into(),
            reach,
            inverted: flips.fold(0, |register, flip| crc.forward(register, flip)),
        }
    }

    /// The index up to which the change of `cell` disturbs a deframer, and how. `None` if a flag or an
    /// abort is there already, or a flag is made.
    #[inline]
    pub fn effect(&self, cell: usize) -> Option<(usize, Effect)> {
        let end = Some(cell + self.reach).filter(|end| *end <= self.len)?;
        let old = u64::from_le_bytes(*self.octets[cell / 8..].first_chunk()?) >> (cell % 8);
        let new = old ^ self.spread << BEFORE;
        let disturbed = !(u64::MAX << self.reach) << BEFORE;
        let [(old_five, old_six), (new_five, new_six)] = [old, new].map(after_ones);
        if (old_six | new_six & !new & !(new << ABORT_BITS)) & disturbed != 0 {
            return None;
        }
        let [lost, gained] = [old_five, new_five].map(|five| (five & disturbed).count_ones());
        let effect = if new_six & disturbed != 0 {
            Effect::Aborts
        } else if lost + gained == 0 {
            Effect::Inverts(self.inverted)
        } else {
            Effect::Lengthens(lost as i32 - gained as i32)
        };
        Some((end, effect))
    }
}
