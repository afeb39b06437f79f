//! Recognising a window that holds nothing but noise, which saves searching it for levels.

use fearless_simd::{f32x16, prelude::*};

use super::{
    filter::halved,
    group::{LANES, sum},
    statistics::extremes,
};
use crate::vector::vectorised;

/// The step of the converter that took the samples, as far as they show it; else 0.
pub(super) fn code(volts: &[f32]) -> f32 {
    /// No converter that is of use for a line has codes further apart than this many volts.
    const COARSEST: f32 = 0.25;
    /// Fewer samples do not show the step.
    const FEWEST: usize = 65;
    if volts.len() < FEWEST {
        return 0.0;
    }
    let least = vectorised!(simd => {
        let mut least = f32x16::splat(simd, COARSEST);
        // The last vector overlaps the one before it, which does a minimum no harm.
        let last = volts.len() - LANES - 1;
        for start in (0..last + LANES).step_by(LANES) {
            let near = &volts[start.min(last)..][..=LANES];
            let before = f32x16::from_slice(simd, &near[..LANES]);
            let step = (f32x16::from_slice(simd, &near[1..]) - before).abs();
            least = least.min(step.simd_gt(0.0).select(step, f32x16::splat(simd, COARSEST)));
        }
        least.reduce_min()
    });
    if least < COARSEST { least } else { 0.0 }
}

/// Whether this is a constant, or a converter wavering between neighbouring codes. So few values
/// may also be a faint signal without noise, but that would not flicker.
pub(super) fn is_dither(volts: &[f32], (least, most): (f32, f32), code: f32) -> bool {
    let runs = || volts.chunk_by(|a, b| a == b);
    least == most
        || most - least < code * 2.5
            && runs().filter(|run| run.len() == 1).count() * 4 > runs().count()
}

/// The step of the converter, unless the only steps are those of a faint signal without noise.
pub(crate) fn resolution(volts: &[f32]) -> f32 {
    let (code, range) = (code(volts), extremes(volts, 0));
    let noisy = range.1 - range.0 > code * 2.5 || is_dither(volts, range, code);
    if noisy { code } else { 0.0 }
}

/// How some values lie about their mean.
pub(super) struct Spread {
    centre: f32,
    /// The mean distance from the centre.
    pub mean: f32,
    /// The root mean square distance.
    pub deviation: f32,
}

impl Spread {
    pub fn of(volts: &[f32]) -> Self {
        let count = volts.len() as f32;
        vectorised!(simd => {
            // Sums of differences keep their precision beside a large offset.
            let first = volts[0];
            let centre = first + sum!(simd, volts, |value| value - first) / count;
            let power = sum!(simd, volts, |value| (value - centre) * (value - centre));
            Self {
                centre,
                mean: sum!(simd, volts, |value| (value - centre).abs()) / count,
                deviation: (power / count).sqrt(),
            }
        })
    }
}

/// Whether `volts` is shaped like normal noise everywhere, however far it is averaged.
pub(super) fn is_normal(volts: &[f32]) -> bool {
    const SEGMENT: usize = 512;
    /// A segment that is so much quieter than the rest may hold part of a receiver's burst.
    const QUIETER: f32 = 0.75;
    let normal = |volts: &[f32]| {
        let (spread, (least, most)) = (Spread::of(volts), extremes(volts, 0));
        let tails =
            [spread.centre - least, most - spread.centre].map(|tail| tail / spread.deviation);
        let mut segments = volts
            .chunks(SEGMENT)
            .filter(|segment| segment.len() == SEGMENT)
            .map(Spread::of);
        tails.iter().all(|tail| (2.3..5.5).contains(tail))
            && segments.all(|part| {
                (0.7..0.87).contains(&(part.mean / part.deviation))
                    && part.mean > spread.mean * QUIETER
            })
    };
    let scales = || std::iter::successors(Some(halved(volts)), |volts| Some(halved(volts)));
    volts.len() >= 16 * SEGMENT
        && normal(volts)
        && scales()
            .take_while(|volts| volts.len() >= 2 * SEGMENT)
            .all(|volts| normal(&volts))
}
