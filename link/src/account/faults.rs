//! Makes one event of the pieces that are one fault.

use super::examiner::{Examiner, Source};
use super::{Cause, Fault, Kind, Piece};
use crate::{Diagnosis, Event, Frame, Settings, Span, Status};

/// The most fragments that wait for their fault to end.
const FRAGMENTS: usize = 64;

/// Where a fault is examined, and where it is then reported.
pub(super) struct Out<'a> {
    pub source: Source<'a>,
    pub settings: &'a Settings,
    pub report: &'a mut dyn FnMut(Event<'static>),
}

/// A frame within a fault.
#[derive(Clone, Debug)]
struct Part {
    frame: Frame<'static>,
    /// That of its piece; `None` if it is no part of the fault.
    span: Option<Span>,
}

impl Part {
    fn len(&self) -> u64 {
        self.span.map_or(0, |span| span.len().max(1))
    }
}

/// The pieces of one fault so far.
#[derive(Clone, Debug)]
struct Chain {
    span: Span,
    cause: Cause,
    pieces: usize,
    /// The length of the first piece, if the codec made no frame of it.
    unframed: Option<u64>,
    frames: Vec<Part>,
}

impl Chain {
    /// The place of the frame on which the fault is blamed: its first, unless that is only a scrap
    /// before the real one.
    fn blamed(&self) -> Option<usize> {
        let longest = self.frames.iter().map(Part::len).max()?;
        let is_real = |part: &Part| {
            part.span.is_some() && (part.frame.status != Status::Short || part.len() >= longest / 2)
        };
        let first = self.frames.iter().position(is_real);
        first.filter(|_| self.unframed.is_none_or(|len| len < longest / 4))
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Faults {
    open: Option<Chain>,
    /// Whether the last damage has been reported, and nothing has come since that ends a fault.
    reported: bool,
    /// Whether it was reported as a frame.
    is_framed: bool,
    examiner: Examiner,
    /// What the frames of the latest diagnosis cover, and whether they were reported as repaired.
    explained: Option<(Span, bool)>,
    /// Whether mended frames take the place of damaged ones.
    pub repairs: bool,
}

impl Faults {
    /// When the fault began that is not yet reported.
    pub fn open_since(&self) -> Option<u64> {
        self.open.as_ref().map(|chain| chain.span.start)
    }

    /// Whether there is no fault that a good frame would end.
    #[inline]
    pub fn is_idle(&self) -> bool {
        self.open.is_none() && !self.reported
    }

    pub fn push(&mut self, piece: Piece, out: &mut Out<'_>) {
        let Piece {
            span,
            kind,
            frame,
            continues,
            ..
        } = piece;
        let part = |frame| Part {
            frame,
            span: matches!(kind, Kind::Damage(_)).then_some(span),
        };
        match (kind, &mut self.open) {
            (Kind::Damage(cause), Some(chain)) if continues && chain.frames.len() < FRAGMENTS => {
                (chain.span, chain.pieces) = (chain.span.hull(span), chain.pieces + 1);
                if cause.is_the_clock() && !chain.cause.is_the_clock() {
                    chain.cause = cause;
                }
                chain.frames.extend(frame.map(part));
            }
            (Kind::Turning, Some(chain)) if chain.frames.len() < FRAGMENTS => {
                chain.frames.extend(frame.map(part))
            }
            (Kind::Damage(cause), _) => {
                self.flush(out);
                if continues && self.reported {
                    return frame
                        .into_iter()
                        .for_each(|frame| (out.report)(self.further(frame)));
                }
                let unframed = frame.is_none().then_some(span.len());
                let frames = frame.map(part).into_iter().collect();
                self.open = Some(Chain {
                    span,
                    cause,
                    pieces: 1,
                    unframed,
                    frames,
                });
            }
            (Kind::Cut, _) => {
                self.end(out);
                frame
                    .into_iter()
                    .for_each(|frame| (out.report)(Event::Frame(frame)));
            }
            (Kind::Turning | Kind::Noise, _) => {
                self.flush(out);
                self.reported &= kind == Kind::Turning;
                frame
                    .into_iter()
                    .for_each(|frame| (out.report)(Event::Fragment(frame)));
            }
        }
    }

    /// A further part of the fault that has been reported. In garbage, flags are only chance.
    fn further(&self, frame: Frame<'static>) -> Event<'static> {
        if self.is_framed {
            Event::Frame(Frame {
                remainder: true,
                ..frame
            })
        } else {
            Event::Fragment(frame)
        }
    }

    /// Reports the fault so far, which nothing further is part of.
    #[inline]
    pub fn end(&mut self, out: &mut Out<'_>) {
        if self.open.is_some() {
            self.flush(out);
        }
        self.reported = false;
    }

    /// Reports the fault so far. Further parts of it will be no further faults.
    pub fn flush(&mut self, out: &mut Out<'_>) {
        let Some(chain) = self.open.take() else {
            return;
        };
        self.reported = true;
        // A false flag can leave two parts that each look like a frame with a fault of its own.
        let middle = chain.span.start.midpoint(chain.span.end);
        let explained = self
            .explained
            .filter(|(span, _)| (span.start..span.end).contains(&middle));
        if let Some((_, is_repaired)) = explained {
            let parts = chain.frames.into_iter().filter(|_| !is_repaired);
            return parts.for_each(|part| (out.report)(self.further(part.frame)));
        }
        let blamed = chain.blamed();
        // A clock's fault shifts bits, and is not one wrong cell.
        let diagnosis = if chain.cause.is_the_clock() {
            None
        } else {
            let frame = blamed.map(|index| &chain.frames[index].frame);
            self.examiner
                .examine(out.source, out.settings, chain.span, frame)
        };
        let repairs = self.repairs && diagnosis.as_ref().is_some_and(Diagnosis::is_sure_to_repair);
        self.explained = diagnosis
            .as_ref()
            .map(|diagnosis| (diagnosis.covers, repairs));
        match diagnosis {
            Some(diagnosis) if repairs => self.report_repair(chain, diagnosis, out),
            diagnosis => self.report_damage(chain, blamed, diagnosis.map(Box::new), out),
        }
    }

    /// Reports a damaged `frame` that came as octets, and so is a fault by itself.
    pub fn alone(&mut self, frame: Frame<'static>, out: &mut Out<'_>) {
        let nowhere = Span { start: 0, end: 0 };
        self.push(
            Piece::new(nowhere, Kind::Damage(Cause::Garbage), Some(frame)),
            out,
        );
        self.end(out);
    }

    fn report_damage(
        &mut self,
        chain: Chain,
        blamed: Option<usize>,
        mut diagnosis: Option<Box<Diagnosis>>,
        out: &mut Out<'_>,
    ) {
        self.is_framed = blamed.is_some();
        if blamed.is_none() {
            let mut fault = Fault::new(chain.cause, chain.span);
            fault.diagnosis = diagnosis.take();
            (out.report)(Event::Fault(fault.into()));
        }
        for (index, Part { frame, span }) in chain.frames.into_iter().enumerate() {
            (out.report)(if blamed == Some(index) {
                Event::Frame(Frame {
                    flaw: chain.cause.is_the_clock().then_some(chain.cause),
                    doubtful: frame.doubtful || chain.pieces > 1,
                    diagnosis: diagnosis.take(),
                    ..frame
                })
            } else if span.is_some() {
                self.further(frame)
            } else {
                Event::Fragment(frame)
            });
        }
    }

    /// Reports the mended frames in place of the parts that they cover.
    fn report_repair(&mut self, chain: Chain, diagnosis: Diagnosis, out: &mut Out<'_>) {
        let Diagnosis {
            mended,
            covers,
            explains_all,
            ..
        } = diagnosis;
        if !explains_all {
            (out.report)(Event::Fault(Fault::new(chain.cause, chain.span).into()));
        }
        self.is_framed = true;
        for (index, frame) in mended.into_iter().enumerate() {
            let remainder = index > 0 || !explains_all;
            (out.report)(Event::Frame(Frame { remainder, ..frame }));
        }
        let is_mended = |span: Span| explains_all || span.overlaps(covers);
        for Part { frame, span } in chain.frames {
            if !span.is_some_and(is_mended) {
                (out.report)(Event::Fragment(frame));
            }
        }
    }
}
