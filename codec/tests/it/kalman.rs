//! Clock recovery's hand-expanded arithmetic, against the same filter in textbook matrix form.

use fastrand::Rng;
use ringwire_codec::laws::decode_all;
use ringwire_codec::{Edge, LineCode, LineDecoder};

use crate::signal::{keep, period};

type Matrix = [[f64; 2]; 2];

const TICKS: f64 = 1e6;

fn product(a: Matrix, b: Matrix) -> Matrix {
    [0, 1].map(|row| [0, 1].map(|column| a[row][0] * b[0][column] + a[row][1] * b[1][column]))
}

/// For each interval between `times`: its cells, and when the first is thought to begin.
fn reference(times: &[u64]) -> Vec<(u64, f64)> {
    let (mut rate, mut offset, mut covariance) = (1.0 / TICKS, 0.0, [[1.0, 0.0], [0.0, 4e-4]]);
    let (mut jitter, mut bias, mut gain, mut coasting, mut gate) =
        (6e-3f64, 0.0f64, [1.0, 0.0], 0, 0.0);
    let (mut runs, mut settled, mut updates) = (Vec::new(), None, 0);
    for pair in times.windows(2) {
        let elapsed = (pair[1] - pair[0]) as f64 * rate - offset;
        let cells = elapsed.round().max(0.0);
        runs.push((cells as u64, pair[0] as f64 + offset / rate));
        let (error, noise) = (elapsed - cells, jitter.max(2e-3));
        let lopsided = bias.powi(2) >= 2.0 * noise;
        let is_usual = settled.map_or(cells <= 3.0, |most| cells <= 8.0 && bias.powi(2) < most);
        let coasts = coasting > 0 && is_usual && error.powi(2) < gate;
        let mut predicted = product(
            product([[1.0, cells], [0.0, 1.0]], covariance),
            [[1.0, 0.0], [cells, 1.0]],
        );
        predicted[0][0] += cells * 2e-5;
        predicted[1][1] += cells * 1e-9;
        let pulled = cells > 128.0 && !(0.97..=1.03).contains(&(rate * TICKS));
        if pulled {
            rate = rate.clamp(0.97 / TICKS, 1.03 / TICKS);
        }
        let lost = pulled || !coasts && predicted[0][0] > 0.1;
        if !lost {
            jitter += ((error - bias).powi(2) - jitter) / 24.0;
        }
        bias += (error - bias) / 4.0;
        if coasts {
            coasting -= 1;
        } else {
            gate = 14.0 * (predicted[0][0] + noise);
            if lost || lopsided || error.powi(2) > gate {
                (offset, bias, coasting, covariance) =
                    (0.0, 0.0, 0, [[jitter.clamp(2e-3, 0.055), 0.0], [0.0, 4e-4]]);
                updates = 0;
                continue;
            }
            gain = [0, 1].map(|row| predicted[row][0] / (predicted[0][0] + noise));
            updates = if cells >= 15.0 { 0 } else { updates + 1 };
            settled = (updates >= 64
                && covariance[1][1] < 4e-7
                && jitter < 6e-3
                && (rate * TICKS - 1.0).abs() < 0.1)
                .then_some(2.0 * noise);
            covariance = product([[1.0 - gain[0], 0.0], [-gain[1], 1.0]], predicted);
            coasting = match settled {
                _ if gain[0] >= 0.2 || cells > 3.0 => 0,
                Some(_) => 64,
                None => 3,
            };
        }
        (offset, rate) = (gain[0] * error - error, rate * (1.0 - gain[1] * error));
        if !coasts {
            if jitter > 0.055 {
                rate += (1.0 / TICKS - rate) / 24.0;
                covariance[1][1] += 4e-4 / 576.0;
            }
            rate = rate.clamp(1.0 / (1.12 * TICKS), 1.0 / (0.88 * TICKS));
        }
    }
    runs
}

#[test]
fn clock_recovery_is_the_textbook_filter_through_bursts_gaps_and_noise() {
    let mut random = Rng::with_seed(6);
    let (mut times, mut boundary) = (vec![0], 0.0);
    for burst in 0..60 {
        let (cell, jitter) = (
            TICKS * (0.94 + 0.12 * random.f64()),
            [0.0, 0.1, 0.3, 0.7][burst % 4],
        );
        boundary += TICKS * random.f64() * [1.0, 12.0, 900.0][burst % 3];
        for _ in 0..[150, 1500][burst / 4 % 2] {
            boundary += cell * [1.0, 1.0, 1.0, 2.0, 2.0, 3.0, 4.0, 7.0][random.usize(..8)];
            times.push((boundary + cell * jitter * random.f64()) as u64);
        }
    }
    let edges: Vec<Edge> = times
        .iter()
        .enumerate()
        .map(|(index, time)| Edge::new(*time, index % 2 == 0))
        .collect();
    let runs = decode_all(
        &mut LineDecoder::new(LineCode::Nrz, period(TICKS)),
        &edges[..],
        keep,
    );
    let mut expected = reference(&times);
    expected.retain(|(cells, _)| *cells > 0);
    assert_eq!(runs.len(), expected.len());
    for (run, (cells, start)) in runs.iter().zip(expected) {
        assert!(
            run.count == cells && (run.start as f64 - start).abs() < 2.0,
            "{run:?}, not {cells} from {start}"
        );
    }
}
