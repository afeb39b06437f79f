//! Any capture as a stream of batches, from a file or from a pipe that may fall silent.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::time::Duration;

use ringwire_capture::{Capture, Error, Packet, Waveform};
use ringwire_codec::{Bits, Change, Direction, NearMiss};
use ringwire_link::sdlc::Fcs;
use ringwire_link::{Envelope, Input};

use super::ahead::{self, Ahead};

/// The batches after which a waveform file has proved long enough to be worth a second thread.
const SHORT: u64 = 8;

#[derive(Clone, Debug)]
pub(crate) enum Batch<'a> {
    /// Changes, the time that they reach, and the near misses and seams that were found with them.
    Changes(Cow<'a, [Change]>, u64, Cow<'a, [NearMiss]>, Vec<Range<u64>>),
    Bits {
        bits: Cow<'a, Bits>,
        line: Option<u64>,
        ends_line: bool,
    },
    Hex {
        octets: Cow<'a, [u8]>,
        line: u64,
    },
    Packet(Cow<'a, [u8]>, Envelope),
    /// A pipe has been silent for a while.
    Stalled,
}

impl Batch<'_> {
    /// What it has for a detector or a monitor, in the order in which they take it.
    pub fn inputs(&self) -> impl Iterator<Item = Input<'_>> {
        let near = match self {
            Self::Changes(_, _, near, _) if !near.is_empty() => Some(Input::NearMisses(near)),
            _ => None,
        };
        let seams = match self {
            Self::Changes(.., seams) if !seams.is_empty() => Some(Input::Seams(seams)),
            _ => None,
        };
        near.into_iter().chain(seams).chain(self.input())
    }

    fn input(&self) -> Option<Input<'_>> {
        Some(match *self {
            Self::Changes(ref changes, now, ..) => Input::Changes { changes, now },
            Self::Bits {
                ref bits,
                line,
                ends_line,
            } => Input::Bits {
                bits,
                line,
                ends_line,
            },
            Self::Hex { ref octets, line } => Input::Octets { octets, line },
            Self::Packet(ref octets, envelope) => Input::Packet(octets, envelope),
            Self::Stalled => return None,
        })
    }

    pub fn into_owned(self) -> Batch<'static> {
        match self {
            Self::Changes(changes, now, near, seams) => Batch::Changes(
                changes.into_owned().into(),
                now,
                near.into_owned().into(),
                seams,
            ),
            Self::Bits {
                bits,
                line,
                ends_line,
            } => {
                let mut bits = bits.into_owned();
                bits.force_align();
                Batch::Bits {
                    bits: Cow::Owned(bits),
                    line,
                    ends_line,
                }
            }
            Self::Hex { octets, line } => Batch::Hex {
                octets: octets.into_owned().into(),
                line,
            },
            Self::Packet(octets, envelope) => Batch::Packet(octets.into_owned().into(), envelope),
            Self::Stalled => Batch::Stalled,
        }
    }
}

type Read<'a> = Result<Option<Batch<'a>>, Error>;

pub(crate) struct Direct {
    pub capture: Capture,
    /// How many changes each channel has had, if that is wanted.
    pub counts: Option<Vec<u64>>,
    batches: u64,
}

pub(crate) enum Feed {
    Direct(Box<Direct>),
    /// What a direct feed of a long waveform becomes, unless it counts.
    Ahead(Box<Ahead>),
    /// With each batch comes the count of the packets that have been passed over; the latest is kept.
    Live(Receiver<(Read<'static>, u64)>, u64),
}

impl Feed {
    pub fn direct(capture: Capture) -> Self {
        Self::Direct(Direct::new(capture, None).into())
    }

    pub fn counting(capture: Capture) -> Self {
        let channels = if let Capture::Waveform(waveform) = &capture {
            waveform.channels().len()
        } else {
            0
        };
        Self::Direct(Direct::new(capture, Some(vec![0; channels])).into())
    }

    /// Reads on a thread of its own, so that a wait can be given up.
    pub fn live(capture: Capture) -> Self {
        let (sender, receiver) = sync_channel(16);
        std::thread::spawn(move || {
            let mut feed = Direct::new(capture, None);
            loop {
                let read = feed.next().map(|batch| batch.map(Batch::into_owned));
                let more = matches!(read, Ok(Some(_)));
                if sender.send((read, feed.passed_over())).is_err() || !more {
                    return;
                }
            }
        });
        Self::Live(receiver, 0)
    }

    pub fn is_live(&self) -> bool {
        matches!(self, Self::Live(..))
    }

    pub fn passed_over(&self) -> u64 {
        match self {
            Self::Direct(direct) => direct.passed_over(),
            Self::Ahead(_) => 0,
            Self::Live(_, count) => *count,
        }
    }

    /// Whether it is a file in which a channel has turned out to be analog.
    pub fn has_analog(&self) -> bool {
        match self {
            Self::Direct(direct) => direct.waveform().is_some_and(ahead::has_analog),
            Self::Ahead(ahead) => ahead.has_analog,
            Self::Live(..) => false,
        }
    }

    /// The next batch. A live feed gives [`Batch::Stalled`] once `patience` has passed.
    pub fn next(&mut self, patience: Option<Duration>) -> Read<'_> {
        self.read_ahead_if_long();
        match self {
            Self::Direct(direct) => direct.next(),
            Self::Ahead(ahead) => ahead.next(),
            Self::Live(receiver, passed_over) => {
                match receiver.recv_timeout(patience.unwrap_or(Duration::MAX)) {
                    Ok((read, count)) => {
                        *passed_over = count;
                        read
                    }
                    Err(RecvTimeoutError::Timeout) => Ok(Some(Batch::Stalled)),
                    Err(RecvTimeoutError::Disconnected) => Ok(None),
                }
            }
        }
    }

    fn read_ahead_if_long(&mut self) {
        if let Self::Direct(direct) = self
            && direct.batches == SHORT
            && direct.counts.is_none()
            && direct.waveform().is_some()
            && let Some((ahead, start)) = Ahead::spawn(self.has_analog())
            && let Self::Direct(direct) = std::mem::replace(self, Self::Ahead(ahead.into()))
            && let Capture::Waveform(waveform) = direct.capture
        {
            // The thread does nothing but wait for this, so it cannot have gone.
            let _ = start.send(waveform);
        }
    }
}

impl Direct {
    fn new(capture: Capture, counts: Option<Vec<u64>>) -> Self {
        Self {
            capture,
            counts,
            batches: 0,
        }
    }

    fn waveform(&self) -> Option<&Waveform> {
        match &self.capture {
            Capture::Waveform(waveform) => Some(waveform),
            _ => None,
        }
    }

    fn passed_over(&self) -> u64 {
        match &self.capture {
            Capture::Packets(packets) => packets.passed_over(),
            _ => 0,
        }
    }

    fn next(&mut self) -> Read<'_> {
        self.batches += 1;
        Ok(match &mut self.capture {
            Capture::Waveform(waveform) => {
                if waveform.read()?.is_none() {
                    return Ok(None);
                }
                let changes = waveform.changes();
                if let Some(counts) = &mut self.counts {
                    changes
                        .iter()
                        .for_each(|change| counts[change.channel as usize] += 1);
                }
                Some(Batch::Changes(
                    changes.into(),
                    waveform.time(),
                    waveform.near_misses().into(),
                    waveform.seams().to_vec(),
                ))
            }
            Capture::Bits(reader) => reader.read()?.map(|it| Batch::Bits {
                bits: Cow::Borrowed(it.bits),
                line: it.line,
                ends_line: it.ends_line,
            }),
            Capture::Hex(reader) => reader.read()?.map(|it| Batch::Hex {
                octets: it.octets.into(),
                line: it.line,
            }),
            Capture::Packets(reader) => reader
                .read()?
                .map(|packet| Batch::Packet(packet.octets.into(), envelope(&packet))),
        })
    }
}

fn envelope(packet: &Packet<'_>) -> Envelope {
    let way = |sent| {
        if sent {
            Direction::Command
        } else {
            Direction::Reply
        }
    };
    let has_octets = |fcs: &Fcs| packet.fcs_octets == Some(fcs.octets() as u8);
    let mut envelope = Envelope::default();
    (envelope.time, envelope.direction) = (packet.time, packet.sent.map(way));
    (envelope.truncated, envelope.flagged) = (packet.truncated, packet.flagged);
    (envelope.link_type, envelope.interface) = (packet.link_type, packet.interface);
    envelope.fcs = [Fcs::None, Fcs::Crc16, Fcs::Crc32]
        .into_iter()
        .find(has_octets);
    envelope
}
