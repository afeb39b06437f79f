//! The data wire and its burst clock to words.

use ringwire_codec::{Decoder, Edge};

use crate::{Layout, Word};

/// Whether a burst held a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "kebab-case"))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Status {
    /// A whole word that begins with the sync bit.
    Ok,
    /// A whole word without the sync bit.
    BadSync,
    /// Fewer than 64 clock pulses, and not 32.
    Short,
    /// More than 64 clock pulses.
    Long,
    /// The stream began or ended within the burst.
    Truncated,
}

/// One burst of the clock and the data that went with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Frame {
    /// Whether it is a word.
    pub status: Status,
    /// The bits received, from t0 on; missing ones are zero.
    pub word: Word,
    /// How many clock pulses there were.
    pub pulses: u32,
    /// When the sync bit begins, in ticks.
    pub start: u64,
    /// When the last bit ends, in ticks.
    pub end: u64,
}

/// A gap between two rising edges was a pause after all, if so many pulses follow it, each at least
/// `FASTER` times sooner. Ringing does not last so long.
const CONVINCING: u32 = 8;
const FASTER: u64 = 20;

/// A gap in a burst, after which the clock has run far faster.
#[derive(Clone, Copy, Debug)]
struct Lull {
    /// The pulses before it.
    pulses: u32,
    /// The rising edges before and after it.
    from: u64,
    to: u64,
}

/// Clock pulses without a pause between them.
#[derive(Clone, Copy, Debug)]
struct Burst {
    first: u64,
    last: u64,
    pulses: u32,
    /// How long the latest pulse was high, once it has fallen.
    width: Option<u64>,
    /// How long the first pulse was high, once it has fallen.
    first_width: u64,
    /// The data just before each rising and each falling edge, the first at the top.
    at_rise: u64,
    at_fall: u64,
    /// The time between the last two rising edges.
    gap: u64,
    lull: Option<Lull>,
}

impl Burst {
    fn new(time: u64) -> Self {
        Self {
            first: time,
            last: time,
            pulses: 0,
            width: None,
            first_width: 0,
            at_rise: 0,
            at_fall: 0,
            gap: 0,
            lull: None,
        }
    }

    fn spacing(&self) -> Option<u64> {
        (self.last - self.first).checked_div(u64::from(self.pulses.saturating_sub(1)))
    }

    /// Whether a pause of `ticks` between rising edges separates two bursts. One missing pulse
    /// does not, so that it makes one short burst.
    fn is_pause(&self, ticks: u64) -> bool {
        let (span, gaps) = match self.pulses {
            0 | 1 => (u128::from(self.width.unwrap_or(u64::MAX)) * 16, 1),
            pulses => (u128::from(self.last - self.first), u128::from(pulses - 1)),
        };
        let halves = if self.pulses == 64 { 3 } else { 5 };
        u128::from(ticks) * gaps * 2 > span * halves
    }

    fn latest_bit(&self, data: bool) -> u64 {
        u64::from(data) << (64 - self.pulses)
    }

    fn rise(&mut self, time: u64, data: bool) {
        let gap = time - self.last;
        let is_faster_than = |earlier: u64| gap.saturating_mul(FASTER) < earlier;
        self.lull = if is_faster_than(self.gap) {
            Some(Lull {
                pulses: self.pulses - 1,
                from: self.last - self.gap,
                to: self.last,
            })
        } else {
            self.lull.filter(|lull| is_faster_than(lull.to - lull.from))
        };
        (self.last, self.gap, self.pulses, self.width) = (time, gap, self.pulses + 1, None);
        self.at_rise += self.latest_bit(data);
    }

    /// Splits off the pulses after a lull that has proved to be a pause. A wide stray pulse makes a
    /// burst seem slow, so that the pause after it is not known for one at the time.
    fn split_off(&mut self) -> Option<Self> {
        let all = self.pulses;
        let Lull { pulses, from, to } =
            self.lull.take_if(|lull| all - lull.pulses >= CONVINCING)?;
        let later = Self {
            first: to,
            pulses: all - pulses,
            at_rise: self.at_rise << pulses,
            at_fall: self.at_fall << pulses,
            ..*self
        };
        let earlier = !(u64::MAX >> pulses);
        (self.last, self.pulses) = (from, pulses);
        (self.at_rise, self.at_fall) = (self.at_rise & earlier, self.at_fall & earlier);
        Some(later)
    }

    /// Takes a falling edge. A clock that was high when the stream `began` was at rest, and not in
    /// a pulse, if it stayed so for far longer than the next pulse lasts.
    fn fall(&mut self, time: u64, data: bool, began: Option<u64>) {
        let width = time - self.last;
        if self.pulses == 2
            && began == Some(self.first)
            && self.first_width > width.saturating_mul(2)
        {
            *self = Self {
                pulses: 1,
                at_rise: self.at_rise << 1,
                ..Self::new(self.last)
            };
        }
        if self.pulses == 1 {
            self.first_width = width;
        }
        self.width = Some(width);
        self.at_fall += self.latest_bit(data);
    }
}

/// Reads words from a data wire and its burst clock, at any speed.
///
/// A burst has 64 pulses or 32 ([`Clocking`](crate::Clocking)); words of 64 may follow each other
/// without a pause. A word is reported once the clock is seen to have stopped.
#[derive(Clone, Debug)]
pub struct WaveDecoder {
    sync: bool,
    last: Option<Edge>,
    /// The data level before the current instant.
    held: bool,
    /// When the stream began, until the first burst is over.
    began: Option<u64>,
    burst: Option<Burst>,
    /// A whole word whose clock ran on: either too long, or followed at once by another.
    before: Option<Burst>,
}

impl WaveDecoder {
    /// A decoder that expects the assumed sync bit.
    pub const fn new() -> Self {
        Self {
            sync: Layout::ASSUMED.sync,
            last: None,
            held: false,
            began: None,
            burst: None,
            before: None,
        }
    }

    /// Expects the sync bit of another layout.
    #[must_use]
    pub const fn with_layout(mut self, layout: Layout) -> Self {
        self.sync = layout.sync;
        self
    }

    /// Takes one edge, as a capture interrupt has it. It may be mixed with [`decode`](Decoder::decode).
    pub fn push_edge(&mut self, edge: Edge, sink: impl FnMut(Frame)) {
        self.decode(&[edge], sink);
    }

    fn frame(&mut self, burst: Burst, cut: bool) -> Frame {
        let spacing = burst.spacing().unwrap_or(0);
        let cut = self
            .began
            .take()
            .is_some_and(|began| !burst.is_pause(burst.first - began))
            || cut;
        let single = burst.pulses == 32 && (!cut || Self::pairs_differ(&burst));
        // With one pulse a bit, the sync bit shows whether data leads the rising edge.
        let leads = (burst.at_rise >> 63 == 1) == self.sync;
        let (word, lead) = match (single, leads) {
            (true, true) => ((burst.at_rise >> 32) as u32, spacing / 2),
            (true, false) => ((burst.at_fall >> 32) as u32, 0),
            (false, _) => (Self::every_second(burst.at_rise), 0),
        };
        let status = match burst.pulses {
            pulses if pulses != 64 && !single && cut => Status::Truncated,
            65.. => Status::Long,
            ..=63 if !single => Status::Short,
            _ if Word(word).slot(0) == self.sync => Status::Ok,
            _ => Status::BadSync,
        };
        let (start, end) = (
            burst.first.saturating_sub(lead),
            burst.last.saturating_add(spacing - lead),
        );
        Frame {
            status,
            word: Word(word),
            pulses: burst.pulses,
            start,
            end,
        }
    }

    /// A whole word whose clock ran on into a burst that began at `next`.
    fn followed(&mut self, before: Burst, next: u64) -> Frame {
        let frame = self.frame(before, false);
        Frame {
            end: frame.end.min(next),
            ..frame
        }
    }

    fn every_second(samples: u64) -> u32 {
        (0..u32::BITS)
            .map(|bit| ((samples >> (2 * bit)) as u32 & 1) << bit)
            .sum()
    }

    /// Whether the data changes after both odd and even pulses, as it cannot with two a bit.
    fn pairs_differ(burst: &Burst) -> bool {
        let changes = (burst.at_rise ^ (burst.at_rise << 1)) & (u64::MAX << 33);
        changes & 0x5555_5555_5555_5555 != 0 && changes & 0xaaaa_aaaa_aaaa_aaaa != 0
    }

    fn close(&mut self, cut: bool, sink: &mut impl FnMut(Frame)) {
        let Some(burst) = self.burst.take() else {
            return;
        };
        // A clock that rests high has not pulsed.
        if burst.pulses == 1 && self.began == Some(burst.first) {
            self.began = None;
            return;
        }
        match self.before.take() {
            Some(before) if cut => {
                sink(self.followed(before, burst.first));
                sink(self.frame(burst, true));
            }
            Some(before) => {
                let long = Burst {
                    last: burst.last,
                    pulses: before.pulses + burst.pulses,
                    ..before
                };
                sink(self.frame(long, false));
            }
            None => sink(self.frame(burst, cut)),
        }
    }

    fn rise(&mut self, time: u64, sink: &mut impl FnMut(Frame)) {
        if let Some(whole) = self.burst.take_if(|burst| burst.pulses == 64) {
            self.before = Some(whole);
        }
        let burst = self.burst.get_or_insert(Burst::new(time));
        burst.rise(time, self.held);
        if let Some(later) = burst.split_off() {
            self.close(false, sink);
            self.burst = Some(later);
            return;
        }
        let first = burst.first;
        if burst.pulses == 32
            && let Some(before) = self.before.take()
        {
            sink(self.followed(before, first));
        }
    }
}

impl Default for WaveDecoder {
    fn default() -> Self {
        Self::new()
    }
}

impl Decoder for WaveDecoder {
    type Input = [Edge];
    type Output<'a> = Frame;

    fn decode(&mut self, input: &[Edge], mut sink: impl FnMut(Frame)) {
        for edge in input {
            let last = self.last.unwrap_or_else(|| {
                self.began = Some(edge.time);
                self.held = edge.level.is_high();
                // A clock that is high from the start may be a burst's first pulse.
                Edge {
                    clock: false,
                    ..*edge
                }
            });
            let time = edge.time.max(last.time);
            self.last = Some(Edge { time, ..*edge });
            if time != last.time {
                self.held = last.level.is_high();
            }
            if self
                .burst
                .is_some_and(|burst| self.before.unwrap_or(burst).is_pause(time - burst.last))
            {
                self.close(false, &mut sink);
            }
            match (last.clock, edge.clock, &mut self.burst) {
                (false, true, _) => self.rise(time, &mut sink),
                (true, false, Some(burst)) => burst.fall(time, self.held, self.began),
                _ => {}
            }
        }
    }

    fn finish(&mut self, mut sink: impl FnMut(Frame)) {
        self.close(true, &mut sink);
        *self = Self {
            sync: self.sync,
            ..Self::new()
        };
    }
}
