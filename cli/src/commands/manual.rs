//! `ringwire completions` and `ringwire man`.

use std::io::Write;

use clap::CommandFactory;
use clap_mangen::Man as Page;

use super::{Cli, Exit};
use crate::ui::Console;

#[derive(Debug, clap::Args)]
#[command(
    after_help = "Example:\n  ringwire completions bash > ~/.local/share/bash-completion/completions/ringwire"
)]
pub struct Completions {
    /// The shell
    shell: clap_complete::Shell,
}

impl Completions {
    pub fn run(self, console: &mut Console) -> anyhow::Result<Exit> {
        clap_complete::generate(self.shell, &mut Cli::command(), "ringwire", console);
        Ok(Exit::Fine)
    }
}

#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  ringwire man | man -l -")]
pub struct Man {}

impl Man {
    /// One page for the command and all its subcommands.
    pub fn run(self, console: &mut Console) -> anyhow::Result<Exit> {
        let mut command = Cli::command().disable_help_subcommand(true);
        command.build();
        let page = Page::new(command.clone());
        page.render_title(console)?;
        page.render_name_section(console)?;
        page.render_synopsis_section(console)?;
        page.render_options_section(console)?;
        section(&command, console)?;
        Ok(Exit::Fine)
    }
}

fn section(command: &clap::Command, console: &mut Console) -> anyhow::Result<()> {
    if let Some(examples) = command.get_after_help() {
        writeln!(console, ".PP\n.nf")?;
        for line in examples.to_string().lines() {
            writeln!(
                console,
                "\\&{}",
                line.replace('\\', "\\e").replace('-', "\\-")
            )?;
        }
        writeln!(console, ".fi")?;
    }
    for command in command.get_subcommands() {
        writeln!(
            console,
            ".SH \"{}\"",
            command.get_bin_name().unwrap_or_default().to_uppercase()
        )?;
        let (page, mut text) = (Page::new(command.clone()), Vec::new());
        page.render_synopsis_section(&mut text)?;
        page.render_description_section(&mut text)?;
        page.render_options_section(&mut text)?;
        console.write_all(
            String::from_utf8(text)?
                .replace("\n.SH ", "\n.SS ")
                .as_bytes(),
        )?;
        section(command, console)?;
    }
    Ok(())
}
