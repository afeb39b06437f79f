//! Line bits to frames.

mod cursor;
mod express;
mod history;
mod scan;
mod step;
#[cfg(test)]
mod tests;
mod verdict;

use ringwire_codec::{Bits, Decoder};

use crate::{Backend, Event, Fcs, word};
use cursor::Cursor;
use history::History;
use scan::{Open, Scan};
use verdict::Ended;

/// Finds frames in line bits: flags, zero removal, the FCS, abort, go-ahead and idle.
///
/// Input may have any length and alignment, down to one bit a call. Each [`Event`] is reported in
/// the call that brings its last bit. Two flags may share a zero, and one flag may close a frame
/// and open the next. [`push_bit`](Self::push_bit) and [`push_octet`](Self::push_octet) are for an
/// interrupt. They may be mixed with [`decode`](Decoder::decode), and give the same events.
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
    fcs: Fcs,
    /// Chosen at the first scan, because a `const fn` cannot ask the CPU what it has.
    backend: Option<Backend>,
    /// The bits before the pending ones.
    position: u64,
    history: History,
    /// How many bits of the history, at most seven, have yet to be added to the position and the open frame.
    pending: u8,
    open: Option<Open>,
    /// The FCS register after the whole octets of the open frame, unless it was `scanned`.
    register: u32,
    /// Whether a scan, which keeps no register, took a part of the open frame.
    scanned: bool,
}

impl<B> Deframer<B> {
    /// The number of bits consumed since the start of the stream.
    pub fn position(&self) -> u64 {
        self.position + u64::from(self.pending)
    }

    /// The [`start`](crate::Frame::start) of the frame being received, or `None` while hunting for
    /// a flag. No later frame starts before it, or while hunting, before the last seven bits.
    pub fn open_frame(&self) -> Option<u64> {
        self.open.map(|open| open.start)
    }

    /// Whether a frame is under way: since the last flag there has been no abort, and something
    /// other than zeros and the beginning of another flag.
    pub fn in_frame(&self) -> bool {
        let ones = u64::from(self.history.ones());
        self.open.is_some_and(|Open { mut fill_end, .. }| {
            if fill_end == self.position {
                fill_end += self.history.zeros_at_start_of_last(self.pending.into());
            }
            fill_end + ones < self.position()
        })
    }

    /// Forces a back end. Not a stable API.
    #[doc(hidden)]
    #[must_use]
    pub const fn with_backend(mut self, backend: Backend) -> Self {
        self.backend = Some(backend);
        self
    }
}

impl<B: AsMut<[u8]>> Deframer<B> {
    /// A deframer that is hunting for a flag. The length of `buffer` is the longest frame, FCS
    /// included; a longer one is reported as [`Long`](crate::Status::Long) when it ends.
    pub const fn new(buffer: B, fcs: Fcs) -> Self {
        Self {
            buffer,
            fcs,
            backend: None,
            position: 0,
            history: History::ZEROS,
            pending: 0,
            open: None,
            register: 0,
            scanned: false,
        }
    }

    /// Deframes `count` bits that begin at the ninth of `octets` and have a word to spare after them.
    #[inline]
    fn scan(&mut self, octets: &[u8], count: usize, sink: &mut impl FnMut(Event<'_>)) {
        self.scanned = true;
        self.backend.get_or_insert_with(Backend::best).run(Scan {
            open: &mut self.open,
            buffer: self.buffer.as_mut(),
            fcs: self.fcs,
            cursor: Cursor {
                octets,
                at: 64,
                to: 64 + count,
            },
            position: self.position,
            sink,
        });
        self.position += count as u64;
    }

    /// Deframes from 1 to 64 bits, by giving them the margins that a scan needs.
    fn scan_word(&mut self, word: u64, count: u32, sink: &mut impl FnMut(Event<'_>)) {
        let history = self.history.word();
        let padded = [history, word, 0].map(u64::to_le_bytes);
        self.scan(padded.as_flattened(), count as usize, sink);
        self.history = History::from_word(word::followed(history, word, count));
    }

    fn scan_all(&mut self, input: &Bits, sink: &mut impl FnMut(Event<'_>)) {
        self.absorb_pending();
        let (head, mut octets, tail) = word::split(input);
        if let Some((bits, count)) = head {
            self.scan_word(bits.into(), count, sink);
        }
        // The first and the last word are the margins of the rest, which is scanned where it lies.
        if let Some(inner) = octets.len().checked_sub(16) {
            self.scan_word(word::load(octets, 0), 64, sink);
            self.scan(octets, inner * 8, sink);
            self.history = History::from_word(word::load(octets, inner));
            octets = &octets[inner + 8..];
        }
        for chunk in octets.chunks(8) {
            self.scan_word(word::load(chunk, 0), chunk.len() as u32 * 8, sink);
        }
        if let Some((bits, count)) = tail {
            self.scan_word(bits.into(), count, sink);
        }
    }
}

impl<B: AsMut<[u8]>> Decoder for Deframer<B> {
    type Input = Bits;
    type Output<'a> = Event<'a>;

    #[inline]
    fn decode(&mut self, input: &Bits, mut sink: impl FnMut(Event<'_>)) {
        if input.len() != 1 {
            self.scan_all(input, &mut sink);
        } else if let Some(event) = self.push_bit(input[0]) {
            sink(event);
        }
    }

    fn finish(&mut self, mut sink: impl FnMut(Event<'_>)) {
        self.absorb_pending();
        if let Some(open) = self.open.filter(|_| self.in_frame()) {
            let ended = Ended {
                buffer: self.buffer.as_mut(),
                check: self.fcs,
                start: open.start,
                end: self.position,
                bit_len: open.body.len,
            };
            sink(Event::Frame(ended.truncated()));
        }
        (self.position, self.history, self.open) = (0, History::ZEROS, None);
    }
}
