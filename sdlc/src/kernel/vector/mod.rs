//! The vector algorithms, each written once over the traits of [`cpu`], and free of `unsafe`.
//!
//! Every function here must be `#[inline(always)]` and must keep vectors out of closures, or it is
//! compiled without its CPU's instructions.

pub(super) mod cpu;
mod crc;
mod insert;
pub(super) mod join;
#[cfg(feature = "plain-vectors")]
pub(super) mod plain;
mod powers;
mod scan;

use super::{
    Job, Kernel,
    wide::{ROW, Survey, Wide},
    window,
};
use crate::{Fcs, packer::Packer, word};
use cpu::{Blocks, Cpu, Vector};

impl<C: Cpu> Kernel for C {
    #[inline(always)]
    fn remove_zeros(self, word: u64, places: u64) -> (u64, u32) {
        (self.extract(word, !places), places.count_ones())
    }

    #[inline(always)]
    fn collect(self, line: &[u8], body: &mut Packer, buffer: &mut [u8]) -> usize {
        let taken = scan::collect(self, line, body, buffer);
        taken + window::collect(self, &line[taken..], body, buffer)
    }

    #[inline(always)]
    fn insert_zeros(self, half: u32, places: u32) -> (u64, u32) {
        (self.spread(half, places), places.count_ones())
    }

    #[inline(always)]
    fn wide(self) -> Option<impl Wide> {
        Some(self)
    }

    #[inline(always)]
    fn crc(self, fcs: Fcs, register: u32, octets: &[u8]) -> u32 {
        if fcs == Fcs::None {
            return 0;
        }
        crc::crc(self, fcs, register, octets)
    }
}

impl<C: Cpu> Wide for C {
    #[inline(always)]
    fn survey(self, line: &[u8], survey: &mut Survey) -> usize {
        /// A job of its own, so that one copy of the loop serves every sink.
        struct Surveying<'a, C>(C, &'a [u8], &'a mut Survey);
        impl<C: Cpu> Job for Surveying<'_, C> {
            type Output = usize;
            #[inline(always)]
            fn run(self, _: impl Kernel) -> usize {
                scan::survey(self.0, self.1, self.2)
            }
        }
        self.run(Surveying(self, line, survey))
    }

    #[inline(always)]
    fn take(self, fcs: Fcs, survey: &Survey, from: usize, count: usize, to: &mut [u8; ROW]) -> u32 {
        crc::copy_and_check(self, fcs, &survey.clean, from, count, to)
    }

    #[inline(always)]
    fn copy_short(self, from: &[u8], to: &mut [u8; ROW]) {
        /// Two pieces that overlap take no loop, and no call as a copy of any length does.
        #[inline(always)]
        fn ends<const N: usize>(from: &[u8], to: &mut [u8]) {
            for at in [0, from.len() - N] {
                to[at..][..N].copy_from_slice(&from[at..][..N]);
            }
        }
        if C::Blocks::OCTETS == ROW {
            return C::Blocks::load_short(self, from).store(to);
        }
        match from.len() {
            32.. => ends::<32>(from, to),
            16.. => ends::<16>(from, to),
            8.. => ends::<8>(from, to),
            _ => to[..8].copy_from_slice(&word::load(from, 0).to_le_bytes()),
        }
    }

    #[inline(always)]
    fn insert(self, octets: &[u8], runs: &[u8], line: &mut Packer, buffer: &mut [u8]) -> usize {
        insert::insert(self, octets, runs, line, buffer)
    }
}
