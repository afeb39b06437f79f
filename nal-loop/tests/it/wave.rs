use fastrand::Rng;
use ringwire_nal_loop::codec::laws::{any_split, decode_all, encode_all, recovers, round_trip};
use ringwire_nal_loop::codec::{Edge, Period};
use ringwire_nal_loop::{Status::*, *};

const WORD: u32 = 0x9510_1235;

fn encoder() -> WaveEncoder {
    WaveEncoder::new(Period::new(1000.0).unwrap())
}

/// The pulses numbered in `pulses` of a burst that has `per_bit` a bit, with data `lead` ticks early.
fn burst(
    word: u32,
    start: u64,
    per_bit: u64,
    lead: u64,
    pulses: impl IntoIterator<Item = u64>,
) -> Vec<Edge> {
    let (pulses, spacing): (Vec<u64>, u64) = (pulses.into_iter().collect(), 1000 / per_bit);
    let state = |time: u64| {
        let clock = time >= lead
            && pulses.contains(&((time - lead) / spacing))
            && (time - lead) % spacing < spacing / 2;
        Edge::clocked(start + time, Word(word).slot((time / 1000) as u32), clock)
    };
    let end = (pulses.last().unwrap() + 1) * spacing;
    let mut edges: Vec<Edge> = (0..end)
        .step_by(250)
        .map(state)
        .chain([Edge::new(start + end, false)])
        .collect();
    edges.dedup_by_key(|edge| (edge.level, edge.clock));
    edges
}

fn frames(parts: &[Vec<Edge>], end: u64) -> Vec<Frame> {
    let edges = [
        &[Edge::default()][..],
        &parts.concat(),
        &[Edge::new(end, false)],
    ]
    .concat();
    decode_all(&mut WaveDecoder::default(), &edges[..], |frame, kept| {
        kept.push(frame)
    })
}

fn statuses(parts: &[Vec<Edge>], end: u64) -> Vec<(Status, u32)> {
    frames(parts, end)
        .iter()
        .map(|frame| (frame.status, frame.pulses))
        .collect()
}

#[test]
fn a_word_is_32_microseconds_with_two_clock_pulses_a_bit() {
    let mut sent = encoder();
    sent.start_at(3000);
    let expected = [
        vec![Edge::default()],
        burst(WORD, 3000, 2, 0, 0..64),
        burst(WORD, 43_000, 2, 0, 0..64),
        vec![Edge::new(83_000, false)],
    ];
    assert_eq!(
        encode_all::<[Edge], _>(sent, [&Word(WORD); 2]),
        expected.concat()
    );
    let single = encode_all::<[Edge], _>(encoder().with_clocking(Clocking::Single), [&Word(WORD)]);
    assert_eq!(
        single[1..single.len() - 1],
        burst(WORD, 8000, 1, 500, 0..32)
    );
}

#[test]
fn bursts_of_64_and_of_32_give_the_word_and_its_times() {
    for (per_bit, lead) in [(2, 0), (1, 0), (1, 500)] {
        let frame = frames(&[burst(WORD, 9000, per_bit, lead, 0..32 * per_bit)], 60_000)[0];
        assert_eq!(
            (frame.status, frame.word, frame.start, frame.end),
            (Ok, Word(WORD), 9000, 41_000),
            "{per_bit} {lead}"
        );
    }
}

#[test]
fn with_one_pulse_a_bit_data_that_leads_is_taken_on_the_rising_edge() {
    // The data is valid only round the rising edge.
    let cell = |slot: u32| {
        let (start, bit) = (9000 + u64::from(slot) * 1000, Word(WORD).slot(slot));
        [
            Edge::clocked(start, bit, false),
            Edge::clocked(start + 100, bit, true),
            Edge::clocked(start + 200, !bit, true),
            Edge::new(start + 600, false),
        ]
    };
    assert_eq!(
        frames(&[(0..32).flat_map(cell).collect()], 60_000)[0].word,
        Word(WORD)
    );
}

#[test]
fn the_sync_bit_must_be_the_layouts() {
    let edges = [vec![Edge::default()], burst(WORD >> 1, 9000, 2, 0, 0..64)].concat();
    let mut layout = Layout::ASSUMED;
    layout.sync = false;
    let mut other = WaveDecoder::new().with_layout(layout);
    for _ in 0..2 {
        let status = |decoder: &mut WaveDecoder| {
            decode_all(decoder, &edges[..], |frame, kept| kept.push(frame.status))
        };
        assert_eq!(
            (status(&mut WaveDecoder::new()), status(&mut other)),
            (vec![BadSync], vec![Ok])
        );
    }
}

#[test]
fn a_burst_of_another_length_is_one_fault() {
    let next = burst(WORD, 90_000, 2, 0, 0..64);
    for (pulses, status) in [
        (1, Short),
        (2, Short),
        (33, Short),
        (63, Short),
        (65, Long),
        (95, Long),
    ] {
        assert_eq!(
            statuses(
                &[burst(WORD, 30_000, 2, 0, 0..pulses), next.clone()],
                200_000
            ),
            [(status, pulses as u32), (Ok, 64)]
        );
    }
    assert_eq!(
        statuses(
            &[burst(
                WORD,
                9000,
                2,
                0,
                (0..64).filter(|pulse| *pulse != 20)
            )],
            90_000
        ),
        [(Short, 63)]
    );
    assert_eq!(
        statuses(
            &[burst(
                WORD,
                9000,
                2,
                0,
                (0..64).filter(|pulse| pulse / 2 != 10)
            )],
            90_000
        ),
        [(Short, 20), (Short, 42)]
    );
    assert_eq!(
        frames(&[burst(WORD, 9000, 2, 0, 0..66)], 90_000)[0].end,
        42_000
    );
}

#[test]
fn words_may_follow_each_other_at_once_or_after_one_missing_pulse() {
    for gap in [0, 500] {
        let words = frames(
            &[
                burst(WORD, 9000, 2, 0, 0..64),
                burst(!WORD | 1 << 31, 41_000 + gap, 2, 0, 0..64),
            ],
            99_000,
        );
        let found: Vec<_> = words
            .iter()
            .map(|frame| (frame.status, frame.word.0, frame.start))
            .collect();
        assert_eq!(
            found,
            [(Ok, WORD, 9000), (Ok, !WORD | 1 << 31, 41_000 + gap)]
        );
    }
}

#[test]
fn a_burst_that_the_capture_cuts_is_truncated_not_short() {
    assert_eq!(
        statuses(
            &[
                burst(WORD, 300, 2, 0, 0..40),
                burst(WORD, 50_000, 2, 0, 0..32)
            ],
            66_100
        ),
        [(Truncated, 40), (Truncated, 32)]
    );
    assert_eq!(
        statuses(&[burst(WORD, 9000, 2, 0, 0..70)], 44_100),
        [(Ok, 64), (Truncated, 6)]
    );
    assert_eq!(
        statuses(&[burst(WORD, 9000, 1, 500, 0..32)], 41_000),
        [(Ok, 32)]
    );
    // Data that changes only after odd pulses, or only after even ones, may be half of a word.
    assert_eq!(
        statuses(&[burst(0x9999_9999, 9000, 1, 500, 0..32)], 41_000),
        [(Truncated, 32)]
    );
    assert_eq!(
        statuses(&[burst(0xcccc_cccf, 9000, 1, 500, 0..32)], 41_000),
        [(Truncated, 32)]
    );
}

#[test]
fn a_stream_may_begin_with_its_first_pulse_or_with_a_clock_at_rest_high() {
    let decode = |edges: &[Edge]| {
        decode_all(&mut WaveDecoder::new(), edges, |frame, kept| {
            kept.push((frame.status, frame.word.0))
        })
    };
    assert_eq!(decode(&burst(WORD, 700, 2, 0, 0..64)), [(Ok, WORD)]);
    assert_eq!(
        decode(&[
            Edge::clocked(700, false, true),
            Edge::clocked(90_000, false, true)
        ]),
        []
    );
    let mut shifted = burst(WORD, 700, 2, 0, 0..40);
    shifted.push(Edge::new(90_000, false));
    assert_eq!(decode(&shifted)[0].0, Truncated);
}

#[test]
fn the_waveform_obeys_the_laws() {
    let mut random = Rng::with_seed(1);
    for clocking in [Clocking::Double, Clocking::Single].repeat(10) {
        let words: Vec<Word> = (0..4).map(|_| Word(random.u32(1 << 31..))).collect();
        let mut time = 0;
        let mut noise: Vec<Edge> = (0..400)
            .map(|_| {
                time += random.u64(..900);
                Edge::clocked(time, random.bool(), random.bool())
            })
            .collect();
        let keep = |frame: Frame, kept: &mut Vec<Word>| kept.push(frame.word);
        round_trip(
            encoder().with_clocking(clocking),
            &mut WaveDecoder::new(),
            &words,
            &words,
            keep,
        );
        recovers(
            encoder().with_clocking(clocking),
            &mut WaveDecoder::new(),
            &noise[..],
            &words,
            &words[1..],
            keep,
        );
        noise[random.usize(..400)].time = random.u64(..);
        any_split(
            &mut WaveDecoder::new(),
            &noise[..],
            &[1, 0, 99, 7],
            |frame, kept| kept.push(frame),
        );
    }
}

#[test]
fn a_pause_is_more_than_two_and_a_half_spacings_or_40_widths_of_a_lone_pulse() {
    let pulses = |times: &[u64]| -> Vec<Edge> {
        let pulse = |time: &u64| {
            [
                Edge::clocked(90_000 + time, false, true),
                Edge::new(90_250 + time, false),
            ]
        };
        times.iter().flat_map(pulse).collect()
    };
    assert_eq!(statuses(&[pulses(&[0, 500, 1750])], 900_000), [(Short, 3)]);
    assert_eq!(
        statuses(&[pulses(&[0, 500, 1751])], 900_000),
        [(Short, 2), (Short, 1)]
    );
    assert_eq!(statuses(&[pulses(&[0, 10_000])], 900_000), [(Short, 2)]);
    assert_eq!(
        statuses(&[pulses(&[0, 10_001])], 900_000),
        [(Short, 1), (Short, 1)]
    );
}

#[test]
fn a_word_ends_no_later_than_the_next_begins() {
    // The second word's clock is faster than the first's, and follows without a pause.
    for pulses in [64 + 8, 128] {
        let rises = (0..pulses)
            .map(|pulse: u64| 1000 + pulse.min(63) * 100 + pulse.saturating_sub(63) * 40);
        let mut edges = vec![Edge::clocked(0, true, false)];
        edges.extend(rises.flat_map(|time| {
            [
                Edge::clocked(time, true, true),
                Edge::clocked(time + 20, true, false),
            ]
        }));
        let mut spans = Vec::new();
        let mut decoder = WaveDecoder::new();
        decoder.decode(&edges, |frame| spans.push((frame.start, frame.end)));
        decoder.finish(|frame| spans.push((frame.start, frame.end)));
        assert_eq!((spans[0], spans[1].0), ((1000, 7340), 7340));
    }
}

#[test]
fn the_level_at_which_a_clock_rests_is_no_pulse_of_the_first_word() {
    for (pulses, status) in [(64, Ok), (63, Short), (40, Short), (65, Long)] {
        let word = burst(WORD, 10_000, 2, 0, 0..pulses);
        let mut edges = [&[Edge::default()][..], &word, &[Edge::new(90_000, false)]].concat();
        edges.iter_mut().for_each(|edge| edge.clock = !edge.clock);
        let frames = decode_all(&mut WaveDecoder::new(), &edges[..], |frame, kept| {
            kept.push((frame.status, frame.pulses, frame.start, frame.word.0 >> 16))
        });
        assert_eq!(frames, [(status, pulses as u32, 10_250, WORD >> 16)]);
    }
}

#[test]
fn a_timer_may_send_and_receive_an_edge_at_a_time() {
    const NO_SYNC: u32 = 0x6aef_edcb;
    const DECODER: WaveDecoder = WaveDecoder::new();
    let (mut sender, mut decoder, mut heard) = (encoder(), DECODER, Vec::new());
    sender.start_at(3000);
    // Both iterators exist before either runs, as when an interrupt still holds the first.
    let words = [sender.edges(Word(WORD)), sender.edges(Word(NO_SYNC))];
    let [first, second] = words.map(Vec::from_iter);
    assert_eq!(first.len(), WaveEncoder::MAX_EDGES);
    assert_eq!(first[1..], burst(WORD, 3000, 2, 0, 0..64));
    assert_eq!(second, burst(NO_SYNC, 43_000, 2, 0, 0..64));
    for edge in [first, second, vec![Edge::new(90_000, false)]].concat() {
        decoder.push_edge(edge, |frame| heard.push((frame.status, frame.word.0)));
    }
    assert_eq!(heard, [(Ok, WORD), (BadSync, NO_SYNC)]);
}

#[test]
fn a_word_goes_and_comes_a_bit_at_a_time_from_slot_0() {
    let wire = format!("{WORD:032b}");
    let bits = || wire.chars().map(|digit| digit == '1');
    assert!(Word(WORD).bits().eq(bits()));
    let mut word = Word(u32::MAX);
    bits().for_each(|bit| word.push_bit(bit));
    assert_eq!(word, Word(WORD));
}

#[test]
fn a_word_soon_after_a_wide_stray_pulse_is_found() {
    for (width, rest) in [(3_000, 20_000), (50_000, 9_000), (4_000_000, 256_000)] {
        for (per_bit, lead) in [(2, 0), (1, 500)] {
            let stray = vec![
                Edge::clocked(9_000_000, true, true),
                Edge::new(9_000_000 + width, false),
            ];
            let start = 9_000_000 + width + rest;
            let word = |start| burst(WORD, start, per_bit, lead, 0..32 * per_bit);
            let found = frames(&[stray, word(start), word(start + 40_000)], start + 99_000);
            let found: Vec<_> = found
                .iter()
                .map(|it| (it.status, it.word.0, it.start))
                .collect();
            assert_eq!(
                found[1..],
                [(Ok, WORD, start), (Ok, WORD, start + 40_000)],
                "{width}"
            );
        }
    }
}
