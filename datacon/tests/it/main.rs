//! Tests of the crate through its public API.

mod phase;
mod pulses;
mod station;
mod word;
