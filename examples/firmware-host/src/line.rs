//! An NRZI line to a program's standard input and output, eight bits in each octet.

use std::{
    collections::VecDeque,
    io::{Read, Write},
    process::{Child, ChildStdin, Command, Stdio},
    sync::mpsc::{self, Receiver},
    thread,
    time::Duration,
};

use anyhow::{Context, Result, ensure};
use ringwire_sdlc::codec::{Bits, NrziDecoder, NrziEncoder};
use ringwire_sdlc::{Decoder, Deframer, Event, Fcs, Framer, Status};

/// A secondary that says nothing for so long has hung.
const PATIENCE: Duration = Duration::from_secs(60);
/// The bit of a frame's line that is flipped to damage it: the first of its address.
const DAMAGED_BIT: usize = 8;

pub struct Line {
    program: Child,
    input: ChildStdin,
    output: Receiver<Vec<u8>>,
    nrzi_out: NrziEncoder,
    nrzi_in: NrziDecoder,
    deframer: Deframer<[u8; 512]>,
    heard: VecDeque<(Status, Vec<u8>)>,
}

impl Line {
    pub fn open(command: &mut Command) -> Result<Self> {
        let started = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut program = started.with_context(|| format!("cannot start {command:?}"))?;
        let input = program.stdin.take().context("no standard input")?;
        let mut stdout = program.stdout.take().context("no standard output")?;
        let (sender, output) = mpsc::channel();
        thread::spawn(move || {
            let mut block = [0; 4096];
            while let Ok(len @ 1..) = stdout.read(&mut block)
                && sender.send(block[..len].to_vec()).is_ok()
            {}
        });
        Ok(Self {
            program,
            input,
            output,
            nrzi_out: NrziEncoder::new(),
            nrzi_in: NrziDecoder::new(),
            deframer: Deframer::new([0; _], Fcs::Crc16),
            heard: VecDeque::new(),
        })
    }

    pub fn send(&mut self, frame: &[u8], damaged: bool) -> Result<()> {
        let mut line: Vec<u8> = Framer::new(Fcs::Crc16).octets(frame).collect();
        if damaged {
            let bits = Bits::from_slice_mut(&mut line);
            bits.set(DAMAGED_BIT, !bits[DAMAGED_BIT]);
        }
        for octet in &mut line {
            *octet = self.nrzi_out.push_octet(*octet);
        }
        Ok(self.input.write_all(&line)?)
    }

    /// Waits for the next frame, which has to be good.
    pub fn receive(&mut self) -> Result<Vec<u8>> {
        loop {
            if let Some((status, frame)) = self.heard.pop_front() {
                ensure!(
                    status == Status::Ok,
                    "the response {frame:02x?} is {status:?}"
                );
                return Ok(frame);
            }
            let levels = self.output.recv_timeout(PATIENCE);
            let levels = levels.context("the secondary does not answer")?;
            self.nrzi_in.decode(Bits::from_slice(&levels), |bits| {
                self.deframer.decode(bits, |event| {
                    if let Event::Frame(frame) = event {
                        self.heard.push_back((frame.status, frame.bytes.to_vec()));
                    }
                });
            });
        }
    }
}

impl Drop for Line {
    fn drop(&mut self) {
        // Firmware never ends by itself. If the program has ended, there is nothing left to do.
        let _ = self.program.kill();
        let _ = self.program.wait();
    }
}
