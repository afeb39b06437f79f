//! Zero removal: through one long frame, and across many short ones.

use super::{
    cpu::{Cpu, Lanes, Vector},
    join::{Join, Marks},
};
use crate::{
    kernel::{
        runs::Words,
        wide::{FLAGS_A_STEP, Survey},
    },
    packer::Packer,
    word::{first, five_ones},
};

/// The new octets in a window, which follow one that was seen already.
pub(super) const NEW_OCTETS: usize = 7;

/// The same in bits.
pub(super) const NEW_BITS: u32 = NEW_OCTETS as u32 * 8;

/// A [`Window`](crate::kernel::Window) in each lane.
pub(crate) struct Windows<'a, V> {
    /// The octets that they look at.
    pub line: &'a [u8],
    pub bits: V,
    pub after_five: V,
    pub after_six: V,
    /// The zeros that follow five ones and no more.
    pub inserted: V,
}

/// Looks at the octets of `line` after its first.
#[inline(always)]
fn windows<C: Cpu>(cpu: C, line: &[u8]) -> Windows<'_, C::Lanes> {
    let words = C::Lanes::overlapping(cpu, line, NEW_OCTETS);
    let bits = words >> 8;
    let after_five = five_ones(words) >> 7 & words.all(first(NEW_BITS));
    let after_six = after_five & words >> 2;
    Windows {
        line,
        bits,
        after_five,
        after_six,
        inserted: after_five & !(bits | after_six),
    }
}

/// [`Kernel::collect`](crate::kernel::Kernel::collect), which also stops within a vector of the
/// end of `line`, or a row of the end of `buffer`.
#[inline(always)]
pub(super) fn collect<C: Cpu>(cpu: C, line: &[u8], body: &mut Packer, buffer: &mut [u8]) -> usize {
    let (mut rest, mut joined) = (line, C::Join::new(cpu, *body));
    while let Some(from) = rest.get(..C::Lanes::OCTETS)
        && let Some(to) = joined.room(buffer)
    {
        let windows = windows(cpu, from);
        let starts = joined.keep(&windows, to);
        if !windows.after_six.is_zero() {
            // To take back the windows from the stop on costs less than a branch on each.
            let stop = windows.after_six.nonzero_octets().trailing_zeros() as usize / 8;
            let len = starts[stop];
            let partial = u32::from(buffer[(len / 8) as usize]) & first(len as u32 % 8) as u32;
            *body = Packer { len, partial };
            return line.len() - rest.len() + stop * NEW_OCTETS;
        }
        rest = &rest[C::Lanes::LANES * NEW_OCTETS..];
    }
    *body = joined.end();
    line.len() - rest.len()
}

/// See [`Wide::survey`](crate::kernel::wide::Wide::survey).
#[inline(always)]
pub(super) fn survey<C: Cpu>(cpu: C, line: &[u8], survey: &mut Survey) -> usize {
    let mut joined = C::Join::new(cpu, Packer::default());
    let (mut at, mut found) = (0, 0);
    let none = C::Lanes::cycle(cpu, &[0]);
    let (mut last_five, mut last_six) = (none, none);
    while let Some(from) = line[at..].get(..C::Lanes::OCTETS)
        && let Some(to) = joined.room(&mut survey.clean)
        && let Some(on_line) = survey.on_line[found..].first_chunk_mut()
        && let Some(in_clean) = survey.in_clean[found..].first_chunk_mut()
    {
        let windows = windows(cpu, from);
        let (after_five, after_six) = (windows.after_five, windows.after_six);
        // A flag's first zero is seven bits before its last, and the flag before ends at eight.
        let began_after_five = after_five << 7 | after_five.before(last_five) >> (NEW_BITS - 7);
        let follows_a_flag = after_six << 8 | after_six.before(last_six) >> (NEW_BITS - 8);
        (last_five, last_six) = (after_five, after_six);

        let unusual = after_six & (windows.bits | began_after_five);
        let ends = after_six & !follows_a_flag;
        let octets = ends.nonzero_octets();
        let count = octets.count_ones() as usize;
        if !unusual.is_zero() || count > FLAGS_A_STEP {
            break;
        }
        let starts = joined.keep(&windows, to);
        let marks = Marks {
            ends,
            octets,
            line_start: at * 8,
            on_line,
            in_clean,
        };
        joined.mark(&windows, starts, marks);
        at += C::Lanes::LANES * NEW_OCTETS;
        found += count;
    }
    found
}
