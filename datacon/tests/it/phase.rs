//! DATACON2's waveform.

use fastrand::Rng;
use ringwire_datacon::codec::laws::{any_split, decode_all, encode_all, recovers, round_trip};
use ringwire_datacon::codec::{Edge, Level, Period};
use ringwire_datacon::datacon2::{Layout, WaveDecoder, WaveEncoder};
use ringwire_datacon::{Direction::*, Frame, Message, Status, Status::*};

use crate::word::{WORD2, bits};

const REST: &str = "                ";

/// A command's half cells.
fn halves(text: &str) -> String {
    format!(
        "+++---{}",
        text.chars()
            .map(|bit| if bit == '1' { "+-" } else { "-+" })
            .collect::<String>()
    )
}

fn negated(halves: &str) -> String {
    halves
        .chars()
        .map(|half| if half == '+' { '-' } else { '+' })
        .collect()
}

/// At 100 ticks a half cell; a space is at rest.
fn wave(halves: &str) -> Vec<Edge> {
    let mut edges: Vec<Edge> = halves
        .chars()
        .zip(0..)
        .map(|(half, index)| Edge::new(index * 100, Level::from_halves(half == '+', half == '-')))
        .collect();
    edges.dedup_by_key(|edge| edge.level);
    edges.push(Edge {
        time: halves.len() as u64 * 100,
        ..*edges.last().unwrap()
    });
    edges
}

fn bursts(parts: &[&str]) -> Vec<Edge> {
    wave(&format!("{REST}{}{REST}", parts.join(REST)))
}

fn frames(edges: &[Edge]) -> Vec<Frame<u32>> {
    decode_all(&mut WaveDecoder::default(), edges, |frame, kept| {
        kept.push(frame)
    })
}

fn statuses(edges: &[Edge]) -> Vec<Status> {
    frames(edges).iter().map(|frame| frame.status).collect()
}

fn encoder() -> WaveEncoder {
    WaveEncoder::new(Period::new(200.0).unwrap())
}

#[test]
fn a_reply_is_the_negated_waveform() {
    let edges = bursts(&[&halves(WORD2), &negated(&halves(WORD2))]);
    assert_eq!(
        encode_all::<[Edge], _>(
            encoder(),
            &[Message::command(0x2a00_07ff), Message::reply(0x2a00_07ff)]
        ),
        edges
    );
    let found: Vec<_> = frames(&edges)
        .iter()
        .map(|it| (it.status, it.direction, it.word, it.start, it.end, it.unit))
        .collect();
    assert_eq!(
        found,
        [
            (Ok, Command, Some(0x2a00_07ff), 1600, 9000, 100.0),
            (Ok, Reply, Some(0x2a00_07ff), 10_600, 18_000, 100.0)
        ]
    );
}

#[test]
fn each_fault_is_one_frame_with_its_status() {
    let good = halves(WORD2);
    for (damaged, status, count) in [
        (halves(&WORD2.replacen('1', "0", 1)), BadKey, 34),
        (halves(&WORD2.replacen('0', "1", 1)), BadParity, 34),
        (halves(&WORD2[..33]), Short, 33),
        (good[..73].to_owned(), Short, 34),
        (halves(""), Short, 0),
        (halves(&format!("{WORD2}0")), Long, 35),
        (format!("{}++{}", &good[..60], &good[62..]), BadPulse, 27),
        (good[6..].to_owned(), Stray, 0),
    ] {
        let found = frames(&bursts(&[&good, &damaged, &good]));
        let found: Vec<_> = found
            .iter()
            .map(|frame| (frame.status, frame.bits.len(), frame.word.is_some()))
            .collect();
        assert_eq!(
            found,
            [
                (Ok, 34, true),
                (status, count, matches!(status, BadKey | BadParity)),
                (Ok, 34, true)
            ]
        );
    }
}

#[test]
fn at_an_unknown_speed_it_takes_six_bits_or_16_pulses_to_be_reported() {
    assert_eq!(
        [5, 6].map(|count| statuses(&bursts(&[&halves(&WORD2[..count])]))),
        [vec![], vec![Short]]
    );
    let train = "+-".repeat(8);
    assert_eq!(
        [15, 16].map(|count| statuses(&bursts(&[&train[..count]]))),
        [vec![], vec![Stray]]
    );
    assert_eq!(
        statuses(&bursts(&[&halves(WORD2), "++--", "++++----", "+-+++---"])),
        [Ok]
    );
    let stray = frames(&bursts(&[&negated(&train)]))[0];
    assert_eq!(
        (stray.direction, stray.start, stray.end, stray.unit),
        (Reply, 1600, 3200, 100.0)
    );
}

#[test]
fn a_last_pulse_that_is_stuck_until_the_capture_ends_is_bad() {
    let good = halves(WORD2);
    let (last, other) = (&good[73..], negated(&good[73..]));
    let ending = |text: String| statuses(&wave(&format!("{REST}{text}")));
    assert_eq!(ending(format!("{good}{}", last.repeat(2))), [BadPulse]);
    assert_eq!(ending(format!("{good}{}", other.repeat(2))), [BadPulse]);

    // The last half cell lasts from tick 7300 to 7400.
    for (end, status) in [
        (7330, Truncated),
        (7370, Ok),
        (7430, Ok),
        (7480, Truncated),
        (7560, BadPulse),
    ] {
        let mut edges = wave(&good);
        edges.last_mut().unwrap().time = end;
        assert_eq!(statuses(&edges), [status], "{end}");
    }

    // Half a cell and a third more, in mid-cell, may yet become a whole cell.
    let mut edges = wave(&good[..40]);
    edges.last_mut().unwrap().time += 47;
    assert_eq!(statuses(&edges), [Truncated]);
}

#[test]
fn a_capture_may_begin_and_end_within_a_frame() {
    let good = halves(WORD2);
    for cut in 4..74 {
        let mut edges = wave(&format!(
            "{}{REST}{good}{REST}{}",
            &good[cut..],
            &good[..cut.max(20)]
        ));
        edges.iter_mut().for_each(|edge| edge.time += 5000);
        assert_eq!(statuses(&edges), [Ok, Truncated], "{cut}");
    }
    assert_eq!(
        (
            statuses(&wave(&good)),
            statuses(&wave(&format!(" {}{REST}", "+-".repeat(9))))
        ),
        (vec![Ok], vec![Stray])
    );
}

#[test]
fn a_frame_pulse_starts_a_frame_even_without_rest_before_it() {
    assert_eq!(
        statuses(&bursts(&[&format!(
            "{}{}",
            halves(&WORD2[..24]),
            halves(WORD2)
        )])),
        [BadPulse, Ok]
    );
}

#[test]
fn a_pulse_may_be_off_by_two_fifths_of_a_half_cell() {
    for (shift, status) in [(-40, Ok), (40, Ok), (-46, BadPulse), (46, BadPulse)] {
        let mut edges = bursts(&[&halves(WORD2)]);
        edges[40].time = edges[40].time.saturating_add_signed(shift);
        assert_eq!(statuses(&edges), [status], "{shift}");
    }
    for (shift, status) in [(-25, Ok), (25, Ok), (60, Stray)] {
        let mut edges = bursts(&[&halves(WORD2)]);
        edges[2].time = edges[2].time.saturating_add_signed(shift);
        assert_eq!(statuses(&edges), [status], "{shift}");
    }
}

#[test]
fn the_line_may_pass_slowly_through_rest_between_the_polarities() {
    for (dead, whole) in [(34, true), (40, false)] {
        let clean = bursts(&[&halves(WORD2)]);
        let last = clean.len() - 2;
        let passage = |edge: &Edge| {
            [
                Edge::new(edge.time - dead, Level::Low),
                Edge {
                    time: edge.time + dead,
                    ..*edge
                },
            ]
        };
        let edges = [
            &clean[..2],
            &clean[2..last].iter().flat_map(passage).collect::<Vec<_>>(),
            &clean[last..],
        ]
        .concat();
        assert_eq!(
            frames(&edges).iter().any(|frame| frame.bits == bits(WORD2)),
            whole,
            "{dead}"
        );
    }
}

#[test]
fn the_polarity_and_the_frame_pulse_are_parameters() {
    let mut layout = Layout::ASSUMED;
    (layout.command_positive, layout.frame_halves) = (false, 4);
    let mut sender = encoder().with_layout(layout);
    sender.start_at(100);
    let edges = encode_all::<[Edge], _>(sender, &[Message::command(0x2a00_07ff)]);
    assert_eq!(
        edges,
        wave(&format!(" ----+{}{REST}", negated(&halves(WORD2)[3..])))
    );
    let mut decoder = WaveDecoder::new().with_layout(layout);
    for _ in 0..2 {
        assert_eq!(
            decode_all(&mut decoder, &edges[..], |frame, kept| kept
                .push((frame.status, frame.direction))),
            [(Ok, Command)]
        );
    }
}

#[test]
fn the_waveform_obeys_the_laws() {
    let mut random = Rng::with_seed(1);
    for _ in 0..20 {
        let messages = [
            Message::command(random.u32(..)),
            Message::reply(random.u32(..)),
        ];
        let mut time = 0;
        let mut noise: Vec<Edge> = (0..300)
            .map(|_| {
                time += random.u64(..300);
                Edge::new(time, Level::from_halves(random.bool(), random.bool()))
            })
            .collect();
        let keep = |frame: Frame<u32>, kept: &mut Vec<Message<u32>>| {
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
            &messages,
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
fn a_key_of_zero_leaves_the_measured_speed_right() {
    let found = frames(&bursts(&[&halves(&WORD2.replacen('1', "0", 1))]));
    assert_eq!((found[0].status, found[0].unit), (BadKey, 100.0));
}

#[test]
fn pulses_that_begin_with_the_capture_are_not_stray() {
    for (lead, expected) in [(50, &[][..]), (51, &[Stray])] {
        let mut edges = wave(&format!(" {}{REST}", "+-".repeat(9)));
        edges[0].time = 100 - lead;
        assert_eq!(statuses(&edges), expected);
    }
}

#[test]
fn a_passage_through_rest_is_shared_between_its_two_pulses() {
    let mut edges = bursts(&[&halves(WORD2)]);
    let change = edges[30];
    edges.splice(
        30..=30,
        [
            Edge::new(change.time - 37, Level::Low),
            Edge {
                time: change.time + 38,
                ..change
            },
        ],
    );
    let mut layout = Layout::ASSUMED;
    layout.tolerance = 0.0;
    let mut decoder = WaveDecoder::new().with_layout(layout);
    assert_eq!(
        decode_all(&mut decoder, &edges[..], |frame, kept| kept
            .push(frame.status)),
        [Ok]
    );
}

#[test]
fn a_timer_may_send_and_receive_an_edge_at_a_time() {
    let mut sender = encoder();
    let messages = [Message::command(0x2a00_07ff), Message::reply(0x2a00_07ff)];
    let sent = messages
        .into_iter()
        .flat_map(|message| sender.edges(message));
    let line = bursts(&[&halves(WORD2), &negated(&halves(WORD2))]);
    assert_eq!(sent.collect::<Vec<_>>(), line[..line.len() - 1]);

    let (mut decoder, mut heard) = (const { WaveDecoder::new() }, Vec::new());
    for edge in line {
        decoder.push_edge(edge, |frame| {
            heard.push((frame.status, frame.direction, frame.word))
        });
    }
    assert_eq!(
        heard,
        messages.map(|sent| (Ok, sent.direction, Some(sent.word)))
    );
}

#[test]
fn a_word_of_ones_has_the_most_edges() {
    let count = |word| encoder().edges(Message::command(word)).count();
    assert_eq!(count(u32::MAX), WaveEncoder::MAX_EDGES);
    assert!(count(0x5555_5555) < WaveEncoder::MAX_EDGES);
}

#[test]
fn a_frame_soon_after_a_wide_stray_pulse_of_either_polarity_is_found() {
    for (width, rest) in [(50, 16), (400, 4), (4000, 512)] {
        for polarity in ["+", "-"] {
            let parts = [polarity.repeat(width), " ".repeat(rest), halves(WORD2)];
            let found = frames(&bursts(&[&parts.concat()]));
            let found: Vec<_> = found
                .iter()
                .map(|it| (it.status, it.word, it.start))
                .collect();
            let start = (REST.len() + width + rest) as u64 * 100;
            assert_eq!(found, [(Ok, Some(0x2a00_07ff), start)], "{width}{polarity}");
        }
    }
}
