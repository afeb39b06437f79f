//! Words to the data wire and its burst clock.

use ringwire_codec::{Edge, Encoder, Period};

use crate::Word;

/// How many pulses of the burst clock go with a word.
///
/// The paper states 1 MHz data and a 2 MHz clock; where the data is sampled is assumed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
#[non_exhaustive]
pub enum Clocking {
    /// 64: two a bit, and data is sampled on the second rising edge.
    #[default]
    Double,
    /// 32: one a bit, rising in mid-cell.
    Single,
}

/// Sends words with their burst clock. Both wires rest low.
#[derive(Clone, Debug)]
pub struct WaveEncoder {
    period: Period,
    clocking: Clocking,
    /// When the next word may begin.
    next: u64,
    started: bool,
}

impl WaveEncoder {
    /// The cells of rest before the first word and after each.
    const REST: f64 = 8.0;

    /// An encoder with bit cells of `period`: 1 µs on the Main Ring.
    pub const fn new(period: Period) -> Self {
        Self {
            period,
            clocking: Clocking::Double,
            next: period.times(Self::REST),
            started: false,
        }
    }

    /// Uses another burst clock than the assumed one.
    #[must_use]
    pub const fn with_clocking(mut self, clocking: Clocking) -> Self {
        self.clocking = clocking;
        self
    }

    /// Makes the next word begin at `time`, which must not be before the last one ended.
    pub const fn start_at(&mut self, time: u64) {
        self.next = time;
    }
}

impl Encoder for WaveEncoder {
    type Input = Word;
    type Output<'a> = Edge;

    fn encode(&mut self, word: &Word, mut sink: impl FnMut(Edge)) {
        if !core::mem::replace(&mut self.started, true) {
            sink(Edge::default());
        }
        let at = |cells| self.next.saturating_add(self.period.times(cells));
        let phases: &[(f64, bool)] = match self.clocking {
            Clocking::Double => &[(0.0, true), (0.25, false), (0.5, true), (0.75, false)],
            Clocking::Single => &[(0.0, false), (0.5, true)],
        };
        for slot in 0..u32::BITS {
            for (phase, clock) in phases {
                sink(Edge::clocked(
                    at(f64::from(slot) + phase),
                    word.slot(slot),
                    *clock,
                ));
            }
        }
        sink(Edge::new(at(32.0), false));
        self.next = at(32.0 + Self::REST);
    }

    fn finish(&mut self, mut sink: impl FnMut(Edge)) {
        sink(Edge::new(self.next, false));
    }
}
