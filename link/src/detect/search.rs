//! Which channels carry a line, and how each is read.

use std::cmp::Reverse;

use ringwire_codec::Period;

use super::clock::{self, Lock};
use super::lines::Lines;
use super::pairing;
use super::seating::{self, Seat};
use super::window::{PATTERN, is_fill};
use super::{Confidence, Hints, Rank, Roles, Window, gaps, islands, rate, weigh_line};
use crate::{Line, Settings, Span};

/// The changes that may be tried in every way before busy channels are only sampled. That takes
/// about a second.
pub(crate) const CREDIT: usize = 1_200_000;
/// The changes of a channel that are tried first, since dense traffic shows itself in far fewer
/// than a window holds, and the good frames among them that settle it.
pub(super) const GLANCE: usize = 4000;
pub(super) const SETTLING: usize = 4;
/// The changes that are tried of a channel that only repeats itself, in case it repeats a frame.
const REPEATING: usize = 4 * PATTERN;
/// The changes that are sampled without credit, shared among the channels, and the fewest for one.
const SAMPLED: usize = 4000;
pub(super) const LEAST_SAMPLED: usize = 500;
/// The most channels that are tried as data at a time.
const DATA_WIRES: usize = 256;
/// One island is read for so many changes, and no more than so many in all. A line with fewer
/// changes shows its unit without them.
const CHANGES_AN_ISLAND: usize = 200;
const ISLANDS: usize = 12;
/// The changes on either side of an island that are read with it, in which its flags may lie.
const SHORE: usize = 12;
/// So many flags in a row show a link that idles in flags.
const IDLING: usize = 16;

/// What is known of a recording before it is read.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Known {
    pub hints: Hints,
    /// The roles that are obeyed, and those that the channels' names suggest.
    pub given: Roles,
    pub named: Roles,
    pub ticks_per_second: Option<f64>,
}

impl Known {
    /// Whether the user has chosen the link, so that no other is read.
    pub fn is_chosen(&self) -> bool {
        self.given.data.is_some() || self.given.reply.is_some()
    }
}

/// A line, and the best way to read it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wire {
    pub line: Line,
    pub settings: Settings,
    pub rank: Rank,
    pub lock: Lock,
}

/// The readings of one channel as data, in a part of the window.
pub(super) struct Channel {
    pub data: u32,
    pub span: Span,
    pub roles: Roles,
    pub wires: Vec<Wire>,
}

impl Channel {
    fn rank(&self) -> Rank {
        self.wires
            .iter()
            .map(|wire| wire.rank)
            .max()
            .unwrap_or_default()
    }
}

pub(crate) struct Search<'a> {
    pub window: &'a Window,
    pub known: &'a Known,
    /// How many more changes may be tried in every way.
    pub credit: &'a mut usize,
}

impl Search<'_> {
    /// The links of a window that nothing has been found in yet.
    pub fn first_seats(&mut self) -> Vec<Seat> {
        let whole = self.window.span();
        let spans: Vec<_> = self
            .window
            .active()
            .map(|channel| (channel, whole))
            .collect();
        let wires = self.wires(&[], &spans);
        let lines = Lines::new(self.window, self.window.active().collect());
        seating::first(self.window, self.known, &lines, wires)
    }

    /// Seats the lines whose data is one of the channels of `spans`. Returns whether there are any.
    pub fn add_seats(&mut self, seats: &mut Vec<Seat>, spans: &[(u32, Span)]) -> bool {
        let (before, wires) = (seats.len(), self.wires(seats, spans));
        seating::add(self.window, &self.known.hints, seats, wires);
        seats.len() > before
    }

    fn wires(&mut self, seats: &[Seat], spans: &[(u32, Span)]) -> Vec<Wire> {
        let Known {
            hints,
            given,
            named,
            ..
        } = *self.known;
        let roles = given.or_named(&named);
        let is_data = |channel| {
            seats
                .iter()
                .any(|seat| seat.line.data == channel || seat.line.negative == Some(channel))
        };
        let mut lines = Lines::new(
            self.window,
            self.window
                .active()
                .filter(|channel| !is_data(*channel))
                .collect(),
        );
        let has_data_role = |channel| [roles.data, roles.reply].contains(&Some(channel));
        let is_free =
            |channel| given.data.is_none() && given.channels().all(|taken| taken != channel);
        let mut spans: Vec<_> = spans
            .iter()
            .filter(|(channel, _)| has_data_role(*channel) || is_free(*channel))
            .collect();
        // The credit goes to the named channels, and then to those that need least of it.
        spans.sort_by_key(|(channel, span)| {
            (
                !has_data_role(*channel),
                self.window.within(*channel, *span).len(),
            )
        });
        spans.truncate(DATA_WIRES);
        let sample = LEAST_SAMPLED.max(SAMPLED / spans.len().max(1));

        let mut channels = Vec::new();
        for &(data, span) in spans {
            let mut read = |roles| self.read_channel(&lines, data, span, roles, sample);
            let mut channel = read(roles);
            // A simulator's `clock` may have nothing to do with the link.
            if channel.rank().confidence < Confidence::Certain
                && lines.of(data, span, &roles, &hints) != lines.of(data, span, &given, &hints)
            {
                let other = read(given);
                if other.rank().confidence == Confidence::Certain
                    || !has_data_role(data) && other.rank() > channel.rank()
                {
                    channel = other;
                }
            }
            channels.push(channel);
        }
        // A code with an edge in every cell would clock any line of its rate.
        let is_proven =
            |it: &&Channel| it.rank().checked && it.rank().confidence == Confidence::Certain;
        let mut no_clocks: Vec<u32> = channels
            .iter()
            .filter(is_proven)
            .map(|it| it.data)
            .collect();
        no_clocks.retain(|channel| ![given.clock, given.reply_clock].contains(&Some(*channel)));
        lines.rule_out_clocks(&no_clocks);
        for channel in &mut channels {
            let wires = &mut channel.wires;
            wires.retain(|wire| {
                wire.line
                    .clock
                    .is_none_or(|clock| !no_clocks.contains(&clock))
            });
        }
        channels.sort_by_key(|channel| {
            let rank = channel.rank();
            (
                Reverse(rank.confidence),
                Reverse(rank.checked),
                !has_data_role(channel.data),
                Reverse(rank),
                channel.data,
            )
        });

        let mut wires: Vec<(Wire, &[Wire])> = Vec::new();
        for channel in &channels {
            let known = seats.iter().map(|seat| (seat.line, seat.settings));
            let siblings: Vec<_> = known
                .chain(wires.iter().map(|(wire, _)| (wire.line, wire.settings)))
                .collect();
            let wire = self.adopt(&lines, channel, &siblings, has_data_role(channel.data));
            wires.extend(wire.map(|wire| (wire, &channel.wires[..])));
        }
        if given.clock.is_none() {
            let taken = seats.iter().filter_map(|seat| seat.line.clock);
            pairing::share_clocks(&mut wires, taken.collect());
        }
        wires.into_iter().map(|(wire, _)| wire).collect()
    }

    /// The part of `span` in which `data` does more than repeat itself, if it does.
    fn without_fill(&self, data: u32, span: Span) -> Option<Span> {
        let changes = self.window.within(data, span);
        let parts = || changes.chunks(PATTERN).enumerate();
        // A change of fill, as from marks to a frame's flags, may fall between two parts.
        let is_busy = |(index, _): &(usize, _)| {
            !is_fill(
                &changes[(index * PATTERN).saturating_sub(PATTERN / 2)
                    ..changes.len().min((index + 1) * PATTERN)],
            )
        };
        let (first, last) = (parts().find(is_busy)?.0, parts().rfind(is_busy)?.0);
        let start = first
            .checked_sub(2)
            .map_or(span.start, |part| changes[part * PATTERN].time);
        Some(Span {
            start,
            end: changes
                .get((last + 2) * PATTERN)
                .map_or(span.end, |change| change.time),
        })
    }

    /// The first `count` changes of `data` within `span`.
    pub(super) fn beginning(&self, data: u32, span: Span, count: usize) -> Span {
        let end = self
            .window
            .within(data, span)
            .get(count)
            .map_or(span.end, |change| change.time);
        Span { end, ..span }
    }

    /// Reads a part of `span` that is enough to decide on, or as much as the credit allows. `read` is
    /// also given the unit of a part's edges, if that is known.
    pub(super) fn excerpt<T>(
        &mut self,
        data: u32,
        span: Span,
        sample: usize,
        read: impl Fn(Span, Option<f64>) -> (Rank, T),
    ) -> (Span, T) {
        // In bipolar PDM one half only marks the cells, and the other shows where the traffic is.
        let roles = self.known.given.or_named(&self.known.named);
        let busy = |half| self.without_fill(half, span).map(|busy| busy.len());
        let data = [(roles.data, roles.data_neg), (roles.reply, roles.reply_neg)]
            .into_iter()
            .find_map(|(own, negative)| negative.filter(|_| own == Some(data)))
            .filter(|negative| busy(*negative) > busy(data))
            .unwrap_or(data);
        let span = match self.without_fill(data, span) {
            _ if self.window.within(data, span).len() <= REPEATING => span,
            Some(busy) => busy,
            None => self.beginning(data, span, REPEATING),
        };
        let changes = self.window.within(data, span);
        let affordable = changes.len() <= sample.max(*self.credit);
        if affordable && changes.len() > 2 * GLANCE {
            let glance = self.beginning(data, span, GLANCE);
            let (rank, result) = read(glance, None);
            if rank.confidence == Confidence::Certain && rank.good >= SETTLING {
                return (glance, result);
            }
        } else if !affordable {
            let first = rate::steadiest(&gaps(changes))
                .saturating_sub(sample / 2)
                .min(changes.len() - sample);
            let steadiest = Span {
                start: changes[first].time,
                end: changes[first + sample - 1].time,
            };
            let (rank, result) = read(steadiest, None);
            if rank.confidence == Confidence::None && rank.shape < IDLING {
                return self
                    .island(data, span, &read)
                    .unwrap_or((steadiest, result));
            }
        }
        *self.credit = self.credit.saturating_sub(changes.len());
        let (rank, result) = read(span, None);
        let is_lost = rank.confidence == Confidence::None;
        let island = is_lost.then(|| self.island(data, span, &read)).flatten();
        island.unwrap_or((span, result))
    }

    /// Reads the places within `span` where `data` keeps best to a clock, until a check holds in one.
    fn island<T>(
        &self,
        data: u32,
        span: Span,
        read: &impl Fn(Span, Option<f64>) -> (Rank, T),
    ) -> Option<(Span, T)> {
        let changes = self.window.within(data, span);
        let most = (changes.len() / CHANGES_AN_ISLAND).min(ISLANDS);
        let islands = (most > 0).then(|| islands::find(&gaps(changes), most))?;
        islands.into_iter().find_map(|island| {
            let first = island.intervals.start.saturating_sub(SHORE);
            let last = island.intervals.end.min(first + GLANCE) + SHORE;
            let [start, end] = [first, last].map(|it| changes[it.min(changes.len() - 1)].time);
            let part = Span { start, end };
            let (rank, result) = read(part, Some(island.unit));
            (rank.checked && rank.confidence > Confidence::None).then_some((part, result))
        })
    }

    fn read_channel(
        &mut self,
        lines: &Lines<'_>,
        data: u32,
        span: Span,
        roles: Roles,
        sample: usize,
    ) -> Channel {
        let (window, hints) = (self.window, self.known.hints);
        let (span, wires) = self.excerpt(data, span, sample, |span, unit| {
            let hints = Hints { unit, ..hints };
            let wires = read_lines(
                window,
                &lines.of(data, span, &roles, &hints),
                span,
                &hints,
                &roles,
            );
            (
                wires.iter().map(|wire| wire.rank).max().unwrap_or_default(),
                wires,
            )
        });
        Channel {
            data,
            span,
            roles,
            wires,
        }
    }

    /// Makes the period that of a round rate, so that giving that rate repeats the result.
    pub(super) fn round_rate(&self, settings: &mut Settings) {
        if let Some((ticks, period)) = self.known.ticks_per_second.zip(settings.period)
            && settings.period != self.known.hints.period
        {
            settings.period =
                Period::new(ticks / rate::round(ticks / period.ticks())).or(settings.period);
        }
    }
}

pub(super) fn read_lines(
    window: &Window,
    lines: &[Line],
    span: Span,
    hints: &Hints,
    roles: &Roles,
) -> Vec<Wire> {
    let read = |line: &Line| {
        let edges = window.edges(*line, span);
        let (rank, settings) = weigh_line(&edges, line.clock.is_some(), hints)?;
        // On a line of two levels, another wire as its negative half could only cover up faults.
        let is_guess = |half| ![roles.data_neg, roles.reply_neg].contains(&Some(half));
        if line.negative.is_some_and(is_guess) && !settings.is_three_level() {
            return None;
        }
        let lock = line.clock.map_or(Lock::default(), |_| clock::lock(&edges));
        Some(Wire {
            line: *line,
            settings,
            rank,
            lock,
        })
    };
    lines.iter().filter_map(read).collect()
}
