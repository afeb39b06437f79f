//! Each kind of batch to its frames.

use ringwire_capture::Format;
use ringwire_codec::{Decoder, Direction};
use ringwire_link::detect::Found;
use ringwire_link::{BitReceiver, Error, Event, Frame, Settings, Span, Status, WaveReceiver};

use super::feed::Batch;

pub(super) enum Receiver {
    Wave(WaveReceiver),
    Bits(Box<BitReceiver>),
    Octets(Settings),
}

impl Receiver {
    pub fn new(found: &Found, format: Format) -> Result<Self, Error> {
        Ok(match (found.wiring, format) {
            (Some(wiring), _) => Self::Wave(WaveReceiver::new(&found.settings, wiring)?),
            (None, Format::Hex | Format::Pcap) => Self::Octets(found.settings),
            (None, _) => Self::Bits(BitReceiver::new(&found.settings)?.into()),
        })
    }

    pub fn report_bits(&mut self) {
        match self {
            Self::Wave(receiver) => receiver.report_bits(),
            Self::Bits(receiver) => receiver.report_bits(),
            Self::Octets(_) => {}
        }
    }

    pub fn count_sound_frames(&mut self) {
        if let Self::Bits(receiver) = self {
            receiver.count_sound_frames();
        }
    }

    /// Fails, with its number, on a line that cannot be a frame.
    pub fn receive(
        &mut self,
        batch: &Batch<'_>,
        sink: &mut dyn FnMut(Event<'_>),
    ) -> Result<(), (u64, Error)> {
        match (self, batch) {
            (Self::Wave(receiver), Batch::Changes(changes, now)) => {
                receiver.decode(changes, &mut *sink);
                receiver.advance(*now, sink);
            }
            (
                Self::Bits(receiver),
                Batch::Bits {
                    bits,
                    line,
                    ends_line,
                },
            ) => {
                receiver.decode(bits, &mut *sink);
                if *ends_line {
                    receiver.end_line(*line, sink);
                }
            }
            (Self::Octets(settings), Batch::Hex { octets, line }) => {
                let read = Frame::read_octets(octets, settings, |mut frame| {
                    frame.line = Some(*line);
                    sink(Event::Frame(frame));
                });
                return read.map_err(|error| (*line, error));
            }
            (
                Self::Octets(settings),
                Batch::Packet {
                    octets,
                    time,
                    sent,
                    truncated,
                },
            ) => {
                let mut frame = Frame::sdlc_with_fcs(octets, settings);
                frame.status = if *truncated {
                    Status::Truncated
                } else {
                    frame.status
                };
                frame.time = Some(Span {
                    start: *time,
                    end: *time,
                });
                frame.direction = sent.map(|sent| {
                    if sent {
                        Direction::Command
                    } else {
                        Direction::Reply
                    }
                });
                sink(Event::Frame(frame));
            }
            _ => {}
        }
        Ok(())
    }

    pub fn finish(&mut self, sink: &mut dyn FnMut(Event<'_>)) {
        match self {
            Self::Wave(receiver) => receiver.finish(sink),
            Self::Bits(receiver) => receiver.finish(sink),
            Self::Octets(_) => {}
        }
    }
}
