//! Datacon frames to pulses.

use ringwire_codec::{Direction, Edge, Encoder, Period};

use crate::{FrameBits, Layout, Message};

/// The stated pulse widths, in units.
pub(crate) const ZERO: f64 = 1.0;
pub(crate) const ONE: f64 = 3.0;
pub(crate) const FRAME: f64 = 5.0;

/// What the paper leaves open about Datacon's waveform, in units. All of it is assumed.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Timing {
    /// From the start of one pulse to the start of the next; more than 5.
    pub spacing: f64,
    /// How much longer a reply waits after its frame pulse.
    pub pause: f64,
    /// The rest before the first frame and after each.
    pub rest: f64,
    /// How far a received pulse may be from 1, 3 or 5 units; less than 1.
    pub tolerance: f64,
    /// The silence after which a receiver gives up on a frame.
    pub patience: f64,
}

impl Timing {
    /// A pulse every 6 units, a pause of 25, and widths right to within ¾ of a unit.
    pub const ASSUMED: Self = Self {
        spacing: 6.0,
        pause: 25.0,
        rest: 20.0,
        tolerance: 0.75,
        patience: 5000.0,
    };
}

impl Default for Timing {
    fn default() -> Self {
        Self::ASSUMED
    }
}

/// Sends Datacon frames on a line that rests low.
#[derive(Clone, Debug)]
pub struct WaveEncoder {
    unit: Period,
    layout: Layout,
    timing: Timing,
    /// When the next frame may begin.
    next: Option<u64>,
    started: bool,
}

impl WaveEncoder {
    /// The most edges that a message takes: two for the frame pulse and for each of 31 bits, and
    /// the line at rest before it.
    pub const MAX_EDGES: usize = 2 * (1 + 31) + 1;

    /// An encoder whose narrowest pulse is `unit` wide: assumed to have been 2 µs.
    pub const fn new(unit: Period) -> Self {
        Self {
            unit,
            layout: Layout::ASSUMED,
            timing: Timing::ASSUMED,
            next: None,
            started: false,
        }
    }

    /// Uses another layout than the assumed one.
    #[must_use]
    pub const fn with_layout(mut self, layout: Layout) -> Self {
        self.layout = layout;
        self
    }

    /// Uses another timing than the assumed one.
    #[must_use]
    pub const fn with_timing(mut self, timing: Timing) -> Self {
        self.timing = timing;
        self
    }

    /// Makes the next frame begin at `time`, which must not be before the last one ended.
    pub const fn start_at(&mut self, time: u64) {
        self.next = Some(time);
    }

    /// Sends a frame pulse and then any bits, legal or not.
    pub fn encode_bits(&mut self, direction: Direction, bits: FrameBits, sink: impl FnMut(Edge)) {
        self.edges_of(direction, bits).for_each(sink);
    }

    /// The edges that [`encode`](Encoder::encode) sends, one at a time. The iterator needs no buffer
    /// and does not borrow the encoder, which counts the message as sent.
    pub fn edges(&mut self, message: Message) -> Edges {
        let bits = self.layout.pack_as(message.direction, message.word);
        self.edges_of(message.direction, bits)
    }

    fn edges_of(&mut self, direction: Direction, bits: FrameBits) -> Edges {
        let Timing { spacing, rest, .. } = self.timing;
        let pause = match direction {
            Direction::Command => 0.0,
            Direction::Reply => self.timing.pause,
        };
        let edges = Edges {
            initial: (!core::mem::replace(&mut self.started, true)).then(Edge::default),
            start: self.start(),
            unit: self.unit,
            pause,
            spacing,
            bits,
            sent: 0,
        };
        self.next = Some(edges.time(edges.rise(1 + bits.len()) + rest));
        edges
    }

    fn start(&self) -> u64 {
        self.next.unwrap_or(self.unit.times(self.timing.rest))
    }
}

impl Encoder for WaveEncoder {
    type Input = Message;
    type Output<'a> = Edge;

    fn encode(&mut self, message: &Message, sink: impl FnMut(Edge)) {
        self.edges(*message).for_each(sink);
    }

    fn finish(&mut self, mut sink: impl FnMut(Edge)) {
        sink(Edge::new(self.start(), false));
    }
}

/// The edges of one frame, from [`WaveEncoder::edges`].
#[derive(Clone, Debug)]
#[must_use = "nothing is sent until it is iterated"]
pub struct Edges {
    /// The line at rest, if this is the stream's first frame.
    initial: Option<Edge>,
    start: u64,
    unit: Period,
    pause: f64,
    spacing: f64,
    bits: FrameBits,
    /// How many edges of pulses have been sent.
    sent: usize,
}

impl Edges {
    #[inline]
    fn time(&self, units: f64) -> u64 {
        self.start.saturating_add(self.unit.times(units))
    }

    /// The units from the frame pulse, which is pulse 0, to a later one.
    #[inline]
    fn rise(&self, pulse: usize) -> f64 {
        self.pause + self.spacing * pulse as f64
    }
}

impl Iterator for Edges {
    type Item = Edge;

    #[inline]
    fn next(&mut self) -> Option<Edge> {
        if self.initial.is_some() {
            return self.initial.take();
        }
        let (pulse, rising) = (self.sent / 2, self.sent.is_multiple_of(2));
        let (rise, width) = match pulse.checked_sub(1) {
            None => (0.0, FRAME),
            Some(bit) => (
                self.rise(pulse),
                if self.bits.get(bit)? { ONE } else { ZERO },
            ),
        };
        self.sent += 1;
        let units = if rising { rise } else { rise + width };
        Some(Edge::new(self.time(units), rising))
    }
}
