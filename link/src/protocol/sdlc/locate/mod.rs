//! Finds the one wrong cell that explains a damaged frame, and says how sure that is.
//!
//! `hear` reads the fault's cells again, `search` finds those whose change makes the FCS hold, and
//! `doubt` weighs them against the chance that worse damage only looks like one wrong cell.

mod doubt;
mod hear;
mod line;
mod octets;
mod register;
mod search;
mod sieve;

use std::iter::repeat_n;

use crate::diagnosis::{Case, History, Part, Remains};
use crate::{Diagnosis, Settings};
use doubt::Odds;
use octets::Guess;
use register::Crc;

pub(super) fn locate(case: Case<'_>, settings: &Settings, history: History) -> Option<Diagnosis> {
    let (crc, lone) = (Crc::new(settings.fcs)?, history.odds());
    let Remains::Octets = case.remains else {
        return line::locate(case, settings, crc, history);
    };
    let frame = case.frame?;
    let bits = (frame.bytes().len() + settings.fcs.octets()) * 8;
    let guess = Guess {
        // The file does not say whether the line was NRZI. The two kinds of error differ in parity,
        // so no syndrome fits both.
        spreads: &[false, true].map(|nrzi| hear::spread(nrzi, settings.g3ruh)),
        part: Part::Bits,
        odds: Odds::new(0.0, repeat_n(0.0, bits), lone, true),
    };
    octets::locate(frame, settings, crc, guess)
}
