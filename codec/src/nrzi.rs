//! NRZI on bits that are already clocked, such as a file of line bits.

use crate::words::{delayed, map_words, shift_in};
use crate::{Bits, Decoder, Encoder};

const HIGH: u64 = u64::MAX;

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
