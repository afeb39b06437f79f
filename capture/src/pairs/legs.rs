//! Putting the samples of two channels side by side.

use std::collections::VecDeque;

use crate::samples::{Samples, Series};

/// Two channels whose samples may arrive apart, and be taken at different times.
pub(super) struct Legs {
    pub channels: [u32; 2],
    waiting: [VecDeque<(u64, f32)>; 2],
    /// Each leg's latest value, which holds until its next.
    latest: [Option<f32>; 2],
}

impl Legs {
    pub fn new(channels: [u32; 2]) -> Self {
        Self {
            channels,
            waiting: Default::default(),
            latest: [None; 2],
        }
    }

    /// Takes those of `samples` that belong to the legs.
    pub fn extend(&mut self, samples: &Samples) {
        for (waiting, channel) in self.waiting.iter_mut().zip(self.channels) {
            if let Some(own) = samples.get(channel) {
                waiting.extend(own.times.iter().copied().zip(own.volts.iter().copied()));
            }
        }
    }

    /// Both legs' series, if they were sampled together and no earlier sample waits. They then
    /// count as taken.
    pub fn take_together<'a>(&mut self, samples: &'a Samples) -> Option<[&'a Series; 2]> {
        let [plus, minus] = self.channels.map(|channel| samples.get(channel));
        let (plus, minus) = (plus?, minus?);
        if !self.waiting.iter().all(VecDeque::is_empty) || plus.times != minus.times {
            return None;
        }
        self.latest = [Some(*plus.volts.last()?), Some(*minus.volts.last()?)];
        Some([plus, minus])
    }

    /// The next time at which either leg has a sample, with the value of each. No sample that
    /// has yet to arrive is earlier than `reached`.
    #[inline]
    pub fn next(&mut self, reached: u64) -> Option<(u64, [f32; 2])> {
        loop {
            let time = self.due(reached)?;
            for (waiting, latest) in self.waiting.iter_mut().zip(&mut self.latest) {
                if let Some(&(_, volts)) = waiting.front().filter(|first| first.0 == time) {
                    *latest = Some(volts);
                    waiting.pop_front();
                }
            }
            if let [Some(plus), Some(minus)] = self.latest {
                return Some((time, [plus, minus]));
            }
        }
    }

    #[inline]
    fn due(&self, reached: u64) -> Option<u64> {
        let [plus, minus] = &self.waiting;
        if let (Some(plus), Some(minus)) = (plus.front(), minus.front()) {
            return Some(plus.0.min(minus.0));
        }
        let alone = if plus.is_empty() { minus } else { plus };
        let time = alone.front()?.0;
        // Samples that pile up at one instant must not wait for time to pass: it may never.
        let repeated = alone.get(1).is_some_and(|second| second.0 == time);
        (time < reached || repeated).then_some(time)
    }
}
