//! Both CRCs by carry-less multiplication. [`powers`](super::powers) explains the arithmetic.

use super::{
    cpu::{Blocks, Cpu, Vector},
    powers::{Constants, SIDE_BY_SIDE},
};
use crate::{Fcs, kernel::wide::ROW};

#[inline(always)]
fn fold<C, B: Blocks<C>>(blocks: B, factors: B) -> B {
    blocks.times_low(factors) ^ blocks.times_high(factors)
}

/// A register, as the beginning of a vector.
#[inline(always)]
fn preset<C: Cpu>(cpu: C, register: u32) -> C::Blocks {
    let mut words = <C::Blocks as Vector<C>>::Array::default();
    words[0] = register.into();
    C::Blocks::from_array(cpu, words)
}

/// The register that `sum / y^64` makes, for blocks of at most 96 bits.
#[inline(always)]
fn reduce<C: Cpu>(cpu: C, constants: &Constants, sum: C::Blocks) -> u32 {
    let sum = cpu.sum_blocks(sum);
    let inverse = C::Block::cycle(cpu, &[constants.inverse]);
    let generator = C::Block::cycle(cpu, &[constants.generator]);
    (sum ^ sum.times_low(inverse).times_low(generator)).to_array()[1] as u32
}

/// See [`Kernel::crc`](crate::kernel::Kernel::crc).
#[inline(always)]
pub(super) fn crc<C: Cpu>(cpu: C, fcs: Fcs, register: u32, mut octets: &[u8]) -> u32 {
    let (constants, width) = (Constants::of(fcs), C::Blocks::OCTETS);
    // All that came before, moved to where the next vector begins.
    let mut sum = preset(cpu, register);
    if octets.len() >= width {
        let past_one = C::Blocks::cycle(cpu, constants.past(width));
        let stride = SIDE_BY_SIDE * width;
        if octets.len() >= stride {
            let past_all = C::Blocks::cycle(cpu, constants.past(stride));
            let mut sums = [sum; SIDE_BY_SIDE];
            for (number, sum) in sums.iter_mut().enumerate() {
                *sum = C::Blocks::load(cpu, &octets[number * width..]);
            }
            sums[0] = sums[0] ^ sum;
            octets = &octets[stride..];
            while let Some((next, rest)) = octets.split_at_checked(stride) {
                for (number, sum) in sums.iter_mut().enumerate() {
                    *sum = fold(*sum, past_all) ^ C::Blocks::load(cpu, &next[number * width..]);
                }
                octets = rest;
            }
            sum = fold(sums[0], past_one);
            for &next in &sums[1..] {
                sum = fold(sum ^ next, past_one);
            }
        }
        while let Some((next, rest)) = octets.split_at_checked(width) {
            sum = fold(sum ^ C::Blocks::load(cpu, next), past_one);
            octets = rest;
        }
    }
    let factors = C::Blocks::cycle(cpu, constants.last_row(octets.len()));
    let last = sum ^ C::Blocks::load_short(cpu, octets);
    reduce(cpu, constants, fold(last, factors))
}

/// Copies `count` octets, fewer than a row, from bit `from` of `bits` to the start of `to`, and returns
/// the preset register after them. `bits` must go on for a row and an octet.
#[inline(always)]
pub(super) fn copy_and_check<C: Cpu>(
    cpu: C,
    fcs: Fcs,
    bits: &[u8],
    from: usize,
    count: usize,
    to: &mut [u8; ROW],
) -> u32 {
    assert!(count < ROW, "only a short frame fits a row");
    let (constants, width) = (Constants::of(fcs), C::Blocks::OCTETS);
    let (row, skip) = (&bits[from / 8..][..ROW + 1], (from % 8) as u32);
    let factors = constants.last_row(count);
    let (mut first, mut sum) = (preset(cpu, fcs.ones()), preset(cpu, 0));
    let mut at = 0;
    loop {
        // The second vector has the bits that the shift takes from the end of each lane.
        let blocks = C::Blocks::load(cpu, &row[at..]) >> skip
            | C::Blocks::load(cpu, &row[at + 1..]) << (8 - skip);
        blocks.store(&mut to[at..]);
        let factors = C::Blocks::cycle(cpu, &factors[at / 8..][..C::Blocks::LANES]);
        if count - at < width {
            let last = blocks.first_octets(count - at) ^ first;
            return reduce(cpu, constants, sum ^ fold(last, factors));
        }
        sum = sum ^ fold(blocks ^ first, factors);
        first = preset(cpu, 0);
        at += width;
    }
}
