//! Working on several files at once, with their output in order.

use std::fmt::{Display, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{SyncSender, sync_channel};
use std::sync::{Arc, Mutex};

use crate::ui::{Console, Output};

/// More workers than this would hold more memory than is promised.
const WORKERS: usize = 3;
/// The size of a message, and how many a worker may be ahead by before it waits for its turn.
const MESSAGE: usize = 32 << 10;
const AHEAD: usize = 16;

enum Message<T> {
    Lines(String),
    Note(String),
    Done(T),
}

/// A worker's way to the console.
pub struct Relay<T> {
    lines: String,
    sender: SyncSender<Message<T>>,
    closed: Arc<AtomicBool>,
}

impl<T> Relay<T> {
    fn send(&mut self, message: Message<T>) {
        // The console listens to each worker until that is done.
        let _ = self.sender.send(message);
    }

    /// Whether nobody reads the results any more.
    pub fn is_closed(&self) -> bool {
        self.closed.load(Ordering::Relaxed)
    }

    pub fn flush(&mut self) {
        if !self.lines.is_empty() {
            let lines = std::mem::take(&mut self.lines);
            self.send(Message::Lines(lines));
        }
    }
}

impl<T> Output for Relay<T> {
    fn line(&mut self, text: impl Display) {
        // Writing to a `String` cannot fail.
        let _ = writeln!(self.lines, "{text}");
        if self.lines.len() >= MESSAGE {
            self.flush();
        }
    }

    fn note(&mut self, text: impl Display) {
        self.flush();
        self.send(Message::Note(text.to_string()));
    }
}

/// Runs `work` on each file and `done` on each result, in the order of the files.
pub fn in_order<T: Send>(
    files: &[&Path],
    console: &mut Console,
    work: impl Fn(&Path, &mut Relay<T>) -> T + Sync,
    mut done: impl FnMut(&mut Console, T),
) {
    let workers = std::thread::available_parallelism()
        .map_or(1, usize::from)
        .min(WORKERS)
        .min(files.len());
    let (turns, receivers) = sync_channel(workers);
    let queue = Mutex::new((files.iter(), Some(turns)));
    let closed = Arc::new(AtomicBool::new(false));
    // Taking a file and announcing its turn are one step, which keeps the order.
    let take = || {
        let (files, turns) = &mut *queue.lock().ok()?;
        let Some(file) = files.next() else {
            *turns = None;
            return None;
        };
        let (sender, receiver) = sync_channel(AHEAD);
        turns.as_ref()?.send(receiver).ok()?;
        Some((
            file,
            Relay {
                lines: String::new(),
                sender,
                closed: Arc::clone(&closed),
            },
        ))
    };
    std::thread::scope(|scope| {
        for _ in 0..workers {
            scope.spawn(|| {
                while let Some((file, mut relay)) = take() {
                    let result = work(file, &mut relay);
                    relay.flush();
                    relay.send(Message::Done(result));
                }
            });
        }
        for message in receivers.iter().take(files.len()).flatten() {
            match message {
                Message::Lines(lines) => console.line(lines.trim_end_matches('\n')),
                Message::Note(note) => console.note(note),
                Message::Done(result) => done(console, result),
            }
            console.drain();
            closed.store(console.is_closed(), Ordering::Relaxed);
        }
    });
}
