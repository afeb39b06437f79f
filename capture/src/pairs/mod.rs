//! Differential pairs: two analog channels, the legs, that are read as their difference.

mod legs;
mod opposition;
mod search;

use crate::source::Block;
use legs::Legs;
pub(crate) use search::{MOST_CHANNELS, Search};

/// A channel that is one leg less the other.
pub(crate) struct Difference {
    pub channel: u32,
    /// The samples made so far.
    pub samples: u64,
    legs: Legs,
}

impl Difference {
    pub fn new(channel: u32, legs: [u32; 2]) -> Self {
        Self {
            channel,
            samples: 0,
            legs: Legs::new(legs),
        }
    }

    pub fn legs(&self) -> [u32; 2] {
        self.legs.channels
    }

    /// Adds this channel's samples to a block that holds those of its legs.
    pub fn derive(&mut self, block: &mut Block, ended: bool) {
        let (times, volts): (Vec<_>, Vec<_>) = match self.legs.take_together(&block.samples) {
            Some([plus, minus]) => {
                let both = plus.volts.iter().zip(&minus.volts);
                let volts = both.map(|(plus, minus)| plus - minus);
                (plus.times.clone(), volts.collect())
            }
            None => {
                self.legs.extend(&block.samples);
                let reached = if ended { u64::MAX } else { block.time };
                std::iter::from_fn(|| self.legs.next(reached))
                    .map(|(time, [plus, minus])| (time, plus - minus))
                    .unzip()
            }
        };
        self.samples += times.len() as u64;
        let series = block.samples.of(self.channel);
        (series.times, series.volts) = (times, volts);
    }
}
