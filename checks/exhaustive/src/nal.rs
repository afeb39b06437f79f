//! The NAL word in its assumed layout.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use ringwire_codec::{Decoder, Encoder, Period};
use ringwire_nal_loop::{Command, Layout, Status, Target, Verdict, WaveDecoder, WaveEncoder, Word};

use crate::every;

const LAYOUT: Layout = Layout::ASSUMED;
const AGGREGATE: u32 = 31;

/// A word's fields, if it is a legal request.
struct Model {
    house: u32,
    device: u32,
    command: Command,
    data: u32,
}

impl Model {
    fn of(word: u32) -> Option<Self> {
        let (sync, house, device) = (word >> 31, word >> 26 & 0x1f, word >> 23 & 7);
        let (response, data) = (word >> 16 & 7, word & 0xffff);
        let (command, is_input) = match word >> 19 & 0xf {
            0b1000 => (Command::Di, true),
            0b0100 => (Command::Co, false),
            0b0010 => (Command::Do, false),
            0b0001 => (Command::Si, true),
            _ => return None,
        };
        let addressed = (1..=24).contains(&house) || house == AGGREGATE && !is_input;
        let legal = sync == 1 && addressed && response == 0 && !(is_input && data != 0);
        legal.then_some(Self {
            house,
            device,
            command,
            data,
        })
    }

    /// The bits that the house must add, and those that it may.
    fn answer(&self) -> (u32, u32) {
        match self.command {
            Command::Di => (1 << 18, 0xffff),
            Command::Co => (1 << 17, 0),
            Command::Do => (1 << 16, 0),
            Command::Si => (self.house << 11 | self.device << 8, 0xff),
        }
    }
}

/// A word is a request just if the model says so, has the model's fields, and packs to itself. The
/// echo check passes a request's right answer, and names each flipped bit that can be known.
pub fn words() -> u64 {
    every(
        32,
        || (),
        |(), number| {
            let word = number as u32;
            let (request, model) = match (LAYOUT.unpack(Word(word)), Model::of(word)) {
                (Ok(request), Some(model)) => (request, model),
                (Err(_), None) => return,
                (ours, _) => panic!("{word:08x} gives {ours:?}"),
            };
            let house = match request.target() {
                Target::House(house) => house.get().into(),
                Target::Aggregate => AGGREGATE,
            };
            assert_eq!(
                (
                    house,
                    request.device().get().into(),
                    request.command(),
                    request.data().into()
                ),
                (model.house, model.device, model.command, model.data),
                "{word:08x}"
            );
            assert_eq!(LAYOUT.pack(request), Word(word));

            let (added, unknown) = model.answer();
            let echo = |flipped: u32| LAYOUT.check_echo(Word(word), Word((word | added) ^ flipped));
            assert_eq!(echo(0).verdict(), Verdict::Good, "{word:08x}");
            for flipped in (0..32).map(|bit| 1 << bit) {
                assert_eq!(echo(flipped).wrong, flipped & !unknown, "{word:08x}");
            }
        },
    )
}

/// Each legal request comes back from its waveform, as one good word.
pub fn waves() -> u64 {
    let period = Period::new(1000.0).expect("a positive time");
    let count = AtomicU64::new(0);
    every(32, Vec::new, |edges, number| {
        if Model::of(number as u32).is_none() {
            return;
        }
        let word = Word(number as u32);
        edges.clear();
        WaveEncoder::new(period).encode(&word, |edge| edges.push(edge));
        let (mut decoder, mut found) = (WaveDecoder::new(), 0);
        let mut check = |frame: ringwire_nal_loop::Frame| {
            assert_eq!((frame.status, frame.word), (Status::Ok, word));
            found += 1;
        };
        decoder.decode(edges, &mut check);
        decoder.finish(&mut check);
        assert_eq!(found, 1, "{word}");
        count.fetch_add(1, Relaxed);
    });
    count.into_inner()
}
