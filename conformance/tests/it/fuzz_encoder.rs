//! `check_encoder`, on encoders that use what the formats leave free, and on faulty ones.

use std::cell::Cell;

use ringwire_conformance::fuzz::check_encoder;
use ringwire_conformance::link::codec::bitvec::vec::BitVec;
use ringwire_conformance::link::codec::{
    Bits, Direction, Edge, Encoder, LineCode, LineEncoder, Period,
};
use ringwire_conformance::link::datacon::{self, Message, datacon2};
use ringwire_conformance::link::sdlc::{Fcs, Framer};
use ringwire_conformance::link::{Content, Frame, Protocol, Settings, nal};

use crate::fuzz::{complaint, inputs};

const FLAG: &str = "01111110";

/// An encoder that is a function from a frame to its bits.
struct Spelt<F>(F);

impl<F: FnMut(&Frame<'_>) -> String> Encoder for Spelt<F> {
    type Input = Frame<'static>;
    type Output<'a> = &'a Bits;

    fn encode(&mut self, frame: &Frame<'static>, mut sink: impl FnMut(&Bits)) {
        let bits: BitVec<u8> = self.0(frame).bytes().map(|it| it == b'1').collect();
        sink(&bits);
    }

    fn finish(&mut self, _: impl FnMut(&Bits)) {}
}

fn check_spelt(data: &[u8], protocol: Protocol, spell: impl FnMut(&Frame<'_>) -> String) {
    let mut settings = Settings::new(protocol);
    settings.fcs = Fcs::None;
    check_encoder(data, &settings, Spelt(spell), |frame| Some(frame.clone()));
}

/// The octets in wire order.
fn plain(octets: &[u8]) -> String {
    let spell = |octet: &u8| format!("{:08b}", octet.reverse_bits());
    octets.iter().map(spell).collect()
}

fn with_zeros(bits: &str) -> String {
    bits.replace("11111", "111110")
}

#[test]
fn a_framer_may_choose_its_fill() {
    let idle = "1".repeat(20);
    for (first, later, end) in [
        (FLAG, FLAG, ""),
        (FLAG, "", ""),
        (FLAG, &FLAG[1..], ""),
        (&FLAG.repeat(3), &FLAG.repeat(2), FLAG),
        (&(idle.clone() + FLAG), FLAG, &idle),
        (FLAG, FLAG, "000"),
        (FLAG, FLAG, "000000001111111"),
    ] {
        for data in inputs(12) {
            let mut opening = first;
            check_spelt(&data, Protocol::Sdlc, |frame| {
                let opening = std::mem::replace(&mut opening, later);
                [opening, &with_zeros(&plain(frame.bytes())), FLAG, end].concat()
            });
        }
    }
}

#[test]
fn a_framer_that_leaves_three_ones_between_flags_is_caught() {
    let spell =
        |frame: &Frame<'_>| [FLAG, &with_zeros(&plain(frame.bytes())), FLAG, "111", FLAG].concat();
    let complaint = complaint(|data| check_spelt(data, Protocol::Sdlc, spell));
    assert!(complaint.contains("frame"), "{complaint}");
}

#[test]
fn a_framer_that_is_wrong_only_on_hard_frames_is_caught() {
    let faults: [fn(&[u8]) -> String; 4] = [
        // No zero follows five ones at the very end.
        |octets| {
            let bits = with_zeros(&plain(octets));
            let is_inserted = plain(octets).ends_with('1') && bits.ends_with('0');
            bits[..bits.len() - usize::from(is_inserted)].into()
        },
        // The count of ones is lost between blocks.
        |octets| octets.chunks(64).map(|it| with_zeros(&plain(it))).collect(),
        // Its buffer has room for one inserted zero in six bits, and not for one in five.
        |octets| {
            let bits = with_zeros(&plain(octets));
            bits[..bits.len().min(octets.len() * 8 * 7 / 6 + 16)].into()
        },
        // The length is counted in one octet.
        |octets| with_zeros(&plain(&octets[..octets.len() % 256])),
    ];
    for fault in faults {
        let framed = |frame: &Frame<'_>| [FLAG, &fault(frame.bytes()), FLAG].concat();
        let complaint = complaint(|data| check_spelt(data, Protocol::Sdlc, framed));
        assert!(complaint.contains("expected"), "{complaint}");
    }
}

#[test]
fn a_frame_that_the_encoder_is_not_meant_for_is_left_out() {
    let (settings, sent) = (Settings::new(Protocol::Sdlc), Cell::new(0));
    for data in inputs(20) {
        check_encoder(&data, &settings, Framer::new(Fcs::Crc16), |frame| {
            let is_short = frame.bytes().len() < 5;
            sent.set(sent.get() + usize::from(is_short));
            is_short.then(|| frame.bytes().to_vec())
        });
    }
    assert!(sent.get() > 0);
}

fn nal_word(frame: &Frame<'_>) -> Option<nal::Word> {
    match frame.content {
        Content::Nal { word, .. } => Some(word),
        _ => None,
    }
}

#[test]
fn a_word_must_have_exactly_its_bits() {
    let right = |frame: &Frame<'_>| format!("{:032b}", nal_word(frame).unwrap().0);
    inputs(12).for_each(|data| check_spelt(&data, Protocol::Nal, right));
    let long = complaint(|data| check_spelt(data, Protocol::Nal, |frame| right(frame) + "0"));
    assert!(long.contains("bit 32: expected the end"), "{long}");
}

/// An encoder whose edges are changed on their way out. The change is given their number.
struct Altered<E>(E, fn(usize, Edge) -> Edge, usize);

impl<E: for<'a> Encoder<Output<'a> = Edge>> Encoder for Altered<E> {
    type Input = E::Input;
    type Output<'a> = Edge;

    fn encode(&mut self, input: &E::Input, mut sink: impl FnMut(Edge)) {
        let Self(encoder, change, count) = self;
        encoder.encode(input, |edge| {
            sink(change(*count, edge));
            *count += 1;
        });
    }

    fn finish(&mut self, mut sink: impl FnMut(Edge)) {
        self.0.finish(|edge| sink(self.1(self.2, edge)));
    }
}

fn timed(protocol: Protocol) -> (Settings, Period) {
    let mut settings = Settings::new(protocol);
    settings.period = Period::new(96.0);
    (settings, settings.period.unwrap())
}

fn message<W>(frame: &Frame<'_>, word: Option<W>) -> Option<Message<W>> {
    let direction = frame.direction.unwrap_or(Direction::Command);
    word.map(|word| Message { direction, word })
}

fn check_datacon(data: &[u8], time: fn(&mut datacon::Timing), change: fn(usize, Edge) -> Edge) {
    let (settings, mut timing) = (timed(Protocol::Datacon).0, datacon::Timing::ASSUMED);
    time(&mut timing);
    let encoder = datacon::WaveEncoder::new(Period::new(96.0 / 6.0).unwrap()).with_timing(timing);
    let input = |frame: &Frame<'_>| match frame.content {
        Content::Datacon { word, .. } => message(frame, word),
        _ => None,
    };
    check_encoder(data, &settings, Altered(encoder, change, 0), input);
}

fn late(edge: Edge, ticks: usize) -> Edge {
    let time = edge.time + ticks as u64;
    Edge { time, ..edge }
}

#[test]
fn a_transmitter_may_choose_its_rests_its_rounding_and_a_longer_pause() {
    for data in inputs(12) {
        check_datacon(&data, |it| it.rest = 0.0, |_, edge| edge);
        check_datacon(&data, |it| it.pause = 90.0, |_, edge| late(edge, 1000));
        check_datacon(&data, |it| it.rest = 333.0, |at, edge| late(edge, at % 2));

        let (settings, period) = timed(Protocol::Nal);
        check_encoder(&data, &settings, nal::WaveEncoder::new(period), nal_word);

        let (settings, period) = timed(Protocol::Datacon2);
        let encoder = datacon2::WaveEncoder::new(period);
        check_encoder(&data, &settings, encoder, |frame| match frame.content {
            Content::Datacon2 { word, .. } => message(frame, word),
            _ => None,
        });
    }
}

#[test]
fn a_transmitter_with_an_edge_out_of_place_is_caught() {
    type Fault = (
        fn(&mut datacon::Timing),
        fn(usize, Edge) -> Edge,
        &'static str,
    );
    let faults: [Fault; 4] = [
        (|it| it.pause = 20.0, |_, edge| edge, "edge 3"),
        (|it| it.spacing = 7.0, |_, edge| edge, "frame 1"),
        (
            |_| {},
            |at, edge| late(edge, usize::from(at == 100) * 2),
            "frame 2",
        ),
        (
            |_| {},
            |at, edge| late(edge, usize::from(at == 9) * 999),
            "backwards",
        ),
    ];
    for (time, change, expected) in faults {
        let complaint = complaint(|data| check_datacon(data, time, change));
        assert!(complaint.contains(expected), "{complaint}");
    }
}

/// Frames to a waveform, with a flag more before each.
struct Modem(Framer, LineEncoder);

impl Encoder for Modem {
    type Input = [u8];
    type Output<'a> = Edge;

    fn encode(&mut self, frame: &[u8], mut sink: impl FnMut(Edge)) {
        self.0.flags(1, |bits| self.1.encode(bits, &mut sink));
        self.0.encode(frame, |bits| self.1.encode(bits, &mut sink));
    }

    fn finish(&mut self, sink: impl FnMut(Edge)) {
        self.1.finish(sink);
    }
}

#[test]
fn an_sdlc_waveform_must_be_received_as_its_frames() {
    let check = |data: &[u8], line, fcs| {
        let (mut settings, period) = timed(Protocol::Sdlc);
        (settings.line, settings.max_frame) = (line, 16);
        let modem = Modem(Framer::new(fcs), LineEncoder::new(line, period));
        check_encoder(data, &settings, modem, |frame| Some(frame.bytes().to_vec()));
    };
    for line in LineCode::ALL {
        inputs(8).for_each(|data| check(&data, *line, Fcs::Crc16));
    }
    let complaint = complaint(|data| check(data, LineCode::Nrzi, Fcs::Crc32));
    assert!(complaint.contains("is received as"), "{complaint}");
}
