//! What the good frames of a line without a clock wire show of its timing.

use ringwire_codec::{Change, Edge, Period};

use super::transmit::write_bits;
use super::{FLAG_BITS, Sdlc};
use crate::detect::NARROWEST;
use crate::detect::rate::{self, Between};
use crate::protocol::Format;
use crate::receive::frames;
use crate::{BitString, Frame, Settings, Span};

/// The frames that are measured. The shortest frames then span some hundred cells.
const MEASURED: usize = 16;
/// An estimate within this ratio of the frames' pace is as exact as their edges can show it.
const AGREES: f64 = 1.01;
/// A pulse shorter than this part of a cell has ended within it. RO's take half, a level code's all.
pub(super) const WITHIN_A_CELL: f64 = 0.8;

fn good_frames(edges: &[Edge], settings: &Settings) -> Vec<Frame<'static>> {
    let mut frames = frames(edges, false, settings);
    frames.retain(Frame::is_good);
    frames
}

/// The ticks in one of a frame's cells.
fn cell(frame: &Frame<'_>, settings: &Settings) -> Option<f64> {
    let mut bits = BitString::new();
    write_bits(frame, settings, &mut bits);
    Some(frame.time?.len() as f64 / bits.len() as f64)
}

/// `settings` with the period that their good frames have, if that differs and reads them as well.
/// Clock recovery pulls in from several percent away, so an estimate that noise gave may read them.
pub(super) fn measured(edges: &[Edge], settings: &Settings) -> Option<Settings> {
    let (estimate, frames) = (settings.period?.ticks(), good_frames(edges, settings));
    let cells = frames.iter().filter_map(|frame| cell(frame, settings));
    let ticks = rate::quantile(&mut cells.take(MEASURED).collect::<Vec<_>>(), 0.5)?;
    let measured = Settings {
        period: Some(Period::new(ticks)?),
        ..*settings
    };
    (!rate::is_near(ticks, estimate, AGREES) && good_frames(edges, &measured).len() >= frames.len())
        .then_some(measured)
}

/// Whether the first good frame has the short pulses that RO sends for its zeros.
pub(super) fn returns_within_cells(edges: &[Edge], settings: &Settings) -> bool {
    let first = good_frames(edges, settings).first().and_then(|it| it.time);
    let Some((Span { start, end }, period)) = first.zip(settings.period) else {
        return true;
    };
    let until = |time| edges.partition_point(|edge| edge.time < time);
    let mut widths = rate::intervals(&edges[until(start)..until(end)], Between::All);
    // Every other interval is a zero's pulse, so the shortest quarter are among those.
    rate::quantile(&mut widths, 0.25).is_none_or(|width| width < WITHIN_A_CELL * period.ticks())
}

/// Whether a good frame has the rate of `settings`, and no pulses too narrow for their code.
/// PDM is read at any rate, NRZI's receiver reads FM1, and those of NRZ and FM read PDM.
pub(super) fn fits(frame: &Frame<'_>, changes: &[Change], settings: &Settings) -> bool {
    /// Another sender's clock may be an eighth off, and inserted zeros add up to a fifth.
    const STRETCH: std::ops::Range<f64> = 0.87..1.37;
    /// Among a frame's first pulses, so many narrow ones are more than a spike or two.
    const FIRST: usize = 16;
    const NARROW: usize = 5;

    let Some((time, period)) = frame.time.zip(settings.period) else {
        return true;
    };
    let bits = (frame.bytes().len() + settings.fcs.octets()) * 8 + 2 * FLAG_BITS;
    let unit = Sdlc.grid(settings).filter(|grid| grid.only.is_none());
    let least = unit.map_or(0.0, |grid| NARROWEST * grid.unit);
    let is_narrow = |pulse: &&[Change]| ((pulse[1].time - pulse[0].time) as f64) < least;
    STRETCH.contains(&(time.len() as f64 / (bits as f64 * period.ticks())))
        && changes.windows(2).take(FIRST).filter(is_narrow).count() < NARROW
}
