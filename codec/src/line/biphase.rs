//! FM and Manchester: bits from intervals of one or two half cells.
//!
//! A run of short intervals can be paired in two ways, and the next long one shows which. An
//! interval of more than two halves is silence, and gives no bits of its own.

use core::hint::select_unpredictable;

use super::recovery::Count;
use super::sink::Group;
use super::steady::{Steady, one_if};
use crate::Cells;

/// The time that the line stayed at one level.
#[derive(Clone, Copy, Debug)]
pub(super) struct Interval {
    pub halves: u64,
    pub high: bool,
    pub start: u64,
    pub end: u64,
    /// Whether a transition began it, and not the start of the stream.
    pub opened: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Fm {
    /// The bit that has a transition in mid-cell.
    split_bit: bool,
    /// Whether a first half waits for its second, and when it began.
    has_half: bool,
    half_since: u64,
    /// Whether a long interval has shown where the boundaries are, and how many in a row came last,
    /// up to one more than a flag has.
    aligned: bool,
    whole_cells: u8,
}

/// The ones of a flag, after which a sender may let go of the line within the next cell.
const FLAG_ONES: u8 = 6;

impl Fm {
    pub fn new(split_bit: bool) -> Self {
        Self {
            split_bit,
            has_half: false,
            half_since: 0,
            aligned: false,
            whole_cells: 0,
        }
    }

    #[inline(always)]
    pub fn push(&mut self, interval: Interval, half: u64, sink: &mut impl FnMut(Cells)) {
        let Interval {
            halves,
            start,
            end,
            opened,
            ..
        } = interval;
        let cell =
            |bit, start: u64| Cells::one(bit, start, start.saturating_add(half.saturating_mul(2)));
        let odd_half = core::mem::take(&mut self.has_half).then_some(self.half_since);
        match (halves, odd_half) {
            (1, None) => (self.has_half, self.half_since) = (true, start),
            (1, Some(since)) => sink(Cells::one(self.split_bit, since, end)),
            (2, odd) => {
                // After silence, the odd half may be of a cell whose first edge was no change.
                // At the end of a flag, it may be of one whose last edge is missing.
                if let Some(since) = odd.filter(|_| !self.aligned || self.whole_cells == FLAG_ONES)
                {
                    let lead = if self.aligned { 0 } else { half };
                    sink(Cells::one(
                        self.split_bit,
                        since.saturating_sub(lead),
                        start,
                    ));
                }
                sink(Cells::one(!self.split_bit, start, end));
            }
            (_, Some(since)) => sink(cell(self.split_bit, since)),
            (_, None) if opened => sink(cell(!self.split_bit, start)),
            (_, None) => {}
        }
        self.whole_cells = match (halves, odd_half) {
            (1, None) => self.whole_cells,
            (2, None) => (self.whole_cells + 1).min(FLAG_ONES + 1),
            _ => 0,
        };
        if halves != 1 {
            self.aligned = halves == 2;
        }
    }
}

impl Steady for Fm {
    #[inline(always)]
    fn step(&mut self, pulse: Count, _: bool) -> Option<Group> {
        if pulse.cells + u64::from(self.has_half) > 2 {
            return None;
        }
        let is_whole = pulse.cells == 2;
        let ends_cell = is_whole | self.has_half;
        let start = select_unpredictable(self.has_half, self.half_since, pulse.start);
        self.whole_cells = select_unpredictable(
            self.has_half,
            0,
            (self.whole_cells + u8::from(is_whole)).min(FLAG_ONES + 1),
        );
        self.aligned |= is_whole;
        (self.has_half, self.half_since) = (!ends_cell, pulse.start);
        Some(one_if(
            ends_cell,
            self.split_bit != is_whole,
            start,
            pulse.end,
        ))
    }
}

/// Manchester whose phase is beyond doubt.
#[derive(Clone)]
pub(super) struct InPhase {
    /// Whether the last transition was between cells.
    pub at_boundary: bool,
    /// The ticks in half a cell.
    pub half: u64,
}

impl Steady for InPhase {
    #[inline(always)]
    fn step(&mut self, pulse: Count, high: bool) -> Option<Group> {
        let halves = pulse.cells + u64::from(self.at_boundary);
        if halves > 2 {
            return None;
        }
        self.at_boundary = halves == 1;
        let (start, end) = (
            pulse.end.saturating_sub(self.half),
            pulse.end.saturating_add(self.half),
        );
        Some(one_if(!self.at_boundary, high, start, end))
    }
}

#[derive(Clone, Debug)]
pub(super) enum Manchester {
    /// Every transition is of unknown kind: so many have passed since `since`.
    Hunting { transitions: u64, since: u64 },
    /// The last transition was in mid-cell. The flag says that only one pulse, which may have been a
    /// spike, and the long interval after it have shown the phase.
    Middle(bool),
    /// The last transition was between cells.
    Boundary(bool),
}

impl Manchester {
    pub const START: Self = Self::Hunting {
        transitions: 0,
        since: 0,
    };

    /// Takes an interval; `closed` says that a transition ended it.
    #[inline(always)]
    pub fn push(
        &mut self,
        interval: Interval,
        closed: bool,
        half: u64,
        sink: &mut impl FnMut(Cells),
    ) {
        let Interval {
            halves,
            high,
            start,
            end,
            opened,
        } = interval;
        let whole = opened && closed;
        let follows_a_pulse = matches!(*self, Self::Hunting { transitions: 2, .. });
        if let Self::Hunting { transitions, since } = *self {
            if whole && halves == 1 {
                *self = Self::Hunting {
                    transitions: transitions.saturating_add(1),
                    since,
                };
                return;
            }
            // A long interval begins in mid-cell, so the cells before it were all alike.
            if transitions > 0 {
                let start_of_run = since.saturating_sub(half * (transitions % 2));
                let (count, end) = (transitions.div_ceil(2), start.saturating_add(half));
                sink(Cells {
                    bit: !high,
                    count,
                    start: start_of_run,
                    end,
                });
            }
            *self = Self::Middle(false);
        }
        *self = match (&*self, halves) {
            (&Self::Middle(unsure), 1) if whole => Self::Boundary(unsure),
            (Self::Middle(_), 2) | (Self::Boundary(_), 1) if whole => {
                sink(Cells::one(
                    high,
                    end.saturating_sub(half),
                    end.saturating_add(half),
                ));
                Self::Middle(follows_a_pulse)
            }
            // A spike gave the wrong phase: only cells' middles are a long interval apart.
            (Self::Boundary(true), 2) if whole => {
                let cell = |bit, middle: u64| {
                    Cells::one(
                        bit,
                        middle.saturating_sub(half),
                        middle.saturating_add(half),
                    )
                };
                sink(Cells {
                    start,
                    ..cell(!high, start)
                });
                sink(cell(high, end));
                Self::Middle(false)
            }
            _ => Self::Hunting {
                transitions: u64::from(closed),
                since: end,
            },
        };
    }
}
