//! Why a simulation cannot start.

use std::fmt::Display;

/// An option that cannot be obeyed. The message ends with the valid choices.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{problem}; {advice}")]
pub struct Error {
    problem: String,
    advice: String,
}

impl Error {
    pub(crate) fn new(problem: impl Into<String>, advice: impl Into<String>) -> Self {
        Self {
            problem: problem.into(),
            advice: advice.into(),
        }
    }

    pub(crate) fn choose(problem: String, valid: impl IntoIterator<Item = impl Display>) -> Self {
        let valid: Vec<_> = valid.into_iter().map(|choice| choice.to_string()).collect();
        match &valid[..] {
            [] => Self::new(problem, "it has none"),
            _ => Self::new(problem, format!("choose from {}", valid.join(", "))),
        }
    }

    pub(crate) fn range(problem: String, low: impl Display, high: impl Display) -> Self {
        Self::new(problem, format!("choose from {low} to {high}"))
    }
}
