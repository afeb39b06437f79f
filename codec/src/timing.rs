//! The length of a bit cell, and bits placed in time.

/// The length of one bit cell in ticks, which need not be a whole number.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Period(f64);

impl Period {
    /// A period of `ticks`; `None` unless that is finite and at least one.
    pub const fn new(ticks: f64) -> Option<Self> {
        if ticks.is_finite() && ticks >= 1.0 {
            Some(Self(ticks))
        } else {
            None
        }
    }

    /// The length in ticks.
    #[inline]
    pub const fn ticks(self) -> f64 {
        self.0
    }

    /// The length of `cells` cells, to the nearest tick.
    #[inline]
    pub const fn times(self, cells: f64) -> u64 {
        nearest(self.0 * cells)
    }
}

/// Rounds, and saturates at both ends.
#[inline]
pub(crate) const fn nearest(value: f64) -> u64 {
    let value = value + 0.5;
    // A predicted branch and a narrow cast cost a third of the full, saturating one.
    if value < u32::MAX as f64 {
        value as u32 as u64
    } else {
        core::hint::cold_path();
        value as u64
    }
}

/// A run of bit cells that hold one value, so that an idle line costs nothing however long.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Cells {
    /// The value of each cell.
    pub bit: bool,
    /// How many there are; at least one.
    pub count: u64,
    /// When the first begins, in ticks.
    pub start: u64,
    /// When the last ends, in ticks.
    pub end: u64,
}

impl Cells {
    #[inline]
    pub(crate) const fn one(bit: bool, start: u64, end: u64) -> Self {
        Self {
            bit,
            count: 1,
            start,
            end,
        }
    }

    /// The bits one by one. An idle line may give very many.
    pub fn bits(self) -> impl Iterator<Item = bool> {
        (0..self.count).map(move |_| self.bit)
    }

    /// When cell number `index` of the run begins.
    #[inline]
    pub fn start_of(self, index: u64) -> u64 {
        let share = index.min(self.count) as f64 / self.count.max(1) as f64;
        self.start
            .saturating_add(nearest(self.end.saturating_sub(self.start) as f64 * share))
    }
}
