//! Pulses to Datacon frames, at a speed that each frame pulse gives anew.
//!
//! The oldest pulse held is always tried as a frame pulse. If what follows does not bear that
//! out, it is dropped and the next one is tried.

use ringwire_codec::{Decoder, Direction, Edge};

use crate::encoder::{FRAME, ONE, ZERO};
use crate::frame::same_speed;
use crate::{Frame, FrameBits, Layout, Status, Timing};

/// The frame pulse and 31 bits.
const PULSES: usize = 32;
/// So many well-formed bits from the key on show a frame even at a speed not seen before.
const CONVINCING: usize = 8;
/// Widths, in units, that divide a 0 from a 1 and a 1 from the next frame pulse.
const ONE_FROM: f64 = 2.0;
const FRAME_FROM: f64 = 4.25;

#[derive(Clone, Copy, Debug, Default)]
struct Pulse {
    rose: u64,
    fell: u64,
}

impl Pulse {
    fn width(self) -> f64 {
        (self.fell - self.rose) as f64
    }
}

/// Reads Datacon frames at any clock speed, without being told it.
///
/// A whole frame is reported as its last pulse ends, and an incomplete one at the next frame
/// pulse. It is taken for a reply if the pause after its frame pulse is longer than any other.
#[derive(Clone, Debug)]
pub struct WaveDecoder {
    layout: Layout,
    timing: Timing,
    pulses: [Pulse; PULSES],
    held: usize,
    last: Option<Edge>,
    rose: u64,
    /// The unit of the last whole frame.
    known: Option<f64>,
    /// Whether stray pulses have been reported since the last frame.
    strayed: bool,
}

impl WaveDecoder {
    /// A decoder for the assumed layout and timing.
    pub const fn new() -> Self {
        Self {
            layout: Layout::ASSUMED,
            timing: Timing::ASSUMED,
            pulses: [Pulse { rose: 0, fell: 0 }; PULSES],
            held: 0,
            last: None,
            rose: 0,
            known: None,
            strayed: false,
        }
    }

    /// Expects another layout than the assumed one.
    #[must_use]
    pub const fn with_layout(mut self, layout: Layout) -> Self {
        self.layout = layout;
        self
    }

    /// Expects another timing than the assumed one.
    #[must_use]
    pub const fn with_timing(mut self, timing: Timing) -> Self {
        self.timing = timing;
        self
    }

    /// Takes one edge, as a capture interrupt has it. It may be mixed with [`decode`](Decoder::decode).
    pub fn push_edge(&mut self, edge: Edge, sink: impl FnMut(Frame)) {
        self.decode(&[edge], sink);
    }

    /// Takes a pulse by the times of its two edges, as a timer that measures pulses has it.
    pub fn push_pulse(&mut self, rose: u64, fell: u64, sink: impl FnMut(Frame)) {
        self.decode(&[Edge::new(rose, true), Edge::new(fell, false)], sink);
    }

    fn starts_a_frame(&self, pulse: Pulse) -> bool {
        pulse.width() * FRAME >= self.pulses[0].width() * FRAME_FROM
    }

    fn pulse(&mut self, pulse: Pulse, sink: &mut impl FnMut(Frame)) {
        while self.held > 0 && self.starts_a_frame(pulse) {
            self.resolve(Status::Short, sink);
        }
        self.pulses[self.held] = pulse;
        self.held += 1;
        if self.held == PULSES {
            self.resolve(Status::Short, sink);
        }
    }

    /// Reports or drops the oldest pulse's frame; one that lacks bits gets the status `partial`.
    fn resolve(&mut self, partial: Status, sink: &mut impl FnMut(Frame)) {
        let data = self.pulses[1..self.held]
            .iter()
            .take_while(|pulse| !self.starts_a_frame(**pulse));
        let mut used = 1 + data.count();
        used = (1..used.saturating_sub(CONVINCING))
            .find(|first| self.begins_anew(*first, used))
            .unwrap_or(used);
        let (mut frame, well_formed) = self.read(&self.pulses[..used]);
        let keyed = frame.bits.iter().next() == Some(true);
        let known = same_speed(self.pulses[0].width() / FRAME, self.known);
        let convincing =
            keyed && well_formed >= CONVINCING || used == PULSES && well_formed >= PULSES - 3;
        if known || convincing {
            if used < PULSES {
                frame.status = partial;
            } else if frame.status != Status::BadPulse {
                self.known = Some(frame.unit);
            }
            self.strayed = false;
            sink(frame);
        } else {
            used = 1;
            if self.known.is_some() && !core::mem::replace(&mut self.strayed, true) {
                let (bits, end) = (FrameBits::default(), self.pulses[0].fell);
                sink(Frame {
                    status: Status::Stray,
                    word: None,
                    bits,
                    end,
                    ..frame
                });
            }
        }
        self.pulses.copy_within(used..self.held, 0);
        self.held -= used;
    }

    /// Whether the pulses from `first` to `end` are a frame of their own after a pause. They would
    /// otherwise pass for the data of a stray pulse that is wider than their frame pulse.
    fn begins_anew(&self, first: usize, end: usize) -> bool {
        let pulses = &self.pulses[first..end];
        let pause = pulses[0].rose - self.pulses[first - 1].fell;
        pause / 2 > pulses[2].rose - pulses[1].rose && {
            let (frame, well_formed) = self.read(pulses);
            let narrower = |pulse: &Pulse| pulse.width() * FRAME < pulses[0].width() * FRAME_FROM;
            frame.bits.iter().next() == Some(true)
                && well_formed == pulses.len() - 1
                && pulses[1..].iter().all(narrower)
        }
    }

    /// Reads a frame pulse and its data, and counts the data pulses of a legal width.
    fn read(&self, pulses: &[Pulse]) -> (Frame, usize) {
        let (first, data) = (pulses[0], &pulses[1..]);
        // Only wide pulses measure the unit, as they suffer least from distortion.
        let ones = data
            .iter()
            .filter(|pulse| pulse.width() * FRAME >= first.width() * ONE_FROM);
        let (ticks, units) = ones.fold((first.width(), FRAME), |sum, one| {
            (sum.0 + one.width(), sum.1 + ONE)
        });
        let unit = ticks / units;
        let fits = |pulse: Pulse, width: f64| {
            (pulse.width() - width * unit).abs() <= self.timing.tolerance * unit
        };

        let bits: FrameBits = data
            .iter()
            .map(|pulse| pulse.width() >= ONE_FROM * unit)
            .collect();
        let well_formed = data
            .iter()
            .filter(|pulse| fits(**pulse, ZERO) || fits(**pulse, ONE))
            .count();

        let widest = data
            .windows(2)
            .map(|pair| (pair[1].rose - pair[0].rose) as f64);
        let longest_wait = widest.fold(self.timing.spacing * unit, f64::max) + ONE_FROM * unit;
        let paused = data
            .first()
            .is_none_or(|key| (key.rose - first.rose) as f64 > longest_wait);
        let direction = if paused {
            Direction::Reply
        } else {
            Direction::Command
        };
        let (status, word) = self.layout.unpack_as(direction, bits);
        let status = if well_formed == data.len() && fits(first, FRAME) {
            status
        } else {
            Status::BadPulse
        };

        let end = pulses[data.len()].fell;
        (
            Frame {
                status,
                direction,
                word,
                bits,
                start: first.rose,
                end,
                unit,
            },
            well_formed,
        )
    }

    fn is_abandoned(&self, now: u64) -> bool {
        let silence = (now - self.pulses[self.held - 1].fell) as f64;
        silence * FRAME > self.pulses[0].width() * self.timing.patience
    }
}

impl Default for WaveDecoder {
    fn default() -> Self {
        Self::new()
    }
}

impl Decoder for WaveDecoder {
    type Input = [Edge];
    type Output<'a> = Frame;

    fn decode(&mut self, input: &[Edge], mut sink: impl FnMut(Frame)) {
        for edge in input {
            let last = self.last.unwrap_or(Edge::new(edge.time, false));
            let time = edge.time.max(last.time);
            self.last = Some(Edge { time, ..*edge });
            while self.held > 0 && self.is_abandoned(time) {
                self.resolve(Status::Short, &mut sink);
            }
            match (last.level.is_high(), edge.level.is_high()) {
                (false, true) => self.rose = time,
                (true, false) if time > self.rose => self.pulse(
                    Pulse {
                        rose: self.rose,
                        fell: time,
                    },
                    &mut sink,
                ),
                _ => {}
            }
        }
    }

    fn finish(&mut self, mut sink: impl FnMut(Frame)) {
        while self.held > 0 {
            self.resolve(Status::Truncated, &mut sink);
        }
        *self = Self::new()
            .with_layout(self.layout)
            .with_timing(self.timing);
    }
}
