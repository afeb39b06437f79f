//! The NAL word: 32 bits with a burst clock.

use std::ops::Range;

use ringwire_codec::{Edge, Period};
use ringwire_nal_loop::{Frame, Layout, Status, Verdict, Word};

use super::{Model, Receiver, Sent, Transmit, fuzz, steps, top_down};

const BITS: u32 = 32;
const SYNC: u32 = 1 << 31;
/// The cells between two words.
const PAUSE: f64 = 8.0;

/// The octets are a mode, and then a [`Trace`](crate::trace::Trace) or choices.
pub fn nal(data: &[u8], decoder: &mut dyn Receiver<Frame>, transmit: Transmit) {
    fuzz::<Nal>(data, decoder, transmit);
}

struct Nal;

impl Model for Nal {
    type Frame = Frame;

    const CLOCKED: bool = true;

    fn legal(word: u32) -> u32 {
        word | SYNC
    }

    fn bits(word: u32) -> Vec<bool> {
        top_down(word, BITS).collect()
    }

    fn lead(period: Period) -> u64 {
        period.times(PAUSE)
    }

    fn wave(bits: &[bool], single: bool, period: Period, start: u64, out: &mut Vec<Edge>) -> u64 {
        let clock: &[bool] = match single {
            true => &[false, true],
            false => &[true, false, true, false],
        };
        let at = |cells: f64| start + period.times(cells);
        let (mut cells, step) = (0.0, 1.0 / clock.len() as f64);
        for bit in bits {
            for high in clock {
                out.push(Edge::clocked(at(cells), *bit, *high));
                cells += step;
            }
        }
        out.push(Edge::new(at(cells), false));
        at(cells + PAUSE)
    }

    fn good(frame: &Frame) -> Option<Sent> {
        (frame.status == Status::Ok).then_some(Sent {
            word: frame.word.0,
            is_other: frame.pulses == BITS,
        })
    }

    fn span(frame: &Frame) -> Range<u64> {
        frame.start..frame.end
    }

    /// A good word is the data before every second rising edge of its burst, and its fields pack again.
    fn explain(edges: &[Edge], frames: &[Frame]) {
        let layout = Layout::ASSUMED;
        for frame in frames.iter().filter(|frame| frame.status == Status::Ok) {
            assert!(
                frame.word.0 & SYNC != 0 && [BITS, 2 * BITS].contains(&frame.pulses),
                "{frame:?}"
            );
            if frame.pulses == 2 * BITS {
                let rises = steps(edges).filter(|(before, edge)| {
                    !before.clock && edge.clock && edge.time >= frame.start
                });
                let sampled = rises.skip(1).step_by(2).take(BITS as usize);
                let word = sampled.fold(0, |word, (before, _)| {
                    word << 1 | u32::from(before.level.is_high())
                });
                assert_eq!(frame.word.0, word, "a good word is not what the wire held");
            }
            let mut shifted = Word(!frame.word.0);
            frame.word.bits().for_each(|bit| shifted.push_bit(bit));
            assert!(shifted == frame.word && shifted.bits().eq(top_down(shifted.0, BITS)));
            if let Ok(request) = layout.unpack(frame.word) {
                assert_eq!(layout.pack(request), frame.word);
            }
        }
        for pair in frames.windows(2) {
            let echo = layout.check_echo(pair[0].word, pair[1].word);
            assert_eq!(echo.wrong_bits().count(), echo.wrong.count_ones() as usize);
            assert_eq!(echo.verdict() == Verdict::Good, echo.wrong == 0, "{echo:?}");
        }
    }
}
