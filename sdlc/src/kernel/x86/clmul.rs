//! Both CRCs by carry-less multiplication of 128-bit blocks.

use core::arch::x86_64::{
    __m128i, _mm_clmulepi64_si128 as clmul, _mm_extract_epi32, _mm_set_epi64x, _mm_xor_si128 as xor,
};

use super::powers::Constants;
use crate::word::load;

#[inline]
#[target_feature(enable = "sse2")]
pub(super) fn vector([low, high]: [u64; 2]) -> __m128i {
    _mm_set_epi64x(high as i64, low as i64)
}

#[inline]
#[target_feature(enable = "sse2")]
fn block(words: &[[u8; 8]; 2]) -> __m128i {
    vector([u64::from_le_bytes(words[0]), u64::from_le_bytes(words[1])])
}

#[inline]
#[target_feature(enable = "pclmulqdq")]
pub(super) fn fold(block: __m128i, factors: [u64; 2]) -> __m128i {
    let factors = vector(factors);
    xor(clmul::<0x00>(block, factors), clmul::<0x11>(block, factors))
}

/// See [`Kernel::crc`](crate::kernel::Kernel::crc).
#[inline]
#[target_feature(enable = "pclmulqdq,avx")]
pub(super) fn crc(constants: &Constants, register: u32, octets: &[u8]) -> u32 {
    let (words, rest) = octets.as_chunks();
    let (mut blocks, odd_word) = words.as_chunks::<2>();
    // All that came before, moved to where the next block begins.
    let mut sum = vector([register.into(), 0]);
    if let ([head, rest @ ..], tail) = blocks.as_chunks::<4>() {
        sum = four_lanes(constants, sum, head, rest);
        blocks = tail;
    }
    for next in blocks {
        sum = fold(xor(sum, block(next)), constants.one_block);
    }
    let last = load(octets, words.len() * 8);
    let tail = odd_word
        .first()
        .map_or([last, 0], |word| [u64::from_le_bytes(*word), last]);
    let factors = constants.last_row(odd_word.len() * 8 + rest.len())[0];
    reduce(constants, fold(xor(sum, vector(tail)), factors))
}

/// `sum / y^64`, for a sum of at most 96 bits.
#[inline]
#[target_feature(enable = "pclmulqdq,avx")]
pub(super) fn reduce(constants: &Constants, sum: __m128i) -> u32 {
    let montgomery = vector(constants.montgomery);
    let multiple = clmul::<0x10>(clmul::<0x00>(sum, montgomery), montgomery);
    _mm_extract_epi32::<2>(xor(sum, multiple)) as u32
}

/// Four blocks, which are folded side by side to hide the multiplier's latency.
type Row = [[[u8; 8]; 2]; 4];

#[target_feature(enable = "pclmulqdq,avx")]
fn four_lanes(constants: &Constants, sum: __m128i, head: &Row, rest: &[Row]) -> __m128i {
    let mut lanes = [
        xor(sum, block(&head[0])),
        block(&head[1]),
        block(&head[2]),
        block(&head[3]),
    ];
    for row in rest {
        for (lane, next) in lanes.iter_mut().zip(row) {
            *lane = xor(fold(*lane, constants.four_blocks), block(next));
        }
    }
    let mut sum = vector([0, 0]);
    for lane in lanes {
        sum = fold(xor(sum, lane), constants.one_block);
    }
    sum
}
