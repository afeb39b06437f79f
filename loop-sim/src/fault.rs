//! Faults that name a station of a scenario.

use std::ops::Range;
use std::str::FromStr;
use std::time::Duration;

use crate::Error;
use crate::time::{parse_duration, ticks};

/// What goes wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FaultKind {
    /// The cable is cut just before the station.
    Cut,
    /// The wire that the station listens to is stuck high.
    StuckHigh,
    /// The wire that the station listens to is stuck low.
    StuckLow,
    /// The station has no power. On a ring its repeater carries on.
    Dead,
    /// The station has the address of this other one in place of its own, for the whole run.
    Twin(u32),
    /// The house is in local mode (`main-ring`).
    Local,
    /// The address flies its malfunction flag (`datacon`).
    Malfunction,
    /// The device takes commands and never delivers its data (`datacon`, `ags`).
    Hung,
}

impl FaultKind {
    /// The kinds that every scenario has, then the others.
    pub(crate) const ALL: [Self; 8] = [
        Self::Cut,
        Self::StuckHigh,
        Self::StuckLow,
        Self::Dead,
        Self::Twin(0),
        Self::Local,
        Self::Malfunction,
        Self::Hung,
    ];
    pub(crate) const COMMON: usize = 5;

    /// Its name in a fault's text.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Cut => "cut",
            Self::StuckHigh => "stuck-high",
            Self::StuckLow => "stuck-low",
            Self::Dead => "dead",
            Self::Twin(_) => "twin",
            Self::Local => "local",
            Self::Malfunction => "malfunction",
            Self::Hung => "hung",
        }
    }
}

/// A fault at one station. As text it is `KIND:STATION[@FROM[..UNTIL]]`, such as `dead:3` or
/// `cut:5@10ms..20ms`; `twin:7=3` gives station 7 the address of station 3.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// What goes wrong.
    pub kind: FaultKind,
    /// The house, address, secondary, crate or sector.
    pub station: u32,
    /// When it begins.
    pub from: Duration,
    /// When it is mended, if ever.
    pub until: Option<Duration>,
}

impl Fault {
    /// A fault that lasts for the whole run.
    pub const fn new(kind: FaultKind, station: u32) -> Self {
        Self {
            kind,
            station,
            from: Duration::ZERO,
            until: None,
        }
    }

    pub(crate) fn window(&self) -> Range<u64> {
        ticks(self.from)..self.until.map_or(u64::MAX, ticks)
    }
}

impl FromStr for Fault {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let malformed = || {
            let advice =
                "write KIND:STATION[@FROM[..UNTIL]], as in dead:3, cut:5@10ms..20ms or twin:7=3";
            Error::new(format!("{text:?} is not a fault"), advice)
        };
        let number = |text: &str| {
            let hex = text
                .strip_prefix("0x")
                .map(|digits| u32::from_str_radix(digits, 16));
            hex.unwrap_or_else(|| text.parse()).map_err(|_| malformed())
        };
        let (what, when) = split(text, "@");
        let (name, station) = split(what, ":");
        let kind = FaultKind::ALL
            .into_iter()
            .find(|kind| kind.name() == name)
            .ok_or_else(|| {
                Error::choose(
                    format!("there is no fault {name:?}"),
                    FaultKind::ALL.map(FaultKind::name),
                )
            })?;
        let (station, twin) = split(station.ok_or_else(malformed)?, "=");
        let kind = match (kind, twin) {
            (FaultKind::Twin(_), Some(of)) => FaultKind::Twin(number(of)?),
            (FaultKind::Twin(_), None) | (_, Some(_)) => return Err(malformed()),
            (kind, None) => kind,
        };
        let (from, until) = split(when.unwrap_or("0"), "..");
        let (from, until) = (
            parse_duration(from)?,
            until.map(parse_duration).transpose()?,
        );
        Ok(Self {
            kind,
            station: number(station)?,
            from,
            until,
        })
    }
}

fn split<'a>(text: &'a str, at: &str) -> (&'a str, Option<&'a str>) {
    text.split_once(at)
        .map_or((text, None), |(before, after)| (before, Some(after)))
}

/// The times at which something is wrong.
#[derive(Clone, Debug, Default)]
pub(crate) struct Windows(pub Vec<Range<u64>>);

impl Windows {
    /// When the window that holds `now` ends, if one does.
    pub fn until(&self, now: u64) -> Option<u64> {
        self.0
            .iter()
            .find(|window| window.contains(&now))
            .map(|window| window.end)
    }

    pub fn contains(&self, now: u64) -> bool {
        self.until(now).is_some()
    }
}
