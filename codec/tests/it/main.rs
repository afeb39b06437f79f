//! Tests of the crate through its public API.

mod laws;
mod layers;
mod line;
mod recovery;
mod signal;
mod words;
