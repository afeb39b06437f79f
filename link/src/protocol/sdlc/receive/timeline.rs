//! Maps the offsets of recent bits back to times.

use ringwire_codec::{Cells, Group};
use ringwire_sdlc as sdlc;

use super::framing::Times;
use super::scan::MARKS;
use crate::{Frame, Span, Status};

/// The last runs, which may hold the beginning of a flag or of a rest.
const OVERLAP: usize = 32;

/// Bits that are equally long.
#[derive(Clone, Copy, Debug)]
struct Run {
    /// The offset of the first, and how many they are.
    first: u64,
    count: u64,
    start: u64,
    end: u64,
}

/// When each recent bit was on the wire.
#[derive(Clone, Debug, Default)]
pub(super) struct Timeline {
    runs: Vec<Run>,
    /// The offset and the time at which the open frame began.
    pub pinned: Option<(u64, u64)>,
    /// The offset of a frame that is too long, and how many of its zeros were left out.
    pub left_out: (u64, u64),
    /// The offset of the ones that stand for the latest silence.
    pub silence: Option<u64>,
}

impl Timeline {
    pub fn len(&self) -> usize {
        self.runs.len()
    }

    /// Notes that the `count` bits from the offset `first` on span these times.
    #[inline(always)]
    pub fn push(&mut self, first: u64, count: u64, start: u64, end: u64) {
        self.runs.push(Run {
            first,
            count,
            start,
            end,
        });
    }

    /// The same for `groups`, whose bits begin at the offset `next`.
    #[inline]
    pub fn extend(&mut self, mut next: u64, groups: &[Group]) {
        self.runs.extend(groups.iter().map(|group| {
            let (first, count) = (next, group.count.into());
            next += count;
            Run {
                first,
                count,
                start: group.start,
                end: group.end,
            }
        }));
    }

    /// Forgets all but the last runs.
    pub fn forget(&mut self) {
        self.runs.drain(..self.runs.len().saturating_sub(OVERLAP));
    }

    /// When the bit at `offset` begins, or with `after` 1, ends.
    fn time(&self, offset: u64, after: u64) -> u64 {
        let index = self.runs.partition_point(|run| run.first <= offset);
        self.runs.get(index.saturating_sub(1)).map_or(0, |run| {
            let &Run {
                first,
                count,
                start,
                end,
            } = run;
            let cells = Cells {
                bit: false,
                count,
                start,
                end,
            };
            cells.start_of(offset.saturating_sub(first) + after)
        })
    }
}

impl Times for Timeline {
    fn start(&self, offset: u64) -> u64 {
        self.pinned
            .filter(|pinned| pinned.0 == offset)
            .map_or_else(|| self.time(offset, 0), |pinned| pinned.1)
    }

    fn end(&self, offset: u64) -> u64 {
        self.time(offset.saturating_sub(1), 1)
    }

    fn cell(&self) -> u64 {
        let recent = self.runs.iter().rev().take(OVERLAP);
        let widths = recent.map(|run| run.end.saturating_sub(run.start) / run.count.max(1));
        widths.filter(|width| *width > 0).min().unwrap_or(1)
    }

    fn place<'a>(&self, mut frame: sdlc::Frame<'a>) -> Frame<'a> {
        if frame.start == self.left_out.0 {
            frame.bit_len = frame.bit_len.saturating_add(self.left_out.1);
        }
        let start = self.start(frame.start);
        let time = Some(Span {
            start,
            end: self.end(frame.end).max(start),
        });
        let silenced = |silence: u64| (silence + 1..=silence + MARKS).contains(&frame.end);
        let stopped = frame.status == sdlc::Status::Abort && self.silence.is_some_and(silenced);
        let frame = Frame::from(frame);
        Frame {
            time,
            bit: None,
            status: if stopped {
                Status::Stopped
            } else {
                frame.status
            },
            ..frame
        }
    }

    fn go_ahead(&self, bit: u64) -> Option<u64> {
        Some(self.time(bit.saturating_sub(7), 0))
    }
}
