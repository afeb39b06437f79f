//! Trying every reading of one line.

use std::collections::HashSet;

use bitvec::{order::Lsb0, vec::BitVec};
use ringwire_codec::{
    BipolarDecoder, Cells, ClockEdge, ClockedDecoder, Decoder, Deglitch, Edge, Level, LineCode,
    LineDecoder, Period,
};

use super::evidence::read_bits;
use super::rate::{self, Between};
use super::{Confidence, Hints, Rank, best, choices, is_legal_word};
use crate::receive::{Lane, inverted};
use crate::{Content, Event, Frame, Protocol, Settings, Status};

/// A longer run of equal bits is an idle line.
const IDLE: u64 = 1 << 16;
/// How far the clock recovery's starting point may be moved from a given rate.
const RETUNE: f64 = 1.125;
/// The edges of a long recording, and the bits of the shortest frame, less a few at its ends.
const LONG: usize = 500;
const FRAME: usize = 44;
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

type Reading = Option<(Rank, Settings)>;

pub(super) fn read_line(edges: &[Edge], clocked: bool, hints: &Hints) -> Reading {
    let three_levels = edges.iter().any(|edge| edge.level == Level::Negative);
    let mut readings = Vec::new();
    for protocol in Protocol::ALL
        .iter()
        .copied()
        .filter(|protocol| hints.allows(*protocol))
    {
        let base = Settings {
            protocol,
            ..hints.settings()
        };
        match protocol {
            Protocol::Sdlc => {
                for bipolar in choices(
                    hints.bipolar,
                    if three_levels {
                        &[true, false]
                    } else {
                        &[false]
                    },
                ) {
                    readings.extend(sdlc(edges, clocked, Settings { bipolar, ..base }, hints));
                }
            }
            Protocol::Nal if clocked => {
                for clock_edge in
                    choices(hints.clock_edge, &[ClockEdge::Rising, ClockEdge::Falling])
                {
                    let inverts = choices(hints.invert, &[false, true]).into_iter();
                    readings.extend(inverts.map(|invert| {
                        nal(
                            edges,
                            Settings {
                                clock_edge,
                                invert,
                                ..base
                            },
                        )
                    }));
                }
            }
            Protocol::Datacon if !clocked => {
                let inverts = choices(hints.invert, &[false, true]).into_iter();
                readings.extend(inverts.map(|invert| datacon(edges, Settings { invert, ..base })));
            }
            Protocol::Datacon2 if !clocked && three_levels => readings.push(datacon(edges, base)),
            _ => {}
        }
    }
    best(readings)
}

/// The frames on one line.
pub(super) fn frames(edges: &[Edge], clocked: bool, settings: &Settings) -> Vec<Frame<'static>> {
    let mut frames = Vec::new();
    if let Ok(mut lane) = Lane::new(settings, clocked) {
        lane.receive(&mut edges.to_vec(), true, &mut |event| {
            if let Event::Frame(frame) = event {
                frames.push(frame.into_owned());
            }
        });
    }
    frames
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

fn bits(
    mut decoder: impl for<'a> Decoder<Input = [Edge], Output<'a> = Cells>,
    edges: &[Edge],
) -> BitVec<u8, Lsb0> {
    let most = edges.len() as u64 * 32 + 4 * IDLE;
    let (mut octets, mut len) = (Vec::new(), 0u64);
    let mut push = |cells: Cells| {
        let end = len
            + if cells.count > IDLE || len > most {
                cells.count.min(32)
            } else {
                cells.count
            };
        octets.resize(end.div_ceil(8) as usize, 0);
        (len..end)
            .take_while(|_| cells.bit)
            .for_each(|index| octets[(index / 8) as usize] |= 1 << (index % 8));
        len = end;
    };
    decoder.decode(edges, &mut push);
    decoder.finish(&mut push);
    let mut bits = BitVec::from_vec(octets);
    bits.truncate(len as usize);
    bits
}

fn sdlc(edges: &[Edge], clocked: bool, base: Settings, hints: &Hints) -> Reading {
    let glitches = choices(hints.glitch, &[0]).into_iter().chain(
        clocked
            .then(|| glitch_width(edges))
            .flatten()
            .filter(|_| hints.glitch.is_none()),
    );
    best(glitches.filter_map(|glitch| {
        let mut edges = if glitch > 0 {
            filtered(Deglitch::new(glitch), edges)
        } else {
            edges.to_vec()
        };
        if base.bipolar {
            edges = filtered(BipolarDecoder::new(), &edges);
        }
        let base = Settings { glitch, ..base };
        if clocked {
            on_a_clock(&edges, base, hints)
        } else {
            self_clocked(&edges, base, hints)
        }
    }))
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
    let mut readings = Vec::new();
    for clock_edge in choices(hints.clock_edge, &[ClockEdge::Rising, ClockEdge::Falling]) {
        let levels = bits(ClockedDecoder::new(clock_edge), edges);
        readings.extend(read_levels(&levels, Settings { clock_edge, ..base }, hints));
    }
    best(readings)
}

/// Tries one level a bit as NRZ and as NRZI.
pub(super) fn read_levels(levels: &BitVec<u8, Lsb0>, base: Settings, hints: &Hints) -> Reading {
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
    let [all, rises, falls] = [Between::All, Between::Only(true), Between::Only(false)]
        .map(|between| rate::intervals(edges, between));
    // In a long recording, a code with an edge in every bit is tried only if a frame's worth of
    // intervals in a row suit it.
    let suits = |line, invert, period: Period| {
        let (intervals, least, most) = match line {
            LineCode::Fm0 | LineCode::Fm1 | LineCode::Manchester => (&all, 0.26, 1.3),
            LineCode::Pdm => (if invert { &falls } else { &rises }, 0.6, 1.4),
            _ => return true,
        };
        all.len() < LONG
            || rate::longest_series(intervals, least * period.ticks(), most * period.ticks())
                >= FRAME
    };
    let (rises, falls) = (rate::units(&rises, 2), rate::units(&falls, 2));
    let mut units = rate::units(&all, 4);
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
    let upside_down: Vec<Edge> = edges
        .iter()
        .map(|edge| inverted(*edge, Protocol::Sdlc))
        .collect();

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
                    if (line == LineCode::Pdm) != invert {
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
                let bits = bits(
                    LineDecoder::new(line, period),
                    if pulses && invert {
                        &upside_down
                    } else {
                        edges
                    },
                );
                readings.extend(read_bits(
                    &bits,
                    Settings {
                        line,
                        invert,
                        period: Some(period),
                        ..base
                    },
                    false,
                    flippable,
                    hints,
                ));
            }
        }
    }
    best(readings)
}

fn nal(edges: &[Edge], settings: Settings) -> (Rank, Settings) {
    let mut frames = frames(edges, true, &settings);
    frames.retain(|frame| frame.status != Status::Truncated);
    let (mut legal, mut distinct, mut doubled) = (0, HashSet::new(), 0);
    for frame in &frames {
        let Content::Nal { word, pulses } = frame.content else {
            continue;
        };
        doubled += usize::from(pulses.is_some_and(|pulses| pulses.abs_diff(64) <= 2));
        if frame.status == Status::Ok && is_legal_word(word) {
            legal += 1;
            distinct.insert(word);
        }
    }
    // SPI sends bursts of 32 or 64 too, but its data does not last two pulses.
    let bit = frames
        .iter()
        .filter_map(|frame| frame.time)
        .map(|time| (time.end - time.start) / 32)
        .min()
        .unwrap_or(0);
    let widths = rate::intervals(edges, Between::All);
    let slow = widths
        .iter()
        .filter(|width| **width < bit as f64 * 0.7)
        .count()
        * 16
        < widths.len();
    let double = slow && doubled * 2 > frames.len();
    let confidence = if double && legal * 2 > frames.len()
        || distinct.len() >= 6 && legal * 10 >= frames.len() * 9
    {
        Confidence::Certain
    } else if double && (legal * 3 >= frames.len() || frames.len() <= 2)
        || distinct.len() >= 2 && legal == frames.len()
    {
        Confidence::Likely
    } else {
        Confidence::None
    };
    (Rank::weak(confidence, legal, frames.len()), settings)
}

/// Datacon and DATACON2: frames must account for nearly all of the line's activity.
fn datacon(edges: &[Edge], settings: Settings) -> (Rank, Settings) {
    /// The most edges of a frame that the beginning or the end of the capture cuts.
    const CUT: usize = 72;

    let mut frames = frames(edges, false, &settings);
    frames.retain(|frame| !matches!(frame.status, Status::Truncated | Status::Stray));
    let until = |time| edges.partition_point(|edge| edge.time <= time);
    let spans = |wanted: fn(Status) -> bool| {
        frames
            .iter()
            .filter(move |frame| wanted(frame.status))
            .filter_map(|frame| frame.time)
    };
    let explained = |wanted| {
        spans(wanted)
            .map(|time| until(time.end) + 1 - until(time.start))
            .sum::<usize>()
    };
    let first = spans(|_| true).next().map_or(0, |time| until(time.start));
    let last = spans(|_| true)
        .next_back()
        .map_or(0, |time| edges.len() - until(time.end));
    let activity = edges.len().saturating_sub(first.min(CUT) + last.min(CUT));

    let good = spans(|status| status == Status::Ok).count();
    let sound = explained(|status| status == Status::Ok);
    // A clock with one long pulse would pass for a frame of zeros without its key.
    let has_ones = |frame: &Frame<'_>| match frame.content {
        Content::Datacon { bits, .. } | Content::Datacon2 { bits, .. } => {
            bits.iter().any(|bit| bit) && bits.len() >= 8
        }
        _ => false,
    };
    let tidy = explained(|_| true) * 10 >= activity * 9;
    let whole = explained(|status| status != Status::BadPulse && status != Status::Short);
    let confidence =
        if good > 0 && tidy && sound * 2 >= activity || good >= 4 && sound * 2 >= activity {
            Confidence::Certain
        } else if tidy
            && frames.iter().any(has_ones)
            && (good > 0 || first + last <= 6)
            && (frames.len() <= 2 + good.min(2) || whole * 10 >= activity * 8)
        {
            Confidence::Likely
        } else {
            Confidence::None
        };
    (Rank::weak(confidence, good, frames.len()), settings)
}
