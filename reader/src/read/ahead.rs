//! Reading a long waveform file on a second thread, while the first decodes it.
//!
//! The batches are those that one thread would get, so the results do not depend on the cores.

use std::ops::Range;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::{self, JoinHandle};

use ringwire_capture::{ChannelKind, Error, Waveform};
use ringwire_codec::{Change, NearMiss};

use super::feed::Batch;

/// Waking a thread is slow, so batches travel together until they hold so many changes and near
/// misses, or are so many.
const PARCEL_ITEMS: usize = 1 << 15;
const PARCEL_BATCHES: usize = 16;
/// The reading thread waits while it is ahead by the weight of so many full parcels: about 2 MiB.
const LEAD: usize = 4;

/// Some batches in a row.
#[derive(Default)]
struct Parcel {
    changes: Vec<Change>,
    near_misses: Vec<NearMiss>,
    batches: Vec<Part>,
    /// How the file ended after them, if it did.
    end: Option<Result<(), Error>>,
    has_analog: bool,
}

/// Where a batch lies in its parcel.
struct Part {
    changes: Range<usize>,
    near_misses: Range<usize>,
    seams: Vec<Range<u64>>,
    time: u64,
}

impl Parcel {
    fn items(&self) -> usize {
        self.changes.len() + self.near_misses.len()
    }

    /// Its size in full parcels. One batch of a busy file may be worth many.
    fn weight(&self) -> usize {
        (self.items() / PARCEL_ITEMS).max(1)
    }

    fn refill(&mut self, waveform: &mut Waveform) {
        fn append<T: Copy>(all: &mut Vec<T>, more: &[T]) -> Range<usize> {
            all.extend_from_slice(more);
            all.len() - more.len()..all.len()
        }
        self.changes.clear();
        self.near_misses.clear();
        self.batches.clear();
        while self.items() < PARCEL_ITEMS && self.batches.len() < PARCEL_BATCHES {
            match waveform.read() {
                Ok(Some(_)) => self.batches.push(Part {
                    changes: append(&mut self.changes, waveform.changes()),
                    near_misses: append(&mut self.near_misses, waveform.near_misses()),
                    seams: waveform.seams().to_vec(),
                    time: waveform.time(),
                }),
                ended => {
                    self.end = Some(ended.map(|_| ()));
                    break;
                }
            }
        }
        self.has_analog = self.has_analog || has_analog(waveform);
    }
}

pub(super) fn has_analog(waveform: &Waveform) -> bool {
    let mut channels = waveform.channels().iter();
    channels.any(|channel| channel.kind == ChannelKind::Analog)
}

/// The decoding thread's end.
pub(crate) struct Ahead {
    parcels: Receiver<Parcel>,
    returns: Sender<Parcel>,
    /// `None` once the file has ended.
    thread: Option<JoinHandle<()>>,
    current: Option<Parcel>,
    /// The batches of that parcel which have been given.
    given: usize,
    /// Whether a channel has turned out to be analog.
    pub has_analog: bool,
}

impl Ahead {
    /// Starts a thread that waits to be sent its waveform, so that the caller keeps that if there is
    /// no core or no thread to be had.
    pub fn spawn(has_analog: bool) -> Option<(Self, Sender<Waveform>)> {
        thread::available_parallelism()
            .ok()
            .filter(|cores| cores.get() > 1)?;
        let (start, started) = channel();
        let ((sender, parcels), (returns, returned)) = (channel(), channel());
        let work = move || {
            if let Ok(waveform) = started.recv() {
                read(waveform, &sender, &returned);
            }
        };
        let builder = thread::Builder::new().name("waveform reader".into());
        let ahead = Self {
            parcels,
            returns,
            thread: Some(builder.spawn(work).ok()?),
            current: None,
            given: 0,
            has_analog,
        };
        Some((ahead, start))
    }

    pub fn next(&mut self) -> Result<Option<Batch<'_>>, Error> {
        loop {
            if let Some(mut spent) = self.current.take_if(|it| it.batches.len() == self.given) {
                if let Some(end) = spent.end.take() {
                    self.thread = None;
                    return end.map(|()| None);
                }
                // A thread that has reached the end needs no more.
                let _ = self.returns.send(spent);
            }
            if self.current.is_some() || !self.receive() {
                break;
            }
        }
        Ok(self.current.as_ref().map(|parcel| {
            let part = &parcel.batches[self.given];
            self.given += 1;
            Batch::Changes(
                parcel.changes[part.changes.clone()].into(),
                part.time,
                parcel.near_misses[part.near_misses.clone()].into(),
                part.seams.clone(),
            )
        }))
    }

    /// Waits for the next parcel. False after the end.
    fn receive(&mut self) -> bool {
        let Ok(parcel) = self.parcels.recv() else {
            // A panic must not pass for the end of the file.
            if let Some(Err(panic)) = self.thread.take().map(JoinHandle::join) {
                std::panic::resume_unwind(panic);
            }
            return false;
        };
        self.has_analog |= parcel.has_analog;
        (self.current, self.given) = (Some(parcel), 0);
        true
    }
}

/// Sends parcels until the file ends or nobody listens.
fn read(mut waveform: Waveform, parcels: &Sender<Parcel>, returned: &Receiver<Parcel>) {
    let mut lead = 0;
    loop {
        let mut parcel = Parcel::default();
        while lead >= LEAD {
            let Ok(spent) = returned.recv() else {
                return;
            };
            lead -= spent.weight();
            parcel = spent;
        }
        parcel.refill(&mut waveform);
        // A parcel that once held a large batch must not keep the room for it.
        let room = 2 * parcel.items().max(2 * PARCEL_ITEMS);
        parcel.changes.shrink_to(room);
        lead += parcel.weight();
        let has_ended = parcel.end.is_some();
        if parcels.send(parcel).is_err() || has_ended {
            return;
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io::Cursor;

    use super::super::feed::{Batch, Feed};

    #[test]
    fn every_change_of_a_long_file_comes_before_its_fault() {
        const CHANGES: u64 = 400_000;
        let mut text = String::from("$var wire 1 ! a $end $enddefinitions $end\n");
        text.extend((0..CHANGES).map(|time| format!("#{time} {}!\n", time % 2)));
        text += "#5\n";
        let capture =
            ringwire_capture::from_reader("a.vcd", Cursor::new(text), &Default::default());
        let (mut feed, mut times) = (Feed::direct(capture.unwrap()), Vec::new());
        let fault = loop {
            match feed.next(None) {
                Ok(Some(Batch::Changes(changes, ..))) => {
                    times.extend(changes.iter().map(|it| it.time))
                }
                other => break other.unwrap_err().to_string(),
            }
        };
        assert!(times.into_iter().eq(0..CHANGES));
        assert!(
            fault.starts_with("a.vcd:400002: time goes backwards"),
            "{fault}"
        );
        assert!(matches!(feed.next(None), Ok(None)));
    }
}
