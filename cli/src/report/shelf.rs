//! Keeping as much of a stream as fits, and first what lies round the violations.

use std::collections::VecDeque;

/// A piece of the page's data, as JSON, and the stretch of the capture that it covers.
#[derive(Debug)]
pub(super) struct Piece {
    pub json: String,
    pub from: u64,
    pub to: u64,
    pub pinned: bool,
}

#[derive(Debug)]
pub(super) struct Shelf {
    budget: usize,
    /// The latest pieces, which a violation may yet pin, and their size.
    recent: VecDeque<Piece>,
    recent_size: usize,
    pinned: Vec<String>,
    /// The others, from the beginning of the capture on. They give way to pinned ones.
    rest: Vec<String>,
    size: usize,
    /// How many pieces have been left out, and how many of those were pinned.
    pub dropped: u64,
    pub dropped_pinned: u64,
}

impl Shelf {
    const RECENT: usize = 1 << 20;

    pub fn new(budget: usize) -> Self {
        Self {
            budget,
            recent: VecDeque::new(),
            recent_size: 0,
            pinned: Vec::new(),
            rest: Vec::new(),
            size: 0,
            dropped: 0,
            dropped_pinned: 0,
        }
    }

    pub fn push(&mut self, piece: Piece) {
        self.recent_size += piece.json.len();
        self.recent.push_back(piece);
        while self.recent_size > Self::RECENT {
            self.settle_oldest();
        }
    }

    /// Whether only pinned pieces could still be kept, and no room is left even for those.
    pub fn is_exhausted(&self) -> bool {
        self.dropped_pinned > 0
    }

    /// Pins the recent pieces that overlap `from..=to`. Pieces must come in about the order of `to`.
    pub fn pin(&mut self, from: u64, to: u64) {
        let mut misses = 0;
        for piece in self.recent.iter_mut().rev() {
            piece.pinned |= piece.from <= to && from <= piece.to;
            misses += usize::from(piece.to < from);
            if misses > 64 {
                break;
            }
        }
    }

    fn settle_oldest(&mut self) {
        let Some(Piece {
            mut json, pinned, ..
        }) = self.recent.pop_front()
        else {
            return;
        };
        self.recent_size -= json.len();
        while pinned && self.size + json.len() >= self.budget {
            let Some(last) = self.rest.pop() else { break };
            self.size -= last.len() + 1;
            self.dropped += 1;
        }
        if self.size + json.len() >= self.budget || !pinned && self.dropped > 0 {
            self.dropped += 1;
            self.dropped_pinned += u64::from(pinned);
        } else {
            self.size += json.len() + 1;
            json.shrink_to_fit();
            if pinned {
                &mut self.pinned
            } else {
                &mut self.rest
            }
            .push(json);
        }
    }

    /// All that is kept, as the inside of a JSON array, in no particular order.
    pub fn finish(&mut self) -> String {
        while !self.recent.is_empty() {
            self.settle_oldest();
        }
        self.rest.append(&mut self.pinned);
        std::mem::take(&mut self.rest).join(",")
    }
}
