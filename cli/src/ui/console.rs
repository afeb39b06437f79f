//! Standard output and standard error.

use std::fmt::Display;
use std::io::{self, Write};

use anyhow::Context;
use ringwire::capture::printable;

use super::Progress;
use crate::commands::Exit;

/// The output that is gathered for one write.
const BUFFER: usize = 64 << 10;

/// Where results and notes go.
pub trait Output {
    /// Adds a line to the results.
    fn line(&mut self, text: impl Display);

    /// Adds a remark for standard error.
    fn note(&mut self, text: impl Display);

    /// Adds a line of JSON to the results.
    fn json(&mut self, value: &impl serde::Serialize) {
        let text = serde_json::to_string(value).unwrap_or_default();
        // JSON leaves the second block of control characters as they are.
        let escape = |c: char| {
            if printable(c.encode_utf8(&mut [0; 4])).len() == c.len_utf8() {
                c.into()
            } else {
                format!("\\u{:04x}", c as u32)
            }
        };
        if text.bytes().all(|octet| octet < 0x7f) {
            self.line(text)
        } else {
            self.line(text.chars().map(escape).collect::<String>())
        }
    }
}

/// The terminal. A closed pipe is not an error: what follows is dropped, and a command may stop.
pub struct Console {
    buffer: Vec<u8>,
    fault: Option<io::Error>,
    quiet: bool,
    pub progress: Progress,
}

impl Console {
    pub fn new(quiet: bool) -> Self {
        Self {
            buffer: Vec::new(),
            fault: None,
            quiet,
            progress: Progress::new(quiet),
        }
    }

    /// Whether nobody reads standard output any more.
    pub fn is_closed(&self) -> bool {
        self.fault.is_some()
    }

    /// Writes what has been gathered.
    pub fn drain(&mut self) {
        if !self.buffer.is_empty() && self.fault.is_none() {
            let mut out = io::stdout().lock();
            self.fault = self
                .progress
                .suspend(|| out.write_all(&self.buffer).and_then(|()| out.flush()))
                .err();
        }
        self.buffer.clear();
    }

    /// Like [`drain`](Self::drain), but fails if output has been lost.
    pub fn flush(&mut self) -> anyhow::Result<()> {
        self.drain();
        self.fault
            .take_if(|fault| fault.kind() != io::ErrorKind::BrokenPipe)
            .map_or(Ok(()), Err)
            .context("standard output")
    }

    pub fn fail(&mut self, error: &anyhow::Error) -> Exit {
        self.say(format_args!("error: {error:#}"));
        Exit::Unusable
    }

    fn say(&mut self, text: impl Display) {
        self.drain();
        let text = text.to_string();
        // There is nowhere left to report that standard error is closed.
        let _ = self
            .progress
            .suspend(|| writeln!(io::stderr(), "{}", printable(&text)));
    }
}

impl Output for Console {
    fn line(&mut self, text: impl Display) {
        // Writing to memory cannot fail.
        let _ = writeln!(self, "{text}");
    }

    fn note(&mut self, text: impl Display) {
        if !self.quiet {
            self.say(text);
        }
    }
}

impl Write for Console {
    fn write(&mut self, octets: &[u8]) -> io::Result<usize> {
        self.buffer.extend_from_slice(octets);
        if self.buffer.len() >= BUFFER {
            self.drain();
        }
        Ok(octets.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.drain();
        Ok(())
    }
}
