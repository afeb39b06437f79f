//! An SDLC receiver and transmitter with NRZI and CRC-16, a bit or an octet a call.
//!
//! `black_box` stands for the hardware and the rest of the firmware. The compiler knows nothing of
//! the input, the frames or the state between two calls, and has to produce every field of an event.
#![no_std]
#![no_main]

use core::hint::black_box;

use ringwire_sdlc::codec::{NrziDecoder, NrziEncoder};
use ringwire_sdlc::{Deframer, Fcs, Framer};

#[cortex_m_rt::entry]
fn main() -> ! {
    static mut RECEIVER: (NrziDecoder, Deframer<[u8; 256]>) =
        (NrziDecoder::new(), Deframer::new([0; 256], Fcs::Crc16));
    static mut TRANSMITTER: (NrziEncoder, Framer) = (NrziEncoder::new(), Framer::new(Fcs::Crc16));
    loop {
        let (decoder, deframer) = black_box(&mut *RECEIVER);
        let (encoder, framer) = black_box(&mut *TRANSMITTER);
        let frame: &[u8] = black_box(&[]);
        if cfg!(feature = "bits") {
            black_box(&deframer.push_bit(decoder.push_bit(black_box(false))));
            let mut bits = framer.bits(frame);
            while let Some(bit) = black_box(&mut bits).next() {
                black_box(encoder.push_bit(bit));
            }
        }
        if cfg!(feature = "octets") {
            deframer.push_octet(decoder.push_octet(black_box(0)), |event| {
                black_box(&event);
            });
            let mut octets = framer.octets(frame);
            while let Some(octet) = black_box(&mut octets).next() {
                black_box(encoder.push_octet(octet));
            }
        }
        if cfg!(feature = "panics") {
            black_box(frame[0]);
        }
    }
}

/// The linker keeps this text only if something can panic.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        black_box("a panic path was linked");
    }
}
