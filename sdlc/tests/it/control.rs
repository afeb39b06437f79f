use ringwire_codec::Direction::{Command, Reply};
use ringwire_sdlc::Modulus::{Eight, OneTwentyEight};
use ringwire_sdlc::{
    Address, Addressing, Configure, Control, FrameReject, Packet, Supervisory, Unnumbered,
};

fn control(octet: u8) -> Control {
    Control::split(&[octet], Eight).unwrap().0
}

#[test]
fn every_named_control_field_has_its_code_direction_and_data_rule() {
    let table = [
        (0x00, "I", "I", true),
        (0x01, "RR", "RR", false),
        (0x05, "RNR", "RNR", false),
        (0x09, "REJ", "REJ", false),
        (0x0d, "SREJ", "SREJ", false),
        (0x03, "UI", "UI", true),
        (0x07, "SIM", "RIM", false),
        (0x0f, "", "DM", false),
        (0x23, "UP", "", false),
        (0x43, "DISC", "RD", false),
        (0x63, "", "UA", false),
        (0x83, "SNRM", "", false),
        (0x87, "", "FRMR", true),
        (0xaf, "XID", "XID", true),
        (0xc7, "CFGR", "CFGR", true),
        (0xcf, "SNRME", "", false),
        (0xe3, "TEST", "TEST", true),
        (0xef, "", "BCN", false),
        (0x2f, "", "", false),
    ];
    for (code, command, reply, data) in table {
        for pf in [0, 0x10] {
            let control = control(code + pf);
            let name = |direction| control.name(direction).unwrap_or("");
            assert_eq!((name(Command), name(Reply)), (command, reply));
            assert_eq!(
                (control.pf(), control.allows_data()),
                (pf != 0, data),
                "{code:02x}"
            );
        }
    }
    assert_eq!(Unnumbered::from(0x93).code(), 0x83);
}

#[test]
fn the_counters_are_in_bits_1_to_3_and_5_to_7() {
    assert_eq!(
        control(0xa6),
        Control::Information {
            ns: 3,
            nr: 5,
            pf: false
        }
    );
    assert_eq!((control(0xa6).ns(), control(0xa6).nr()), (Some(3), Some(5)));
    assert_eq!(
        control(0xd5),
        Control::Supervisory {
            kind: Supervisory::Rnr,
            nr: 6,
            pf: true
        }
    );
    assert_eq!((control(0xd5).ns(), control(0x93).nr()), (None, None));
}

#[test]
fn modulo_128_takes_two_octets_except_for_unnumbered_frames() {
    let split = |octets: &'static [u8]| Control::split(octets, OneTwentyEight);
    let information = Control::Information {
        ns: 100,
        nr: 77,
        pf: true,
    };
    assert_eq!(split(&[200, 155, 9]), Some((information, &[9][..])));
    let reject = Control::Supervisory {
        kind: Supervisory::Rej,
        nr: 127,
        pf: false,
    };
    assert_eq!(split(&[0x09, 0xfe]), Some((reject, &[][..])));
    assert_eq!(
        split(&[0xdf, 9]),
        Some((
            Control::Unnumbered {
                kind: Unnumbered::SNRME,
                pf: true
            },
            &[9][..]
        ))
    );
    assert_eq!((split(&[0x01]), split(&[])), (None, None));
}

#[test]
fn every_control_field_encodes_to_the_octets_it_came_from() {
    for low in 0..=255 {
        assert!(control(low).octets(Eight).eq([low]));
        // Bits 4 to 7 of an extended S frame are reserved.
        for high in [0, 1, 0x80, 0xff]
            .into_iter()
            .filter(|_| low & 3 != 1 || low < 16)
        {
            let octets = [low, high];
            let (control, rest) = Control::split(&octets, OneTwentyEight).unwrap();
            assert!(
                control
                    .octets(OneTwentyEight)
                    .chain(rest.iter().copied())
                    .eq(octets)
            );
        }
    }
    assert!(
        Control::Information {
            ns: 9,
            nr: 10,
            pf: false
        }
        .octets(Eight)
        .eq([0x42])
    );
}

#[test]
fn sequence_numbers_wrap() {
    assert_eq!(
        (
            Eight.next(6),
            Eight.next(7),
            OneTwentyEight.next(7),
            OneTwentyEight.next(127)
        ),
        (7, 0, 8, 0)
    );
    assert_eq!(
        (Eight.distance(6, 1), OneTwentyEight.distance(6, 1)),
        (3, 123)
    );
}

#[test]
fn an_extended_address_ends_at_its_first_odd_octet() {
    let split = |octets: &'static [u8], addressing| {
        Address::split(octets, addressing)
            .map(|(address, rest)| (address.octets().to_vec(), rest.len()))
    };
    assert_eq!(
        split(&[2, 4, 7, 3], Addressing::Extended),
        Some((vec![2, 4, 7], 1))
    );
    assert_eq!(split(&[2, 4, 7, 3], Addressing::Single), Some((vec![2], 3)));
    assert_eq!(split(&[0, 3], Addressing::Extended), Some((vec![0], 1)));
    assert_eq!(split(&[2, 4], Addressing::Extended), None);
    assert_eq!(Packet::parse(&[0xc1], Addressing::Single, Eight), None);
}

#[test]
fn ff_is_everyone_and_00_no_one() {
    for (octet, everyone, no_one) in [
        (0xff, true, false),
        (0x00, false, true),
        (0xc1, false, false),
    ] {
        let octets = [octet, 0x33];
        let address = Packet::parse(&octets, Addressing::Single, Eight)
            .unwrap()
            .address;
        assert_eq!(
            (address.is_broadcast(), address.is_no_station()),
            (everyone, no_one)
        );
    }
}

#[test]
fn frmr_carries_the_rejected_control_the_counts_and_the_reasons() {
    let reject = FrameReject {
        rejected: control(0x3f),
        ns: 3,
        nr: 5,
        response: true,
        reasons: FrameReject::W,
    };
    let plain = FrameReject {
        response: false,
        reasons: FrameReject::X + FrameReject::Y + FrameReject::Z,
        ..reject
    };
    for (reject, modulus, data) in [
        (reject, Eight, &[0x3f, 0xb6, 0x01][..]),
        (plain, Eight, &[0x3f, 0xa6, 0x0e]),
        (reject, OneTwentyEight, &[0x3f, 0x00, 0x06, 0x0b, 0x01]),
        (plain, OneTwentyEight, &[0x3f, 0x00, 0x06, 0x0a, 0x0e]),
    ] {
        assert_eq!(FrameReject::parse(data, modulus), Some(reject));
        assert_eq!(reject.octets(modulus).collect::<Vec<_>>(), data);
        assert_eq!(FrameReject::parse(&data[1..], modulus), None);
    }
}

#[test]
fn cfgr_turns_a_function_on_with_its_lowest_bit() {
    use Configure::*;
    let functions = [0, 1, 2, 3, 5, 8, 0x0b, 0x0c].map(Configure::from);
    let expected = [
        Clear,
        Other(1),
        BeaconTest(false),
        BeaconTest(true),
        Monitor(true),
        Wrap(false),
        SelfTest(true),
        ModifiedLinkTest(false),
    ];
    assert_eq!(functions, expected);
    assert!((0..=255).all(|octet| u8::from(Configure::from(octet)) == octet));
}
