//! Makes the examples in the firmware guide tests.

#[cfg(doctest)]
#[doc = include_str!("../../../docs/firmware.md")]
struct Guide;
