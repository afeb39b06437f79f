//! What each column of a table is: the time, a row number or a channel.

use std::collections::HashSet;

use super::{
    cell::{self, Unit, Value, volt_unit},
    settings::{Settings, name_and_unit, names_time, plain},
    shape::{Row, Sheet},
};
use crate::{
    Channel, ChannelKind, Error, ErrorKind,
    decimal::{Decimal, time_unit},
    limits,
};

const COUNT: [&str; 10] = [
    "sample",
    "samples",
    "samplenumber",
    "sequence",
    "index",
    "no",
    "nr",
    "n",
    "row",
    "point",
];
const UNITS: [&str; 6] = ["logic", "value", "voltage", "ampl", "amplitude", "level"];

/// The column that holds the time.
#[derive(Clone, Copy)]
pub(super) struct TimeColumn {
    pub column: usize,
    /// The power of ten of the unit in its heading.
    pub unit: Option<i32>,
    /// Whether its heading says that it counts samples.
    pub counts: bool,
}

pub(super) struct DataColumn {
    pub column: usize,
    pub channel: Channel,
    /// What turns its numbers into volts.
    pub scale: f32,
}

/// The rows of headings: the nearest to the table, and the one above if that holds only units.
struct Headings<'a> {
    names: Option<&'a Row<'a>>,
    units: Option<&'a Row<'a>>,
}

impl<'a> Headings<'a> {
    fn find(sheet: &'a Sheet<'a>) -> Self {
        let above = &sheet.rows[..sheet.start];
        let (first, last) = (sheet.columns[0], sheet.columns[sheet.columns.len() - 1]);
        let is_setting =
            |row: &Row| row.cell(first).contains(&b'=') && row.cell(first).ends_with(b"=");
        let spans = |row: &&Row| {
            !row.cell(last).is_empty() && !is_setting(row)
                || sheet
                    .columns
                    .iter()
                    .filter(|&&column| !row.cell(column).is_empty())
                    .count()
                    > 1
        };
        let is_unit = |&column: &usize, row: &Row| {
            let text = cell::text(row.cell(column));
            let (name, unit) = name_and_unit(&text, |unit| volt_unit(unit).or(time_unit(unit)));
            // A bare `A` is more often a channel than a current.
            text != "A"
                && (name.is_empty() && unit.is_some()
                    || UNITS.contains(&&*plain(name))
                    || matches!(&*text, "-" | "[-]" | "(-)"))
        };
        let data = &sheet.columns[usize::from(sheet.columns.len() > 1)..];
        let Some(nearest) = above.last().filter(spans) else {
            return Self {
                names: None,
                units: None,
            };
        };
        if !data.iter().all(|column| is_unit(column, nearest)) {
            return Self {
                names: Some(nearest),
                units: None,
            };
        }
        let mut higher = above.iter().rev().skip(1).take(64);
        let labelled = |row: &&Row| {
            matches!(
                &*plain(&cell::text(row.cell(first))),
                "source" | "channel" | "channeldata" | "channelname"
            )
        };
        let adjacent = higher.clone().next().filter(|row| {
            spans(row)
                && (sheet.columns.len() == 1
                    || row.cell(first).is_empty()
                    || sheet
                        .columns
                        .iter()
                        .any(|&column| names_time(&cell::text(row.cell(column)))))
        });
        Self {
            names: adjacent.or_else(|| higher.find(labelled).filter(spans)),
            units: Some(nearest),
        }
    }

    fn of(&self, column: usize) -> impl Iterator<Item = String> {
        [self.names, self.units]
            .into_iter()
            .flatten()
            .map(move |row| cell::text(row.cell(column)))
    }
}

fn is_bit(value: Value) -> bool {
    match value {
        Value::Number(number, Unit::None) => number.digits == 0 || as_float(number) == 1.0,
        other => other == Value::Unknown,
    }
}

pub(super) fn as_float(number: Decimal) -> f64 {
    let scale = 10f64.powi(number.exponent.saturating_abs().min(300));
    if number.exponent < 0 {
        number.digits as f64 / scale
    } else {
        number.digits as f64 * scale
    }
}

/// Whether a column rises from row to row, or nearly always does.
fn rises(sheet: &Sheet, column: usize) -> bool {
    let numbers: Vec<_> = sheet
        .values(column)
        .filter_map(|value| {
            if let Value::Number(number, _) = value {
                Some(as_float(number))
            } else {
                None
            }
        })
        .collect();
    let steps = |test: fn(&f64, &f64) -> bool| {
        numbers
            .windows(2)
            .filter(|pair| test(&pair[1], &pair[0]))
            .count()
    };
    let (up, down) = (steps(f64::gt), steps(f64::lt));
    !sheet.values(column).all(is_bit)
        && up * 4 >= numbers.len()
        && (down == 0 || down * 50 < up || down == 1 && up > 1)
}

/// Sorts the columns out. `given` is the time column's number, or 0 for none.
pub(super) fn assign(
    sheet: &Sheet,
    settings: &Settings,
    given: Option<usize>,
) -> Result<(Option<TimeColumn>, Vec<DataColumn>), Error> {
    let headings = Headings::find(sheet);
    let counts = |column: usize| {
        headings
            .of(column)
            .any(|heading| COUNT.contains(&&*plain(&heading)))
            && rises(sheet, column)
    };
    let is_time = |&column: &usize| {
        let by_cells = matches!(
            sheet.values(column).next(),
            Some(Value::Stamp(_) | Value::Number(_, Unit::Seconds))
        );
        let first = column == sheet.columns[0];
        let long = |heading: &String| heading.len() > 3 && !heading.contains('_');
        let named = headings.of(column).any(|heading| {
            names_time(&heading)
                && (first && (long(&heading) || !sheet.values(column).all(is_bit))
                    || rises(sheet, column))
        });
        by_cells || named && !counts(column)
    };
    let first =
        Some(sheet.columns[0]).filter(|&column| sheet.columns.len() > 1 && rises(sheet, column));
    let time = match given {
        Some(0) => None,
        Some(number) if sheet.columns.contains(&(number - 1)) => Some(number - 1),
        Some(number) => {
            return Err(Error::usage(format!(
                "--time-column {number} is not a column of numbers"
            )));
        }
        None => sheet.columns.iter().copied().find(is_time).or(first),
    };
    // Where each channel has a table of its own, side by side, the time comes again.
    let repeats = |column: usize| {
        time.is_some_and(|time| {
            column == time
                || column > time
                    && sheet.values(column).eq(sheet.values(time))
                    && rises(sheet, column)
        })
    };
    let is_index = |column: usize| {
        time.is_some_and(|time| counts(column) || column < time && rises(sheet, column))
    };
    let data: Vec<_> = sheet
        .columns
        .iter()
        .copied()
        .filter(|&column| !repeats(column) && !is_index(column))
        .collect();
    if data.is_empty() {
        return Err(Error::malformed(
            "the table has a time but no channels; if that column is a channel, say --time-column 0",
        ));
    }
    if data.len() > limits::CHANNELS {
        return Err(Error::limit("channels", limits::CHANNELS));
    }
    check_commas(sheet, time)?;

    let time = time.map(|column| TimeColumn {
        column,
        unit: headings
            .of(column)
            .find_map(|heading| name_and_unit(&heading, time_unit).1),
        counts: counts(column),
    });
    let mut taken = HashSet::new();
    let describe = |(index, &column): (usize, &usize)| {
        let volts = |heading: &str| {
            let (name, unit) = name_and_unit(heading, volt_unit);
            (heading.ends_with([')', ']']) || name.is_empty()).then(|| (name.to_owned(), unit))
        };
        let listed = settings
            .names
            .get(index)
            .filter(|_| settings.names.len() == data.len())
            .cloned();
        let heading = headings
            .names
            .map(|row| cell::text(row.cell(column)))
            .or(listed)
            .unwrap_or_default();
        let short = volts(&heading)
            .map(|(name, _)| name)
            .filter(|name| !name.is_empty());
        let mut name = short.clone().unwrap_or_else(|| heading.clone());
        if name.is_empty() {
            name = format!("CH{}", index + 1);
        }
        while !taken.insert(name.clone()) {
            name = format!("{name} ({})", column + 1);
        }
        let power = headings
            .of(column)
            .find_map(|heading| volts(&heading)?.1)
            .unwrap_or(0);
        let kind = if power == 0 && sheet.values(column).all(is_bit) {
            ChannelKind::Logic
        } else {
            ChannelKind::Analog
        };
        let only_heading = headings
            .of(column)
            .last()
            .filter(|_| headings.names.is_none() && data.len() == 1);
        let aliases = short
            .map(|_| heading)
            .or(only_heading)
            .filter(|alias| *alias != name)
            .into_iter()
            .collect();
        DataColumn {
            column,
            channel: Channel {
                aliases,
                ..Channel::new(name, kind)
            },
            scale: 10f32.powi(power),
        }
    };
    Ok((time, data.iter().enumerate().map(describe).collect()))
}

/// Refuses a table whose commas seem to part both the cells and the decimals.
fn check_commas(sheet: &Sheet, time: Option<usize>) -> Result<(), Error> {
    let Some(heading) = sheet.start.checked_sub(1).map(|above| &sheet.rows[above]) else {
        return Ok(());
    };
    let whole = |&column: &usize| {
        sheet
            .values(column)
            .all(|value| matches!(value, Value::Number(number, _) if number.exponent >= 0))
    };
    let named = heading.cells.len();
    let lone_title = named == 1
        && (time.is_some()
            || sheet
                .columns
                .iter()
                .all(|&column| sheet.values(column).all(is_bit)));
    if sheet.delimiter == b','
        && sheet.columns.len() > named
        && !lone_title
        && whole(&sheet.columns[0])
        && sheet
            .table()
            .iter()
            .all(|row| !row.cell(sheet.columns[named]).contains(&b'.'))
    {
        let cause = format!(
            "there are {named} headings but {} columns, so commas may also mark decimals; save it with semicolons, or for one column say --decimal-comma true",
            sheet.columns.len()
        );
        return Err(Error::new(ErrorKind::Ambiguous, cause));
    }
    Ok(())
}
