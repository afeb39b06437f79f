//! One command and the wait for its reply, which both centrals have in common.

use crate::{Frame, Status, Word};

/// The central already holds a word from that source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[error("the central has not yet sent the last word from that source")]
pub struct Busy;

/// The branch that loaded the central's shift register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Source {
    /// The PDP-8.
    Computer,
    /// The manual control head.
    Manual,
    /// The hardware scan.
    Scan,
}

/// Why a command got no good reply. The remote may have obeyed it all the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Fault {
    /// No frame pulse came.
    #[error("no answer")]
    NoAnswer,
    /// A frame pulse came, but no complete data.
    #[error("time-out after the frame pulse")]
    TimeOut,
    /// The reply was damaged.
    #[error("garbled reply ({0:?})")]
    Garbled(Status),
    /// The reply was sound, but did not repeat the command's address and R/S.
    #[error("the reply is to another command")]
    Mismatch,
}

/// The end of one command. `W` is Datacon's [`Word`] or DATACON2's `u32`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Outcome<W = Word> {
    /// Who asked.
    pub source: Source,
    /// What was sent.
    pub command: W,
    /// The reply.
    pub result: Result<W, Fault>,
}

impl<W: Copy> Frame<W> {
    /// The word of a sound frame, or what is wrong with it: the input of every station.
    pub fn result(&self) -> Result<W, Status> {
        self.word
            .filter(|_| self.status == Status::Ok)
            .ok_or(self.status)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Exchange<W> {
    timeout: u64,
    /// The deadline, and the outcome if nothing more is heard by then.
    open: Option<(u64, Outcome<W>)>,
}

impl<W: Copy> Exchange<W> {
    pub const fn new(timeout: u64) -> Self {
        Self {
            timeout,
            open: None,
        }
    }

    /// Sends what `next` gives, if the line is free.
    pub fn transmit(&mut self, now: u64, next: impl FnOnce() -> Option<(Source, W)>) -> Option<W> {
        if self.open.is_some() {
            return None;
        }
        let (source, command) = next()?;
        let outcome = Outcome {
            source,
            command,
            result: Err(Fault::NoAnswer),
        };
        self.open = Some((now.saturating_add(self.timeout), outcome));
        Some(command)
    }

    pub fn frame_pulse(&mut self) {
        if let Some((_, outcome)) = &mut self.open {
            outcome.result = Err(Fault::TimeOut);
        }
    }

    /// `echoed` picks out what a reply must repeat of its command.
    pub fn receive<E: PartialEq>(
        &mut self,
        reply: Result<W, Status>,
        echoed: impl Fn(W) -> E,
    ) -> Option<Outcome<W>> {
        let (_, outcome) = self.open.take()?;
        let result = match reply {
            Ok(word) if echoed(word) == echoed(outcome.command) => Ok(word),
            Ok(_) => Err(Fault::Mismatch),
            Err(Status::Short | Status::Truncated) => Err(Fault::TimeOut),
            Err(status) => Err(Fault::Garbled(status)),
        };
        Some(Outcome { result, ..outcome })
    }

    pub fn deadline(&self) -> Option<u64> {
        self.open.map(|(deadline, _)| deadline)
    }

    pub fn expire(&mut self, now: u64) -> Option<Outcome<W>> {
        let (_, outcome) = self.open.take_if(|(deadline, _)| *deadline <= now)?;
        Some(outcome)
    }
}

/// Puts `word` in a source's register, if that is empty.
pub(crate) fn load<W>(register: &mut Option<W>, word: W) -> Result<(), Busy> {
    if register.is_some() {
        return Err(Busy);
    }
    *register = Some(word);
    Ok(())
}
