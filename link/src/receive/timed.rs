//! SDLC from timed cells: packs them into words for the deframer, and maps its offsets back.

use ringwire_codec::{Bits, Cells, Decoder};
use ringwire_sdlc::{self as sdlc, Deframer};

use super::bits::{Unwrap, deframer};
use crate::{Event, Frame, Settings, Span};

/// The runs that are gathered for one call of the deframer.
const BLOCK: usize = 4096;
/// So many equal bits flush the descrambler and make any run of ones an idle line.
const SETTLED: u64 = 64;
/// The last runs, which may hold the beginning of a flag.
const OVERLAP: usize = 16;

/// When each recent bit was on the wire.
#[derive(Clone, Debug, Default)]
struct Timeline {
    /// Runs, each with the offset of its first bit.
    runs: Vec<(u64, Cells)>,
    /// The offset and the time at which the open frame began.
    pinned: Option<(u64, u64)>,
    /// The offset of a frame that is too long, and how many of its zeros were left out.
    left_out: (u64, u64),
}

impl Timeline {
    /// When the bit at `offset` begins, or with `after` 1, ends.
    fn time(&self, offset: u64, after: u64) -> u64 {
        let index = self
            .runs
            .partition_point(|(first, _)| *first <= offset)
            .saturating_sub(1);
        self.runs.get(index).map_or(0, |(first, cells)| {
            cells.start_of(offset.saturating_sub(*first) + after)
        })
    }

    fn start(&self, offset: u64) -> u64 {
        self.pinned
            .filter(|pinned| pinned.0 == offset)
            .map_or_else(|| self.time(offset, 0), |pinned| pinned.1)
    }

    fn forward(&self, event: sdlc::Event<'_>, sink: &mut dyn FnMut(Event<'_>)) {
        match event {
            sdlc::Event::Frame(mut frame) => {
                if frame.start == self.left_out.0 {
                    frame.bit_len = frame.bit_len.saturating_add(self.left_out.1);
                }
                let start = self.start(frame.start);
                let time = Some(Span {
                    start,
                    end: self.time(frame.end.saturating_sub(1), 1).max(start),
                });
                sink(Event::Frame(Frame {
                    time,
                    bit: None,
                    ..frame.into()
                }));
            }
            sdlc::Event::GoAhead { bit } => sink(Event::GoAhead {
                direction: None,
                time: Some(self.time(bit.saturating_sub(7), 0)),
            }),
            _ => {}
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct TimedDeframer {
    unwrap: Unwrap,
    nrzi: bool,
    deframer: Deframer<Vec<u8>>,
    /// The most bits in a frame that is not too long.
    longest: u64,
    timeline: Timeline,
    /// The bits not yet deframed.
    octets: Vec<u8>,
    held: usize,
    pub report_bits: bool,
}

impl TimedDeframer {
    /// `nrzi` says that the cells are NRZI levels, not yet bits.
    pub fn new(settings: &Settings, nrzi: bool) -> Self {
        Self {
            unwrap: Unwrap::new(nrzi, settings.g3ruh),
            nrzi,
            deframer: deframer(settings),
            longest: (settings.max_frame as u64)
                .saturating_add(8)
                .saturating_mul(10),
            timeline: Timeline::default(),
            octets: Vec::new(),
            held: 0,
            report_bits: false,
        }
    }

    #[inline(always)]
    pub fn push(&mut self, cells: Cells, sink: &mut dyn FnMut(Event<'_>)) {
        if cells.count > 2 * SETTLED {
            return self.push_long(cells, sink);
        }
        self.append(cells);
        if self.timeline.runs.len() >= BLOCK {
            self.flush(sink);
        }
    }

    /// Leaves out the middle of a long run, wherever that cannot change a frame.
    #[cold]
    fn push_long(&mut self, cells: Cells, sink: &mut dyn FnMut(Event<'_>)) {
        let part = |from, to| Cells {
            count: to - from,
            start: cells.start_of(from),
            end: cells.start_of(to),
            ..cells
        };
        self.append(part(0, SETTLED));
        self.flush(sink);
        let open = self
            .deframer
            .open_frame()
            .filter(|_| !cells.bit && !self.nrzi);
        let room = open.map_or(0, |start| {
            self.longest
                .saturating_sub(self.deframer.position() - start)
        });
        let kept = (cells.count - SETTLED).min(room + SETTLED);
        if let Some(start) = open {
            let (frame, zeros) = self.timeline.left_out;
            let zeros = if frame == start { zeros } else { 0 };
            self.timeline.left_out = (start, zeros.saturating_add(cells.count - SETTLED - kept));
        }
        self.append(part(cells.count - kept, cells.count));
        self.flush(sink);
    }

    #[inline(always)]
    fn append(&mut self, cells: Cells) {
        let (first, end) = (self.held, self.held + cells.count as usize);
        self.timeline
            .runs
            .push((self.deframer.position() + first as u64, cells));
        if self.octets.len() * 8 < end {
            self.octets.resize(end.div_ceil(8) + 64, 0);
        }
        if cells.count == 1 {
            self.octets[first / 8] |= u8::from(cells.bit) << (first % 8);
        } else if cells.bit {
            (first..end).for_each(|index| self.octets[index / 8] |= 1 << (index % 8));
        }
        self.held = end;
    }

    pub fn flush(&mut self, sink: &mut dyn FnMut(Event<'_>)) {
        let Self {
            unwrap,
            deframer,
            timeline,
            octets,
            held,
            report_bits,
            ..
        } = self;
        unwrap.decode(&Bits::from_slice(octets)[..*held], &mut |bits| {
            if *report_bits {
                for (bit, offset) in bits.iter().by_vals().zip(deframer.position()..) {
                    let (start, end) = (timeline.time(offset, 0), timeline.time(offset, 1));
                    sink(Event::Bits {
                        direction: None,
                        cells: Cells {
                            bit,
                            count: 1,
                            start,
                            end,
                        },
                    });
                }
            }
            deframer.decode(bits, |event| timeline.forward(event, sink));
        });
        timeline.pinned = deframer
            .open_frame()
            .map(|offset| (offset, timeline.start(offset)));
        timeline
            .runs
            .drain(..timeline.runs.len().saturating_sub(OVERLAP));
        octets.clear();
        *held = 0;
    }

    /// When the frame that is under way began, as of the last flush.
    pub fn busy_since(&self) -> Option<u64> {
        self.timeline
            .pinned
            .filter(|_| self.deframer.in_frame())
            .map(|(_, time)| time)
    }

    pub fn finish(&mut self, sink: &mut dyn FnMut(Event<'_>)) {
        self.flush(sink);
        self.deframer
            .finish(|event| self.timeline.forward(event, sink));
        self.timeline = Timeline::default();
        self.unwrap.reset();
    }
}
