//! The processor time that each machine takes to simulate: `cargo bench -p ringwire-loop-sim`.
//!
//! Each figure is the best of five runs without faults, per second of virtual time. The later
//! columns show that the cost of a second does not depend on the length of the run, and how it
//! follows the number of stations.

use std::time::Duration;

use cpu_time::ThreadTime;
use ringwire_loop_sim::{Options, Scenario, run};

/// Milliseconds for each virtual second, and the number of stations.
fn cost(scenario: Scenario, options: &Options, seconds: u64) -> (f64, u32) {
    let mut options = options.clone();
    options.duration = Some(Duration::from_secs(seconds));
    let once = |_| {
        let start = ThreadTime::now();
        let report = run(scenario, &options).expect("the options are valid");
        let spent = start.elapsed();
        assert!(
            report.messages > 0 && report.errors.injected == 0,
            "{report}"
        );
        (spent.as_secs_f64() * 1e3 / report.elapsed, report.stations)
    };
    (0..5)
        .map(once)
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .expect("there were five")
}

fn row(name: &str, scenario: Scenario, mut options: Options) {
    let (one, stations) = cost(scenario, &options, 1);
    let (four, _) = cost(scenario, &options, 4);
    // A single console cannot be halved.
    let half = (stations > 1).then(|| {
        options.stations = Some(stations / 2);
        format!("{:.0}", cost(scenario, &options, 1).0)
    });
    println!(
        "| `{name}` | {stations} | {one:.0} | {four:.0} | {} |",
        half.unwrap_or_default()
    );
}

fn main() {
    // `cargo test --all-targets` runs benchmarks too, without this flag.
    if !std::env::args().any(|argument| argument == "--bench") {
        return;
    }
    println!("| Machine | Stations | Run of 1 s | Run of 4 s | Half the stations |");
    println!("|---|--:|--:|--:|--:|");
    for &scenario in Scenario::ALL {
        row(scenario.name(), scenario, Options::default());
        for &variant in scenario.variants() {
            let mut options = Options::default();
            options.variant = Some(variant);
            row(
                &format!("{scenario} --variant {variant}"),
                scenario,
                options,
            );
        }
    }
    let mut options = Options::default();
    options.cluster = Some(1);
    row("datacon --cluster 1", Scenario::Datacon, options);
}
