//! Violations and verdicts, for a person or as JSON.

use std::collections::VecDeque;

use ringwire::capture::Timebase;
use ringwire::codec::Direction;
use ringwire::conformance::check::{Place, Verdict, Violation};
use ringwire::link::ControlField;
use ringwire::{Error, Frame, Protocol, Reader, Settings, Status};
use serde::Serialize;

use crate::ui::style::{BAD, FAINT, GOOD, paint};
use crate::ui::{Output, count, diagram, position};

/// The violations of a file that are drawn; the rest get a line each.
const DRAWN: u64 = 20;
/// The frames that are remembered, since a violation may blame an earlier one.
const REMEMBERED: usize = 80;

#[derive(Serialize)]
struct ViolationRecord<'a> {
    rule: &'a str,
    vector: Option<&'a str>,
    message: String,
    expected: &'a str,
    seen: &'a str,
    basis: &'a str,
    file: &'a str,
    frame: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    start: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    end: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bit: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<u64>,
    direction: Option<Direction>,
    wrong_bits: &'a [u64],
}

#[derive(Serialize)]
struct SkippedRecord {
    rule: &'static str,
    reason: &'static str,
}

#[derive(Serialize)]
struct VerdictRecord<'a> {
    verdict: &'a str,
    frames: u64,
    violations: u64,
    not_checked: Vec<SkippedRecord>,
    file: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
}

pub(super) struct Presenter<'a> {
    pub name: &'a str,
    pub shown: u64,
    json: bool,
    settings: Settings,
    timebase: Timebase,
    /// Whether a sound frame can be blamed, and so must be remembered.
    remember_sound: bool,
    recent: VecDeque<(u64, Frame<'static>)>,
}

impl<'a> Presenter<'a> {
    pub fn new(name: &'a str, json: bool) -> Self {
        let (settings, timebase) = (Settings::new(Protocol::Sdlc), Timebase::new(None));
        Self {
            name,
            shown: 0,
            json,
            settings,
            timebase,
            remember_sound: false,
            recent: VecDeque::new(),
        }
    }

    pub fn follow(&mut self, reader: &Reader, comparing: bool) {
        (self.settings, self.timebase) = (reader.settings(), reader.timebase());
        let framing_only = self.settings.protocol == Protocol::Sdlc
            && self.settings.control == ControlField::Opaque;
        self.remember_sound = !self.json && (comparing || !framing_only);
    }

    #[inline]
    pub fn frame(&mut self, frame: &Frame<'_>, number: u64) {
        if self.remember_sound || frame.status != Status::Ok {
            self.remember(frame, number);
        }
    }

    fn remember(&mut self, frame: &Frame<'_>, number: u64) {
        if self.shown < DRAWN && frame.bytes().len() <= Settings::MAX_FRAME {
            if self.recent.len() == REMEMBERED {
                self.recent.pop_front();
            }
            self.recent.push_back((number, frame.clone().into_owned()));
        }
    }

    pub fn violation(&mut self, violation: &Violation, out: &mut impl Output) {
        self.shown += 1;
        let Violation { rule, place, .. } = *violation;
        if self.json {
            return out.json(&ViolationRecord {
                rule: rule.id(),
                vector: rule.vector(),
                message: violation.to_string(),
                expected: &violation.expected,
                seen: &violation.seen,
                basis: if violation.assumption.is_some() {
                    "assumed"
                } else {
                    "stated"
                },
                file: self.name,
                frame: place.frame,
                start: place
                    .time
                    .and_then(|time| self.timebase.seconds(time.start)),
                end: place.time.and_then(|time| self.timebase.seconds(time.end)),
                bit: place.bit,
                line: place.line,
                direction: place.direction,
                wrong_bits: &violation.wrong_bits,
            });
        }
        let at = position(self.timebase, place.time, place.line, place.bit);
        let at = if at.is_empty() {
            at
        } else {
            format!(" frame {} at {at}:", place.frame)
        };
        out.line(format_args!(
            "{}:{at} {}: {violation}",
            self.name,
            paint(BAD, rule)
        ));
        let find = |place: Place| {
            self.recent
                .iter()
                .find(|(number, _)| *number == place.frame)
                .map(|(_, frame)| frame)
        };
        if let Some(frame) =
            find(place).filter(|_| self.shown <= DRAWN && rule.protocol().is_some())
        {
            let labels = if self.settings.protocol == Protocol::Nal {
                ["sent", "returned"]
            } else {
                ["command", "reply"]
            };
            let frames = match violation
                .related
                .and_then(find)
                .filter(|_| self.settings.protocol != Protocol::Sdlc)
            {
                Some(other) => vec![(labels[0], other), (labels[1], frame)],
                None => vec![("", frame)],
            };
            diagram::draw(&frames, &self.settings, &violation.wrong_bits)
                .iter()
                .for_each(|line| out.line(format_args!("    {line}")));
        }
        rule.vector().into_iter().for_each(|id| {
            out.line(paint(
                FAINT,
                format_args!("    see: ringwire vectors show {id}"),
            ))
        });
    }

    pub fn verdict(&self, verdict: &Verdict, error: Option<&Error>, out: &mut impl Output) {
        let passed = verdict.passed() && error.is_none();
        let word = if passed { "pass" } else { "fail" };
        if self.json {
            return out.json(&VerdictRecord {
                verdict: word,
                frames: verdict.frames,
                violations: verdict.violations,
                not_checked: verdict
                    .not_checked
                    .iter()
                    .map(|it| SkippedRecord {
                        rule: it.rule.id(),
                        reason: it.reason,
                    })
                    .collect(),
                file: self.name,
                error: error.map(Error::to_string),
            });
        }
        for group in verdict
            .not_checked
            .chunk_by(|one, other| one.reason == other.reason)
        {
            let rules: Vec<&str> = group.iter().map(|it| it.rule.id()).collect();
            out.line(paint(
                FAINT,
                format_args!(
                    "{}: not checked, as {}: {}",
                    self.name,
                    group[0].reason,
                    rules.join(", ")
                ),
            ));
        }
        let (frames, violations) = (
            count(verdict.frames, "frame"),
            count(verdict.violations, "violation"),
        );
        let unread = if error.is_some() {
            ", and the file could not be read to its end"
        } else {
            ""
        };
        out.line(format_args!(
            "{}: {}: {frames}, {violations}{unread}",
            self.name,
            paint(if passed { GOOD } else { BAD }, word)
        ));
    }
}
