#![no_main]

use ringwire_codec::{Decoder, Encoder};
use ringwire_sdlc::{Deframer, Framer};

libfuzzer_sys::fuzz_target!(|data: &[u8]| harness::spandsp::spandsp(
    data,
    |fcs, frame, sink| Framer::new(fcs).encode(frame, sink),
    |fcs, limit, bits, sink| Deframer::new(vec![0; limit], fcs).decode(bits, sink),
));
