//! Passes on the deframer's good frames, and gives all that lies between them to the judge.

use ringwire_codec::LineCode;
use ringwire_sdlc as sdlc;

use super::framing::Times;
use super::judge::{FEW, Judge};
use super::scan::{Block, Scanner};
use crate::protocol::Finding;
use crate::protocol::sdlc::FLAG_BITS;
use crate::{Cause, Event, Frame, Settings};

/// The bits that a descrambler takes to follow a change.
const SCRAMBLER: usize = 17;

#[derive(Clone, Debug)]
pub(super) struct Sorter {
    scanner: Scanner,
    judge: Judge,
    /// When the stream began, in ticks.
    pub began: u64,
    /// The place in the FCS of the last five bits that are sent.
    last_five: usize,
}

impl Sorter {
    pub fn new(settings: &Settings) -> Self {
        let settling = if settings.g3ruh { SCRAMBLER } else { 0 };
        Self {
            scanner: Scanner::new(settings.line == LineCode::Nrz),
            judge: Judge::new(settling),
            began: 0,
            last_five: (settings.fcs.octets() * 8).saturating_sub(5),
        }
    }

    #[inline(never)]
    fn scan(
        &mut self,
        block: &Block<'_, impl Times>,
        until: u64,
        sink: &mut dyn FnMut(Finding<'_>),
    ) {
        (self.judge.cell, self.judge.began) = (block.times.cell(), self.began);
        self.scanner
            .scan(block, until, &mut |token| self.judge.token(token, sink));
    }

    /// Takes a frame as the deframer reports it.
    #[inline(always)]
    pub fn frame(
        &mut self,
        frame: sdlc::Frame<'_>,
        block: &Block<'_, impl Times>,
        sink: &mut dyn FnMut(Finding<'_>),
    ) {
        let opened = frame.start + FLAG_BITS as u64;
        // Mostly the frame's opening flag is the last flag, or follows it at once.
        if !(frame.start <= self.scanner.at && self.scanner.is_after_flag()) {
            self.scan(block, opened, sink);
        }
        if frame.status != sdlc::Status::Ok {
            return self.damaged(frame, block, sink);
        }
        self.judge.good(frame.start, frame.end, sink);
        self.scanner.skip_frame(frame.end);
        // Only a frame that ends in five ones needs a zero before its closing flag.
        let may_end_so = frame.fcs.is_none_or(|fcs| fcs >> self.last_five == 0x1f);
        let lacks_zero =
            may_end_so && self.scanner.bits_before(block, frame.end, 13) & 0x1f == 0x1f;
        sink(Finding::Event(Event::Frame(Frame {
            flaw: lacks_zero.then_some(Cause::MissingZero),
            ..block.times.place(frame)
        })));
    }

    #[inline(never)]
    fn damaged(
        &mut self,
        frame: sdlc::Frame<'_>,
        block: &Block<'_, impl Times>,
        sink: &mut dyn FnMut(Finding<'_>),
    ) {
        self.scan(block, frame.start + FLAG_BITS as u64, sink);
        self.judge.fragment = Some(block.times.place(frame).into_owned());
        self.scan(block, frame.end, sink);
    }

    pub fn end_block(&mut self, block: &Block<'_, impl Times>, sink: &mut dyn FnMut(Finding<'_>)) {
        self.scan(block, block.end(), sink);
        self.scanner
            .end_block(block, &mut |token| self.judge.token(token, sink));
    }

    pub fn busy_since(&self) -> Option<u64> {
        self.judge
            .busy_since(self.scanner.busy_since(FEW as u64 + 1))
    }

    /// Ends the stream, which ran on until the tick `now`.
    pub fn finish(
        &mut self,
        block: &Block<'_, impl Times>,
        now: u64,
        sink: &mut dyn FnMut(Finding<'_>),
    ) {
        self.scan(block, block.end(), sink);
        self.scanner
            .finish(block, &mut |token| self.judge.token(token, sink));
        let unclocked = now.saturating_sub(block.times.end(block.end())) / self.judge.cell.max(1);
        let still = self.scanner.rest().unwrap_or(0).saturating_add(unclocked);
        self.judge.finish(still, sink);
        self.scanner = self.scanner.restarted();
    }
}
