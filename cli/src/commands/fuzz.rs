//! `ringwire fuzz`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Context, ensure};
use ringwire::Protocol;
use ringwire::conformance::fuzz::{Difference, Fault, Fuzzer};
use ringwire::conformance::run::Adapter;
use ringwire::conformance::vector;

use super::Exit;
use crate::args::{duration, is_standard, one_of};
use crate::signals::output_file;
use crate::ui::{Console, Output, count};

/// The inputs that are tried, unless a number or a time is given.
const CASES: u64 = 10_000;

const EXAMPLES: &str = "\
An adapter that decodes gets a few good frames with one fault, and one that encodes gets good
frames to send. The first input on which it differs from ringwire is made as small as it can be,
and written as a vector file.

Examples:
  ringwire fuzz --adapter ./my-adapter -o found.json
  ringwire vectors run --adapter ./my-adapter --no-built-in --file found.json
  ringwire fuzz --adapter ./my-adapter --fault flip,cut --time 60s --seed 7
  ringwire fuzz --adapter ./my-framer --max-frame 5000

Exit status: 0 no difference; 1 a difference; 2 wrong usage, or nothing could be compared.";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Test the program that the shell starts with this
    #[arg(long, value_name = "COMMAND")]
    adapter: String,
    /// The same seed gives the same inputs
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Stop after so many inputs [default: 10000, unless --time is given]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    cases: Option<u64>,
    /// Stop after this long, such as 60s
    #[arg(long, value_parser = duration)]
    time: Option<Duration>,
    /// Try only these protocols [default: all that the adapter declares]
    #[arg(long, ignore_case = true, value_delimiter = ',', value_parser = one_of(Protocol::ALL.iter().map(|it| (it.name(), *it))))]
    protocol: Vec<Protocol>,
    /// Make only these faults; encoders are tried if `none` is among them [default: all]
    #[arg(long, ignore_case = true, value_delimiter = ',', value_parser = one_of(Fault::ALL.iter().map(|it| (it.name(), *it))))]
    fault: Vec<Fault>,
    /// The most octets in an SDLC frame [default: 300]
    #[arg(long, value_name = "OCTETS", value_parser = clap::value_parser!(u16).range(2..=8192))]
    max_frame: Option<u16>,
    /// How long the adapter may take over one answer [default: 5s]
    #[arg(long, value_name = "TIME", value_parser = duration)]
    timeout: Option<Duration>,
    /// Write the vector here, in place of standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
}

impl Args {
    pub fn run(self, console: &mut Console) -> anyhow::Result<Exit> {
        let path = self.output.as_deref().filter(|path| !is_standard(path));
        // The adapter's own files are the only inputs.
        let words = shlex::split(&self.adapter).unwrap_or_default();
        let inputs: Vec<_> = words.iter().map(Path::new).collect();
        let file = path.map(|path| output_file(path, &inputs)).transpose()?;

        let (compared, difference) = self
            .search()
            .with_context(|| format!("`{}`", self.adapter))?;
        let inputs = count(compared, "input");
        let Some(Difference { vector, reason, .. }) = difference else {
            console.note(format_args!(
                "no difference in {inputs} of seed {}",
                self.seed
            ));
            return Ok(Exit::Fine);
        };
        console.note(format_args!(
            "a difference after {inputs}: {}: {reason}",
            vector.id()
        ));
        let text = vector::to_json([&vector]);
        match file.zip(path) {
            Some((mut file, path)) => {
                file.write_all(text.as_bytes())
                    .with_context(|| path.display().to_string())?;
                file.commit()?;
            }
            None => console.line(text.trim_end()),
        }
        Ok(Exit::Violation)
    }

    /// How many inputs were compared, and the first difference.
    fn search(&self) -> anyhow::Result<(u64, Option<Difference>)> {
        let adapter =
            Adapter::new(&self.adapter).with_timeout(self.timeout.unwrap_or(Adapter::TIMEOUT));
        let mut fuzzer = Fuzzer::new(adapter, self.seed);
        if !self.protocol.is_empty() {
            fuzzer = fuzzer.with_protocols(&self.protocol);
        }
        if !self.fault.is_empty() {
            fuzzer = fuzzer.with_faults(&self.fault);
        }
        if let Some(octets) = self.max_frame {
            fuzzer = fuzzer.with_max_frame(octets.into());
        }
        let (began, mut difference) = (Instant::now(), None);
        for _ in 0..self
            .cases
            .unwrap_or(if self.time.is_some() { u64::MAX } else { CASES })
        {
            difference = fuzzer.run(1)?;
            if difference.is_some() || self.time.is_some_and(|time| began.elapsed() >= time) {
                break;
            }
        }
        ensure!(fuzzer.compared() > 0, "it skipped every input");
        Ok((fuzzer.compared(), difference))
    }
}
