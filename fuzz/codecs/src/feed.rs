//! The ways in which one input is divided among calls.

use std::fmt::Debug;

use ringwire_codec::bitvec::{field::BitField, vec::BitVec};
use ringwire_codec::{Bits, Decoder, Edge};

use crate::draw::Choices;
use crate::reference;

/// A decoder of edges, whose type the harness does not name.
pub trait Receiver<T> {
    /// Decodes `edges` in pieces of `sizes` and then the rest, and finishes the stream.
    fn receive(&mut self, edges: &[Edge], sizes: &[usize], kept: &mut Vec<T>);
}

/// A decoder, and how to give it a few edges as an interrupt would.
pub struct Mixed<D, T>(pub D, pub fn(&mut D, &[Edge], &mut Vec<T>));

impl<T, D: for<'a> Decoder<Input = [Edge], Output<'a> = T>> Mixed<D, T> {
    /// A decoder that has no calls but those of its trait.
    pub fn bulk(decoder: D) -> Self {
        Self(decoder, |decoder, edges, kept| {
            decoder.decode(edges, |output| kept.push(output));
        })
    }
}

impl<T, D: for<'a> Decoder<Input = [Edge], Output<'a> = T>> Receiver<T> for Mixed<D, T> {
    fn receive(&mut self, mut edges: &[Edge], sizes: &[usize], kept: &mut Vec<T>) {
        const FEW: usize = 4;
        let Self(decoder, push) = self;
        for size in sizes.iter().chain([&usize::MAX]) {
            let piece;
            (piece, edges) = edges.split_at(edges.len().min(*size));
            match size {
                2..=FEW => push(decoder, piece, kept),
                _ => decoder.decode(piece, |output| kept.push(output)),
            }
            if edges.is_empty() {
                break;
            }
        }
        decoder.finish(|output| kept.push(output));
    }
}

/// What `receiver` makes of `edges`. It must make the same of them again in pieces, whose lengths
/// follow from `piece`.
pub(crate) fn any_split<T: PartialEq + Debug>(
    receiver: &mut dyn Receiver<T>,
    edges: &[Edge],
    piece: usize,
) -> Vec<T> {
    let sizes: [usize; 64] = std::array::from_fn(|index| (piece + index * (piece / 16)) % 257);
    let mut whole = Vec::with_capacity(edges.len().min(16));
    receiver.receive(edges, &[], &mut whole);
    let mut split = Vec::with_capacity(whole.len());
    receiver.receive(edges, &sizes, &mut split);
    assert_eq!(split, whole, "pieces of {sizes:?} decode differently");
    whole
}

/// `bits` as a codec takes them, in an allocation that ends where they do.
pub(crate) fn packed(bits: &[bool]) -> BitVec<u8> {
    let mut packed = BitVec::from_vec(reference::pack(bits));
    packed.truncate(bits.len());
    packed
}

/// Bits that go to a codec, or come from it, in one call.
#[derive(Clone, Copy, Debug)]
pub enum Call<'a> {
    /// Any number at once.
    Bulk(&'a Bits),
    /// One, as from an interrupt.
    Bit(bool),
    /// Eight, the first lowest.
    Octet(u8),
}

impl Call<'_> {
    /// What is left of `due` after these bits, if they are its beginning.
    pub(crate) fn strip_from(self, due: &Bits) -> Option<&Bits> {
        match self {
            Self::Bulk(bits) => due.strip_prefix(bits),
            Self::Bit(bit) => (*due.first()? == bit).then(|| &due[1..]),
            Self::Octet(octet) => (due.get(..8)?.load_le::<u8>() == octet).then(|| &due[8..]),
        }
    }
}

/// A few series of like calls, after which the rest of the bits go in one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan([[u8; 2]; 3]);

impl Plan {
    pub fn draw(choices: &mut Choices<'_>) -> Self {
        Self(std::array::from_fn(|_| [choices.octet(), choices.octet()]))
    }

    /// Passes all of `bits` to `call`.
    pub fn play<'a>(self, mut bits: &'a Bits, call: &mut dyn FnMut(Call<'a>)) {
        for [how, amount] in self.0.map(|series| series.map(usize::from)) {
            let (detail, kind) = (how / 4, how % 4);
            let (count, size) = match kind {
                0 => (1, amount * 16 + detail % 16),
                1 => (amount % 16, 1 + detail * detail / 16),
                2 => (amount, 1),
                _ => (amount % 64, 8),
            };
            for _ in 0..count {
                let Some((piece, rest)) = (size <= bits.len()).then(|| bits.split_at(size)) else {
                    break;
                };
                bits = rest;
                call(match kind {
                    2 => Call::Bit(piece[0]),
                    3 => Call::Octet(piece.load_le()),
                    _ => Call::Bulk(piece),
                });
            }
        }
        call(Call::Bulk(bits));
    }
}
