//! The recent past of every channel of a recording.

use std::collections::VecDeque;
use std::ops::Range;

use ringwire_codec::{Change, Edge, Level};

use super::likeness::{self, Likeness};
use super::near::NearMisses;
use super::rate::{self, Between};
use super::search::CREDIT;
use super::{Found, Hints, Known, Roles, Search, links_of};
use crate::{Line, Span, Wiring};

/// The changes that fill a window.
const CAPACITY: usize = 400_000;
/// A channel with fewer changes cannot carry a frame.
const ACTIVE: usize = 5;
/// The changes in which fill is recognised.
pub(super) const PATTERN: usize = 64;

#[derive(Clone, Debug, Default)]
struct Trace {
    changes: Vec<Change>,
    /// How many earlier ones have been dropped, and whether those were more than fill.
    dropped: u64,
    dropped_activity: bool,
}

impl Trace {
    fn drop_oldest(&mut self, count: usize, is_read: bool) {
        let mut parts = self.changes[..count].chunks_exact(PATTERN);
        self.dropped_activity = self.dropped_activity || !is_read && !parts.all(is_fill);
        self.changes.drain(..count);
        self.changes.shrink_to(4 * self.changes.len());
        self.dropped += count as u64;
    }
}

/// `partition_point`, for a point that is near the start.
fn gallop(changes: &[Change], is_before: impl Fn(&Change) -> bool) -> usize {
    /// About the changes of a short frame.
    const FIRST_LEAP: usize = 128;
    let mut reach = FIRST_LEAP;
    while changes.get(reach).is_some_and(&is_before) {
        reach *= 2;
    }
    changes[..reach.min(changes.len())].partition_point(is_before)
}

/// The times between one change and the next.
pub(crate) fn gaps(changes: &[Change]) -> Vec<f64> {
    changes
        .windows(2)
        .map(|pair| (pair[1].time - pair[0].time) as f64)
        .collect()
}

pub(super) fn is_fill(changes: &[Change]) -> bool {
    rate::repeats(&gaps(changes))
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
    /// The kind of signal that it resembles, of those that are not decoded.
    pub likeness: Option<Likeness>,
}

/// Holds the latest changes of every channel in bounded memory, and finds settings in them.
#[derive(Clone, Debug, Default)]
pub struct Window {
    traces: Vec<Trace>,
    held: usize,
    /// How often it has been full in vain.
    shed: u32,
    start: Option<u64>,
    now: u64,
    pub(crate) near_misses: NearMisses,
    /// The seams that have not been read past.
    pub(crate) seams: VecDeque<Range<u64>>,
}

impl Window {
    /// Takes `changes`, after which no change before `now` is to come.
    pub fn push(&mut self, changes: &[Change], now: u64) {
        self.start = self.start.or(changes.first().map(|change| change.time));
        for change in changes {
            let index = change.channel as usize;
            if index >= self.traces.len() {
                self.traces.resize_with(index + 1, Trace::default);
            }
            let trace = &mut self.traces[index].changes;
            let time = change.time.max(self.now);
            self.now = time;
            match trace.last_mut() {
                Some(last) if last.time == time => last.level = change.level,
                Some(_) => {
                    trace.push(Change { time, ..*change });
                    self.held += 1;
                }
                None => *trace = vec![Change { time, ..*change }],
            }
        }
        self.now = self.now.max(now);
    }

    /// Takes seams. It keeps no more of them than it can hold changes.
    pub(crate) fn add_seams(&mut self, seams: &[Range<u64>]) {
        let excess = self.seams.len().saturating_sub(CAPACITY);
        self.seams.drain(..excess);
        self.seams.extend(seams.iter().cloned());
    }

    /// Forgets all but the seams and the near misses, and returns each channel's last level, at `time`.
    pub(crate) fn restart(&mut self, time: u64) -> Vec<Change> {
        let before = std::mem::take(self);
        (self.seams, self.near_misses) = (before.seams, before.near_misses);
        let last = before
            .traces
            .iter()
            .filter_map(|trace| trace.changes.last());
        last.map(|last| Change { time, ..*last }).collect()
    }

    /// Whether it is time to [`detect`](Self::detect), and if that fails to [`shed`](Self::shed).
    pub fn is_full(&self) -> bool {
        self.held >= CAPACITY
    }

    /// Drops the older half of the busiest channels. A quiet one keeps its past.
    pub fn shed(&mut self) {
        self.shed = self.shed.saturating_add(1);
        let changing = self.traces.iter().filter(|trace| trace.changes.len() > 1);
        let mean = self.held / changing.count().max(1);
        for trace in self
            .traces
            .iter_mut()
            .filter(|trace| trace.changes.len() > mean.max(1))
        {
            let half = trace.changes.len() / 2;
            trace.drop_oldest(half, false);
            self.held -= half;
        }
    }

    /// Keeps of each channel what is after `time`, and at most `most` changes before that.
    pub(crate) fn forget(&mut self, time: u64, most: usize, is_read: impl Fn(u32) -> bool) {
        let changing = self
            .traces
            .iter()
            .filter(|trace| trace.changes.len() > PATTERN)
            .count();
        let kept = most.min(CAPACITY / changing.max(1)).max(2);
        for (channel, trace) in (0..).zip(&mut self.traces) {
            let before = trace.changes.partition_point(|change| change.time < time);
            if let Some(count @ 1..) = before.checked_sub(kept) {
                trace.drop_oldest(count, is_read(channel));
                self.held -= count;
            }
        }
    }

    /// The best reading of what is held: its first link. `given` roles are obeyed, and `named`
    /// ones preferred.
    ///
    /// `None` means that not even the hints and the defaults make a way to read it.
    pub fn detect(&self, hints: &Hints, given: &Roles, named: &Roles) -> Option<Found> {
        let known = Known {
            hints: *hints,
            given: *given,
            named: *named,
            ticks_per_second: None,
        };
        let mut credit = CREDIT.saturating_sub(self.shed as usize * CAPACITY)
            + CAPACITY * usize::from(!self.is_full());
        let seats = Search {
            window: self,
            known: &known,
            credit: &mut credit,
        }
        .first_seats();
        links_of(&seats).first().map(|link| link.found())
    }

    /// The changes held for the channels of `wiring`, in time order.
    pub fn changes(&self, wiring: Wiring) -> Vec<Change> {
        self.changes_of(|channel| wiring.channels().any(|used| used == channel))
    }

    pub(crate) fn changes_of(&self, wanted: impl Fn(u32) -> bool) -> Vec<Change> {
        let channels = self.channels().filter(|channel| wanted(*channel));
        let mut changes: Vec<Change> = channels
            .flat_map(|channel| self.trace(channel))
            .copied()
            .collect();
        changes.sort_by_key(|change| change.time);
        changes
    }

    /// Describes each channel that changes.
    pub fn survey(&self) -> impl Iterator<Item = Survey> {
        self.channels().filter_map(|channel| {
            let edges = self.edges(Line::new(channel), self.span());
            let mut widths = rate::intervals(&edges, Between::All);
            let unit = rate::units(&widths, 2).into_iter().reduce(f64::max);
            let likeness = likeness::of(&edges, &widths, unit);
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
                likeness,
                steady: self.steadiness(channel).0 > 0.9,
            })
        })
    }

    /// From the start of the recording to the time that it has reached.
    pub(crate) fn span(&self) -> Span {
        Span {
            start: self.start.unwrap_or(0),
            end: self.now,
        }
    }

    pub(crate) fn channels(&self) -> std::ops::Range<u32> {
        0..self.traces.len() as u32
    }

    pub(crate) fn trace(&self, channel: u32) -> &[Change] {
        self.traces
            .get(channel as usize)
            .map_or(&[], |trace| &trace.changes)
    }

    /// The changes of `channel` from the start of `span` to its end.
    pub(crate) fn within(&self, channel: u32, span: Span) -> &[Change] {
        let trace = self.trace(channel);
        let trace = &trace[trace.partition_point(|change| change.time < span.start)..];
        &trace[..trace.partition_point(|change| change.time <= span.end)]
    }

    /// The same for a `span` that is soon after the first `passed` changes of `channel`, which moves
    /// on into it. To search all that is held would take longer than to read a short frame.
    pub(crate) fn soon_within(&self, channel: u32, span: Span, passed: &mut u64) -> &[Change] {
        let (trace, dropped) = (self.trace(channel), self.dropped(channel));
        let from = passed.saturating_sub(dropped) as usize;
        let is_before = |change: &Change| change.time < span.start;
        let from = if trace.get(from).is_some_and(is_before) {
            from
        } else {
            0
        };
        let first = from + gallop(&trace[from..], is_before);
        let count = gallop(&trace[first..], |change| change.time <= span.end);
        *passed = dropped + (first + count / 2) as u64;
        &trace[first..][..count]
    }

    /// `span`, and so many more changes of `channel` on either side.
    pub(crate) fn around(&self, channel: u32, span: Span, before: usize, after: usize) -> Span {
        let trace = self.trace(channel);
        let first = trace
            .partition_point(|change| change.time < span.start)
            .saturating_sub(before);
        let last = trace
            .partition_point(|change| change.time <= span.end)
            .saturating_add(after);
        Span {
            start: trace
                .get(first)
                .map_or(span.start, |change| change.time.min(span.start)),
            end: trace
                .get(last)
                .map_or(self.now, |change| change.time)
                .max(span.end),
        }
    }

    /// How many changes `channel` has had before `time`, its first level included.
    pub(crate) fn count_before(&self, channel: u32, time: u64) -> u64 {
        let held = self
            .trace(channel)
            .partition_point(|change| change.time < time);
        self.dropped(channel) + held as u64
    }

    fn dropped(&self, channel: u32) -> u64 {
        self.traces
            .get(channel as usize)
            .map_or(0, |trace| trace.dropped)
    }

    /// Whether more than fill has been dropped from `channel` unread.
    pub(crate) fn has_lost_activity(&self, channel: u32) -> bool {
        self.traces
            .get(channel as usize)
            .is_some_and(|trace| trace.dropped_activity)
    }

    /// The time from which it holds all of `line`.
    pub(crate) fn held_from(&self, line: Line) -> u64 {
        let cut = line.channels().filter(|channel| self.dropped(*channel) > 0);
        cut.map(|channel| self.trace(channel)[0].time)
            .max()
            .unwrap_or(0)
    }

    /// The channels that change enough to be a wire of a link.
    pub(crate) fn active(&self) -> impl Iterator<Item = u32> {
        self.channels()
            .filter(|channel| self.trace(*channel).len() >= ACTIVE)
    }

    /// The share of a channel's first cycles that are as long as most are, and that length.
    pub(super) fn steadiness(&self, channel: u32) -> (f64, f64) {
        const CYCLES: usize = 2048;
        let rises = self
            .trace(channel)
            .iter()
            .skip(1)
            .filter(|change| change.level.is_high());
        let mut cycles = gaps(&rises.take(CYCLES).copied().collect::<Vec<_>>());
        let usual = rate::quantile(&mut cycles, 0.5).unwrap_or(0.0);
        let steady = cycles
            .iter()
            .filter(|cycle| rate::is_near(**cycle, usual, 1.51));
        (steady.count() as f64 / cycles.len().max(1) as f64, usual)
    }

    /// A line's edges from the start of `span` to its end.
    pub(crate) fn edges(&self, line: Line, span: Span) -> Vec<Edge> {
        let mut edges = Vec::new();
        Cursor::new(self, line, span.start).read(self, span.end, true, usize::MAX, &mut edges);
        edges
    }
}

/// Reads one line's edges from a window, one for each instant at which any of its channels changes.
#[derive(Clone, Debug)]
pub(crate) struct Cursor {
    /// The data channel, its negative half and its clock: each with the count of its changes that
    /// have been read, and its level.
    channels: [Option<u32>; 3],
    read: [u64; 3],
    levels: [Level; 3],
    /// The time of the last edge, and whether that is still to be given.
    time: Option<u64>,
    is_first: bool,
}

impl Cursor {
    /// Begins at `start`, or as soon after it as the window holds the line.
    pub fn new(window: &Window, line: Line, start: u64) -> Self {
        let start = start.max(window.held_from(line));
        let channels = [Some(line.data), line.negative, line.clock];
        let mut cursor = Self {
            channels,
            read: [0; 3],
            levels: [Level::Low; 3],
            time: None,
            is_first: false,
        };
        for (index, channel) in channels.into_iter().enumerate() {
            let Some(channel) = channel else { continue };
            let trace = window.trace(channel);
            let before = trace.partition_point(|change| change.time < start);
            // The first change that is held gives the level from then on.
            let passed = before + usize::from(window.dropped(channel) > 0 && before == 0);
            cursor.read[index] = window.dropped(channel) + passed as u64;
            if let Some(last) = passed.checked_sub(1) {
                cursor.levels[index] = trace[last].level;
                (cursor.time, cursor.is_first) = (Some(start), true);
            }
        }
        cursor
    }

    fn edge(time: u64, [data, negative, clock]: [Level; 3]) -> Edge {
        let level = if negative.is_high() {
            Level::from_halves(data.is_high(), true)
        } else {
            data
        };
        Edge::clocked(time, level, clock.is_high())
    }

    /// Appends the edges before `until`, and those at it if `inclusive`, but no more than `most`.
    /// Returns whether those were all, in which case a last edge says that the time has passed.
    pub fn read(
        &mut self,
        window: &Window,
        until: u64,
        inclusive: bool,
        most: usize,
        out: &mut Vec<Edge>,
    ) -> bool {
        let unread: [&[Change]; 3] = std::array::from_fn(|index| {
            self.channels[index].map_or(&[][..], |channel| {
                let rest =
                    &window.trace(channel)[(self.read[index] - window.dropped(channel)) as usize..];
                &rest[..rest.partition_point(|change| {
                    change.time < until || inclusive && change.time == until
                })]
            })
        });
        out.extend(
            self.time
                .filter(|_| std::mem::take(&mut self.is_first))
                .map(|time| Self::edge(time, self.levels)),
        );
        let (before, mut next, mut levels) = (out.len(), [0; 3], self.levels);
        if let [data, [], []] = unread {
            let data = &data[..data.len().min(most)];
            out.extend(
                data.iter()
                    .map(|change| Self::edge(change.time, [change.level, levels[1], levels[2]])),
            );
            (next[0], levels[0]) = (
                data.len(),
                data.last().map_or(levels[0], |change| change.level),
            );
        }
        // Which wire changes next cannot be predicted, so nothing here branches on it.
        let total: usize = unread.iter().map(|changes| changes.len()).sum();
        while next.iter().sum::<usize>() < total && out.len() - before < most {
            let heads: [_; 3] = std::array::from_fn(|index| {
                unread[index]
                    .get(next[index])
                    .map(|change| (change.time, change.level))
            });
            let times = heads.map(|head| head.map_or(u64::MAX, |(time, _)| time));
            let time = times[0].min(times[1]).min(times[2]);
            for index in 0..3 {
                if let Some((own, level)) = heads[index] {
                    levels[index] =
                        std::hint::select_unpredictable(own == time, level, levels[index]);
                    next[index] += usize::from(own == time);
                }
            }
            out.push(Self::edge(time, levels));
        }
        self.levels = levels;
        (0..3).for_each(|index| self.read[index] += next[index] as u64);
        self.time = out[before..].last().map(|edge| edge.time).or(self.time);
        let done = next.iter().sum::<usize>() == total;
        if done && self.time.is_some_and(|time| time < until) {
            self.time = Some(until);
            out.push(Self::edge(until, levels));
        }
        done
    }
}
