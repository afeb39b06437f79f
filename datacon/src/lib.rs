#![doc = include_str!("../README.md")]
#![no_std]

#[cfg(feature = "arbitrary")]
extern crate std;

pub mod datacon2;
mod decoder;
mod encoder;
mod frame;
mod layout;
pub mod station;
mod word;

pub use decoder::WaveDecoder;
pub use encoder::{Edges, Timing, WaveEncoder};
pub use frame::{Frame, FrameBits, Message, Status};
pub use layout::{Field, Layout, ReplyLayout};
pub use ringwire_codec::{self as codec, Decoder, Direction, Encoder};
pub use word::{Error, Magnitude, Word};
