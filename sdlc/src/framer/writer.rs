//! Inserts zeros, 64 bits at a time, and passes the line to a sink in pieces.

use ringwire_codec::Bits;

use crate::{
    kernel::Kernel,
    packer::Packer,
    word::{self, FLAG, five_ones},
};

/// More octets than are ever written between two checks for room.
const MARGIN: usize = 48;

pub(super) struct Writer<'a, S, const N: usize> {
    scratch: &'a mut [u8; N],
    /// The bit of `scratch` where this piece begins.
    from: u8,
    line: Packer,
    /// The frame's last four bits, with a zero for each one that had a zero put after it.
    history: u64,
    sink: S,
}

impl<'a, S: FnMut(&Bits), const N: usize> Writer<'a, S, N> {
    #[inline(always)]
    pub fn new(scratch: &'a mut [u8; N], phase: u8, sink: S) -> Self {
        let line = Packer {
            len: phase.into(),
            partial: 0,
        };
        Self {
            scratch,
            from: phase,
            line,
            history: 0,
            sink,
        }
    }

    /// Begins a frame, with an opening flag or without.
    #[inline(always)]
    pub fn open(&mut self, flag: bool) {
        if flag {
            self.line.push_within(self.scratch, FLAG.into(), 8);
        }
        self.history = 0;
    }

    #[inline(always)]
    pub fn octets(&mut self, kernel: impl Kernel, octets: &[u8]) {
        let (words, rest) = octets.as_chunks();
        for &word in words {
            self.make_room();
            self.word(kernel, u64::from_le_bytes(word), 64);
        }
        self.make_room();
        if !rest.is_empty() {
            self.word(
                kernel,
                word::load(octets, words.len() * 8),
                rest.len() as u32 * 8,
            );
        }
    }

    /// Writes from 1 to 64 bits of a frame. The rest of `word` must be zeros.
    #[inline(always)]
    pub fn word(&mut self, kernel: impl Kernel, word: u64, count: u32) {
        let places = fifths(five_ones((word << 4) + self.history) >> 4 | five_ones(word));
        self.history = word::followed(self.history << 60, word ^ places, count) >> 60;
        let (bits, added) = kernel.insert_zeros(word as u32, places as u32);
        self.line
            .push_within(self.scratch, bits, count.min(32) + added);
        if let Some(count @ 1..) = count.checked_sub(32) {
            let (bits, added) = kernel.insert_zeros((word >> 32) as u32, (places >> 32) as u32);
            self.line.push_within(self.scratch, bits, count + added);
        }
    }

    /// Ends a frame with the `count` bits of `fcs`, and then the octet `ending` as it is.
    #[inline(always)]
    pub fn close(&mut self, kernel: impl Kernel, fcs: u32, count: u32, ending: u8) {
        let places = fifths(five_ones((u64::from(fcs) << 4) + self.history) >> 4);
        let (bits, added) = kernel.insert_zeros(fcs, places as u32);
        let count = count + added;
        self.line
            .push(self.scratch, bits + (u64::from(ending) << count), count + 8);
    }

    #[inline(always)]
    fn make_room(&mut self) {
        if self.line.len / 8 > (N - MARGIN) as u64 {
            core::hint::cold_path();
            self.flush();
        }
    }

    /// Passes on all that was written, and returns the place in its octet of the next bit.
    #[inline(always)]
    pub fn flush(&mut self) -> u8 {
        let piece = &Bits::from_slice(self.scratch)[self.from.into()..self.line.len as usize];
        if !piece.is_empty() {
            (self.sink)(piece);
        }
        self.line.len %= 8;
        self.from = self.line.len as u8;
        self.from
    }
}

/// The fifth, tenth and so on of each run of ones, given the fifth and all later ones of each.
#[inline(always)]
fn fifths(mut later: u64) -> u64 {
    let mut places = later & !(later << 1);
    // Two runs cannot both reach their fifth one within five bits, so these are in the same run.
    while later & later << 5 != 0 {
        core::hint::cold_path();
        later &= later << 5;
        places += later & !(later << 1);
    }
    places
}
