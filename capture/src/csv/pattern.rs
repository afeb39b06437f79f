//! Reading a number by its pattern: the cell with a zero for each digit, such as `-0.000e+00`.
//!
//! A table of millions of numbers has only a few patterns. Each is parsed once, for a shuffle that
//! puts the digits in fixed lanes of a vector, and a few multiplications do the rest.

use fearless_simd::{i16x16, prelude::*, u8x32, u16x16, u64x4};

use super::cell;
use crate::{decimal::Decimal, vector::vectorised};

/// The octets that are read at once. A cell must be shorter, so the last lane never has a digit.
const WIDTH: usize = 32;
/// The lanes for the digits before the `e`. The others are for those after it.
const MANTISSA: usize = 24;
/// Stands in a pattern for what follows the cell. No cell holds it.
const BEYOND: u8 = b'\n';
/// The patterns that are kept. Shortest round-trip floats, the most varied kind, have about 200.
const SLOTS: usize = 512;
/// The slots in a row in which a pattern may be.
const PROBES: usize = 4;

/// A [`Decimal`] that suits the CPU's own arithmetic.
#[derive(Clone, Copy, Default)]
pub(super) struct Number {
    digits: i64,
    exponent: i16,
}

impl Number {
    #[inline(always)]
    pub fn decimal(self) -> Decimal {
        Decimal {
            digits: self.digits.into(),
            exponent: self.exponent.into(),
        }
    }
}

/// What a number's pattern adds to its digits.
#[derive(Clone, Copy)]
struct Form {
    sign: i8,
    exponent_sign: i8,
    decimal_places: u8,
}

/// A number whose digits have been joined eight by eight: three times before the `e`, and once after.
#[derive(Clone, Copy)]
struct Eights {
    values: [u64; 4],
    form: Form,
}

impl Eights {
    #[inline(always)]
    const fn digit(value: u8) -> Self {
        Self {
            values: [0, 0, value as u64, 0],
            form: Form {
                sign: 1,
                exponent_sign: 1,
                decimal_places: 0,
            },
        }
    }

    #[inline(always)]
    fn number(&self) -> Option<Number> {
        const EIGHT: i64 = 100_000_000;
        let [high, middle, low, exponent] = self.values.map(u64::cast_signed);
        let Form {
            sign,
            exponent_sign,
            decimal_places,
        } = self.form;
        (high < i64::MAX / EIGHT / EIGHT).then(|| Number {
            digits: ((high * EIGHT + middle) * EIGHT + low) * i64::from(sign),
            exponent: exponent as i16 * i16::from(exponent_sign) - i16::from(decimal_places),
        })
    }
}

/// How to read the numbers of one pattern.
#[derive(Clone, Copy)]
struct Recipe {
    /// For each lane, the octet of the cell that belongs there.
    shuffle: [u8; WIDTH],
    form: Form,
}

impl Recipe {
    /// `None` unless it is a number with digits on both sides of any decimal mark, and no unit.
    fn of(pattern: &[u8], delimiter: u8, decimal_mark: u8) -> Option<Self> {
        /// More digits in an exponent would overflow, and mean nothing.
        const LONGEST_EXPONENT: usize = 3;
        let (cell, _) = cell::first(pattern, delimiter)?;
        let start = pattern.element_offset(cell.first()?)?;
        let mut rest = (start as u8..).zip(cell.iter().copied()).peekable();
        let mut take = |wanted: &[u8]| Some(rest.next_if(|it| wanted.contains(&it.1))?.0);
        let mut signed_digits = |is_signed: bool, places: &mut Vec<u8>| {
            let is_negative = is_signed && take(b"+").is_none() && take(b"-").is_some();
            let before = places.len();
            places.extend(std::iter::from_fn(|| take(b"0")));
            let next = take(&[decimal_mark, b'e', b'E']).map(|at| pattern[usize::from(at)]);
            (places.len() > before).then_some((if is_negative { -1 } else { 1 }, next))
        };
        let (mut mantissa, mut exponent, mut exponent_sign) = (Vec::new(), Vec::new(), 1);
        let (sign, mut next) = signed_digits(true, &mut mantissa)?;
        let whole = mantissa.len();
        if next == Some(decimal_mark) {
            (_, next) = signed_digits(false, &mut mantissa)?;
        }
        if matches!(next, Some(b'e' | b'E')) {
            (exponent_sign, next) = signed_digits(true, &mut exponent)?;
        }
        let fits = mantissa.len() <= MANTISSA && exponent.len() <= LONGEST_EXPONENT;
        if next.is_some() || rest.next().is_some() || !fits {
            return None;
        }
        let mut shuffle = [WIDTH as u8 - 1; WIDTH];
        shuffle[MANTISSA - mantissa.len()..MANTISSA].copy_from_slice(&mantissa);
        shuffle[WIDTH - exponent.len()..].copy_from_slice(&exponent);
        let form = Form {
            sign,
            exponent_sign,
            decimal_places: (mantissa.len() - whole) as u8,
        };
        Some(Self { shuffle, form })
    }

    /// `digits` has the value of each of a cell's digits, and 0 in every other lane.
    #[inline(always)]
    fn apply<S: Simd>(&self, simd: S, digits: u8x32<S>) -> Eights {
        let digits = digits.swizzle_dyn(u8x32::from_slice(simd, &self.shuffle));
        // Each step joins neighbours: digits into pairs, pairs into fours, and fours into eights.
        let pairs = (digits.bitcast::<u16x16<S>>() * (10 << 8 | 1)) >> 8;
        let weights = i16x16::from_fn(simd, |lane| [100, 1][lane % 2]);
        let fours = simd.pairwise_dot_product_i16x16(pairs.bitcast(), weights);
        let fours: u64x4<S> = fours.bitcast();
        let eights = (fours & u64::from(u32::MAX)) * 10_000 + (fours >> 32);
        Eights {
            values: eights.to_array(),
            form: self.form,
        }
    }
}

#[derive(Clone, Copy)]
struct Slot {
    pattern: [u8; WIDTH],
    recipe: Option<Recipe>,
}

/// No pattern fills the whole width with anything but [`BEYOND`].
const FREE: [u8; WIDTH] = [0; WIDTH];

/// The patterns that a table has shown.
pub(super) struct Patterns {
    delimiter: u8,
    decimal_mark: u8,
    slots: Vec<Slot>,
    eights: Vec<Eights>,
}

impl Patterns {
    pub fn new(delimiter: u8, decimal_comma: bool) -> Self {
        let free = Slot {
            pattern: FREE,
            recipe: None,
        };
        Self {
            delimiter,
            decimal_mark: if decimal_comma { b',' } else { b'.' },
            slots: vec![free; SLOTS + PROBES],
            eights: Vec::new(),
        }
    }

    /// Reads `cells` of `text` into `numbers`, up to the first that holds no plain number or lies too
    /// near the end. Returns how many those are.
    pub fn read(&mut self, text: &[u8], cells: &[[u32; 2]], numbers: &mut [Number]) -> usize {
        let mut eights = std::mem::take(&mut self.eights);
        eights.resize(cells.len(), Eights::digit(0));
        let joined = vectorised!(simd => self.join_all(simd, text, cells, &mut eights));
        self.eights = eights;
        for (count, (eights, out)) in self.eights[..joined].iter().zip(numbers).enumerate() {
            match eights.number() {
                Some(number) => *out = number,
                None => return count,
            }
        }
        joined
    }

    #[inline(always)]
    fn join_all<S: Simd>(
        &mut self,
        simd: S,
        text: &[u8],
        cells: &[[u32; 2]],
        out: &mut [Eights],
    ) -> usize {
        for (count, (&[start, end], out)) in cells.iter().zip(out).enumerate() {
            let (start, length) = (start as usize, (end - start) as usize);
            *out = match text.get(start..start + WIDTH) {
                Some(octets) if length == 1 && octets[0].is_ascii_digit() => {
                    Eights::digit(octets[0] - b'0')
                }
                Some(octets) if length < WIDTH => {
                    match self.join(simd, u8x32::from_slice(simd, octets), length) {
                        Some(eights) => eights,
                        None => return count,
                    }
                }
                _ => return count,
            };
        }
        cells.len()
    }

    /// The number in the first `length` of `octets`, if they hold a plain one.
    #[inline(always)]
    fn join<S: Simd>(&mut self, simd: S, octets: u8x32<S>, length: usize) -> Option<Eights> {
        /// Multiplying by the golden ratio spreads any bits over the top ones.
        const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
        let is_own = u8x32::from_fn(simd, |lane| lane as u8).simd_lt(length as u8);
        let cell = is_own.select(octets, u8x32::splat(simd, BEYOND));
        let is_digit = (cell - b'0').simd_lt(10);
        let pattern = is_digit.select(u8x32::splat(simd, b'0'), cell);
        let key = is_digit.to_bitmask() | cell.simd_eq(b'-').to_bitmask() << WIDTH;
        let home = (key.wrapping_mul(GOLDEN) >> (u64::BITS - SLOTS.ilog2())) as usize;
        let mut place = home;
        while !pattern
            .simd_eq(u8x32::from_slice(simd, &self.slots[place].pattern))
            .all_true()
        {
            place += 1;
            if place == home + PROBES {
                place = self.learn(home, pattern.to_array(), length);
            }
        }
        Some(
            self.slots[place]
                .recipe
                .as_ref()?
                .apply(simd, cell - pattern),
        )
    }

    /// Keeps a new pattern, if need be in place of another, and returns its slot.
    #[cold]
    fn learn(&mut self, home: usize, pattern: [u8; WIDTH], length: usize) -> usize {
        let is_free = |&place: &usize| self.slots[place].pattern == FREE;
        let place = (home..home + PROBES).find(is_free).unwrap_or(home);
        let recipe = Recipe::of(&pattern[..length], self.delimiter, self.decimal_mark);
        self.slots[place] = Slot { pattern, recipe };
        place
    }
}
