//! The communications controller: one word at a time, out and back.

use crate::{Command, Echo, Field, HouseStatus, Layout, Request, Verdict, Word};

/// The controller already holds a request.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[error("the controller has not finished its last request")]
pub struct Busy;

/// What a word that passed the echo check brought back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Answer {
    /// A CO or DO was acknowledged. For an aggregate command, that shows only that one house was.
    Done,
    /// What DI read, which the echo check cannot verify.
    Data(u16),
    /// What SI read.
    Status(HouseStatus),
}

/// Why a request failed. A house may have obeyed it, or a corrupted form of it, all the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Fault {
    /// The ring is whole, but no house answered.
    #[error("the word returned, but no house answered")]
    NoResponse,
    /// The word failed the echo check.
    #[error("the word returned as {}, not {}", .0.returned, .0.expected())]
    Corrupted(Echo),
    /// The word did not return.
    #[error("the word did not return")]
    TimeOut,
}

/// The end of one request.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Outcome {
    /// What was asked.
    pub request: Request,
    /// What came of it.
    pub result: Result<Answer, Fault>,
}

/// Packs a request, sends it round the ring and checks what returns.
#[derive(Clone, Debug)]
pub struct Controller {
    layout: Layout,
    timeout: u64,
    request: Option<Request>,
    /// Set while the word is on the ring.
    deadline: Option<u64>,
}

impl Controller {
    /// A controller that gives a word `timeout` ticks, from its first bit, to return.
    pub const fn new(timeout: u64) -> Self {
        Self {
            layout: Layout::ASSUMED,
            timeout,
            request: None,
            deadline: None,
        }
    }

    /// Uses another layout than the assumed one.
    #[must_use]
    pub const fn with_layout(mut self, layout: Layout) -> Self {
        self.layout = layout;
        self
    }

    /// Takes a request, unless the last one has no [`Outcome`] yet.
    pub fn request(&mut self, request: Request) -> Result<(), Busy> {
        if self.request.is_some() {
            return Err(Busy);
        }
        self.request = Some(request);
        Ok(())
    }

    /// The word to send now, if there is one.
    pub fn transmit(&mut self, now: u64) -> Option<Word> {
        let request = self.request.filter(|_| self.deadline.is_none())?;
        self.deadline = Some(now.saturating_add(self.timeout));
        Some(self.layout.pack(request))
    }

    /// Takes a word from the ring; `None` if none was awaited.
    pub fn receive(&mut self, returned: Word) -> Option<Outcome> {
        self.deadline.take()?;
        let request = self.request.take()?;
        Some(Outcome {
            request,
            result: self.judge(request, returned),
        })
    }

    /// When to call [`expire`](Self::expire), while a word is on the ring.
    pub const fn deadline(&self) -> Option<u64> {
        self.deadline
    }

    /// Gives up on a word whose deadline has come.
    pub fn expire(&mut self, now: u64) -> Option<Outcome> {
        self.deadline.take_if(|deadline| *deadline <= now)?;
        let request = self.request.take()?;
        Some(Outcome {
            request,
            result: Err(Fault::TimeOut),
        })
    }

    fn judge(&self, request: Request, returned: Word) -> Result<Answer, Fault> {
        let echo = self.layout.check_echo(self.layout.pack(request), returned);
        let data = self.layout.get(returned, Field::Data);
        match (echo.verdict(), request.command()) {
            (Verdict::NoResponse, _) => Err(Fault::NoResponse),
            (Verdict::Corrupted, _) => Err(Fault::Corrupted(echo)),
            (Verdict::Good, Command::Co | Command::Do) => Ok(Answer::Done),
            (Verdict::Good, Command::Di) => Ok(Answer::Data(data)),
            (Verdict::Good, Command::Si) => {
                let status = self.layout.unpack_status(data);
                status.map(Answer::Status).or(Err(Fault::Corrupted(echo)))
            }
        }
    }
}
