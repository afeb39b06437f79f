//! Reading a table's rows, and telling them from footers and the tops of further exports.

use std::ops::Range;

use super::{
    axis::Axis,
    cell::{self, Value},
    clock::Clock,
    columns,
    headings::Headings,
    plain::{Cells, Spelling},
    radix,
    readings::{Column, not_a_number},
    seams::{Interruption, Preamble, Step},
    settings::{Settings, plain},
    shape::Sheet,
};
use crate::{
    Error, Notes, Options,
    source::{Block, Header},
};

/// The labels of the rows that spreadsheets add under a table.
const SUMMARIES: [&str; 7] = ["total", "sum", "mean", "average", "min", "max", "count"];

pub(super) struct Rows {
    delimiter: u8,
    decimal_comma: bool,
    clock: Clock,
    /// The column by which a row is judged: the time, or else the first channel.
    key: usize,
    pub columns: Vec<Column>,
    preamble: Preamble,
    /// A row of text, which is a footer unless more numbers follow.
    stray: Option<Error>,
    /// Whether that is a heading under which the rows cannot be read.
    is_other_table: bool,
    after_gap: bool,
    /// The error that the latest row is, unless the next is also earlier than the time before it.
    restart: Option<(Error, i128)>,
    has_seams: bool,
    /// The numbers of a plain row, which are taken only once all have been read.
    numbers: Vec<f32>,
    pub notes: Notes,
}

impl Rows {
    pub fn new(sheet: &Sheet, options: &Options) -> Result<(Header, Self), Error> {
        let notes = Notes::default();
        let (settings, headings) = (Settings::gather(sheet), Headings::find(sheet));
        let axis = Axis::find(sheet, &headings, &settings, options.time_column)?;
        if let Some(number) = axis.rival.map(|column| column + 1) {
            notes.add(format!("column {number} has other times, which are not used; for the channels after it, give --time-column {number}"));
        }
        let (columns, channels) =
            columns::assign(sheet, &headings, &settings, &axis, options, &notes)?;
        let (header, clock) = Clock::new(sheet, &axis, &settings, channels, options, &notes)?;
        let key = clock.column.unwrap_or(columns[0].index);
        let rows = Self {
            delimiter: sheet.delimiter,
            decimal_comma: sheet.decimal_comma,
            clock,
            key,
            numbers: vec![0.0; columns.len()],
            columns,
            preamble: Preamble::new(sheet, &headings, key),
            stray: None,
            is_other_table: false,
            after_gap: false,
            restart: None,
            has_seams: false,
            notes,
        };
        Ok((header, rows))
    }

    /// Takes the rows of `text` that end at `ends`, and returns where the next one starts.
    pub fn take_all(
        &mut self,
        text: &[u8],
        ends: impl Iterator<Item = usize>,
        block: &mut Block,
        locate: impl Fn(Error, usize) -> Error,
    ) -> Result<usize, Error> {
        let has_bus = self.columns.iter().any(|it| it.wanted && it.is_bus());
        let spelling = Spelling::new(self.delimiter, self.decimal_comma).filter(|_| !has_bus);
        // The latest row, if it was plain, since the clock has then yet to be shown its time cell.
        let (mut start, mut unquoted) = (0, None);
        for end in ends {
            let between_pair = end == start
                && text.get(end) == Some(&b'\n')
                && end.checked_sub(1).is_none_or(|at| text[at] == b'\r');
            if !between_pair {
                let locate = |error| locate(error, start);
                let plain = spelling.map(|it| it.cells(&text[start..], end - start));
                if let Some(tick) = plain.and_then(|cells| self.read_plain(cells)) {
                    self.take_plain(tick, block).map_err(locate)?;
                    unquoted = Some(start..end);
                } else {
                    self.quote(text, unquoted.take());
                    self.take(&text[start..end], block, locate)?;
                }
            }
            start = text.len().min(end + 1);
        }
        self.quote(text, unquoted);
        Ok(start)
    }

    /// Reads the numbers of a row that holds nothing else and only continues the table, and gives
    /// its tick. Any other row changes nothing.
    #[inline(always)]
    fn read_plain(&mut self, mut cells: Cells<'_>) -> Option<u64> {
        if self.stray.is_some() || self.restart.is_some() || self.key > self.columns[0].index {
            return None;
        }
        for _ in 0..self.key {
            cells.skip()?;
        }
        let (key, mut next) = (cells.number()?, self.key + 1);
        for (column, number) in self.columns.iter().zip(&mut self.numbers) {
            if column.index == self.key {
                *number = key.as_float() as f32;
            } else if column.wanted {
                for _ in next..column.index {
                    cells.skip()?;
                }
                (*number, next) = (cells.number()?.as_float() as f32, column.index + 1);
            }
        }
        self.clock.follow(key)
    }

    #[inline(always)]
    fn take_plain(&mut self, tick: u64, block: &mut Block) -> Result<(), Error> {
        (block.time, self.after_gap) = (tick, false);
        for (column, &number) in self.columns.iter_mut().zip(&self.numbers) {
            if column.wanted {
                column.take_number(number, block)?;
            }
        }
        Ok(())
    }

    fn quote(&mut self, text: &[u8], row: Option<Range<usize>>) {
        if let Some(cell) =
            row.and_then(|row| cell::split(&text[row], self.delimiter).nth(self.key))
        {
            self.clock.quote(cell);
        }
    }

    /// Takes a row of any kind.
    #[inline(never)]
    fn take(
        &mut self,
        row: &[u8],
        block: &mut Block,
        locate: impl Fn(Error) -> Error,
    ) -> Result<(), Error> {
        let delimiter = self.delimiter;
        let cell = |column| cell::split(row, delimiter).nth(column).unwrap_or_default();
        let mut cells = cell::split(row, delimiter);
        let key = cells.nth(self.key).unwrap_or_default();
        let value = Value::parse(key, self.decimal_comma);
        if !value.is_data() && self.passes_over(row, key, value, &locate) {
            return Ok(());
        }
        self.after_gap = false;
        let stated = self.clock.stated(key, value);
        let stated = stated.map_err(|error| self.stray.take().unwrap_or_else(|| locate(error)))?;
        let seams = &mut self.clock.seams;
        let mark = seams.column().map(cell);
        let mark = mark.map_or(Value::Empty, |mark| Value::parse(mark, self.decimal_comma));
        let step = seams.step(stated, mark);
        if step != Step::Continues || self.stray.is_some() || self.restart.is_some() {
            self.follow_break(step, key, stated, &locate)?;
        }
        let moment = self
            .clock
            .advance(key, value, stated, step != Step::Continues);
        let moment = moment.map_err(&locate)?;
        block.time = moment.tick;
        if let Some(seam) = moment.seam {
            block.seams.push(seam);
        }

        let mut next = self.key + 1;
        if self.columns[0].index < next {
            (cells, next) = (cell::split(row, delimiter), 0);
        }
        for column in &mut self.columns {
            let Some(cell) = cells.nth(column.index - next) else {
                break;
            };
            next = column.index + 1;
            if column.wanted {
                column
                    .take(cell, self.decimal_comma, block)
                    .map_err(&locate)?;
            }
        }
        Ok(())
    }

    /// Ends the table.
    pub fn finish(&mut self) -> Result<(), Error> {
        self.restart.take().map_or(Ok(()), |(error, _)| Err(error))
    }

    /// Whether a row whose `key` cell is no number is no sample either.
    #[cold]
    fn passes_over(
        &mut self,
        row: &[u8],
        key: &[u8],
        value: Value,
        locate: impl Fn(Error) -> Error,
    ) -> bool {
        if cell::is_comment(row) {
            return true;
        }
        if self.clock.column.is_none() && self.columns[0].is_bus() && radix::is_word(key) {
            return false;
        }
        let cells: Vec<_> = cell::split(row, self.delimiter)
            .take(super::shape::CELLS)
            .collect();
        let readings = self
            .columns
            .iter()
            .filter_map(|column| cells.get(column.index));
        let has_data = { readings }.any(|cell| Value::parse(cell, false).is_data());
        if value == Value::Empty {
            self.after_gap |= !has_data;
            return !has_data;
        }
        match self.preamble.judge(&cells) {
            Interruption::Heading => self.clock.seams.announce(),
            Interruption::OtherHeading if !self.is_other_table => {
                self.is_other_table = true;
                self.stray = Some(locate(Error::malformed(
                    "another table begins here, with other headings; put it in a file of its own",
                )));
            }
            Interruption::Unknown
                if has_data
                    && !self.after_gap
                    && !SUMMARIES.contains(&&*plain(&cell::text(key))) =>
            {
                return false;
            }
            _ => {}
        }
        self.stray.get_or_insert_with(|| locate(not_a_number(key)));
        true
    }

    /// Judges a row that begins a segment, or follows text or a restart.
    #[cold]
    fn follow_break(
        &mut self,
        step: Step,
        key: &[u8],
        stated: i128,
        locate: impl Fn(Error) -> Error,
    ) -> Result<(), Error> {
        let restart = self.restart.take();
        let is_confirmed = restart.is_some();
        if let Some((error, _)) = restart.filter(|(_, before)| stated > *before) {
            return Err(error);
        }
        let is_fault = step == Step::Continues || self.is_other_table;
        if let Some(stray) = self.stray.take().filter(|_| is_fault) {
            return Err(stray);
        }
        if step == Step::Restart {
            self.restart = Some((locate(self.clock.backwards(key)), self.clock.latest()));
        }
        if (step == Step::Seam || is_confirmed) && !std::mem::replace(&mut self.has_seams, true) {
            self.notes.add(
                "the table is in segments, and each is read as a capture of its own; where time starts again, it is counted on from the segment before",
            );
        }
        Ok(())
    }
}
