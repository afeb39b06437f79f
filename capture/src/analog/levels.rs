//! Finding the two or three steady levels of a wired signal.

use ringwire_codec::Level;

use super::{
    comparator::{Comparator, Cut, Threshold},
    histogram::Histogram,
};

const UNDER: f32 = f32::NEG_INFINITY;
const OVER: f32 = f32::INFINITY;
/// Hysteresis on each side of a threshold, as a part of the step between the levels.
const HYSTERESIS: f32 = 0.12;
/// A line that goes from pulse to pulse this often for each rest has two levels, and silences.
const LONGEST_BURST: usize = 128;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Levels {
    pub low: f32,
    pub rest: Option<f32>,
    pub high: f32,
    /// The step between two levels, over the sum of their noise. Noise alone gives about 2.
    pub separation: f32,
    /// The changes seen.
    pub edges: usize,
}

fn between(a: f32, b: f32) -> Threshold {
    Threshold {
        volts: a.midpoint(b),
        hysteresis: (a - b).abs() * HYSTERESIS,
    }
}

impl Levels {
    pub fn two(low: f32, high: f32) -> Self {
        Self {
            low,
            rest: None,
            high,
            separation: 0.0,
            edges: 0,
        }
    }

    pub fn swing(&self) -> f32 {
        self.high - self.low
    }

    pub fn cut(&self) -> Cut {
        Cut {
            upper: between(self.rest.unwrap_or(self.low), self.high),
            lower: self.rest.map(|rest| (rest, between(self.low, rest))),
        }
    }

    /// Each stretch at one level, with its length in ticks.
    fn runs(&self, times: &[u64], volts: &[f32]) -> Vec<(Level, u64)> {
        let mut runs: Vec<(Level, u64)> = Vec::new();
        let mut comparator = Comparator::new(false, None);
        comparator.run(self.cut(), times, volts, |time, level| {
            runs.push((level, time))
        });
        comparator.settle(u64::MAX, |time, level| runs.push((level, time)));
        let mut end = times.last().copied().unwrap_or(0);
        for (_, time) in runs.iter_mut().rev() {
            (*time, end) = (end - *time, *time);
        }
        runs
    }
}

/// The `rank`th least and greatest values.
pub(super) fn extremes(volts: &[f32], rank: usize) -> (f32, f32) {
    let (mut least, mut most) = (vec![OVER; rank + 1], vec![UNDER; rank + 1]);
    for &value in volts {
        if value < least[rank] {
            least.insert(least.partition_point(|&kept| kept <= value), value);
            least.pop();
        }
        if value > most[rank] {
            most.insert(most.partition_point(|&kept| kept >= value), value);
            most.pop();
        }
    }
    (least[rank], most[rank])
}

/// The levels that explain `volts` best, if it moves at all.
pub(super) fn fit(
    times: &[u64],
    volts: &[f32],
    three: Option<bool>,
    enough: f32,
) -> Option<Levels> {
    const FEW: usize = 12;
    let mut best: Option<Levels> = None;
    // The extremes may be a few spikes, or all there is of a sparse signal.
    for rank in [0, 8, 128]
        .into_iter()
        .filter(|&rank| rank * 8 < volts.len())
    {
        let (least, most) = extremes(volts, rank);
        let found = (least < most).then(|| {
            let histogram = Histogram::new(volts, least, most);
            let three = if three == Some(false) {
                None
            } else {
                three_levels(&histogram, (least, most), times, volts, three.is_some())
            };
            three.or_else(|| two_levels(&histogram, (least, most), times, volts))
        });
        let Some(found) = found.flatten() else { break };
        let better = |best: Levels| match (best.separation >= enough, found.separation >= enough) {
            (true, true) => found.edges > best.edges * 3,
            _ => found.separation > best.separation,
        };
        if best.is_none_or(better) {
            best = Some(found);
        }
        // Trimming further helps only where the extremes stand well clear of the rest.
        let plain = found.swing() * 3.0 > most - least && found.edges >= FEW;
        if plain && (found.separation >= enough || rank > 0) {
            break;
        }
    }
    best
}

fn two_levels(
    histogram: &Histogram,
    (least, most): (f32, f32),
    times: &[u64],
    volts: &[f32],
) -> Option<Levels> {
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
    let levels = Levels::two(low, high);
    Some(Levels {
        separation: levels.swing() / noise,
        edges: levels.runs(times, volts).len() - 1,
        ..levels
    })
}

fn three_levels(
    histogram: &Histogram,
    (least, most): (f32, f32),
    times: &[u64],
    volts: &[f32],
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
    let levels = Levels {
        low,
        rest: Some(rest),
        high,
        separation,
        edges: 0,
    };

    let runs = levels.runs(times, volts);
    let lengths = |resting: bool| {
        runs.iter()
            .filter(move |run| (run.0 == Level::Low) == resting)
            .map(|run| run.1 as f64)
    };
    let (rests, pulses) = (lengths(true).count(), lengths(false).count());
    let width = lengths(false).sum::<f64>() / pulses as f64;
    // A band-limited signal lingers near the middle too, but never for longer than a pulse.
    let long_rests = lengths(true)
        .filter(|&length| length > width * 1.25)
        .count();
    let bipolar = rests * 3 > pulses * 2 || long_rests * LONGEST_BURST >= pulses;
    (certain || bipolar).then_some(Levels {
        edges: runs.len() - 1,
        ..levels
    })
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
