//! Every layer at once: changes or bits to frames, with any settings.

use ringwire_codec::{Change, Decoder, Direction, Edge, LineCode, Period};
use ringwire_conformance::fuzz::check_decoder;
use ringwire_link::{BitReceiver, Content, Event, Frame, Line, Protocol, WaveReceiver, Wiring};

use super::{events, frame};
use crate::recording::Recording;

/// A receiver that takes one line's edges.
struct OneLine(WaveReceiver, Option<Edge>);

impl Decoder for OneLine {
    type Input = [Edge];
    type Output<'a> = Event<'a>;

    fn decode(&mut self, input: &[Edge], mut sink: impl FnMut(Event<'_>)) {
        let mut changes = Vec::new();
        for edge in input {
            let wires = |edge: Edge| [edge.level, edge.clock.into()];
            let before = self.1.replace(*edge).map(wires);
            let changed = (0..).zip(wires(*edge)).filter(|(wire, level)| {
                before.is_none_or(|before| before[*wire as usize] != *level)
            });
            changes.extend(changed.map(|(channel, level)| Change {
                time: edge.time,
                channel,
                level,
            }));
        }
        self.0.decode(&changes, &mut sink);
    }

    fn finish(&mut self, mut sink: impl FnMut(Event<'_>)) {
        if let Some(last) = self.1.take() {
            self.0.advance(last.time, &mut sink);
        }
        self.0.finish(sink);
    }
}

/// The octets are a mode, and then a recording, or its settings and the properties' choices.
pub fn receiver(data: &[u8]) {
    let Some((&mode, data)) = data.split_first() else {
        return;
    };
    let recording = Recording::parse(data);
    let (mut settings, choices) = (recording.settings, data.get(6..).unwrap_or_default());
    match mode % 4 {
        1 => {
            if let Ok(receiver) = BitReceiver::new(&settings) {
                check_decoder(choices, &settings, receiver, frame);
            }
        }
        2 => {
            let sdlc = settings.protocol == Protocol::Sdlc;
            let clocked = sdlc
                && recording.wiring.line.clock.is_some()
                && matches!(settings.line, LineCode::Nrz | LineCode::Nrzi);
            let ticks = settings.period.unwrap().ticks();
            settings.period = Period::new(ticks.clamp(48.0, 1e9).round()).filter(|_| !clocked);
            (settings.glitch, settings.max_frame) = (0, settings.max_frame.min(24));
            settings.bipolar &= !clocked;
            let line = Line::new(0)
                .with_clock((clocked || settings.protocol == Protocol::Nal).then_some(1));
            let receiver = WaveReceiver::new(&settings, Wiring::new(line, None)).unwrap();
            check_decoder(
                &choices[..choices.len().min(400)],
                &settings,
                OneLine(receiver, None),
                |event| frame(untimed(event).0),
            );
        }
        _ => {
            let [whole, split] = [usize::MAX, recording.piece].map(|piece| {
                let mut events = events(&recording, piece).unwrap_or_default();
                // One line may overtake the other, as `WaveReceiver` documents. In DATACON2 a
                // direction does not tell the line.
                if settings.protocol == Protocol::Datacon2 {
                    events.sort_by_cached_key(|event| format!("{event:?}"));
                }
                events.sort_by_key(is_reply);
                events
            });
            let same = whole.len() == split.len()
                && whole
                    .iter()
                    .zip(&split)
                    .all(|(one, other)| alike(one, other));
            assert!(
                same || !recording.is_ordered(),
                "whole: {whole:?}\nsplit: {split:?}"
            );
        }
    }
}

fn is_reply(event: &Event<'_>) -> bool {
    let direction = match event {
        Event::Frame(frame) => frame.direction,
        Event::GoAhead { direction, .. } => *direction,
        _ => None,
    };
    direction == Some(Direction::Reply)
}

/// The event without its times, and those.
fn untimed(mut event: Event<'_>) -> (Event<'_>, [u64; 2]) {
    let times = match &mut event {
        Event::Frame(frame) => frame.time.take().map(|time| [time.start, time.end]),
        Event::GoAhead { time, .. } => time.take().map(|time| [time; 2]),
        _ => None,
    };
    (event, times.unwrap_or_default())
}

/// A time within a run of equal bits is interpolated, so where the run is cut changes its rounding.
/// So it does for the count of a run that is too long for an `f64` to hold exactly.
fn alike(one: &Event<'static>, other: &Event<'static>) -> bool {
    let [(mut one, times), (mut other, others)] = [untimed(one.clone()), untimed(other.clone())];
    let [bits, other_bits] = [&mut one, &mut other].map(|event| match event {
        Event::Frame(Frame {
            content: Content::Sdlc { bit_len, .. },
            ..
        }) => std::mem::take(bit_len),
        _ => 0,
    });
    one == other
        && bits.abs_diff(other_bits) <= bits >> 48
        && times
            .iter()
            .zip(others)
            .all(|(time, other)| time.abs_diff(other) <= 2 + (other >> 48))
}
