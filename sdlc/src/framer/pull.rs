//! A frame's line bits on demand, as a transmit interrupt asks for them.
//!
//! It uses no kernel: it works in 32 bits, computes the FCS as the octets go, and cannot panic.

use core::{hint::cold_path, iter::FusedIterator};

use crate::{
    Fcs,
    word::{FLAG, five_ones},
};

/// What goes on the line next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stage {
    OpeningFlag,
    /// The frame's octets, and then those of its FCS.
    Body,
    ClosingFlag,
    Abort,
    /// The next frame counts on a flag, so one follows the abort.
    AbortAndFlag,
    Done,
}

/// A frame on its way to the line, an octet of it at a time.
#[derive(Clone, Debug)]
struct Outgoing<F> {
    frame: F,
    fcs: Fcs,
    stage: Stage,
    /// How many octets of the body have been loaded.
    loaded: usize,
    register: u32,
    /// The last [`RECENT`] line bits of the body, the latest highest.
    recent: u32,
    /// Line bits that wait to be sent, the first lowest, and how many.
    line: u32,
    waiting: u32,
}

/// The most ones that can stand before an octet without a zero after them.
const RECENT: u32 = 4;

impl<F: AsRef<[u8]>> Outgoing<F> {
    fn new(frame: F, fcs: Fcs, stage: Stage) -> Self {
        Self {
            frame,
            fcs,
            stage,
            loaded: 0,
            register: fcs.ones(),
            recent: 0,
            line: 0,
            waiting: 0,
        }
    }

    /// The next `count` line bits, at most eight, in the low end of the result. Zeros follow the last.
    #[inline(always)]
    fn take(&mut self, count: u32) -> Option<u32> {
        if self.waiting < count {
            self.load();
            if self.waiting == 0 {
                return None;
            }
        }
        let line = self.line;
        self.line >>= count;
        self.waiting = self.waiting.saturating_sub(count);
        Some(line)
    }

    /// Adds from eight to ten bits to those that wait, unless the frame is over.
    #[inline]
    fn load(&mut self) {
        if self.stage == Stage::Body
            && let Some(octet) = self.next_of_body()
        {
            return self.insert_zeros(octet);
        }
        let (octet, next) = match self.stage {
            Stage::OpeningFlag => (FLAG, Stage::Body),
            Stage::Body | Stage::ClosingFlag => (FLAG, Stage::Done),
            Stage::Abort => (u8::MAX, Stage::Done),
            Stage::AbortAndFlag => (u8::MAX, Stage::ClosingFlag),
            Stage::Done => return,
        };
        self.stage = next;
        self.append(octet.into(), u8::BITS);
    }

    #[inline(always)]
    fn next_of_body(&mut self) -> Option<u8> {
        let frame = self.frame.as_ref();
        let octet = if let Some(&octet) = frame.get(self.loaded) {
            self.register = self.fcs.shift_octet(self.register, octet);
            octet
        } else if self.loaded - frame.len() < self.fcs.octets() {
            let octet = !self.register as u8;
            self.register >>= u8::BITS;
            octet
        } else {
            return None;
        };
        self.loaded += 1;
        Some(octet)
    }

    #[inline(always)]
    fn insert_zeros(&mut self, octet: u8) {
        let (mut window, mut count) = (self.recent | u32::from(octet) << RECENT, u8::BITS);
        let mut fifths = five_ones(window);
        // The first round changes nothing if no zero is due, so it needs no branch.
        loop {
            // Doubling all that lies above the first fifth one leaves a zero after it.
            let above = fifths ^ fifths.wrapping_neg();
            window += window & above;
            count += u32::from(fifths != 0);
            // The ones are counted anew from there, and those that are left have moved up.
            fifths = (fifths & above << RECENT) << 1;
            if fifths == 0 {
                break;
            }
            cold_path();
        }
        self.recent = window >> count;
        self.append(window >> RECENT, count);
    }

    #[inline(always)]
    fn append(&mut self, bits: u32, count: u32) {
        self.line |= bits << self.waiting;
        self.waiting += count;
    }

    fn abort(&mut self, how: Stage) {
        if matches!(self.stage, Stage::OpeningFlag | Stage::Body) {
            self.stage = how;
        }
    }
}

/// The line bits of one frame, from [`Framer::bits`](super::Framer::bits).
#[derive(Clone, Debug)]
#[must_use = "nothing is sent until it is iterated"]
pub struct LineBits<F> {
    outgoing: Outgoing<F>,
    share_flags: bool,
}

impl<F: AsRef<[u8]>> LineBits<F> {
    pub(super) fn new(frame: F, fcs: Fcs, opening_flag: bool, share_flags: bool) -> Self {
        let stage = if opening_flag {
            Stage::OpeningFlag
        } else {
            Stage::Body
        };
        Self {
            outgoing: Outgoing::new(frame, fcs, stage),
            share_flags,
        }
    }

    /// Gives the frame up: what remains is the rest of the octet under way, and eight ones. If the
    /// framer shares flags, a flag follows for the next frame. Once the closing flag has begun it
    /// is too late, and nothing changes.
    pub fn abort(&mut self) {
        self.outgoing.abort(if self.share_flags {
            Stage::AbortAndFlag
        } else {
            Stage::Abort
        });
    }

    /// Returns the frame, so that a buffer which was moved in can be used again.
    pub fn into_frame(self) -> F {
        self.outgoing.frame
    }
}

impl<F: AsRef<[u8]>> Iterator for LineBits<F> {
    type Item = bool;

    #[inline]
    fn next(&mut self) -> Option<bool> {
        self.outgoing.take(1).map(|line| line & 1 == 1)
    }
}

impl<F: AsRef<[u8]>> FusedIterator for LineBits<F> {}

/// The line bits of one frame in octets, from [`Framer::octets`](super::Framer::octets).
#[derive(Clone, Debug)]
#[must_use = "nothing is sent until it is iterated"]
pub struct LineOctets<F>(Outgoing<F>);

impl<F: AsRef<[u8]>> LineOctets<F> {
    pub(super) fn new(frame: F, fcs: Fcs) -> Self {
        Self(Outgoing::new(frame, fcs, Stage::OpeningFlag))
    }

    /// Gives the frame up: what remains is the rest of the frame's octet under way, and eight ones.
    /// Once the closing flag has begun it is too late, and nothing changes.
    pub fn abort(&mut self) {
        self.0.abort(Stage::Abort);
    }

    /// Returns the frame, so that a buffer which was moved in can be used again.
    pub fn into_frame(self) -> F {
        self.0.frame
    }
}

impl<F: AsRef<[u8]>> Iterator for LineOctets<F> {
    type Item = u8;

    #[inline]
    fn next(&mut self) -> Option<u8> {
        self.0.take(u8::BITS).map(|line| line as u8)
    }
}

impl<F: AsRef<[u8]>> FusedIterator for LineOctets<F> {}
