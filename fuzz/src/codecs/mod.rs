//! The codecs and the stations of the crates without `std`.
//!
//! In most targets the first octet chooses between the exported properties, which make their own
//! frames, and raw input, which the vectors seed.

mod line;
#[allow(dead_code)]
#[path = "../../../sdlc/tests/it/reference.rs"]
mod reference;
mod sdlc;
#[cfg(feature = "spandsp")]
mod spandsp;
mod stations;
mod words;

pub use line::line;
pub use sdlc::sdlc;
#[cfg(feature = "spandsp")]
pub use spandsp::spandsp;
pub use stations::stations;
pub use words::{datacon, datacon2, nal};

/// Keeps every output of a decoder.
fn keep<T>(output: T, kept: &mut Vec<T>) {
    kept.push(output);
}
