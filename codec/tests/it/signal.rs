//! Making and reading waveforms for the tests.

use fastrand::Rng;
use ringwire_codec::bitvec::{order::Lsb0, vec::BitVec};
use ringwire_codec::laws::{decode_all, encode_all};
use ringwire_codec::{Cells, Edge, Level, LineCode, LineDecoder, LineEncoder, Period};

pub type BitString = BitVec<u8, Lsb0>;

pub fn period(ticks: f64) -> Period {
    Period::new(ticks).unwrap()
}

pub fn bits(text: &str) -> BitString {
    text.chars()
        .filter(|c| *c != ' ')
        .map(|c| c == '1')
        .collect()
}

/// Bits as SDLC has them: a flag, and then no more than six alike in a row.
pub fn traffic(random: &mut Rng, count: usize) -> BitString {
    let mut bits = bits("01111110");
    for _ in 0..count {
        let last = &bits[bits.len() - 6..];
        let bit = last.not_any() || !last.all() && random.bool();
        bits.push(bit);
    }
    bits.extend([false, true, false]);
    bits
}

pub fn garbage(random: &mut Rng, count: usize, longest: u64) -> Vec<Edge> {
    let mut time = 0;
    let mut edge = |_| {
        time += random.u64(..longest);
        Edge::clocked(
            time,
            [Level::Negative, Level::Low, Level::High, Level::High][random.usize(..4)],
            random.bool(),
        )
    };
    (0..count).map(&mut edge).collect()
}

/// Edges from `(time, level)` pairs, where a level is -1, 0 or 1.
pub fn edges(pairs: &[(u64, i8)]) -> Vec<Edge> {
    pairs
        .iter()
        .map(|(time, level)| Edge::new(*time, Level::from_halves(*level > 0, *level < 0)))
        .collect()
}

pub fn send(code: LineCode, ticks: f64, bits: &BitString) -> Vec<Edge> {
    encode_all::<[Edge], _>(LineEncoder::new(code, period(ticks)), [bits.as_bitslice()])
}

pub fn keep_bits(cells: Cells, kept: &mut Vec<bool>) {
    kept.extend(cells.bits());
}

pub fn keep<T>(output: T, kept: &mut Vec<T>) {
    kept.push(output);
}

pub fn receive(code: LineCode, ticks: f64, edges: &[Edge]) -> BitString {
    decode_all(&mut LineDecoder::new(code, period(ticks)), edges, keep_bits)
        .into_iter()
        .collect()
}

/// Each cell as its bit, start and end.
pub fn timed(cells: Cells, kept: &mut Vec<(bool, u64, u64)>) {
    kept.extend(
        (0..cells.count).map(|index| (cells.bit, cells.start_of(index), cells.start_of(index + 1))),
    );
}
