//! SLAC's bipolar layer, which sends only the edges of a signal so that it has no DC part.
//!
//! Stated: that it encodes the edges. Assumed: a short positive pulse for each rising edge and a
//! negative one for each falling edge. Negate the levels for the other convention.

use crate::{Decoder, Edge, Encoder, Level};

/// Turns each edge of a logic signal into a short pulse of a three-level line.
#[derive(Clone, Debug)]
pub struct BipolarEncoder {
    width: u64,
    high: Option<bool>,
    pulse_ends: Option<u64>,
}

impl BipolarEncoder {
    /// An encoder of pulses `width` ticks wide. The next edge cuts a pulse short.
    pub const fn new(width: u64) -> Self {
        Self {
            width,
            high: None,
            pulse_ends: None,
        }
    }
}

impl Encoder for BipolarEncoder {
    type Input = [Edge];
    type Output<'a> = Edge;

    fn encode(&mut self, input: &[Edge], mut sink: impl FnMut(Edge)) {
        for edge in input {
            if let Some(end) = self.pulse_ends.take_if(|end| *end < edge.time) {
                sink(Edge::new(end, Level::Low));
            }
            let high = edge.level.is_high();
            if self.high.replace(high) == Some(!high) {
                self.pulse_ends = Some(edge.time.saturating_add(self.width));
                sink(Edge::new(edge.time, Level::from_halves(high, !high)));
            } else if self.pulse_ends.is_none() {
                sink(Edge::new(edge.time, Level::Low));
            }
        }
    }

    fn finish(&mut self, mut sink: impl FnMut(Edge)) {
        if let Some(end) = self.pulse_ends.take() {
            sink(Edge::new(end, Level::Low));
        }
    }
}

/// Rebuilds a logic signal from the pulses of a three-level line.
///
/// Nothing is reported before the first pulse, which shows what the level was until then.
#[derive(Clone, Debug, Default)]
pub struct BipolarDecoder {
    began: Option<u64>,
    last: Option<Edge>,
}

impl BipolarDecoder {
    /// A decoder that has seen no pulse.
    pub const fn new() -> Self {
        Self {
            began: None,
            last: None,
        }
    }
}

impl Decoder for BipolarDecoder {
    type Input = [Edge];
    type Output<'a> = Edge;

    fn decode(&mut self, input: &[Edge], mut sink: impl FnMut(Edge)) {
        for edge in input {
            let began = *self.began.get_or_insert(edge.time);
            let level = match (edge.level, self.last) {
                (Level::Low, None) => continue,
                (Level::Low, Some(last)) => last.level,
                (pulse, last) => {
                    if last.is_none() {
                        sink(Edge::clocked(began, !pulse.is_high(), edge.clock));
                    }
                    pulse.is_high().into()
                }
            };
            sink(*self.last.insert(Edge { level, ..*edge }));
        }
    }

    fn finish(&mut self, _: impl FnMut(Edge)) {
        *self = Self::new();
    }
}
