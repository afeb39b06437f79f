//! The lines that a channel may be the data wire of.

use std::cell::RefCell;
use std::collections::BTreeMap;

use ringwire_codec::Edge;

use super::rate::quantile;
use super::{Hints, Roles, Window, gaps};
use crate::{Line, Span};

/// The most channels that are looked at and that are tried as a clock, and among which the halves
/// of one line are sought.
const LOOKED_AT: usize = 1024;
const CLOCKS: usize = 8;
const HALVES: usize = 8;
/// Among so few channels, even an uneven one is tried as a clock.
const FEW: usize = 4;
/// The share of a clock's cycles that are alike; the others are its pauses.
const STEADY: f64 = 0.7;
/// Each half is high alone at least so many times as long as both are together. Comparators that
/// are slower to fall than to rise make them overlap.
const OVERLAP: u64 = 2;
/// The changes of a channel that show how it relates to another.
const SAMPLE: usize = 2000;

pub(super) struct Lines<'a> {
    window: &'a Window,
    /// The channels that are no line's data wire yet.
    free: Vec<u32>,
    /// The likely clocks, each with its cycle if it is steady.
    clocks: Vec<(u32, Option<f64>)>,
    /// Whether two channels are halves of one line, for the pairs that have been asked about.
    halves: RefCell<BTreeMap<(u32, u32), bool>>,
}

impl<'a> Lines<'a> {
    pub fn new(window: &'a Window, free: Vec<u32>) -> Self {
        let clock = |channel: &u32| {
            let (share, cycle) = window.steadiness(*channel);
            let cycle = (share > STEADY).then_some(cycle);
            (cycle.is_some() || free.len() <= FEW).then_some((*channel, cycle))
        };
        let mut clocks: Vec<_> = free.iter().take(LOOKED_AT).filter_map(clock).collect();
        clocks.sort_by_key(|(channel, _)| std::cmp::Reverse(window.trace(*channel).len()));
        // A simulator's dump has its main clock under many names.
        if clocks.len() > CLOCKS {
            clocks.dedup_by(|one, other| {
                let times = |channel| {
                    window
                        .trace(channel)
                        .iter()
                        .take(SAMPLE)
                        .map(|change| change.time)
                };
                times(one.0).eq(times(other.0))
            });
        }
        clocks.truncate(CLOCKS);
        Self {
            window,
            free,
            clocks,
            halves: RefCell::default(),
        }
    }

    pub fn rule_out_clocks(&mut self, channels: &[u32]) {
        self.clocks.retain(|(clock, _)| !channels.contains(clock));
    }

    /// Whether two channels are high together only as one gives way to the other, like the halves of
    /// a three-level line.
    fn are_halves(&self, one: u32, other: u32) -> bool {
        let count = |channel| self.window.trace(channel).len();
        if one == other || count(one) >= count(other) * 2 || count(other) >= count(one) * 2 {
            return false;
        }
        // The window may hold more of one's past than of the other's.
        let both = Line::new(one).with_clock(Some(other));
        let start = self.window.held_from(both);
        let span = self
            .window
            .around(one, Span { start, end: start }, 0, SAMPLE);
        let edges = self.window.edges(both, span);
        let time_with = |wanted: fn(bool, bool) -> bool| -> u64 {
            let is_wanted = |pair: &&[Edge]| wanted(pair[0].level.is_high(), pair[0].clock);
            let phases = edges.windows(2).filter(is_wanted);
            phases
                .map(|pair| pair[1].time.saturating_sub(pair[0].time))
                .sum()
        };
        let alone =
            time_with(|one, other| one && !other).min(time_with(|one, other| other && !one));
        time_with(|one, other| one && other) <= alone / OVERLAP
    }

    /// The clocks that are no slower than `data` changes within `span`.
    fn clocks_for(&self, data: u32, span: Span) -> impl Iterator<Item = u32> {
        let changes = self.window.within(data, span);
        let short = quantile(&mut gaps(&changes[..changes.len().min(SAMPLE)]), 0.4)
            .unwrap_or(f64::INFINITY);
        let suits = move |(clock, cycle): &&(u32, Option<f64>)| {
            let busier = self.window.trace(*clock).len() > self.window.trace(data).len();
            *clock != data && cycle.map_or(busier, |cycle| cycle * 0.6 <= short)
        };
        self.clocks.iter().filter(suits).map(|(clock, _)| *clock)
    }

    /// The lines that `data` may be part of within `span`, the likeliest first.
    pub fn of(&self, data: u32, span: Span, roles: &Roles, hints: &Hints) -> Vec<Line> {
        let is_reply = roles.reply == Some(data);
        let (own_clock, negative) = if is_reply {
            (roles.reply_clock, roles.reply_neg)
        } else {
            (roles.clock, roles.data_neg)
        };
        let line = Line::new(data).with_negative(negative);
        let mut clocks: Vec<Option<u32>> = match own_clock {
            Some(own) => vec![Some(own)],
            None => roles
                .clock
                .into_iter()
                .chain(self.clocks_for(data, span))
                .map(Some)
                .collect(),
        };
        // A code that is not one level a bit brings its own clock, whatever else was recorded.
        let profile = hints.protocol.map(|protocol| protocol.profile());
        let self_clocked =
            profile.is_some_and(|profile| !profile.line_codes && !profile.needs_clock);
        if self_clocked || hints.settings().clocked_nrzi().is_err() {
            clocks = vec![None];
        } else if roles.clock.is_none() && roles.reply_clock.is_none() {
            clocks.push(None);
        }
        let mut lines: Vec<Line> = clocks
            .into_iter()
            .map(|clock| line.with_clock(clock))
            .collect();
        if line.negative.is_none() && self.free.len() <= HALVES {
            let mut known = self.halves.borrow_mut();
            let halves = self.free.iter().filter(|&&other| {
                *known
                    .entry((data, other))
                    .or_insert_with(|| self.are_halves(data, other))
            });
            lines.extend(halves.map(|other| line.with_negative(Some(*other))));
        }
        lines
    }
}
