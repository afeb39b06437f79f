//! Finding the two or three steady levels of a wired signal.

use ringwire_codec::Level;

use super::{
    comparator::{Comparator, Cut, Lower, Threshold},
    histogram::Histogram,
    statistics::extremes,
    tally::{BARELY, Peaks, Tally},
};
use crate::vector::GROUP;

const UNDER: f32 = f32::NEG_INFINITY;
const OVER: f32 = f32::INFINITY;
/// Hysteresis on each side of a threshold, as a part of the step between the levels.
pub(super) const HYSTERESIS: f32 = 0.12;
/// The fill of a signal that is all slopes, like a sine, is above this, and that of noise below.
const FULL: f32 = 0.6;
/// The separation from which levels are no parts of some noise.
pub(super) const DISTINCT: f32 = 3.0;
/// With this share of glitches, three levels that are not distinct are not credible.
const RAGGED_THIRD: f32 = 0.05;
/// A rest is long from so many mean pulses on. A band-limited signal lingers near the middle too,
/// but never for longer than a pulse.
const LONG_REST: f64 = 1.25;
/// A line that goes from pulse to pulse this often for each rest has two levels, and silences.
const LONGEST_BURST: usize = 128;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Levels {
    pub low: f32,
    pub rest: Option<f32>,
    pub high: f32,
    /// The fewest ticks between opposite pulses that count as a rest.
    pub shortest_rest: u64,
    /// The step between two levels, over the sum of their noise.
    pub separation: f32,
    /// The step between the outer levels, as a part of that between the extremes.
    pub fill: f32,
    /// The changes seen.
    pub edges: usize,
    /// The part of its pulses that barely cross a threshold, as those made by noise do.
    pub glitches: f32,
    /// Whether the signal dwells at the third level, and does not only pass through it.
    pub lingers: bool,
}

/// Some samples of a channel.
#[derive(Clone, Copy)]
pub(super) struct Trace<'a> {
    pub times: &'a [u64],
    pub volts: &'a [f32],
    pub even: bool,
}

fn between(a: f32, b: f32) -> Threshold {
    Threshold {
        volts: a.midpoint(b),
        hysteresis: (a - b).abs() * HYSTERESIS,
    }
}

/// Whether a line rests so often that it has three levels. Short `rests` count only if it lingers.
fn is_bipolar(pulses: usize, rests: usize, long_rests: usize) -> bool {
    rests * 3 > pulses * 2 || long_rests * LONGEST_BURST >= pulses
}

impl Levels {
    pub fn two(low: f32, high: f32) -> Self {
        Self {
            low,
            rest: None,
            high,
            separation: 0.0,
            edges: 0,
            fill: 0.0,
            shortest_rest: 1,
            glitches: 0.0,
            lingers: false,
        }
    }

    pub fn swing(&self) -> f32 {
        self.high - self.low
    }

    pub fn cut(&self) -> Cut {
        Cut {
            upper: between(self.rest.unwrap_or(self.low), self.high),
            lower: self.rest.map(|rest| Lower {
                threshold: between(self.low, rest),
                shortest_rest: self.shortest_rest,
            }),
        }
    }

    /// Whether these are levels, and not just the parts of some noise. That has a separation
    /// of about 2, but so has a signal that is nearly all slopes.
    pub fn is_credible(&self) -> bool {
        let regular = match self.rest {
            None => {
                (self.separation > 2.3 || self.fill > FULL)
                    && self.edges >= 8
                    && self.glitches < 0.02
            }
            Some(_) => self.edges >= 16 && self.glitches < RAGGED_THIRD,
        };
        self.separation >= DISTINCT || regular
    }

    /// Each level that `trace` takes, with the tick at which it starts.
    fn changes(&self, trace: Trace) -> Vec<(Level, u64)> {
        let mut changes = Vec::new();
        let mut comparator = Comparator::new(trace.even, None);
        comparator.run(self.cut(), trace.times, trace.volts, |time, level| {
            changes.push((level, time))
        });
        comparator.settle(u64::MAX, |time, level| changes.push((level, time)));
        changes
    }

    /// Whether these three levels could pass once `trace` is sliced. That takes long, and counts that
    /// err on the hopeful side already rule out nearly every window that has two levels.
    fn may_be_three(&self, rest: f32, trace: Trace, certain: bool) -> bool {
        let (below, above) = (between(self.low, rest), between(rest, self.high));
        let upper = Tally::of(trace.volts, above, self.high - rest);
        let lower = Tally::of(trace.volts, below, rest - self.low);
        let edges = upper.edges + lower.edges;
        let glitches = (upper.glitches[1] + lower.glitches[0]) as f32 / (edges + 1) as f32;
        if self.separation < DISTINCT && glitches >= RAGGED_THIRD {
            return false;
        }
        let pulses = edges / 2;
        if certain || !trace.even || pulses < LONGEST_BURST {
            return true;
        }
        let band = below.volts - below.hysteresis..above.volts + above.hysteresis;
        let peaks = Peaks::of(trace.volts, band);
        let width = peaks.samples as f64 / pulses as f64;
        let long_rests = peaks.gaps((width * LONG_REST) as usize) + 1;
        let rests = || {
            // On most lines few pulses are narrower than this, so a rest must be nearly as long.
            let narrow = ((width / 3.0) as usize).min(GROUP);
            let is_bound = peaks.runs(narrow) * 5 > pulses * 4;
            let shortest = if is_bound { narrow * 3 / 4 } else { 0 };
            // Between pulses of one sign, the briefest counts.
            let repeats = (pulses + 2).saturating_sub(peaks.reversals);
            if shortest > 0 {
                peaks.gaps(shortest) + repeats
            } else {
                pulses
            }
        };
        is_bipolar(pulses, if self.lingers { rests() } else { 0 }, long_rests)
    }

    /// Slices `trace` at three levels to count the edges and glitches. Returns each run, with its
    /// length in ticks.
    fn try_on(&mut self, rest: f32, trace: Trace) -> Vec<(Level, u64)> {
        let Trace { times, volts, .. } = trace;
        let mut runs = self.changes(trace);
        let (mut at, mut glitches) = (0, 0);
        for pair in runs.windows(2).skip(1) {
            let [(level, start), (_, end)] = [pair[0], pair[1]];
            at += times[at..].iter().take_while(|&&time| time < start).count();
            let run = volts[at..]
                .iter()
                .zip(&times[at..])
                .take_while(|(_, time)| **time <= end);
            let (target, other) = match level {
                Level::High => (self.high, rest),
                Level::Negative => (self.low, rest),
                Level::Low if volts[at] > rest => (rest, self.high),
                Level::Low => (rest, self.low),
            };
            let threshold = target.midpoint(other);
            glitches += usize::from(
                !run.into_iter()
                    .any(|(volts, _)| (volts - threshold) / (target - threshold) > BARELY),
            );
        }
        self.edges = runs.len() - 1;
        self.glitches = glitches as f32 / runs.len() as f32;

        let mut end = times.last().copied().unwrap_or(0);
        for (_, time) in runs.iter_mut().rev() {
            (*time, end) = (end - *time, *time);
        }
        runs
    }
}

/// The levels that explain `volts`, if there are any. They must be at least `finest` apart.
pub(super) fn fit(trace: Trace, three: Option<bool>, finest: f32) -> Option<Levels> {
    const FEW: usize = 12;
    let volts = trace.volts;
    let mut best: Option<Levels> = None;
    let mut tried = OVER;
    // The extremes may be a few spikes, or all there is of a sparse signal.
    for rank in [0, 8, 128]
        .into_iter()
        .filter(|&rank| rank * 8 < volts.len())
    {
        if best.is_some_and(|best| best.edges >= FEW) {
            break;
        }
        let (least, most) = extremes(volts, rank);
        if least >= most || most - least > tried * 0.7 {
            continue;
        }
        tried = most - least;
        let histogram = Histogram::new(volts, least, most);
        let sound = |levels: &Levels| {
            levels.is_credible()
                && levels.swing() >= finest * if levels.rest.is_some() { 2.0 } else { 1.0 }
        };
        let found = (three != Some(false))
            .then(|| three_levels(&histogram, (least, most), trace, three.is_some()));
        let found = found
            .flatten()
            .filter(sound)
            .or_else(|| two_levels(&histogram, (least, most), trace).filter(sound));
        best = found
            .filter(|found| best.is_none_or(|best| found.edges > best.edges * 3))
            .or(best);
    }
    best
}

fn two_levels(histogram: &Histogram, (least, most): (f32, f32), trace: Trace) -> Option<Levels> {
    let (mut low, mut high) = (least, most);
    for _ in 0..3 {
        let middle = low.midpoint(high);
        (low, high) = (
            histogram.quantile(UNDER..middle, 0.5)?,
            histogram.quantile(middle..OVER, 0.5)?,
        );
    }
    let middle = low.midpoint(high);
    let noise =
        histogram.noise(UNDER..middle, low, middle) + histogram.noise(middle..OVER, high, middle);
    let mut levels = Levels {
        separation: (high - low) / noise,
        fill: (high - low) / (most - least),
        ..Levels::two(low, high)
    };
    if levels.separation > 2.3 || levels.fill > FULL {
        let tally = Tally::of(trace.volts, between(low, high), high - low);
        levels.edges = tally.edges;
        levels.glitches = tally.glitches.iter().sum::<usize>() as f32 / (tally.edges + 1) as f32;
    }
    Some(levels)
}

fn three_levels(
    histogram: &Histogram,
    (least, most): (f32, f32),
    trace: Trace,
    certain: bool,
) -> Option<Levels> {
    let margin = (most - least) * 0.3;
    let rest = histogram.quantile(least + margin..most - margin, 0.5)?;
    let (low, high) = (
        pulse(histogram, rest, least)?,
        pulse(histogram, rest, most)?,
    );
    let (lower, upper) = (rest.midpoint(low), rest.midpoint(high));
    let (below, above) = (histogram.count(UNDER..lower), histogram.count(upper..OVER));
    // A bipolar line has no DC part, which tells its pulses from undershoot.
    if !certain && below.max(above) / 4 > below.min(above) {
        return None;
    }
    let separation = |side, level: f32, threshold| {
        (level - rest).abs()
            / (histogram.noise(lower..upper, rest, threshold)
                + histogram.noise(side, level, threshold))
    };
    let separation = separation(UNDER..lower, low, lower).min(separation(upper..OVER, high, upper));

    let mut levels = Levels {
        rest: Some(rest),
        separation,
        ..Levels::two(low, high)
    };
    let central = histogram.count(rest.midpoint(lower)..rest.midpoint(upper));
    // A straight slope takes as long to cross the middle as a pulse lasts, but does not linger.
    levels.lingers = f64::from(central) > f64::from(histogram.count(lower..upper)) * 0.62;
    if !levels.may_be_three(rest, trace, certain) {
        return None;
    }
    let changes = levels.changes(trace);
    let mut widths: Vec<_> = changes
        .windows(2)
        .filter(|pair| pair[0].0 != Level::Low)
        .map(|pair| pair[1].1 - pair[0].1)
        .collect();
    if !widths.is_empty() {
        let quartile = widths.len() / 4;
        let width = *widths.select_nth_unstable(quartile).1;
        levels.shortest_rest = (width - width / 5).max(1);
    }
    let runs = levels.try_on(rest, trace);
    let lengths = |resting: bool| {
        runs.iter()
            .filter(move |run| (run.0 == Level::Low) == resting)
            .map(|run| run.1 as f64)
    };
    let (rests, pulses) = (lengths(true).count(), lengths(false).count());
    let width = lengths(false).sum::<f64>() / pulses as f64;
    let long_rests = lengths(true)
        .filter(|&length| length > width * LONG_REST)
        .count();
    let bipolar = is_bipolar(pulses, if levels.lingers { rests } else { 0 }, long_rests);
    (certain || bipolar).then_some(levels)
}

/// The level of the pulses that go from `rest` towards `extreme`. Where a far station shares the
/// line with a near one, it is the level of the weaker.
fn pulse(histogram: &Histogram, rest: f32, extreme: f32) -> Option<f32> {
    let height = |from: f32, part: f32| {
        let start = rest + (extreme - rest) * from;
        let level = if extreme > rest {
            histogram.quantile(start..OVER, part)
        } else {
            histogram.quantile(UNDER..start, 1.0 - part)
        };
        level.map(|level| (level - rest) / (extreme - rest))
    };
    let strong = height(0.5, 0.5)?;
    let (weaker, weak) = (height(0.15, 0.15)?, height(0.15, 0.3)?);
    let plateau = weak < strong * 0.75 && weaker > weak * 0.85 && weaker > 0.22;
    Some(rest + (extreme - rest) * if plateau { weak } else { strong })
}
