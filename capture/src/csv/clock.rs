//! The time of each row of a table.

use std::ops::Range;

use super::{
    axis::Axis,
    cell::{Unit, Value},
    pattern::Number,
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
        let number = match value {
            Value::Number(number, _) => Some(number),
            _ => None,
        };
        let tick = self
            .elapsed(stated)
            .and_then(|elapsed| self.tick_of(elapsed, number, self.tick));
        let tick = tick.ok_or_else(|| unusable(cell))?;
        if tick > self.tick && !begins_segment {
            self.shortest = Some(self.shortest.unwrap_or(u64::MAX).min(tick - self.tick));
        }
        (self.latest, self.rows, self.tick) = (stated, self.rows + 1, tick.max(self.tick));
        self.quote(cell);
        Ok(Moment {
            tick: self.tick,
            seam: begins_segment.then(|| end.min(self.tick)..self.tick),
        })
    }

    /// How many of the next rows need nothing but [`follow`](Self::follow), if their times allow.
    pub fn quiet_rows(&self) -> usize {
        match self.unclear_date {
            Some(_) => 0,
            None => self.seams.quiet_rows().try_into().unwrap_or(usize::MAX),
        }
    }

    /// Moves on through quiet rows whose key cells hold `keys`, up to any that is amiss, and replaces
    /// `ticks` with theirs. The last of them must be [quoted](Self::quote).
    pub fn follow(&mut self, keys: &[Number], ticks: &mut Vec<u64>) {
        ticks.resize(keys.len(), 0);
        let count = self.elapse(keys, ticks);
        let (mut taken, mut latest, mut before, mut shortest) = (0, 0, self.tick, u64::MAX);
        for (key, slot) in keys.iter().zip(&mut ticks[..count]) {
            let Some(tick) = self.tick_of(*slot, Some(key.decimal()), before) else {
                break;
            };
            if tick > before {
                (shortest, before) = (shortest.min(tick - before), tick);
            }
            (latest, *slot, taken) = (*slot, before, taken + 1);
        }
        ticks.truncate(taken);
        if taken == 0 {
            return;
        }
        if before > self.tick {
            self.shortest = Some(self.shortest.unwrap_or(u64::MAX).min(shortest));
        }
        self.latest = self.origin + i128::from(latest);
        (self.rows, self.tick) = (self.rows + taken as u64, before);
        self.seams.pass(taken as u64, self.latest);
    }

    /// Writes the units that have elapsed since the origin by each of those rows, for as long as
    /// they rise and fit, and returns for how many rows that is.
    fn elapse(&self, keys: &[Number], elapsed: &mut [u64]) -> usize {
        let (power, origin) = (self.scale.power(), self.origin);
        let Some(mut latest) = self.elapsed(self.latest) else {
            return 0;
        };
        if self.column.is_none() {
            (latest + 1..)
                .zip(elapsed)
                .for_each(|(row, slot)| *slot = row);
            return keys.len();
        }
        for (count, (key, slot)) in keys.iter().zip(elapsed).enumerate() {
            let stated = key.decimal().shifted(power).round();
            match stated.and_then(|it| u64::try_from(it.checked_sub(origin)?).ok()) {
                Some(units) if units >= latest => (*slot, latest) = (units, units),
                _ => return count,
            }
        }
        keys.len()
    }

    fn elapsed(&self, stated: i128) -> Option<u64> {
        stated.checked_sub(self.origin)?.try_into().ok()
    }

    /// Keeps the latest row's time `cell`, for the error if the next is earlier.
    pub fn quote(&mut self, cell: &[u8]) {
        cell.clone_into(&mut self.latest_text);
    }

    /// The tick of a row that is so many units from the origin and follows one at the tick `before`.
    /// `number` is how its time is written, if that is a number.
    #[inline(always)]
    fn tick_of(&self, elapsed: u64, number: Option<Decimal>, before: u64) -> Option<u64> {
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
            Some(number),
            1..,
        ) = (self.scale, number, self.rows)
        else {
            return Some(tick);
        };
        // A long record is printed with too few digits to tell its rows apart.
        let expected = before.saturating_add(interval);
        if expected == tick {
            return Some(tick);
        }
        let last_digit = Value::Number(
            Decimal {
                digits: 1,
                ..number
            },
            Unit::None,
        );
        let doubt = self.scale.units(last_digit).unwrap_or(0);
        let stated = self.origin + i128::from(elapsed);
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
