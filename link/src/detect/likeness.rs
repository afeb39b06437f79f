//! Signals that people take for synchronous HDLC, and that are not decoded here.

use std::collections::HashSet;

use ringwire_codec::Edge;

use super::rate::quantile;

/// What a channel resembles.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Likeness {
    /// Characters between start and stop bits.
    Uart,
    /// The same, with HDLC's flag among them, as where frames are stuffed by octets.
    AsynchronousHdlc,
    /// Tones, whose half cycles last from about the first to the second of these, in ticks.
    Tones(f64, f64),
}

const FLAG: u8 = 0x7e;

/// The characters on a line that rests at `idle`, if nearly all have their stop bit in cell `stop`.
fn characters(edges: &[Edge], cell: f64, idle: bool, stop: u8) -> Option<Vec<u8>> {
    /// Other signals have a stop bit half of the time, or somewhat more. So many show the difference.
    const FEWEST: usize = 12;
    const MOST_ERRORS: usize = 32;

    let (mut octets, mut errors, mut next) = (Vec::new(), 0, 1);
    while let Some(start) = edges
        .get(next..)?
        .iter()
        .position(|it| it.level.is_high() != idle)
    {
        let start = edges[next + start].time;
        let after = |index: u8| {
            let middle = start.saturating_add(((f64::from(index) + 0.5) * cell) as u64);
            // A character has few edges, so this is quicker than a search of them all.
            let passed = edges[next..].iter().take_while(|edge| edge.time <= middle);
            next + passed.count()
        };
        let is_mark = |index: u8| edges[after(index) - 1].level.is_high() == idle;
        errors += usize::from(is_mark(0) || !is_mark(stop));
        octets.push((0..8).fold(0, |octet, bit| octet | u8::from(is_mark(1 + bit)) << bit));
        next = after(stop);
        // No character takes less than one edge, so the rest cannot make up for more.
        if errors * MOST_ERRORS > octets.len() + edges.len() - next {
            return None;
        }
    }
    // Flags or a clock repeat one character, which may have a stop bit by its period alone.
    let is_varied = octets.iter().collect::<HashSet<_>>().len() >= FEWEST / 2;
    (octets.len() >= FEWEST && is_varied && errors * MOST_ERRORS <= octets.len()).then_some(octets)
}

fn uart(edges: &[Edge], cell: f64) -> Option<Likeness> {
    /// Eight data bits, without parity or with it.
    const STOP: [u8; 2] = [9, 10];
    let mut framings = [true, false]
        .into_iter()
        .flat_map(|idle| STOP.map(|stop| (idle, stop)));
    let octets = framings.find_map(|(idle, stop)| characters(edges, cell, idle, stop))?;
    // One octet in 256 is a flag by chance, so twice as many show frames, as does one at the start.
    let flags = octets.iter().filter(|octet| **octet == FLAG).count();
    let has_flags = flags >= 2 && (flags * 128 > octets.len() || octets[0] == FLAG);
    Some(if has_flags {
        Likeness::AsynchronousHdlc
    } else {
        Likeness::Uart
    })
}

/// A keyed tone crosses zero at its two paces and at others between them, and never rests.
fn tones(widths: &[f64]) -> Option<Likeness> {
    /// About the half cycles of a short frame, in three parts that must each look so.
    const PART: usize = 96;
    const PARTS: usize = 3;
    /// From Bell 103's tones, which are a tenth apart, to Bell 202's, which are nearly an octave.
    const RATIO: std::ops::Range<f64> = 1.08..2.3;
    const SPREAD: f64 = 1.35;

    let paces = |part: &[f64]| {
        let mut part = part.to_vec();
        let [least, short, long, most] = [0.0, 0.1, 0.9, 1.0].map(|it| quantile(&mut part, it));
        let (least, short, long, most) = (least?, short?, long?, most?);
        let is_tonal =
            RATIO.contains(&(long / short)) && short < SPREAD * least && most < SPREAD * long;
        is_tonal.then_some(Likeness::Tones(short, long))
    };
    let parts: Vec<_> = widths.chunks_exact(PART).map(paces).collect();
    let run = parts
        .windows(PARTS)
        .find(|run| run.iter().all(Option::is_some))?;
    run[PARTS / 2]
}

/// What a channel resembles, given the `widths` of its pulses in their order and their `unit`.
pub(super) fn of(edges: &[Edge], widths: &[f64], unit: Option<f64>) -> Option<Likeness> {
    unit.and_then(|cell| uart(edges, cell))
        .or_else(|| tones(widths))
}
