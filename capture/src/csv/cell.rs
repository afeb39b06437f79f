//! Rows and cells, however a spreadsheet or an instrument spelled them.

use super::stamp::Stamp;
use crate::{
    decimal::{Decimal, folded, time_unit},
    input::decode,
};

/// Stands for any run of spaces and tabs.
pub(super) const BLANKS: u8 = b' ';

pub(super) fn is_comment(row: &[u8]) -> bool {
    const FAULTS: [&[u8]; 6] = [
        b"#N/A", b"#DIV/0!", b"#VALUE!", b"#REF!", b"#NUM!", b"#NAME?",
    ];
    match row.trim_ascii_start() {
        // These are a spreadsheet's marks for a cell that it could not compute.
        text @ [b'#', ..] if FAULTS.iter().any(|fault| text.starts_with(fault)) => false,
        [b'#' | b'%', ..] | [b'/', b'/', ..] => true,
        // A row whose first cell is empty also starts with a semicolon.
        [b';', b' ', rest @ ..] => {
            !rest.contains(&b';') && rest.first().is_some_and(u8::is_ascii_alphabetic)
        }
        _ => false,
    }
}

/// The cells of a row, without their quotes and the space round them.
pub(super) fn split(row: &[u8], delimiter: u8) -> impl Iterator<Item = &[u8]> {
    let mut rest = Some(row);
    std::iter::from_fn(move || {
        let (cell, after) = first(rest?, delimiter)?;
        rest = after;
        Some(cell)
    })
}

/// The first cell of `text`, and what follows its delimiter if it has one.
#[inline]
pub(super) fn first(mut text: &[u8], delimiter: u8) -> Option<(&[u8], Option<&[u8]>)> {
    while let [b' ', tail @ ..] = text {
        text = tail;
    }
    if delimiter == BLANKS {
        text = Some(text.trim_ascii_start()).filter(|text| !text.is_empty())?;
    }
    let in_quotes = text.first() == Some(&b'"');
    let mut open = false;
    let end = text.iter().position(|&c| {
        open ^= in_quotes && c == b'"';
        !open && (c == delimiter || delimiter == BLANKS && c == b'\t')
    });
    let cell = match text[..end.unwrap_or(text.len())].trim_ascii() {
        [b'"', inner @ .., b'"'] => inner.trim_ascii(),
        cell => cell,
    };
    Some((cell, end.map(|end| &text[end + 1..])))
}

/// A cell as a name or a unit.
pub(super) fn text(cell: &[u8]) -> String {
    let text = decode(cell).replace("\"\"", "\"");
    let text = text.trim_matches(|c: char| {
        c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}' | '\0')
    });
    // An apostrophe is how a spreadsheet is told that a cell is no formula.
    text.strip_prefix('\'')
        .map_or(text, |rest| rest.strip_suffix('\'').unwrap_or(rest))
        .to_owned()
}

/// What a cell holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Value {
    Empty,
    /// A reading that is not there: `X`, or out of range.
    Unknown,
    NotANumber,
    Number(Decimal, Unit),
    Stamp(Stamp),
    Text,
}

/// The unit in a cell. Its prefix has been applied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Unit {
    None,
    Seconds,
    Volts,
}

impl Value {
    pub fn is_data(self) -> bool {
        !matches!(self, Self::Empty | Self::Text)
    }

    /// Whether it can be a logic level.
    pub fn is_bit(self) -> bool {
        match self {
            Self::Number(number, Unit::None) => number.digits == 0 || number.as_float() == 1.0,
            other => other == Self::Unknown,
        }
    }

    /// `comma` settles only whether `1,234` and `1.234` are above a thousand.
    pub fn parse(cell: &[u8], comma: bool) -> Self {
        const LONGEST: usize = 128;
        if let Some(number) = Decimal::parse(cell).filter(|_| !comma || !cell.contains(&b'.')) {
            return Self::Number(number, Unit::None);
        }
        match cell.len() {
            0 => return Self::Empty,
            LONGEST.. => return Self::Text,
            _ => {}
        }
        let text = text(cell).replace('\u{2212}', "-");
        let bit = |digit: u8| Self::Number(Decimal::whole(digit), Unit::None);
        match text.to_ascii_lowercase().trim_start_matches(['+', '-']) {
            // Dashes and these words stand for a reading that was not taken.
            "" if !text.contains('+') => Self::Empty,
            "n/a" | "na" | "null" | "none" => Self::Empty,
            "true" | "high" => bit(1),
            "false" | "low" => bit(0),
            "x" | "z" | "inf" | "infinity" | "∞" => Self::Unknown,
            "nan" => Self::NotANumber,
            _ => number(&text, comma)
                .or_else(|| Stamp::parse(&text).map(Self::Stamp))
                .unwrap_or(Self::Text),
        }
    }
}

/// The power of ten that a unit of voltage or current such as `mV` stands for.
pub(super) fn volt_unit(unit: &str) -> Option<i32> {
    let unit = folded(unit);
    let unit = unit.trim_end_matches(" dc").trim_end_matches(" ac");
    match ["volts", "volt", "v", "amps", "ampere", "amp", "a"]
        .iter()
        .find_map(|stem| unit.strip_suffix(stem))?
    {
        "" => Some(0),
        "k" => Some(3),
        "m" | "milli" => Some(-3),
        "u" | "µ" | "μ" | "micro" => Some(-6),
        _ => None,
    }
}

/// Whether the one `mark` in some digits could be setting off thousands.
pub(super) fn could_group(digits: &str, mark: char) -> bool {
    let all_digits = |text: &str| text.bytes().all(|c| c.is_ascii_digit());
    digits
        .trim_start_matches(['+', '-'])
        .split_once(mark)
        .is_some_and(|(whole, rest)| {
            (1..=3).contains(&whole.len())
                && !whole.starts_with('0')
                && all_digits(whole)
                && rest.len() == 3
                && all_digits(rest)
        })
}

fn number(text: &str, comma: bool) -> Option<Value> {
    let is_gap = |c: char| c.is_whitespace() || matches!(c, '\'' | '’');
    let end = text.rfind(|c: char| c.is_ascii_digit())? + 1;
    let (digits, unit) = (&text[..end], text[end..].trim_start_matches('.').trim());
    let in_threes = |group: &str| {
        group
            .split(['.', ','])
            .next()
            .is_some_and(|digits| digits.len() <= 3)
    };
    if !digits.split(is_gap).skip(1).all(in_threes) {
        return None;
    }
    let digits = digits.replace(is_gap, "");
    let (commas, points) = (digits.matches(',').count(), digits.matches('.').count());
    let group = match (commas, points) {
        (1.., 1..) if digits.rfind(',') < digits.rfind('.') => Some(','),
        (1.., 1..) | (0, 2..) => Some('.'),
        (2.., 0) => Some(','),
        (1, 0) => Some(',').filter(|&mark| !comma && could_group(&digits, mark)),
        (0, _) => Some('.').filter(|&mark| comma && could_group(&digits, mark)),
    };
    let in_groups = |mark| {
        digits
            .split(mark)
            .skip(1)
            .all(|part| part.bytes().take_while(u8::is_ascii_digit).count() == 3)
    };
    if !group.is_none_or(in_groups) {
        return None;
    }
    let number = Decimal::parse(
        digits
            .replace(|c| Some(c) == group, "")
            .replace(',', ".")
            .as_bytes(),
    )?;
    let (power, unit) = match unit {
        "" => (0, Unit::None),
        _ => time_unit(unit)
            .map(|power| (power, Unit::Seconds))
            .or(volt_unit(unit).map(|power| (power, Unit::Volts)))?,
    };
    Some(Value::Number(number.shifted(power), unit))
}
