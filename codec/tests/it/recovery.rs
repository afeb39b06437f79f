//! Clock recovery on lines with clock error, drift, jitter and noise.

use fastrand::Rng;
use ringwire_codec::LineCode::*;
use ringwire_codec::laws::decode_all;
use ringwire_codec::*;

use crate::signal::*;

/// Moves each change by up to `jitter` ticks either way.
fn shaken(mut edges: Vec<Edge>, jitter: f64, random: &mut Rng) -> Vec<Edge> {
    let last = edges.len() - 1;
    for edge in &mut edges[2..last] {
        edge.time = (edge.time as f64 + jitter * (2.0 * random.f64() - 1.0)).round() as u64;
    }
    edges
}

fn after(mut first: Vec<Edge>, gap: u64, second: &[Edge]) -> Vec<Edge> {
    let shift = first.last().unwrap().time + gap;
    first.extend(second.iter().map(|edge| Edge {
        time: edge.time + shift,
        ..*edge
    }));
    first
}

/// How far from the truth the last `count` cells are thought to begin: the root mean square, in cells.
fn phase_error(code: LineCode, ticks: f64, edges: &[Edge], count: usize) -> f64 {
    let cells = decode_all(&mut LineDecoder::new(code, period(1000.0)), edges, timed);
    let end = edges.last().unwrap().time as f64;
    let errors = cells
        .iter()
        .rev()
        .take(count)
        .zip(1..)
        .map(|(cell, back)| (cell.1 as f64 - end) / ticks + f64::from(back));
    (errors.map(|error| error * error).sum::<f64>() / count as f64).sqrt()
}

#[test]
fn every_code_is_read_from_its_first_bit_with_clock_error_and_jitter() {
    let mut random = Rng::with_seed(1);
    let cases = LineCode::ALL
        .iter()
        .map(|code| (*code, 16.0, 0.05))
        .chain([(Nrzi, 8.0, 0.1)]);
    for (code, samples, jitter) in cases {
        for error in [0.98, 1.02].repeat(10) {
            let sent = traffic(&mut random, 120);
            let mut edges = shaken(
                send(code, 1000.0 * error, &sent),
                1000.0 * jitter,
                &mut random,
            );
            edges
                .iter_mut()
                .for_each(|edge| edge.time = (edge.time as f64 * samples / 1000.0) as u64);
            assert_eq!(receive(code, samples, &edges), sent, "{code:?} {error}");
        }
    }
}

#[test]
fn jitter_is_averaged_away() {
    let mut random = Rng::with_seed(2);
    for (code, jitter) in [(Nrzi, 250.0), (Nrz, 250.0), (Fm0, 125.0)] {
        let sent = traffic(&mut random, 2000);
        let lead = send(code, 1010.0, &sent[..208].to_bitvec()).len();
        let clean = send(code, 1010.0, &sent);
        let mut edges = shaken(clean.clone(), jitter, &mut random);
        // The jitter grows over the first cells, so that the lock itself is not in question.
        (0..lead).for_each(|index| {
            edges[index].time = (clean[index].time * (lead - index) as u64
                + edges[index].time * index as u64)
                / lead as u64
        });
        assert_eq!(receive(code, 1000.0, &edges), sent, "{code:?}");
        let (error, raw) = (
            phase_error(code, 1010.0, &edges, 1500),
            jitter / 1000.0 / 3f64.sqrt(),
        );
        assert!(error < raw / 4.0, "{code:?}: {error} of {raw}");
    }
}

#[test]
fn the_period_is_learnt_within_a_few_transitions() {
    for (ticks, run) in [(960.0, 60), (1040.0, 60), (1020.0, 120)] {
        let sent = bits(&format!("01111110 01111110 01101 {} 101", "0".repeat(run)));
        assert_eq!(
            receive(Nrz, 1000.0, &send(Nrz, ticks, &sent)),
            sent,
            "{ticks}"
        );
    }
}

#[test]
fn a_drifting_clock_is_followed_to_the_end_of_the_pull_range() {
    let sent = traffic(&mut Rng::with_seed(3), 6000);
    for drift in [-0.11, 0.11] {
        let mut edges = send(Nrzi, 1000.0, &sent);
        let length = edges.last().unwrap().time as f64;
        edges.iter_mut().for_each(|edge| {
            edge.time = (edge.time as f64 * (1.0 + drift / 2.0 * edge.time as f64 / length)) as u64
        });
        assert_eq!(receive(Nrzi, 1000.0, &edges), sent, "{drift}");
    }
}

#[test]
fn a_long_line_reads_the_same_whole_as_an_edge_at_a_time() {
    // An edge at a time never takes the short way through a steady signal.
    let mut random = Rng::with_seed(8);
    for (code, jitter) in LineCode::ALL
        .iter()
        .flat_map(|code| [0.0, 60.0, 200.0].map(|jitter| (*code, jitter)))
    {
        let mut edges = shaken(
            send(code, 1013.0, &traffic(&mut random, 20_000)),
            jitter,
            &mut random,
        );
        for _ in 0..20 {
            let at = random.usize(1..edges.len() - 2);
            let later = Edge {
                time: edges[at].time + random.u64(..600),
                ..edges[at]
            };
            let spike = [
                Edge::new(later.time, !later.level.is_high()),
                Edge {
                    time: later.time + 30,
                    ..later
                },
            ];
            match random.u8(..3) {
                0 => edges.insert(at + 1, later),
                1 => drop(edges.splice(at + 1..at + 1, spike)),
                _ => drop(edges.drain(at..at + 2)),
            }
        }
        let mut decoder = LineDecoder::new(code, period(1000.0));
        let mut singly = Vec::new();
        for edge in &edges {
            decoder.decode(&[*edge], |cells| singly.push(cells));
        }
        decoder.finish(|cells| singly.push(cells));
        assert!(
            decode_all(&mut decoder, &edges[..], keep) == singly,
            "{code:?} with jitter of {jitter}"
        );
    }
}

#[test]
fn the_period_is_never_pulled_beyond_its_range() {
    for (ticks, limit) in [(1124.0, 1120), (877.0, 880)] {
        let mut edges = send(Nrzi, ticks, &bits(&"0".repeat(300)));
        let last = edges[edges.len() - 2];
        *edges.last_mut().unwrap() = Edge {
            time: last.time + limit * 1000,
            ..last
        };
        let idle = decode_all(
            &mut LineDecoder::new(Nrzi, period(1000.0)),
            &edges[..],
            keep,
        )
        .pop()
        .unwrap();
        assert!(idle.count.abs_diff(999) <= 1, "{ticks}: {}", idle.count);
    }
}

#[test]
fn a_second_sender_is_read_from_its_first_bit_whatever_its_phase_and_clock() {
    let mut random = Rng::with_seed(4);
    for gap in [9000, 14_000, 60_000, 5_000_000] {
        for phase in (0..1000).step_by(100) {
            let mut first = traffic(&mut random, 300);
            first.push(true);
            let second = traffic(&mut random, 60);
            let edges = after(
                shaken(send(Nrz, 985.0, &first), 20.0, &mut random),
                gap + phase,
                &shaken(send(Nrz, 1015.0, &second), 20.0, &mut random),
            );
            assert!(
                receive(Nrz, 1000.0, &edges).ends_with(&second),
                "{gap} {phase}"
            );
        }
    }
}

#[test]
fn a_jump_in_phase_is_taken_at_once() {
    for lead in 200..208 {
        let sent = bits(&"0".repeat(lead + 6));
        let mut edges = send(Nrzi, 1000.0, &sent);
        edges[lead..].iter_mut().for_each(|edge| edge.time += 300);
        assert!(phase_error(Nrzi, 1000.0, &edges, 6) < 0.005, "{lead}");
    }
}

#[test]
fn a_signal_is_locked_to_soon_after_long_noise() {
    let mut random = Rng::with_seed(5);
    for ticks in [970.0, 1000.0, 1030.0].repeat(6) {
        let mut time = 0;
        let noise = (0..1500).map(|index| {
            time += random.u64(300..2600);
            Edge::new(time, index % 2 == 0)
        });
        let noise = noise.collect();
        let sent = traffic(&mut random, 400);
        let edges = after(
            noise,
            0,
            &shaken(send(Nrzi, ticks, &sent), 100.0, &mut random),
        );
        assert!(
            receive(Nrzi, 1000.0, &edges).ends_with(&sent[120..]),
            "{ticks}"
        );
        assert!(phase_error(Nrzi, ticks, &edges, 150) < 0.04, "{ticks}");
    }
}

#[test]
fn a_rate_that_another_sender_has_pulled_is_let_go_after_a_silence() {
    let mut random = Rng::with_seed(9);
    for error in [0.9, 1.1] {
        let other = send(Nrzi, 1000.0 * error, &bits(&"0".repeat(200)));
        let sent = traffic(&mut random, 60);
        let edges = after(other, 300_000, &send(Nrzi, 1000.0, &sent)[1..]);
        assert!(receive(Nrzi, 1000.0, &edges).ends_with(&sent), "{error}");
    }
}
