//! A child process that is spoken to in lines, and never waited on for longer than a time-out.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use crate::vector::MAX_SIZE;

/// How long a process has to exit once one of its pipes is closed.
const GRACE: Duration = Duration::from_secs(1);

/// The next line that is not blank, or `None` at the end. Blank ones count towards its size.
pub(super) fn read_line(input: &mut impl BufRead) -> io::Result<Option<String>> {
    let mut input = input.take(MAX_SIZE as u64);
    let mut line = Vec::new();
    while line.trim_ascii().is_empty() {
        line.clear();
        let length = input.read_until(b'\n', &mut line)?;
        if input.limit() == 0 {
            return Err(io::Error::new(
                io::ErrorKind::InvalidData,
                "a line is longer than 16 MiB",
            ));
        } else if length == 0 {
            return Ok(None);
        }
    }
    Ok(Some(
        String::from_utf8_lossy(&line)
            .trim_start_matches('\u{feff}')
            .trim()
            .into(),
    ))
}

#[derive(Debug)]
pub(super) enum Silence {
    TimedOut,
    /// Its output ended; it may have too.
    Closed(Option<ExitStatus>),
    Unreadable(io::Error),
}

#[derive(Debug)]
pub(super) struct Process {
    child: Child,
    requests: Option<Sender<String>>,
    answers: Receiver<io::Result<String>>,
}

impl Process {
    pub fn start(command: &str) -> io::Result<Self> {
        let mut child = shell(command)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let pipes = child.stdin.take().zip(child.stdout.take());
        let (mut stdin, stdout) = pipes.ok_or(io::ErrorKind::BrokenPipe)?;
        // Writing has its own thread too, as a child that does not read would block it.
        let (requests, unsent) = mpsc::channel::<String>();
        let (received, answers) = mpsc::sync_channel(0);
        let process = Self {
            child,
            requests: Some(requests),
            answers,
        };
        thread::Builder::new().spawn(move || {
            unsent
                .iter()
                .try_for_each(|line| stdin.write_all(line.as_bytes()))
        })?;
        thread::Builder::new().spawn(move || {
            let mut stdout = BufReader::new(stdout);
            std::iter::from_fn(|| read_line(&mut stdout).transpose())
                .try_for_each(|line| received.send(line))
        })?;
        Ok(process)
    }

    pub fn ask(&mut self, line: &str, timeout: Duration) -> Result<String, Silence> {
        // If the child has gone, the reader finds that out.
        _ = self
            .requests
            .as_ref()
            .map(|requests| requests.send(format!("{line}\n")));
        match self.answers.recv_timeout(timeout) {
            Ok(answer) => answer.map_err(Silence::Unreadable),
            Err(RecvTimeoutError::Timeout) => Err(Silence::TimedOut),
            Err(RecvTimeoutError::Disconnected) => Err(Silence::Closed(self.wait())),
        }
    }

    /// Closes its input, and gives it a moment to exit.
    pub fn wait(&mut self) -> Option<ExitStatus> {
        self.requests = None;
        let deadline = Instant::now() + GRACE;
        loop {
            match self.child.try_wait() {
                Ok(None) if Instant::now() < deadline => thread::sleep(Duration::from_millis(1)),
                status => return status.ok().flatten(),
            }
        }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        #[cfg(unix)]
        {
            use rustix::process::{Pid, Signal, kill_process_group};
            _ = kill_process_group(Pid::from_child(&self.child), Signal::KILL);
        }
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

/// The shell and all that it starts form a process group, so that they can be ended together.
#[cfg(unix)]
fn shell(line: &str) -> Command {
    use std::os::unix::process::CommandExt;

    let mut command = Command::new("sh");
    command.args(["-c", line]).process_group(0);
    command
}

#[cfg(not(unix))]
fn shell(line: &str) -> Command {
    let mut command = Command::new("cmd");
    command.args(["/C", line]);
    command
}
