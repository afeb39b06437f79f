//! Tests of the crate through its public API.

mod control;
mod framing;
mod framing_properties;
mod framing_sweeps;
mod reference;
mod wire;
