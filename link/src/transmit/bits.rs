//! Frames to line bits.

use bitvec::{order::Lsb0, vec::BitVec};
use ringwire_codec::{Bits, Encoder, NrziEncoder, Scrambler};
use ringwire_sdlc::{Fcs, Framer};

use crate::{Content, Error, Frame, Protocol, Settings, Status};

pub(super) type BitString = BitVec<u8, Lsb0>;

/// Appends an SDLC frame with its flags.
pub(super) fn frame_sdlc(frame: &Frame<'_>, settings: &Settings, out: &mut BitString) {
    let Content::Sdlc {
        bytes,
        fcs,
        fcs_expected,
        bit_len,
    } = &frame.content
    else {
        return;
    };
    let mut send = |fcs, bits: &Bits| {
        Framer::new(fcs).encode_bits(bits, |bits| out.extend_from_bitslice(bits))
    };
    if frame.status == Status::Ok {
        return send(settings.fcs, Bits::from_slice(bytes));
    }
    let width = settings.fcs.octets() * 8;
    let mut bits = BitString::from_slice(bytes);
    let length = usize::try_from(*bit_len).unwrap_or(usize::MAX);
    if frame.status == Status::Residue {
        bits.truncate(length.saturating_sub(width));
        if fcs_expected.is_none() {
            return send(settings.fcs, &bits);
        }
    }
    if matches!(frame.status, Status::Residue | Status::BadFcs) {
        let right = settings.fcs.compute(bytes);
        let wrong = fcs
            .filter(|fcs| *fcs != right || fcs_expected.is_some())
            .unwrap_or(!right);
        bits.extend_from_bitslice(&Bits::from_slice(&wrong.to_le_bytes())[..width]);
        return send(Fcs::None, &bits);
    }
    // The bits past the last whole octet are not known. Zeros alone would be fill, not a frame.
    let known = bits.len();
    let least = if frame.status == Status::Long {
        settings.max_frame.saturating_mul(8) + width + 8
    } else {
        known
    };
    bits.resize(length.clamp(least, least + 7).max(known), false);
    if bits.not_any() && bits.len() > known {
        bits.set(known, true);
    }
    send(Fcs::None, &bits);
    if matches!(frame.status, Status::Abort | Status::Truncated) {
        out.truncate(out.len() - 8);
        out.resize(
            out.len() + if frame.status == Status::Abort { 8 } else { 0 },
            true,
        );
    }
}

/// What is done between SDLC's bits and the line's.
#[derive(Clone, Debug)]
pub(super) struct Wrap {
    scrambler: Option<Scrambler>,
    nrzi: Option<NrziEncoder>,
}

impl Wrap {
    pub fn new(nrzi: bool, g3ruh: bool) -> Self {
        Self {
            scrambler: g3ruh.then(Scrambler::g3ruh),
            nrzi: nrzi.then(NrziEncoder::new),
        }
    }

    pub fn encode(&mut self, bits: &Bits, sink: &mut dyn FnMut(&Bits)) {
        let mut code = |bits: &Bits| match &mut self.nrzi {
            Some(nrzi) => nrzi.encode(bits, &mut *sink),
            None => sink(bits),
        };
        match &mut self.scrambler {
            Some(scrambler) => scrambler.encode(bits, code),
            None => code(bits),
        }
    }
}

/// Writes frames as line bits: SDLC with its flags, the others from the sync bit or key on.
#[derive(Clone, Debug)]
pub struct BitTransmitter {
    settings: Settings,
    wrap: Wrap,
    bits: BitString,
    sent: u64,
}

impl BitTransmitter {
    /// Fails if the line code is not one level a bit.
    pub fn new(settings: &Settings) -> Result<Self, Error> {
        let sdlc = settings.protocol == Protocol::Sdlc;
        let wrap = Wrap::new(sdlc && settings.clocked_nrzi()?, sdlc && settings.g3ruh);
        Ok(Self {
            settings: *settings,
            wrap,
            bits: BitString::new(),
            sent: 0,
        })
    }

    /// Idles an SDLC line up to a whole number of octets, as a packed file needs.
    pub fn pad(&mut self, mut sink: impl FnMut(&Bits)) {
        self.bits
            .resize((self.sent.wrapping_neg() % 8) as usize, true);
        self.send(&mut sink);
    }

    fn send(&mut self, sink: &mut dyn FnMut(&Bits)) {
        self.sent += self.bits.len() as u64;
        self.wrap.encode(&self.bits, &mut |bits| {
            if self.settings.invert {
                sink(&!bits.to_bitvec())
            } else {
                sink(bits)
            }
        });
        self.bits.clear();
    }
}

impl Encoder for BitTransmitter {
    type Input = Frame<'static>;
    type Output<'a> = &'a Bits;

    fn encode(&mut self, frame: &Frame<'_>, mut sink: impl FnMut(&Bits)) {
        match &frame.content {
            Content::Sdlc { .. } => frame_sdlc(frame, &self.settings, &mut self.bits),
            Content::Nal { word, .. } => {
                let slots = match frame.status {
                    Status::Short | Status::Truncated => 31,
                    Status::Long => 33,
                    _ => 32,
                };
                self.bits.extend((0..slots).map(|slot| word.slot(slot)));
            }
            Content::Datacon { bits, .. } | Content::Datacon2 { bits, .. } => {
                self.bits.extend(bits.iter())
            }
        }
        self.send(&mut sink);
    }

    fn finish(&mut self, _: impl FnMut(&Bits)) {}
}
