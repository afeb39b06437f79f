//! What each waveform format provides to the part that they share.

use ringwire_codec::Change;

use crate::{Channel, Error, Format, Rate, Timebase};

/// What a file says before its first sample.
pub(crate) struct Header {
    pub format: Format,
    pub channels: Vec<Channel>,
    pub timebase: Timebase,
    pub sample_rate: Option<Rate>,
    /// The tick at which the capture starts.
    pub start: u64,
}

/// One reading of an analog channel.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sample {
    pub time: u64,
    pub channel: u32,
    pub volts: f32,
}

/// A stretch of a file.
#[derive(Default)]
pub(crate) struct Block {
    /// The logic channels' changes, in time order.
    pub changes: Vec<Change>,
    /// The analog channels' readings, each channel's in time order.
    pub samples: Vec<Sample>,
    /// Nothing in a later block is earlier than this. It stays from one block to the next.
    pub time: u64,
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

    /// Whether the input is a silent pipe.
    fn stalled(&mut self) -> bool {
        false
    }

    /// Reports bit `bit` of `bus` as `channel`, if there is such a bit.
    fn tap(&mut self, _bus: u32, _bit: i64, _channel: u32) -> bool {
        false
    }

    /// How often a bus has changed so far.
    fn bus_edges(&self, _bus: u32) -> Option<u64> {
        None
    }
}
