//! The NAL Main Ring.

use ringwire_codec::Decoder;
use ringwire_loop_sim::{Scenario::MainRing, Variant};
use ringwire_nal_loop::{Command, Field, Frame, Layout, Target, Verdict, WaveDecoder};

use crate::support::*;

fn words(trace: &Trace, probe: &str) -> Vec<Frame> {
    let mut frames = Vec::new();
    WaveDecoder::new().decode(&trace.edges(probe), |frame| frames.push(frame));
    frames
}

#[test]
fn four_words_go_round_24_houses_in_each_half_millisecond() {
    let trace = trace(MainRing, &[], |_| ());
    let (sent, returned) = (words(&trace, "data"), words(&trace, "reply"));
    assert_eq!(
        (
            trace.report.stations,
            trace.report.messages,
            sent.len(),
            returned.len()
        ),
        (24, 192, 192, 192)
    );
    assert_eq!(
        (trace.report.wire_time, trace.report.elapsed),
        (0.006144, 0.024)
    );
    let mut seen = std::collections::HashSet::new();
    for (index, (sent, returned)) in sent.iter().zip(&returned).enumerate() {
        assert_eq!(returned.end / (500 * US), index as u64 / 4);
        // 25 hops of 1100 ft at 1.5 ns, and 24 repeaters of 50 ns.
        assert_eq!(returned.start - sent.start, 25 * 1650 + 24 * 50);
        assert_eq!(
            Layout::ASSUMED
                .check_echo(sent.word, returned.word)
                .verdict(),
            Verdict::Good
        );
        let request = Layout::ASSUMED.unpack(sent.word).unwrap();
        seen.insert((request.target(), request.command()));
    }
    // Every command to every house, and the two that may be aggregate.
    assert_eq!(seen.len(), 24 * 4 + 2);
    assert!(
        seen.contains(&(Target::Aggregate, Command::Co))
            && seen.contains(&(Target::Aggregate, Command::Do))
    );
    for cycle in returned.chunks(8) {
        let data = |index: usize| Layout::ASSUMED.get(cycle[index].word, Field::Data);
        assert_eq!(
            (data(2), data(3) & 0x7f, data(7) & 0x7f),
            (data(1), data(0), data(4))
        );
    }
}

#[test]
fn the_answer_appears_on_the_wire_that_leaves_the_addressed_house() {
    let trace = trace(MainRing, &[], |o| {
        (o.cycles, o.probes) = (Some(5), vec!["hop3".into(), "hop4".into()])
    });
    // The fifth cycle begins with a CO to house 3.
    let [before, after] = ["hop3", "hop4"].map(|probe| words(&trace, probe)[16].word.0);
    assert_eq!((before >> 26, after - before), (0b10_0011, 0x0002_0000));
}

#[test]
fn an_unfinished_ring_returns_through_its_repeaters() {
    let trace = trace(MainRing, &[], |o| o.variant = Some(Variant::LoopedBack));
    assert_eq!(
        (trace.report.stations, trace.report.errors.injected),
        (8, 0)
    );
    assert_eq!(
        words(&trace, "reply")[0].start - words(&trace, "data")[0].start,
        16 * 1650 + 15 * 50
    );
}

#[test]
fn a_local_house_shows_in_its_status_and_ignores_outputs() {
    let report = report(MainRing, &["local:2"], |o| o.stations = Some(3));
    assert_eq!(
        (stations(&report, "local"), count(&report, "no_responses")),
        (vec![2], 2)
    );
}

#[test]
fn other_houses_hide_a_dead_one_from_an_aggregate_command() {
    let report = report(MainRing, &["dead:2"], |o| o.stations = Some(3));
    // Six words are for house 2, and six for all.
    assert_eq!((report.errors.detected, report.errors.undetected), (6, 6));
}

#[test]
fn twin_houses_both_obey_and_the_echo_does_not_show_it() {
    let report = report(MainRing, &["twin:3=1"], |o| {
        (o.stations, o.cycles) = (Some(3), Some(1))
    });
    assert_eq!(
        (
            count(&report, "wrong_outputs"),
            report.errors.detected,
            report.errors.undetected
        ),
        (2, 0, 2)
    );
}

#[test]
fn a_cut_times_out_and_a_stuck_pair_fails_the_echo() {
    for (fault, figure) in [
        ("cut", "time_outs"),
        ("stuck-high", "corrupted"),
        ("stuck-low", "corrupted"),
    ] {
        let fault = format!("{fault}:2@500us..1ms");
        let report = report(MainRing, &[&fault], |o| {
            (o.stations, o.cycles) = (Some(3), Some(3))
        });
        assert_eq!(
            (
                count(&report, figure),
                report.errors.injected,
                report.errors.detected
            ),
            (4, 4, 4),
            "{fault}"
        );
    }
}
