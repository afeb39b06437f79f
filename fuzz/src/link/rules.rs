//! The rule checker, and frames as JSON records and as text.

use ringwire_codec::{Direction, Encoder};
use ringwire_conformance::check::{Checker, Rule, Violation};
use ringwire_link::{BitTransmitter, Event, Frame, Record, Settings, Span, Status};

use super::{events, frame};
use crate::assert_printable;
use crate::recording::Recording;

/// The octets are a mode, and then a recording, or its settings and a list of frames.
pub fn rules(data: &[u8]) {
    let Some((&mode, data)) = data.split_first() else {
        return;
    };
    let recording = Recording::parse(data);
    let settings = recording.settings;
    let events = match mode % 2 {
        0 => events(&recording, usize::MAX).unwrap_or_default(),
        _ => listed(data.get(6..).unwrap_or_default(), &settings, mode & 2 != 0),
    };
    let frames: Vec<_> = events.iter().cloned().filter_map(frame).collect();
    let check = |checker: Checker| {
        let mut violations = Vec::new();
        let mut checker = if mode & 4 != 0 {
            checker.on_a_loop()
        } else {
            checker
        };
        events
            .iter()
            .for_each(|event| checker.push(event, |violation| violations.push(violation)));
        let verdict = checker.finish(Some(recording.end), |violation| violations.push(violation));
        assert_eq!(
            (verdict.frames, verdict.violations),
            (frames.len() as u64, violations.len() as u64)
        );
        assert!(
            !verdict.passed() || violations.is_empty() && verdict.good_frames > 0,
            "{verdict:?}"
        );
        violations
    };
    let checker = || Checker::new(&settings).with_window(!mode >> 3);

    let violations = check(checker());
    for violation in violations.iter().take(8) {
        assert_printable(&violation.to_string());
    }
    for violation in &violations {
        assert!(
            (1..=frames.len() as u64).contains(&violation.place.frame),
            "{violation:?}"
        );
        assert_eq!(violation.rule.protocol(), Some(settings.protocol));
    }
    let damaged = |frame: &&Frame<'_>| !matches!(frame.status, Status::Ok | Status::Truncated);
    if let Some(frame) = frames.iter().find(damaged) {
        assert!(
            !violations.is_empty(),
            "damage passed in silence: {frame:?}"
        );
    }

    let differences = |violations: Vec<Violation>| {
        violations
            .iter()
            .filter(|it| it.rule.protocol().is_none())
            .map(|it| it.rule)
            .collect::<Vec<Rule>>()
    };
    assert_eq!(
        differences(check(checker().against(frames.clone()))),
        [],
        "a capture differs from itself"
    );
    if let Some(gone) = frames
        .iter()
        .skip(recording.piece % 8)
        .position(|frame| frame.status == Status::Ok)
    {
        let mut fewer = frames.clone();
        fewer.remove(recording.piece % 8 + gone);
        assert!(
            !differences(check(checker().against(fewer))).is_empty(),
            "an extra frame passed"
        );
    }
    frames
        .iter()
        .take(4)
        .for_each(|frame| record(frame, &settings));
}

/// Each frame is an octet of length, direction and timing, and then its octets with a right FCS.
fn listed(mut data: &[u8], settings: &Settings, timed: bool) -> Vec<Event<'static>> {
    let (mut events, mut time) = (Vec::new(), 0);
    while let Some(&head) = data.split_off_first() {
        let Some(octets) = data.split_off(..usize::from(head & 15)) else {
            break;
        };
        let direction = [
            None,
            Some(Direction::Command),
            Some(Direction::Reply),
            Some(Direction::Reply),
        ][usize::from(head >> 4 & 3)];
        time += [100, 100, 1, 1 << 50][usize::from(head >> 6)];
        let check = settings.fcs.compute(octets).to_le_bytes();
        let sealed = [octets, &check[..settings.fcs.octets()]].concat();
        let octets = if settings.protocol == ringwire_link::Protocol::Sdlc {
            &sealed
        } else {
            octets
        };
        if head & 15 == 0 {
            events.push(Event::GoAhead {
                direction,
                time: timed.then_some(time),
            });
            continue;
        }
        // Octets of a length that the protocol does not have are refused, and left out.
        let _ = Frame::read_octets(octets, settings, |mut frame| {
            (frame.direction, frame.time) = (
                direction,
                timed.then_some(Span {
                    start: time,
                    end: time + 50,
                }),
            );
            events.push(Event::Frame(frame.into_owned()));
        });
    }
    events
}

/// A frame comes back from its JSON record, and is sent as the same bits.
fn record(frame: &Frame<'static>, settings: &Settings) {
    assert_printable(&frame.summary(settings));
    let text =
        serde_json::to_string(&Record::new(frame, settings, |tick| Some(tick as f64))).unwrap();
    let again = serde_json::from_str::<Record>(&text)
        .unwrap()
        .to_frame(None)
        .expect(&text);
    assert_eq!(
        (again.status, again.direction),
        (frame.status, frame.direction),
        "{text}"
    );
    let [one, other] = [frame, &again].map(|frame| {
        let mut line = Vec::new();
        BitTransmitter::new(&Settings::new(settings.protocol))
            .unwrap()
            .encode(frame, |bits| line.push(bits.to_bitvec()));
        line
    });
    assert!(frame.status != Status::Ok || one == other, "{text}");
}
