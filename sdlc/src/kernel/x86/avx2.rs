//! AVX2's four lanes, and a block of 128 bits.

use core::arch::x86_64::*;

use super::{
    detect::{Bmi2, HasBmi2},
    word_at,
};
use crate::{
    kernel::{
        Job,
        runs::Words,
        vector::{
            cpu::{Blocks, Cpu, Lanes, Vector, operators},
            join::InTurn,
        },
    },
    word::load,
};

vector! {
    /// Four lanes.
    Ymm(__m256i): 4 lanes on HasBmi2,
    _mm256_and_si256, _mm256_or_si256, _mm256_xor_si256, _mm256_sllv_epi64, _mm256_srlv_epi64,
    _mm256_add_epi64, _mm256_sub_epi64, _mm256_set1_epi64x,
    |value| _mm256_testz_si256(value, value) != 0
}

vector! {
    /// One block.
    Xmm(__m128i): 2 lanes on HasBmi2,
    _mm_and_si128, _mm_or_si128, _mm_xor_si128, _mm_sllv_epi64, _mm_srlv_epi64,
    _mm_add_epi64, _mm_sub_epi64, _mm_set1_epi64x,
    |value| _mm_testz_si128(value, value) != 0
}

impl Cpu for Bmi2 {
    type Lanes = Ymm;
    type Blocks = Xmm;
    type Block = Xmm;
    type Join = InTurn<Self>;

    #[inline(always)]
    fn run<J: Job>(self, job: J) -> J::Output {
        self.compile(job)
    }

    #[inline(always)]
    fn extract(self, word: u64, kept: u64) -> u64 {
        // SAFETY: `self` proves that the CPU has BMI2.
        unsafe { _pext_u64(word, kept) }
    }

    #[inline(always)]
    fn spread(self, half: u32, places: u32) -> u64 {
        const EVEN: u64 = 0x5555_5555_5555_5555;
        // Put a zero after every bit, then keep only the zeros that are wanted.
        // SAFETY: `self` proves that the CPU has BMI2.
        unsafe {
            let wanted = _pdep_u64(places.into(), !EVEN);
            _pext_u64(_pdep_u64(half.into(), EVEN), EVEN + wanted)
        }
    }

    #[inline(always)]
    fn sum_blocks(self, block: Xmm) -> Xmm {
        block
    }
}

impl Xmm {
    /// Wraps a block that another vector of `_cpu` held.
    #[inline(always)]
    pub(super) fn new(_cpu: impl HasBmi2, block: __m128i) -> Self {
        Self(block)
    }
}

impl<C: HasBmi2> Lanes<C> for Ymm {
    #[inline(always)]
    fn overlapping(cpu: C, octets: &[u8], stride: usize) -> Self {
        // An octet cannot leave its half of the vector, so each half is loaded apart.
        let (low, high) = (
            Xmm::load(cpu, octets),
            Xmm::load(cpu, &octets[2 * stride..]),
        );
        let numbers = Self::cycle(cpu, &[word_at(0), word_at(stride)]);
        // SAFETY: `cpu` proves that the CPU has AVX2.
        Self(unsafe { _mm256_shuffle_epi8(_mm256_set_m128i(high.0, low.0), numbers.0) })
    }

    #[inline(always)]
    fn before(self, earlier: Self) -> Self {
        /// The second half of the first vector, and then the first half of the second.
        const MIDDLE: i32 = 0x21;
        // SAFETY: `self` proves that the CPU has AVX2.
        Self(unsafe {
            let middle = _mm256_permute2x128_si256::<MIDDLE>(earlier.0, self.0);
            _mm256_alignr_epi8::<8>(self.0, middle)
        })
    }

    #[inline(always)]
    fn ones_in_octets(self) -> Self {
        const ONES_IN_0_TO_7: i64 = i64::from_le_bytes([0, 1, 1, 2, 1, 2, 2, 3]);
        const ONES_IN_8_TO_15: i64 = i64::from_le_bytes([1, 2, 2, 3, 2, 3, 3, 4]);
        let nibble = self.all(u64::from_le_bytes([0xf; 8]));
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe {
            let ones = _mm256_broadcastsi128_si256(_mm_set_epi64x(ONES_IN_8_TO_15, ONES_IN_0_TO_7));
            let low = _mm256_shuffle_epi8(ones, (self & nibble).0);
            let high = _mm256_shuffle_epi8(ones, (self >> 4 & nibble).0);
            Self(_mm256_add_epi8(low, high))
        }
    }

    #[inline(always)]
    fn sum_octets(self) -> Self {
        // SAFETY: `self` proves that the CPU has AVX2.
        Self(unsafe { _mm256_sad_epu8(self.0, self.all(0).0) })
    }

    #[inline(always)]
    fn nonzero_octets(self) -> u64 {
        // SAFETY: `self` proves that the CPU has AVX2.
        let zeros = unsafe { _mm256_movemask_epi8(_mm256_cmpeq_epi8(self.0, self.all(0).0)) };
        u64::from(!zeros as u32)
    }
}

impl<C: HasBmi2> Blocks<C> for Xmm {
    #[inline(always)]
    fn load_short(cpu: C, octets: &[u8]) -> Self {
        let words = match octets.first_chunk() {
            Some(&word) => [u64::from_le_bytes(word), load(octets, 8)],
            None => [load(octets, 0), 0],
        };
        Self::from_array(cpu, words)
    }

    #[inline(always)]
    fn first_octets(self, count: usize) -> Self {
        // SAFETY: `self` proves that the CPU has the instructions.
        self & Self(unsafe {
            let numbers = _mm_set_epi64x(word_at(8) as i64, word_at(0) as i64);
            _mm_cmpgt_epi8(_mm_set1_epi8(count as i8), numbers)
        })
    }

    #[inline(always)]
    fn times_low(self, other: Self) -> Self {
        // SAFETY: `self` proves that the CPU has PCLMULQDQ.
        Self(unsafe { _mm_clmulepi64_si128::<0x00>(self.0, other.0) })
    }

    #[inline(always)]
    fn times_high(self, other: Self) -> Self {
        // SAFETY: `self` proves that the CPU has PCLMULQDQ.
        Self(unsafe { _mm_clmulepi64_si128::<0x11>(self.0, other.0) })
    }
}
