#![doc = include_str!("../README.md")]

mod error;
mod info;
mod json;
mod options;
mod read;
mod report;
mod write;

pub use error::Error;
pub use info::{ChannelInfo, Info};
pub use json::JsonFrames;
pub use options::{ChannelNames, Options};
pub use read::{Outcome, Reader};
pub use report::{Recorder, Report};
pub use ringwire_capture as capture;
pub use ringwire_codec as codec;
pub use ringwire_conformance as conformance;
pub use ringwire_link::{self as link, Event, Frame, Protocol, Settings, Status};
pub use ringwire_loop_sim as sim;
pub use write::Writer;
