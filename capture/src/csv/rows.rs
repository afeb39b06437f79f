//! Reading a table's rows, and telling them from footers and the tops of further exports.

use super::{
    axis::Axis,
    cell::{self, Value},
    clock::Clock,
    columns,
    headings::Headings,
    plain::Run,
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
    /// Whether the text so far ends with what may be half of a line end.
    after_return: bool,
    /// The error that the latest row is, unless the next is also earlier than the time before it.
    restart: Option<(Error, i128)>,
    has_seams: bool,
    run: Run,
    /// The ticks of that run's rows.
    ticks: Vec<u64>,
    /// The tries since the last that gave a run of several rows.
    vain_tries: u32,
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
        let mut run = Run::new(sheet.delimiter, sheet.decimal_comma);
        run.select(key, &columns);
        let rows = Self {
            delimiter: sheet.delimiter,
            decimal_comma: sheet.decimal_comma,
            clock,
            key,
            run,
            ticks: Vec::new(),
            vain_tries: 0,
            columns,
            preamble: Preamble::new(sheet, &headings, key),
            stray: None,
            is_other_table: false,
            after_gap: false,
            after_return: false,
            restart: None,
            has_seams: false,
            notes,
        };
        Ok((header, rows))
    }

    pub fn select(&mut self, wanted: &[bool]) {
        for column in &mut self.columns {
            let is_wanted = column.channels().any(|channel| wanted[channel as usize]);
            column.wanted = is_wanted;
        }
        self.run.select(self.key, &self.columns);
    }

    /// Reports bit `bit` of the channel `bus` as `channel`, if there is such a bit.
    pub fn tap(&mut self, bus: u32, bit: i64, channel: u32) -> bool {
        let exists = (self.columns.iter_mut()).any(|column| column.tap(bus, bit, channel));
        self.run.select(self.key, &self.columns);
        exists
    }

    /// Takes whole rows. `locate` gives an error the place of an octet of `text`.
    pub fn take_all(
        &mut self,
        text: &[u8],
        block: &mut Block,
        locate: impl Fn(Error, usize) -> Error,
    ) -> Result<(), Error> {
        let mut start = usize::from(self.after_return && text.starts_with(b"\n"));
        if let Some(&last) = text.last() {
            self.after_return = last == b'\r';
        }
        while start < text.len() {
            let (rest, locate) = (&text[start..], |error| locate(error, start));
            start += match self.take_plain(rest, block).map_err(locate)? {
                0 => {
                    let end = memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
                    self.take(&rest[..end], block, locate)?;
                    end + 1 + usize::from(rest[end..].starts_with(b"\r\n"))
                }
                length => length,
            };
        }
        Ok(())
    }

    /// Takes some rows that hold only numbers and only continue the table, and returns their octets.
    fn take_plain(&mut self, text: &[u8], block: &mut Block) -> Result<usize, Error> {
        /// After so many tries that gave no run to speak of, only one row in so many is tried.
        const TRIES: u32 = 16;
        self.vain_tries = self.vain_tries.wrapping_add(1);
        let is_due = self.vain_tries < TRIES || self.vain_tries.is_multiple_of(TRIES);
        if !is_due || self.stray.is_some() || self.restart.is_some() {
            return Ok(0);
        }
        // Where runs are short, reading far ahead would be wasted.
        let most = self.clock.quiet_rows().min(2 * self.ticks.len() + 2);
        let keys = self.run.read(text, most);
        self.clock.follow(keys, &mut self.ticks);
        if self.ticks.len() > 1 {
            self.vain_tries = 0;
        }
        let (run, ticks) = (&self.run, &self.ticks[..]);
        let Some(&last) = ticks.last() else {
            return Ok(0);
        };
        // Changes go in the order of the rows, which sorting restores only if their times differ.
        let (are_apart, earlier) = (ticks.is_sorted_by(u64::lt), block.changes.len());
        let mut by_row = Vec::new();
        for (index, column) in self.columns.iter_mut().enumerate() {
            let numbers = run.numbers(index);
            let is_taken = !column.wanted
                || column.take_samples(ticks, numbers, block)
                || are_apart && column.take_levels(ticks, numbers, block);
            if !is_taken {
                by_row.push((column, numbers));
            }
        }
        if !by_row.is_empty() {
            for (row, &tick) in ticks.iter().enumerate() {
                block.time = tick;
                for (column, numbers) in &mut by_row {
                    column.take_number(numbers[row], block)?;
                }
            }
        }
        if are_apart {
            block.changes[earlier..].sort_by_key(|change| (change.time, change.channel));
        }
        (block.time, self.after_gap) = (last, false);
        let last_row = &text[run.length(ticks.len() - 1)..run.length(ticks.len())];
        let key = cell::split(last_row, self.delimiter).nth(self.key);
        self.clock.quote(key.unwrap_or_default());
        Ok(run.length(ticks.len()))
    }

    /// Takes a row of any kind.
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
