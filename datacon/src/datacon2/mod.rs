//! DATACON2: phase-encoded frames of 32 bits on a three-level line.
//!
//! The paper does not give the word's fields, so it is a plain `u32`. Nor does it describe the TTL
//! pulse trains between its computers. They are assumed to be the same frames, with the line's
//! two halves on two logic channels: see [`Level::from_halves`](ringwire_codec::Level::from_halves)
//! and [`Level::halves`](ringwire_codec::Level::halves).
//!
//! ```
//! use ringwire_datacon::datacon2::{WaveDecoder, WaveEncoder};
//! use ringwire_datacon::{Decoder, Direction, Encoder, Message, codec::Period};
//!
//! let mut encoder = WaveEncoder::new(Period::new(20.0).unwrap());
//! let mut edges = Vec::new();
//! encoder.encode(&Message::reply(0x2a00_0123), |edge| edges.push(edge));
//! encoder.finish(|edge| edges.push(edge));
//!
//! let mut frames = Vec::new();
//! WaveDecoder::new().decode(&edges, |frame| frames.push((frame.direction, frame.word)));
//! assert_eq!(frames, [(Direction::Reply, Some(0x2a00_0123))]);
//! ```

mod decoder;
mod encoder;
mod layout;
pub mod station;

pub use decoder::WaveDecoder;
pub use encoder::{Edges, WaveEncoder};
pub use layout::Layout;
