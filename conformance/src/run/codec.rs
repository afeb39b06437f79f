//! Tests an implementation of the common traits with one call.

use std::any::type_name;
use std::borrow::Borrow;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use ringwire_codec::{Bits, Decoder, Edge, Encoder};
use ringwire_link::{Frame, Protocol, Settings};

use super::message::{Answer, Description, Request, Respond};
use super::{Report, run_on};
use crate::vector::record::{self, Fields};
use crate::vector::signal::{BitLines, BitString, BitText, Wave};
use crate::vector::{self, Operation, validate};

pub(super) const SAME_IN_PIECES: &str = "the result changes when the same input follows in pieces";

/// The whole of `0..length`, or pieces of 1, 2, 3 and more, which meet it at every alignment.
pub(super) fn pieces(length: usize, split: bool) -> impl Iterator<Item = Range<usize>> {
    let first = 0..if split { length.min(1) } else { length };
    std::iter::successors(Some(first), move |last| {
        (last.end < length).then(|| last.end..length.min(last.end + last.len() + 1))
    })
}

/// What a tested decoder reads: [`Bits`] or a slice of [`Edge`]s.
#[expect(private_bounds, reason = "sealed")]
pub trait Input: Stimulus {}

impl Input for Bits {}
impl Input for [Edge] {}

trait Stimulus {
    const FEATURE: &'static str;

    /// Passes on each piece of the request's signal, and `None` at the end of each stream.
    fn play(request: &Request, split: bool, sink: impl FnMut(Option<&Self>));
}

impl Stimulus for Bits {
    const FEATURE: &'static str = "bits";

    fn play(request: &Request, split: bool, mut sink: impl FnMut(Option<&Self>)) {
        for bits in request
            .bits
            .iter()
            .flat_map(|bits| bits.data.packed(request.protocol))
        {
            pieces(bits.len(), split).for_each(|piece| sink(Some(&bits[piece])));
            sink(None);
        }
    }
}

impl Stimulus for [Edge] {
    const FEATURE: &'static str = "wave";

    fn play(request: &Request, split: bool, mut sink: impl FnMut(Option<&Self>)) {
        let edges = request.wave.as_ref().map(Wave::edges).unwrap_or_default();
        pieces(edges.len(), split).for_each(|piece| sink(Some(&edges[piece])));
        sink(None);
    }
}

/// What a tested encoder writes: a batch of [`Bits`] or an [`Edge`].
#[expect(private_bounds, reason = "sealed")]
pub trait Piece: Collect {}

impl Piece for &Bits {}
impl Piece for Edge {}

pub(crate) trait Collect {
    const IS_EDGE: bool;

    fn add_to(self, bits: &mut BitString, edges: &mut Vec<Edge>);
}

impl Collect for &Bits {
    const IS_EDGE: bool = false;

    fn add_to(self, bits: &mut BitString, _: &mut Vec<Edge>) {
        bits.extend_from_bitslice(self);
    }
}

impl Collect for Edge {
    const IS_EDGE: bool = true;

    fn add_to(self, _: &mut BitString, edges: &mut Vec<Edge>) {
        edges.push(self);
    }
}

struct Tested<F> {
    description: Description,
    answer: F,
}

impl<F: FnMut(&Request) -> Result<Answer, String>> Respond for Tested<F> {
    fn describe(&mut self) -> Result<Description, String> {
        Ok(self.description.clone())
    }

    fn answer(&mut self, request: &Request) -> Result<Answer, String> {
        catch_unwind(AssertUnwindSafe(|| (self.answer)(request))).unwrap_or_else(|panic| {
            let message = panic.downcast_ref::<String>().map(String::as_str);
            let message = message.or(panic.downcast_ref::<&str>().copied());
            Err(format!("it panicked: {}", message.unwrap_or_default()))
        })
    }
}

fn test<T>(
    supports: &[&str],
    implied: &[&str],
    answer: impl FnMut(&Request) -> Result<Answer, String>,
) -> Report {
    let description = Description::new(type_name::<T>(), supports.iter().chain(implied).copied());
    run_on(
        &mut Tested {
            description,
            answer,
        },
        &mut vector::all().iter(),
    )
}

/// Runs the built-in vectors on a decoder of [`Bits`] or [`Edge`]s.
///
/// `supports` lists its protocol and its other [`features`](super::features); `decode`, and `bits`
/// or `wave`, go without saying. `new` makes a decoder for each vector, and `frame` turns its
/// output into a frame. Declare `statuses` if that includes the damaged ones.
///
/// The decoder gets each signal whole, is finished, and gets it again in pieces. Where a string of
/// bits is a frame, it is finished after each. A panic fails only its own vector.
///
/// ```
/// use ringwire_conformance::{link::datacon::WaveDecoder, run::test_decoder};
///
/// let report = test_decoder(&["datacon", "statuses"], |_| WaveDecoder::new(), |frame| Some(frame.into()));
/// assert!(report.passed(), "{report}");
/// ```
pub fn test_decoder<D: Decoder<Input: Input>>(
    supports: &[&str],
    mut new: impl FnMut(&Settings) -> D,
    mut frame: impl FnMut(D::Output<'_>) -> Option<Frame<'static>>,
) -> Report {
    test::<D>(supports, &["decode", D::Input::FEATURE], |request| {
        let (settings, protocol) = (request.link_settings(), request.protocol);
        let mut decoder = new(&settings);
        let [whole, split] = [false, true].map(|split| {
            let mut frames = Vec::new();
            D::Input::play(request, split, |piece| match piece {
                Some(piece) => decoder.decode(piece, |output| frames.extend(frame(output))),
                None => decoder.finish(|output| frames.extend(frame(output))),
            });
            frames
        });
        if whole != split {
            return Err(SAME_IN_PIECES.into());
        }
        // A frame made by hand has defaults in its other fields.
        let fields = |frame: &Frame<'_>| {
            let fields = Fields::of(frame, &settings, None);
            let sound = fields.is_sound();
            let content = [record::content(protocol), record::parsed(protocol)].concat();
            fields.keeping(|name| {
                matches!(name, "status" | "direction") || sound && content.contains(&name)
            })
        };
        Ok(Answer {
            frames: Some(whole.iter().map(fields).collect()),
            ..request.answer()
        })
    })
}

/// Runs the built-in vectors on an encoder that writes frames as [`Bits`] or [`Edge`]s.
///
/// `supports` and `new` are as for [`test_decoder`], and `input` turns a frame into what the
/// encoder takes. SDLC's waveforms begin from bits, not frames, and are skipped.
///
/// ```
/// use ringwire_conformance::{link::sdlc::Framer, run::test_encoder};
///
/// let report = test_encoder(&["sdlc"], |settings| Framer::new(settings.fcs), |frame| frame.bytes().to_vec());
/// assert!(report.passed(), "{report}");
/// ```
pub fn test_encoder<E, I>(
    supports: &[&str],
    mut new: impl FnMut(&Settings) -> E,
    mut input: impl FnMut(&Frame<'static>) -> I,
) -> Report
where
    E: for<'a> Encoder<Output<'a>: Piece>,
    I: Borrow<E::Input>,
{
    let operation = if <E::Output<'static>>::IS_EDGE {
        Operation::Transmit
    } else {
        Operation::Encode
    };
    test::<E>(supports, &[operation.name()], |request| {
        let Some(frames) = &request.frames else {
            return Ok(Answer {
                skip: Some("needs an encoder of bits".into()),
                ..request.answer()
            });
        };
        let mut encoder = new(&request.link_settings());
        let (mut strings, mut edges) = (Vec::new(), Vec::new());
        for (index, frame) in validate::frames(frames, &request.link_settings())
            .map_err(|fault| fault.1)?
            .iter()
            .enumerate()
        {
            let mut bits = BitString::new();
            encoder.encode(input(frame).borrow(), |piece| {
                piece.add_to(&mut bits, &mut edges)
            });
            if index + 1 == frames.len() || request.protocol != Protocol::Sdlc {
                encoder.finish(|piece| piece.add_to(&mut bits, &mut edges));
            }
            strings.push(bits);
        }
        Ok(Answer {
            bits: Some(BitLines::single(BitText::new(
                strings.iter().map(|bits| &**bits),
            ))),
            wave: Some(Wave::from_edges(&edges, request.protocol == Protocol::Nal)),
            ..request.answer()
        })
    })
}
