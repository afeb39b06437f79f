//! SDLC from timed cells: packs them into words for the deframer, and maps its offsets back.

use ringwire_codec::{Bits, CellSink, Cells, Edge, Group, Period};

use super::framing::{Framing, Times, Unwrap};
use super::scan::MARKS;
use super::timeline::Timeline;
use crate::Settings;
use crate::protocol::sdlc::packed::Packed;
use crate::protocol::{Detail, Finding};

/// The runs that are gathered for one call of the deframer.
const BLOCK: usize = 4096;
/// So many equal bits flush the descrambler and make any run of ones an idle line.
const SETTLED: u64 = 64;
/// A code with an edge in every cell is silent after so many cells without one. A damaged cell or
/// LocalTalk's sync pulse leaves fewer.
const SILENCE: f64 = 8.0;

/// Notices that a line has fallen silent. Its decoder gives no bits then, so the account is given
/// ones, as an idle line would give.
#[derive(Clone, Copy, Debug)]
struct Silence {
    /// The ticks without a cell that make one.
    least: u64,
    /// When the last cell ended, or the stream began.
    last_cell: Option<u64>,
    /// Whether no cell has come since the last silence.
    lasts: bool,
    last_change: Edge,
    now: u64,
}

#[derive(Clone, Debug)]
pub(super) struct TimedDeframer {
    unwrap: Unwrap,
    nrzi: bool,
    framing: Framing,
    /// The most bits in a frame that is not too long.
    longest: u64,
    timeline: Timeline,
    silence: Silence,
    /// The bits not yet deframed.
    held: Packed,
}

/// A deframer with the sink for what it finds.
pub(super) struct Feed<'a, 's> {
    pub framing: &'a mut TimedDeframer,
    pub sink: &'a mut (dyn FnMut(Finding<'_>) + 's),
}

impl CellSink for Feed<'_, '_> {
    #[inline(always)]
    fn run(&mut self, cells: Cells) {
        self.framing.push(cells, self.sink);
    }

    #[inline(always)]
    fn groups(&mut self, groups: &[Group]) {
        self.framing.push_groups(groups, self.sink);
    }
}

impl TimedDeframer {
    /// `nrzi` says that the cells are NRZI levels, not yet bits. A line without a clock wire has
    /// a `period`.
    pub fn new(settings: &Settings, nrzi: bool, period: Option<Period>, detail: Detail) -> Self {
        let period = period.filter(|_| detail == Detail::Account);
        Self {
            unwrap: Unwrap::new(nrzi, settings.g3ruh),
            nrzi,
            framing: Framing::new(settings, detail),
            longest: (settings.max_frame as u64)
                .saturating_add(8)
                .saturating_mul(10),
            timeline: Timeline::default(),
            silence: Silence {
                least: period.map_or(u64::MAX, |period| period.times(SILENCE)),
                last_cell: None,
                lasts: false,
                last_change: Edge::default(),
                now: 0,
            },
            held: Packed::default(),
        }
    }

    pub fn report_bits(&mut self) {
        self.framing.report_bits = true;
    }

    /// Takes the edges whose cells are to come next.
    pub fn look_ahead(&mut self, edges: &[Edge]) {
        let (Some(first), Some(last)) = (edges.first(), edges.last()) else {
            return;
        };
        let silence = &mut self.silence;
        if silence.last_cell.is_none() {
            (silence.last_cell, silence.last_change) = (Some(first.time), *first);
            self.framing
                .sorter
                .iter_mut()
                .for_each(|sorter| sorter.began = first.time);
        }
        let same = edges
            .iter()
            .rev()
            .take_while(|edge| edge.level == last.level)
            .count();
        if same < edges.len() || last.level != silence.last_change.level {
            silence.last_change = edges[edges.len() - same];
        }
        silence.now = last.time;
    }

    /// Passes on what the edges so far decide, or with `last`, ends the stream.
    pub fn catch_up(&mut self, last: bool, sink: &mut dyn FnMut(Finding<'_>)) {
        let Silence {
            least,
            last_cell,
            last_change,
            now,
            ..
        } = self.silence;
        if now.saturating_sub(last_change.time.max(last_cell.unwrap_or(now))) > least {
            self.fall_silent(sink);
        }
        self.flush(sink);
        if last {
            self.framing.finish(&self.timeline, now, sink);
            self.timeline = Timeline::default();
            self.unwrap.reset();
        }
    }

    #[cold]
    fn fall_silent(&mut self, sink: &mut dyn FnMut(Finding<'_>)) {
        if std::mem::replace(&mut self.silence.lasts, true) {
            return;
        }
        self.flush(sink);
        let start = self.silence.last_cell.unwrap_or(0);
        let (count, end) = (MARKS, start.saturating_add(self.silence.least));
        let offset = self.framing.position();
        self.timeline.silence = Some(offset);
        self.timeline.push(offset, count, start, end);
        // They are not on the wire, so they pass by the descrambler and are not shown.
        let shown = std::mem::take(&mut self.framing.report_bits);
        self.framing.push(
            &Bits::from_slice(&[0xff; 2])[..count as usize],
            &self.timeline,
            sink,
        );
        self.framing.report_bits = shown;
    }

    #[inline(always)]
    pub fn push(&mut self, cells: Cells, sink: &mut dyn FnMut(Finding<'_>)) {
        self.hear(cells.start, cells.end, sink);
        if cells.count > 2 * SETTLED {
            return self.push_long(cells, sink);
        }
        self.append(cells);
        if self.timeline.len() >= BLOCK {
            self.flush(sink);
        }
    }

    fn push_groups(&mut self, groups: &[Group], sink: &mut dyn FnMut(Finding<'_>)) {
        let (Some(first), Some(last)) = (groups.first(), groups.last()) else {
            return;
        };
        self.hear(first.start, last.end, sink);
        self.timeline.extend(self.offset(), groups);
        self.held.groups(groups);
        if self.timeline.len() >= BLOCK {
            self.flush(sink);
        }
    }

    /// Notes that the line had cells from the tick `start` to the tick `end`.
    #[inline(always)]
    fn hear(&mut self, start: u64, end: u64, sink: &mut dyn FnMut(Finding<'_>)) {
        if start.saturating_sub(self.silence.last_cell.unwrap_or(0)) > self.silence.least {
            self.fall_silent(sink);
        }
        (self.silence.last_cell, self.silence.lasts) = (Some(end), false);
    }

    /// The offset of the next bit.
    #[inline(always)]
    fn offset(&self) -> u64 {
        self.framing.position() + self.held.len() as u64
    }

    /// Leaves out the middle of a long run, wherever that cannot change a frame.
    #[cold]
    fn push_long(&mut self, cells: Cells, sink: &mut dyn FnMut(Finding<'_>)) {
        let part = |from, to| Cells {
            count: to - from,
            start: cells.start_of(from),
            end: cells.start_of(to),
            ..cells
        };
        self.append(part(0, SETTLED));
        self.flush(sink);
        let open = self
            .framing
            .deframer
            .open_frame()
            .filter(|_| !cells.bit && !self.nrzi);
        let room = open.map_or(0, |start| {
            self.longest.saturating_sub(self.framing.position() - start)
        });
        let kept = (cells.count - SETTLED).min(room + SETTLED);
        if let Some(start) = open {
            let (frame, zeros) = self.timeline.left_out;
            let zeros = if frame == start { zeros } else { 0 };
            self.timeline.left_out = (start, zeros.saturating_add(cells.count - SETTLED - kept));
        }
        self.append(part(cells.count - kept, cells.count));
        self.flush(sink);
    }

    #[inline(always)]
    fn append(&mut self, cells: Cells) {
        self.timeline
            .push(self.offset(), cells.count, cells.start, cells.end);
        self.held.run(cells);
    }

    #[inline(never)]
    fn flush(&mut self, sink: &mut dyn FnMut(Finding<'_>)) {
        let Self {
            unwrap,
            framing,
            timeline,
            held,
            ..
        } = self;
        unwrap.decode(held.bits(), &mut |bits| framing.push(bits, timeline, sink));
        timeline.pinned = framing
            .deframer
            .open_frame()
            .map(|offset| (offset, timeline.start(offset)));
        timeline.forget();
        held.clear();
    }

    /// When the frame or piece that is under way began, as of the last flush.
    pub fn busy_since(&self) -> Option<u64> {
        let opened = self.timeline.pinned.map(|(_, time)| time);
        match &self.framing.sorter {
            Some(sorter) => sorter
                .busy_since()
                .map(|since| opened.map_or(since, |opened| opened.min(since))),
            None => opened.filter(|_| self.framing.deframer.in_frame()),
        }
    }
}
