//! The traits' laws, on every codec of edges.

use fastrand::Rng;
use ringwire_codec::laws::{any_split, recovers, round_trip};
use ringwire_codec::*;

use crate::signal::*;

fn sizes(random: &mut Rng) -> Vec<usize> {
    (0..40).map(|_| random.usize(..9)).collect()
}

#[test]
fn every_line_code_obeys_the_laws() {
    let mut random = Rng::with_seed(1);
    for &code in LineCode::ALL {
        for ticks in [8.0, 16.0, 104.166, 1e9] {
            let (sent, noise) = (
                traffic(&mut random, 150),
                garbage(&mut random, 200, ticks as u64 * 3),
            );
            let expected: Vec<bool> = sent.iter().by_vals().collect();
            let (encoder, mut decoder) = (
                LineEncoder::new(code, period(ticks)),
                LineDecoder::new(code, period(ticks)),
            );
            round_trip(
                encoder.clone(),
                &mut decoder,
                [&*sent],
                &expected,
                keep_bits,
            );
            any_split(&mut decoder, &noise[..], &sizes(&mut random), keep);
            recovers(
                encoder,
                &mut decoder,
                &noise[..],
                [&*sent],
                &expected[100..],
                keep_bits,
            );
        }
    }
}

#[test]
fn sampling_on_a_clock_obeys_the_laws() {
    let mut random = Rng::with_seed(2);
    for edge in [ClockEdge::Rising, ClockEdge::Falling] {
        let (sent, noise) = (traffic(&mut random, 50), garbage(&mut random, 200, 9));
        let expected: Vec<bool> = sent.iter().by_vals().collect();
        let (encoder, mut decoder) = (
            ClockedEncoder::new(edge, period(10.0)),
            ClockedDecoder::new(edge),
        );
        round_trip(
            encoder.clone(),
            &mut decoder,
            [&sent[..9], &sent[9..]],
            &expected,
            keep_bits,
        );
        any_split(&mut decoder, &noise[..], &sizes(&mut random), keep);
        recovers(
            encoder,
            &mut decoder,
            &noise[..],
            [&*sent],
            &expected,
            keep_bits,
        );
    }
}

#[test]
fn the_bipolar_layer_and_the_glitch_filter_obey_the_laws() {
    let mut random = Rng::with_seed(3);
    let (sent, noise) = (
        edges(&[(0, 1), (5, 0), (20, 1), (21, 0), (40, 1)]),
        garbage(&mut random, 200, 9),
    );
    let changes = |edge: Edge, kept: &mut Vec<Level>| {
        kept.extend((kept.last() != Some(&edge.level)).then_some(edge.level))
    };
    let levels: Vec<Level> = sent.iter().map(|edge| edge.level).collect();
    round_trip(
        BipolarEncoder::new(3),
        &mut BipolarDecoder::new(),
        [&sent[..]],
        &levels,
        changes,
    );
    recovers(
        BipolarEncoder::new(3),
        &mut BipolarDecoder::new(),
        &noise[..],
        [&sent[..]],
        &levels[1..],
        changes,
    );
    any_split(
        &mut BipolarDecoder::new(),
        &noise[..],
        &sizes(&mut random),
        keep,
    );
    any_split(&mut Deglitch::new(4), &noise[..], &sizes(&mut random), keep);
}

#[test]
fn times_that_are_extreme_or_run_backwards_do_not_panic() {
    let mut random = Rng::with_seed(4);
    let times = [0, 1, 7, 1 << 40, u64::MAX / 2, u64::MAX - 3, u64::MAX];
    for ticks in [1.0, 16.0, 1e18, 1e300] {
        let mut wild: Vec<Edge> = (0..60)
            .map(|_| Edge::clocked(times[random.usize(..7)], random.bool(), random.bool()))
            .collect();
        for _ in 0..2 {
            for &code in LineCode::ALL {
                any_split(
                    &mut LineDecoder::new(code, period(ticks)),
                    &wild[..],
                    &[7],
                    keep,
                );
            }
            any_split(
                &mut ClockedDecoder::new(ClockEdge::Rising),
                &wild[..],
                &[7],
                keep,
            );
            wild.sort_by_key(|edge| edge.time);
        }
    }
}

/// Reports the size of each batch, which breaks every law.
struct Counter;

impl Decoder for Counter {
    type Input = Bits;
    type Output<'a> = usize;

    fn decode(&mut self, input: &Bits, mut sink: impl FnMut(usize)) {
        sink(input.len());
    }

    fn finish(&mut self, _: impl FnMut(usize)) {}
}

#[test]
fn a_decoder_that_breaks_a_law_is_caught() {
    let fails = |law: fn()| std::panic::catch_unwind(law).is_err();
    assert!(fails(|| any_split(&mut Counter, &bits("101"), &[2], keep)));
    assert!(fails(|| round_trip(
        NrziEncoder::new(),
        &mut Counter,
        [&*bits("101")],
        &[2],
        keep
    )));
    assert!(fails(|| recovers(
        NrziEncoder::new(),
        &mut Counter,
        &bits("1"),
        [&*bits("101")],
        &[3],
        keep
    )));
    assert!(!fails(|| recovers(
        NrziEncoder::new(),
        &mut Counter,
        &bits("1"),
        [&*bits("101")],
        &[4],
        keep
    )));
}

#[test]
fn a_batch_can_be_cut_anywhere() {
    use laws::Batch;
    assert_eq!(([7, 8, 9].size(), [7, 8, 9].piece(1..3)), (3, &[8, 9][..]));
    assert_eq!(
        (bits("011").size(), bits("011").piece(1..3)),
        (3, &*bits("11"))
    );
}
