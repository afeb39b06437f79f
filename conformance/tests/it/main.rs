//! The vectors, their files and the runner.

mod codecs;
mod files;
mod fuzz;
mod fuzz_encoder;
mod pairing;
#[cfg(unix)]
mod runner;
mod suite;
