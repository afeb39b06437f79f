#![no_main]

use harness::Mixed;
use harness::words::{Sent, datacon, datacon_unit};
use ringwire_codec::{Edge, Encoder, Period};
use ringwire_datacon::{Frame, Message, WaveDecoder, WaveEncoder};

fn transmit(frames: &[Sent], period: Period, edges: &mut Vec<Edge>) {
    let mut encoder = WaveEncoder::new(datacon_unit(period));
    for sent in frames {
        let (direction, word) = (sent.direction(), sent.datacon_word());
        let before = edges.len();
        match sent.is_pulled() {
            true => edges.extend(encoder.edges(Message { direction, word })),
            false => encoder.encode(&Message { direction, word }, |edge| edges.push(edge)),
        }
        assert!(edges.len() - before <= WaveEncoder::MAX_EDGES);
    }
    encoder.finish(|edge| edges.push(edge));
}

fn push(decoder: &mut WaveDecoder, edges: &[Edge], frames: &mut Vec<Frame>) {
    if let [rise, fall] = edges
        && rise.level.is_high()
        && !fall.level.is_high()
    {
        return decoder.push_pulse(rise.time, fall.time, |frame| frames.push(frame));
    }
    for edge in edges {
        decoder.push_edge(*edge, |frame| frames.push(frame));
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    datacon(data, &mut Mixed(WaveDecoder::new(), push), transmit);
});
