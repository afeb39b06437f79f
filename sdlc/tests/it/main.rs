//! Tests of the crate through its public API.

mod control;
mod framing;
mod framing_dense;
mod framing_properties;
mod framing_steps;
mod framing_sweeps;
mod reference;
mod station;
mod station_loop;
mod station_primary;
mod station_properties;
mod station_secondary;
mod wire;
