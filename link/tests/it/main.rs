//! Tests of the crate through its public API.

mod account;
mod coverage;
mod damage;
mod deep;
mod exchange;
mod hazards;
mod identity;
mod locate;
#[path = "../../examples/damage"]
mod rig {
    #[path = "../locate/rig.rs"]
    pub mod subject;
    pub mod traffic;
    #[expect(dead_code, reason = "only the example writes out a trial's recording")]
    pub mod trial;
    pub mod vcd;
    pub mod wire;
}
#[path = "../../examples/tolerance/trial.rs"]
mod trial;

use ringwire_link::codec::{Change, Decoder, Direction, Encoder, LineCode, Period};
use ringwire_link::{
    Event, Frame, Line, Protocol, Settings, WaveReceiver, WaveTransmitter, Wiring,
};

const CLEAN: trial::Line = trial::Line {
    code: LineCode::Nrzi,
    samples: 16.0,
    clock_error: 0.02,
    jitter: 0.05,
    duty: 0.0,
};

#[test]
fn every_code_survives_2_percent_clock_error_and_5_percent_jitter_at_16_samples() {
    for &code in LineCode::ALL {
        assert!(trial::Line { code, ..CLEAN }.delivers(300), "{code:?}");
    }
}

#[test]
fn nrzi_survives_10_percent_jitter_at_8_samples() {
    assert!(
        trial::Line {
            samples: 8.0,
            jitter: 0.1,
            ..CLEAN
        }
        .delivers(300)
    );
}

#[test]
fn pdm_and_ro_survive_duty_cycle_distortion() {
    assert!(
        trial::Line {
            code: LineCode::Pdm,
            jitter: 0.0,
            duty: 0.12,
            ..CLEAN
        }
        .delivers(100)
    );
    assert!(
        trial::Line {
            code: LineCode::Ro,
            jitter: 0.0,
            duty: 0.3,
            ..CLEAN
        }
        .delivers(100)
    );
}

#[test]
fn a_short_reply_waits_for_the_long_command_that_began_before_it() {
    let mut settings = Settings::new(Protocol::Sdlc);
    (settings.line, settings.period) = (LineCode::Nrzi, Period::new(10.0));
    let mut changes = Vec::new();
    for (channel, length, delay) in [(0, 3000, 0), (1, 2, 500)] {
        let mut transmitter = WaveTransmitter::new(&settings, Wiring::single(channel)).unwrap();
        transmitter.encode(&Frame::sdlc(vec![0x11; length]), |change| {
            changes.push(Change {
                time: change.time + delay,
                ..change
            })
        });
    }
    changes.sort_by_key(|change| change.time);
    for size in [1, 7, usize::MAX] {
        let mut receiver =
            WaveReceiver::new(&settings, Wiring::new(Line::new(0), Some(Line::new(1)))).unwrap();
        let mut frames = Vec::new();
        let mut keep = |event: Event<'_>| {
            if let Event::Frame(frame) = event {
                frames.push((frame.direction, frame.time.unwrap().start));
            }
        };
        changes
            .chunks(size)
            .for_each(|changes| receiver.decode(changes, &mut keep));
        receiver.advance(1_000_000, &mut keep);
        assert_eq!(
            frames,
            [
                (Some(Direction::Command), 400),
                (Some(Direction::Reply), 900)
            ]
        );
    }
}

#[test]
fn a_frame_of_very_many_zeros_has_its_true_length() {
    let mut settings = Settings::new(Protocol::Sdlc);
    (settings.period, settings.max_frame) = (Period::new(100.0), 16);
    // A flag, a one, 5000 zeros, a one, and a flag.
    let cells = [0, 1, 7, 8, 9, 5009, 5010, 5011, 5017, 5018];
    let changes: Vec<_> = (0..)
        .zip(cells)
        .map(|(index, cell): (u32, u64)| Change {
            time: cell * 100,
            channel: 0,
            level: (index % 2 == 1).into(),
        })
        .collect();
    let mut lengths = Vec::new();
    let mut keep = |event: Event<'_>| {
        if let Event::Frame(Frame {
            content: ringwire_link::Content::Sdlc { bit_len, .. },
            ..
        }) = event
        {
            lengths.push(bit_len);
        }
    };
    let mut receiver = WaveReceiver::new(&settings, Wiring::single(0)).unwrap();
    receiver.decode(&changes, &mut keep);
    receiver.finish(&mut keep);
    assert_eq!(lengths, [5002]);
}
