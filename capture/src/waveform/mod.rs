//! Any waveform file as one stream of changes.

mod buses;
mod difference;
mod lookahead;

use std::{collections::BTreeSet, ops::Range};

use ringwire_codec::{Change, NearMiss};

use crate::{
    AnalogRun, Channel, ChannelKind, Error, Format, Notes, Options, Rate, Timebase, channel,
    error::quoted,
    limits,
    mixer::Mixer,
    pairs::Difference,
    source::{Block, Header, Source},
};

/// A reader of signals in time. Analog channels come out sliced, like logic ones.
pub struct Waveform {
    name: String,
    header: Header,
    source: Box<dyn Source>,
    wanted: Vec<bool>,
    all_wanted: bool,
    /// Whether the analog channels are left out for their number, and the caller has not selected.
    is_crowded: bool,
    /// The channels that have been found by name, which a difference does not displace.
    named: BTreeSet<u32>,
    differences: Vec<Difference>,
    /// Whether the source may have to wait for a writer.
    live: bool,
    /// The changes met while looking for pairs, and the time that they reach.
    early: Option<(Vec<Change>, u64)>,
    block: Block,
    near_misses: Vec<NearMiss>,
    /// The seams that have been met and not yet given, and those of the latest batch.
    seams_ahead: Vec<Range<u64>>,
    seams: Vec<Range<u64>>,
    notes: Notes,
    mixer: Mixer,
    started: bool,
    time: u64,
    fault: Option<Error>,
    ended: bool,
}

impl Waveform {
    pub(crate) fn new(
        name: &str,
        header: Header,
        source: impl Source + 'static,
        options: &Options,
    ) -> Self {
        let mut waveform = Self {
            name: name.to_owned(),
            wanted: vec![true; header.channels.len()],
            all_wanted: true,
            is_crowded: false,
            named: BTreeSet::new(),
            differences: Vec::new(),
            live: false,
            early: None,
            block: Block {
                time: header.start,
                ..Block::default()
            },
            time: header.start,
            near_misses: Vec::new(),
            seams_ahead: Vec::new(),
            seams: Vec::new(),
            notes: Notes::default(),
            mixer: Mixer::new(&header, options),
            started: false,
            header,
            source: Box::new(source),
            fault: None,
            ended: false,
        };
        // Each analog channel takes a window of samples, so of too many only those asked for are read.
        let channels = waveform.channels().iter();
        let logic: Vec<_> = channels
            .map(|channel| channel.kind == ChannelKind::Logic)
            .collect();
        if logic.iter().filter(|&&is_logic| !is_logic).count() > limits::CHANNELS {
            (waveform.wanted, waveform.is_crowded) = (logic, true);
            waveform.apply_selection();
        }
        waveform
    }

    /// Says whether the source is a stream.
    pub(crate) fn live(self, live: bool) -> Self {
        Self { live, ..self }
    }

    /// Gives it the notes that its source adds to.
    pub(crate) fn noting(self, notes: Notes) -> Self {
        Self { notes, ..self }
    }

    /// What had to be guessed about the file, or was amiss in it.
    pub fn notes(&self) -> &Notes {
        &self.notes
    }

    /// The file's format.
    pub fn format(&self) -> Format {
        self.header.format
    }

    /// The channels. [`Change::channel`] is an index into them.
    pub fn channels(&self) -> &[Channel] {
        &self.header.channels
    }

    /// What the ticks mean.
    pub fn timebase(&self) -> Timebase {
        self.header.timebase
    }

    /// Samples a second, where the file says or shows it. A sample may last many ticks.
    pub fn sample_rate(&self) -> Option<Rate> {
        self.header.sample_rate
    }

    /// The tick at which the capture starts.
    pub fn start(&self) -> u64 {
        self.header.start
    }

    /// The tick up to which everything has been delivered: no later change is earlier.
    /// After the last batch it is the end of the capture.
    pub fn time(&self) -> u64 {
        self.time
    }

    /// The samples of `channel` read so far; `None` in a format that holds only changes.
    pub fn samples(&self, channel: u32) -> Option<u64> {
        self.channels().get(channel as usize)?;
        match self.difference(channel) {
            Some(difference) => self
                .source
                .samples(difference.legs()[0])
                .and(Some(difference.samples)),
            None => self.source.samples(channel),
        }
    }

    /// How often a bus has changed after its first value; `None` for any other channel.
    /// Buses are followed until [`select`](Self::select) leaves them out.
    pub fn bus_edges(&self, channel: u32) -> Option<u64> {
        self.source.bus_edges(channel)
    }

    /// The index of the one-bit or analog channel that `name` means. Call this before reading.
    ///
    /// A name is a path or the end of one. Exact letter case wins, then the outermost scope.
    /// `name[3]` adds a channel for that bit of a bus. `CH1-CH2`, unless a channel has that name,
    /// adds one for the difference of two analog channels. Those two are then no longer reported,
    /// unless they are found by their own names as well, or selected.
    pub fn find(&mut self, name: &str) -> Result<u32, Error> {
        let channel = self
            .lookup(name.trim())
            .map_err(|error| error.in_file(&self.name))?;
        if self.named.insert(channel)
            && !self.started
            && (self.is_leg(channel) || self.is_crowded_out(channel))
        {
            self.wanted[channel as usize] = true;
            self.apply_selection();
        }
        Ok(channel)
    }

    /// Whether `channel` is left out because it is one of a dump's real variables, of which there
    /// are more than [`limits::CHANNELS`]. It is read if it is [found](Self::find) or
    /// [selected](Self::select).
    pub fn is_crowded_out(&self, channel: u32) -> bool {
        self.is_crowded
            && self.wanted.get(channel as usize) == Some(&false)
            && !self.is_leg(channel)
    }

    fn is_leg(&self, channel: u32) -> bool {
        self.differences
            .iter()
            .any(|own| own.legs().contains(&channel))
    }

    fn lookup(&mut self, name: &str) -> Result<u32, Error> {
        let channels = self.channels();
        if let Some(index) = channel::find(channels, name)? {
            return match channels[index].width {
                1 => Ok(index as u32),
                width => Err(Error::usage(format!(
                    "{} is a bus of {width} bits; choose one, as in {}",
                    quoted(name.as_bytes()),
                    quoted(format!("{name}[0]").as_bytes())
                ))),
            };
        }
        if let Some((bus, bit)) = name
            .strip_suffix(']')
            .and_then(|name| name.rsplit_once('['))
            && let Ok(bit) = bit.trim().parse()
            && let Some(bus) = channel::find(channels, bus.trim_end())?
        {
            return self.tap(bus, bit);
        }
        self.find_difference(name)?
            .ok_or_else(|| channel::missing(self.channels(), name))
    }

    /// Reports only these channels from now on, which saves the work on the others.
    ///
    /// Before the first read any may be chosen; after it, one that was left out stays out.
    /// [`join_pairs`](Self::join_pairs) counts as a read.
    pub fn select(&mut self, channels: &[u32]) {
        let mut wanted = vec![false; self.wanted.len()];
        for &channel in channels {
            if let Some(slot) = wanted.get_mut(channel as usize) {
                *slot = !self.started || self.wanted[channel as usize];
            }
        }
        (self.wanted, self.is_crowded) = (wanted, false);
        self.apply_selection();
    }

    fn apply_selection(&mut self) {
        let mut needed = self.wanted.clone();
        for difference in &self.differences {
            for leg in difference.legs() {
                needed[leg as usize] |= self.wanted[difference.channel as usize];
            }
        }
        self.all_wanted = !self.wanted.contains(&false);
        self.source.select(&needed);
        self.mixer.select(&self.wanted);
    }

    /// Shows `watcher` the samples of the analog channels as they are sliced, each channel's in
    /// time order. Call this before [`join_pairs`](Self::join_pairs) and the first read.
    pub fn watch_analog(&mut self, watcher: impl FnMut(AnalogRun<'_>) + Send + 'static) {
        self.mixer.watcher = Some(Box::new(watcher));
    }

    /// The next batch of changes, in time order, or `None` at the end.
    ///
    /// A channel's first change is its initial level, and every later one alters the level.
    /// An empty batch says that [`time`](Self::time) has passed. The changes before a fault
    /// come before its error.
    pub fn read(&mut self) -> Result<Option<&[Change]>, Error> {
        self.started = true;
        while !self.ended || self.early.is_some() {
            let time = self.step();
            let passed = std::mem::replace(&mut self.time, time) < time;
            if passed || !self.block.changes.is_empty() {
                self.seams = std::mem::take(&mut self.seams_ahead);
                self.near_misses.clear();
                self.mixer.take_near_misses(&mut self.near_misses);
                return Ok(Some(&self.block.changes));
            }
        }
        self.fault.take().map_or(Ok(None), Err)
    }

    /// The batch that [`read`](Self::read) last gave, for use beside [`time`](Self::time).
    pub fn changes(&self) -> &[Change] {
        &self.block.changes
    }

    /// Where analog channels with two levels turned round near their thresholds, as found with that
    /// batch. Each channel's are in time order, and may be ahead of its changes.
    pub fn near_misses(&self) -> &[NearMiss] {
        &self.near_misses
    }

    /// The seams of a segmented capture that were found with that batch, and may be ahead of its
    /// changes. Each is the ticks from the end of one segment to the start of the next. Even if
    /// there are none, the signal went on unseen for a time.
    pub fn seams(&self) -> &[Range<u64>] {
        &self.seams
    }

    /// Leaves the next batch in the block, and returns the time that it reaches.
    fn step(&mut self) -> u64 {
        if let Some((mut changes, time)) = self.early.take() {
            changes.retain(|change| self.wanted[change.channel as usize]);
            self.block.changes = changes;
            return time;
        }
        if self.mixer.has_unsliced() && self.source.stalled() {
            self.block.changes.clear();
            return self.mixer.flush(&mut self.block);
        }
        self.fetch();
        let mut block = std::mem::take(&mut self.block);
        let time = self.slice(&mut block, self.ended);
        self.block = block;
        time
    }

    /// Leaves the source's next stretch in the block.
    fn fetch(&mut self) {
        self.block.changes.clear();
        self.block.samples.clear();
        match self.source.read(&mut self.block) {
            Ok(more) => self.ended = !more,
            Err(fault) => (self.fault, self.ended) = (Some(fault.in_file(&self.name)), true),
        }
        self.seams_ahead.append(&mut self.block.seams);
    }

    /// Turns a stretch of the source into a batch, and returns the time that it reaches.
    fn slice(&mut self, block: &mut Block, ended: bool) -> u64 {
        for difference in &mut self.differences {
            if self.wanted[difference.channel as usize] {
                difference.derive(block, ended);
            }
        }
        if !self.all_wanted {
            block
                .changes
                .retain(|change| self.wanted[change.channel as usize]);
            block
                .samples
                .retain(|channel| self.wanted[channel as usize]);
        }
        for &(channel, _) in &block.promoted {
            self.header.channels[channel as usize].kind = ChannelKind::Analog;
        }
        self.mixer.mix(block, self.source.ordered(), ended)
    }
}
