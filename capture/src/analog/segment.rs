//! Telling a short stretch of two-level signal from noise, by its shape.

use std::ops::Range;

use fearless_simd::prelude::*;

use super::{
    comparator::{Cut, Threshold},
    group::{self, Group, sum},
};
use crate::vector::{GROUP, places, vectorised};

/// The crossings that a segment needs before its shape means anything.
const CROSSINGS: usize = 20;
/// The squareness of normal noise. A sine has 0.90, and a square wave 1.
const NORMAL: f32 = 0.8;
/// The squareness below which a segment is pulses with rests between them, and no noise.
const SPARSE: f32 = 0.72;
/// The squareness above which a segment may be signal.
pub(super) const SQUARE: f32 = 0.885;
/// How far above noise the squareness must be, times the root of the crossings. Noise scatters
/// by about 0.18 in this measure.
const SIGNIFICANT: f32 = 0.55;
/// Hysteresis on each side, as a part of the amplitude.
const HYSTERESIS: f32 = 0.06;

/// What a stretch of samples holds.
pub(super) enum Shape {
    Signal(Segment),
    /// Noise, with its mean distance from the centre.
    Noise(f32),
    Neither,
}

/// A stretch that holds signal.
#[derive(Clone, Debug)]
pub(super) struct Segment {
    /// Its place in the window.
    pub samples: Range<usize>,
    pub centre: f32,
    pub amplitude: f32,
    /// The mean distance from the centre, over the root mean square distance.
    pub squareness: f32,
}

impl Segment {
    pub fn cut(&self) -> Cut {
        Cut {
            upper: Threshold {
                volts: self.centre,
                hysteresis: self.amplitude * HYSTERESIS,
            },
            lower: None,
        }
    }

    /// Whether this is the same signal as `other`.
    pub fn is_like(&self, other: &Self) -> bool {
        let near = |a: f32, b: f32| (a - b).abs() <= self.amplitude / 3.0;
        near(self.amplitude, other.amplitude) && near(self.centre, other.centre)
    }
}

/// The centre of each of `parts`: halfway between the means of its two sides, which is the mean only
/// if they are balanced.
///
/// Each step waits for the sum of the one before, so it is taken for all the parts in turn.
#[inline(always)]
pub(super) fn centres<S: Simd>(simd: S, parts: &[&[f32]]) -> Vec<f32> {
    let mut means = Vec::with_capacity(parts.len());
    for part in parts {
        means.push(sum!(simd, part, |value| value) / part.len() as f32);
    }
    let mut centres = means.clone();
    for _ in 0..2 {
        for ((part, mean), out) in parts.iter().zip(&means).zip(&mut centres) {
            let (count, centre) = (part.len() as f32, *out);
            let above = sides(simd, part, centre).0 as f32;
            // The sums of the distances above and below. Their difference is known from the mean.
            let up = sum!(simd, part, |value| (value - centre).max(0.0));
            let down = up - (mean - centre) * count;
            *out += (up / above - down / (count - above)) / 2.0;
        }
    }
    centres
}

/// Examines `volts`, which have this `centre` and stand for the window's `samples`.
#[inline(always)]
pub(super) fn shape<S: Simd>(simd: S, volts: &[f32], centre: f32, samples: Range<usize>) -> Shape {
    let count = volts.len() as f32;
    let crossings = sides(simd, volts, centre).1;
    if (crossings as usize) < CROSSINGS {
        return Shape::Neither;
    }
    let amplitude = sum!(simd, volts, |value| (value - centre).abs()) / count;
    let power = sum!(simd, volts, |value| (value - centre) * (value - centre)) / count;
    let squareness = amplitude / power.sqrt();
    let significance = (squareness - NORMAL) * (crossings as f32).sqrt();
    if squareness >= SQUARE && significance >= SIGNIFICANT {
        Shape::Signal(Segment {
            samples,
            centre,
            amplitude,
            squareness,
        })
    } else if squareness > SPARSE {
        Shape::Noise(amplitude)
    } else {
        Shape::Neither
    }
}

/// How many of `volts` lie above `centre`, and how often they cross it.
#[inline(always)]
fn sides<S: Simd>(simd: S, volts: &[f32], centre: f32) -> (u32, u32) {
    let (mut count, mut crossings) = (0, 0);
    let mut was_above = u64::from(volts[0] > centre);
    for part in volts.chunks(GROUP) {
        let above = Group::load(simd, part).above(centre);
        count += (above & group::first(part.len())).count_ones();
        crossings += (above ^ (above << 1 | was_above)).count_ones();
        was_above = above >> (GROUP - 1);
    }
    (count, crossings)
}

/// The lengths in samples of the whole runs to either side of `centre`.
pub(super) fn runs(volts: &[f32], centre: f32) -> Vec<f32> {
    let mut crossings = Vec::with_capacity(volts.len());
    vectorised!(simd => for start in (0..volts.len() - 1).step_by(GROUP) {
        let above = Group::load(simd, &volts[start..]).above(centre);
        for place in places(above ^ Group::load(simd, &volts[start + 1..]).above(centre)) {
            let (before, after) = (volts[start + place], volts[start + place + 1]);
            crossings.push((start + place) as f32 + (centre - before) / (after - before));
        }
    });
    crossings.windows(2).map(|two| two[1] - two[0]).collect()
}
