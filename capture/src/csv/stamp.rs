//! Dates and times of day.

use crate::decimal::Decimal;

/// A time such as `2022-06-24T18:51:08.852112100+00:00`, `24/06/2022 18:51:08,85` or `18:51:08.85`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Stamp {
    /// Since some midnight.
    pub femtoseconds: i128,
    /// A date that does not start with the year, so could be read two ways. It is not counted.
    pub unclear_date: Option<[u16; 3]>,
}

impl Stamp {
    pub fn parse(text: &str) -> Option<Self> {
        let (before, rest) = text.split_once(':')?;
        let (date, hours) = before.rsplit_once(['T', 't', ' ']).unwrap_or(("", before));
        let (minutes, rest) = rest.split_once(':')?;
        let rest = rest.replace(',', ".");
        let (seconds, zone) = Decimal::prefix(rest.as_bytes())?;
        let (hours, minutes): (u8, u8) = (hours.parse().ok()?, minutes.parse().ok()?);
        let zone = str::from_utf8(zone).ok()?.trim().to_ascii_uppercase();
        let (hours, offset) = match zone.as_str() {
            "" | "Z" | "UTC" => (hours, 0),
            "AM" => (hours % 12, 0),
            "PM" => (hours % 12 + 12, 0),
            _ if zone.starts_with(['+', '-']) => {
                let offset = i64::from(zone.replace(':', "").parse::<i16>().ok()?);
                (
                    hours,
                    if zone.len() <= 3 {
                        offset * 60
                    } else {
                        offset / 100 * 60 + offset % 100
                    },
                )
            }
            _ => return None,
        };
        let fields = date
            .trim()
            .split(['-', '/', '.'])
            .filter(|field| !field.is_empty());
        let (days, unclear_date) = match fields
            .map(|field| field.parse().ok())
            .collect::<Option<Vec<u16>>>()?[..]
        {
            [] => (0, None),
            [year @ 1000..=9999, month @ 1..=12, day @ 1..=31] => {
                (days(year.into(), month.into(), day.into()), None)
            }
            [a, b, c] => (0, Some([a, b, c])),
            _ => return None,
        };
        let minutes = (days * 24 + i64::from(hours)) * 60 + i64::from(minutes) - offset;
        let femtoseconds = seconds
            .shifted(15)
            .round()?
            .checked_add(i128::from(minutes) * 60 * 10i128.pow(15))?;
        Some(Self {
            femtoseconds,
            unclear_date,
        })
    }
}

/// The number of a day in the Gregorian calendar. Years are taken to start in March, so that the
/// leap day comes last.
fn days(year: i64, month: i64, day: i64) -> i64 {
    let (year, month) = if month < 3 {
        (year - 1, month + 9)
    } else {
        (year, month - 3)
    };
    year * 365 + year / 4 - year / 100 + year / 400 + (month * 153 + 2) / 5 + day
}
