//! ringwire's side of the SDLC races, through its public API.

use ringwire_codec::{Bits, Decoder, Encoder, bitvec::domain::Domain};
use ringwire_sdlc::{Backend, Deframer, Event, Fcs, Framer, Status};

use crate::{tally::Tally, traffic::Payloads};

/// A deframer with the command's default limit.
pub fn deframer(backend: Backend) -> Deframer<Vec<u8>> {
    Deframer::new(vec![0; 65536], Fcs::Crc16).with_backend(backend)
}

/// Deframes `bits`, and adds the good frames to `tally`.
pub fn listen(deframer: &mut Deframer<Vec<u8>>, bits: &Bits, tally: &mut Tally) {
    deframer.decode(bits, |event| {
        if let Event::Frame(frame) = event
            && frame.status == Status::Ok
        {
            tally.count(frame.bytes);
        }
    });
}

/// Deframes `line` and checks each FCS.
pub fn deframe(backend: Backend, line: &[u8]) -> Tally {
    let mut tally = Tally::default();
    listen(&mut deframer(backend), Bits::from_slice(line), &mut tally);
    tally
}

/// Frames `payloads` into `line` as packed octets, in one call, and returns how many it wrote.
pub fn frame(backend: Backend, payloads: &Payloads, line: &mut [u8]) -> usize {
    let mut sent = 0;
    let mut framer = Framer::new(Fcs::Crc16).with_backend(backend);
    framer.encode_all(payloads.frames(), |bits| append(line, &mut sent, bits));
    sent.div_ceil(8)
}

/// The same, with a call for each frame.
pub fn frame_each(backend: Backend, payloads: &Payloads, line: &mut [u8]) -> usize {
    let mut sent = 0;
    let mut framer = Framer::new(Fcs::Crc16).with_backend(backend);
    for payload in payloads.frames() {
        framer.encode(payload, |bits| append(line, &mut sent, bits));
    }
    sent.div_ceil(8)
}

/// A framer's pieces have the stream's alignment, so their octets can be copied as they are.
#[inline]
fn append(line: &mut [u8], sent: &mut usize, bits: &Bits) {
    let mut at = *sent / 8;
    *sent += bits.len();
    match bits.domain() {
        Domain::Enclave(part) => line[at] |= part.load_value(),
        Domain::Region { head, body, tail } => {
            line[at] |= head.map_or(0, |head| head.load_value());
            at += usize::from(head.is_some());
            line[at..][..body.len()].copy_from_slice(body);
            line[at + body.len()] = tail.map_or(0, |tail| tail.load_value());
        }
    }
}
