//! The low-pass filters.

use std::{
    borrow::Cow,
    f32::consts::{FRAC_PI_2, TAU},
    ops::Range,
};

use fearless_simd::{f32x16, prelude::*};

use super::group::LANES;
use crate::vector::vectorised;

pub(super) const WIDEST: usize = 128;
/// The widths worth trying; 1 is no filter.
pub(super) const WIDTHS: [usize; 10] = [1, 2, 3, 4, 6, 8, 16, 32, 64, WIDEST];
/// The average divides the power of white noise by about this for each sample of its width.
pub(super) const GAIN_PER_WIDTH: f32 = 1.5;
/// The part of a bit that may be averaged. More costs a band-limited signal its shortest pulses.
pub(super) const AVERAGED: f32 = 0.4;

/// The samples that are filtered at a time. Several sums hide the wait for each addition.
const STEP: usize = 4 * LANES;

/// A moving average, once each way.
pub(super) fn smooth(volts: &[f32], width: usize) -> Cow<'_, [f32]> {
    /// Up to this width, vector code for each tap is faster than a running sum.
    const WIDEST_BY_TAPS: usize = 8;
    let width = width.min(volts.len());
    if width < 2 {
        return Cow::Borrowed(volts);
    }
    if width <= WIDEST_BY_TAPS {
        let taps: Vec<_> = (0..width)
            .map(|at| (width - at) as f32 / (width * width) as f32)
            .collect();
        return convolve(volts, &taps);
    }
    let padded = mirrored(volts, width - 1, 0..volts.len());
    Cow::Owned(average(&average(&padded, width), width))
}

/// The mean of each `width` values in a row.
fn average(values: &[f32], width: usize) -> Vec<f32> {
    let scale = 1.0 / width as f64;
    let mut sum: f64 = values[..width].iter().copied().map(f64::from).sum();
    let mut means = vec![(sum * scale) as f32; values.len() - width + 1];
    for (mean, (&new, &old)) in means[1..]
        .iter_mut()
        .zip(values[width..].iter().zip(values))
    {
        sum += f64::from(new) - f64::from(old);
        *mean = (sum * scale) as f32;
    }
    means
}

/// The mean of each two samples, at half the rate.
pub(crate) fn halved(volts: &[f32]) -> Vec<f32> {
    let couples = volts.as_chunks().0.iter();
    couples.map(|&[a, b]| (a + b) / 2.0).collect()
}

/// A low-pass filter that delays nothing.
#[derive(Clone, Copy, Debug)]
pub(super) enum Filter {
    /// A moving average of so many samples, once each way. It does not overshoot.
    Average(usize),
    /// A windowed sinc for bits of so many samples. It takes more noise away than an average
    /// that spares the shortest pulses as well.
    Sinc(f32),
}

impl Filter {
    /// The filter for a noisy signal whose shortest pulses last `bit` samples.
    pub fn for_bits(bit: f32, widest: usize) -> Self {
        /// A sinc's cost grows with the bit, and with so many samples there is less to gain.
        const LONGEST_SINC: f32 = 12.0;
        if bit <= LONGEST_SINC && widest > 1 {
            Self::Sinc(bit)
        } else {
            Self::Average(((bit * AVERAGED).round() as usize).clamp(1, widest))
        }
    }

    pub fn apply(self, volts: &[f32]) -> Cow<'_, [f32]> {
        match self {
            Self::Average(width) => smooth(volts, width),
            Self::Sinc(bit) => convolve(volts, &sinc(bit)),
        }
    }
}

/// The taps of a windowed sinc, from the middle one outwards.
fn sinc(bit: f32) -> Vec<f32> {
    /// In cycles a bit. Alternating bits have 0.5, and pass whole; above 1 there is only noise.
    const CUTOFF: f32 = 0.8;
    /// In bits to each side. A longer filter is steeper, but rings into the next bits.
    const REACH: f32 = 1.5;
    let (cutoff, reach) = (CUTOFF / bit, REACH * bit);
    let tap = |at: usize| {
        let phase = TAU * cutoff.min(0.5) * at as f32;
        let window = (FRAC_PI_2 * at as f32 / reach).cos();
        if at == 0 {
            1.0
        } else {
            window * phase.sin() / phase
        }
    };
    let taps: Vec<_> = (0..=reach as usize).map(tap).collect();
    let gain = 2.0 * taps.iter().sum::<f32>() - taps[0];
    taps.iter().map(|tap| tap / gain).collect()
}

fn convolve<'a>(volts: &'a [f32], taps: &[f32]) -> Cow<'a, [f32]> {
    let reach = taps.len() - 1;
    if volts.len() <= reach {
        return Cow::Borrowed(volts);
    }
    let mut out = Vec::with_capacity(volts.len() + STEP);
    vectorised!(simd => for start in (0..volts.len()).step_by(STEP) {
        let edge;
        let near = match volts.get(start.wrapping_sub(reach)..start + STEP + reach) {
            Some(near) => near,
            None => {
                edge = mirrored(volts, reach, start..start + STEP);
                &edge
            }
        };
        let mut sums = [f32x16::splat(simd, 0.0); STEP / LANES];
        for (sum, own) in sums.iter_mut().zip(near[reach..][..STEP].chunks_exact(LANES)) {
            *sum = f32x16::from_slice(simd, own) * taps[0];
        }
        for (at, &tap) in taps.iter().enumerate().skip(1) {
            let before = near[reach - at..][..STEP].chunks_exact(LANES);
            let after = near[reach + at..][..STEP].chunks_exact(LANES);
            for (sum, (before, after)) in sums.iter_mut().zip(before.zip(after)) {
                *sum += (f32x16::from_slice(simd, before) + f32x16::from_slice(simd, after)) * tap;
            }
        }
        for sum in sums {
            out.extend_from_slice(sum.as_array());
        }
    });
    out.truncate(volts.len());
    Cow::Owned(out)
}

/// The samples in `range`, and `reach` more at each end. Those beyond `volts` are mirrored, which
/// makes them as noisy as the rest, where repeated ones would stand out.
fn mirrored(volts: &[f32], reach: usize, range: Range<usize>) -> Vec<f32> {
    let (start, end) = (range.start.saturating_sub(reach), range.end + reach);
    let mut padded = Vec::with_capacity(range.len() + 2 * reach);
    padded.extend(volts[1..][..reach.saturating_sub(range.start)].iter().rev());
    padded.extend_from_slice(&volts[start..end.min(volts.len())]);
    padded.extend(
        volts
            .iter()
            .rev()
            .skip(1)
            .take(end.saturating_sub(volts.len())),
    );
    padded.resize(range.len() + 2 * reach, 0.0);
    padded
}

/// The signal at half the rate, with less of the noise folded back than [`halved`] lets through.
pub(super) fn decimated(volts: &[f32]) -> Vec<f32> {
    let couples = volts.as_chunks::<2>().0;
    let mut coarse = vec![0.0; couples.len().max(1)];
    coarse[0] = volts[0];
    let neighbours = couples.iter().zip(couples.get(1..).unwrap_or_default());
    vectorised!(_ => for (out, ([_, before], [own, after])) in coarse[1..].iter_mut().zip(neighbours) {
        *out = (before + after) / 4.0 + own / 2.0;
    });
    coarse
}
