//! Gives a frame that has ended its status.
//!
//! Nothing here indexes the buffer, so that firmware is linked without a panic path.

use crate::{
    Fcs, Frame, Status,
    word::{first, load},
};

/// A frame that has ended. Its bits are in `buffer`, as far as they fit.
pub(super) struct Ended<'a> {
    pub buffer: &'a mut [u8],
    pub check: Fcs,
    pub start: u64,
    pub end: u64,
    pub bit_len: u64,
}

impl<'a> Ended<'a> {
    /// It was ended by a flag. `register` gives the FCS register after all of a frame's octets.
    #[inline(always)]
    pub fn closed(self, register: impl FnOnce(&[u8]) -> u32) -> Frame<'a> {
        let Self { check, bit_len, .. } = self;
        let long = bit_len > self.capacity();
        if long || bit_len < u64::from(16 + check.bits()) {
            return self.unchecked(if long { Status::Long } else { Status::Short });
        }
        let status = if !bit_len.is_multiple_of(8) {
            Status::Residue
        } else if register(up_to(self.buffer, (bit_len / 8) as usize)) == check.good() {
            Status::Ok
        } else {
            Status::BadFcs
        };
        self.checked(status)
    }

    /// It was ended by a flag, fits the buffer and is long enough to hold an FCS.
    #[inline(always)]
    pub fn checked(self, status: Status) -> Frame<'a> {
        let mut octets = (self.bit_len / 8) as usize - self.check.octets();
        let odd_bits = (self.bit_len % 8) as u32;
        let trailer = self.buffer.get(octets..).unwrap_or_default();
        let fcs = (load(trailer, 0) >> odd_bits) as u32 & self.check.ones();
        let fcs = (self.check != Fcs::None).then_some(fcs);
        if odd_bits != 0
            && let Some(last) = self.buffer.get_mut(octets)
        {
            *last &= first(odd_bits) as u8;
            octets += 1;
        }
        self.frame(status, octets, fcs)
    }

    /// It was ended by seven ones.
    #[inline(always)]
    pub fn aborted(self) -> Frame<'a> {
        let long = self.bit_len > self.capacity();
        self.unchecked(if long { Status::Long } else { Status::Abort })
    }

    /// It was ended by the end of the stream.
    pub fn truncated(self) -> Frame<'a> {
        // The last seven bits may have been the beginning of a flag.
        let long = self.bit_len > self.capacity() + 7;
        self.unchecked(if long {
            Status::Long
        } else {
            Status::Truncated
        })
    }

    #[inline(always)]
    fn capacity(&self) -> u64 {
        self.buffer.len() as u64 * 8
    }

    #[inline(always)]
    fn unchecked(self, status: Status) -> Frame<'a> {
        let octets = (self.bit_len.min(self.capacity()) / 8) as usize;
        self.frame(status, octets, None)
    }

    #[inline(always)]
    fn frame(self, status: Status, octets: usize, fcs: Option<u32>) -> Frame<'a> {
        Frame {
            status,
            start: self.start,
            end: self.end,
            bytes: up_to(self.buffer, octets),
            fcs,
            bit_len: self.bit_len,
            check: self.check,
        }
    }
}

#[inline(always)]
fn up_to(buffer: &[u8], len: usize) -> &[u8] {
    buffer.get(..len).unwrap_or(buffer)
}
