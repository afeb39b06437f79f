//! Files whose channels are stored apart, read side by side.

use crate::{
    Error,
    source::{Block, Source},
};

struct Track {
    source: Box<dyn Source>,
    channels: std::ops::Range<usize>,
    time: u64,
    wanted: bool,
    ended: bool,
}

/// Several sources as one. Those furthest behind are read, so that little has to be held.
#[derive(Default)]
pub(crate) struct Tracks(Vec<Track>);

impl Tracks {
    /// Adds a source for the next `count` channels.
    pub fn add(&mut self, source: impl Source + 'static, count: usize) {
        let first = self.0.last().map_or(0, |track| track.channels.end);
        self.0.push(Track {
            source: Box::new(source),
            channels: first..first + count,
            time: 0,
            wanted: true,
            ended: false,
        });
    }

    /// How many samples or changes each of `count` tracks should take in one step.
    pub fn step(count: usize) -> usize {
        (1 << 16) / count.max(1)
    }

    fn earliest(&self) -> Option<u64> {
        self.0
            .iter()
            .filter(|track| track.wanted && !track.ended)
            .map(|track| track.time)
            .min()
    }
}

impl Source for Tracks {
    fn read(&mut self, block: &mut Block) -> Result<bool, Error> {
        let behind = self.earliest();
        let mut fault = None;
        for track in self
            .0
            .iter_mut()
            .filter(|track| track.wanted && !track.ended && Some(track.time) == behind)
        {
            block.time = track.time;
            match track.source.read(block) {
                Ok(more) => track.ended = !more,
                Err(error) => fault = fault.or(Some(error)),
            }
            track.time = block.time;
        }
        let earliest = self.earliest();
        block.time = earliest
            .or(self.0.iter().map(|track| track.time).max())
            .unwrap_or(0);
        fault.map_or(Ok(earliest.is_some()), Err)
    }

    fn select(&mut self, wanted: &[bool]) {
        for track in &mut self.0 {
            track.wanted = wanted[track.channels.clone()].contains(&true);
            track.source.select(wanted);
        }
    }

    fn samples(&self, channel: u32) -> Option<u64> {
        self.0
            .iter()
            .find(|track| track.channels.contains(&(channel as usize)))?
            .source
            .samples(channel)
    }

    fn ordered(&self) -> bool {
        self.0.iter().filter(|track| track.wanted).count() <= 1
    }

    fn stalled(&mut self) -> bool {
        self.0
            .iter_mut()
            .any(|track| track.wanted && !track.ended && track.source.stalled())
    }
}
