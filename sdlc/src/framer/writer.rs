//! Inserts zeros, 64 bits at a time, and passes the line to a sink in pieces.

use ringwire_codec::Bits;

use crate::{
    kernel::{
        Kernel,
        runs::fifths,
        wide::{ROW, Wide},
    },
    packer::Packer,
    word::{self, FLAG, five_ones},
};

/// Room for a vector step, which is more than is ever written between two checks otherwise.
const MARGIN: usize = ROW + 8;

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
    }

    #[inline(always)]
    pub fn octets(&mut self, kernel: impl Kernel, octets: &[u8]) {
        self.flagged(kernel, octets, octets);
    }

    /// Writes `octets`, which may include flags. `runs` is the same, with zeros for the flags.
    #[inline(always)]
    pub fn flagged(&mut self, kernel: impl Kernel, octets: &[u8], runs: &[u8]) {
        let runs = &runs[..octets.len()];
        let mut at = 0;
        // A vector step needs the two octets before it, and gives up on a long run of ones.
        while let Some(wide) = kernel.wide()
            && at + 8 + ROW <= octets.len()
        {
            self.words(kernel, &octets[at..at + 8], &runs[at..at + 8]);
            at += 8;
            if runs[at - 2..at] != [0xff; 2] {
                at += wide.insert(
                    &octets[at - 2..],
                    &runs[at - 2..],
                    &mut self.line,
                    self.scratch,
                );
                // The vector leaves an unfinished octet unwritten. Its step needed 64 octets of
                // room and took at most 56, so eight are left.
                self.line.push_within(self.scratch, 0, 0);
                let since_zero = word::load(runs, at - 8).leading_ones() % 5;
                self.history = word::first(since_zero) << (4 - since_zero);
            }
        }
        self.words(kernel, &octets[at..], &runs[at..]);
        let rest = (octets.len() - at) % 8;
        if rest != 0 {
            let at = octets.len() - rest;
            self.word(
                kernel,
                word::load(octets, at),
                word::load(runs, at),
                rest as u32 * 8,
            );
        }
    }

    /// Writes the whole words of `octets`, and leaves room for the end of a frame.
    #[inline(always)]
    fn words(&mut self, kernel: impl Kernel, octets: &[u8], runs: &[u8]) {
        for (&word, &runs) in octets.as_chunks().0.iter().zip(runs.as_chunks().0) {
            self.make_room();
            self.word(
                kernel,
                u64::from_le_bytes(word),
                u64::from_le_bytes(runs),
                64,
            );
        }
        self.make_room();
    }

    /// Writes from 1 to 64 bits, with a zero after every five ones of `runs`. The rest of both must be zeros.
    #[inline(always)]
    pub fn word(&mut self, kernel: impl Kernel, word: u64, runs: u64, count: u32) {
        let places = fifths(
            five_ones((runs << 4) + self.history) >> 4 | five_ones(runs),
            0,
        );
        self.history = word::followed(self.history << 60, runs - places, count) >> 60;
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
        let places = fifths(five_ones((u64::from(fcs) << 4) + self.history) >> 4, 0);
        let (bits, added) = kernel.insert_zeros(fcs, places as u32);
        let count = count + added;
        self.line
            .push(self.scratch, bits + (u64::from(ending) << count), count + 8);
        self.history = 0;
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
