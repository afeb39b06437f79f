//! Short frames laid end to end, so that a vector kernel can insert their zeros in one sweep.

use ringwire_codec::Bits;

use super::writer::Writer;
use crate::{
    Fcs,
    kernel::{Kernel, wide::Wide},
    sizes::BATCH,
    word::FLAG,
};

/// Frames of fewer octets than this go in a batch. Longer ones gain little by the copy.
pub(super) const SHORT: usize = 64;

/// Its length is kept by the caller, where it can stay in a register.
pub(super) struct Batch {
    /// The frames and their FCS, with a zero octet for each flag.
    frames: [u8; BATCH + 2 * SHORT],
    /// The flags, with zeros between them.
    flags: [u8; BATCH + 2 * SHORT],
}

impl Batch {
    #[inline(always)]
    pub fn new() -> Self {
        Self {
            frames: [0; _],
            flags: [0; _],
        }
    }

    /// Adds a short frame after `len` octets, with an opening flag or without. Returns the new length.
    #[inline(always)]
    pub fn push(
        &mut self,
        kernel: impl Kernel,
        wide: impl Wide,
        len: usize,
        opening: bool,
        octets: &[u8],
        fcs: Fcs,
    ) -> usize {
        let begin = len + usize::from(opening);
        let end = begin + octets.len();
        let sum = kernel.crc(fcs, fcs.ones(), octets) ^ fcs.ones();
        self.flags[len] = if opening { FLAG } else { 0 };
        wide.copy_short(octets, &mut self.frames[begin..].as_chunks_mut().0[0]);
        self.frames[end..][..4].copy_from_slice(&sum.to_le_bytes());
        self.flags[end + fcs.octets()] = FLAG;
        end + fcs.octets() + 1
    }

    /// Empties its `len` octets onto the line.
    #[inline(always)]
    pub fn drain<const N: usize>(
        &mut self,
        kernel: impl Kernel,
        len: usize,
        writer: &mut Writer<'_, impl FnMut(&Bits), N>,
    ) {
        if len == 0 {
            return;
        }
        let (frames, line) = (&mut self.frames[..len], &mut self.flags[..len]);
        for (octet, frame) in line.iter_mut().zip(&*frames) {
            *octet += frame;
        }
        writer.flagged(kernel, line, frames);
        frames.fill(0);
        line.fill(0);
    }
}
