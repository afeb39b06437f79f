//! The line codes, between bits and the edges of one wire.

mod biphase;
mod decoder;
mod encoder;
mod pulse;
mod recovery;
mod sink;
mod steady;

pub use decoder::LineDecoder;
pub use encoder::LineEncoder;
pub use sink::{CellSink, Group};

/// How bits become levels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "kebab-case"))]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum LineCode {
    /// The level is the bit.
    #[default]
    Nrz,
    /// A 0 changes the level.
    Nrzi,
    /// Pulse duration modulation: every cell starts with an edge, as SLAC's paper states. That the
    /// edge rises and that a 1 is the wider pulse are assumed.
    Pdm,
    /// Return to one: a 0 is a low-going pulse and a 1 stays high.
    Ro,
    /// A change at every boundary, and a 0 adds one in mid-cell.
    Fm0,
    /// A change at every boundary, and a 1 adds one in mid-cell.
    Fm1,
    /// The first half of the cell is the bit and the second its complement.
    Manchester,
}

impl LineCode {
    /// Every line code.
    pub const ALL: &[Self] = &[
        Self::Nrz,
        Self::Nrzi,
        Self::Pdm,
        Self::Ro,
        Self::Fm0,
        Self::Fm1,
        Self::Manchester,
    ];

    /// Its name in options and JSON.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Nrz => "nrz",
            Self::Nrzi => "nrzi",
            Self::Pdm => "pdm",
            Self::Ro => "ro",
            Self::Fm0 => "fm0",
            Self::Fm1 => "fm1",
            Self::Manchester => "manchester",
        }
    }
}

/// The widths of PDM's and RO's pulses, in cells. The paper's figure is lost: all are assumed.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct PulseShape {
    /// How long the pulse of a PDM 0 is.
    pub pdm_zero: f64,
    /// How long the pulse of a PDM 1 is. It may be the shorter.
    pub pdm_one: f64,
    /// How long an RO 0 is low, from the start of its cell.
    pub ro_zero: f64,
    /// The edge with which each PDM cell begins.
    pub pdm_edge: crate::ClockEdge,
}

impl PulseShape {
    /// PDM pulses that are high for ¼ and ¾ of a cell; an RO pulse in the first half.
    pub const ASSUMED: Self = Self {
        pdm_zero: 0.25,
        pdm_one: 0.75,
        ro_zero: 0.5,
        pdm_edge: crate::ClockEdge::Rising,
    };
}

impl Default for PulseShape {
    fn default() -> Self {
        Self::ASSUMED
    }
}
