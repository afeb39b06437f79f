//! Tests of the crate through its public API.

mod echo;
mod station;
mod wave;
mod word;
