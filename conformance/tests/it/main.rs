//! The vectors, their files and the runner.

mod codecs;
mod files;
mod fuzz;
mod pairing;
#[cfg(unix)]
mod runner;
mod suite;
