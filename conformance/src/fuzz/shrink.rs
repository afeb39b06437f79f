//! Making an input as small as it can be while it still shows a difference.

use super::case::{Case, SHORTEST};
use super::draw::Damage;
use crate::vector::signal::BitString;

/// The ranges whose removal is worth trying: halves, then quarters, and so on down to one.
fn gaps(length: usize) -> impl Iterator<Item = std::ops::Range<usize>> {
    let sizes = std::iter::successors(Some(length.div_ceil(2)), |size| {
        (*size > 1).then(|| size.div_ceil(2))
    });
    sizes.flat_map(move |size| {
        (0..length)
            .step_by(size.max(1))
            .map(move |start| start..length.min(start + size))
    })
}

/// Replaces `item` by the first of its `simpler` forms that `fails`, until none does.
pub(super) fn shrink<T>(
    mut item: T,
    simpler: impl Fn(&T) -> Box<dyn Iterator<Item = T> + '_>,
    mut fails: impl FnMut(&T) -> bool,
) -> T {
    loop {
        let Some(next) = simpler(&item).find(&mut fails) else {
            return item;
        };
        item = next;
    }
}

/// `bits` with some left out.
pub(super) fn fewer_bits(bits: &BitString) -> Box<dyn Iterator<Item = BitString> + '_> {
    Box::new(
        gaps(bits.len())
            .filter(|gap| gap.len() < bits.len())
            .map(|gap| {
                let mut rest = bits[..gap.start].to_bitvec();
                rest.extend_from_bitslice(&bits[gap.end..]);
                rest
            }),
    )
}

/// `case` without its fault, or with fewer, shorter or plainer frames. Each has its right FCS.
pub(super) fn simpler_cases(case: &Case) -> Box<dyn Iterator<Item = Case> + '_> {
    let edit = |change: &dyn Fn(&mut Case)| {
        let mut other = Case {
            victim: case.victim % case.parts.len(),
            ..case.clone()
        };
        change(&mut other);
        other
    };
    let parts = || 0..case.parts.len();
    let fewer = parts().filter(|_| case.parts.len() > 1).map(move |part| {
        edit(&|case| {
            case.parts.remove(part);
            case.victim -= usize::from(part < case.victim);
        })
    });
    let spans = move || {
        parts().flat_map(|part| gaps(case.parts[part].octets.len()).map(move |gap| (part, gap)))
    };
    let shorter = spans()
        .filter(|(part, gap)| {
            case.is_sdlc() && case.parts[*part].octets.len() - gap.len() >= SHORTEST
        })
        // The fault may lie before what is left out or after it.
        .flat_map(|(part, gap)| [0, 8 * gap.len()].map(|shift| (part, gap.clone(), shift)))
        .map(move |(part, gap, shift)| {
            edit(&|case| {
                case.parts[part].octets.drain(gap.clone());
                case.damage.at = case.damage.at.saturating_sub(shift);
            })
        });
    let zeroed =
        spans().map(move |(part, gap)| edit(&|case| case.parts[part].octets[gap.clone()].fill(0)));
    let apart = parts().map(move |part| edit(&|case| case.parts[part].gap = 0));
    let commands = parts().map(move |part| edit(&|case| case.parts[part].is_reply = false));
    let same = edit(&|_| {});
    let undamaged = edit(&|case| case.damage = Damage::NONE);
    Box::new(
        [undamaged]
            .into_iter()
            .chain(fewer)
            .chain(shorter)
            .chain(zeroed)
            .chain(apart)
            .chain(commands)
            .filter(move |other| *other != same),
    )
}
