//! Reading ahead until the settings are known.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::time::{Duration, Instant};

use ringwire_capture::{BitOrder, Format};
use ringwire_codec::Bits;
use ringwire_link::detect::{Confidence, Found, Sample, Survey, Window};
use ringwire_link::sdlc::Fcs;
use ringwire_link::{Protocol, Settings};

use super::feed::{Batch, Feed};
use super::source::Source;

/// A pipe that is silent this long has said all it has to say for now.
const SILENCE: Duration = Duration::from_millis(200);
/// How often a pipe that is never silent is tried.
const EVERY: Duration = Duration::from_millis(700);
/// The most lines and packets that are held, however little is in them.
const HELD: usize = 50_000;
/// So many full windows that only look right are enough: no check is going to hold.
const LIKELY_WINDOWS: u32 = 4;

/// Packed bits whose settings are nearly all given are first tried after so many batches.
const GLANCE: usize = 2;

/// What the search has come to.
#[derive(Debug, Default)]
pub(super) struct Sought {
    pub found: Option<Found>,
    /// Whether packed octets must be reversed.
    pub reversed: bool,
    /// What was read meanwhile, and what ended the reading, if anything has.
    pub held: VecDeque<Batch<'static>>,
    pub end: Option<Result<(), ringwire_capture::Error>>,
    /// Whether input was dropped, and for bits how many.
    pub shed: bool,
    pub shed_bits: u64,
    pub survey: Vec<Survey>,
}

#[derive(Default)]
struct Seeker {
    sought: Sought,
    window: Window,
    sample: Sample,
    now: Option<u64>,
}

pub(super) fn reversed(bits: &Bits) -> Cow<'static, Bits> {
    let mut bits = bits.to_bitvec();
    bits.as_raw_mut_slice()
        .iter_mut()
        .for_each(|octet| *octet = octet.reverse_bits());
    Cow::Owned(bits)
}

fn add_to(sample: &mut Sample, batch: &Batch<'_>, reverse: bool) {
    let (bits, ends_line) = match batch {
        Batch::Bits { bits, .. } if reverse => (reversed(bits), false),
        Batch::Bits {
            bits, ends_line, ..
        } => (Cow::Borrowed(&**bits), *ends_line),
        Batch::Hex { octets, .. } | Batch::Packet { octets, .. } => {
            (Cow::Borrowed(Bits::from_slice(octets)), true)
        }
        Batch::Changes(..) | Batch::Stalled => return,
    };
    sample.push(&bits);
    if ends_line {
        sample.end_line();
    }
}

impl Seeker {
    fn sample_of_held(&self, reverse: bool) -> Sample {
        let mut sample = Sample::default();
        self.sought
            .held
            .iter()
            .for_each(|batch| add_to(&mut sample, batch, reverse));
        sample
    }

    fn push(&mut self, batch: Batch<'_>) {
        if let Batch::Changes(changes, now) = batch {
            self.window.push(&changes, now);
            self.now = Some(now);
        } else {
            add_to(&mut self.sample, &batch, false);
            self.sought.held.push_back(batch.into_owned());
        }
    }

    fn is_full(&self) -> bool {
        self.window.is_full() || self.sample.is_full() || self.sought.held.len() >= HELD
    }

    fn shed(&mut self) {
        self.window.shed();
        let half = self.sought.held.len().div_ceil(2);
        let bits = |batch| {
            if let Batch::Bits { bits, .. } = batch {
                bits.len() as u64
            } else {
                0
            }
        };
        self.sought.shed_bits += self.sought.held.drain(..half).map(bits).sum::<u64>();
        (self.sample, self.sought.shed) = (self.sample_of_held(false), true);
    }

    /// The best reading of what is held, and whether it reverses packed octets.
    fn attempt(&self, source: &Source) -> (Option<Found>, bool) {
        let mut hints = source.hints;
        let found = match source.format {
            Format::Hex => self.sample.detect_octets(&hints),
            Format::Pcap => {
                (hints.protocol, hints.fcs) = (Some(Protocol::Sdlc), hints.fcs.or(Some(Fcs::None)));
                self.sample.detect_octets(&hints)
            }
            Format::Bits | Format::Packed => self.sample.detect_bits(&hints),
            _ => {
                return (
                    self.window.detect(&hints, &source.given, &source.named),
                    false,
                );
            }
        };
        if source.format == Format::Packed
            && source.bit_order.is_none()
            && found.confidence < Confidence::Certain
        {
            let other = self.sample_of_held(true).detect_bits(&hints);
            if other.confidence == Confidence::Certain {
                return (Some(other), true);
            }
        }
        (Some(found), false)
    }
}

/// Whether the options leave so little open that traffic need not be waited for.
fn is_settled(source: &Source, settings: &Settings, rereadable: bool) -> bool {
    let hints = &source.hints;
    let timed =
        hints.period.is_some() || source.given.clock.is_some() || source.channels.is_empty();
    let framed = !rereadable || hints.fcs.is_some() && hints.control.is_some();
    let sdlc = hints.line.is_some() && timed && framed;
    matches!(source.format, Format::Hex | Format::Pcap)
        || hints.protocol.is_some() && settings.protocol != Protocol::Sdlc
        || sdlc
}

/// Reads until the traffic shows its settings. `rereadable` says that the input can be opened
/// again, so that nothing is lost by looking further.
pub(super) fn seek(source: &Source, feed: &mut Feed, rereadable: bool) -> Sought {
    let mut seeker = Seeker::default();
    let (mut best, mut likely_windows) = ((None::<Found>, false), 0);
    let (mut due, mut fresh) = (Instant::now() + EVERY, false);
    let live = matches!(feed, Feed::Live(_));
    loop {
        let mut stalled = false;
        match feed.next(fresh.then_some(SILENCE)) {
            Ok(Some(Batch::Stalled)) => stalled = true,
            Ok(Some(batch)) => seeker.push(batch),
            ended => seeker.sought.end = Some(ended.map(|_| ())),
        }
        let (full, ended) = (seeker.is_full(), seeker.sought.end.is_some());
        let glance = source.format == Format::Packed
            && seeker.sought.held.len() == GLANCE
            && source.hints.protocol == Some(Protocol::Sdlc)
            && is_settled(source, &source.hints.settings(), true);
        fresh = !(full || ended || stalled || live && Instant::now() > due);
        if fresh && glance {
            let attempt = seeker.attempt(source);
            if attempt
                .0
                .is_some_and(|found| found.confidence == Confidence::Certain)
            {
                best = attempt;
                break;
            }
        }
        if fresh {
            continue;
        }
        let began = Instant::now();
        let attempt = seeker.attempt(source);
        due = Instant::now() + EVERY.max(began.elapsed() * 4);
        let confidence = |found: Option<Found>| found.map(|found| found.confidence);
        if confidence(attempt.0) >= confidence(best.0) || !(rereadable || ended) {
            best = attempt;
        }
        likely_windows += u32::from(full && confidence(attempt.0) == Some(Confidence::Likely));
        let settled = best.0.is_some_and(|found| {
            let settled = is_settled(source, &found.settings, rereadable);
            found.confidence == Confidence::Certain
                || settled && (full || found.confidence == Confidence::Likely)
        });
        if ended || settled || likely_windows >= if rereadable { LIKELY_WINDOWS } else { 1 } {
            break;
        }
        if full {
            seeker.shed();
        }
    }

    let Seeker {
        mut sought,
        window,
        now,
        ..
    } = seeker;
    (sought.found, sought.reversed) = best;
    if sought
        .found
        .is_none_or(|found| found.confidence < Confidence::Certain)
    {
        sought.survey = window.survey().collect();
    }
    let changes = sought
        .found
        .and_then(|found| found.wiring)
        .map(|wiring| window.changes(wiring));
    sought
        .held
        .extend(now.map(|now| Batch::Changes(changes.unwrap_or_default().into(), now)));
    sought
}

impl Sought {
    pub fn bit_order(&self, source: &Source) -> Option<BitOrder> {
        let order = if self.reversed {
            BitOrder::Msb
        } else {
            source.bit_order.unwrap_or(BitOrder::Lsb)
        };
        (source.format == Format::Packed).then_some(order)
    }
}
