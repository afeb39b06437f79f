//! NRZI on bits that are already clocked, such as a file of line bits.

use crate::words::{delayed, map_words, shift_in};
use crate::{Bits, Decoder, Encoder};

const HIGH: u64 = u64::MAX;

/// The level at the top of a history, which is all of it that NRZI needs.
#[inline]
const fn latest(levels: u64) -> bool {
    levels >> 63 == 1
}

#[inline]
const fn only_latest(level: bool) -> u64 {
    (level as u64) << 63
}

/// Turns bits into NRZI line levels, from a high line: a 0 changes the level.
#[derive(Clone, Debug)]
pub struct NrziEncoder {
    levels: u64,
}

impl NrziEncoder {
    /// An encoder whose line is high.
    pub const fn new() -> Self {
        Self { levels: HIGH }
    }

    /// The level for one bit. It may be mixed with [`encode`](Encoder::encode).
    ///
    /// ```
    /// let mut nrzi = ringwire_codec::NrziEncoder::new();
    /// let levels = [false, true, true, false].map(|bit| nrzi.push_bit(bit));
    /// assert_eq!(levels, [false, false, false, true]);
    /// ```
    #[inline]
    pub const fn push_bit(&mut self, bit: bool) -> bool {
        let level = bit == latest(self.levels);
        self.levels = only_latest(level);
        level
    }

    /// The levels for eight bits, the first lowest.
    #[inline]
    pub const fn push_octet(&mut self, bits: u8) -> u8 {
        let mut levels = !bits ^ latest(self.levels) as u8;
        levels ^= levels << 1;
        levels ^= levels << 2;
        levels ^= levels << 4;
        self.levels = only_latest(levels >> 7 == 1);
        levels
    }
}

impl Default for NrziEncoder {
    fn default() -> Self {
        Self::new()
    }
}

impl Encoder for NrziEncoder {
    type Input = Bits;
    type Output<'a> = &'a Bits;

    fn encode(&mut self, input: &Bits, sink: impl FnMut(&Bits)) {
        let step = |history: &mut u64, word: u64, len| {
            // A level is the last level, flipped by every zero so far: a running XOR.
            let changes = !word ^ (*history >> 63);
            let levels = [1, 2, 4, 8, 16, 32]
                .iter()
                .fold(changes, |sum, by| sum ^ (sum << by));
            *history = shift_in(*history, levels, len);
            levels
        };
        map_words(input, &mut self.levels, step, sink);
    }

    fn finish(&mut self, _: impl FnMut(&Bits)) {}
}

/// Turns NRZI line levels into bits. Only the first bit depends on the line's polarity.
#[derive(Clone, Debug)]
pub struct NrziDecoder {
    levels: u64,
}

impl NrziDecoder {
    /// A decoder that takes the line to have been high.
    pub const fn new() -> Self {
        Self { levels: HIGH }
    }

    /// The bit for one level. It may be mixed with [`decode`](Decoder::decode).
    #[inline]
    pub const fn push_bit(&mut self, level: bool) -> bool {
        let bit = level == latest(self.levels);
        self.levels = only_latest(level);
        bit
    }

    /// The bits for eight levels, the first lowest.
    #[inline]
    pub const fn push_octet(&mut self, levels: u8) -> u8 {
        let before = levels << 1 | latest(self.levels) as u8;
        self.levels = only_latest(levels >> 7 == 1);
        !(levels ^ before)
    }
}

impl Default for NrziDecoder {
    fn default() -> Self {
        Self::new()
    }
}

impl Decoder for NrziDecoder {
    type Input = Bits;
    type Output<'a> = &'a Bits;

    fn decode(&mut self, input: &Bits, sink: impl FnMut(&Bits)) {
        let step = |history: &mut u64, levels: u64, len| {
            let bits = !(levels ^ delayed(*history, levels, 1));
            *history = shift_in(*history, levels, len);
            bits
        };
        map_words(input, &mut self.levels, step, sink);
    }

    fn finish(&mut self, _: impl FnMut(&Bits)) {
        *self = Self::new();
    }
}
