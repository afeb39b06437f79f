//! Primary and secondary stations in normal response mode, on a line or on a loop.
//!
//! They do no I/O, read no clock and allocate nothing: the caller supplies time, in ticks of its
//! choosing, and the buffers. [`Primary`] and [`Secondary`] deal in a frame's octets, as a
//! [`Deframer`](crate::Deframer) gives them and a [`Framer`](crate::Framer) takes them, and take
//! turns to send. [`LoopPrimary`] and [`LoopSecondary`] add the line bits of loop mode.
//!
//! ```
//! use ringwire_sdlc::station::{Config, Event, Primary, Secondary};
//!
//! const CONFIG: Config = Config::new(0xc1);
//! let mut primary = Primary::new(CONFIG, [0; CONFIG.buffer_len()])?;
//! let mut secondary = Secondary::new(CONFIG, [0; CONFIG.buffer_len()])?;
//!
//! primary.connect();
//! primary.send(b"hello")?;
//! let mut delivered = Vec::new();
//! for now in 0..2 {
//!     while let Some(frame) = primary.transmit(now) {
//!         if let Some(Event::Data(data)) = secondary.receive(frame) {
//!             delivered.extend_from_slice(data);
//!         }
//!     }
//!     while let Some(frame) = secondary.transmit() {
//!         primary.receive(now, frame);
//!     }
//! }
//! assert_eq!(delivered, b"hello");
//! assert_eq!(primary.unacknowledged(), 0);
//! # Ok::<(), ringwire_sdlc::station::Error>(())
//! ```

mod config;
mod event;
mod loop_primary;
mod loop_secondary;
mod primary;
mod secondary;
mod store;
mod transfer;

pub use config::{Config, Error};
pub use event::{Event, Mode};
pub use loop_primary::{LoopPrimary, Returned};
pub use loop_secondary::LoopSecondary;
pub use primary::Primary;
pub use secondary::Secondary;
