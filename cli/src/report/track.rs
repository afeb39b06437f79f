//! One lane of the waveform, packed small.

use base64::prelude::{BASE64_STANDARD_NO_PAD, Engine};

use super::shelf::Piece;

/// The marks in a piece.
const PIECE: usize = 1024;

/// A series of times, each with the symbol (0 to 3) that holds from then on.
#[derive(Debug, Default)]
pub(super) struct Track {
    marks: Vec<(u64, u8)>,
    pub pinned: bool,
}

fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

impl Track {
    /// Adds a mark, and gives a piece if that fills one.
    pub fn push(&mut self, index: usize, time: u64, symbol: u8) -> Option<Piece> {
        let time = self.marks.last().map_or(time, |last| last.0.max(time));
        let piece = (self.marks.len() >= PIECE)
            .then(|| self.seal(index, time))
            .flatten();
        self.marks.push((time, symbol));
        piece
    }

    /// `[track, start, end, step, data]`, where the data is, for each mark, a base-128 number of
    /// four times the steps since the last one, plus the symbol.
    pub fn seal(&mut self, index: usize, end: u64) -> Option<Piece> {
        let marks = std::mem::take(&mut self.marks);
        let (from, to) = (marks.first()?.0, end.max(marks.last()?.0));
        let step = marks
            .iter()
            .fold(0, |step, mark| {
                if step == 1 {
                    1
                } else {
                    gcd(mark.0 - from, step)
                }
            })
            .max(1);
        let (mut data, mut last) = (Vec::new(), from);
        for (time, symbol) in marks {
            let mut value = u128::from((time - last) / step) * 4 + u128::from(symbol);
            while value >= 0x80 {
                data.push(value as u8 | 0x80);
                value >>= 7;
            }
            data.push(value as u8);
            last = time;
        }
        let json = format!(
            "[{index},{from},{to},{step},\"{}\"]",
            BASE64_STANDARD_NO_PAD.encode(data)
        );
        Some(Piece {
            json,
            from,
            to,
            pinned: std::mem::take(&mut self.pinned),
        })
    }
}
