//! The `ringwire` command: arguments and presentation. The work is the library's.

mod args;
mod commands;
mod ui;

use std::process::ExitCode;

use clap::Parser;

use commands::{Cli, Exit};
use ui::Console;

fn main() -> ExitCode {
    let cli = Cli::try_parse().unwrap_or_else(|error| ui::printable_usage(error).exit());
    let mut console = Console::new(cli.quiet);
    let exit = cli
        .command
        .run(&mut console)
        .and_then(|exit| console.flush().map(|()| exit));
    let exit = exit.unwrap_or_else(|error| console.fail(&error));
    ExitCode::from(match exit {
        Exit::Fine => 0,
        Exit::Violation => 1,
        Exit::Unusable => 2,
    })
}
