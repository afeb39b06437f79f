//! Seeded test data.

use crate::{peers::DAHDI, tally::Tally};

/// The lengths of payload that are measured.
pub const LENGTHS: [usize; 4] = [8, 32, 256, 2048];

/// Random octets, the same in every run.
pub fn random(size: usize) -> Vec<u8> {
    let mut octets = vec![0; size];
    fastrand::Rng::with_seed(1971).fill(&mut octets);
    octets
}

/// Random frames of one length, end to end.
pub struct Payloads {
    pub octets: Vec<u8>,
    pub len: usize,
}

impl Payloads {
    /// As many frames of `len` octets as take about `size` octets on the line.
    pub fn new(len: usize, size: usize) -> Self {
        Self::counted(len, size / (len + 4))
    }

    /// So many frames of `len` octets.
    pub fn counted(len: usize, frames: usize) -> Self {
        Self {
            octets: random(frames * len),
            len,
        }
    }

    pub fn frames(&self) -> impl ExactSizeIterator<Item = &[u8]> {
        self.octets.chunks_exact(self.len)
    }

    /// The octets that hold them framed, even if a zero follows every fifth bit.
    pub fn room_needed(&self) -> usize {
        self.frames().len() * (self.len + 8) * 5 / 4 + 4096
    }

    /// What a deframer must find.
    pub fn tally(&self) -> Tally {
        let mut tally = Tally::default();
        self.frames().for_each(|frame| tally.count(frame));
        tally
    }

    /// The frames on the line, least significant bit first, each with two flags of its own.
    ///
    /// DAHDI frames them, so that ringwire is not measured on its own output.
    pub fn line(&self) -> Vec<u8> {
        let mut line = vec![0; self.room_needed()];
        let size = DAHDI.frame(self, &mut line);
        // Some peers look ahead before they report a frame. Zeros after a flag are fill.
        line.truncate(size + 4);
        DAHDI.reorder(&line)
    }
}
