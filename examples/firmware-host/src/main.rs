//! Starts the program in its arguments, and is the primary to the secondary in `examples/firmware`.
//!
//! It damages some of its own frames, and fails unless all its data comes back in order.

mod line;

use std::{env, process::Command};

use anyhow::{Context, Result, bail, ensure};
use ringwire_sdlc::station::{Config, Event, Mode, Primary};

use line::Line;

const CONFIG: Config = Config::new(0xc1);
/// Every so many commands, one is damaged. It is prime, so that each place in a window has its turn.
const DAMAGE_EVERY: usize = 11;
/// A link that needs more commands than this makes no progress.
const MOST_COMMANDS: usize = 5000;

struct Link {
    primary: Primary<Vec<u8>>,
    line: Line,
    commands: usize,
    /// Time passes only when a poll was damaged, so a slow machine changes nothing.
    now: u64,
    /// The data of each response that had any.
    returned: Vec<Vec<u8>>,
}

impl Link {
    /// Sends all that the primary has to send, and takes the responses to its poll.
    fn take_turn(&mut self) -> Result<()> {
        let mut damaged = false;
        while let Some(command) = self.primary.transmit(self.now) {
            self.commands += 1;
            ensure!(self.commands <= MOST_COMMANDS, "the link makes no progress");
            damaged = self.commands.is_multiple_of(DAMAGE_EVERY);
            self.line.send(command, damaged)?;
        }
        let deadline = self.primary.deadline().context("the link is down")?;
        if damaged {
            self.now = deadline;
            self.primary.expire(self.now);
        }
        while self.primary.deadline().is_some() {
            match self.primary.receive(self.now, &self.line.receive()?) {
                Some(Event::Data(data) | Event::Unnumbered { data, .. }) => {
                    self.returned.push(data.to_vec());
                }
                None | Some(Event::Connected | Event::Disconnected) => {}
                Some(event) => bail!("unexpected {event:?}"),
            }
        }
        Ok(())
    }

    fn reach(&mut self, mode: Mode) -> Result<()> {
        while self.primary.mode() != mode {
            self.take_turn()?;
        }
        Ok(())
    }

    /// Queues `data` as fast as the window allows, and polls until `expected` has come back.
    fn exchange(&mut self, data: &[Vec<u8>], expected: &[Vec<u8>]) -> Result<()> {
        let mut data = data.iter().peekable();
        while self.returned.len() < expected.len() {
            while data
                .next_if(|data| self.primary.send(data).is_ok())
                .is_some()
            {}
            self.primary.poll();
            self.take_turn()?;
        }
        ensure!(
            self.returned == expected,
            "{:02x?} came back",
            self.returned
        );
        self.returned.clear();
        Ok(())
    }
}

/// Data of every length, in turn all ones, all flags and a count.
fn messages() -> Vec<Vec<u8>> {
    let message = |len| match len % 3 {
        0 => vec![0xff; len],
        1 => vec![0x7e; len],
        _ => (0..len).map(|place| (place * len) as u8).collect(),
    };
    (0..=CONFIG.max_data.into()).map(message).collect()
}

fn main() -> Result<()> {
    let mut arguments = env::args_os().skip(1);
    let program = arguments
        .next()
        .context("usage: firmware-host PROGRAM [ARGUMENT]...")?;
    let mut link = Link {
        primary: Primary::new(CONFIG, vec![0; CONFIG.buffer_len()])?,
        line: Line::open(Command::new(program).args(arguments))?,
        commands: 0,
        now: 0,
        returned: Vec::new(),
    };

    link.primary.connect();
    link.reach(Mode::Normal)?;
    link.primary.identify(&[])?;
    link.exchange(&[], &[b"MPS2M4".to_vec()])?;
    link.primary.test(b"~ringwire~")?;
    link.exchange(&[], &[b"~ringwire~".to_vec()])?;
    let messages = messages();
    link.exchange(&messages, &messages)?;
    link.primary.disconnect();
    link.reach(Mode::Disconnected)?;

    println!(
        "SNRM, XID, TEST and DISC were answered, and {} I frames came back in order; {} of {} commands were damaged",
        messages.len(),
        link.commands / DAMAGE_EVERY,
        link.commands
    );
    Ok(())
}
