//! Any changes of a link's wires, as a fuzzer's octets.
//!
//! Six octets of settings come first. Then each pair of octets is a step: which wire changes, and
//! how much time has passed. Any time can be reached, and one kind of step goes backwards.

use ringwire_codec::{Change, ClockEdge, Edge, Level, LineCode, Period};

/// The wires, in the order of their channels.
pub const WIRES: [&str; 5] = ["data", "clock", "data_neg", "reply", "reply_clock"];
/// A period is two to the power of its number over this.
pub const OCTAVE: f64 = 1024.0;
/// The scales of a step up to this one are powers of two, and the next are far apart.
pub const FINE: u8 = 20;
const BACKWARDS: u8 = 30;
const END_OF_TIME: u8 = 31;

/// The changes, and the settings that concern a wire alone.
#[derive(Clone, Debug)]
pub struct Trace {
    /// The settings as they were spelt, for those of a whole link.
    pub header: [u8; 6],
    pub line: LineCode,
    pub clock_edge: ClockEdge,
    pub period: Period,
    pub glitch: u64,
    /// The length of the pieces in which it is to be fed.
    pub piece: usize,
    pub changes: Vec<Change>,
    /// The time of the last step.
    pub end: u64,
}

impl Trace {
    /// What `data` spells.
    pub fn parse(data: &[u8]) -> Self {
        let (&header, steps) = data.split_first_chunk().unwrap_or((&[0; 6], &[]));
        let [_, line, high, low, limits, piece] = header;
        let (changes, end) = changes(steps.as_chunks().0);
        Self {
            header,
            line: LineCode::ALL[usize::from(line & 7) % LineCode::ALL.len()],
            clock_edge: [ClockEdge::Rising, ClockEdge::Falling][usize::from(line >> 5 & 1)],
            period: Period::new((f64::from(u16::from_be_bytes([high, low])) / OCTAVE).exp2())
                .expect("it is from 1 to 2^64"),
            glitch: [0, 0, 0, 0, 1, 2, 9, u64::MAX][usize::from(limits & 7)],
            piece: usize::from(piece) + 1,
            changes,
            end,
        }
    }

    /// The first line's edges. A change on the second line only says that time has passed.
    pub fn edges(&self) -> Vec<Edge> {
        edges(&self.changes, self.end)
    }

    /// Whether its time never goes backwards.
    pub fn is_ordered(&self) -> bool {
        is_ordered(&self.changes, self.end)
    }
}

fn changes(steps: &[[u8; 2]]) -> (Vec<Change>, u64) {
    let (mut time, mut levels) = (0u64, [false; WIRES.len()]);
    let mut changes = Vec::with_capacity(WIRES.len() + steps.len());
    changes.extend((0..WIRES.len() as u32).map(|channel| Change {
        time,
        channel,
        level: Level::Low,
    }));
    for &[kind, count] in steps {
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
            length if time == 0 && length == WIRES.len() => changes[usize::from(channel)] = change,
            _ => changes.push(change),
        }
    }
    (changes, time)
}

/// Whether time never goes backwards in `changes`, or from them to `end`.
pub fn is_ordered(changes: &[Change], end: u64) -> bool {
    let times = changes.iter().map(|change| change.time);
    times.chain([end]).is_sorted()
}

fn edges(changes: &[Change], end: u64) -> Vec<Edge> {
    let mut edges: Vec<Edge> = Vec::with_capacity(changes.len() + 1);
    let mut levels = [false; WIRES.len()];
    for change in changes {
        levels[change.channel as usize] = change.level.is_high();
        let passing = change.channel > 2 && change.time > 0;
        edges.pop_if(|last| last.time == change.time && !passing);
        edges.push(Edge::clocked(
            change.time,
            Level::from_halves(levels[0], levels[2]),
            levels[1],
        ));
    }
    edges.extend(edges.last().map(|last| Edge { time: end, ..*last }));
    edges
}
