//! Whether an answer is what a vector expects.

use ringwire_link::Protocol;
use serde_json::Value;

use super::feature::STATUSES;
use super::message::{Answer, Description};
use super::wires;
use crate::vector::record::{self, Fields};
use crate::vector::{Operation, Validity, Vector};

/// Times may be off by this share of a frame, about a quarter of a bit in a short one.
const TIME_TOLERANCE: f64 = 1.0 / 128.0;

pub(super) fn judge(
    vector: &Vector,
    description: &Description,
    answer: &Answer,
) -> Result<(), String> {
    if let Some(error) = &answer.error {
        return Err(format!("it reports an error: {error}"));
    }
    let missing = |field| format!("the answer has no `{field}`");
    match vector.operation() {
        Operation::Decode => {
            let seen = answer.frames.as_ref().ok_or_else(|| missing("frames"))?;
            frames(vector, seen, description.has(STATUSES))
        }
        Operation::Check => violations(
            vector,
            answer
                .violations
                .as_ref()
                .ok_or_else(|| missing("violations"))?,
        ),
        Operation::Encode => {
            wires::bits(vector, answer.bits.as_ref().ok_or_else(|| missing("bits"))?)
        }
        Operation::Transmit => {
            wires::wave(vector, answer.wave.as_ref().ok_or_else(|| missing("wave"))?)
        }
    }
}

fn violations(vector: &Vector, seen: &[String]) -> Result<(), String> {
    let expected = vector.stored.rule.as_slice();
    if seen == expected || seen.is_empty() && vector.result() == Validity::Acceptable {
        return Ok(());
    }
    let list = |rules: &[String]| match rules {
        [] => "no violation".into(),
        _ => rules.join(", "),
    };
    Err(format!("expected {}, saw {}", list(expected), list(seen)))
}

fn frames(vector: &Vector, seen: &[Fields], statuses: bool) -> Result<(), String> {
    let protocol = vector.protocol();
    let optional = vector.result() == Validity::Acceptable;
    let counts = |frame: &&Fields| frame.is_sound() || statuses && !optional;
    let mut expected = vector
        .stored
        .frames
        .iter()
        .zip(1..)
        .filter(|(frame, _)| counts(frame));
    for seen in seen.iter().filter(counts) {
        let partner =
            expected.find(|(frame, _)| !optional || compare(protocol, frame, seen).is_ok());
        let Some((frame, number)) = partner else {
            return Err(format!("an unexpected frame: {}", brief(protocol, seen)));
        };
        compare(protocol, frame, seen).map_err(|cause| format!("frame {number}: {cause}"))?;
    }
    match expected.next().filter(|_| !optional) {
        Some((frame, number)) => Err(format!(
            "frame {number} is missing: {}",
            brief(protocol, frame)
        )),
        None => Ok(()),
    }
}

/// Every field that the vector lists must agree if it is given, and some must be given.
fn compare(protocol: Protocol, expected: &Fields, seen: &Fields) -> Result<(), String> {
    if expected.status() != seen.status() {
        return Err(format!(
            "expected {}, saw {}",
            brief(protocol, expected),
            brief(protocol, seen)
        ));
    }
    let seconds = |name| expected.get(name).and_then(Value::as_f64);
    let length = seconds("end")
        .zip(seconds("start"))
        .map_or(0.0, |(end, start)| end - start);
    let required = [
        record::content(protocol),
        record::parsed(protocol),
        &["direction"],
    ]
    .concat();
    let (main, others): (Vec<_>, Vec<_>) = expected
        .iter()
        .partition(|(name, _)| required.contains(name));
    for (name, value) in main.into_iter().chain(others) {
        let agrees = match (value, seen.get(name)) {
            (_, None) if expected.is_sound() && required.contains(&name) => {
                return Err(format!("expected `{name}` {}, saw none", short(value)));
            }
            (_, None) => true,
            // How much of a damaged frame is kept is a receiver's own affair.
            _ if !expected.is_sound() && matches!(name, "bytes" | "word" | "bits") => true,
            (Value::String(one), Some(Value::String(other))) => one.eq_ignore_ascii_case(other),
            (_, Some(other)) if matches!(name, "start" | "end") => {
                let times = value.as_f64().zip(other.as_f64());
                times.is_some_and(|(one, other)| {
                    (one - other).abs() <= length * TIME_TOLERANCE + 1e-12
                })
            }
            (_, Some(other)) => value == other,
        };
        if !agrees {
            let other = seen.get(name).map_or_else(String::new, short);
            return Err(format!("expected `{name}` {}, saw {other}", short(value)));
        }
    }
    Ok(())
}

fn short(value: &Value) -> String {
    const WHOLE: usize = 48;

    match value.as_str() {
        Some(text) if text.len() > WHOLE => format!("{text:.32}… ({} digits)", text.len()),
        Some(text) => text.into(),
        None => value.to_string(),
    }
}

fn brief(protocol: Protocol, frame: &Fields) -> String {
    let content = record::content(protocol)
        .iter()
        .filter_map(|name| frame.get(name));
    let words: Vec<_> = [frame.status().into()]
        .into_iter()
        .chain(content.map(short))
        .collect();
    words.join(" ").trim_end().into()
}
