//! Reading VCD, beside the `vcd` crate parsing the same file.
#![allow(missing_docs)]

use std::{fs::File, io::BufReader, path::Path};

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use ringwire_capture::{Capture, Format, Options, Rate, WaveformWriter};
use ringwire_codec::Change;

/// The number of changes, and a sum over the times of those that rise.
type Tally = (u64, u64);

fn count(tally: &mut Tally, time: u64, high: bool) {
    *tally = (tally.0 + 1, tally.1.wrapping_add(time * u64::from(high)));
}

/// Random data beside its clock, at 1 Mbit/s.
fn write(path: &Path) -> std::io::Result<()> {
    let rate = Rate::new(1_000_000_000, 1).expect("it is above zero");
    let channels = [("data", false), ("clock", false)];
    let mut writer = WaveformWriter::new(File::create(path)?, Format::Vcd, &channels, rate)?;
    let mut random = fastrand::Rng::with_seed(1);
    let mut data = false;
    for half in 0..1_000_000 {
        let change = |channel, high: bool| Change {
            time: half * 500,
            channel,
            level: high.into(),
        };
        writer.write(&[change(1, half % 2 == 1)])?;
        if half % 2 == 0 && random.bool() {
            data = !data;
            writer.write(&[change(0, data)])?;
        }
    }
    writer.finish(0).map(drop)
}

fn ours(path: &Path) -> Tally {
    let Ok(Capture::Waveform(mut waveform)) = ringwire_capture::open(path, &Options::default())
    else {
        panic!("the file is a waveform");
    };
    let mut tally = (0, 0);
    while let Some(changes) = waveform.read().expect("the file is sound") {
        for change in changes {
            count(&mut tally, change.time, change.level.is_high());
        }
    }
    tally
}

fn theirs(path: &Path) -> Tally {
    let mut parser = vcd::Parser::new(BufReader::new(File::open(path).expect("it was written")));
    parser.parse_header().expect("the header is sound");
    let (mut tally, mut now) = ((0, 0), 0);
    for command in parser {
        match command.expect("the file is sound") {
            vcd::Command::Timestamp(time) => now = time,
            vcd::Command::ChangeScalar(_, value) => count(&mut tally, now, value == vcd::Value::V1),
            _ => {}
        }
    }
    tally
}

fn read(criterion: &mut Criterion) {
    let file = tempfile::NamedTempFile::new().expect("there is a temporary folder");
    let path = file.path();
    write(path).expect("there is room");
    assert_eq!(ours(path), theirs(path));
    let mut group = criterion.benchmark_group("vcd");
    group.sample_size(20).throughput(Throughput::Bytes(
        path.metadata().expect("it was written").len(),
    ));
    group.bench_function("ringwire", |bencher| bencher.iter(|| ours(path)));
    group.bench_function("vcd crate", |bencher| bencher.iter(|| theirs(path)));
    group.finish();
}

criterion_group!(benches, read);
criterion_main!(benches);
