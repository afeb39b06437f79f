//! Finds runs of ones with shifts and masks, in a window of 64 bits.
//!
//! A window begins with an octet that was consumed already, so a run across two windows is seen
//! whole and nothing has to be carried from one to the next.

use super::Kernel;
use crate::{packer::Packer, word::five_ones};

/// The new bits of a window, at most 56, and two masks over them.
pub(crate) struct Window {
    pub bits: u64,
    /// The zeros that follow five ones.
    pub inserted: u64,
    /// The bits that follow six ones.
    pub after_six: u64,
}

impl Window {
    /// Looks at `word`, of which the first `old` bits, at least eight, were consumed already.
    #[inline(always)]
    pub fn new(word: u64, old: u32) -> Self {
        let after_five = five_ones(word) << 1;
        Self {
            bits: word >> old,
            inserted: (after_five & !word) >> old,
            after_six: (after_five & after_five << 1) >> old,
        }
    }

    /// Appends its `count` bits to `body`, less the inserted zeros.
    #[inline(always)]
    pub fn keep(&self, kernel: impl Kernel, body: &mut Packer, buffer: &mut [u8], count: u32) {
        let (bits, removed) = kernel.remove_zeros(self.bits, self.inserted);
        body.push(buffer, bits, count - removed);
    }
}

/// [`Kernel::collect`], one window at a time.
#[inline(always)]
pub(super) fn collect(
    kernel: impl Kernel,
    line: &[u8],
    body: &mut Packer,
    buffer: &mut [u8],
) -> usize {
    let mut rest = line;
    while let Some(word) = rest.first_chunk() {
        let window = Window::new(u64::from_le_bytes(*word), 8);
        if window.after_six != 0 {
            break;
        }
        window.keep(kernel, body, buffer, 56);
        rest = &rest[7..];
    }
    line.len() - rest.len()
}
