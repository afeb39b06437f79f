//! Zero insertion in eight lanes at once. Each takes six octets, and sees the two before them.

use core::arch::x86_64::{
    _mm512_add_epi64 as add, _mm512_and_si512 as and, _mm512_set1_epi64 as all,
    _mm512_slli_epi64 as up, _mm512_srli_epi64 as down, _mm512_sub_epi64 as sub, *,
};

use super::lanes::{self, WidePacker};
use crate::packer::Packer;

/// See [`Wide::insert`](crate::kernel::wide::Wide::insert).
#[inline]
#[target_feature(enable = "avx512vbmi,avx512vbmi2,avx512vpopcntdq")]
pub(super) fn insert(octets: &[u8], runs: &[u8], line: &mut Packer, buffer: &mut [u8]) -> usize {
    let spread = |row| _mm512_permutexvar_epi8(lanes::overlapping(6), lanes::load(row));
    let mut packer = WidePacker::new(*line);
    let mut taken = 0;
    while let Some(from) = octets[taken..].first_chunk()
        && let Some(runs) = runs[taken..].first_chunk()
        && let Some(to) = buffer[packer.len as usize / 8..].first_chunk_mut()
    {
        let runs = spread(runs);
        let places = down::<16>(fifths(runs));
        let added = _mm512_popcnt_epi64(places);
        // The next lane could not tell where such a run began, and a lane has room for 56 bits.
        if _mm512_cmpeq_epi64_mask(down::<48>(runs), all(0xffff)) != 0
            || _mm512_cmpgt_epi64_mask(added, all(8)) != 0
        {
            break;
        }
        // As in the portable kernel: double all that lies above the next place.
        let round = |(bits, places)| {
            let above = _mm512_xor_si512(places, sub(all(0), places));
            (add(bits, and(bits, above)), up::<1>(and(places, above)))
        };
        let (mut bits, mut places) = round(round(round(round((down::<16>(spread(from)), places)))));
        while _mm512_test_epi64_mask(places, places) != 0 {
            (bits, places) = round((bits, places));
        }
        packer.push(bits, add(added, all(48)), 8, to);
        taken += 48;
    }
    *line = packer.narrow();
    taken
}

/// The fifth, tenth and so on of each run of ones.
#[inline]
#[target_feature(enable = "avx512f")]
fn fifths(bits: __m512i) -> __m512i {
    let firsts = |runs| _mm512_andnot_si512(up::<1>(runs), runs);
    let two = and(bits, up::<1>(bits));
    let five = and(and(two, up::<2>(two)), up::<4>(bits));
    let mut later = and(five, up::<5>(five));
    let mut places = add(firsts(five), firsts(later));
    while _mm512_test_epi64_mask(later, up::<5>(later)) != 0 {
        later = and(later, up::<5>(later));
        places = add(places, firsts(later));
    }
    places
}
