//! Finding a link's settings from its traffic.
//!
//! Every plausible reading is tried, and the evidence decides: good check sequences for SDLC, and
//! for the protocols with weak checks, that nearly all the activity is well-formed frames.

mod choice;
pub(crate) mod clock;
mod detector;
mod fit;
mod islands;
mod kinship;
mod likeness;
mod lines;
mod near;
mod packings;
mod pairing;
pub(crate) mod rate;
mod reread;
mod sample;
mod search;
mod seating;
mod window;

use ringwire_codec::{ClockEdge, Edge, LineCode, LinkType, Period};
use ringwire_sdlc::{Addressing, Fcs};

pub use crate::packing::Packing;
pub use crate::protocol::FcsClue;
pub use detector::{Detector, State};
pub use likeness::Likeness;
pub(crate) use reread::{NARROWEST, Reread};
pub use sample::Sample;
pub(crate) use search::{CREDIT, Known, Search};
pub(crate) use seating::{Role, Seat, links_of};
pub(crate) use window::{Cursor, gaps};
pub use window::{Survey, Window};

use crate::{ControlField, Layout, Protocol, Settings, Wiring};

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
    /// What SDLC's frames carry.
    pub link_type: Option<LinkType>,
    /// SDLC's address field; one octet if left out.
    pub addressing: Option<Addressing>,
    /// The longest SDLC frame; [`Settings::MAX_FRAME`] if left out.
    pub max_frame: Option<usize>,
    /// What is assumed. Those of its keys that the traffic can prove are detected, unless they were
    /// given by name or changed.
    pub layout: Layout,
    /// Whether these come from another wire or an earlier time, and not from the user.
    pub(crate) inferred: bool,
    /// The unit that the edges are known to keep, in ticks, where too few do to show it again.
    pub(crate) unit: Option<f64>,
}

impl Hints {
    /// The settings that are given, and the defaults for the rest.
    pub fn settings(&self) -> Settings {
        let default = Settings::new(self.protocol.unwrap_or(Protocol::Sdlc));
        let link_type = self.link_type.unwrap_or(default.link_type);
        Settings {
            line: self.line.unwrap_or(default.line),
            bipolar: self.bipolar.unwrap_or(default.bipolar),
            invert: self.invert.unwrap_or(default.invert),
            g3ruh: self.g3ruh.unwrap_or(default.g3ruh),
            period: self.period,
            clock_edge: self.clock_edge.unwrap_or(default.clock_edge),
            glitch: self.glitch.unwrap_or(default.glitch),
            fcs: self.fcs.unwrap_or(default.fcs),
            control: self.control.unwrap_or(match link_type {
                LinkType::Sdlc => default.control,
                _ => ControlField::Opaque,
            }),
            link_type,
            addressing: self.addressing.unwrap_or(default.addressing),
            max_frame: self.max_frame.unwrap_or(default.max_frame),
            layout: self.layout,
            ..default
        }
    }

    /// The hints that leave only `settings`, where the user has said nothing else.
    pub(crate) fn pinned_to(&self, settings: &Settings) -> Self {
        Self {
            protocol: Some(settings.protocol),
            line: Some(settings.line),
            bipolar: Some(settings.bipolar),
            invert: Some(settings.invert),
            g3ruh: Some(settings.g3ruh),
            period: settings.period,
            fcs: Some(settings.fcs),
            layout: settings.layout,
            inferred: true,
            ..*self
        }
    }

    /// Whether the keys with these `names` are left to the traffic of a link that is new. Once it
    /// has a layout, a run of frames that differ from it is a fault.
    pub(crate) fn may_detect(&self, protocol: Protocol, names: &[&str]) -> bool {
        !self.inferred
            && !self
                .layout
                .chosen(protocol)
                .any(|key| names.contains(&key.name))
    }

    /// The same for keys whose value an FCS confirms, so that each wire may have its own.
    pub(crate) fn may_detect_again(&self, protocol: Protocol, names: &[&str]) -> bool {
        self.may_detect(protocol, names) || self.inferred && !self.layout.is_given(protocol, names)
    }

    /// Whether `protocol` is worth trying. An option about line codes rules out those without any.
    fn allows(&self, protocol: Protocol) -> bool {
        let coded = self.line.is_some()
            || self.g3ruh == Some(true)
            || self.fcs.is_some()
            || self.control.is_some()
            || self.link_type.is_some();
        self.protocol
            .map_or(!coded || protocol.profile().line_codes, |given| {
                given == protocol
            })
    }

    /// Whether the user has left only one protocol, so that less evidence for it will do.
    pub(crate) fn name_one_protocol(&self) -> bool {
        !self.inferred
            && Protocol::ALL
                .iter()
                .filter(|protocol| self.allows(**protocol))
                .count()
                == 1
    }

    /// Whether one check that holds is enough. It is not where many readings are tried on every
    /// damaged frame, since sooner or later one would hold by chance.
    pub(crate) fn trusts_one_check(&self) -> bool {
        !self.inferred || self.line.is_some()
    }
}

/// The values to try for a setting: the given one, or else all.
pub(crate) fn choices<T: Copy>(given: Option<T>, all: &[T]) -> Vec<T> {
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

impl Roles {
    /// Every channel that has a role.
    pub(crate) fn channels(&self) -> impl Iterator<Item = u32> {
        [
            self.data,
            self.clock,
            self.data_neg,
            self.reply,
            self.reply_clock,
            self.reply_neg,
        ]
        .into_iter()
        .flatten()
    }

    /// These roles, and the `named` ones whose channels have none of these.
    pub(crate) fn or_named(&self, named: &Self) -> Self {
        let or = |given: Option<u32>, named: Option<u32>| {
            given.or(named.filter(|named| self.channels().all(|taken| taken != *named)))
        };
        if self.data.is_some() && self.data == named.reply && self.reply.is_none() {
            let clock = or(self.clock, named.reply_clock.or(named.clock));
            return Self {
                clock,
                data_neg: or(self.data_neg, named.reply_neg),
                ..*self
            };
        }
        Self {
            data: or(self.data, named.data),
            clock: or(self.clock, named.clock),
            data_neg: or(self.data_neg, named.data_neg),
            reply: or(self.reply, named.reply),
            reply_clock: or(self.reply_clock, named.reply_clock),
            reply_neg: or(self.reply_neg, named.reply_neg),
        }
    }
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
pub(crate) struct Rank {
    pub confidence: Confidence,
    /// Whether an FCS held, which outweighs any number of weaker checks.
    pub checked: bool,
    pub good: usize,
    /// How much looks like framing, where no check holds.
    pub shape: usize,
    pub faults: std::cmp::Reverse<usize>,
    /// Whether the code carries its clock, so that another wire that fits as one does so by chance.
    pub own_clock: bool,
    /// Whether fill explains nearly all of the line.
    pub idles: bool,
}

/// One way to read a line, and how well the traffic bears it out.
pub(crate) type Reading = (Rank, Settings);

impl Rank {
    /// For a protocol without an FCS.
    pub fn weak(confidence: Confidence, good: usize, frames: usize) -> Self {
        Self {
            confidence,
            good,
            faults: std::cmp::Reverse(frames - good),
            ..Self::default()
        }
    }
}

/// The best reading of one line as any protocol that the hints allow.
pub(crate) fn weigh_line(edges: &[Edge], clocked: bool, hints: &Hints) -> Option<Reading> {
    let allowed = Protocol::ALL
        .iter()
        .filter(|protocol| hints.allows(**protocol));
    let mut readings: Vec<Reading> = allowed
        .filter_map(|protocol| protocol.format().weigh_line(edges, clocked, hints))
        .collect();
    // Among all the readings that are tried, one FCS holds by chance now and then. It does not
    // outweigh a protocol that is certain and explains more of the line.
    let explains =
        |rank: &Rank| rank.confidence == Confidence::Certain && rank.good > rank.faults.0;
    if readings.iter().any(|(rank, _)| explains(rank)) {
        readings.retain(|(rank, _)| rank.good > 1 || explains(rank) || !rank.checked);
    }
    // A line that one protocol's fill explains is no evidence for another, however it is cut up.
    let idler = readings
        .iter()
        .find(|(rank, _)| rank.idles)
        .map(|(_, settings)| settings.protocol);
    best(
        readings
            .into_iter()
            .filter(|(_, settings)| idler.is_none_or(|idler| idler == settings.protocol)),
    )
}

/// The best of `readings`; of equals, the first.
pub(crate) fn best<T>(readings: impl IntoIterator<Item = (Rank, T)>) -> Option<(Rank, T)> {
    readings
        .into_iter()
        .min_by_key(|(rank, _)| std::cmp::Reverse(*rank))
}
