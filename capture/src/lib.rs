//! Streaming readers and writers for logic analyser, oscilloscope and simulator files.

mod bits;
mod channel;
mod decimal;
mod error;
mod format;
mod hex;
mod input;
pub mod limits;
mod open;
mod options;
mod pcap;
mod rate;
mod sniff;
mod source;
mod timebase;
mod typed;
mod vcd;
mod waveform;
mod write;

pub use bits::{BitBatch, BitReader};
pub use channel::{Channel, ChannelKind};
pub use error::{Error, ErrorKind, printable};
pub use format::{BitOrder, Format};
pub use hex::{HexLine, HexReader};
pub use open::{Capture, from_reader, open};
pub use options::Options;
pub use pcap::{Packet, PacketReader};
pub use rate::Rate;
pub use timebase::Timebase;
pub use waveform::Waveform;
pub use write::{BitWriter, OutputFile, PacketWriter, WaveformWriter};
