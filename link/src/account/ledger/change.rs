//! Following a line whose settings change.

use super::{Entry, Flow, Ledger, RUN_UP, Reception, cell_of};
use crate::account::{Cause, Fault, Piece};
use crate::detect::{Reread, Search, rate};
use crate::{Event, Frame, Settings, Span, Status};

/// Rates within this ratio are one rate, from senders whose clocks differ.
const SAME_RATE: f64 = 1.12;
/// If so many frames in a row show no settings that suit them better, the wire only distorts them.
const MISFITS: u32 = 4;
/// The most settings of its past that a line remembers.
const REMEMBERED: usize = 4;

impl Ledger {
    /// Looks for settings that suit a good frame better than those which read it.
    pub(super) fn try_fit(
        &mut self,
        search: &mut Search<'_>,
        frame: &Frame<'_>,
        time: Span,
    ) -> Flow {
        if self.line.clock.is_some() {
            return Flow::Continue(());
        }
        let changes = search
            .window
            .soon_within(self.line.data, time, &mut self.passed);
        let fits = frame
            .format()
            .fits(frame, changes, &self.reception.settings);
        self.misfits = if fits {
            0
        } else {
            self.misfits.saturating_add(1)
        };
        if (1..=MISFITS).contains(&self.misfits) {
            let around =
                search
                    .window
                    .around(self.line.data, time, RUN_UP as usize, RUN_UP as usize);
            let span = Span {
                start: around.start.max(self.judged_to),
                ..around
            };
            let mut pieces = std::mem::take(&mut self.pending);
            self.reread(search, &mut pieces, span, time.end)?;
            self.pending = pieces;
        }
        Flow::Continue(())
    }

    /// Looks for other settings within `span`, whose first good frame begins before `before`. If
    /// there are any, it books the `pieces` before that frame, takes them up, and breaks off.
    pub(super) fn reread(
        &mut self,
        search: &mut Search<'_>,
        pieces: &mut Vec<Piece>,
        span: Span,
        before: u64,
    ) -> Flow {
        let old = self.reception.settings;
        let found = search.reread(self.line, &old, &self.had, span);
        let found = found.and_then(|found| Some((found.first.time?, found)));
        let Some((
            time,
            Reread {
                settings: new,
                first,
                from,
            },
        )) = found.filter(|(time, _)| (self.reread_to..before).contains(&time.start))
        else {
            return Flow::Continue(());
        };
        // Settings that never gave a frame were only a guess, and the line is read again from the start.
        let start = match self.last_good {
            Some(last) => time
                .start
                .saturating_sub(cell_of(&first, time).saturating_mul(RUN_UP))
                .max(last.start + 1)
                .max(if from > span.start { from } else { 0 }),
            None => self.judged_to.min(span.start),
        };
        let Ok(reception) = Reception::new(
            search.window,
            self.line,
            new,
            start,
            self.filter_is_given,
            self.extras,
        ) else {
            return Flow::Continue(());
        };
        let rates = old
            .period
            .zip(new.period)
            .map(|(old, new)| rate::is_near(old.ticks(), new.ticks(), SAME_RATE));
        let differs = rates == Some(false)
            || Settings {
                period: None,
                ..old
            } != Settings {
                period: None,
                layout: old.layout,
                ..new
            };

        // The old settings may only have been a worse way to read the same line.
        let is_change = differs
            && !self
                .last_good
                .is_some_and(|last| search.suits(self.line, &new, last));

        let mut kept = pieces
            .partition_point(|piece| self.last_good.is_some() && piece.span.end <= time.start);
        // What the old settings make of the new fill is the change itself, unlike a damaged frame.
        let is_frame = |piece: &Piece| {
            piece
                .frame
                .as_ref()
                .is_some_and(|frame| frame.status == Status::BadFcs)
        };
        while is_change
            && kept > 0
            && (pieces[kept - 1].span.end > start
                || !is_frame(&pieces[kept - 1])
                || pieces.get(kept).is_some_and(|piece| piece.continues))
        {
            kept -= 1;
        }
        let unread = pieces[kept..].iter().find(|piece| piece.is_damage());
        let change = Span {
            start: unread.map_or(time.start, |piece| piece.span.start.min(time.start)),
            ..time
        };
        self.book(search.window, pieces.drain(..kept).collect(), &[], start);
        self.with_faults(search.window, |faults, out| faults.end(out));
        if is_change && self.last_good.is_some() && !std::mem::replace(&mut self.has_changed, true)
        {
            let words = [old, new].map(|settings| settings.describe(search.known.ticks_per_second));
            let words = [
                format!("the wire to stay {}", words[0]),
                format!("it change to {}", words[1]),
            ];
            self.report(Event::Fault(
                Fault::described(Cause::Settings, change, words).into(),
            ));
        }
        if is_change && self.last_good.is_some() {
            self.changed_at = Some(time.start);
        }
        if differs || self.last_good.is_none() {
            self.enter(
                time.start.min(self.busy_since().unwrap_or(u64::MAX)),
                Entry::Settings(new),
            );
        }
        self.had.retain(|had| *had != new && *had != old);
        self.had.insert(0, old);
        self.had.truncate(REMEMBERED);
        self.cells.retain(|cell| cell.time.start < start);
        (self.reception, self.reread_to) = (reception, time.start + 1);
        (self.misfits, self.allowance) = Default::default();
        self.pending.clear();
        Flow::Break(())
    }
}
