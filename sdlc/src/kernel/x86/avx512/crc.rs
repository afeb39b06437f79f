//! Both CRCs by carry-less multiplication of 512-bit rows.

use core::arch::x86_64::*;

use super::lanes::{load, load_short};
use crate::{
    kernel::x86::{
        clmul::{reduce, vector},
        powers::Constants,
    },
    word::first,
};

#[inline]
#[target_feature(enable = "avx512f,vpclmulqdq")]
fn fold(row: __m512i, factors: __m512i) -> __m512i {
    _mm512_xor_si512(
        _mm512_clmulepi64_epi128::<0x00>(row, factors),
        _mm512_clmulepi64_epi128::<0x11>(row, factors),
    )
}

/// Shifts `octets` through a CRC register. Fewer than 64 take no loop and no branch.
#[inline]
#[target_feature(enable = "avx512bw,vpclmulqdq")]
pub(super) fn crc(constants: &Constants, register: u32, octets: &[u8]) -> u32 {
    let (rows, rest) = octets.as_chunks::<64>();
    let mut sum = _mm512_zextsi128_si512(vector([register.into(), 0]));
    for row in rows {
        let row = load(row);
        sum = fold(
            _mm512_xor_si512(sum, row),
            _mm512_broadcast_i32x4(vector(constants.four_blocks)),
        );
    }
    let row = load_short(rest);
    finish(constants, _mm512_xor_si512(sum, row), rest.len())
}

/// Shifts the first `count` octets of `row`, fewer than 64, through a CRC register.
#[inline]
#[target_feature(enable = "avx512bw,vpclmulqdq")]
pub(super) fn of_row(constants: &Constants, register: u32, row: __m512i, count: usize) -> u32 {
    let row = _mm512_maskz_mov_epi8(first(count as u32), row);
    finish(
        constants,
        _mm512_xor_si512(_mm512_zextsi128_si512(vector([register.into(), 0])), row),
        count,
    )
}

/// `sum / y^(8 * count)`, for a count below 64.
#[inline]
#[target_feature(enable = "avx512f,vpclmulqdq")]
fn finish(constants: &Constants, sum: __m512i, count: usize) -> u32 {
    let factors = constants.last_row(count);
    // SAFETY: `factors` is as long as a vector.
    let sum = fold(sum, unsafe { _mm512_loadu_si512(factors.as_ptr().cast()) });
    let sum = _mm256_xor_si256(
        _mm512_castsi512_si256(sum),
        _mm512_extracti64x4_epi64::<1>(sum),
    );
    reduce(
        constants,
        _mm_xor_si128(
            _mm256_castsi256_si128(sum),
            _mm256_extracti128_si256::<1>(sum),
        ),
    )
}
