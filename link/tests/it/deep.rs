//! A lone short frame, deep in a receiver's noise, is found without any option.

use fastrand::Rng;
use ringwire_link::codec::{Change, Encoder, LineCode, Period};
use ringwire_link::detect::{Detector, Hints, State};
use ringwire_link::{
    Event, Frame, Input, Medium, Protocol, Settings, Status, WaveTransmitter, Wiring,
};

const OCTETS: [u8; 2] = [0xc1, 0x93];

/// Adds `count` changes whose spacing is exponential, as in white noise, but at least `least`.
fn add_noise(times: &mut Vec<u64>, count: usize, (least, mean): (f64, f64), random: &mut Rng) {
    for _ in 0..count {
        let width = least - (mean - least) * (1.0 - random.f64()).ln();
        times.push(times[times.len() - 1] + width as u64);
    }
}

/// Noise with one frame after `before` of its changes.
fn capture(code: LineCode, before: usize, random: &mut Rng) -> Vec<Change> {
    let cell = 1000.0 + 9000.0 * random.f64();
    let mut settings = Settings::new(Protocol::Sdlc);
    (settings.line, settings.period) = (code, Period::new(cell));
    let mut sent = Vec::new();
    let mut transmitter = WaveTransmitter::new(&settings, Wiring::single(0)).unwrap();
    transmitter.encode(&Frame::sdlc(OCTETS.to_vec()), |change| sent.push(change));
    transmitter.finish(|change| sent.push(change));
    sent.dedup_by_key(|change| change.level);

    let widths = (0.05 * cell, [0.4, 1.0, 2.0][random.usize(..3)] * cell);
    let mut times = vec![0];
    // The changes alternate from a low level, and the frame's first must lead to its own.
    let parity = usize::from(sent[1].level.is_high() == (before % 2 == 1));
    add_noise(&mut times, before + parity, widths, random);
    let start = times[times.len() - 1] + cell as u64 - sent[1].time;
    let jitter = (0.03 * cell) as u64;
    times.extend(
        sent[1..]
            .iter()
            .map(|change| start + change.time + random.u64(..jitter)),
    );
    times.push(times[times.len() - 1] + 2 * cell as u64);
    add_noise(&mut times, 20_000, widths, random);
    let change = |(index, time): (usize, u64)| Change {
        time,
        channel: 0,
        level: (index % 2 == 1).into(),
    };
    times.into_iter().enumerate().map(change).collect()
}

/// Reads `changes` as a file is read: again from the start, once the settings are known.
fn good_frames(changes: &[Change]) -> Vec<Vec<u8>> {
    fn input(changes: &[Change]) -> Input<'_> {
        Input::Changes {
            changes,
            now: changes[changes.len() - 1].time,
        }
    }
    let mut detector = Detector::new(Medium::Waveform, &Hints::default()).with_patience(true);
    if !changes
        .chunks(4096)
        .any(|batch| detector.push(input(batch)) == State::Found)
    {
        detector.finish();
    }
    detector.rewind();
    let (mut monitor, mut frames) = (detector.into_monitor().unwrap(), Vec::new());
    let mut keep = |event: Event<'_>| match event {
        Event::Frame(frame) if frame.status == Status::Ok => frames.push(frame.bytes().to_vec()),
        _ => {}
    };
    for batch in changes.chunks(4096) {
        monitor.push(input(batch), &mut keep).unwrap();
    }
    monitor.finish(&mut keep).unwrap();
    frames
}

#[test]
fn the_shortest_frame_is_found_deep_in_noise_in_every_code() {
    let mut lost = Vec::new();
    for (seed, &code) in (0..).zip(LineCode::ALL.iter().cycle().take(28)) {
        let changes = capture(code, 30_000, &mut Rng::with_seed(seed));
        if good_frames(&changes) != [OCTETS] {
            lost.push((seed, code));
        }
    }
    assert_eq!(lost, []);
}

#[test]
fn a_frame_is_found_after_millions_of_a_demodulators_random_bits() {
    const CELL: u64 = 100;
    let mut random = Rng::with_seed(1);
    // Seven ones end whatever the noise has begun, and then come four flags, `c193`, and two more.
    let sent = [
        "1111111",
        &"01111110".repeat(4),
        "10000011110010011110010001011110",
        &"01111110".repeat(2),
    ]
    .concat();
    let mut bits: Vec<bool> = (0..3_000_000).map(|_| random.bool()).collect();
    bits.splice(2_900_000..2_900_000, sent.chars().map(|digit| digit == '1'));
    let zeros = (0..).zip(bits).filter(|(_, bit)| !bit);
    let changes: Vec<Change> = (zeros.zip([false, true].into_iter().cycle()))
        .map(|((cell, _), high)| Change {
            time: cell * CELL,
            channel: 0,
            level: high.into(),
        })
        .collect();
    assert!(good_frames(&changes).contains(&OCTETS.to_vec()));
}
