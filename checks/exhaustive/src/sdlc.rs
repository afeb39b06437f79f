//! SDLC framing on every back end, against the bit-at-a-time reference of the crate's tests.

#[allow(dead_code, reason = "the tests use more of it")]
#[path = "../../../sdlc/tests/it/reference.rs"]
mod reference;

use reference::{FLAG, Report};
use ringwire_codec::{Bits, Decoder, Encoder};
use ringwire_sdlc::{Backend, Deframer, Event, Fcs, Framer};

use crate::every;

const LONGEST: u32 = 24;

/// Room for the longest frame here, and for a vector step beyond it.
const LIMIT: usize = 256;

/// The bits that the widest vector takes in one step of a deframer, and its octets in one of a framer.
const DEFRAMER_STEP: u64 = 8 * 56;
const FRAMER_STEP: u64 = 8 * 6;

fn bits_of(number: u64, count: u32) -> impl Iterator<Item = bool> {
    (0..count).map(move |place| number >> place & 1 == 1)
}

/// A number below `count` that has no simple relation to the bits of `number`.
fn scattered(number: u64, count: u64) -> usize {
    const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
    ((number.wrapping_mul(GOLDEN_RATIO) >> 32) % count) as usize
}

/// Whether `event` is what the reference reported.
fn agrees(event: Event<'_>, report: &Report) -> bool {
    match (event, report) {
        (Event::Frame(ours), Report::Frame(theirs)) => {
            (
                ours.status,
                ours.start,
                ours.end,
                ours.bit_len,
                ours.fcs,
                ours.bytes,
            ) == (
                theirs.status,
                theirs.start,
                theirs.end,
                theirs.bit_len,
                theirs.fcs,
                &theirs.bytes[..],
            )
        }
        _ => Report::from(event) == *report,
    }
}

/// Compares events with the reference's reports as they come, which saves copying them.
struct Comparison<'a> {
    rest: std::slice::Iter<'a, Report>,
    same: bool,
}

impl<'a> Comparison<'a> {
    fn new(reports: &'a [Report]) -> Self {
        Self {
            rest: reports.iter(),
            same: true,
        }
    }

    fn take(&mut self, event: Event<'_>) {
        self.same &= self.rest.next().is_some_and(|report| agrees(event, report));
    }

    fn holds(&self) -> bool {
        self.same && self.rest.len() == 0
    }
}

/// A deframer on each back end.
struct Deframers {
    each: Vec<(Backend, Deframer<[u8; LIMIT]>)>,
    memory: Vec<u8>,
    fcs: Fcs,
}

impl Deframers {
    fn new(fcs: Fcs) -> Self {
        let on = |backend| {
            (
                backend,
                Deframer::new([0; LIMIT], fcs).with_backend(backend),
            )
        };
        Self {
            each: Backend::available().map(on).collect(),
            memory: Vec::new(),
            fcs,
        }
    }

    /// Gives `line` to each, beginning at every bit of an octet, and then to one a bit a call.
    fn check(&mut self, line: &[bool]) {
        let expected = reference::deframe(line, self.fcs, LIMIT);
        // Ones lie round the line in memory, and would spoil it if they were read.
        self.memory.clear();
        self.memory
            .extend(reference::pack(&[line, &[true; 16]].concat()));
        for alignment in 0..8 {
            let bits = &Bits::from_slice(&self.memory)[alignment..][..line.len()];
            for (backend, deframer) in &mut self.each {
                let mut comparison = Comparison::new(&expected);
                deframer.decode(bits, |event| comparison.take(event));
                deframer.finish(|event| comparison.take(event));
                assert!(
                    comparison.holds(),
                    "{backend:?} at bit {alignment} differs on {line:?}"
                );
            }
            let mut carry = 1;
            for octet in &mut self.memory {
                (*octet, carry) = (*octet << 1 | carry, *octet >> 7);
            }
        }
        let (_, deframer) = &mut self.each[0];
        let mut comparison = Comparison::new(&expected);
        for &bit in line {
            if let Some(event) = deframer.push_bit(bit) {
                comparison.take(event);
            }
        }
        deframer.finish(|event| comparison.take(event));
        assert!(comparison.holds(), "a bit a call differs on {line:?}");
    }
}

/// Every line of up to 24 bits, alone.
pub fn lines() -> u64 {
    let check = |len| {
        every(
            len,
            || Deframers::new(Fcs::None),
            |deframers, number| {
                deframers.check(&bits_of(number, len).collect::<Vec<_>>());
            },
        )
    };
    (0..=LONGEST).map(check).sum()
}

/// So short a line never reaches a vector, so here each lies in a frame, at some place in a step.
pub fn within() -> u64 {
    /// A frame's first word is taken without vectors.
    const LEAD: usize = 64;
    /// A vector is loaded only if the line goes on for as long as one, and for a word more.
    const FLAGS_AFTER: usize = 64 + 8;
    every(
        LONGEST,
        || Deframers::new(Fcs::Crc16),
        |deframers, number| {
            let mut line = FLAG.to_vec();
            line.extend((0..LEAD + scattered(number, DEFRAMER_STEP)).map(|place| place % 3 == 0));
            line.extend(bits_of(number, LONGEST));
            line.extend(FLAG.repeat(FLAGS_AFTER));
            deframers.check(&line);
        },
    )
}

/// Every three octets are framed at some place in a step, and at some bit of the line's octets.
pub fn framing() -> u64 {
    /// Long enough for a step of the widest vector, which a frame's first word precedes.
    const OCTETS: usize = 8 + 64;
    let backends: Vec<_> = Backend::available().collect();
    every(
        LONGEST,
        || (),
        |(), number| {
            let mut frame = [0x49; OCTETS];
            let (place, idle) = (
                scattered(number, FRAMER_STEP * 8) / 8,
                scattered(number, FRAMER_STEP * 8) % 8,
            );
            frame[8 + place..][..3].copy_from_slice(&number.to_le_bytes()[..3]);
            let sent = reference::frame(&reference::unpack(&frame), Fcs::Crc16);
            let expected = reference::pack(&[&vec![true; idle], &sent[..]].concat());
            let expected = &Bits::from_slice(&expected)[idle..][..sent.len()];
            for &backend in &backends {
                let mut framer = Framer::new(Fcs::Crc16).with_backend(backend);
                framer.idle(idle, |_| ());
                let mut rest = Some(expected);
                framer.encode(&frame, |piece| {
                    rest = rest.and_then(|rest| rest.strip_prefix(piece))
                });
                assert!(
                    rest.is_some_and(Bits::is_empty),
                    "{backend:?} differs on {frame:02x?}"
                );
            }
        },
    )
}
