//! How much a line looks like frames of a frame pulse, a key, data and parity.

use ringwire_codec::{Direction, Edge, Level};

use super::{Dialect, repeated_bits};
use crate::detect::rate::{self, Between};
use crate::detect::{Confidence, Hints, Rank, Reading, best, choices};
use crate::protocol::words::{PROOF, proven};
use crate::receive::frames;
use crate::{Frame, Layout, Settings, Span, Status};

pub(super) fn weigh<D: Dialect>(edges: &[Edge], hints: &Hints) -> Option<Reading> {
    let base = Settings {
        protocol: D::PROTOCOL,
        ..hints.settings()
    };
    if hints.protocol.is_none() && !may_be_words::<D>(edges, base, hints) {
        return None;
    }
    weigh_polarities::<D>(edges, base, hints)
}

/// Whether a line is worth reading in full. Whole frames must account for half of it, so in a long
/// one some of a few excerpts have them.
fn may_be_words<D: Dialect>(edges: &[Edge], base: Settings, hints: &Hints) -> bool {
    /// The excerpts, and the edges in each: those of five frames.
    const EXCERPTS: usize = 8;
    const EDGES: usize = 360;
    /// Noise makes one frame of the right length now and then, but not so many together.
    const WHOLE: usize = 3;
    let step = edges.len() / EXCERPTS;
    let has_words = |part: &[Edge]| {
        let excerpt = &part[..EDGES];
        weigh_polarities::<D>(excerpt, base, hints).is_some_and(|(rank, settings)| {
            let is_whole = |frame: &Frame<'_>| {
                matches!(
                    frame.status,
                    Status::BadParity | Status::BadKey | Status::Long
                )
            };
            let whole = || {
                frames(excerpt, false, &settings)
                    .into_iter()
                    .filter(|frame| frame.is_good() || is_whole(frame))
            };
            rank.confidence > Confidence::None || whole().count() >= WHOLE
        })
    };
    step < 2 * EDGES || edges.chunks_exact(step).any(has_words)
}

fn weigh_polarities<D: Dialect>(edges: &[Edge], base: Settings, hints: &Hints) -> Option<Reading> {
    if D::PROFILE.three_levels {
        // Upside down it reads as well, with commands for replies.
        let has_three = edges.iter().any(|edge| edge.level == Level::Negative);
        return has_three.then(|| weigh_layouts::<D>(edges, base, hints));
    }
    let polarities = choices(hints.invert, &[false, true]).into_iter();
    best(polarities.map(|invert| weigh_layouts::<D>(edges, Settings { invert, ..base }, hints)))
}

/// `layout` with the other parity, unless that is given.
pub(super) fn other_parity<D: Dialect>(hints: &Hints, mut layout: Layout) -> Option<Layout> {
    D::reverse_parity(&mut layout);
    hints.may_detect(D::PROTOCOL, &["parity"]).then_some(layout)
}

/// The reading with the waveform and the parity that the traffic proves.
fn weigh_layouts<D: Dialect>(edges: &[Edge], base: Settings, hints: &Hints) -> Reading {
    let weigh = |layout| weigh_as::<D>(edges, Settings { layout, ..base });
    let with_parity = |layout| proven(weigh(layout), other_parity::<D>(hints, layout), weigh);
    let usual = with_parity(base.layout);
    // These were measured, so they are right even where the usual shape is near enough to read too.
    let shaped = D::other_shapes(edges, hints).into_iter().map(with_parity);
    best(shaped)
        .filter(|(rank, _)| rank.good >= PROOF.max(usual.0.good))
        .unwrap_or(usual)
}

/// By how many exchanges a line reads better with each reply a command.
pub(super) fn replies_lead<D: Dialect>(frames: &[Frame<'_>], layout: &Layout) -> i64 {
    let address = |frame: &Frame<'_>| repeated_bits::<D>(frame, layout);
    if D::repeated(Direction::Reply, layout).is_empty() {
        return 0;
    }
    let exchanges = frames.windows(2).filter(|pair| {
        address(&pair[0]) == address(&pair[1]) && pair[0].direction != pair[1].direction
    });
    exchanges
        .map(|pair| {
            if pair[0].direction == Some(Direction::Reply) {
                1
            } else {
                -1
            }
        })
        .sum()
}

/// The times from each rising edge to the next, and from each falling edge to the next.
fn cycles(edges: &[Edge]) -> [Vec<f64>; 2] {
    [true, false].map(|level| rate::intervals(edges, Between::Only(level)))
}

/// Whether the pulses of a two-level word begin at an even pace. The decoder asks less of them, and
/// so can make a word of a UART's characters.
fn keeps_its_pace(word: &[Edge]) -> bool {
    /// This leaves room for a reply's pause, and for a few pulses that are lost or split.
    const EVEN: f64 = 0.85;
    cycles(word).iter().any(|it| rate::evenness(it) >= EVEN)
}

/// Whether the pulses of a two-level word, which are at the level `high`, are either zeros or ones
/// of three times their width.
fn has_two_widths(word: &[Edge], high: bool) -> bool {
    /// How far a width may be from its kind's, and the share that must be: all but a damaged one.
    const NEAR: f64 = 1.2;
    const MOST: f64 = 0.95;
    let pulses = word.windows(2).filter(|it| it[0].level.is_high() == high);
    let mut widths: Vec<f64> = pulses
        .map(|it| it[1].time.saturating_sub(it[0].time) as f64)
        .collect();
    let Some(zero) = rate::quantile(&mut widths, 0.1) else {
        return false;
    };
    let count = |kind: f64| {
        let near = widths.iter().filter(|it| rate::is_near(**it, kind, NEAR));
        near.count() as f64
    };
    let ones = count(3.0 * zero);
    ones > 0.0 && count(zero) + ones >= MOST * widths.len() as f64
}

/// Frames must account for nearly all of the line's activity.
fn weigh_as<D: Dialect>(edges: &[Edge], settings: Settings) -> Reading {
    /// The most edges of a frame that the beginning or the end of the capture cuts.
    const CUT: usize = 72;
    /// So many good frames are no chance, whatever else the line has.
    const MANY: usize = 4;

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
    let intact = explained(|status| status == Status::Ok);
    // A clock with one long pulse would pass for a frame of zeros without its key.
    let has_ones =
        |frame: &Frame<'_>| D::bits(frame).iter().any(|bit| bit) && D::bits(frame).len() >= 8;
    let tidy = explained(|_| true) * 10 >= activity * 9;
    let whole = explained(|status| status != Status::BadPulse && status != Status::Short);
    let is_even = |time: Span| {
        let word = &edges[until(time.start)..until(time.end)];
        keeps_its_pace(word) || has_two_widths(word, !settings.invert)
    };
    // PWM has a word's even pace too, but never pauses, so words that are cut from it soon fail.
    let never_pauses = |cycles: &Vec<f64>| rate::evenness(cycles) >= 1.0;
    let has_more = frames.len() > good.max(1) || good > 0 && activity > intact + CUT / 2;
    let is_pwm = has_more && cycles(edges).iter().any(never_pauses);
    let is_plausible = D::PROFILE.three_levels || !is_pwm && spans(|_| true).any(is_even);
    let tidy = tidy && is_plausible;
    let confidence =
        if good > 0 && tidy && intact * 2 >= activity || good >= MANY && intact * 2 >= activity {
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
