#![doc = include_str!("../README.md")]
#![no_std]

#[cfg(feature = "arbitrary")]
extern crate std;

mod decoder;
mod echo;
mod encoder;
mod layout;
mod request;
pub mod station;
mod word;

pub use decoder::{Frame, Status, WaveDecoder};
pub use echo::{Echo, Verdict, WrongBit};
pub use encoder::{Clocking, Edges, WaveEncoder};
pub use layout::{HouseStatus, Layout};
pub use request::{Command, Device, Error, House, Request, Target};
pub use ringwire_codec::{self as codec, Decoder, Encoder};
pub use word::{Field, Word};
