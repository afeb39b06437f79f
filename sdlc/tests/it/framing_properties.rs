//! Every back end against the reference, and the laws of the codec traits.

use proptest::{collection::vec, prelude::*};
use ringwire_codec::{Encoder, laws};
use ringwire_sdlc::{Backend, Deframer, Event, Fcs, Framer, Status};

use crate::{
    reference::{self, FLAG, unpack},
    wire::{self, deframer, keep, onto, packed},
};

/// Few by default, as each is long. `PROPTEST_CASES` asks for more.
pub fn cases() -> u32 {
    std::env::var("PROPTEST_CASES").map_or(48, |cases| cases.parse().unwrap())
}

pub fn fcs() -> impl Strategy<Value = Fcs> {
    prop_oneof![Just(Fcs::None), Just(Fcs::Crc16), Just(Fcs::Crc32)]
}

/// Octets with few, many or nothing but ones.
pub fn octets(longest: usize) -> impl Strategy<Value = Vec<u8>> {
    prop_oneof![
        4 => vec(any::<u8>(), 0..longest),
        2 => vec(any::<[u8; 3]>().prop_map(|[a, b, c]| a | b | c), 0..longest),
        1 => (0..longest).prop_map(|len| vec![0xff; len]),
    ]
}

/// A frame, fill, a run of ones or noise.
fn part(fcs: Fcs) -> impl Strategy<Value = Vec<bool>> {
    prop_oneof![
        4 => octets(40).prop_map(move |octets| reference::frame(&unpack(&octets), fcs)),
        1 => octets(300).prop_map(move |octets| reference::frame(&unpack(&octets), fcs)),
        1 => vec(any::<bool>(), 0..90).prop_map(move |bits| reference::frame(&bits, fcs)),
        2 => octets(30).prop_map(|octets| reference::insert_zeros(&unpack(&octets))),
        2 => (1..20usize).prop_map(|count| FLAG.repeat(count)),
        2 => (1..20usize).prop_map(|count| FLAG[1..].repeat(count)),
        3 => (any::<bool>(), 1..18usize).prop_map(|(bit, count)| vec![bit; count]),
        2 => (any::<bool>(), 1..300usize).prop_map(|(bit, count)| vec![bit; count]),
        2 => vec(any::<bool>(), 0..200),
    ]
}

fn line(fcs: Fcs) -> impl Strategy<Value = Vec<bool>> {
    vec(part(fcs), 0..12).prop_map(|parts| parts.concat())
}

pub fn link() -> impl Strategy<Value = (Fcs, Vec<bool>, usize)> {
    fcs().prop_flat_map(|fcs| (Just(fcs), line(fcs), prop_oneof![0..48usize, 48..400usize]))
}

/// Runs of short, good frames between one or two flags, with something else between the runs.
fn busy_link() -> impl Strategy<Value = (Fcs, Vec<bool>, usize)> {
    let busy_line = |fcs| {
        let frame = (prop_oneof![octets(6), octets(62)], any::<bool>()).prop_map(
            move |(data, own_flag)| {
                let frame = reference::frame(&unpack(&[&[0xc1, 0x03], &data[..]].concat()), fcs);
                frame[if own_flag { 0 } else { 8 }..].to_vec()
            },
        );
        let run = (vec(frame, 5..40), disturbance(fcs))
            .prop_map(|(run, then)| [run.concat(), then].concat());
        vec(run, 1..4).prop_map(|runs| runs.concat())
    };
    fcs().prop_flat_map(move |fcs| {
        (
            Just(fcs),
            busy_line(fcs),
            prop_oneof![60..70usize, Just(400)],
        )
    })
}

/// What may follow a flag and only just fail to be a good frame.
fn disturbance(fcs: Fcs) -> impl Strategy<Value = Vec<bool>> {
    let good = move || octets(20).prop_map(move |data| reference::frame(&unpack(&data), fcs));
    prop_oneof![
        part(fcs),
        good(),
        (good(), any::<prop::sample::Index>(), 0..3).prop_map(|(mut frame, place, fault)| {
            let place = place.index(frame.len());
            match fault {
                0 => frame[place] ^= true,
                1 => frame.insert(place, true),
                _ => drop(frame.remove(place)),
            }
            frame
        }),
        (1..80usize).prop_map(|count| FLAG.repeat(count)),
        (1..9usize).prop_map(|count| [vec![false; count * 8], FLAG.to_vec()].concat()),
    ]
}

/// Frames that a receiver takes as such even without an FCS.
pub fn frames() -> impl Strategy<Value = Vec<Vec<u8>>> {
    vec(
        octets(60).prop_map(|data| [&[0xc1, 0x03], &data[..]].concat()),
        0..5,
    )
}

fn keep_good(event: Event<'_>, kept: &mut Vec<Option<Vec<u8>>>) {
    if let Event::Frame(frame) = event {
        kept.push((frame.status == Status::Ok).then(|| frame.bytes.to_vec()));
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: cases(), max_shrink_time: 1000, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn every_back_end_hears_what_the_reference_hears((fcs, line, limit) in link()) {
        wire::deframe(&line, fcs, limit);
    }

    #[test]
    fn a_fault_among_short_frames_is_heard_as_the_reference_hears_it((fcs, line, limit) in busy_link()) {
        wire::deframe(&line, fcs, limit);
    }

    #[test]
    fn one_bit_a_call_gives_the_same_events((fcs, line, limit) in link()) {
        let line = packed(&line[..line.len().min(600)]);
        laws::any_split(&mut deframer(Backend::best(), fcs, limit), &line, &[1; 600], keep);
    }

    #[test]
    fn any_split_of_the_line_gives_the_same_events(
        (fcs, line, limit) in link(),
        sizes in vec(prop_oneof![0..3usize, 0..200usize], 0..40),
    ) {
        for backend in Backend::available() {
            laws::any_split(&mut deframer(backend, fcs, limit), &packed(&line), &sizes, keep);
        }
    }

    #[test]
    fn every_back_end_sends_what_the_reference_sends(fcs in fcs(), frames in vec(octets(700), 1..3)) {
        let expected: Vec<_> = frames.iter().flat_map(|octets| reference::frame(&unpack(octets), fcs)).collect();
        for backend in Backend::available() {
            let mut framer = Framer::new(fcs).with_backend(backend);
            let mut sent = Vec::new();
            frames.iter().for_each(|octets| framer.encode(octets, onto(&mut sent)));
            prop_assert_eq!(&sent, &expected, "{}", backend.name());
        }
    }

    #[test]
    fn many_frames_at_once_go_on_the_line_as_they_would_one_by_one(
        fcs in fcs(),
        frames in vec(prop_oneof![8 => octets(30), 4 => octets(140), 1 => octets(900)], 0..60),
        share: bool,
    ) {
        let mut expected: Vec<bool> = Vec::new();
        for octets in &frames {
            let shared = if share && !expected.is_empty() { 8 } else { 0 };
            expected.extend(&reference::frame(&unpack(octets), fcs)[shared..]);
        }
        for backend in Backend::available() {
            let mut sent = Vec::new();
            Framer::new(fcs).share_flags(share).with_backend(backend).encode_all(&frames, onto(&mut sent));
            prop_assert!(sent == expected, "{}", backend.name());
        }
    }

    #[test]
    fn a_frame_may_be_any_bits_at_any_alignment(
        fcs in fcs(),
        bits in vec(prop::bool::weighted(0.8), 8..200),
        skip in 0..8usize,
    ) {
        for backend in Backend::available() {
            let mut sent = Vec::new();
            Framer::new(fcs).with_backend(backend).encode_bits(&packed(&bits)[skip..], onto(&mut sent));
            prop_assert_eq!(sent, reference::frame(&bits[skip..], fcs), "{}", backend.name());
        }
    }

    #[test]
    fn what_is_framed_deframes_to_itself(fcs in fcs(), frames in frames(), share: bool) {
        let expected: Vec<_> = frames.iter().cloned().map(Some).collect();
        let framer = Framer::new(fcs).share_flags(share);
        let mut deframer = deframer(Backend::best(), fcs, 66);
        laws::round_trip::<_, Deframer<_>, _>(framer, &mut deframer, frames.iter().map(Vec::as_slice), &expected, keep_good);
    }

    #[test]
    fn the_first_frame_after_garbage_is_good((fcs, garbage, _) in link(), frames in frames()) {
        let expected: Vec<_> = frames.iter().cloned().map(Some).collect();
        let mut deframer = deframer(Backend::best(), fcs, 66);
        let frames = frames.iter().map(Vec::as_slice);
        laws::recovers::<_, Deframer<_>, _>(Framer::new(fcs), &mut deframer, &packed(&garbage), frames, &expected, keep_good);
    }
}
