//! Each codec's own frame as a [`Frame`].

use ringwire_datacon as datacon;
use ringwire_nal_loop as nal;
use ringwire_sdlc as sdlc;

use crate::{Content, Frame, Span, Status};

impl From<datacon::Status> for Status {
    fn from(status: datacon::Status) -> Self {
        match status {
            datacon::Status::Ok => Self::Ok,
            datacon::Status::BadParity => Self::BadParity,
            datacon::Status::BadKey => Self::BadKey,
            datacon::Status::Short => Self::Short,
            datacon::Status::Long => Self::Long,
            datacon::Status::Stray => Self::Stray,
            datacon::Status::Truncated => Self::Truncated,
            _ => Self::BadPulse,
        }
    }
}

impl<'a> From<sdlc::Frame<'a>> for Frame<'a> {
    #[inline]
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

impl From<nal::Frame> for Frame<'_> {
    fn from(frame: nal::Frame) -> Self {
        let status = match frame.status {
            nal::Status::Ok => Status::Ok,
            nal::Status::Short => Status::Short,
            nal::Status::Long => Status::Long,
            nal::Status::Truncated => Status::Truncated,
            _ => Status::BadSync,
        };
        let content = Content::Nal {
            word: frame.word,
            pulses: Some(frame.pulses),
        };
        Self {
            time: Some(Span {
                start: frame.start,
                end: frame.end,
            }),
            ..Self::new(status, content)
        }
    }
}

impl Frame<'_> {
    fn keyed<W>(frame: &datacon::Frame<W>, content: Content<'static>) -> Self {
        let time = Some(Span {
            start: frame.start,
            end: frame.end,
        });
        Self {
            time,
            direction: Some(frame.direction),
            ..Self::new(frame.status.into(), content)
        }
    }
}

impl From<datacon::Frame> for Frame<'_> {
    fn from(frame: datacon::Frame) -> Self {
        Self::keyed(
            &frame,
            Content::Datacon {
                word: frame.word,
                bits: frame.bits,
            },
        )
    }
}

impl From<datacon::Frame<u32>> for Frame<'_> {
    fn from(frame: datacon::Frame<u32>) -> Self {
        Self::keyed(
            &frame,
            Content::Datacon2 {
                word: frame.word,
                bits: frame.bits,
            },
        )
    }
}
