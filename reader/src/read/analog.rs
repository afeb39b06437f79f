//! The samples of a file's analog channels, for drawing them.

use ringwire_capture::{AnalogRun, Capture};

use super::{Reader, Source, source};
use crate::Error;

impl Reader {
    /// Reads the file again as far as it has been read, and shows `watcher` the samples and
    /// thresholds of its analog channels. It does nothing if there are none, or on a stream.
    ///
    /// Opening a reader already reads ahead. A second reading spares every other use of it the
    /// cost of holding those samples.
    pub fn replay_analog(
        &self,
        watcher: impl FnMut(AnalogRun<'_>) + Send + 'static,
    ) -> Result<(), Error> {
        let Some((path, options)) = self.clues.file.as_ref().filter(|_| self.feed.has_analog())
        else {
            return Ok(());
        };
        let mut file_options = source::file_options(options);
        file_options.progress = None;
        self.clues.way.adjust(&mut file_options);
        let mut capture = ringwire_capture::open(path, &file_options)?;
        if let Capture::Waveform(waveform) = &mut capture {
            waveform.watch_analog(watcher);
        }
        // This joins the same pairs as the first time, so the channels have the same numbers.
        Source::new(self.source.name(), &mut capture, options, &self.clues.way)?;
        if let Capture::Waveform(waveform) = &mut capture {
            let end = self.time.unwrap_or(0);
            while waveform.time() < end && waveform.read()?.is_some() {}
        }
        Ok(())
    }
}
