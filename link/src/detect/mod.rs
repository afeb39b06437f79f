//! Finding a link's settings from its traffic.
//!
//! Every plausible reading is tried, and the evidence decides: good check sequences for SDLC, and
//! for the protocols with weak checks, that nearly all the activity is well-formed frames.

mod control;
mod direction;
mod evidence;
mod fcs;
mod rate;
mod sample;
mod search;
mod trial;
mod window;

use ringwire_codec::{ClockEdge, LineCode, Period};
use ringwire_nal_loop::{Layout, Word};
use ringwire_sdlc::{Addressing, Fcs};

pub use fcs::FcsClue;
pub use sample::Sample;
pub use window::{Survey, Window};

use crate::{ControlField, Protocol, Settings, Wiring};

/// What the user has said. Each field is that of [`Settings`]; one that is `None` is detected.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Hints {
    /// Which link.
    pub protocol: Option<Protocol>,
    /// SDLC's line code.
    pub line: Option<LineCode>,
    /// Whether SDLC is carried by the bipolar layer.
    pub bipolar: Option<bool>,
    /// Whether the polarity is reversed.
    pub invert: Option<bool>,
    /// Whether SDLC is scrambled.
    pub g3ruh: Option<bool>,
    /// The nominal ticks in a bit. The period found may differ by the clock recovery's range.
    pub period: Option<Period>,
    /// The sampling edge.
    pub clock_edge: Option<ClockEdge>,
    /// The shortest pulse that is kept, in ticks.
    pub glitch: Option<u64>,
    /// SDLC's check sequence.
    pub fcs: Option<Fcs>,
    /// SDLC's control field.
    pub control: Option<ControlField>,
    /// SDLC's address field; one octet if left out.
    pub addressing: Option<Addressing>,
    /// The longest SDLC frame; [`Settings::MAX_FRAME`] if left out.
    pub max_frame: Option<usize>,
}

impl Hints {
    /// The settings that are given, and the defaults for the rest.
    pub fn settings(&self) -> Settings {
        let default = Settings::new(self.protocol.unwrap_or(Protocol::Sdlc));
        Settings {
            line: self.line.unwrap_or(default.line),
            bipolar: self.bipolar.unwrap_or(default.bipolar),
            invert: self.invert.unwrap_or(default.invert),
            g3ruh: self.g3ruh.unwrap_or(default.g3ruh),
            period: self.period,
            clock_edge: self.clock_edge.unwrap_or(default.clock_edge),
            glitch: self.glitch.unwrap_or(default.glitch),
            fcs: self.fcs.unwrap_or(default.fcs),
            control: self.control.unwrap_or(default.control),
            addressing: self.addressing.unwrap_or(default.addressing),
            max_frame: self.max_frame.unwrap_or(default.max_frame),
            ..default
        }
    }

    /// Whether `protocol` is worth trying. An option that only SDLC has rules the others out.
    fn allows(&self, protocol: Protocol) -> bool {
        let sdlc = self.line.is_some()
            || self.g3ruh == Some(true)
            || self.fcs.is_some()
            || self.control.is_some();
        self.protocol
            .map_or(!sdlc || protocol == Protocol::Sdlc, |given| {
                given == protocol
            })
    }
}

/// The values to try for a setting: the given one, or else all.
fn choices<T: Copy>(given: Option<T>, all: &[T]) -> Vec<T> {
    given.map_or_else(|| all.to_vec(), |value| vec![value])
}

/// The channels whose parts are known.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Roles {
    /// The data wire.
    pub data: Option<u32>,
    /// Its clock.
    pub clock: Option<u32>,
    /// Its negative half.
    pub data_neg: Option<u32>,
    /// The second direction's data wire.
    pub reply: Option<u32>,
    /// Its clock.
    pub reply_clock: Option<u32>,
    /// Its negative half.
    pub reply_neg: Option<u32>,
}

/// How far the traffic bears out the settings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Confidence {
    /// Not at all: they are the hints and the defaults.
    #[default]
    None,
    /// It has the right shape, but no check has held often enough to rule out chance.
    Likely,
    /// Beyond reasonable doubt.
    Certain,
}

/// The best reading of a capture.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Found {
    /// How to read it.
    pub settings: Settings,
    /// Which channels to read; `None` for an input that has no channels.
    pub wiring: Option<Wiring>,
    /// How sure that is.
    pub confidence: Confidence,
}

/// Orders readings: the greater is the better.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    confidence: Confidence,
    /// Whether an FCS held, which outweighs any number of weaker checks.
    checked: bool,
    good: usize,
    /// How much looks like framing, where no check holds.
    shape: usize,
    faults: std::cmp::Reverse<usize>,
    /// Whether the code carries its clock, so that another wire that fits as one does so by chance.
    own_clock: bool,
}

impl Rank {
    /// For a protocol without an FCS.
    fn weak(confidence: Confidence, good: usize, frames: usize) -> Self {
        Self {
            confidence,
            good,
            faults: std::cmp::Reverse(frames - good),
            ..Self::default()
        }
    }
}

/// Whether a NAL word is legal as sent, or as returned by its house.
fn is_legal_word(word: Word) -> bool {
    let layout = Layout::ASSUMED;
    let answer = layout
        .command(word)
        .map_or(0, |command| layout.answer(command, u16::MAX).0);
    layout.unpack(Word(word.0 & !answer)).is_ok()
}

/// The best of `readings`; of equals, the first.
fn best<T>(readings: impl IntoIterator<Item = (Rank, T)>) -> Option<(Rank, T)> {
    readings
        .into_iter()
        .min_by_key(|(rank, _)| std::cmp::Reverse(*rank))
}
