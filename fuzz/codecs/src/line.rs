//! The line codes, clock recovery, and the layers above and below them.

use ringwire_codec::{Bits, Cells, ClockEdge, Edge, LineCode, Period};
use ringwire_sdlc::Fcs;

use crate::draw::{Choices, payload};
use crate::feed::{Call, Plan, Receiver, any_split, packed};
use crate::reference::{self, FLAG};
use crate::trace::Trace;

/// The most octets that go through a line code, and through a code of bits. The second is past the
/// end of every block that a fuzzing build has.
const LONGEST_FRAME: usize = 128;
const LONGEST_STRING: usize = 320;
/// A sender's clock is off by at most this share.
const CLOCK_ERROR: f64 = 0.02;
/// The G3RUH polynomial is 1 + x^12 + x^17.
const TAPS: [usize; 2] = [12, 17];

/// The codes that turn bits into as many bits.
#[derive(Clone, Copy, Debug)]
pub enum BitCode {
    NrziEncoder,
    NrziDecoder,
    Scrambler,
    Descrambler,
}

/// A code of bits, which passes what it makes of a call to a sink.
pub type Coder = Box<dyn FnMut(Call<'_>, &mut dyn FnMut(Call<'_>))>;

/// What makes each codec that is tested.
pub struct Codecs {
    pub recovered: fn(LineCode, Period) -> Box<dyn Receiver<Cells>>,
    pub sampled: fn(ClockEdge) -> Box<dyn Receiver<Cells>>,
    pub bipolar: fn() -> Box<dyn Receiver<Edge>>,
    pub deglitch: fn(u64) -> Box<dyn Receiver<Edge>>,
    /// Sends bits and finishes the stream.
    pub transmit: fn(LineCode, Period, &Bits, &mut Vec<Edge>),
    pub coder: fn(BitCode) -> Coder,
}

/// The octets are a mode, and then a [`Trace`] or choices.
pub fn line(data: &[u8], codecs: &Codecs) {
    let Some((&mode, data)) = data.split_first() else {
        return;
    };
    let which = usize::from(mode / 4);
    match mode % 4 {
        1 => bit_code(&mut Choices(data), which, codecs),
        2 => round_trip(&mut Choices(data), which, codecs),
        _ => raw(&Trace::parse(data), which, codecs),
    }
}

/// Any edges give the same in any split, and the cells never end before they begin.
fn raw(trace: &Trace, which: usize, codecs: &Codecs) {
    let edges = trace.edges();
    let mut decoder = match which % 8 {
        1 => return drop(any_split(&mut *(codecs.bipolar)(), &edges, trace.piece)),
        2 => {
            let clean = any_split(&mut *(codecs.deglitch)(trace.glitch), &edges, trace.piece);
            return assert!(
                clean.is_sorted_by_key(|edge| edge.time) || !trace.is_ordered(),
                "the glitch filter turned time back"
            );
        }
        3 => (codecs.sampled)(trace.clock_edge),
        _ => (codecs.recovered)(trace.line, trace.period),
    };
    for cells in any_split(&mut *decoder, &edges, trace.piece) {
        assert!(cells.count > 0 && cells.start <= cells.end, "{cells:?}");
    }
}

/// SDLC's bits get each code's waveform, and come back from a sender whose clock is off.
fn round_trip(choices: &mut Choices<'_>, which: usize, codecs: &Codecs) {
    let code = LineCode::ALL[which % LineCode::ALL.len()];
    let ticks = (4.0 + f64::from(choices.octet()) / 8.0).exp2();
    let error = f64::from(choices.octet() as i8) / 128.0 * CLOCK_ERROR;
    let (ticks, error) = match code {
        // NRZ has no transitions in a run of zeros, so it needs the right rate.
        LineCode::Nrz => (ticks.round(), 0.0),
        _ => (ticks, error),
    };
    let octets = payload::octets(0, LONGEST_FRAME, choices);
    let mut sent = reference::frame(&reference::unpack(&octets), Fcs::None);
    sent.push(false);
    let line = [&FLAG[..], &sent, &FLAG].concat();

    let period = Period::new(ticks * (1.0 + error)).unwrap();
    let expected = wave(code, period, &line);
    let mut edges = Vec::with_capacity(expected.len());
    (codecs.transmit)(code, period, &packed(&line), &mut edges);
    assert_eq!(edges, expected, "{code:?} is sent wrongly");

    let (mut cells, mut received) = (
        Vec::with_capacity(line.len()),
        Vec::with_capacity(line.len()),
    );
    (codecs.recovered)(code, Period::new(ticks).unwrap()).receive(&edges, &[], &mut cells);
    cells.iter().for_each(|cells| received.extend(cells.bits()));
    assert!(
        received.windows(sent.len()).any(|bits| bits == sent),
        "{code:?} at {ticks} ticks, off by {error}"
    );
}

/// The edges of `bits` from a high line, by each code's levels in the quarters of a cell.
fn wave(code: LineCode, period: Period, bits: &[bool]) -> Vec<Edge> {
    let mut edges = Vec::with_capacity(2 * bits.len() + 2);
    let (mut high, mut cells) = (true, 0.0);
    edges.push(Edge::new(0, high));
    for &bit in bits {
        let halves = |first, second| [first, first, second, second];
        let quarters = match code {
            LineCode::Nrz => [bit; 4],
            LineCode::Nrzi => [high == bit; 4],
            LineCode::Pdm => [true, bit, bit, false],
            LineCode::Ro => halves(bit, true),
            LineCode::Fm0 => halves(!high, high != bit),
            LineCode::Fm1 => halves(!high, high == bit),
            LineCode::Manchester => halves(bit, !bit),
            other => panic!("the harness has no model of {other:?}"),
        };
        for level in quarters {
            if std::mem::replace(&mut high, level) != level {
                edges.push(Edge::new(period.times(cells), level));
            }
            cells += 0.25;
        }
    }
    edges.push(Edge::new(period.times(cells), high));
    edges
}

/// NRZI and the scrambler equal plain loops, at any alignment and in any mixture of calls.
fn bit_code(choices: &mut Choices<'_>, which: usize, codecs: &Codecs) {
    let (plan, skip) = (Plan::draw(choices), choices.below(8));
    let octets = payload::octets(1, LONGEST_STRING, choices);
    let (line, plain) = (
        &Bits::from_slice(&octets)[skip..],
        &reference::unpack(&octets)[skip..],
    );
    let before = |index: usize, by: usize, at_first: bool| {
        index.checked_sub(by).map_or(at_first, |index| plain[index])
    };
    let (is_nrzi, decodes) = (which & 1 == 0, which & 2 == 0);
    let decoded = |index: usize| match is_nrzi {
        true => plain[index] == before(index, 1, true),
        false => plain[index] ^ before(index, TAPS[0], false) ^ before(index, TAPS[1], false),
    };
    let data = packed(&(0..plain.len()).map(decoded).collect::<Vec<_>>());
    let (code, input, mut expected) = match (is_nrzi, decodes) {
        (true, true) => (BitCode::NrziDecoder, line, &*data),
        (true, false) => (BitCode::NrziEncoder, &*data, line),
        (false, true) => (BitCode::Descrambler, line, &*data),
        (false, false) => (BitCode::Scrambler, &*data, line),
    };
    let mut coder = (codecs.coder)(code);
    plan.play(input, &mut |call| {
        coder(call, &mut |bits| {
            expected = bits.strip_from(expected).unwrap_or_else(|| {
                panic!("{code:?} gave {bits:?} for {call:?}, where {expected} was due")
            });
        });
    });
    assert!(expected.is_empty(), "{code:?} left out {expected}");
}
