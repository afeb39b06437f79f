//! The loop over a block, compiled again for wider vectors and chosen at run time.
#![allow(unsafe_code)]

use super::Word;

cpufeatures::new!(has_avx2, "avx2");
cpufeatures::new!(has_avx512, "avx2", "avx512f", "avx512bw", "avx512vbmi2");

#[target_feature(enable = "avx2")]
fn avx2(
    words: &[Word],
    mapped: &mut [Word],
    history: u64,
    step: &impl Fn(&mut u64, u64, u32) -> u64,
) -> u64 {
    super::map_block(words, mapped, history, step)
}

#[target_feature(enable = "avx512vbmi2")]
fn avx512(
    words: &[Word],
    mapped: &mut [Word],
    history: u64,
    step: &impl Fn(&mut u64, u64, u32) -> u64,
) -> u64 {
    super::map_block(words, mapped, history, step)
}

#[inline]
pub(super) fn map_block(
    words: &[Word],
    mapped: &mut [Word],
    history: u64,
    step: &impl Fn(&mut u64, u64, u32) -> u64,
) -> u64 {
    if has_avx512::get() {
        // SAFETY: the CPU has just been found to have the features.
        unsafe { avx512(words, mapped, history, step) }
    } else if has_avx2::get() {
        // SAFETY: the CPU has just been found to have the feature.
        unsafe { avx2(words, mapped, history, step) }
    } else {
        super::map_block(words, mapped, history, step)
    }
}

#[cfg(test)]
mod tests {
    use super::{Word, avx2, has_avx2};

    /// The tests of the codes run the widest loop that the CPU has, which may not be this one.
    #[test]
    fn the_avx2_loop_carries_history_from_word_to_word() {
        if has_avx2::get() {
            let words: [Word; 37] = core::array::from_fn(|n| (n as u64 + 11).pow(2).to_le_bytes());
            let mut mapped = [[0; 8]; 37];
            let difference = |last: &mut u64, word, _| word - core::mem::replace(last, word);
            // SAFETY: the CPU has just been found to have the feature.
            let history = unsafe { avx2(&words, &mut mapped, 100, &difference) };
            assert_eq!(history, 47 * 47);
            assert_eq!(
                mapped,
                core::array::from_fn(|n| (2 * n as u64 + 21).to_le_bytes())
            );
        }
    }
}
