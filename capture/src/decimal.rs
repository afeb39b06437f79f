//! Decimal numbers read exactly, so that times and rates never pass through a float.

use std::cmp::Ordering;

/// `digits` × 10^`exponent`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Decimal {
    pub digits: i128,
    pub exponent: i32,
}

/// The powers of ten that fit in an `i64`. A float holds each of them exactly.
const POWERS: [i64; 19] = {
    let (mut powers, mut at) = ([1; 19], 1);
    while at < powers.len() {
        powers[at] = powers[at - 1] * 10;
        at += 1;
    }
    powers
};

impl Decimal {
    pub fn whole(digits: impl Into<i128>) -> Self {
        Self {
            digits: digits.into(),
            exponent: 0,
        }
    }

    /// The digits and the size of the power of ten, if they suit the CPU's own arithmetic.
    #[inline(always)]
    fn short(self) -> Option<(i64, i64)> {
        let scale = POWERS.get(self.exponent.unsigned_abs() as usize)?;
        Some((self.digits.try_into().ok()?, *scale))
    }

    /// Reads a number from the start of `text`, and returns what follows it.
    pub fn prefix(text: &[u8]) -> Option<(Self, &[u8])> {
        let (negative, mut rest) = sign(text);
        let (mut digits, mut exponent) = (0u128, 0i32);
        let (mut point, mut any) = (false, false);
        while let [first, tail @ ..] = rest {
            match first {
                b'0'..=b'9' if digits < 10u128.pow(30) => {
                    digits = digits * 10 + u128::from(first - b'0');
                    exponent = exponent.saturating_sub(point.into());
                    any = true;
                }
                b'0'..=b'9' => exponent = exponent.saturating_add((!point).into()),
                b'.' if !point => point = true,
                _ => break,
            }
            rest = tail;
        }
        if let [b'e' | b'E', tail @ ..] = rest {
            let (down, tail) = sign(tail);
            let length = tail.iter().take_while(|c| c.is_ascii_digit()).count();
            if length > 0 {
                let power = tail[..length]
                    .iter()
                    .fold(0, |n, c| (n * 10 + i32::from(c - b'0')).min(9999));
                exponent = exponent.saturating_add(if down { -power } else { power });
                rest = &tail[length..];
            }
        }
        let digits = if negative {
            -(digits as i128)
        } else {
            digits as i128
        };
        any.then_some((Self { digits, exponent }, rest))
    }

    /// Reads a number that is the whole of `text`.
    pub fn parse(text: &[u8]) -> Option<Self> {
        Self::prefix(text).and_then(|(number, rest)| rest.is_empty().then_some(number))
    }

    /// This number times 10^`power`.
    pub fn shifted(self, power: i32) -> Self {
        Self {
            exponent: self.exponent.saturating_add(power),
            ..self
        }
    }

    pub fn is_whole(self) -> bool {
        let scale = 10i128.checked_pow(self.exponent.unsigned_abs());
        self.exponent >= 0
            || self.digits == 0
            || scale.is_some_and(|scale| self.digits % scale == 0)
    }

    /// Compares the values, however many digits each is written with.
    pub fn compare(self, other: Self) -> Ordering {
        let power = self.exponent.min(other.exponent).saturating_neg();
        // One of them keeps its digits, so one that overflows is the further from zero.
        match (self.shifted(power).round(), other.shifted(power).round()) {
            (Some(own), Some(other)) => own.cmp(&other),
            (None, _) => self.digits.cmp(&0),
            (_, None) => 0.cmp(&other.digits),
        }
    }

    /// About the nearest float, which is good enough for volts.
    #[inline(always)]
    pub fn as_float(self) -> f64 {
        let (digits, scale) = match self.short() {
            Some((digits, scale)) => (digits as f64, scale as f64),
            None => self.long_floats(),
        };
        if self.exponent < 0 {
            digits / scale
        } else {
            digits * scale
        }
    }

    #[inline(never)]
    fn long_floats(self) -> (f64, f64) {
        let scale = 10f64.powi(self.exponent.saturating_abs().min(300));
        (self.digits as f64, scale)
    }

    /// The nearest integer, if it fits.
    #[inline(always)]
    pub fn round(self) -> Option<i128> {
        match self.short() {
            Some((digits, scale)) if self.exponent >= 0 => {
                Some(i128::from(digits) * i128::from(scale))
            }
            Some((digits, scale)) => {
                let size =
                    (digits.unsigned_abs() + scale.unsigned_abs() / 2) / scale.unsigned_abs();
                Some(i128::from(size) * i128::from(digits.signum()))
            }
            None => self.round_long(),
        }
    }

    fn round_long(self) -> Option<i128> {
        let scale = 10i128.checked_pow(self.exponent.unsigned_abs());
        match scale {
            _ if self.digits == 0 => Some(0),
            _ if self.exponent >= 0 => self.digits.checked_mul(scale?),
            Some(scale) => Some(
                self.digits
                    .checked_add(self.digits.signum() * (scale / 2))?
                    / scale,
            ),
            None => Some(0),
        }
    }
}

fn sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [b'-', rest @ ..] => (true, rest),
        [b'+', rest @ ..] => (false, rest),
        _ => (false, text),
    }
}

/// A unit in lower case, with ASCII letters for the full-width ones of East Asian keyboards.
pub(crate) fn folded(unit: &str) -> String {
    const FULL_WIDTH: u32 = 'Ａ' as u32 - 'A' as u32;
    let narrow = |c: char| match c {
        '！'..='～' => char::from((u32::from(c) - FULL_WIDTH) as u8),
        _ => c,
    };
    unit.trim()
        .chars()
        .map(narrow)
        .flat_map(char::to_lowercase)
        .collect()
}

/// The power of ten that a unit of time such as `ns` stands for.
pub(crate) fn time_unit(unit: &str) -> Option<i32> {
    let unit = folded(unit)
        .replace('㎳', "ms")
        .replace('㎲', "us")
        .replace('㎱', "ns");
    let stems = ["seconds", "second", "secs", "sec", "s", "秒", "с"];
    match stems.iter().find_map(|stem| unit.strip_suffix(stem))? {
        "" => Some(0),
        "m" | "milli" | "毫" | "ミリ" | "м" => Some(-3),
        "u" | "µ" | "μ" | "micro" | "微" | "マイクロ" | "мк" => Some(-6),
        "n" | "nano" | "纳" | "ナノ" | "н" => Some(-9),
        "p" | "pico" => Some(-12),
        "f" | "femto" => Some(-15),
        _ => None,
    }
}
