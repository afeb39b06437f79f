//! One line's edges to its frames.

use ringwire_codec::{
    BipolarDecoder, Cells, ClockEdge, ClockedDecoder, Decoder, Deglitch, Edge, LineDecoder,
};
use ringwire_datacon::{self as datacon, datacon2};
use ringwire_nal_loop as nal;

use super::timed::TimedDeframer;
use crate::{Error, Event, Frame, Protocol, Settings};

/// Runs `decoder` on `edges`, and to the end of the stream if `last`.
fn run<D: Decoder<Input = [Edge]>>(
    decoder: &mut D,
    edges: &[Edge],
    last: bool,
    mut sink: impl FnMut(D::Output<'_>),
) {
    // A call through a reference to the sink would not be inlined.
    decoder.decode(
        edges,
        #[inline(always)]
        |output| sink(output),
    );
    if last {
        decoder.finish(&mut sink);
    }
}

/// What is done to a line's edges before its protocol sees them.
#[derive(Clone, Debug)]
struct Conditioner {
    settings: Settings,
    deglitch: Option<Deglitch>,
    bipolar: Option<BipolarDecoder>,
    spare: Vec<Edge>,
}

impl Conditioner {
    fn apply(&mut self, edges: &mut Vec<Edge>, last: bool) {
        if let Some(deglitch) = &mut self.deglitch {
            run(deglitch, edges, last, |edge| self.spare.push(edge));
            std::mem::swap(edges, &mut self.spare);
            self.spare.clear();
        }
        if let Some(bipolar) = &mut self.bipolar {
            run(bipolar, edges, last, |edge| self.spare.push(edge));
            std::mem::swap(edges, &mut self.spare);
            self.spare.clear();
        }
        if self.settings.invert {
            edges
                .iter_mut()
                .for_each(|edge| *edge = inverted(*edge, self.settings.protocol));
        }
        if self.settings.protocol == Protocol::Nal && self.settings.clock_edge == ClockEdge::Falling
        {
            edges.iter_mut().for_each(|edge| edge.clock = !edge.clock);
        }
    }
}

/// `edge` with the data wire's polarity reversed.
pub(crate) fn inverted(edge: Edge, protocol: Protocol) -> Edge {
    let level = if protocol == Protocol::Datacon2 {
        edge.level.negated()
    } else {
        (!edge.level.is_high()).into()
    };
    Edge { level, ..edge }
}

#[derive(Clone, Debug)]
enum Reader {
    Clocked(ClockedDecoder, TimedDeframer),
    SelfClocked(Box<LineDecoder>, TimedDeframer),
    Nal(nal::WaveDecoder),
    Datacon(Box<datacon::WaveDecoder>),
    Datacon2(datacon2::WaveDecoder),
}

#[derive(Clone, Debug)]
pub(crate) struct Lane {
    conditioner: Conditioner,
    reader: Reader,
    /// The last edge that changed anything, and when the last frame ended.
    changed: Option<Edge>,
    ended: u64,
}

impl Lane {
    pub fn new(settings: &Settings, clocked: bool) -> Result<Self, Error> {
        let reader = match (settings.protocol, settings.clocked_nrzi()) {
            (Protocol::Sdlc, Ok(nrzi)) if clocked => Reader::Clocked(
                ClockedDecoder::new(settings.clock_edge),
                TimedDeframer::new(settings, nrzi),
            ),
            (Protocol::Sdlc, _) => {
                let line = LineDecoder::new(settings.line, settings.period.ok_or(Error::NoPeriod)?);
                Reader::SelfClocked(line.into(), TimedDeframer::new(settings, false))
            }
            (Protocol::Nal, _) if clocked => Reader::Nal(nal::WaveDecoder::new()),
            (Protocol::Nal, _) => return Err(Error::NoClock),
            (Protocol::Datacon, _) => Reader::Datacon(Box::default()),
            (Protocol::Datacon2, _) => Reader::Datacon2(datacon2::WaveDecoder::new()),
        };
        let conditioner = Conditioner {
            settings: *settings,
            deglitch: (settings.glitch > 0).then(|| Deglitch::new(settings.glitch)),
            bipolar: (settings.protocol == Protocol::Sdlc && settings.bipolar)
                .then(BipolarDecoder::new),
            spare: Vec::new(),
        };
        Ok(Self {
            conditioner,
            reader,
            changed: None,
            ended: 0,
        })
    }

    pub fn report_bits(&mut self) {
        if let Reader::Clocked(_, framing) | Reader::SelfClocked(_, framing) = &mut self.reader {
            framing.report_bits = true;
        }
    }

    /// Takes and empties `edges`; `last` ends the stream.
    pub fn receive(&mut self, edges: &mut Vec<Edge>, last: bool, sink: &mut dyn FnMut(Event<'_>)) {
        self.conditioner.apply(edges, last);
        self.note_change(edges);
        let mut frame = |frame: Frame<'_>| {
            self.ended = frame.time.map_or(0, |time| time.end);
            sink(Event::Frame(frame));
        };
        match &mut self.reader {
            Reader::Nal(decoder) => run(decoder, edges, last, |it| frame(it.into())),
            Reader::Datacon(decoder) => run(&mut **decoder, edges, last, |it| frame(it.into())),
            Reader::Datacon2(decoder) => run(decoder, edges, last, |it| frame(it.into())),
            Reader::Clocked(decoder, framing) => deframe(decoder, framing, edges, last, sink),
            Reader::SelfClocked(decoder, framing) => {
                deframe(&mut **decoder, framing, edges, last, sink)
            }
        }
        edges.clear();
        if last {
            (self.changed, self.ended) = (None, 0);
        }
    }

    fn note_change(&mut self, edges: &[Edge]) {
        let differ = |a: &Edge, b: &Edge| (a.level, a.clock) != (b.level, b.clock);
        let within = edges
            .windows(2)
            .rev()
            .find(|pair| differ(&pair[0], &pair[1]))
            .map(|pair| pair[1]);
        self.changed = match (within, self.changed, edges.first()) {
            (Some(edge), ..) => Some(edge),
            (None, Some(old), Some(first)) if differ(&old, first) => Some(*first),
            (None, None, Some(first)) => Some(Edge { time: 0, ..*first }),
            (None, old, _) => old,
        };
    }

    /// A time before which no frame still to come begins, if one is under way.
    pub fn busy_since(&self) -> Option<u64> {
        match &self.reader {
            Reader::Clocked(_, framing) | Reader::SelfClocked(_, framing) => framing.busy_since(),
            _ => self
                .changed
                .filter(|edge| edge.time > self.ended)
                .map(|_| self.ended),
        }
    }
}

fn deframe<D>(
    decoder: &mut D,
    framing: &mut TimedDeframer,
    edges: &[Edge],
    last: bool,
    sink: &mut dyn FnMut(Event<'_>),
) where
    D: for<'a> Decoder<Input = [Edge], Output<'a> = Cells>,
{
    run(
        decoder,
        edges,
        last,
        #[inline(always)]
        |cells| framing.push(cells, sink),
    );
    if last {
        framing.finish(sink)
    } else {
        framing.flush(sink)
    }
}
