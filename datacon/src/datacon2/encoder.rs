//! DATACON2 frames to a three-level line.

use ringwire_codec::{Direction, Edge, Encoder, Level, Period};

use super::Layout;
use crate::{FrameBits, Message};

/// Sends DATACON2 frames on a line that rests at [`Level::Low`].
#[derive(Clone, Debug)]
pub struct WaveEncoder {
    period: Period,
    layout: Layout,
    /// When the next frame may begin.
    next: u64,
    started: bool,
}

impl WaveEncoder {
    /// The cells of rest before the first frame and after each.
    const REST: f64 = 8.0;

    /// The most edges that a message takes: two for the frame pulse and for each of 34 bits,
    /// the line at rest before it, and its end.
    pub const MAX_EDGES: usize = 2 * (1 + 34) + 2;

    /// An encoder with bit cells of `period`: 1/600,000 s at the AGS.
    pub const fn new(period: Period) -> Self {
        Self {
            period,
            layout: Layout::ASSUMED,
            next: period.times(Self::REST),
            started: false,
        }
    }

    /// Uses another layout than the assumed one.
    #[must_use]
    pub const fn with_layout(mut self, layout: Layout) -> Self {
        self.layout = layout;
        self
    }

    /// Makes the next frame begin at `time`, which must be after the last one ended.
    pub const fn start_at(&mut self, time: u64) {
        self.next = time;
    }

    /// Sends a frame pulse and then any bits, legal or not.
    pub fn encode_bits(&mut self, direction: Direction, bits: FrameBits, sink: impl FnMut(Edge)) {
        self.edges_of(direction, bits).for_each(sink);
    }

    /// The edges that [`encode`](Encoder::encode) sends, one at a time. The iterator needs no buffer
    /// and does not borrow the encoder, which counts the message as sent.
    pub fn edges(&mut self, message: Message<u32>) -> Edges {
        self.edges_of(message.direction, self.layout.pack(message.word))
    }

    fn edges_of(&mut self, direction: Direction, bits: FrameBits) -> Edges {
        let positive = self.layout.starts_positive(direction);
        let frame_pulse = self.layout.frame_pulse().map(u32::from);
        let edges = Edges {
            initial: (!core::mem::replace(&mut self.started, true)).then(Edge::default),
            start: self.next,
            period: self.period,
            frame_pulse,
            positive,
            one_positive: positive == self.layout.one_like_frame,
            bits,
            part: 0,
            halves: 0,
            level: Level::Low,
        };
        let halves = frame_pulse[0] + frame_pulse[1] + 2 * bits.len() as u32;
        self.next = edges.time(f64::from(halves) / 2.0 + Self::REST);
        edges
    }
}

impl Encoder for WaveEncoder {
    type Input = Message<u32>;
    type Output<'a> = Edge;

    fn encode(&mut self, message: &Message<u32>, sink: impl FnMut(Edge)) {
        self.edges(*message).for_each(sink);
    }

    fn finish(&mut self, mut sink: impl FnMut(Edge)) {
        sink(Edge::new(self.next, Level::Low));
    }
}

/// The edges of one frame, from [`WaveEncoder::edges`].
#[derive(Clone, Debug)]
#[must_use = "nothing is sent until it is iterated"]
pub struct Edges {
    /// The line at rest, if this is the stream's first frame.
    initial: Option<Edge>,
    start: u64,
    period: Period,
    /// The half cells of the frame pulse's two parts.
    frame_pulse: [u32; 2],
    /// Whether the frame pulse begins positive, and whether a 1 does.
    positive: bool,
    one_positive: bool,
    bits: FrameBits,
    /// How many parts have begun: the frame pulse has two, and so has each bit.
    part: usize,
    /// Their half cells.
    halves: u32,
    level: Level,
}

impl Edges {
    #[inline]
    fn time(&self, cells: f64) -> u64 {
        self.start.saturating_add(self.period.times(cells))
    }

    /// The level of the next part and its half cells, unless the frame is over.
    #[inline]
    fn next_part(&self) -> Option<(Level, u32)> {
        let second = self.part % 2;
        let (begins_positive, halves) = match (self.part / 2).checked_sub(1) {
            None => (self.positive, self.frame_pulse[second]),
            Some(bit) => (self.bits.get(bit)? == self.one_positive, 1),
        };
        let positive = begins_positive == (second == 0);
        Some((Level::from_halves(positive, !positive), halves))
    }
}

impl Iterator for Edges {
    type Item = Edge;

    #[inline]
    fn next(&mut self) -> Option<Edge> {
        if self.initial.is_some() {
            return self.initial.take();
        }
        loop {
            let (begins, before) = (self.halves, self.level);
            match self.next_part() {
                Some((level, halves)) => {
                    (self.level, self.part, self.halves) = (level, self.part + 1, begins + halves);
                }
                None if before == Level::Low => return None,
                None => self.level = Level::Low,
            }
            if self.level != before {
                return Some(Edge::new(self.time(f64::from(begins) / 2.0), self.level));
            }
        }
    }
}
