//! Plain arrays in place of vectors, so that the logic of every width can be tested on any CPU.

use core::array::from_fn;

use super::{
    cpu::{Blocks, Compress, Cpu, Lanes, Vector, operators},
    join::{AtOnce, InTurn},
};
use crate::{
    kernel::{Job, Kernel, portable::Portable, runs::Words},
    word::{first, load},
};

/// The shape of AVX2: four lanes, joined in turn, and one block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Plain4;

/// The shape of AVX-512: eight lanes, joined at once, and four blocks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Plain8;

macro_rules! plain_cpu {
    ($name:ident, $lanes:ty, $blocks:ty, $join:ident) => {
        impl Cpu for $name {
            type Lanes = $lanes;
            type Blocks = $blocks;
            type Block = Array<2>;
            type Join = $join<Self>;

            #[inline(never)]
            fn run<J: Job>(self, job: J) -> J::Output {
                job.run(self)
            }

            fn extract(self, word: u64, kept: u64) -> u64 {
                extract(word, kept)
            }

            fn spread(self, half: u32, places: u32) -> u64 {
                Portable.insert_zeros(half, places).0
            }

            fn sum_blocks(self, blocks: $blocks) -> Array<2> {
                let blocks = blocks.0.as_chunks().0.iter();
                blocks.fold(Array([0; 2]), |sum, &block| sum ^ Array(block))
            }
        }
    };
}
plain_cpu!(Plain4, Array<4>, Array<2>, InTurn);
plain_cpu!(Plain8, Array<8>, Array<8>, AtOnce);

fn extract(word: u64, kept: u64) -> u64 {
    let mut word = word & kept;
    let mut gaps = !kept & u64::MAX.unbounded_shr(kept.leading_zeros());
    while let Some(highest) = gaps.checked_ilog2() {
        let below = first(highest);
        word = word & below | (word & !below) >> 1;
        gaps &= below;
    }
    word
}

/// The carry-less product, by ordinary ones of every fifth bit, whose carries fall between them.
fn carry_less(a: u64, b: u64) -> u128 {
    const EVERY_FIFTH: u128 = ((u128::MAX >> 3) / 0b11111) << 5 | 1;
    let part = |word: u64, from: usize| u128::from(word) & EVERY_FIFTH << from;
    let mut product = 0;
    for (i, j) in (0..25).map(|pair| (pair / 5, pair % 5)) {
        product ^= (part(a, i) * part(b, j)) & EVERY_FIFTH << ((i + j) % 5);
    }
    product
}

#[derive(Clone, Copy)]
pub(crate) struct Array<const N: usize>([u64; N]);

impl<const N: usize> Array<N> {
    fn with(self, other: Self, each: impl Fn(u64, u64) -> u64) -> Self {
        Self(from_fn(|lane| each(self.0[lane], other.0[lane])))
    }

    fn octet(self, number: usize) -> u8 {
        self.0[number / 8].to_le_bytes()[number % 8]
    }

    fn of_octets(octet: impl Fn(usize) -> u8) -> Self {
        Self(from_fn(|lane| {
            u64::from_le_bytes(from_fn(|number| octet(lane * 8 + number)))
        }))
    }

    /// In each block, the product of the lanes `which` of both.
    fn times(self, other: Self, which: usize) -> Self {
        let mut products = [0; N];
        for block in (0..N).step_by(2) {
            let product = carry_less(self.0[block + which], other.0[block + which]);
            (products[block], products[block + 1]) = (product as u64, (product >> 64) as u64);
        }
        Self(products)
    }
}

operators!(
    impl[const N: usize] Array<N>,
    |a, b| a.with(b, |a, b| a & b), a.with(b, |a, b| a | b), a.with(b, |a, b| a ^ b),
    |by| Self(a.0.map(|word| word << by)), Self(a.0.map(|word| word >> by)),
);

impl<const N: usize> Words for Array<N> {
    fn all(self, word: u64) -> Self {
        Self([word; N])
    }

    fn plus(self, other: Self) -> Self {
        self.with(other, u64::wrapping_add)
    }

    fn minus(self, other: Self) -> Self {
        self.with(other, u64::wrapping_sub)
    }

    fn is_zero(self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }
}

impl<C, const N: usize> Vector<C> for Array<N>
where
    [u64; N]: Default,
{
    const LANES: usize = N;
    type Array = [u64; N];

    fn from_array(_: C, words: [u64; N]) -> Self {
        Self(words)
    }

    fn to_array(self) -> [u64; N] {
        self.0
    }

    fn load(_: C, octets: &[u8]) -> Self {
        let octets = &octets[..N * 8];
        Self(from_fn(|lane| load(octets, lane * 8)))
    }

    fn store(self, octets: &mut [u8]) {
        octets[..N * 8].copy_from_slice(self.0.map(u64::to_le_bytes).as_flattened());
    }
}

impl<C, const N: usize> Lanes<C> for Array<N>
where
    [u64; N]: Default,
{
    fn overlapping(_: C, octets: &[u8], stride: usize) -> Self {
        let octets = &octets[..N * 8];
        Self(from_fn(|lane| load(octets, lane * stride)))
    }

    fn before(self, earlier: Self) -> Self {
        Self(from_fn(|lane| match lane {
            0 => earlier.0[N - 1],
            _ => self.0[lane - 1],
        }))
    }

    fn ones_in_octets(self) -> Self {
        Self::of_octets(|number| self.octet(number).count_ones() as u8)
    }

    fn sum_octets(self) -> Self {
        let sum = |word: u64| word.to_le_bytes().into_iter().map(u64::from).sum();
        Self(self.0.map(sum))
    }

    fn count_ones(self) -> Self {
        Self(self.0.map(|word| word.count_ones().into()))
    }

    fn nonzero_octets(self) -> u64 {
        (0..N * 8).fold(0, |mask, number| {
            mask | u64::from(self.octet(number) != 0) << number
        })
    }
}

impl<C> Compress<C> for Array<8> {
    fn each_up(self, by: Self) -> Self {
        self.with(by, |word, by| word << by)
    }

    fn each_down(self, by: Self) -> Self {
        self.with(by, |word, by| word >> by)
    }

    fn shuffle(self, numbers: Self) -> Self {
        Self::of_octets(|number| self.octet(numbers.octet(number).into()))
    }

    fn keep_octets(self, kept: u64) -> Self {
        Self::of_octets(|number| self.octet(number) * (kept >> number & 1) as u8)
    }

    fn compress(self, kept: u64) -> Self {
        let (mut octets, mut count) = ([0; 64], 0);
        for number in 0..64 {
            let keep = (kept >> number & 1) as u8;
            octets[count] = self.octet(number) * keep;
            count += usize::from(keep);
        }
        Self::of_octets(|number| octets[number])
    }

    fn widen(self) -> Self {
        Self::of_octets(|number| match number % 2 {
            0 => self.octet(number / 2),
            _ => 0,
        })
    }

    fn store_numbers(self, numbers: &mut [u16; 32]) {
        *numbers = from_fn(|number| (self.0[number / 4] >> (number % 4 * 16)) as u16);
    }
}

impl<C, const N: usize> Blocks<C> for Array<N>
where
    [u64; N]: Default,
{
    fn load_short(_: C, octets: &[u8]) -> Self {
        assert!(octets.len() < N * 8, "a vector holds no more");
        let mut words = [[0; 8]; N];
        words.as_flattened_mut()[..octets.len()].copy_from_slice(octets);
        Self(words.map(u64::from_le_bytes))
    }

    fn first_octets(self, count: usize) -> Self {
        let mut words = self.0.map(u64::to_le_bytes);
        words.as_flattened_mut()[count..].fill(0);
        Self(words.map(u64::from_le_bytes))
    }

    fn times_low(self, other: Self) -> Self {
        self.times(other, 0)
    }

    fn times_high(self, other: Self) -> Self {
        self.times(other, 1)
    }
}
