//! A link's settings and the changes of its wires, as a fuzzer's octets and back.
//!
//! A [`Trace`] has the changes and the settings of one wire, and the rest of its header is read here.

use harness::trace::{self, FINE, OCTAVE, Trace, WIRES};
use ringwire_codec::{Change, ClockEdge, Level, LineCode, Period};
use ringwire_link::sdlc::{Addressing, Fcs};
use ringwire_link::{ControlField, Line, Protocol, Settings, Wiring};

const CHECKS: [Fcs; 3] = [Fcs::Crc16, Fcs::Crc32, Fcs::None];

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
        let trace = Trace::parse(data);
        let [link, line, _, _, limits, _] = trace.header;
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
        (settings.bipolar, settings.g3ruh) = (has(line, 3), has(line, 4));
        (settings.line, settings.clock_edge) = (trace.line, trace.clock_edge);
        (settings.period, settings.glitch) = (Some(trace.period), trace.glitch);
        settings.max_frame = [512, 512, 2, 9][usize::from(limits >> 3 & 3)];
        let clocked = has(line, 6);
        let wiring = Wiring::new(
            Line::new(0)
                .with_clock(clocked.then_some(1))
                .with_negative(settings.is_three_level().then_some(2)),
            has(line, 7).then(|| Line::new(3).with_clock(clocked.then_some(4))),
        );
        Self {
            settings,
            wiring,
            piece: trace.piece,
            changes: trace.changes,
            end: trace.end,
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
        trace::is_ordered(&self.changes, self.end)
    }
}
