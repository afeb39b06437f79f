//! Removing pulses too short to be signal.

use crate::{Decoder, Edge};

/// Drops pulses shorter than a given width, from the data and the clock wire independently.
///
/// Edges that survive keep their times. A three-level line that passes quickly through rest
/// on its way to the other polarity gives one edge.
#[derive(Clone, Debug)]
pub struct Deglitch {
    width: u64,
    /// The state last passed on.
    settled: Option<Edge>,
    /// The state last seen.
    latest: Edge,
    /// When each wire left its settled state; meaningful only while it differs from it.
    level_since: u64,
    clock_since: u64,
}

impl Deglitch {
    /// A filter that keeps pulses of `width` ticks or more.
    pub const fn new(width: u64) -> Self {
        Self {
            width,
            settled: None,
            latest: Edge {
                time: 0,
                level: crate::Level::Low,
                clock: false,
            },
            level_since: 0,
            clock_since: 0,
        }
    }

    #[inline]
    pub(crate) fn push(&mut self, edge: Edge, sink: &mut impl FnMut(Edge)) {
        let edge = Edge {
            time: edge.time.max(self.latest.time),
            ..edge
        };
        let Some(settled) = self.release(edge.time, self.width, sink) else {
            (self.settled, self.latest) = (Some(edge), edge);
            return sink(edge);
        };
        let idle = Edge {
            time: edge.time,
            ..self.latest
        } == edge;
        if idle
            && (Edge {
                time: edge.time,
                ..settled
            }) == edge
        {
            sink(edge);
        }
        if self.latest.level == settled.level {
            self.level_since = edge.time;
        }
        if self.latest.clock == settled.clock {
            self.clock_since = edge.time;
        }
        self.latest = edge;
    }

    /// The change of level that it holds back, if that is the last edge and nothing else waits.
    #[inline]
    pub(crate) fn held(&self) -> Option<Edge> {
        let (settled, latest) = (self.settled?, self.latest);
        let is_held = latest.level != settled.level && latest.clock == settled.clock;
        (is_held && self.level_since == latest.time).then_some(latest)
    }

    /// Takes it that the change `passed` has been passed on, and holds back `next`.
    #[inline]
    pub(crate) fn skip_to(&mut self, passed: Edge, next: Edge) {
        (self.settled, self.latest, self.level_since) = (Some(passed), next, next.time);
    }

    pub(crate) const fn width(&self) -> u64 {
        self.width
    }

    /// Passes on, oldest first, the changes that have lasted `width` by `now`.
    #[inline]
    fn release(&mut self, now: u64, width: u64, sink: &mut impl FnMut(Edge)) -> Option<Edge> {
        let settled = self.settled.as_mut()?;
        for _wire in 0..2 {
            let level = (self.latest.level != settled.level).then_some(self.level_since);
            let clock = (self.latest.clock != settled.clock).then_some(self.clock_since);
            let oldest = level.into_iter().chain(clock).min();
            let Some(time) = oldest.filter(|time| now - time >= width) else {
                break;
            };
            settled.time = time;
            if level == oldest {
                settled.level = self.latest.level;
            }
            if clock == oldest {
                settled.clock = self.latest.clock;
            }
            sink(*settled);
        }
        Some(*settled)
    }
}

impl Decoder for Deglitch {
    type Input = [Edge];
    type Output<'a> = Edge;

    fn decode(&mut self, input: &[Edge], mut sink: impl FnMut(Edge)) {
        input.iter().for_each(|edge| self.push(*edge, &mut sink));
    }

    fn finish(&mut self, mut sink: impl FnMut(Edge)) {
        if self.release(self.latest.time, 0, &mut sink).is_some() {
            sink(self.latest);
        }
        *self = Self::new(self.width);
    }
}
