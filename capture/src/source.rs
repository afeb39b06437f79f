//! What each waveform format provides to the part that they share.

use std::ops::{Range, RangeInclusive};

use ringwire_codec::{Change, Level};

use crate::{
    Channel, ChannelKind, Error, Format, Rate, Timebase, analog::SUBSAMPLES, samples::Samples,
};

/// What a file says before its first sample.
pub(crate) struct Header {
    pub format: Format,
    pub channels: Vec<Channel>,
    pub timebase: Timebase,
    pub sample_rate: Option<Rate>,
    /// The tick at which the capture starts.
    pub start: u64,
    /// Whether analog readings are evenly spaced. If not, each holds until the next.
    pub evenly_sampled: bool,
}

impl Header {
    /// The header of a file that counts samples, and the ticks in a sample: more than one where
    /// that lets the crossings of an analog channel fall between samples.
    pub fn sampled(format: Format, channels: Vec<Channel>, rate: Option<Rate>) -> (Self, u64) {
        let analog = channels
            .iter()
            .any(|channel| channel.kind == ChannelKind::Analog);
        let fine = rate
            .filter(|_| analog)
            .and_then(|rate| rate.times(SUBSAMPLES));
        let timebase = Timebase::new(fine.or(rate));
        let header = Self {
            format,
            channels,
            timebase,
            sample_rate: rate,
            start: 0,
            evenly_sampled: true,
        };
        (header, if fine.is_some() { SUBSAMPLES } else { 1 })
    }
}

/// A stretch of a file.
#[derive(Default)]
pub(crate) struct Block {
    /// The logic channels' changes, each channel's in time order.
    pub changes: Vec<Change>,
    /// The analog channels' readings.
    pub samples: Samples,
    /// Channels that looked like logic and have turned out to be analog, with their last level.
    pub promoted: Vec<(u32, Option<Level>)>,
    /// The ticks between one segment of the capture and the next.
    pub seams: Vec<Range<u64>>,
    /// Nothing in a later block is earlier than this. It stays from one block to the next.
    pub time: u64,
}

impl Block {
    /// Moves the contents of the block that follows this one to its end.
    pub fn append(&mut self, next: &mut Self) {
        self.changes.append(&mut next.changes);
        self.samples.append(&mut next.samples);
        self.promoted.append(&mut next.promoted);
        self.time = next.time;
    }

    /// Adds a reading, unless it is out of range.
    #[inline]
    pub fn sample(&mut self, time: u64, channel: u32, volts: f32) -> Result<(), Error> {
        if is_in_range(volts) {
            self.samples.of(channel).push(time, volts);
        } else if volts.is_nan() {
            return Err(Error::not_a_number());
        }
        Ok(())
    }
}

/// Instruments mark a reading that is out of range as infinite or as 9.9e37. It says nothing about
/// where the levels are.
#[inline(always)]
pub(crate) fn is_in_range(volts: f32) -> bool {
    volts.abs() < 1e15
}

/// The body of a waveform file.
pub(crate) trait Source: Send {
    /// Adds the next stretch to an empty `block`, waiting for input at most once.
    /// False at the end. What it has added counts even then, and even with an error.
    fn read(&mut self, block: &mut Block) -> Result<bool, Error>;

    /// Says which channels are worth the work. Others may still be reported.
    fn select(&mut self, wanted: &[bool]);

    /// The samples of `channel` read so far, where the file has samples.
    fn samples(&self, channel: u32) -> Option<u64>;

    /// Whether changes come in time order, and none later than [`Block::time`].
    fn ordered(&self) -> bool {
        true
    }

    /// Whether the input is a silent pipe.
    fn stalled(&mut self) -> bool {
        false
    }

    /// Reports bit `bit` of `bus` as `channel`, if there is such a bit.
    fn tap(&mut self, _bus: u32, _bit: i64, _channel: u32) -> bool {
        false
    }

    /// The numbers of the bits of a bus, unless it is declared as a number.
    fn bus_bits(&self, _bus: u32) -> Option<RangeInclusive<i32>> {
        None
    }

    /// How often a bus has changed so far.
    fn bus_edges(&self, _bus: u32) -> Option<u64> {
        None
    }
}
