//! The one place where octets come in: buffering, pipes, and the place in the file.

mod inflate;
mod pump;
mod text;

use std::{
    fs::File,
    io::{self, Read},
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
    },
    time::{Duration, Instant},
};

use crate::{Error, limits};
pub(crate) use inflate::Inflate;
use pump::Pump;
pub(crate) use text::{decode, utf16};

/// The most that one read asks for: small enough to stay in the second-level cache.
pub(crate) const BLOCK: usize = 128 << 10;

/// How long a pipe is waited for before a guess is made on what has arrived.
const PATIENCE: Duration = Duration::from_millis(300);

enum Supply {
    Direct(Box<dyn Read + Send>),
    Pumped(Pump),
    Ended,
}

/// A window on a stream of octets.
pub(crate) struct Input {
    name: String,
    supply: Supply,
    /// Whether a read may have to wait for a writer.
    live: bool,
    block: usize,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    offset: u64,
    /// The line feeds and carriage returns consumed, if this is text.
    line_ends: Option<[u64; 2]>,
    /// A fault met while looking ahead, kept until what came before it has been used.
    fault: Option<Error>,
}

impl Input {
    pub fn new(name: &str, reader: impl Read + Send + 'static, live: bool) -> Self {
        Self {
            name: name.to_owned(),
            supply: Supply::Direct(Box::new(reader)),
            live,
            block: BLOCK,
            buffer: Vec::new(),
            start: 0,
            end: 0,
            offset: 0,
            line_ends: None,
            fault: None,
        }
    }

    /// Reads the rest through a decoder.
    pub fn through<R: Read + Send + 'static>(self, decoder: impl FnOnce(Self) -> R) -> Self {
        let (name, live) = (self.name.clone(), self.live);
        Self::new(&name, decoder(self), live)
    }

    /// Shrinks the buffer, so that `count` inputs read side by side take little memory.
    pub fn among(mut self, count: usize) -> Self {
        self.block = (16 * BLOCK / count.max(1)).min(BLOCK);
        self
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether a read may have to wait for a writer.
    pub fn is_live(&self) -> bool {
        self.live
    }

    /// What has been read and not yet consumed.
    #[inline]
    pub fn data(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// Whether [`data`](Self::data) is all that is left.
    pub fn ended(&self) -> bool {
        matches!(self.supply, Supply::Ended) && self.fault.is_none()
    }

    /// Drops `count` octets from the window, and lends them for the last time.
    pub fn consume(&mut self, count: usize) -> &mut [u8] {
        let taken = &mut self.buffer[self.start..self.end][..count];
        if let Some(before) = &mut self.line_ends {
            *before = count_line_ends(*before, taken);
        }
        self.start += count;
        self.offset += count as u64;
        taken
    }

    /// Reads once more, so waits only if nothing has arrived. False at the end.
    pub fn fill(&mut self) -> Result<bool, Error> {
        if let Some(fault) = self.fault.take() {
            return Err(fault);
        }
        let result = match &mut self.supply {
            Supply::Pumped(pump) if self.start == self.end => {
                pump.swap(&mut self.buffer).map(|fresh| {
                    (self.start, self.end) = (fresh.start, fresh.start);
                    fresh.len()
                })
            }
            _ => self.read_after(),
        };
        if !matches!(result, Ok(1..)) {
            self.supply = Supply::Ended;
        }
        let count = result.map_err(|error| Error::from(error).in_file(&self.name))?;
        self.end += count;
        Ok(count > 0)
    }

    /// Reads into the buffer after the window.
    fn read_after(&mut self) -> io::Result<usize> {
        // The buffer starts small, since most text files are, and grows with the file.
        let room = (self.offset as usize)
            .saturating_add(self.data().len())
            .max(BLOCK / 16)
            .min(self.block);
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        if self.buffer.len() < self.end + room {
            self.buffer.resize(self.end + room, 0);
        }
        let space = &mut self.buffer[self.end..self.end + room];
        match &mut self.supply {
            Supply::Direct(reader) => read_once(reader, space),
            Supply::Pumped(pump) => pump.read(space),
            Supply::Ended => Ok(0),
        }
    }

    /// Waits for `count` octets. False if the input ends first.
    pub fn need(&mut self, count: usize) -> Result<bool, Error> {
        while self.data().len() < count {
            if !self.fill()? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Consumes whole units of `unit` octets: at least one unless the input ends, at most `most`.
    pub fn units(&mut self, unit: usize, most: usize) -> Result<&[u8], Error> {
        if !self.need(unit)? && !self.data().is_empty() {
            return Err(self.locate(Error::cut_off("a sample"), 0));
        }
        Ok(self.consume((self.data().len() / unit).min(most.max(1)) * unit))
    }

    /// Consumes a field of a binary header.
    pub fn field<const N: usize>(&mut self) -> Result<[u8; N], Error> {
        self.need(N)?;
        let field = self.data().first_chunk().copied();
        let field = field.ok_or_else(|| self.locate(Error::cut_off("a header"), 0))?;
        self.consume(N);
        Ok(field)
    }

    /// Up to `count` octets that help a guess, but are not worth a long wait on a pipe.
    pub fn peek(&mut self, count: usize) -> &[u8] {
        let deadline = Instant::now() + PATIENCE;
        while self.data().len() < count
            && !matches!(self.supply, Supply::Ended)
            && !self.silent_until(deadline)
        {
            self.fault = self.fill().err();
        }
        &self.data()[..count.min(self.data().len())]
    }

    /// Waits for more, like [`fill`](Self::fill), but keeps a fault for when it is reached.
    pub fn await_more(&mut self) -> bool {
        self.fill().unwrap_or_else(|fault| {
            self.fault = Some(fault);
            false
        })
    }

    /// Whether this is a pipe whose writer has fallen silent.
    pub fn stalled(&mut self) -> bool {
        self.silent_until(Instant::now() + PATIENCE)
    }

    fn silent_until(&mut self, deadline: Instant) -> bool {
        if self.live {
            self.read_ahead();
        }
        match &mut self.supply {
            Supply::Pumped(pump) if self.live => pump.silent_until(deadline),
            _ => false,
        }
    }

    /// Moves the reading, with any decoding that it involves, to a thread of its own.
    pub fn read_ahead(&mut self) {
        self.supply = match std::mem::replace(&mut self.supply, Supply::Ended) {
            Supply::Direct(reader) => Supply::Pumped(Pump::new(reader)),
            other => other,
        };
    }

    /// Does so once the input has proved long enough to be worth a thread.
    pub fn read_ahead_if_long(&mut self) {
        if self.offset >= 8 * BLOCK as u64 {
            self.read_ahead();
        }
    }

    /// The line on which the octet at `index` in the window lies.
    pub fn line(&self, index: usize) -> u64 {
        let before = &self.data()[..index.min(self.data().len())];
        line_after(self.line_ends.unwrap_or_default(), before)
    }

    /// Gives an error the file's name, and the place of the octet at `index` in the window.
    pub fn locate(&self, error: Error, index: usize) -> Error {
        let error = error.in_file(&self.name);
        match self.line_ends {
            Some(_) => error.at_line(self.line(index)),
            None => error.at_octet(self.offset + index as u64),
        }
    }
}

impl Read for Input {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.need(1).map_err(io::Error::other)?;
        let count = out.len().min(self.data().len());
        out[..count].copy_from_slice(self.consume(count));
        Ok(count)
    }
}

/// A temporary copy of a stream, for a format that is not read from its start to its end.
pub(crate) fn spool(stream: impl Read) -> Result<File, Error> {
    let mut copy = tempfile::tempfile()?;
    if io::copy(&mut stream.take(limits::TEMPORARY + 1), &mut copy)? > limits::TEMPORARY {
        return Err(Error::limit(
            "octets in a temporary copy",
            limits::TEMPORARY,
        ));
    }
    Ok(copy)
}

/// The line that follows `text`, whichever line end the file uses.
pub(crate) fn line_after(line_ends: [u64; 2], text: &[u8]) -> u64 {
    let [feeds, returns] = count_line_ends(line_ends, text);
    1 + feeds.max(returns)
}

fn count_line_ends([feeds, returns]: [u64; 2], text: &[u8]) -> [u64; 2] {
    let count = |end| memchr::memchr_iter(end, text).count() as u64;
    [feeds + count(b'\n'), returns + count(b'\r')]
}

fn read_once(reader: &mut dyn Read, out: &mut [u8]) -> io::Result<usize> {
    loop {
        match reader.read(out) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}

/// A reader that adds what it reads to [`Options::progress`](crate::Options::progress).
pub(crate) struct Counted<R>(pub R, pub Option<Arc<AtomicU64>>);

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(out)?;
        if let Some(progress) = &self.1 {
            progress.fetch_add(count as u64, Ordering::Relaxed);
        }
        Ok(count)
    }
}
