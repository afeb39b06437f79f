//! Pairing NAL words with their returns while several are in flight.

use ringwire_codec::Direction;
use ringwire_conformance::check::Checker;
use ringwire_link::nal::Word;
use ringwire_link::{Event, Frame, Protocol, Settings, Span};

/// Sends `data` as DO words, 40 ticks apart, round a ring of 100. The capture begins at `from`.
fn broken_rules(
    data: &[u32],
    from: u64,
    fault: impl Fn(usize, u32) -> Option<u32>,
) -> Vec<&'static str> {
    let mut words = Vec::new();
    for ((index, data), start) in data.iter().enumerate().zip((10..).step_by(40)) {
        words.push((start, Direction::Command, 0x9510_0000 + data));
        words.extend(
            fault(index, 0x9511_0000 + data).map(|word| (start + 100, Direction::Reply, word)),
        );
    }
    words.sort_by_key(|word| word.0);
    let (mut checker, mut broken) = (Checker::new(&Settings::new(Protocol::Nal)), Vec::new());
    for (start, direction, word) in words.into_iter().filter(|word| word.0 >= from) {
        let mut frame = Frame::nal(Word(word)).with_direction(Some(direction));
        frame.time = Some(Span {
            start: start - from,
            end: start - from + 32,
        });
        checker.push(&Event::Frame(frame), |violation| {
            broken.push(violation.rule.id())
        });
    }
    checker.finish(Some(data.len() as u64 * 40 + 180 - from), |violation| {
        broken.push(violation.rule.id())
    });
    broken
}

const COUNTING: [u32; 8] = [0, 1, 2, 3, 4, 5, 6, 7];

#[test]
fn a_flipped_bit_is_one_fault_even_if_it_makes_another_words_echo() {
    for word in 0..8 {
        for bit in [1, 2, 0x100] {
            assert_eq!(
                broken_rules(&COUNTING, 0, |index, echo| Some(if index == word {
                    echo ^ bit
                } else {
                    echo
                })),
                ["nal-echo"],
                "{word} {bit}"
            );
        }
    }
}

#[test]
fn a_lost_word_is_one_fault_wherever_it_is() {
    for word in 0..8 {
        assert_eq!(
            broken_rules(&COUNTING, 0, |index, echo| (index != word).then_some(echo)),
            ["nal-lost-word"],
            "{word}"
        );
    }
}

#[test]
fn a_capture_that_begins_with_words_in_flight_is_not_blamed() {
    for from in [0, 20, 60, 100, 140] {
        assert_eq!(
            broken_rules(&COUNTING, from, |_, echo| Some(echo)),
            [""; 0],
            "{from}"
        );
    }
}
