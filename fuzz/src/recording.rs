//! A link's settings and the changes of its wires, as a fuzzer's octets and back.
//!
//! Six octets of settings come first. Then each pair of octets is a step: which wire changes, and
//! how much time has passed. Any time can be reached, and one kind of step goes backwards.

use ringwire_codec::{Change, ClockEdge, Edge, Level, LineCode, Period};
use ringwire_link::sdlc::{Addressing, Fcs};
use ringwire_link::{ControlField, Line, Protocol, Settings, Wiring};

/// The wires, in the order of their channels.
pub const WIRES: [&str; 5] = ["data", "clock", "data_neg", "reply", "reply_clock"];
const CHECKS: [Fcs; 3] = [Fcs::Crc16, Fcs::Crc32, Fcs::None];
/// A period is two to the power of its number over this.
const OCTAVE: f64 = 1024.0;
/// The scales of a step up to this one are powers of two, and the next are far apart.
const FINE: u8 = 20;
const BACKWARDS: u8 = 30;
const END_OF_TIME: u8 = 31;

/// A recording and how to read it.
#[derive(Clone, Debug)]
pub struct Recording {
    pub settings: Settings,
    pub wiring: Wiring,
    /// The length of the pieces in which it is to be fed.
    pub piece: usize,
    pub changes: Vec<Change>,
    /// The time of the last step.
    pub end: u64,
}

fn place<T: PartialEq>(all: &[T], one: T) -> u8 {
    all.iter().position(|other| *other == one).unwrap_or(0) as u8
}

impl Recording {
    /// What `data` spells.
    pub fn parse(data: &[u8]) -> Self {
        let (&[link, line, high, low, limits, piece], steps) =
            data.split_first_chunk().unwrap_or((&[0; 6], &[]));
        let has = |octet: u8, bit: u8| octet >> bit & 1 == 1;
        let mut settings = Settings::new(Protocol::ALL[usize::from(link & 3)]);
        settings.fcs = CHECKS[usize::from(link >> 2 & 3) % 3];
        settings.control = ControlField::ALL[usize::from(link >> 4 & 3) % 3];
        settings.addressing = if has(link, 6) {
            Addressing::Extended
        } else {
            Addressing::Single
        };
        settings.invert = has(link, 7);
        settings.line = LineCode::ALL[usize::from(line & 7) % LineCode::ALL.len()];
        (settings.bipolar, settings.g3ruh) = (has(line, 3), has(line, 4));
        settings.clock_edge = if has(line, 5) {
            ClockEdge::Falling
        } else {
            ClockEdge::Rising
        };
        settings.period = Period::new((f64::from(u16::from_be_bytes([high, low])) / OCTAVE).exp2());
        settings.glitch = [0, 0, 0, 0, 1, 2, 9, u64::MAX][usize::from(limits & 7)];
        settings.max_frame = [512, 512, 2, 9][usize::from(limits >> 3 & 3)];
        let clocked = has(line, 6);
        let wiring = Wiring::new(
            Line::new(0)
                .with_clock(clocked.then_some(1))
                .with_negative(settings.is_three_level().then_some(2)),
            has(line, 7).then(|| Line::new(3).with_clock(clocked.then_some(4))),
        );

        let (mut time, mut levels) = (0u64, [false; WIRES.len()]);
        let mut changes: Vec<_> = (0..WIRES.len() as u32)
            .map(|channel| Change {
                time,
                channel,
                level: Level::Low,
            })
            .collect();
        for &[kind, count] in steps.as_chunks().0 {
            let count = u64::from(count);
            time = match kind >> 3 {
                scale @ ..=FINE => time.saturating_add(count << scale),
                BACKWARDS => time.saturating_sub(count),
                END_OF_TIME => time.max(u64::MAX - (count << 8)),
                scale => time.saturating_add(count << (FINE + (scale - FINE) * 4)),
            };
            let channel = kind & 7;
            let Some(high) = levels.get_mut(usize::from(channel)) else {
                continue;
            };
            *high = !*high;
            let change = Change {
                time,
                channel: channel.into(),
                level: (*high).into(),
            };
            match changes.len() {
                length if time == 0 && length == WIRES.len() => {
                    changes[usize::from(channel)] = change
                }
                _ => changes.push(change),
            }
        }
        Self {
            settings,
            wiring,
            piece: usize::from(piece) + 1,
            changes,
            end: time,
        }
    }

    /// The octets that spell it, with each time right to about one part in 200 of its step.
    pub fn spell(&self) -> Vec<u8> {
        let Self {
            settings, wiring, ..
        } = self;
        let flags = |flags: &[bool]| {
            flags
                .iter()
                .rev()
                .fold(0, |all, flag| all << 1 | u8::from(*flag))
        };
        let link = place(Protocol::ALL, settings.protocol)
            | place(&CHECKS, settings.fcs) << 2
            | place(ControlField::ALL, settings.control) << 4
            | flags(&[settings.addressing == Addressing::Extended, settings.invert]) << 6;
        let falling = settings.clock_edge == ClockEdge::Falling;
        let line = place(LineCode::ALL, settings.line)
            | flags(&[
                settings.bipolar,
                settings.g3ruh,
                falling,
                wiring.line.clock.is_some(),
                wiring.reply.is_some(),
            ]) << 3;
        let [high, low] = ((settings.period.map_or(1.0, Period::ticks).log2() * OCTAVE).round()
            as u16)
            .to_be_bytes();
        let mut data = vec![link, line, high, low, 0, (self.piece - 1) as u8];

        let (mut now, mut levels) = (0, [Level::Low; WIRES.len()]);
        let changes = self.changes.iter().filter(|change| {
            std::mem::replace(&mut levels[change.channel as usize], change.level) != change.level
        });
        for (time, channel) in changes
            .map(|change| (change.time, change.channel as u8))
            .chain([(self.end, 7)])
        {
            let scale = (0..FINE)
                .find(|scale| (time - now) >> scale < 256)
                .unwrap_or(FINE);
            let count = ((time - now) >> scale).min(255);
            data.extend([scale << 3 | channel, count as u8]);
            now += count << scale;
        }
        data
    }

    /// Whether its time never goes backwards.
    pub fn is_ordered(&self) -> bool {
        self.changes
            .iter()
            .map(|change| change.time)
            .chain([self.end])
            .is_sorted()
    }

    /// The first line's edges. A change on the second line only says that time has passed.
    pub fn edges(&self) -> Vec<Edge> {
        let mut edges: Vec<Edge> = Vec::new();
        let mut levels = [false; WIRES.len()];
        for change in &self.changes {
            levels[change.channel as usize] = change.level.is_high();
            let passing = change.channel > 2 && change.time > 0;
            edges.pop_if(|last| last.time == change.time && !passing);
            edges.push(Edge::clocked(
                change.time,
                Level::from_halves(levels[0], levels[2]),
                levels[1],
            ));
        }
        edges.extend(edges.last().map(|last| Edge {
            time: self.end,
            ..*last
        }));
        edges
    }

    /// The lengths of the leading pieces of a split.
    pub fn sizes(&self) -> Vec<usize> {
        (0..64)
            .map(|index| (self.piece + index * (self.piece / 16)) % 257)
            .collect()
    }
}
