//! Streaming codec traits, line codes and clock recovery for synchronous serial links.
#![no_std]

#[cfg(feature = "laws")]
extern crate alloc;
#[cfg(feature = "arbitrary")]
extern crate std;

mod bits;
mod edge;
#[cfg(feature = "laws")]
pub mod laws;
mod traits;

pub use bits::Bits;
pub use bitvec;
pub use edge::{Change, Edge, Level};
pub use traits::{Decoder, Encoder};
