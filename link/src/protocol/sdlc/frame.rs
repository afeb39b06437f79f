//! An SDLC frame: making one, its parts, and its fields.

use std::borrow::Cow;

use ringwire_codec::Bits;
use ringwire_sdlc::{self as sdlc, Address, Fcs, Packet};

use super::{ABORT_BITS, FLAG_BITS};
use crate::{BitString, Content, Field, Frame, Notation, Settings, Status};

impl<'a> Frame<'a> {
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

impl<'a> From<sdlc::Frame<'a>> for Frame<'a> {
    /// Inlined, so that a good frame is built where it is wanted. To copy it costs more than to read it.
    #[inline(always)]
    fn from(frame: sdlc::Frame<'a>) -> Self {
        let status = match frame.status {
            sdlc::Status::Ok => Status::Ok,
            sdlc::Status::BadFcs => Status::BadFcs,
            sdlc::Status::Abort => Status::Abort,
            sdlc::Status::Short => Status::Short,
            sdlc::Status::Long => Status::Long,
            sdlc::Status::Residue => Status::Residue,
            sdlc::Status::Truncated => Status::Truncated,
        };
        let fcs_expected = if status == Status::Ok {
            None
        } else {
            frame.expected_fcs().filter(|fcs| Some(*fcs) != frame.fcs)
        };
        let content = Content::Sdlc {
            bytes: frame.bytes.into(),
            fcs: frame.fcs,
            fcs_expected,
            bit_len: frame.bit_len,
        };
        Self {
            bit: Some(frame.start),
            ..Self::new(status, content)
        }
    }
}

/// Marks a frame as stopped. The zeros that a deframer has read from the still line are not its data.
pub(super) fn stop(frame: &mut Frame<'_>) {
    frame.status = Status::Stopped;
    if let Content::Sdlc { bytes, bit_len, .. } = &mut frame.content {
        // A clock that stops leaves no zeros, and the odd bits after the last octet then count.
        if bytes.last() == Some(&0) {
            let sent = Bits::from_slice(bytes).last_one().map_or(0, |at| at + 1);
            bytes.to_mut().truncate(sent / 8);
            *bit_len = sent as u64;
        }
    }
}

/// The value of an FCS from its octets as sent.
pub(super) fn fcs_value(octets: &[u8]) -> u32 {
    octets
        .iter()
        .rev()
        .fold(0, |value, octet| (value << 8) + u32::from(*octet))
}

/// What a frame has beside its octets.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Trailer {
    /// The FCS as received, and the right one where that differs.
    pub fcs: Option<u32>,
    pub expected: Option<u32>,
    /// The bits between the flags after zero removal.
    pub bit_len: u64,
}

impl Trailer {
    pub fn of(frame: &Frame<'_>) -> Self {
        match frame.content {
            Content::Sdlc {
                fcs,
                fcs_expected,
                bit_len,
                ..
            } => Self {
                fcs,
                expected: fcs_expected,
                bit_len,
            },
            _ => Self::default(),
        }
    }
}

/// The bits before the FCS, and those of the FCS.
fn lengths(frame: &Frame<'_>, settings: &Settings) -> (usize, usize) {
    let Trailer { fcs, bit_len, .. } = Trailer::of(frame);
    let check = fcs.map_or(0, |_| settings.fcs.octets() * 8);
    let held = frame.bytes().len() * 8;
    if frame.status == Status::Residue {
        (held.min((bit_len as usize).saturating_sub(check)), check)
    } else {
        (held, check)
    }
}

pub(super) fn bits(frame: &Frame<'_>, settings: &Settings) -> BitString {
    let (body, check) = lengths(frame, settings);
    let mut bits = Bits::from_slice(frame.bytes())[..body].to_bitvec();
    let fcs = Trailer::of(frame).fcs.unwrap_or(0).to_le_bytes();
    bits.extend_from_bitslice(&Bits::from_slice(&fcs)[..check]);
    bits
}

pub(super) fn fields(frame: &Frame<'_>, settings: &Settings) -> Vec<Field> {
    let (bytes, (body, check)) = (frame.bytes(), lengths(frame, settings));
    let (address, control) = if settings.control.modulus().is_some() {
        let address = Address::split(bytes, settings.addressing)
            .map_or(1, |(address, _)| address.octets().len());
        let header = frame
            .packet(settings)
            .map_or(address + 1, |packet| bytes.len() - packet.data.len());
        (address * 8, (header - address) * 8)
    } else {
        (0, 0)
    };
    let layout = [
        ("address", address),
        ("control", control),
        ("data", usize::MAX),
    ]
    .map(|(name, len)| (name, len, Notation::Octets));
    let mut fields = vec![Field::delimiter("flag", FLAG_BITS)];
    fields.extend(Field::divide(body, &layout));
    if check > 0 {
        fields.push(Field {
            name: "FCS",
            first: Some(body),
            len: check,
            notation: Notation::Octets,
        });
    }
    // Of a frame that broke off only the whole octets are kept.
    let odd_bits = Trailer::of(frame)
        .bit_len
        .saturating_sub((body + check) as u64);
    if odd_bits > 0 && frame.time.is_none_or(|time| time.len() > 0) {
        fields.push(Field::delimiter(
            "more bits",
            odd_bits.try_into().unwrap_or(usize::MAX),
        ));
    }
    match frame.status {
        Status::Abort => fields.push(Field::delimiter("abort", ABORT_BITS)),
        Status::Truncated | Status::Stopped => {}
        _ => fields.push(Field::delimiter("flag", FLAG_BITS)),
    }
    fields
}
