//! Prints the tables of `docs/performance.md`. A contender that gets a wrong result ends the run.

mod captures;
mod command;
mod everyday;
mod files;
mod firmware;
mod lines;
mod reading;
mod report;
mod sdlc;

use std::{env, fs, path::PathBuf};

use anyhow::{Context, Result, ensure};
use ringwire_sdlc::Backend;

const PARTS: [&str; 6] = ["files", "sdlc", "firmware", "command", "vcd", "lines"];

fn main() -> Result<()> {
    let mut arguments = env::args().skip(1);
    let ringwire = PathBuf::from(arguments.next().context("start this with bench/run")?);
    let chosen: Vec<String> = arguments.collect();
    for part in &chosen {
        ensure!(
            PARTS.contains(&part.as_str()),
            "no part is called {part:?}; there are {}",
            PARTS.join(", ")
        );
    }
    let wanted = |part: &str| chosen.is_empty() || chosen.iter().any(|name| name == part);
    let folder = tempfile::tempdir()?;

    let cpu = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let field = |name: &str| {
        let value = cpu
            .lines()
            .find_map(|line| line.strip_prefix(name)?.split_once(": "));
        value.map_or("unknown", |(_, value)| value)
    };
    println!(
        "{} (family {}), {} cores, back end `{}`.",
        field("model name"),
        field("cpu family"),
        std::thread::available_parallelism()?,
        Backend::best().name()
    );
    if wanted("files") {
        files::run(&ringwire, folder.path())?;
    }
    if wanted("sdlc") {
        sdlc::run();
    }
    if wanted("firmware") {
        firmware::run()?;
    }
    if wanted("command") {
        command::run(&ringwire, folder.path())?;
    }
    if wanted("vcd") {
        reading::run(folder.path())?;
    }
    if wanted("lines") {
        lines::run();
    }
    Ok(())
}
