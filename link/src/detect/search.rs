//! Which channels carry the link.

use ringwire_codec::{Decoder, Level};

use super::control::control_field;
use super::direction::{commands, replies_lead};
use super::trial::{frames, read_line};
use super::{Confidence, Found, Hints, Rank, Roles, Window, best};
use crate::{Event, Frame, Line, Protocol, Settings, Status, WaveReceiver, Wiring};

/// The changes of a channel that are tried first, since dense traffic shows itself in far fewer
/// than a window holds.
const GLANCE: usize = 6000;
/// The most channels that are tried as data, as a clock, and in pairs as the halves of one line.
const DATA_WIRES: usize = 256;
const CLOCKS: usize = 4;
const HALVES: usize = 8;
/// So many flags in a row show a link that idles in flags.
const IDLING: usize = 16;
/// Among so few channels, even an uneven one is tried as a clock.
const FEW: usize = 4;

pub(super) fn search(
    window: &Window,
    hints: &Hints,
    given: &Roles,
    named: &Roles,
) -> Option<Found> {
    let merged = merge(given, named);
    let preferred = Search::new(window, hints, &merged).run();
    let certain =
        |found: &Option<Found>| found.is_some_and(|found| found.confidence == Confidence::Certain);
    if certain(&preferred) || merged == *given {
        return preferred;
    }
    // A simulator's `clock` or `data` may have nothing to do with the link.
    let other = Search::new(window, hints, given).run();
    if certain(&other) || preferred.is_none() {
        other
    } else {
        preferred
    }
}

/// The given roles, and the named ones whose channels have no given role.
fn merge(given: &Roles, named: &Roles) -> Roles {
    let taken = [
        given.data,
        given.clock,
        given.data_neg,
        given.reply,
        given.reply_clock,
        given.reply_neg,
    ];
    let or = |given: Option<u32>, named: Option<u32>| {
        given.or(named.filter(|_| !taken.contains(&named)))
    };
    if given.data.is_some() && given.data == named.reply && given.reply.is_none() {
        let clock = or(given.clock, named.reply_clock.or(named.clock));
        return Roles {
            clock,
            data_neg: or(given.data_neg, named.reply_neg),
            ..*given
        };
    }
    Roles {
        data: or(given.data, named.data),
        clock: or(given.clock, named.clock),
        data_neg: or(given.data_neg, named.data_neg),
        reply: or(given.reply, named.reply),
        reply_clock: or(given.reply_clock, named.reply_clock),
        reply_neg: or(given.reply_neg, named.reply_neg),
    }
}

struct Search<'a> {
    window: &'a Window,
    hints: &'a Hints,
    roles: &'a Roles,
    /// The channels without a role.
    free: Vec<u32>,
    clocks: Vec<u32>,
}

impl<'a> Search<'a> {
    fn new(window: &'a Window, hints: &'a Hints, roles: &'a Roles) -> Self {
        let taken = [
            roles.data,
            roles.clock,
            roles.data_neg,
            roles.reply,
            roles.reply_clock,
            roles.reply_neg,
        ];
        let mut free = window.active();
        free.retain(|channel| !taken.contains(&Some(*channel)));
        let mut clocks: Vec<u32> = free
            .iter()
            .copied()
            .take(4 * DATA_WIRES)
            .filter(|channel| free.len() <= FEW || window.steadiness(*channel) > 0.7)
            .collect();
        clocks.sort_by_key(|channel| std::cmp::Reverse(window.trace(*channel).len()));
        // A simulator's dump has its main clock under many names.
        if clocks.len() > CLOCKS {
            clocks.dedup_by_key(|channel| window.trace(*channel).len());
        }
        clocks.truncate(CLOCKS);
        Self {
            window,
            hints,
            roles,
            free,
            clocks,
        }
    }

    /// Whether two channels are never high together, as the halves of a three-level line.
    fn are_halves(&self, one: u32, other: u32) -> bool {
        let rises = |channel| {
            self.window
                .trace(channel)
                .iter()
                .filter(|change| change.level.is_high())
                .count()
        };
        let edges = self
            .window
            .edges(Line::new(one).with_clock(Some(other)), GLANCE);
        let overlaps = edges
            .iter()
            .filter(|edge| edge.clock && edge.level == Level::High)
            .count();
        one != other
            && overlaps * 16 < edges.len()
            && rises(one) < rises(other) * 2
            && rises(other) < rises(one) * 2
    }

    /// The lines that `data` may be part of, the likeliest first.
    fn lines(&self, data: u32) -> Vec<Line> {
        let Roles {
            clock,
            data_neg,
            reply_clock,
            reply_neg,
            ..
        } = *self.roles;
        let is_reply = self.roles.reply == Some(data);
        let line = Line::new(data).with_negative(if is_reply { reply_neg } else { data_neg });
        let mut clocks: Vec<Option<u32>> = match (if is_reply { reply_clock } else { clock }, clock)
        {
            (Some(own), _) => vec![Some(own)],
            (None, shared) => {
                let faster = |clock: &&u32| {
                    **clock != data
                        && self.window.trace(**clock).len() > self.window.trace(data).len()
                };
                shared
                    .iter()
                    .chain(self.clocks.iter().filter(faster))
                    .copied()
                    .map(Some)
                    .collect()
            }
        };
        // A code that is not one level a bit brings its own clock, whatever else was recorded.
        let own_clock = self.hints.settings().clocked_nrzi().is_err()
            || matches!(
                self.hints.protocol,
                Some(Protocol::Datacon | Protocol::Datacon2)
            );
        if own_clock {
            clocks = vec![None];
        } else if clock.is_none() && reply_clock.is_none() {
            clocks.insert(
                if self.hints.period.is_some() {
                    0
                } else {
                    clocks.len()
                },
                None,
            );
        }
        let mut lines: Vec<Line> = clocks
            .into_iter()
            .map(|clock| line.with_clock(clock))
            .collect();
        if line.negative.is_none() && self.free.len() <= HALVES {
            let halves = self
                .free
                .iter()
                .filter(|other| self.are_halves(data, **other));
            lines.extend(halves.map(|other| line.with_negative(Some(*other))));
        }
        lines
    }

    /// The lines of `data`. A whole window is slow to try in every way, so after several in vain, a
    /// line must show frames or flags in a sample first.
    fn worth_reading(&self, data: u32) -> Vec<Line> {
        let mut lines = self.lines(data);
        if let Some((start, end)) = self.window.sample(data) {
            lines.retain(|line| {
                let edges = self.window.edges_between(*line, start, end);
                read_line(&edges, line.clock.is_some(), self.hints).is_some_and(|(rank, _)| {
                    rank.confidence > Confidence::None || rank.shape >= IDLING
                })
            });
        }
        lines
    }

    fn run(&self) -> Option<Found> {
        let wires: Vec<u32> = match self.roles.data {
            Some(data) => [data].into_iter().chain(self.roles.reply).collect(),
            None => self
                .window
                .promising(&self.free)
                .into_iter()
                .take(DATA_WIRES)
                .collect(),
        };
        let lines: Vec<Line> = wires
            .iter()
            .flat_map(|data| self.worth_reading(*data))
            .collect();
        let read = |most| {
            best(lines.iter().filter_map(|line| {
                let (rank, settings) = read_line(
                    &self.window.edges(*line, most),
                    line.clock.is_some(),
                    self.hints,
                )?;
                Some((rank, (*line, settings)))
            }))
        };
        let all_seen = lines
            .iter()
            .flat_map(|line| line.channels())
            .all(|channel| self.window.trace(channel).len() <= GLANCE);
        let settled =
            |(rank, _): &(Rank, _)| rank.confidence == Confidence::Certain && rank.good >= 4;
        let reading = if all_seen {
            None
        } else {
            read(GLANCE).filter(settled)
        }
        .or_else(|| read(usize::MAX));
        let (confidence, line, settings) =
            match reading.filter(|(rank, _)| rank.confidence > Confidence::None) {
                Some((rank, (line, settings))) => (rank.confidence, line, settings),
                None => (
                    Confidence::None,
                    self.default_line(&wires)?,
                    self.hints.settings(),
                ),
            };
        let mut found = Found {
            settings,
            wiring: None,
            confidence,
        };
        let mut wiring = self.wiring(line, &settings, confidence);
        let mut receiver = WaveReceiver::new(&settings, wiring).ok()?;
        if settings.protocol == Protocol::Sdlc && self.hints.control.is_none() {
            found.settings.control = control_field(
                &self.sound_frames(&mut receiver, wiring),
                settings.addressing,
            );
        }
        if settings.protocol == Protocol::Datacon2 && self.hints.invert.is_none() {
            let unnamed = line.negative.filter(|_| self.roles.data.is_none());
            let backwards = replies_lead(&self.sound_frames(&mut receiver, wiring));
            match unnamed {
                Some(negative) if backwards > 0 => {
                    wiring.line = Line::new(negative).with_negative(Some(line.data))
                }
                _ => found.settings.invert = backwards > 1,
            }
        }
        Some(Found {
            wiring: Some(wiring),
            ..found
        })
    }

    /// The line to read without any evidence, if the user has said enough to leave only one.
    fn default_line(&self, wires: &[u32]) -> Option<Line> {
        let said = self.hints.protocol.is_some() || self.hints.line.is_some();
        let quietest = wires
            .iter()
            .copied()
            .min_by_key(|channel| self.window.trace(*channel).len());
        let paired = self.hints.protocol == Some(Protocol::Nal) && wires.len() == 2;
        let data = self
            .roles
            .data
            .or(quietest.filter(|_| wires.len() == 1 || paired))
            .filter(|_| said)?;
        self.lines(data)
            .into_iter()
            .find(|line| paired || line.clock == self.roles.clock || line.clock.is_none())
    }

    fn sound_frames(&self, receiver: &mut WaveReceiver, wiring: Wiring) -> Vec<Frame<'static>> {
        let mut frames = Vec::new();
        let mut keep = |event: Event<'_>| match event {
            Event::Frame(frame) if frame.status == Status::Ok => frames.push(frame.into_owned()),
            _ => {}
        };
        receiver.decode(&self.window.changes(wiring), &mut keep);
        receiver.advance(self.window.now(), &mut keep);
        receiver.finish(&mut keep);
        frames
    }

    fn good_frames(&self, line: Line, settings: &Settings) -> Vec<Frame<'static>> {
        let mut frames = frames(
            &self.window.edges(line, usize::MAX),
            line.clock.is_some(),
            settings,
        );
        frames.retain(|frame| frame.status == Status::Ok);
        frames
    }

    /// Of the lines that `data` may be part of and that are like `model`, the one with most frames.
    fn partner(
        &self,
        data: u32,
        model: Line,
        settings: &Settings,
    ) -> Option<(Line, Vec<Frame<'static>>)> {
        let alike = |line: &Line| {
            line.clock.is_some() == model.clock.is_some()
                && (line.negative.is_none() || settings.is_three_level())
        };
        let lines = self.lines(data).into_iter().filter(alike);
        lines
            .map(|line| (line, self.good_frames(line, settings)))
            .min_by_key(|(line, frames)| {
                (std::cmp::Reverse(frames.len()), line.clock == model.clock)
            })
    }

    fn wiring(&self, line: Line, settings: &Settings, confidence: Confidence) -> Wiring {
        let like = |data| match data == line.data {
            true => line,
            false => self
                .partner(data, line, settings)
                .map_or(Line::new(data).with_clock(line.clock), |(line, _)| line),
        };
        if self.roles.data.is_some() || self.roles.reply.is_some() {
            return Wiring::new(
                self.roles.data.map_or(line, like),
                self.roles.reply.map(like),
            );
        }
        let others = self
            .free
            .iter()
            .filter(|channel| line.channels().all(|used| used != **channel));
        if confidence < Confidence::Certain
            || others.clone().count() > DATA_WIRES / 8
            || settings.is_three_level()
        {
            return Wiring::new(line, None);
        }
        // A second direction has frames of its own, and only one channel may claim to be it.
        let own = self.good_frames(line, settings);
        let differs = |frames: &[Frame<'_>]| {
            frames
                .iter()
                .zip(&own)
                .any(|(one, other)| one.content != other.content)
                || frames.len() > own.len() + 1
        };
        let mut partners = others
            .filter_map(|data| self.partner(*data, line, settings))
            .filter(|(_, frames)| differs(frames));
        match (partners.next(), partners.next()) {
            (Some((other, frames)), None)
                if commands(&frames, settings) > commands(&own, settings) =>
            {
                Wiring::new(other, Some(line))
            }
            (Some((other, _)), None) => Wiring::new(line, Some(other)),
            _ => Wiring::new(line, None),
        }
    }
}
