//! Reads the cells round a fault once more, and notes which of them the wire itself puts in doubt.

use ringwire_codec::{Cells, ClockedDecoder, Decoder, Edge, LineCode, LineDecoder, Period};

use super::doubt::{self, BROKEN_CODE};
use crate::diagnosis::{MOST_CELLS, Remains};
use crate::protocol::sdlc::receive::Unwrap;
use crate::{BitString, Settings, Span};

#[derive(Clone, Copy, Debug)]
pub(super) struct HeardCell {
    /// Its level in NRZ and NRZI, and its bit in the other codes.
    pub value: bool,
    /// In a file of bits, a tick is a bit.
    pub time: Span,
    /// The odds that it is wrong, by its edges alone.
    pub doubt: f64,
}

impl HeardCell {
    pub fn middle(&self) -> u64 {
        self.time.start.midpoint(self.time.end)
    }
}

/// How the cells of a line without a clock wire are timed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Timing {
    /// By all its edges, as the receiver does.
    AllEdges,
    /// Without those that are out of step, which can make a receiver gain or lose a cell.
    EdgesInStep,
}

/// A pulse is out of step if it is so many cells from a whole number of them. Jitter with which a
/// line can still be read seldom comes to that.
const OUT_OF_STEP: f64 = 0.3;

/// The cells of `remains`, unless there are too many. The fault lies within `fault`.
pub(super) fn cells(
    remains: Remains<'_>,
    fault: Span,
    settings: &Settings,
    timing: Timing,
) -> Option<Vec<HeardCell>> {
    let (edges, unfiltered, near_misses, clocked) = match remains {
        Remains::Wire {
            edges,
            unfiltered,
            near_misses,
            clocked,
        } => (edges, unfiltered, near_misses, clocked),
        Remains::Bits { bits, first } => {
            let cell = |(value, start): (bool, u64)| HeardCell {
                value,
                time: Span {
                    start,
                    end: start + 1,
                },
                doubt: 0.0,
            };
            return Some(bits.iter().by_vals().zip(first..).map(cell).collect());
        }
        Remains::Octets => return None,
    };
    let is_level = settings.clocked_nrzi().is_ok();
    let mut cells = match settings.line {
        _ if is_level && clocked => read(ClockedDecoder::new(settings.clock_edge), edges)?,
        _ if is_level => levels(edges, settings.period?, timing)?,
        code @ (LineCode::Fm0 | LineCode::Fm1 | LineCode::Manchester) => {
            let half = Period::new(settings.period?.ticks() / 2.0)?;
            paired(&levels(edges, half, timing)?, code, fault)
        }
        code => read(
            LineDecoder::new(code, settings.period?).with_shape(settings.layout.pulses),
            edges,
        )?,
    };
    // The edges of a bipolar wire are not those of its cells. Others are weighed by their distance
    // from a cell's middle, where PDM is decided only if its widths lie evenly about that.
    let shape = settings.layout.pulses;
    let is_centred = settings.line == LineCode::Pdm && shape.pdm_zero + shape.pdm_one == 1.0;
    if !settings.bipolar && (is_level || is_centred) {
        let jitter = doubt::weigh_edges(&mut cells, unfiltered, fault, clocked || !is_level);
        doubt::weigh_samples(&mut cells, near_misses, jitter);
    }
    Some(cells)
}

fn read(
    mut decoder: impl for<'a> Decoder<Input = [Edge], Output<'a> = Cells>,
    edges: &[Edge],
) -> Option<Vec<HeardCell>> {
    let (mut cells, mut total) = (Vec::with_capacity(2 * edges.len()), 0u64);
    let mut take = |run: Cells| {
        total = total.saturating_add(run.count);
        if total <= MOST_CELLS {
            let mut start = run.start;
            cells.extend((1..=run.count).map(|next| {
                let end = run.start_of(next);
                HeardCell {
                    value: run.bit,
                    time: Span {
                        start: std::mem::replace(&mut start, end),
                        end,
                    },
                    doubt: 0.0,
                }
            }));
        }
    };
    decoder.decode(edges, &mut take);
    decoder.finish(&mut take);
    (total <= MOST_CELLS).then_some(cells)
}

/// The level of a line in each `period`.
fn levels(edges: &[Edge], period: Period, timing: Timing) -> Option<Vec<HeardCell>> {
    let decoder = LineDecoder::new(LineCode::Nrz, period);
    if timing == Timing::AllEdges {
        return read(decoder, edges);
    }
    let is_off = |pulse: &[Edge]| {
        let cells = (pulse[1].time - pulse[0].time) as f64 / period.ticks();
        (cells - cells.round().max(1.0)).abs() > OUT_OF_STEP
    };
    let in_step = edges
        .windows(3)
        .filter(|it| !(is_off(&it[..2]) && is_off(&it[1..])));
    let times = edges.first().into_iter().chain(in_step.map(|it| &it[1]));
    // These only give the clock. The levels are then read from all the edges.
    let beat = times.zip([false, true].into_iter().cycle());
    let mut beat: Vec<Edge> = beat
        .map(|(edge, level)| Edge::new(edge.time, level))
        .collect();
    beat.push(Edge {
        time: edges.last()?.time,
        ..*beat.last()?
    });
    let (mut cells, mut passed) = (read(decoder, &beat)?, 0);
    for cell in &mut cells {
        let later = edges[passed + 1..].iter();
        passed += later.take_while(|edge| edge.time <= cell.middle()).count();
        cell.value = edges[passed].level.is_high();
    }
    Some(cells)
}

/// The cells of a biphase `code`, from its `halves`. A decoder loses its step at a cell that breaks
/// the code, whereas this keeps to the one pairing that suits the `fault` best.
fn paired(halves: &[HeardCell], code: LineCode, fault: Span) -> Vec<HeardCell> {
    let is_manchester = code == LineCode::Manchester;
    // Manchester changes within every cell, and FM between every two.
    let mut steady = [0usize; 2];
    for (index, pair) in halves.windows(2).enumerate() {
        steady[index % 2] +=
            usize::from(pair[0].value == pair[1].value && pair[0].time.overlaps(fault));
    }
    let first = usize::from(steady[1] < steady[0]) ^ usize::from(!is_manchester);
    let is_steady = |index: usize| {
        let before = index.checked_sub(1).map(|before| halves[before].value);
        before.is_some() && before == halves.get(index).map(|half| half.value)
    };
    let cell = |index: usize| {
        let (value, breaks) = if is_manchester {
            (halves[index].value, u8::from(is_steady(index + 1)))
        } else {
            let breaks = u8::from(is_steady(index)) + u8::from(is_steady(index + 2));
            (is_steady(index + 1) == (code == LineCode::Fm0), breaks)
        };
        HeardCell {
            value,
            time: halves[index].time.hull(halves[index + 1].time),
            doubt: f64::from(breaks) * BROKEN_CODE,
        }
    };
    let last = halves.len().saturating_sub(1);
    (first..last).step_by(2).map(cell).collect()
}

/// The bits that a deframer gets from cells of these `values`.
pub(super) fn unwrapped(values: impl Iterator<Item = bool>, nrzi: bool, g3ruh: bool) -> Vec<bool> {
    let mut bits = Vec::new();
    Unwrap::new(nrzi, g3ruh).decode(&values.collect::<BitString>(), &mut |part| {
        bits.extend(part.iter().by_vals());
    });
    bits
}

/// The bits that one wrong cell inverts, from its own on, with the first the lowest.
pub(super) const fn spread(nrzi: bool, g3ruh: bool) -> u32 {
    /// The descrambler's taps: 1 + x¹² + x¹⁷.
    const TAPS: u32 = 1 | 1 << 12 | 1 << 17;
    let taps = if g3ruh { TAPS } else { 1 };
    if nrzi { taps | taps << 1 } else { taps }
}
