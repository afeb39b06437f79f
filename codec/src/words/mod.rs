//! Rewrites bit strings 64 bits at a time, for the codes that keep their length.

// Soft-float targets, such as kernels and UEFI, lack SSE2 and may not touch vector registers.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod x86;

use bitvec::{domain::Domain, field::BitField};

use crate::Bits;

type Word = [u8; 8];

/// The words in a block, for short inputs and for every input on a small machine.
/// A fuzzing build makes both kinds of block small, so that a short input reaches their ends.
const SMALL: usize = if cfg!(fuzzing) { 2 } else { 32 };

/// The words from which an input is long. Below it, to clear a large block costs more than it saves.
const LONG: usize = 8 * SMALL;

/// For long inputs. A deframer loses little to calls of this size, and it fits the nearest cache.
const LARGE: usize = if cfg!(fuzzing) {
    12
} else if cfg!(target_pointer_width = "64") {
    2048
} else {
    SMALL
};

/// The 64 bits that came last, the latest at the top, after `len` (1 to 64) more from `word`.
#[inline]
pub(crate) fn shift_in(history: u64, word: u64, len: u32) -> u64 {
    history.unbounded_shr(len) + (word << (u64::BITS - len))
}

/// `word` as it was `by` (1 to 63) bits earlier in the stream.
#[inline]
pub(crate) fn delayed(history: u64, word: u64, by: u32) -> u64 {
    (word << by) + (history >> (u64::BITS - by))
}

/// Rewrites `input` up to 64 bits at a time. `step` gets the history, a word and its length.
#[inline]
pub(crate) fn map_words(
    input: &Bits,
    history: &mut u64,
    step: impl Fn(&mut u64, u64, u32) -> u64,
    mut sink: impl FnMut(&Bits),
) {
    let (head, body) = match input.domain() {
        Domain::Enclave(_) => (input.len(), &[][..]),
        Domain::Region { head, body, .. } => (
            head.map_or(0, |head| head.mask().into_inner().count_ones() as usize),
            body,
        ),
    };
    let (words, _) = body.as_chunks::<8>();
    let (head, rest) = input.split_at(head);
    let part = |bits: &Bits, history: &mut u64, sink: &mut dyn FnMut(&Bits)| {
        if !bits.is_empty() {
            let octets = step(history, bits.load_le(), bits.len() as u32).to_le_bytes();
            sink(&Bits::from_slice(&octets)[..bits.len()]);
        }
    };

    part(head, history, &mut sink);
    match words.len() {
        0 => {}
        1..LONG => map_blocks::<SMALL>(words, history, &step, &mut sink),
        _ => map_blocks::<LARGE>(words, history, &step, &mut sink),
    }
    part(&rest[words.len() * 64..], history, &mut sink);
}

/// Out of line, so that only a call that needs the block has it on its stack.
#[inline(never)]
fn map_blocks<const N: usize>(
    words: &[Word],
    history: &mut u64,
    step: &impl Fn(&mut u64, u64, u32) -> u64,
    sink: &mut impl FnMut(&Bits),
) {
    /// Aligned, so that no vector is stored across two cache lines.
    #[repr(align(64))]
    struct Block<const N: usize>([Word; N]);

    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    use x86::map_block;

    let mut block = Block([[0; 8]; N]);
    for words in words.chunks(N) {
        let mapped = &mut block.0[..words.len()];
        *history = map_block(words, mapped, *history, step);
        sink(Bits::from_slice(mapped.as_flattened()));
    }
}

/// Returns the history after `words`. The compiler vectorises this for a step that remembers
/// only its input, as those of the decoders do.
#[inline(always)]
fn map_block(
    words: &[Word],
    mapped: &mut [Word],
    mut history: u64,
    step: &impl Fn(&mut u64, u64, u32) -> u64,
) -> u64 {
    for (out, word) in mapped.iter_mut().zip(words) {
        *out = step(&mut history, u64::from_le_bytes(*word), u64::BITS).to_le_bytes();
    }
    history
}
