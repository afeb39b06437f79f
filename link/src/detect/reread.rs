//! Seeking other settings for a line that no longer reads as it did.

use super::search::{GLANCE, LEAST_SAMPLED};
use super::{Confidence, Hints, Reading, Search, best, gaps, weigh_line};
use crate::receive::frames;
use crate::{Frame, Line, Settings, Span};

/// The fewest changes in a frame, and the words that show another polarity.
const FRAME: usize = 10;
const WORDS: usize = 3;
/// Jitter may narrow a pulse to this part of its unit; half a unit is another code's pulse.
pub(crate) const NARROWEST: f64 = 0.62;
/// The places before the first good frame from which a receiver is started afresh.
const RESTARTS: u64 = 16;

/// Other settings for a line.
pub(crate) struct Reread {
    pub settings: Settings,
    /// The first good frame that they give, and a time from which a receiver finds it.
    pub first: Frame<'static>,
    pub from: u64,
}

impl Search<'_> {
    /// Other settings than `current` that give good frames on `line` within `span`. The settings
    /// that the line has `had` are tried first.
    pub fn reread(
        &mut self,
        line: Line,
        current: &Settings,
        had: &[Settings],
        span: Span,
    ) -> Option<Reread> {
        if self.window.within(line.data, span).len() < FRAME {
            return None;
        }
        let Settings {
            protocol,
            clock_edge,
            glitch,
            bipolar,
            ..
        } = *current;
        // Another clock edge or a filter would only hide the fault that brought us here.
        let hints = Hints {
            protocol: Some(protocol),
            clock_edge: Some(clock_edge),
            glitch: Some(glitch),
            bipolar: Some(bipolar),
            layout: current.layout,
            inferred: true,
            ..self.known.hints
        };
        let (window, clocked) = (self.window, line.clock.is_some());
        let convinces = |(rank, settings): &Reading| {
            let enough = if protocol.profile().line_codes {
                rank.checked
            } else {
                rank.good >= WORDS
            };
            rank.confidence == Confidence::Certain && enough && settings != current
        };
        let read = |hints: &Hints, span| weigh_line(&window.edges(line, span), clocked, hints);
        let near = self.beginning(line.data, span, GLANCE);
        let familiar = best(
            had.iter()
                .filter_map(|had| read(&hints.pinned_to(had), near))
                .filter(convinces),
        );
        let (span, (_, mut settings)) = match familiar {
            Some(reading) => (near, reading),
            None if *self.credit == 0 => return None,
            None => {
                let (span, reading) = self.excerpt(line.data, span, LEAST_SAMPLED, |span, unit| {
                    let reading = read(&Hints { unit, ..hints }, span);
                    (reading.map(|(rank, _)| rank).unwrap_or_default(), reading)
                });
                (span, reading.filter(convinces)?)
            }
        };
        settings.follow(current);
        if !had.contains(&settings) {
            self.round_rate(&mut settings);
        }
        let found = self.earliest(line, settings, span)?;
        // Settings that pass over many of a frame's edges have read it by luck.
        let pulses = gaps(window.within(line.data, found.first.time?));
        let grid = protocol
            .format()
            .grid(&settings)
            .filter(|grid| grid.only.is_none() && !clocked);
        let ignored = grid.map_or(0, |grid| {
            pulses
                .iter()
                .filter(|pulse| **pulse < NARROWEST * grid.unit)
                .count()
        });
        (settings != *current && ignored * 8 <= pulses.len()).then_some(found)
    }

    /// Whether `settings` give a good frame on `line` in about `span`, and would send it so.
    pub fn suits(&self, line: Line, settings: &Settings, span: Span) -> bool {
        let edges = self.window.edges(line, span.widened(span.len()));
        let middle = span.start.midpoint(span.end);
        let is_suited = |frame: &Frame<'_>| {
            let time = frame
                .time
                .filter(|time| (time.start..=time.end).contains(&middle));
            frame.is_good()
                && time.is_some_and(|time| {
                    frame
                        .format()
                        .fits(frame, self.window.within(line.data, time), settings)
                })
        };
        frames(&edges, line.clock.is_some(), settings)
            .iter()
            .any(is_suited)
    }

    /// The earliest good frame that `settings` give within `span`. The fill of the old settings may
    /// pull a receiver's clock so far that it misses a frame, so later starts are tried too.
    fn earliest(&self, line: Line, settings: Settings, span: Span) -> Option<Reread> {
        let first_in = |span: Span| {
            let frames = frames(
                &self.window.edges(line, span),
                line.clock.is_some(),
                &settings,
            );
            let first = frames.into_iter().find(Frame::is_good)?;
            let from = span.start;
            Some((
                first.time?.start,
                Reread {
                    settings,
                    first,
                    from,
                },
            ))
        };
        let (end, usual) = first_in(span)?;
        let near = self
            .window
            .around(line.data, Span { start: end, end }, GLANCE, 0);
        let start = near.start.clamp(span.start, end.max(span.start));
        let step = end.saturating_sub(start) / RESTARTS;
        let starts = (1..RESTARTS).map(|count| start + count * step);
        let earlier = starts
            .filter(|_| step > 0)
            .filter_map(|start| first_in(Span { start, end }));
        Some(
            earlier
                .min_by_key(|(time, _)| *time)
                .map_or(usual, |(_, found)| found),
        )
    }
}
