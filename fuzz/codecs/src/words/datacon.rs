//! Datacon: pulses of 1, 3 and 5 units.

use std::ops::Range;

use ringwire_codec::{Direction, Edge, Period};
use ringwire_datacon::{Frame, Layout, Magnitude, Status, Word};

use super::{Model, Noise, Receiver, Sent, Transmit, fuzz, keyed, steps};

/// R/S, the address, the magnitude and the command.
const DATA_BITS: u32 = 1 + 8 + 12 + 8;

/// In units: the pulses of a 0 and a 1, the frame pulse, a cell, a reply's pause and a rest.
const BIT_PULSES: [f64; 2] = [1.0, 3.0];
const FRAME_PULSE: f64 = 5.0;
const CELL: f64 = 6.0;
const PAUSE: f64 = 25.0;
const REST: f64 = 20.0;

/// The octets are a mode, and then a [`Trace`](crate::trace::Trace) or choices.
pub fn datacon(data: &[u8], decoder: &mut dyn Receiver<Frame>, transmit: Transmit) {
    fuzz::<Datacon>(data, decoder, transmit);
}

/// Datacon's unit, in a cell of `period`.
pub fn datacon_unit(period: Period) -> Period {
    Period::new(period.ticks() / CELL).expect("a cell has many ticks")
}

impl Sent {
    /// The way that a Datacon or DATACON2 frame goes.
    pub fn direction(self) -> Direction {
        [Direction::Command, Direction::Reply][usize::from(self.is_other)]
    }

    /// The fields of a Datacon frame.
    pub fn datacon_word(self) -> Word {
        Word {
            set: self.word >> 28 == 1,
            address: (self.word >> 20) as u8,
            magnitude: Magnitude::wrapping((self.word >> 8) as u16),
            command: self.word as u8,
        }
    }
}

struct Datacon;

impl Model for Datacon {
    type Frame = Frame;

    const REST: f64 = Noise::DATACON_REST;

    fn legal(word: u32) -> u32 {
        word >> (u32::BITS - DATA_BITS)
    }

    fn bits(word: u32) -> Vec<bool> {
        keyed(word, DATA_BITS)
    }

    fn lead(period: Period) -> u64 {
        datacon_unit(period).times(REST)
    }

    fn wave(bits: &[bool], reply: bool, period: Period, start: u64, out: &mut Vec<Edge>) -> u64 {
        let unit = datacon_unit(period);
        let at = |units: f64| start + unit.times(units);
        let mut pulse = |from, width| {
            out.extend([
                Edge::new(at(from), true),
                Edge::new(at(from + width), false),
            ]);
        };
        pulse(0.0, FRAME_PULSE);
        let mut units = CELL + if reply { PAUSE } else { 0.0 };
        for bit in bits {
            pulse(units, BIT_PULSES[usize::from(*bit)]);
            units += CELL;
        }
        at(units + REST)
    }

    fn good(frame: &Frame) -> Option<Sent> {
        (frame.status == Status::Ok).then(|| {
            let word = frame.word.expect("a good frame has a word");
            Sent {
                word: u32::from(word.set) << 28
                    | u32::from(word.address) << 20
                    | u32::from(word.magnitude.get()) << 8
                    | u32::from(word.command),
                is_other: frame.direction == Direction::Reply,
            }
        })
    }

    fn span(frame: &Frame) -> Range<u64> {
        frame.start..frame.end
    }

    /// A good frame packs to its bits, and each 1 of them is a wider pulse than each 0.
    fn explain(edges: &[Edge], frames: &[Frame]) {
        for (frame, sent) in frames.iter().filter_map(|it| Some((it, Self::good(it)?))) {
            let bits = Self::bits(sent.word);
            assert!(frame.bits.iter().eq(bits.iter().copied()), "{frame:?}");
            assert_eq!(Layout::ASSUMED.pack(sent.datacon_word()), frame.bits);
            let mut times = Vec::with_capacity(2 * (1 + bits.len()));
            times.extend(
                steps(edges)
                    .filter(|(before, edge)| before.level.is_high() != edge.level.is_high())
                    .map(|(_, edge)| edge.time)
                    .filter(|time| (frame.start..=frame.end).contains(time)),
            );
            assert_eq!(
                times.len(),
                2 * (1 + bits.len()),
                "a good frame has other pulses than its own"
            );
            let widths = |value| {
                let pulses = times[2..].chunks(2).zip(&bits);
                pulses
                    .filter(move |(_, bit)| **bit == value)
                    .map(|(pulse, _)| pulse[1] - pulse[0])
            };
            assert!(
                widths(false).max() < widths(true).min(),
                "a 0 is as wide as a 1"
            );
        }
    }
}
