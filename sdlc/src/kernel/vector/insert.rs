//! Zero insertion. Each lane takes a group of six octets, and sees the two before them.

use super::{
    cpu::{Cpu, Lanes, Vector},
    join::Join,
    scan::NEW_BITS,
};
use crate::{
    kernel::runs::{Words, fifths, open_gap},
    packer::Packer,
    word::five_ones,
};

const GROUP_OCTETS: usize = 6;
const GROUP_BITS: u32 = GROUP_OCTETS as u32 * 8;
const OLD_BITS: u32 = u64::BITS - GROUP_BITS;

/// See [`Wide::insert`](crate::kernel::wide::Wide::insert).
#[inline(always)]
pub(super) fn insert<C: Cpu>(
    cpu: C,
    octets: &[u8],
    runs: &[u8],
    line: &mut Packer,
    buffer: &mut [u8],
) -> usize {
    let (mut taken, mut joined) = (0, C::Join::new(cpu, *line));
    let step = C::Lanes::LANES * GROUP_OCTETS;
    let Some(mut ready) = groups(cpu, octets, runs) else {
        return 0;
    };
    while let Some(to) = joined.room(buffer) {
        taken += step;
        // The next vector is begun first, so that the CPU works on it while it joins this one.
        let next = groups(cpu, &octets[taken..], &runs[taken..]);
        joined.push(ready.bits, ready.lens, to);
        let Some(next) = next else { break };
        ready = next;
    }
    *line = joined.end();
    taken
}

/// A group with its zeros in each lane.
struct Groups<V> {
    bits: V,
    lens: V,
}

/// The groups that follow the first two octets, unless one of them does not suit a lane.
#[inline(always)]
fn groups<C: Cpu>(cpu: C, octets: &[u8], runs: &[u8]) -> Option<Groups<C::Lanes>> {
    let (octets, runs) = (
        octets.get(..C::Lanes::OCTETS)?,
        runs.get(..C::Lanes::OCTETS)?,
    );
    let runs = C::Lanes::overlapping(cpu, runs, GROUP_OCTETS);
    let mut places = fifths(five_ones(runs), 1) >> OLD_BITS;
    let lens = places.count_ones().plus(runs.all(GROUP_BITS.into()));
    // The next lane could not tell where a run began that fills all the old bits that it sees.
    let endless = (runs >> GROUP_BITS).plus(runs.all(1)) >> OLD_BITS;
    let overfull = runs.all(NEW_BITS.into()).minus(lens) >> (u64::BITS - 1);
    if !(endless | overfull).is_zero() {
        return None;
    }
    let mut bits = C::Lanes::overlapping(cpu, octets, GROUP_OCTETS) >> OLD_BITS;
    // In random data the busiest lane seldom needs more zeros than this, so the branch is predicted.
    let sure_rounds = if C::Lanes::LANES > 4 { 4 } else { 3 };
    for _ in 0..sure_rounds {
        open_gap(&mut bits, &mut places);
    }
    while !places.is_zero() {
        open_gap(&mut bits, &mut places);
    }
    Some(Groups { bits, lens })
}
