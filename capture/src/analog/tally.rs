//! Counting the edges, glitches and rests that thresholds would give, without placing any of them.

use std::ops::Range;

use fearless_simd::Simd;

use super::{
    comparator::Threshold,
    group::{self, Group, Latch},
};
use crate::vector::{GROUP, vectorised};

/// A pulse that gets no further than this part of the way from its threshold to its level is a glitch.
pub(super) const BARELY: f32 = 0.6;

pub(super) struct Tally {
    pub edges: usize,
    /// The whole pulses below the threshold that are glitches, and those above it.
    pub glitches: [usize; 2],
}

impl Tally {
    /// `threshold` is halfway between two levels that are `step` apart.
    pub fn of(volts: &[f32], threshold: Threshold, step: f32) -> Self {
        vectorised!(simd => Self::count(simd, volts, threshold, step))
    }

    #[inline(always)]
    fn count<S: Simd>(simd: S, volts: &[f32], threshold: Threshold, step: f32) -> Self {
        let mut tally = Self {
            edges: 0,
            glitches: [0; 2],
        };
        let mut is_high = Latch(volts.first().is_some_and(|&it| it > threshold.volts));
        // The first pulse may have been cut, so it is no glitch.
        let mut has_risen = Latch(true);
        let far = step / 2.0 * BARELY;
        for group in volts.chunks(GROUP) {
            let past = Group::load(simd, group).less(threshold.volts);
            let [was_high, high] = is_high.run(
                past.above(threshold.hysteresis),
                past.below(-threshold.hysteresis),
            );
            let (edges, risen) = (was_high ^ high, past.above(far) | past.below(-far));
            let [had_risen, _] = has_risen.run(risen, edges & !risen);
            let glitches = edges & !had_risen;
            tally.edges += edges.count_ones() as usize;
            tally.glitches[0] += (glitches & high).count_ones() as usize;
            tally.glitches[1] += (glitches & was_high).count_ones() as usize;
        }
        tally
    }
}

/// The samples of a three-level signal that are surely in a pulse, and so in no rest.
pub(super) struct Peaks {
    marks: Vec<u64>,
    pub samples: usize,
    /// How often a pulse follows one of the other sign.
    pub reversals: usize,
}

impl Peaks {
    /// Those of `volts` that lie outside `band`.
    pub fn of(volts: &[f32], band: Range<f32>) -> Self {
        vectorised!(simd => Self::mark(simd, volts, band))
    }

    #[inline(always)]
    fn mark<S: Simd>(simd: S, volts: &[f32], band: Range<f32>) -> Self {
        let mut peaks = Self {
            marks: Vec::with_capacity(volts.len().div_ceil(GROUP)),
            samples: 0,
            reversals: 0,
        };
        let mut is_positive = Latch(false);
        for part in volts.chunks(GROUP) {
            let group = Group::load(simd, part);
            let (positive, negative) = (group.above(band.end), group.below(band.start));
            let [before, after] = is_positive.run(positive, negative);
            let marks = (positive | negative) & group::first(part.len());
            peaks.marks.push(marks);
            peaks.samples += marks.count_ones() as usize;
            peaks.reversals += (before ^ after).count_ones() as usize;
        }
        peaks
    }

    /// The runs of them that last `least` samples or more. A group is the most that is asked for.
    pub fn runs(&self, least: usize) -> usize {
        runs(self.marks.iter().copied(), least)
    }

    /// The gaps between them that do.
    pub fn gaps(&self, least: usize) -> usize {
        runs(self.marks.iter().map(|marks| !marks), least)
    }
}

fn runs(words: impl Iterator<Item = u64>, least: usize) -> usize {
    let least = least.clamp(1, GROUP);
    let (mut count, mut before, mut was_long) = (0, 0, 0);
    for marks in words {
        // The samples that end a run of `length`, in the group before and in this one.
        let mut ends = u128::from(marks) << GROUP | u128::from(before);
        let mut length = 1;
        while length < least {
            let more = length.min(least - length);
            ends &= ends << more;
            length += more;
        }
        let is_long = (ends >> GROUP) as u64;
        count += (is_long & !(is_long << 1 | was_long)).count_ones() as usize;
        (before, was_long) = (marks, is_long >> (GROUP - 1));
    }
    count
}
