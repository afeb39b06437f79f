//! A primary and a secondary over a line that loses frames.

use proptest::prelude::*;
use ringwire_codec::Bits;
use ringwire_sdlc::Modulus;
use ringwire_sdlc::station::{Config, Event, LoopPrimary, LoopSecondary, Mode, Primary, Secondary};

use crate::station::config;

fn configs() -> impl Strategy<Value = Config> {
    let eight = (1..8u8).prop_map(|window| (Modulus::Eight, window));
    let more = (1..128u8).prop_map(|window| (Modulus::OneTwentyEight, window));
    prop_oneof![3 => eight, 1 => more].prop_map(|(modulus, window)| {
        config(|c| (c.modulus, c.window, c.retries) = (modulus, window, u8::MAX))
    })
}

fn messages() -> impl Strategy<Value = Vec<Vec<u8>>> {
    let message = |(index, len): (usize, usize)| (index as u64).to_le_bytes()[..len].to_vec();
    prop::collection::vec(0..=8usize, 0..150)
        .prop_map(move |lens| lens.into_iter().enumerate().map(message).collect())
}

fn keep(event: Option<Event<'_>>, delivered: &mut Vec<Vec<u8>>) {
    match event {
        Some(Event::Data(data)) => delivered.push(data.to_vec()),
        None | Some(Event::Connected | Event::TimeOut) => {}
        Some(other) => panic!("{other:?}"),
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(96))]

    #[test]
    fn every_i_frame_arrives_once_and_in_order_under_random_loss(
        config in configs(),
        down in messages(),
        up in messages(),
        lost in (0.0..0.6).prop_flat_map(|p| prop::collection::vec(prop::bool::weighted(p), 400)),
        busy in prop::collection::vec([prop::bool::weighted(0.2); 2], 0..60),
    ) {
        let buffer = || vec![0; config.buffer_len()];
        let mut primary = Primary::new(config, buffer()).unwrap();
        let mut secondary = Secondary::new(config, buffer()).unwrap();
        let (mut to_send, mut to_answer) = (down.iter().peekable(), up.iter().peekable());
        let (mut got_down, mut got_up) = (Vec::new(), Vec::new());
        let (mut lost, mut busy) = (lost.into_iter(), busy.into_iter());
        primary.connect();
        for now in (0..1000).map(|round| round * 100) {
            while to_send.next_if(|data| primary.send(data).is_ok()).is_some() {}
            while to_answer.next_if(|data| secondary.send(data).is_ok()).is_some() {}
            if primary.unacknowledged() + secondary.unacknowledged() == 0 {
                break;
            }
            let [here, there] = busy.next().unwrap_or_default();
            primary.set_busy(here);
            secondary.set_busy(there);
            primary.poll();
            for _ in 0..=config.window + 1 {
                let frame = primary.transmit(now).filter(|_| lost.next() != Some(true));
                keep(frame.and_then(|frame| secondary.receive(frame)), &mut got_down);
            }
            for _ in 0..=config.window + 1 {
                let frame = secondary.transmit().filter(|_| lost.next() != Some(true));
                keep(frame.and_then(|frame| primary.receive(now, frame)), &mut got_up);
            }
            keep(primary.expire(now + 100), &mut got_up);
        }
        prop_assert_eq!(primary.unacknowledged() + secondary.unacknowledged(), 0);
        prop_assert_eq!((&got_down, &got_up), (&down, &up));
    }

    #[test]
    fn no_frames_in_any_order_make_a_station_panic(
        config in configs(),
        steps in prop::collection::vec((0..8u8, prop::collection::vec(any::<u8>(), 0..4)), 0..200),
    ) {
        let buffer = || vec![0; config.buffer_len()];
        let mut primary = Primary::new(config, buffer()).unwrap();
        let mut secondary = Secondary::new(config, buffer()).unwrap();
        for (step, tail) in steps {
            let frame = [&[0xc1], &tail[..]].concat();
            if primary.mode() != Mode::Normal {
                primary.connect();
                let _ = primary.expire(u64::MAX);
                primary.transmit(0).map(|snrm| secondary.receive(snrm));
                primary.receive(0, &[0xc1, 0x73]);
            }
            match step {
                0 | 1 => drop((primary.send(&tail), secondary.send(&tail))),
                2 | 3 => drop((primary.receive(0, &frame), secondary.receive(&frame))),
                4 => drop(primary.expire(u64::MAX)),
                _ => drop((primary.transmit(u64::MAX), secondary.transmit())),
            }
            prop_assert!(primary.unacknowledged().max(secondary.unacknowledged()) <= config.window.into());
        }
    }

    #[test]
    fn a_loop_station_repeats_the_same_however_its_input_is_split(
        noise in prop::collection::vec(prop_oneof![Just(0x7e), Just(0xff), Just(0), any::<u8>()], 0..24),
        piece in 1..100usize,
    ) {
        let mut line = ringwire_codec::bitvec::vec::BitVec::<u8>::new();
        let mut primary = LoopPrimary::new(0, [0; 8]);
        for frame in [&[0xc1, 0x93][..], &[0xc1, 0xf3, 0xff], &[0xc1, 0xd7, 3], &[0xc1, 0xd7, 2]] {
            primary.transmit(frame, |bits| line.extend_from_bitslice(bits)).unwrap();
            primary.go_ahead(0, |bits| line.extend_from_bitslice(bits)).unwrap();
            primary.expire(0);
            line.resize(line.len() + 40, true);
            line.extend_from_bitslice(Bits::from_slice(&noise));
        }
        let [whole, split] = [line.len(), piece].map(|piece| {
            let secondary = Secondary::new(config(|_| ()), [0; 117]).unwrap();
            let mut station = LoopSecondary::new(secondary, [0; 18], [0; 18]).unwrap();
            let (mut out, mut events) = (line.clone(), Vec::new());
            station.join(0);
            for start in (0..line.len()).step_by(piece) {
                let bits = &mut out[start..line.len().min(start + piece)];
                station.repeat(0, bits, |event, _| events.push(format!("{event:?}")));
            }
            (out, events)
        });
        prop_assert_eq!(whole, split);
    }
}
