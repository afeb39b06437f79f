//! Finds every cell whose change would give a good frame, at a constant cost for each cell.
//!
//! One pass forwards notes what a deframer holds before each bit, and one backwards what it would
//! have to hold there for the next flag to close a good frame. A changed cell disturbs only a few
//! bits, so a deframer is run across those alone. That covers inserted zeros and flags that the
//! change makes or breaks.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::register::Crc;
use super::sieve::{Effect, Sieve};
use crate::protocol::sdlc::{ABORT_BITS, FLAG_BITS};

/// The ones after which a zero is an inserted one, and those after which it ends a flag.
const STUFFED: u8 = 5;
const FLAGGED: u8 = 6;
/// The bits of a closing flag that have gone into the register before it shows itself a flag.
const FLAG_TAKEN: [bool; 6] = [false, true, true, true, true, true];
/// An address and a control field.
const HEADER_BITS: u32 = 16;

/// What a bit is, given the ones before it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Meaning {
    Data,
    /// An inserted zero, or a sixth one.
    Nothing,
    FlagEnd,
    Abort,
}

fn meaning(ones: u8, bit: bool) -> Meaning {
    match (ones, bit) {
        (..STUFFED, _) => Meaning::Data,
        (STUFFED, _) => Meaning::Nothing,
        (FLAGGED, false) => Meaning::FlagEnd,
        _ => Meaning::Abort,
    }
}

/// The part of a frame on one side of a place: the register there, the bits that it takes on that
/// side, and the index of the frame's first bit or of the one after its last.
#[derive(Clone, Copy)]
struct Half {
    register: u32,
    taken: u32,
    bound: u32,
}

/// A deframer that keeps no octets.
#[derive(Clone, Copy)]
struct Head {
    ones: u8,
    open: Option<Half>,
}

impl Head {
    const HUNTING: Self = Self {
        ones: 0,
        open: None,
    };
}

/// A cell whose change gives good frames, and where those lie with their flags.
#[derive(Clone, Debug)]
pub(super) struct Hit {
    pub cell: usize,
    pub frames: Range<usize>,
}

struct Search {
    crc: Crc,
    /// The register with which a flag closes a good frame.
    closing: u32,
}

impl Search {
    fn new(crc: Crc) -> Self {
        let closing = FLAG_TAKEN
            .iter()
            .fold(crc.good, |register, bit| crc.forward(register, *bit));
        Self { crc, closing }
    }

    fn closed_at(&self, end: usize) -> Half {
        Half {
            register: self.closing,
            taken: 0,
            bound: end as u32,
        }
    }

    /// Where the frame lies that `head` and `tail` make, if it is good.
    fn join(&self, head: Option<Half>, tail: Option<Half>) -> Option<Range<usize>> {
        let (head, tail) = head.zip(tail)?;
        let bits = (head.taken + tail.taken).checked_sub(FLAG_TAKEN.len() as u32)?;
        (head.register == tail.register && bits % 8 == 0 && bits >= HEADER_BITS + self.crc.width)
            .then_some(head.bound as usize..tail.bound as usize)
    }

    /// Takes the bit at `index`, and returns the good frame that it closes.
    #[inline(always)]
    fn step(&self, head: &mut Head, bit: bool, index: usize) -> Option<Range<usize>> {
        let mut closed = None;
        match meaning(head.ones, bit) {
            Meaning::Data => {
                if let Some(open) = &mut head.open {
                    open.register = self.crc.forward(open.register, bit);
                    open.taken += 1;
                }
            }
            Meaning::Nothing => {}
            Meaning::FlagEnd => {
                closed = self.join(head.open, Some(self.closed_at(index + 1)));
                head.open = (index + 1).checked_sub(FLAG_BITS).map(|start| Half {
                    register: self.crc.preset(),
                    taken: 0,
                    bound: start as u32,
                });
            }
            Meaning::Abort => head.open = None,
        }
        head.ones = select_unpredictable(bit, (head.ones + 1).min(ABORT_BITS as u8), 0);
        closed
    }

    /// The deframer before each of `bits`, and after the last.
    fn heads(&self, bits: &[bool]) -> Vec<Head> {
        let mut head = Head::HUNTING;
        let mut heads = Vec::with_capacity(bits.len() + 1);
        heads.push(head);
        for (index, bit) in bits.iter().enumerate() {
            self.step(&mut head, *bit, index);
            heads.push(head);
        }
        heads
    }

    /// What is needed at the same places, unless an abort or the end comes before a flag.
    fn tails(&self, bits: &[bool], heads: &[Head]) -> Vec<Option<Half>> {
        let mut tails = vec![None; heads.len()];
        for (index, bit) in bits.iter().enumerate().rev() {
            let after: Option<Half> = tails[index + 1];
            tails[index] = match meaning(heads[index].ones, *bit) {
                Meaning::Data => after.map(|tail| Half {
                    register: self.crc.backward(tail.register, *bit),
                    taken: tail.taken + 1,
                    ..tail
                }),
                Meaning::Nothing => after,
                Meaning::FlagEnd => Some(self.closed_at(index + 1)),
                Meaning::Abort => None,
            };
        }
        tails
    }
}

/// The cells of `bits` whose change gives a good frame that `is_wanted`. A changed cell inverts the
/// bits at the offsets that are set in `spread`.
pub(super) fn hits(
    bits: &[bool],
    spread: u32,
    crc: Crc,
    is_wanted: impl Fn(&Range<usize>) -> bool,
) -> Vec<Hit> {
    let search = Search::new(crc);
    let heads = search.heads(bits);
    let tails = search.tails(bits, &heads);
    let try_cell = |cell: usize| {
        let (mut head, mut index, mut flips) = (heads[cell], cell, spread);
        let mut frames: Option<Range<usize>> = None;
        let mut found = |frame: Option<Range<usize>>| {
            // A frame that begins after the changed bits was good without the change.
            let reach = cell + spread.ilog2() as usize;
            if let Some(frame) = frame.filter(|frame| frame.start <= reach && is_wanted(frame)) {
                frames = Some(frames.as_ref().map_or(frame.start, |it| it.start)..frame.end);
            }
        };
        // Both counts of ones agree again at the next zero, or when both have become an abort.
        while index < bits.len() && (flips != 0 || head.ones != heads[index].ones) {
            found(search.step(&mut head, bits[index] ^ (flips & 1 == 1), index));
            (index, flips) = (index + 1, flips >> 1);
        }
        found(search.join(head.open, tails[index]));
        Some(Hit {
            cell,
            frames: frames?,
        })
    };
    let sieve = Sieve::new(bits, spread, crc);
    let may_hit = |cell: &usize| {
        let Some((end, effect)) = sieve.effect(*cell) else {
            return true;
        };
        let Some((head, tail)) = heads[end].open.zip(tails[end]) else {
            return false;
        };
        match effect {
            Effect::Aborts => false,
            Effect::Inverts(change) => head.register ^ change == tail.register,
            Effect::Lengthens(by) => {
                (head.taken + tail.taken).wrapping_add_signed(by) % 8 == FLAG_TAKEN.len() as u32
            }
        }
    };
    (0..bits.len())
        .filter(may_hit)
        .filter_map(try_cell)
        .collect()
}

/// The good frames in `bits` as they are, with their flags.
pub(super) fn good_frames(bits: &[bool], crc: Crc) -> Vec<Range<usize>> {
    let search = Search::new(crc);
    let mut head = Head::HUNTING;
    let closed = |(index, bit): (usize, &bool)| search.step(&mut head, *bit, index);
    bits.iter().enumerate().filter_map(closed).collect()
}

#[cfg(test)]
mod tests {
    use ringwire_codec::Encoder;
    use ringwire_sdlc::{Fcs, Framer};

    use super::super::hear::spread;
    use super::*;

    #[test]
    fn the_search_finds_just_the_cells_that_a_trial_of_each_finds() {
        let (crc, mut random) = (Crc::new(Fcs::Crc16).unwrap(), fastrand::Rng::with_seed(1));
        for trial in 0..400 {
            let spread = spread(trial & 1 == 1, trial & 2 == 2);
            let changed = |mut bits: Vec<bool>, cell: usize| {
                for (offset, bit) in bits[cell..].iter_mut().enumerate().take(32) {
                    *bit ^= spread >> offset & 1 == 1;
                }
                bits
            };
            let dense = random.u8(..) & random.u8(..);
            let octets: Vec<u8> = (0..random.usize(2..24))
                .map(|_| random.u8(..) | dense)
                .collect();
            let mut bits = vec![false; 12];
            Framer::new(Fcs::Crc16).encode(&octets, |sent| bits.extend(sent.iter().by_vals()));
            let cell = random.usize(12..bits.len());
            bits.extend([false; 40]);
            let bits = changed(bits, cell);

            let mends = |cell: &usize| !good_frames(&changed(bits.clone(), *cell), crc).is_empty();
            let found = hits(&bits, spread, crc, |_| true)
                .into_iter()
                .map(|hit| hit.cell);
            assert!(found.eq((0..bits.len()).filter(mends)), "trial {trial}");
        }
    }
}
