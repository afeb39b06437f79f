//! Generators of what the formats make hard.
//!
//! The repository's own codec targets include this folder by path, and are quick to build because
//! they do not depend on `ringwire-link`. So nothing here may use it, or the rest of this crate.

mod choices;
mod fault;
mod noise;
pub mod payload;

pub use choices::Choices;
pub use fault::{Damage, Fault};
pub use noise::Noise;
