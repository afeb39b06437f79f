//! The public face of the account.

use ringwire_codec::Change;

use super::Backlog;
use super::ledger::Then;
use super::stream::Stream;
use super::wires::Wires;
use crate::detect::{CREDIT, Hints, Known, Roles, Seat, Window};
use crate::packing::Packing;
use crate::{Error, Event, Input, Link, Medium};

#[derive(Debug)]
enum Subject {
    Wires(Box<Wires>),
    Stream(Box<Stream>),
}

/// Reads a capture and accounts for all of it, in bounded memory.
///
/// Beside the frames it reports each fault on a wire once, follows a wire whose settings change,
/// takes up wires that wake later, and names the busy channels that it did not read. Its events are
/// what a [`Checker`](crate::check::Checker) needs for a verdict.
///
/// It has no clock and does no I/O. A [`Detector`](crate::detect::Detector) makes one for a capture
/// whose settings are not known.
#[derive(Debug)]
pub struct Monitor(Subject);

impl Monitor {
    /// A monitor of one link, whose settings and channels are known. It follows a change only of
    /// the settings that `hints` leaves open, and takes its copies to be of its first line, without delay.
    /// Fails if the settings do not suit the wires.
    pub fn new(link: &Link, medium: Medium, hints: &Hints) -> Result<Self, Error> {
        let Some(wiring) = link.wiring.filter(|_| medium == Medium::Waveform) else {
            return Self::of_stream(
                link.clone(),
                medium,
                hints,
                Packing::Plain,
                Backlog::default(),
            );
        };
        let given = Roles {
            data: Some(wiring.line.data),
            ..Roles::default()
        };
        let known = Known {
            hints: *hints,
            given,
            ..Known::default()
        };
        Self::of_wires(known, Window::default(), Seat::all_of(link, wiring), CREDIT)
    }

    pub(crate) fn of_wires(
        known: Known,
        window: Window,
        seats: Vec<Seat>,
        credit: usize,
    ) -> Result<Self, Error> {
        Ok(Self(Subject::Wires(
            Wires::new(known, window, seats, credit)?.into(),
        )))
    }

    pub(crate) fn of_stream(
        link: Link,
        medium: Medium,
        hints: &Hints,
        packing: Packing,
        backlog: Backlog,
    ) -> Result<Self, Error> {
        Ok(Self(Subject::Stream(
            Stream::new(link, medium, hints, packing, backlog)?.into(),
        )))
    }

    /// Asks for [`Event::Cell`] too. Call it before anything is read.
    pub fn report_cells(&mut self) {
        match &mut self.0 {
            Subject::Wires(wires) => wires.report_cells(),
            Subject::Stream(stream) => stream.report_cells(),
        }
    }

    /// Asks for every [`Event::Stretch`], so that each edge of each channel lies in exactly one.
    /// Call it before anything is read.
    pub fn report_stretches(&mut self) {
        if let Subject::Wires(wires) = &mut self.0 {
            wires.report_stretches();
        }
    }

    /// Asks for frames with the status [`Repaired`](crate::Status::Repaired) in place of damaged
    /// ones, where it is all but sure which one cell is wrong. Call it before anything is read.
    pub fn repair(&mut self) {
        match &mut self.0 {
            Subject::Wires(wires) => wires.repair(),
            Subject::Stream(stream) => stream.repair(),
        }
    }

    /// The links so far.
    pub fn links(&self) -> Vec<Link> {
        match &self.0 {
            Subject::Wires(wires) => wires.links(),
            Subject::Stream(stream) => vec![stream.link.clone()],
        }
    }

    /// The changes that it holds, in time order. Before anything is read, they are those that its
    /// detector was given.
    pub fn held_changes(&self) -> Vec<Change> {
        match &self.0 {
            Subject::Wires(wires) => wires.window.changes_of(|_| true),
            Subject::Stream(_) => Vec::new(),
        }
    }

    /// Takes the next batch. Its events may come only with later ones, unless [`poll`](Self::poll)
    /// is called. Fails on a line of octets that cannot be a frame.
    #[inline]
    pub fn push(&mut self, input: Input<'_>, mut sink: impl FnMut(Event<'_>)) -> Result<(), Error> {
        self.push_and_show(input, |event| sink(event.clone()))
    }

    /// [`push`](Self::push), for a sink that only looks. To move an event costs more than to read a
    /// short frame from packed bits.
    #[inline]
    pub fn push_and_show(
        &mut self,
        input: Input<'_>,
        mut sink: impl FnMut(&Event<'_>),
    ) -> Result<(), Error> {
        match (&mut self.0, input) {
            (Subject::Wires(wires), Input::Changes { changes, now }) => {
                wires.push(changes, now, &mut |event| sink(&event))
            }
            (Subject::Wires(wires), Input::NearMisses(misses)) => {
                wires.window.near_misses.push(misses)
            }
            (Subject::Wires(wires), Input::Seams(seams)) => wires.window.add_seams(seams),
            (Subject::Wires(_), _) => {}
            (Subject::Stream(stream), _) => {
                stream.begin(&mut sink)?;
                stream.push(input, &mut sink)?;
            }
        }
        Ok(())
    }

    /// Reports the frames that have been pushed, as a live input wants. Damage may still wait
    /// for what follows it.
    pub fn poll(&mut self, sink: impl FnMut(Event<'_>)) -> Result<(), Error> {
        self.catch_up(Then::GoOn, sink)
    }

    /// Reports damage too, because a live input has fallen silent.
    pub fn pause(&mut self, sink: impl FnMut(Event<'_>)) -> Result<(), Error> {
        self.catch_up(Then::Settle, sink)
    }

    /// Ends the capture.
    pub fn finish(mut self, sink: impl FnMut(Event<'_>)) -> Result<(), Error> {
        self.catch_up(Then::End, sink)
    }

    fn catch_up(&mut self, then: Then, mut sink: impl FnMut(Event<'_>)) -> Result<(), Error> {
        match &mut self.0 {
            Subject::Wires(wires) => wires.catch_up(then, &mut sink),
            Subject::Stream(stream) => {
                let mut sink = |event: &Event<'_>| sink(event.clone());
                stream.begin(&mut sink)?;
                if then != Then::GoOn {
                    stream.settle(then == Then::End, &mut sink);
                }
            }
        }
        Ok(())
    }
}
