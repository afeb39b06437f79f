//! Clock recovery: how many cells lie between one transition and the next.
//!
//! A Kalman filter tracks the phase and the period. It locks within a few transitions because it
//! starts unsure of both, and then averages jitter away because it has become sure. Variances
//! are in cells squared.

use crate::timing::nearest;

/// How far the period may stray from the nominal one.
const PULL_RANGE: f64 = 0.12;
/// How far off it may still be after a silence of so many cells. Noise or another sender may
/// have pulled it, and further off than this a flag is miscounted.
const KEPT_RANGE: f64 = 0.03;
const SILENCE: f64 = 128.0;
/// The variance of the period before anything is known.
const UNKNOWN_PERIOD: f64 = 4e-4;
/// How much the phase and the period are expected to wander in a cell.
const PHASE_WANDER: f64 = 2e-5;
const PERIOD_WANDER: f64 = 1e-9;
/// The least jitter that is allowed for, and the jitter taken at first.
const LEAST_JITTER: f64 = 2e-3;
const FIRST_JITTER: f64 = 6e-3;
/// Transitions this scattered are noise; unrelated ones give 1/12.
const NOISE: f64 = 0.055;
/// A phase this uncertain says nothing about the next transition.
const LOST: f64 = 0.1;
/// An error whose square is this many variances is another sender's phase, not jitter.
const OUTLIER: f64 = 14.0;
/// So is a run of errors to one side, once the square of their mean is this many variances.
const LOPSIDED: f64 = 2.0;
/// The weight of each transition in the mean square of the errors, and in their recent mean.
const SMOOTHING: f64 = 1.0 / 24.0;
const RECENT: f64 = 1.0 / 4.0;
/// Once the phase gain is this low the gains change slowly, and serve for so many more
/// transitions, if those end runs of no more than so many cells.
const LOCKED: f64 = 0.2;
const COASTING: u8 = 3;
const SHORT_RUN: f64 = 3.5;
/// Once the period's variance is this low, about three times what it settles at, the gains hardly
/// change at all. They then serve for many more transitions, and after runs as long as a flag's.
const SETTLED: f64 = 4e-7;
const SETTLED_COASTING: u8 = 64;
const SETTLED_RUN: f64 = 8.5;
/// After a gap of so many cells another sender may have the line, with a phase and a period of its
/// own. It is not taken for settled until the gains have been worked out so many times since.
const GAP: f64 = 14.5;
const PROBATION: u8 = 64;
/// With more jitter than this, frames are lost unless the gains follow it closely.
const CLEAN: f64 = 6e-3;
/// The pull range is enforced only when the gains are worked out, so near its ends that is done often.
const SETTLED_RANGE: f64 = 0.1;
/// From here on an `f64` has no fraction.
const WHOLE: f64 = (3u64 << 51) as f64;
/// In a run of fewer ticks than this, every time is exact in an `f64`.
const EXACT: u64 = 1 << 48;

/// Cells counted since the last transition.
#[derive(Clone, Copy, Debug)]
pub(super) struct Count {
    pub cells: u64,
    pub start: u64,
    pub end: u64,
}

#[derive(Clone, Debug)]
pub(super) struct Recovery {
    /// Cells a tick: as told, and as tracked. With a period, each transition would wait for a division.
    nominal: f64,
    rate: f64,
    /// The time of the last transition, and how many cells after it the boundary is thought to be.
    anchor: u64,
    offset: f64,
    /// The cells since then that have been handed out already.
    counted: f64,
    phase_variance: f64,
    covariance: f64,
    period_variance: f64,
    jitter: f64,
    bias: f64,
    phase_gain: f64,
    period_gain: f64,
    /// How many more transitions may use these gains. They must end shorter runs than `longest`, and
    /// the squares of their error and of the bias must be within the gates.
    coasting: u8,
    longest: f64,
    gate: f64,
    bias_gate: f64,
    /// How often the gains are still to be worked out before it may count as settled.
    probation: u8,
}

impl Recovery {
    /// Starts at `time`, which is not known to be a boundary.
    pub fn new(period: f64, time: u64) -> Self {
        Self {
            nominal: 1.0 / period,
            rate: 1.0 / period,
            anchor: time,
            offset: 0.0,
            counted: 0.0,
            phase_variance: 1.0,
            covariance: 0.0,
            period_variance: UNKNOWN_PERIOD,
            jitter: FIRST_JITTER,
            bias: 0.0,
            phase_gain: 1.0,
            period_gain: 0.0,
            coasting: 0,
            longest: 0.0,
            gate: 0.0,
            bias_gate: 0.0,
            probation: PROBATION,
        }
    }

    #[inline]
    fn elapsed(&self, time: u64) -> f64 {
        time.saturating_sub(self.anchor).min(i64::MAX as u64) as i64 as f64 * self.rate
            - self.offset
    }

    /// Hands out the cells whose middle has passed by `time`.
    #[inline]
    pub fn advance(&mut self, time: u64) -> Count {
        let first = self.counted;
        self.counted = at_least(round(self.elapsed(time)), first);
        let period = self.rate.recip();
        let boundary = |cells: f64| {
            self.anchor
                .saturating_add_signed(round((self.offset + cells) * period) as i64)
        };
        Count {
            cells: nearest(self.counted - first),
            start: boundary(first),
            end: boundary(self.counted),
        }
    }

    /// What [`advance`](Self::advance) would give for a transition at `time`, and its error, if that
    /// ends a run which the present gains serve.
    #[inline(always)]
    pub fn measure(&self, time: u64) -> Option<(Count, f64)> {
        let ticks = time.wrapping_sub(self.anchor);
        let elapsed = ticks as i64 as f64 * self.rate - self.offset;
        let cells = round(elapsed);
        let error = elapsed - cells;
        let is_usual = ticks < EXACT && cells > 0.0;
        if !(is_usual && self.suits_gains(cells, error)) {
            return None;
        }
        let period = self.rate.recip();
        let boundary = |cells: f64| {
            self.anchor
                .wrapping_add_signed(whole((self.offset + cells) * period))
        };
        let count = Count {
            cells: whole(elapsed) as u64,
            start: boundary(0.0),
            end: boundary(cells),
        };
        Some((count, error))
    }

    #[inline(always)]
    fn suits_gains(&self, cells: f64, error: f64) -> bool {
        cells < self.longest && error * error < self.gate && self.bias * self.bias < self.bias_gate
    }

    /// Learns from a transition at `time` with the present gains.
    #[inline(always)]
    pub fn coast(&mut self, time: u64, error: f64) {
        let surprise = self.note(time, error);
        self.coasting -= 1;
        self.jitter += (surprise - self.jitter) * SMOOTHING;
        self.correct(error);
    }

    /// Moves on to a transition, and returns the square of what was not foreseen of its `error`.
    #[inline(always)]
    fn note(&mut self, time: u64, error: f64) -> f64 {
        (self.anchor, self.counted) = (time, 0.0);
        // On a perfect line the means would decay to subnormal numbers, which are very slow.
        let surprise = error - self.bias + 1e-9;
        self.bias += surprise * RECENT;
        at_least(surprise * surprise, 1e-12)
    }

    /// Learns from a transition at `time`, after [`advance`](Self::advance) to it.
    #[inline(always)]
    pub fn transition(&mut self, time: u64) {
        let cells = self.counted;
        let error = self.elapsed(time) - cells;
        if self.coasting > 0 && self.suits_gains(cells, error) {
            return self.coast(time, error);
        }
        let steady = self.bias * self.bias < LOPSIDED * at_least(self.jitter, LEAST_JITTER);
        let surprise = self.note(time, error);

        let covariance = self.covariance + cells * self.period_variance;
        let phase_variance =
            self.phase_variance + cells * (self.covariance + covariance + PHASE_WANDER);
        let jitter = at_least(self.jitter, LEAST_JITTER);
        let spread = phase_variance + jitter;
        if cells > SILENCE && (self.rate / self.nominal - 1.0).abs() > KEPT_RANGE {
            self.rate =
                self.nominal + (self.nominal * KEPT_RANGE).copysign(self.rate - self.nominal);
            return self.restart();
        }
        if phase_variance > LOST {
            return self.restart();
        }
        self.jitter += (surprise - self.jitter) * SMOOTHING;
        self.gate = OUTLIER * spread;
        if error * error > self.gate || !steady {
            return self.restart();
        }

        let (phase_gain, period_gain) = (phase_variance / spread, covariance / spread);
        (self.phase_gain, self.period_gain) = (phase_gain, period_gain);
        self.probation = if cells > GAP {
            PROBATION
        } else {
            self.probation.saturating_sub(1)
        };
        (self.coasting, self.longest, self.bias_gate) =
            if phase_gain >= LOCKED || cells >= SHORT_RUN {
                (0, 0.0, 0.0)
            } else if self.is_settled() {
                (SETTLED_COASTING, SETTLED_RUN, LOPSIDED * jitter)
            } else {
                (COASTING, SHORT_RUN, f64::INFINITY)
            };
        self.correct(error);
        self.phase_variance = phase_gain * jitter;
        self.covariance = period_gain * jitter;
        self.period_variance += cells * PERIOD_WANDER - period_gain * covariance;
        if self.jitter > NOISE {
            // Noise must not drag the period away, nor leave the filter sure of it.
            self.rate += (self.nominal - self.rate) * SMOOTHING;
            self.period_variance += UNKNOWN_PERIOD * SMOOTHING * SMOOTHING;
        }
        let (least, most) = (
            self.nominal * (1.0 / (1.0 + PULL_RANGE)),
            self.nominal * (1.0 / (1.0 - PULL_RANGE)),
        );
        if !(least..=most).contains(&self.rate) {
            core::hint::cold_path();
            self.rate = self.rate.max(least).min(most);
        }
    }

    #[inline(always)]
    fn correct(&mut self, error: f64) {
        self.offset = (self.phase_gain - 1.0) * error;
        self.rate -= error * (self.rate * self.period_gain);
    }

    #[inline]
    fn is_settled(&self) -> bool {
        self.probation == 0
            && self.period_variance < SETTLED
            && self.jitter < CLEAN
            && (self.rate - self.nominal).abs() < SETTLED_RANGE * self.nominal
    }

    /// For how many more transitions it may [`measure`](Self::measure) and [`coast`](Self::coast).
    #[inline(always)]
    pub fn usual_transitions(&self) -> usize {
        if self.coasting == 0 || self.counted > 0.0 {
            return 0;
        }
        // Well within the range of time, no boundary can lie outside it.
        let cells_before = self.anchor as i64 as f64 * self.rate;
        if cells_before > SETTLED_RUN {
            self.coasting.into()
        } else {
            0
        }
    }

    /// Takes the last transition for a boundary, and doubts the period again.
    #[cold]
    fn restart(&mut self) {
        (self.offset, self.bias, self.coasting) = (0.0, 0.0, 0);
        self.phase_variance = self.jitter.clamp(LEAST_JITTER, NOISE);
        (self.covariance, self.probation) = (0.0, PROBATION);
        self.period_variance = UNKNOWN_PERIOD;
    }
}

/// `f64::max` without its care for NaN, which costs more than the comparison.
#[inline]
fn at_least(value: f64, least: f64) -> f64 {
    if value > least { value } else { least }
}

/// The nearest whole number, halves going up, without a round trip through an integer.
#[inline]
fn round(value: f64) -> f64 {
    value + 1e-9 + WHOLE - WHOLE
}

/// The same as an integer, for a value within 2^51 of zero. A cast would have to saturate.
#[inline(always)]
fn whole(value: f64) -> i64 {
    (value + 1e-9 + WHOLE)
        .to_bits()
        .wrapping_sub(WHOLE.to_bits()) as i64
}
