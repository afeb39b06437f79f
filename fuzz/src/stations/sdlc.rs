//! SDLC's primary and secondary, on a line and on a loop.

use arbitrary::{Result, Unstructured};
use ringwire_codec::Bits;
use ringwire_codec::bitvec::vec::BitVec;
use ringwire_sdlc::station::{Config, Event, LoopPrimary, LoopSecondary, Primary, Secondary};
use ringwire_sdlc::{Addressing, Modulus, Packet};

const ADDRESS: u8 = 0xc1;

type Pair = (Config, Primary<Vec<u8>>, Secondary<Vec<u8>>);

fn pair(input: &mut Unstructured<'_>, retries: u8) -> Result<Pair> {
    let mut config = Config::new(ADDRESS);
    config.modulus = input.arbitrary::<Modulus>()?;
    config.window = input.int_in_range(1..=config.modulus.get() - 1)?;
    (config.max_data, config.timeout, config.retries) = (input.int_in_range(6..=9)?, 100, retries);
    let buffer = || vec![0; config.buffer_len()];
    Ok((
        config,
        Primary::new(config, buffer()).unwrap(),
        Secondary::new(config, buffer()).unwrap(),
    ))
}

fn short<'a>(input: &mut Unstructured<'a>) -> Result<&'a [u8]> {
    let length = input.int_in_range(0..=11)?;
    input.bytes(length)
}

/// Whichever frames are lost and whoever is busy, each I frame arrives once and in order.
pub fn lossy_line(input: &mut Unstructured<'_>) -> Result<()> {
    let (config, mut primary, mut secondary) = pair(input, u8::MAX)?;
    let (mut sent, mut delivered) = ([0u16; 2], [0u16; 2]);
    let mut take = |way: usize, event: Option<Event<'_>>| match event {
        Some(Event::Data(data)) => {
            assert_eq!(
                data,
                delivered[way].to_be_bytes(),
                "lost, doubled or out of order"
            );
            delivered[way] += 1;
        }
        None | Some(Event::Connected | Event::TimeOut) => {}
        Some(other) => panic!("{other:?} on a line that only loses frames"),
    };
    primary.connect();
    for round in 0..400 {
        // The line heals before the primary runs out of retries.
        let mut octet = || {
            if round < 200 {
                input.arbitrary::<u8>().unwrap_or(0)
            } else {
                0
            }
        };
        let (now, plan) = (round * config.timeout, octet());
        for _ in 0..plan & 7 {
            sent[0] += u16::from(primary.send(&sent[0].to_be_bytes()).is_ok());
        }
        for _ in 0..plan >> 3 & 7 {
            sent[1] += u16::from(secondary.send(&sent[1].to_be_bytes()).is_ok());
        }
        primary.set_busy(plan & 64 != 0);
        secondary.set_busy(plan & 128 != 0);
        primary.poll();
        while let Some(frame) = primary.transmit(now) {
            take(
                0,
                (octet() < 192).then(|| secondary.receive(frame)).flatten(),
            );
        }
        while let Some(frame) = secondary.transmit() {
            take(
                1,
                (octet() < 192)
                    .then(|| primary.receive(now, frame))
                    .flatten(),
            );
        }
        take(1, primary.expire(now + config.timeout));
        if input.is_empty() && primary.unacknowledged() + secondary.unacknowledged() == 0 {
            break;
        }
    }
    assert_eq!(
        delivered, sent,
        "frames are left over on a line that has healed"
    );
    Ok(())
}

/// After any frames and calls, stations keep their window and send well-formed frames.
pub fn any_frames(input: &mut Unstructured<'_>) -> Result<()> {
    let (config, mut primary, mut secondary) = pair(input, 2)?;
    let well_formed = |frame: &[u8]| {
        let packet = Packet::parse(frame, Addressing::Single, config.modulus)
            .expect("a station sent a malformed frame");
        assert_eq!(packet.address.octets(), [ADDRESS]);
        assert!(
            packet.data.is_empty() || packet.control.allows_data(),
            "{packet:?}"
        );
    };
    let mut now = 0u64;
    while !input.is_empty() {
        match input.int_in_range(0..=17)? {
            0 => primary.connect(),
            1 => primary.disconnect(),
            2 => secondary.disconnect(),
            3 => primary.poll(),
            4 => _ = primary.send(short(input)?),
            5 => _ = secondary.send(short(input)?),
            6 => {
                _ = (
                    primary.send_unnumbered(short(input)?),
                    secondary.send_unnumbered(short(input)?),
                )
            }
            7 => _ = primary.identify(short(input)?),
            8 => _ = primary.test(short(input)?),
            9 => _ = primary.configure(input.arbitrary()?),
            10 => {
                _ = (
                    primary.set_busy(input.arbitrary()?),
                    secondary.set_busy(input.arbitrary()?),
                )
            }
            11 => _ = primary.receive(now, short(input)?),
            12 => _ = secondary.receive(short(input)?),
            13 => {
                now = now.saturating_add(*input.choose(&[1, 100, u64::MAX - 150])?);
                primary.expire(now);
            }
            14 | 15 => {
                _ = primary
                    .transmit(now)
                    .inspect(|frame| well_formed(frame))
                    .map(|frame| secondary.receive(frame))
            }
            _ => {
                _ = secondary
                    .transmit()
                    .inspect(|frame| well_formed(frame))
                    .map(|frame| primary.receive(now, frame))
            }
        }
        assert!(primary.unacknowledged().max(secondary.unacknowledged()) <= config.window.into());
    }
    Ok(())
}

/// A station on a loop repeats and answers the same however its input is split.
pub fn ring(input: &mut Unstructured<'_>) -> Result<()> {
    let (config, _, secondary) = pair(input, 2)?;
    let piece = input.int_in_range(1..=100)?;
    let (mut line, mut primary) = (BitVec::<u8>::new(), LoopPrimary::new(0, [0; 16]));
    while !input.is_empty() && line.len() < 2000 {
        let mut send = |bits: &Bits| line.extend_from_bitslice(bits);
        match input.int_in_range(0..=5)? {
            0 => _ = primary.transmit(&[&[ADDRESS], short(input)?].concat(), send),
            1 => _ = primary.transmit(short(input)?, send),
            2 => _ = (primary.go_ahead(0, send), primary.expire(0)),
            3 => primary.shut_off(send),
            4 => send(Bits::from_slice(short(input)?)),
            _ => line.resize(line.len() + input.int_in_range(0..=120)?, true),
        }
    }
    let [whole, split] = [line.len().max(1), piece].map(|piece| {
        let buffer = || vec![0; config.line_buffer_len()];
        let mut station = LoopSecondary::new(secondary.clone(), buffer(), buffer()).unwrap();
        let (mut out, mut events) = (line.clone(), Vec::new());
        let mut primary = LoopPrimary::new(u64::MAX, buffer());
        primary.go_ahead(0, |_| {}).unwrap();
        station.join(0);
        let pieces = || {
            (0..line.len())
                .step_by(piece)
                .map(|start| start..line.len().min(start + piece))
        };
        for piece in pieces() {
            station.repeat(0, &mut out[piece], |event, station| {
                events.push(format!("{event:?}"));
                _ = station.send(b"news");
            });
        }
        pieces().for_each(|piece| {
            primary.receive(&out[piece], |returned| events.push(format!("{returned:?}")))
        });
        (out, events)
    });
    assert_eq!(whole, split);
    Ok(())
}
