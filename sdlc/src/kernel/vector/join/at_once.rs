//! Shifts each lane to the place in an octet where it belongs, and compresses the octets that the
//! lanes finish into one run.

use super::{Join, Marks, Starts};
use crate::{
    kernel::{
        runs::{Words, close_gap},
        vector::{
            cpu::{Compress, Cpu, Lanes, Vector},
            scan::{NEW_BITS, NEW_OCTETS, Windows},
        },
        wide::ROW,
    },
    packer::Packer,
};

/// A one in each octet of a word.
const EACH_OCTET: u64 = 0x0101_0101_0101_0101;

/// A one in each 16 bits of a word.
const EACH_NUMBER: u64 = 0x0001_0001_0001_0001;

/// In each octet of a word, the number of a lane's first octet.
const LANE_STARTS: u64 = u64::from_le_bytes([0, 8, 16, 24, 32, 40, 48, 56]);

/// For each lane, a bit for each lane before it.
const LANES_BEFORE: u64 = u64::from_le_bytes([0, 0b1, 0b11, 0b111, 0xf, 0x1f, 0x3f, 0x7f]);

/// Each octet's own number.
const ASCENDING: [u8; ROW] = {
    let (mut octets, mut number) = ([0; ROW], 0);
    while number < ROW {
        octets[number] = number as u8;
        number += 1;
    }
    octets
};

/// In random data the busiest window seldom has more inserted zeros, so the branch is predicted.
const SURE_ROUNDS: u32 = 4;

pub(crate) struct AtOnce<C: Cpu> {
    cpu: C,
    len: u64,
    /// The unfinished octet, in the last lane.
    partial: C::Lanes,
}

/// In each lane, the sum of the `counts` of the lanes before it, and the sum of all. Each is below 256.
#[inline(always)]
fn sums<C, V: Compress<C>>(counts: V) -> (V, u64) {
    let gathered = counts.shuffle(counts.all(LANE_STARTS));
    let before = gathered.keep_octets(LANES_BEFORE).sum_octets();
    (before, gathered.sum_octets().to_array()[0])
}

impl<C: Cpu<Lanes: Compress<C>>> Join<C> for AtOnce<C> {
    #[inline(always)]
    fn new(cpu: C, packer: Packer) -> Self {
        Self {
            cpu,
            len: packer.len,
            partial: C::Lanes::cycle(cpu, &[packer.partial.into()]),
        }
    }

    #[inline(always)]
    fn len(&self) -> u64 {
        self.len
    }

    #[inline(always)]
    fn end(self) -> Packer {
        Packer {
            len: self.len,
            partial: self.partial.to_array()[C::Lanes::LANES - 1] as u32,
        }
    }

    #[inline(always)]
    fn push(&mut self, bits: C::Lanes, lens: C::Lanes, to: &mut [u8; ROW]) -> Starts<C> {
        let (before, total) = sums(lens);
        let starts = before.plus(bits.all(self.len));
        let used = starts & bits.all(7);
        let bits = bits.each_up(used);
        let finished = used.plus(lens) & bits.all(!7);
        // Each lane finishes an octet, so what it leaves over does not depend on the lane before.
        let left_over = bits.each_down(finished);
        let bits = bits | left_over.before(self.partial);
        let whole_octets = !bits.all(u64::MAX).each_up(finished);
        bits.compress(whole_octets.nonzero_octets()).store(to);
        self.len += total;
        self.partial = left_over;
        starts.to_array()
    }

    #[inline(always)]
    fn keep(&mut self, windows: &Windows<'_, C::Lanes>, to: &mut [u8; ROW]) -> Starts<C> {
        let (mut bits, mut places) = (windows.bits, windows.inserted);
        for _ in 0..SURE_ROUNDS {
            close_gap(&mut bits, &mut places);
        }
        while !places.is_zero() {
            close_gap(&mut bits, &mut places);
            (bits, places) = (bits >> 1, places >> 1);
        }
        let whole = bits.all(NEW_BITS.into());
        let lens = whole.minus(windows.inserted.count_ones());
        self.push(bits >> SURE_ROUNDS, lens, to)
    }

    #[inline(always)]
    fn mark(&self, windows: &Windows<'_, C::Lanes>, starts: Starts<C>, marks: Marks<'_, C::Lanes>) {
        let Marks { ends, octets, .. } = marks;
        // No sum or difference here leaves its octet, or its 16 bits once widened.
        let tops = ends.all(EACH_OCTET << 7);
        let in_octet = ((ends | tops).minus(ends.all(EACH_OCTET)) & !tops).ones_in_octets();
        let numbers = C::Lanes::overlapping(self.cpu, &ASCENDING, NEW_OCTETS);
        let in_step = (numbers.compress(octets).widen() << 3)
            .plus(in_octet.compress(octets).widen())
            .plus(ends.all(EACH_NUMBER));
        let line_start = ends.all(marks.line_start as u64 * EACH_NUMBER);
        in_step.plus(line_start).store_numbers(marks.on_line);

        // No zero is inserted in the seven bits before a flag's last, so whole octets are counted.
        let (in_lanes_before, _) = sums(windows.inserted.count_ones());
        let mut removed = in_lanes_before | windows.inserted.ones_in_octets() << 8;
        for reach in [8, 16, 32] {
            removed = removed.plus(removed << reach);
        }
        let clean_start = ends.all(starts[0] * EACH_NUMBER);
        let in_clean = in_step.minus(removed.compress(octets).widen());
        in_clean.plus(clean_start).store_numbers(marks.in_clean);
    }
}
