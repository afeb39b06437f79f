//! The short way through a steady signal, which gives what the long way would.
//!
//! While the clock coasts and every pulse is wide enough, the glitch filter only delays the edges by
//! one, and each code needs only the usual steps of its rule. None of those branches on the data.

use super::recovery::{Count, Recovery};
use super::sink::Group;
use crate::Edge;

/// The usual steps of a line code.
pub(super) trait Steady {
    /// Takes a pulse at the level `high`, if it is a usual one, and gives the cells that it completes.
    /// They may be none.
    fn step(&mut self, pulse: Count, high: bool) -> Option<Group>;
}

#[derive(Clone)]
pub(super) struct Nrz;

impl Steady for Nrz {
    #[inline(always)]
    fn step(&mut self, pulse: Count, high: bool) -> Option<Group> {
        Some(ones(pulse, u16::from(high).wrapping_neg()))
    }
}

/// NRZI, just after a transition.
#[derive(Clone)]
pub(super) struct Nrzi;

impl Steady for Nrzi {
    #[inline(always)]
    fn step(&mut self, pulse: Count, _: bool) -> Option<Group> {
        Some(ones(pulse, !1))
    }
}

/// The cells of `pulse`, which are ones where `mask` has them.
#[inline(always)]
fn ones(pulse: Count, mask: u16) -> Group {
    Group {
        bits: !(u16::MAX << pulse.cells) & mask,
        count: pulse.cells as u32,
        start: pulse.start,
        end: pulse.end,
    }
}

/// A cell that is there only if it is `wanted`.
#[inline(always)]
pub(super) fn one_if(wanted: bool, bit: bool, start: u64, end: u64) -> Group {
    Group {
        bits: bit.into(),
        count: wanted.into(),
        start,
        end,
    }
}

/// The groups that are passed on at once.
pub(super) type Batch = [Group; 32];

/// A change that the glitch filter holds back until the pulse after it has lasted `width`.
#[derive(Clone, Copy)]
pub(super) struct Held {
    pub edge: Edge,
    pub width: u64,
}

/// Reads on for as long as the signal is steady. Returns how many of `edges` it has taken, the last
/// of which is then held back, and how many groups of `batch` it has filled.
#[inline(never)]
pub(super) fn read(
    rule: &mut (impl Steady + Clone),
    clock: &mut Recovery,
    held: Held,
    edges: &[Edge],
    batch: &mut Batch,
) -> (usize, usize) {
    // Copies can stay in registers.
    let (mut own_rule, mut own_clock) = (rule.clone(), clock.clone());
    let (mut time, mut high) = (held.edge.time, held.edge.level.is_high());
    let (mut taken, mut filled) = (0, 0);
    let most = clock.usual_transitions().min(edges.len());
    for next in &edges[..most] {
        let is_wide = next
            .time
            .checked_sub(time)
            .is_some_and(|width| width >= held.width);
        if is_wide
            && next.level.is_high() != high
            && let Some(place) = batch.get_mut(filled)
            && let Some((pulse, error)) = own_clock.measure(time)
            && let Some(group) = own_rule.step(pulse, !high)
        {
            own_clock.coast(time, error);
            *place = group;
            filled += usize::from(group.count > 0);
            (time, high, taken) = (next.time, !high, taken + 1);
        } else {
            break;
        }
    }
    (*rule, *clock) = (own_rule, own_clock);
    (taken, filled)
}
