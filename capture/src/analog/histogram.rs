//! How often a signal has each value.

use std::ops::Range;

use fearless_simd::{f32x16, i32x16, prelude::*};

use super::group::LANES;
use crate::vector::vectorised;

const BINS: usize = 1024;
/// Neighbouring samples often share a bin. Counted apart, each need not wait for the one before.
const COPIES: usize = 4;
/// The samples whose bins are worked out before any is counted.
const BATCH: usize = 256;

pub(super) struct Histogram {
    /// The value of the first bin, and the step to the next. Values beyond count at the ends.
    least: f32,
    step: f32,
    /// The number of values in the bins before each.
    before: Vec<u32>,
}

impl Histogram {
    pub fn new(volts: &[f32], least: f32, most: f32) -> Self {
        let step = (most - least) / (BINS - 1) as f32;
        let scale = step.recip();
        let mut counts = [[0u32; COPIES]; BINS];
        let mut spare = [0.0; BATCH];
        let mut bins = [0; BATCH];
        vectorised!(simd => for batch in volts.chunks(BATCH) {
            let whole = batch.first_chunk().unwrap_or_else(|| {
                spare[..batch.len()].copy_from_slice(batch);
                &spare
            });
            let vectors = whole.as_chunks::<LANES>().0.iter();
            for (values, bins) in vectors.zip(bins.as_chunks_mut::<LANES>().0) {
                let place = (f32x16::from_slice(simd, values) - least) * scale + 0.5;
                let place = place.simd_gt(0.0).select(place, f32x16::splat(simd, 0.0));
                place.min((BINS - 1) as f32).to_int::<i32x16<_>>().store_slice(bins);
            }
            let (sets, rest) = bins[..batch.len()].as_chunks::<COPIES>();
            for set in sets {
                for (copy, &bin) in set.iter().enumerate() {
                    counts[bin as usize % BINS][copy] += 1;
                }
            }
            rest.iter().for_each(|&bin| counts[bin as usize % BINS][0] += 1);
        });
        let mut before = vec![0; BINS + 1];
        for (bin, copies) in counts.iter().enumerate() {
            before[bin + 1] = before[bin] + copies.iter().sum::<u32>();
        }
        Self {
            least,
            step,
            before,
        }
    }

    fn value(&self, bin: usize) -> f32 {
        self.least + self.step * bin as f32
    }

    fn bins(&self, range: Range<f32>) -> Range<usize> {
        let bin = |volts: f32| (((volts - self.least) / self.step).ceil() as usize).min(BINS);
        bin(range.start)..bin(range.end).max(bin(range.start))
    }

    pub fn count(&self, range: Range<f32>) -> u32 {
        let bins = self.bins(range);
        self.before[bins.end] - self.before[bins.start]
    }

    /// The value that `part` of those in `range` lie below.
    pub fn quantile(&self, range: Range<f32>, part: f32) -> Option<f32> {
        let count = Some(self.count(range.clone())).filter(|&count| count > 0)?;
        let rank =
            self.before[self.bins(range).start] + ((count as f32 * part) as u32).min(count - 1);
        Some(self.value(self.before.partition_point(|&before| before <= rank) - 1))
    }

    /// The noise of the values in `range`, judged by those between `level` and `threshold`:
    /// overshoot away from a threshold does no harm. For normal noise it is the standard deviation.
    pub fn noise(&self, range: Range<f32>, level: f32, threshold: f32) -> f32 {
        let distance = |bin: usize| {
            (self.value(bin) - level).abs() * (self.before[bin + 1] - self.before[bin]) as f32
        };
        let total: f32 = self
            .bins(level.min(threshold)..level.max(threshold))
            .map(distance)
            .sum();
        std::f32::consts::TAU.sqrt() * total / self.count(range).max(1) as f32
    }
}
