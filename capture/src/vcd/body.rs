//! The time stamps and values of a VCD.

use std::ops::RangeInclusive;

use ringwire_codec::Change;

use super::{header::Declared, is_space, token_too_long};
use crate::{
    Error, Format, Options, Timebase,
    decimal::Decimal,
    digits::Successive,
    dump::{Kind, Wires, letter},
    error::quoted,
    input::Input,
    limits,
    source::{Block, Header, Source},
};

/// How much of the body is searched for fractional time stamps.
const LOOK_AHEAD: usize = 4096;
/// The decimal places that are kept of fractional time stamps.
const FRACTION: u32 = 3;

pub(super) struct Body {
    input: Input,
    parser: Parser,
    /// How much of the window is known to hold no complete statement.
    examined: usize,
}

struct Parser {
    wires: Wires,
    /// A tick is 10^-`places` of the timescale.
    places: u32,
    time: u64,
    in_comment: bool,
}

impl Body {
    pub fn new(
        mut input: Input,
        declared: Declared,
        options: &Options,
    ) -> Result<(Header, Self), Error> {
        let head = input.peek(LOOK_AHEAD);
        let words = || {
            head.split(|&c| is_space(c)).filter(|word| {
                !word.is_empty() && !matches!(word, [b'$', keyword @ ..] if !opens_comment(keyword))
            })
        };
        let fractional = |word: &[u8]| {
            matches!(word, [b'#', b'0'..=b'9', .., b'0'..=b'9']) && word.contains(&b'.')
        };
        let places = if words().any(fractional) { FRACTION } else { 0 };
        let first = words()
            .next()
            .filter(|word| word.as_ptr_range().end != head.as_ptr_range().end);
        let start = first
            .and_then(|word| ticks(word.strip_prefix(b"#")?, places))
            .unwrap_or(0);

        let rate = declared.ticks_per_second.or(options.sample_rate);
        let too_fine = || {
            input.locate(
                Error::unsupported("the timescale is too fine for fractional time stamps"),
                0,
            )
        };
        let rate = rate
            .map(|rate| rate.times(10u64.pow(places)).ok_or_else(too_fine))
            .transpose()?;
        let header = Header {
            format: Format::Vcd,
            channels: declared.variables.channels,
            timebase: Timebase::new(rate)
                .starting_at(i128::from(declared.time_zero) * 10i128.pow(places)),
            sample_rate: options.sample_rate.or(declared.sample_rate),
            start,
            evenly_sampled: false,
        };
        let parser = Parser {
            wires: declared.variables.wires,
            places,
            time: start,
            in_comment: false,
        };
        Ok((
            header,
            Self {
                input,
                parser,
                examined: 0,
            },
        ))
    }

    fn advance(&mut self, block: &mut Block) -> Result<bool, Error> {
        let fresh = self.input.data().len() > self.examined;
        if !fresh && !block.changes.is_empty() && self.input.stalled() {
            self.parser.wires.settle(&mut block.changes);
            return Ok(true);
        }
        let more = fresh || self.input.fill()?;
        let data = self.input.data();
        let last_space = data[self.examined..].iter().rposition(|&c| is_space(c));
        let whole = if more {
            last_space.map_or(0, |at| self.examined + at + 1)
        } else {
            data.len()
        };
        let mut used = 0;
        if let Err(error) = self.parser.parse(&data[..whole], &mut used, block) {
            return Err(self.input.locate(error, used));
        }
        self.input.consume(used);
        self.examined = self.input.data().len();
        if self.examined > limits::TOKEN {
            return Err(self.input.locate(token_too_long(), 0));
        }
        if !more && (self.examined > 0 || self.parser.in_comment) {
            return Err(self.input.locate(Error::cut_off("a value or a comment"), 0));
        }
        Ok(more)
    }
}

impl Source for Body {
    fn read(&mut self, block: &mut Block) -> Result<bool, Error> {
        self.parser.wires.resume(&mut block.changes);
        let result = self.advance(block);
        self.parser
            .wires
            .suspend(&mut block.changes, matches!(result, Ok(true)));
        block.time = self.parser.time;
        result
    }

    fn select(&mut self, wanted: &[bool]) {
        self.parser.wires.select(wanted);
    }

    fn samples(&self, _channel: u32) -> Option<u64> {
        None
    }

    fn stalled(&mut self) -> bool {
        self.input.data().len() == self.examined
            && !self.parser.wires.holds_changes()
            && self.input.stalled()
    }

    fn tap(&mut self, bus: u32, bit: i64, channel: u32) -> bool {
        self.parser.wires.tap(bus as usize, bit, channel as usize)
    }

    fn bus_bits(&self, bus: u32) -> Option<RangeInclusive<i32>> {
        self.parser.wires.bus_bits(bus as usize)
    }

    fn bus_edges(&self, bus: u32) -> Option<u64> {
        self.parser.wires.bus_edges(bus as usize)
    }
}

/// The token at or after `at`, which is moved past it; empty at the end.
#[inline(always)]
fn token<'a>(text: &'a [u8], at: &mut usize) -> &'a [u8] {
    const ONES: u64 = u64::MAX / 255;
    while text.get(*at).is_some_and(|&c| is_space(c)) {
        *at += 1;
    }
    let start = *at;
    while let Some(word) = text[*at..].first_chunk() {
        // The lowest octet marked is the first that is below `!`.
        let word = u64::from_le_bytes(*word);
        let low = word.wrapping_sub(ONES * 0x21) & !word & (ONES * 0x80);
        *at += low.trailing_zeros() as usize / 8;
        if low != 0 {
            break;
        }
    }
    while text.get(*at).is_some_and(|&c| !is_space(c)) {
        *at += 1;
    }
    &text[start..*at]
}

fn ticks(digits: &[u8], places: u32) -> Option<u64> {
    Decimal::parse(digits)?
        .shifted(places as i32)
        .round()?
        .try_into()
        .ok()
}

impl Parser {
    /// Takes the complete statements of `text`, leaving `used` at the first that is not, or is faulty.
    fn parse(&mut self, text: &[u8], used: &mut usize, block: &mut Block) -> Result<(), Error> {
        let mut at = 0;
        loop {
            if !self.in_comment && self.places == 0 {
                at = self.parse_usual(text, at, &mut block.changes);
            }
            let word = token(text, &mut at);
            *used = at - word.len();
            let [first, rest @ ..] = word else {
                return Ok(());
            };
            match first {
                _ if self.in_comment => {
                    self.in_comment = !word.to_ascii_lowercase().ends_with(b"$end")
                }
                b'#' => self.stamp(rest, block)?,
                b'$' => self.in_comment = opens_comment(rest),
                _ if letter(*first).is_some() => {
                    let id = if rest.is_empty() {
                        token(text, &mut at)
                    } else {
                        rest
                    };
                    if id.is_empty() {
                        return Ok(());
                    }
                    let wire = self.wire(id)?;
                    self.wires
                        .assign(wire, &word[..1], self.time, &mut block.changes);
                }
                b'b' | b'B' | b'r' | b'R' | b's' | b'S' => {
                    let id = token(text, &mut at);
                    if id.is_empty() {
                        return Ok(());
                    }
                    let wire = self.wire(id)?;
                    match first.to_ascii_lowercase() {
                        b'b' => self.vector(wire, rest, block)?,
                        b'r' => self.real(wire, rest, block)?,
                        _ => {}
                    }
                }
                _ => {
                    return Err(Error::malformed(format!(
                        "{} is neither a time stamp nor a value",
                        quoted(word)
                    )));
                }
            }
        }
    }

    /// Takes whole time stamps and values of 0 and 1 from `at` on, and returns the place of the
    /// first statement that is of another kind, faulty, or too near the end to be read by the word.
    #[inline(never)]
    fn parse_usual(&mut self, text: &[u8], at: usize, out: &mut Vec<Change>) -> usize {
        let (mut rest, mut now) = (&text[at..], self.time);
        let mut stamps = Successive::default();
        loop {
            rest = match rest {
                [b'#', stamp @ ..] => match stamps.read(stamp) {
                    Some((time, length @ 1..)) if is_space(stamp[length]) && time >= now => {
                        if time > now {
                            self.wires.settle(out);
                        }
                        now = time;
                        &stamp[length + 1..]
                    }
                    _ => break,
                },
                // As a pattern, the two values would be a branch that cannot be predicted.
                [value, tail @ ..] if value | 1 == b'1' => {
                    let (wire, after) = match tail {
                        [id @ b'!'..=b'~', b'\n' | b' ' | b'\r', after @ ..] => {
                            (self.wires.lookup(&[*id]), after)
                        }
                        [b'!'..=b'~', ..] => {
                            let mut end = 0;
                            (self.wires.lookup(token(tail, &mut end)), &tail[end..])
                        }
                        _ => break,
                    };
                    let Some(wire) = wire else { break };
                    self.wires.assign_level(wire, value & 1 == 1, now, out);
                    after
                }
                [space, tail @ ..] if is_space(*space) => tail,
                _ => break,
            };
        }
        self.time = now;
        text.len() - rest.len()
    }

    #[inline(always)]
    fn wire(&self, id: &[u8]) -> Result<usize, Error> {
        self.wires.lookup(id).ok_or_else(|| {
            Error::malformed(format!("no $var declares the identifier {}", quoted(id)))
        })
    }

    fn stamp(&mut self, digits: &[u8], block: &mut Block) -> Result<(), Error> {
        let time = ticks(digits, self.places).ok_or_else(|| {
            Error::malformed(format!(
                "the time {} is not a number from 0 to the limit of 2^64 ticks",
                quoted(digits)
            ))
        })?;
        if time < self.time {
            let before = self.time / 10u64.pow(self.places);
            let digits = String::from_utf8_lossy(&digits[..digits.len().min(32)]);
            return Err(Error::malformed(format!(
                "time goes backwards (#{digits} after #{before}); were two dumps joined, or is this one cut off?"
            )));
        }
        if time > self.time {
            self.wires.settle(&mut block.changes);
            self.time = time;
        }
        Ok(())
    }

    fn vector(&mut self, wire: usize, value: &[u8], block: &mut Block) -> Result<(), Error> {
        let binary = value
            .iter()
            .fold(true, |binary, &c| binary & (c | 1 == b'1'));
        if !binary && value.iter().any(|&c| letter(c).is_none()) {
            return Err(Error::malformed(format!(
                "{} is not a binary value",
                quoted(value)
            )));
        }
        self.wires
            .assign(wire, value, self.time, &mut block.changes);
        Ok(())
    }

    fn real(&mut self, wire: usize, value: &[u8], block: &mut Block) -> Result<(), Error> {
        if self.wires.wanted(wire) == Some(Kind::Real) {
            let volts: Option<f32> = str::from_utf8(value)
                .ok()
                .and_then(|text| text.parse().ok());
            let volts = volts.ok_or_else(|| {
                Error::malformed(format!("{} is not a real number", quoted(value)))
            })?;
            // NaN is how simulators write `x` for a real.
            if !volts.is_nan() {
                block.sample(self.time, wire as u32, volts)?;
            }
        }
        Ok(())
    }
}

/// Whether a keyword starts text to be passed over, as all do but those that wrap values.
fn opens_comment(keyword: &[u8]) -> bool {
    let keyword = keyword.to_ascii_lowercase();
    !(keyword.starts_with(b"dump") || keyword == b"end" || keyword.ends_with(b"$end"))
}
