//! The sizes of the working buffers, none of which changes a result.
//!
//! Faults hide where a buffer ends, so a fuzzing build makes them all small: a short input then
//! reaches each end many times.

const fn usual_or_fuzzing(usual: usize, fuzzing: usize) -> usize {
    if cfg!(fuzzing) { fuzzing } else { usual }
}

/// A word, which a packer may store past the end of its string.
const SPARE: usize = 8;

/// The octets of stack in which a framer puts a piece of the line together.
pub(crate) const SCRATCH: usize = usual_or_fuzzing(512, 128) + SPARE;

/// The same when it is given many frames at once.
pub(crate) const SCRATCH_FOR_MANY: usize = usual_or_fuzzing(4096, 256) + SPARE;

/// The octets after which a framer's batch of short frames is full.
pub(crate) const BATCH: usize = usual_or_fuzzing(1024, 160);

/// The steps in a deframer's first survey of a stretch of short frames.
pub(crate) const FIRST_SURVEY_STEPS: usize = usual_or_fuzzing(4, 1);

/// The most steps in one survey.
pub(crate) const SURVEY_STEPS: usize = usual_or_fuzzing(32, 4);
