//! Edges to bits.

use super::biphase::{Fm, InPhase, Interval, Manchester};
use super::pulse::Pdm;
use super::recovery::{Count, Recovery};
use super::sink::{CellSink, Runs, split_first};
use super::steady::{self, Batch, Held};
use crate::{Cells, Decoder, Deglitch, Edge, LineCode, Period, PulseShape};

/// Recovers the clock from one wire and reads its bits, in any [`LineCode`].
///
/// The true period may differ from the nominal one by a few percent and may drift. Pulses much
/// shorter than the code's shortest are dropped. The work follows the number of edges, not the
/// time that they span.
#[derive(Clone, Debug)]
pub struct LineDecoder {
    code: LineCode,
    period: Period,
    shape: PulseShape,
    filter: Deglitch,
    line: Option<Line>,
}

impl LineDecoder {
    /// A decoder for cells of about `period`.
    pub const fn new(code: LineCode, period: Period) -> Self {
        let glitch = match code {
            LineCode::Nrz | LineCode::Nrzi => 0.25,
            LineCode::Fm0 | LineCode::Fm1 | LineCode::Manchester => 0.125,
            LineCode::Pdm | LineCode::Ro => 0.095,
        };
        let filter = Deglitch::new(period.times(glitch));
        Self {
            code,
            period,
            shape: PulseShape::ASSUMED,
            filter,
            line: None,
        }
    }

    /// Expects other pulse widths than the assumed ones.
    #[must_use]
    pub const fn with_shape(mut self, shape: PulseShape) -> Self {
        self.shape = shape;
        self
    }

    /// [`decode`](Decoder::decode), for a sink that can take several cells at once. Not a stable API.
    #[doc(hidden)]
    pub fn decode_to(&mut self, mut input: &[Edge], sink: &mut impl CellSink) {
        let Some(first) = input.first() else { return };
        let line = self
            .line
            .get_or_insert_with(|| Line::new(self.code, self.period, self.shape, *first));
        let mut batch = None;
        while let [edge, rest @ ..] = input {
            let edge = Edge::new(edge.time, edge.level.is_high());
            self.filter.push(edge, &mut |edge| {
                line.push(edge, &mut |cells| sink.run(cells))
            });
            input = rest;
            while line.clock.usual_transitions() > 0 && !input.is_empty() {
                // Made only now, as a caller that gives an edge at a time never needs it.
                let batch = batch.get_or_insert_with(Batch::default);
                let (taken, filled) = line.read_steady(&mut self.filter, input, batch);
                sink.groups(&batch[..filled]);
                input = &input[taken..];
                if filled < batch.len() {
                    break;
                }
            }
        }
    }
}

impl Decoder for LineDecoder {
    type Input = [Edge];
    type Output<'a> = Cells;

    fn decode(&mut self, input: &[Edge], sink: impl FnMut(Cells)) {
        self.decode_to(input, &mut Runs(sink));
    }

    fn finish(&mut self, mut sink: impl FnMut(Cells)) {
        if let Some(mut line) = self.line.take() {
            self.filter.finish(|edge| line.push(edge, &mut sink));
            line.finish(&mut sink);
        }
    }
}

/// What each code remembers.
#[derive(Clone, Debug)]
enum Rule {
    Nrz,
    /// Whether the next cell follows an odd number of transitions.
    Nrzi {
        changed: bool,
    },
    /// Whether the next cell began with a pulse, and the pulse's width.
    Ro {
        pulsed: bool,
        width: u64,
    },
    Pdm(Pdm),
    Fm(Fm),
    Manchester(Manchester),
}

/// A wire whose initial level is known.
#[derive(Clone, Debug)]
struct Line {
    rule: Rule,
    clock: Recovery,
    period: Period,
    high: bool,
    /// When the level last changed, if it has, and the latest time seen.
    changed: Option<u64>,
    now: u64,
    /// Whether a biphase code has been told that the line is silent.
    silent: bool,
}

impl Line {
    fn new(code: LineCode, period: Period, shape: PulseShape, first: Edge) -> Self {
        let (rule, unit) = match code {
            LineCode::Nrz => (Rule::Nrz, 1.0),
            LineCode::Nrzi => (Rule::Nrzi { changed: false }, 1.0),
            LineCode::Ro => (
                Rule::Ro {
                    pulsed: false,
                    width: period.times(shape.ro_zero),
                },
                1.0,
            ),
            LineCode::Pdm => (Rule::Pdm(Pdm::new(period, shape)), 1.0),
            LineCode::Fm0 => (Rule::Fm(Fm::new(false)), 0.5),
            LineCode::Fm1 => (Rule::Fm(Fm::new(true)), 0.5),
            LineCode::Manchester => (Rule::Manchester(Manchester::START), 0.5),
        };
        let clock = Recovery::new(period.ticks() * unit, first.time);
        let (high, now) = (first.level.is_high(), first.time);
        Self {
            rule,
            clock,
            period,
            high,
            changed: None,
            now,
            silent: false,
        }
    }

    /// Takes the short way through as many of `edges` as it can, as [`steady::read`] does.
    #[inline]
    fn read_steady(
        &mut self,
        filter: &mut Deglitch,
        edges: &[Edge],
        batch: &mut Batch,
    ) -> (usize, usize) {
        let Some(edge) = filter.held().filter(|_| !self.silent) else {
            return (0, 0);
        };
        let (clock, width) = (&mut self.clock, filter.width());
        let held = Held { edge, width };
        let (taken, filled) = match &mut self.rule {
            Rule::Nrz => steady::read(&mut steady::Nrz, clock, held, edges, batch),
            Rule::Nrzi { changed: true } => {
                steady::read(&mut steady::Nrzi, clock, held, edges, batch)
            }
            Rule::Fm(fm) => steady::read(fm, clock, held, edges, batch),
            Rule::Manchester(state @ (Manchester::Middle(false) | Manchester::Boundary(false))) => {
                let mut rule = InPhase {
                    at_boundary: matches!(state, Manchester::Boundary(_)),
                    half: self.period.times(0.5),
                };
                let counts = steady::read(&mut rule, clock, held, edges, batch);
                *state = if rule.at_boundary {
                    Manchester::Boundary(false)
                } else {
                    Manchester::Middle(false)
                };
                counts
            }
            _ => (0, 0),
        };
        if let [earlier @ .., next] = &edges[..taken] {
            let [passed, next] = [earlier.last().unwrap_or(&edge), next]
                .map(|edge| Edge::new(edge.time, edge.level.is_high()));
            filter.skip_to(passed, next);
            (self.high, self.changed, self.now) =
                (passed.level.is_high(), Some(passed.time), passed.time);
        }
        (taken, filled)
    }

    #[inline]
    fn push(&mut self, edge: Edge, sink: &mut impl FnMut(Cells)) {
        let (time, high) = (edge.time, edge.level.is_high());
        let change = high != self.high;
        match &mut self.rule {
            Rule::Nrz => {
                emit(self.high, self.clock.advance(time), sink);
                if change {
                    self.clock.transition(time);
                }
            }
            Rule::Nrzi { changed } => {
                emit_marked(changed, self.clock.advance(time), sink);
                if change {
                    self.clock.transition(time);
                    *changed = !*changed;
                }
            }
            // Only the falling edge marks a boundary, so the pulse's width does not matter. A
            // pulse that ends a long low line began where the line cannot show it.
            Rule::Ro { pulsed, width } => {
                let cell = self.period.times(1.0);
                let hidden = high && self.changed.is_none_or(|fell| time - fell > cell);
                let at = if hidden && change {
                    time.saturating_sub(*width)
                } else {
                    time
                };
                if self.high || (change && hidden) {
                    emit_marked(pulsed, self.clock.advance(at), sink);
                    if change {
                        self.clock.transition(at);
                        *pulsed = true;
                    }
                }
            }
            Rule::Pdm(pdm) if change && high == pdm.level => pdm.rise(time, sink),
            Rule::Pdm(pdm) if change => pdm.fall(time, sink),
            Rule::Pdm(_) => {}
            Rule::Fm(_) | Rule::Manchester(_) if change => {
                self.interval(time, true, sink);
                self.clock.transition(time);
                self.silent = false;
            }
            Rule::Fm(_) | Rule::Manchester(_) => {
                if self.clock.clone().advance(time).cells > 2 {
                    self.interval(time, false, sink);
                    self.silent = true;
                }
            }
        }
        if change {
            self.changed = Some(time);
        }
        (self.high, self.now) = (high, time);
    }

    /// Gives a biphase code the interval that ends at `time`.
    #[inline(always)]
    fn interval(&mut self, time: u64, closed: bool, sink: &mut impl FnMut(Cells)) {
        let Count { cells, start, end } = self.clock.advance(time);
        let opened = self.changed.is_some() && !self.silent;
        let halves = if self.silent { u64::MAX } else { cells };
        // After silence the clock's idea of a boundary is stale.
        let end = if halves > 2 { time } else { end };
        let interval = Interval {
            halves,
            high: self.high,
            start,
            end,
            opened,
        };
        let half = self.period.times(0.5);
        match &mut self.rule {
            Rule::Fm(fm) if halves > 0 => fm.push(interval, half, sink),
            Rule::Manchester(manchester) => manchester.push(interval, closed, half, sink),
            _ => {}
        }
    }

    fn finish(&mut self, sink: &mut impl FnMut(Cells)) {
        match &mut self.rule {
            Rule::Pdm(pdm) => pdm.rise(self.now, sink),
            Rule::Fm(_) | Rule::Manchester(_) => self.interval(self.now, false, sink),
            // A pulse is a 0 as soon as it begins. It is one cell, however long the line stays low.
            Rule::Ro { pulsed: true, .. } => {
                let start = self.changed.unwrap_or(0);
                let end = start.saturating_add(self.period.times(1.0));
                sink(Cells::one(false, start, end.min(self.now)))
            }
            _ => {}
        }
    }
}

#[inline]
fn emit(bit: bool, Count { cells, start, end }: Count, sink: &mut impl FnMut(Cells)) {
    if cells > 0 {
        sink(Cells {
            bit,
            count: cells,
            start,
            end,
        });
    }
}

/// Emits ones, except that a marked first cell is a zero.
#[inline]
fn emit_marked(marked: &mut bool, mut count: Count, sink: &mut impl FnMut(Cells)) {
    if count.cells > 0 && core::mem::take(marked) {
        let Count { cells, start, end } = count;
        let (zero, rest) = split_first(Cells {
            bit: false,
            count: cells,
            start,
            end,
        });
        sink(zero);
        (count.cells, count.start) = (rest.count, rest.start);
    }
    emit(true, count, sink);
}
