//! Runs vectors on an implementation: [`Ours`], any program behind an [`Adapter`], or your own
//! codec through [`test_decoder`] and [`test_encoder`].
//!
//! ```
//! use ringwire_conformance::{run, vector};
//!
//! let report = run::run(&mut run::Ours, vector::all());
//! assert!(report.passed(), "{report}");
//! ```

mod adapter;
mod codec;
mod derive;
mod judge;
mod junit;
mod message;
mod ours;
mod process;
mod report;
pub(crate) mod wires;

pub use crate::vector::feature::features;
pub use adapter::Adapter;
pub(crate) use codec::Collect;
pub use codec::{Input, Piece, test_decoder, test_encoder};
pub(crate) use derive::{Transmission, given_fields};
pub(crate) use message::{Answer, Request, Respond};
pub use ours::{Ours, serve};
pub(crate) use ours::{encode, modulate, receive_wave, transmit};
pub use report::{Counts, Entry, Outcome, Report};

use crate::text::printable;
use crate::vector::Vector;

/// Something that vectors can be [`run`] on: [`Ours`] or an [`Adapter`].
#[expect(
    private_bounds,
    reason = "sealed: the messages are a JSON format, not an API"
)]
pub trait Implementation: Respond {}

impl Implementation for Ours {}
impl Implementation for Adapter {}

/// Runs `vectors` in order. One that needs what the implementation has not declared is skipped.
pub fn run<'a>(
    implementation: &mut impl Implementation,
    vectors: impl IntoIterator<Item = &'a Vector>,
) -> Report {
    run_on(implementation, &mut vectors.into_iter())
}

fn run_on(implementation: &mut dyn Respond, vectors: &mut dyn Iterator<Item = &Vector>) -> Report {
    let description = implementation.describe();
    let mut outcome = |vector: &Vector| {
        let description = description.as_ref().map_err(String::clone)?;
        let mut missing = vector.needs();
        missing.retain(|feature| !description.has(feature));
        if !missing.is_empty() {
            return Ok(Outcome::Skipped(format!("needs {}", missing.join(", "))));
        }
        let answer = implementation.answer(&Request::of(&vector.stored))?;
        match answer.skip {
            Some(reason) => Ok(Outcome::Skipped(printable(&reason))),
            None => judge::judge(vector, description, &answer).map(|()| Outcome::Passed),
        }
    };
    let entries = vectors.map(|vector| Entry {
        id: vector.id().into(),
        protocol: vector.protocol(),
        outcome: outcome(vector).unwrap_or_else(|cause: String| Outcome::Failed(printable(&cause))),
    });
    Report {
        entries: entries.collect(),
        name: description.map_or_else(
            |_| "adapter".into(),
            |description| printable(&description.name),
        ),
    }
}
