#![no_main]

use harness::Mixed;
use harness::words::{Sent, nal};
use ringwire_codec::{Edge, Encoder, Period};
use ringwire_nal_loop::{Clocking, Frame, WaveDecoder, WaveEncoder, Word};

fn transmit(frames: &[Sent], period: Period, edges: &mut Vec<Edge>) {
    let mut encoder = WaveEncoder::new(period);
    for sent in frames {
        let clocking = [Clocking::Double, Clocking::Single][usize::from(sent.is_other)];
        encoder = encoder.with_clocking(clocking);
        let before = edges.len();
        match sent.is_pulled() {
            true => edges.extend(encoder.edges(Word(sent.word))),
            false => encoder.encode(&Word(sent.word), |edge| edges.push(edge)),
        }
        assert!(edges.len() - before <= WaveEncoder::MAX_EDGES);
    }
    encoder.finish(|edge| edges.push(edge));
}

fn push(decoder: &mut WaveDecoder, edges: &[Edge], frames: &mut Vec<Frame>) {
    for edge in edges {
        decoder.push_edge(*edge, |frame| frames.push(frame));
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    nal(data, &mut Mixed(WaveDecoder::new(), push), transmit);
});
