//! Tries every input of the spaces that are small enough, against models that are written from
//! `docs/formats.md`. Arguments choose parts by the beginning of their names.

mod datacon;
mod nal;
mod sdlc;

use std::{env, process::ExitCode, time::Instant};

use rayon::prelude::*;

/// Its name, what it tries, and a function that does so and says how many inputs it had.
type Part = (&'static str, &'static str, fn() -> u64);

const PARTS: [Part; 8] = [
    ("nal-words", "words of 32 bits", nal::words),
    ("nal-waves", "legal requests as waveforms", nal::waves),
    ("datacon-bits", "strings of 31 bits", datacon::bits),
    ("datacon-waves", "frames as waveforms", datacon::waves),
    ("datacon2-words", "words of 32 bits", datacon::datacon2),
    ("sdlc-lines", "lines of up to 24 bits", sdlc::lines),
    (
        "sdlc-within",
        "strings of 24 bits within a long line",
        sdlc::within,
    ),
    (
        "sdlc-framing",
        "strings of 24 bits within a long frame",
        sdlc::framing,
    ),
];

/// Calls `check` on every number of `bits` bits, on all cores, and returns how many there are. Each
/// run of numbers shares the scratch state that `state` makes.
fn every<S>(bits: u32, state: impl Fn() -> S + Sync, check: impl Fn(&mut S, u64) + Sync) -> u64 {
    /// Runs are long enough to make the cost of sharing them out vanish.
    const RUN_BITS: u32 = 14;
    let run_bits = RUN_BITS.min(bits);
    (0..1u64 << (bits - run_bits))
        .into_par_iter()
        .for_each(|run| {
            let mut state = state();
            for number in run << run_bits..(run + 1) << run_bits {
                check(&mut state, number);
            }
        });
    1 << bits
}

fn main() -> ExitCode {
    let chosen: Vec<String> = env::args().skip(1).collect();
    let names = PARTS.map(|(name, ..)| name);
    let is_known = |wanted: &&String| names.iter().any(|name| name.starts_with(*wanted));
    if let Some(unknown) = chosen.iter().find(|wanted| !is_known(wanted)) {
        eprintln!(
            "no part is called {unknown:?}; there are {}",
            names.join(", ")
        );
        return ExitCode::from(2);
    }
    for (name, what, run) in PARTS {
        if chosen.is_empty() || chosen.iter().any(|wanted| name.starts_with(wanted)) {
            let start = Instant::now();
            let count = run();
            println!(
                "{name}: all {count} {what} are right ({:.0?})",
                start.elapsed()
            );
        }
    }
    ExitCode::SUCCESS
}
