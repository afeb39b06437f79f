#![no_main]

use harness::line::{BitCode, Codecs, Coder, line};
use harness::{Call, Mixed};
use ringwire_codec::*;

macro_rules! coder {
    ($codec:expr, $bulk:ident) => {{
        let mut codec = $codec;
        Box::new(move |call, sink| match call {
            Call::Bulk(bits) => codec.$bulk(bits, |bits| sink(Call::Bulk(bits))),
            Call::Bit(bit) => sink(Call::Bit(codec.push_bit(bit))),
            Call::Octet(octet) => sink(Call::Octet(codec.push_octet(octet))),
        })
    }};
}

fn coder(code: BitCode) -> Coder {
    match code {
        BitCode::NrziEncoder => coder!(NrziEncoder::new(), encode),
        BitCode::NrziDecoder => coder!(NrziDecoder::new(), decode),
        BitCode::Scrambler => coder!(Scrambler::g3ruh(), encode),
        BitCode::Descrambler => coder!(Descrambler::g3ruh(), decode),
    }
}

const CODECS: Codecs = Codecs {
    recovered: |code, period| Box::new(Mixed::bulk(LineDecoder::new(code, period))),
    sampled: |edge| Box::new(Mixed::bulk(ClockedDecoder::new(edge))),
    bipolar: || Box::new(Mixed::bulk(BipolarDecoder::new())),
    deglitch: |width| Box::new(Mixed::bulk(Deglitch::new(width))),
    transmit: |code, period, bits, edges| {
        let mut encoder = LineEncoder::new(code, period);
        encoder.encode(bits, |edge| edges.push(edge));
        encoder.finish(|edge| edges.push(edge));
    },
    coder,
};

libfuzzer_sys::fuzz_target!(|data: &[u8]| line(data, &CODECS));
