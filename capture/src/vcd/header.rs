//! The declarations of a VCD.

use super::{
    is_space, token_too_long,
    wires::{Kind, Wires},
};
use crate::{
    Channel, ChannelKind, Error, Rate,
    decimal::{Decimal, time_unit},
    error::quoted,
    input::{Input, decode},
    limits,
};

/// All that the declarations say.
#[derive(Default)]
pub(super) struct Declared {
    pub channels: Vec<Channel>,
    pub wires: Wires,
    pub ticks_per_second: Option<Rate>,
    pub sample_rate: Option<Rate>,
    /// What to add to every time stamp.
    pub time_zero: i64,
    /// The path of the open scopes, and where each begins in it.
    scope: String,
    scope_starts: Vec<usize>,
    variables: usize,
    reals: usize,
    name_octets: usize,
}

pub(super) fn read(input: &mut Input) -> Result<Declared, Error> {
    let mut declared = Declared::default();
    let mut text = Vec::new();
    loop {
        let Some(length) = token(input)? else {
            let cause = "the file ends before $enddefinitions; is it cut off, or not a VCD?";
            return Err(input.locate(Error::malformed(cause), 0));
        };
        let line = input.line(0);
        let keyword = input.data()[..length].to_ascii_lowercase();
        let stamp = matches!(keyword[..], [b'#', b'0'..=b'9', ..]);
        // Some writers leave $enddefinitions out.
        if (stamp || keyword == b"$dumpvars") && declared.variables > 0 {
            break;
        }
        input.consume(length);
        match &keyword[..] {
            b"$enddefinitions" => break,
            b"$end" => {}
            [b'$', ..] => {
                section(input, &keyword, &mut text)
                    .and_then(|()| declared.apply(&keyword, &text))
                    .map_err(|error| error.in_file(input.name()).at_line(line))?;
            }
            // Banners and sigrok's `META` lines come before the first keyword.
            _ if declared.variables == 0 => {}
            _ => {
                let cause = format!("{} is not a VCD declaration", quoted(&keyword));
                return Err(input.locate(Error::malformed(cause), 0));
            }
        }
    }
    if declared.channels.is_empty() {
        return Err(input.locate(
            Error::malformed("no signals are declared; was $dumpvars called?"),
            0,
        ));
    }
    Ok(declared)
}

/// Moves the window to the next token, and returns its length.
fn token(input: &mut Input) -> Result<Option<usize>, Error> {
    let mut length = 0;
    loop {
        input.consume(input.data().iter().take_while(|&&c| is_space(c)).count());
        length += input.data()[length..]
            .iter()
            .take_while(|&&c| !is_space(c))
            .count();
        if length > limits::TOKEN {
            return Err(input.locate(token_too_long(), 0));
        }
        if length < input.data().len() || !input.fill()? {
            return Ok((length > 0).then_some(length));
        }
    }
}

/// Reads up to `$end`, and leaves the tokens in `text` with a space after each.
fn section(input: &mut Input, keyword: &[u8], text: &mut Vec<u8>) -> Result<(), Error> {
    let is_variable = keyword == b"$var";
    text.clear();
    for index in 0.. {
        let Some(length) = token(input)? else { break };
        let word = &*input.consume(length);
        // An identifier may be anything, even `$end`.
        let (before, last) = word.split_at(length.saturating_sub(4));
        let ends = last.eq_ignore_ascii_case(b"$end") && !(is_variable && index == 2);
        if text.len() <= limits::TOKEN {
            text.extend(if ends { before } else { word });
            text.push(b' ');
        } else if is_variable || keyword == b"$scope" {
            return Err(token_too_long());
        }
        if ends {
            return Ok(());
        }
    }
    Err(Error::malformed(format!(
        "{} has no $end; is the file cut off?",
        quoted(keyword)
    )))
}

impl Declared {
    fn apply(&mut self, keyword: &[u8], text: &[u8]) -> Result<(), Error> {
        let text = text.trim_ascii();
        match keyword {
            b"$var" => self.variable(text)?,
            b"$scope" if self.scope_starts.len() == limits::SCOPE_DEPTH => {
                return Err(Error::limit("nested scopes", limits::SCOPE_DEPTH));
            }
            b"$scope" => {
                self.scope_starts.push(self.scope.len());
                if let Some(name) = text.splitn(2, |&c| c == b' ').nth(1) {
                    self.scope += &decode(name);
                    self.scope.push('.');
                }
                if self.scope.len() > limits::TOKEN {
                    return Err(Error::limit("octets in a path", limits::TOKEN));
                }
            }
            b"$upscope" => self.scope.truncate(self.scope_starts.pop().unwrap_or(0)),
            b"$timescale" if !text.is_empty() => {
                self.ticks_per_second = Some(timescale(text).ok_or_else(|| {
                    Error::malformed(format!(
                        "{} is not a timescale; it must be above zero, like `1 ns`",
                        quoted(text)
                    ))
                })?);
            }
            b"$timezero" => self.time_zero = decode(text).parse().unwrap_or(0),
            b"$comment" if text.starts_with(b"Acquisition with ") => {
                let text = decode(text);
                let words = text
                    .split_once(" at ")
                    .map(|(_, rest)| rest.split(' ').take(2));
                self.sample_rate = words.and_then(|words| words.collect::<String>().parse().ok());
            }
            _ => {}
        }
        Ok(())
    }

    fn variable(&mut self, text: &[u8]) -> Result<(), Error> {
        let malformed = || {
            Error::malformed(format!(
                "{} is not a variable: a type, a width, an identifier and a name",
                quoted(text)
            ))
        };
        let fields: Vec<_> = text.splitn(4, |&c| c == b' ').collect();
        let [kind, width, id, reference] = fields[..] else {
            return Err(malformed());
        };
        let width = Decimal::parse(width)
            .and_then(Decimal::round)
            .filter(|&width| width >= 0)
            .ok_or_else(malformed)?;
        if width > limits::WIDTH.into() {
            return Err(Error::limit("bits in a variable", limits::WIDTH));
        }
        let width = (width as u32).max(1);
        let (name, range) = name_and_range(&decode(reference));
        let path = [self.scope.as_str(), &name].concat();

        self.variables += 1;
        self.name_octets += path.len() + name.len() + id.len();
        if self.variables > limits::SIGNALS {
            return Err(Error::limit("signals", limits::SIGNALS));
        }
        if self.name_octets > limits::NAMES {
            return Err(Error::limit("octets of signal names", limits::NAMES));
        }
        if let Some(known) = self.wires.lookup(id) {
            if let Some(channel) = self.channels.get_mut(known) {
                channel.aliases.push(path);
            }
            return Ok(());
        }
        let (kind, shown, width) = match &kind.to_ascii_lowercase()[..] {
            b"string" => {
                self.wires.ignore(id);
                return Ok(());
            }
            b"real" | b"realtime" | b"shortreal" | b"real_parameter" => {
                (Kind::Real, ChannelKind::Analog, 1)
            }
            _ if width == 1 => (Kind::Bit, ChannelKind::Logic, 1),
            _ => (Kind::Bus, ChannelKind::Logic, width),
        };
        self.reals += usize::from(kind == Kind::Real);
        if self.reals > limits::CHANNELS {
            return Err(Error::limit("real variables", limits::CHANNELS));
        }
        let range = range.filter(|(left, right)| left.abs_diff(*right) == width - 1);
        self.wires
            .add(id, kind, range.unwrap_or((width as i32 - 1, 0)));
        self.channels.push(Channel {
            name,
            path,
            aliases: Vec::new(),
            kind: shown,
            width,
        });
        Ok(())
    }
}

fn timescale(text: &[u8]) -> Option<Rate> {
    let (number, unit) = Decimal::prefix(text).unwrap_or((
        Decimal {
            digits: 1,
            exponent: 0,
        },
        text,
    ));
    let power = if unit.is_empty() {
        0
    } else {
        time_unit(&decode(unit))?
    };
    Rate::from_decimal(number.shifted(power)).map(Rate::inverse)
}

/// Splits `count [7:0]` into a name and a range. A single index stays in the name.
fn name_and_range(reference: &str) -> (String, Option<(i32, i32)>) {
    let reference = reference
        .strip_prefix('\\')
        .unwrap_or(reference)
        .replace(" [", "[");
    let split = || {
        let (name, range) = reference.strip_suffix(']')?.rsplit_once('[')?;
        let (left, right) = range.split_once(':')?;
        Some((
            name.to_owned(),
            Some((left.trim().parse().ok()?, right.trim().parse().ok()?)),
        ))
    };
    split().unwrap_or((reference, None))
}
