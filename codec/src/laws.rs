//! The laws of [`Encoder`] and [`Decoder`], written once for tests and fuzz targets.
//!
//! Each function panics when its law is broken. A decoder's output may borrow from it, so each
//! takes a `keep` closure that stores what is to be compared.

use alloc::vec::Vec;
use core::{fmt::Debug, ops::Range};

use bitvec::{order::Lsb0, vec::BitVec};

use crate::{Bits, Decoder, Edge, Encoder};

/// Input that can be cut anywhere.
pub trait Batch {
    /// How many bits or edges it holds.
    fn size(&self) -> usize;
    /// A part of it.
    fn piece(&self, range: Range<usize>) -> &Self;
}

impl<T> Batch for [T] {
    fn size(&self) -> usize {
        self.len()
    }
    fn piece(&self, range: Range<usize>) -> &Self {
        &self[range]
    }
}

impl Batch for Bits {
    fn size(&self) -> usize {
        self.len()
    }
    fn piece(&self, range: Range<usize>) -> &Self {
        &self[range]
    }
}

/// A signal that can be recorded from an encoder and played to a decoder.
pub trait Signal: Batch {
    /// A recording.
    type Tape: Default + AsRef<Self>;
    /// Records `first` and then `second`, which is moved in time if it has to be.
    fn join(first: &Self, second: &Self) -> Self::Tape;
}

/// What an encoder of the signal `S` writes.
pub trait Part<S: Signal + ?Sized> {
    /// Appends it to a recording.
    fn record(self, tape: &mut S::Tape);
}

impl Part<Bits> for &Bits {
    fn record(self, tape: &mut BitVec<u8, Lsb0>) {
        tape.extend_from_bitslice(self);
    }
}

impl Part<[Edge]> for Edge {
    fn record(self, tape: &mut Vec<Edge>) {
        tape.push(self);
    }
}

impl Signal for Bits {
    type Tape = BitVec<u8, Lsb0>;

    fn join(first: &Self, second: &Self) -> Self::Tape {
        let mut tape = first.to_bitvec();
        tape.extend_from_bitslice(second);
        tape
    }
}

impl Signal for [Edge] {
    type Tape = Vec<Edge>;

    fn join(first: &Self, second: &Self) -> Self::Tape {
        let shift = first.iter().map(|edge| edge.time).max().unwrap_or(0);
        let later = |edge: &Edge| Edge {
            time: edge.time.saturating_add(shift),
            ..*edge
        };
        first
            .iter()
            .copied()
            .chain(second.iter().map(later))
            .collect()
    }
}

/// Encodes `messages` and finishes the stream.
pub fn encode_all<'m, S, E>(
    mut encoder: E,
    messages: impl IntoIterator<Item = &'m E::Input>,
) -> S::Tape
where
    S: Signal + ?Sized,
    E: for<'a> Encoder<Output<'a>: Part<S>, Input: 'm>,
{
    let mut tape = S::Tape::default();
    for message in messages {
        encoder.encode(message, |part| part.record(&mut tape));
    }
    encoder.finish(|part| part.record(&mut tape));
    tape
}

/// Decodes `input` in one call and finishes the stream.
pub fn decode_all<D: Decoder, T>(
    decoder: &mut D,
    input: &D::Input,
    keep: impl Fn(D::Output<'_>, &mut Vec<T>),
) -> Vec<T> {
    let mut kept = Vec::new();
    decoder.decode(input, |output| keep(output, &mut kept));
    decoder.finish(|output| keep(output, &mut kept));
    kept
}

/// What is encoded decodes to itself: `messages` must come back as `expected`.
#[track_caller]
pub fn round_trip<'m, E, D, T>(
    encoder: E,
    decoder: &mut D,
    messages: impl IntoIterator<Item = &'m E::Input>,
    expected: &[T],
    keep: impl Fn(D::Output<'_>, &mut Vec<T>),
) where
    D: Decoder<Input: Signal>,
    E: for<'a> Encoder<Output<'a>: Part<D::Input>, Input: 'm>,
    T: PartialEq + Debug,
{
    let tape = encode_all::<D::Input, E>(encoder, messages);
    let decoded = decode_all(decoder, tape.as_ref(), keep);
    assert_eq!(
        decoded, expected,
        "what was encoded did not decode to itself"
    );
}

/// Any split of `input` gives the same result, also from a decoder that has finished before.
///
/// `sizes` are the lengths of the leading pieces; the rest of the input is the last piece.
#[track_caller]
pub fn any_split<D, T>(
    decoder: &mut D,
    input: &D::Input,
    sizes: &[usize],
    keep: impl Fn(D::Output<'_>, &mut Vec<T>),
) where
    D: Decoder<Input: Batch>,
    T: PartialEq + Debug,
{
    let whole = decode_all(decoder, input, &keep);
    let mut split = Vec::new();
    let mut start = 0;
    for size in sizes.iter().chain([&usize::MAX]) {
        let end = input.size().min(size.saturating_add(start));
        decoder.decode(input.piece(start..end), |output| keep(output, &mut split));
        start = end;
    }
    decoder.finish(|output| keep(output, &mut split));
    assert_eq!(
        split, whole,
        "pieces of {sizes:?} decoded differently from the whole"
    );
}

/// After `garbage`, the results for `messages` end with `expected`.
///
/// A code that needs a preamble to find its phase gets it as the start of `messages`.
#[track_caller]
pub fn recovers<'m, E, D, T>(
    encoder: E,
    decoder: &mut D,
    garbage: &D::Input,
    messages: impl IntoIterator<Item = &'m E::Input>,
    expected: &[T],
    keep: impl Fn(D::Output<'_>, &mut Vec<T>),
) where
    D: Decoder<Input: Signal>,
    E: for<'a> Encoder<Output<'a>: Part<D::Input>, Input: 'm>,
    T: PartialEq + Debug,
{
    let good = encode_all::<D::Input, E>(encoder, messages);
    let tape = D::Input::join(garbage, good.as_ref());
    let decoded = decode_all(decoder, tape.as_ref(), keep);
    let tail = &decoded[decoded.len().saturating_sub(expected.len())..];
    assert_eq!(tail, expected, "the decoder did not recover after garbage");
}
