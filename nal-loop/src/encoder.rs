//! Words to the data wire and its burst clock.

use ringwire_codec::{Edge, Encoder, Period};

use crate::Word;

/// How many pulses of the burst clock go with a word.
///
/// The paper states 1 MHz data and a 2 MHz clock; where the data is sampled is assumed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Clocking {
    /// 64: two a bit, and data is sampled on the second rising edge.
    #[default]
    Double,
    /// 32: one a bit, rising in mid-cell.
    Single,
}

impl Clocking {
    /// The clock's level in each of the equal parts of a cell.
    const fn levels(self) -> &'static [bool] {
        match self {
            Self::Double => &[true, false, true, false],
            Self::Single => &[false, true],
        }
    }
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

    /// The most edges that one word takes: four a bit, the line at rest before it, and its end.
    pub const MAX_EDGES: usize = 4 * u32::BITS as usize + 2;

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

    /// The edges that [`encode`](Encoder::encode) sends, one at a time. The iterator needs no buffer
    /// and does not borrow the encoder, which counts the word as sent.
    pub fn edges(&mut self, word: Word) -> Edges {
        let edges = Edges {
            initial: (!core::mem::replace(&mut self.started, true)).then(Edge::default),
            start: self.next,
            period: self.period,
            clocking: self.clocking,
            word,
            part: 0,
        };
        self.next = edges.time(f64::from(u32::BITS) + Self::REST);
        edges
    }
}

impl Encoder for WaveEncoder {
    type Input = Word;
    type Output<'a> = Edge;

    fn encode(&mut self, word: &Word, sink: impl FnMut(Edge)) {
        self.edges(*word).for_each(sink);
    }

    fn finish(&mut self, mut sink: impl FnMut(Edge)) {
        sink(Edge::new(self.next, false));
    }
}

/// The edges of one word, from [`WaveEncoder::edges`].
#[derive(Clone, Debug)]
#[must_use = "nothing is sent until it is iterated"]
pub struct Edges {
    /// The line at rest, if this is the stream's first word.
    initial: Option<Edge>,
    start: u64,
    period: Period,
    clocking: Clocking,
    word: Word,
    /// How many parts of cells have begun.
    part: u32,
}

impl Edges {
    #[inline]
    fn time(&self, cells: f64) -> u64 {
        self.start.saturating_add(self.period.times(cells))
    }
}

impl Iterator for Edges {
    type Item = Edge;

    #[inline]
    fn next(&mut self) -> Option<Edge> {
        if self.initial.is_some() {
            return self.initial.take();
        }
        let levels = self.clocking.levels();
        let (part, parts) = (self.part, levels.len() as u32);
        if part > u32::BITS * parts {
            return None;
        }
        self.part += 1;
        let (slot, time) = (part / parts, self.time(f64::from(part) / f64::from(parts)));
        let clock = slot < u32::BITS && levels[(part % parts) as usize];
        Some(Edge::clocked(time, self.word.slot(slot), clock))
    }
}
