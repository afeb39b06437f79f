//! SDLC's rules.

mod conversation;
mod flow;
mod frame;
mod ring;

use ringwire_codec::Direction;
use ringwire_link::sdlc::Fcs;
use ringwire_link::{Content, Frame, Settings, Status};

use super::{ONE_DIRECTION, Place, Rule, Sink, Verdict};
use conversation::Conversation;
use ring::Ring;

#[derive(Debug)]
pub(super) struct Rules {
    settings: Settings,
    pub window: u8,
    pub ring: Ring,
    conversation: Conversation,
    /// Whether a command and a response have been seen, and what else the input has shown.
    directions: [bool; 2],
    has_bits: bool,
    has_fcs: bool,
    /// The last frame that was blamed, if it may be the first part of a split one.
    fragment: Option<frame::Fragment>,
}

impl Rules {
    pub fn new(settings: &Settings) -> Self {
        Self {
            settings: *settings,
            window: u8::MAX,
            ring: Ring::default(),
            conversation: Conversation::default(),
            directions: [false; 2],
            has_bits: false,
            has_fcs: settings.fcs != Fcs::None,
            fragment: None,
        }
    }

    pub fn frame(&mut self, frame: &Frame<'_>, place: Place, sink: Sink<'_>) {
        let with_fcs = matches!(frame.content, Content::Sdlc { fcs: Some(_), .. });
        self.has_fcs &= with_fcs || frame.status != Status::Ok;
        self.has_bits |=
            frame.bit.is_some() || frame.time.is_some_and(|time| time.end > time.start);
        if let Some(direction) = frame.direction {
            self.directions[direction as usize] = true;
        }
        if self.ring.is_repeat(frame, &self.settings) {
            return;
        }
        if frame.status != Status::Ok {
            self.conversation = Conversation::default();
            self.ring.forget();
            let (before, this) = (self.fragment.take(), frame::Fragment::of(frame, place));
            if !before
                .zip(this)
                .is_some_and(|(before, this)| this.follows(before))
            {
                self.fragment = this;
                frame::framing(frame, place, &self.settings)
                    .into_iter()
                    .for_each(sink);
            }
            return;
        }
        let Some(modulus) = self.settings.control.modulus() else {
            return;
        };
        let packet = match frame::legal(frame, place, &self.settings, modulus) {
            Ok(packet) => packet,
            Err(violation) => {
                self.conversation = Conversation::default();
                return sink(*violation);
            }
        };
        let early = self.ring.go_ahead_rule(packet, place, self.has_bits);
        let faults = match frame.direction {
            Some(Direction::Command) => {
                self.conversation
                    .command(packet, place, modulus, self.window)
            }
            Some(Direction::Reply) => {
                self.conversation
                    .response(packet, place, modulus, self.window)
            }
            None => None,
        };
        let faults = faults.filter(|_| self.is_two_way());
        early.or(faults).into_iter().for_each(sink);
    }

    /// A line that is silent was still recorded, but in a packet file it may only be missing.
    fn is_two_way(&self) -> bool {
        self.directions == [true; 2] || self.has_bits && self.directions.contains(&true)
    }

    pub fn finish(self, verdict: &mut Verdict) {
        const EXCHANGE: &[Rule] = &[
            Rule::SDLC_DIRECTION,
            Rule::SDLC_SEND_SEQUENCE,
            Rule::SDLC_RECEIVE_SEQUENCE,
            Rule::SDLC_WINDOW,
            Rule::SDLC_POLL_FINAL,
            Rule::SDLC_MODE,
        ];
        if !self.has_fcs {
            verdict.skip(&[Rule::SDLC_FCS], "the capture has no FCS");
        }
        if !self.has_bits {
            verdict.skip(
                &[Rule::SDLC_ABORT, Rule::SDLC_RESIDUE, Rule::SDLC_GO_AHEAD],
                "the capture has octets, not bits",
            );
        }
        if self.settings.control.modulus().is_none() {
            for rules in [
                &[Rule::SDLC_CONTROL, Rule::SDLC_DATA],
                EXCHANGE,
                &[Rule::SDLC_GO_AHEAD],
            ] {
                verdict.skip(rules, "the control field is opaque");
            }
        }
        if !self.is_two_way() {
            verdict.skip(EXCHANGE, ONE_DIRECTION);
        }
        if !self.ring.known {
            verdict.skip(&[Rule::SDLC_GO_AHEAD], "the link was not seen to be a loop");
        }
    }
}
