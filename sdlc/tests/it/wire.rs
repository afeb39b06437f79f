//! Helpers that put bits through the real framer and deframer.

use ringwire_codec::{Bits, bitvec::prelude::*, laws};
use ringwire_sdlc::{Backend, Deframer, Event, Fcs};

use crate::reference::{self, Report};

pub fn keep(event: Event<'_>, kept: &mut Vec<Report>) {
    kept.push(event.into());
}

pub fn packed(bits: &[bool]) -> BitVec<u8, Lsb0> {
    let mut packed = BitVec::from_vec(reference::pack(bits));
    packed.truncate(bits.len());
    packed
}

/// A sink that appends to `line`.
pub fn onto(line: &mut Vec<bool>) -> impl FnMut(&Bits) {
    |bits| line.extend(bits.iter().by_vals())
}

/// A deframer whose buffer is dirty, so that nothing can rely on zeros in it.
pub fn deframer(backend: Backend, fcs: Fcs, limit: usize) -> Deframer<Vec<u8>> {
    Deframer::new(vec![0xa5; limit], fcs).with_backend(backend)
}

/// What is on `line`, once every back end and the reference have agreed on it.
#[track_caller]
pub fn deframe(line: &[bool], fcs: Fcs, limit: usize) -> Vec<Report> {
    let expected = reference::deframe(line, fcs, limit);
    let line = packed(line);
    for backend in Backend::available() {
        let reports = laws::decode_all(&mut deframer(backend, fcs, limit), &line, keep);
        assert_eq!(
            reports,
            expected,
            "{} with {fcs:?} and {limit} octets",
            backend.name()
        );
    }
    expected
}
