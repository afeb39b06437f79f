//! The time of each row of a table.

use std::ops::Range;

use super::{
    axis::Axis,
    cell::{Unit, Value},
    scale::{FEMTOSECONDS, Measure, Scale, regular_step, spacing},
    seams::{Seams, Step},
    settings::Settings,
    shape::Sheet,
};
use crate::{
    Channel, Error, ErrorKind, Format, Notes, Options, Rate, Timebase, decimal::Decimal,
    error::quoted, source::Header,
};

/// A tick is a picosecond, unless a sample is under 50 of those.
const PICOSECONDS: i32 = 12;
const FASTEST_IN_PICOSECONDS: f64 = 2e10;

pub(super) struct Clock {
    pub column: Option<usize>,
    pub seams: Seams,
    scale: Scale,
    /// A time in the units of the scale, and its tick. They move on where time starts again.
    origin: i128,
    origin_tick: u64,
    unclear_date: Option<[u16; 3]>,
    /// The latest time as stated, in those units and as it was written.
    latest: i128,
    latest_text: Vec<u8>,
    rows: u64,
    tick: u64,
    /// The fewest ticks between two rows, which is how long a segment's last row lasts.
    shortest: Option<u64>,
}

/// When a row was taken.
pub(super) struct Moment {
    pub tick: u64,
    /// If it begins a segment, the ticks from the end of the one before.
    pub seam: Option<Range<u64>>,
}

/// The times of the first segment's rows, as far as the sheet goes.
fn first_times(sheet: &Sheet, column: usize, mut seams: Seams) -> Vec<Value> {
    let mut values = Vec::new();
    for row in sheet.table() {
        let parse = |column| Value::parse(row.cell(column), sheet.decimal_comma);
        let (value, mark) = (parse(column), seams.column().map_or(Value::Empty, parse));
        // The unit is not known yet, and any will do that neither rounds the steps away nor overflows.
        let time = Scale::finest(0).units(value).or(Scale::COUNT.units(value));
        if time.is_some_and(|time| seams.step(time, mark) != Step::Continues) {
            break;
        }
        values.extend(value.is_data().then_some(value));
    }
    values
}

/// The whole ticks in `seconds`, if that is a number of any use.
fn in_ticks(seconds: Decimal, rate: Rate) -> Option<i128> {
    let (ticks, per) = rate.ratio();
    let digits = seconds.digits.checked_mul(ticks.into())?;
    let scaled = Decimal { digits, ..seconds }.round()?;
    Some(
        scaled
            .checked_add(i128::from(per / 2))?
            .div_euclid(per.into()),
    )
}

fn in_samples(
    step: i128,
    values: &[Value],
    settings: &Settings,
    channels: Vec<Channel>,
    options: &Options,
) -> Result<(Header, Scale), Error> {
    let rate = options.sample_rate.map(Some).or(settings.rate);
    let rate = rate
        .map(|rate| rate.ok_or_else(Error::zero_rate))
        .transpose()?;
    let (mut header, ticks) = Header::sampled(Format::Csv, channels, rate);
    let start = settings.start.zip(header.timebase.ticks_per_second());
    let start = start.and_then(|(start, rate)| in_ticks(start, rate));
    let first = values.first().filter(|_| !settings.from_sigrok);
    let skipped = first.and_then(|&first| Scale::COUNT.units(first));
    let origin = start
        .unwrap_or(0)
        .saturating_add(skipped.unwrap_or(0) * i128::from(ticks));
    header.timebase = header.timebase.starting_at(origin);
    header.evenly_sampled = values.is_empty() || regular_step(values).is_some();
    Ok((header, Scale::Samples { step, ticks }))
}

fn in_seconds(
    unit: i32,
    values: &[Value],
    settings: &Settings,
    channels: Vec<Channel>,
) -> (Header, Scale) {
    let (rate, declared) = spacing(&Scale::finest(unit).all(values), settings.rate.flatten());
    let places = if rate.is_some_and(|rate| rate.hertz() > FASTEST_IN_PICOSECONDS) {
        FEMTOSECONDS
    } else {
        PICOSECONDS
    };
    let interval = rate
        .filter(|_| declared)
        .map(|rate| (10f64.powi(places) / rate.hertz()).round() as u64);
    let scale = Scale::Seconds {
        unit,
        places,
        interval,
    };
    // A date is no axis to count from: the capture then starts at zero.
    let origin = values
        .first()
        .filter(|value| !matches!(value, Value::Stamp(_)))
        .and_then(|&value| scale.units(value));
    let timebase = Timebase::new(Some(Rate::power_of_ten(places as u32)));
    let header = Header {
        format: Format::Csv,
        channels,
        timebase: timebase.starting_at(origin.unwrap_or(0)),
        sample_rate: rate,
        start: 0,
        evenly_sampled: rate.is_some(),
    };
    (header, scale)
}

impl Clock {
    pub fn new(
        sheet: &Sheet,
        axis: &Axis,
        settings: &Settings,
        channels: Vec<Channel>,
        options: &Options,
        notes: &Notes,
    ) -> Result<(Header, Self), Error> {
        let seams = Seams::new(axis, settings);
        let column = axis.time.map(|time| time.column);
        let values = column.map_or(Vec::new(), |column| {
            first_times(sheet, column, seams.clone())
        });
        let measure = axis.time.map_or(Measure::Samples(1), |time| {
            Measure::of(time, &values, settings, options, notes)
        });
        let (header, scale) = match measure {
            Measure::Samples(step) => in_samples(step, &values, settings, channels, options)?,
            Measure::Seconds(unit) => in_seconds(unit, &values, settings, channels),
        };
        let clock = Self {
            column,
            seams,
            scale,
            origin: 0,
            origin_tick: 0,
            unclear_date: None,
            latest: i128::MIN,
            latest_text: Vec::new(),
            rows: 0,
            tick: 0,
            shortest: None,
        };
        Ok((header, clock))
    }

    /// The time of the next row as it is stated, in the units of the scale. Its time cell is `cell`
    /// and holds `value`.
    #[inline]
    pub fn stated(&mut self, cell: &[u8], value: Value) -> Result<i128, Error> {
        let stated = match self.column {
            Some(_) => self.scale.units(value).ok_or_else(|| unusable(cell))?,
            None => self.rows.into(),
        };
        let date = match value {
            Value::Stamp(stamp) => stamp.unclear_date,
            _ => None,
        };
        if self.rows == 0 {
            (self.origin, self.unclear_date) = (stated, date);
        }
        if date != self.unclear_date {
            let cause = format!(
                "the date changes to {}, which could be day or month first; save dates as year-month-day",
                quoted(cell)
            );
            return Err(Error::new(ErrorKind::Ambiguous, cause));
        }
        Ok(stated)
    }

    /// The time that the latest row stated.
    pub fn latest(&self) -> i128 {
        self.latest
    }

    /// The error for a time `cell` that is earlier than the latest.
    pub fn backwards(&self, cell: &[u8]) -> Error {
        let shown = |cell: &[u8]| quoted(cell).trim_matches('`').to_owned();
        Error::backwards(shown(cell), shown(&self.latest_text))
    }

    /// Moves on to that row, which may begin a segment.
    #[inline]
    pub fn advance(
        &mut self,
        cell: &[u8],
        value: Value,
        stated: i128,
        begins_segment: bool,
    ) -> Result<Moment, Error> {
        let end = self.tick.saturating_add(self.shortest.unwrap_or(1));
        if begins_segment && stated <= self.latest {
            (self.origin, self.origin_tick) = (stated, end);
        } else if stated < self.latest {
            return Err(self.backwards(cell));
        }
        let tick = self.tick_of(stated, value).ok_or_else(|| unusable(cell))?;
        self.move_to(stated, tick, begins_segment);
        self.quote(cell);
        Ok(Moment {
            tick: self.tick,
            seam: begins_segment.then(|| end.min(self.tick)..self.tick),
        })
    }

    /// Moves on to a row whose time is a plain `number` and gives its tick, unless there is more to
    /// say about that row. The last of such rows must be [quoted](Self::quote).
    #[inline(always)]
    pub fn follow(&mut self, number: Decimal) -> Option<u64> {
        let value = Value::Number(number, Unit::None);
        let stated = match self.column {
            Some(_) => self.scale.units(value)?,
            None => self.rows.into(),
        };
        if stated < self.latest || !self.seams.is_quiet() || self.unclear_date.is_some() {
            return None;
        }
        let tick = self.tick_of(stated, value)?;
        self.seams.pass(stated);
        self.move_to(stated, tick, false);
        Some(self.tick)
    }

    /// Keeps the latest row's time `cell`, for the error if the next is earlier.
    pub fn quote(&mut self, cell: &[u8]) {
        cell.clone_into(&mut self.latest_text);
    }

    #[inline(always)]
    fn move_to(&mut self, stated: i128, tick: u64, begins_segment: bool) {
        if tick > self.tick && !begins_segment {
            self.shortest = Some(self.shortest.unwrap_or(u64::MAX).min(tick - self.tick));
        }
        (self.latest, self.rows, self.tick) = (stated, self.rows + 1, tick.max(self.tick));
    }

    #[inline(always)]
    fn tick_of(&self, stated: i128, value: Value) -> Option<u64> {
        let elapsed = u64::try_from(stated - self.origin).ok()?;
        let ticks = match self.scale {
            Scale::Samples { step: 1, ticks } => elapsed.checked_mul(ticks)?,
            Scale::Samples { step, ticks } => {
                u64::try_from(i128::from(elapsed) * i128::from(ticks) / step).ok()?
            }
            Scale::Seconds { .. } => elapsed,
        };
        let tick = ticks.checked_add(self.origin_tick)?;
        let (
            Scale::Seconds {
                interval: Some(interval),
                ..
            },
            Value::Number(number, _),
            1..,
        ) = (self.scale, value, self.rows)
        else {
            return Some(tick);
        };
        // A long record is printed with too few digits to tell its rows apart.
        let expected = self.tick.saturating_add(interval);
        let last_digit = Value::Number(
            Decimal {
                digits: 1,
                ..number
            },
            Unit::None,
        );
        let doubt = self.scale.units(last_digit).unwrap_or(0);
        let off = i128::from(expected.abs_diff(tick));
        let is_slight = off * 1000 <= stated.abs().max(self.origin.abs());
        Some(if off <= doubt && is_slight {
            expected
        } else {
            tick
        })
    }
}

#[cold]
fn unusable(cell: &[u8]) -> Error {
    Error::malformed(format!(
        "the time {} is not a number, or is past the limit of 2^64 ticks",
        quoted(cell)
    ))
}
