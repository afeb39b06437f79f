use ringwire_nal_loop::codec::BitOrder;
use ringwire_nal_loop::*;

const LAYOUT: Layout = Layout::ASSUMED;

fn at(house: u8, device: u8) -> (House, Device) {
    (House::new(house).unwrap(), Device::new(device).unwrap())
}

#[test]
fn the_worked_examples_pack_and_unpack() {
    let (house, device) = at(5, 2);
    for (request, word, name) in [
        (
            Request::digital_output(house, device, 0x1234),
            0x9510_1234,
            "DO",
        ),
        (Request::digital_input(house, device), 0x9540_0000, "DI"),
        (Request::status_input(house, device), 0x9508_0000, "SI"),
        (
            Request::command_output(Target::Aggregate, device, 0x11),
            0xfd20_0011,
            "CO",
        ),
    ] {
        assert_eq!(
            (LAYOUT.pack(request), LAYOUT.unpack(Word(word))),
            (Word(word), Ok(request))
        );
        assert_eq!(
            (
                request.command().name(),
                request.device().get(),
                request.data()
            ),
            (name, 2, word as u16)
        );
    }
    assert_eq!(
        LAYOUT.unpack(Word(0xe010_0000)).unwrap().target(),
        Target::House(at(24, 0).0)
    );
    assert_eq!(format!("{0} {0:?}", Word(0x1f)), "0000001f Word(0000001f)");
}

#[test]
fn there_are_24_houses_and_8_devices() {
    assert_eq!(
        [0, 25].map(House::try_from),
        [Err(Error::House(0)), Err(Error::House(25))]
    );
    assert_eq!(Device::new(8), Err(Error::Device(8)));
    assert!(House::all().map(House::get).eq(1..=24) && Device::all().map(Device::get).eq(0..8));
}

#[test]
fn an_illegal_word_says_what_is_wrong() {
    for (word, error) in [
        (0x1510_1234, Error::Sync),
        (0x8110_0000, Error::House(0)),
        (0xe510_0000, Error::House(25)),
        (0x9500_0000, Error::Command(0)),
        (0x9530_0000, Error::Command(6)),
        (0xfd40_0000, Error::Aggregate(Command::Di)),
        (0xfd08_0000, Error::Aggregate(Command::Si)),
        (0x9511_1234, Error::Response),
        (0x9540_0001, Error::Data(Command::Di)),
        (0x9508_8000, Error::Data(Command::Si)),
    ] {
        assert_eq!(LAYOUT.unpack(Word(word)), Err(error));
    }
}

#[test]
fn the_fields_tile_the_word() {
    assert_eq!(
        Field::ALL.map(Field::mask),
        [
            0x8000_0000,
            0x7c00_0000,
            0x0380_0000,
            0x0078_0000,
            0x0007_0000,
            0xffff
        ]
    );
    assert_eq!(
        Field::ALL.map(Field::name),
        ["sync", "house", "device", "command", "response", "data"]
    );
    assert_eq!(
        LAYOUT.set(Word(u32::MAX), Field::Device, 0xa),
        Word(0xfd7f_ffff)
    );
}

#[test]
fn si_returns_the_addresses_the_mode_and_the_channel() {
    let (house, device) = at(5, 2);
    let status = HouseStatus {
        house,
        device,
        remote: true,
        channel: 0x11,
    };
    assert_eq!(
        (LAYOUT.pack_status(status), LAYOUT.unpack_status(0x2a91)),
        (0x2a91, Ok(status))
    );
    assert_eq!(
        LAYOUT.pack_status(HouseStatus {
            remote: false,
            channel: 0xff,
            ..status
        }),
        0x2a7f
    );
    assert_eq!(LAYOUT.unpack_status(0x0291), Err(Error::House(0)));
    assert_eq!(
        Command::ALL.map(|command| LAYOUT.answer(command, 0xbeef).0),
        [0x4_beef, 0x2_0000, 0x1_0000, 0xbeef]
    );
}

#[test]
fn every_assumption_can_be_changed() {
    let mut layout = Layout::default();
    (
        layout.sync,
        layout.order,
        layout.first_house,
        layout.aggregate,
    ) = (false, BitOrder::Lsb, 0, 30);
    (
        layout.commands,
        layout.status_house_first,
        layout.remote,
        layout.status_sent_clear,
    ) = ([1, 2, 3, 4], false, false, false);
    let (house, device) = at(2, 1);
    let request = Request::digital_output(house, device, 1);
    assert_eq!(
        (layout.pack(request), layout.unpack(Word(0x4260_8000))),
        (Word(0x4260_8000), Ok(request))
    );
    assert_eq!(
        layout.unpack(Word(0x4210_8000)).map(Request::command),
        Ok(Command::Si)
    );
    let status = HouseStatus {
        house,
        device,
        remote: true,
        channel: 3,
    };
    assert_eq!(
        (layout.pack_status(status), layout.unpack_status(0x2103)),
        (0x2103, Ok(status))
    );
}
