//! The line codes, clock recovery, and the layers above and below them.

use ringwire_codec::bitvec::vec::BitVec;
use ringwire_codec::laws::{any_split, decode_all, encode_all};
use ringwire_codec::*;

use super::{keep, reference};
use crate::recording::Recording;

/// The octets are a mode, and then a recording or bits.
pub fn line(data: &[u8]) {
    let Some((&mode, data)) = data.split_first() else {
        return;
    };
    match mode % 4 {
        1 => words(data, usize::from(mode / 4)),
        2 => round_trip(data, mode / 4),
        _ => raw(&Recording::parse(data)),
    }
}

/// Any edges give the same in any split, and the cells never end before they begin.
fn raw(recording: &Recording) {
    let (edges, sizes, settings) = (recording.edges(), recording.sizes(), recording.settings);
    let mut recovered = LineDecoder::new(settings.line, settings.period.unwrap());
    let mut sampled = ClockedDecoder::new(settings.clock_edge);
    any_split(&mut recovered, &edges[..], &sizes, keep);
    any_split(&mut sampled, &edges[..], &sizes, keep);
    any_split(&mut BipolarDecoder::new(), &edges[..], &sizes, keep);
    any_split(
        &mut Deglitch::new(settings.glitch),
        &edges[..],
        &sizes,
        keep,
    );
    for cells in [
        decode_all(&mut recovered, &edges[..], keep),
        decode_all(&mut sampled, &edges[..], keep),
    ]
    .concat()
    {
        assert!(cells.count > 0 && cells.start <= cells.end, "{cells:?}");
    }
    let clean = decode_all(&mut Deglitch::new(settings.glitch), &edges[..], keep);
    assert!(
        clean.is_sorted_by_key(|edge| edge.time) || !recording.is_ordered(),
        "the glitch filter turned time back"
    );
}

/// SDLC's bits come back through every code, from a sender whose clock is up to 2% off.
fn round_trip(data: &[u8], mode: u8) {
    let Some((&[speed, error], octets)) = data.split_first_chunk() else {
        return;
    };
    let code = LineCode::ALL[usize::from(mode) % LineCode::ALL.len()];
    // NRZ has no transitions in a run of zeros, so it needs the right rate.
    let error = if code == LineCode::Nrz {
        0.0
    } else {
        f64::from(error as i8) / 6400.0
    };
    let ticks = (4.0 + f64::from(speed) / 8.0).exp2();
    let ticks = if code == LineCode::Nrz {
        ticks.round()
    } else {
        ticks
    };
    let mut sent = reference::frame(&reference::unpack(octets), ringwire_sdlc::Fcs::None);
    sent.push(false);
    let bits: BitVec<u8> = reference::FLAG
        .iter()
        .chain(&sent)
        .chain(&reference::FLAG)
        .collect();
    let edges = encode_all::<[Edge], _>(
        LineEncoder::new(code, Period::new(ticks * (1.0 + error)).unwrap()),
        [&*bits],
    );
    let mut decoder = LineDecoder::new(code, Period::new(ticks).unwrap());
    let received = decode_all(&mut decoder, &edges[..], |cells, kept| {
        kept.extend(cells.bits())
    });
    assert!(
        received.windows(sent.len()).any(|bits| bits == sent),
        "{code:?} at {ticks} ticks, off by {error}"
    );
}

/// NRZI and the scrambler, which work on whole words, equal plain loops at any alignment.
fn words(octets: &[u8], skip: usize) {
    let skip = skip.min(octets.len());
    let (bits, plain) = (
        &Bits::from_slice(octets)[skip..],
        &reference::unpack(octets)[skip..],
    );
    let before = |index: usize, by: usize, first: bool| {
        index.checked_sub(by).map_or(first, |index| plain[index])
    };
    let nrzi: BitVec<u8> = (0..plain.len())
        .map(|index| plain[index] == before(index, 1, true))
        .collect();
    let descrambled: BitVec<u8> = (0..plain.len())
        .map(|index| plain[index] ^ before(index, 12, false) ^ before(index, 17, false))
        .collect();
    assert_eq!(through(NrziDecoder::new(), bits, skip), nrzi);
    assert_eq!(through(Descrambler::g3ruh(), bits, skip), descrambled);
    assert_eq!(
        encode_all::<Bits, _>(NrziEncoder::new(), nrzi.chunks(skip * 9 + 1)),
        bits
    );
    assert_eq!(
        encode_all::<Bits, _>(Scrambler::g3ruh(), descrambled.chunks(skip * 9 + 1)),
        bits
    );
}

/// What `decoder` makes of `bits`, with a first piece of `first`.
fn through(
    mut decoder: impl for<'a> Decoder<Input = Bits, Output<'a> = &'a Bits>,
    bits: &Bits,
    first: usize,
) -> BitVec<u8> {
    let mut out = BitVec::new();
    for piece in [&bits[..first], &bits[first..]] {
        decoder.decode(piece, |bits| out.extend_from_bitslice(bits));
    }
    decoder.finish(|bits| out.extend_from_bitslice(bits));
    out
}
