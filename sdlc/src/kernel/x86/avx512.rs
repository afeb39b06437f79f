//! AVX-512's eight lanes, which are also four blocks.

use core::arch::x86_64::*;

use super::{
    avx2::Xmm,
    detect::{Avx512, HasAvx512},
    word_at,
};
use crate::{
    kernel::{
        Job,
        runs::Words,
        vector::{
            cpu::{Blocks, Compress, Cpu, Lanes, Vector, operators},
            join::AtOnce,
        },
    },
    word::first,
};

vector! {
    /// Eight lanes.
    Zmm(__m512i): 8 lanes on HasAvx512,
    _mm512_and_si512, _mm512_or_si512, _mm512_xor_si512, _mm512_sllv_epi64, _mm512_srlv_epi64,
    _mm512_add_epi64, _mm512_sub_epi64, _mm512_set1_epi64,
    |value| _mm512_test_epi64_mask(value, value) == 0
}

impl Cpu for Avx512 {
    type Lanes = Zmm;
    type Blocks = Zmm;
    type Block = Xmm;
    type Join = AtOnce<Self>;

    #[inline(always)]
    fn run<J: Job>(self, job: J) -> J::Output {
        self.compile(job)
    }

    #[inline(always)]
    fn extract(self, word: u64, kept: u64) -> u64 {
        self.bmi2().extract(word, kept)
    }

    #[inline(always)]
    fn spread(self, half: u32, places: u32) -> u64 {
        self.bmi2().spread(half, places)
    }

    #[inline(always)]
    fn sum_blocks(self, Zmm(four): Zmm) -> Xmm {
        // SAFETY: `self` proves that the CPU has the instructions.
        Xmm::new(self, unsafe {
            let two = _mm256_xor_si256(
                _mm512_castsi512_si256(four),
                _mm512_extracti64x4_epi64::<1>(four),
            );
            _mm_xor_si128(
                _mm256_castsi256_si128(two),
                _mm256_extracti128_si256::<1>(two),
            )
        })
    }
}

impl<C: HasAvx512> Lanes<C> for Zmm {
    #[inline(always)]
    fn overlapping(cpu: C, octets: &[u8], stride: usize) -> Self {
        let numbers = Self::from_array(cpu, core::array::from_fn(|lane| word_at(lane * stride)));
        Compress::<C>::shuffle(Self::load(cpu, octets), numbers)
    }

    #[inline(always)]
    fn before(self, earlier: Self) -> Self {
        // SAFETY: `self` proves that the CPU has the instruction.
        Self(unsafe { _mm512_alignr_epi64::<7>(self.0, earlier.0) })
    }

    #[inline(always)]
    fn ones_in_octets(self) -> Self {
        // SAFETY: `self` proves that the CPU has the instruction.
        Self(unsafe { _mm512_popcnt_epi8(self.0) })
    }

    #[inline(always)]
    fn sum_octets(self) -> Self {
        // SAFETY: `self` proves that the CPU has the instruction.
        Self(unsafe { _mm512_sad_epu8(self.0, self.all(0).0) })
    }

    #[inline(always)]
    fn count_ones(self) -> Self {
        // SAFETY: `self` proves that the CPU has the instruction.
        Self(unsafe { _mm512_popcnt_epi64(self.0) })
    }

    #[inline(always)]
    fn nonzero_octets(self) -> u64 {
        // SAFETY: `self` proves that the CPU has the instruction.
        unsafe { _mm512_test_epi8_mask(self.0, self.0) }
    }
}

impl<C: HasAvx512> Compress<C> for Zmm {
    #[inline(always)]
    fn each_up(self, by: Self) -> Self {
        // SAFETY: `self` proves that the CPU has the instruction.
        Self(unsafe { _mm512_sllv_epi64(self.0, by.0) })
    }

    #[inline(always)]
    fn each_down(self, by: Self) -> Self {
        // SAFETY: `self` proves that the CPU has the instruction.
        Self(unsafe { _mm512_srlv_epi64(self.0, by.0) })
    }

    #[inline(always)]
    fn shuffle(self, numbers: Self) -> Self {
        // SAFETY: `self` proves that the CPU has the instruction.
        Self(unsafe { _mm512_permutexvar_epi8(numbers.0, self.0) })
    }

    #[inline(always)]
    fn keep_octets(self, kept: u64) -> Self {
        // SAFETY: `self` proves that the CPU has the instruction.
        Self(unsafe { _mm512_maskz_mov_epi8(kept, self.0) })
    }

    #[inline(always)]
    fn compress(self, kept: u64) -> Self {
        // SAFETY: `self` proves that the CPU has the instruction.
        Self(unsafe { _mm512_maskz_compress_epi8(kept, self.0) })
    }

    #[inline(always)]
    fn widen(self) -> Self {
        // SAFETY: `self` proves that the CPU has the instruction.
        Self(unsafe { _mm512_cvtepu8_epi16(_mm512_castsi512_si256(self.0)) })
    }

    #[inline(always)]
    fn store_numbers(self, numbers: &mut [u16; 32]) {
        // SAFETY: the two types are the same size, and any bits are valid in both.
        *numbers = unsafe { core::mem::transmute::<__m512i, [u16; 32]>(self.0) };
    }
}

impl<C: HasAvx512> Blocks<C> for Zmm {
    #[inline(always)]
    fn load_short(_: C, octets: &[u8]) -> Self {
        assert!(octets.len() < size_of::<Self>(), "a vector holds no more");
        // SAFETY: `C` proves that the CPU has the instruction, and the mask admits no octet past the
        // end of the slice.
        Self(unsafe { _mm512_maskz_loadu_epi8(first(octets.len() as u32), octets.as_ptr().cast()) })
    }

    #[inline(always)]
    fn first_octets(self, count: usize) -> Self {
        Compress::<C>::keep_octets(self, first(count as u32))
    }

    #[inline(always)]
    fn times_low(self, other: Self) -> Self {
        // SAFETY: `self` proves that the CPU has the instruction.
        Self(unsafe { _mm512_clmulepi64_epi128::<0x00>(self.0, other.0) })
    }

    #[inline(always)]
    fn times_high(self, other: Self) -> Self {
        // SAFETY: `self` proves that the CPU has the instruction.
        Self(unsafe { _mm512_clmulepi64_epi128::<0x11>(self.0, other.0) })
    }
}
