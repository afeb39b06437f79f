//! A 9600 bit/s packet radio receiver, from a sliced waveform on.

use ringwire_capture::Waveform;
use ringwire_codec::{
    Decoder, Descrambler, Edge, LineCode, LineDecoder, Period, bitvec::prelude::*,
};
use ringwire_sdlc::{Deframer, Event, Fcs, Status};

/// The good frames, in hex.
pub fn frames(mut waveform: Waveform) -> Vec<String> {
    let period =
        Period::new(waveform.timebase().ticks_per_second().unwrap().hertz() / 9600.0).unwrap();
    let mut edges = Vec::new();
    while let Some(changes) = waveform.read().unwrap() {
        edges.extend(
            changes
                .iter()
                .map(|change| Edge::new(change.time, change.level.is_high())),
        );
    }
    edges.extend(
        edges
            .last()
            .map(|last| Edge::new(waveform.time(), last.level)),
    );
    let mut bits = BitVec::<u8, Lsb0>::new();
    LineDecoder::new(LineCode::Nrzi, period).decode(&edges, |cells| bits.extend(cells.bits()));
    let mut deframer = Deframer::new([0; 1024], Fcs::Crc16);
    let mut frames = Vec::new();
    Descrambler::g3ruh().decode(&bits, |bits| {
        deframer.decode(bits, |event| match event {
            Event::Frame(frame) if frame.status == Status::Ok => frames.push(
                frame
                    .bytes
                    .iter()
                    .map(|octet| format!("{octet:02x}"))
                    .collect(),
            ),
            _ => {}
        });
    });
    frames
}
