//! The account of an input without channels: bits, lines of octets, or packets.

use std::collections::{BTreeMap, VecDeque};

use ringwire_codec::Bits;
use ringwire_sdlc::Fcs;

use super::examiner::{RecentBits, Source};
use super::faults::{Faults, Out};
use crate::detect::Hints;
use crate::packing::{Joiner, Packing, between_flags, undeclared_fcs};
use crate::protocol::{Detail, Finding};
use crate::{
    BitReceiver, BitString, Envelope, Error, Event, Frame, Input, Link, Medium, Settings, Span,
    Status,
};

/// `bits` with those of each octet in the opposite order.
pub(crate) fn reversed(bits: &Bits) -> BitString {
    let mut bits = bits.to_bitvec();
    bits.as_raw_mut_slice()
        .iter_mut()
        .for_each(|octet| *octet = octet.reverse_bits());
    bits
}

/// An [`Input`] that owns its data.
#[derive(Clone, Debug)]
enum Held {
    Bits(BitString, Option<u64>, bool),
    Octets(Vec<u8>, u64),
    Packet(Vec<u8>, Envelope),
}

/// The input that was held while its settings were sought.
#[derive(Clone, Debug, Default)]
pub(crate) struct Backlog {
    held: VecDeque<Held>,
    dropped_bits: u64,
}

impl Backlog {
    pub fn push(&mut self, input: Input<'_>) {
        self.held.push_back(match input {
            Input::Bits {
                bits,
                line,
                ends_line,
            } => {
                let mut bits = bits.to_bitvec();
                bits.force_align();
                Held::Bits(bits, line, ends_line)
            }
            Input::Octets { octets, line } => Held::Octets(octets.into(), line),
            Input::Packet(octets, envelope) => Held::Packet(octets.into(), envelope),
            Input::Changes { .. } | Input::NearMisses(_) | Input::Seams(_) => return,
        });
    }

    pub fn len(&self) -> usize {
        self.held.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = Input<'_>> {
        self.held.iter().map(|held| match *held {
            Held::Bits(ref bits, line, ends_line) => Input::Bits {
                bits,
                line,
                ends_line,
            },
            Held::Octets(ref octets, line) => Input::Octets { octets, line },
            Held::Packet(ref octets, envelope) => Input::Packet(octets, envelope),
        })
    }

    /// The FCS that the packets of each interface show.
    pub fn checks(&self) -> BTreeMap<u32, Fcs> {
        let mut packets: BTreeMap<u32, Vec<&[u8]>> = BTreeMap::new();
        for input in self.iter() {
            if let Input::Packet(octets, envelope) = input {
                packets.entry(envelope.interface).or_default().push(octets);
            }
        }
        packets
            .iter()
            .map(|(interface, own)| (*interface, undeclared_fcs(own)))
            .collect()
    }

    pub fn drop_older_half(&mut self) {
        for held in self.held.drain(..self.held.len().div_ceil(2)) {
            self.dropped_bits += match held {
                Held::Bits(bits, ..) => bits.len() as u64,
                Held::Octets(octets, _) => octets.len() as u64 * 8,
                Held::Packet(..) => 0,
            };
        }
    }
}

#[derive(Debug)]
pub(super) struct Stream {
    pub link: Link,
    /// What is still to be read before any new input, with the link's announcement.
    backlog: Option<Backlog>,
    receiver: Option<BitReceiver>,
    packing: Packing,
    /// Whether the user has said which FCS there is, whatever a packet file declares.
    fcs_is_given: bool,
    /// The FCS of each interface whose packets were held, for those that declare none.
    checks: BTreeMap<u32, Fcs>,
    joiner: Joiner,
    /// The bits that were dropped before the first that is read.
    offset: u64,
    faults: Faults,
    recent: RecentBits,
}

/// Moves an event from the receiver's count of bits to the input's.
#[inline(always)]
fn place(event: &mut Event<'_>, offset: u64) {
    match event {
        Event::Frame(frame) | Event::Fragment(frame) => frame.shift(offset),
        Event::Fault(fault) => {
            fault.bit = fault.time.take().map(|time| time.start + offset);
            fault
                .diagnosis
                .iter_mut()
                .for_each(|diagnosis| diagnosis.shift(offset));
        }
        Event::Cell(crate::Cell { time, .. }) | Event::ShutOff { time, .. } => {
            *time = Span {
                start: time.start + offset,
                end: time.end + offset,
            }
        }
        _ => {}
    }
}

/// Lets `act` report faults to `sink`, which have been examined at the `scene`.
#[inline(always)]
fn with_out(
    (source, settings): (Source<'_>, &Settings),
    offset: u64,
    sink: &mut impl FnMut(&Event<'_>),
    act: impl FnOnce(&mut Out<'_>),
) {
    let report = &mut |mut event| {
        place(&mut event, offset);
        sink(&event);
    };
    act(&mut Out {
        source,
        settings,
        report,
    });
}

impl Stream {
    pub fn new(
        link: Link,
        medium: Medium,
        hints: &Hints,
        packing: Packing,
        backlog: Backlog,
    ) -> Result<Self, Error> {
        let receiver = (medium == Medium::Bits || packing.has_line_bits())
            .then(|| BitReceiver::with_detail(&link.settings, Detail::Account));
        Ok(Self {
            link,
            offset: backlog.dropped_bits,
            checks: backlog.checks(),
            joiner: Joiner::default(),
            backlog: Some(backlog),
            receiver: receiver.transpose()?,
            packing,
            fcs_is_given: hints.fcs.is_some(),
            faults: Faults::default(),
            recent: RecentBits::default(),
        })
    }

    pub fn report_cells(&mut self) {
        self.receiver.iter_mut().for_each(BitReceiver::report_bits);
    }

    pub fn repair(&mut self) {
        self.faults.repairs = true;
    }

    /// Reads what was held.
    pub fn begin(&mut self, sink: &mut impl FnMut(&Event<'_>)) -> Result<(), Error> {
        let Some(backlog) = self.backlog.take() else {
            return Ok(());
        };
        sink(&Event::Link(self.link.clone().into()));
        backlog.iter().try_for_each(|input| self.push(input, sink))
    }

    /// Lets `act` give `bits` to the receiver, if there is one, and accounts for what that finds.
    fn receive(
        &mut self,
        bits: &Bits,
        sink: &mut impl FnMut(&Event<'_>),
        act: impl FnOnce(&mut BitReceiver, &mut dyn FnMut(Finding<'_>)),
    ) {
        let Self {
            receiver: Some(receiver),
            faults,
            offset,
            recent,
            link,
            ..
        } = self
        else {
            return;
        };
        let (offset, scene) = (*offset, (Source::Bits(recent, bits), &link.settings));
        act(receiver, &mut |mut finding| match finding {
            Finding::Piece(piece) => with_out(scene, offset, sink, |out| faults.push(*piece, out)),
            Finding::Event(ref mut event) => {
                if matches!(event, Event::Frame(_)) && !faults.is_idle() {
                    with_out(scene, offset, sink, |out| faults.end(out));
                }
                // The rules learn anew after damage, so a go-ahead within it is nothing to them.
                if !matches!(event, Event::GoAhead { .. }) || faults.open_since().is_none() {
                    place(event, offset);
                    sink(event);
                }
            }
        });
        recent.push(bits);
    }

    fn take_line(
        &mut self,
        octets: &[u8],
        line: u64,
        sink: &mut impl FnMut(&Event<'_>),
    ) -> Result<(), Error> {
        let settings = self.link.settings;
        let read = Frame::read_octets(octets, &settings, |frame| {
            self.take(
                Frame {
                    line: Some(line),
                    ..frame
                },
                &settings,
                sink,
            )
        });
        read.map_err(|error| Error::Line {
            line,
            cause: error.to_string(),
        })
    }

    /// Passes on the frames in the lines that have been joined.
    fn take_joined(&mut self, last: bool, sink: &mut impl FnMut(&Event<'_>)) {
        let settings = self.link.settings;
        for (octets, line) in self.joiner.take(last) {
            let frame = Frame {
                line: Some(line),
                ..Frame::sdlc_with_fcs(&octets, &settings)
            };
            self.take(frame, &settings, sink);
        }
    }

    /// Passes on a frame that came as octets.
    #[inline]
    fn take(&mut self, frame: Frame<'_>, settings: &Settings, sink: &mut impl FnMut(&Event<'_>)) {
        if frame.status != Status::BadFcs {
            return sink(&Event::Frame(frame));
        }
        let scene = (Source::Octets, settings);
        with_out(scene, 0, sink, |out| {
            self.faults.alone(frame.into_owned(), out)
        });
    }

    pub fn push(
        &mut self,
        input: Input<'_>,
        sink: &mut impl FnMut(&Event<'_>),
    ) -> Result<(), Error> {
        let (settings, reverse) = (self.link.settings, self.packing == Packing::MsbFirst);
        match input {
            Input::Bits {
                bits,
                line,
                ends_line,
            } => {
                let reversed = reverse.then(|| reversed(bits));
                let bits = reversed.as_deref().unwrap_or(bits);
                self.receive(bits, sink, |receiver, found| {
                    receiver.receive(bits, found);
                    if ends_line {
                        receiver.inner.end_line(line, found);
                    }
                });
            }
            Input::Octets { octets, line } => match self.packing {
                Packing::Plain => self.take_line(octets, line, sink)?,
                Packing::Flagged => {
                    for frame in between_flags(octets) {
                        self.take_line(frame, line, sink)?;
                    }
                }
                Packing::Wrapped => {
                    if self.joiner.push(octets, line) {
                        self.take_joined(false, sink);
                    }
                }
                // A dump breaks its lines anywhere, so their ends mean nothing.
                Packing::LsbFirst | Packing::MsbFirst => {
                    let (bits, line, ends_line) = (Bits::from_slice(octets), None, false);
                    self.push(
                        Input::Bits {
                            bits,
                            line,
                            ends_line,
                        },
                        sink,
                    )?;
                }
            },
            Input::Packet(octets, envelope) => {
                let shown = || self.checks.get(&envelope.interface).copied();
                let declared = envelope.fcs.or_else(shown).filter(|_| !self.fcs_is_given);
                let settings = Settings {
                    fcs: declared.unwrap_or(settings.fcs),
                    ..settings
                };
                let frame = Frame::sdlc_with_fcs(octets, &settings);
                let status = match frame.status {
                    Status::Ok if envelope.flagged => Status::BadFcs,
                    _ if envelope.truncated && envelope.flagged => Status::Stopped,
                    _ if envelope.truncated => Status::Truncated,
                    status => status,
                };
                let time = envelope.time;
                let frame = Frame {
                    status,
                    time: Some(Span {
                        start: time,
                        end: time,
                    }),
                    direction: envelope.direction,
                    ..frame
                };
                self.take(frame, &settings, sink);
            }
            Input::Changes { .. } | Input::NearMisses(_) | Input::Seams(_) => {}
        }
        Ok(())
    }

    /// Reports the fault that is under way, and with `last`, ends the stream.
    pub fn settle(&mut self, last: bool, sink: &mut impl FnMut(&Event<'_>)) {
        self.take_joined(last, sink);
        if last {
            self.receive(Bits::empty(), sink, |receiver, found| {
                receiver.inner.finish(found)
            });
        }
        let scene = (
            Source::Bits(&self.recent, Bits::empty()),
            &self.link.settings,
        );
        with_out(scene, self.offset, sink, |out| self.faults.flush(out));
    }
}
