//! Writes each target's seeds, made of the built-in vectors and by our own writers.

mod files;
mod fst;

use std::path::PathBuf;
use std::{env, fs, io};

use harness::trace::WIRES;
// The instrumented code calls into libFuzzer, even here.
use libfuzzer_sys as _;
use ringwire_codec::Encoder;
use ringwire_codec::bitvec::vec::BitVec;
use ringwire_conformance::vector::{self, Operation, Vector};
use ringwire_fuzz::recording::Recording;
use ringwire_link::{BitTransmitter, Protocol, Record, Settings};

/// The targets' longest input.
const LONGEST: usize = 4096;

struct Seeds {
    folder: PathBuf,
    count: usize,
}

impl Seeds {
    fn add(&mut self, target: &str, parts: &[&[u8]]) -> io::Result<()> {
        let (folder, seed) = (self.folder.join(target), parts.concat());
        self.count += 1;
        fs::create_dir_all(&folder)?;
        fs::write(
            folder.join(self.count.to_string()),
            &seed[..seed.len().min(LONGEST)],
        )
    }
}

fn recording(vector: &Vector) -> Recording {
    let capture = vector.capture();
    let wire = |channel: u32| {
        WIRES
            .iter()
            .position(|wire| *wire == capture.channels[channel as usize])
    };
    let mut changes = capture.changes.clone();
    // A recording has no place for a vector's `copy` wire.
    changes.retain_mut(|change| {
        let place = wire(change.channel);
        place.map(|place| change.channel = place as u32).is_some()
    });
    Recording {
        settings: vector.settings(),
        wiring: capture.wiring(),
        piece: 7,
        changes,
        end: capture.end,
    }
}

/// An SDLC vector's line bits, packed.
fn line_bits(vector: &Vector) -> Vec<u8> {
    let rows = vector.readmemb();
    let mut bits: BitVec<u8> = rows
        .lines()
        .filter(|row| row.len() == 1)
        .map(|row| row == "1")
        .collect();
    if bits.is_empty() {
        let mut transmitter = BitTransmitter::new(&Settings::new(Protocol::Sdlc)).unwrap();
        vector
            .frames()
            .iter()
            .for_each(|frame| transmitter.encode(frame, |piece| bits.extend_from_bitslice(piece)));
    }
    bits.set_uninitialized(true);
    bits.into_vec()
}

fn from_vector(seeds: &mut Seeds, vector: &Vector, index: usize) -> io::Result<()> {
    let spelt = recording(vector).spell();
    if vector.protocol() != Protocol::Sdlc {
        seeds.add(vector.protocol().name(), &[&[0], &spelt])?;
    } else if vector.id().starts_with("sdlc/framing") {
        // The back ends take turns. The buffer is large, and the line comes in one call.
        seeds.add(
            "sdlc",
            &[&[0, index as u8, 255], &[0; 7], &line_bits(vector)],
        )?;
        seeds.add("spandsp", &[&[0], &line_bits(vector)])?;
    } else if vector.id().starts_with("sdlc/line") {
        seeds.add("line", &[&[0], &spelt])?;
        // One of the other decoders of edges.
        seeds.add("line", &[&[4 * (1 + index % 3) as u8], &spelt])?;
    }
    if vector.operation() == Operation::Check {
        seeds.add("rules", &[&[0], &spelt])?;
        let mut listed = Vec::new();
        for frame in vector
            .frames()
            .iter()
            .filter(|frame| (1..16).contains(&frame.bytes().len()))
        {
            let direction = frame.direction.map_or(0, |direction| 1 + direction as u8);
            listed.extend(
                [direction << 4 | frame.bytes().len() as u8]
                    .iter()
                    .chain(frame.bytes()),
            );
        }
        seeds.add("rules", &[&[1], &spelt[..6], &listed])?;
    }
    // Detection is slow, and the vectors have much in common, so these take only some.
    if index.is_multiple_of(3) {
        seeds.add("receiver", &[&[0], &spelt])?;
        let compact: serde_json::Value = serde_json::from_str(&vector::to_json([vector]))?;
        seeds.add("vectors", &[compact.to_string().as_bytes()])?;
    }
    if index.is_multiple_of(12) {
        seeds.add("detect", &[&[0], &spelt])?;
        seeds.add("account", &[&[(index / 12 % 3) as u8, 0], &spelt])?;
        for (target, mode) in [("receiver", 1), ("receiver", 2), ("detect", 3)] {
            seeds.add(target, &[&[mode], &spelt[..6], vector.id().as_bytes()])?;
        }
        let request =
            serde_json::from_str::<serde_json::Value>(&vector::to_json([vector]))?["vectors"][0]
                .to_string();
        seeds.add("vectors", &[request.as_bytes()])?;
        if let Some(frame) = vector.frames().last() {
            seeds.add(
                "vectors",
                &[&serde_json::to_vec(&Record::new(
                    frame,
                    &vector.settings(),
                    |_| None,
                ))?],
            )?;
        }
    }
    if index.is_multiple_of(60) {
        files::from_vector(seeds, vector)?;
    }
    Ok(())
}

fn main() -> io::Result<()> {
    let folder = PathBuf::from(env::args_os().nth(1).expect("usage: seeds FOLDER"));
    let seeds = &mut Seeds { folder, count: 0 };
    for (index, vector) in vector::all().iter().enumerate() {
        from_vector(seeds, vector, index)?;
    }
    files::typed(seeds)?;
    let mut random = fastrand::Rng::with_seed(1);
    for mode in 0..24 {
        let mut noise = [0; 96];
        random.fill(&mut noise);
        for target in [
            "example", "nal", "datacon", "datacon2", "sdlc", "spandsp", "line", "stations",
            "detect",
        ] {
            seeds.add(target, &[&[mode], &noise])?;
        }
        seeds.add("account", &[&[3], &noise[..24]])?;
    }
    Ok(())
}
