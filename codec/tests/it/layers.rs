//! The clock wire, the bipolar layer, the glitch filter, and the small types.

use ringwire_codec::laws::{decode_all, encode_all};
use ringwire_codec::*;

use crate::signal::*;

fn wires(states: &[(u64, u8, u8)]) -> Vec<Edge> {
    states
        .iter()
        .map(|(time, data, clock)| Edge::clocked(*time, *data == 1, *clock == 1))
        .collect()
}

#[test]
fn the_sampling_edge_is_in_the_middle_of_each_cell() {
    let send =
        |edge| encode_all::<[Edge], _>(ClockedEncoder::new(edge, period(10.0)), [&*bits("01")]);
    assert_eq!(
        send(ClockEdge::Rising),
        wires(&[(0, 0, 0), (5, 0, 1), (10, 1, 0), (15, 1, 1), (20, 1, 0)])
    );
    assert_eq!(
        send(ClockEdge::Falling),
        wires(&[(0, 0, 1), (5, 0, 0), (10, 1, 1), (15, 1, 0), (20, 1, 1)])
    );
}

#[test]
fn data_that_changes_with_the_clock_is_sampled_before_the_change() {
    let states = wires(&[
        (0, 1, 0),
        (5, 0, 1),
        (10, 0, 0),
        (15, 1, 0),
        (15, 1, 1),
        (20, 1, 0),
        (900, 0, 1),
    ]);
    let cells = decode_all(
        &mut ClockedDecoder::new(ClockEdge::Rising),
        &states[..],
        timed,
    );
    assert_eq!(cells, [(true, 0, 10), (false, 10, 20), (true, 895, 905)]);
}

#[test]
fn each_edge_becomes_a_short_pulse_of_its_own_polarity() {
    let logic = edges(&[
        (0, 0),
        (10, 1),
        (11, 1),
        (20, 0),
        (22, 1),
        (25, 0),
        (40, 0),
        (50, 1),
    ]);
    let line = encode_all::<[Edge], _>(BipolarEncoder::new(3), [&logic[..]]);
    assert_eq!(
        line,
        edges(&[
            (0, 0),
            (10, 1),
            (13, 0),
            (20, -1),
            (22, 1),
            (25, -1),
            (28, 0),
            (40, 0),
            (50, 1),
            (53, 0)
        ])
    );
    let back = decode_all(
        &mut BipolarDecoder::new(),
        &edges(&[(2, 0), (5, 0), (10, -1), (13, 0), (20, 1)])[..],
        keep,
    );
    assert_eq!(back, edges(&[(2, 1), (10, 0), (13, 0), (20, 1)]));
}

#[test]
fn short_pulses_are_dropped_from_each_wire_and_other_edges_keep_their_times() {
    let filter = |edges: &[Edge]| decode_all(&mut Deglitch::new(3), edges, keep);
    let glitchy = wires(&[
        (0, 0, 0),
        (10, 1, 0),
        (11, 1, 1),
        (12, 0, 1),
        (20, 1, 1),
        (21, 1, 0),
        (23, 0, 1),
        (30, 1, 0),
        (40, 1, 0),
        (41, 0, 0),
    ]);
    assert_eq!(
        filter(&glitchy),
        wires(&[
            (0, 0, 0),
            (11, 0, 1),
            (20, 1, 1),
            (23, 0, 1),
            (30, 1, 0),
            (40, 1, 0),
            (41, 0, 0),
            (41, 0, 0)
        ])
    );
    assert_eq!(
        filter(&wires(&[
            (0, 0, 0),
            (5, 0, 1),
            (6, 1, 1),
            (7, 1, 1),
            (9, 1, 1)
        ])),
        wires(&[(0, 0, 0), (5, 0, 1), (6, 1, 1), (9, 1, 1), (9, 1, 1)])
    );
    assert_eq!(
        filter(&edges(&[(0, 1), (10, 0), (11, -1), (20, -1)])),
        edges(&[(0, 1), (10, -1), (20, -1), (20, -1)])
    );
    assert_eq!(filter(&[]), []);
}

#[test]
fn a_three_level_line_is_two_halves() {
    for (level, halves, negated) in [
        (Level::High, (true, false), Level::Negative),
        (Level::Negative, (false, true), Level::High),
        (Level::Low, (false, false), Level::Low),
    ] {
        assert_eq!(
            (
                level.halves(),
                Level::from_halves(halves.0, halves.1),
                level.negated()
            ),
            (halves, level, negated)
        );
    }
    assert_eq!(Level::from_halves(true, true), Level::Low);
}

#[test]
fn a_period_is_finite_and_at_least_a_tick() {
    assert_eq!(
        [0.99, f64::NAN, f64::INFINITY, -4.0].map(Period::new),
        [None; 4]
    );
    assert_eq!(
        (
            period(1.0).ticks(),
            period(2.6).times(4.0),
            period(2.6).times(1.0),
            period(9.0).times(-1.0)
        ),
        (1.0, 10, 3, 0)
    );
}

#[test]
fn bit_order_and_parity_are_as_named() {
    assert_eq!(
        (
            BitOrder::Msb.arrange(0xf1, 5),
            BitOrder::Lsb.arrange(0xf3, 5)
        ),
        (0x11, 0x19)
    );
    assert_eq!(
        [0b101, 0b111].map(|field| (Parity::Odd.bit(field), Parity::Even.bit(field))),
        [(true, false), (false, true)]
    );
}
