//! The controller and the houses.

use std::cell::Cell;

use proptest::prelude::*;
use ringwire_nal_loop::station::{
    Adc, Answer, Busy, Controller, DeviceController, Fault, HouseLogicUnit,
};
use ringwire_nal_loop::{Device, House, HouseStatus, Layout, Request, Target, Word};

type Unit = HouseLogicUnit<[u16; 32]>;

fn house(number: u8) -> House {
    House::new(number).unwrap()
}

fn device() -> Device {
    Device::new(2).unwrap()
}

fn unit(number: u8) -> Unit {
    HouseLogicUnit::new(house(number), [[0; 32]; 8])
}

fn judge(request: Request, returned: u32) -> Result<Answer, Fault> {
    let mut controller = Controller::new(100);
    controller.request(request).unwrap();
    controller.transmit(0).unwrap();
    let outcome = controller.receive(Word(returned)).unwrap();
    assert_eq!(outcome.request, request);
    outcome.result
}

#[test]
fn co_selects_the_channel_that_do_and_di_then_use() {
    let mut unit = unit(5);
    assert_eq!(unit.pass(Word(0x9520_0011)), Word(0x9522_0011));
    assert_eq!(unit.pass(Word(0x9510_beef)), Word(0x9511_beef));
    assert_eq!(
        unit.obeyed(),
        Some(Request::digital_output(house(5), device(), 0xbeef))
    );
    assert_eq!(unit.device_mut(device())[0x11], 0xbeef);
    assert_eq!(unit.pass(Word(0x9540_0000)), Word(0x9544_beef));
    assert_eq!(unit.pass(Word(0x9508_0000)), Word(0x9508_2a91));
    // Device 3 has a channel register of its own.
    assert_eq!(unit.pass(Word(0x9588_0000)), Word(0x9588_2b80));
}

#[test]
fn a_channel_register_holds_seven_bits_and_a_missing_channel_reads_zero() {
    let mut unit = HouseLogicUnit::new(house(5), [[7; 4]; 8]);
    unit.pass(Word(0x9520_ffc5));
    assert_eq!(unit.status(device()).channel, 0x45);
    unit.pass(Word(0x9510_1234));
    assert_eq!(unit.pass(Word(0x9540_0000)), Word(0x9544_0000));
    assert_eq!(*unit.device_mut(device()), [7; 4]);
}

#[test]
fn every_house_obeys_an_aggregate_command_though_the_first_has_answered() {
    let mut ring: Vec<Unit> = (1..=24).map(unit).collect();
    let returned = ring
        .iter_mut()
        .fold(Word(0xfd20_0011), |word, unit| unit.pass(word));
    assert_eq!(returned, Word(0xfd22_0011));
    for unit in &ring {
        assert_eq!(unit.status(device()).channel, 0x11);
        assert_eq!(
            unit.obeyed(),
            Some(Request::command_output(Target::Aggregate, device(), 0x11))
        );
    }
}

#[test]
fn a_house_leaves_alone_what_is_not_a_legal_request_to_it() {
    let mut unit = unit(5);
    // House 6; no sync bit; two commands; no command; aggregate DI; aggregate SI.
    for word in [
        0x9910_1234,
        0x1510_1234,
        0x9530_1234,
        0x9500_1234,
        0xfd40_0000,
        0xfd08_0000,
    ] {
        unit.pass(Word(0x9508_0000));
        assert_eq!(unit.pass(Word(word)), Word(word));
        assert_eq!(unit.obeyed(), None);
    }
}

#[test]
fn a_house_can_set_bits_and_never_clear_one() {
    let mut unit = HouseLogicUnit::new(house(5), [[0x0ff0; 1]; 8]);
    assert_eq!(unit.pass(Word(0x9540_00ff)), Word(0x9544_0fff));
    assert_eq!(
        unit.obeyed(),
        Some(Request::digital_input(house(5), device()))
    );
}

#[test]
fn a_house_in_local_mode_can_be_read_but_not_set() {
    let mut unit = HouseLogicUnit::new(house(5), [[0xbeef; 1]; 8]);
    unit.set_remote(false);
    assert_eq!(unit.pass(Word(0x9510_1234)), Word(0x9510_1234));
    assert_eq!(unit.pass(Word(0x9520_0011)), Word(0x9520_0011));
    assert_eq!(unit.pass(Word(0x9540_0000)), Word(0x9544_beef));
    assert_eq!(unit.pass(Word(0x9508_0000)), Word(0x9508_2a00));
}

#[test]
fn the_adc_converts_on_co_and_holds_the_result() {
    let volts = Cell::new(0x100);
    let mut adcs = [(); 8].map(|()| Adc::new(|channel| volts.get() + u16::from(channel)));
    let devices = adcs.each_mut().map(|adc| adc as &mut dyn DeviceController);
    let mut unit = HouseLogicUnit::new(house(5), devices);
    assert_eq!(unit.pass(Word(0x9540_0000)), Word(0x9544_0000));
    unit.pass(Word(0x9520_0011));
    volts.set(0x200);
    unit.pass(Word(0x9510_ffff));
    assert_eq!(unit.pass(Word(0x9540_0000)), Word(0x9544_0111));
    unit.pass(Word(0x9520_0011));
    assert_eq!(unit.pass(Word(0x9540_0000)), Word(0x9544_0211));
}

#[test]
fn a_word_that_stops_short_is_not_obeyed() {
    let mut banks = [[0; 1]; 8];
    let mut unit = HouseLogicUnit::new(house(5), banks.each_mut());
    for slot in 0..31 {
        unit.clock(Word(0x9510_ffff).slot(slot));
    }
    assert_eq!(unit.pass(Word(0x9590_1234)), Word(0x9591_1234));
    assert_eq!(banks.concat(), [0, 0, 0, 0x1234, 0, 0, 0, 0]);
}

#[test]
fn both_ends_follow_another_layout() {
    let mut layout = Layout::ASSUMED;
    layout.first_house = 0;
    let mut controller = Controller::new(100).with_layout(layout);
    controller
        .request(Request::digital_output(house(6), device(), 0x1234))
        .unwrap();
    assert_eq!(controller.transmit(0), Some(Word(0x9510_1234)));
    assert_eq!(
        unit(6).with_layout(layout).pass(Word(0x9510_1234)),
        Word(0x9511_1234)
    );
}

#[test]
fn the_controller_reads_the_answer_to_each_command() {
    let (house, device) = (house(5), device());
    let status = HouseStatus {
        house,
        device,
        remote: true,
        channel: 0x11,
    };
    for (request, returned, answer) in [
        (
            Request::digital_output(house, device, 0x1234),
            0x9511_1234,
            Answer::Done,
        ),
        (
            Request::command_output(Target::Aggregate, device, 0x11),
            0xfd22_0011,
            Answer::Done,
        ),
        (
            Request::digital_input(house, device),
            0x9544_beef,
            Answer::Data(0xbeef),
        ),
        (
            Request::status_input(house, device),
            0x9508_2a91,
            Answer::Status(status),
        ),
    ] {
        assert_eq!(judge(request, returned), Ok(answer));
    }
}

#[test]
fn the_controller_tells_a_silent_house_from_a_corrupted_word() {
    let request = Request::digital_output(house(5), device(), 0x1234);
    assert_eq!(judge(request, 0x9510_1234), Err(Fault::NoResponse));
    let fault = judge(request, 0x9511_1235).unwrap_err();
    assert_eq!(
        fault.to_string(),
        "the word returned as 95111235, not 95111234"
    );
}

#[test]
fn one_word_is_on_the_ring_at_a_time_until_it_times_out() {
    let request = Request::digital_input(house(5), device());
    let mut controller = Controller::new(100);
    assert_eq!(controller.transmit(0), None);
    controller.request(request).unwrap();
    assert_eq!(
        (controller.deadline(), controller.receive(Word(0x9544_0000))),
        (None, None)
    );
    assert_eq!(controller.transmit(50), Some(Word(0x9540_0000)));
    assert_eq!(
        (controller.request(request), controller.transmit(60)),
        (Err(Busy), None)
    );
    assert_eq!(
        (controller.deadline(), controller.expire(149)),
        (Some(150), None)
    );
    assert_eq!(controller.expire(150).unwrap().result, Err(Fault::TimeOut));
    assert_eq!(
        (controller.deadline(), controller.request(request)),
        (None, Ok(()))
    );
}

proptest! {
    #[test]
    fn words_clocked_back_to_back_pass_as_they_do_one_by_one(
        words in prop::collection::vec(any::<u32>().prop_map(|word| word & 0x03ff_ffff | 0x9400_0000), 0..20),
    ) {
        let (mut whole, mut by_bit) = (unit(5), unit(5));
        for word in words.into_iter().map(Word) {
            let passed = whole.pass(word);
            prop_assert_eq!((passed.0 & word.0, passed.0 >> 19), (word.0, word.0 >> 19));
            for slot in 0..32 {
                prop_assert_eq!(by_bit.clock(word.slot(slot)), passed.slot(slot));
            }
        }
    }
}
