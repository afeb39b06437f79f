//! Slicing the analog channels, and putting the changes of all channels in time order.

use std::collections::BTreeMap;

use ringwire_codec::{Change, NearMiss};

use crate::{
    ChannelKind, Options,
    analog::{Settings, Slicer, Watcher},
    source::{Block, Header},
};

/// The most changes that wait for a slicer before it has to decide on what it has.
const MOST_WAITING: usize = 1 << 19;

pub(crate) struct Mixer {
    settings: Settings,
    slicers: BTreeMap<u32, Slicer>,
    /// Changes that one of a slower channel may yet precede.
    waiting: Vec<Change>,
    released: u64,
    pub watcher: Watcher,
}

impl Mixer {
    pub fn new(header: &Header, options: &Options) -> Self {
        // Any column of a table may turn out to be analog.
        let is_table = header.format == crate::Format::Csv;
        let analog = header
            .channels
            .iter()
            .filter(|channel| is_table || channel.kind == ChannelKind::Analog)
            .count();
        let settings = Settings::new(
            options,
            header.sample_rate.filter(|_| header.evenly_sampled),
            header.evenly_sampled,
            analog.min(crate::limits::CHANNELS),
        );
        Self {
            settings,
            slicers: BTreeMap::new(),
            waiting: Vec::new(),
            released: header.start,
            watcher: None,
        }
    }

    pub fn select(&mut self, wanted: &[bool]) {
        self.slicers.retain(|&channel, _| wanted[channel as usize]);
        self.waiting
            .retain(|change| wanted[change.channel as usize]);
    }

    pub fn has_unsliced(&self) -> bool {
        self.slicers.values().any(Slicer::has_unsliced)
    }

    /// Moves the slicers' near misses to `out`.
    pub fn take_near_misses(&mut self, out: &mut Vec<NearMiss>) {
        self.slicers
            .values_mut()
            .for_each(|slicer| out.append(&mut slicer.near_misses));
    }

    /// Replaces the block's changes with those that are due, and returns the time they reach.
    pub fn mix(&mut self, block: &mut Block, ordered: bool, ended: bool) -> u64 {
        let settings = self.settings;
        for (channel, level) in block.promoted.drain(..) {
            self.slicers
                .insert(channel, Slicer::new(channel, settings, level));
        }
        if ordered && block.samples.len() == 0 && self.slicers.is_empty() && self.waiting.is_empty()
        {
            self.released = self.released.max(block.time);
            return self.released;
        }
        self.waiting.append(&mut block.changes);
        for series in block.samples.iter() {
            let channel = series.channel;
            let slicer = self
                .slicers
                .entry(channel)
                .or_insert_with(|| Slicer::new(channel, settings, None));
            slicer.extend(series, &mut self.waiting, &mut self.watcher);
        }
        if ended {
            for slicer in self.slicers.values_mut() {
                slicer.finish(&mut self.waiting, &mut self.watcher);
            }
            self.sort();
            self.released = self.released.max(block.time);
            // After a fault in one channel, the others may have been read further.
            self.waiting.retain(|change| change.time <= self.released);
            std::mem::swap(&mut block.changes, &mut self.waiting);
            return self.released;
        }
        self.release(block);
        if self.waiting.len() > MOST_WAITING {
            self.flush(block);
        }
        self.released
    }

    /// Has the slicers decide on what they hold.
    pub fn flush(&mut self, block: &mut Block) -> u64 {
        for slicer in self.slicers.values_mut() {
            slicer.flush(&mut self.waiting, &mut self.watcher);
        }
        self.release(block);
        self.released
    }

    fn sort(&mut self) {
        // After a flush, a crossing may be placed before a time that has been passed on.
        for change in &mut self.waiting {
            change.time = change.time.max(self.released);
        }
        self.waiting
            .sort_by_key(|change| (change.time, change.channel));
    }

    fn release(&mut self, block: &mut Block) {
        let time = self
            .slicers
            .values()
            .filter_map(Slicer::holds_back)
            .fold(block.time, u64::min);
        if time > self.released || self.waiting.len() > MOST_WAITING {
            self.sort();
            self.released = self.released.max(time);
            let crowded = self.waiting.len() > MOST_WAITING;
            let due = self.waiting.partition_point(|change| {
                change.time < self.released || crowded && change.time == self.released
            });
            block.changes.extend(self.waiting.drain(..due));
        }
    }
}
