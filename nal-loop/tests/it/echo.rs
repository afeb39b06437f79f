use ringwire_nal_loop::*;

fn echo(sent: u32, returned: u32) -> Echo {
    Layout::ASSUMED.check_echo(Word(sent), Word(returned))
}

#[test]
fn a_flipped_bit_is_caught_and_named_wherever_its_value_is_known() {
    for (sent, returned, caught, unverified) in [
        (0x9510_1234, 0x9511_1234, 32, 0),
        (0xfd20_0011, 0xfd22_0011, 32, 0),
        (0x9540_0000, 0x9544_beef, 16, 0xffff),
        (0x9508_0000, 0x9508_2a91, 24, 0xff),
    ] {
        assert_eq!(
            (
                echo(sent, returned).verdict(),
                echo(sent, returned).unverified
            ),
            (Verdict::Good, unverified)
        );
        for slot in 0..32 {
            let echo = echo(sent, returned ^ (1 << (31 - slot)));
            let named: Vec<_> = echo
                .wrong_bits()
                .map(|bit| (bit.slot, bit.field.slots().contains(&slot), bit.expected))
                .collect();
            assert_eq!(
                named,
                Vec::from_iter((slot < caught).then_some((slot, true, Word(returned).slot(slot))))
            );
        }
    }
}

#[test]
fn a_word_that_returns_untouched_is_a_missing_response() {
    for sent in [0x9510_1234, 0x9540_0000, 0x9508_0000] {
        assert_eq!(echo(sent, sent).verdict(), Verdict::NoResponse);
    }
    assert_eq!(echo(0x9540_0000, 0x9540_beef).verdict(), Verdict::Corrupted);
    assert_eq!(echo(0x9510_1234, 0x9510_1235).expected(), Word(0x9511_1234));
}

#[test]
fn a_house_cannot_clear_a_bit() {
    assert_eq!(
        (
            echo(0x9540_0003, 0x9544_0001).wrong,
            echo(0x9540_0003, 0x9544_0001).unverified
        ),
        (2, 0xfffc)
    );
    assert_eq!(echo(0x9511_1234, 0x9511_1234).wrong, 0);
}

#[test]
fn after_an_illegal_command_only_the_first_13_bits_are_known() {
    assert_eq!(
        (
            echo(0x9500_0000, 0x9587_ffff).wrong,
            echo(0x9500_0000, 0).unverified
        ),
        (0x0080_0000, 0x7_ffff)
    );
}

#[test]
fn output_data_need_not_be_assumed_to_return() {
    let mut layout = Layout::ASSUMED;
    layout.output_echoed = false;
    assert_eq!(
        layout
            .check_echo(Word(0x9510_0000), Word(0x9511_1234))
            .verdict(),
        Verdict::Good
    );
}
