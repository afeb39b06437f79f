//! The unit of which a few intervals are whole multiples.
//!
//! This runs over every edge that is searched, so it works on arrays that the compiler turns into
//! vectors, and does not branch on the data.

/// The intervals in a stretch.
pub(super) const STRETCH: usize = 48;
/// The mean square by which intervals may miss whole units; unrelated ones give 1/12.
const MISFIT: f32 = 0.04;
/// Longer intervals say too little about the unit.
const LONGEST: f32 = 8.5;
/// The numbers in a vector that every CPU has.
const LANES: usize = 4;

/// The units that one stretch may have: none, one or two.
pub(super) type Fits = std::iter::Flatten<std::array::IntoIter<Option<f64>, 2>>;

/// How well intervals keep to a unit.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fit {
    pub unit: f32,
    /// How many of them are short enough to tell, and the sum of the squares by which those miss it.
    pub count: f32,
    pub misfit: f32,
}

#[inline(always)]
fn whole(value: f32) -> f32 {
    /// From here on an `f32` has no fraction.
    const WHOLE: f32 = (3 << 22) as f32;
    value + WHOLE - WHOLE
}

/// The sum of what `of` gives for each of `intervals` that is from `least` to `most` long.
#[inline(always)]
fn sum<const N: usize>(
    intervals: &[f32; N],
    (least, most): (f32, f32),
    of: impl Fn(f32) -> f32,
) -> f32 {
    let mut values = [0.0; N];
    for (value, &interval) in values.iter_mut().zip(intervals) {
        let is_usable = (interval >= least) & (interval < most);
        *value = f32::from_bits(of(interval).to_bits() & u32::from(is_usable).wrapping_neg());
    }
    let mut sums = [0.0; LANES];
    for values in values.as_chunks::<LANES>().0 {
        sums = std::array::from_fn(|lane| sums[lane] + values[lane]);
    }
    sums.iter().sum()
}

/// The unit that is nearest to one in `parts` of `seed`, for `intervals` that fill whole vectors.
/// Those of `longest` units or more are left out.
#[inline(always)]
pub(super) fn fit<const N: usize>(
    intervals: &[f32; N],
    seed: f32,
    parts: f32,
    longest: f32,
) -> Option<Fit> {
    const { assert!(N.is_multiple_of(LANES)) };
    let mut unit = seed / parts;
    // The shortest come first, since an error in the seed could miscount the longer ones.
    for longest in [parts + 1.5, 4.5, longest] {
        let (scale, usable) = (unit.recip(), (0.5 * unit, longest * unit));
        let units = sum(intervals, usable, |it| whole(it * scale));
        unit = (units > 0.0).then(|| sum(intervals, usable, |it| it) / units)?;
    }
    let (scale, usable) = (unit.recip(), (0.5 * unit, longest * unit));
    Some(Fit {
        unit,
        count: sum(intervals, usable, |_| 1.0),
        misfit: sum(intervals, usable, |it| {
            (it * scale - whole(it * scale)).powi(2)
        }),
    })
}

/// The units that a stretch of at most [`STRETCH`] intervals may have.
pub(super) fn fits(stretch: &[f64]) -> Fits {
    let mut intervals = [f32::INFINITY; STRETCH];
    // The shortest tenth may be spikes.
    let mut shortest = [f32::INFINITY; STRETCH.div_ceil(10)];
    for (place, interval) in intervals.iter_mut().zip(stretch) {
        *place = *interval as f32;
        let mut rest = *place;
        for short in &mut shortest {
            let (less, more) = (
                if rest < *short { rest } else { *short },
                if rest > *short { rest } else { *short },
            );
            (*short, rest) = (less, more);
        }
    }
    let short = shortest[stretch.len().saturating_sub(1) / 10];
    let alike = (short * 0.7, short * 1.55);
    let (ticks, count) = (
        sum(&intervals, alike, |it| it),
        sum(&intervals, alike, |_| 1.0),
    );
    let is_good = |fit: &Fit| {
        fit.count * 5.0 >= stretch.len() as f32 * 3.0 && fit.misfit < MISFIT * fit.count
    };
    let unit = |parts| {
        Some(f64::from(
            fit(&intervals, ticks / count, parts, LONGEST)
                .filter(is_good)?
                .unit,
        ))
    };
    // The shortest interval may be of two units, as in flags sent as NRZ.
    [unit(1.0), unit(2.0)].into_iter().flatten()
}
