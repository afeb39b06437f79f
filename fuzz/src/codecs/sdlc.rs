//! SDLC framing on every back end, and its control fields.

use ringwire_codec::bitvec::vec::BitVec;
use ringwire_codec::{Bits, Decoder, Encoder};
use ringwire_conformance::fuzz::check_decoder;
use ringwire_link::{Protocol, Settings};
use ringwire_sdlc::{Addressing, Backend, Deframer, Event, Fcs, Framer, Modulus, Packet, Status};

use super::reference::{self, Report};

/// The octets are a mode, a buffer's length, the length of a piece, and then line bits or frames.
pub fn sdlc(data: &[u8]) {
    let Some((&[mode, limit, piece], data)) = data.split_first_chunk() else {
        return;
    };
    let fcs = [Fcs::Crc16, Fcs::Crc32, Fcs::None, Fcs::Crc16][usize::from(mode / 4 % 4)];
    let limit = if limit < 128 {
        usize::from(limit)
    } else {
        usize::from(limit - 127) * 32
    };
    let (piece, skip) = (usize::from(piece).pow(2) / 4 + 1, usize::from(mode / 32));
    match mode % 4 {
        0 => drop(deframe(data, skip, fcs, limit, piece)),
        1 => {
            let mut settings = Settings::new(Protocol::Sdlc);
            settings.fcs = fcs;
            check_decoder(
                data,
                &settings,
                Deframer::new([0; 304], fcs),
                |event| match event {
                    Event::Frame(frame) => Some(ringwire_link::Frame::from(frame).into_owned()),
                    _ => None,
                },
            );
        }
        _ => {
            let frames: Vec<_> = data.split(|octet| *octet == b'\n').collect();
            let line = frame(&frames, fcs, mode & 16 != 0);
            let sound = |frame: &&[u8]| {
                frame.len() >= 2
                    && frame.len() + fcs.octets() <= limit
                    && (fcs != Fcs::None || frame.iter().any(|octet| *octet != 0))
            };
            let sent: Vec<_> = frames.iter().copied().filter(sound).collect();
            assert_eq!(deframe(&reference::pack(&line), 0, fcs, limit, piece), sent);
            sent.into_iter().for_each(fields);
        }
    }
}

/// Every back end frames as the reference does, one frame at a time and all at once.
fn frame(frames: &[&[u8]], fcs: Fcs, share_flags: bool) -> Vec<bool> {
    let mut line = Vec::new();
    for octets in frames {
        let shared = if share_flags && !line.is_empty() {
            8
        } else {
            0
        };
        line.extend(&reference::frame(&reference::unpack(octets), fcs)[shared..]);
    }
    let expected = (line.len(), reference::pack(&line));
    for (backend, batched) in
        Backend::available().flat_map(|backend| [(backend, false), (backend, true)])
    {
        let mut framer = Framer::new(fcs)
            .share_flags(share_flags)
            .with_backend(backend);
        let mut bits = BitVec::<u8>::new();
        if batched {
            framer.encode_all(frames, |piece| bits.extend_from_bitslice(piece));
        } else {
            frames
                .iter()
                .for_each(|frame| framer.encode(frame, |piece| bits.extend_from_bitslice(piece)));
        }
        bits.set_uninitialized(false);
        assert_eq!(
            (bits.len(), bits.into_vec()),
            expected,
            "{} frames differently",
            backend.name()
        );
    }
    line
}

/// Every back end deframes as the reference does, whole and in pieces. Returns the good frames.
fn deframe(octets: &[u8], skip: usize, fcs: Fcs, limit: usize, piece: usize) -> Vec<Vec<u8>> {
    let skip = skip.min(octets.len());
    let (bits, line) = (
        &Bits::from_slice(octets)[skip..],
        &reference::unpack(octets)[skip..],
    );
    let expected = reference::deframe(line, fcs, limit);
    for backend in Backend::available() {
        // On the heap and of the exact size, so that a sanitizer sees any access beyond it.
        let mut deframer = Deframer::new(vec![0; limit], fcs).with_backend(backend);
        for piece in [bits.len().max(1), piece.max(bits.len() / 256)] {
            let mut reports = Vec::new();
            bits.chunks(piece)
                .for_each(|bits| deframer.decode(bits, |event| reports.push(Report::from(event))));
            deframer.finish(|event| reports.push(event.into()));
            assert_eq!(reports, expected, "{} in pieces of {piece}", backend.name());
        }
    }
    let good = expected.into_iter().filter_map(|report| match report {
        Report::Frame(frame) if frame.status == Status::Ok => Some(frame.bytes),
        _ => None,
    });
    good.collect()
}

/// A frame's fields are written back as its octets.
fn fields(octets: &[u8]) {
    for addressing in [Addressing::Single, Addressing::Extended] {
        for modulus in [Modulus::Eight, Modulus::OneTwentyEight] {
            let Some(packet) = Packet::parse(octets, addressing, modulus) else {
                continue;
            };
            let control: Vec<_> = packet.control.octets(modulus).collect();
            let again = [packet.address.octets(), &control, packet.data].concat();
            // Modulo 128 leaves four bits of a supervisory field unused.
            assert!(
                again == octets || modulus == Modulus::OneTwentyEight,
                "{packet:?}"
            );
            assert_eq!(Packet::parse(&again, addressing, modulus), Some(packet));
        }
    }
}
