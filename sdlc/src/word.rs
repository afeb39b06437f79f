//! Sixty-four line bits in a `u64`, the earliest lowest.

use ringwire_codec::{Bits, bitvec::domain::Domain};

/// The flag, `01111110`.
pub(crate) const FLAG: u8 = 0x7e;

/// Eight flags.
pub(crate) const FLAGS: u64 = u64::from_le_bytes([FLAG; 8]);

/// A mask of the first `count` bits, for `count` below 64.
#[inline(always)]
pub(crate) fn first(count: u32) -> u64 {
    (1 << count) - 1
}

/// `word` as it was `delay` bits earlier, for `delay` up to 64. `before` is the word before it.
#[inline(always)]
pub(crate) fn delayed(word: u64, before: u64, delay: u32) -> u64 {
    ((u128::from(word) << 64 | u128::from(before)) >> (64 - delay)) as u64
}

/// The first eight of `octets`, or all of them and then zeros.
#[inline(always)]
pub(crate) fn load(octets: &[u8]) -> u64 {
    match octets.first_chunk() {
        Some(word) => u64::from_le_bytes(*word),
        None => (octets.iter().rev()).fold(0, |word, &octet| word << 8 | u64::from(octet)),
    }
}

/// Calls `each` with the octets that hold `bits` and the number of bits in them, in up to three
/// pieces: only a piece of one octet is ever partly filled, and then its other bits are zeros.
#[inline(always)]
pub(crate) fn pieces(bits: &Bits, mut each: impl FnMut(&[u8], usize)) {
    let (head, body, tail) = match bits.domain() {
        Domain::Enclave(part) => (Some(part), &[][..], None),
        Domain::Region { head, body, tail } => (head, body, tail),
    };
    let [head, tail] = [head, tail].map(|part| {
        part.map_or(([0], 0), |part| {
            let (from, to) = (part.head().into_inner(), part.tail().into_inner());
            ([part.load_value() >> from], usize::from(to - from))
        })
    });
    for (octets, count) in [
        (&head.0[..], head.1),
        (body, body.len() * 8),
        (&tail.0, tail.1),
    ] {
        if count != 0 {
            each(octets, count);
        }
    }
}
