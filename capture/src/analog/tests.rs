//! What is done to many samples at once must give what the plain way gives, a sample at a time.

use fastrand::Rng;

use super::{
    comparator::Threshold,
    filter,
    histogram::Histogram,
    noise::{Spread, code},
    statistics::extremes,
    tally::{BARELY, Peaks, Tally},
};

/// Noisy signals of awkward lengths, on a grid so that samples repeat and lie on thresholds.
pub(super) fn signals() -> impl Iterator<Item = (Vec<f32>, Rng)> {
    (0..400).map(|seed| {
        let mut random = Rng::with_seed(seed);
        let (noise, pace) = (random.f32().powi(2), random.f32().powi(2));
        let (mut level, mut volts) = (0.0, 0.0);
        let length = random.choice([70, 300, 3000]).unwrap();
        let sample = |_| {
            if random.f32() < pace / 3.0 {
                level = f32::from(random.i8(-1..=1));
            }
            volts += (level - volts) * pace.max(0.1);
            ((volts + noise * (random.f32() - 0.5)) * 16.0).round() / 16.0
        };
        (
            (0..Rng::with_seed(seed).usize(1..length))
                .map(sample)
                .collect(),
            random,
        )
    })
}

#[test]
fn extremes_are_those_of_the_sorted_samples() {
    for (volts, _) in signals() {
        let mut sorted = volts.clone();
        sorted.sort_by(f32::total_cmp);
        for rank in [0, 1, 8, 128]
            .into_iter()
            .filter(|&rank| rank < volts.len())
        {
            assert_eq!(
                extremes(&volts, rank),
                (sorted[rank], sorted[volts.len() - 1 - rank])
            );
        }
    }
}

#[test]
fn a_filter_weighs_each_neighbour_and_mirrors_the_ends() {
    for (volts, mut random) in signals() {
        let (length, width) = (volts.len() as isize, random.isize(2..20));
        if length < width {
            continue;
        }
        let at = |index: isize| volts[index.abs().min(2 * (length - 1) - index) as usize];
        let smooth = filter::smooth(&volts, width as usize);
        assert_eq!(smooth.len(), volts.len());
        for (index, found) in (0..).zip(&*smooth) {
            let terms = (1 - width..width).map(|by| at(index + by) * (width - by.abs()) as f32);
            assert!((terms.sum::<f32>() / (width * width) as f32 - found).abs() < 1e-5);
        }
    }
}

#[test]
fn statistics_count_every_sample_once() {
    for (volts, _) in signals() {
        let negative = volts.iter().filter(|&&it| it < -0.03).count() as u32;
        let histogram = Histogram::new(&volts, -0.5, 0.5);
        assert_eq!(histogram.count(f32::NEG_INFINITY..-0.03), negative);
        assert_eq!(
            histogram.count(-0.03..f32::INFINITY),
            volts.len() as u32 - negative
        );

        let mean = volts.iter().sum::<f32>() / volts.len() as f32;
        let distance = volts.iter().map(|it| (it - mean).abs()).sum::<f32>() / volts.len() as f32;
        assert!((Spread::of(&volts).mean - distance).abs() < 1e-3);

        let steps = volts.windows(2).map(|two| (two[1] - two[0]).abs());
        let least = steps
            .filter(|&step| step > 0.0 && step < 0.25)
            .reduce(f32::min);
        assert_eq!(
            code(&volts),
            least.filter(|_| volts.len() > 64).unwrap_or(0.0)
        );
    }
}

#[test]
fn a_tally_counts_the_edges_and_the_pulses_that_barely_cross() {
    let threshold = Threshold {
        volts: 0.0,
        hysteresis: 0.25,
    };
    for (volts, _) in signals() {
        let (mut high, mut has_risen) = (volts[0] > 0.0, true);
        let (mut edges, mut glitches) = (0, [0; 2]);
        for &sample in &volts {
            if sample.abs() > threshold.hysteresis && (sample > 0.0) != high {
                glitches[usize::from(high)] += usize::from(!has_risen);
                (high, has_risen, edges) = (!high, false, edges + 1);
            }
            has_risen |= sample.abs() > BARELY;
        }
        let tally = Tally::of(&volts, threshold, 2.0);
        assert_eq!((tally.edges, tally.glitches), (edges, glitches));
    }
}

#[test]
fn peaks_and_the_gaps_between_them_are_counted_by_their_length() {
    for (mut volts, mut random) in signals() {
        // The gap after the last sample would count too.
        volts.resize(volts.len().next_multiple_of(64), 1.0);
        let is_peak = |volts: &f32| volts.abs() > 0.5;
        let least = random.choice([1, 2, 3, 7, 20, 64]).unwrap();
        let count = |of_peaks: bool| {
            let runs = volts.chunk_by(|a, b| is_peak(a) == is_peak(b));
            runs.filter(|run| is_peak(&run[0]) == of_peaks && run.len() >= least)
                .count()
        };
        let peaks = Peaks::of(&volts, -0.5..0.5);
        assert_eq!(
            (peaks.runs(least), peaks.gaps(least)),
            (count(true), count(false))
        );
        let mut signs = vec![false];
        signs.extend(volts.iter().filter(|it| is_peak(it)).map(|&it| it > 0.0));
        assert_eq!(peaks.samples, signs.len() - 1);
        signs.dedup();
        assert_eq!(peaks.reversals, signs.len() - 1);
    }
}
