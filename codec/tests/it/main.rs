//! Tests of the crate through its public API.

mod kalman;
mod laws;
mod layers;
mod line;
mod recovery;
mod signal;
mod words;
