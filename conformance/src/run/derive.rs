//! Vectors that record what ringwire's own codecs do, for differential testing.

use ringwire_codec::Bits;
use ringwire_link::{Frame, Protocol, Settings};

use super::{Answer, Ours, Request, Respond};
use crate::vector::record::{self, Fields};
use crate::vector::signal::{BitLines, BitText, Wave};
use crate::vector::{Basis, Error, Operation, Options, Stored, Validity, Vector};

/// What a transmitter is given.
pub(crate) enum Transmission<'a> {
    /// SDLC's bits before the line code, and whether a clock wire goes with them.
    Bits { bits: &'a Bits, clocked: bool },
    /// A good frame of another protocol.
    Frame(&'a Frame<'a>),
}

/// The bits in one string of an SDLC vector.
const ROW: usize = 64;

impl Vector {
    /// A decoder's vector of `bits`, which expects the frames that ringwire finds in them.
    ///
    /// It is invalid if they break a rule, and names the first. Fails if `id` is not of the usual
    /// form, or the settings do not suit bits.
    pub fn decoding(
        id: &str,
        tests: &str,
        settings: &Settings,
        bits: &Bits,
    ) -> Result<Self, Error> {
        let mut stored = Stored::blank(id, tests, settings, Operation::Check);
        let width = if settings.protocol == Protocol::Sdlc {
            ROW
        } else {
            bits.len().max(1)
        };
        stored.bits = Some(BitLines::single(BitText::new(bits.chunks(width))));
        stored.with_our_frames()
    }

    /// Like [`decoding`](Self::decoding), for a waveform. `rates` are its ticks and bits a second.
    pub(crate) fn receiving(
        id: &str,
        tests: &str,
        settings: &Settings,
        wave: Wave,
        rates: (u64, u64),
    ) -> Result<Self, Error> {
        let mut stored = Stored::blank(id, tests, settings, Operation::Check);
        (stored.settings.sample_rate, stored.settings.rate) = (Some(rates.0), Some(rates.1));
        stored.settings.bipolar = settings.bipolar;
        stored.wave = Some(wave);
        stored.with_our_frames()
    }

    /// An encoder's vector of good `frames`, which expects the bits that ringwire makes of them.
    pub fn encoding(
        id: &str,
        tests: &str,
        settings: &Settings,
        frames: &[Frame<'_>],
    ) -> Result<Self, Error> {
        let mut stored = Stored::blank(id, tests, settings, Operation::Encode);
        let fields = |frame| given_fields(frame, settings, false);
        stored.frames = frames.iter().map(fields).collect();
        stored.bits = stored.ask_ours()?.bits;
        stored.into_vector()
    }

    /// A transmitter's vector, which expects ringwire's waveform. `rates` are as for `receiving`.
    pub(crate) fn transmitting(
        id: &str,
        tests: &str,
        settings: &Settings,
        what: Transmission<'_>,
        rates: (u64, u64),
    ) -> Result<Self, Error> {
        let mut stored = Stored::blank(id, tests, settings, Operation::Transmit);
        (stored.settings.sample_rate, stored.settings.rate) = (Some(rates.0), Some(rates.1));
        stored.settings.bipolar = settings.bipolar;
        match what {
            Transmission::Bits { bits, clocked } => {
                stored.settings.clock_edge = clocked.then_some(settings.clock_edge);
                stored.bits = Some(BitLines::single(BitText::new(bits.chunks(ROW))));
            }
            Transmission::Frame(frame) => stored.frames = vec![given_fields(frame, settings, true)],
        }
        stored.wave = stored.ask_ours()?.wave;
        stored.into_vector()
    }
}

/// The fields from which an encoder makes `frame`.
pub(crate) fn given_fields(frame: &Frame<'_>, settings: &Settings, directed: bool) -> Fields {
    let content = record::content(settings.protocol);
    Fields::of(frame, settings, None)
        .keeping(|name| content.contains(&name) || directed && name == "direction")
}

impl Stored {
    fn blank(id: &str, tests: &str, settings: &Settings, operation: Operation) -> Self {
        Self {
            id: id.into(),
            tests: tests.into(),
            source: concat!("the result of ringwire ", env!("CARGO_PKG_VERSION")).into(),
            basis: Basis::Assumed,
            assumes: Vec::new(),
            result: Validity::Valid,
            rule: None,
            protocol: settings.protocol,
            operation,
            settings: Options::for_bits(settings),
            bits: None,
            wave: None,
            frames: Vec::new(),
        }
    }

    fn with_our_frames(mut self) -> Result<Vector, Error> {
        let answer = self.ask_ours()?;
        let parsed = record::parsed(self.protocol);
        let plain =
            |fields: Fields| fields.keeping(|name| name != "protocol" && !parsed.contains(&name));
        self.frames = answer.frames.into_iter().flatten().map(plain).collect();
        self.rule = answer.violations.into_iter().flatten().next();
        self.operation = Operation::Decode;
        if self.rule.is_some() {
            self.result = Validity::Invalid;
        }
        self.into_vector()
    }

    fn ask_ours(&self) -> Result<Answer, Error> {
        let answer = Ours.answer(&Request::of(self));
        answer.map_err(|cause| Error::new(&self.id, "", cause))
    }

    fn into_vector(self) -> Result<Vector, Error> {
        let id = self.id.clone();
        self.validate()
            .map_err(|(field, cause)| Error::new(&id, &field, cause))
    }
}
