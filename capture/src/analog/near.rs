//! The places at which a signal turns round near its threshold. A pulse that noise has all but
//! swallowed leaves no edge, and only this shows where it was.

use std::ops::Range;

use ringwire_codec::NearMiss;

use super::comparator::Cut;
use super::group::{self, Group};
use super::levels::HYSTERESIS;
use crate::vector::{GROUP, places, vectorised};

/// A turn is near if it is within this share of the way from the threshold to a level.
const NEAR: f32 = 0.5;
/// The most that wait to be read. Only noise has so many.
const MOST: usize = 1 << 17;

/// Adds those within `range` of a signal with two levels to `out`.
pub(super) fn find(
    channel: u32,
    cut: Cut,
    (times, volts): (&[u64], &[f32]),
    range: Range<usize>,
    out: &mut Vec<NearMiss>,
) {
    if cut.lower.is_some() || out.len() >= MOST {
        return;
    }
    let to_level = cut.upper.hysteresis / HYSTERESIS / 2.0;
    let inner = range.start + 1..range.end.saturating_sub(1);
    vectorised!(simd => for start in inner.clone().step_by(GROUP) {
        let now = Group::load(simd, &volts[start..]);
        let rose = now.exceeds(Group::load(simd, &volts[start - 1..]));
        let turns = rose ^ Group::load(simd, &volts[start + 1..]).exceeds(now);
        let past = now.less(cut.upper.volts);
        let near = past.below(NEAR * to_level) & past.above(-NEAR * to_level);
        for place in places(turns & near & group::first(inner.end - start)) {
            let distance = (volts[start + place] - cut.upper.volts).abs();
            out.push(NearMiss::new(times[start + place], channel, distance / to_level));
        }
    });
}
