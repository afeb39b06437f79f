//! Which channels of a recording are which wires of the link.

use std::hint::select_unpredictable;

use ringwire_codec::{Change, Direction, Edge, Level};

/// The channels that make up one direction of a link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Line {
    /// The data wire, or the positive half of a three-level line.
    pub data: u32,
    /// The negative half of a three-level line, where that is a logic channel of its own.
    pub negative: Option<u32>,
    /// The clock wire.
    pub clock: Option<u32>,
}

impl Line {
    /// A line of one channel.
    pub const fn new(data: u32) -> Self {
        Self {
            data,
            negative: None,
            clock: None,
        }
    }

    /// Adds a clock wire, or takes it away.
    #[must_use]
    pub const fn with_clock(self, clock: Option<u32>) -> Self {
        Self { clock, ..self }
    }

    /// Adds a channel for the negative half, or takes it away.
    #[must_use]
    pub const fn with_negative(self, negative: Option<u32>) -> Self {
        Self { negative, ..self }
    }

    pub(crate) fn channels(self) -> impl Iterator<Item = u32> {
        [Some(self.data), self.negative, self.clock]
            .into_iter()
            .flatten()
    }
}

/// The channels of a link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Wiring {
    /// The only line, or the one that the controller drives.
    pub line: Line,
    /// The second direction: NAL's returned word, or a secondary's line.
    pub reply: Option<Line>,
}

impl Wiring {
    /// One line or two.
    pub const fn new(line: Line, reply: Option<Line>) -> Self {
        Self { line, reply }
    }

    /// One channel and nothing else.
    pub const fn single(data: u32) -> Self {
        Self::new(Line::new(data), None)
    }

    /// Every channel that is used.
    pub fn channels(self) -> impl Iterator<Item = u32> {
        self.lines().flat_map(|(line, _)| line.channels())
    }

    /// Each line, with the direction that its place gives its frames.
    pub(crate) fn lines(self) -> impl Iterator<Item = (Line, Option<Direction>)> {
        let first = (self.line, self.reply.map(|_| Direction::Command));
        [
            Some(first),
            self.reply.map(|line| (line, Some(Direction::Reply))),
        ]
        .into_iter()
        .flatten()
    }
}

/// Turns the changes of a line's channels into its edges, one for each instant.
#[derive(Clone, Debug)]
pub(crate) struct Joiner {
    line: Line,
    data: Level,
    negative: bool,
    clock: bool,
    /// The latest instant, and whether its edge is still to be passed on.
    time: Option<u64>,
    pending: bool,
}

impl Joiner {
    pub fn new(line: Line) -> Self {
        Self {
            line,
            data: Level::Low,
            negative: false,
            clock: false,
            time: None,
            pending: false,
        }
    }

    fn edge(&self, time: u64) -> Edge {
        let level = if self.negative {
            Level::from_halves(self.data.is_high(), true)
        } else {
            self.data
        };
        Edge::clocked(time, level, self.clock)
    }

    pub fn push(&mut self, changes: &[Change], edges: &mut Vec<Edge>) {
        // Which wire changes next cannot be predicted, so nothing here branches on it: an edge is
        // always written, and kept only if its instant has passed.
        let mut end = edges.len();
        edges.resize(end + changes.len(), Edge::default());
        let wires = [Some(self.line.data), self.line.negative, self.line.clock]
            .map(|wire| wire.map_or(u64::MAX, u64::from));
        let (mut state, mut time, slots) = (self.clone(), self.time.unwrap_or(0), &mut edges[..]);
        for change in changes {
            let [data, negative, clock] = wires.map(|wire| wire == u64::from(change.channel));
            if u8::from(data) + u8::from(negative) + u8::from(clock) == 0 {
                continue;
            }
            slots[end] = state.edge(time);
            end += usize::from(state.pending & (change.time > time));
            time = time.max(change.time);
            state.pending = true;
            state.data = select_unpredictable(data, change.level, state.data);
            state.negative = select_unpredictable(negative, change.level.is_high(), state.negative);
            state.clock = select_unpredictable(clock, change.level.is_high(), state.clock);
        }
        state.time = state.pending.then_some(time).or(state.time);
        edges.truncate(end);
        *self = state;
    }

    /// Says that nothing more will change before `now`, or with `None`, ever.
    pub fn advance(&mut self, now: Option<u64>, edges: &mut Vec<Edge>) {
        let Some(time) = self.time.filter(|time| now.is_none_or(|now| now > *time)) else {
            return;
        };
        if std::mem::take(&mut self.pending) {
            edges.push(self.edge(time));
        }
        edges.extend(now.map(|now| self.edge(now)));
        self.time = now;
    }
}

/// Turns a line's edges into the changes of its channels.
#[derive(Clone, Debug)]
pub(crate) struct Splitter {
    line: Line,
    last: Option<[Level; 3]>,
}

impl Splitter {
    pub fn new(line: Line) -> Self {
        Self { line, last: None }
    }

    pub fn push(&mut self, edge: Edge, changes: &mut Vec<Change>) {
        let (positive, negative) = edge.level.halves();
        let data = if self.line.negative.is_some() {
            positive.into()
        } else {
            edge.level
        };
        let levels = [data, negative.into(), edge.clock.into()];
        let last = self.last.replace(levels);
        for (wire, channel) in [Some(self.line.data), self.line.negative, self.line.clock]
            .into_iter()
            .enumerate()
        {
            if let Some(channel) =
                channel.filter(|_| last.is_none_or(|last| last[wire] != levels[wire]))
            {
                changes.push(Change {
                    time: edge.time,
                    channel,
                    level: levels[wire],
                });
            }
        }
    }
}
