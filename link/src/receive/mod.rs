//! Changes or bits to frames.

mod bits;
mod lane;
mod timed;
mod wave;

pub use bits::BitReceiver;
pub(crate) use bits::Unwrap;
pub(crate) use lane::{Lane, inverted};
pub use wave::WaveReceiver;
