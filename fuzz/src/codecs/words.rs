//! The NAL word, Datacon and DATACON2.

use std::fmt::Debug;

use ringwire_codec::laws::{any_split, decode_all, encode_all};
use ringwire_codec::{Decoder, Edge, Level, Period};
use ringwire_conformance::fuzz::check_decoder;
use ringwire_datacon::{self as datacon, Message, datacon2};
use ringwire_link::{Frame, Protocol, Settings};
use ringwire_nal_loop as nal;

use super::keep;
use crate::recording::Recording;

/// Applies the exported properties, or else returns raw edges and their frames, the same in any
/// split. Edges that share a time or go backwards have no one reading, and are not returned.
fn frames<D, F>(data: &[u8], protocol: Protocol, mut decoder: D) -> Option<(Vec<Edge>, Vec<F>)>
where
    D: for<'a> Decoder<Input = [Edge], Output<'a> = F>,
    F: Copy + Debug + PartialEq + Into<Frame<'static>>,
{
    let (&mode, data) = data.split_first()?;
    if mode % 2 == 1 {
        let mut settings = Settings::new(protocol);
        settings.period = [
            None,
            Period::new(48.0),
            Period::new(104.166),
            Period::new(1e12),
        ][usize::from(mode / 2 % 4)];
        check_decoder(data, &settings, decoder, |frame| Some(frame.into()));
        return None;
    }
    let recording = Recording::parse(data);
    let edges = recording.edges();
    any_split(&mut decoder, &edges[..], &recording.sizes(), keep);
    let frames = decode_all(&mut decoder, &edges[..], keep);
    let spans: Vec<_> = frames
        .iter()
        .filter_map(|frame| (*frame).into().time)
        .collect();
    assert!(
        spans.iter().all(|span| span.start <= span.end),
        "a frame ends before it begins: {frames:?}"
    );
    edges[..edges.len() - 1]
        .is_sorted_by(|one, next| one.time < next.time)
        .then_some((edges, frames))
        .filter(|_| recording.is_ordered())
}

/// Each edge, and the state before it. A line is taken to be at rest before its first edge.
fn steps(edges: &[Edge]) -> impl Iterator<Item = (Edge, Edge)> {
    let before = [Edge::default()].into_iter().chain(edges.iter().copied());
    before.zip(edges.iter().copied())
}

/// A good word is the data before every second rising edge of its burst, and its fields pack again.
pub fn nal(data: &[u8]) {
    let Some((edges, frames)) = frames(data, Protocol::Nal, nal::WaveDecoder::new()) else {
        return;
    };
    let layout = nal::Layout::ASSUMED;
    for frame in frames
        .iter()
        .filter(|frame| frame.status == nal::Status::Ok)
    {
        if frame.pulses == 64 {
            let rises = steps(&edges)
                .filter(|(before, edge)| !before.clock && edge.clock && edge.time >= frame.start);
            let sampled = rises.skip(1).step_by(2).take(32);
            let word = sampled.fold(0, |word, (before, _)| {
                word << 1 | u32::from(before.level.is_high())
            });
            assert_eq!(frame.word.0, word, "a good word is not what the wire held");
        }
        if let Ok(request) = layout.unpack(frame.word) {
            assert_eq!(layout.pack(request), frame.word);
        }
    }
    for pair in frames.windows(2) {
        let echo = layout.check_echo(pair[0].word, pair[1].word);
        assert_eq!(echo.wrong_bits().count(), echo.wrong.count_ones() as usize);
        assert_eq!(
            echo.verdict() == nal::Verdict::Good,
            echo.wrong == 0,
            "{echo:?}"
        );
    }
}

/// A good frame packs to its bits, and each 1 of them is a wider pulse than each 0.
pub fn datacon(data: &[u8]) {
    let Some((edges, frames)) = frames(data, Protocol::Datacon, datacon::WaveDecoder::new()) else {
        return;
    };
    for frame in frames
        .iter()
        .filter(|frame| frame.status == datacon::Status::Ok)
    {
        let bits = datacon::Layout::ASSUMED.pack(frame.word.expect("a good frame has a word"));
        assert_eq!(bits, frame.bits);
        let times: Vec<u64> = steps(&edges)
            .filter(|(before, edge)| before.level.is_high() != edge.level.is_high())
            .map(|(_, edge)| edge.time)
            .filter(|time| (frame.start..=frame.end).contains(time))
            .collect();
        assert_eq!(
            times.len(),
            2 * (1 + bits.len()),
            "a good frame has other pulses than its own"
        );
        let widths = |value| {
            let pulses = times[2..].chunks(2).zip(bits.iter());
            pulses
                .filter(move |(_, bit)| *bit == value)
                .map(|(pulse, _)| pulse[1] - pulse[0])
        };
        assert!(
            widths(false).max() < widths(true).min(),
            "a 0 is as wide as a 1"
        );
    }
}

/// A good frame encodes back to as many pulses as it came from, of the same polarities.
pub fn datacon2(data: &[u8]) {
    let Some((edges, frames)) = frames(data, Protocol::Datacon2, datacon2::WaveDecoder::new())
    else {
        return;
    };
    let polarities = |edges: &mut dyn Iterator<Item = &Edge>| {
        let mut levels: Vec<_> = edges
            .map(|edge| edge.level)
            .filter(|level| *level != Level::Low)
            .collect();
        levels.dedup();
        levels
    };
    for frame in frames
        .iter()
        .filter(|frame| frame.status == datacon::Status::Ok)
    {
        let word = frame.word.expect("a good frame has a word");
        assert_eq!(datacon2::Layout::ASSUMED.pack(word), frame.bits);
        let encoder = datacon2::WaveEncoder::new(Period::new(8.0).unwrap());
        let again = encode_all::<[Edge], _>(
            encoder,
            [&Message {
                direction: frame.direction,
                word,
            }],
        );
        let mut own = edges
            .iter()
            .filter(|edge| (frame.start..frame.end).contains(&edge.time));
        assert_eq!(
            polarities(&mut own),
            polarities(&mut again.iter()),
            "{frame:?}"
        );
    }
}
