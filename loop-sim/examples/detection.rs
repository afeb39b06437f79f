//! What each format's check lets through, by trying every error pattern of each kind on the real
//! stations: `cargo run --release -p ringwire-loop-sim --example detection`.
//!
//! A burst of *n* bits has its first and last bit flipped, and any of those between.

use std::ops::RangeInclusive;

use ringwire_codec::{Bits, Decoder, Encoder};
use ringwire_datacon::{self as datacon, FrameBits, Magnitude, Status, datacon2};
use ringwire_nal_loop::station::{Answer, Controller, HouseLogicUnit};
use ringwire_nal_loop::{Device, House, Request, Target, Word};
use ringwire_sdlc::{self as sdlc, Deframer, Event, Fcs, Framer};

fn doubles(len: u32) -> impl Iterator<Item = u128> {
    (0..len).flat_map(|high| (0..high).map(move |low| 1 << high | 1 << low))
}

fn bursts(len: u32, lengths: RangeInclusive<u32>) -> impl Iterator<Item = u128> {
    lengths.flat_map(move |length| {
        let shapes =
            (0..1 << length.saturating_sub(2)).map(move |inner| 1 << (length - 1) | inner << 1 | 1);
        shapes.flat_map(move |shape| (0..=len - length).map(move |at| shape << at))
    })
}

fn tally<T>(patterns: impl Iterator<Item = T>, missed: impl Fn(T) -> bool) -> String {
    let counts =
        |(misses, tried): (u64, u64), pattern| (misses + u64::from(missed(pattern)), tried + 1);
    let (misses, tried) = patterns.fold((0, 0), counts);
    format!("{misses} of {tried}")
}

fn row(name: &str, len: u32, missed: impl Fn(u128) -> bool) {
    let (single, double) = (
        tally(bursts(len, 1..=1), &missed),
        tally(doubles(len), &missed),
    );
    let [short, long] = [3..=16, 17..=17].map(|lengths| tally(bursts(len, lengths), &missed));
    println!("| {name} | {single} | {double} | {short} | {long} |");
}

/// What the controller makes of a word with errors before the first house and after the last,
/// and what each house did with it.
fn ring(request: Request, before: u128, after: u128) -> (Option<Answer>, [Option<Request>; 24]) {
    let mut controller = Controller::new(1);
    controller.request(request).expect("it is new");
    let mut word = Word(controller.transmit(0).expect("it has a request").0 ^ before as u32);
    let mut obeyed = [None; 24];
    for (house, obeyed) in House::all().zip(&mut obeyed) {
        let mut unit = HouseLogicUnit::new(house, [[0xbeef]; 8]);
        word = unit.pass(word);
        *obeyed = unit
            .obeyed()
            .filter(|request| !request.command().is_input());
    }
    let outcome = controller
        .receive(Word(word.0 ^ after as u32))
        .expect("it awaits a word");
    (outcome.result.ok(), obeyed)
}

fn nal() -> [(&'static str, Request); 4] {
    let (house, device) = (
        House::new(5).expect("a house"),
        Device::new(2).expect("a device"),
    );
    [
        ("DO", Request::digital_output(house, device, 0x1234)),
        (
            "aggregate CO",
            Request::command_output(Target::Aggregate, device, 0x11),
        ),
        ("DI", Request::digital_input(house, device)),
        ("SI", Request::status_input(house, device)),
    ]
}

/// Whether errors before and after the houses change something, yet pass the echo check.
fn nal_missed(request: Request) -> impl Fn(u128, u128) -> bool {
    let clean = ring(request, 0, 0);
    move |before, after| {
        let result = ring(request, before, after);
        result.0.is_some() && result != clean
    }
}

/// The word that a receiver takes from `bits` with errors, if it takes one.
fn received<W>(
    bits: FrameBits,
    errors: u128,
    unpack: impl Fn(FrameBits) -> (Status, Option<W>),
) -> Option<W> {
    let (status, word) = unpack(
        bits.iter()
            .enumerate()
            .map(|(at, bit)| bit ^ (errors >> at & 1 == 1))
            .collect(),
    );
    word.filter(|_| status == Status::Ok)
}

fn datacons() {
    let (layout, word) = (
        datacon::Layout::ASSUMED,
        datacon::Word::set(0x2a, Magnitude::wrapping(0x7ff), 0x81),
    );
    let heard = |errors| received(layout.pack(word), errors, |bits| layout.unpack(bits));
    row("Datacon command", 31, |errors| heard(errors).is_some());
    row("Datacon reply", 31, |errors| {
        let mut central = datacon::station::Central::new(1);
        central.request(word).expect("it is new");
        central.transmit(0);
        heard(errors)
            .and_then(|reply| central.receive(Ok(reply))?.result.ok())
            .is_some()
    });

    let (layout, word) = (datacon2::Layout::ASSUMED, 0x2a00_07ff);
    let heard = |errors| received(layout.pack(word), errors, |bits| layout.unpack(bits));
    row("DATACON2 command", 34, |errors| heard(errors).is_some());
    row("DATACON2 reply", 34, |errors| {
        let mut central = datacon2::station::Central::new(1);
        central.request(word).expect("it is new");
        central.transmit(0);
        heard(errors)
            .and_then(|reply| central.receive(Ok(reply))?.result.ok())
            .is_some()
    });
}

/// A frame as line bits, from its opening flag to its closing one.
struct Line {
    frame: [u8; 4],
    bits: u128,
    len: u32,
}

impl Line {
    fn of_pattern(pattern: u16) -> Self {
        let [high, low] = pattern.to_be_bytes();
        let mut line = Self {
            frame: [0xff, 0x0b, high, low],
            bits: 0,
            len: 0,
        };
        Framer::new(Fcs::Crc16).encode(&line.frame, |bits| {
            for bit in bits.iter().by_vals() {
                line.bits |= u128::from(bit) << line.len;
                line.len += 1;
            }
        });
        line
    }

    /// Whether a wrong frame is taken for good, and whether nothing at all is reported. A spare
    /// flag goes before the frame and an idle line follows.
    fn receive(&self, errors: u128) -> (bool, bool) {
        let octets = (0x7e | ((self.bits ^ errors) | u128::MAX << self.len) << 8).to_le_bytes();
        let (mut wrong, mut silent) = (false, true);
        Deframer::new([0; 16], Fcs::Crc16).decode(Bits::from_slice(&octets), |event| {
            if let Event::Frame(frame) = event {
                wrong |= frame.status == sdlc::Status::Ok && frame.bytes != self.frame;
                silent = false;
            }
        });
        (wrong, silent)
    }
}

fn main() {
    println!("| Errors that pass | Single | Double | Bursts of 3 to 16 | Bursts of 17 |");
    println!("|---|--:|--:|--:|--:|");
    for (name, request) in nal() {
        let missed = nal_missed(request);
        row(&format!("NAL {name}, before the house"), 32, |errors| {
            missed(errors, 0)
        });
        row(&format!("NAL {name}, after the house"), 32, |errors| {
            missed(0, errors)
        });
    }
    datacons();
    let line = Line::of_pattern(0x1234);
    row("SDLC, a wrong frame taken", line.len, |errors| {
        line.receive(errors).0
    });
    row("SDLC, the frame lost unseen", line.len, |errors| {
        line.receive(errors).1
    });

    let lines: Vec<_> = (0..=u16::MAX).map(Line::of_pattern).collect();
    let singles = lines
        .iter()
        .flat_map(|line| bursts(line.len, 1..=1).map(move |errors| (line, errors)));
    let wrong = tally(singles, |(line, errors)| line.receive(errors).0);
    println!(
        "\nSDLC, a wrong frame taken after a single error, over all 65,536 patterns: {wrong}\n"
    );

    println!(
        "| NAL | Passes with one error on each side | Wrongly obeyed after one error before the house |"
    );
    println!("|---|--:|--:|");
    for (name, request) in nal() {
        let (missed, clean) = (nal_missed(request), ring(request, 0, 0).1);
        let pairs = bursts(32, 1..=1)
            .flat_map(|before| bursts(32, 1..=1).map(move |after| (before, after)));
        let passes = tally(pairs, |(before, after)| missed(before, after));
        let obeyed = tally(bursts(32, 1..=1), |errors| {
            ring(request, errors, 0)
                .1
                .iter()
                .zip(clean)
                .any(|(did, meant)| did.is_some() && *did != meant)
        });
        println!("| {name} | {passes} | {obeyed} |");
    }
}
