//! Clock recovery: how many cells lie between one transition and the next.
//!
//! A Kalman filter tracks the phase and the period. It locks within a few transitions because it
//! starts unsure of both, and then averages jitter away because it has become sure. Variances
//! are in cells squared.

use crate::timing::nearest;

/// How far the period may stray from the nominal one.
const PULL_RANGE: f64 = 0.12;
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
/// The weight of each transition in the running means.
const SMOOTHING: f64 = 1.0 / 24.0;

/// Cells counted since the last transition.
#[derive(Clone, Copy, Debug)]
pub(super) struct Count {
    pub cells: u64,
    pub start: u64,
    pub end: u64,
}

#[derive(Clone, Debug)]
pub(super) struct Recovery {
    nominal: f64,
    period: f64,
    /// The time of the last transition, and how far after it the boundary is thought to be.
    anchor: u64,
    offset: f64,
    /// The cells since then that have been handed out already.
    counted: u64,
    phase_variance: f64,
    covariance: f64,
    period_variance: f64,
    jitter: f64,
}

impl Recovery {
    /// Starts at `time`, which is not known to be a boundary.
    pub fn new(period: f64, time: u64) -> Self {
        Self {
            nominal: period,
            period,
            anchor: time,
            offset: 0.0,
            counted: 0,
            phase_variance: 1.0,
            covariance: 0.0,
            period_variance: UNKNOWN_PERIOD,
            jitter: FIRST_JITTER,
        }
    }

    fn elapsed(&self, time: u64) -> f64 {
        (time.saturating_sub(self.anchor) as f64 - self.offset) / self.period
    }

    fn boundary(&self, cells: u64) -> u64 {
        self.anchor
            .saturating_add(nearest(self.offset + cells as f64 * self.period))
    }

    /// Hands out the cells whose middle has passed by `time`.
    #[inline]
    pub fn advance(&mut self, time: u64) -> Count {
        let first = self.counted;
        self.counted = nearest(self.elapsed(time)).max(first);
        let (start, end) = (self.boundary(first), self.boundary(self.counted));
        Count {
            cells: self.counted - first,
            start,
            end,
        }
    }

    /// Learns from a transition at `time`, after [`advance`](Self::advance) to it.
    #[inline]
    pub fn transition(&mut self, time: u64) {
        let cells = self.counted as f64;
        let error = self.elapsed(time) - cells;
        (self.anchor, self.counted) = (time, 0);

        let covariance = self.covariance + cells * self.period_variance;
        let phase_variance =
            self.phase_variance + cells * (self.covariance + covariance + PHASE_WANDER);
        let jitter = self.jitter.max(LEAST_JITTER);
        let spread = phase_variance + jitter;
        if phase_variance > LOST {
            return self.restart();
        }
        self.jitter += (error * error - self.jitter) * SMOOTHING;
        if error * error > OUTLIER * spread {
            return self.restart();
        }

        let (phase_gain, period_gain) = (phase_variance / spread, covariance / spread);
        self.offset = (phase_gain - 1.0) * error * self.period;
        self.period += period_gain * error * self.period;
        self.phase_variance = phase_gain * jitter;
        self.covariance = period_gain * jitter;
        self.period_variance += cells * PERIOD_WANDER - period_gain * covariance;
        if self.jitter > NOISE {
            // Noise must not drag the period away, nor leave the filter sure of it.
            self.period += (self.nominal - self.period) * SMOOTHING;
            self.period_variance += UNKNOWN_PERIOD * SMOOTHING * SMOOTHING;
        }
        let range = self.nominal * PULL_RANGE;
        self.period = self
            .period
            .max(self.nominal - range)
            .min(self.nominal + range);
    }

    /// Takes the last transition for a boundary, and doubts the period again.
    fn restart(&mut self) {
        self.offset = 0.0;
        self.phase_variance = self.jitter.clamp(LEAST_JITTER, NOISE);
        self.covariance = 0.0;
        self.period_variance = UNKNOWN_PERIOD;
    }
}
