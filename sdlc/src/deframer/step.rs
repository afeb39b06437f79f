//! A bit or an octet a call, as an interrupt has them.
//!
//! It shares its state with the scan, but no kernel: it works in 32 bits, checks the FCS as the
//! octets come so that no call takes long, and cannot panic.
//!
//! A bit that can end nothing is only noted in the history. Such *pending* bits are absorbed, which
//! is most of the work, when there are eight or when anything else needs the open frame.

use core::hint::cold_path;

use super::{
    Deframer,
    history::{BEFORE_FLAG, BEFORE_IDLE},
    scan::Open,
    verdict::Ended,
};
use crate::{Event, packer::Packer};

impl<B: AsMut<[u8]>> Deframer<B> {
    /// Takes one line bit, and returns what it ended.
    ///
    /// ```
    /// use std::sync::Mutex;
    /// use ringwire_sdlc::{Deframer, Event, Fcs, Framer};
    ///
    /// static RX: Mutex<Deframer<[u8; 64]>> = Mutex::new(Deframer::new([0; 64], Fcs::Crc16));
    ///
    /// let mut frames = Vec::new();
    /// for bit in Framer::new(Fcs::Crc16).bits(&[0xc1, 0x93]) {
    ///     if let Some(Event::Frame(frame)) = RX.lock().unwrap().push_bit(bit) {
    ///         frames.push(frame.bytes.to_vec());
    ///     }
    /// }
    /// assert_eq!(frames, [[0xc1, 0x93]]);
    /// ```
    #[inline]
    pub fn push_bit(&mut self, bit: bool) -> Option<Event<'_>> {
        if self.history.ends_in_ones(BEFORE_FLAG) {
            cold_path();
            if matches!(self.history.ones(), BEFORE_FLAG | BEFORE_IDLE) {
                return self.decide(bit);
            }
        }
        self.note(bit.into(), 1);
        None
    }

    /// Takes eight line bits, the first lowest, and passes what they ended to `sink`.
    ///
    /// ```
    /// use ringwire_sdlc::{Deframer, Event, Fcs};
    ///
    /// let mut deframer = Deframer::new([0; 64], Fcs::Crc16);
    /// let mut frames = Vec::new();
    /// for octet in [0x7e, 0xc1, 0x93, 0x27, 0x7a, 0x7e] {
    ///     deframer.push_octet(octet, |event| {
    ///         if let Event::Frame(frame) = event {
    ///             frames.push(frame.bytes.to_vec());
    ///         }
    ///     });
    /// }
    /// assert_eq!(frames, [[0xc1, 0x93]]);
    /// ```
    #[inline]
    pub fn push_octet(&mut self, octet: u8, mut sink: impl FnMut(Event<'_>)) {
        let after = self.history.then(octet, u8::BITS);
        if !after.last_octet_follows_six_ones() {
            self.history = after;
            return self.absorb_inline(u8::BITS);
        }
        // A flag that follows a flag, as all do on an idling line, only moves the frame's start.
        if let Some(open) = &mut self.open
            && open.body.len == 0
            && after.before_last(self.pending.into()).ends_in_a_flag()
            // Seven more bits could be another flag, with a zero that it shares.
            && self.pending <= BEFORE_FLAG as u8
        {
            (open.start, self.history) = (self.position, after);
            self.position += u64::from(u8::BITS);
            open.fill_end = self.position;
            return;
        }
        // A mark after the last bit ends the loop.
        let (mut bits, mut stops) = (u32::from(octet), after.deciding() | 1 << u8::BITS);
        loop {
            let plain = stops.trailing_zeros();
            self.note(bits as u8, plain);
            (bits, stops) = (bits >> plain, stops >> plain);
            if stops == 1 {
                return;
            }
            if let Some(event) = self.decide(bits & 1 == 1) {
                sink(event);
            }
            (bits, stops) = (bits >> 1, stops >> 1);
        }
    }

    /// Takes the first `count` of `bits`, none of which can end anything.
    #[inline]
    fn note(&mut self, bits: u8, count: u32) {
        self.history = self.history.then(bits, count);
        self.pending += count as u8;
        if self.pending >= 8 {
            self.pending -= 8;
            self.absorb(u8::BITS);
        }
    }

    #[inline(always)]
    pub(super) fn absorb_pending(&mut self) {
        let count = core::mem::take(&mut self.pending);
        self.absorb(count.into());
    }

    /// Moves on by the `count` bits before the pending ones, at most eight, and adds them to the
    /// open frame.
    #[inline]
    fn absorb(&mut self, count: u32) {
        self.absorb_inline(count);
    }

    /// A copy for a constant `count` is much faster, and firmware has room for one.
    #[inline(always)]
    fn absorb_inline(&mut self, count: u32) {
        let history = self.history.before_last(self.pending.into());
        let from = self.position;
        self.position += u64::from(count);
        let Some(open) = &mut self.open else {
            return;
        };
        if open.fill_end == from {
            cold_path();
            open.fill_end += history.zeros_at_start_of_last(count);
        }
        let (data, len) = history.data_in_last(count);
        let body = &mut open.body;
        let (index, used) = (body.len / 8, (body.len % 8) as u32);
        let mut partial = body.partial | data << used;
        body.len += u64::from(len);
        if used + len >= u8::BITS {
            store(self.buffer.as_mut(), index, partial as u8);
            self.register = self.fcs.shift_octet(self.register, partial as u8);
            partial >>= u8::BITS;
        }
        body.partial = partial;
    }

    /// Takes the bit after exactly six or exactly fourteen ones.
    #[inline]
    fn decide(&mut self, bit: bool) -> Option<Event<'_>> {
        self.absorb_pending();
        let before = self.history;
        self.history = before.then(bit.into(), 1);
        self.position += 1;
        let (end, check) = (self.position, self.fcs);
        if before.ends_in_ones(BEFORE_IDLE) {
            return bit.then_some(Event::Idle { bit: end - 1 });
        }

        // Six ones and a zero at the very start of the stream are not a flag.
        let next = end.checked_sub(8).filter(|_| !bit).map(|start| Open {
            start,
            fill_end: end,
            body: Packer::default(),
        });
        // The bits of a flag in the body are too few to complete another octet of a whole frame.
        let mut register = core::mem::replace(&mut self.register, check.ones());
        let scanned = core::mem::take(&mut self.scanned);
        let open = core::mem::replace(&mut self.open, next)?;
        if open.fill_end + u64::from(BEFORE_FLAG + 1) == end {
            return bit.then_some(Event::GoAhead { bit: end - 1 });
        }

        let buffer = self.buffer.as_mut();
        store(buffer, open.body.len / 8, open.body.partial as u8);
        if scanned {
            let whole = usize::try_from(open.body.len / 8).unwrap_or(usize::MAX);
            let shift = |register, &octet| check.shift_octet(register, octet);
            register = buffer.iter().take(whole).fold(check.ones(), shift);
        }
        let mut ended = Ended {
            buffer,
            check,
            start: open.start,
            end,
            bit_len: open.body.len - u64::from(BEFORE_FLAG),
        };
        if bit {
            return Some(Event::Frame(ended.aborted()));
        }
        ended.bit_len -= u64::from(!before.flag_begins_like_an_inserted_zero());
        Some(Event::Frame(ended.closed(|_| register)))
    }
}

/// Octets that do not fit are dropped; the frame's length shows that it is long.
#[inline(always)]
fn store(buffer: &mut [u8], index: u64, octet: u8) {
    if let Some(place) = usize::try_from(index)
        .ok()
        .and_then(|at| buffer.get_mut(at))
    {
        *place = octet;
    }
}
