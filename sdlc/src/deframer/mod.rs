//! Line bits to frames.

mod body;
mod scan;

use ringwire_codec::{Bits, Decoder};

use crate::{Backend, Event, Fcs, word};
use scan::{Line, Scan};

/// Finds frames in line bits: flags, zero removal, the FCS, abort, go-ahead and idle.
///
/// Input may have any length and alignment, down to one bit a call. Each [`Event`] is reported in
/// the call that brings its last bit. Two flags may share a zero, and one flag may close a frame
/// and open the next.
///
/// No frame is reported for bits before the first flag or after an abort, for zeros alone after a
/// flag (fill, or a loop's turnaround), or for a stream that ends after a flag in zeros and up to
/// six ones. So with [`Fcs::None`], a frame of nothing but zeros is taken for fill.
///
/// ```
/// use ringwire_codec::{Bits, Decoder};
/// use ringwire_sdlc::{Deframer, Event, Fcs, Status};
///
/// let mut deframer = Deframer::new([0; 64], Fcs::Crc16);
/// let mut seen = Vec::new();
/// let line = [0x7e, 0xc1, 0x93, 0x27, 0x7a, 0x7e, 0x55, 0x7e];
/// deframer.decode(Bits::from_slice(&line), |event| {
///     if let Event::Frame(frame) = event {
///         seen.push((frame.status, frame.start));
///     }
/// });
/// assert_eq!(seen, [(Status::Ok, 0), (Status::Short, 40)]);
/// ```
#[derive(Clone, Debug)]
pub struct Deframer<B> {
    buffer: B,
    line: Line,
    fcs: Fcs,
    backend: Backend,
}

impl<B: AsMut<[u8]>> Deframer<B> {
    /// A deframer that is hunting for a flag. The length of `buffer` is the longest frame, FCS
    /// included; a longer one is reported as [`Long`](crate::Status::Long) when it ends.
    pub fn new(buffer: B, fcs: Fcs) -> Self {
        Self {
            buffer,
            line: Line::default(),
            fcs,
            backend: Backend::best(),
        }
    }

    /// Forces a back end. Not a stable API.
    #[doc(hidden)]
    #[must_use]
    pub fn with_backend(self, backend: Backend) -> Self {
        Self { backend, ..self }
    }
}

impl<B> Deframer<B> {
    /// The number of bits consumed since the start of the stream.
    pub fn position(&self) -> u64 {
        self.line.position
    }

    /// The [`start`](crate::Frame::start) of the frame being received, or `None` while hunting for
    /// a flag. No later frame starts before it, or while hunting, before the last seven bits.
    pub fn open_frame(&self) -> Option<u64> {
        self.line.start
    }

    /// Whether a frame is under way: since the last flag there has been no abort, and something
    /// other than zeros and the beginning of another flag.
    pub fn in_frame(&self) -> bool {
        self.line.in_frame()
    }
}

impl<B: AsMut<[u8]>> Decoder for Deframer<B> {
    type Input = Bits;
    type Output<'a> = Event<'a>;

    fn decode(&mut self, input: &Bits, mut sink: impl FnMut(Event<'_>)) {
        word::pieces(input, |octets, count| {
            self.backend.run(Scan {
                line: &mut self.line,
                buffer: self.buffer.as_mut(),
                fcs: self.fcs,
                octets,
                count,
                sink: &mut sink,
            });
        });
    }

    fn finish(&mut self, mut sink: impl FnMut(Event<'_>)) {
        let line = core::mem::take(&mut self.line);
        if let Some(frame) = line.truncated(self.buffer.as_mut(), self.fcs) {
            sink(Event::Frame(frame));
        }
    }
}
