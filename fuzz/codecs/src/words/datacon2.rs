//! DATACON2: a phase code on three levels.

use std::ops::Range;

use ringwire_codec::{Direction, Edge, Level, Period};
use ringwire_datacon::{Frame, Status, datacon2::Layout};

use super::{Model, Receiver, Sent, Transmit, fuzz, keyed};

/// In cells: each polarity of the frame pulse, and the rest between two frames.
const FRAME_HALF: f64 = 1.5;
const REST: f64 = 8.0;

/// The octets are a mode, and then a [`Trace`](crate::trace::Trace) or choices.
pub fn datacon2(data: &[u8], decoder: &mut dyn Receiver<Frame<u32>>, transmit: Transmit) {
    fuzz::<Datacon2>(data, decoder, transmit);
}

struct Datacon2;

impl Model for Datacon2 {
    type Frame = Frame<u32>;

    const THREE_LEVEL: bool = true;

    fn legal(word: u32) -> u32 {
        word
    }

    fn bits(word: u32) -> Vec<bool> {
        keyed(word, u32::BITS)
    }

    fn lead(period: Period) -> u64 {
        period.times(REST)
    }

    fn wave(bits: &[bool], reply: bool, period: Period, start: u64, out: &mut Vec<Edge>) -> u64 {
        let at = |cells: f64| start + period.times(cells);
        let (mut cells, mut last) = (0.0, Level::Low);
        // The frame pulse is a 1 of three cells.
        let mut cell = |bit: bool, half: f64| {
            for positive in [bit != reply, bit == reply] {
                let level = Level::from_halves(positive, !positive);
                if std::mem::replace(&mut last, level) != level {
                    out.push(Edge::new(at(cells), level));
                }
                cells += half;
            }
        };
        cell(true, FRAME_HALF);
        bits.iter().for_each(|bit| cell(*bit, 0.5));
        out.push(Edge::new(at(cells), Level::Low));
        at(cells + REST)
    }

    fn good(frame: &Frame<u32>) -> Option<Sent> {
        (frame.status == Status::Ok).then(|| Sent {
            word: frame.word.expect("a good frame has a word"),
            is_other: frame.direction == Direction::Reply,
        })
    }

    fn span(frame: &Frame<u32>) -> Range<u64> {
        frame.start..frame.end
    }

    /// A good frame encodes back to as many pulses as it came from, of the same polarities.
    fn explain(edges: &[Edge], frames: &[Frame<u32>]) {
        for (frame, sent) in frames.iter().filter_map(|it| Some((it, Self::good(it)?))) {
            let bits = Self::bits(sent.word);
            assert!(frame.bits.iter().eq(bits.iter().copied()), "{frame:?}");
            assert_eq!(Layout::ASSUMED.pack(sent.word), frame.bits);
            let mut again = Vec::with_capacity(super::EDGES_A_FRAME);
            Self::wave(
                &bits,
                sent.is_other,
                Period::new(2.0).unwrap(),
                0,
                &mut again,
            );
            let own = edges
                .iter()
                .filter(|it| Self::span(frame).contains(&it.time));
            assert!(polarities(own).eq(polarities(again.iter())), "{frame:?}");
        }
    }
}

fn polarities<'a>(edges: impl Iterator<Item = &'a Edge>) -> impl Iterator<Item = Level> {
    let mut last = Level::Low;
    let is_new =
        move |level: &Level| *level != Level::Low && std::mem::replace(&mut last, *level) != *level;
    edges.map(|edge| edge.level).filter(is_new)
}
