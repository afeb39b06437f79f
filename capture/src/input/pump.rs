//! Reading on a second thread, which overlaps inflating with decoding and shows when a pipe is silent.

use std::{
    io::{self, Cursor, Read},
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
        mpsc::{Receiver, RecvTimeoutError, sync_channel},
    },
    thread,
    time::{Duration, Instant},
};

use super::{BLOCK, read_once};

/// Blocks in flight.
const DEPTH: usize = 16;

pub(super) struct Pump {
    blocks: Receiver<io::Result<Vec<u8>>>,
    current: Cursor<Vec<u8>>,
    fault: Option<io::Error>,
    /// Tells a silent writer from a thread that has yet to be scheduled.
    reading: Arc<AtomicBool>,
    silent: bool,
}

impl Pump {
    pub fn new(mut reader: Box<dyn Read + Send>) -> Self {
        let (sender, blocks) = sync_channel(DEPTH);
        let reading = Arc::new(AtomicBool::new(false));
        let flag = Arc::clone(&reading);
        let work = move || {
            let mut space = vec![0; BLOCK];
            loop {
                flag.store(true, Ordering::Relaxed);
                let result = read_once(&mut reader, &mut space);
                flag.store(false, Ordering::Relaxed);
                let more = matches!(result, Ok(1..));
                if sender
                    .send(result.map(|count| space[..count].to_vec()))
                    .is_err()
                    || !more
                {
                    break;
                }
            }
        };
        let fault = thread::Builder::new()
            .name("capture reader".into())
            .spawn(work)
            .err();
        Self {
            blocks,
            current: Cursor::default(),
            fault,
            reading,
            silent: false,
        }
    }

    pub fn silent_until(&mut self, deadline: Instant) -> bool {
        while self.is_empty() && !self.silent {
            let wait = deadline.saturating_duration_since(Instant::now());
            match self.blocks.recv_timeout(wait.max(Duration::from_millis(5))) {
                Err(RecvTimeoutError::Timeout) => {
                    self.silent = self.reading.load(Ordering::Relaxed)
                }
                Err(RecvTimeoutError::Disconnected) => break,
                Ok(block) => {
                    self.accept(block);
                    break;
                }
            }
        }
        self.silent
    }

    fn is_empty(&self) -> bool {
        self.fault.is_none() && self.current.position() == self.current.get_ref().len() as u64
    }

    fn accept(&mut self, block: io::Result<Vec<u8>>) {
        self.silent = false;
        match block {
            Ok(block) => self.current = Cursor::new(block),
            Err(fault) => self.fault = Some(fault),
        }
    }
}

impl Read for Pump {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.is_empty()
            && let Ok(block) = self.blocks.recv()
        {
            self.accept(block);
        }
        self.fault
            .take()
            .map_or_else(|| self.current.read(out), Err)
    }
}
