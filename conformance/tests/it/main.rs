//! The vectors, their files and the runner.

mod codecs;
mod files;
#[cfg(unix)]
mod runner;
mod suite;
