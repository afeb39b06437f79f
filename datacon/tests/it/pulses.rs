//! Datacon's waveform.

use fastrand::Rng;
use ringwire_datacon::codec::laws::{any_split, decode_all, encode_all, recovers, round_trip};
use ringwire_datacon::codec::{Edge, Parity, Period};
use ringwire_datacon::{Direction::*, Status::*, *};

use crate::word::{READ, SET, bits, set};

/// Each pulse's width, and the time from its start to the next one's, in units.
type Pulses = Vec<(f64, f64)>;

fn frame(text: &str, pause: f64) -> Pulses {
    let mut pulses: Pulses = [(5.0, 6.0 + pause)]
        .into_iter()
        .chain(
            text.chars()
                .map(|c| (if c == '1' { 3.0 } else { 1.0 }, 6.0)),
        )
        .collect();
    pulses.last_mut().unwrap().1 += 20.0;
    pulses
}

fn scaled(pulses: Pulses, factor: f64) -> Pulses {
    pulses
        .into_iter()
        .map(|(width, next)| (width * factor, next * factor))
        .collect()
}

/// At 100 ticks a unit, after 20 units of rest.
fn wave(parts: &[Pulses]) -> Vec<Edge> {
    let (mut edges, mut time) = (vec![Edge::default()], 20.0);
    let tick = |units: f64| (units * 100.0).round() as u64;
    for (width, next) in parts.concat() {
        edges.extend([
            Edge::new(tick(time), true),
            Edge::new(tick(time + width), false),
        ]);
        time += next;
    }
    edges.push(Edge::new(tick(time), false));
    edges
}

fn frames(parts: &[Pulses]) -> Vec<Frame> {
    decode_all(
        &mut WaveDecoder::default(),
        &wave(parts)[..],
        |frame, kept| kept.push(frame),
    )
}

fn statuses(parts: &[Pulses]) -> Vec<Status> {
    frames(parts).iter().map(|frame| frame.status).collect()
}

fn encoder() -> WaveEncoder {
    WaveEncoder::new(Period::new(100.0).unwrap())
}

#[test]
fn pulses_are_1_3_and_5_units_and_a_reply_pauses() {
    let parts = [frame(READ, 0.0), frame(SET, 25.0)];
    assert_eq!(
        encode_all::<[Edge], _>(
            encoder(),
            &[Message::command(Word::read(0x2a)), Message::reply(set())]
        ),
        wave(&parts)
    );
    let found: Vec<_> = frames(&parts)
        .iter()
        .map(|it| (it.status, it.direction, it.word, it.start, it.end, it.unit))
        .collect();
    assert_eq!(
        found,
        [
            (Ok, Command, Some(Word::read(0x2a)), 2000, 20_700, 100.0),
            (Ok, Reply, Some(set()), 23_200, 44_400, 100.0)
        ]
    );
}

#[test]
fn the_speed_may_change_from_frame_to_frame() {
    let parts = [1.0, 40.0, 0.1, 0.6, 1.7, 0.2].map(|factor| scaled(frame(SET, 0.0), factor));
    assert_eq!(statuses(&parts), [Ok; 6]);
}

#[test]
fn uneven_spacing_does_not_matter_nor_make_a_reply() {
    let mut pulses = frame(SET, 12.0);
    pulses[9].1 = 17.0;
    assert_eq!(frames(&[pulses])[0].direction, Command);
    assert_eq!(
        [2.0, 2.1].map(|pause| frames(&[frame(SET, pause)])[0].direction),
        [Command, Reply]
    );
}

#[test]
fn a_width_may_be_off_by_three_quarters_of_a_unit() {
    for (index, width, status) in [
        (3, 0.3, Ok),
        (3, 0.2, BadPulse),
        (3, 1.7, Ok),
        (3, 1.8, BadPulse),
        (2, 2.3, Ok),
        (2, 2.1, BadPulse),
        (2, 3.7, Ok),
        (2, 4.1, BadPulse),
        (0, 4.3, Ok),
        (0, 5.7, Ok),
        (0, 5.95, BadPulse),
    ] {
        let mut pulses = frame(SET, 0.0);
        pulses[index].0 = width;
        let found = frames(&[pulses]);
        assert_eq!(
            (found.len(), found[0].status, found[0].bits),
            (1, status, bits(SET)),
            "{index} {width}"
        );
    }
}

#[test]
fn a_frame_without_its_key_or_parity_is_reported_even_as_the_first() {
    assert_eq!(
        statuses(&[frame(&SET.replacen('1', "0", 1), 0.0)]),
        [BadKey]
    );
    assert_eq!(
        statuses(&[frame(&SET.replacen('0', "1", 1), 0.0)]),
        [BadParity]
    );
    for (bent, expected) in [(2, &[BadPulse][..]), (3, &[])] {
        let mut pulses = frame(&"0".repeat(31), 0.0);
        pulses[1..=bent].iter_mut().for_each(|pulse| pulse.0 = 0.1);
        assert_eq!(statuses(&[pulses]), expected);
    }
}

#[test]
fn a_frame_pulse_clears_an_unfinished_frame() {
    assert_eq!(
        statuses(&[
            frame(&SET[..8], 0.0),
            frame(SET, 0.0),
            frame(&SET[..3], 0.0)
        ]),
        [Short, Ok, Truncated]
    );
    let found = frames(&[frame(SET, 0.0), frame("", 0.0), frame(SET, 0.0)]);
    assert_eq!(
        (found[1].status, found[1].direction, found[1].bits.len()),
        (Short, Reply, 0)
    );
}

#[test]
fn the_tail_of_a_frame_at_the_start_is_not_reported() {
    for cut in 1..32 {
        assert_eq!(
            statuses(&[frame(READ, 0.0)[cut..].to_vec(), frame(SET, 0.0)]),
            [Ok],
            "{cut}"
        );
    }
    assert_eq!(statuses(&[frame(&SET[..7], 0.0), frame(SET, 0.0)]), [Ok]);
    assert_eq!(statuses(&[frame(&READ[1..], 0.0), frame(SET, 0.0)]), [Ok]);
}

#[test]
fn pulses_without_a_frame_pulse_are_one_fault() {
    let headless = frame(READ, 0.0)[1..].to_vec();
    let found = frames(&[frame(SET, 0.0), headless.clone(), frame(SET, 0.0), headless]);
    assert_eq!(
        found.iter().map(|frame| frame.status).collect::<Vec<_>>(),
        [Ok, Stray, Ok, Stray]
    );
    assert_eq!(
        (
            found[1].start,
            found[1].end,
            found[1].word,
            found[1].bits.len()
        ),
        (23_200, 23_500, None, 0)
    );
}

#[test]
fn long_silence_ends_a_frame() {
    for (silence, expected) in [(5000.0, Truncated), (5001.0, Short)] {
        assert_eq!(
            statuses(&[frame(SET, 0.0), vec![(5.0, 6.0), (3.0, 3.0 + silence)]]),
            [Ok, expected]
        );
    }
}

#[test]
fn a_pulse_of_no_width_is_none() {
    let mut edges = wave(&[frame(SET, 0.0)]);
    edges.splice(3..3, [Edge::new(2550, true), Edge::new(2550, false)]);
    assert_eq!(
        decode_all(&mut WaveDecoder::new(), &edges[..], |frame, kept| kept
            .push(frame.status)),
        [Ok]
    );
}

#[test]
fn the_layout_and_the_timing_are_parameters() {
    let (mut layout, mut timing) = (Layout::ASSUMED, Timing::default());
    (layout.parity, timing.spacing, timing.tolerance) = (Parity::Even, 9.0, 0.1);
    let mut sender = encoder().with_layout(layout).with_timing(timing);
    sender.start_at(70);
    let mut edges = encode_all::<[Edge], _>(sender, &[Message::command(set())]);
    assert_eq!((edges[1].time, edges[3].time), (70, 970));
    let mut decoder = WaveDecoder::new().with_layout(layout).with_timing(timing);
    for expected in [Ok, BadPulse] {
        assert_eq!(
            decode_all(&mut decoder, &edges[..], |frame, kept| kept
                .push(frame.status)),
            [expected]
        );
        edges[8].time += 30;
    }
}

#[test]
fn the_waveform_obeys_the_laws() {
    let mut random = Rng::with_seed(1);
    for _ in 0..20 {
        let mut word = || Word {
            set: random.bool(),
            address: random.u8(..),
            magnitude: Magnitude::wrapping(random.u16(..)),
            command: random.u8(..),
        };
        let messages = [
            Message::command(word()),
            Message::reply(word()),
            Message::command(word()),
        ];
        let mut time = 0;
        let mut noise: Vec<Edge> = (0..300)
            .map(|_| {
                time += random.u64(..900);
                Edge::new(time, random.bool())
            })
            .collect();
        let keep = |frame: Frame, kept: &mut Vec<Message>| {
            kept.extend(frame.word.map(|word| Message {
                direction: frame.direction,
                word,
            }))
        };
        round_trip(
            encoder(),
            &mut WaveDecoder::new(),
            &messages,
            &messages,
            keep,
        );
        recovers(
            encoder(),
            &mut WaveDecoder::new(),
            &noise[..],
            &messages,
            &messages[1..],
            keep,
        );
        noise[random.usize(..300)].time = random.u64(..);
        any_split(
            &mut WaveDecoder::new(),
            &noise[..],
            &[1, 0, 99, 7],
            |frame, kept| kept.push(frame),
        );
    }
}

#[test]
fn a_stray_pulse_wider_than_a_frame_pulse_does_not_swallow_the_next_frame() {
    for width in [5.9, 7.0, 9.0, 11.0, 15.0, 40.0] {
        for pause in [0.0, 25.0] {
            let found = frames(&[vec![(width, width + 20.0)], frame(SET, pause)]);
            let found: Vec<_> = found.iter().map(|it| (it.status, it.bits)).collect();
            assert_eq!(found, [(Ok, bits(SET))], "{width}");
        }
    }
}

#[test]
fn a_frame_begins_anew_after_a_stray_pulse_and_a_pause_of_more_than_two_bits() {
    for (pause, anew) in [(4.0, false), (12.0, false), (12.1, true)] {
        let found = statuses(&[vec![(9.0, 9.0 + pause)], frame(SET, 0.0)]);
        assert_eq!(found.contains(&Ok), anew, "{pause}: {found:?}");
    }
}

#[test]
fn an_unfinished_frame_is_reported_as_the_next_frame_pulse_ends() {
    let mut found = Vec::new();
    let edges = wave(&[frame(SET, 0.0), frame("1", 0.0), frame("", 0.0)]);
    WaveDecoder::new().decode(&edges, |frame| found.push((frame.status, frame.direction)));
    assert_eq!(found, [(Ok, Command), (Short, Command)]);
}

#[test]
fn a_timer_may_send_an_edge_at_a_time_and_receive_edges_or_pulses() {
    let mut sender = encoder();
    let messages = [Message::command(Word::read(0x2a)), Message::reply(set())];
    let sent = messages.map(|message| sender.edges(message));
    assert_eq!(sent[0].clone().count(), WaveEncoder::MAX_EDGES);
    let sent: Vec<Edge> = sent.into_iter().flatten().collect();
    let expected = wave(&[frame(READ, 0.0), frame(SET, 25.0)]);
    assert_eq!(sent, expected[..expected.len() - 1]);

    for by_edges_every in [1, 3, usize::MAX] {
        let (mut decoder, mut heard) = (const { WaveDecoder::new() }, Vec::new());
        let mut keep = |frame: Frame| heard.push((frame.status, frame.direction, frame.word));
        for (pulse, number) in sent[1..].chunks(2).zip(1usize..) {
            if number.is_multiple_of(by_edges_every) {
                decoder.push_edge(pulse[0], &mut keep);
                decoder.push_edge(pulse[1], &mut keep);
            } else {
                decoder.push_pulse(pulse[0].time, pulse[1].time, &mut keep);
            }
        }
        assert_eq!(
            heard,
            messages.map(|sent| (Ok, sent.direction, Some(sent.word)))
        );
    }
}
