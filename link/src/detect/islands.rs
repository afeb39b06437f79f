//! Finds the few places in a long stretch of noise where the edges keep closely to a bit clock.
//!
//! The shortest frame has some twenty edges, which no estimate of a whole line's rate would notice.

use std::ops::Range;

use super::fit::{Fit, fit};
use super::rate::{SAME, is_near};

/// The intervals that are judged together, and the step from one such window to the next. Any 19
/// intervals then hold a window.
const WINDOW: usize = 16;
const HOP: usize = 4;
/// The mean square by which a window may miss whole units. Unrelated intervals give 1/12.
const TIGHT: f32 = 0.02;
/// No signal is taken to be cleaner than this, or one perfect window would outweigh a whole frame.
const CLEANEST: f32 = 0.001;
/// Windows so far apart are one island, since jitter may spoil some between them.
const GAP: usize = 2 * WINDOW;
/// A frame has pulses of several lengths, unlike a tone. In flags alone they differ more than this.
const VARIED: f32 = 1.6;
/// No pulse of a frame has so many units: in RO, a flag's six ones and half its zero make thirteen.
const LONGEST: f32 = 13.5;
/// Jitter may narrow the shortest pulse to this part of a unit.
const NARROWED: f32 = 0.7;

#[derive(Clone, Debug)]
pub(super) struct Island {
    /// Which of the intervals it is, and the ticks in their unit.
    pub intervals: Range<usize>,
    pub unit: f64,
    /// The logarithm of the odds against its being chance, to a constant factor.
    weight: f32,
}

/// The step of the sampling, if the recording has one that is longer than a tick.
fn resolution(intervals: &[f64]) -> f32 {
    /// So many intervals have no other common factor by chance.
    const ENOUGH: usize = 64;
    let common = |mut one: u64, mut other: u64| {
        while other != 0 {
            (one, other) = (other, one % other);
        }
        one
    };
    let ticks = intervals.iter().take(ENOUGH).map(|it| *it as u64);
    ticks.fold(0, common).max(1) as f32
}

/// The unit of `window`, and by what mean square it is missed, if that is tight.
#[inline(always)]
fn tight_fit(window: &[f32; WINDOW], resolution: f32) -> Option<(f32, f32)> {
    let extremes = |(least, most): (f32, f32), &it: &f32| {
        (
            if it < least { it } else { least },
            if it > most { it } else { most },
        )
    };
    let (least, most) = window.iter().fold((f32::INFINITY, 0.0), extremes);
    // Sampling alone puts edges on a grid, so a unit of under three samples shows nothing.
    if most < VARIED * least || most * NARROWED > LONGEST * least || least < 2.0 * resolution {
        return None;
    }
    let Fit {
        unit,
        count,
        misfit,
    } = fit(window, least, 1.0, LONGEST)?;
    let misfit = (misfit / count).max((resolution / unit).powi(2) / 6.0);
    (count >= WINDOW as f32 && misfit < TIGHT).then_some((unit, misfit.max(CLEANEST)))
}

/// The `most` islands among `intervals` that are least likely to be chance, the best first.
pub(super) fn find(intervals: &[f64], most: usize) -> Vec<Island> {
    let resolution = resolution(intervals);
    let intervals: Vec<f32> = intervals.iter().map(|it| *it as f32).collect();
    let mut islands: Vec<Island> = Vec::new();
    for (window, start) in intervals
        .array_windows()
        .step_by(HOP)
        .zip((0..).step_by(HOP))
    {
        let Some((unit, misfit)) = tight_fit(window, resolution) else {
            continue;
        };
        let (unit, weight) = (f64::from(unit), (TIGHT / misfit).ln());
        match islands.last_mut() {
            Some(last)
                if start <= last.intervals.end + GAP && is_near(last.unit, unit, SAME * SAME) =>
            {
                let total = last.weight + weight;
                last.unit += (unit - last.unit) * f64::from(weight / total);
                (last.intervals.end, last.weight) = (start + WINDOW, total);
            }
            _ => islands.push(Island {
                intervals: start..start + WINDOW,
                unit,
                weight,
            }),
        }
    }
    islands.sort_by(|one, other| other.weight.total_cmp(&one.weight));
    islands.truncate(most);
    islands
}
