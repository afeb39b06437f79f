//! Bits on a data wire with a clock wire beside it.

use crate::{Bits, Cells, Decoder, Edge, Encoder, Period};

/// The edge of the clock on which data is sampled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "kebab-case"))]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum ClockEdge {
    /// From low to high.
    #[default]
    Rising,
    /// From high to low.
    Falling,
}

impl ClockEdge {
    /// The clock's level just after this edge.
    pub const fn level_after(self) -> bool {
        matches!(self, Self::Rising)
    }
}

/// Drives a data wire and a clock whose sampling edge is in the middle of each cell.
#[derive(Clone, Debug)]
pub struct ClockedEncoder {
    edge: ClockEdge,
    period: Period,
    cells: u64,
    bit: bool,
}

impl ClockedEncoder {
    /// An encoder whose first cell begins at tick 0.
    pub const fn new(edge: ClockEdge, period: Period) -> Self {
        Self {
            edge,
            period,
            cells: 0,
            bit: true,
        }
    }

    fn state(&self, sampling: bool) -> Edge {
        let time = self
            .period
            .times(self.cells as f64 + if sampling { 0.5 } else { 0.0 });
        Edge::clocked(time, self.bit, sampling == self.edge.level_after())
    }
}

impl Encoder for ClockedEncoder {
    type Input = Bits;
    type Output<'a> = Edge;

    fn encode(&mut self, input: &Bits, mut sink: impl FnMut(Edge)) {
        for bit in input.iter().by_vals() {
            self.bit = bit;
            sink(self.state(false));
            sink(self.state(true));
            self.cells += 1;
        }
    }

    fn finish(&mut self, mut sink: impl FnMut(Edge)) {
        sink(self.state(false));
    }
}

/// Samples a data wire on a clock edge, however irregular the clock.
///
/// Where data changes at the very time of the edge the old value is taken, as a flip-flop would.
/// A cell is reported as centred on its sampling edge.
#[derive(Clone, Debug)]
pub struct ClockedDecoder {
    edge: ClockEdge,
    last: Option<Edge>,
    /// The data level before the current instant.
    held: bool,
    /// When the clock last changed, and the length of the phase which that ended.
    clock_time: u64,
    phase: u64,
}

impl ClockedDecoder {
    /// A decoder that samples on `edge`.
    pub const fn new(edge: ClockEdge) -> Self {
        Self {
            edge,
            last: None,
            held: false,
            clock_time: 0,
            phase: u64::MAX,
        }
    }
}

impl Decoder for ClockedDecoder {
    type Input = [Edge];
    type Output<'a> = Cells;

    fn decode(&mut self, input: &[Edge], mut sink: impl FnMut(Cells)) {
        for edge in input {
            let Some(last) = self.last.replace(*edge) else {
                (self.held, self.clock_time) = (edge.level.is_high(), edge.time);
                continue;
            };
            if edge.time != last.time {
                self.held = last.level.is_high();
            }
            if edge.clock != last.clock {
                let phase = edge.time.saturating_sub(self.clock_time);
                if edge.clock == self.edge.level_after() {
                    // The shorter of two phases, since the clock may have stood still in one.
                    let half = phase.min(self.phase);
                    sink(Cells::one(
                        self.held,
                        edge.time - half,
                        edge.time.saturating_add(half),
                    ));
                }
                (self.clock_time, self.phase) = (edge.time, phase);
            }
        }
    }

    fn finish(&mut self, _: impl FnMut(Cells)) {
        *self = Self::new(self.edge);
    }
}
