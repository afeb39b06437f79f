//! Both ends of a Datacon line: the central and the remotes.
//!
//! They do no I/O and read no clock. Time is in ticks of the caller's choosing. What they receive
//! is a word or the reason that there is none, as [`Frame::result`](crate::Frame::result) gives it.
//!
//! ```
//! use ringwire_datacon::station::{Central, Remote};
//! use ringwire_datacon::{Magnitude, Word};
//!
//! let mut central = Central::new(1000);
//! let mut remote = Remote::new(0x20..=0x2f);
//!
//! central.request(Word::read(0x2a))?;
//! let sent = central.transmit(0).unwrap();
//! assert_eq!(remote.receive(Ok(sent)), Some(Word::read(0x2a)));
//! let reply = remote.reply(Magnitude::new(0x123)?, 0).unwrap();
//! let outcome = central.receive(Ok(reply)).unwrap();
//! assert_eq!(outcome.result?.magnitude.get(), 0x123);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod central;
pub(crate) mod exchange;
mod remote;

pub use central::Central;
pub use exchange::{Busy, Fault, Outcome, Source};
pub use remote::Remote;
