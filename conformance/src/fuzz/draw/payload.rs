//! Octets that are hard to frame, and lengths at which an implementation changes its ways.

use super::Choices;

/// Sizes in octets that implementations work in: machine words, vectors of four and eight lanes
/// that take six, seven or eight octets each, and buffers. ringwire's own are all among them, in
/// an ordinary build and in a fuzzing build.
const BLOCKS: [usize; 22] = [
    8, 16, 24, 28, 32, 48, 56, 64, 72, 96, 112, 128, 160, 224, 256, 448, 512, 1024, 1792, 2048,
    4096, 16384,
];
/// How far from a block's end a length may be. It covers two flags and the longer FCS.
const NEAR: usize = 8;
/// The shares of a block that data fills: with no inserted zero, and with one in seven or six bits.
const SHARES: [(usize, usize); 4] = [(1, 1), (1, 1), (6, 7), (5, 6)];
/// Most frames are shorter than this, so that an input holds several and costs little.
const USUAL: usize = 12;
const MOST_STRETCHES: usize = 4;
/// Octets that make runs of ones and of zeros, and what looks like a flag.
const AWKWARD: [u8; 8] = [0x00, 0xff, 0x7e, 0x1f, 0xf8, 0x3e, 0x7f, 0xfe];
/// A zero is inserted after so many ones.
const RUN: usize = 5;
/// Longer than a machine word, so that a run can cover one.
const LONGEST_RUN: usize = 80;

/// What a stretch of a payload is made of.
#[derive(Clone, Copy)]
enum Texture {
    /// The fuzzer's own octets, which it can steer one by one.
    Literal,
    /// Those of [`AWKWARD`].
    Awkward,
    /// Pseudo-random octets, which use up only one choice however many they are.
    Random,
    Zeros,
    /// Runs of one chosen length, a chosen number of zeros apart.
    EvenRuns,
    /// Runs that each have a chosen length.
    UnevenRuns,
    /// Nothing but ones, which need the most inserted zeros.
    Densest,
    /// Runs of five, which need the most that short runs can.
    Dense,
    /// Runs of four, which have the most ones that need no inserted zero.
    Sparsest,
}

impl Texture {
    const ALL: [Self; 9] = [
        Self::Literal,
        Self::Awkward,
        Self::Random,
        Self::Zeros,
        Self::EvenRuns,
        Self::UnevenRuns,
        Self::Densest,
        Self::Dense,
        Self::Sparsest,
    ];

    fn fill(self, octets: &mut [u8], choices: &mut Choices<'_>) {
        match self {
            Self::Literal => octets.fill_with(|| choices.octet()),
            Self::Awkward => octets.fill_with(|| AWKWARD[choices.below(AWKWARD.len())]),
            Self::Random => fastrand::Rng::with_seed(choices.octet().into()).fill(octets),
            Self::Zeros => octets.fill(0),
            Self::Densest => octets.fill(0xff),
            Self::Dense => runs(octets, choices.below(8), || (RUN, 1)),
            Self::Sparsest => runs(octets, choices.below(8), || (RUN - 1, 1)),
            Self::EvenRuns => {
                let run = (1 + choices.below(LONGEST_RUN), 1 + choices.below(16));
                runs(octets, choices.below(64), || run);
            }
            Self::UnevenRuns => runs(octets, 0, || {
                let choice = choices.below(256);
                (choice % 64, 1 + choice / 64)
            }),
        }
    }
}

/// Writes `lead` zeros, and then as many ones and zeros as `next` says each time, in wire order.
fn runs(octets: &mut [u8], lead: usize, mut next: impl FnMut() -> (usize, usize)) {
    octets.fill(0);
    let (mut at, end) = (lead, octets.len() * 8);
    while at < end {
        let (ones, zeros) = next();
        for place in at..end.min(at + ones) {
            octets[place / 8] |= 1 << (place % 8);
        }
        at += ones + zeros;
    }
}

/// A number of octets up to `most`: usually few, and often about enough to fill a block.
pub fn length(most: usize, choices: &mut Choices<'_>) -> usize {
    let length = match choices.below(8) {
        ..5 => choices.below(USUAL),
        5 | 6 => {
            // The end of the range is a buffer's end too.
            let fitting = BLOCKS.partition_point(|block| *block < most);
            let block = BLOCKS[..fitting].get(choices.below(fitting + 1));
            let (part, whole) = SHARES[choices.below(SHARES.len())];
            let end = block.map_or(most, |block| block * part / whole);
            (end + choices.below(2 * NEAR)).saturating_sub(NEAR)
        }
        _ => choices.below(most.saturating_add(1).min(Choices::MOST)),
    };
    length.min(most)
}

/// Fills `octets` with a few stretches, each of one texture.
pub fn fill(mut octets: &mut [u8], choices: &mut Choices<'_>) {
    for later in (0..=choices.below(MOST_STRETCHES)).rev() {
        let length = match later {
            0 => octets.len(),
            _ => length(octets.len(), choices),
        };
        let (stretch, rest) = octets.split_at_mut(length);
        Texture::ALL[choices.below(Texture::ALL.len())].fill(stretch, choices);
        octets = rest;
    }
}

/// From `least` to `most` octets, of a hard length and content.
pub fn octets(least: usize, most: usize, choices: &mut Choices<'_>) -> Vec<u8> {
    let mut octets = vec![0; length(most, choices).max(least)];
    fill(&mut octets, choices);
    octets
}
