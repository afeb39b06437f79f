//! Tells a receiver's noise from a signal: the line never rests, and its edges keep to no bit clock.

use std::f64::consts::{FRAC_PI_2, TAU};

use ringwire_codec::Change;

use super::{Kind, Piece};
use crate::Span;
use crate::detect::{Window, gaps, rate};
use crate::protocol::Grid;

/// The changes on either side of the pieces that are judged with them.
const MARGIN: usize = 96;
/// An edge's agreement with the grid is 1 on a clean line, about a half on the weakest that still
/// gives frames, and 0 in noise. This lies between the last two.
const BORDER: f64 = 0.27;
/// What it costs to pass from signal to noise or back. Chance gives that much evidence about once
/// in some thousand edges of noise, and twice as much hardly ever.
const SWITCH: f64 = 4.0;
/// A line that is still for so many cells is at rest.
const REST: f64 = 32.0;
/// The fewest edges that show noise on a line that has had none.
const LEAST_EDGES: usize = 48;
/// Noise that lasts so many cells is that, even between rests, as under a slow squelch.
const LONG: f64 = 2000.0;
/// The changes in which a bit clock of another rate is sought.
const OTHER_CLOCK: usize = 1500;
/// How near to noise the cells of a fragment are still doubtful, since its border is not sharp.
const BLUR: f64 = 24.0;
/// The cells of signal that make a damaged frame beside noise: one with its opening flag, and one
/// without, where the sender's ramp and the descrambler's start may count too.
const FRAME: f64 = 48.0;
const UNOPENED_FRAME: f64 = 96.0;

/// The cosine of so many `turns`, to within 0.0002, for much less than the library's takes.
fn cosine(turns: f64) -> f64 {
    /// From here on an `f64` has no fraction.
    const WHOLE: f64 = (3u64 << 51) as f64;
    let x = FRAC_PI_2 - TAU * (turns - (turns + WHOLE - WHOLE)).abs();
    // The first terms of the sine's series.
    x * (1.0 - x * x * (1.0 / 6.0 - x * x * (1.0 / 120.0 - x * x * (1.0 / 5040.0))))
}

/// How well each edge keeps to the grid, as the two before it give it. Unequal pulse widths do not
/// affect edges of the same kind.
fn agreement(times: &[u64], grid: Grid) -> Vec<f64> {
    let lags: &[usize] = if grid.only.is_some() {
        &[1, 2]
    } else {
        &[1, 2, 4]
    };
    let of_edge = |index: usize| {
        let since = |lag: usize| (times[index] - times[index.saturating_sub(lag)]) as f64;
        if since(1) > REST * grid.cell {
            return 2.0 * SWITCH;
        }
        let of_lag = |lag: &usize| match since(*lag) / grid.unit {
            units if units < 0.5 => -0.5,
            units => cosine(units),
        };
        lags.iter().map(of_lag).sum::<f64>() / lags.len() as f64
    };
    (0..times.len())
        .map(|index| if index == 0 { BORDER } else { of_edge(index) })
        .collect()
}

/// The likeliest division of the edges into signal and noise, as the ranges that are noise.
fn divide(agreement: &[f64]) -> Vec<std::ops::Range<usize>> {
    // By how much the best division that ends in signal leads the best that ends in noise.
    let mut lead = 0.0f64;
    let leads: Vec<f64> = agreement
        .iter()
        .map(|edge| {
            lead = lead.clamp(-SWITCH, SWITCH) + edge - BORDER;
            lead
        })
        .collect();
    let (mut ranges, mut noise_until) = (Vec::new(), (lead < 0.0).then_some(leads.len()));
    for (index, lead) in leads.iter().enumerate().rev() {
        match noise_until {
            Some(end) if *lead > SWITCH => {
                ranges.push(index + 1..end);
                noise_until = None;
            }
            None if *lead < -SWITCH => noise_until = Some(index + 1),
            _ => {}
        }
    }
    ranges.extend(noise_until.map(|end| 0..end));
    ranges.reverse();
    ranges
}

/// Whether `changes` keep a bit clock of their own, and so are some other signal.
fn has_other_clock(changes: &[Change]) -> bool {
    let middle = &changes[changes.len().saturating_sub(OTHER_CLOCK) / 2..];
    rate::keeps_a_unit(&gaps(&middle[..middle.len().min(OTHER_CLOCK)]))
}

/// The times within and round `span` at which `channel` has noise. `is_noisy` says that it has had
/// some before.
pub(super) fn find(
    window: &Window,
    channel: u32,
    span: Span,
    grid: Grid,
    is_noisy: bool,
) -> Vec<Span> {
    let around = window.around(channel, span, MARGIN, MARGIN);
    let on_grid = window
        .within(channel, around)
        .iter()
        .filter(|change| grid.only.is_none_or(|high| high == change.level.is_high()));
    let times: Vec<u64> = on_grid.map(|change| change.time).collect();
    let is_rest = |pair: &[u64]| (pair[1] - pair[0]) as f64 > REST * grid.cell;
    let ranges = divide(&agreement(&times, grid))
        .into_iter()
        .filter(|range| !range.is_empty());
    let spans = ranges.map(|range| {
        (
            Span {
                start: times[range.start.saturating_sub(1)],
                end: times[range.end - 1],
            },
            range,
        )
    });
    let mut is_noisy = is_noisy;
    let mut spans: Vec<_> = spans
        .filter(|(span, _)| !has_other_clock(window.within(channel, *span)))
        .collect();
    for (span, range) in &spans {
        let near = &times[range.start.saturating_sub(MARGIN)..times.len().min(range.end + MARGIN)];
        is_noisy |= span.len() as f64 > LONG * grid.cell
            || range.len() >= LEAST_EDGES && !near.windows(2).any(is_rest);
    }
    spans.retain(|_| is_noisy);
    spans.into_iter().map(|(span, _)| span).collect()
}

/// Marks the `pieces` that are only `noise`, or the few bits between it and a burst.
pub(super) fn excuse(pieces: &mut [Piece], noise: &[Span], grid: Grid) {
    let cells = |ticks: u64| ticks as f64 / grid.cell;
    for piece in pieces {
        let blurred = piece.span.widened((BLUR * grid.cell) as u64);
        let near = &noise[noise.partition_point(|noise| noise.end < blurred.start)..];
        let near = &near[..near.partition_point(|noise| noise.start <= blurred.end)];
        if near.is_empty() {
            continue;
        }
        // The longest part of it that is signal, and whether it begins with that.
        let starts = [piece.span.start.saturating_add(piece.postamble)]
            .into_iter()
            .chain(near.iter().map(|noise| noise.end.max(piece.span.start)));
        let ends = near
            .iter()
            .map(|noise| noise.start)
            .chain([piece.span.end.saturating_sub(piece.preamble)]);
        let is_frame = starts.zip(ends).enumerate().any(|(index, (start, end))| {
            let opened =
                piece.opened && piece.postamble == 0 && (index == 0 || start == piece.span.start);
            cells(end.min(piece.span.end).saturating_sub(start))
                >= if opened { FRAME } else { UNOPENED_FRAME }
        });
        if !is_frame {
            piece.kind = Kind::Noise;
        }
    }
}
