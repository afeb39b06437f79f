#![no_main]

use harness::Mixed;
use harness::words::{Sent, datacon2};
use ringwire_codec::{Edge, Encoder, Period};
use ringwire_datacon::datacon2::{WaveDecoder, WaveEncoder};
use ringwire_datacon::{Frame, Message};

fn transmit(frames: &[Sent], period: Period, edges: &mut Vec<Edge>) {
    let mut encoder = WaveEncoder::new(period);
    for sent in frames {
        let (direction, word) = (sent.direction(), sent.word);
        let before = edges.len();
        match sent.is_pulled() {
            true => edges.extend(encoder.edges(Message { direction, word })),
            false => encoder.encode(&Message { direction, word }, |edge| edges.push(edge)),
        }
        assert!(edges.len() - before <= WaveEncoder::MAX_EDGES);
    }
    encoder.finish(|edge| edges.push(edge));
}

fn push(decoder: &mut WaveDecoder, edges: &[Edge], frames: &mut Vec<Frame<u32>>) {
    for edge in edges {
        decoder.push_edge(*edge, |frame| frames.push(frame));
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    datacon2(data, &mut Mixed(WaveDecoder::new(), push), transmit);
});
