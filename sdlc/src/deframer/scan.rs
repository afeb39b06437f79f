//! The receiver's state machine.

use super::{
    cursor::Cursor,
    express::{Express, Streak},
    verdict::Ended,
};
use crate::{
    Event, Fcs,
    kernel::{Job, Kernel},
    packer::Packer,
};

/// What has come since a flag, unless it was seven ones.
#[derive(Clone, Copy, Debug)]
pub(super) struct Open {
    /// Where the flag began.
    pub start: u64,
    /// Where the zeros after it end, as far as is known.
    pub fill_end: u64,
    /// The bits after it. Those of the next flag look like data until its last, so they are here too.
    pub body: Packer,
}

impl Open {
    #[inline(always)]
    fn after_flag(cursor: &mut Cursor<'_>, origin: u64) -> Self {
        let fill_end = origin.wrapping_add(cursor.skip_flags() as u64);
        Self {
            start: origin.wrapping_add(cursor.at as u64) - 8,
            fill_end,
            body: Packer::default(),
        }
    }
}

/// One batch of input to deframe.
pub(super) struct Scan<'a, S> {
    pub open: &'a mut Option<Open>,
    pub buffer: &'a mut [u8],
    pub fcs: Fcs,
    pub cursor: Cursor<'a>,
    /// The offset in the stream of the cursor's first bit.
    pub position: u64,
    pub sink: &'a mut S,
}

impl<S: FnMut(Event<'_>)> Job for Scan<'_, S> {
    type Output = ();

    #[inline(always)]
    fn run(self, kernel: impl Kernel) {
        let Self {
            buffer,
            fcs: check,
            mut cursor,
            sink,
            ..
        } = self;
        let origin = self.position.wrapping_sub(cursor.at as u64);
        let offset = |at: usize| origin.wrapping_add(at as u64);
        let mut streak = Streak::default();
        let mut resumed = self.open.take();
        if let Some(open) = &mut resumed
            && open.fill_end == self.position
        {
            open.fill_end = offset(cursor.next_one());
        }
        loop {
            let mut open = match resumed.take() {
                Some(open) => open,
                None if !cursor.hunt() => return,
                None if cursor.bits(cursor.at - 1) & 1 == 1 => {
                    sink(Event::Idle {
                        bit: offset(cursor.at) - 1,
                    });
                    continue;
                }
                // Six ones and a zero at the very start of the stream are not a flag.
                None if offset(cursor.at) < 8 => continue,
                None => Open::after_flag(&mut cursor, origin),
            };
            loop {
                if !cursor.collect(kernel, &mut open.body, buffer) {
                    *self.open = Some(open);
                    return;
                }
                let (start, end) = (open.start, offset(cursor.at));
                let only_fill = open.fill_end + 7 == end;
                // Five bits, a zero, six ones, and the bit that decides.
                let recent = cursor.bits(cursor.at - 13);
                let mut ended = Ended {
                    buffer,
                    check,
                    start,
                    end,
                    bit_len: open.body.len - 6,
                };
                if recent >> 12 & 1 == 1 {
                    sink(if only_fill {
                        Event::GoAhead { bit: end - 1 }
                    } else {
                        Event::Frame(ended.aborted())
                    });
                    break;
                }
                if !only_fill {
                    // The flag's first zero is gone already if it looked like an inserted one.
                    ended.bit_len -= u64::from(recent & 0x1f != 0x1f);
                    let frame = ended.closed(
                        #[inline(always)]
                        |octets| kernel.crc(check, check.ones(), octets),
                    );
                    sink(Event::Frame(frame));
                    if let Some(wide) = kernel.wide()
                        && streak.goes_on(&frame)
                        && let Some(buffer) = buffer.first_chunk_mut()
                    {
                        cursor.at = Express {
                            buffer,
                            check,
                            cursor,
                            origin,
                            sink,
                        }
                        .run(wide);
                    }
                }
                open = Open::after_flag(&mut cursor, origin);
            }
        }
    }
}
