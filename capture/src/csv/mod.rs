//! Tables from oscilloscopes, logic analysers and spreadsheets.

mod cell;
mod clock;
mod columns;
mod settings;
mod shape;
mod stamp;

use ringwire_codec::{Change, Level};

use crate::{
    ChannelKind, Error, Options, Waveform,
    error::quoted,
    input::Input,
    limits,
    source::{Block, Header, Source},
};
use cell::{Unit, Value};
use clock::Clock;
use shape::Sheet;

/// How much of a file is first searched for its table.
const HEAD: usize = 128 << 10;

/// The labels of the rows that spreadsheets add under a table.
const SUMMARIES: [&str; 7] = ["total", "sum", "mean", "average", "min", "max", "count"];

pub(crate) fn open(input: Input, options: &Options) -> Result<Waveform, Error> {
    let mut input = input.into_text()?;
    let mut wanted = HEAD;
    loop {
        let length = input.peek(wanted + 1).len();
        let complete = length <= wanted && input.ended();
        let head = &input.data()[..length];
        let head = if complete {
            head
        } else {
            &head[..memchr::memrchr2(b'\n', b'\r', head).unwrap_or(0)]
        };
        let last_try = complete || length > limits::METADATA;
        let sheet = Sheet::find(head, options.decimal_comma)?;
        if let Some(sheet) = sheet.filter(|sheet| last_try || sheet.table().len() > 3) {
            let start = sheet.table()[0].offset;
            let (header, rows) =
                Rows::new(&sheet, options).map_err(|error| input.locate(error, start))?;
            input.consume(start);
            let name = input.name().to_owned();
            return Ok(Waveform::new(
                &name,
                header,
                Table {
                    input,
                    rows,
                    examined: 0,
                },
                options,
            ));
        }
        if last_try {
            let place = if complete {
                String::new()
            } else {
                format!(" within the limit of {} octets", limits::METADATA)
            };
            return Err(Error::unsupported(format!(
                "no table of numbers was found{place}, nor any other known format; name one with --format"
            )));
        }
        if length > wanted {
            wanted = limits::METADATA;
        } else {
            input.fill()?;
        }
    }
}

struct Column {
    index: usize,
    scale: f32,
    analog: bool,
    wanted: bool,
    /// The latest level of a logic column, and when it was last seen.
    level: Option<(Level, u64)>,
    samples: u64,
}

struct Rows {
    delimiter: u8,
    decimal_comma: bool,
    clock: Clock,
    columns: Vec<Column>,
    /// A row of text, which is a footer unless more numbers follow.
    stray: Option<Error>,
    after_gap: bool,
}

struct Table {
    input: Input,
    rows: Rows,
    /// How much of the window is known to hold no line end.
    examined: usize,
}

impl Source for Table {
    fn read(&mut self, block: &mut Block) -> Result<bool, Error> {
        let more = self.input.data().len() > self.examined || self.input.fill()?;
        let data = self.input.data();
        let ends =
            memchr::memchr2_iter(b'\n', b'\r', &data[self.examined..]).map(|at| self.examined + at);
        let mut used = 0;
        for end in ends.chain((!more).then_some(data.len())) {
            let between_pair = end == used
                && data.get(end) == Some(&b'\n')
                && end.checked_sub(1).is_none_or(|at| data[at] == b'\r');
            if !between_pair {
                let locate = |error| self.input.locate(error, used);
                self.rows.take(&data[used..end], block, locate)?;
            }
            used = data.len().min(end + 1);
        }
        self.input.consume(used);
        self.examined = self.input.data().len();
        if self.examined > limits::TOKEN {
            return Err(self
                .input
                .locate(Error::limit("octets in a row", limits::TOKEN), 0));
        }
        Ok(more)
    }

    fn select(&mut self, wanted: &[bool]) {
        for (column, &wanted) in self.rows.columns.iter_mut().zip(wanted) {
            column.wanted = wanted;
        }
    }

    fn samples(&self, channel: u32) -> Option<u64> {
        Some(self.rows.columns.get(channel as usize)?.samples)
    }

    fn stalled(&mut self) -> bool {
        self.input.data().len() == self.examined && self.input.stalled()
    }
}

impl Rows {
    fn new(sheet: &Sheet, options: &Options) -> Result<(Header, Self), Error> {
        let settings = settings::Settings::gather(sheet);
        let (time, data) = columns::assign(sheet, &settings, options.time_column)?;
        let column = |data: &columns::DataColumn| Column {
            index: data.column,
            scale: data.scale,
            analog: data.channel.kind == ChannelKind::Analog,
            wanted: true,
            level: None,
            samples: 0,
        };
        let columns = data.iter().map(column).collect();
        let (header, clock) = Clock::new(
            sheet,
            time,
            &settings,
            data.into_iter().map(|data| data.channel).collect(),
            options,
        )?;
        Ok((
            header,
            Self {
                delimiter: sheet.delimiter,
                decimal_comma: sheet.decimal_comma,
                clock,
                columns,
                stray: None,
                after_gap: false,
            },
        ))
    }

    fn take(
        &mut self,
        row: &[u8],
        block: &mut Block,
        locate: impl Fn(Error) -> Error,
    ) -> Result<(), Error> {
        let delimiter = self.delimiter;
        let cells = || cell::split(row, delimiter);
        let key = cells()
            .nth(self.clock.column.unwrap_or(self.columns[0].index))
            .unwrap_or_default();
        let value = Value::parse(key, self.decimal_comma);
        if !value.is_data() {
            if cell::is_comment(row) {
                return Ok(());
            }
            let cells: Vec<_> = cells()
                .take(self.columns[self.columns.len() - 1].index + 1)
                .collect();
            let has_data = self
                .columns
                .iter()
                .filter_map(|column| cells.get(column.index))
                .any(|cell| Value::parse(cell, false).is_data());
            if value == Value::Empty && !has_data {
                self.after_gap = true;
                return Ok(());
            }
            if value == Value::Text
                && (self.after_gap
                    || !has_data
                    || SUMMARIES.contains(&&*settings::plain(&cell::text(key))))
            {
                self.stray.get_or_insert_with(|| locate(not_a_number(key)));
                return Ok(());
            }
        }
        if let Some(stray) = self.stray.take() {
            return Err(stray);
        }
        self.after_gap = false;
        block.time = self.clock.next(key, value).map_err(&locate)?;
        let (mut cells, mut next) = (cells(), 0);
        for (channel, column) in (0..).zip(&mut self.columns) {
            let Some(cell) = cells.nth(column.index - next) else {
                break;
            };
            next = column.index + 1;
            if column.wanted {
                column
                    .take(cell, self.decimal_comma, channel, block)
                    .map_err(&locate)?;
            }
        }
        Ok(())
    }
}

fn not_a_number(cell: &[u8]) -> Error {
    Error::malformed(format!(
        "{} is not a number; correct or remove this row",
        quoted(cell)
    ))
}

impl Column {
    fn take(
        &mut self,
        cell: &[u8],
        decimal_comma: bool,
        channel: u32,
        block: &mut Block,
    ) -> Result<(), Error> {
        let plain = match cell {
            [digit @ b'0'..=b'9'] => Some(f32::from(digit - b'0')),
            _ if decimal_comma => None,
            _ => fast_float2::parse(cell).ok(),
        };
        let volts = match plain {
            Some(number) => number * self.scale,
            None => match Value::parse(cell, decimal_comma) {
                Value::Number(number, Unit::None) => columns::as_float(number) as f32 * self.scale,
                Value::Number(number, _) => columns::as_float(number) as f32,
                Value::Empty | Value::Unknown => return Ok(()),
                Value::NotANumber => f32::NAN,
                Value::Stamp(_) | Value::Text => return Err(not_a_number(cell)),
            },
        };
        let time = block.time;
        if !self.analog && (volts == 0.0 || volts == 1.0) {
            let level = Level::from(volts == 1.0);
            if self
                .level
                .replace((level, time))
                .is_none_or(|(before, _)| before != level)
            {
                block.changes.push(Change {
                    time,
                    channel,
                    level,
                });
            }
        } else {
            if !self.analog && volts.is_finite() {
                self.analog = true;
                block
                    .promoted
                    .push((channel, self.level.map(|(level, _)| level)));
                if let Some((level, time)) = self.level {
                    block.sample(time, channel, u8::from(level.is_high()).into())?;
                }
            }
            block.sample(time, channel, volts)?;
        }
        self.samples += 1;
        Ok(())
    }
}
