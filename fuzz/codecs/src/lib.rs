//! What the codecs' targets assert: their inputs, plain models of the formats, and the comparisons.
//!
//! This crate is built without coverage or a sanitizer. Generic code is compiled where its types are
//! named, so each program in `targets/` calls its codec itself and lends it to a function here.
//!
//! An input's first octet chooses one property, and one way to call the codec. That keeps an input
//! cheap, and lets the fuzzer spend its time where it finds something new.

#[path = "../../../conformance/src/fuzz/draw/mod.rs"]
#[expect(dead_code, reason = "the names of the faults are for the command")]
mod draw;
mod feed;
pub mod line;
#[path = "../../../sdlc/tests/it/reference.rs"]
mod reference;
pub mod sdlc;
#[cfg(feature = "spandsp")]
pub mod spandsp;
pub mod trace;
pub mod words;

pub use feed::{Call, Mixed, Receiver};

/// Whatever its input claims, no target may hold more than this.
#[global_allocator]
static ALLOCATOR: cap::Cap<std::alloc::System> = cap::Cap::new(std::alloc::System, 64 << 20);
