//! Where one segment of a table ends and the next begins, with an unknown time between them.
//!
//! A scope with segmented memory, or an analyser that is triggered again, writes its segments one
//! after another. So does a person who joins two exports.

use std::collections::HashSet;

use super::{
    axis::Axis,
    cell::{self, Value},
    headings::Headings,
    settings::{Settings, name_and_unit, plain},
    shape::{Row, Sheet},
};
use crate::decimal::{Decimal, time_unit};

/// No frame fits in fewer rows, so a time that goes back sooner is an error and no new segment.
const FEWEST_ROWS: u64 = 16;
/// Between the segments of a declared size, time jumps by more than so many of its steps.
const JUMP: i128 = 2;

/// A time that falls back into the first such part of a segment begins the next one.
const NEAR_THE_START: i128 = 16;

/// How a column shows a new segment.
#[derive(Clone, Copy)]
pub(super) enum Marker {
    /// It counts within a segment.
    Restarts,
    /// It numbers the segments.
    Changes,
}

/// What a row is to the rows before it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Step {
    Continues,
    /// The file says that a segment begins.
    Seam,
    /// Only its time does, which may also be one damaged cell.
    Restart,
}

#[derive(Clone)]
pub(super) struct Seams {
    marker: Option<(usize, Marker)>,
    latest_mark: Option<Decimal>,
    /// The rows of each segment, where the file declares that.
    size: Option<u64>,
    /// Whether a heading has come since the last row.
    announced: bool,
    /// The rows of this segment so far, and the times of its first two and its last.
    rows: u64,
    times: [i128; 3],
}

impl Seams {
    pub fn new(axis: &Axis, settings: &Settings) -> Self {
        Self {
            marker: axis.marker,
            latest_mark: None,
            size: settings.segment_size,
            announced: false,
            rows: 0,
            times: [0; 3],
        }
    }

    /// The column whose cell [`step`](Self::step) wants.
    pub fn column(&self) -> Option<usize> {
        self.marker.map(|(column, _)| column)
    }

    /// Notes a heading in mid-table.
    pub fn announce(&mut self) {
        self.announced = true;
    }

    /// How many of the next rows continue this segment, if only their times do not go back.
    pub fn quiet_rows(&self) -> u64 {
        if self.marker.is_some() || self.announced || self.rows < 2 {
            return 0;
        }
        let left = self.size.and_then(|size| size.checked_sub(self.rows));
        left.unwrap_or(u64::MAX)
    }

    /// Takes so many such `rows`, the last of them at `time`.
    pub fn pass(&mut self, rows: u64, time: i128) {
        self.times[2] = time;
        self.rows += rows;
    }

    /// Takes the next row's `time`, in any unit, and what its marker's cell holds.
    #[inline]
    pub fn step(&mut self, time: i128, mark: Value) -> Step {
        let [first, second, latest] = self.times;
        let is_long = self.rows >= FEWEST_ROWS;
        let jumps = || !(1..=(second - first) * JUMP).contains(&(time - latest));
        let is_full = self.size == Some(self.rows) && self.rows > 1 && jumps();
        let is_announced = std::mem::take(&mut self.announced) && is_long;
        let step = if self.is_marked(mark) || is_full || is_announced {
            Step::Seam
        } else if time < latest
            && is_long
            && (time < second.max(first + (latest - first) / NEAR_THE_START)
                || time < 0 && latest >= 0)
        {
            // It is back at the start, or before the trigger again.
            Step::Restart
        } else {
            Step::Continues
        };
        if step != Step::Continues {
            self.rows = 0;
        }
        self.times = match self.rows {
            0 => [time; 3],
            1 => [first, time, time],
            _ => [first, second, time],
        };
        self.rows += 1;
        step
    }

    fn is_marked(&mut self, mark: Value) -> bool {
        let (Some((_, marker)), Value::Number(mark, _)) = (self.marker, mark) else {
            return false;
        };
        let before = self.latest_mark.replace(mark);
        before.is_some_and(|before| match marker {
            Marker::Restarts => mark.compare(before).is_lt(),
            Marker::Changes => mark.compare(before).is_ne(),
        })
    }
}

/// What stood above the table, by which the top of a further export is known.
pub(super) struct Preamble {
    /// The table's columns, and the place among them of the one by which rows are judged.
    columns: Vec<usize>,
    key: usize,
    labels: HashSet<String>,
    /// The cells of those columns in each row of headings.
    headings: Vec<Vec<String>>,
}

/// What a row of text in mid-table is.
#[derive(PartialEq, Eq)]
pub(super) enum Interruption {
    /// The headings again, or a segment's title.
    Heading,
    /// Headings with other names or units, so the rows below are not more of the same.
    OtherHeading,
    Setting,
    Unknown,
}

impl Preamble {
    pub fn new(sheet: &Sheet, headings: &Headings, key: usize) -> Self {
        let above = sheet.rows[..sheet.start].iter().chain(&sheet.radices);
        let texts = |row: &Row| {
            let columns = sheet.columns.iter();
            columns
                .map(|&column| cell::text(row.cell(column)))
                .collect()
        };
        Self {
            columns: sheet.columns.clone(),
            key: sheet.columns.binary_search(&key).unwrap_or(0),
            labels: above.map(|row| plain(&cell::text(row.cell(key)))).collect(),
            headings: headings.rows().map(texts).collect(),
        }
    }

    pub fn judge(&self, cells: &[&[u8]]) -> Interruption {
        let text = |&column: &usize| cell::text(cells.get(column).copied().unwrap_or_default());
        let texts: Vec<_> = self.columns.iter().map(text).collect();
        let label = &texts[self.key];
        let spans = texts.iter().all(|text| !text.is_empty());
        let has_unit = name_and_unit(label, time_unit).1.is_some();
        if self.headings.contains(&texts) || plain(label).starts_with("segment") {
            Interruption::Heading
        } else if self.headings.iter().any(|row| row[self.key] == *label)
            || spans && has_unit && !self.labels.contains(&plain(label))
        {
            Interruption::OtherHeading
        } else if self.labels.contains(&plain(label)) {
            Interruption::Setting
        } else {
            Interruption::Unknown
        }
    }
}
