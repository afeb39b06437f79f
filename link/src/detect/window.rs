//! The part of a recording that is held while its settings are sought.

use ringwire_codec::{Change, Edge};

use super::rate::{self, Between};
use super::{Found, Hints, Roles, search};
use crate::wiring::Joiner;
use crate::{Line, Wiring};

/// The changes that fill a window.
const CAPACITY: usize = 400_000;
/// A channel with fewer changes cannot carry a frame.
const ACTIVE: usize = 5;
/// Among so many busy channels, one that has twice shown nothing is not tried as data again.
const CROWD: usize = 8;

/// So many windows are tried whole before busy channels are only sampled.
const THOROUGH: u32 = 3;
/// The changes of a window that are sampled, shared among the channels that have shown nothing,
/// and the fewest for one.
const SAMPLED: usize = 4000;
const LEAST_SAMPLED: usize = 500;

#[derive(Clone, Debug, Default)]
struct Trace {
    changes: Vec<Change>,
    /// How often its older half has been dropped.
    shed: u32,
}

/// What one channel looks like, for telling a user why nothing was found. Lengths are in ticks.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Survey {
    /// Which channel.
    pub channel: u32,
    /// Its changes within the window.
    pub edges: usize,
    /// Its shortest pulse.
    pub shortest: f64,
    /// Its median pulse.
    pub typical: f64,
    /// The unit of which its pulses are multiples, if there is one.
    pub unit: Option<f64>,
    /// Whether it pulses evenly, as a clock does.
    pub steady: bool,
}

/// Holds the latest changes of every channel in bounded memory, and finds settings in them.
#[derive(Clone, Debug, Default)]
pub struct Window {
    traces: Vec<Trace>,
    held: usize,
    /// How often it has been full in vain.
    shed: u32,
    now: u64,
}

impl Window {
    /// Takes `changes`, after which no change before `now` is to come.
    pub fn push(&mut self, changes: &[Change], now: u64) {
        for change in changes {
            let index = change.channel as usize;
            if index >= self.traces.len() {
                self.traces.resize_with(index + 1, Trace::default);
            }
            match &mut self.traces[index].changes {
                trace if trace.is_empty() => *trace = vec![*change],
                trace => {
                    trace.push(*change);
                    self.held += 1;
                }
            }
        }
        self.now = now;
    }

    /// Whether it is time to [`detect`](Self::detect), and if that fails to [`shed`](Self::shed).
    pub fn is_full(&self) -> bool {
        self.held >= CAPACITY
    }

    /// Drops the older half of the busiest channels. A quiet one keeps its past.
    pub fn shed(&mut self) {
        self.shed = self.shed.saturating_add(1);
        let mean = self.held
            / self
                .traces
                .iter()
                .filter(|trace| trace.changes.len() > 1)
                .count()
                .max(1);
        for trace in self
            .traces
            .iter_mut()
            .filter(|trace| trace.changes.len() > mean.max(1))
        {
            let half = trace.changes.len() / 2;
            *trace = Trace {
                changes: trace.changes[half..].to_vec(),
                shed: trace.shed + 1,
            };
            self.held -= half;
        }
    }

    /// The best reading of what is held. `given` roles are obeyed, and `named` ones preferred.
    ///
    /// `None` means that not even the hints and the defaults make a way to read it.
    pub fn detect(&self, hints: &Hints, given: &Roles, named: &Roles) -> Option<Found> {
        search::search(self, hints, given, named)
    }

    /// The changes held for the channels of `wiring`, in time order.
    pub fn changes(&self, wiring: Wiring) -> Vec<Change> {
        let mut channels: Vec<u32> = wiring.channels().collect();
        channels.sort_unstable();
        channels.dedup();
        let mut changes: Vec<Change> = channels
            .into_iter()
            .flat_map(|channel| self.trace(channel))
            .copied()
            .collect();
        changes.sort_by_key(|change| change.time);
        changes
    }

    /// Describes each channel that changes.
    pub fn survey(&self) -> impl Iterator<Item = Survey> {
        (0..self.traces.len() as u32).filter_map(|channel| {
            let edges = self.edges(Line::new(channel), usize::MAX);
            let mut widths = rate::intervals(&edges, Between::All);
            let unit = rate::units(&widths, 2).into_iter().reduce(f64::max);
            let (shortest, typical) = (
                rate::quantile(&mut widths, 0.0)?,
                rate::quantile(&mut widths, 0.5)?,
            );
            Some(Survey {
                channel,
                edges: self.trace(channel).len() - 1,
                shortest,
                typical,
                unit,
                steady: self.steadiness(channel) > 0.9,
            })
        })
    }

    pub(super) fn now(&self) -> u64 {
        self.now
    }

    pub(super) fn trace(&self, channel: u32) -> &[Change] {
        self.traces
            .get(channel as usize)
            .map_or(&[], |trace| &trace.changes)
    }

    /// The channels that change enough to be a wire of a link.
    pub(super) fn active(&self) -> Vec<u32> {
        (0..self.traces.len() as u32)
            .filter(|channel| self.trace(*channel).len() >= ACTIVE)
            .collect()
    }

    /// Those of `active` that are still worth trying as data.
    pub(super) fn promising(&self, active: &[u32]) -> Vec<u32> {
        let fresh =
            |channel: &u32| active.len() <= CROWD || self.traces[*channel as usize].shed < 2;
        active.iter().copied().filter(fresh).collect()
    }

    /// The share of a channel's first cycles that are as long as most are.
    pub(super) fn steadiness(&self, channel: u32) -> f64 {
        let mut cycles =
            rate::intervals(&self.edges(Line::new(channel), 4096), Between::Only(true));
        let usual = rate::quantile(&mut cycles, 0.5).unwrap_or(0.0);
        cycles
            .iter()
            .filter(|cycle| rate::is_near(**cycle, usual, 1.35))
            .count() as f64
            / cycles.len().max(1) as f64
    }

    /// A line's edges, until one of its channels has changed `most` times.
    pub(super) fn edges(&self, line: Line, most: usize) -> Vec<Edge> {
        let ends = line
            .channels()
            .filter_map(|channel| self.trace(channel).get(most));
        let end = ends.map(|change| change.time).min().unwrap_or(self.now);
        self.edges_between(line, 0, end)
    }

    /// If `channel` has long been busy and shown nothing, the times between which it looks most like
    /// a signal. The last window of a recording, which is not full, is never only sampled.
    pub(super) fn sample(&self, channel: u32) -> Option<(u64, u64)> {
        if self.shed < THOROUGH || !self.is_full() {
            return None;
        }
        let trace = &self
            .traces
            .get(channel as usize)
            .filter(|trace| trace.shed > 0)?
            .changes;
        let sharing = self.traces.iter().filter(|trace| trace.shed > 0).count();
        let size = LEAST_SAMPLED.max(SAMPLED / sharing);
        let gap = |pair: &[Change]| pair[1].time.saturating_sub(pair[0].time) as f64;
        let middle = rate::steadiest(&trace.windows(2).map(gap).collect::<Vec<_>>());
        let first = middle
            .saturating_sub(size / 2)
            .min(trace.len().checked_sub(size)?);
        Some((trace[first].time, trace[first + size - 1].time))
    }

    /// A line's edges from about `start` to `end`.
    pub(super) fn edges_between(&self, line: Line, start: u64, end: u64) -> Vec<Edge> {
        let part = |channel| {
            let trace = self.trace(channel);
            // The change before gives the level at the start.
            let first = trace
                .partition_point(|change| change.time < start)
                .saturating_sub(1);
            trace[first..]
                .iter()
                .take_while(move |change| change.time <= end)
        };
        let mut changes: Vec<Change> = line.channels().flat_map(part).copied().collect();
        changes.sort_by_key(|change| change.time);
        let (mut joiner, mut edges) = (Joiner::new(line), Vec::new());
        joiner.push(&changes, &mut edges);
        joiner.advance(Some(end), &mut edges);
        joiner.advance(None, &mut edges);
        edges
    }
}
