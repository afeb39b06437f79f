//! Runs a scenario and reads its probes back, as someone with a logic analyser would.

use std::convert::Infallible;

use ringwire_codec::bitvec::vec::BitVec;
use ringwire_codec::{Change, Decoder, Edge, Level, LineCode, LineDecoder, Period};
use ringwire_loop_sim::{Figure, Options, Report, Scenario, Simulation};
use ringwire_sdlc::{Deframer, Event, Fcs, Status};

pub const US: u64 = 1_000;
pub const MS: u64 = 1_000_000;

pub fn options(faults: &[&str], change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    options.faults = faults.iter().map(|fault| fault.parse().unwrap()).collect();
    change(&mut options);
    options
}

pub fn report(scenario: Scenario, faults: &[&str], change: impl FnOnce(&mut Options)) -> Report {
    ringwire_loop_sim::run(scenario, &options(faults, change)).unwrap()
}

pub fn count(report: &Report, name: &str) -> u64 {
    let Figure::Count(count) = report.details[name] else {
        panic!("{name}")
    };
    count
}

pub fn seconds(report: &Report, name: &str) -> f64 {
    let Figure::Seconds(seconds) = report.details[name] else {
        panic!("{name}")
    };
    seconds
}

pub fn stations(report: &Report, name: &str) -> Vec<u32> {
    let Figure::Stations(set) = &report.details[name] else {
        panic!("{name}")
    };
    set.iter().copied().collect()
}

#[derive(PartialEq)]
pub struct Trace {
    pub report: Report,
    pub channels: Vec<String>,
    pub changes: Vec<Change>,
}

pub fn trace(scenario: Scenario, faults: &[&str], change: impl FnOnce(&mut Options)) -> Trace {
    let simulation = Simulation::new(scenario, &options(faults, change)).unwrap();
    let (channels, mut changes) = (simulation.channels().to_vec(), Vec::new());
    let Ok(report) = simulation.record(|more| {
        changes.extend_from_slice(more);
        Ok::<_, Infallible>(())
    });
    assert!(changes.is_sorted_by_key(|change| change.time));
    Trace {
        report,
        channels,
        changes,
    }
}

impl Trace {
    /// The edges of the probe `name`, with its clock or its negative half.
    pub fn edges(&self, name: &str) -> Vec<Edge> {
        let first = self
            .channels
            .iter()
            .position(|channel| channel == name)
            .unwrap();
        let second = |suffix| {
            self.channels
                .get(first + 1)
                .is_some_and(|next| next.ends_with(suffix))
        };
        let (clocked, three_level) = (second("clock"), second("_neg"));
        let (mut highs, mut edges) = (vec![false; self.channels.len() + 1], Vec::<Edge>::new());
        for instant in self.changes.chunk_by(|a, b| a.time == b.time) {
            instant
                .iter()
                .for_each(|change| highs[change.channel as usize] = change.level.is_high());
            let level = Level::from_halves(highs[first], three_level && highs[first + 1]);
            edges.push(Edge::clocked(
                instant[0].time,
                level,
                clocked && highs[first + 1],
            ));
        }
        let end = edges.pop();
        edges.dedup_by_key(|edge| (edge.level, edge.clock));
        edges.into_iter().chain(end).collect()
    }
}

/// The frames in a waveform, each with the time of its opening flag. All must be good.
pub fn sdlc(edges: &[Edge], code: LineCode, cell: f64) -> Vec<(u64, Vec<u8>)> {
    let (mut bits, mut times) = (BitVec::<u8>::new(), Vec::new());
    LineDecoder::new(code, Period::new(cell).unwrap()).decode(edges, |cells| {
        for index in 0..cells.count.min(16) {
            bits.push(cells.bit);
            times.push(cells.start_of(index));
        }
    });
    let mut frames = Vec::new();
    Deframer::new([0; 1024], Fcs::Crc16).decode(&bits, |event| {
        if let Event::Frame(frame) = event {
            assert_eq!(frame.status, Status::Ok);
            frames.push((times[frame.start as usize], frame.bytes.to_vec()));
        }
    });
    frames
}
