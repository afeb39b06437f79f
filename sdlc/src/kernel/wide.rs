//! The steps that pay only with vectors. A back end without them takes other paths.

use crate::{Fcs, packer::Packer, sizes::SURVEY_STEPS};

/// The octets of the widest vector. A short frame has fewer, and a vector step needs as many of room.
pub(crate) const ROW: usize = 64;

/// The octets of line in one step of a survey with the widest vector.
pub(crate) const STEP: usize = 56;

/// The most flags that one step records.
pub(crate) const FLAGS_A_STEP: usize = 32;

/// A stretch of line without its inserted zeros, and the offset just past each flag in it.
pub(crate) struct Survey {
    /// The bits, and a margin for whole vectors.
    #[allow(dead_code, reason = "only kernels read it, and some targets have none")]
    pub clean: [u8; SURVEY_STEPS * STEP + 2 * ROW],
    pub on_line: [u16; SURVEY_STEPS * FLAGS_A_STEP],
    pub in_clean: [u16; SURVEY_STEPS * FLAGS_A_STEP],
}

impl Survey {
    #[inline(always)]
    pub fn new() -> Self {
        Self {
            clean: [0; _],
            on_line: [0; _],
            in_clean: [0; _],
        }
    }
}

/// Having a value proves that the CPU can run them.
pub(crate) trait Wide: Copy {
    /// Surveys `line` after its first octet, and says how many flags it recorded. It leaves out
    /// one that directly follows another.
    ///
    /// It stops within a vector of the end, or before a step with too many flags, seven ones, or
    /// a flag after five ones, whose first zero is shared or passes for an inserted one.
    fn survey(self, line: &[u8], survey: &mut Survey) -> usize;

    /// Copies `count` clean octets, fewer than 64, that begin at bit `from` to the start of `to`, and
    /// returns the preset register after them.
    fn take(self, fcs: Fcs, survey: &Survey, from: usize, count: usize, to: &mut [u8; ROW]) -> u32;

    /// Copies fewer than 64 octets to the start of `to`, which holds only zeros.
    fn copy_short(self, from: &[u8], to: &mut [u8; ROW]);

    /// Appends `octets` after the first two to `line`, with a zero after every five ones of `runs`,
    /// and says how many it took. The first two of `runs` must not be all ones.
    ///
    /// It takes a group of six in each lane at a time. It stops within a vector of the end of `octets`
    /// or a row of the end of `buffer`, or before a vector with a group that ends in sixteen ones or needs more than eight zeros.
    fn insert(self, octets: &[u8], runs: &[u8], line: &mut Packer, buffer: &mut [u8]) -> usize;
}

/// For the back ends that have none.
impl Wide for core::convert::Infallible {
    fn survey(self, _: &[u8], _: &mut Survey) -> usize {
        match self {}
    }

    fn take(self, _: Fcs, _: &Survey, _: usize, _: usize, _: &mut [u8; ROW]) -> u32 {
        match self {}
    }

    fn copy_short(self, _: &[u8], _: &mut [u8; ROW]) {
        match self {}
    }

    fn insert(self, _: &[u8], _: &[u8], _: &mut Packer, _: &mut [u8]) -> usize {
        match self {}
    }
}
