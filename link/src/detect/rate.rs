//! Likely periods, from the times between edges.
//!
//! Short stretches are judged one by one, so that a frame is found in the midst of noise.

use ringwire_codec::Edge;

/// The intervals in a stretch.
const STRETCH: usize = 48;
/// The mean square by which intervals may miss whole units; unrelated ones give 1/12.
const MISFIT: f64 = 0.04;
/// Longer intervals say too little about the unit.
const LONGEST: f64 = 8.5;
/// Estimates this close are of one unit.
const SAME: f64 = 1.04;

/// Which edges to measure between. Those of one kind are immune to duty-cycle distortion.
#[derive(Clone, Copy, Debug)]
pub(super) enum Between {
    All,
    /// Those that lead to this level.
    Only(bool),
}

pub(super) fn intervals(edges: &[Edge], between: Between) -> Vec<f64> {
    let changes = edges
        .windows(2)
        .filter(|pair| pair[0].level.is_high() != pair[1].level.is_high())
        .map(|pair| pair[1]);
    let wanted = changes
        .filter(|edge| !matches!(between, Between::Only(high) if high != edge.level.is_high()));
    let times: Vec<u64> = wanted.map(|edge| edge.time).collect();
    times
        .windows(2)
        .map(|pair| pair[1].saturating_sub(pair[0]) as f64)
        .collect()
}

/// The value below which `share` of `values` lie.
pub(super) fn quantile(values: &mut [f64], share: f64) -> Option<f64> {
    let index = ((values.len().checked_sub(1)?) as f64 * share) as usize;
    Some(*values.select_nth_unstable_by(index, f64::total_cmp).1)
}

fn whole(value: f64) -> f64 {
    f64::from((value + 0.5) as u32)
}

/// The unit near `seed` of which the intervals are whole multiples, if there is one.
fn fit(stretch: &[f64], seed: f64, parts: f64) -> Option<f64> {
    let mut unit = seed / parts;
    for longest in [parts + 1.5, 4.5, LONGEST] {
        let scale = unit.recip();
        let usable = stretch
            .iter()
            .filter(|interval| (0.5..longest).contains(&(*interval * scale)));
        let (ticks, units) = usable.fold((0.0, 0.0), |sum, interval| {
            (sum.0 + interval, sum.1 + whole(interval * scale))
        });
        unit = if units > 0.0 {
            ticks / units
        } else {
            return None;
        };
    }
    let usable = stretch
        .iter()
        .map(|interval| interval / unit)
        .filter(|units| (0.5..LONGEST).contains(units));
    let (count, misfit) = usable.fold((0, 0.0), |sum, units| {
        (sum.0 + 1, sum.1 + (units - whole(units)).powi(2))
    });
    (count * 5 >= stretch.len() * 3 && misfit < MISFIT * count as f64).then_some(unit)
}

/// The units that one stretch may have.
fn fits(stretch: &[f64]) -> impl Iterator<Item = f64> {
    let short = quantile(&mut stretch.to_vec(), 0.1).unwrap_or(0.0);
    let shortest = stretch
        .iter()
        .filter(|interval| (short * 0.7..=short * 1.55).contains(*interval));
    let (ticks, count) = shortest.fold((0.0, 0.0), |sum, interval| (sum.0 + interval, sum.1 + 1.0));
    // The shortest interval may be of two units, as in flags sent as NRZ.
    [1.0, 2.0]
        .into_iter()
        .filter_map(move |parts| fit(stretch, ticks / count, parts))
}

/// The middle of the longest series of intervals that keep one unit; of equal ones, the last.
pub(super) fn steadiest(intervals: &[f64]) -> usize {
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

/// The most intervals in a row that are from `least` to `most` long.
pub(super) fn longest_series(intervals: &[f64], least: f64, most: f64) -> usize {
    let series = intervals.split(|interval| !(least..=most).contains(interval));
    series.map(<[f64]>::len).max().unwrap_or(0)
}

/// The `most` units that fit the most stretches, the best first.
pub(super) fn units(intervals: &[f64], most: usize) -> Vec<f64> {
    let stretches = intervals
        .chunks(STRETCH)
        .filter(|stretch| stretch.len() >= 6);
    let mut fits: Vec<f64> = stretches.flat_map(fits).collect();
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

pub(super) fn is_near(one: f64, other: f64, ratio: f64) -> bool {
    one <= other * ratio && other <= one * ratio
}
