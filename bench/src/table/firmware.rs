//! SDLC a bit or an octet a call, as firmware and emulators use it, and its size in flash.

use std::{hint::black_box, process::Command};

use anyhow::{Context, Result, ensure};
use ringwire_bench::{
    peers::{DAHDI, OSMOCORE},
    plain,
    race::{Contender, race},
    tally::Tally,
    traffic::{LENGTHS, Payloads},
};
use ringwire_codec::NrziDecoder;
use ringwire_sdlc::{Deframer, Event, Fcs, Framer, Status};

use crate::report::{self, Target, Times};

const SIZE: usize = 1 << 18;
const ROUNDS: usize = 41;
const LONGEST: usize = 4096;

pub fn run() -> Result<()> {
    let figures = ["ringwire, ns", "Baseline, ns", "Result", "Target"];
    report::begin(
        "A bit or an octet a call",
        &["Call", "Frames", "Baseline"],
        &figures,
    );
    for measure in [receive_bits, receive_octets, send_octets] {
        for len in LENGTHS {
            measure(&Payloads::new(len, SIZE));
        }
    }

    let flash = Command::new("checks/flash/run").output();
    let flash = flash.context("checks/flash/run should start")?;
    println!("\n### Flash\n\n{}", String::from_utf8_lossy(&flash.stdout));
    ensure!(
        flash.status.success(),
        "{}",
        String::from_utf8_lossy(&flash.stderr)
    );
    Ok(())
}

/// Races ours against the baseline, and prints the time of each for one of its `calls`.
fn compare(
    names: [&str; 2],
    payloads: &Payloads,
    calls: usize,
    goal: f64,
    mut pair: [Contender<'_>; 2],
) {
    let times = race(ROUNDS, &mut pair);
    let (ours, baseline) = (times[0], times[1]);
    let [result, target, _] = Times {
        ours,
        baseline,
        memcpy: 0.0,
    }
    .cells(Target::Within(goal));
    let [ours, baseline] = [ours, baseline].map(|time| format!("{:.2}", time * 1e9 / calls as f64));
    let [call, name] = names.map(str::to_owned);
    report::row([
        call,
        format!("{} octets", payloads.len),
        name,
        ours,
        baseline,
        result,
        target,
    ]);
}

fn deframer() -> Deframer<[u8; LONGEST]> {
    // Firmware has it in a static, where the compiler cannot know the FCS.
    black_box(Deframer::new([0; LONGEST], Fcs::Crc16))
}

#[inline]
fn count(event: Event<'_>, tally: &mut Tally) {
    if let Event::Frame(frame) = event
        && frame.status == Status::Ok
    {
        tally.count(frame.bytes);
    }
}

/// Calls `handler` as an interrupt would: out of line, so that its state has to be in memory.
fn interrupts<S>(levels: &[bool], mut state: S, handler: fn(&mut S, bool, &mut Tally)) -> Tally {
    let (handler, mut tally) = (black_box(handler), Tally::default());
    for &level in levels {
        handler(&mut state, level, &mut tally);
    }
    tally
}

fn receive_bits(payloads: &Payloads) {
    let (line, expected, mut level) = (payloads.line(), payloads.tally(), true);
    let bits = line
        .iter()
        .flat_map(|octet| (0..8).map(move |place| octet >> place & 1));
    let levels: Vec<bool> = bits
        .map(|bit| {
            level ^= bit == 0;
            level
        })
        .collect();
    let ours = || {
        let state = (NrziDecoder::new(), deframer());
        let tally = interrupts(&levels, state, |(nrzi, deframer), level, tally| {
            if let Some(event) = deframer.push_bit(nrzi.push_bit(level)) {
                count(event, tally);
            }
        });
        assert_eq!(tally, expected);
    };
    let plain = || {
        let state = plain::Receiver::new(LONGEST);
        assert_eq!(interrupts(&levels, state, plain::Receiver::push), expected);
    };
    let names = ["`push_bit`, with NRZI", "a plain receiver"];
    compare(
        names,
        payloads,
        levels.len(),
        1.0,
        [Box::new(ours), Box::new(plain)],
    );
}

fn receive_octets(payloads: &Payloads) {
    let (line, expected) = (payloads.line(), payloads.tally());
    let reordered = DAHDI.reorder(&line);
    let ours = || assert_eq!(deframe(&line), expected);
    let dahdi = || assert_eq!(DAHDI.deframe(&reordered), expected);
    let names = ["`push_octet`", DAHDI.name];
    compare(
        names,
        payloads,
        line.len(),
        1.5,
        [Box::new(ours), Box::new(dahdi)],
    );
}

fn deframe(line: &[u8]) -> Tally {
    let (mut deframer, mut tally) = (deframer(), Tally::default());
    for &octet in line {
        deframer.push_octet(octet, |event| count(event, &mut tally));
    }
    tally
}

fn send_octets(payloads: &Payloads) {
    let [mut line, mut theirs] = [(); 2].map(|()| vec![0; payloads.room_needed()]);
    let send = |line: &mut [u8]| {
        let (mut framer, mut sent) = (black_box(Framer::new(Fcs::Crc16)), 0);
        for frame in payloads.frames() {
            for octet in framer.octets(frame) {
                line[sent] = octet;
                sent += 1;
            }
        }
        sent
    };
    let sent = send(&mut line);
    // libosmocore looks ahead before it reports a frame, so it gets some of the zeros that follow.
    assert_eq!(OSMOCORE.deframe(&line[..sent + 4]), payloads.tally());
    let ours = || assert_eq!(send(&mut line), sent);
    let dahdi = || assert_ne!(DAHDI.frame(payloads, &mut theirs), 0);
    let names = ["`Framer::octets`", DAHDI.name];
    compare(
        names,
        payloads,
        sent,
        1.5,
        [Box::new(ours), Box::new(dahdi)],
    );
}
