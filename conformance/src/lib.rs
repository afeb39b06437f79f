//! Conformance vectors, link rules and a runner for any SDLC, NAL or Datacon implementation.

pub mod check;
