#![no_main]

use harness::Call;
use harness::sdlc::{Deframe, Frame, Order, sdlc};
use ringwire_codec::{Bits, Decoder, Encoder};
use ringwire_sdlc::{Deframer, Framer};

const FRAME: Frame = |setup, share_flags| {
    let framer = Framer::new(setup.fcs).share_flags(share_flags);
    let mut framer = framer.with_backend(setup.backend);
    Box::new(move |order, sink| {
        let bulk: &mut dyn FnMut(&Bits) = &mut |bits| sink(Call::Bulk(bits));
        match order {
            Order::Encode(frame) => framer.encode(frame, bulk),
            Order::EncodeAll(frames) => framer.encode_all(frames, bulk),
            Order::EncodeBits(frame) => framer.encode_bits(frame, bulk),
            Order::Abort(octets) => framer.abort(octets, bulk),
            Order::Flags(count) => framer.flags(count, bulk),
            Order::Idle(count) => framer.idle(count, bulk),
            Order::Finish => framer.finish(bulk),
            Order::Bits(frame, taken) => {
                let mut bits = framer.bits(frame);
                assert!(bits.clone().count() <= framer.max_bits(frame.len()));
                bits.by_ref()
                    .take(taken)
                    .map(Call::Bit)
                    .for_each(&mut *sink);
                bits.abort();
                bits.map(Call::Bit).for_each(sink);
            }
            Order::Octets(frame, taken) => {
                let mut octets = framer.octets(frame);
                assert!(octets.clone().count() <= framer.max_octets(frame.len()));
                octets
                    .by_ref()
                    .take(taken)
                    .map(Call::Octet)
                    .for_each(&mut *sink);
                octets.abort();
                octets.map(Call::Octet).for_each(sink);
            }
        }
    })
};

const DEFRAME: Deframe = |setup, limit| {
    // On the heap and of the exact size, so that a sanitizer sees any access beyond it.
    let mut deframer = Deframer::new(vec![0; limit], setup.fcs).with_backend(setup.backend);
    Box::new(move |call, sink| match call {
        Some(Call::Bulk(bits)) => deframer.decode(bits, sink),
        Some(Call::Bit(bit)) => deframer.push_bit(bit).into_iter().for_each(sink),
        Some(Call::Octet(octet)) => deframer.push_octet(octet, sink),
        None => deframer.finish(sink),
    })
};

libfuzzer_sys::fuzz_target!(|data: &[u8]| sdlc(data, FRAME, DEFRAME));
