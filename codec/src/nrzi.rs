//! NRZI on bits that are already clocked, such as a file of line bits.

use crate::words::{delayed, map_words, shift_in};
use crate::{Bits, Decoder, Encoder};

/// Runs [`map_words`] with a history that ends in `level`, which is all of it that NRZI needs.
#[inline]
fn map_levels(
    input: &Bits,
    level: &mut bool,
    step: impl Fn(&mut u64, u64, u32) -> u64,
    sink: impl FnMut(&Bits),
) {
    let mut history = u64::from(*level) << 63;
    map_words(input, &mut history, step, sink);
    *level = history >> 63 == 1;
}

/// Turns bits into NRZI line levels, from a high line: a 0 changes the level.
#[derive(Clone, Debug)]
pub struct NrziEncoder {
    level: bool,
}

impl NrziEncoder {
    /// An encoder whose line is high.
    pub const fn new() -> Self {
        Self { level: true }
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
        let level = bit == self.level;
        self.level = level;
        level
    }

    /// The levels for eight bits, the first lowest.
    #[inline]
    pub const fn push_octet(&mut self, bits: u8) -> u8 {
        let mut levels = !bits ^ self.level as u8;
        levels ^= levels << 1;
        levels ^= levels << 2;
        levels ^= levels << 4;
        self.level = levels >> 7 == 1;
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
        map_levels(input, &mut self.level, step, sink);
    }

    fn finish(&mut self, _: impl FnMut(&Bits)) {}
}

/// Turns NRZI line levels into bits. Only the first bit depends on the line's polarity.
#[derive(Clone, Debug)]
pub struct NrziDecoder {
    level: bool,
}

impl NrziDecoder {
    /// A decoder that takes the line to have been high.
    pub const fn new() -> Self {
        Self { level: true }
    }

    /// The bit for one level. It may be mixed with [`decode`](Decoder::decode).
    #[inline]
    pub const fn push_bit(&mut self, level: bool) -> bool {
        let bit = level == self.level;
        self.level = level;
        bit
    }

    /// The bits for eight levels, the first lowest.
    #[inline]
    pub const fn push_octet(&mut self, levels: u8) -> u8 {
        let before = levels << 1 | self.level as u8;
        self.level = levels >> 7 == 1;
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
        map_levels(input, &mut self.level, step, sink);
    }

    fn finish(&mut self, _: impl FnMut(&Bits)) {
        *self = Self::new();
    }
}
