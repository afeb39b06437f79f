//! The NAL word, Datacon and DATACON2: what their targets share.

mod datacon;
mod datacon2;
mod nal;

use std::fmt::Debug;
use std::ops::Range;

use ringwire_codec::{Edge, Period};

use crate::draw::{Choices, Damage, Fault, Noise, payload};
use crate::feed::{Receiver, any_split};
use crate::trace::Trace;
pub use datacon::{datacon, datacon_unit};
pub use datacon2::datacon2;
pub use nal::nal;

/// The ticks in a cell: whole and not, few and very many.
const PERIODS: [f64; 4] = [48.0, 576.0, 104.166, 1e12];
/// How many frames an input has. Most faults need only one.
const COUNTS: [usize; 8] = [1, 1, 1, 1, 1, 2, 2, 3];
/// Enough for a frame of any of the protocols.
const EDGES_A_FRAME: usize = 136;

/// A good frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sent {
    /// Its fields, from the top down in wire order.
    pub word: u32,
    /// Whether it has the protocol's other waveform: a reply's, or NAL's with one clock pulse a bit.
    pub is_other: bool,
}

impl Sent {
    /// Whether its edges are to be pulled from an iterator, as half of all frames' are.
    pub fn is_pulled(self) -> bool {
        self.word.count_ones().is_multiple_of(2)
    }
}

/// An encoder, which sends frames in cells of a period and finishes the stream.
pub type Transmit = fn(&[Sent], Period, &mut Vec<Edge>);

/// A plain model of one protocol, written from its description.
trait Model {
    /// What its decoder reports.
    type Frame: Debug + PartialEq;

    const CLOCKED: bool = false;
    const THREE_LEVEL: bool = false;
    /// The cells of rest after which garbage must be forgotten.
    const REST: f64 = Noise::REST;

    /// A good frame's word, made of any.
    fn legal(word: u32) -> u32;
    fn bits(word: u32) -> Vec<bool>;
    /// The ticks of rest before the first frame.
    fn lead(period: Period) -> u64;
    /// Adds the edges of `bits` from `start` on, and returns when the next frame begins.
    fn wave(bits: &[bool], other: bool, period: Period, start: u64, out: &mut Vec<Edge>) -> u64;
    /// What a frame holds, if it is good.
    fn good(frame: &Self::Frame) -> Option<Sent>;
    fn span(frame: &Self::Frame) -> Range<u64>;
    /// Asserts that the good `frames` are what `edges` held.
    fn explain(edges: &[Edge], frames: &[Self::Frame]);
}

fn fuzz<M: Model>(data: &[u8], decoder: &mut dyn Receiver<M::Frame>, transmit: Transmit) {
    let Some((&mode, data)) = data.split_first() else {
        return;
    };
    if mode % 4 == 0 {
        let trace = Trace::parse(data);
        return drop(receive::<M>(
            decoder,
            &trace.edges(),
            trace.piece,
            trace.is_ordered(),
        ));
    }
    let choices = &mut Choices(data);
    let period = Period::new(PERIODS[usize::from(mode / 4) % PERIODS.len()]).unwrap();
    let piece = choices.below(256);
    let damage = Damage::draw(Fault::ALL, choices);
    let victim = choices.below(256);
    let sent = draw_frames::<M>(choices);
    let noise = Noise {
        rest: Edge::default(),
        period,
        clocked: M::CLOCKED,
        three_level: M::THREE_LEVEL,
    };
    let mut receive = |edges: &[Edge]| receive::<M>(decoder, edges, piece, true);
    let good = |frames: &[M::Frame]| frames.iter().filter_map(M::good).collect::<Vec<_>>();

    match mode % 4 {
        1 if damage.fault == Fault::None => {
            let (edges, _) = wave::<M>(vec![Edge::default()], &sent, period, |_, _| {});
            let mut transmitted = Vec::with_capacity(edges.len());
            transmit(&sent, period, &mut transmitted);
            assert_eq!(transmitted, edges, "{sent:x?} are sent wrongly");
            let frames = receive(&edges);
            assert!(
                frames.len() == sent.len() && good(&frames) == sent,
                "{sent:x?} came back as {frames:x?}"
            );
        }
        1 => {
            let victim = victim % sent.len();
            let (mut edges, _) = wave::<M>(vec![Edge::default()], &sent, period, |index, bits| {
                if index == victim {
                    damage.alter(bits);
                }
            });
            damage.bend(&mut edges);
            let found = good(&receive(&edges[damage.kept(edges.len())]));
            assert!(
                matches!(damage.fault, Fault::Bend | Fault::Cut)
                    || found.starts_with(&sent[..victim]) && found.ends_with(&sent[victim + 1..]),
                "{damage:?} in frame {victim} of {sent:x?} harmed another: {found:x?}"
            );
        }
        2 => {
            let garbage = noise.garbage(choices.0, M::REST);
            let found = good(&receive(&wave::<M>(garbage, &sent, period, |_, _| {}).0));
            assert!(
                found.ends_with(&sent),
                "after garbage, {sent:x?} came back as {found:x?}"
            );
        }
        _ => {
            let (edges, spans) = wave::<M>(noise.stray_pulse(choices), &sent, period, |_, _| {});
            let frames = receive(&edges);
            for (sent, own) in sent.iter().zip(spans) {
                let overlaps = |frame: &&M::Frame| {
                    let span = M::span(frame);
                    span.start < own.end && own.start < span.end
                };
                let mut reports = frames.iter().filter(overlaps).map(M::good);
                assert!(
                    reports.any(|good| good.is_none_or(|found| found == *sent)),
                    "after a stray pulse, {sent:x?} at {own:?} is neither found nor reported: {frames:?}"
                );
            }
        }
    }
}

fn draw_frames<M: Model>(choices: &mut Choices<'_>) -> Vec<Sent> {
    let count = COUNTS[choices.below(COUNTS.len())];
    let frame = |_| {
        let (is_other, mut octets) = (choices.below(2) == 1, [0; 4]);
        payload::fill(&mut octets, choices);
        let word = M::legal(u32::from_le_bytes(octets).reverse_bits());
        Sent { word, is_other }
    };
    (0..count).map(frame).collect()
}

/// `edges` and then the frames, whose bits `alter` may change. Also the time of each frame.
fn wave<M: Model>(
    mut edges: Vec<Edge>,
    sent: &[Sent],
    period: Period,
    alter: impl Fn(usize, &mut Vec<bool>),
) -> (Vec<Edge>, Vec<Range<u64>>) {
    edges.reserve(sent.len() * EDGES_A_FRAME);
    let mut start = edges[edges.len() - 1].time + M::lead(period);
    let frame = |(index, sent): (usize, &Sent)| {
        let mut bits = M::bits(sent.word);
        alter(index, &mut bits);
        let next = M::wave(&bits, sent.is_other, period, start, &mut edges);
        std::mem::replace(&mut start, next)..edges[edges.len() - 1].time
    };
    let spans = sent.iter().enumerate().map(frame).collect();
    edges.push(Edge::new(start, false));
    (edges, spans)
}

/// The frames in `edges`, which are the same in any split, and of which the good ones were there.
fn receive<M: Model>(
    decoder: &mut dyn Receiver<M::Frame>,
    edges: &[Edge],
    piece: usize,
    is_ordered: bool,
) -> Vec<M::Frame> {
    let frames = any_split(decoder, edges, piece);
    assert!(
        frames
            .iter()
            .map(M::span)
            .all(|span| span.start <= span.end),
        "a frame ends before it begins: {frames:?}"
    );
    // Edges that share a time or go backwards have no one reading.
    if is_ordered && edges[..edges.len() - 1].is_sorted_by(|one, next| one.time < next.time) {
        M::explain(edges, &frames);
    }
    frames
}

/// Each edge, and the state before it. A line is taken to be at rest before its first edge.
fn steps(edges: &[Edge]) -> impl Iterator<Item = (Edge, Edge)> {
    let step = |before: &mut Edge, edge: &Edge| Some((std::mem::replace(before, *edge), *edge));
    edges.iter().scan(Edge::default(), step)
}

/// The low `width` bits of `word`, from the top down.
fn top_down(word: u32, width: u32) -> impl Iterator<Item = bool> {
    (0..width).rev().map(move |place| word >> place & 1 == 1)
}

/// The key, the low `width` bits of `word`, and the bit that makes their parity odd.
fn keyed(word: u32, width: u32) -> Vec<bool> {
    let parity = word.count_ones().is_multiple_of(2);
    let data = top_down(word, width);
    [true].into_iter().chain(data).chain([parity]).collect()
}
