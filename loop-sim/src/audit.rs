//! Compares what was delivered with what was sent. It only watches: no station acts on it.

use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};

/// The transmissions that a fault touched, by what came of them. The first is the others' sum.
///
/// A transmission is what a controller starts, together with whatever answers it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Errors {
    /// A fault touched it.
    pub injected: u64,
    /// A station saw that something was wrong.
    pub detected: u64,
    /// Something was taken for good that was never sent, or was lost without anyone seeing.
    pub undetected: u64,
    /// Nobody saw anything, and all that was sent arrived.
    pub harmless: u64,
}

impl Errors {
    pub(crate) fn plus(self, other: Self) -> Self {
        Self {
            injected: self.injected + other.injected,
            detected: self.detected + other.detected,
            undetected: self.undetected + other.undetected,
            harmless: self.harmless + other.harmless,
        }
    }
}

/// What is known of the transmission under way.
#[derive(Clone, Copy, Debug, Default)]
struct Signs {
    touched: bool,
    noticed: bool,
    rejected: bool,
    wrong: bool,
}

/// The record from which [`Errors`] are counted.
///
/// An item is any value that sender and receiver both describe alike, such as a station's number
/// and a frame's octets.
#[derive(Debug, Default)]
pub struct Audit {
    /// The items sent, and whether each is still owed.
    sent: HashMap<u64, bool>,
    signs: Signs,
    pub(crate) errors: Errors,
    pub(crate) transmissions: u64,
    /// Set when some station does not report its items, so that nothing can be compared.
    pub(crate) blind: bool,
}

fn key(item: impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(item)
}

impl Audit {
    /// The controller starts a transmission, which ends the one before.
    pub fn begin(&mut self) {
        self.close();
        self.transmissions += 1;
    }

    /// `item` is sent and must arrive.
    pub fn expect(&mut self, item: impl Hash) {
        self.sent.insert(key(item), true);
    }

    /// `item` is sent, but no harm is done if it does not arrive.
    pub fn allow(&mut self, item: impl Hash) {
        self.sent.entry(key(item)).or_insert(false);
    }

    /// A station takes `item` for good. The result is whether it was really sent.
    pub fn deliver(&mut self, item: impl Hash) -> bool {
        let sent = self
            .sent
            .get_mut(&key(item))
            .map(|owed| *owed = false)
            .is_some();
        self.signs.wrong |= !sent;
        sent || self.blind
    }

    /// A station has seen damage or a loss.
    pub fn notice(&mut self) {
        self.signs.noticed = true;
    }

    /// The controller knows that the whole transmission failed, whatever was delivered.
    pub fn reject(&mut self) {
        self.signs.rejected = true;
    }

    pub(crate) fn touch(&mut self) {
        self.signs.touched = true;
    }

    pub(crate) fn close(&mut self) {
        let Signs {
            touched,
            noticed,
            rejected,
            wrong,
        } = std::mem::take(&mut self.signs);
        let lost = self.sent.drain().any(|(_, owed)| owed);
        let (wrong, lost) = if self.blind {
            (false, touched)
        } else {
            (wrong, lost)
        };
        let count = if rejected || (noticed && !wrong) {
            &mut self.errors.detected
        } else if wrong || lost {
            &mut self.errors.undetected
        } else if touched {
            &mut self.errors.harmless
        } else {
            return;
        };
        *count += 1;
        self.errors.injected += 1;
    }
}
