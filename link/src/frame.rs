//! A frame of any protocol.

use std::{borrow::Cow, fmt};

use ringwire_codec::{Cells, Direction};
use ringwire_datacon::{self as datacon, FrameBits, datacon2};
use ringwire_nal_loop as nal;
use ringwire_sdlc::{Fcs, Packet};
use serde::{Deserialize, Serialize};

use crate::{Error, Protocol, Settings};

/// What a receiver reports.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A frame, good or damaged.
    Frame(Frame<'a>),
    /// SDLC's go-ahead: seven ones after a flag.
    GoAhead {
        /// The line that it is on, where there are two.
        direction: Option<Direction>,
        /// When the zero before the ones begins, in ticks, where the input has time.
        time: Option<u64>,
    },
    /// Bits as SDLC's deframer gets them, if they were asked for. They come ahead of their
    /// frames. In an input without time, a tick is a bit.
    Bits {
        /// The line that they are on, where there are two.
        direction: Option<Direction>,
        /// The bits.
        cells: Cells,
    },
    /// So many sound frames in a row, if only their number was asked for. Not a stable API.
    #[doc(hidden)]
    Sound(u64),
}

impl Event<'_> {
    /// The same, without borrowing from the receiver.
    pub fn into_owned(self) -> Event<'static> {
        match self {
            Self::Frame(frame) => Event::Frame(frame.into_owned()),
            Self::GoAhead { direction, time } => Event::GoAhead { direction, time },
            Self::Bits { direction, cells } => Event::Bits { direction, cells },
            Self::Sound(count) => Event::Sound(count),
        }
    }
}

/// The verdict on a frame's framing alone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// Sound.
    #[default]
    Ok,
    /// The check sequence is wrong.
    BadFcs,
    /// Seven ones ended it.
    Abort,
    /// It has too few bits or clock pulses.
    Short,
    /// It has too many.
    Long,
    /// It is not a whole number of octets.
    Residue,
    /// The capture began or ended within it.
    Truncated,
    /// The parity bit is wrong.
    BadParity,
    /// The key is not 1.
    BadKey,
    /// A pulse has no legal width.
    BadPulse,
    /// The sync bit is wrong.
    BadSync,
    /// Pulses with no frame pulse before them.
    Stray,
}

impl Status {
    /// Its name in JSON.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Ok => "ok",
            Self::BadFcs => "bad-fcs",
            Self::Abort => "abort",
            Self::Short => "short",
            Self::Long => "long",
            Self::Residue => "residue",
            Self::Truncated => "truncated",
            Self::BadParity => "bad-parity",
            Self::BadKey => "bad-key",
            Self::BadPulse => "bad-pulse",
            Self::BadSync => "bad-sync",
            Self::Stray => "stray",
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A stretch of time, in the capture's ticks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    /// Its beginning.
    pub start: u64,
    /// Its end.
    pub end: u64,
}

/// What a frame holds.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Content<'a> {
    /// An SDLC frame.
    #[non_exhaustive]
    Sdlc {
        /// From the address to the end of the data.
        bytes: Cow<'a, [u8]>,
        /// The FCS as received.
        fcs: Option<u32>,
        /// The FCS that it should have had, where that differs.
        fcs_expected: Option<u32>,
        /// The bits between the flags after zero removal, FCS included.
        bit_len: u64,
    },
    /// A NAL word.
    #[non_exhaustive]
    Nal {
        /// Its bits; missing ones are zero.
        word: nal::Word,
        /// The pulses of its burst clock, where that was recorded.
        pulses: Option<u32>,
    },
    /// A Datacon frame.
    #[non_exhaustive]
    Datacon {
        /// Its fields, if it has the right length.
        word: Option<datacon::Word>,
        /// The bits after the frame pulse.
        bits: FrameBits,
    },
    /// A DATACON2 frame.
    #[non_exhaustive]
    Datacon2 {
        /// Its word, if it has the right length.
        word: Option<u32>,
        /// The bits after the frame pulse.
        bits: FrameBits,
    },
}

/// A frame of any protocol, and where it was found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Frame<'a> {
    /// Whether its framing is sound.
    pub status: Status,
    /// Which way it went, where that is known.
    pub direction: Option<Direction>,
    /// From the opening flag, frame pulse or sync bit to its end, where the input has time.
    pub time: Option<Span>,
    /// The offset of its first bit, where the input is bits.
    pub bit: Option<u64>,
    /// Its line, where the input is text with a frame a line.
    pub line: Option<u64>,
    /// What it holds.
    pub content: Content<'a>,
}

impl<'a> Frame<'a> {
    #[inline]
    pub(crate) const fn new(status: Status, content: Content<'a>) -> Self {
        Self {
            status,
            direction: None,
            time: None,
            bit: None,
            line: None,
            content,
        }
    }

    /// An SDLC frame of `bytes`, from the address to the end of the data.
    pub fn sdlc(bytes: impl Into<Cow<'a, [u8]>>) -> Self {
        let bytes = bytes.into();
        let (status, bit_len) = (
            if bytes.len() < 2 {
                Status::Short
            } else {
                Status::Ok
            },
            bytes.len() as u64 * 8,
        );
        Self::new(
            status,
            Content::Sdlc {
                bytes,
                fcs: None,
                fcs_expected: None,
                bit_len,
            },
        )
    }

    /// An SDLC frame of `octets` that end in the FCS of `settings`, which is checked.
    pub fn sdlc_with_fcs(octets: &'a [u8], settings: &Settings) -> Self {
        let bit_len = octets.len() as u64 * 8;
        let length = octets.len().saturating_sub(settings.fcs.octets());
        let (bytes, tail) = octets.split_at(length);
        let received = (settings.fcs != Fcs::None).then(|| fcs_value(tail));
        let expected = received.map(|_| settings.fcs.compute(bytes));
        let (status, bytes, fcs, fcs_expected) = match length {
            _ if length > settings.max_frame => {
                (Status::Long, &octets[..settings.max_frame], None, None)
            }
            0 | 1 => (Status::Short, octets, None, None),
            _ if received == expected => (Status::Ok, bytes, received, None),
            _ => (Status::BadFcs, bytes, received, expected),
        };
        Self::new(
            status,
            Content::Sdlc {
                bytes: bytes.into(),
                fcs,
                fcs_expected,
                bit_len,
            },
        )
    }

    /// A NAL word.
    pub fn nal(word: nal::Word) -> Self {
        let status = if word.slot(0) == nal::Layout::ASSUMED.sync {
            Status::Ok
        } else {
            Status::BadSync
        };
        Self::new(status, Content::Nal { word, pulses: None })
    }

    /// The Datacon frame that has `bits` after its frame pulse.
    pub fn datacon(bits: FrameBits) -> Self {
        let (status, word) = datacon::Layout::ASSUMED.unpack(bits);
        Self::new(status.into(), Content::Datacon { word, bits })
    }

    /// The DATACON2 frame that has `bits` after its frame pulse.
    pub fn datacon2(bits: FrameBits) -> Self {
        let (status, word) = datacon2::Layout::ASSUMED.unpack(bits);
        Self::new(status.into(), Content::Datacon2 { word, bits })
    }

    /// Reads one line of a `hex` file: an SDLC frame with its FCS, a NAL word, a sent and a
    /// returned NAL word, or a DATACON2 word.
    pub fn read_octets(
        octets: &'a [u8],
        settings: &Settings,
        mut sink: impl FnMut(Self),
    ) -> Result<(), Error> {
        let nal = |word: &[u8; 4]| Self::nal(nal::Word(u32::from_be_bytes(*word)));
        let wrong = |what| {
            Err(Error::Frame(format!(
                "{what}, but this line has {} octets",
                octets.len()
            )))
        };
        match (settings.protocol, octets.as_chunks::<4>()) {
            (Protocol::Sdlc, _) => sink(Self::sdlc_with_fcs(octets, settings)),
            (Protocol::Nal, ([word], [])) => sink(nal(word)),
            (Protocol::Nal, ([sent, returned], [])) => {
                sink(nal(sent).with_direction(Some(Direction::Command)));
                sink(nal(returned).with_direction(Some(Direction::Reply)));
            }
            (Protocol::Nal, _) => {
                return wrong("a NAL word has 4 octets and a sent and returned pair 8");
            }
            (Protocol::Datacon2, ([word], [])) => {
                sink(Self::datacon2(
                    datacon2::Layout::ASSUMED.pack(u32::from_be_bytes(*word)),
                ));
            }
            (Protocol::Datacon2, _) => return wrong("a DATACON2 word has 4 octets"),
            (Protocol::Datacon, _) => {
                return Err(Error::Frame(
                    "a Datacon frame is not whole octets; use bits".into(),
                ));
            }
        }
        Ok(())
    }

    /// The same frame, going another way.
    #[must_use]
    pub fn with_direction(self, direction: Option<Direction>) -> Self {
        Self { direction, ..self }
    }

    /// The same frame, without borrowing from the receiver.
    pub fn into_owned(self) -> Frame<'static> {
        let content = match self.content {
            Content::Sdlc {
                bytes,
                fcs,
                fcs_expected,
                bit_len,
            } => Content::Sdlc {
                bytes: bytes.into_owned().into(),
                fcs,
                fcs_expected,
                bit_len,
            },
            Content::Nal { word, pulses } => Content::Nal { word, pulses },
            Content::Datacon { word, bits } => Content::Datacon { word, bits },
            Content::Datacon2 { word, bits } => Content::Datacon2 { word, bits },
        };
        let Self {
            status,
            direction,
            time,
            bit,
            line,
            ..
        } = self;
        Frame {
            status,
            direction,
            time,
            bit,
            line,
            content,
        }
    }

    /// Its protocol.
    pub const fn protocol(&self) -> Protocol {
        match self.content {
            Content::Sdlc { .. } => Protocol::Sdlc,
            Content::Nal { .. } => Protocol::Nal,
            Content::Datacon { .. } => Protocol::Datacon,
            Content::Datacon2 { .. } => Protocol::Datacon2,
        }
    }

    /// An SDLC frame's octets, from the address to the end of the data; none for the others.
    pub fn bytes(&self) -> &[u8] {
        if let Content::Sdlc { bytes, .. } = &self.content {
            bytes
        } else {
            &[]
        }
    }

    /// An SDLC frame's fields, unless its control field is opaque or incomplete.
    pub fn packet(&self, settings: &Settings) -> Option<Packet<'_>> {
        Packet::parse(
            self.bytes(),
            settings.addressing,
            settings.control.modulus()?,
        )
    }
}

/// The value of an FCS from its octets as sent.
pub(crate) fn fcs_value(octets: &[u8]) -> u32 {
    octets
        .iter()
        .rev()
        .fold(0, |value, octet| (value << 8) + u32::from(*octet))
}
