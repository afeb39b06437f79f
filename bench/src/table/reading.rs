//! Reading VCD, beside the `vcd` crate.

use std::{fs, io::BufReader, path::Path};

use anyhow::{Result, bail};
use ringwire_bench::{
    race::{memcpy, race},
    traffic::Payloads,
};
use ringwire_capture::{Capture, Options};

use crate::{
    captures,
    report::{self, Target, Times},
};

/// The number of changes, and the sum of the times of those to a high level.
type Summary = (u64, u64);

pub fn run(folder: &Path) -> Result<()> {
    let path = folder.join("reading.vcd");
    let text = captures::vcd(&Payloads::new(256, 256 << 10).line())?;
    fs::write(&path, &text)?;
    let expected = theirs(&path)?;
    let times = race(
        5,
        &mut [
            Box::new(|| assert_eq!(ours(&path).expect("ringwire reads it"), expected)),
            Box::new(|| assert_eq!(theirs(&path).expect("vcd reads it"), expected)),
            memcpy(text.as_bytes()),
        ],
    );
    report::begin_timed("Reading VCD");
    let work = format!("Every change in {} MB", text.len() / 1_000_000);
    Times {
        ours: times[0],
        baseline: times[1],
        memcpy: times[2],
    }
    .print(&work, "the `vcd` crate, only parsing", Target::Faster(2.0));
    Ok(())
}

fn ours(path: &Path) -> Result<Summary> {
    let Capture::Waveform(mut waveform) = ringwire_capture::open(path, &Options::default())? else {
        bail!("{} was not taken for a waveform", path.display());
    };
    let (mut count, mut sum) = (0, 0);
    while let Some(changes) = waveform.read()? {
        count += changes.len() as u64;
        sum += changes
            .iter()
            .map(|change| change.time * u64::from(change.level.is_high()))
            .sum::<u64>();
    }
    Ok((count, sum))
}

fn theirs(path: &Path) -> Result<Summary> {
    let mut parser = vcd::Parser::new(BufReader::with_capacity(1 << 16, fs::File::open(path)?));
    parser.parse_header()?;
    let (mut count, mut sum, mut time) = (0, 0, 0);
    for command in parser {
        match command? {
            vcd::Command::Timestamp(now) => time = now,
            vcd::Command::ChangeScalar(_, value) => {
                count += 1;
                sum += time * u64::from(value == vcd::Value::V1);
            }
            _ => {}
        }
    }
    Ok((count, sum))
}
