//! Exact rates.

use std::{fmt, str::FromStr};

use crate::{Error, decimal::Decimal, error::quoted};

/// An exact, positive number of events a second.
///
/// ```
/// let rate: ringwire_capture::Rate = "153600 Hz".parse()?;
/// assert_eq!(rate.ratio(), (153_600, 1));
/// assert_eq!(rate.to_string(), "153.6k");
/// # Ok::<(), ringwire_capture::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rate {
    num: u64,
    den: u64,
}

impl Rate {
    /// `num` events in `den` seconds; `None` if either is zero.
    pub fn new(num: u64, den: u64) -> Option<Self> {
        Self::reduced(num.into(), den.into())
    }

    /// The numerator and the denominator, in lowest terms.
    pub fn ratio(self) -> (u64, u64) {
        (self.num, self.den)
    }

    /// The nearest float.
    pub fn hertz(self) -> f64 {
        self.num as f64 / self.den as f64
    }

    pub(crate) const fn power_of_ten(power: u32) -> Self {
        Self {
            num: 10u64.pow(power),
            den: 1,
        }
    }

    pub(crate) fn times(self, factor: u64) -> Option<Self> {
        Self::reduced(u128::from(self.num) * u128::from(factor), self.den.into())
    }

    pub(crate) fn inverse(self) -> Self {
        Self {
            num: self.den,
            den: self.num,
        }
    }

    pub(crate) fn from_decimal(number: Decimal) -> Option<Self> {
        let digits = u128::try_from(number.digits).ok()?;
        let scale = 10u128.checked_pow(number.exponent.unsigned_abs())?;
        if number.exponent < 0 {
            Self::reduced(digits, scale)
        } else {
            Self::reduced(digits.checked_mul(scale)?, 1)
        }
    }

    fn reduced(num: u128, den: u128) -> Option<Self> {
        if num == 0 || den == 0 {
            return None;
        }
        let (mut common, mut rest) = (num, den);
        while rest != 0 {
            (common, rest) = (rest, common % rest);
        }
        Some(Self {
            num: (num / common).try_into().ok()?,
            den: (den / common).try_into().ok()?,
        })
    }

    fn parse(text: &str) -> Option<Self> {
        const UNITS: [&str; 12] = [
            "hz",
            "bit/s",
            "bits/s",
            "b/s",
            "bps",
            "baud",
            "bd",
            "sa/s",
            "s/s",
            "sps",
            "samples/s",
            "",
        ];
        if let Some((num, den)) = text.split_once('/')
            && let (Ok(num), Ok(den)) = (num.parse(), den.parse())
        {
            return Self::new(num, den);
        }
        let (number, rest) = Decimal::prefix(text.as_bytes())?;
        let rest = str::from_utf8(rest).ok()?.trim().to_ascii_lowercase();
        let power = UNITS
            .iter()
            .find_map(|unit| match rest.strip_suffix(unit)? {
                "" => Some(0),
                "k" => Some(3),
                "m" => Some(6),
                "g" => Some(9),
                "t" => Some(12),
                _ => None,
            })?;
        Self::from_decimal(number.shifted(power))
    }
}

impl FromStr for Rate {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::parse(text.trim()).ok_or_else(|| {
            Error::usage(format!(
                "{} is not a rate; give a number above zero, such as 9600, 153.6k or 1M",
                quoted(text.as_bytes())
            ))
        })
    }
}

/// The shortest form that reads back exactly; a fraction where no decimal does.
impl fmt::Display for Rate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (num, den) = (u128::from(self.num), u128::from(self.den));
        let Some(places) = (0..=9).find(|&places| 10u128.pow(places) % den == 0) else {
            return f.pad(&format!("{num}/{den}"));
        };
        let digits = num * (10u128.pow(places) / den);
        let forms = [(0, ""), (3, "k"), (6, "M"), (9, "G")].map(|(power, prefix)| {
            let width = (places + power) as usize;
            let scale = 10u128.pow(places + power);
            let text = format!("{}.{:0width$}", digits / scale, digits % scale);
            let text = text.trim_end_matches('0').trim_end_matches('.');
            // `9600` is plainer than `9.6k`, but `153.6k` than `153600`.
            let round = power > 0 && digits >= 100_000 * 10u128.pow(places);
            (
                power > 0 && digits < scale,
                text.len() + prefix.len() - usize::from(round),
                format!("{text}{prefix}"),
            )
        });
        let best = forms
            .iter()
            .min_by_key(|(small, length, _)| (*small, *length));
        f.pad(best.map_or("", |(_, _, text)| text))
    }
}
