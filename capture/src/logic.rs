//! Finding the edges in logic samples, 64 octets at a time.

use fearless_simd::{prelude::*, u8x64};
use ringwire_codec::Change;

use crate::{
    Error,
    input::Input,
    source::{Block, Source},
    vector::{GROUP, places, vectorised},
};

/// The octets of one step. Their changes should stay in the cache until they are decoded.
const STEP: usize = 32 << 10;

/// Samples of `unit` octets, with a bit for each channel.
pub(crate) struct Logic {
    input: Input,
    finder: Finder,
}

struct Finder {
    unit: usize,
    ticks_per_sample: u64,
    /// The channel of each bit of a sample.
    channels: Vec<Option<u32>>,
    /// The wanted bits of a sample, repeated so that a group can start at any octet of it.
    mask: Vec<u8>,
    last: Vec<u8>,
    samples: u64,
}

impl Logic {
    pub fn new(input: Input, channels: Vec<Option<u32>>, ticks_per_sample: u64) -> Self {
        let unit = channels.len() / 8;
        let mut finder = Finder {
            unit,
            ticks_per_sample,
            channels,
            mask: Vec::new(),
            last: Vec::new(),
            samples: 0,
        };
        finder.select(|_| true);
        Self { input, finder }
    }
}

impl Source for Logic {
    fn read(&mut self, block: &mut Block) -> Result<bool, Error> {
        let finder = &mut self.finder;
        let samples = self.input.units(finder.unit, STEP / finder.unit)?;
        if samples.is_empty() {
            return Ok(false);
        }
        // With the unit known, the divisions by it become shifts.
        vectorised!(simd => match finder.unit {
            1 => finder.scan(simd, 1, samples, &mut block.changes),
            2 => finder.scan(simd, 2, samples, &mut block.changes),
            unit => finder.scan(simd, unit, samples, &mut block.changes),
        });
        block.time = finder.samples * finder.ticks_per_sample;
        Ok(true)
    }

    fn select(&mut self, wanted: &[bool]) {
        self.finder.select(|channel| wanted[channel as usize]);
    }

    fn samples(&self, channel: u32) -> Option<u64> {
        self.finder
            .channels
            .contains(&Some(channel))
            .then_some(self.finder.samples)
    }
}

impl Finder {
    fn select(&mut self, wanted: impl Fn(u32) -> bool) {
        let octet = |bits: &[Option<u32>]| {
            bits.iter().rfold(0, |mask, bit| {
                mask << 1 | u8::from(bit.is_some_and(&wanted))
            })
        };
        self.mask = self
            .channels
            .chunks(8)
            .map(octet)
            .cycle()
            .take(self.unit + GROUP)
            .collect();
    }

    #[inline(always)]
    fn scan<S: Simd>(&mut self, simd: S, unit: usize, octets: &[u8], out: &mut Vec<Change>) {
        if self.last.is_empty() {
            self.last = octets[..unit].iter().map(|octet| !octet).collect();
        }
        for (at, (&now, &before)) in octets.iter().zip(&self.last).enumerate() {
            self.report(unit, at, now, before, out);
        }
        let (groups, rest) = octets[unit..].as_chunks::<GROUP>();
        let mut at = unit;
        for (now, before) in groups.iter().zip(octets.as_chunks::<GROUP>().0) {
            let mask = u8x64::from_slice(simd, &self.mask[at % unit..][..GROUP]);
            let changed = (u8x64::from_slice(simd, now) ^ u8x64::from_slice(simd, before)) & mask;
            for index in places(changed.simd_ne(0).to_bitmask()) {
                self.report(unit, at + index, now[index], before[index], out);
            }
            at += GROUP;
        }
        for (at, &now) in (at..).zip(rest) {
            self.report(unit, at, now, octets[at - unit], out);
        }
        self.last.copy_from_slice(&octets[octets.len() - unit..]);
        self.samples += (octets.len() / unit) as u64;
    }

    #[inline(always)]
    fn report(&self, unit: usize, at: usize, now: u8, before: u8, out: &mut Vec<Change>) {
        let time = (self.samples + (at / unit) as u64) * self.ticks_per_sample;
        let mut changed = (now ^ before) & self.mask[at % unit];
        while changed != 0 {
            let bit = changed.trailing_zeros() as usize;
            let channel = self.channels[at % unit * 8 + bit].unwrap_or_default();
            out.push(Change {
                time,
                channel,
                level: (now >> bit & 1 == 1).into(),
            });
            changed &= changed - 1;
        }
    }
}
