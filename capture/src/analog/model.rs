//! Choosing how to filter and slice a window of samples.

use std::{borrow::Cow, ops::Range};

use super::{
    Settings,
    bursts::{self, Bursts},
    comparator::{Cut, Lower, Threshold},
    filter::{self, Filter},
    levels::{self, DISTINCT, Levels, Trace},
    noise::{Spread, code, is_dither, is_normal},
    segment::Segment,
    statistics::extremes,
};

/// A separation that leaves no doubt.
const CLEAN: f32 = 6.0;
/// The share of pulses that barely cross, above which steady levels describe a signal badly.
const RAGGED: f32 = 0.02;
/// The part of the shortest pulse that a filter may average and still leave it most of its height.
const SPARING: f32 = 0.65;
/// The separation of noise, and of a signal that is all slopes.
const NOISE_LIKE: f32 = 2.0;
/// The edges after which levels are trusted over anything much smaller, such as crosstalk.
const ESTABLISHED: usize = 16;

/// The windows in a row after which bursts with one length of bit show that a channel is a receiver's.
const RECEIVED: u8 = 3;

/// The length in samples of the bits in the latest bursts, and the windows in a row that had such.
#[derive(Clone, Copy)]
struct Reception {
    bit: f32,
    windows: u8,
}

pub(super) struct Model {
    pub filter: Filter,
    levels: Levels,
    /// Where the threshold follows the signal.
    bursts: Vec<Segment>,
    /// Whether there is louder noise beside the bursts.
    amid_noise: bool,
    reception: Option<Reception>,
    threshold: Option<f32>,
}

impl Model {
    fn steady(filter: Filter, levels: Levels) -> Self {
        Self {
            filter,
            levels,
            bursts: Vec::new(),
            amid_noise: false,
            reception: None,
            threshold: None,
        }
    }

    fn following(bursts: Bursts, before: Option<Reception>, settings: &Settings) -> Self {
        let before = before.filter(|before| bursts.has_bit(before.bit));
        let reception = Reception {
            bit: bursts.bit,
            windows: before.map_or(1, |before| before.windows.saturating_add(1)),
        };
        let last = &bursts.found[bursts.found.len() - 1];
        let levels = Levels::two(last.centre - last.amplitude, last.centre + last.amplitude);
        Self {
            filter: Filter::for_bits(bursts.bit, settings.widest_filter),
            amid_noise: bursts.amid_noise,
            reception: Some(reception),
            levels,
            bursts: bursts.found,
            threshold: None,
        }
    }

    pub fn outer_levels(&self) -> [f32; 2] {
        [self.levels.low, self.levels.high]
    }

    /// The parts of `range`, each with its thresholds.
    pub fn cuts(&self, range: Range<usize>, volts: &[f32]) -> Vec<(Range<usize>, Cut)> {
        let Some(last) = self.bursts.last() else {
            return vec![(range, self.obeying(self.levels.cut()))];
        };
        let ends = self
            .bursts
            .windows(2)
            .map(|pair| (bursts::handover(&pair[0], &pair[1], volts), &pair[0]))
            .chain([(range.end, last)]);
        let mut start = range.start;
        ends.map(|(end, burst)| {
            let end = end.clamp(start, range.end);
            (
                std::mem::replace(&mut start, end)..end,
                self.obeying(burst.cut()),
            )
        })
        .collect()
    }

    /// Follows the window as it drops its first `dropped` samples. The last burst before its new
    /// start stays, since the signal may go on for too short a time to be found again.
    pub fn advance(&mut self, dropped: usize) {
        let past = self
            .bursts
            .partition_point(|burst| burst.samples.start < dropped);
        self.bursts.drain(..past.saturating_sub(1));
        for Segment { samples, .. } in &mut self.bursts {
            *samples = samples.start.saturating_sub(dropped)..samples.end.saturating_sub(dropped);
        }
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
        match self.levels.rest.map(|rest| (rest, (volts - rest).abs())) {
            Some((rest, step)) if step > self.levels.swing() / 20.0 => {
                let lower = cut.lower.map(|lower| Lower {
                    threshold: at(rest - step, room.min(step)),
                    ..lower
                });
                Cut {
                    upper: at(rest + step, room.min(step)),
                    lower,
                }
            }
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
            && old.is_credible()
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
    old: Option<Model>,
    times: &[u64],
    volts: &[f32],
    settings: &Settings,
) -> Option<Model> {
    let range = extremes(volts, 0);
    let idle = old.as_ref().is_some_and(|old| old.is_idle(range));
    let reception = old.as_ref().and_then(|old| old.reception);
    let search = || {
        let code = code(volts);
        // Noise alone fills neighbouring codes; a signal without noise has no other values.
        let noisy = range.1 - range.0 > code * 2.5;
        (!is_dither(volts, range, code) && !is_normal(volts)).then(|| {
            search(
                times,
                volts,
                settings,
                reception,
                if noisy { code * 2.5 } else { 0.0 },
            )
        })?
    };
    let new = if idle { None } else { search() };
    let mut model = match (old, new) {
        (Some(mut old), Some(new)) if new.bursts.is_empty() && old.covers(&new.levels, range) => {
            old.levels.edges += new.levels.edges;
            old
        }
        (Some(old), Some(new))
            if !new.amid_noise
                && new.levels.swing() * 5.0 < old.levels.swing()
                && old.levels.edges >= ESTABLISHED =>
        {
            old
        }
        (Some(old), Some(mut new)) if !new.bursts.is_empty() => {
            let first = new.bursts[0].samples.start;
            let earlier = old
                .bursts
                .into_iter()
                .filter(|burst| burst.samples.start < first);
            new.bursts.splice(..0, earlier);
            new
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

/// Looks for steady levels at least `finest` apart, and for bursts.
fn search(
    times: &[u64],
    volts: &[f32],
    settings: &Settings,
    reception: Option<Reception>,
    finest: f32,
) -> Option<Model> {
    let mut fits = steady_fits(times, volts, settings, finest);
    let unfiltered = fits.next().flatten();
    let is_clean =
        unfiltered.is_some_and(|(_, levels)| levels.separation >= CLEAN || is_faultless(&levels));
    let bursts = (!is_clean && settings.even && settings.three_levels != Some(true))
        .then(|| Bursts::find(volts, settings.widest_filter, finest))
        .flatten();
    // A wider filter turns the shortest pulses into what looks like a third level.
    let widest = bursts
        .as_ref()
        .map_or(f32::INFINITY, |bursts| bursts.bit * SPARING);
    let sparing = filter::WIDTHS[1..]
        .iter()
        .take_while(|&&width| width as f32 <= widest);
    // Filters would only look for steady levels in more of a receiver's signal, or in its noise.
    let is_received = reception.is_some_and(|Reception { bit, windows }| {
        windows >= RECEIVED
            && bursts
                .as_ref()
                .map_or(unfiltered.is_none(), |it| it.has_bit(bit))
    });
    let filters = if is_received { 0 } else { sparing.count() };
    let steady = fits.take(filters).last().unwrap_or(unfiltered);
    let wins = |bursts: &Bursts| match steady {
        Some((_, levels)) if is_faultless(&levels) => false,
        Some((_, levels))
            if levels.glitches <= RAGGED && (levels.separation >= DISTINCT || levels.lingers) =>
        {
            false
        }
        // Levels that are fitted to a window with loud noise in it describe the noise.
        _ if bursts.amid_noise => true,
        Some((_, levels)) if levels.rest.is_some() => {
            // A frame that is quieter than the noise round it looks like a rest between ragged
            // pulses, and so do the low, short pulses of a band-limited one.
            let is_quiet = levels.glitches > RAGGED && bursts.amplitude * 4.0 < levels.swing();
            is_quiet || levels.separation < NOISE_LIKE && !levels.lingers
        }
        Some((_, levels)) => levels.glitches > RAGGED || levels.separation < NOISE_LIKE,
        None => true,
    };
    match bursts.filter(wins) {
        Some(bursts) => Some(Model::following(bursts, reception, settings)),
        None => steady.map(|(width, levels)| Model::steady(Filter::Average(width), levels)),
    }
}

/// Whether every pulse is whole, which in a window with a receiver's noise many are not.
fn is_faultless(levels: &Levels) -> bool {
    levels.glitches == 0.0 && levels.edges >= ESTABLISHED && levels.separation >= NOISE_LIKE
}

/// Tries ever wider filters for as long as that helps, and gives the best width and levels so far.
fn steady_fits(
    times: &[u64],
    volts: &[f32],
    settings: &Settings,
    finest: f32,
) -> impl Iterator<Item = Option<(usize, Levels)>> {
    let mut steady: Option<(usize, Levels)> = None;
    let mut done = false;
    let usable =
        move |&width: &usize| width == 1 || width <= settings.widest_filter.min(volts.len() / 64);
    filter::WIDTHS
        .into_iter()
        .filter(usable)
        .map_while(move |width| {
            if done {
                return None;
            }
            let smooth = filter::smooth(volts, width);
            // What is left after a wide filter needs fewer samples to describe it.
            let stride = (width / 2).max(1);
            let (times, smooth) = (thinned(times, stride), thinned(&smooth, stride));

            let found = levels::fit(
                Trace {
                    times: &times,
                    volts: &smooth,
                    even: settings.even,
                },
                settings.three_levels,
                finest,
            );
            let improved =
                found.filter(|found| steady.is_none_or(|(_, best)| found.glitches < best.glitches));
            // A filter that has wiped the signal out leaves no glitches either.
            let improved = improved.filter(|found| {
                steady.is_none_or(|(_, best)| {
                    found.separation > best.separation
                        || found.edges as f32 > best.edges as f32 * (0.95 - 2.5 * best.glitches)
                })
            });
            steady = improved.map(|found| (width, found)).or(steady);
            done = steady.is_some_and(|(_, best)| best.glitches == 0.0 || improved.is_none());
            Some(steady)
        })
}

fn thinned<T: Copy>(values: &[T], stride: usize) -> Cow<'_, [T]> {
    match stride {
        1 => Cow::Borrowed(values),
        _ => values.iter().step_by(stride).copied().collect(),
    }
}

/// A cut across the middle of a signal that has no levels, unless it is shaped like noise.
fn shapeless(volts: &[f32], range: (f32, f32), settings: &Settings) -> Option<Model> {
    if let Some(threshold) = settings.threshold {
        let levels = if settings.three_levels == Some(true) {
            Levels::two(0.0, threshold.abs() * 2.0)
        } else {
            Levels::two(threshold, threshold)
        };
        return Some(Model::steady(Filter::Average(1), levels));
    }
    let spread = Spread::of(volts);
    let jumps: f64 = volts
        .windows(2)
        .map(|pair| f64::from(pair[1] - pair[0]).abs())
        .sum();
    let smooth = jumps / (volts.len() as f64) < f64::from(spread.mean) / 2.0;
    let normal = (0.74..0.85).contains(&(spread.mean / spread.deviation));
    let signal = range.1 - range.0 > code(volts) * 8.0 && (volts.len() <= 64 || smooth && !normal);
    signal.then(|| Model::steady(Filter::Average(1), Levels::two(range.0, range.1)))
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
        rest: Some(rest),
        ..Levels::two(rest - step, rest + step)
    }
}
