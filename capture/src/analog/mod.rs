//! From volts to levels.
//!
//! A channel is taken a window at a time. `model` chooses a filter and thresholds from the whole
//! window, and the first three quarters are sliced with them, so every edge is judged with a view
//! of what follows it.

mod bursts;
mod comparator;
mod filter;
mod group;
mod histogram;
mod levels;
mod model;
mod near;
mod noise;
mod pulses;
mod segment;
mod senders;
mod statistics;
mod tally;
#[cfg(test)]
mod tests;
mod watch;

use std::ops::Range;

use ringwire_codec::{Change, Level, NearMiss};

use crate::{Options, Rate, samples::Series, vector::vectorised};
use comparator::{Comparator, Cut};
pub(crate) use filter::halved;
use levels::Trace;
use model::Model;
pub(crate) use noise::resolution;
use senders::Senders;
pub(crate) use statistics::{extremes, quantile};
pub use watch::AnalogRun;
pub(crate) use watch::Watcher;

/// The places between two samples at which a crossing may be put.
pub(crate) const SUBSAMPLES: u64 = 16;
/// The samples that all the channels' windows may hold together.
const BUDGET: usize = 1 << 19;
/// A line that never moves is called high above this many volts, as a logic input would.
const STEADY_HIGH: f32 = 1.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    threshold: Option<f32>,
    three_levels: Option<bool>,
    /// Whether samples are evenly spaced, so can be filtered and interpolated.
    even: bool,
    widest_filter: usize,
    window: usize,
}

impl Settings {
    pub fn new(options: &Options, sample_rate: Option<Rate>, even: bool, channels: usize) -> Self {
        // At audio rates a window is about a second, so that a live stream is not held up for long.
        let second = sample_rate.map_or(usize::MAX, |rate| rate.hertz() as usize);
        let samples_per_bit = sample_rate
            .zip(options.bit_rate)
            .map(|(samples, bits)| samples.hertz() / bits.hertz());
        let widest = samples_per_bit.map_or(filter::WIDEST, |samples| {
            (samples * f64::from(filter::AVERAGED)).round() as usize
        });
        Self {
            threshold: options.threshold.map(|volts| volts as f32),
            three_levels: options.three_levels,
            even,
            widest_filter: if even {
                widest.clamp(1, filter::WIDEST)
            } else {
                1
            },
            window: second.clamp(1 << 15, 1 << 17).min(BUDGET / channels.max(1)),
        }
    }
}

/// Whether a value that is held for `gap` ticks is held for long: half as long again as the shortest.
fn is_plateau(gap: u64, shortest: u64) -> bool {
    gap / 3 * 2 > shortest
}

/// The slicer of one channel.
pub(crate) struct Slicer {
    channel: u32,
    settings: Settings,
    times: Vec<u64>,
    volts: Vec<f32>,
    /// How many of those have been sliced, and remain only as context.
    sliced: usize,
    shortest_gap: u64,
    senders: Senders,
    model: Option<Model>,
    comparator: Comparator,
    /// Whether the latest decision was forced, so that nothing is being waited for.
    flushed: bool,
    /// Those that have not been taken yet.
    pub near_misses: Vec<NearMiss>,
}

impl Slicer {
    /// `level` is where the channel was last said to be, if it has been.
    pub fn new(channel: u32, settings: Settings, level: Option<Level>) -> Self {
        Self {
            channel,
            settings,
            times: Vec::new(),
            volts: Vec::new(),
            sliced: 0,
            shortest_gap: u64::MAX,
            senders: Senders::default(),
            model: None,
            comparator: Comparator::new(settings.even, level),
            flushed: false,
            near_misses: Vec::new(),
        }
    }

    pub fn has_unsliced(&self) -> bool {
        self.sliced < self.times.len()
    }

    /// The earliest time that a change still to come could have, if that is in the past.
    pub fn holds_back(&self) -> Option<u64> {
        let last_sliced = self.times.get(self.sliced.saturating_sub(1)).copied();
        let earliest = self.comparator.undecided().or(last_sliced);
        earliest.filter(|_| !self.flushed)
    }

    pub fn extend(&mut self, series: &Series, out: &mut Vec<Change>, watcher: &mut Watcher) {
        let mut start = 0;
        while start < series.len() {
            let room = self.settings.window.saturating_sub(self.times.len());
            let end = series.len().min(start + room.max(1));
            let (times, volts) = (&series.times[start..end], &series.volts[start..end]);
            if let Some(shortest) = self.shortest_gap_if_no_plateau(times) {
                self.shortest_gap = shortest;
                self.times.extend_from_slice(times);
                self.volts.extend_from_slice(volts);
                self.slice_if_full(out, watcher);
            } else {
                for (&time, &volts) in times.iter().zip(volts) {
                    self.push(time, volts);
                    self.slice_if_full(out, watcher);
                }
            }
            start = end;
        }
        self.flushed = false;
    }

    /// The shortest gap once `times` have been added, unless a value may be held for long in them.
    fn shortest_gap_if_no_plateau(&self, times: &[u64]) -> Option<u64> {
        let first = times[0].saturating_sub(*self.times.last()?);
        let (shortest, longest) = vectorised!(_ => {
            let (mut shortest, mut longest) = (first, first);
            for (before, time) in times.iter().zip(&times[1..]) {
                let gap = time.wrapping_sub(*before);
                (shortest, longest) = (shortest.min(gap), longest.max(gap));
            }
            (shortest, longest)
        });
        let shortest = shortest.min(self.shortest_gap);
        (shortest > 0 && !is_plateau(longest, shortest)).then_some(shortest)
    }

    #[inline]
    fn push(&mut self, time: u64, volts: f32) {
        if let (Some(&before), Some(&held)) = (self.times.last(), self.volts.last())
            && time > before
        {
            // A value that is held for long gets a second sample, to make it a plateau.
            let gap = time - before;
            self.shortest_gap = self.shortest_gap.min(gap);
            if is_plateau(gap, self.shortest_gap) {
                self.times.push(time);
                self.volts.push(held);
            }
        }
        self.times.push(time);
        self.volts.push(volts);
    }

    #[inline]
    fn slice_if_full(&mut self, out: &mut Vec<Change>, watcher: &mut Watcher) {
        if self.times.len() >= self.settings.window {
            self.slice(self.settings.window / 4 * 3, out, watcher);
        }
    }

    /// Slices everything, without the view ahead.
    pub fn flush(&mut self, out: &mut Vec<Change>, watcher: &mut Watcher) {
        if self.has_unsliced() {
            self.slice(self.times.len(), out, watcher);
        }
        let channel = self.channel;
        self.comparator.settle(u64::MAX, |time, level| {
            out.push(Change {
                time,
                channel,
                level,
            })
        });
        self.flushed = true;
    }

    /// Ends the channel. If it never moved, it is given a level now.
    pub fn finish(&mut self, out: &mut Vec<Change>, watcher: &mut Watcher) {
        let first = self.times.first().copied().zip(self.volts.first().copied());

        self.flush(out, watcher);
        if let (None, Some((time, volts))) = (self.comparator.level(), first) {
            out.push(Change {
                time,
                channel: self.channel,
                level: (volts > STEADY_HIGH).into(),
            });
        }
    }

    /// The window with its weaker senders raised, if it has any. A threshold that the user gave
    /// is meant for the volts as they are.
    fn levelled(&mut self) -> Option<Vec<f32>> {
        if self.settings.threshold.is_some() {
            return None;
        }
        let trace = Trace {
            times: &self.times,
            volts: &self.volts,
            even: self.settings.even,
        };
        let sliced = self.model.as_ref().map(Model::outer_levels);
        self.senders.levelled(trace, sliced, &self.settings)
    }

    fn show(&self, samples: Range<usize>, cut: Option<Cut>, watcher: &mut Watcher) {
        if let Some(watcher) = watcher {
            watcher(AnalogRun {
                channel: self.channel,
                times: &self.times[samples.clone()],
                volts: &self.volts[samples],
                threshold: cut.map(|cut| cut.upper.volts),
                lower_threshold: cut.and_then(|cut| Some(cut.lower?.threshold.volts)),
            });
        }
    }

    fn slice(&mut self, end: usize, out: &mut Vec<Change>, watcher: &mut Watcher) {
        let end = end.max(self.sliced + 1).min(self.times.len());
        let levelled = self.levelled();
        let volts = levelled.as_deref().unwrap_or(&self.volts);
        self.model = model::choose(self.model.take(), &self.times, volts, &self.settings);
        if let Some(model) = &self.model {
            let channel = self.channel;
            let mut emit = |time, level| {
                out.push(Change {
                    time,
                    channel,
                    level,
                })
            };
            let smooth = model
                .filter
                .apply(&volts[..volts.len().min(end + filter::WIDEST)]);
            for (range, cut) in model.cuts(self.sliced..end, volts) {
                self.show(range.clone(), Some(cut), watcher);
                let (times, volts) = (&self.times[range.clone()], &smooth[range.clone()]);
                self.comparator.run(cut, times, volts, &mut emit);
                let window = (&self.times[..], &smooth[..]);
                near::find(channel, cut, window, range, &mut self.near_misses);
            }
            self.comparator.settle(self.times[self.sliced], &mut emit);
        } else {
            self.show(self.sliced..end, None, watcher);
        }
        let dropped = end.saturating_sub(filter::WIDEST);
        if let Some(model) = &mut self.model {
            model.advance(dropped);
        }
        self.times.drain(..dropped);
        self.volts.drain(..dropped);
        self.sliced = end - dropped;
    }
}
