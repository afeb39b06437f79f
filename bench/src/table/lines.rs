//! Decoding from edges, beside the time that the line itself would take.

use std::hint::black_box;

use ringwire_bench::{
    race::{memcpy, race},
    traffic,
};
use ringwire_codec::{
    Bits, Cells, Decoder, Edge, LineCode, LineDecoder, LineEncoder, Period, laws::encode_all,
};
use ringwire_datacon::{self as datacon, Magnitude, Message, datacon2};
use ringwire_nal_loop as nal;

use crate::report::{self, Target, Times};

const WORDS: usize = 20_000;

/// Ticks are nanoseconds.
fn period(nanoseconds: f64) -> Period {
    Period::new(nanoseconds).expect("a period of more than a tick")
}

pub fn run() {
    report::begin_timed("Decoding from edges");
    let octets = traffic::random(WORDS * 4);
    let words = octets
        .as_chunks()
        .0
        .iter()
        .map(|&word| u32::from_le_bytes(word));

    let sent: Vec<_> = words
        .clone()
        .map(|word| nal::Word(word | 1 << 31))
        .collect();
    let edges = encode_all::<[Edge], _>(nal::WaveEncoder::new(period(1000.0)), &sent);
    measure(
        "NAL, 1 Mbit/s",
        &edges,
        nal::WaveDecoder::new(),
        &sent,
        |frame, heard| {
            heard.extend((frame.status == nal::Status::Ok).then_some(frame.word));
        },
    );

    let set = |word: u32| {
        let magnitude = Magnitude::new((word >> 20) as u16).expect("twelve bits");
        Message::command(datacon::Word::set(word as u8, magnitude, (word >> 8) as u8))
    };
    let sent: Vec<_> = words.clone().map(set).collect();
    let edges = encode_all::<[Edge], _>(datacon::WaveEncoder::new(period(2000.0)), &sent);
    measure(
        "Datacon, 2 µs unit",
        &edges,
        datacon::WaveDecoder::new(),
        &sent,
        |frame, heard| {
            heard.extend(frame.word.map(Message::command));
        },
    );

    let sent: Vec<_> = words.map(Message::command).collect();
    let edges = encode_all::<[Edge], _>(datacon2::WaveEncoder::new(period(1e9 / 600e3)), &sent);
    measure(
        "DATACON2, 600 kbit/s",
        &edges,
        datacon2::WaveDecoder::new(),
        &sent,
        |frame, heard| {
            heard.extend(frame.word.map(Message::command));
        },
    );

    // Flags at both ends give every code its phase.
    let octets = [&[0x7e], &octets[..], &[0x7e]].concat();
    let bits = Bits::from_slice(&octets);
    let sent: Vec<bool> = bits.iter().by_vals().collect();
    for &code in LineCode::ALL {
        let edges = encode_all::<[Edge], _>(LineEncoder::new(code, period(1000.0)), [bits]);
        let decoder = LineDecoder::new(code, period(1000.0));
        let work = format!("`{}`, 1 Mbit/s", code.name());
        measure(&work, &edges, decoder, &sent, |cells: Cells, heard| {
            heard.extend(cells.bits())
        });
    }
}

/// Times `decoder`, with `keep` storing its results, which must be `sent`.
fn measure<D: Decoder<Input = [Edge]>, T: PartialEq>(
    work: &str,
    edges: &[Edge],
    mut decoder: D,
    sent: &[T],
    keep: impl Fn(D::Output<'_>, &mut Vec<T>),
) {
    let mut heard = Vec::with_capacity(sent.len());
    let decode = || {
        heard.clear();
        decoder.decode(black_box(edges), |output| keep(output, &mut heard));
        decoder.finish(|output| keep(output, &mut heard));
    };
    let times = race(9, &mut [Box::new(decode), memcpy(edges)]);
    assert!(heard == sent, "{work} did not decode to what was sent");
    let baseline = edges.last().map_or(0.0, |edge| edge.time as f64 * 1e-9);
    Times {
        ours: times[0],
        baseline,
        memcpy: times[1],
    }
    .print(work, "real time", Target::Faster(20.0));
}
