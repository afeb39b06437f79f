//! The stations of the NAL loop, Datacon and DATACON2, against plain models.

use arbitrary::{Result, Unstructured};
use ringwire_datacon::station::{Central, Remote};
use ringwire_datacon::{self as datacon, Magnitude, datacon2};
use ringwire_nal_loop::station::{Answer, Controller, Fault, HouseLogicUnit};
use ringwire_nal_loop::{Command, House, Request, Target, Word};

/// A house is a memory for each channel of its devices, and the controller reads what it wrote.
pub fn nal(input: &mut Unstructured<'_>) -> Result<()> {
    let house: House = input.arbitrary()?;
    let mut unit = HouseLogicUnit::new(house, [[0u16; 256]; 8]);
    let mut controller = Controller::new(input.arbitrary()?);
    let (mut memory, mut selected) = ([[0; 256]; 8], [0; 8]);
    while !input.is_empty() {
        let (request, now, noise): (Request, u64, Option<Word>) = input.arbitrary()?;
        if let Some(noise) = noise {
            let passed = unit.clone().pass(noise);
            assert_eq!(passed.0 & noise.0, noise.0, "a house only adds ones");
            (0..noise.0 % 32).for_each(|slot| _ = unit.clock(noise.slot(slot)));
        }
        controller.request(request).unwrap();
        let sent = controller.transmit(now).unwrap();
        let result = controller.receive(unit.pass(sent)).unwrap().result;
        let device = usize::from(request.device().get());
        if ![Target::Aggregate, house.into()].contains(&request.target()) {
            assert_eq!(result, Err(Fault::NoResponse));
            continue;
        }
        let expected = match request.command() {
            Command::Di => Answer::Data(memory[device][selected[device]]),
            Command::Si => Answer::Status(unit.status(request.device())),
            Command::Do => {
                memory[device][selected[device]] = request.data();
                Answer::Done
            }
            Command::Co => {
                selected[device] = unit.status(request.device()).channel.into();
                Answer::Done
            }
        };
        assert_eq!(result, Ok(expected), "{request:?}");
    }
    Ok(())
}

/// Each word that the central sends has one outcome, and only an addressed remote answers.
pub fn datacon(input: &mut Unstructured<'_>) -> Result<()> {
    let (mut central, mut remote) = (Central::new(input.arbitrary()?), Remote::new(0..128));
    let mut open = None;
    while !input.is_empty() {
        let outcome = match input.int_in_range(0..=7)? {
            0 => central.request(input.arbitrary()?).ok().and(None),
            1 => central.enter(input.arbitrary()?).ok().and(None),
            2 => {
                central.scan(input.arbitrary()?..=input.arbitrary()?);
                None
            }
            3 => {
                central.resume();
                central.frame_pulse();
                None
            }
            4 => central.transmit(input.arbitrary()?).and_then(|word| {
                assert_eq!(open.replace(word), None, "two commands are open at once");
                assert_eq!(remote.receive(Ok(word)).is_some(), word.address < 128);
                None
            }),
            5 => central.expire(input.arbitrary()?),
            6 => central.receive(
                input
                    .arbitrary::<Option<_>>()?
                    .ok_or(datacon::Status::BadParity),
            ),
            _ => remote
                .reply(input.arbitrary::<Magnitude>()?, input.arbitrary()?)
                .and_then(|reply| central.receive(Ok(reply))),
        };
        if let Some(outcome) = outcome {
            assert_eq!(Some(outcome.command), open.take());
            assert!(
                outcome.result.is_err()
                    || outcome
                        .result
                        .is_ok_and(|reply| reply.address == outcome.command.address)
            );
        }
        assert_eq!(central.deadline().is_some(), open.is_some());
    }
    Ok(())
}

/// A crate answers its own commands once they have settled, and the central takes the answer.
pub fn datacon2(input: &mut Unstructured<'_>) -> Result<()> {
    use datacon2::station::{Central, Crate, Fields};
    const SPARE: u32 = 1 << 16;

    let station = Fields::from(input.arbitrary::<u32>()?).station;
    let (mut central, mut remote) = (
        Central::new(input.arbitrary()?),
        Crate::new(station, input.arbitrary()?),
    );
    while !input.is_empty() {
        let (word, now, data): (u32, u64, u16) = input.arbitrary()?;
        assert_eq!(u32::from(Fields::from(word)), word & !SPARE);
        central.request(word).unwrap();
        remote.receive(now, Ok(central.transmit(now).unwrap()));
        let accepted = remote.deadline().and_then(|settled| remote.accept(settled));
        assert_eq!(
            accepted,
            Some(Fields::from(word)).filter(|fields| fields.station == station)
        );
        let outcome = match remote.reply(data) {
            Some(reply) => central.receive(Ok(reply)),
            None => central.expire(u64::MAX),
        };
        assert_eq!(outcome.unwrap().result.is_ok(), accepted.is_some());
    }
    Ok(())
}
