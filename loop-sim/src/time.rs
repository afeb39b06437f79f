//! Virtual time.

use std::time::Duration;

use crate::Error;

/// A tick of virtual time is a nanosecond.
pub const TICKS_PER_SECOND: u64 = 1_000_000_000;

pub(crate) const MILLISECOND: u64 = 1_000_000;
pub(crate) const MICROSECOND: u64 = 1_000;

/// The delay of a cable. No paper gives one; two thirds of the speed of light is assumed.
pub(crate) const fn feet(length: u64) -> u64 {
    length * 3 / 2
}

pub(crate) const fn metres(length: u64) -> u64 {
    length * 5
}

pub(crate) fn ticks(duration: Duration) -> u64 {
    duration.as_nanos().try_into().unwrap_or(u64::MAX)
}

pub(crate) fn seconds(ticks: u64) -> f64 {
    ticks as f64 / TICKS_PER_SECOND as f64
}

/// Reads a time such as `2`, `2s`, `1.5ms`, `40us` or `100ns`.
pub fn parse_duration(text: &str) -> Result<Duration, Error> {
    let units = [
        ("ns", 1e-9),
        ("us", 1e-6),
        ("µs", 1e-6),
        ("ms", 1e-3),
        ("s", 1.0),
        ("", 1.0),
    ];
    let value = units.into_iter().find_map(|(unit, scale)| {
        let number: f64 = text.trim().strip_suffix(unit)?.trim().parse().ok()?;
        Duration::try_from_secs_f64(number * scale).ok()
    });
    value.ok_or_else(|| {
        Error::new(
            format!("{text:?} is not a time"),
            "write it as 2s, 1.5ms or 40us",
        )
    })
}
