//! A three-level line to DATACON2 frames, at a speed that each frame pulse gives anew.

use ringwire_codec::{Decoder, Direction, Edge, Level};

use super::Layout;
use crate::frame::same_speed;
use crate::{Frame, FrameBits, Status};

/// So many bits show a frame even at a speed not seen before.
const CONVINCING: usize = 6;
/// So many pulses without a frame pulse are a damaged transmission, not noise.
const STRAY: u32 = 16;
/// The longest time at rest, in half cells, that is only a passage between the polarities.
const PASSAGE: f64 = 0.75;
/// A part of a frame pulse that is off by so many half cells has another length. Two samples in a
/// half cell and a slow edge come to less.
const MISSHAPEN: f64 = 0.8;

#[derive(Clone, Copy, Debug)]
struct Pulse {
    positive: bool,
    start: u64,
    end: u64,
}

impl Pulse {
    fn width(self) -> f64 {
        (self.end - self.start) as f64
    }
}

/// A frame being received.
#[derive(Clone, Copy, Debug)]
struct Open {
    positive: bool,
    start: u64,
    end: u64,
    /// The half cells so far, those of the frame pulse included.
    halves: u32,
    /// The ticks of its first two pulses, and the half cells that they should have.
    lead: [(f64, u32); 2],
    in_mid_cell: bool,
    bits: FrameBits,
}

impl Open {
    fn half(&self) -> f64 {
        (self.end - self.start) as f64 / f64::from(self.halves)
    }

    /// Whether its frame pulse has the right length at the speed of its bits.
    fn is_in_proportion(&self) -> bool {
        let [(first, leading), (second, trailing)] = self.lead;
        let ticks = (self.end - self.start) as f64 - first - second;
        let half = ticks / f64::from(self.halves - leading - trailing);
        let fits =
            |(ticks, halves): &(f64, u32)| (ticks / half - f64::from(*halves)).abs() < MISSHAPEN;
        self.lead.iter().all(fits)
    }
}

/// Pulses with no rest between them.
#[derive(Clone, Copy, Debug)]
struct Burst {
    first: Pulse,
    last: Pulse,
    pulses: u32,
    reported: bool,
}

/// Reads DATACON2 frames at any clock speed, without being told it.
///
/// A frame is reported once the line is seen to be at rest after it.
#[derive(Clone, Debug)]
pub struct WaveDecoder {
    layout: Layout,
    last: Option<Edge>,
    began: u64,
    /// The latest pulse, until what follows it is known.
    pulse: Option<Pulse>,
    /// When the line went to rest and left it, the last two times that this was taken for a passage.
    passages: [(u64, u64); 2],
    burst: Option<Burst>,
    open: Option<Open>,
    /// The half cell of the last whole frame.
    known: Option<f64>,
}

impl WaveDecoder {
    /// A decoder for the assumed layout.
    pub const fn new() -> Self {
        Self {
            layout: Layout::ASSUMED,
            last: None,
            began: 0,
            pulse: None,
            passages: [(0, 0); 2],
            burst: None,
            open: None,
            known: None,
        }
    }

    /// Expects another layout than the assumed one.
    #[must_use]
    pub const fn with_layout(mut self, layout: Layout) -> Self {
        self.layout = layout;
        self
    }

    /// Takes one edge, as a capture interrupt has it. It may be mixed with [`decode`](Decoder::decode).
    pub fn push_edge(&mut self, edge: Edge, sink: impl FnMut(Frame<u32>)) {
        self.decode(&[edge], sink);
    }

    fn is_rest(&self, pulse: Pulse, now: u64) -> bool {
        // With no frame open, the pulse may be the first part of a frame pulse or a half cell.
        let half = self.open.map_or(pulse.width() / 2.0, |open| open.half());
        (now - pulse.end) as f64 > PASSAGE * half
    }

    fn take(&mut self, pulse: Pulse, sink: &mut impl FnMut(Frame<u32>)) {
        let before = self.burst.map(|burst| burst.last);
        let burst = self.burst.get_or_insert(Burst {
            first: pulse,
            last: pulse,
            pulses: 0,
            reported: false,
        });
        (burst.last, burst.pulses) = (pulse, burst.pulses.saturating_add(1));
        if !self.extend(pulse) {
            self.close(Some(Status::BadPulse), sink);
            self.open = before.and_then(|before| {
                self.frame_pulse(before, pulse)
                    .or_else(|| self.frame_pulse_after_rest(before, pulse))
            });
        }
    }

    fn frame_pulse(&self, first: Pulse, second: Pulse) -> Option<Open> {
        let [leading, trailing] = self.layout.frame_pulse();
        let mut open = Open {
            positive: first.positive,
            start: first.start,
            end: second.end,
            halves: u32::from(leading) + u32::from(trailing),
            lead: [
                (first.width(), leading.into()),
                (second.width(), trailing.into()),
            ],
            in_mid_cell: false,
            bits: FrameBits::default(),
        };
        // A key that begins as the frame pulse ends runs on from it for one more half cell.
        let longer = f64::from(leading) * second.width() / first.width() - f64::from(trailing);
        if longer > 0.6 {
            open.bits.push(!self.layout.one_like_frame);
            (open.halves, open.in_mid_cell) = (open.halves + 1, true);
            open.lead[1].1 += 1;
        }
        (-0.8..1.6).contains(&longer).then_some(open)
    }

    /// A rest passes for a passage after a wide stray pulse, and so becomes part of `first`. The speed
    /// of a frame pulse that begins as the rest ends shows what it was.
    fn frame_pulse_after_rest(&self, first: Pulse, second: Pulse) -> Option<Open> {
        let within = |(_, rose): &(u64, u64)| (first.start..first.end).contains(rose);
        let (fell, start) = self.passages.into_iter().find(within)?;
        self.frame_pulse(Pulse { start, ..first }, second)
            .filter(|open| (start - fell) as f64 > PASSAGE * open.half())
    }

    /// Adds `pulse` to the open frame, if there is one and it fits.
    fn extend(&mut self, pulse: Pulse) -> bool {
        let Some(open) = &mut self.open else {
            return false;
        };
        let length = pulse.width() / open.half();
        let in_mid_cell = open.in_mid_cell;
        let halves = if length > 1.5 && in_mid_cell { 2 } else { 1 };
        if (length - f64::from(halves)).abs() > self.layout.tolerance {
            return false;
        }
        if halves == 2 || !in_mid_cell {
            open.bits
                .push((pulse.positive == open.positive) == self.layout.one_like_frame);
        }
        open.in_mid_cell ^= halves == 1;
        (open.halves, open.end) = (open.halves.saturating_add(halves), pulse.end);
        true
    }

    /// Reports the open frame, with `fault` or else as its bits have it.
    fn close(&mut self, fault: Option<Status>, sink: &mut impl FnMut(Frame<u32>)) {
        let Some(open) = self.open.take() else { return };
        let unit = open.half();
        let whole_burst = fault != Some(Status::BadPulse)
            && self
                .burst
                .is_some_and(|burst| burst.first.start == open.start);
        if open.bits.len() < CONVINCING && !(whole_burst && same_speed(unit, self.known)) {
            return;
        }
        let whole_cells = !open.in_mid_cell;
        let (status, word) = self.layout.unpack(open.bits);
        let (status, word) = match fault {
            _ if word.is_some() && !open.is_in_proportion() => (Status::BadPulse, None),
            Some(Status::Truncated) if word.is_some() && whole_cells => (status, word),
            Some(fault) => (fault, None),
            None if !whole_cells && word.is_some() => (Status::Short, None),
            None => (status, word),
        };
        if word.is_some() {
            self.known = Some(unit);
        }
        if let Some(burst) = &mut self.burst {
            burst.reported = true;
        }
        let direction = self.direction(open.positive);
        sink(Frame {
            status,
            direction,
            word,
            bits: open.bits,
            start: open.start,
            end: open.end,
            unit,
        });
    }

    fn direction(&self, positive: bool) -> Direction {
        if positive == self.layout.starts_positive(Direction::Command) {
            Direction::Command
        } else {
            Direction::Reply
        }
    }

    fn rest(&mut self, sink: &mut impl FnMut(Frame<u32>)) {
        self.close(None, sink);
        let Some(Burst {
            first,
            last,
            pulses,
            reported: false,
        }) = self.burst.take()
        else {
            return;
        };
        // What is under way as the stream begins has lost its frame pulse to the capture.
        if pulses >= STRAY && (first.start - self.began) as f64 > first.width() / 2.0 {
            let (direction, bits) = (self.direction(first.positive), FrameBits::default());
            let unit = self.known.unwrap_or(last.width());
            sink(Frame {
                status: Status::Stray,
                direction,
                word: None,
                bits,
                start: first.start,
                end: last.end,
                unit,
            });
        }
    }
}

impl Default for WaveDecoder {
    fn default() -> Self {
        Self::new()
    }
}

impl Decoder for WaveDecoder {
    type Input = [Edge];
    type Output<'a> = Frame<u32>;

    fn decode(&mut self, input: &[Edge], mut sink: impl FnMut(Frame<u32>)) {
        for edge in input {
            let last = self.last.unwrap_or_else(|| {
                self.began = edge.time;
                Edge::new(edge.time, Level::Low)
            });
            let time = edge.time.max(last.time);
            self.last = Some(Edge { time, ..*edge });
            match self.pulse {
                Some(pulse) if last.level != Level::Low => {
                    self.pulse = Some(Pulse { end: time, ..pulse })
                }
                Some(pulse) if self.is_rest(pulse, time) => {
                    self.pulse = None;
                    self.take(pulse, &mut sink);
                    self.rest(&mut sink);
                }
                _ => {}
            }
            let positive = edge.level.is_high();
            if edge.level == Level::Low {
                continue;
            }
            let before = self.pulse;
            if before.is_none_or(|pulse| pulse.positive != positive) {
                // A passage through rest belongs half to each side.
                let start = before.map_or(time, |pulse| pulse.end.midpoint(time));
                self.pulse = Some(Pulse {
                    positive,
                    start,
                    end: time,
                });
                if let Some(pulse) = before {
                    self.take(
                        Pulse {
                            end: start,
                            ..pulse
                        },
                        &mut sink,
                    );
                }
            }
            if let Some(pulse) = before.filter(|_| last.level == Level::Low) {
                self.passages = [(pulse.end, time), self.passages[0]];
            }
        }
    }

    fn finish(&mut self, mut sink: impl FnMut(Frame<u32>)) {
        if let Some(pulse) = self.pulse {
            // The end of the stream excuses a pulse that is too narrow, but not one too wide.
            let widest = |open: Open| f64::from(1 + u8::from(open.in_mid_cell)) * open.half();
            let stuck =
                !self.extend(pulse) && self.open.is_some_and(|open| pulse.width() > widest(open));
            let fault = if stuck {
                Status::BadPulse
            } else {
                Status::Truncated
            };
            self.close(Some(fault), &mut sink);
        }
        *self = Self::new().with_layout(self.layout);
    }
}
