//! What the numbers in the time column mean: samples, or some unit of time.

use super::{
    axis::TimeColumn,
    cell::{Unit, Value},
    settings::Settings,
};
use crate::{Notes, Options, Rate};

/// So many rows that count up by one are a counter, whatever their heading.
const COUNTED_ROWS: usize = 8;
/// How far the rows' spacing may be from a declared one that it confirms.
const TOLERANCE: f64 = 0.05;
/// The seconds since 1970 of the years 2001 to 2096.
const EPOCH: std::ops::Range<i128> = 1_000_000_000..4_000_000_000;
/// The units in which clocks count, with their powers of ten.
const UNITS: [(i32, &str); 5] = [
    (0, "seconds"),
    (-3, "milliseconds"),
    (-6, "microseconds"),
    (-9, "nanoseconds"),
    (-12, "picoseconds"),
];
pub(super) const FEMTOSECONDS: i32 = 15;

/// What the time column counts.
pub(super) enum Measure {
    /// Samples, in steps of so much.
    Samples(i128),
    /// Seconds, times this power of ten.
    Seconds(i32),
}

#[derive(Clone, Copy)]
pub(super) enum Scale {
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

impl Scale {
    pub const COUNT: Self = Self::Samples { step: 1, ticks: 1 };

    /// The scale that gives femtoseconds of a column in 10^`unit` s.
    pub const fn finest(unit: i32) -> Self {
        Self::Seconds {
            unit,
            places: FEMTOSECONDS,
            interval: None,
        }
    }

    /// The power of ten that turns a number with no unit into whole units.
    pub fn power(self) -> i32 {
        match self {
            Self::Samples { .. } => 0,
            Self::Seconds { unit, places, .. } => unit + places,
        }
    }

    /// A time in whole units, small enough to subtract and scale.
    #[inline]
    pub fn units(self, value: Value) -> Option<i128> {
        let units = match (self, value) {
            (_, Value::Number(number, Unit::None)) => number.shifted(self.power()).round(),
            (Self::Seconds { places, .. }, Value::Number(number, Unit::Seconds)) => {
                number.shifted(places).round()
            }
            (Self::Seconds { places, .. }, Value::Stamp(stamp)) => {
                Some(stamp.femtoseconds / 10i128.pow((FEMTOSECONDS - places) as u32))
            }
            _ => None,
        };
        units.filter(|units| units.unsigned_abs() < 1 << 100)
    }

    pub fn all(self, values: &[Value]) -> Vec<i128> {
        values
            .iter()
            .map_while(|&value| self.units(value))
            .collect()
    }
}

fn are_whole(values: &[Value]) -> bool {
    let is_whole =
        |value: &Value| matches!(value, Value::Number(number, Unit::None) if number.is_whole());
    values.iter().all(is_whole)
}

/// The step by which whole numbers rise, if it is always the same.
pub(super) fn regular_step(values: &[Value]) -> Option<i128> {
    let counts = Scale::COUNT.all(values);
    let step = counts.get(1)? - counts[0];
    let is_regular = counts.windows(2).all(|pair| pair[1] - pair[0] == step);
    (are_whole(values) && step > 0 && is_regular).then_some(step)
}

/// sigrok counts in the longest of these units in which a sample lasts at least one.
fn sigrok(values: &[Value], rate: Rate) -> Option<Measure> {
    let (samples, seconds) = rate.ratio();
    let in_a_sample =
        |unit: i32| 10i128.pow(unit.unsigned_abs()) * i128::from(seconds) / i128::from(samples);
    let (unit, _) = UNITS.into_iter().find(|&(unit, _)| in_a_sample(unit) > 0)?;
    // Release 0.5 adds up that length rounded down, so its times drift but count samples exactly.
    let step = in_a_sample(unit);
    let is_summed = Scale::COUNT.all(values).iter().all(|time| time % step == 0);
    Some(if is_summed {
        Measure::Samples(step)
    } else {
        Measure::Seconds(unit)
    })
}

impl Measure {
    /// What `values`, the first times in the column `time`, count. A guess is added to `notes`.
    pub fn of(
        time: TimeColumn,
        values: &[Value],
        settings: &Settings,
        options: &Options,
        notes: &Notes,
    ) -> Self {
        let (whole, step) = (are_whole(values), regular_step(values));
        let declared = settings.rate.flatten();
        if settings.from_sigrok && whole {
            let by_rate = step.filter(|_| options.sample_rate.or(declared).is_some());
            if let Some(measure) = by_rate
                .map(Self::Samples)
                .or_else(|| sigrok(values, declared?))
            {
                return measure;
            }
        }
        if time.counts {
            return Self::Samples(1);
        }
        if let Some(unit) = time.unit.or(settings.time_unit) {
            return Self::Seconds(unit);
        }
        let Some(&Value::Number(first, Unit::None)) = values.first() else {
            return Self::Seconds(0);
        };
        if whole && (options.sample_rate.is_some() || settings.rate.is_some() && step == Some(1)) {
            return Self::Samples(1);
        }
        let confirms =
            |&(unit, _): &(i32, &str)| spacing(&Scale::finest(unit).all(values), declared).1;
        if let Some((unit, _)) = UNITS.into_iter().find(confirms) {
            return Self::Seconds(unit);
        }
        let is_date = |&(unit, _): &(i32, &str)| {
            first
                .shifted(unit)
                .round()
                .is_some_and(|seconds| EPOCH.contains(&seconds))
        };
        let date = UNITS.into_iter().find(is_date);
        let (measure, guess) = match date {
            Some((unit, name)) => (Self::Seconds(unit), format!("{name} since 1970")),
            None if step == Some(1) && values.len() >= COUNTED_ROWS => {
                (Self::Samples(1), "a count of samples".into())
            }
            None => (Self::Seconds(0), "seconds".into()),
        };
        let or_rate = if whole {
            ", or give --sample-rate for a count"
        } else {
            ""
        };
        notes.add(format!(
            "column {} names no known unit of time, and is taken for {guess}; put the unit in its heading, as in `Time (ms)`{or_rate}",
            time.column + 1
        ));
        measure
    }
}

/// The sample rate of rows that are evenly spaced, and whether it is the one that the file declares.
pub(super) fn spacing(femtoseconds: &[i128], declared: Option<Rate>) -> (Option<Rate>, bool) {
    let [first, _, .., last] = femtoseconds else {
        return (None, false);
    };
    let step = (last - first) as f64 / (femtoseconds.len() - 1) as f64;
    if declared.is_some_and(|rate| (rate.hertz() * step / 1e15 - 1.0).abs() < TOLERANCE) {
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
