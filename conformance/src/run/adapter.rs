//! Any program as an implementation, through JSON lines on its standard input and output.

use std::time::Duration;

use serde::de::DeserializeOwned;
use serde_json::json;

use super::message::{Answer, DESCRIBE, Description, Request, Respond};
use super::process::{Process, Silence};
use crate::vector::{self, VERSION};

/// After so many time-outs the remaining vectors fail unasked.
const HANGS: u32 = 3;

/// A program that answers each line of JSON on its standard input with one on its standard output.
///
/// If it crashes, hangs or answers nonsense, that vector fails and it is started anew for the next.
/// It is given up after its third hang. Its standard error is passed through.
#[derive(Debug)]
pub struct Adapter {
    command: String,
    timeout: Duration,
    process: Option<Process>,
    description: Option<Result<Description, String>>,
    hangs: u32,
}

impl Adapter {
    /// How long it may take over one answer, unless it is told otherwise.
    pub const TIMEOUT: Duration = Duration::from_secs(5);

    /// An adapter that the shell starts with `command` when it is first needed.
    pub fn new(command: impl Into<String>) -> Self {
        Self {
            command: command.into(),
            timeout: Self::TIMEOUT,
            process: None,
            description: None,
            hangs: 0,
        }
    }

    /// Allows another time for each answer.
    #[must_use]
    pub fn with_timeout(mut self, timeout: Duration) -> Self {
        self.timeout = timeout;
        self
    }

    fn start(&mut self) -> Result<(Process, Description), String> {
        let mut process = Process::start(&self.command)
            .map_err(|error| format!("the adapter cannot be started: {error}"))?;
        let request = json!({ "operation": DESCRIBE, "version": VERSION }).to_string();
        let description: Description = self
            .ask(&mut process, &request)
            .map_err(|cause| format!("asked to describe itself, {cause}"))?;
        if description.version != VERSION {
            return Err(format!(
                "the adapter speaks version {}, not {VERSION}",
                description.version
            ));
        }
        Ok((process, description))
    }

    fn ask<T: DeserializeOwned>(
        &mut self,
        process: &mut Process,
        request: &str,
    ) -> Result<T, String> {
        let line = process
            .ask(request, self.timeout)
            .map_err(|silence| match silence {
                Silence::TimedOut => {
                    self.hangs += 1;
                    format!(
                        "the adapter gave no answer in {:?}; does it flush each line?",
                        self.timeout
                    )
                }
                Silence::Closed(Some(status)) => {
                    format!("the adapter ended without an answer ({status})")
                }
                Silence::Closed(None) => {
                    self.hangs += 1;
                    "the adapter closed its output without an answer".into()
                }
                Silence::Unreadable(error) => {
                    format!("the adapter's answer cannot be read: {error}")
                }
            })?;
        if line == request {
            return Err("the adapter echoed the request".into());
        }
        vector::parse("", &line)
            .map_err(|error| format!("the adapter answered `{line:.60}`: {error}"))
    }
}

impl Respond for Adapter {
    fn describe(&mut self) -> Result<Description, String> {
        let description = self.description.take().unwrap_or_else(|| {
            let (process, description) = self.start()?;
            self.process = Some(process);
            Ok(description)
        });
        self.description.insert(description).clone()
    }

    fn answer(&mut self, request: &Request) -> Result<Answer, String> {
        if self.hangs >= HANGS {
            return Err(format!("not run: the adapter has hung {HANGS} times"));
        }
        // It is put back only if it is still in step with the requests.
        let mut process = match self.process.take() {
            Some(process) => process,
            None => self.start()?.0,
        };
        let line = serde_json::to_string(request).map_err(|error| error.to_string())?;
        let answer: Answer = self.ask(&mut process, &line)?;
        if answer.id != request.id {
            return Err(format!("the adapter answered for `{}` instead", answer.id));
        }
        self.process = Some(process);
        Ok(answer)
    }
}

impl Drop for Adapter {
    fn drop(&mut self) {
        self.process.as_mut().map(Process::wait);
    }
}
