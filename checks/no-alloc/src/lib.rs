//! This fails to build if a codec crate needs `std` (two panic handlers) or `alloc` (no allocator).
#![no_std]

use ringwire_codec::{Bits, Decoder, Edge, LineCode, LineDecoder, Period};
use ringwire_sdlc::{Deframer, Fcs};

/// Counts what every decoder finds, so that each is compiled in.
pub fn decode(bits: &Bits, edges: &[Edge], period: Period) -> usize {
    let mut count = 0;
    LineDecoder::new(LineCode::Nrzi, period).decode(edges, |_| count += 1);
    Deframer::new([0; 64], Fcs::Crc16).decode(bits, |_| count += 1);
    ringwire_nal_loop::WaveDecoder::new().decode(edges, |_| count += 1);
    ringwire_datacon::WaveDecoder::new().decode(edges, |_| count += 1);
    ringwire_datacon::datacon2::WaveDecoder::new().decode(edges, |_| count += 1);
    count
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        core::hint::spin_loop();
    }
}
