//! Checking one capture.

use std::path::Path;

use ringwire::conformance::check::{Checker, Verdict, Violation};
use ringwire::{Error, Event, Reader, Recorder, Report};

use super::Job;
use super::parallel::Relay;
use super::present::Presenter;
use crate::args::{input_name, open};
use crate::commands::Exit;
use crate::ui::Reading;

pub(super) struct Checked {
    pub exit: Exit,
    pub error: Option<Error>,
    pub report: Report,
}

impl Job<'_> {
    pub(super) fn check(&self, path: &Path, out: &mut Relay<Checked>) -> Checked {
        let name = input_name(path);
        let mut presenter = Presenter::new(&name, self.args.json);
        let mut report = Report::default();
        let (verdict, error) = match open(path, &self.options) {
            Ok(reader) => self.read(reader, &mut presenter, &mut report, out),
            Err(error) => (Verdict::default(), Some(error)),
        };
        if error.is_none() || verdict.frames > 0 || self.args.files.len() > 1 {
            presenter.verdict(&verdict, error.as_ref(), out);
        }
        Checked {
            exit: if verdict.passed() {
                Exit::Fine
            } else {
                Exit::Violation
            },
            error,
            report,
        }
    }

    fn checker(&self, reader: &Reader) -> Checker {
        let mut checker =
            Checker::new(&reader.settings()).with_window(self.args.window.unwrap_or(u8::MAX));
        if self.args.on_a_loop {
            checker = checker.on_a_loop();
        }
        match &self.expected {
            Some(frames) => checker.against(frames.iter().cloned()),
            None => checker,
        }
    }

    fn read(
        &self,
        mut reader: Reader,
        presenter: &mut Presenter<'_>,
        report: &mut Report,
        out: &mut Relay<Checked>,
    ) -> (Verdict, Option<Error>) {
        let recorder = self
            .args
            .html
            .as_ref()
            .map(|_| Recorder::new(&mut reader, self.args.files.len()));
        let mut checker = self.checker(&reader);
        let mut reading = Reading::begin(presenter.name, &reader, out);
        presenter.follow(&reader, self.expected.is_some());
        let show =
            |violation: Violation, presenter: &mut Presenter<'_>, out: &mut Relay<Checked>| {
                recorder
                    .iter()
                    .for_each(|recorder| recorder.violation(&violation));
                presenter.violation(&violation, out);
            };
        let error = loop {
            let sink = |event: Event<'_>| {
                match &event {
                    Event::Frame(frame) => {
                        reading.frame(frame);
                        presenter.frame(frame, reading.frames);
                    }
                    Event::Sound(count) => reading.sound(*count),
                    _ => {}
                }
                checker.push(&event, |violation| show(violation, presenter, out));
            };
            let read = match &recorder {
                Some(recorder) => recorder.read(&mut reader, sink),
                None => reader.read(sink),
            };
            if recorder.is_none() {
                reader.narrow_to(&checker);
            }
            if reader.is_waiting() {
                out.flush();
            }
            // With nobody to read them, more violations cannot change the exit status.
            if !matches!(read, Ok(true))
                || presenter.shown > 0 && recorder.is_none() && out.is_closed()
            {
                break read.err();
            }
        };
        let verdict = checker.finish(reader.time(), |violation| show(violation, presenter, out));
        if error.is_none() {
            reading.end(&reader, out);
        }
        if let Some(recorder) = recorder {
            report.add(recorder, &reader, Some(&verdict), error.as_ref());
        }
        (verdict, error)
    }
}
