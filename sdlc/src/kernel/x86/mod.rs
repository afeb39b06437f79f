//! The vectors of x86-64. These are thin wrappers: the algorithms are in [`vector`](super::vector).
#![allow(unsafe_code)]

/// Wraps one of the CPU's vector types, given its lanes and its instruction for each operation.
///
/// The wrapper's field is private, and `$cpu` proves that the instructions exist. So does a value of the
/// wrapper, since only these functions make the first one.
macro_rules! vector {
    (
        $(#[$attribute:meta])*
        $name:ident($raw:ty): $lanes:literal lanes on $cpu:path,
        $and:ident, $or:ident, $xor:ident, $up:ident, $down:ident, $add:ident, $sub:ident, $all:ident,
        |$value:ident| $is_zero:expr
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Copy)]
        pub(crate) struct $name($raw);

        operators!(
            impl[] $name,
            |a, b|
            // SAFETY: `a` proves that the CPU has the instruction.
            Self(unsafe { $and(a.0, b.0) }),
            // SAFETY: as above.
            Self(unsafe { $or(a.0, b.0) }),
            // SAFETY: as above.
            Self(unsafe { $xor(a.0, b.0) }),
            |by|
            // SAFETY: as above.
            Self(unsafe { $up(a.0, a.all(by.into()).0) }),
            // SAFETY: as above.
            Self(unsafe { $down(a.0, a.all(by.into()).0) }),
        );

        impl Words for $name {
            #[inline(always)]
            fn all(self, word: u64) -> Self {
                // SAFETY: `self` proves that the CPU has the instruction.
                Self(unsafe { $all(word as i64) })
            }

            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                // SAFETY: `self` proves that the CPU has the instruction.
                Self(unsafe { $add(self.0, other.0) })
            }

            #[inline(always)]
            fn minus(self, other: Self) -> Self {
                // SAFETY: `self` proves that the CPU has the instruction.
                Self(unsafe { $sub(self.0, other.0) })
            }

            #[inline(always)]
            fn is_zero(self) -> bool {
                let $value = self.0;
                // SAFETY: `self` proves that the CPU has the instruction.
                unsafe { $is_zero }
            }
        }

        impl<C: $cpu> Vector<C> for $name {
            const LANES: usize = $lanes;
            type Array = [u64; $lanes];

            #[inline(always)]
            fn from_array(_: C, words: Self::Array) -> Self {
                // SAFETY: the two types are the same size, and any bits are valid in both.
                Self(unsafe { core::mem::transmute::<Self::Array, $raw>(words) })
            }

            #[inline(always)]
            fn to_array(self) -> Self::Array {
                // SAFETY: the two types are the same size, and any bits are valid in both.
                unsafe { core::mem::transmute::<$raw, Self::Array>(self.0) }
            }

            #[inline(always)]
            fn load(_: C, octets: &[u8]) -> Self {
                let octets = &octets[..size_of::<$raw>()];
                // SAFETY: the slice has just been cut to the length of a vector.
                Self(unsafe { octets.as_ptr().cast::<$raw>().read_unaligned() })
            }

            #[inline(always)]
            fn store(self, octets: &mut [u8]) {
                let octets = &mut octets[..size_of::<$raw>()];
                // SAFETY: the slice has just been cut to the length of a vector.
                unsafe { octets.as_mut_ptr().cast::<$raw>().write_unaligned(self.0) }
            }
        }
    };
}

mod avx2;
mod avx512;
mod detect;

pub(super) use detect::{Avx512, Bmi2};

/// In each octet of a word, its own number.
const ASCENDING: u64 = u64::from_le_bytes([0, 1, 2, 3, 4, 5, 6, 7]);

/// The numbers of the octets of a word that begins at octet `start`.
#[inline(always)]
const fn word_at(start: usize) -> u64 {
    ASCENDING + u64::from_le_bytes([start as u8; 8])
}
