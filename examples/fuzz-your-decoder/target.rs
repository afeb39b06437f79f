#![no_main]

mod crc;
mod deframer;
mod framer;

use ringwire_conformance::fuzz::{check_decoder, check_encoder};
use ringwire_conformance::link::{Frame, Protocol, Settings};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let settings = Settings::new(Protocol::Sdlc);
    let (decoder, encoder) = (deframer::Deframer::default(), framer::Framer);
    check_decoder(data, &settings, decoder, |octets| Some(Frame::sdlc(octets)));
    check_encoder(data, &settings, encoder, |it| Some(it.bytes().to_vec()));
});
