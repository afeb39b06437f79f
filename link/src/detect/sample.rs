//! The beginning of an input without a waveform, held while its settings are sought.

use bitvec::{order::Lsb0, vec::BitVec};
use ringwire_codec::{Bits, Decoder};

use super::control::control_field;
use super::evidence::Evidence;
use super::trial::read_levels;
use super::{Confidence, Found, Hints, Rank, best, is_legal_word};
use crate::{BitReceiver, Content, Event, Frame, Protocol, Settings, Status};

/// The bits and the lines that fill a sample.
const BITS: usize = 2 << 20;
/// The bits that are tried first, since dense traffic shows itself in far fewer.
const GLANCE: usize = 128 << 10;
const LINES: usize = 20_000;

/// Holds bits, lines of bits or lines of octets, and finds settings in them.
#[derive(Clone, Debug, Default)]
pub struct Sample {
    bits: BitVec<u8, Lsb0>,
    /// Where in `bits` each line ends.
    ends: Vec<usize>,
}

impl Sample {
    /// Takes more of the current line.
    pub fn push(&mut self, bits: &Bits) {
        self.bits.extend_from_bitslice(bits);
    }

    /// Ends a line.
    pub fn end_line(&mut self) {
        self.ends.push(self.bits.len());
    }

    /// Whether it holds enough to decide on.
    pub fn is_full(&self) -> bool {
        self.bits.len() >= BITS || self.ends.len() >= LINES && self.bits.len() >= BITS / 16
    }

    fn lines(&self) -> impl Iterator<Item = &Bits> {
        let starts = [0].into_iter().chain(self.ends.iter().copied());
        starts
            .zip(&self.ends)
            .map(|(start, end)| &self.bits[start..*end])
            .filter(|line| !line.is_empty())
    }

    fn octet_lines(&self) -> impl Iterator<Item = &[u8]> {
        self.lines()
            .filter_map(|line| line.domain().region())
            .map(|(_, octets, _)| octets)
    }

    /// The best reading as line bits.
    pub fn detect_bits(&self, hints: &Hints) -> Found {
        if self.bits.len() > GLANCE {
            let ends = self
                .ends
                .iter()
                .copied()
                .take_while(|end| *end <= GLANCE)
                .collect();
            let found = Self {
                bits: self.bits[..GLANCE].to_bitvec(),
                ends,
            }
            .detect_bits(hints);
            if found.confidence == Confidence::Certain {
                return found;
            }
        }
        let receive = |settings: &Settings| {
            let mut frames = Vec::new();
            let mut keep = |event: Event<'_>| {
                frames.extend(if let Event::Frame(frame) = event {
                    Some(frame.into_owned())
                } else {
                    None
                })
            };
            let Ok(mut receiver) = BitReceiver::new(settings) else {
                return Vec::new();
            };
            if settings.protocol == Protocol::Sdlc {
                receiver.decode(&self.bits, &mut keep);
            }
            for line in self.lines().filter(|_| settings.protocol != Protocol::Sdlc) {
                receiver.decode(line, &mut keep);
                receiver.end_line(None, &mut keep);
            }
            frames
        };
        // Plain bits are so usual that only a check that holds speaks for anything else.
        let plain = Hints {
            line: Some(hints.settings().line),
            invert: Some(hints.settings().invert),
            g3ruh: Some(hints.settings().g3ruh),
            ..*hints
        };
        let other = read_levels(&self.bits, hints.settings(), hints)
            .filter(|(rank, _)| rank.good > 0 && rank.confidence > Confidence::None);
        decide(
            other.or_else(|| read_levels(&self.bits, hints.settings(), &plain)),
            hints,
            receive,
        )
    }

    /// The best reading as a frame a line, each with its FCS.
    pub fn detect_octets(&self, hints: &Hints) -> Found {
        let mut evidence = Evidence::default();
        self.octet_lines()
            .for_each(|octets| evidence.add_octets(octets));
        let (rank, fcs) = evidence.verdict(hints);
        decide(
            Some((
                rank,
                Settings {
                    fcs,
                    ..hints.settings()
                },
            )),
            hints,
            |settings| {
                let mut frames = Vec::new();
                let read = |octets| {
                    Frame::read_octets(octets, settings, |frame| frames.push(frame.into_owned()))
                        .is_ok()
                };
                if self.octet_lines().all(read) {
                    frames
                } else {
                    Vec::new()
                }
            },
        )
    }
}

/// Weighs the reading as SDLC against the other protocols, whose frames `receive` gives.
fn decide(
    sdlc: Option<(Rank, Settings)>,
    hints: &Hints,
    receive: impl Fn(&Settings) -> Vec<Frame<'static>>,
) -> Found {
    let others = [Protocol::Nal, Protocol::Datacon, Protocol::Datacon2]
        .into_iter()
        .filter(|protocol| hints.allows(*protocol));
    let others = others.map(|protocol| {
        let settings = Settings {
            protocol,
            ..hints.settings()
        };
        (line_rank(&receive(&settings)), settings)
    });
    let readings = sdlc
        .filter(|_| hints.allows(Protocol::Sdlc))
        .into_iter()
        .chain(others);
    let (rank, mut settings) =
        best(readings.filter(|(rank, _)| rank.confidence > Confidence::None))
            .unwrap_or((Rank::default(), hints.settings()));
    if settings.protocol == Protocol::Sdlc && hints.control.is_none() {
        let mut frames = receive(&settings);
        frames.retain(|frame| frame.status == Status::Ok);
        settings.control = control_field(&frames, settings.addressing);
    }
    Found {
        settings,
        wiring: None,
        confidence: rank.confidence,
    }
}

/// Lines that all have a protocol's length are likely its frames, if enough pass its weak check.
fn line_rank(frames: &[Frame<'_>]) -> Rank {
    let (mut whole, mut good) = (0, 0);
    for frame in frames {
        let legal = match frame.content {
            Content::Nal { word, .. } => is_legal_word(word),
            // Four octets make a DATACON2 word with nothing to check.
            _ => frame.bit.is_some(),
        };
        good += usize::from(legal && frame.status == Status::Ok);
        whole += usize::from(!matches!(frame.status, Status::Short | Status::Long));
    }
    let odd_length = frames
        .iter()
        .all(|frame| frame.protocol() != Protocol::Nal && frame.bit.is_some());
    let likely = whole * 2 > frames.len() && (odd_length || good * 2 >= frames.len());
    let confidence = match likely {
        true if good >= 16 => Confidence::Certain,
        true => Confidence::Likely,
        false => Confidence::None,
    };
    Rank::weak(confidence, good, frames.len())
}
