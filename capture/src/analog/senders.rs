//! Raising the pulses of a weaker sender, such as a far station, to those of the strongest.
//!
//! One low threshold would find both, but would widen the strong pulses and take their ringing
//! for more. Once all are of one height, each is sliced halfway up. Only whole pulses are raised,
//! so the noise and the crosstalk between them stay as small as they were.

use std::ops::Range;

use super::{
    Settings, filter,
    histogram::Histogram,
    levels::Trace,
    pulses::{self, ALIKE, ALL_WIDTHS, Pulse, START, Side, Train, are_alike},
    statistics::{extremes, quantile},
};
use crate::vector::vectorised;

/// The pulses in a row that show a sender. The shortest SDLC frame has about as many.
const TRAIN: usize = 6;
/// Pulses lower than this part of the strongest are crosstalk, whatever their shape.
const WEAKEST: f32 = 0.22;
/// The share of the pulses that may be strays. On a wire few are, and in noise most.
const STRAYS: f32 = 0.2;
/// A pulse of two bits is at least this much wider than most of one bit.
const WIDER: f32 = 1.5;
/// A weak pulse is as wide as a strong one from this part of its width: more of its edges lie
/// below the height at which widths are measured.
const AS_WIDE: f32 = 0.75;
/// The standard deviations of noise that must fit below the start of a pulse.
const MARGIN: f32 = 5.0;
/// Under more noise than this part of the span, a weak sender is lost whatever the filter.
const LOUDEST: f32 = 0.06;
/// The samples at each extreme that may be spikes.
const SPIKES: usize = 8;
/// The senders' levels that are remembered.
const REMEMBERED: usize = 8;

/// The senders on one channel.
#[derive(Default)]
pub(super) struct Senders {
    /// The levels of recent senders, by which a pulse is known that has no train to show for it:
    /// a reply that stops after its frame pulse, or the end of one that began a window earlier.
    levels: Vec<f32>,
}

/// Some samples to be raised.
struct Raise {
    samples: Range<usize>,
    side: Side,
    gain: f32,
    /// The level of their sender.
    level: f32,
}

impl Senders {
    /// A window's samples with all senders made as strong, unless they are already.
    /// `sliced` are the outer levels at which the window before was sliced.
    pub fn levelled(
        &mut self,
        trace: Trace,
        sliced: Option<[f32; 2]>,
        settings: &Settings,
    ) -> Option<Vec<f32>> {
        let (least, most) = extremes(trace.volts, SPIKES);
        let span = Some(most - least).filter(|&span| span > 0.0)?;
        let noise = Some(noise(trace)?).filter(|&noise| noise < span * LOUDEST)?;
        let histogram = Histogram::new(trace.volts, least, most);
        let known: Vec<_> = sliced
            .iter()
            .flatten()
            .chain(&self.levels)
            .copied()
            .collect();

        let raises_about = |rest: f32| {
            let sides = [(1.0, most), (-1.0, least)].map(|(sign, extreme)| {
                let side = Side { rest, sign };
                Some((
                    side,
                    usual_height(&histogram, side, extreme, span)?,
                    side.height(extreme),
                ))
            });
            let sides = sides.into_iter().flatten();
            let tallest = sides.clone().map(|side| side.1).fold(0.0, f32::max);
            let width = filter_for(noise, tallest).clamp(1, settings.widest_filter);
            let smooth = filter::smooth(trace.volts, width);
            let trace = Trace {
                volts: &smooth,
                ..trace
            };
            let sides = sides.filter(|&(side, usual, peak)| {
                has_plateau(&smooth, side, usual * START..peak * ALIKE)
            });
            let raises = sides.filter_map(|(side, usual, _)| {
                raises(pulses::trains(trace, side, usual), side, &known)
            });
            let whole = |raise: Raise| Raise {
                samples: with_edges(raise.samples, &smooth, raise.side),
                ..raise
            };
            raises.flatten().map(whole).collect::<Vec<_>>()
        };
        // About the true rest, the most pulses make sense. Of equals the last is taken.
        let rests = rests(&histogram, least, most);
        let raises = rests.map(raises_about).max_by_key(Vec::len)?;
        if raises.is_empty() {
            return None;
        }
        let mut volts = trace.volts.to_vec();
        // On each side, the sample up to which pulses have been raised: their edges may meet.
        let mut done = [0; 2];
        for raise in raises {
            let Raise {
                samples,
                side,
                gain,
                level,
            } = raise;
            let done = &mut done[usize::from(side.sign > 0.0)];

            for volts in &mut volts[samples.start.max(*done)..samples.end.max(*done)] {
                *volts = side.rest + (*volts - side.rest) * gain;
            }
            *done = samples.end.max(*done);
            self.remember(level, side);
        }
        Some(volts)
    }

    fn remember(&mut self, level: f32, side: Side) {
        self.levels
            .retain(|&old| !are_alike(side.height(old), side.height(level)));
        self.levels.insert(0, level);
        self.levels.truncate(REMEMBERED);
    }
}

/// The standard deviation of the noise from sample to sample.
fn noise(trace: Trace) -> Option<f32> {
    /// The median step between two samples of normal noise, in standard deviations.
    const MEDIAN_STEP: f32 = 0.954;
    /// One step in so many is enough to know the noise by; a prime, which few bits last.
    const STRIDE: usize = 13;
    if !trace.even {
        // Every step in a file of changes is meant.
        return Some(0.0);
    }
    let steps = trace.volts.windows(2).step_by(STRIDE);
    let steps: Vec<_> = steps.map(|two| (two[1] - two[0]).abs()).collect();
    Some(quantile(&steps, 0.5)? / MEDIAN_STEP)
}

/// The narrowest filter after which `noise` starts no pulses, beside ones that are `usual` high.
fn filter_for(noise: f32, usual: f32) -> usize {
    let excess = noise * MARGIN / (usual * START);
    (excess.powi(2) / filter::GAIN_PER_WIDTH).round() as usize
}

/// The levels that the senders may have in common: the middle, which pulses of both signs leave,
/// and the most frequent, which pulses of one sign do.
fn rests(histogram: &Histogram, least: f32, most: f32) -> impl Iterator<Item = f32> {
    /// The reach of a level to each side, as a part of the span. It allows for the bias of a
    /// line that is let go, and falls short of the weakest sender.
    const REACH: f32 = 0.08;
    const PLACES: u8 = 32;
    let reach = (most - least) * REACH;
    let near = move |volts: f32| volts - reach..volts + reach;
    let middle = least.midpoint(most);
    let middle = histogram.quantile(near(middle), 0.5).unwrap_or(middle);
    let places = (0..=PLACES).map(|at| least + (most - least) * f32::from(at) / f32::from(PLACES));
    let frequent = places
        .max_by_key(|&volts| histogram.count(near(volts)))
        .and_then(|volts| histogram.quantile(near(volts), 0.5))
        .filter(|volts| !near(middle).contains(volts));
    std::iter::once(middle).chain(frequent)
}

/// The height of the taller pulses towards `extreme`, unless there is only undershoot that way.
fn usual_height(histogram: &Histogram, side: Side, extreme: f32, span: f32) -> Option<f32> {
    const UNDERSHOOT: f32 = 0.35;
    let half = side.rest.midpoint(extreme);
    let beyond = if side.sign > 0.0 {
        half..f32::INFINITY
    } else {
        f32::NEG_INFINITY..half
    };
    let usual = side.height(histogram.quantile(beyond, 0.5)?);
    (side.height(extreme) > span * UNDERSHOOT).then_some(usual)
}

/// Whether the signal is ever flat at one of these heights, and does not only pass through them.
/// Most lines have one sender, and this saves measuring their pulses.
fn has_plateau(volts: &[f32], side: Side, heights: Range<f32>) -> bool {
    /// Over two samples, as a part of the heights' range. Only very slow edges are as flat.
    const FLAT: f32 = 0.15;
    let flat = (heights.end - heights.start) * FLAT;
    let is_plateau = |(&before, &after): (&f32, &f32)| {
        let height = side.height(before);
        (height > heights.start) & (height < heights.end) & ((after - before).abs() < flat)
    };
    let couples = volts.iter().zip(volts.get(2..).unwrap_or_default());
    // Not stopping at the first lets the compiler use vector code.
    vectorised!(_ => {
        let mut any = 0u32;
        for couple in couples {
            any |= u32::from(is_plateau(couple));
        }
        any != 0
    })
}

/// The pulses of the weaker senders among `trains`. `known` are the levels of earlier senders.
fn raises(trains: Vec<Train>, side: Side, known: &[f32]) -> Option<Vec<Raise>> {
    // The window's ends may have cut a train short.
    let at_an_end = |at: usize| at == 0 || at + 1 == trains.len();
    let orderly = trains
        .iter()
        .enumerate()
        .filter(|&(at, train)| is_long(train) || at_an_end(at));
    let strongest = orderly.map(|(_, train)| train.height).reduce(f32::max)?;
    let (weak, strong) = (
        strongest * WEAKEST..strongest * ALIKE,
        strongest * ALIKE..f32::INFINITY,
    );
    if has_strays(&trains, &weak) || has_strays(&trains, &strong) {
        return None;
    }

    let strong = trains.iter().filter(|train| strong.contains(&train.height));
    let widths: Vec<_> = strong
        .flat_map(|train| &train.pulses)
        .map(|pulse| pulse.width)
        .collect();
    // Some lines have pulses of only one width.
    let wide = (quantile(&widths, 0.25)? * WIDER).min(quantile(&widths, 0.9)? * AS_WIDE);
    // On a slow line the narrow pulses are low, whoever sent them. A weak sender's wide ones are too.
    let has_risen = |train: &Train| {
        let own = || train.pulses.iter().map(|pulse| pulse.width);
        // A few strong pulses may all be of the wide kinds, so the train's own are the measure.
        let wide = if widths.len() < ALL_WIDTHS {
            wide.min(own().fold(f32::INFINITY, f32::min) * 2.0)
        } else {
            wide
        };
        own().any(|width| width >= wide)
    };

    let shown = trains
        .iter()
        .filter(|train| is_long(train) && has_risen(train));
    let mut senders: Vec<_> = known.iter().map(|&level| side.height(level)).collect();
    senders.extend(shown.map(|train| train.height));
    senders.retain(|height| weak.contains(height));
    senders.sort_by(f32::total_cmp);
    let is_weak_sender = |&(at, train): &(usize, &Train)| {
        let nearest = senders.partition_point(|&height| height <= train.height * ALIKE);
        weak.contains(&train.height)
            && senders
                .get(nearest)
                .is_some_and(|&height| are_alike(height, train.height))
            && (at_an_end(at) || has_risen(train))
    };
    let raise = |train: &Train, pulse: &Pulse| Raise {
        samples: pulse.samples.clone(),
        side,
        gain: strongest / train.height,
        level: side.rest + side.sign * train.height,
    };
    let weak = trains.iter().enumerate().filter(is_weak_sender);
    let raises =
        weak.flat_map(|(_, train)| train.pulses.iter().map(move |pulse| raise(train, pulse)));
    Some(raises.collect())
}

fn is_long(train: &Train) -> bool {
    train.pulses.len() >= TRAIN
}

/// Whether the pulses of these heights come a few at a time among others, as those of noise and
/// of a band-limited signal do. Senders take turns.
fn has_strays(trains: &[Train], heights: &Range<f32>) -> bool {
    let count = |train: &Train| usize::from(heights.contains(&train.height)) * train.pulses.len();
    let whole = trains
        .get(1..trains.len().saturating_sub(1))
        .unwrap_or_default();
    let strays = whole
        .iter()
        .filter(|train| !is_long(train) && !train.pulses[0].after_a_pause);
    strays.map(count).sum::<usize>() as f32
        > trains.iter().map(count).sum::<usize>() as f32 * STRAYS
}

/// Extends a pulse down both its edges, to the level at rest.
fn with_edges(pulse: Range<usize>, volts: &[f32], side: Side) -> Range<usize> {
    let descends = |from: f32, to: f32| (0.0..side.height(from)).contains(&side.height(to));
    let before = volts[..=pulse.start].windows(2).rev();
    let after = volts[pulse.end - 1..].windows(2);
    let rise = before.take_while(|two| descends(two[1], two[0])).count();
    let fall = after.take_while(|two| descends(two[0], two[1])).count();
    pulse.start - rise..pulse.end + fall
}
