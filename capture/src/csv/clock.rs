//! The time of each row of a table.

use super::{
    cell::{Unit, Value},
    columns::{TimeColumn, as_float},
    settings::Settings,
    shape::Sheet,
};
use crate::{
    Channel, Error, ErrorKind, Format, Options, Rate, Timebase, decimal::Decimal, error::quoted,
    source::Header,
};

pub(super) struct Clock {
    pub column: Option<usize>,
    scale: Scale,
    /// The first row's time, in the units of the scale.
    origin: i128,
    unclear_date: Option<[u16; 3]>,
    /// The latest time as stated, in those units and as it was written.
    latest: i128,
    latest_text: Vec<u8>,
    rows: u64,
    tick: u64,
}

#[derive(Clone, Copy)]
enum Scale {
    /// The column, or else the row number, counts samples in steps of `step`.
    Samples { step: i128, ticks: u64 },
    /// The column is in units of 10^`unit` s, and a tick is 10^-`places` s.
    Seconds {
        unit: i32,
        places: i32,
        /// The ticks between rows, where the file declares it.
        interval: Option<u64>,
    },
}

impl Clock {
    pub fn new(
        sheet: &Sheet,
        time: Option<TimeColumn>,
        settings: &Settings,
        channels: Vec<Channel>,
        options: &Options,
    ) -> Result<(Header, Self), Error> {
        let values: Vec<_> = time
            .iter()
            .flat_map(|time| sheet.values(time.column))
            .collect();
        let unit = time.and_then(|time| time.unit);
        let in_units = |scale: Scale| {
            values
                .iter()
                .map_while(|&value| scale.units(value))
                .collect::<Vec<_>>()
        };
        let counts = in_units(Scale::Samples { step: 1, ticks: 1 });
        let whole = values.iter().all(|value| matches!(value, Value::Number(number, Unit::None) if as_float(*number).fract() == 0.0));
        let step = counts.get(1).map_or(0, |second| second - counts[0]);
        let regular = whole && step > 0 && counts.windows(2).all(|pair| pair[1] - pair[0] == step);
        let has_rate = options.sample_rate.is_some() || settings.rate.is_some();
        // sigrok's own time column is rounded down at each step, so drifts.
        let step = match time {
            None => Some(1),
            Some(_) if settings.from_sigrok && has_rate && regular => Some(step),
            Some(time)
                if time.counts
                    || whole
                        && unit.is_none()
                        && (options.sample_rate.is_some() || has_rate && regular && step == 1) =>
            {
                Some(1)
            }
            Some(_) => None,
        };

        let (header, scale) = if let Some(step) = step {
            let rate = options
                .sample_rate
                .map(Some)
                .or(settings.rate)
                .map(|rate| rate.ok_or_else(Error::zero_rate))
                .transpose()?;
            let (mut header, ticks) = Header::sampled(Format::Csv, channels, rate);
            let start = settings
                .start
                .zip(header.timebase.ticks_per_second())
                .map_or(0.0, |(start, rate)| as_float(start) * rate.hertz());
            let skipped = counts
                .first()
                .filter(|_| !settings.from_sigrok)
                .map_or(0, |first| first * i128::from(ticks));
            header.timebase = header
                .timebase
                .starting_at((start.round() as i128).saturating_add(skipped));
            header.evenly_sampled = time.is_none() || regular;
            (header, Scale::Samples { step, ticks })
        } else {
            let unit = unit.unwrap_or(0);
            let femtoseconds = in_units(Scale::Seconds {
                unit,
                places: 15,
                interval: None,
            });
            let (rate, declared) = spacing(&femtoseconds, settings.rate.flatten());
            let places = if rate.is_some_and(|rate| rate.hertz() > 2e10) {
                15
            } else {
                12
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
            let timebase = Timebase::new(Some(Rate::power_of_ten(places as u32)))
                .starting_at(origin.unwrap_or(0));
            (
                Header {
                    format: Format::Csv,
                    channels,
                    timebase,
                    sample_rate: rate,
                    start: 0,
                    evenly_sampled: rate.is_some(),
                },
                scale,
            )
        };
        let column = time.map(|time| time.column);
        Ok((
            header,
            Self {
                column,
                scale,
                origin: 0,
                unclear_date: None,
                latest: i128::MIN,
                latest_text: Vec::new(),
                rows: 0,
                tick: 0,
            },
        ))
    }

    /// The tick of the next row, whose time cell is `cell` and holds `value`.
    pub fn next(&mut self, cell: &[u8], value: Value) -> Result<u64, Error> {
        let unusable = || {
            Error::malformed(format!(
                "the time {} is not a number, or is past the limit of 2^64 ticks",
                quoted(cell)
            ))
        };
        let stated = if self.column.is_some() {
            self.scale.units(value).ok_or_else(unusable)?
        } else {
            self.rows.into()
        };
        let date = if let Value::Stamp(stamp) = value {
            stamp.unclear_date
        } else {
            None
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
        if stated < self.latest {
            let shown = |cell: &[u8]| quoted(cell).trim_matches('`').to_owned();
            return Err(Error::backwards(shown(cell), shown(&self.latest_text)));
        }
        let elapsed = u64::try_from(stated - self.origin).map_err(|_| unusable())?;
        let tick = match self.scale {
            Scale::Samples { step: 1, ticks } => elapsed.checked_mul(ticks).ok_or_else(unusable)?,
            Scale::Samples { step, ticks } => {
                u64::try_from(i128::from(elapsed) * i128::from(ticks) / step)
                    .map_err(|_| unusable())?
            }
            Scale::Seconds {
                interval: Some(interval),
                ..
            } if self.rows > 0 => {
                // A long record is printed with too few digits to tell its rows apart.
                let expected = self.tick.saturating_add(interval);
                let Value::Number(number, _) = value else {
                    return Err(unusable());
                };
                let last_digit = self
                    .scale
                    .units(Value::Number(
                        Decimal {
                            digits: 1,
                            ..number
                        },
                        Unit::None,
                    ))
                    .unwrap_or(0);
                let doubt = last_digit.min(stated.abs().max(self.origin.abs()) / 1000);
                if i128::from(expected.abs_diff(elapsed)) <= doubt {
                    expected
                } else {
                    elapsed
                }
            }
            Scale::Seconds { .. } => elapsed,
        };
        (self.latest, self.rows, self.tick) = (stated, self.rows + 1, tick.max(self.tick));
        cell.clone_into(&mut self.latest_text);
        Ok(self.tick)
    }
}

impl Scale {
    /// A time in whole units, small enough to subtract and scale.
    fn units(self, value: Value) -> Option<i128> {
        let units = match (self, value) {
            (Self::Samples { .. }, Value::Number(number, Unit::None)) => number.round(),
            (Self::Seconds { unit, places, .. }, Value::Number(number, Unit::None)) => {
                number.shifted(unit + places).round()
            }
            (Self::Seconds { places, .. }, Value::Number(number, Unit::Seconds)) => {
                number.shifted(places).round()
            }
            (Self::Seconds { places, .. }, Value::Stamp(stamp)) => {
                Some(stamp.femtoseconds / 10i128.pow(15 - places as u32))
            }
            _ => None,
        };
        units.filter(|units| units.unsigned_abs() < 1 << 100)
    }
}

/// The sample rate of rows that are evenly spaced, and whether it is the one that the file declares.
fn spacing(femtoseconds: &[i128], declared: Option<Rate>) -> (Option<Rate>, bool) {
    let [first, _, .., last] = femtoseconds else {
        return (None, false);
    };
    let step = (last - first) as f64 / (femtoseconds.len() - 1) as f64;
    if declared.is_some_and(|rate| (rate.hertz() * step / 1e15 - 1.0).abs() < 0.05) {
        return (declared, true);
    }
    let even = femtoseconds
        .windows(2)
        .all(|pair| ((pair[1] - pair[0]) as f64 - step).abs() <= step / 4.0);
    // Six figures are as many as the times' own rounding leaves good.
    (
        format!("{:.5e}", 1e15 / step).parse().ok().filter(|_| even),
        false,
    )
}
