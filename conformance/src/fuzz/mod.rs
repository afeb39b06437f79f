//! Fuzzing for other people's decoders and encoders.
//!
//! [`check_decoder`] is the body of a fuzz target for a decoder in Rust, and [`check_encoder`] that
//! of one for an encoder:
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
mod decoder;
mod draw;
mod encoder;
mod fuzzer;
mod setups;
mod shrink;

pub use decoder::{Input, check_decoder};
pub use draw::Fault;
pub use encoder::check_encoder;
pub use fuzzer::{Difference, Error, Fuzzer};
