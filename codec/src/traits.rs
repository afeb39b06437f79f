//! The pair of traits that every layer of every format implements.

/// Turns what is on the wire into what it means.
///
/// Input comes in batches and output goes to a closure, so generic code compiles to the same
/// loop as specific code, and nothing is allocated.
///
/// Every implementation obeys three laws, which the `laws` feature can check:
///
/// 1. What the matching [`Encoder`] wrote decodes to itself.
/// 2. Any split of the input into calls gives the same result.
/// 3. No input panics. Damage is reported as a value, and decoding carries on.
pub trait Decoder {
    /// A batch of input: [`Bits`](crate::Bits) or a slice of [`Edge`](crate::Edge)s.
    type Input: ?Sized;
    /// One result, which may borrow from the decoder.
    type Output<'a>;

    /// Consumes `input` and passes each result that it completes to `sink`.
    fn decode(&mut self, input: &Self::Input, sink: impl FnMut(Self::Output<'_>));

    /// Ends the stream: reports whatever is unfinished and returns to the initial state.
    fn finish(&mut self, sink: impl FnMut(Self::Output<'_>));
}

/// Turns a meaning into what goes on the wire; the inverse of a [`Decoder`].
pub trait Encoder {
    /// One frame, or for the layers below framing a batch of bits or edges.
    type Input: ?Sized;
    /// A piece of the signal: a batch of [`Bits`](crate::Bits) or an [`Edge`](crate::Edge).
    type Output<'a>;

    /// Passes the signal for `input` to `sink`. The tail may be held back until the next call.
    fn encode(&mut self, input: &Self::Input, sink: impl FnMut(Self::Output<'_>));

    /// Ends the stream: passes on whatever was held back.
    fn finish(&mut self, sink: impl FnMut(Self::Output<'_>));
}
