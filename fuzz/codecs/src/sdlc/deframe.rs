//! Every back end deframes as the reference does, in any mixture of calls.

use ringwire_codec::Bits;
use ringwire_sdlc::{Event, Fcs, Status};

use super::{ENOUGH, Setup, frames};
use crate::draw::{Choices, Damage, Fault};
use crate::feed::{Call, Plan, packed};
use crate::reference::{self, FLAG, Report};

/// Makes a deframer with a buffer of so many octets. It takes a call, or `None` to finish.
pub type Deframe = fn(Setup, usize) -> Box<dyn FnMut(Option<Call<'_>>, &mut dyn FnMut(Event<'_>))>;

/// How a line is given to a deframer.
struct Reception {
    setup: Setup,
    /// The octets in its buffer.
    limit: usize,
    /// The bits before the line in its first octet.
    skip: usize,
    plan: Plan,
}

impl Reception {
    fn draw(setup: Setup, choices: &mut Choices<'_>) -> Self {
        let limit = match choices.below(256) {
            small @ ..128 => small,
            large => 128 + (large - 128) * 4,
        };
        Self {
            setup,
            limit,
            skip: choices.below(8),
            plan: Plan::draw(choices),
        }
    }

    /// The reports on `line`, which `bits` holds too.
    fn compare(&self, line: &[bool], bits: &Bits, deframe: Deframe) -> Vec<Report> {
        let reports = reference::deframe(line, self.setup.fcs, self.limit);
        let (mut expected, name) = (reports.iter(), self.setup.backend.name());
        let mut compare = |event: Event<'_>| {
            assert_eq!(
                Some(&event.into()),
                expected.next(),
                "{name} deframes differently"
            );
        };
        let mut deframer = deframe(self.setup, self.limit);
        self.plan
            .play(bits, &mut |call| deframer(Some(call), &mut compare));
        deframer(None, &mut compare);
        assert_eq!(expected.next(), None, "{name} reports too little");
        reports
    }
}

/// The fuzzer's own octets are the line.
pub fn any_bits(setup: Setup, choices: &mut Choices<'_>, deframe: Deframe) {
    let reception = Reception::draw(setup, choices);
    let (octets, skip) = (choices.0, reception.skip.min(choices.0.len()));
    let bits = &Bits::from_slice(octets)[skip..];
    reception.compare(&reference::unpack(octets)[skip..], bits, deframe);
}

/// The line is garbage, then hard frames, and has one fault. Without that, the frames come back.
pub fn traffic(setup: Setup, choices: &mut Choices<'_>, deframe: Deframe) {
    let reception = Reception::draw(setup, choices);
    let damage = Damage::draw(
        &[
            Fault::None,
            Fault::Flip,
            Fault::Drop,
            Fault::Add,
            Fault::Cut,
        ],
        choices,
    );
    let garbage = choices.below(256).saturating_sub(192).min(choices.0.len());
    let (garbage, rest) = choices.0.split_at(garbage);
    let choices = &mut Choices(rest);

    let mut line = Vec::with_capacity(2 * 8 * ENOUGH);
    line.extend(reference::unpack(garbage));
    let (mut sent, mut room) = (Vec::new(), ENOUGH);
    while line.is_empty() || room > 0 && !choices.0.is_empty() {
        let gap = choices.below(256);
        let (octets, times) = frames(0, &mut room, choices);
        let framed = reference::frame(&reference::unpack(&octets), setup.fcs);
        for _ in 0..times {
            separate(&mut line, gap);
            line.extend(&framed);
        }
        let is_fill = setup.fcs == Fcs::None && octets.iter().all(|octet| *octet == 0);
        if octets.len() >= 2 && octets.len() + setup.fcs.octets() <= reception.limit && !is_fill {
            sent.push((octets, times));
        }
    }
    damage.alter(&mut line);
    let line = &line[damage.kept(line.len())];
    let bits = packed(&[&[false; 8][..reception.skip], line].concat());
    let reports = reception.compare(line, &bits[reception.skip..], deframe);

    if damage.fault == Fault::None {
        let mut found = reports.iter().rev().filter_map(|report| match report {
            Report::Frame(frame) if frame.status == Status::Ok => Some(&frame.bytes),
            _ => None,
        });
        for (octets, times) in sent.iter().rev() {
            (0..*times).for_each(|_| assert_eq!(found.next(), Some(octets), "a frame is lost"));
        }
        assert!(
            !garbage.is_empty() || found.next().is_none(),
            "a frame is made up"
        );
    }
}

/// Prepares `line` for a frame that brings both of its flags.
fn separate(line: &mut Vec<bool>, gap: usize) {
    let count = gap / 8;
    match gap % 8 {
        1 | 2 if line.ends_with(&FLAG) => line.truncate(line.len() - FLAG.len()),
        3 if line.ends_with(&FLAG) => line.truncate(line.len() - 1),
        4 => (0..count % 4).for_each(|_| line.extend(FLAG)),
        5 => line.resize(line.len() + count, false),
        // Fewer than seven ones would be the beginning of a frame.
        6 => line.resize(line.len() + 7 + count, true),
        _ => {}
    }
}
