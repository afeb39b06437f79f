//! Reading on a second thread, which overlaps inflating with decoding and shows when a pipe is silent.

use std::{
    io::{self, Read},
    ops::Range,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
        mpsc::{Receiver, RecvTimeoutError, Sender, channel},
    },
    thread,
    time::{Duration, Instant},
};

use super::{BLOCK, read_once};

/// Blocks in flight.
const DEPTH: usize = 16;

/// A buffer, and the part of it that has yet to be taken.
#[derive(Default)]
struct Block(Vec<u8>, Range<usize>);

pub(super) struct Pump {
    blocks: Receiver<io::Result<Block>>,
    /// Buffers go back half of them at a time, because waking the thread is slow.
    returns: Sender<Vec<Vec<u8>>>,
    spent: Vec<Vec<u8>>,
    current: Block,
    fault: Option<io::Error>,
    /// Tells a silent writer from a thread that has yet to be scheduled.
    reading: Arc<AtomicBool>,
    silent: bool,
}

impl Pump {
    pub fn new(mut reader: Box<dyn Read + Send>) -> Self {
        let ((sender, blocks), (returns, returned)) = (channel(), channel());
        let reading = Arc::new(AtomicBool::new(false));
        let flag = Arc::clone(&reading);
        let work = move || {
            let fresh = vec![Vec::new(); DEPTH];
            for mut buffer in fresh.into_iter().chain(returned.into_iter().flatten()) {
                buffer.resize(BLOCK, 0);
                flag.store(true, Ordering::Relaxed);
                let result = read_once(&mut reader, &mut buffer);
                flag.store(false, Ordering::Relaxed);
                let more = matches!(result, Ok(1..));
                if sender
                    .send(result.map(|count| Block(buffer, 0..count)))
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
            returns,
            spent: Vec::new(),
            current: Block::default(),
            fault,
            reading,
            silent: false,
        }
    }

    /// Exchanges `buffer` for the next block, and says where its octets lie: nowhere at the end.
    pub fn swap(&mut self, buffer: &mut Vec<u8>) -> io::Result<Range<usize>> {
        self.wait()?;
        std::mem::swap(buffer, &mut self.current.0);
        Ok(std::mem::take(&mut self.current.1))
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
        self.fault.is_none() && self.current.1.is_empty()
    }

    fn wait(&mut self) -> io::Result<()> {
        if self.is_empty()
            && let Ok(block) = self.blocks.recv()
        {
            self.accept(block);
        }
        self.fault.take().map_or(Ok(()), Err)
    }

    fn accept(&mut self, block: io::Result<Block>) {
        self.silent = false;
        match block {
            Ok(block) => self
                .spent
                .push(std::mem::replace(&mut self.current, block).0),
            Err(fault) => self.fault = Some(fault),
        }
        if self.spent.len() == DEPTH / 2 {
            // A thread that has ended needs no more.
            let _ = self.returns.send(std::mem::take(&mut self.spent));
        }
    }
}

impl Read for Pump {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.wait()?;
        let Block(buffer, left) = &mut self.current;
        let count = (&buffer[left.clone()]).read(out)?;
        left.start += count;
        Ok(count)
    }
}
