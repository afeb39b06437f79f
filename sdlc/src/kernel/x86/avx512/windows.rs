//! Zero removal in eight lanes at once. Each takes seven octets of line, and sees the one before them.

use core::arch::x86_64::{
    _mm512_add_epi64 as add, _mm512_and_si512 as and, _mm512_set1_epi64 as all,
    _mm512_srli_epi64 as down, _mm512_sub_epi64 as sub, *,
};

use super::lanes::{WidePacker, load, overlapping};

/// Eight of [`Window`](crate::kernel::Window), with 56 new bits each.
pub(super) struct Windows {
    pub bits: __m512i,
    pub after_five: __m512i,
    /// The zeros that follow five ones and no more.
    pub inserted: __m512i,
    pub after_six: __m512i,
}

impl Windows {
    /// Looks at the 56 octets of `line` after its first.
    #[inline]
    #[target_feature(enable = "avx512vbmi")]
    pub fn new(line: &[u8; 64]) -> Self {
        let word = _mm512_permutexvar_epi8(overlapping(7), load(line));
        let bits = down::<8>(word);
        let after_two = and(and(down::<7>(word), down::<6>(word)), all(i64::MAX >> 7));
        let after_five = and(
            and(after_two, down::<5>(word)),
            and(down::<4>(word), down::<3>(word)),
        );
        let after_six = and(after_five, down::<2>(word));
        let inserted = _mm512_andnot_si512(_mm512_or_si512(bits, after_six), after_five);
        Self {
            bits,
            after_five,
            inserted,
            after_six,
        }
    }

    /// Appends the first `count` of them to `packer`, less the inserted zeros.
    #[inline]
    #[target_feature(enable = "avx512vbmi,avx512vbmi2,avx512vpopcntdq")]
    pub fn keep(&self, packer: &mut WidePacker, count: u32, to: &mut [u8; 64]) {
        // As in the portable kernel: double all that lies below the next place, which fills the gap.
        let round = |(bits, places)| {
            let below = sub(places, all(1));
            (add(bits, and(bits, below)), and(places, below))
        };
        let (mut bits, mut places) = round(round(round(round((self.bits, self.inserted)))));
        while _mm512_test_epi64_mask(places, places) != 0 {
            (bits, places) = round((bits, places));
            (bits, places) = (down::<1>(bits), down::<1>(places));
        }
        packer.push(
            down::<4>(bits),
            sub(all(56), _mm512_popcnt_epi64(self.inserted)),
            count,
            to,
        );
    }
}
