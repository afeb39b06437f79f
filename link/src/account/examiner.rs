//! Fetches what an input still holds of a fault, and asks its protocol where the fault lies.

use std::collections::VecDeque;

use ringwire_codec::Bits;
use ringwire_codec::bitvec::domain::Domain;

use crate::detect::Window;
use crate::diagnosis::{Case, History, MARGIN, MOST_CELLS, Remains};
use crate::receive::conditioned;
use crate::{BitString, Diagnosis, Frame, Line, Settings, Span};

/// Where a fault's remains are.
#[derive(Clone, Copy)]
pub(super) enum Source<'a> {
    Wire(&'a Window, Line),
    /// The recent bits, and those that follow them.
    Bits(&'a RecentBits, &'a Bits),
    Octets,
}

/// Examines the faults of one line.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Examiner {
    history: History,
}

impl Examiner {
    /// Seeks the wrong cell of the fault in `span`, which is blamed on `frame` if on any.
    pub fn examine(
        &mut self,
        source: Source<'_>,
        settings: &Settings,
        span: Span,
        frame: Option<&Frame<'_>>,
    ) -> Option<Diagnosis> {
        let locate = |remains: Remains<'_>| {
            let case = Case {
                remains,
                span,
                frame,
            };
            settings
                .protocol
                .format()
                .locate(case, settings, self.history)
        };
        let diagnosis = match source {
            Source::Wire(window, line) => {
                let unfiltered = window.edges(line, surroundings(window, line, settings, span));
                locate(Remains::Wire {
                    edges: &conditioned(&unfiltered, settings),
                    unfiltered: &unfiltered,
                    near_misses: window.near_misses.within(line.data, span),
                    clocked: line.clock.is_some(),
                })
            }
            Source::Bits(..) if span.len() > MOST_CELLS => None,
            Source::Bits(recent, current) => {
                let (first, bits) = recent.within(span.widened(MARGIN), current);
                let bits = &if settings.invert { !bits } else { bits };
                locate(Remains::Bits { bits, first })
            }
            Source::Octets => locate(Remains::Octets),
        };
        self.history.note(span, diagnosis.is_some());
        diagnosis
    }
}

/// `span` and the margin round it.
fn surroundings(window: &Window, line: Line, settings: &Settings, span: Span) -> Span {
    let changes = 2 * MARGIN as usize;
    let around = match (line.clock, settings.period) {
        (None, Some(period)) => span.widened(period.times(MARGIN as f64)),
        (clock, _) => window.around(clock.unwrap_or(line.data), span, changes, changes),
    };
    Span {
        end: around.end.min(window.span().end),
        ..around
    }
}

/// A copy of `bits`. Whole octets are copied at once, which `to_bitvec` does not do.
fn copied(bits: &Bits) -> BitString {
    match bits.domain() {
        Domain::Region {
            head: None,
            body,
            tail: None,
        } => BitString::from_slice(body),
        _ => bits.to_bitvec(),
    }
}

/// The latest bits of a file of bits.
#[derive(Clone, Debug, Default)]
pub(super) struct RecentBits {
    batches: VecDeque<BitString>,
    /// The offsets of the first that is held, and of the next to come.
    first: u64,
    next: u64,
}

impl RecentBits {
    pub fn push(&mut self, bits: &Bits) {
        let kept = &bits[bits.len().saturating_sub(MOST_CELLS as usize)..];
        self.next += bits.len() as u64;
        if kept.len() < bits.len() {
            self.batches.clear();
            self.first = self.next - kept.len() as u64;
        }
        self.batches
            .extend((!kept.is_empty()).then(|| copied(kept)));
        while let Some(oldest) = self.batches.front().map(|batch| batch.len() as u64)
            && self.next - self.first - oldest >= MOST_CELLS
        {
            self.first += oldest;
            self.batches.pop_front();
        }
    }

    /// Those of these and of the `current` bits that lie in `span`, and the offset of the first.
    fn within(&self, span: Span, current: &Bits) -> (u64, BitString) {
        let (mut parts, mut end) = (Vec::new(), self.next + current.len() as u64);
        let earlier = self.batches.iter().rev().map(BitString::as_bitslice);
        for batch in [current].into_iter().chain(earlier) {
            let start = end - batch.len() as u64;
            let index = |offset: u64| (offset.clamp(start, end) - start) as usize;
            parts.push(&batch[index(span.start)..index(span.end)]);
            if start <= span.start {
                break;
            }
            end = start;
        }
        let mut bits = BitString::new();
        parts
            .into_iter()
            .rev()
            .for_each(|part| bits.extend_from_bitslice(part));
        (span.start.max(self.first), bits)
    }
}
