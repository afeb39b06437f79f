//! Named rules, applied to a stream of frames.
//!
//! One fault gives one violation: after a fault, whatever it may have disturbed is learnt anew
//! from the traffic. For the same reason a capture may begin or end anywhere without blame.
//!
//! ```
//! use ringwire_conformance::check::Checker;
//! use ringwire_link::{Event, Frame, Protocol, Settings};
//!
//! let mut checker = Checker::new(&Settings::new(Protocol::Sdlc));
//! let mut broken = Vec::new();
//! let rr_with_data = Frame::sdlc(vec![0xc1, 0x11, 0xff]);
//! checker.push(&Event::Frame(rr_with_data), |violation| broken.push(violation.rule.id()));
//! assert!(!checker.finish(None, |_| {}).passed());
//! assert_eq!(broken, ["sdlc-data"]);
//! ```

mod against;
mod datacon;
mod nal;
mod rule;
mod sdlc;
mod violation;

use ringwire_link::{Event, Frame, Protocol, Settings, Status};
pub use rule::Rule;
pub use violation::{NotChecked, Place, Verdict, Violation};

use against::Comparison;

type Sink<'a> = &'a mut dyn FnMut(Violation);

#[derive(Debug)]
enum Rules {
    Nal(nal::Rules),
    Datacon(datacon::Rules),
    Sdlc(sdlc::Rules),
}

/// Applies the rules of one protocol to one capture.
#[derive(Debug)]
pub struct Checker {
    rules: Rules,
    comparison: Option<Comparison>,
    /// Whether a sound frame can break no rule and change no state.
    framing_only: bool,
    verdict: Verdict,
}

impl Checker {
    /// A checker for frames that were received with `settings`.
    pub fn new(settings: &Settings) -> Self {
        let rules = match settings.protocol {
            Protocol::Nal => Rules::Nal(nal::Rules::default()),
            Protocol::Datacon | Protocol::Datacon2 => {
                Rules::Datacon(datacon::Rules::new(settings.protocol))
            }
            _ => Rules::Sdlc(sdlc::Rules::new(settings)),
        };
        let framing_only =
            settings.protocol == Protocol::Sdlc && settings.control.modulus().is_none();
        Self {
            rules,
            comparison: None,
            framing_only,
            verdict: Verdict::default(),
        }
    }

    /// Also compares the frames with `expected`, aligned so that one missing frame shows as one.
    #[must_use]
    pub fn against<'a>(self, expected: impl IntoIterator<Item = Frame<'a>>) -> Self {
        Self {
            comparison: Some(Comparison::new(expected)),
            framing_only: false,
            ..self
        }
    }

    /// Allows an SDLC station fewer unacknowledged I frames than its modulus does.
    #[must_use]
    pub fn with_window(mut self, frames: u8) -> Self {
        if let Rules::Sdlc(rules) = &mut self.rules {
            rules.window = frames;
        }
        self
    }

    /// Takes an SDLC link for a loop from the start. Otherwise it is one once the traffic shows it.
    #[must_use]
    pub fn on_a_loop(mut self) -> Self {
        if let Rules::Sdlc(rules) = &mut self.rules {
            rules.ring.known = true;
        }
        self
    }

    /// Whether the number of sound frames is all that it needs of them from now on. Not a stable API.
    #[doc(hidden)]
    pub fn only_counts_sound_frames(&self) -> bool {
        // The first frame shows what kind of input this is.
        self.framing_only && self.verdict.frames > 0
    }

    /// Takes the next event. A violation may come some frames after the one that it blames.
    #[inline]
    pub fn push(&mut self, event: &Event<'_>, mut sink: impl FnMut(Violation)) {
        match event {
            Event::Frame(frame) => {
                let good = frame.status == Status::Ok;
                let plain = good && self.only_counts_sound_frames();
                self.verdict.frames += 1;
                self.verdict.good_frames += u64::from(good);
                if !plain {
                    self.frame(frame, &mut sink);
                }
            }
            Event::Sound(count) => {
                self.verdict.frames += count;
                self.verdict.good_frames += count;
            }
            Event::GoAhead { direction, .. } => {
                if let Rules::Sdlc(rules) = &mut self.rules {
                    rules.ring.go_ahead(*direction);
                }
            }
            _ => {}
        }
    }

    fn frame(&mut self, frame: &Frame<'_>, sink: Sink<'_>) {
        let place = Place::of(frame, self.verdict.frames);
        let sink = &mut counting(&mut self.verdict.violations, sink);
        match &mut self.rules {
            Rules::Nal(rules) => rules.frame(frame, place, sink),
            Rules::Datacon(rules) => rules.frame(frame, place, sink),
            Rules::Sdlc(rules) => rules.frame(frame, place, sink),
        }
        if let Some(comparison) = &mut self.comparison {
            comparison.frame(frame, place, sink);
        }
    }

    /// Ends the capture at the tick `end`, if it has time.
    pub fn finish(self, end: Option<u64>, mut sink: impl FnMut(Violation)) -> Verdict {
        let Self {
            rules,
            comparison,
            mut verdict,
            ..
        } = self;
        let mut violations = verdict.violations;
        {
            let sink = &mut counting(&mut violations, &mut sink);
            match rules {
                Rules::Nal(rules) => rules.finish(end, &mut verdict, sink),
                Rules::Datacon(rules) => rules.finish(end, &mut verdict, sink),
                Rules::Sdlc(rules) => rules.finish(&mut verdict),
            }
            if let Some(comparison) = comparison {
                comparison.finish(sink);
            }
        }
        if verdict.frames == 0 {
            verdict.not_checked.clear();
        }
        Verdict {
            violations,
            ..verdict
        }
    }
}

fn counting(count: &mut u64, sink: Sink<'_>) -> impl FnMut(Violation) {
    move |violation| {
        *count += 1;
        sink(violation);
    }
}

/// Why the rules of an exchange cannot be applied.
const ONE_DIRECTION: &str = "the capture does not show both directions";
/// Why the rules of a waveform cannot be applied.
const NO_WAVEFORM: &str = "the capture has no waveform";
