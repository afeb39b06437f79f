//! Likely periods, from the times between edges.
//!
//! Short stretches are judged one by one, so that a frame is found in the midst of noise.

use ringwire_codec::Edge;

use super::fit::{Fits, STRETCH, fits};

/// Among more stretches than this, chance makes some fit any unit, but seldom two in a row.
const MANY_STRETCHES: usize = 64;
/// Estimates this close are of one unit.
pub(super) const SAME: f64 = 1.04;
/// Intervals that are meant to differ do so by half at least, but for six and seven ones.
const ALIKE: f64 = 1.34;

/// Which edges to measure between. Those of one kind are immune to duty-cycle distortion.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Between {
    All,
    /// Those that lead to this level.
    Only(bool),
}

pub(crate) fn intervals(edges: &[Edge], between: Between) -> Vec<f64> {
    let (mut intervals, mut count) = (vec![0.0; edges.len()], 0);
    let (mut last, mut high) = (0, edges.first().is_some_and(|edge| edge.level.is_high()));
    for edge in edges {
        let changed = std::mem::replace(&mut high, edge.level.is_high()) != high;
        if changed && !matches!(between, Between::Only(wanted) if wanted != high) {
            intervals[count] = edge.time.saturating_sub(last) as f64;
            (last, count) = (edge.time, count + 1);
        }
    }
    intervals.truncate(count);
    // The first change has none before it.
    intervals.drain(..count.min(1));
    intervals
}

/// The value below which `share` of `values` lie.
pub(crate) fn quantile(values: &mut [f64], share: f64) -> Option<f64> {
    let index = ((values.len().checked_sub(1)?) as f64 * share) as usize;
    Some(*values.select_nth_unstable_by(index, f64::total_cmp).1)
}

/// The middle of the longest series of intervals that keep one unit; of equal ones, the last.
pub(crate) fn steadiest(intervals: &[f64]) -> usize {
    let (mut last, mut run, mut best) = (None, 0, (0, intervals.len()));
    for (index, stretch) in intervals.chunks_exact(STRETCH).enumerate() {
        let unit = fits(stretch).next();
        let kept = unit
            .zip(last)
            .is_some_and(|(unit, last)| is_near(unit, last, SAME));
        (last, run) = (unit, if kept { run + STRETCH } else { 0 });
        best = best.max((run, index * STRETCH - run / 2));
    }
    best.1
}

/// Whether `count` intervals in a row are from `least` to `most` long.
pub(crate) fn has_series(intervals: &[f64], count: usize, least: f64, most: f64) -> bool {
    let mut series = 0;
    intervals.iter().any(|interval| {
        // In noise a branch on each would be mispredicted half of the time.
        series = (series + 1) * usize::from((least <= *interval) & (*interval <= most));
        series >= count
    })
}

/// Pairs of neighbouring stretches from all over `intervals`; of few intervals, all.
fn sample(intervals: &[f64]) -> Vec<f64> {
    let step = (intervals.len() / MANY_STRETCHES).max(2 * STRETCH);
    let pairs = intervals
        .chunks(step)
        .map(|part| &part[..part.len().min(2 * STRETCH)]);
    pairs.flatten().copied().collect()
}

/// Whether a line of many `intervals` is busy and keeps one unit all over, so that
/// [`widespread_units`] are all that it has.
pub(crate) fn is_uniform(intervals: &[f64]) -> bool {
    /// Fewer than this many times a sample are not worth the test.
    const WORTH: usize = 3;
    const NEARLY_ALL: f64 = 0.9;
    if intervals.len() < WORTH * MANY_STRETCHES * 2 * STRETCH {
        return false;
    }
    let sample = sample(intervals);
    !sample.chunks(STRETCH).any(repeats) && share_of_one_unit(&sample) >= NEARLY_ALL
}

/// The `most` units that fit the most stretches of a sample of `intervals`, if they fit many of them.
pub(crate) fn widespread_units(intervals: &[f64], most: usize) -> Vec<f64> {
    const MANY: f64 = 0.25;
    let sample = sample(intervals);
    let mut units = units(&sample, most);
    units.retain(|unit| share_of(*unit, &sample) >= MANY);
    units
}

/// The `most` units that fit the most stretches, the best first. Fill may outnumber the frames
/// and keep a longer unit than theirs, so the best unit of the other stretches follows.
pub(crate) fn units(intervals: &[f64], most: usize) -> Vec<f64> {
    let stretches = || {
        intervals
            .chunks(STRETCH)
            .filter(|stretch| stretch.len() >= 6)
    };
    let mut units = commonest(stretches(), most);
    if stretches().any(repeats) {
        let is_busy = |stretch: &&[f64]| stretch.len() == STRETCH && !repeats(stretch);
        let mut busy = commonest(stretches().filter(is_busy), most + 1);
        busy.retain(|unit| !units.iter().any(|known| is_near(*known, *unit, SAME)));
        units.extend(busy.first());
    }
    units
}

fn commonest<'a>(stretches: impl Iterator<Item = &'a [f64]>, most: usize) -> Vec<f64> {
    let of_each: Vec<Fits> = stretches.map(fits).collect();
    let mut fits: Vec<f64> = if of_each.len() <= MANY_STRETCHES {
        of_each.into_iter().flatten().collect()
    } else {
        let in_both = |pair: &[Fits]| {
            let earlier = pair[0].clone();
            let is_kept = move |unit: &f64| earlier.clone().any(|it| is_near(it, *unit, SAME));
            pair[1].clone().filter(is_kept)
        };
        of_each.windows(2).flat_map(in_both).collect()
    };
    fits.sort_by(f64::total_cmp);
    let mut units = Vec::new();
    while units.len() < most {
        let cluster = |first: usize| first..fits.partition_point(|fit| *fit <= fits[first] * SAME);
        let Some(largest) = (0..fits.len())
            .map(cluster)
            .max_by_key(|cluster| cluster.len())
        else {
            break;
        };
        let unit = fits[largest.start.midpoint(largest.end)];
        fits.retain(|fit| !is_near(*fit, unit, SAME));
        units.push(unit);
    }
    units
}

pub(crate) fn is_near(one: f64, other: f64, ratio: f64) -> bool {
    one <= other * ratio && other <= one * ratio
}

/// Whether most stretches of `intervals` keep one and the same unit, whatever it is.
pub(crate) fn keeps_a_unit(intervals: &[f64]) -> bool {
    share_of_one_unit(intervals) >= 2.0 / 3.0
}

/// The share of the stretches of `intervals` that keep the commonest unit.
fn share_of_one_unit(intervals: &[f64]) -> f64 {
    units(intervals, 1)
        .first()
        .map_or(0.0, |unit| share_of(*unit, intervals))
}

/// The share of the stretches of `intervals` that keep `unit`.
fn share_of(unit: f64, intervals: &[f64]) -> f64 {
    let stretches = intervals
        .chunks(STRETCH)
        .filter(|stretch| stretch.len() >= STRETCH / 2);
    let keeps = |stretch: &&[f64]| fits(stretch).any(|fit| is_near(fit, unit, SAME));
    match stretches.clone().count() {
        0 => 1.0,
        all => stretches.filter(keeps).count() as f64 / all as f64,
    }
}

/// Whether `intervals` only repeat a short pattern, as a clock and every kind of fill do.
pub(crate) fn repeats(intervals: &[f64]) -> bool {
    /// The edges of one flag in PDM, which has the most.
    const LONGEST_PATTERN: usize = 16;
    let alike = |lag: usize| {
        intervals
            .iter()
            .zip(&intervals[lag..])
            .all(|(one, other)| is_near(*one, *other, ALIKE))
    };
    intervals.len() >= 3 * LONGEST_PATTERN && (1..=LONGEST_PATTERN).any(alike)
}

/// The share of `intervals` that are about as long as their median.
pub(crate) fn evenness(intervals: &[f64]) -> f64 {
    let Some(median) = quantile(&mut intervals.to_vec(), 0.5) else {
        return 0.0;
    };
    let is_alike = |interval: &&f64| is_near(**interval, median, ALIKE);
    intervals.iter().filter(is_alike).count() as f64 / intervals.len() as f64
}

/// By what part of their median `intervals` miss it on average. A pause counts as half.
pub(crate) fn scatter(intervals: &[f64]) -> f64 {
    let median = quantile(&mut intervals.to_vec(), 0.5).unwrap_or(1.0);
    let misses = intervals
        .iter()
        .map(|it| (it / median - 1.0).abs().min(0.5));
    misses.sum::<f64>() / intervals.len().max(1) as f64
}

/// The cycle of the carrier that `intervals` keep, as PWM's do, if there is one. The narrowest
/// pulses may be lost between two samples, but no pulse comes early.
pub(crate) fn carrier(intervals: &[f64]) -> Option<f64> {
    /// The pulses are lost only near the ends of a swing, which leaves most cycles whole.
    const KEPT: f64 = 0.66;
    let cycle = quantile(&mut intervals.to_vec(), 0.5)?;
    let is_early = |interval: &f64| interval * ALIKE < cycle;
    (intervals.len() >= STRETCH / 2
        && evenness(intervals) >= KEPT
        && !intervals.iter().any(is_early))
    .then_some(cycle)
}

/// `hertz` as a person would give it: a standard rate if it is near one, or else a round number.
pub(crate) fn round(hertz: f64) -> f64 {
    const STANDARD: [f64; 12] = [
        300., 600., 1200., 2400., 4800., 9600., 19200., 38400., 57600., 76800., 115_200., 153_600.,
    ];
    let digits = |count: usize| format!("{hertz:.count$e}").parse().unwrap_or(hertz);
    let round = STANDARD
        .into_iter()
        .chain([digits(1), digits(2)])
        .find(|round| (round / hertz - 1.0).abs() < 0.002);
    round.unwrap_or(digits(3))
}
