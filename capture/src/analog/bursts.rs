//! Finding a busy two-level signal that has no steady levels: one from a receiver, whose noise
//! between the frames is louder than they are and whose offset moves, or one that is band-limited.
//!
//! The bit rate is unknown, so the window is searched at its own sample rate, at half that, and
//! so on. Each such octave is cut into overlapping segments, and the squarest octave is believed.

use super::{
    filter,
    segment::{self, SQUARE, Segment, Shape},
    statistics::{extremes, quantile},
};
use crate::vector::vectorised;

/// The samples of an octave in a segment: 50 to 100 bits where the signal shows best.
const SEGMENT: usize = 256;
/// The samples from one segment to the next. They overlap so that a short burst fills one.
const HOP: usize = SEGMENT / 2;
/// The segments that are examined together. They fit in the first-level cache.
const TOGETHER: usize = 32;
/// The squarest segments, by which an octave is judged.
const JUDGED: usize = 8;
/// Noise is louder than a signal from this ratio on, which one signal's segments stay below.
const LOUDER: f32 = 1.25;
/// Shorter pulses, in samples of their octave, are too coarsely sampled to have a shape.
const SHORTEST_PULSE: f32 = 1.8;

/// The signal in a window.
pub(super) struct Bursts {
    /// In order, and never empty.
    pub found: Vec<Segment>,
    /// The length in samples of the shortest pulses.
    pub bit: f32,
    /// That of the squarest segment.
    pub amplitude: f32,
    /// Whether other parts of the window hold noise that is louder.
    pub amid_noise: bool,
    /// How far the squarest segments are above the least that counts.
    quality: f32,
}

impl Bursts {
    /// Searches for a signal whose levels are at least `finest` apart, averaging no more than
    /// about `widest` samples.
    pub fn find(volts: &[f32], widest: usize, finest: f32) -> Option<Self> {
        let mut octaves = vec![Self::in_octave(volts, 1)];
        let mut coarse = std::borrow::Cow::Borrowed(volts);
        let mut stride = 2;
        while stride <= widest && coarse.len() >= 2 * SEGMENT {
            coarse = filter::decimated(&coarse).into();
            octaves.push(Self::in_octave(&coarse, stride));
            stride *= 2;
        }
        let mut octaves: Vec<_> = octaves.into_iter().flatten().collect();
        octaves.retain(|octave| octave.amplitude * 2.0 >= finest);
        octaves.sort_by(|a, b| b.quality.total_cmp(&a.quality));
        let mut octaves = octaves.into_iter();
        let mut best = octaves.next()?;
        for other in octaves {
            best.complete(other);
        }
        Some(best)
    }

    /// Searches `volts`, each of which stands for `stride` samples.
    fn in_octave(volts: &[f32], stride: usize) -> Option<Self> {
        let (mut found, mut noise) = (Vec::new(), Vec::new());
        let length = volts.len().min(SEGMENT);
        let parts: Vec<_> = volts.windows(length.max(2)).step_by(HOP).collect();
        let mut start = 0;
        vectorised!(simd => for parts in parts.chunks(TOGETHER) {
            for (part, centre) in parts.iter().zip(segment::centres(simd, parts)) {
                match segment::shape(simd, part, centre, start..start + length * stride) {
                    Shape::Signal(segment) => found.push(segment),
                    Shape::Noise(amplitude) => noise.push(amplitude),
                    Shape::Neither => {}
                }
                start += HOP * stride;
            }
        });
        let mut ranked: Vec<_> = found.iter().collect();
        let squarer = |a: &&Segment, b: &&Segment| {
            let by_place = a.samples.start.cmp(&b.samples.start);
            b.squareness.total_cmp(&a.squareness).then(by_place)
        };
        if ranked.len() > JUDGED {
            ranked.select_nth_unstable_by(JUDGED, squarer);
            ranked.truncate(JUDGED);
        }
        ranked.sort_by(squarer);
        let best = *ranked.first()?;
        ranked.retain(|segment| segment.amplitude < best.amplitude * 2.0);
        let runs = ranked.iter().flat_map(|segment| {
            let own = &volts[segment.samples.start / stride..segment.samples.end / stride];
            segment::runs(own, segment.centre)
        });
        let bit = bit(&runs.collect::<Vec<_>>()).filter(|&bit| bit >= SHORTEST_PULSE)?;
        let above = ranked.iter().map(|segment| segment.squareness - SQUARE);
        // A high power lets one segment of signal outweigh many of noise that look square by chance.
        let quality = above.map(|above| above.powi(4)).sum::<f32>();
        let louder = noise
            .iter()
            .filter(|&&noise| noise > best.amplitude * LOUDER);
        Some(Self {
            bit: bit * stride as f32,
            amplitude: best.amplitude,
            amid_noise: louder.count() > 0,
            quality,
            found: steadied(&found, HOP * stride),
        })
    }

    /// Whether its bits last about so many samples.
    pub fn has_bit(&self, bit: f32) -> bool {
        (0.75..1.33).contains(&(bit / self.bit))
    }

    /// Adds the bursts that only another octave shows: a finer one shows weak ones less well,
    /// and a coarser one short ones.
    fn complete(&mut self, other: Self) {
        if !self.has_bit(other.bit) {
            return;
        }
        self.amid_noise |= other.amid_noise;
        let is_new = |new: &Segment| {
            let next = self
                .found
                .partition_point(|own| own.samples.end <= new.samples.start);
            self.found
                .get(next)
                .is_none_or(|own| own.samples.start >= new.samples.end)
        };
        let new: Vec<_> = other.found.into_iter().filter(is_new).collect();
        self.found.extend(new);
        self.found.sort_by_key(|segment| segment.samples.start);
    }
}

/// The mean length of the shortest kind of run. In any line code, over a quarter are of that kind.
fn bit(runs: &[f32]) -> Option<f32> {
    let rough = quantile(runs, 0.25)?;
    let single = || {
        runs.iter()
            .filter(|&&run| run >= rough / 2.0 && run <= rough * 1.5)
    };
    Some(single().sum::<f32>() / single().count() as f32)
}

/// Averages each centre with those of the same signal nearby: one segment has too few bits.
fn steadied(segments: &[Segment], hop: usize) -> Vec<Segment> {
    /// In hops to each side.
    const REACH: usize = 8;
    let steady = |(index, segment): (usize, &Segment)| {
        let alike = |other: &&Segment| {
            other.samples.start.abs_diff(segment.samples.start) <= REACH * hop
                && segment.is_like(other)
        };
        let nearby = &segments[index.saturating_sub(REACH)..segments.len().min(index + REACH + 1)];
        let add = |(sum, count), other: &Segment| (sum + other.centre, count + 1);
        let (sum, count) = nearby.iter().filter(alike).fold((0.0, 0u8), add);
        Segment {
            centre: sum / f32::from(count),
            ..segment.clone()
        }
    };
    segments.iter().enumerate().map(steady).collect()
}

/// The sample at which the threshold passes from one segment's to the next's. Each burst reaches
/// some way past its segments, so that is where the noise between them is loudest.
pub(super) fn handover(before: &Segment, after: &Segment, volts: &[f32]) -> usize {
    let (start, end) = (before.samples.end, after.samples.start);
    let Some(between) = volts
        .get(start..end.min(volts.len()))
        .filter(|it| !it.is_empty())
    else {
        return start.midpoint(end);
    };
    let mut distances = vec![0.0; between.len()];
    let outside =
        |volts: f32, segment: &Segment| (volts - segment.centre).abs() - segment.amplitude;
    for (distance, &volts) in distances.iter_mut().zip(between) {
        *distance = outside(volts, before).min(outside(volts, after));
    }
    let (_, loudest) = extremes(&distances, 0);
    start + distances.iter().position(|&it| it == loudest).unwrap_or(0)
}
