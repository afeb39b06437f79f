//! From a file to its frames.

mod explain;
mod feed;
mod frames;
mod seek;
mod source;

use std::io::Read;
use std::path::Path;

use ringwire_capture::{Capture, Format, Rate, Timebase};
use ringwire_conformance::check::{Checker, Verdict, Violation};
use ringwire_link::detect::{Confidence, Found};
use ringwire_link::{Event, Frame, Record, Settings};

pub(crate) use feed::{Batch, Feed};
use frames::Receiver;
use seek::{Sought, seek};
pub(crate) use source::Source;

use crate::{Error, Options};

/// All that a check found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// Whether it passed, and the counts.
    pub verdict: Verdict,
    /// Each violation.
    pub violations: Vec<Violation>,
}

/// Reads the frames of a capture, in constant memory.
///
/// Opening it reads ahead until the traffic shows its settings.
pub struct Reader {
    pub(crate) source: Source,
    pub(crate) feed: Feed,
    sought: Sought,
    rate: Option<Rate>,
    receiver: Option<Receiver>,
    time: Option<u64>,
    finished: bool,
}

impl Reader {
    /// Opens a file, a named pipe, or a folder of Saleae exports.
    pub fn open(path: impl AsRef<Path>, options: &Options) -> Result<Self, Error> {
        let path = path.as_ref();
        let name = path.to_string_lossy();
        let open = || {
            let mut capture = ringwire_capture::open(path, &source::file_options(options))?;
            Ok::<_, Error>((Source::new(&name, &mut capture, options)?, capture))
        };
        let (source, capture) = open()?;
        if !(path.is_file() || path.is_dir()) {
            return Self::start(source, Feed::live(capture), false);
        }
        let mut reader = Self::start(source, Feed::direct(capture), true)?;
        // What was dropped in the search is not lost, now that it is known how to read it.
        if reader.sought.shed && reader.receiver.is_some() {
            reader.feed = Feed::direct(open()?.1);
            reader.sought.held.clear();
            (
                reader.sought.end,
                reader.sought.shed,
                reader.sought.shed_bits,
            ) = (None, false, 0);
        }
        if let Some(wiring) = reader.found().and_then(|found| found.wiring)
            && let Feed::Direct(direct) = &mut reader.feed
            && let Capture::Waveform(waveform) = &mut direct.capture
        {
            waveform.select(&wiring.channels().collect::<Vec<_>>());
        }
        Ok(reader)
    }

    /// Reads a stream, reporting frames as they arrive. The extension of `name` is a hint.
    pub fn from_reader(
        name: &str,
        input: impl Read + Send + 'static,
        options: &Options,
    ) -> Result<Self, Error> {
        let mut capture =
            ringwire_capture::from_reader(name, input, &source::file_options(options))?;
        Self::start(
            Source::new(name, &mut capture, options)?,
            Feed::live(capture),
            false,
        )
    }

    /// Reads every channel of `capture` once, on this thread.
    pub(crate) fn unselected(
        name: &str,
        open: impl FnOnce(&ringwire_capture::Options) -> Result<Capture, ringwire_capture::Error>,
        options: &Options,
    ) -> Result<Self, Error> {
        let mut capture = open(&source::file_options(options))?;
        Self::start(
            Source::new(name, &mut capture, options)?,
            Feed::counting(capture),
            false,
        )
    }

    fn start(source: Source, mut feed: Feed, rereadable: bool) -> Result<Self, Error> {
        let mut sought = seek(&source, &mut feed, rereadable);
        let rate = sought
            .found
            .as_mut()
            .and_then(|found| explain::settle_rate(&mut found.settings, &source));
        let receiver = sought
            .found
            .as_ref()
            .map(|found| Receiver::new(found, source.format))
            .transpose();
        let receiver = receiver.map_err(|error| source.error(error))?;
        Ok(Self {
            source,
            feed,
            sought,
            rate,
            receiver,
            time: None,
            finished: false,
        })
    }

    pub(crate) fn found(&self) -> Option<Found> {
        self.sought.found
    }

    /// The file's format.
    pub fn format(&self) -> Format {
        self.source.format
    }

    /// What the ticks of its frames mean.
    pub fn timebase(&self) -> Timebase {
        self.source.timebase
    }

    /// The settings, given and detected. If no link was found, they are the defaults.
    pub fn settings(&self) -> Settings {
        self.found()
            .map_or_else(|| self.source.hints.settings(), |found| found.settings)
    }

    /// How far the traffic bears out the settings.
    pub fn confidence(&self) -> Confidence {
        self.found()
            .map_or(Confidence::None, |found| found.confidence)
    }

    /// The settings as the command's options, or `None` if no link was found.
    pub fn command_line(&self) -> Option<String> {
        Some(explain::as_options(
            &self.found()?,
            &self.source,
            self.rate,
            self.sought.bit_order(&self.source),
        ))
    }

    /// What the capture looks like and what to try, a line each, for when nothing decodes.
    pub fn advice(&self) -> Vec<String> {
        explain::advice(&self.sought.survey, &self.source)
    }

    /// Whether the beginning of a stream was dropped before its settings were found.
    pub fn skipped_the_start(&self) -> bool {
        self.sought.shed && self.receiver.is_some()
    }

    /// Whether the next [`read`](Self::read) may wait on a pipe, so that output should be flushed.
    pub fn is_waiting(&self) -> bool {
        matches!(self.feed, Feed::Live(_)) && self.sought.held.is_empty()
    }

    /// The tick that reading has reached, where the input has time.
    pub fn time(&self) -> Option<u64> {
        self.time
    }

    /// A frame in its JSON form, with its times in seconds.
    pub fn record(&self, frame: &Frame<'_>) -> Record {
        Record::new(frame, &self.settings(), |tick| {
            self.timebase().seconds(tick)
        })
    }

    /// Reads a little more and passes its events to `sink`; `false` means that the end is reached.
    ///
    /// The frames before a fault are passed on before its error is returned.
    #[inline]
    pub fn read(&mut self, sink: impl FnMut(Event<'_>)) -> Result<bool, Error> {
        self.read_with_batches(|_| {}, sink)
    }

    /// From now on, leaves out what `checker` has no use for. Not a stable API.
    #[doc(hidden)]
    pub fn narrow_to(&mut self, checker: &Checker) {
        if checker.only_counts_sound_frames() {
            self.receiver
                .iter_mut()
                .for_each(Receiver::count_sound_frames);
        }
    }

    pub(crate) fn report_bits(&mut self) {
        self.receiver.iter_mut().for_each(Receiver::report_bits);
    }

    pub(crate) fn read_with_batches(
        &mut self,
        mut tap: impl FnMut(&Batch<'_>),
        mut sink: impl FnMut(Event<'_>),
    ) -> Result<bool, Error> {
        if self.finished {
            return Ok(false);
        }
        let skipped = self.sought.shed_bits;
        let mut sink = |mut event: Event<'_>| {
            if let Event::Frame(Frame { bit: Some(bit), .. }) = &mut event {
                *bit += skipped;
            }
            sink(event);
        };
        let read = match self.sought.held.pop_front() {
            Some(batch) => Ok(Some(batch)),
            None => self
                .sought
                .end
                .take()
                .map_or_else(|| self.feed.next(None), |end| end.map(|()| None)),
        };
        let result = match read {
            Ok(Some(mut batch)) => {
                match &mut batch {
                    Batch::Changes(_, now) => self.time = Some(*now),
                    Batch::Bits { bits, .. } if self.sought.reversed => {
                        *bits = seek::reversed(bits)
                    }
                    _ => {}
                }
                tap(&batch);
                let received = self
                    .receiver
                    .as_mut()
                    .map_or(Ok(()), |receiver| receiver.receive(&batch, &mut sink));
                received
                    .map(|()| true)
                    .map_err(|(line, cause)| Error::at(&self.source.name, Some(line), cause))
            }
            ended => ended.map(|_| false).map_err(Error::from),
        };
        self.finished = !matches!(result, Ok(true));
        if let Some(receiver) = self.receiver.as_mut().filter(|_| self.finished) {
            receiver.finish(&mut sink);
        }
        result
    }

    /// All the frames. For a large capture, or to keep those before a fault, use [`read`](Self::read).
    pub fn frames(mut self) -> Result<Vec<Frame<'static>>, Error> {
        let mut frames = Vec::new();
        while self.read(|event| {
            if let Event::Frame(frame) = event {
                frames.push(frame.into_owned());
            }
        })? {}
        Ok(frames)
    }

    /// Applies the rules to the whole capture.
    pub fn check(mut self) -> Result<Outcome, Error> {
        let (mut checker, mut violations) = (Checker::new(&self.settings()), Vec::new());
        while self.read(|event| checker.push(&event, |violation| violations.push(violation)))? {
            self.narrow_to(&checker);
        }
        let verdict = checker.finish(self.time(), |violation| violations.push(violation));
        Ok(Outcome {
            verdict,
            violations,
        })
    }
}
