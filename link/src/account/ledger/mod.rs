//! The account of one line.

mod allowance;
mod change;

use std::collections::VecDeque;

use ringwire_codec::Edge;

use allowance::Allowance;

use super::examiner::Source;
use super::faults::{Faults, Out};
use super::watch::Watch;
use super::{Extras, Kind, Piece, Stretch, Usage, noise};
use crate::detect::{Confidence, Cursor, Search, Seat, Window};
use crate::protocol::{Detail, Finding};
use crate::receive::Lane;
use crate::{Cell, Error, Event, Frame, Line, Settings, Span};

/// The edges that are read at a time, so that the work stays in the cache.
const BLOCK: usize = 4096;
/// Pieces are judged when the next good frame comes. Failing that they wait for so many changes,
/// or until the line has been still for so many cells.
pub(super) const PATIENCE: usize = 16_000;
const STILL: u64 = 1024;
/// The cells before a frame on which a receiver with new settings finds its clock and settles.
const RUN_UP: u64 = 48;

/// What a ledger has to say.
#[derive(Debug)]
pub(super) enum Entry {
    Event(Event<'static>),
    /// The line is read with these settings from here on.
    Settings(Settings),
}

/// How far to read, and what to do there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Then {
    GoOn,
    /// Judge all that is waiting, as no more input is in sight.
    Settle,
    End,
}

/// One way of reading the line, from some time on.
#[derive(Debug)]
struct Reception {
    settings: Settings,
    cursor: Cursor,
    lane: Lane,
    watch: Watch,
}

#[derive(Debug)]
pub(super) struct Ledger {
    line: Line,
    reception: Reception,
    filter_is_given: bool,
    pub extras: Extras,
    /// The other settings that the line has had.
    had: Vec<Settings>,
    has_changed: bool,
    is_noisy: bool,
    /// The good frames in a row that were unlike what their settings would send.
    misfits: u32,
    /// The changes of the data wire before some point in the last good frame.
    passed: u64,
    allowance: Allowance,
    /// The last good frame, and the ticks in a cell as the briskest had it.
    last_good: Option<Span>,
    pub cell: Option<u64>,
    pub good_frames: u64,
    /// The pieces since then, and the time before which all has been judged.
    pending: Vec<Piece>,
    judged_to: u64,
    /// No other settings are sought in what is before this.
    reread_to: u64,
    /// When the first frame with the latest change of settings began. What the new settings make of
    /// their run-up to it is the change itself, and no further fault.
    changed_at: Option<u64>,
    faults: Faults,
    /// The time up to which stretches have been reported.
    covered_to: u64,
    /// The cells that would be read again if other settings were found.
    cells: Vec<Cell>,
    /// What is ready, each with the time at which it begins, and its size in memory.
    pub entries: VecDeque<(u64, Entry)>,
    pub size: usize,
    edges: Vec<Edge>,
}

pub(super) fn size_of_entry(entry: &Entry) -> usize {
    size_of::<(u64, Entry)>()
        + match entry {
            Entry::Event(Event::Frame(frame) | Event::Fragment(frame)) => frame.bytes().len(),
            _ => 0,
        }
}

/// About the ticks in one of a good frame's cells.
fn cell_of(frame: &Frame<'_>, time: Span) -> u64 {
    /// The cells of two flags and an FCS, and about those of a word.
    const OVERHEAD: u64 = 32;
    (time.len() / (frame.bytes().len() as u64 * 8 + OVERHEAD)).max(1)
}

impl Reception {
    fn new(
        window: &Window,
        line: Line,
        settings: Settings,
        start: u64,
        filter_is_given: bool,
        extras: Extras,
    ) -> Result<Self, Error> {
        let mut lane = Lane::new(&settings, line.clock.is_some(), Detail::Account)?;
        if extras.cells {
            lane.receiver.report_bits();
        }
        let watch = Watch::new(&settings, line.clock.is_some(), filter_is_given);
        Ok(Self {
            settings,
            cursor: Cursor::new(window, line, start),
            lane,
            watch,
        })
    }
}

impl Ledger {
    /// Reads the line from as early as the window holds it.
    pub fn new(
        window: &Window,
        seat: &Seat,
        filter_is_given: bool,
        extras: Extras,
    ) -> Result<Self, Error> {
        let start = window.held_from(seat.line);
        let mut ledger = Self {
            line: seat.line,
            reception: Reception::new(
                window,
                seat.line,
                seat.settings,
                start,
                filter_is_given,
                extras,
            )?,
            filter_is_given,
            extras,
            had: Vec::new(),
            has_changed: false,
            is_noisy: false,
            misfits: 0,
            passed: 0,
            allowance: Allowance::default(),
            last_good: None,
            cell: None,
            good_frames: 0,
            pending: Vec::new(),
            judged_to: start,
            reread_to: 0,
            changed_at: None,
            faults: Faults::default(),
            covered_to: 0,
            cells: Vec::new(),
            entries: VecDeque::new(),
            size: 0,
            edges: Vec::new(),
        };
        if window.has_lost_activity(seat.line.data) && seat.confidence > Confidence::None {
            ledger.cover(
                Span {
                    start: window.span().start,
                    end: start,
                },
                Usage::Unread,
            );
        }
        Ok(ledger)
    }

    pub fn report_cells(&mut self) {
        self.extras.cells = true;
        self.reception.lane.receiver.report_bits();
    }

    /// A time before which no frame or fault still to come begins, if one is under way.
    pub fn busy_since(&self) -> Option<u64> {
        let pending = self
            .pending
            .iter()
            .find(|piece| piece.is_damage())
            .map(|piece| piece.span.start);
        let Reception { lane, watch, .. } = &self.reception;
        [
            self.faults.open_since(),
            pending,
            watch.fault_since(),
            lane.receiver.busy_since(),
        ]
        .into_iter()
        .flatten()
        .min()
    }

    /// The cells whose reading is final.
    pub fn take_cells(&mut self) -> Vec<Cell> {
        let since = self
            .pending
            .iter()
            .find(|piece| piece.is_doubtful())
            .map(|piece| piece.span.start);
        let count = since.map_or(self.cells.len(), |since| {
            self.cells
                .iter()
                .take_while(|cell| cell.time.start < since)
                .count()
        });
        self.cells.drain(..count).collect()
    }

    fn enter(&mut self, time: u64, entry: Entry) {
        self.size += size_of_entry(&entry);
        self.entries.push_back((time, entry));
    }

    fn report(&mut self, event: Event<'static>) {
        let time = match &event {
            Event::Frame(frame) | Event::Fragment(frame) => frame.time.map(|time| time.start),
            Event::Fault(fault) => fault.time.map(|time| time.start),
            Event::GoAhead { time, .. } => *time,
            Event::ShutOff { time, .. } => Some(time.start),
            _ => None,
        };
        self.enter(time.unwrap_or(0), Entry::Event(event));
    }

    fn with_faults(&mut self, window: &Window, act: impl FnOnce(&mut Faults, &mut Out<'_>)) {
        let (mut faults, settings) = (std::mem::take(&mut self.faults), self.reception.settings);
        faults.repairs = self.extras.repairs;
        let mut out = Out {
            source: Source::Wire(window, self.line),
            settings: &settings,
            report: &mut |event| self.report(event),
        };
        act(&mut faults, &mut out);
        self.faults = faults;
    }

    /// Reports that the line had `usage` during `span`, and fill before it.
    fn cover(&mut self, span: Span, usage: Usage) {
        let start = span.start.max(self.covered_to);
        let parts = [
            (self.covered_to, start, Usage::Fill),
            (start, span.end, usage),
        ];
        for (start, end, usage) in parts.into_iter().filter(|(start, end, _)| start < end) {
            self.covered_to = end;
            if self.extras.stretches || matches!(usage, Usage::Noise | Usage::Unread) {
                self.report(Event::Stretch(Stretch {
                    channel: self.line.data,
                    link: None,
                    time: Span { start, end },
                    usage,
                }));
            }
        }
    }

    /// Reads the line up to the tick `until`.
    pub fn read(&mut self, search: &mut Search<'_>, until: u64, then: Then) {
        let mut findings = Vec::new();
        'blocks: loop {
            let Reception {
                cursor,
                lane,
                watch,
                ..
            } = &mut self.reception;
            let done = cursor.read(
                search.window,
                until,
                then == Then::End,
                BLOCK,
                &mut self.edges,
            );
            let last = done && then == Then::End;
            if !self.filter_is_given {
                watch.push(&self.edges);
            }
            lane.deglitch(&mut self.edges, last);
            if self.filter_is_given {
                watch.push(&self.edges);
            }
            lane.decode(&mut self.edges, last, &mut |finding| {
                findings.push(match finding {
                    Finding::Event(event) => Finding::Event(event.into_owned()),
                    Finding::Piece(piece) => Finding::Piece(piece),
                });
            });
            for finding in findings.drain(..) {
                if self.take(finding, search).is_break() {
                    continue 'blocks;
                }
            }
            if done && self.catch_up(search, until, then).is_continue() {
                break;
            }
        }
        if then == Then::End {
            let end = until.saturating_add(1);
            self.cover(Span { start: end, end }, Usage::Fill);
        }
    }

    /// Breaks off if the line is to be read again with other settings.
    fn take(&mut self, finding: Finding<'static>, search: &mut Search<'_>) -> Flow {
        let read_to = self.last_good.map_or(0, |frame| frame.end);
        match finding {
            Finding::Piece(piece) if piece.span.end < read_to => {}
            Finding::Piece(piece) if Some(piece.span.end) <= self.changed_at => {}
            Finding::Piece(piece) => self.pending.push(*piece),
            Finding::Event(Event::Cell(cell)) => self.cells.push(cell),
            Finding::Event(Event::Frame(mut frame)) => {
                let Some(time) = frame.time.filter(|time| time.end > read_to) else {
                    return Flow::Continue(());
                };
                self.allowance.earn();
                self.try_fit(search, &frame, time)?;
                self.judge(search, Some(time), time.start)?;
                self.with_faults(search.window, |faults, out| faults.end(out));
                frame.flaw = self.reception.watch.during(time).or(frame.flaw);
                let cell = cell_of(&frame, time);
                self.cell = Some(self.cell.map_or(cell, |known| known.min(cell)));
                (self.last_good, self.judged_to, self.good_frames) =
                    (Some(time), time.end, self.good_frames + 1);
                self.cover(
                    Span {
                        end: time.end.saturating_add(1),
                        ..time
                    },
                    Usage::Frame,
                );
                self.report(Event::Frame(frame));
            }
            // The rules learn anew after damage, and in noise a go-ahead is chance.
            Finding::Event(Event::GoAhead { .. })
                if self.pending.iter().rev().any(Piece::is_damage) => {}
            Finding::Event(event) => self.report(event),
        }
        Flow::Continue(())
    }

    /// Judges what has waited long enough, once the line has been read up to `now`.
    fn catch_up(&mut self, search: &mut Search<'_>, now: u64, then: Then) -> Flow {
        let (window, data) = (search.window, self.line.data);
        let changes_since = |time| {
            window.count_before(data, now)
                - window
                    .count_before(data, time)
                    .min(window.count_before(data, now))
        };
        let waiting = self.pending.first().map(|piece| piece.span.start);
        let waiting = [
            waiting,
            self.faults.open_since(),
            self.reception.watch.fault_since(),
        ]
        .into_iter()
        .flatten()
        .min();
        let is_still = self
            .cell
            .is_some_and(|cell| changes_since(now.saturating_sub(cell.saturating_mul(STILL))) == 0);
        if then != Then::GoOn
            || is_still
            || waiting.is_some_and(|since| changes_since(since) >= PATIENCE as u64)
        {
            let limit = if then == Then::End {
                u64::MAX
            } else {
                self.reception.lane.receiver.busy_since().unwrap_or(now)
            };
            self.judge(search, None, limit)?;
            self.with_faults(search.window, |faults, out| faults.flush(out));
        }
        // With the wrong settings a line may never come to the end of a piece.
        let unfinished = self
            .reception
            .lane
            .receiver
            .busy_since()
            .map(|since| since.max(self.reread_to));
        if let Some(start) =
            unfinished.filter(|since| then != Then::End && changes_since(*since) >= PATIENCE as u64)
        {
            let mut pieces = std::mem::take(&mut self.pending);
            self.reread(
                search,
                &mut pieces,
                Span {
                    start: self.judged_to.max(self.reread_to).min(start),
                    end: now,
                },
                now,
            )?;
            (self.pending, self.reread_to) = (pieces, now);
        }
        Flow::Continue(())
    }

    /// Judges the pieces before the good frame `next`, or without one, those so far.
    fn judge(&mut self, search: &mut Search<'_>, next: Option<Span>, limit: u64) -> Flow {
        let mut pieces = std::mem::take(&mut self.pending);
        self.reception.watch.explain(&mut pieces, next, limit);
        pieces.retain(|piece| Some(piece.span.end) > self.changed_at);
        let hull = |pieces: &[Piece]| {
            pieces
                .iter()
                .filter(|piece| piece.is_doubtful())
                .map(|piece| piece.span)
                .reduce(Span::hull)
        };
        let settings = self.reception.settings;
        let grid = settings
            .protocol
            .format()
            .grid(&settings)
            .filter(|_| self.line.clock.is_none());
        let mut noise = Vec::new();
        if let Some((span, grid)) = hull(&pieces).zip(grid) {
            noise = noise::find(search.window, self.line.data, span, grid, self.is_noisy);
            noise::excuse(&mut pieces, &noise, grid);
            self.is_noisy |= !noise.is_empty();
        }
        if let Some(doubtful) = hull(&pieces) {
            let around =
                search
                    .window
                    .around(self.line.data, doubtful, RUN_UP as usize, PATIENCE / 4);
            let start = if noise.is_empty() {
                self.judged_to
            } else {
                around.start.max(self.judged_to)
            };
            // Without credit, only the settings that the line has had are tried.
            let mut no_credit = 0;
            let may_search = next.is_none() || self.allowance.spend();
            let mut search = Search {
                credit: if may_search {
                    search.credit
                } else {
                    &mut no_credit
                },
                ..*search
            };
            self.reread(
                &mut search,
                &mut pieces,
                Span {
                    start,
                    end: next.map_or(around.end, |next| next.start),
                },
                doubtful.end,
            )?;
        }
        let end = next.map_or(pieces.last().map_or(0, |piece| piece.span.end), |next| {
            next.start
        });
        self.book(search.window, pieces, &noise, end);
        Flow::Continue(())
    }

    /// Reports `pieces`, and the `noise` among them up to `end`.
    fn book(&mut self, window: &Window, pieces: Vec<Piece>, noise: &[Span], end: u64) {
        let mut noise = noise
            .iter()
            .map(|span| Span {
                start: span.start,
                end: span.end.min(end),
            })
            .peekable();
        for piece in pieces {
            let span = Span {
                end: piece.span.end.saturating_add(1),
                ..piece.span
            };
            let usage = match piece.kind {
                Kind::Turning => Usage::Turning,
                Kind::Cut => Usage::Cut,
                Kind::Noise => Usage::Noise,
                Kind::Damage(_) => Usage::Damage,
            };
            // Flags that chance makes in noise are noise, and so is the noise that damage runs into.
            while let Some(zone) = noise.next_if(|zone| zone.start < span.end) {
                self.cover(
                    Span {
                        end: zone.start,
                        ..span
                    },
                    usage,
                );
                self.cover(zone, Usage::Noise);
            }
            self.cover(span, usage);
            self.judged_to = self.judged_to.max(piece.span.end);
            self.with_faults(window, |faults, out| faults.push(piece, out));
        }
    }
}

type Flow = std::ops::ControlFlow<()>;
