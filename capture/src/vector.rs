//! Testing 64 octets or samples at a time, with the widest vectors that the CPU has.
//!
//! A test gives *marks*: a word with a bit for each of the 64, the first in the lowest place.
//! Vectors have the same number of lanes on every CPU, so sums are rounded alike on all of them.

/// The octets or samples that one word of marks stands for.
pub(crate) const GROUP: usize = 64;

/// Evaluates an expression that is compiled once for each kind of CPU. Whatever it calls must be
/// `#[inline(always)]` to be compiled with it. It becomes a closure, so a loop's variables stay in
/// registers only if they are declared inside it.
macro_rules! vectorised {
    ($simd:pat => $work:expr) => {
        fearless_simd::dispatch!(fearless_simd::Level::new(), $simd => $work)
    };
}
pub(crate) use vectorised;

/// The places of the marks in a word, in rising order.
#[inline(always)]
pub(crate) fn places(mut marks: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (marks != 0).then(|| marks.trailing_zeros() as usize);
        marks &= marks.wrapping_sub(1);
        place
    })
}
