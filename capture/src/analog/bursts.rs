//! Finding a busy two-level signal that has no steady levels: one from a receiver, whose noise
//! between the frames is louder than they are and whose offset moves, or one that is band-limited.

use super::{
    comparator::{Cut, Threshold},
    noise::sum,
};

/// The crossings that a segment needs before its shape means anything.
const CROSSINGS: usize = 32;
/// The squareness above which a segment is signal. Normal noise has 0.80, a sine 0.90, a square 1.
const SQUARE: f32 = 0.885;
/// Hysteresis on each side, as a part of the amplitude.
const HYSTERESIS: f32 = 0.06;

/// A segment that holds signal.
#[derive(Clone, Copy, Debug)]
pub(super) struct Burst {
    /// The index of its middle sample.
    pub at: usize,
    pub centre: f32,
    pub amplitude: f32,
    /// The mean distance from the centre, over the root mean square distance.
    squareness: f32,
    /// The length in samples of its shorter pulses.
    pulse: usize,
}

impl Burst {
    pub fn cut(&self) -> Cut {
        Cut {
            upper: Threshold {
                volts: self.centre,
                hysteresis: self.amplitude * HYSTERESIS,
            },
            lower: None,
        }
    }

    /// Examines the segment of every `stride`th sample that starts at `start`.
    fn new(volts: &[f32], start: usize, stride: usize) -> Option<Self> {
        let count = volts.len() as f32;
        let mut centre = sum(volts, |value| value) / count;
        // Halfway between the means of the two sides, which is the mean only if they are balanced.
        for _ in 0..2 {
            let above = sum(volts, |value| f32::from(u8::from(value > centre)));
            let (up, down) = (
                sum(volts, |value| (value - centre).max(0.0)),
                sum(volts, |value| (value - centre).min(0.0)),
            );
            centre += (up / above).midpoint(down / (count - above));
        }
        let amplitude = sum(volts, |value| (value - centre).abs()) / count;
        let squareness = amplitude / (sum(volts, |value| (value - centre).powi(2)) / count).sqrt();
        if squareness.is_nan() || squareness < SQUARE {
            return None;
        }
        let mut runs: Vec<_> = volts
            .chunk_by(|a, b| (*a > centre) == (*b > centre))
            .map(<[f32]>::len)
            .collect();
        runs.sort_unstable();
        let (at, pulse) = (
            start + volts.len() * stride / 2,
            runs[runs.len() / 4] * stride,
        );
        (runs.len() > CROSSINGS && pulse > 1).then_some(Self {
            at,
            centre,
            amplitude,
            squareness,
            pulse,
        })
    }
}

/// Averages each centre with those of the same signal nearby: one segment has too few bits.
fn steadied(bursts: &[Burst], segment: usize) -> Vec<Burst> {
    const REACH: usize = 2;
    let steady = |(index, burst): (usize, &Burst)| {
        let alike = |other: &&Burst| {
            let near = |a: f32, b: f32| (a - b).abs() <= burst.amplitude / 3.0;
            other.at.abs_diff(burst.at) <= REACH * segment
                && near(other.amplitude, burst.amplitude)
                && near(other.centre, burst.centre)
        };
        let nearby = bursts[index.saturating_sub(REACH)..bursts.len().min(index + REACH + 1)]
            .iter()
            .filter(alike);
        Burst {
            centre: nearby.clone().map(|other| other.centre).sum::<f32>() / nearby.count() as f32,
            ..*burst
        }
    };
    bursts.iter().enumerate().map(steady).collect()
}

/// The signal that one filter shows.
pub(super) struct Bursts {
    pub filter: usize,
    /// In order, and never empty.
    pub found: Vec<Burst>,
    /// The squareness of the best few.
    pub quality: f32,
    /// The best of all.
    pub best: Burst,
}

impl Bursts {
    /// Searches `volts`, which is every `stride`th sample after a filter of `filter`.
    pub fn find(volts: &[f32], filter: usize, stride: usize) -> Option<Self> {
        const SEGMENT: usize = 512;
        const JUDGED: usize = 4;
        let length = volts.len().div_ceil((volts.len() / SEGMENT).max(1));
        let segments = volts.chunks(length).enumerate();
        let found: Vec<_> = segments
            .filter_map(|(index, segment)| Burst::new(segment, index * length * stride, stride))
            .collect();
        let mut ranked = found.clone();
        ranked.sort_by(|a, b| b.squareness.total_cmp(&a.squareness));
        let judged = JUDGED.min(volts.len().div_ceil(length));
        let quality = ranked
            .iter()
            .take(judged)
            .map(|burst| burst.squareness - SQUARE)
            .sum::<f32>()
            / judged as f32;
        // Now and then one segment of noise looks square.
        (found.len() >= judged.min(2)).then(|| Self {
            filter,
            found: steadied(&found, length * stride),
            quality,
            best: ranked[0],
        })
    }

    /// Suits the filter to the pulses: the squarest signal is not the least noisy one, and a
    /// wider filter than this costs a band-limited signal its shortest pulses.
    pub fn matched(self, widest: usize) -> Self {
        let filter = ((self.best.pulse * 2 + 2) / 5).clamp(1, widest);
        Self { filter, ..self }
    }
}
