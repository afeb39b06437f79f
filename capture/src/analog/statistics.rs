//! Measures of a run of values that several parts need.

use fearless_simd::{f32x16, prelude::*};

use super::group::{self, Group, LANES};
use crate::vector::{GROUP, places, vectorised};

/// The `rank`th least and greatest values, counted from 0.
pub(crate) fn extremes(volts: &[f32], rank: usize) -> (f32, f32) {
    if rank >= volts.len() {
        return (f32::INFINITY, f32::NEG_INFINITY);
    }
    // Each lane of each stretch has its extremes. Those bound the ones sought, the more closely
    // the more they outnumber the rank.
    let stretch = volts.len().div_ceil(rank / 4 + 1).next_multiple_of(LANES);
    let (mut lows, mut highs) = (Vec::new(), Vec::new());
    vectorised!(simd => for part in volts.chunks(stretch) {
        let mut low = f32x16::splat(simd, f32::INFINITY);
        let mut high = -low;
        let (whole, rest) = part.as_chunks::<LANES>();
        for values in whole {
            let values = f32x16::from_slice(simd, values);
            (low, high) = (low.min(values), high.max(values));
        }
        lows.extend_from_slice(rest);
        highs.extend_from_slice(rest);
        lows.extend_from_slice(low.as_slice());
        highs.extend_from_slice(high.as_slice());
    });
    let least = |values: &mut [f32]| {
        (rank < values.len()).then(|| *values.select_nth_unstable_by(rank, f32::total_cmp).1)
    };
    let most = |values: &mut [f32]| {
        let place = values.len().checked_sub(rank + 1)?;
        Some(*values.select_nth_unstable_by(place, f32::total_cmp).1)
    };
    let floor = least(&mut lows).unwrap_or(f32::INFINITY);
    let ceiling = most(&mut highs).unwrap_or(f32::NEG_INFINITY);
    if rank == 0 {
        return (floor, ceiling);
    }
    lows.clear();
    highs.clear();
    vectorised!(simd => for part in volts.chunks(GROUP) {
        let (group, own) = (Group::load(simd, part), group::first(part.len()));
        lows.extend(places(group.below(floor) & own).map(|place| part[place]));
        highs.extend(places(group.above(ceiling) & own).map(|place| part[place]));
    });
    (
        least(&mut lows).unwrap_or(floor),
        most(&mut highs).unwrap_or(ceiling),
    )
}

/// The value that about `part` of `values` lie below. Of many, a selection is consulted.
pub(crate) fn quantile(values: &[f32], part: f32) -> Option<f32> {
    /// Enough to place a quartile within a few percent.
    const CONSULTED: usize = 2048;
    /// Steps of the golden ratio, in 32 bits, fall in with no period that the values may have.
    const GOLDEN: u32 = 0x9e37_79b9;
    let mut chosen: Vec<f32> = if values.len() <= CONSULTED {
        values.to_vec()
    } else {
        let place = |turn: u32| (u64::from(turn.wrapping_mul(GOLDEN)) * values.len() as u64) >> 32;
        let turns = 0..CONSULTED as u32;
        turns.map(|turn| values[place(turn) as usize]).collect()
    };
    let rank = ((chosen.len() as f32 * part) as usize).min(chosen.len().checked_sub(1)?);
    Some(*chosen.select_nth_unstable_by(rank, f32::total_cmp).1)
}
