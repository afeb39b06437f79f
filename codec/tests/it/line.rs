//! The line codes' waves, and what their decoders make of imperfect ones.

use fastrand::Rng;
use ringwire_codec::LineCode::*;
use ringwire_codec::laws::{decode_all, encode_all};
use ringwire_codec::*;

use crate::signal::*;

/// Edges from levels in quarter cells of 25 ticks, after a high line.
fn quarters(wave: &str) -> Vec<Edge> {
    let levels = bits(wave);
    let changes = levels
        .iter()
        .by_vals()
        .enumerate()
        .filter(|(index, level)| *level != (*index == 0 || levels[index - 1]));
    let end = Edge::new(levels.len() as u64 * 25, levels[levels.len() - 1]);
    [Edge::new(0, true)]
        .into_iter()
        .chain(changes.map(|(index, level)| Edge::new(index as u64 * 25, level)))
        .chain([end])
        .collect()
}

#[test]
fn the_bits_0110_have_the_documented_waves() {
    let waves = [
        ("nrz", "0000 1111 1111 0000"),
        ("nrzi", "0000 0000 0000 1111"),
        ("pdm", "1000 1110 1110 1000"),
        ("ro", "0011 1111 1111 0011"),
        ("fm0", "0011 0000 1111 0011"),
        ("fm1", "0000 1100 1100 1111"),
        ("manchester", "0011 1100 1100 0011"),
    ];
    for (&code, (name, wave)) in LineCode::ALL.iter().zip(waves) {
        assert_eq!(
            (code.name(), send(code, 100.0, &bits("0110"))),
            (name, quarters(wave))
        );
        let cells = decode_all(
            &mut LineDecoder::new(code, period(100.0)),
            &quarters(wave)[..],
            timed,
        );
        assert_eq!(
            cells,
            [
                (false, 0, 100),
                (true, 100, 200),
                (true, 200, 300),
                (false, 300, 400)
            ],
            "{name}"
        );
    }
}

#[test]
fn each_cell_is_placed_in_time_after_a_late_start() {
    let sent = bits("0111111 00010110 011");
    for &code in LineCode::ALL {
        let mut edges = send(code, 100.0, &sent);
        edges[1..].iter_mut().for_each(|edge| edge.time += 5030);
        let cells = decode_all(
            &mut LineDecoder::new(code, period(100.0)),
            &edges[..],
            timed,
        );
        let expected: Vec<_> = sent
            .iter()
            .by_vals()
            .zip((5030..).step_by(100))
            .map(|(bit, start)| (bit, start, start + 100))
            .collect();
        let idle = if matches!(code, Nrz | Nrzi | Ro) {
            50
        } else {
            0
        };
        assert_eq!(
            (&cells[idle..], cells[..idle].iter().all(|cell| cell.0)),
            (&expected[..], true),
            "{code:?}"
        );
    }
}

#[test]
fn the_passing_of_time_completes_the_last_bit_and_changes_nothing() {
    let mut random = Rng::with_seed(1);
    for &code in LineCode::ALL {
        for tail in ["0", "1"] {
            let mut sent = traffic(&mut random, 30);
            sent.extend(bits(tail));
            let mut edges = send(code, 100.0, &sent);
            let last = *edges.last().unwrap();
            edges.push(Edge {
                time: last.time + 400,
                ..last
            });
            let ticking = edges.windows(2).flat_map(|pair| {
                (pair[0].time..=pair[1].time)
                    .step_by(7)
                    .map(|time| Edge { time, ..pair[0] })
            });
            let mut ticking: Vec<Edge> = ticking.chain(edges.last().copied()).collect();
            assert_eq!(
                receive(code, 100.0, &ticking),
                receive(code, 100.0, &edges),
                "{code:?}"
            );

            let mut live = Vec::new();
            ticking.push(Edge {
                time: last.time + 900,
                ..last
            });
            LineDecoder::new(code, period(100.0))
                .decode(&ticking, |cells| live.extend(cells.bits()));
            let most = if matches!(code, Nrz | Nrzi | Ro) {
                sent.len() + 9
            } else {
                sent.len()
            };
            assert_eq!(
                (live[..sent.len()].iter().collect::<BitString>(), live.len()),
                (sent, most),
                "{code:?}"
            );
        }
    }
}

#[test]
fn silence_between_bursts_gives_no_bits_in_the_self_clocked_codes() {
    for code in [Pdm, Fm0, Fm1, Manchester] {
        for (first, second) in [("0110", "0110"), ("0111", "0010"), ("01110", "00011")] {
            let mut edges = send(code, 100.0, &bits(first));
            let rest = edges.last().unwrap().level;
            let flip = matches!(code, Fm0 | Fm1) && rest == Level::Low;
            let later = send(code, 100.0, &bits(second))
                .into_iter()
                .skip(usize::from(code != Pdm));
            edges.extend(
                later.map(|edge| Edge::new(edge.time + 9040, edge.level.is_high() != flip)),
            );
            assert_eq!(
                receive(code, 100.0, &edges),
                bits(&format!("{first}{second}")),
                "{code:?} {first} {second}"
            );
        }
    }
}

#[test]
fn a_first_cell_whose_edge_the_line_hides_is_still_read() {
    let from_low = |pairs: &[(u64, i8)], code| {
        decode_all(
            &mut LineDecoder::new(code, period(100.0)),
            &edges(pairs)[..],
            timed,
        )
    };
    assert_eq!(
        from_low(&[(0, 0), (450, 1), (500, 0), (600, 1), (700, 1)], Fm0),
        [(false, 400, 500), (true, 500, 600), (true, 600, 700)]
    );
    assert_eq!(
        from_low(&[(0, 0), (250, 1), (400, 1)], Ro)[2..],
        [(false, 200, 300), (true, 300, 400)]
    );
    assert_eq!(
        from_low(&[(0, 1), (475, 0), (500, 1), (525, 0), (600, 0)], Pdm),
        [(true, 400, 500), (false, 500, 600)]
    );
    assert_eq!(
        from_low(&[(0, 1), (425, 0), (500, 0)], Pdm),
        [(false, 400, 500)]
    );
    assert_eq!(
        receive(Pdm, 100.0, &edges(&[(0, 0), (10, 1), (335, 0), (410, 1)])),
        bits("0")
    );
}

#[test]
fn an_ro_line_stuck_low_is_one_pulse_at_each_end() {
    assert_eq!(
        receive(Ro, 100.0, &edges(&[(0, 1), (100, 0), (450, 1), (600, 1)])),
        bits("101101")
    );
    assert_eq!(
        receive(Ro, 100.0, &edges(&[(0, 1), (100, 0), (200, 1), (300, 1)])),
        bits("101")
    );
    assert_eq!(
        receive(Ro, 100.0, &edges(&[(0, 1), (100, 0), (130, 0)])),
        bits("10")
    );
}

#[test]
fn fm_drops_half_a_cell_that_has_no_partner() {
    let wave = edges(&[
        (0, 1),
        (0, 0),
        (100, 1),
        (150, 0),
        (250, 1),
        (300, 0),
        (350, 0),
    ]);
    assert_eq!(receive(Fm0, 100.0, &wave), bits("110"));
}

#[test]
fn manchester_hunts_again_after_a_violation() {
    // 0 1, then half a cell too many, then 1 0.
    let wave = edges(&[
        (0, 0),
        (50, 1),
        (150, 0),
        (200, 1),
        (300, 0),
        (400, 1),
        (450, 1),
    ]);
    assert_eq!(receive(Manchester, 100.0, &wave), bits("01 10"));
    assert_eq!(
        receive(Manchester, 100.0, &edges(&[(0, 1), (900, 1)])),
        bits("")
    );
}

#[test]
fn other_pulse_widths_are_a_parameter() {
    let mut shape = PulseShape::default();
    (shape.pdm_zero, shape.pdm_one, shape.ro_zero) = (0.6, 0.8, 0.3);
    let sent = bits("0110");
    for (code, expected) in [
        (Pdm, &[0, 60, 100, 180, 200, 280, 300, 360, 400][..]),
        (Ro, &[0, 0, 30, 300, 330, 400]),
    ] {
        let edges = encode_all::<[Edge], _>(
            LineEncoder::new(code, period(100.0)).with_shape(shape),
            [&*sent],
        );
        assert_eq!(
            edges.iter().map(|edge| edge.time).collect::<Vec<_>>(),
            expected
        );
        let mut decoder = LineDecoder::new(code, period(100.0)).with_shape(shape);
        assert_eq!(
            decode_all(&mut decoder, &edges[..], keep_bits),
            [false, true, true, false]
        );
    }
}

#[test]
fn pdm_and_ro_survive_duty_cycle_distortion() {
    let sent = traffic(&mut Rng::with_seed(2), 300);
    for (code, shifts) in [(Pdm, [-14, 14]), (Ro, [-38, 38])] {
        for shift in shifts {
            let mut edges = send(code, 100.0, &sent);
            let last = edges.len() - 1;
            let moved = edges[1..last]
                .iter_mut()
                .filter(|edge| edge.level.is_high() == (code == Ro));
            moved.for_each(|edge| edge.time = edge.time.saturating_add_signed(shift));
            assert_eq!(receive(code, 100.0, &edges), sent, "{code:?} {shift}");
        }
    }
}

#[test]
fn a_glitch_of_one_sample_in_16_is_ignored_wherever_it_falls() {
    let sent = bits("01111110 0100110 01111110");
    for &code in LineCode::ALL {
        let clean = send(code, 16.0, &sent);
        for glitch in 10 * 16..13 * 16 {
            let sample = |time| {
                clean
                    .iter()
                    .rfind(|edge| edge.time <= time)
                    .unwrap()
                    .level
                    .is_high()
                    != (time == glitch)
            };
            let sampled: Vec<Edge> = [clean[0]]
                .into_iter()
                .chain((0..=23 * 16).map(|time| Edge::new(time, sample(time))))
                .collect();
            assert_eq!(receive(code, 16.0, &sampled), sent, "{code:?} {glitch}");
        }
    }
}

#[test]
fn an_idle_hour_is_one_run() {
    let hour = 3_600_000_000_000;
    let runs = decode_all(
        &mut LineDecoder::new(Nrz, period(1000.0)),
        &edges(&[(0, 1), (hour, 0), (hour + 1000, 0)])[..],
        keep,
    );
    assert_eq!(
        runs.iter()
            .map(|run| (run.bit, run.count, run.start))
            .collect::<Vec<_>>(),
        [(true, hour / 1000, 0), (false, 1, hour)]
    );
}

#[test]
fn a_pdm_pulse_must_be_wider_than_half_a_cell_to_be_a_one() {
    let wave = edges(&[
        (0, 1),
        (50, 0),
        (100, 1),
        (150, 0),
        (200, 1),
        (251, 0),
        (300, 0),
    ]);
    assert_eq!(receive(Pdm, 100.0, &wave), bits("001"));
}

#[test]
fn manchester_that_begins_with_the_capture_is_placed_in_time() {
    let wave = edges(&[(1000, 0), (1050, 1), (1150, 0), (1200, 0)]);
    let cells = decode_all(
        &mut LineDecoder::new(Manchester, period(100.0)),
        &wave[..],
        timed,
    );
    assert_eq!(cells, [(false, 1000, 1100), (true, 1100, 1200)]);
}
