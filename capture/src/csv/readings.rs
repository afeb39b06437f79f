//! From the cells of a column to the changes or samples of its channels.

use ringwire_codec::{Change, Level};

use super::{
    bus::Bus,
    cell::{Unit, Value},
};
use crate::{
    Error,
    error::quoted,
    source::{Block, is_in_range},
};

pub(super) struct Column {
    /// Its place in a row.
    pub index: usize,
    pub wanted: bool,
    pub samples: u64,
    content: Content,
}

enum Content {
    Wire(Wire),
    Bits(Box<Bits>),
}

/// One logic or analog channel.
struct Wire {
    channel: u32,
    /// What turns its numbers into volts.
    scale: f32,
    analog: bool,
    /// The latest level of a logic column, and when it was last seen.
    level: Option<(Level, u64)>,
}

/// A bus, and those of its bits that are channels.
pub(super) struct Bits {
    bus: Bus,
    /// Its own channel, if its bits are channels only on request.
    whole: Option<u32>,
    taps: Vec<Tap>,
    latest: Vec<u8>,
    /// The values that it has had in turn.
    values: u64,
}

struct Tap {
    position: u32,
    channel: u32,
    level: Option<bool>,
}

pub(super) fn not_a_number(cell: &[u8]) -> Error {
    Error::malformed(format!(
        "{} is not a number; correct or remove this row",
        quoted(cell)
    ))
}

#[inline(always)]
fn is_level(volts: f32) -> bool {
    (volts == 0.0) | (volts == 1.0)
}

impl Column {
    fn new(index: usize, content: Content) -> Self {
        Self {
            index,
            wanted: true,
            samples: 0,
            content,
        }
    }

    pub fn wire(index: usize, channel: u32, analog: bool, scale: f32) -> Self {
        let wire = Wire {
            channel,
            scale,
            analog,
            level: None,
        };
        Self::new(index, Content::Wire(wire))
    }

    /// A bus whose bits are the channels from `channel` on, or else which `is_whole` that channel.
    pub fn bus(index: usize, channel: u32, bus: Bus, is_whole: bool) -> Self {
        let tap = |position| Tap {
            position,
            channel: channel + position,
            level: None,
        };
        let bits = Bits {
            whole: is_whole.then_some(channel),
            taps: (0..if is_whole { 0 } else { bus.width }).map(tap).collect(),
            bus,
            latest: Vec::new(),
            values: 0,
        };
        Self::new(index, Content::Bits(bits.into()))
    }

    pub fn is_bus(&self) -> bool {
        matches!(self.content, Content::Bits(_))
    }

    pub fn channels(&self) -> impl Iterator<Item = u32> {
        let (own, taps) = match &self.content {
            Content::Wire(wire) => (Some(wire.channel), &[][..]),
            Content::Bits(bits) => (bits.whole, &bits.taps[..]),
        };
        own.into_iter().chain(taps.iter().map(|tap| tap.channel))
    }

    /// Reports the bit numbered `bit` as `channel`, if this is the channel `bus` and has that bit.
    pub fn tap(&mut self, bus: u32, bit: i64, channel: u32) -> bool {
        let Content::Bits(bits) = &mut self.content else {
            return false;
        };
        let Some(position) = bits.bus.position(bit).filter(|_| bits.whole == Some(bus)) else {
            return false;
        };
        bits.taps.push(Tap {
            position,
            channel,
            level: None,
        });
        self.wanted = true;
        true
    }

    /// How often this has changed, if it is the channel `bus`.
    pub fn bus_edges(&self, bus: u32) -> Option<u64> {
        match &self.content {
            Content::Bits(bits) if bits.whole == Some(bus) => Some(bits.values.saturating_sub(1)),
            _ => None,
        }
    }

    #[inline]
    pub fn take(
        &mut self,
        cell: &[u8],
        decimal_comma: bool,
        block: &mut Block,
    ) -> Result<(), Error> {
        let has_reading = match &mut self.content {
            Content::Wire(wire) => wire.take(cell, decimal_comma, block)?,
            Content::Bits(bits) => bits.take(cell, block)?,
        };
        self.samples += u64::from(has_reading);
        Ok(())
    }

    /// Takes the cells of the rows at `ticks`, which hold the first of `numbers`, if each of them is
    /// an analog sample. Says whether it did.
    pub fn take_samples(&mut self, ticks: &[u64], numbers: &[f32], block: &mut Block) -> bool {
        let Content::Wire(wire @ Wire { analog: true, .. }) = &self.content else {
            return false;
        };
        let volts = numbers[..ticks.len()].iter().map(|it| it * wire.scale);
        if !volts.clone().fold(true, |all, it| all & is_in_range(it)) {
            return false;
        }
        let series = block.samples.of(wire.channel);
        series.times.extend_from_slice(ticks);
        series.volts.extend(volts);
        self.samples += ticks.len() as u64;
        true
    }

    /// Likewise if each of them is a logic level. Its changes are added after any others.
    pub fn take_levels(&mut self, ticks: &[u64], numbers: &[f32], block: &mut Block) -> bool {
        let Content::Wire(wire @ Wire { analog: false, .. }) = &mut self.content else {
            return false;
        };
        let volts = numbers[..ticks.len()].iter().map(|it| it * wire.scale);
        if !volts.clone().fold(true, |all, it| all & is_level(it)) {
            return false;
        }
        let mut before = wire.level.map(|(level, _)| level);
        for (volts, &time) in volts.zip(ticks) {
            let level = Level::from(volts == 1.0);
            if before.replace(level) != Some(level) {
                block.changes.push(Change {
                    time,
                    channel: wire.channel,
                    level,
                });
            }
        }
        wire.level = before.zip(ticks.last().copied());
        self.samples += ticks.len() as u64;
        true
    }

    /// Takes a cell that holds this number and no unit, unless this is a bus.
    #[inline(always)]
    pub fn take_number(&mut self, number: f32, block: &mut Block) -> Result<(), Error> {
        if let Content::Wire(wire) = &mut self.content {
            wire.take_volts(number * wire.scale, block)?;
            self.samples += 1;
        }
        Ok(())
    }
}

impl Wire {
    /// Says whether `cell` holds a reading.
    #[inline]
    fn take(&mut self, cell: &[u8], decimal_comma: bool, block: &mut Block) -> Result<bool, Error> {
        let volts = match Value::parse(cell, decimal_comma) {
            Value::Number(number, Unit::None) => number.as_float() as f32 * self.scale,
            Value::Number(number, _) => number.as_float() as f32,
            Value::Empty | Value::Unknown => return Ok(false),
            Value::NotANumber => f32::NAN,
            Value::Stamp(_) | Value::Text => return Err(not_a_number(cell)),
        };
        self.take_volts(volts, block).map(|()| true)
    }

    #[inline(always)]
    fn take_volts(&mut self, volts: f32, block: &mut Block) -> Result<(), Error> {
        let (time, channel) = (block.time, self.channel);
        if !self.analog && is_level(volts) {
            let level = Level::from(volts == 1.0);
            let before = self.level.replace((level, time));
            if before.is_none_or(|(before, _)| before != level) {
                block.changes.push(Change {
                    time,
                    channel,
                    level,
                });
            }
            return Ok(());
        }
        if !self.analog && volts.is_finite() {
            self.analog = true;
            block
                .promoted
                .push((channel, self.level.map(|(level, _)| level)));
            if let Some((level, time)) = self.level {
                block.sample(time, channel, u8::from(level.is_high()).into())?;
            }
        }
        block.sample(time, channel, volts)
    }
}

impl Bits {
    /// Says whether `cell` holds a reading.
    fn take(&mut self, cell: &[u8], block: &mut Block) -> Result<bool, Error> {
        if cell.is_empty() || cell == self.latest {
            return Ok(!cell.is_empty());
        }
        cell.clone_into(&mut self.latest);
        self.values += 1;
        if self.taps.is_empty() {
            return Ok(true);
        }
        let Bus {
            name,
            radix,
            width,
            is_declared,
            ..
        } = &self.bus;
        let Some(word) = radix.word(cell) else {
            return match Value::parse(cell, false) {
                Value::Empty | Value::Unknown => Ok(false),
                _ => Err(Error::malformed(format!(
                    "{} in {} is not a {} number; correct this row, or end the heading with [Dec], [Hex] or [Bin]",
                    quoted(cell),
                    quoted(name.as_bytes()),
                    radix.name()
                ))),
            };
        };
        if !is_declared && word.needed_bits() > *width {
            return Err(Error::malformed(format!(
                "{} has more than the {width} bits of the first rows; give the width in the heading, as in {}",
                quoted(cell),
                quoted(
                    format!("{name}[{}:0]", word.needed_bits().next_power_of_two() - 1).as_bytes()
                )
            )));
        }
        for tap in &mut self.taps {
            if let Some(high) = word
                .bit(tap.position)
                .filter(|&high| tap.level != Some(high))
            {
                tap.level = Some(high);
                block.changes.push(Change {
                    time: block.time,
                    channel: tap.channel,
                    level: high.into(),
                });
            }
        }
        Ok(true)
    }
}
