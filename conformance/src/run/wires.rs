//! Compares what an encoder sent with what a vector expects, allowing what the format leaves free.

use ringwire_codec::{Direction, Level, LineCode};
use ringwire_link::{Frame, Protocol, Settings};

use crate::vector::Vector;
use crate::vector::signal::{BitLines, BitText, Runs, Wave, letter};

/// Each edge may be rounded to the other neighbouring tick.
const TICK_TOLERANCE: u64 = 1;

pub(super) fn bits(vector: &Vector, seen: &BitLines) -> Result<(), String> {
    let none = BitLines::single(BitText::new([]));
    let expected = vector.stored.bits.as_ref().unwrap_or(&none);
    same_bits(&vector.settings(), expected, seen)
}

pub(crate) fn same_bits(
    settings: &Settings,
    expected: &BitLines,
    seen: &BitLines,
) -> Result<(), String> {
    let frames = |lines: &BitLines| match (settings.protocol, lines.data.units(settings.protocol)) {
        (Protocol::Sdlc, units) => between_flags(&undo_line(&units[0], settings)),
        (_, units) => Ok(units),
    };
    let expected = frames(expected)?;
    let seen = frames(seen)?;
    for (number, (expected, seen)) in (1..).zip(expected.iter().zip(&seen)) {
        if expected != seen {
            let at = expected
                .bytes()
                .zip(seen.bytes())
                .take_while(|(one, other)| one == other)
                .count();
            let from = |bits: &str| match &bits[at..] {
                "" => "the end".into(),
                rest => format!("{rest:.24}"),
            };
            return Err(format!(
                "frame {number}, from bit {at}: expected {}, saw {}",
                from(expected),
                from(seen)
            ));
        }
    }
    if expected.len() == seen.len() {
        return Ok(());
    }
    Err(format!(
        "expected {} frames, saw {}",
        expected.len(),
        seen.len()
    ))
}

/// Undoes inversion, NRZI from a high line, and scrambling from a register of zeros. This is
/// written out so that the codecs under test do not judge themselves.
fn undo_line(text: &str, settings: &Settings) -> String {
    let mut bits: Vec<bool> = text
        .bytes()
        .map(|digit| (digit == b'1') != settings.invert)
        .collect();
    if settings.line == LineCode::Nrzi {
        bits = (0..bits.len())
            .map(|at| bits[at] == (at == 0 || bits[at - 1]))
            .collect();
    }
    if settings.g3ruh {
        let tap = |at: usize, delay| at >= delay && bits[at - delay];
        bits = (0..bits.len())
            .map(|at| bits[at] ^ tap(at, 12) ^ tap(at, 17))
            .collect();
    }
    bits.into_iter()
        .map(|bit| if bit { '1' } else { '0' })
        .collect()
}

/// The bits of each frame. A transmitter may send any fill round its frames that a receiver passes
/// over: flags, zeros after a flag, and seven ones or more. The end of such fill may be cut off.
fn between_flags(line: &str) -> Result<Vec<String>, String> {
    const FLAG: &str = "01111110";
    /// Fewer ones between two flags are a short frame.
    const ABORT: usize = 7;

    let idle = |bits: &str| !bits.contains('0');
    let is_fill = |bits: &str| bits.is_empty() || idle(bits) && bits.len() >= ABORT;
    let mut frames = Vec::new();
    let mut after = None;
    for at in (0..line.len()).filter(|at| line[*at..].starts_with(FLAG)) {
        let gap = line.get(after.unwrap_or(0)..at).unwrap_or("");
        match after {
            Some(_) if is_fill(gap.trim_start_matches('0')) => {}
            Some(_) => frames.push(gap.into()),
            None if idle(gap) => {}
            None => return Err(format!("{gap:.24} comes before the first flag")),
        }
        after = Some(at + FLAG.len());
    }
    let rest = &line[after.unwrap_or(0)..];
    if idle(rest) || after.is_some() && idle(rest.trim_start_matches('0')) || FLAG.starts_with(rest)
    {
        return Ok(frames);
    }
    Err(format!("no flag closes the bits {rest:.24}"))
}

pub(super) fn wave(vector: &Vector, seen: &Wave) -> Result<(), String> {
    let compare = |expected| same_wave(expected, seen, vector.frames().first());
    vector.stored.wave.as_ref().map_or(Ok(()), compare)
}

/// Times count from the first edge, and how long the last level lasts does not matter.
pub(crate) fn same_wave(
    expected: &Wave,
    seen: &Wave,
    frame: Option<&Frame<'_>>,
) -> Result<(), String> {
    let mut seen = seen.clone();
    // A remote takes as long as it needs: the expected pause is the shortest.
    if let Some(frame) = frame
        && (frame.protocol(), frame.direction) == (Protocol::Datacon, Some(Direction::Reply))
        && let [_, pulse, pause, ..] = &mut seen.data.0[..]
        && let [_, usual, least, ..] = expected.data.0[..]
    {
        // It is measured from the start of the frame pulse, whose end may be rounded either way.
        pause.1 = pause.1.min((usual.1 + least.1).saturating_sub(pulse.1));
    }
    let origin = |wave: &Wave| {
        wave.wires()
            .iter()
            .filter_map(|(_, runs)| runs.levels().nth(1))
            .map(|edge| edge.0)
            .min()
    };
    let edges = |wave: &Wave, runs: &Runs| -> Vec<(u64, Level)> {
        let origin = origin(wave).unwrap_or(0);
        runs.levels()
            .map(|(time, level)| (time.saturating_sub(origin), level))
            .collect()
    };
    let text = |edge: Option<&(u64, Level)>| {
        edge.map_or("no more".into(), |(time, level)| {
            format!("{} at tick {time}", letter(*level))
        })
    };
    for (name, runs) in expected.wires() {
        let other = seen.wires().into_iter().find(|wire| wire.0 == name);
        let (_, other) = other.ok_or_else(|| format!("the waveform has no `{name}` wire"))?;
        let (expected, seen) = (edges(expected, runs), edges(&seen, other));
        let agree = |(one, other): &(&(u64, Level), &(u64, Level))| {
            one.1 == other.1 && one.0.abs_diff(other.0) <= TICK_TOLERANCE
        };
        let at = expected.iter().zip(&seen).take_while(agree).count();
        if at < expected.len().max(seen.len()) {
            return Err(format!(
                "`{name}`, edge {at}: expected {}, saw {}",
                text(expected.get(at)),
                text(seen.get(at))
            ));
        }
    }
    Ok(())
}
