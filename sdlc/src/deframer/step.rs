//! A bit or an octet a call, as an interrupt has them.
//!
//! It shares its state with the scan, but no kernel: it works in 32 bits, checks the FCS as the
//! octets come so that no call takes long, and cannot panic.

use core::hint::cold_path;

use super::{Deframer, scan::Open, verdict::Ended};
use crate::{Event, packer::Packer, word::five_ones};

/// The bit that follows so many ones makes a flag or an abort.
const BEFORE_FLAG: u32 = 6;
/// A one that follows so many makes the line idle.
const BEFORE_IDLE: u32 = 14;
/// A window has so many bits of history below its new ones, which is enough to see either.
const OLD: u32 = 16;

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
        if self.follows_ones(5) {
            cold_path();
            return self.push_after_five_ones(bit);
        }
        self.keep(bit.into(), 1);
        self.pass(bit.into(), 1);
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
        let (mut bits, mut count) = (u32::from(octet), u8::BITS);
        if self.after_five_ones(bits) & first(count) == 0 {
            self.keep(bits, count);
            self.pass(bits, count);
            return;
        }
        loop {
            let plain = self.push_plain(bits, count);
            if plain == count {
                return;
            }
            if let Some(event) = self.decide(bits >> plain & 1 == 1) {
                sink(event);
            }
            (bits, count) = (bits >> (plain + 1), count - (plain + 1));
        }
    }

    #[inline(always)]
    fn follows_ones(&self, count: u32) -> bool {
        self.history >= !(u32::MAX >> count)
    }

    #[inline(always)]
    fn window(&self, bits: u32) -> u32 {
        self.history >> (u32::BITS - OLD) | bits << OLD
    }

    /// Which of the next `bits` follow five or more ones.
    #[inline(always)]
    fn after_five_ones(&self, bits: u32) -> u32 {
        five_ones(self.window(bits)) >> (OLD - 1)
    }

    fn push_after_five_ones(&mut self, bit: bool) -> Option<Event<'_>> {
        if self.push_plain(bit.into(), 1) == 1 {
            return None;
        }
        self.decide(bit)
    }

    /// Takes up to `count` of `bits`, and says how many. It stops before one that may end something.
    #[inline]
    fn push_plain(&mut self, bits: u32, count: u32) -> u32 {
        let window = self.window(bits);
        let after_five = five_ones(window) << 1;
        let after_six = after_five & after_five << 1;
        let after_fourteen = after_six & after_six << 4 & after_six << 8;
        let deciding = after_six & !(window << (BEFORE_FLAG + 1))
            | after_fourteen & !(window << (BEFORE_IDLE + 1));
        let plain = (deciding >> OLD | 1 << count).trailing_zeros();

        let bits = bits & first(plain);
        let (mut data, mut len) = (bits, plain);
        let mut inserted = (after_five & !window) >> OLD & first(plain);
        while inserted != 0 {
            let below = (inserted - 1) & !inserted;
            data = data & below | data >> 1 & !below;
            inserted = (inserted & (inserted - 1)) >> 1;
            len -= 1;
        }
        self.keep(data, len);
        self.pass(bits, plain);
        plain
    }

    /// Adds up to eight bits to the open frame, if there is one. The rest of `data` must be zeros.
    #[inline(always)]
    fn keep(&mut self, data: u32, count: u32) {
        let Some(Open { fill_end, body, .. }) = &mut self.open else {
            return;
        };
        if *fill_end == self.position {
            *fill_end += u64::from((data | 1 << count).trailing_zeros());
        }
        let (index, used) = (body.len / 8, (body.len % 8) as u32);
        let mut partial = body.partial | data << used;
        body.len += u64::from(count);
        if used + count >= u8::BITS {
            store(self.buffer.as_mut(), index, partial as u8);
            self.register = self.fcs.shift_octet(self.register, partial as u8);
            partial >>= u8::BITS;
        }
        body.partial = partial;
    }

    /// Moves on by up to eight line bits. The rest of `bits` must be zeros.
    #[inline(always)]
    fn pass(&mut self, bits: u32, count: u32) {
        self.history = self.history >> count | bits.rotate_right(count);
        self.position += u64::from(count);
    }

    /// Takes the bit after exactly six or exactly fourteen ones.
    #[inline]
    fn decide(&mut self, bit: bool) -> Option<Event<'_>> {
        let idle = self.follows_ones(BEFORE_IDLE);
        // A flag's first zero is gone already if it followed five ones, like an inserted one.
        let zero_was_kept = self.history << (BEFORE_FLAG + 1) < !(u32::MAX >> 5);
        self.pass(bit.into(), 1);
        let (end, check) = (self.position, self.fcs);
        if idle {
            return bit.then_some(Event::Idle { bit: end - 1 });
        }

        // Six ones and a zero at the very start of the stream are not a flag.
        let next = end.checked_sub(8).filter(|_| !bit).map(|start| Open {
            start,
            fill_end: end,
            body: Packer::default(),
        });
        let register = core::mem::replace(&mut self.register, check.ones());
        let scanned = core::mem::take(&mut self.scanned);
        let open = core::mem::replace(&mut self.open, next)?;
        if open.fill_end + u64::from(BEFORE_FLAG + 1) == end {
            return bit.then_some(Event::GoAhead { bit: end - 1 });
        }

        let buffer = self.buffer.as_mut();
        store(buffer, open.body.len / 8, open.body.partial as u8);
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
        ended.bit_len -= u64::from(zero_was_kept);
        // The flag's bits in the body are too few to have completed another octet.
        Some(Event::Frame(ended.closed(|octets| {
            if !scanned {
                return register;
            }
            let shift = |register, &octet| check.shift_octet(register, octet);
            octets.iter().fold(check.ones(), shift)
        })))
    }
}

/// A mask of the first `count` bits, at most eight.
#[inline(always)]
const fn first(count: u32) -> u32 {
    (1 << count) - 1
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
