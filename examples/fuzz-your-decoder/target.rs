#![no_main]

mod deframer;

use ringwire_conformance::fuzz::check_decoder;
use ringwire_conformance::link::{Frame, Protocol, Settings};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (settings, decoder) = (Settings::new(Protocol::Sdlc), deframer::Deframer::default());
    check_decoder(data, &settings, decoder, |octets| Some(Frame::sdlc(octets)));
});
