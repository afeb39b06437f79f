//! The express lane, for runs of short, good frames.
//!
//! A scan cannot begin a frame before it has found the end of the last, and that wait is most of
//! what a short frame costs. Here the zeros are removed and the flags found for a whole stretch of
//! line first. Anything out of the ordinary is left to the scan, which gives the same results.

use super::{cursor::Cursor, verdict::Ended};
use crate::{
    Event, Fcs, Frame, Status,
    kernel::wide::{STEP, Survey, Wide},
    sizes::{FIRST_SURVEY_STEPS, SURVEY_STEPS},
    word::FLAG,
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
        let mut steps = FIRST_SURVEY_STEPS;
        loop {
            let line = &self.cursor.octets[self.cursor.at / 8 - 1..self.cursor.to / 8];
            let line = &line[..line.len().min(steps * STEP + 8)];
            let flags = wide.survey(line, &mut survey);
            if !self.report(wide, line, &survey, flags) {
                return self.cursor.at;
            }
            steps = SURVEY_STEPS.min(steps * 2);
        }
    }

    /// Reports the frames that end at the first `flags` flags of a survey of `line`. False if there
    /// are none, or at one that is not short and good.
    #[inline(always)]
    fn report(&mut self, wide: impl Wide, line: &[u8], survey: &Survey, flags: usize) -> bool {
        let (check, good) = (self.check, self.check.good());
        let lengths = 16 + check.bits() as usize..SHORT;
        let base = self.cursor.at / 8 * 8;
        let origin = self.origin.wrapping_add(base as u64);
        // The offsets of the next bit, in the clean bits and on the line.
        let past_flags = |from: usize, mut at: usize| {
            let began = at;
            while let Some(&[_, low, high]) = line.get(at / 8..at / 8 + 3)
                && (u16::from_le_bytes([low, high]) >> (at % 8)) as u8 == FLAG
            {
                at += 8;
            }
            (from + at - began, at)
        };
        let (mut from, mut at) = past_flags(self.cursor.at % 8, self.cursor.at % 8);
        let mut going = false;
        for (&in_clean, &on_line) in survey.in_clean[..flags].iter().zip(&survey.on_line) {
            let end = usize::from(in_clean);
            if let Some(bits @ 1..) = end.checked_sub(from + 8) {
                going = lengths.contains(&bits)
                    && bits.is_multiple_of(8)
                    && wide.take(check, survey, from, bits / 8, self.buffer) == good;
                if !going {
                    break;
                }
                let ended = Ended {
                    buffer: self.buffer,
                    check,
                    start: origin.wrapping_add(at as u64).wrapping_sub(8),
                    end: origin.wrapping_add(on_line.into()),
                    bit_len: (bits / 8 * 8) as u64,
                };
                (self.sink)(Event::Frame(ended.checked(Status::Ok)));
            } else if end <= from {
                continue;
            }
            (from, at) = past_flags(end, on_line.into());
        }
        self.cursor.at = base + at;
        going
    }
}
