//! A vector as four lanes of 64 bits, and how the bits of each are packed into one run.

use core::arch::x86_64::*;

use crate::packer::Packer;

/// Four words of `octets`, which begin `STRIDE` octets apart.
#[inline]
#[target_feature(enable = "avx2")]
pub(super) fn overlapping<const STRIDE: usize>(octets: &[u8; 32]) -> __m256i {
    const ASCENDING: i64 = 0x0706_0504_0302_0100;
    let second = ASCENDING + STRIDE as i64 * 0x0101_0101_0101_0101;
    let (low, high) = (&octets[..16], &octets[2 * STRIDE..][..16]);
    // SAFETY: each slice is as long as half a vector.
    let halves = unsafe { _mm256_loadu2_m128i(high.as_ptr().cast(), low.as_ptr().cast()) };
    _mm256_shuffle_epi8(
        halves,
        _mm256_setr_epi64x(ASCENDING, second, ASCENDING, second),
    )
}

#[inline]
#[target_feature(enable = "avx")]
pub(super) fn words(vector: __m256i) -> [u64; 4] {
    // SAFETY: the two types are the same size, and any bits are valid in both.
    unsafe { core::mem::transmute(vector) }
}

#[inline]
#[target_feature(enable = "avx")]
pub(super) fn is_zero(vector: __m256i) -> bool {
    _mm256_testz_si256(vector, vector) != 0
}

/// In each lane, the lane before it in a stream of vectors. `carry` is kept from call to call.
#[inline]
#[target_feature(enable = "avx2")]
pub(super) fn before(vector: __m256i, carry: &mut __m256i) -> __m256i {
    let rotated = _mm256_permute4x64_epi64::<0b10_01_00_11>(vector);
    _mm256_blend_epi32::<0b11>(rotated, core::mem::replace(carry, rotated))
}

/// The ones in each lane.
#[inline]
#[target_feature(enable = "avx2")]
pub(super) fn count_ones(vector: __m256i) -> __m256i {
    let (low, high) = (0x0302_0201_0201_0100, 0x0403_0302_0302_0201);
    let (table, nibble) = (
        _mm256_setr_epi64x(low, high, low, high),
        _mm256_set1_epi8(0xf),
    );
    let count = |octets| _mm256_shuffle_epi8(table, _mm256_and_si256(octets, nibble));
    let counts = _mm256_add_epi8(count(vector), count(_mm256_srli_epi64::<4>(vector)));
    _mm256_sad_epu8(counts, _mm256_setzero_si256())
}

/// Appends `N` groups of at most 56 bits, as [`Packer::push`] would, to the start of `to`, which
/// is where the string ends. Returns the length that the string had before each.
///
/// # Safety
///
/// No group may have more than 56 bits.
#[inline(always)]
pub(super) unsafe fn pack<const N: usize>(
    packer: &mut Packer,
    to: &mut [u8; 64],
    group: impl Fn(usize) -> (u64, u32),
) -> [u64; N] {
    const { assert!(N <= 8) };
    let (origin, mut at) = (packer.len & !7, packer.len % 8);
    let (mut partial, mut before) = (u64::from(packer.partial), [0; N]);
    for (index, before) in before.iter_mut().enumerate() {
        let (bits, count) = group(index);
        debug_assert!(count <= 56);
        let word = partial + (bits << (at % 8));
        // SAFETY: at most seven groups of 56 bits come before this one, so the word ends within 57 octets.
        unsafe {
            to.as_mut_ptr()
                .add(at as usize / 8)
                .cast::<u64>()
                .write_unaligned(word)
        };
        partial = word >> ((at % 8 + u64::from(count)) & 56);
        *before = origin + at;
        at += u64::from(count);
    }
    *packer = Packer {
        len: origin + at,
        partial: partial as u32,
    };
    before
}
