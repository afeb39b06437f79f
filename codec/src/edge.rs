//! Waveforms as changes in time.

/// What a wire carries. Logic signals use only `Low` and `High`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "kebab-case"))]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Level {
    /// The negative pulse of a three-level line.
    Negative,
    /// Logic 0, or a three-level line at rest.
    #[default]
    Low,
    /// Logic 1, or the positive pulse of a three-level line.
    High,
}

impl Level {
    /// Joins the two logic channels that carry the halves of a three-level line.
    #[inline]
    pub const fn from_halves(positive: bool, negative: bool) -> Self {
        match (positive, negative) {
            (true, false) => Self::High,
            (false, true) => Self::Negative,
            _ => Self::Low,
        }
    }

    /// The positive and the negative half, as two logic channels carry them.
    #[inline]
    pub const fn halves(self) -> (bool, bool) {
        (self.is_high(), matches!(self, Self::Negative))
    }

    /// Whether a logic input would read 1.
    #[inline]
    pub const fn is_high(self) -> bool {
        matches!(self, Self::High)
    }

    /// The level of a three-level line with its wires swapped.
    #[must_use]
    #[inline]
    pub const fn negated(self) -> Self {
        let (positive, negative) = self.halves();
        Self::from_halves(negative, positive)
    }
}

impl From<bool> for Level {
    #[inline]
    fn from(high: bool) -> Self {
        if high { Self::High } else { Self::Low }
    }
}

/// The state of one line, its data wire and its clock if it has one, from `time` on.
///
/// Times are ticks of the caller's choosing and must not decrease. The first edge of a stream
/// gives the initial state. An edge that changes nothing says that time has passed, which lets
/// a decoder report what it was waiting on; end a stream with one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Edge {
    /// When, in ticks.
    pub time: u64,
    /// The data wire.
    pub level: Level,
    /// The clock wire; `false` on a line without one.
    pub clock: bool,
}

impl Edge {
    /// An edge of a line that has no clock wire.
    #[inline]
    pub fn new(time: u64, level: impl Into<Level>) -> Self {
        Self::clocked(time, level, false)
    }

    /// An edge of a line with a clock wire.
    #[inline]
    pub fn clocked(time: u64, level: impl Into<Level>, clock: bool) -> Self {
        Self {
            time,
            level: level.into(),
            clock,
        }
    }
}

/// A change on one wire of many, as a capture file or a probe records it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Change {
    /// When, in ticks.
    pub time: u64,
    /// Which wire, as an index into the recording's channels.
    pub channel: u32,
    /// Its new level.
    pub level: Level,
}

/// A moment at which an analog wire turned round near its threshold, so that its level is in doubt.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct NearMiss {
    /// When, in ticks.
    pub time: u64,
    /// Which wire, as an index into the recording's channels.
    pub channel: u32,
    /// How far it was from the threshold, on either side, where 1 is as far as the wire's levels.
    pub margin: f32,
}

impl NearMiss {
    /// One on `channel` at the tick `time`.
    pub const fn new(time: u64, channel: u32, margin: f32) -> Self {
        Self {
            time,
            channel,
            margin,
        }
    }
}

/// Which way a frame travels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "kebab-case"))]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Direction {
    /// From the controller, central or primary.
    Command,
    /// Back to it.
    Reply,
}
