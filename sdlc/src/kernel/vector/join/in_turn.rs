//! Takes the lanes out of the vector, and appends one after another.

use super::{Join, Marks, Starts};
use crate::{
    kernel::{
        runs::Words,
        vector::{
            cpu::{Cpu, Vector},
            scan::{NEW_BITS, NEW_OCTETS, Windows},
        },
        wide::ROW,
    },
    packer::Packer,
    word::{first, load},
};

pub(crate) struct InTurn<C> {
    cpu: C,
    packer: Packer,
}

impl<C: Cpu> InTurn<C> {
    /// Appends the bits that `lane` gives for each lane's number, and their count.
    #[inline(always)]
    fn append(&mut self, to: &mut [u8; ROW], lane: impl Fn(usize) -> (u64, u8)) -> Starts<C> {
        let (origin, mut at) = (self.packer.len & !7, self.packer.len % 8);
        let mut partial = u64::from(self.packer.partial);
        let mut starts = Starts::<C>::default();
        for number in 0..C::Lanes::LANES {
            let (bits, count) = lane(number);
            let word = partial + (bits << (at % 8));
            to[(at / 8) as usize..][..8].copy_from_slice(&word.to_le_bytes());
            partial = word >> ((at % 8 + u64::from(count)) & !7);
            starts[number] = origin + at;
            at += u64::from(count);
        }
        self.packer = Packer {
            len: origin + at,
            partial: partial as u32,
        };
        starts
    }
}

/// The bits of each window that are not inserted zeros.
#[inline(always)]
fn kept<C: Cpu>(windows: &Windows<'_, C::Lanes>) -> <C::Lanes as Vector<C>>::Array {
    (windows.inserted ^ windows.inserted.all(first(NEW_BITS))).to_array()
}

impl<C: Cpu> Join<C> for InTurn<C> {
    #[inline(always)]
    fn new(cpu: C, packer: Packer) -> Self {
        Self { cpu, packer }
    }

    #[inline(always)]
    fn len(&self) -> u64 {
        self.packer.len
    }

    #[inline(always)]
    fn end(self) -> Packer {
        self.packer
    }

    #[inline(always)]
    fn push(&mut self, bits: C::Lanes, lens: C::Lanes, to: &mut [u8; ROW]) -> Starts<C> {
        let (bits, lens) = (bits.to_array(), lens.to_array());
        self.append(
            to,
            #[inline(always)]
            |lane| (bits[lane], lens[lane] as u8),
        )
    }

    #[inline(always)]
    fn keep(&mut self, windows: &Windows<'_, C::Lanes>, to: &mut [u8; ROW]) -> Starts<C> {
        let (cpu, kept) = (self.cpu, kept::<C>(windows));
        self.append(
            to,
            #[inline(always)]
            |lane| {
                // To load a word again costs less than to take it out of the vector.
                let bits = load(windows.line, 1 + lane * NEW_OCTETS);
                (cpu.extract(bits, kept[lane]), kept[lane].count_ones() as u8)
            },
        )
    }

    #[inline(always)]
    fn mark(&self, windows: &Windows<'_, C::Lanes>, starts: Starts<C>, marks: Marks<'_, C::Lanes>) {
        let (ends, kept) = (marks.ends.to_array(), kept::<C>(windows));
        let mut octets = marks.octets;
        for (on_line, in_clean) in marks.on_line.iter_mut().zip(marks.in_clean) {
            if octets == 0 {
                break;
            }
            let octet = octets.trailing_zeros();
            let (lane, skip) = (octet as usize / 8, octet % 8 * 8);
            let past = skip + (ends[lane] >> skip).trailing_zeros() + 1;
            *on_line = (marks.line_start + lane * NEW_BITS as usize + past as usize) as u16;
            *in_clean = starts[lane] as u16 + (kept[lane] & first(past)).count_ones() as u16;
            octets &= octets - 1;
        }
    }
}
