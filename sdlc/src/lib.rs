#![doc = include_str!("../README.md")]
#![no_std]

#[cfg(feature = "arbitrary")]
extern crate std;

mod control;
mod deframer;
mod fcs;
mod frame;
mod framer;
mod kernel;
mod packer;
mod sizes;
pub mod station;
mod word;

pub use control::{
    Address, Addressing, Configure, Control, FrameReject, Modulus, Packet, Supervisory, Unnumbered,
};
pub use deframer::Deframer;
pub use fcs::Fcs;
pub use frame::{Event, Frame, Status};
pub use framer::{Framer, LineBits, LineOctets};
#[doc(hidden)]
pub use kernel::Backend;
pub use ringwire_codec::{self as codec, Decoder, Direction, Encoder};
