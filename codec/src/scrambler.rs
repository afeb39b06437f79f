//! The G3RUH scrambler of 9600 bit/s packet radio: 1 + x^12 + x^17.

use crate::words::{delayed, map_words, shift_in};
use crate::{Bits, Decoder, Encoder};

const NEAR_TAP: u32 = 12;
const FAR_TAP: u32 = 17;

#[inline]
fn taps(history: u64, line: u64) -> u64 {
    delayed(history, line, NEAR_TAP) ^ delayed(history, line, FAR_TAP)
}

/// Scrambles bits with the G3RUH polynomial, 1 + x^12 + x^17, from a register of zeros.
#[derive(Clone, Debug)]
pub struct Scrambler {
    line: u64,
}

impl Scrambler {
    /// The scrambler of 9600 bit/s packet radio.
    pub const fn g3ruh() -> Self {
        Self { line: 0 }
    }

    /// Scrambles one bit. It may be mixed with [`encode`](Encoder::encode).
    #[inline]
    pub fn push_bit(&mut self, bit: bool) -> bool {
        self.push(bit.into(), 1) & 1 == 1
    }

    /// Scrambles eight bits, the first lowest.
    #[inline]
    pub fn push_octet(&mut self, bits: u8) -> u8 {
        self.push(bits, u8::BITS)
    }

    /// Both taps are more than an octet away, so they lie in the history.
    #[inline(always)]
    fn push(&mut self, bits: u8, count: u32) -> u8 {
        let line = bits ^ taps(self.line, 0) as u8;
        self.line = shift_in(self.line, line.into(), count);
        line
    }
}

impl Encoder for Scrambler {
    type Input = Bits;
    type Output<'a> = &'a Bits;

    fn encode(&mut self, input: &Bits, sink: impl FnMut(&Bits)) {
        let step = |history: &mut u64, word: u64, len: u32| {
            // Each round settles as many more bits as the nearest tap is away.
            let line = (0..len.div_ceil(NEAR_TAP)).fold(0, |line, _| word ^ taps(*history, line));
            *history = shift_in(*history, line, len);
            line
        };
        map_words(input, &mut self.line, step, sink);
    }

    fn finish(&mut self, _: impl FnMut(&Bits)) {}
}

/// Undoes a [`Scrambler`]. It synchronises itself within 17 bits.
#[derive(Clone, Debug)]
pub struct Descrambler {
    line: u64,
}

impl Descrambler {
    /// The descrambler of 9600 bit/s packet radio.
    pub const fn g3ruh() -> Self {
        Self { line: 0 }
    }

    /// Descrambles one bit. It may be mixed with [`decode`](Decoder::decode).
    #[inline]
    pub fn push_bit(&mut self, bit: bool) -> bool {
        self.push(bit.into(), 1) & 1 == 1
    }

    /// Descrambles eight bits, the first lowest.
    #[inline]
    pub fn push_octet(&mut self, bits: u8) -> u8 {
        self.push(bits, u8::BITS)
    }

    /// Both taps are more than an octet away, so they lie in the history.
    #[inline(always)]
    fn push(&mut self, bits: u8, count: u32) -> u8 {
        let taps = taps(self.line, 0) as u8;
        self.line = shift_in(self.line, bits.into(), count);
        bits ^ taps
    }
}

impl Decoder for Descrambler {
    type Input = Bits;
    type Output<'a> = &'a Bits;

    fn decode(&mut self, input: &Bits, sink: impl FnMut(&Bits)) {
        let step = |history: &mut u64, line: u64, len| {
            let bits = line ^ taps(*history, line);
            *history = shift_in(*history, line, len);
            bits
        };
        map_words(input, &mut self.line, step, sink);
    }

    fn finish(&mut self, _: impl FnMut(&Bits)) {
        *self = Self::g3ruh();
    }
}
