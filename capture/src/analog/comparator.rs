//! Thresholds with hysteresis, and the times at which they are crossed.

use ringwire_codec::Level;

use super::SUBSAMPLES;

/// A threshold, and how far past it the signal must go to have crossed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Threshold {
    pub volts: f32,
    pub hysteresis: f32,
}

/// Where a signal is sliced.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Cut {
    pub upper: Threshold,
    pub lower: Option<Lower>,
}

/// What a third level adds to a cut.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Lower {
    pub threshold: Threshold,
    /// A signal that goes from one threshold to the other in fewer ticks has not rested.
    pub shortest_rest: u64,
}

#[derive(Clone, Copy)]
struct Point {
    time: u64,
    volts: f32,
}

#[derive(Default)]
struct Trigger {
    above: bool,
    /// When the threshold was crossed, if the hysteresis has yet to be.
    crossed: Option<u64>,
}

impl Trigger {
    /// The time of the crossing that `now` confirms.
    #[inline(always)]
    fn step(
        &mut self,
        threshold: Threshold,
        before: Point,
        now: Point,
        interpolate: bool,
    ) -> Option<u64> {
        let past = if self.above {
            threshold.volts - now.volts
        } else {
            now.volts - threshold.volts
        };
        if past <= 0.0 {
            self.crossed = None;
            return None;
        }
        self.crossed.get_or_insert_with(|| {
            let part = past / (now.volts - before.volts).abs();
            let steps = if interpolate && part <= 1.0 {
                (part * SUBSAMPLES as f32 + 0.5) as u64
            } else {
                0
            };
            let gap = u128::from(now.time - before.time);
            now.time - (gap * u128::from(steps) / u128::from(SUBSAMPLES)) as u64
        });
        self.above ^= past > threshold.hysteresis;
        self.crossed.take_if(|_| past > threshold.hysteresis)
    }
}

/// A three-level signal between its thresholds, which may be resting or only passing through.
struct Passage {
    since: u64,
    from: Level,
}

pub(super) struct Comparator {
    interpolate: bool,
    upper: Trigger,
    lower: Trigger,
    last: Option<Point>,
    level: Option<Level>,
    latest: u64,
    passage: Option<Passage>,
}

impl Comparator {
    pub fn new(interpolate: bool, level: Option<Level>) -> Self {
        Self {
            interpolate,
            upper: Trigger::default(),
            lower: Trigger::default(),
            last: None,
            level,
            latest: 0,
            passage: None,
        }
    }

    pub fn level(&self) -> Option<Level> {
        self.level
    }

    /// The time of the earliest crossing that may yet become a change.
    pub fn undecided(&self) -> Option<u64> {
        [
            self.passage.as_ref().map(|passage| passage.since),
            self.upper.crossed,
            self.lower.crossed,
        ]
        .into_iter()
        .flatten()
        .min()
    }

    /// Stops waiting on whatever began before `time`.
    pub fn settle(&mut self, time: u64, mut emit: impl FnMut(u64, Level)) {
        if let Some(passage) = self.passage.take_if(|passage| passage.since < time) {
            self.change(passage.since, Level::Low, &mut emit);
        }
        self.upper.crossed.take_if(|crossed| *crossed < time);
        self.lower.crossed.take_if(|crossed| *crossed < time);
    }

    pub fn run(
        &mut self,
        cut: Cut,
        times: &[u64],
        volts: &[f32],
        mut emit: impl FnMut(u64, Level),
    ) {
        let points = times
            .iter()
            .zip(volts)
            .map(|(&time, &volts)| Point { time, volts });
        let Some(first) = points.clone().next() else {
            return;
        };
        if self.last.is_none() {
            self.upper.above = first.volts > cut.upper.volts;
            self.lower.above = cut
                .lower
                .is_none_or(|lower| first.volts >= lower.threshold.volts);
            self.change(
                first.time,
                Level::from_halves(self.upper.above, !self.lower.above),
                &mut emit,
            );
        }
        let mut before = self.last.unwrap_or(first);
        match cut.lower {
            Some(lower) => {
                for now in points {
                    self.step(cut.upper, lower, [before, now], &mut emit);
                    before = now;
                }
            }
            None => {
                if let Some(passage) = self.passage.take() {
                    self.change(passage.since, Level::Low, &mut emit);
                }
                if !std::mem::replace(
                    &mut self.lower,
                    Trigger {
                        above: true,
                        crossed: None,
                    },
                )
                .above
                {
                    self.change(before.time, Level::Low, &mut emit);
                }
                for now in points {
                    if let Some(time) = self.upper.step(cut.upper, before, now, self.interpolate) {
                        self.change(time, self.upper.above.into(), &mut emit);
                    }
                    before = now;
                }
            }
        }
        self.last = Some(before);
    }

    #[inline(always)]
    fn step(
        &mut self,
        upper: Threshold,
        lower: Lower,
        [before, now]: [Point; 2],
        emit: &mut impl FnMut(u64, Level),
    ) {
        let crossings = [
            (
                self.upper.step(upper, before, now, self.interpolate),
                self.upper.above,
                Level::High,
            ),
            (
                self.lower
                    .step(lower.threshold, before, now, self.interpolate),
                !self.lower.above,
                Level::Negative,
            ),
        ];
        for (time, entered, from) in crossings {
            if let (Some(since), false) = (time, entered) {
                self.passage = Some(Passage { since, from });
            }
        }
        for (time, entered, level) in crossings {
            if let (Some(mut time), true) = (time, entered) {
                match self.passage.take() {
                    Some(passage)
                        if passage.from != level
                            && time.saturating_sub(passage.since) < lower.shortest_rest =>
                    {
                        time = time.midpoint(passage.since)
                    }
                    Some(passage) => self.change(passage.since, Level::Low, emit),
                    None => {}
                }
                self.change(time, level, emit);
            }
        }

        let earliest_pulse = self
            .upper
            .crossed
            .or(self.lower.crossed)
            .unwrap_or(now.time);
        if let Some(passage) = self
            .passage
            .take_if(|passage| earliest_pulse.saturating_sub(passage.since) >= lower.shortest_rest)
        {
            self.change(passage.since, Level::Low, emit);
        }
    }

    fn change(&mut self, time: u64, level: Level, emit: &mut impl FnMut(u64, Level)) {
        if self.level.replace(level) != Some(level) {
            self.latest = self.latest.max(time);
            emit(self.latest, level);
        }
    }
}
