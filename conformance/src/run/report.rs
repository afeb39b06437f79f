//! What became of each vector.

use std::fmt;

use ringwire_link::Protocol;

/// What became of one vector.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// The answer was right.
    Passed,
    /// It was wrong, or there was none; this says how.
    Failed(String),
    /// The implementation does not support the vector; this says what it lacks.
    Skipped(String),
    /// It failed, as it is known to.
    KnownFailure(String),
    /// It is listed as a known failure, but passed.
    Fixed,
}

impl Outcome {
    /// Its name in JSON.
    pub const fn name(&self) -> &'static str {
        match self {
            Self::Passed => "passed",
            Self::Failed(_) => "failed",
            Self::Skipped(_) => "skipped",
            Self::KnownFailure(_) => "known-failure",
            Self::Fixed => "fixed",
        }
    }

    /// Why the vector did not simply pass.
    pub fn reason(&self) -> Option<&str> {
        match self {
            Self::Passed => None,
            Self::Failed(reason) | Self::Skipped(reason) | Self::KnownFailure(reason) => {
                Some(reason)
            }
            Self::Fixed => Some("it now passes; take it off the list of known failures"),
        }
    }

    /// Whether it makes the whole run fail.
    pub const fn is_fault(&self) -> bool {
        matches!(self, Self::Failed(_) | Self::Fixed)
    }
}

/// One vector's result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// The vector's id.
    pub id: String,
    /// Its protocol.
    pub protocol: Protocol,
    /// What became of it.
    pub outcome: Outcome,
}

/// How many vectors had each [`Outcome`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Counts {
    /// Those that passed.
    pub passed: usize,
    /// Those that failed, and are not known to.
    pub failed: usize,
    /// Those that were skipped.
    pub skipped: usize,
    /// Those that failed, as they are known to.
    pub known_failures: usize,
    /// The known failures that passed.
    pub fixed: usize,
}

impl<'a> FromIterator<&'a Entry> for Counts {
    fn from_iter<I: IntoIterator<Item = &'a Entry>>(entries: I) -> Self {
        let mut counts = Self::default();
        for entry in entries {
            *match entry.outcome {
                Outcome::Passed => &mut counts.passed,
                Outcome::Failed(_) => &mut counts.failed,
                Outcome::Skipped(_) => &mut counts.skipped,
                Outcome::KnownFailure(_) => &mut counts.known_failures,
                Outcome::Fixed => &mut counts.fixed,
            } += 1;
        }
        counts
    }
}

impl fmt::Display for Counts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} passed, {} failed, {} skipped",
            self.passed, self.failed, self.skipped
        )?;
        let known = [
            (self.known_failures, "known to fail"),
            (self.fixed, "no longer failing"),
        ];
        let mut known = known.into_iter().filter(|(count, _)| *count > 0);
        known.try_for_each(|(count, what)| write!(f, ", {count} {what}"))
    }
}

/// The result of a run. It displays as each fault, and then the counts.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
#[non_exhaustive]
pub struct Report {
    /// What the implementation calls itself.
    pub name: String,
    /// An entry for each vector, in order.
    pub entries: Vec<Entry>,
}

impl Report {
    /// Whether something passed and nothing went wrong. A run that skips everything has not passed.
    pub fn passed(&self) -> bool {
        self.counts().passed > 0 && !self.entries.iter().any(|entry| entry.outcome.is_fault())
    }

    /// The number of each outcome.
    pub fn counts(&self) -> Counts {
        self.entries.iter().collect()
    }

    /// Excuses the failures of the vectors called `ids`, and marks those of them that passed.
    pub fn with_known_failures(mut self, ids: &[impl AsRef<str>]) -> Self {
        for Entry { id, outcome, .. } in &mut self.entries {
            if ids.iter().any(|known| known.as_ref() == id) {
                *outcome = match outcome.clone() {
                    Outcome::Passed => Outcome::Fixed,
                    Outcome::Failed(reason) => Outcome::KnownFailure(reason),
                    other => other,
                };
            }
        }
        self
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for Entry { id, outcome, .. } in
            self.entries.iter().filter(|entry| entry.outcome.is_fault())
        {
            writeln!(
                f,
                "{} {id}: {}",
                outcome.name(),
                outcome.reason().unwrap_or_default()
            )?;
        }
        write!(f, "{}: {}", self.name, self.counts())
    }
}
