//! Random bit errors. The work follows the number of errors, not of bits.

use bitvec::vec::BitVec;
use fastrand::Rng;
use ringwire_codec::Bits;

/// Seeded errors in the bits that stations send. Each wire that a bit crosses may flip it.
#[derive(Clone, Debug)]
pub struct Noise {
    rng: Rng,
    sources: Vec<Source>,
}

#[derive(Clone, Debug)]
struct Source {
    rate: f64,
    length: usize,
    /// The good bits before its next error.
    gap: u64,
}

impl Noise {
    /// No errors yet.
    pub fn new(seed: u64) -> Self {
        Self {
            rng: Rng::with_seed(seed),
            sources: Vec::new(),
        }
    }

    /// Flips each bit with the probability `rate`.
    #[must_use]
    pub fn with_bit_errors(self, rate: f64) -> Self {
        self.with_bursts(rate, 1)
    }

    /// Starts a burst of `length` bits at each bit with the probability `rate`. Its first and last
    /// bits are flipped and those between are random. It ends where the bits that were sent do.
    #[must_use]
    pub fn with_bursts(mut self, rate: f64, length: usize) -> Self {
        if rate > 0.0 {
            let rate = rate.min(1.0);
            self.sources.push(Source {
                rate,
                length,
                gap: gap(&mut self.rng, rate),
            });
        }
        self
    }

    /// `bits` with errors in them, if any fall there.
    pub(super) fn disturb(&mut self, bits: &Bits) -> Option<BitVec<u8>> {
        let mut damaged = None;
        for source in &mut self.sources {
            let mut at = source.gap;
            while at < bits.len() as u64 {
                let rest = &mut damaged.get_or_insert_with(|| bits.to_bitvec())[at as usize..];
                for (index, mut bit) in rest.iter_mut().take(source.length).enumerate() {
                    *bit ^= index == 0 || index + 1 == source.length || self.rng.bool();
                }
                at = (at + 1).saturating_add(gap(&mut self.rng, source.rate));
            }
            source.gap = at - bits.len() as u64;
        }
        damaged
    }
}

impl Default for Noise {
    fn default() -> Self {
        Self::new(0)
    }
}

/// A draw from the geometric distribution.
fn gap(rng: &mut Rng, rate: f64) -> u64 {
    ((-rng.f64()).ln_1p() / (-rate).ln_1p()) as u64
}
