//! The search for a capture's first link, as a value that is pushed to.

use super::packings::{self, add_to, sample_of};
use super::{
    CREDIT, Confidence, Found, Hints, Known, Packing, Roles, Sample, Search, Seat, Survey, Window,
    links_of,
};
use crate::account::Backlog;
use crate::packing::is_octet_stuffed;
use crate::{Error, Input, Link, Medium, Monitor, Protocol};

/// The most lines and packets that are held, however little is in them.
const HELD: usize = 50_000;
/// So many full windows that only look right are enough: no check is going to hold.
const LIKELY_WINDOWS: u32 = 4;

/// The active channels of a capture that has only one line: its data and its clock.
const ONE_LINE: usize = 2;

/// How far a [`Detector`] has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum State {
    /// Nothing so far looks like a link.
    Seeking,
    /// Something does, but no check has held often enough, so it wants more input.
    Doubting,
    /// It has settled on a way to read the input, and wants no more.
    Found,
    /// The input has ended, and there is no way to read it.
    Exhausted,
}

/// Why a search is made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Occasion {
    /// Enough is held for dense traffic to show itself, or the caller has waited long enough.
    Early,
    Full,
    End,
}

/// The best reading so far.
#[derive(Clone, Debug)]
enum Candidate {
    Wires(Vec<Seat>),
    Stream(Box<Found>, Packing),
}

/// Holds the beginning of a capture, in bounded memory, until its traffic shows how to read it.
///
/// It has no clock and does no I/O: the caller pushes input, and says when it has waited long enough.
/// The [`Monitor`] that it turns into reads what was held, and goes on looking for further wires.
///
/// ```
/// use ringwire_link::codec::Bits;
/// use ringwire_link::detect::{Detector, Hints, State};
/// use ringwire_link::{Event, Input, Medium};
///
/// let mut detector = Detector::new(Medium::Bits, &Hints::default());
/// let bits = Bits::from_slice(&[0x7e, 0xc1, 0x93, 0x27, 0x7a, 0x7e]);
/// assert_eq!(detector.push(Input::Bits { bits, line: None, ends_line: false }), State::Seeking);
/// assert_eq!(detector.finish(), State::Found);
///
/// let mut frames = Vec::new();
/// detector.into_monitor()?.finish(|event| {
///     if let Event::Frame(frame) = event {
///         frames.push(frame.dump());
///     }
/// })?;
/// assert_eq!(frames, ["c193"]);
/// # Ok::<(), ringwire_link::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Detector {
    medium: Medium,
    known: Known,
    patient: bool,
    either_bit_order: bool,
    state: State,
    candidate: Option<Candidate>,
    /// The full windows in which the candidate was only likely.
    likely_windows: u32,
    has_glanced: bool,
    has_dropped: bool,
    credit: usize,
    window: Window,
    sample: Sample,
    backlog: Backlog,
}

impl Detector {
    /// A detector that obeys `hints`.
    pub fn new(medium: Medium, hints: &Hints) -> Self {
        let mut hints = *hints;
        if medium == Medium::Packets {
            hints.protocol = Some(Protocol::Sdlc);
        }
        Self {
            medium,
            known: Known {
                hints,
                ..Known::default()
            },
            patient: false,
            either_bit_order: false,
            state: State::Seeking,
            candidate: None,
            likely_windows: 0,
            has_glanced: false,
            has_dropped: false,
            credit: CREDIT,
            window: Window::default(),
            sample: Sample::default(),
            backlog: Backlog::default(),
        }
    }

    /// The `given` roles are obeyed, and the `named` ones preferred.
    #[must_use]
    pub fn with_roles(mut self, given: Roles, named: Roles) -> Self {
        (self.known.given, self.known.named) = (given, named);
        self
    }

    /// Knowing the ticks in a second, it settles on round bit rates, and can name them.
    #[must_use]
    pub fn with_ticks_per_second(mut self, ticks: Option<f64>) -> Self {
        self.known.ticks_per_second = ticks;
        self
    }

    /// Also tries the bits of each octet in the opposite order, as a packed file may have them.
    #[must_use]
    pub fn with_either_bit_order(mut self, either: bool) -> Self {
        self.either_bit_order = either;
        self
    }

    /// Says that the input can be read again, so that nothing is lost by looking further for
    /// better evidence.
    #[must_use]
    pub fn with_patience(mut self, patient: bool) -> Self {
        self.patient = patient;
        self
    }

    /// How far it has come.
    pub fn state(&self) -> State {
        self.state
    }

    /// Takes the next batch.
    pub fn push(&mut self, input: Input<'_>) -> State {
        match input {
            Input::Changes { changes, now } => self.window.push(changes, now),
            Input::Seams(seams) => self.window.add_seams(seams),
            Input::NearMisses(misses) => self.window.near_misses.push(misses),
            _ => {
                add_to(&mut self.sample, input, Packing::Plain);
                self.backlog.push(input);
            }
        }
        if self.state == State::Found {
            return self.state;
        }
        if self.window.is_full() || self.sample.is_full() || self.backlog.len() >= HELD {
            if self.search(Occasion::Full) != State::Found {
                self.shed();
            }
        } else if self.medium == Medium::Bits
            && self.sample.is_worth_a_glance()
            && !std::mem::replace(&mut self.has_glanced, true)
        {
            let candidate = self.attempt();
            if confidence(candidate.as_ref()) == Some(Confidence::Certain) {
                (self.candidate, self.state) = (candidate, State::Found);
            }
        }
        self.state
    }

    /// Searches what is held now, because a live input has been waited on for long enough.
    pub fn poll(&mut self) -> State {
        self.search(Occasion::Early)
    }

    /// Searches for the last time, at the end of the input.
    pub fn finish(&mut self) -> State {
        self.credit = self.credit.max(CREDIT / 3);
        self.search(Occasion::End)
    }

    fn shed(&mut self) {
        self.window.shed();
        // Nothing but reading finds a frame in noise that keeps to its clock. One line can afford that.
        if self.window.active().count() <= ONE_LINE {
            self.credit = self.credit.max(CREDIT / 2);
        }
        self.backlog.drop_older_half();
        (self.sample, self.has_dropped) = (sample_of(&self.backlog, Packing::Plain), true);
    }

    fn attempt(&mut self) -> Option<Candidate> {
        let hints = &self.known.hints;
        let found = match self.medium {
            Medium::Waveform => {
                let seats = Search {
                    window: &self.window,
                    known: &self.known,
                    credit: &mut self.credit,
                }
                .first_seats();
                return (!seats.is_empty()).then_some(Candidate::Wires(seats));
            }
            Medium::Bits => self.sample.detect_bits(hints),
            Medium::Octets => {
                let (found, packing) = packings::of_octets(&self.sample, &self.backlog, hints);
                return Some(Candidate::Stream(found.into(), packing));
            }
            Medium::Packets => {
                let mut envelopes = self.backlog.iter().filter_map(|input| match input {
                    Input::Packet(_, envelope) => Some(envelope),
                    _ => None,
                });
                let mut first = envelopes.next().unwrap_or_default();
                first.fcs = first
                    .fcs
                    .or_else(|| self.backlog.checks().remove(&first.interface));
                self.sample.detect_packets(hints, first)
            }
        };
        if self.either_bit_order && found.confidence < Confidence::Certain {
            let other = sample_of(&self.backlog, Packing::MsbFirst).detect_bits(hints);
            if other.confidence == Confidence::Certain {
                return Some(Candidate::Stream(other.into(), Packing::MsbFirst));
            }
        }
        Some(Candidate::Stream(found.into(), Packing::Plain))
    }

    /// Whether the user has left so little open that traffic need not be waited for.
    fn is_told_enough(&self) -> bool {
        let Known { hints, given, .. } = &self.known;
        let timed =
            hints.period.is_some() || given.clock.is_some() || self.medium != Medium::Waveform;
        let framed = !self.patient || hints.fcs.is_some() && hints.control.is_some();
        matches!(self.medium, Medium::Octets | Medium::Packets)
            || hints
                .protocol
                .is_some_and(|protocol| !protocol.profile().line_codes)
            || hints.line.is_some() && timed && framed
    }

    fn search(&mut self, occasion: Occasion) -> State {
        if matches!(self.state, State::Found | State::Exhausted) {
            return self.state;
        }
        let attempt = self.attempt();
        let (full, ended) = (occasion == Occasion::Full, occasion == Occasion::End);
        self.likely_windows +=
            u32::from(full && confidence(attempt.as_ref()) == Some(Confidence::Likely));
        // An earlier candidate is of use only if what it was found in can be read again.
        if confidence(attempt.as_ref()) >= confidence(self.candidate.as_ref())
            || !(self.patient || ended)
        {
            self.candidate = attempt;
        }
        let enough_windows = self.likely_windows >= if self.patient { LIKELY_WINDOWS } else { 1 };
        self.state = match confidence(self.candidate.as_ref()) {
            None if ended => State::Exhausted,
            None => State::Seeking,
            Some(Confidence::Certain) => State::Found,
            Some(_) if ended || enough_windows || full && self.is_told_enough() => State::Found,
            Some(Confidence::Likely) if self.is_told_enough() => State::Found,
            Some(Confidence::Likely) => State::Doubting,
            Some(Confidence::None) => State::Seeking,
        };
        self.state
    }

    /// The links that it has found, or takes for the likeliest so far.
    pub fn links(&self) -> Vec<Link> {
        match &self.candidate {
            Some(Candidate::Wires(seats)) => links_of(seats),
            Some(Candidate::Stream(found, _)) => vec![Link {
                confidence: found.confidence,
                ..Link::new(found.settings, None)
            }],
            None => Vec::new(),
        }
    }

    /// Whether the bits of each octet are read in the opposite order.
    pub fn reverses_bits(&self) -> bool {
        self.packing() == Packing::MsbFirst
    }

    /// How the input's octets are found to hold the traffic.
    pub fn packing(&self) -> Packing {
        match self.candidate {
            Some(Candidate::Stream(_, packing)) => packing,
            _ => Packing::Plain,
        }
    }

    /// Whether the octets that it holds are asynchronous HDLC, which is not decoded.
    pub fn holds_stuffed_octets(&self) -> bool {
        self.medium != Medium::Packets && is_octet_stuffed(self.sample.bits().as_raw_slice())
    }

    /// Describes each channel that changes, for telling a user why nothing was found.
    pub fn survey(&self) -> Vec<Survey> {
        self.window.survey().collect()
    }

    /// Whether it has had to drop the beginning of the input.
    pub fn has_dropped_input(&self) -> bool {
        self.has_dropped
    }

    /// The links that what it holds would show without any hints or given roles.
    pub fn links_unhinted(&self) -> Vec<Link> {
        let known = Known {
            named: self.known.named,
            ticks_per_second: self.known.ticks_per_second,
            ..Known::default()
        };
        let mut unhinted = Self {
            known,
            state: State::Seeking,
            candidate: None,
            ..self.clone()
        };
        unhinted.finish();
        unhinted.links()
    }

    /// Forgets the input and keeps what was found, for reading the input again from its start.
    pub fn rewind(&mut self) {
        (self.window, self.sample, self.backlog) = Default::default();
        self.has_dropped = false;
    }

    /// The monitor that reads what is held, and all that follows. Fails if the settings that were
    /// given do not suit the input.
    pub fn into_monitor(self) -> Result<Monitor, Error> {
        match self.candidate {
            Some(Candidate::Stream(found, packing)) => {
                let link = Link {
                    confidence: found.confidence,
                    ..Link::new(found.settings, None)
                };
                Monitor::of_stream(link, self.medium, &self.known.hints, packing, self.backlog)
            }
            Some(Candidate::Wires(seats)) => {
                Monitor::of_wires(self.known, self.window, seats, self.credit)
            }
            None => Monitor::of_wires(self.known, self.window, Vec::new(), self.credit),
        }
    }
}

fn confidence(candidate: Option<&Candidate>) -> Option<Confidence> {
    match candidate? {
        Candidate::Wires(seats) => seats.iter().map(|seat| seat.confidence).max(),
        Candidate::Stream(found, _) => Some(found.confidence),
    }
}
