//! An SDLC receiver as firmware would have it: no `std`, no allocator, one fixed buffer.
#![no_std]

use ringwire_sdlc::codec::{Bits, NrziDecoder};
use ringwire_sdlc::{Decoder, Deframer, Event, Fcs, Status};

/// The receiving half of a secondary station.
pub struct Receiver {
    address: u8,
    nrzi: NrziDecoder,
    deframer: Deframer<[u8; 258]>,
    /// How many damaged frames there have been.
    pub errors: u32,
}

impl Receiver {
    /// A receiver of the frames sent to `address`, of up to 256 octets and their FCS.
    pub fn new(address: u8) -> Self {
        Self {
            address,
            nrzi: NrziDecoder::new(),
            deframer: Deframer::new([0; 258], Fcs::Crc16),
            errors: 0,
        }
    }

    /// Takes what a shift register or a DMA channel has clocked in, first bit lowest, and passes
    /// on each sound frame for this station.
    pub fn on_interrupt(&mut self, line: &[u8], mut deliver: impl FnMut(&[u8])) {
        self.nrzi.decode(Bits::from_slice(line), |bits| {
            self.deframer.decode(bits, |event| match event {
                Event::Frame(frame) if frame.status != Status::Ok => self.errors += 1,
                Event::Frame(frame) if [self.address, 0xff].contains(&frame.bytes[0]) => {
                    deliver(frame.bytes)
                }
                _ => {}
            });
        });
    }
}
