//! How a line decoder hands on its bits.

use crate::Cells;

/// The few cells between two edges, which are equally long but may differ in value. Not a stable API.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Group {
    /// Their values, the first lowest. The other bits are zeros.
    pub bits: u16,
    /// How many there are: from one to eight.
    pub count: u32,
    /// When the first begins, in ticks.
    pub start: u64,
    /// When the last ends, in ticks.
    pub end: u64,
}

/// Takes what [`LineDecoder::decode_to`](super::LineDecoder::decode_to) reads. Not a stable API.
pub trait CellSink {
    /// Takes a run of any length.
    fn run(&mut self, cells: Cells);

    /// Takes groups with no gap between them. The cells after the first of each are alike.
    fn groups(&mut self, groups: &[Group]);
}

/// Gives a closure each group as runs.
pub(super) struct Runs<F>(pub F);

impl<F: FnMut(Cells)> CellSink for Runs<F> {
    #[inline(always)]
    fn run(&mut self, cells: Cells) {
        self.0(cells);
    }

    #[inline]
    fn groups(&mut self, groups: &[Group]) {
        for group in groups {
            let mut cells = Cells {
                bit: group.bits & 1 == 1,
                count: group.count.into(),
                start: group.start,
                end: group.end,
            };
            if cells.count > 1 && cells.bit != (group.bits & 2 == 2) {
                let rest;
                (cells, rest) = split_first(cells);
                self.0(cells);
                cells = Cells {
                    bit: !cells.bit,
                    ..rest
                };
            }
            self.0(cells);
        }
    }
}

/// The first of `cells`, and the others, which may be none.
#[inline]
pub(super) fn split_first(cells: Cells) -> (Cells, Cells) {
    let split = cells.start + (cells.end - cells.start) / cells.count;
    let rest = Cells {
        count: cells.count - 1,
        start: split,
        ..cells
    };
    (Cells::one(cells.bit, cells.start, split), rest)
}
