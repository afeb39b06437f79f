//! From a file to its frames.

mod advice;
mod ahead;
mod analog;
mod feed;
mod options;
mod pace;
mod retry;
mod source;
mod stop;

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use ringwire_capture::{Capture, Format, Timebase};
use ringwire_codec::Change;
use ringwire_link::detect::{Confidence, Survey};
use ringwire_link::{Event, Frame, Link, Monitor, Record, Settings};

use feed::Batch;
pub(crate) use feed::Feed;
use pace::Pace;
use retry::Way;
pub use source::Source;
use stop::Stoppable;

use crate::{Error, Observer, Options};

/// What to say if nothing decodes.
#[derive(Default)]
struct Clues {
    survey: Vec<Survey>,
    /// What a stream's beginning shows without the options; a file is opened again for that.
    unhinted: Option<Link>,
    file: Option<(PathBuf, Options)>,
    /// How that file was opened.
    way: Way,
}

/// Reads the frames of a capture, in constant memory.
///
/// Opening it reads ahead until the traffic shows its settings.
pub struct Reader {
    source: Source,
    pub(crate) feed: Feed,
    /// `None` once the capture has ended, or if it is binary that nothing confirms a reading of.
    monitor: Option<Monitor>,
    /// The first link, as it was found.
    link: Option<Link>,
    clues: Clues,
    skipped_the_start: bool,
    was_stopped: bool,
    /// Whether what was read ahead is still to be reported, and how the input ended meanwhile.
    is_ahead: bool,
    end: Option<Result<(), ringwire_capture::Error>>,
    pace: Pace,
    wants_changes: bool,
    time: Option<u64>,
}

impl Reader {
    /// Opens a file, a named pipe, or a folder of Saleae exports.
    pub fn open(path: impl AsRef<Path>, options: &Options) -> Result<Self, Error> {
        let path = path.as_ref();
        if !(path.is_file() || path.is_dir()) {
            let name = path.to_string_lossy();
            let open = |file: &_| match options.stop.clone().filter(|_| path.exists()) {
                Some(request) => {
                    let path = path.to_owned();
                    ringwire_capture::from_reader(
                        &name,
                        Stoppable::new(|| File::open(path), request),
                        file,
                    )
                }
                None => ringwire_capture::open(path, file),
            };
            return Self::of_stream(&name, open, options, Feed::live);
        }
        let mut reader = Self::of_file(path, options, Feed::direct, true)?;
        reader.clues.file = Some((path.into(), options.clone()));
        Ok(reader)
    }

    /// Reads a stream, reporting frames as they arrive. The extension of `name` is a hint.
    pub fn from_reader(
        name: &str,
        input: impl Read + Send + 'static,
        options: &Options,
    ) -> Result<Self, Error> {
        let open = |file: &_| match options.stop.clone() {
            Some(request) => {
                ringwire_capture::from_reader(name, Stoppable::new(|| Ok(input), request), file)
            }
            None => ringwire_capture::from_reader(name, input, file),
        };
        Self::of_stream(name, open, options, Feed::live)
    }

    /// Reads a capture that can be opened only once.
    pub(crate) fn of_stream(
        name: &str,
        open: impl FnOnce(&ringwire_capture::Options) -> Result<Capture, ringwire_capture::Error>,
        options: &Options,
        feed: fn(Capture) -> Feed,
    ) -> Result<Self, Error> {
        let mut capture = open(&source::file_options(options))?;
        let way = Way::for_stream(&capture);
        let source = Source::new(name, &mut capture, options, &way)?;
        Self::start(source, feed(capture), None)
    }

    /// Reads a file in the first way that shows a link, or else in the usual way. If it `rewinds`,
    /// it goes back for what was dropped in the search.
    pub(crate) fn of_file(
        path: &Path,
        options: &Options,
        feed: fn(Capture) -> Feed,
        rewinds: bool,
    ) -> Result<Self, Error> {
        let open = |way: &Way| {
            let mut file = source::file_options(options);
            way.adjust(&mut file);
            let mut capture = ringwire_capture::open(path, &file)?;
            let source = Source::new(&path.to_string_lossy(), &mut capture, options, way)?;
            Ok::<_, Error>((source, capture))
        };
        let start = |way: Way| {
            let (source, capture) = open(&way)?;
            let reopen = || Ok(open(&way)?.1);
            let mut reader = Self::start(source, feed(capture), rewinds.then_some(&reopen))?;
            reader.clues.way = way;
            Ok::<_, Error>(reader)
        };
        let reader = start(Way::Usual)?;
        if reader.confidence() == Confidence::Certain || reader.source.is_asynchronous {
            return Ok(reader);
        }
        let mut others = Way::others(&reader.source).into_iter();
        let better = others.find(|way| way.shows_a_link(open(way)));
        better.map_or(Ok(reader), start)
    }

    fn start(
        mut source: Source,
        mut feed: Feed,
        reopen: Option<&dyn Fn() -> Result<Capture, Error>>,
    ) -> Result<Self, Error> {
        let mut detector = source.detector().with_patience(reopen.is_some());
        let (mut time, mut end) = pace::seek(&mut detector, &mut feed);
        source.set_packing(detector.packing());
        let mut link = detector.links().into_iter().next();
        // Any binary has flags here and there, and what lies between them is no frames.
        source.is_unknown = source.is_guessed
            && !source.has_link_options()
            && link
                .as_ref()
                .is_none_or(|link| link.confidence == Confidence::None);
        source.is_asynchronous = detector.holds_stuffed_octets();
        source.is_unknown |= source.is_asynchronous && !source.has_link_options();
        link.take_if(|_| source.is_unknown);
        let mut clues = Clues::default();
        if link
            .as_ref()
            .is_none_or(|link| link.confidence < Confidence::Certain)
        {
            clues.survey = detector.survey();
            if reopen.is_none() && source.has_link_options() {
                clues.unhinted = detector.links_unhinted().into_iter().next();
            }
        }
        // What was dropped in the search is not lost, now that it is known how to read it.
        if let Some(reopen) = reopen.filter(|_| detector.has_dropped_input() && link.is_some()) {
            detector.rewind();
            let capture = reopen()?;
            source.follow_notes(&capture);
            (feed, time, end) = (Feed::direct(capture), None, None);
        }
        let skipped_the_start = detector.has_dropped_input() && link.is_some();
        let monitor = (!source.is_unknown)
            .then(|| detector.into_monitor())
            .transpose();
        let monitor = monitor.map_err(|error| source.error(error))?;
        Ok(Self {
            source,
            feed,
            monitor,
            link,
            clues,
            skipped_the_start,
            was_stopped: false,
            is_ahead: true,
            end,
            pace: Pace::Polled,
            wants_changes: false,
            time,
        })
    }

    /// The capture's name, channels and times.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The file's format.
    pub fn format(&self) -> Format {
        self.source.format()
    }

    /// What the ticks of its frames mean.
    pub fn timebase(&self) -> Timebase {
        self.source.timebase()
    }

    /// The first link, as it was when the capture was opened. An [`Event::Link`] describes it and
    /// each other link before its frames, and again when it changes.
    pub fn link(&self) -> Option<&Link> {
        self.link.as_ref()
    }

    /// The first link's settings, given and detected. If no link was found, they are the defaults.
    pub fn settings(&self) -> Settings {
        self.link()
            .map_or_else(|| self.source.hints.settings(), |link| link.settings)
    }

    /// How far the traffic bears out the settings.
    pub fn confidence(&self) -> Confidence {
        self.link().map_or(Confidence::None, |link| link.confidence)
    }

    /// The first link's settings as the command's options, or `None` if no link was found.
    pub fn command_line(&self) -> Option<String> {
        self.link().map(|link| self.source.options(link))
    }

    /// What the capture looks like and what to try, a line each, for when nothing decodes.
    pub fn advice(&self) -> Vec<String> {
        self.advice_on_options().map_or_else(
            || advice::describe(&self.clues.survey, &self.source),
            |line| vec![line],
        )
    }

    /// What decodes without the options that were given, if they are why nothing does.
    pub fn advice_on_options(&self) -> Option<String> {
        let Clues { unhinted, file, .. } = &self.clues;
        match file {
            Some((path, options)) => advice::without_options(path, options),
            None => unhinted
                .as_ref()
                .and_then(|link| advice::without_hints(&self.source, &self.source, link, None)),
        }
    }

    /// Whether the beginning of a stream was dropped before its settings were found.
    pub fn skipped_the_start(&self) -> bool {
        self.skipped_the_start
    }

    /// Whether a stream was ended by [`Options::stop`].
    pub fn was_stopped(&self) -> bool {
        self.was_stopped
    }

    /// How many packets of a packet file have been passed over, as they are of another link type.
    pub fn passed_over(&self) -> u64 {
        self.feed.passed_over()
    }

    /// Whether the next [`read`](Self::read) may wait on a pipe, so that output should be flushed.
    pub fn is_waiting(&self) -> bool {
        self.feed.is_live() && !self.is_ahead
    }

    /// The tick that reading has reached, where the input has time.
    pub fn time(&self) -> Option<u64> {
        self.time
    }

    /// A frame in its JSON form, with its times in seconds.
    pub fn record(&self, frame: &Frame<'_>) -> Record {
        let link = self.link().filter(|link| link.number == frame.link);
        let links = if link.is_none() {
            self.monitor
                .as_ref()
                .map(Monitor::links)
                .unwrap_or_default()
        } else {
            Vec::new()
        };
        let link = link.or(links.iter().find(|link| link.number == frame.link));
        self.source.record(
            frame,
            &link.map_or(self.settings(), |link| *link.settings_of(frame.channel)),
        )
    }

    /// Asks for [`Event::Cell`] and for every [`Event::Stretch`] too, as a drawing needs them. Call
    /// it before anything is read.
    pub fn report_detail(&mut self) {
        if let Some(monitor) = &mut self.monitor {
            monitor.report_cells();
            monitor.report_stretches();
            self.wants_changes = true;
        }
    }

    /// Asks for frames with the status [`Repaired`](ringwire_link::Status::Repaired) in place of
    /// damaged ones, where it is all but sure which one cell is wrong. Call it before anything is read.
    pub fn repair(&mut self) {
        self.monitor.iter_mut().for_each(Monitor::repair);
    }

    /// Reads a little more and passes its events to `sink`; `false` means that the end is reached.
    ///
    /// The frames before a fault are passed on before its error is returned.
    #[inline]
    pub fn read(&mut self, mut sink: impl FnMut(Event<'_>)) -> Result<bool, Error> {
        self.step(&mut sink, |_, _| {}, |sink, event| sink(event.clone()))
    }

    /// Like [`read`](Self::read), for an observer. It is given a waveform's changes only after
    /// [`report_detail`](Self::report_detail).
    #[inline]
    pub fn observe(&mut self, mut observer: impl Observer) -> Result<bool, Error> {
        self.step(
            &mut observer,
            |observer, changes| observer.changes(changes),
            |observer, event| observer.event(event),
        )
    }

    fn step<T>(
        &mut self,
        taker: &mut T,
        tap: impl Fn(&mut T, &[Change]),
        mut take: impl FnMut(&mut T, &Event<'_>),
    ) -> Result<bool, Error> {
        let Some(monitor) = &mut self.monitor else {
            self.end.take().transpose()?;
            return Ok(false);
        };
        let is_live = self.feed.is_live();
        let is_ahead = std::mem::take(&mut self.is_ahead);
        if is_ahead && self.wants_changes {
            tap(taker, &monitor.held_changes());
        }
        let read = match self.end.take() {
            Some(end) => end.map(|()| None),
            None if is_ahead && is_live => {
                self.pace.push();
                Ok(Some(Batch::Stalled))
            }
            None => self.feed.next(self.pace.patience()),
        };
        let read = read.or_else(|error| {
            self.was_stopped = stop::is_stop(&error, self.source.stop.as_deref());
            if self.was_stopped {
                Ok(None)
            } else {
                Err(error)
            }
        });
        if let Ok(Some(Batch::Changes(changes, now, ..))) = &read {
            self.time = Some(*now);
            if self.wants_changes {
                tap(taker, changes);
            }
        }
        let mut show = |event: &Event<'_>| take(taker, event);
        let is_over = !matches!(read, Ok(Some(_)));
        let mut received = match (
            read.as_ref()
                .ok()
                .and_then(Option::as_ref)
                .filter(|batch| !matches!(batch, Batch::Stalled)),
            self.pace,
        ) {
            _ if is_over => Ok(()),
            (Some(batch), _) => batch
                .inputs()
                .try_for_each(|input| monitor.push_and_show(input, &mut show))
                .and_then(|()| {
                    if is_live && self.pace.push() {
                        self.pace = Pace::Polled;
                        monitor.poll(|event| show(&event))?;
                    }
                    Ok(())
                }),
            (None, Pace::Pushed(_)) => {
                self.pace = Pace::Polled;
                monitor.poll(|event| show(&event))
            }
            (None, _) => {
                self.pace = Pace::Paused;
                monitor.pause(|event| show(&event))
            }
        };
        if let Some(monitor) = self.monitor.take_if(|_| is_over || received.is_err()) {
            received = received.and(monitor.finish(|event| show(&event)));
        }
        received.map_err(|error| self.source.link_error(error))?;
        read.map(|_| !is_over).map_err(Error::from)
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
}
