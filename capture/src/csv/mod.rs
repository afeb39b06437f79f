//! Tables from oscilloscopes, logic analysers and spreadsheets.

mod axis;
mod bus;
mod cell;
mod clock;
mod columns;
mod headings;
mod packed;
mod pattern;
mod plain;
mod radix;
mod readings;
mod rows;
mod scale;
mod seams;
mod settings;
mod shape;
mod stamp;
mod start;
#[cfg(test)]
mod tests;
mod words;

use crate::{
    Error, Options, Waveform,
    input::Input,
    limits,
    source::{Block, Source},
};
use rows::Rows;
use shape::Sheet;

/// How much of a file is first searched for its table.
const HEAD: usize = 128 << 10;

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
            let notes = rows.notes.clone();
            let table = Table {
                input,
                rows,
                examined: 0,
            };
            return Ok(Waveform::new(&name, header, table, options).noting(notes));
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
        let whole = if more {
            let last = memchr::memrchr2(b'\n', b'\r', &data[self.examined..]);
            last.map_or(0, |at| self.examined + at + 1)
        } else {
            data.len()
        };
        let locate = |error, at| self.input.locate(error, at);
        self.rows.take_all(&data[..whole], block, locate)?;
        self.input.consume(whole);
        self.examined = self.input.data().len();
        if self.examined > limits::TOKEN {
            return Err(self
                .input
                .locate(Error::limit("octets in a row", limits::TOKEN), 0));
        }
        if !more {
            self.rows.finish()?;
        }
        Ok(more)
    }

    fn select(&mut self, wanted: &[bool]) {
        self.rows.select(wanted);
    }

    fn samples(&self, channel: u32) -> Option<u64> {
        let mut columns = self.rows.columns.iter();
        let column = columns.find(|column| column.channels().any(|own| own == channel))?;
        Some(column.samples)
    }

    fn tap(&mut self, bus: u32, bit: i64, channel: u32) -> bool {
        self.rows.tap(bus, bit, channel)
    }

    fn bus_edges(&self, bus: u32) -> Option<u64> {
        let mut columns = self.rows.columns.iter();
        columns.find_map(|column| column.bus_edges(bus))
    }

    fn stalled(&mut self) -> bool {
        self.input.data().len() == self.examined && self.input.stalled()
    }
}
