//! `ringwire vectors`.

mod export;
mod run;
mod select;
mod show;

use anyhow::Context;
use ringwire::conformance::vector::Vector;
use serde::Serialize;

use super::Exit;
use crate::ui::style::{FAINT, paint};
use crate::ui::{Console, Output};
use select::Selection;

const EXAMPLES: &str = "\
Examples:
  ringwire vectors list sdlc/framing --result invalid
  ringwire vectors show nal-echo
  ringwire vectors export stimulus --protocol datacon
  ringwire vectors run --adapter ./my-adapter --junit results.xml";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, clap::Subcommand)]
enum Command {
    /// List the vectors
    List(List),
    /// Explain a vector or a rule
    Show(show::Args),
    /// Write the vectors as JSON, VCD and $readmemb stimulus, with their schema
    Export(export::Args),
    /// Test ringwire's codecs, or any program behind an adapter
    Run(run::Args),
    /// Be an adapter: answer JSON lines on standard input with ringwire's codecs
    Adapter,
}

impl Args {
    pub fn run(self, console: &mut Console) -> anyhow::Result<Exit> {
        match self.command {
            Command::List(args) => args.run(console),
            Command::Show(args) => args.run(console),
            Command::Export(args) => args.run(console),
            Command::Run(args) => args.run(console),
            Command::Adapter => match ringwire::conformance::run::serve(
                std::io::stdin().lock(),
                std::io::stdout().lock(),
            ) {
                Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
                    Err(error).context("adapter")
                }
                _ => Ok(Exit::Fine),
            },
        }
    }
}

#[derive(Debug, clap::Args)]
struct List {
    /// Write a JSON object for each vector
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    selection: Selection,
}

#[derive(Serialize)]
struct Summary<'a> {
    id: &'a str,
    protocol: &'a str,
    result: &'a str,
    source: &'a str,
    basis: &'a str,
    assumes: &'a [String],
    tests: &'a str,
    operation: &'a str,
    rule: Option<&'a str>,
    needs: Vec<&'a str>,
    options: Vec<String>,
}

impl<'a> Summary<'a> {
    fn of(vector: &'a Vector) -> Self {
        Self {
            id: vector.id(),
            protocol: vector.protocol().name(),
            result: vector.result().name(),
            source: vector.source(),
            basis: vector.basis().name(),
            assumes: vector.assumes(),
            tests: vector.tests(),
            operation: vector.operation().name(),
            rule: vector.rule().map(|rule| rule.id()),
            needs: vector.needs(),
            options: vector.arguments(),
        }
    }
}

impl List {
    fn run(self, console: &mut Console) -> anyhow::Result<Exit> {
        let suite = self.selection.suite()?;
        let vectors = self.selection.choose(&suite)?;
        let width = vectors
            .iter()
            .map(|vector| vector.id().len())
            .max()
            .unwrap_or(0);
        for vector in vectors {
            if self.json {
                console.json(&Summary::of(vector));
            } else {
                let tests = paint(FAINT, ringwire::capture::printable(vector.tests()));
                console.line(format_args!(
                    "{:width$}  {:10}  {:7}  {tests}",
                    vector.id(),
                    vector.result(),
                    vector.basis()
                ));
            }
        }
        Ok(Exit::Fine)
    }
}
