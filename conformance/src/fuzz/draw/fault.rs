//! The ways in which a valid signal is made nearly valid.

use ringwire_codec::Edge;

use super::Choices;

/// What is wrong with a near-valid input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fault {
    /// Nothing.
    None,
    /// One bit is flipped.
    Flip,
    /// One bit is dropped.
    Drop,
    /// One bit is added.
    Add,
    /// One edge of a waveform is moved towards a neighbour.
    Bend,
    /// The beginning or the end is cut off.
    Cut,
}

impl Fault {
    /// Every kind.
    pub const ALL: &[Self] = &[
        Self::None,
        Self::Flip,
        Self::Drop,
        Self::Add,
        Self::Bend,
        Self::Cut,
    ];

    /// Its name in options.
    pub const fn name(self) -> &'static str {
        ["none", "flip", "drop", "add", "bend", "cut"][self as usize]
    }

    pub(crate) const fn phrase(self) -> &'static str {
        [
            "no fault",
            "a flipped bit",
            "a dropped bit",
            "an added bit",
            "a bent pulse",
            "a cut",
        ][self as usize]
    }
}

/// A fault and its place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Damage {
    pub fault: Fault,
    /// Which bit or edge, modulo their number.
    pub at: usize,
    /// The lowest bit is the added one or says which side is meant; the others are a bend's size.
    pub how: u8,
}

impl Damage {
    pub const NONE: Self = Self {
        fault: Fault::None,
        at: 0,
        how: 0,
    };

    /// One of `faults`, or none if there are none.
    pub fn draw(faults: &[Fault], choices: &mut Choices<'_>) -> Self {
        Self {
            fault: choices.pick(faults).unwrap_or(Fault::None),
            at: choices.below(Choices::MOST),
            how: choices.octet(),
        }
    }

    fn is_early(self) -> bool {
        self.how % 2 == 1
    }

    /// Flips, drops or adds a bit.
    pub fn alter(self, bits: &mut Vec<bool>) {
        let at = self.at % bits.len();
        match self.fault {
            Fault::Flip => bits[at] = !bits[at],
            Fault::Drop => _ = bits.remove(at),
            Fault::Add => bits.insert(at, self.is_early()),
            _ => {}
        }
    }

    /// What a cut leaves of `length` bits or edges: at least one.
    pub fn kept(self, length: usize) -> std::ops::Range<usize> {
        match self.fault {
            Fault::Cut if self.is_early() => self.at % length..length,
            Fault::Cut => 0..self.at % length + 1,
            _ => 0..length,
        }
    }

    /// Moves an edge other than the first and the last.
    pub fn bend(self, edges: &mut [Edge]) {
        if self.fault == Fault::Bend && edges.len() > 2 {
            let at = 1 + self.at % (edges.len() - 2);
            let [before, now, after] = [at - 1, at, at + 1].map(|index| edges[index].time);
            let share = |gap: u64| {
                gap / 128 * u64::from(self.how / 2) + gap % 128 * u64::from(self.how / 2) / 128
            };
            edges[at].time = if self.is_early() {
                now - share(now - before)
            } else {
                now + share(after - now)
            };
        }
    }
}
