#![doc = include_str!("../README.md")]

mod convert;
mod describe;
pub mod detect;
mod frame;
mod receive;
mod record;
mod settings;
mod transmit;
mod wiring;

pub use frame::{Content, Event, Frame, Span, Status};
pub use receive::{BitReceiver, WaveReceiver};
pub use record::Record;
pub use ringwire_codec as codec;
pub use ringwire_datacon as datacon;
pub use ringwire_nal_loop as nal;
pub use ringwire_sdlc as sdlc;
pub use settings::{ControlField, Error, Protocol, Settings};
pub use transmit::{BitTransmitter, WaveTransmitter};
pub use wiring::{Line, Wiring};
