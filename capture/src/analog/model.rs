//! Choosing how to filter and slice a window of samples.

use std::ops::Range;

use super::{
    Settings,
    bursts::{Burst, Bursts},
    comparator::{Cut, Threshold},
    filter,
    levels::{self, Levels},
};

/// A separation at which noise all but never crosses the hysteresis, so no more filtering is needed.
const CLEAN: f32 = 4.5;
/// The least separation that is taken for levels and not for noise.
const USABLE: f32 = 3.0;
/// The edges after which levels are trusted over anything much smaller, such as crosstalk.
const ESTABLISHED: usize = 16;

pub(super) struct Model {
    pub filter: usize,
    levels: Levels,
    /// Where the threshold follows the signal.
    bursts: Vec<Burst>,
    threshold: Option<f32>,
}

impl Model {
    fn steady(filter: usize, levels: Levels) -> Self {
        Self {
            filter,
            levels,
            bursts: Vec::new(),
            threshold: None,
        }
    }

    fn following(bursts: Bursts) -> Self {
        let last = bursts.found[bursts.found.len() - 1];
        let levels = Levels::two(last.centre - last.amplitude, last.centre + last.amplitude);
        Self {
            filter: bursts.filter,
            levels,
            bursts: bursts.found,
            threshold: None,
        }
    }

    /// The parts of `range`, each with its thresholds.
    pub fn cuts(&self, range: Range<usize>) -> Vec<(Range<usize>, Cut)> {
        let Some(last) = self.bursts.last() else {
            return vec![(range, self.obeying(self.levels.cut()))];
        };
        let ends = self
            .bursts
            .windows(2)
            .map(|pair| (pair[0].at.midpoint(pair[1].at), &pair[0]))
            .chain([(range.end, last)]);
        let mut start = range.start;
        ends.map(|(end, burst)| {
            let end = end.clamp(range.start, range.end);
            (
                std::mem::replace(&mut start, end)..end,
                self.obeying(burst.cut()),
            )
        })
        .collect()
    }

    /// Moves a cut to the threshold that the user gave.
    fn obeying(&self, cut: Cut) -> Cut {
        let Some(volts) = self.threshold else {
            return cut;
        };
        let room = (volts - self.levels.low)
            .abs()
            .min((self.levels.high - volts).abs());
        let at = |volts, room: f32| Threshold {
            volts,
            hysteresis: cut.upper.hysteresis.min(room / 2.0),
        };
        match cut.lower.map(|(rest, _)| (rest, (volts - rest).abs())) {
            Some((rest, step)) if step > self.levels.swing() / 20.0 => Cut {
                upper: at(rest + step, room.min(step)),
                lower: Some((rest, at(rest - step, room.min(step)))),
            },
            _ => Cut {
                upper: at(volts, room),
                lower: None,
            },
        }
    }

    /// Whether a window that lies in `least..=most` shows no more than part of what this describes.
    fn covers(&self, new: &Levels, (least, most): (f32, f32)) -> bool {
        let old = &self.levels;
        let near = |a: f32, b: f32| (a - b).abs() < old.swing() / 8.0;
        let inside = least > old.low - old.swing() / 2.0 && most < old.high + old.swing() / 2.0;
        let one_polarity = new.rest.is_none()
            && old.rest.is_some_and(|rest| {
                near(rest, new.low) && near(old.high, new.high)
                    || near(rest, new.high) && near(old.low, new.low)
            });
        inside
            && old.separation >= USABLE
            && (new.edges < 4 && new.rest.is_none() && self.bursts.is_empty() || one_polarity)
    }

    /// Whether a window that lies in `least..=most` is this line, idle.
    fn is_idle(&self, (least, most): (f32, f32)) -> bool {
        let Levels {
            low,
            rest,
            high,
            edges,
            ..
        } = self.levels;
        let reach = (high - low) / if rest.is_some() { 10.0 } else { 4.0 };
        edges >= ESTABLISHED
            && [Some(low), rest, Some(high)]
                .into_iter()
                .flatten()
                .any(|level| least > level - reach && most < level + reach)
    }
}

/// The model for a window, given the one before. `None` while there has been nothing but noise.
pub(super) fn choose(
    mut old: Option<Model>,
    times: &[u64],
    volts: &[f32],
    settings: &Settings,
) -> Option<Model> {
    let range = levels::extremes(volts, 0);
    if let Some(old) = &mut old {
        old.bursts.drain(..old.bursts.len().saturating_sub(1));
    }
    let idle = old.as_ref().is_some_and(|old| old.is_idle(range));
    let new = if idle || is_dither(volts, range) {
        None
    } else {
        search(times, volts, settings)
    };
    let mut model = match (old, new) {
        (Some(mut old), Some(new)) if new.bursts.is_empty() && old.covers(&new.levels, range) => {
            old.levels.edges += new.levels.edges;
            old
        }
        (Some(old), Some(new))
            if new.levels.swing() * 5.0 < old.levels.swing() && old.levels.edges >= ESTABLISHED =>
        {
            old
        }
        (_, Some(new)) => new,
        (Some(old), None) => old,
        (None, None) => shapeless(volts, range, settings)?,
    };
    if settings.three_levels == Some(true) && model.levels.rest.is_none() {
        model = Model::steady(model.filter, with_rest(model.levels));
    }
    Some(Model {
        threshold: settings.threshold,
        ..model
    })
}

/// Tries ever wider filters, for steady levels and failing those for bursts.
fn search(times: &[u64], volts: &[f32], settings: &Settings) -> Option<Model> {
    let mut steady: Option<(usize, Levels)> = None;
    let mut bursts: Option<Bursts> = None;
    let usable =
        |&width: &usize| width == 1 || width <= settings.widest_filter.min(volts.len() / 64);
    for width in filter::WIDTHS.into_iter().filter(usable) {
        let smooth = filter::smooth(volts, width);
        // What is left after a wide filter needs fewer samples to describe it.
        let stride = (width / 2).max(1);
        let times: Vec<_> = times.iter().step_by(stride).copied().collect();
        let smooth: Vec<_> = smooth.iter().step_by(stride).copied().collect();

        let found = levels::fit(&times, &smooth, settings.three_levels, USABLE)
            .filter(|found| found.separation >= USABLE);
        let improved =
            found.filter(|found| steady.is_none_or(|(_, best)| found.separation > best.separation));
        if let Some(found) = improved {
            steady = Some((width, found));
        }
        // A frame that is quieter than the noise round it looks like a rest between pulses.
        let doubtful = steady.is_none_or(|(_, best)| {
            best.separation
                < if best.rest.is_some() {
                    2.0 * CLEAN
                } else {
                    CLEAN
                }
        });
        if doubtful && settings.even && settings.three_levels != Some(true) {
            let found = Bursts::find(&smooth, width, stride);
            bursts = bursts
                .into_iter()
                .chain(found)
                .max_by(|a, b| a.quality.total_cmp(&b.quality));
        }
        if steady.is_some_and(|(_, best)| best.separation >= CLEAN || improved.is_none()) {
            break;
        }
    }
    let wins = |bursts: &Bursts| match steady {
        Some((_, levels @ Levels { rest: Some(_), .. })) => {
            bursts.best.amplitude * 8.0 < levels.swing()
                && bursts.best.amplitude * 60.0 > levels.swing()
        }
        Some(_) => false,
        None => true,
    };
    match bursts.filter(wins) {
        Some(bursts) => Some(Model::following(bursts.matched(settings.widest_filter))),
        None => steady.map(|(width, levels)| Model::steady(width, levels)),
    }
}

/// Whether this is a constant, or a converter wavering between neighbouring codes.
fn is_dither(volts: &[f32], (least, most): (f32, f32)) -> bool {
    /// No converter that is of use for a line has codes further apart than this many volts.
    const COARSEST: f32 = 0.25;
    let steps = || volts.windows(2).map(|pair| (pair[1] - pair[0]).abs());
    let code = steps()
        .filter(|&step| step > 0.0)
        .fold(f32::INFINITY, f32::min);
    let lone = || {
        volts
            .chunk_by(|a, b| a == b)
            .filter(|run| run.len() == 1)
            .count()
    };
    least == most
        || code < COARSEST
            && most - least < code * 6.5
            && volts.len() > 64
            && lone() * 4 > volts.chunk_by(|a, b| a == b).count()
}

/// A cut across the middle of a signal that has no levels, unless it is shaped like noise.
fn shapeless(volts: &[f32], range: (f32, f32), settings: &Settings) -> Option<Model> {
    if let Some(threshold) = settings.threshold {
        let levels = if settings.three_levels == Some(true) {
            Levels::two(0.0, threshold.abs() * 2.0)
        } else {
            Levels::two(threshold, threshold)
        };
        return Some(Model::steady(1, levels));
    }
    let mean = |term: &dyn Fn(f64) -> f64| {
        volts.iter().map(|&value| term(value.into())).sum::<f64>() / volts.len() as f64
    };
    let centre = mean(&|value| value);
    let (spread, power) = (
        mean(&|value| (value - centre).abs()),
        mean(&|value| (value - centre).powi(2)),
    );
    let jumps: f64 = volts
        .windows(2)
        .map(|pair| f64::from(pair[1] - pair[0]).abs())
        .sum();
    let smooth = jumps / (volts.len() as f64) < spread / 2.0;
    let normal = (0.74..0.85).contains(&(spread / power.sqrt()));
    let signal =
        range.0 < range.1 && (volts.len() <= 64 || smooth && !normal) && !is_dither(volts, range);
    signal.then(|| Model::steady(1, Levels::two(range.0, range.1)))
}

/// Completes levels that should be three, taking the rest to be whichever is nearest to 0 V.
fn with_rest(levels: Levels) -> Levels {
    let Levels { low, high, .. } = levels;
    let rest = [low, low.midpoint(high), high]
        .into_iter()
        .min_by(|a, b| a.abs().total_cmp(&b.abs()))
        .unwrap_or(low);
    let step = (high - rest).max(rest - low);
    Levels {
        low: rest - step,
        rest: Some(rest),
        high: rest + step,
        ..levels
    }
}
