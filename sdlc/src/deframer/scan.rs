//! Finds flags, aborts and inserted zeros, 64 bits at a time.

use super::body::Body;
use crate::{
    Event, Fcs, Frame, Status,
    kernel::{Job, Kernel},
    word::{delayed, first, load},
};

/// What a deframer remembers between calls.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Line {
    /// The offset of the next bit.
    pub position: u64,
    /// The last 64 bits, the latest highest.
    history: u64,
    /// Where the last flag began, unless seven ones have come since.
    pub start: Option<u64>,
    body: Body,
}

/// One batch of input to deframe.
pub(super) struct Scan<'a, S> {
    pub line: &'a mut Line,
    pub buffer: &'a mut [u8],
    pub fcs: Fcs,
    pub octets: &'a [u8],
    pub count: usize,
    pub sink: &'a mut S,
}

impl<S: FnMut(Event<'_>)> Job for Scan<'_, S> {
    type Output = ();

    #[inline(always)]
    fn run(self, kernel: impl Kernel) {
        let mut line = *self.line;
        let mut at = 0;
        while at < self.count {
            let word = load(&self.octets[at / 8..]) >> (at % 8);
            let count = (64 - at % 8).min(self.count - at) as u32;
            let valid = u64::MAX >> (64 - count);
            let history = line.history;
            let after =
                |ones: u32| (1..=ones).fold(valid, |run, k| run & delayed(word, history, k));
            let events = match line.start {
                Some(_) => after(6),
                None => {
                    (after(6) & !word & !delayed(word, history, 7))
                        | (after(14) & word & !delayed(word, history, 15))
                }
            };
            let place = events.trailing_zeros();
            let taken = count.min(place + 1);
            at += taken as usize;
            line.position += u64::from(taken);
            line.history = delayed(word, history, 64 - taken);
            let one = line.history >> 63 == 1;
            let bit = line.position - 1;
            if let Some(start) = line.start {
                let data = if events == 0 { valid } else { first(place) };
                let zeros = after(5) & !word & data;
                let bits = kernel.remove_zeros(word & data, zeros);
                line.body
                    .push(self.buffer, bits, (data ^ zeros).count_ones());
                if events == 0 {
                    continue;
                }
                if line.body.ones > 6 {
                    line.body.flush(self.buffer);
                    let kept_zero = !one && (line.history >> 51) & 31 != 31;
                    let len = line.body.len - 6 - u64::from(kept_zero);
                    let status = one.then_some(Status::Abort);
                    let frame = judge(
                        kernel,
                        self.buffer,
                        self.fcs,
                        start,
                        line.position,
                        len,
                        status,
                    );
                    (self.sink)(Event::Frame(frame));
                } else if one {
                    (self.sink)(Event::GoAhead { bit });
                }
            } else if events == 0 {
                continue;
            } else if one {
                (self.sink)(Event::Idle { bit });
            }
            line.body = Body::default();
            line.start = line.position.checked_sub(8).filter(|_| !one);
        }
        *self.line = line;
    }
}

#[inline(always)]
fn judge(
    kernel: impl Kernel,
    buffer: &mut [u8],
    check: Fcs,
    start: u64,
    end: u64,
    bit_len: u64,
    status: Option<Status>,
) -> Frame<'_> {
    let whole = (bit_len / 8).min(buffer.len() as u64) as usize;
    let (status, octets, fcs) = if bit_len > buffer.len() as u64 * 8 {
        (Status::Long, whole, None)
    } else if let Some(status) = status {
        (status, whole, None)
    } else if bit_len < u64::from(16 + check.bits()) {
        (Status::Short, whole, None)
    } else {
        let octets = whole - check.octets();
        let odd = (bit_len % 8) as u32;
        let fcs =
            (check != Fcs::None).then_some((load(&buffer[octets..]) >> odd) as u32 & check.ones());
        if odd != 0 {
            buffer[octets] &= first(odd) as u8;
            (Status::Residue, octets + 1, fcs)
        } else if kernel.crc(check, check.ones(), buffer, bit_len) == check.good() {
            (Status::Ok, octets, fcs)
        } else {
            (Status::BadFcs, octets, fcs)
        }
    };
    Frame {
        status,
        start,
        end,
        bytes: &buffer[..octets],
        fcs,
        bit_len,
        check,
    }
}

impl Line {
    pub fn in_frame(&self) -> bool {
        self.start.is_some() && self.body.ones > self.history.leading_ones().into()
    }

    /// The frame that is left unfinished if the stream ends here.
    pub fn truncated<'a>(&self, buffer: &'a mut [u8], check: Fcs) -> Option<Frame<'a>> {
        let start = self.start.filter(|_| self.in_frame())?;
        self.body.flush(buffer);
        let bit_len = self.body.len;
        // The last seven bits may have been the beginning of a flag.
        let long = bit_len / 8 > buffer.len() as u64;
        Some(Frame {
            status: if long {
                Status::Long
            } else {
                Status::Truncated
            },
            start,
            end: self.position,
            bytes: &buffer[..(bit_len / 8).min(buffer.len() as u64) as usize],
            fcs: None,
            bit_len,
            check,
        })
    }
}
