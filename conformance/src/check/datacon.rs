//! The rules of Datacon and DATACON2, which are alike: one command, then one reply.

use ringwire_codec::Direction;
use ringwire_link::{Content, Frame, Protocol, Span, Status};

use super::{NO_WAVEFORM, ONE_DIRECTION, Place, Rule, Sink, Verdict, Violation};

/// What differs between the two.
#[derive(Debug)]
struct Dialect {
    bits: u64,
    /// How many frame times a central waits for an answer: 1 ms at the usual speed.
    patience: u64,
    /// The bits that a reply repeats.
    repeated: u64,
    widths: &'static str,
    pulse: Rule,
    key: Rule,
    parity: Rule,
    length: Rule,
    stray: Rule,
    no_answer: Rule,
    time_out: Rule,
    unasked: Rule,
    mismatch: Rule,
}

const DATACON: Dialect = Dialect {
    bits: 31,
    patience: 2,
    repeated: 9,
    widths: "pulses of 1, 3 and 5 units",
    pulse: Rule::DATACON_PULSE,
    key: Rule::DATACON_KEY,
    parity: Rule::DATACON_PARITY,
    length: Rule::DATACON_LENGTH,
    stray: Rule::DATACON_STRAY,
    no_answer: Rule::DATACON_NO_ANSWER,
    time_out: Rule::DATACON_TIME_OUT,
    unasked: Rule::DATACON_UNASKED,
    mismatch: Rule::DATACON_MISMATCH,
};

const DATACON2: Dialect = Dialect {
    bits: 34,
    patience: 15,
    repeated: 8,
    widths: "a change of polarity in the middle of each cell",
    pulse: Rule::DATACON2_PULSE,
    key: Rule::DATACON2_KEY,
    parity: Rule::DATACON2_PARITY,
    length: Rule::DATACON2_LENGTH,
    stray: Rule::DATACON2_STRAY,
    no_answer: Rule::DATACON2_NO_ANSWER,
    time_out: Rule::DATACON2_TIME_OUT,
    unasked: Rule::DATACON2_UNASKED,
    mismatch: Rule::DATACON2_MISMATCH,
};

#[derive(Debug)]
struct Command {
    place: Place,
    repeated: Vec<bool>,
    name: String,
}

#[derive(Debug)]
enum Turn {
    /// The capture has just begun.
    Start,
    /// Damage has hidden whose turn it is.
    Unknown,
    Central,
    Remote(Command),
}

#[derive(Debug)]
pub(super) struct Rules {
    dialect: &'static Dialect,
    turn: Turn,
    /// The last frame, if it broke off, and how many bits it had.
    broken: Option<(Span, u64)>,
    directed: bool,
    timed: bool,
}

impl Rules {
    pub fn new(protocol: Protocol) -> Self {
        let dialect = if protocol == Protocol::Datacon {
            &DATACON
        } else {
            &DATACON2
        };
        Self {
            dialect,
            turn: Turn::Start,
            broken: None,
            directed: false,
            timed: false,
        }
    }

    pub fn frame(&mut self, frame: &Frame<'_>, place: Place, sink: Sink<'_>) {
        let (bits, name) = match frame.content {
            Content::Datacon { bits, word, .. } => (
                bits,
                word.map(|word| {
                    format!(
                        "a {} of {:02x}",
                        if word.set { "set" } else { "read" },
                        word.address
                    )
                }),
            ),
            Content::Datacon2 { bits, word, .. } => {
                (bits, word.map(|word| format!("address {:02x}", word >> 24)))
            }
            _ => return,
        };
        self.directed |= frame.direction.is_some();
        self.timed |= frame.time.is_some();
        let count = bits.len() as u64;
        let broken = frame
            .time
            .filter(|_| name.is_none())
            .map(|time| (time, count));
        let before = std::mem::replace(&mut self.broken, broken);
        let Some(name) = name.filter(|_| frame.status == Status::Ok) else {
            // One pulse that is stretched into a frame pulse breaks a frame into two.
            let remainder = before
                .zip(broken)
                .is_some_and(|((before, had), (time, _))| {
                    had + count < self.dialect.bits
                        && time.start.saturating_sub(before.end) / 2
                            <= before.end.saturating_sub(before.start) / (had + 1)
                });
            let turn = std::mem::replace(&mut self.turn, Turn::Unknown);
            if !remainder {
                let whole_command =
                    frame.direction == Some(Direction::Command) && count == self.dialect.bits;
                if let (Turn::Remote(command), true) = (turn, whole_command) {
                    sink(self.no_answer(&command));
                }
                self.framing(frame, place, count).into_iter().for_each(sink);
            }
            return;
        };
        let this = Command {
            place,
            repeated: bits
                .iter()
                .skip(1)
                .take(self.dialect.repeated as usize)
                .collect(),
            name,
        };
        match (
            frame.direction,
            std::mem::replace(&mut self.turn, Turn::Central),
        ) {
            (Some(Direction::Command), turn) => {
                if let Turn::Remote(command) = turn {
                    sink(self.no_answer(&command));
                }
                self.turn = Turn::Remote(this);
            }
            (Some(Direction::Reply), Turn::Remote(command))
                if command.repeated != this.repeated =>
            {
                let wrong = (1..)
                    .zip(command.repeated.iter().zip(&this.repeated))
                    .filter(|(_, (a, b))| a != b);
                let violation = place.breaks(
                    self.dialect.mismatch,
                    format!("the reply to {}", command.name),
                    format!("one to {}", this.name),
                );
                sink(
                    violation
                        .related_to(command.place)
                        .at_bits(wrong.map(|(bit, _)| bit)),
                );
            }
            (Some(Direction::Reply), turn @ (Turn::Start | Turn::Central)) => {
                let late = frame
                    .time
                    .is_some_and(|time| self.is_long(time.start, time));
                if late || matches!(turn, Turn::Central) {
                    sink(place.breaks(
                        self.dialect.unasked,
                        "a command",
                        format!("a reply to {}", this.name),
                    ));
                }
            }
            _ => {}
        }
    }

    /// Whether `silence` is longer than a central waits, at the speed of the frame at `time`.
    fn is_long(&self, silence: u64, time: Span) -> bool {
        silence / self.dialect.patience > time.end.saturating_sub(time.start)
    }

    fn no_answer(&self, command: &Command) -> Violation {
        command.place.breaks(
            self.dialect.no_answer,
            format!("a reply to {}", command.name),
            "no answer",
        )
    }

    fn framing(&self, frame: &Frame<'_>, place: Place, count: u64) -> Option<Violation> {
        let dialect = self.dialect;
        let length = |rule| {
            place.breaks(
                rule,
                format!("{} bits after the frame pulse", dialect.bits),
                if count == dialect.bits {
                    "only half of the last".into()
                } else {
                    count.to_string()
                },
            )
        };
        Some(match frame.status {
            Status::BadKey => place.breaks(dialect.key, "a key of 1", "0").at_bits([0]),
            Status::BadParity => place
                .breaks(dialect.parity, "odd parity", "even")
                .at_bits([dialect.bits - 1]),
            Status::BadPulse => {
                place.breaks(dialect.pulse, dialect.widths, "a pulse of another width")
            }
            Status::Stray => place.breaks(dialect.stray, "a frame pulse", "data without one"),
            Status::Short if frame.direction == Some(Direction::Reply) => length(dialect.time_out),
            Status::Short | Status::Long => length(dialect.length),
            _ => return None,
        })
    }

    pub fn finish(self, end: Option<u64>, verdict: &mut Verdict, sink: Sink<'_>) {
        if let Turn::Remote(command) = &self.turn
            && let Some((time, end)) = command.place.time.zip(end)
            && self.is_long(end.saturating_sub(time.end), time)
        {
            sink(self.no_answer(command));
        }
        let dialect = self.dialect;
        if !self.timed {
            verdict.skip(&[dialect.pulse, dialect.stray], NO_WAVEFORM);
        }
        if !self.directed {
            verdict.skip(
                &[
                    dialect.no_answer,
                    dialect.time_out,
                    dialect.unasked,
                    dialect.mismatch,
                ],
                ONE_DIRECTION,
            );
        }
    }
}
