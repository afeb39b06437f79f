//! `ringwire vectors run`.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, ensure};
use ringwire::Protocol;
use ringwire::conformance::run::{Adapter, Counts, Entry, Ours, Outcome, Report, run};
use ringwire::conformance::vector::Vector;
use serde::Serialize;

use super::select::{Selection, read_text};
use crate::args::{duration, input_name};
use crate::commands::{Exit, side_output};
use crate::ui::style::{BAD, FAINT, GOOD, paint};
use crate::ui::{Console, Output};

#[derive(Debug, clap::Args)]
pub struct Args {
    /// Test the program that the shell starts with this, in place of ringwire's codecs
    #[arg(long, value_name = "COMMAND")]
    adapter: Option<String>,
    /// How long the adapter may take over one answer [default: 5s]
    #[arg(long, value_name = "TIME", requires = "adapter", value_parser = duration)]
    timeout: Option<Duration>,
    /// The ids of vectors that are known to fail, one a line; one that passes is reported
    #[arg(long, value_name = "FILE")]
    known_failures: Option<PathBuf>,
    /// Also write the results as JUnit XML
    #[arg(long, value_name = "OUT")]
    junit: Option<PathBuf>,
    /// Write a JSON object for each vector, and then the verdict
    #[arg(long)]
    json: bool,
    /// List every vector, not only the faults
    #[arg(short, long)]
    verbose: bool,
    #[command(flatten)]
    selection: Selection,
}

fn known_failures(path: &Path, suite: &[Vector]) -> anyhow::Result<Vec<String>> {
    let mut ids = Vec::new();
    for (line, number) in read_text(path)?
        .replace("\r\n", "\n")
        .split(['\n', '\r'])
        .zip(1..)
    {
        let id = line.split('#').next().unwrap_or_default().trim();
        if !id.is_empty() {
            let known = suite.iter().any(|vector| vector.id() == id);
            ensure!(
                known,
                "{}:{number}: there is no vector `{id:.200}`",
                input_name(path)
            );
            ids.push(id.into());
        }
    }
    ids.sort();
    ids.dedup();
    Ok(ids)
}

impl Args {
    pub fn run(self, console: &mut Console) -> anyhow::Result<Exit> {
        let suite = self.selection.suite()?;
        let vectors = self.selection.choose(&suite)?;
        let known = self
            .known_failures
            .as_ref()
            .map(|path| known_failures(path, &suite))
            .transpose()?;
        let inputs: Vec<&Path> = self
            .selection
            .files
            .iter()
            .chain(&self.known_failures)
            .map(PathBuf::as_path)
            .collect();
        let junit = self
            .junit
            .as_ref()
            .map(|path| side_output(path, &inputs))
            .transpose()?;

        let report = match &self.adapter {
            Some(command) => run(
                &mut Adapter::new(command).with_timeout(self.timeout.unwrap_or(Adapter::TIMEOUT)),
                vectors,
            ),
            None => run(&mut Ours, vectors),
        };
        let report = report.with_known_failures(&known.unwrap_or_default());
        if self.json {
            write_json(&report, console);
        } else {
            write_text(&report, self.verbose, console);
        }
        if let Some((mut file, path)) = junit.zip(self.junit) {
            file.write_all(report.junit().as_bytes())
                .with_context(|| path.display().to_string())?;
            file.commit()?;
        }
        Ok(if report.passed() {
            Exit::Fine
        } else {
            Exit::Violation
        })
    }
}

#[derive(Serialize)]
struct EntryRecord<'a> {
    id: &'a str,
    protocol: Protocol,
    outcome: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'a str>,
}

#[derive(Serialize)]
struct VerdictRecord<'a> {
    verdict: &'a str,
    name: &'a str,
    #[serde(flatten)]
    counts: Counts,
}

fn write_json(report: &Report, out: &mut impl Output) {
    for Entry {
        id,
        protocol,
        outcome,
        ..
    } in &report.entries
    {
        out.json(&EntryRecord {
            id,
            protocol: *protocol,
            outcome: outcome.name(),
            reason: outcome.reason(),
        });
    }
    out.json(&VerdictRecord {
        verdict: if report.passed() { "pass" } else { "fail" },
        name: &report.name,
        counts: report.counts(),
    });
}

fn write_text(report: &Report, verbose: bool, out: &mut impl Output) {
    let mut protocols: BTreeMap<Protocol, Vec<&Entry>> = BTreeMap::new();
    for entry @ Entry {
        id,
        protocol,
        outcome,
        ..
    } in &report.entries
    {
        protocols.entry(*protocol).or_default().push(entry);
        let style = match outcome {
            _ if outcome.is_fault() => BAD,
            _ if !verbose => continue,
            Outcome::Passed => GOOD,
            _ => FAINT,
        };
        let reason = outcome
            .reason()
            .map_or_else(String::new, |reason| format!(": {reason}"));
        out.line(format_args!(
            "{} {id}{reason}",
            paint(style, outcome.name())
        ));
    }
    for (protocol, entries) in protocols {
        out.line(format_args!("{protocol:9} {}", Counts::from_iter(entries)));
    }
    let (counts, name) = (report.counts(), &report.name);
    let verdict = if report.passed() {
        paint(GOOD, "pass")
    } else {
        paint(BAD, "fail")
    };
    out.line(format_args!("{name}: {verdict}: {counts}"));
    if counts.skipped == report.entries.len() {
        out.note("every vector was skipped; --verbose shows what each needs");
    }
}
