//! The wrong cell on a line, and the frames that were sent.

use std::ops::Range;

use ringwire_codec::{Decoder, LineCode};
use ringwire_sdlc::{self as sdlc, Deframer};

use super::doubt::{BROKEN_CODE, Odds, likeliest};
use super::hear::{self, HeardCell, Timing};
use super::octets::{self, Guess};
use super::register::Crc;
use super::search::{self, Hit};
use crate::diagnosis::{Case, History, MARGIN, Part, Remains, SURE_TO_MARK};
use crate::protocol::sdlc::frame::Trailer;
use crate::protocol::sdlc::{FLAG_BITS, Stuffing};
use crate::{BitString, Diagnosis, Frame, Settings, Span, Status, Suspect, Symbol};

/// With more candidates than this the FCS says nothing. A 16-bit one allows one in 32,767 cells.
const MOST_HITS: usize = 16;
/// The cells of a fault that may lie outside the frames which explain it: one wrong cell reaches
/// 19 bits through a descrambler, and spoils the flags at both ends of those.
const OVERHANG: usize = 19 + 2 * FLAG_BITS;

/// How likely a bit is to go wrong before it is coded, beside a cell on the wire.
const AT_THE_SENDER: f64 = 0.5;

/// A fault's cells, and the bits that they give.
struct Line<'a> {
    cells: Vec<HeardCell>,
    bits: Vec<bool>,
    spread: u32,
    /// The cells of the fault itself.
    fault: Range<usize>,
    /// Whether at most a flag, which may be a false one, parts it from damage that is unexplained.
    follows_damage: bool,
    /// Whether the input has time.
    is_timed: bool,
    settings: &'a Settings,
}

pub(super) fn locate(
    case: Case<'_>,
    settings: &Settings,
    crc: Crc,
    history: History,
) -> Option<Diagnosis> {
    let (lone, hear) = (history.odds(), |timing| {
        Line::hear(case, settings, timing, history)
    });
    let line = hear(Timing::AllEdges)?;
    let doubts: Vec<f64> = line.cells[line.fault.clone()]
        .iter()
        .map(|cell| cell.doubt)
        .collect();
    let in_step = || match case.remains {
        Remains::Wire { clocked: false, .. } => {
            let line = hear(Timing::EdgesInStep)?;
            let hits = line.hits(crc);
            explain(line, hits, crc, lone)
        }
        _ => None,
    };
    let at_the_sender = || {
        // The fault must be no more than this one frame, with an inserted zero in six cells at most.
        let frame = case.frame.filter(|frame| {
            doubts.len() <= Trailer::of(frame).bit_len as usize * 6 / 5 + 2 * FLAG_BITS
        })?;
        let guess = Guess {
            spreads: &[1],
            part: Part::Sent,
            odds: Odds::new(0.0, doubts.iter().copied(), lone * AT_THE_SENDER, true),
        };
        octets::locate(frame, settings, crc, guess)
    };
    let hits = line.hits(crc);
    let has_rival = !hits.is_empty() || line.may_be_a_part();
    explain(line, hits, crc, lone)
        .or_else(in_step)
        .or_else(|| (!has_rival).then(at_the_sender)?)
}

fn explain(mut line: Line<'_>, mut hits: Vec<Hit>, crc: Crc, lone: f64) -> Option<Diagnosis> {
    // The receiver may have lost frames that are good at this second reading.
    let mut lost = search::good_frames(&line.bits, crc);
    lost.retain(|frame| line.holds(frame));
    if hits.is_empty() && !lost.is_empty() {
        line.spoil_broken_cell()?;
        hits = line.hits(crc);
    }
    if let Some((first, last)) = lost.first().zip(lost.last()) {
        for Hit { frames, .. } in &mut hits {
            *frames = frames.start.min(first.start)..frames.end.max(last.end);
        }
    }
    if hits.len() > MOST_HITS {
        return None;
    }
    let odds: Vec<Odds> = hits.iter().map(|hit| line.odds(hit, lone)).collect();
    let (best, confidence) = likeliest(&odds, crc.chance()).filter(|it| it.1 >= SURE_TO_MARK)?;
    line.mend(&hits[best], confidence)
}

impl<'a> Line<'a> {
    fn hear(
        case: Case<'_>,
        settings: &'a Settings,
        timing: Timing,
        history: History,
    ) -> Option<Self> {
        let cells = hear::cells(case.remains, case.span, settings, timing)?;
        let (nrzi, g3ruh) = (settings.line == LineCode::Nrzi, settings.g3ruh);
        let index = |time| cells.partition_point(|cell| cell.middle() < time);
        Some(Self {
            bits: hear::unwrapped(cells.iter().map(|cell| cell.value), nrzi, g3ruh),
            spread: hear::spread(nrzi, g3ruh),
            fault: index(case.span.start)..index(case.span.end.max(case.span.start)),
            follows_damage: history.unexplained.is_some_and(|end| {
                index(end) + FLAG_BITS >= index(case.span.start).max(FLAG_BITS + 1)
            }),
            is_timed: matches!(case.remains, Remains::Wire { .. }),
            cells,
            settings,
        })
    }

    /// Whether `frame` is the fault's own, and not a good one beside it.
    fn holds(&self, frame: &Range<usize>) -> bool {
        self.fault.start < frame.end - FLAG_BITS && frame.start + FLAG_BITS < self.fault.end
    }

    /// Whether data runs on beyond one of the fault's flags for as far as the line was heard. That
    /// flag may then be a false one, made by a cell that the search cannot find.
    fn may_be_a_part(&self) -> bool {
        const FLAGS_ONES: [bool; FLAG_BITS - 2] = [true; _];
        let before = self.bits.get(..self.fault.start.saturating_sub(FLAG_BITS));
        let after = self.bits.get(self.fault.end + FLAG_BITS..);
        [before, after].into_iter().flatten().any(|side| {
            side.len() as u64 >= MARGIN / 2
                && side.contains(&true)
                && side.windows(FLAGS_ONES.len()).all(|run| run != FLAGS_ONES)
        })
    }

    /// The cells that give good frames.
    fn hits(&self, crc: Crc) -> Vec<Hit> {
        search::hits(&self.bits, self.spread, crc, |frame| self.holds(frame))
    }

    /// The indices of the bits that `cell` reaches.
    fn reach(&self, cell: usize) -> impl Iterator<Item = usize> + use<> {
        let (spread, len) = (self.spread, self.bits.len());
        let offsets = (0..u32::BITS).filter(move |offset| spread >> offset & 1 == 1);
        offsets
            .map(move |offset| cell + offset as usize)
            .filter(move |index| *index < len)
    }

    fn change(&mut self, cell: usize) {
        self.reach(cell).for_each(|index| self.bits[index] ^= true);
    }

    /// A cell that breaks its code or has a stray edge is wrong even where it is read right. This
    /// reads the worst of the fault wrong, so that the search finds it.
    fn spoil_broken_cell(&mut self) -> Option<()> {
        let doubt = |cell: &usize| self.cells[*cell].doubt;
        let near = self.fault.start.saturating_sub(OVERHANG)
            ..self.cells.len().min(self.fault.end + OVERHANG);
        let worst = near.max_by(|a, b| doubt(a).total_cmp(&doubt(b)));
        self.change(worst.filter(|cell| doubt(cell) >= BROKEN_CODE)?);
        Some(())
    }

    fn explains_all(&self, hit: &Hit) -> bool {
        hit.frames.start <= self.fault.start + OVERHANG
            && self.fault.end <= hit.frames.end + OVERHANG
    }

    fn odds(&self, hit: &Hit, lone: f64) -> Odds {
        let doubts = self.cells[hit.frames.clone()].iter().map(|cell| cell.doubt);
        Odds::new(
            self.cells[hit.cell].doubt,
            doubts,
            lone,
            self.explains_all(hit) && !self.follows_damage,
        )
    }

    fn time(&self, cells: &Range<usize>) -> Span {
        self.cells[cells.start]
            .time
            .hull(self.cells[cells.end - 1].time)
    }

    /// The numbers of the bits that `cell` reaches in the `frame` at these indices, and what the
    /// cell is to that frame.
    fn wrong_bits(&self, cell: usize, frame: &Range<usize>) -> (Vec<u64>, Part) {
        let reach: Vec<usize> = self.reach(cell).collect();
        let (mut wrong, mut part) = (Vec::new(), Part::Flag);
        let (mut stuffing, mut number) = (Stuffing::default(), 0);
        for index in frame.start + FLAG_BITS..frame.end - FLAG_BITS {
            let is_inserted = stuffing.symbol(self.bits[index]) == Symbol::Inserted;
            match (reach.contains(&index), is_inserted) {
                (true, true) => part = Part::InsertedZero,
                (true, false) => wrong.push(number),
                (false, _) => {}
            }
            number += u64::from(!is_inserted);
        }
        let part = if wrong.is_empty() { part } else { Part::Bits };
        (wrong, part)
    }

    /// Changes the cell of `hit`, and has the real deframer read the frames.
    fn mend(&mut self, hit: &Hit, confidence: f64) -> Option<Diagnosis> {
        self.change(hit.cell);
        let bits: BitString = self.bits[hit.frames.clone()].iter().collect();
        let Settings { max_frame, fcs, .. } = *self.settings;
        let buffer = vec![0; (bits.len() / 8).min(max_frame) + fcs.octets()];
        let mut mended = Vec::new();
        Deframer::new(buffer, fcs).decode(&bits, |event| match event {
            sdlc::Event::Frame(frame) if frame.status == sdlc::Status::Ok => {
                let at = |offset| hit.frames.start + offset as usize;
                let place = at(frame.start)..at(frame.end);
                mended.push(self.repaired(frame.into(), &place, hit.cell, confidence));
            }
            _ => {}
        });
        let own = mended.iter().filter_map(|frame| frame.diagnosis.as_deref());
        let first = own.min_by_key(|own| own.wrong_bits.is_empty())?.clone();
        Some(Diagnosis {
            mended,
            covers: self.time(&hit.frames),
            explains_all: self.explains_all(hit),
            ..first
        })
    }

    fn repaired(
        &self,
        frame: Frame<'_>,
        place: &Range<usize>,
        cell: usize,
        confidence: f64,
    ) -> Frame<'static> {
        let (wrong_bits, part) = self.wrong_bits(cell, place);
        let (time, cell) = (self.time(place), self.cells[cell].time);
        let mut suspect = Suspect::new(self.is_timed.then_some(cell), part, Some(confidence));
        suspect.bit = (!self.is_timed).then_some(cell.start);
        Frame {
            status: Status::Repaired,
            time: self.is_timed.then_some(time),
            bit: (!self.is_timed).then_some(time.start),
            diagnosis: Some(Diagnosis::new(suspect, wrong_bits).into()),
            ..frame.into_owned()
        }
    }
}
