//! What a wire may carry before a frame that is no frame.

use ringwire_codec::{Edge, Level, Period};

use super::Choices;

/// The most cells between two edges of garbage.
const GARBAGE_CELLS: f64 = 4.0;
/// A stray pulse is from one cell to two to the power of this wide.
const STRAY_OCTAVES: f64 = 12.0;

/// Makes noise for one kind of line. Each signal begins at tick 0 and ends at rest.
#[derive(Clone, Copy, Debug)]
pub struct Noise {
    /// The line at rest, at tick 0.
    pub rest: Edge,
    /// The length of a cell.
    pub period: Period,
    /// Whether the line has a clock wire.
    pub clocked: bool,
    /// Whether its data wire has three levels.
    pub three_level: bool,
}

impl Noise {
    /// The cells of rest in which a receiver gets over garbage.
    pub const REST: f64 = 256.0;
    /// The same for Datacon, whose receiver must wait out any pause that a slow frame may hold.
    pub const DATACON_REST: f64 = 8192.0;

    /// An edge for each octet of `data`, and then `rest` cells of rest. No pulse is wide.
    pub fn garbage(&self, data: &[u8], rest: f64) -> Vec<Edge> {
        let mut edges = self.begin(data.len());
        self.scribble(&mut edges, data, 1);
        self.settle(&mut edges, rest);
        edges
    }

    /// A wide pulse and a short rest. It comes alone, or amid garbage whose pulses may touch.
    pub fn stray_pulse(&self, choices: &mut Choices<'_>) -> Vec<Edge> {
        let width = (f64::from(choices.octet()) / 255.0 * STRAY_OCTAVES).exp2();
        let (rest, data) = match choices.below(2) {
            0 => (1.0 + f64::from(choices.octet()), &[][..]),
            _ => (Self::REST, choices.0),
        };
        let (before, after) = data.split_at(choices.below(256).min(data.len()));
        let mut edges = self.begin(data.len());
        self.scribble(&mut edges, before, 0);
        self.settle(&mut edges, 1.0);
        let pulse = Edge {
            level: (!self.rest.level.is_high()).into(),
            clock: self.rest.clock != self.clocked,
            ..self.rest
        };
        self.push(&mut edges, 0.0, pulse);
        self.push(&mut edges, width, self.rest);
        self.scribble(&mut edges, after, 0);
        self.settle(&mut edges, rest);
        edges
    }

    fn begin(&self, garbage: usize) -> Vec<Edge> {
        const OTHER_EDGES: usize = 8;
        let mut edges = Vec::with_capacity(garbage + OTHER_EDGES);
        edges.push(self.rest);
        edges
    }

    /// Adds `state`, so many cells after the last edge.
    fn push(&self, edges: &mut Vec<Edge>, cells: f64, state: Edge) {
        let last = edges.last().map_or(0, |edge| edge.time);
        let time = last.saturating_add(self.period.times(cells));
        edges.push(Edge { time, ..state });
    }

    fn settle(&self, edges: &mut Vec<Edge>, cells: f64) {
        self.push(edges, 1.0, self.rest);
        self.push(edges, cells - 1.0, self.rest);
    }

    /// Adds an edge for each octet, at least `least` ticks after the one before.
    fn scribble(&self, edges: &mut Vec<Edge>, data: &[u8], least: u64) {
        let mut edge = edges.last().copied().unwrap_or(self.rest);
        for octet in data {
            let odd = octet % 2 == 1;
            let cells = f64::from(octet / 2) / 127.0 * GARBAGE_CELLS;
            let ticks = self.period.times(cells).max(least);
            edge.time = edge.time.saturating_add(ticks);
            edge.clock ^= self.clocked;
            edge.level = match edge.level {
                _ if self.clocked && !self.three_level => odd.into(),
                level if !self.three_level => (!level.is_high()).into(),
                Level::Low => Level::from_halves(odd, !odd),
                level if odd => level.negated(),
                _ => Level::Low,
            };
            edges.push(edge);
        }
    }
}
