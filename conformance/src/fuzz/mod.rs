//! Fuzzing for other people's decoders.
//!
//! [`check_decoder`] is the body of a fuzz target for a decoder in Rust:
//!
//! ```
//! use ringwire_conformance::fuzz::check_decoder;
//! use ringwire_conformance::link::{Protocol, Settings, datacon::WaveDecoder};
//!
//! # macro_rules! fuzz_target { ($target:expr) => { ($target)(b"any octets will do") } }
//! fuzz_target!(|data: &[u8]| {
//!     check_decoder(data, &Settings::new(Protocol::Datacon), WaveDecoder::new(), |frame| Some(frame.into()));
//! });
//! ```
//!
//! A [`Fuzzer`] compares a program in any language with ringwire, through its
//! [`Adapter`](crate::run::Adapter):
//!
//! ```
//! use ringwire_conformance::{fuzz::Fuzzer, run::Ours};
//!
//! let mut fuzzer = Fuzzer::new(Ours, 1);
//! assert!(fuzzer.run(20)?.is_none());
//! assert_eq!(fuzzer.compared(), 20);
//! # Ok::<(), ringwire_conformance::fuzz::Error>(())
//! ```

mod case;
mod choices;
mod fault;
mod fuzzer;
mod properties;
mod shrink;

pub use fault::Fault;
pub use fuzzer::{Difference, Error, Fuzzer};
pub use properties::{Input, check_decoder};
