//! Thresholds with hysteresis, and the times at which they are crossed.

use fearless_simd::Simd;
use ringwire_codec::Level;

use super::{
    SUBSAMPLES,
    group::{self, Group, Latch},
};
use crate::vector::{GROUP, places, vectorised};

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

/// When a signal went through `threshold` on its way between two samples.
#[inline(always)]
fn crossing(threshold: f32, before: Point, now: Point, interpolate: bool) -> u64 {
    let part = (now.volts - threshold).abs() / (now.volts - before.volts).abs();
    let steps = if interpolate && part <= 1.0 {
        (part * SUBSAMPLES as f32 + 0.5) as u8
    } else {
        0
    };
    let gap = u128::from(now.time - before.time);
    now.time - (gap * u128::from(steps) / u128::from(SUBSAMPLES)) as u64
}

/// Some samples, and the one before them.
#[derive(Clone, Copy)]
struct Points<'a> {
    before: Point,
    times: &'a [u64],
    volts: &'a [f32],
}

impl Points<'_> {
    #[inline(always)]
    fn at(&self, index: usize) -> Point {
        Point {
            time: self.times[index],
            volts: self.volts[index],
        }
    }

    /// The sample before that at `index`, and that one.
    #[inline(always)]
    fn step_to(&self, index: usize) -> [Point; 2] {
        let before = index.checked_sub(1).map_or(self.before, |it| self.at(it));
        [before, self.at(index)]
    }
}

/// The samples of a group that lie above a threshold, those below it, and those of each kind that
/// are past the hysteresis too.
struct Sides {
    above: u64,
    below: u64,
    high: u64,
    low: u64,
}

impl Sides {
    #[inline(always)]
    fn of<S: Simd>(group: Group<S>, threshold: Threshold) -> Self {
        let past = group.less(threshold.volts);
        Self {
            above: past.above(0.0),
            below: past.below(0.0),
            high: past.above(threshold.hysteresis),
            low: past.below(-threshold.hysteresis),
        }
    }

    /// The samples that differ in any of these ways from the one before.
    #[inline(always)]
    fn moves(&self) -> u64 {
        let moves = |marks: u64| marks ^ marks << 1;
        moves(self.above) | moves(self.below) | moves(self.high) | moves(self.low)
    }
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
        self.crossed
            .get_or_insert_with(|| crossing(threshold.volts, before, now, interpolate));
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
        let (Some(&time), Some(&first)) = (times.first(), volts.first()) else {
            return;
        };
        let first = Point { time, volts: first };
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
        let before = self.last.unwrap_or(first);
        let points = Points {
            before,
            times,
            volts,
        };
        match cut.lower {
            Some(lower) => {
                vectorised!(simd => self.run_three(simd, cut.upper, lower, points, &mut emit));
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
                vectorised!(simd => self.run_two(simd, cut.upper, points, &mut emit));
            }
        }
        self.last = Some(points.at(volts.len() - 1));
    }

    /// Does what [`Trigger::step`] would for each sample, but visits only the crossings that count.
    #[inline(always)]
    fn run_two<S: Simd>(
        &mut self,
        simd: S,
        threshold: Threshold,
        points: Points,
        emit: &mut impl FnMut(u64, Level),
    ) {
        let (mut latch, interpolate) = (Latch(self.upper.above), self.interpolate);
        for (start, volts) in (0..).step_by(GROUP).zip(points.volts.chunks(GROUP)) {
            let sides = Sides::of(Group::load(simd, volts), threshold);
            let [was_above, is_above] = latch.run(sides.high, sides.low);
            let changes = was_above ^ is_above;
            // The samples that have crossed from the side on which the trigger stood.
            let past = was_above & sides.below | !was_above & sides.above;
            // After these, a crossing has yet to begin.
            let settled = !past | changes;
            let earlier = self.upper.crossed.take();
            let began = |place: usize| {
                let from = GROUP - (settled & group::first(place)).leading_zeros() as usize;
                earlier.filter(|_| from == 0).unwrap_or_else(|| {
                    let [before, now] = points.step_to(start + from);
                    crossing(threshold.volts, before, now, interpolate)
                })
            };
            for place in places(changes) {
                self.change(began(place), (is_above >> place & 1 == 1).into(), emit);
            }
            let last = volts.len() - 1;
            if settled >> last & 1 == 0 {
                self.upper.crossed = Some(began(last));
            }
        }
        self.upper.above = latch.0;
    }

    /// Steps to each sample that lies otherwise than the one before. In between only a rest can grow
    /// long enough to count, and the last sample before the next move shows that.
    #[inline(always)]
    fn run_three<S: Simd>(
        &mut self,
        simd: S,
        upper: Threshold,
        lower: Lower,
        points: Points,
        emit: &mut impl FnMut(u64, Level),
    ) {
        for (start, volts) in (0..).step_by(GROUP).zip(points.volts.chunks(GROUP)) {
            let group = Group::load(simd, volts);
            let moves = Sides::of(group, upper).moves() | Sides::of(group, lower.threshold).moves();
            let ends = 1 | 1 << (volts.len() - 1);
            for place in places(moves | moves >> 1 | ends) {
                self.step(upper, lower, points.step_to(start + place), emit);
            }
        }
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

    #[inline(always)]
    fn change(&mut self, time: u64, level: Level, emit: &mut impl FnMut(u64, Level)) {
        if self.level.replace(level) != Some(level) {
            self.latest = self.latest.max(time);
            emit(self.latest, level);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analog::tests::signals;

    #[test]
    fn samples_in_any_batches_give_the_changes_of_single_steps() {
        for (volts, mut random) in signals() {
            let hysteresis = random.choice([0.0, 0.125, 0.2]).unwrap();
            let at = |volts| Threshold { volts, hysteresis };
            let lower = random.bool().then(|| Lower {
                threshold: at(-0.5),
                shortest_rest: random.u64(1..200),
            });
            let cut = Cut {
                upper: at(0.5),
                lower,
            };
            let times: Vec<_> = (0..volts.len() as u64).map(|it| it * SUBSAMPLES).collect();
            let points = times
                .iter()
                .zip(&volts)
                .map(|(&time, &volts)| Point { time, volts });
            let interpolate = random.bool();

            let (mut plain, mut expected) = (Comparator::new(interpolate, None), Vec::new());
            let mut emit = |time, level| expected.push((time, level));
            plain.run(cut, &times[..1], &volts[..1], &mut emit);
            for (before, now) in points.clone().zip(points.skip(1)) {
                if let Some(lower) = lower {
                    plain.step(cut.upper, lower, [before, now], &mut emit);
                } else if let Some(time) = plain.upper.step(cut.upper, before, now, interpolate) {
                    plain.change(time, plain.upper.above.into(), &mut emit);
                }
            }

            let (mut comparator, mut found) = (Comparator::new(interpolate, None), Vec::new());
            let batch = random.choice([1, 7, 64, 100, usize::MAX]).unwrap();
            for (times, volts) in times.chunks(batch).zip(volts.chunks(batch)) {
                comparator.run(cut, times, volts, |time, level| found.push((time, level)));
            }
            assert_eq!(
                (found, comparator.undecided()),
                (expected, plain.undecided())
            );
        }
    }
}
