//! Sends frames over an imperfect, sampled line, and says whether all arrive.

use fastrand::Rng;
use ringwire_link::codec::bitvec::{order::Lsb0, vec::BitVec};
use ringwire_link::codec::{Change, Decoder, Encoder, LineCode, LineEncoder, Period};
use ringwire_link::sdlc::{Fcs, Framer};
use ringwire_link::{Event, Protocol, Settings, Status, WaveReceiver, Wiring};

/// The ticks in a bit before sampling.
const FINE: f64 = 1e6;

/// What is wrong with a line; the errors are parts of a bit.
#[derive(Clone, Copy, Debug)]
pub struct Line {
    pub code: LineCode,
    pub samples: f64,
    pub clock_error: f64,
    pub jitter: f64,
    /// How much later each falling edge comes.
    pub duty: f64,
}

impl Line {
    /// Whether each of `frames` is read, with the errors' signs taken in turn.
    pub fn delivers(self, frames: u64) -> bool {
        (0..frames).all(|seed| {
            let sign = |bit: u64| if seed & bit == 0 { 1.0 } else { -1.0 };
            Self {
                clock_error: self.clock_error * sign(1),
                duty: self.duty * sign(2),
                ..self
            }
            .delivers_one(&mut Rng::with_seed(seed))
        })
    }

    fn delivers_one(self, random: &mut Rng) -> bool {
        let octets: Vec<u8> = (0..32).map(|_| random.u8(..)).collect();
        let (mut framer, mut bits) = (Framer::new(Fcs::Crc16), BitVec::<u8, Lsb0>::new());
        framer.flags(1, |part| bits.extend_from_bitslice(part));
        framer.encode(&octets, |part| bits.extend_from_bitslice(part));
        framer.idle(8, |part| bits.extend_from_bitslice(part));

        let (start, mut changes) = (20.0 + random.f64(), Vec::<Change>::new());
        LineEncoder::new(self.code, Period::new(FINE).unwrap()).encode(&bits, |edge| {
            let duty = if edge.level.is_high() { 0.0 } else { self.duty };
            let cells = start
                + edge.time as f64 / FINE * (1.0 + self.clock_error)
                + duty
                + self.jitter * (2.0 * random.f64() - 1.0);
            let time = changes.last().map_or(0, |last| {
                last.time.max((cells * self.samples).ceil() as u64)
            });
            changes.push(Change {
                time,
                channel: 0,
                level: edge.level,
            });
        });

        let mut settings = Settings::new(Protocol::Sdlc);
        (settings.line, settings.period, settings.max_frame) =
            (self.code, Period::new(self.samples), 64);
        let (mut receiver, mut delivered) = (
            WaveReceiver::new(&settings, Wiring::single(0)).unwrap(),
            false,
        );
        let mut keep = |event: Event<'_>| delivered |= matches!(event, Event::Frame(frame) if frame.status == Status::Ok && frame.bytes() == octets);
        receiver.decode(&changes, &mut keep);
        receiver.advance(changes[changes.len() - 1].time + 200, &mut keep);
        delivered
    }
}
