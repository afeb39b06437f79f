//! Trying every reading of one line as SDLC.

use std::borrow::Cow;
use std::cell::LazyCell;

use ringwire_codec::{
    BipolarDecoder, CellSink, Cells, ClockEdge, ClockedDecoder, Decoder, Deglitch, Edge, Group,
    Level, LineCode, LineDecoder, Period,
};

use super::evidence::{Evidence, read_bits};
use super::packed::Packed;
use super::receive::ReadCells;
use super::{pace, pulses};
use crate::detect::rate::{self, Between};
use crate::detect::{self, Confidence, Hints, Sample, best, choices, clock};
use crate::protocol::format::invert;
use crate::{BitString, Medium, Protocol, Settings};

/// A longer run of equal bits is an idle line.
const IDLE: u64 = 1 << 16;
/// How far the clock recovery's starting point may be moved from a given rate.
const RETUNE: f64 = 1.125;
/// The edges of a long recording, and the bits of the shortest frame, less a few at its ends.
const LONG: usize = 500;
const FRAME: usize = 44;
/// The zeros of any frame and its flags, each of which is a short pulse in RO.
const ZEROS: usize = 9;
/// Any frame has pulses that follow each other within fewer cells than this.
const SLOW_CARRIER: f64 = 3.5;
/// Codes with more structure come first, as a plainer one may read them too, by luck.
const CODES: [LineCode; 7] = [
    LineCode::Pdm,
    LineCode::Ro,
    LineCode::Fm0,
    LineCode::Fm1,
    LineCode::Manchester,
    LineCode::Nrz,
    LineCode::Nrzi,
];

type Reading = Option<detect::Reading>;

fn base(hints: &Hints) -> Settings {
    Settings {
        protocol: Protocol::Sdlc,
        ..hints.settings()
    }
}

/// Whether the line has pulses of both signs, and stays at zero between them. The two legs of a pair
/// would read as such a line too, but go from one sign straight to the other.
fn has_bipolar_pulses(edges: &[Edge]) -> bool {
    /// After every other pulse, at least, the line is at zero for this part of the pulse's length.
    const PAUSE: u64 = 4;
    if edges.iter().all(|edge| edge.level != Level::Negative) {
        return false;
    }
    let mut changes = edges.to_vec();
    changes.dedup_by_key(|edge| edge.level);
    let pulses = || changes.windows(3).filter(|it| it[0].level != Level::Low);
    let pauses = pulses().filter(|it| {
        let [width, pause] = [0, 1].map(|at| it[at + 1].time.saturating_sub(it[at].time));
        it[1].level == Level::Low && pause >= width / PAUSE
    });
    pauses.count() * 3 > pulses().count()
}

pub(super) fn weigh_line(edges: &[Edge], clocked: bool, hints: &Hints) -> Reading {
    let layers = choices(
        hints.bipolar,
        if has_bipolar_pulses(edges) {
            &[true, false]
        } else {
            &[false]
        },
    );
    best(layers.into_iter().filter_map(|bipolar| {
        with_glitches(
            edges,
            clocked,
            Settings {
                bipolar,
                ..base(hints)
            },
            hints,
        )
    }))
}

pub(super) fn weigh_sample(sample: &Sample, medium: Medium, hints: &Hints) -> Reading {
    if medium != Medium::Bits {
        let mut evidence = Evidence::default();
        sample
            .octet_lines()
            .for_each(|octets| evidence.add_octets(octets));
        let (rank, fcs) = evidence.verdict(hints);
        return Some((rank, Settings { fcs, ..base(hints) }));
    }
    // Plain bits are so usual that only a check that holds speaks for anything else.
    let base = base(hints);
    let plain = Hints {
        line: Some(base.line),
        invert: Some(base.invert),
        g3ruh: Some(base.g3ruh),
        ..*hints
    };
    let other = read_levels(sample.bits(), base, hints)
        .filter(|(rank, _)| rank.good > 0 && rank.confidence > Confidence::None);
    other.or_else(|| read_levels(sample.bits(), base, &plain))
}

/// `usual`, unless `other` shows that it is the wrong way to read the line. One that only does
/// a little better may do so by hiding a fault.
fn unless_far_better(usual: Reading, other: impl FnOnce() -> Reading) -> Reading {
    let rank = usual.map(|(rank, _)| rank).unwrap_or_default();
    if rank.confidence == Confidence::Certain && rank.faults.0 < rank.good {
        return usual;
    }
    let wins = |(other, _): &detect::Reading| match rank.confidence {
        Confidence::None => *other > rank,
        _ => {
            other.good > 2 * rank.good + 1
                || other.good > rank.good && rank.faults.0 > 2 * other.good
        }
    };
    other().filter(wins).or(usual)
}

fn filtered(
    mut filter: impl for<'a> Decoder<Input = [Edge], Output<'a> = Edge>,
    edges: &[Edge],
) -> Vec<Edge> {
    let mut out = Vec::with_capacity(edges.len());
    filter.decode(edges, |edge| out.push(edge));
    filter.finish(|edge| out.push(edge));
    out
}

/// Packs a line's bits, but only the beginning of an idle line's.
struct Shortened {
    packed: Packed,
    /// The length from which every run is taken for an idle line.
    most: u64,
}

impl CellSink for Shortened {
    fn run(&mut self, mut cells: Cells) {
        /// Enough to end a frame and to flush the descrambler.
        const KEPT: u64 = 32;
        if cells.count > IDLE || self.packed.len() as u64 > self.most {
            cells.count = cells.count.min(KEPT);
        }
        self.packed.run(cells);
    }

    #[inline(always)]
    fn groups(&mut self, groups: &[Group]) {
        self.packed.groups(groups);
    }
}

fn bits(mut decoder: impl ReadCells, edges: &[Edge]) -> BitString {
    let mut bits = Shortened {
        packed: Packed::default(),
        most: edges.len() as u64 * 32 + 4 * IDLE,
    };
    decoder.read(edges, &mut bits);
    decoder.finish(|cells| bits.run(cells));
    bits.packed.into_bits()
}

fn with_glitches(edges: &[Edge], clocked: bool, base: Settings, hints: &Hints) -> Reading {
    let read = |glitch| {
        let mut edges = if glitch > 0 {
            Cow::Owned(filtered(Deglitch::new(glitch), edges))
        } else {
            Cow::Borrowed(edges)
        };
        if base.bipolar {
            edges = filtered(BipolarDecoder::new(), &edges).into();
        }
        let base = Settings { glitch, ..base };
        if clocked {
            on_a_clock(&edges, base, hints)
        } else {
            self_clocked(&edges, base, hints)
        }
    };
    match hints.glitch {
        // The account still reports what such a filter takes out.
        None if clocked => {
            let plain = read(0);
            let good = plain.map_or(0, |(rank, _)| rank.good);
            glitch_width(edges)
                .and_then(read)
                .filter(|(rank, _)| rank.good > good)
                .or(plain)
        }
        given => read(given.unwrap_or(0)),
    }
}

/// A width that would remove a few pulses far shorter than a clock's, if there are any.
fn glitch_width(edges: &[Edge]) -> Option<u64> {
    let clock: Vec<Edge> = edges
        .iter()
        .map(|edge| Edge::new(edge.time, edge.clock))
        .collect();
    let mut widths = rate::intervals(&clock, Between::All);
    let limit = rate::quantile(&mut widths, 0.1)? / 3.0;
    widths
        .iter()
        .chain(&rate::intervals(edges, Between::All))
        .any(|width| *width < limit)
        .then_some(limit as u64)
}

fn on_a_clock(edges: &[Edge], base: Settings, hints: &Hints) -> Reading {
    let read = |clock_edge| {
        let levels = bits(ClockedDecoder::new(clock_edge), edges);
        read_levels(&levels, Settings { clock_edge, ..base }, hints)
    };
    if let Some(edge) = hints.clock_edge {
        return read(edge);
    }
    let farther = clock::farther_edge(edges);
    let nearer = if farther == ClockEdge::Rising {
        ClockEdge::Falling
    } else {
        ClockEdge::Rising
    };
    unless_far_better(read(farther), || read(nearer))
}

/// Tries one level a bit as NRZ and as NRZI.
fn read_levels(levels: &BitString, base: Settings, hints: &Hints) -> Reading {
    best(
        choices(hints.line, &[LineCode::Nrz, LineCode::Nrzi])
            .into_iter()
            .filter_map(|line| {
                let base = Settings { line, ..base };
                let nrzi = base.clocked_nrzi().ok()?;
                read_bits(levels, base, nrzi, !nrzi, hints)
            }),
    )
}

fn self_clocked(edges: &[Edge], base: Settings, hints: &Hints) -> Reading {
    let all = rate::intervals(edges, Between::All);
    // The first interval follows the first change. Every other one is then a pulse at the same level.
    let is_first_high = edges.first().is_none_or(|edge| !edge.level.is_high());
    let from = |high: bool| {
        all.get(usize::from(high != is_first_high)..)
            .unwrap_or_default()
    };
    let widths =
        [false, true].map(|high| from(high).iter().step_by(2).copied().collect::<Vec<_>>());
    let [rises, falls] = [true, false].map(|high| {
        let cycles = from(high).as_chunks().0.iter();
        cycles
            .map(|[pulse, pause]| pulse + pause)
            .collect::<Vec<_>>()
    });
    let pdm_falls = |invert: bool| invert == base.layout.pulses.pdm_edge.level_after();
    // In a long recording, a code with an edge in every bit is tried only if a frame's worth of
    // intervals in a row suit it.
    let suits = |line, invert, period: Period| {
        let (intervals, least, most) = match line {
            LineCode::Fm0 | LineCode::Fm1 | LineCode::Manchester => (&all, 0.26, 1.3),
            LineCode::Pdm => (if pdm_falls(invert) { &falls } else { &rises }, 0.6, 1.4),
            LineCode::Ro if hints.line.is_none() => {
                (&widths[usize::from(invert)], 0.0, pace::WITHIN_A_CELL)
            }
            _ => return true,
        };
        let count = if line == LineCode::Ro { ZEROS } else { FRAME };
        all.len() < LONG
            || rate::has_series(
                intervals,
                count,
                least * period.ticks(),
                most * period.ticks(),
            )
    };
    // PDM upside down has pulses of two widths too, but they do not begin evenly.
    let rises_lead = LazyCell::new(|| rate::scatter(&falls) - rate::scatter(&rises));
    let pdm_begins_evenly = |invert| {
        if pdm_falls(invert) {
            *rises_lead <= 0.0
        } else {
            *rises_lead >= 0.0
        }
    };
    let carrier = LazyCell::new(|| rate::carrier(&rises).or(rate::carrier(&falls)));
    let (rises, falls, mut units) = match hints.unit {
        // RO's cell is two units, and PDM's four.
        Some(unit) => (
            vec![2.0 * unit, 4.0 * unit],
            vec![2.0 * unit, 4.0 * unit],
            vec![unit],
        ),
        None => {
            let units = if rate::is_uniform(&all) {
                rate::widespread_units
            } else {
                rate::units
            };
            (units(&rises, 2), units(&falls, 2), units(&all, 4))
        }
    };
    for unit in &rises {
        if !units.iter().any(|known| rate::is_near(*known, *unit, 1.04)) {
            units.push(*unit);
        }
    }
    let periods = |units: &[f64], scale: f64| -> Vec<Period> {
        let near = |ticks: &f64| {
            hints
                .period
                .is_none_or(|given| rate::is_near(given.ticks(), *ticks, RETUNE))
        };
        hints
            .period
            .into_iter()
            .chain(
                units
                    .iter()
                    .map(|unit| unit * scale)
                    .filter(near)
                    .filter_map(Period::new),
            )
            .collect()
    };
    let upside_down = LazyCell::new(|| {
        let mut edges = edges.to_vec();
        edges.iter_mut().for_each(invert);
        edges
    });

    let mut readings = Vec::new();
    for line in choices(hints.line, &CODES) {
        // Only the pulse codes read differently upside down; for the others, bits can be flipped.
        let pulses = matches!(line, LineCode::Pdm | LineCode::Ro);
        let flippable = matches!(line, LineCode::Nrz | LineCode::Manchester);
        for invert in if pulses {
            choices(hints.invert, &[false, true])
        } else {
            vec![base.invert]
        } {
            let periods = match line {
                _ if pulses => periods(
                    if line == LineCode::Pdm && !pdm_falls(invert) || line == LineCode::Ro && invert
                    {
                        &rises
                    } else {
                        &falls
                    },
                    1.0,
                ),
                LineCode::Nrz | LineCode::Nrzi => periods(&units, 1.0),
                _ => periods(&units, 2.0),
            };
            for period in periods
                .into_iter()
                .filter(|period| suits(line, invert, *period))
            {
                let edges = if pulses && invert {
                    &upside_down[..]
                } else {
                    edges
                };
                let mut shapes = pulses::shapes(line, edges, period, hints);
                if line == LineCode::Pdm && !pdm_begins_evenly(invert) {
                    shapes.retain(|shape| *shape == base.layout.pulses);
                }
                for shape in shapes {
                    let bits = bits(LineDecoder::new(line, period).with_shape(shape), edges);
                    let mut settings = Settings {
                        line,
                        invert,
                        period: Some(period),
                        ..base
                    };
                    settings.layout.pulses = shape;
                    // Only an FCS that holds proves another shape.
                    let is_proven =
                        |(rank, _): &detect::Reading| rank.checked || shape == base.layout.pulses;
                    readings.extend(
                        read_bits(&bits, settings, false, flippable, hints).filter(is_proven),
                    );
                }
            }
        }
    }
    // With several cells to its cycle, PWM whose duty cycle swings looks like flags and damaged frames.
    for (rank, settings) in &mut readings {
        let is_pwm = || {
            let cells = carrier.zip(settings.period);
            cells.is_some_and(|(cycle, cell)| cycle > SLOW_CARRIER * cell.ticks())
        };
        if rank.confidence > Confidence::None && !rank.checked && is_pwm() {
            rank.confidence = Confidence::None;
        }
    }
    // RO takes any pulse for a zero, so it can read a scrambled level code by luck.
    readings.retain(|(rank, settings)| {
        settings.line != LineCode::Ro
            || hints.line.is_some()
            || !rank.checked
            || pace::returns_within_cells(edges, settings)
    });
    // A level code ignores the edges within a cell, and so may read a code that has them, even
    // where that code is damaged.
    let fuller = best(
        readings
            .iter()
            .copied()
            .filter(|(_, settings)| settings.clocked_nrzi().is_err()),
    );
    let (rank, settings) = best(readings)?;
    let explains_more = |(fuller, _): &detect::Reading| {
        fuller.checked && fuller.confidence == Confidence::Certain && fuller.good * 2 >= rank.good
    };
    let (rank, settings) = fuller.filter(explains_more).unwrap_or((rank, settings));
    let is_estimate = rank.checked && settings.period != hints.period;
    let measured = is_estimate.then(|| pace::measured(edges, &settings));
    Some((rank, measured.flatten().unwrap_or(settings)))
}
