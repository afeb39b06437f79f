//! Reading a whole file, and checking what every reader promises.

use std::io::{self, Cursor, Read, Seek, Write};
use std::sync::{LazyLock, Mutex};

use ringwire_capture::{Capture, Error, ErrorKind, Options, Waveform, from_reader, open};
use ringwire_codec::Change;
use ringwire_codec::bitvec::vec::BitVec;
use tempfile::NamedTempFile;

use crate::assert_printable;

/// A small archive may hold millions of changes; no more than these are read.
const MOST: usize = 100_000;

/// One file serves every run, which is far cheaper than a new one each time.
static FILE: LazyLock<Mutex<NamedTempFile>> =
    LazyLock::new(|| NamedTempFile::with_suffix(".fuzzed").unwrap().into());

/// A reader that gives a few octets at a time.
struct Trickle(Cursor<Vec<u8>>, usize);

impl Read for Trickle {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = out.len().min(self.1);
        self.0.read(&mut out[..count])
    }
}

/// All that a file holds, up to its fault if it has one.
#[derive(Debug, Default)]
pub struct Contents {
    pub names: Vec<String>,
    /// By time, and within a time by channel.
    pub changes: Vec<Change>,
    /// Seconds from one tick to the next.
    pub tick: Option<f64>,
    pub bits: BitVec<u8>,
    /// Each frame's line or time, and its octets.
    pub frames: Vec<(u64, Vec<u8>)>,
    pub fault: Option<ErrorKind>,
}

impl Contents {
    /// Reads `file` from disk: every channel, or `only` one.
    pub fn of_file(file: &[u8], options: &Options, only: Option<u32>) -> Self {
        let mut scratch = FILE.lock().unwrap();
        scratch
            .rewind()
            .and_then(|()| scratch.write_all(file))
            .unwrap();
        scratch.as_file().set_len(file.len() as u64).unwrap();
        Self::of(open(scratch.path(), options), only)
    }

    /// Reads `file` as a stream that comes in pieces.
    pub fn of_pipe(file: &[u8], options: &Options, piece: usize) -> Self {
        // A lone channel may be named after its file.
        let name = FILE.lock().unwrap().path().to_string_lossy().into_owned();
        let piece = piece.max(file.len() / 64);
        Self::of_stream(&name, Trickle(Cursor::new(file.into()), piece), options)
    }

    pub fn of_stream(name: &str, stream: impl Read + Send + 'static, options: &Options) -> Self {
        Self::of(from_reader(name, stream, options), None)
    }

    /// Whether it was read to its end without a fault.
    pub fn is_complete(&self) -> bool {
        self.fault.is_none() && self.changes.len() < MOST
    }

    pub fn agrees_with(&self, other: &Self) -> bool {
        self.has_the_signal_of(other) && (self.changes.len() >= MOST || self.fault == other.fault)
    }

    /// Whether both yield the same, however they end.
    pub fn has_the_signal_of(&self, other: &Self) -> bool {
        self.changes.len() >= MOST
            || (&self.names, &self.changes, &self.bits, &self.frames)
                == (&other.names, &other.changes, &other.bits, &other.frames)
    }

    fn of(capture: Result<Capture, Error>, only: Option<u32>) -> Self {
        let mut contents = Self::default();
        if let Err(error) = capture.and_then(|capture| contents.read(capture, only)) {
            let message = error.to_string();
            assert!(
                message.contains(".fuzzed") && message.len() < 2000,
                "{message}"
            );
            assert_printable(&message);
            contents.fault = Some(error.kind());
        }
        contents
            .changes
            .sort_by_key(|change| (change.time, change.channel));
        contents
    }

    fn read(&mut self, capture: Capture, only: Option<u32>) -> Result<(), Error> {
        match capture {
            Capture::Waveform(waveform) => self.read_waveform(waveform, only)?,
            Capture::Bits(mut reader) => {
                while let Some(batch) = reader.read()? {
                    self.bits.extend_from_bitslice(batch.bits);
                }
            }
            Capture::Hex(mut reader) => {
                while let Some(line) = reader.read()? {
                    assert!(self.frames.last().is_none_or(|last| last.0 < line.line));
                    self.frames.push((line.line, line.octets.into()));
                }
            }
            Capture::Packets(mut reader) => {
                while let Some(packet) = reader.read()? {
                    self.frames.push((packet.time, packet.octets.into()));
                }
            }
        }
        Ok(())
    }

    fn read_waveform(&mut self, mut waveform: Waveform, only: Option<u32>) -> Result<(), Error> {
        self.names = waveform
            .channels()
            .iter()
            .map(|channel| channel.name.clone())
            .collect();
        self.tick = waveform
            .timebase()
            .ticks_per_second()
            .map(|rate| 1.0 / rate.hertz());
        let bus = waveform
            .channels()
            .iter()
            .find(|channel| channel.width > 1)
            .map(|bus| format!("{}[1]", bus.path));
        for name in self.names.last().into_iter().chain(&bus) {
            if let Err(error) = waveform.find(name) {
                assert_printable(&error.to_string());
            }
        }
        waveform.split_buses();
        if let Some(channel) = only {
            waveform.select(&[channel]);
        }
        let (mut levels, mut now) = (vec![None; waveform.channels().len()], waveform.start());
        while let Some(batch) = waveform.read()? {
            for change in batch {
                assert!(now <= change.time, "time goes back from {now}: {change:?}");
                assert_ne!(
                    levels[change.channel as usize].replace(change.level),
                    Some(change.level),
                    "a change changes nothing"
                );
                now = change.time;
            }
            self.changes.extend(batch);
            assert!(now <= waveform.time(), "the time is behind its changes");
            now = waveform.time();
            assert!(waveform.timebase().seconds(now).is_none_or(f64::is_finite));
            if self.changes.len() >= MOST {
                break;
            }
        }
        Ok(())
    }
}
