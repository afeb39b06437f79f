//! SDLC framing and deframing beside DAHDI, FCS included.

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use ringwire_bench::{
    ours,
    peers::DAHDI,
    traffic::{LENGTHS, Payloads},
};
use ringwire_sdlc::Backend;

/// Too much for a branch predictor to learn by heart.
const SIZE: usize = 2 << 20;

fn deframe(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("deframe");
    for len in LENGTHS {
        let payloads = Payloads::new(len, SIZE);
        let (line, expected) = (payloads.line(), payloads.tally());
        let theirs = DAHDI.reorder(&line);
        group.throughput(Throughput::Bytes(line.len() as u64));
        group.bench_function(BenchmarkId::new("dahdi", len), |bencher| {
            bencher.iter(|| assert_eq!(DAHDI.deframe(&theirs), expected));
        });
        for backend in Backend::available() {
            group.bench_function(BenchmarkId::new(backend.name(), len), |bencher| {
                bencher.iter(|| assert_eq!(ours::deframe(backend, &line), expected));
            });
        }
    }
}

fn frame(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("frame");
    for len in LENGTHS {
        let payloads = Payloads::new(len, SIZE);
        let expected = payloads.line();
        let mut line = vec![0; payloads.room_needed()];
        group.throughput(Throughput::Bytes(expected.len() as u64));
        group.bench_function(BenchmarkId::new("dahdi", len), |bencher| {
            bencher.iter(|| DAHDI.frame(&payloads, &mut line));
        });
        for backend in Backend::available() {
            line.fill(0);
            ours::frame(backend, &payloads, &mut line);
            assert!(
                line.starts_with(&expected),
                "{} differs from DAHDI",
                backend.name()
            );
            group.bench_function(BenchmarkId::new(backend.name(), len), |bencher| {
                bencher.iter(|| ours::frame(backend, &payloads, &mut line));
            });
        }
    }
}

criterion_group!(benches, deframe, frame);
criterion_main!(benches);
