//! A progress bar for long files, when standard error is a terminal.

use std::io::IsTerminal;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// A run that is over sooner shows no bar.
const DELAY: Duration = Duration::from_millis(400);
const TICK: Duration = Duration::from_millis(100);

pub struct Progress {
    bar: Option<ProgressBar>,
}

impl Progress {
    pub fn new(quiet: bool) -> Self {
        Self {
            bar: (!quiet && std::io::stderr().is_terminal()).then(ProgressBar::hidden),
        }
    }

    /// Follows the reading of `files`, which is to be counted in what this returns.
    pub fn follow(&self, files: &[&Path]) -> Option<Arc<AtomicU64>> {
        let sizes = files
            .iter()
            .filter_map(|file| file.metadata().ok())
            .filter(|file| file.is_file());
        let total = Some(sizes.map(|file| file.len()).sum()).filter(|total| *total > 0)?;
        let bar = self.bar.as_ref()?;
        bar.set_length(total);
        bar.set_style(ProgressStyle::with_template("{wide_bar} {bytes}/{total_bytes} {eta}").ok()?);
        let (bar, counter) = (bar.downgrade(), Arc::new(AtomicU64::new(0)));
        let read = Arc::clone(&counter);
        std::thread::spawn(move || {
            std::thread::sleep(DELAY);
            bar.upgrade()
                .inspect(|bar| bar.set_draw_target(ProgressDrawTarget::stderr()));
            while let Some(bar) = bar.upgrade().filter(|bar| !bar.is_finished()) {
                bar.set_position(read.load(Ordering::Relaxed).min(total));
                drop(bar);
                std::thread::sleep(TICK);
            }
        });
        Some(counter)
    }

    /// Runs `write` with the bar out of its way.
    pub fn suspend<T>(&self, write: impl FnOnce() -> T) -> T {
        match &self.bar {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
    }
}
