//! Zero insertion in four lanes at once. Each takes six octets, and sees the two before them.

use core::arch::x86_64::{
    _mm256_add_epi64 as add, _mm256_and_si256 as and, _mm256_set1_epi64x as all,
    _mm256_slli_epi64 as up, _mm256_srli_epi64 as down, *,
};

use super::lanes::{count_ones, is_zero, overlapping, pack, words};
use crate::packer::Packer;

/// See [`Wide::insert`](crate::kernel::wide::Wide::insert).
#[inline]
#[target_feature(enable = "avx2,bmi2")]
pub(super) fn insert(octets: &[u8], runs: &[u8], line: &mut Packer, buffer: &mut [u8]) -> usize {
    let (mut packer, mut taken) = (*line, 0);
    while let Some(from) = octets[taken..].first_chunk()
        && let Some(runs) = runs[taken..].first_chunk()
        && let Some(to) = buffer[packer.len as usize / 8..].first_chunk_mut()
        && let Some(low) = groups(from, runs, 0)
        && let Some(high) = groups(from, runs, 24)
    {
        let (bits, lens) = (
            [low.0, high.0].map(|it| words(it)),
            [low.1, high.1].map(|it| words(it)),
        );
        let group = |index: usize| {
            (
                bits.as_flattened()[index],
                lens.as_flattened()[index] as u32,
            )
        };
        // SAFETY: `groups` gives none of more than 56 bits.
        unsafe { pack::<8>(&mut packer, to, group) };
        taken += 48;
    }
    *line = packer;
    taken
}

/// The four groups that follow octet `at + 1`, with their zeros, and their lengths.
#[inline]
#[target_feature(enable = "avx2")]
fn groups(octets: &[u8; 64], runs: &[u8; 64], at: usize) -> Option<(__m256i, __m256i)> {
    let spread = |row: &[u8; 64]| overlapping::<6>(&row[at..].as_chunks().0[0]);
    let runs = spread(runs);
    let places = down::<16>(fifths(runs));
    let lens = add(count_ones(places), all(48));
    // The next lane could not tell where such a run began, and a lane has room for 56 bits.
    let endless = _mm256_cmpeq_epi64(down::<48>(runs), all(0xffff));
    if !is_zero(_mm256_or_si256(endless, _mm256_cmpgt_epi64(lens, all(56)))) {
        return None;
    }
    // As in the portable kernel: double all that lies above the next place.
    let round = |(bits, places)| {
        let above = _mm256_xor_si256(places, _mm256_sub_epi64(all(0), places));
        (add(bits, and(bits, above)), up::<1>(and(places, above)))
    };
    let (mut bits, mut places) = round(round(round((down::<16>(spread(octets)), places))));
    while !is_zero(places) {
        (bits, places) = round((bits, places));
    }
    Some((bits, lens))
}

/// The fifth, tenth and so on of each run of ones.
#[inline]
#[target_feature(enable = "avx2")]
fn fifths(bits: __m256i) -> __m256i {
    let firsts = |runs| _mm256_andnot_si256(up::<1>(runs), runs);
    let two = and(bits, up::<1>(bits));
    let five = and(and(two, up::<2>(two)), up::<4>(bits));
    let mut later = and(five, up::<5>(five));
    let mut places = add(firsts(five), firsts(later));
    while !is_zero(and(later, up::<5>(later))) {
        later = and(later, up::<5>(later));
        places = add(places, firsts(later));
    }
    places
}
