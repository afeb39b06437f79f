#![doc = include_str!("../README.md")]
#![no_std]

#[cfg(feature = "laws")]
extern crate alloc;
#[cfg(feature = "arbitrary")]
extern crate std;

mod bipolar;
mod bits;
mod deglitch;
mod edge;
#[cfg(feature = "laws")]
pub mod laws;
mod line;
mod link_type;
mod nrzi;
mod sampler;
mod scrambler;
mod timing;
mod traits;
mod words;

pub use bipolar::{BipolarDecoder, BipolarEncoder};
pub use bits::{BitOrder, Bits, Parity};
pub use bitvec;
pub use deglitch::Deglitch;
pub use edge::{Change, Direction, Edge, Level, NearMiss};
#[doc(hidden)]
pub use line::{CellSink, Group};
pub use line::{LineCode, LineDecoder, LineEncoder, PulseShape};
pub use link_type::{LinkType, Naming, Prefix};
pub use nrzi::{NrziDecoder, NrziEncoder};
pub use sampler::{ClockEdge, ClockedDecoder, ClockedEncoder};
pub use scrambler::{Descrambler, Scrambler};
pub use timing::{Cells, Period};
pub use traits::{Decoder, Encoder};
