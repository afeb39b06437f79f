//! Edges or bits to SDLC frames, and to the pieces that lie between them.

mod framing;
mod judge;
mod scan;
mod sort;
mod stretch;
mod timed;
mod timeline;
mod zeros;

use ringwire_codec::{Bits, CellSink, Cells, ClockedDecoder, Decoder, Edge, LineDecoder};

use crate::protocol::format::Part;
use crate::protocol::{Detail, Finding, Receive, ReceiveBits};
use crate::{Error, Frame, Settings};
pub(super) use framing::Unwrap;
use framing::{Framing, Times};
use timed::{Feed, TimedDeframer};

pub(super) fn from_edges(
    settings: &Settings,
    clocked: bool,
    detail: Detail,
) -> Result<Box<dyn Receive>, Error> {
    Ok(match settings.clocked_nrzi() {
        Ok(nrzi) if clocked => Box::new(EdgeReceiver {
            decoder: ClockedDecoder::new(settings.clock_edge),
            framing: TimedDeframer::new(settings, nrzi, None, detail),
        }),
        _ => {
            let period = settings.period.ok_or(Error::NoPeriod)?;
            Box::new(EdgeReceiver {
                decoder: LineDecoder::new(settings.line, period).with_shape(settings.layout.pulses),
                framing: TimedDeframer::new(settings, false, Some(period), detail),
            })
        }
    })
}

#[derive(Clone, Debug)]
struct EdgeReceiver<D> {
    decoder: D,
    framing: TimedDeframer,
}

/// A decoder from edges to cells.
pub(super) trait ReadCells: for<'a> Decoder<Input = [Edge], Output<'a> = Cells> {
    /// [`Decoder::decode`], in groups where it can.
    #[inline(always)]
    fn read(&mut self, edges: &[Edge], sink: &mut impl CellSink) {
        self.decode(
            edges,
            #[inline(always)]
            |cells| sink.run(cells),
        );
    }
}

impl ReadCells for ClockedDecoder {}

impl ReadCells for LineDecoder {
    #[inline(always)]
    fn read(&mut self, edges: &[Edge], sink: &mut impl CellSink) {
        self.decode_to(edges, sink);
    }
}

impl<D: ReadCells + Clone + Part> Receive for EdgeReceiver<D> {
    fn receive(&mut self, edges: &[Edge], last: bool, sink: &mut dyn FnMut(Finding<'_>)) {
        let Self { decoder, framing } = self;
        framing.look_ahead(edges);
        decoder.read(edges, &mut Feed { framing, sink });
        if last {
            decoder.finish(|cells| framing.push(cells, sink));
        }
        framing.catch_up(last, sink);
    }

    fn busy_since(&self) -> Option<u64> {
        self.framing.busy_since()
    }

    fn report_bits(&mut self) {
        self.framing.report_bits();
    }
}

/// The times of a file of bits, in which a tick is a bit.
struct Offsets;

impl Times for Offsets {
    fn start(&self, bit: u64) -> u64 {
        bit
    }

    fn end(&self, bit: u64) -> u64 {
        bit
    }

    fn cell(&self) -> u64 {
        1
    }

    #[inline(always)]
    fn place<'a>(&self, frame: ringwire_sdlc::Frame<'a>) -> Frame<'a> {
        frame.into()
    }

    fn go_ahead(&self, _: u64) -> Option<u64> {
        None
    }
}

#[derive(Clone, Debug)]
pub(super) struct StreamReceiver {
    unwrap: Unwrap,
    framing: Framing,
}

impl StreamReceiver {
    pub fn new(settings: &Settings, detail: Detail) -> Result<Self, Error> {
        Ok(Self {
            unwrap: Unwrap::new(settings.clocked_nrzi()?, settings.g3ruh),
            framing: Framing::new(settings, detail),
        })
    }
}

impl ReceiveBits for StreamReceiver {
    fn receive(&mut self, bits: &Bits, sink: &mut dyn FnMut(Finding<'_>)) {
        self.unwrap
            .decode(bits, &mut |bits| self.framing.push(bits, &Offsets, sink));
    }

    fn end_line(&mut self, _: Option<u64>, _: &mut dyn FnMut(Finding<'_>)) {}

    fn finish(&mut self, sink: &mut dyn FnMut(Finding<'_>)) {
        self.framing.finish(&Offsets, self.framing.position(), sink);
        self.unwrap.reset();
    }

    fn report_bits(&mut self) {
        self.framing.report_bits = true;
    }
}
