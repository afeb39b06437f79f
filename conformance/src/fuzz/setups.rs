//! The settings and forms in which an implementation is tried, and a case as a vector of each.

use ringwire_codec::{Bits, ClockEdge, LineCode, Period};
use ringwire_link::sdlc::Fcs;
use ringwire_link::{ControlField, Protocol, Settings};

use super::case::{Case, SAMPLE_RATE, usual_rate};
use super::draw::Fault;
use crate::run::Transmission;
use crate::vector::signal::{BitString, Wave};
use crate::vector::{self, Vector};

/// How much likelier a protocol's default settings are than each of its others.
const DEFAULT_WEIGHT: usize = 6;

/// What an implementation is asked to do.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Form {
    /// Decode bits.
    Bits,
    /// Decode a waveform.
    Wave,
    /// Write frames as bits.
    Encode,
    /// Write a waveform.
    Transmit,
}

impl Form {
    pub fn admits(self, fault: Fault) -> bool {
        match self {
            Self::Bits => fault != Fault::Bend,
            Self::Wave => true,
            Self::Encode | Self::Transmit => fault == Fault::None,
        }
    }

    /// What a vector of this form tests.
    pub fn sentence(self, fault: Fault) -> String {
        match self {
            Self::Bits | Self::Wave => format!(
                "Generated frames with {} give ringwire's result.",
                fault.phrase()
            ),
            Self::Encode => "Generated frames are encoded as ringwire encodes them.".into(),
            Self::Transmit => "Generated traffic gets ringwire's waveform.".into(),
        }
    }

    /// The bits that the implementation is given, if any other bits would do as an input too.
    pub fn stream(self, case: &Case) -> Option<BitString> {
        match self {
            Self::Bits if case.is_sdlc() => Some(case.bits()),
            Self::Transmit if case.is_sdlc() => Some(case.stream(true)),
            _ => None,
        }
    }
}

/// The name and the sentence of a case's vector.
pub(super) struct Label {
    pub id: String,
    pub tests: String,
}

fn rates(case: &Case) -> (u64, u64) {
    (SAMPLE_RATE, usual_rate(case.settings.protocol))
}

impl Label {
    pub fn vector(&self, case: &Case, form: Form) -> Result<Vector, vector::Error> {
        if let Some(bits) = form.stream(case) {
            return self.of_stream(case, form, &bits);
        }
        let (Self { id, tests }, settings) = (self, &case.settings);
        match form {
            Form::Bits => Vector::decoding(id, tests, settings, &case.bits()),
            Form::Wave => {
                let wave = Wave::from_edges(&case.edges(), case.is_clocked());
                Vector::receiving(id, tests, settings, wave, rates(case))
            }
            Form::Encode => Vector::encoding(id, tests, settings, &case.frames()),
            Form::Transmit => {
                let frame = Transmission::Frame(&case.directed_frames()[0]);
                Vector::transmitting(id, tests, settings, frame, rates(case))
            }
        }
    }

    /// The vector that has `bits` in place of the case's [stream](Form::stream).
    pub fn of_stream(&self, case: &Case, form: Form, bits: &Bits) -> Result<Vector, vector::Error> {
        let (Self { id, tests }, settings) = (self, &case.settings);
        if form == Form::Transmit {
            let clocked = case.is_clocked();
            let bits = Transmission::Bits { bits, clocked };
            Vector::transmitting(id, tests, settings, bits, rates(case))
        } else {
            Vector::decoding(id, tests, settings, bits)
        }
    }
}

/// The protocol's defaults in each form, and for SDLC each setting that differs from them.
pub(super) fn setups(protocol: Protocol) -> Vec<(Settings, Form)> {
    use Form::{Bits, Encode, Transmit, Wave};

    let mut plain = Settings::new(protocol);
    if protocol == Protocol::Sdlc {
        plain.control = ControlField::Opaque;
    }
    let mut setups = [Bits, Bits, Wave, Encode, Transmit]
        .map(|form| (plain, form))
        .repeat(DEFAULT_WEIGHT);
    let mut add = |forms: &[Form], change: &dyn Fn(&mut Settings)| {
        let mut settings = plain;
        change(&mut settings);
        setups.extend(forms.iter().map(|form| (settings, *form)));
    };
    if protocol == Protocol::Sdlc {
        let period = Period::new((SAMPLE_RATE / usual_rate(protocol)) as f64);
        for fcs in [Fcs::Crc32, Fcs::None] {
            add(&[Bits, Bits, Encode], &|it| it.fcs = fcs);
        }
        add(&[Bits, Wave, Encode, Transmit], &|it| {
            it.line = LineCode::Nrzi
        });
        add(&[Bits, Encode, Transmit], &|it| it.g3ruh = true);
        add(&[Bits, Encode, Transmit], &|it| it.invert = true);
        add(&[Transmit], &|it| it.clock_edge = ClockEdge::Falling);
        for line in LineCode::ALL {
            add(&[Wave, Transmit], &|it| {
                (it.line, it.period) = (*line, period)
            });
        }
        add(&[Wave, Transmit], &|it| {
            (it.line, it.period, it.bipolar) = (LineCode::Pdm, period, true)
        });
    }
    setups
}
