//! How often the damage between two good frames may be searched for other settings.
//!
//! On a weak radio signal every other frame is damaged, and a search decodes it in many ways.

/// The good frames, or stretches of damage that are not searched, that earn one search.
const PRICE: u32 = 16;
/// The searches that may fail in a row before they become rare.
const SEARCHES: u32 = 32;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Allowance {
    spent: u32,
}

impl Allowance {
    pub fn earn(&mut self) {
        self.spent = self.spent.saturating_sub(1);
    }

    /// Whether one more search may be made.
    pub fn spend(&mut self) -> bool {
        let is_allowed = self.spent < SEARCHES * PRICE;
        if is_allowed {
            self.spent += PRICE;
        } else {
            self.earn();
        }
        is_allowed
    }
}
