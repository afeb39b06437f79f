//! The express lane, for runs of short, good frames.
//!
//! A scan cannot begin a frame before it has found the end of the last, and then it waits for the
//! FCS. Those waits are most of what a short frame costs. Here each job is done for a whole stretch
//! of line before the next begins: find the flags, check the frames, report them. Anything out of
//! the ordinary is left to the scan, which gives the same results.

use super::{cursor::Cursor, verdict::Ended};
use crate::{
    Event, Fcs, Frame, Status,
    kernel::wide::{STEP, STEPS, Survey, Wide},
};

/// Frames of fewer bits than this are short.
const SHORT: usize = 512;

/// Counts short, good frames, to tell when the express lane is likely to pay.
#[derive(Default)]
pub(super) struct Streak(u32);

impl Streak {
    /// Notes a frame, and says whether it is another fourth in a row.
    #[inline(always)]
    pub fn goes_on(&mut self, frame: &Frame<'_>) -> bool {
        // Only an FCS keeps a run of zeros from passing for a frame in the lane.
        let fit = frame.status == Status::Ok && frame.fcs.is_some() && frame.bit_len < SHORT as u64;
        self.0 = if fit { self.0 % 4 + 1 } else { 0 };
        self.0 == 4
    }
}

pub(super) struct Express<'a, S> {
    pub buffer: &'a mut [u8; SHORT / 8],
    pub check: Fcs,
    /// Just after a flag.
    pub cursor: Cursor<'a>,
    /// What makes an offset of the cursor an offset in the stream.
    pub origin: u64,
    pub sink: &'a mut S,
}

impl<S: FnMut(Event<'_>)> Express<'_, S> {
    /// Reports as many frames as it can, and returns the offset just past the last flag it took.
    #[inline(always)]
    pub fn run(mut self, wide: impl Wide) -> usize {
        let mut survey = Survey::new();
        // The stretches grow, so that little is wasted if the lane is left early.
        let mut steps = 4;
        loop {
            let began = self.cursor.at;
            let line = &self.cursor.octets[began / 8 - 1..self.cursor.to / 8];
            let flags = wide.survey(&line[..line.len().min(steps * STEP + 8)], &mut survey);
            let sound = self.check(wide, &survey, flags);
            self.report(wide, &survey, sound);
            if sound != flags || self.cursor.at == began {
                return self.cursor.at;
            }
            steps = STEPS.min(steps * 2);
        }
    }

    /// How many of the first `flags` flags have only good frames and other flags before them.
    #[inline(always)]
    fn check(&self, wide: impl Wide, survey: &Survey, flags: usize) -> usize {
        let (check, good) = (self.check, self.check.good());
        let lengths = 16 + check.bits() as usize..SHORT;
        let mut from = self.cursor.at % 8;
        for (index, &end) in survey.in_clean[..flags].iter().enumerate() {
            if let Some(bits @ 1..) = usize::from(end).checked_sub(from + 8)
                && !(lengths.contains(&bits)
                    && bits.is_multiple_of(8)
                    && wide.crc_at(check, survey, from, bits / 8) == good)
            {
                return index;
            }
            from = end.into();
        }
        flags
    }

    #[inline(always)]
    fn report(&mut self, wide: impl Wide, survey: &Survey, flags: usize) {
        let (mut from, mut at) = (self.cursor.at % 8, self.cursor.at % 8);
        let base = self.cursor.at - at;
        let origin = self.origin.wrapping_add(base as u64);
        for (&in_clean, &on_line) in survey.in_clean[..flags].iter().zip(&survey.on_line) {
            if let Some(bits @ 1..) = usize::from(in_clean).checked_sub(from + 8) {
                wide.copy(survey, from, self.buffer);
                let ended = Ended {
                    buffer: self.buffer,
                    check: self.check,
                    start: origin.wrapping_add(at as u64).wrapping_sub(8),
                    end: origin.wrapping_add(on_line.into()),
                    bit_len: (bits / 8 * 8) as u64,
                };
                (self.sink)(Event::Frame(ended.checked(Status::Ok)));
            }
            (from, at) = (in_clean.into(), on_line.into());
        }
        self.cursor.at = base + at;
    }
}
