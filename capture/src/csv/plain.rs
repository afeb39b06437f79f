//! Runs of rows that hold plain numbers, as nearly all of a long table's do, read into columns.
//!
//! Any other row ends a run and is left to `cell`, which reads these rows alike but slowly.

use std::{collections::BTreeMap, ops::Range};

use fearless_simd::{prelude::*, u8x64};

use super::{
    cell::BLANKS,
    pattern::{Number, Patterns},
    readings::Column,
};
use crate::vector::{GROUP, vectorised};

/// The most rows in a run. Their text and their numbers stay in the first-level cache.
const RUN: usize = 256;

/// The cells at one place in the rows, which are read.
struct Field {
    /// The cells to pass over between the field before and this one.
    skipped: usize,
    is_key: bool,
    /// Which of the table's columns it is, if that is wanted.
    column: Option<usize>,
    /// Where each row's cell starts and ends.
    cells: [[u32; 2]; RUN],
}

pub(super) struct Run {
    delimiter: u8,
    patterns: Patterns,
    /// None if the rows cannot be plain.
    fields: Vec<Field>,
    /// For each row, where the next starts, and the number in its key cell.
    ends: Vec<usize>,
    keys: Vec<Number>,
    /// For each column, its numbers.
    numbers: Vec<[f32; RUN]>,
    spare: Vec<Number>,
}

impl Run {
    pub fn new(delimiter: u8, decimal_comma: bool) -> Self {
        Self {
            delimiter,
            patterns: Patterns::new(delimiter, decimal_comma),
            fields: Vec::new(),
            ends: vec![0; RUN],
            keys: vec![Number::default(); RUN],
            numbers: Vec::new(),
            spare: vec![Number::default(); RUN],
        }
    }

    /// Says which cells are to be read: those at the place `key`, and those of the wanted columns.
    pub fn select(&mut self, key: usize, columns: &[Column]) {
        let wanted = || columns.iter().enumerate().filter(|(_, it)| it.wanted);
        self.fields.clear();
        if wanted().any(|(_, it)| it.is_bus()) {
            return;
        }
        let mut places = BTreeMap::from([(key, None)]);
        places.extend(wanted().map(|(column, it)| (it.index, Some(column))));
        let mut next = 0;
        for (place, column) in places {
            self.fields.push(Field {
                skipped: place - std::mem::replace(&mut next, place + 1),
                is_key: place == key,
                column,
                cells: [[0; 2]; RUN],
            });
        }
        self.numbers.resize(columns.len(), [0.0; RUN]);
    }

    /// Reads up to `most` plain rows from the start of `text`, and gives their keys. A row that is
    /// too near the end of `text` for a whole vector is not plain.
    ///
    /// Each step is a short loop over all the rows, so that the CPU can work on many at once.
    pub fn read(&mut self, text: &[u8], most: usize) -> &[Number] {
        if self.fields.is_empty() {
            return &[];
        }
        let (delimiter, ends) = (self.delimiter, &mut self.ends[..most.min(RUN)]);
        let mut rows =
            vectorised!(simd => Scan::new(simd, text, delimiter).rows(&mut self.fields, ends));
        for field in &self.fields {
            let numbers = if field.is_key {
                &mut self.keys
            } else {
                &mut self.spare
            };
            rows = self.patterns.read(text, &field.cells[..rows], numbers);
            if let Some(column) = field.column {
                for (float, number) in self.numbers[column].iter_mut().zip(&numbers[..rows]) {
                    *float = number.decimal().as_float() as f32;
                }
            }
        }
        &self.keys[..rows]
    }

    /// The octets that the first `rows` rows take, with their line ends.
    pub fn length(&self, rows: usize) -> usize {
        rows.checked_sub(1).map_or(0, |last| self.ends[last])
    }

    /// The numbers of a wanted column, in as many rows as were read.
    pub fn numbers(&self, column: usize) -> &[f32] {
        &self.numbers[column]
    }
}

/// Goes from cell to cell, with the marks of what ends them for a group of octets at a time.
struct Scan<'a, S> {
    simd: S,
    text: &'a [u8],
    delimiter: u8,
    /// Where the next cell starts, and where the next group does.
    at: usize,
    next_group: usize,
    /// In the group before that, the ends that are still ahead, and all the line ends.
    ends: u64,
    line_ends: u64,
    /// Whether the latest cell was the last of its row.
    ends_row: bool,
}

impl<'a, S: Simd> Scan<'a, S> {
    #[inline(always)]
    fn new(simd: S, text: &'a [u8], delimiter: u8) -> Self {
        Self {
            simd,
            text,
            delimiter,
            at: 0,
            next_group: 0,
            ends: 0,
            line_ends: 0,
            ends_row: false,
        }
    }

    /// Cuts a row for each of `ends`, which is told where the next starts. Returns how many it could.
    #[inline(always)]
    fn rows(mut self, fields: &mut [Field], ends: &mut [usize]) -> usize {
        for (row, end) in ends.iter_mut().enumerate() {
            if self.row(fields, row).is_none() {
                return row;
            }
            *end = self.at;
        }
        ends.len()
    }

    #[inline(always)]
    fn row(&mut self, fields: &mut [Field], row: usize) -> Option<()> {
        self.ends_row = false;
        for field in fields {
            for _ in 0..field.skipped {
                // Quotes may hide a delimiter.
                if self.text[self.cell()?].contains(&b'"') {
                    return None;
                }
            }
            let cell = self.cell()?;
            field.cells[row] = [cell.start as u32, cell.end as u32];
        }
        while !self.ends_row {
            self.piece()?;
        }
        if self.text.get(self.at - 1..=self.at)? == b"\r\n" {
            self.piece()?;
        }
        Some(())
    }

    /// The next cell, unless the row has ended.
    #[inline(always)]
    fn cell(&mut self) -> Option<Range<usize>> {
        while !self.ends_row {
            let piece = self.piece()?;
            if self.delimiter != BLANKS || !self.text[piece.clone()].trim_ascii().is_empty() {
                return Some(piece);
            }
        }
        None
    }

    /// The octets up to the next delimiter or line end.
    #[inline(always)]
    fn piece(&mut self) -> Option<Range<usize>> {
        while self.ends == 0 {
            let group = self.text.get(self.next_group..)?.get(..GROUP)?;
            let (octets, delimiter) = (u8x64::from_slice(self.simd, group), self.delimiter);
            let tab = if delimiter == BLANKS {
                b'\t'
            } else {
                delimiter
            };
            self.line_ends = (octets.simd_eq(b'\n') | octets.simd_eq(b'\r')).to_bitmask();
            self.ends =
                (octets.simd_eq(delimiter) | octets.simd_eq(tab)).to_bitmask() | self.line_ends;
            self.next_group += GROUP;
        }
        let place = self.ends.trailing_zeros() as usize;
        let piece = self.at..self.next_group - GROUP + place;
        (self.at, self.ends_row) = (piece.end + 1, self.line_ends >> place & 1 == 1);
        self.ends &= self.ends - 1;
        Some(piece)
    }
}
