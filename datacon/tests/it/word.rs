use ringwire_datacon::codec::{BitOrder, Parity};
use ringwire_datacon::*;

pub const SET: &str = "1100101010011111111111100000010";
pub const READ: &str = "1000101010000000000000000000000";
pub const WORD2: &str = "1001010100000000000000111111111111";

pub fn bits(text: &str) -> FrameBits {
    text.chars().map(|c| c == '1').collect()
}

pub fn set() -> Word {
    Word::set(0x2a, Magnitude::new(0x7ff).unwrap(), 0x81)
}

#[test]
fn the_worked_examples_pack_and_unpack() {
    for (word, text) in [(set(), SET), (Word::read(0x2a), READ)] {
        assert_eq!(
            (
                Layout::ASSUMED.pack(word).to_string(),
                Layout::ASSUMED.unpack(bits(text))
            ),
            (text.into(), (Status::Ok, Some(word)))
        );
    }
    let layout = datacon2::Layout::default();
    assert_eq!(
        (layout.pack(0x2a00_07ff), layout.unpack(bits(WORD2))),
        (bits(WORD2), (Status::Ok, Some(0x2a00_07ff)))
    );
}

#[test]
fn any_flipped_bit_breaks_the_key_or_the_parity() {
    for flipped in 0..31 {
        let damaged = bits(SET)
            .iter()
            .enumerate()
            .map(|(index, bit)| bit != (index == flipped))
            .collect();
        assert_eq!(
            Layout::ASSUMED.unpack(damaged).0,
            if flipped == 0 {
                Status::BadKey
            } else {
                Status::BadParity
            }
        );
    }
    assert_eq!(
        Layout::ASSUMED.unpack(bits(&SET[..30])),
        (Status::Short, None)
    );
    assert_eq!(Layout::ASSUMED.unpack(bits(WORD2)), (Status::Long, None));
}

#[test]
fn the_computer_has_three_12_bit_words() {
    let mut left = Layout::default();
    left.right_aligned = false;
    for (layout, word, words) in [
        (Layout::ASSUMED, set(), [0x82a, 0x7ff, 0x081]),
        (Layout::ASSUMED, Word::read(0xff), [0x0ff, 0, 0]),
        (left, set(), [0x950, 0x7ff, 0x810]),
    ] {
        assert_eq!(
            (
                layout.pack_computer_words(word),
                layout.unpack_computer_words(words)
            ),
            (words, Ok(word))
        );
    }
    assert_eq!(
        Layout::ASSUMED.unpack_computer_words([0x12a, 0, 0]),
        Err(Error::ComputerWord(0x12a))
    );
    assert_eq!(
        Layout::ASSUMED.unpack_computer_words([0, 0x1000, 0]),
        Err(Error::Magnitude(0x1000))
    );
}

#[test]
fn a_magnitude_has_twelve_bits_and_the_top_status_bit_is_the_malfunction_flag() {
    assert_eq!(
        (
            Magnitude::try_from(0xfff).map(Magnitude::get),
            Magnitude::wrapping(0xf123).get()
        ),
        (Ok(0xfff), 0x123)
    );
    assert_eq!(
        [0x80, 0x7f].map(|command| Layout::ASSUMED.is_malfunction(Word { command, ..set() })),
        [true, false]
    );
}

#[test]
fn every_assumption_about_the_bits_can_be_changed() {
    let mut layout = Layout::ASSUMED;
    (layout.order, layout.set, layout.parity) = (BitOrder::Lsb, false, Parity::Even);
    for (covers_key, text) in [
        (false, "1001010100111111111110100000010"),
        (true, "1001010100111111111110100000011"),
    ] {
        layout.parity_covers_key = covers_key;
        assert_eq!(
            (layout.pack(set()), layout.unpack(bits(text))),
            (bits(text), (Status::Ok, Some(set())))
        );
    }
}

#[test]
fn at_most_64_bits_are_kept() {
    let mut full = bits(&"10".repeat(32));
    full.push(true);
    assert_eq!(
        (
            full.to_string(),
            full.is_empty(),
            FrameBits::default().is_empty()
        ),
        ("10".repeat(32), false, true)
    );
    assert_eq!(format!("{:?}", bits("110")), "FrameBits(110)");
}
