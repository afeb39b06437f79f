//! Rows of plain numbers, which nearly all of a long table's are, read without cutting them into cells.
//!
//! Whatever else a row may hold is left to `cell`, and whatever is read here is read alike there.

use super::cell::{self, BLANKS};
use crate::{decimal::Decimal, digits};

/// The longest number that is read here, without its exponent. Only zeros can make one longer.
const LONGEST: usize = 64;

/// How a table separates its cells and writes its numbers.
#[derive(Clone, Copy)]
pub(super) struct Spelling {
    delimiter: u8,
    decimal_mark: u8,
}

impl Spelling {
    /// `None` if a comma is both, so that only the quotes tell which.
    pub fn new(delimiter: u8, decimal_comma: bool) -> Option<Self> {
        let decimal_mark = if decimal_comma { b',' } else { b'.' };
        (delimiter != decimal_mark).then_some(Self {
            delimiter,
            decimal_mark,
        })
    }

    /// A row's cells. The row is the first `length` octets of `text`, and a line end follows it.
    #[inline(always)]
    pub fn cells(self, text: &[u8], length: usize) -> Cells<'_> {
        Cells {
            spelling: self,
            text,
            length,
            at: 0,
        }
    }
}

pub(super) struct Cells<'a> {
    spelling: Spelling,
    text: &'a [u8],
    length: usize,
    /// Where the next cell starts; beyond the row after its last.
    at: usize,
}

impl Cells<'_> {
    /// Passes over the next cell, whatever it holds.
    #[inline(always)]
    pub fn skip(&mut self) -> Option<()> {
        let rest = self.text.get(self.at..self.length)?;
        let (_, after) = cell::first(rest, self.spelling.delimiter)?;
        self.at = self.length - after?.len();
        Some(())
    }

    /// The next cell, if it is a number with no unit and no grouped digits.
    #[inline(always)]
    pub fn number(&mut self) -> Option<Decimal> {
        let (text, delimiter) = (self.text.get(self.at..)?, self.spelling.delimiter);
        if self.at > self.length {
            return None;
        }
        let is_end = |c: u8| c == delimiter || c == b'\n' || c == b'\r';
        let (number, end) = match *text {
            [digit @ b'0'..=b'9', next, ..] if is_end(next) => (Decimal::whole(digit - b'0'), 1),
            [b'+'..=b'9', ..] => self.spelling.number(text)?,
            _ => self.spelling.wrapped(text)?,
        };
        let next = *text.get(end)?;
        self.at += end + 1;
        (is_end(next) || delimiter == BLANKS && next == b'\t').then_some(number)
    }
}

impl Spelling {
    /// The number at the start of `text`, after spaces or in quotes, and where it ends.
    #[inline]
    fn wrapped(self, text: &[u8]) -> Option<(Decimal, usize)> {
        let spaces = text.iter().position(|&c| c != b' ')?;
        let quotes = usize::from(text[spaces] == b'"');
        let (number, length) = self.number(&text[spaces + quotes..])?;
        let end = spaces + quotes + length;
        (quotes == 0 || text[end] == b'"').then_some((number, end + quotes))
    }

    /// The number at the start of `text`, and its length. At least one octet follows it.
    #[inline(always)]
    fn number(self, text: &[u8]) -> Option<(Decimal, usize)> {
        let (sign, mut at) = sign(*text.first()?);
        let mut digits;
        (digits, at) = match text[at..] {
            [digit @ b'0'..=b'9', next, ..] if !next.is_ascii_digit() => {
                ((digit - b'0').into(), at + 1)
            }
            _ => more_digits(0, text, at)?,
        };
        let mut exponent = 0;
        if text[at] == self.decimal_mark {
            let start = at + 1;
            (digits, at) = more_digits(digits, text, start)?;
            exponent = start as i32 - (at < LONGEST).then_some(at)? as i32;
        }
        if text[at].eq_ignore_ascii_case(&b'e') {
            let (power, length) = power(&text[at + 1..])?;
            (exponent, at) = (exponent + power, at + 1 + length);
        }
        let digits = i128::from(i64::try_from(digits).ok()? * i64::from(sign));
        Some((Decimal { digits, exponent }, at))
    }
}

/// 1 or -1, and the length of the sign. Noise about 0 V makes it too hard to predict for a branch.
#[inline(always)]
fn sign(first: u8) -> (i32, usize) {
    let is_negative = first == b'-';
    (
        1 - 2 * i32::from(is_negative),
        usize::from(is_negative | (first == b'+')),
    )
}

/// `before` with the one or more digits from `at` on written after it, and where they end.
#[inline(always)]
fn more_digits(before: u64, text: &[u8], at: usize) -> Option<(u64, usize)> {
    let (number, length) = digits::prefix(before, &text[at..])?;
    (length > 0).then_some((number, at + length))
}

/// The power of ten of up to three digits that follows an `e`, and its length.
#[inline(always)]
fn power(text: &[u8]) -> Option<(i32, usize)> {
    let head: &[u8; 5] = text.first_chunk()?;
    let (sign, start) = sign(head[0]);
    let digit = |at: usize| i32::from(head[start + at].wrapping_sub(b'0'));
    let (power, length) = match [digit(0), digit(1), digit(2)] {
        [10..=255, ..] => return None,
        [ones, 10..=255, _] => (ones, 1),
        [tens, ones, 10..=255] => (tens * 10 + ones, 2),
        [hundreds, tens, ones] => (hundreds * 100 + tens * 10 + ones, 3),
    };
    Some((sign * power, start + length))
}
