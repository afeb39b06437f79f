//! The low-pass filter: a moving average, once each way, so that it delays nothing.

use std::borrow::Cow;

pub(super) const WIDEST: usize = 128;
/// The widths worth trying; 1 is no filter.
pub(super) const WIDTHS: [usize; 10] = [1, 2, 3, 4, 6, 8, 16, 32, 64, WIDEST];

pub(super) fn smooth(volts: &[f32], width: usize) -> Cow<'_, [f32]> {
    let width = width.min(volts.len());
    if width < 2 {
        return Cow::Borrowed(volts);
    }
    // Mirrored ends are as noisy as the rest, where repeated ones would stand out.
    let before = volts[1..width].iter().rev();
    let after = volts.iter().rev().skip(1).take(width - 1);
    let padded: Vec<f32> = before.chain(volts).chain(after).copied().collect();
    Cow::Owned(average(&average(&padded, width), width))
}

/// The mean of each `width` values in a row.
fn average(values: &[f32], width: usize) -> Vec<f32> {
    let scale = 1.0 / width as f64;
    let mut sum: f64 = values[..width].iter().copied().map(f64::from).sum();
    let first = (sum * scale) as f32;
    let rest = values[width..].iter().zip(values).map(|(&new, &old)| {
        sum += f64::from(new) - f64::from(old);
        (sum * scale) as f32
    });
    std::iter::once(first).chain(rest).collect()
}
