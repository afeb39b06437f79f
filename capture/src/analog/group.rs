//! Samples in vectors: 64 at a time to be compared, or 16 at a time to be summed.

use fearless_simd::{f32x16, mask32x16, prelude::*};

use crate::vector::GROUP;

pub(super) const LANES: usize = 16;

/// 64 samples, whose comparisons give marks.
#[derive(Clone, Copy)]
pub(super) struct Group<S: Simd>([f32x16<S>; GROUP / LANES]);

/// Joins the marks of a test on each of a group's vectors.
macro_rules! marks {
    ($at:ident => $test:expr) => {{
        let mut marks = 0;
        for $at in 0..GROUP / LANES {
            marks |= $test.to_bitmask() << ($at * LANES);
        }
        marks
    }};
}

impl<S: Simd> Group<S> {
    /// The first of `volts`. If those are too few the last is repeated, so nothing changes after it.
    #[inline(always)]
    pub fn load(simd: S, volts: &[f32]) -> Self {
        let spare;
        let group = match volts.first_chunk() {
            Some(group) => group,
            None => {
                spare = padded::<GROUP>(volts);
                &spare
            }
        };
        let [a, b, c, d] = group.as_chunks::<LANES>().0 else {
            unreachable!("a group is four vectors");
        };
        Self([
            f32x16::from_slice(simd, a),
            f32x16::from_slice(simd, b),
            f32x16::from_slice(simd, c),
            f32x16::from_slice(simd, d),
        ])
    }

    #[inline(always)]
    pub fn less(self, volts: f32) -> Self {
        let [a, b, c, d] = self.0;
        Self([a - volts, b - volts, c - volts, d - volts])
    }

    #[inline(always)]
    pub fn above(self, volts: f32) -> u64 {
        marks!(at => self.0[at].simd_gt(volts))
    }

    #[inline(always)]
    pub fn below(self, volts: f32) -> u64 {
        marks!(at => self.0[at].simd_lt(volts))
    }

    /// Where it is above the same sample of `other`.
    #[inline(always)]
    pub fn exceeds(self, other: Self) -> u64 {
        marks!(at => self.0[at].simd_gt(other.0[at]))
    }
}

#[inline(never)]
fn padded<const N: usize>(volts: &[f32]) -> [f32; N] {
    let mut padded = [volts.last().copied().unwrap_or(0.0); N];
    padded[..volts.len()].copy_from_slice(volts);
    padded
}

/// The marks of a group's first `count` samples.
#[inline(always)]
pub(super) fn first(count: usize) -> u64 {
    !u64::MAX.unbounded_shl(count.min(GROUP) as u32)
}

/// Folds `values` into a vector. If the last 16 are incomplete, the lanes beyond them keep their state.
#[inline(always)]
pub(super) fn fold<S: Simd>(
    simd: S,
    values: &[f32],
    start: f32,
    step: impl Fn(f32x16<S>, f32x16<S>) -> f32x16<S>,
) -> f32x16<S> {
    let (whole, rest) = values.as_chunks::<LANES>();
    let mut state = f32x16::splat(simd, start);
    for values in whole {
        state = step(state, f32x16::from_slice(simd, values));
    }
    if !rest.is_empty() {
        let last = step(state, f32x16::from_slice(simd, &padded::<LANES>(rest)));
        state = mask32x16::from_bitmask(simd, first(rest.len())).select(last, state);
    }
    state
}

/// The sum of a term for each of some values, where `$value` stands for 16 of them.
macro_rules! sum {
    ($simd:expr, $values:expr, |$value:ident| $term:expr) => {
        $crate::analog::group::fold(
            $simd,
            $values,
            0.0,
            #[inline(always)]
            |sum, $value| sum + $term,
        )
        .reduce_sum()
    };
}
pub(super) use sum;

/// A set-reset flip-flop that takes 64 samples at a time.
#[derive(Clone, Copy)]
pub(super) struct Latch(pub bool);

impl Latch {
    /// The state before each sample, and after it. No sample may both `set` and `reset`.
    #[inline(always)]
    pub fn run(&mut self, set: u64, reset: u64) -> [u64; 2] {
        // In this sum a set starts a carry, a reset ends it, and any other sample passes it on.
        let keeps = !reset;
        let before = keeps.wrapping_add(set).wrapping_add(self.0.into()) ^ keeps ^ set;
        let after = set | keeps & before;
        self.0 = after >> (GROUP - 1) == 1;
        [before, after]
    }
}
