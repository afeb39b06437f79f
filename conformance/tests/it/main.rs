//! The vectors, their files and the runner.

mod suite;
