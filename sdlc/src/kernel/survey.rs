//! What a vector kernel learns about a whole stretch of line at once.

use crate::Fcs;

/// The octets of line in one step of a survey.
pub(crate) const STEP: usize = 56;

/// The most steps in one survey.
pub(crate) const STEPS: usize = 32;

/// The most flags that one step records.
pub(crate) const FLAGS_A_STEP: usize = 32;

/// A stretch of line without its inserted zeros, and the offset just past each flag in it.
pub(crate) struct Survey {
    /// The bits, and a margin for whole vectors.
    pub clean: [u8; 2048 + 72],
    pub on_line: [u16; STEPS * FLAGS_A_STEP],
    pub in_clean: [u16; STEPS * FLAGS_A_STEP],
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

/// The primitives of a back end that has vectors wide enough to make a survey pay.
pub(crate) trait Surveyor: Copy {
    /// Surveys `line` after its first octet, and says how many flags it found.
    ///
    /// It stops within 64 octets of the end, or before a step with too many flags, seven ones, or
    /// a flag after five ones, whose first zero is shared or passes for an inserted one.
    fn survey(self, line: &[u8], survey: &mut Survey) -> usize;

    /// The preset register after `count` clean octets, fewer than 64, that begin at bit `from`.
    fn crc_at(self, fcs: Fcs, survey: &Survey, from: usize, count: usize) -> u32;

    /// Fills `to` with the clean bits that begin at bit `from`.
    fn copy(self, survey: &Survey, from: usize, to: &mut [u8; 64]);
}

/// For the back ends that have none.
impl Surveyor for core::convert::Infallible {
    fn survey(self, _: &[u8], _: &mut Survey) -> usize {
        match self {}
    }

    fn crc_at(self, _: Fcs, _: &Survey, _: usize, _: usize) -> u32 {
        match self {}
    }

    fn copy(self, _: &Survey, _: usize, _: &mut [u8; 64]) {
        match self {}
    }
}
