//! SDLC, and HDLC framing in general.

mod carried;
mod census;
mod control;
mod describe;
mod evidence;
mod fcs;
mod fence;
mod frame;
mod locate;
mod names;
mod pace;
mod packed;
mod pulses;
mod receive;
mod record;
mod rules;
mod transmit;
mod trial;

use ringwire_codec::{Change, Direction, Edge, LineCode, Period};
use ringwire_sdlc::{Control, Packet, Unnumbered};

use super::{Detail, Format, Grid, Profile, Receive, ReceiveBits, Rules, Transmit};
use crate::check::Limits;
use crate::detect::{Hints, Reading, Sample};
use crate::diagnosis::{Case, History};
use crate::{
    BitString, Diagnosis, Error, Field, Frame, Key, Layout, Medium, Record, Settings, Symbol,
};
pub use fcs::FcsClue;
pub(super) use names::RULES;

const FLAG_BITS: usize = 8;
/// The ones that abort a frame.
const ABORT_BITS: usize = 7;

/// Tells inserted zeros from the other bits of a line.
#[derive(Clone, Copy, Debug, Default)]
struct Stuffing {
    ones: u8,
}

impl Stuffing {
    fn symbol(&mut self, bit: bool) -> Symbol {
        let ones = self.ones;
        self.ones = if bit { ones.saturating_add(1) } else { 0 };
        if !bit && ones == 5 {
            Symbol::Inserted
        } else {
            Symbol::Bit(bit)
        }
    }
}

/// The fields of a good frame, if they are legal SDLC.
fn legal_packet<'a>(frame: &'a Frame<'_>, settings: &Settings) -> Option<Packet<'a>> {
    frame
        .packet(settings)
        .filter(|packet| frame.is_good() && evidence::is_legal(*packet))
}

pub(super) struct Sdlc;

impl Format for Sdlc {
    fn profile(&self) -> &'static Profile {
        &Profile {
            usual_rate: (1_000_000, 1),
            usual_samples: 16,
            line_codes: true,
            needs_clock: false,
            three_levels: false,
            reply_line: true,
            echoes: false,
            whole_octets: true,
            record_fields: &["bytes"],
            parsed_fields: &["address", "kind", "ns", "nr", "pf"],
            directions: ["command", "reply"],
        }
    }

    fn keys(&self) -> &'static [Key] {
        pulses::KEYS
    }

    fn conflict(&self, layout: &Layout) -> Option<&'static str> {
        pulses::conflict(layout)
    }

    fn summary(&self, frame: &Frame<'_>, settings: &Settings) -> String {
        describe::summary(frame, settings)
    }

    fn dump(&self, frame: &Frame<'_>) -> String {
        hex::encode(frame.bytes())
    }

    fn bits(&self, frame: &Frame<'_>, settings: &Settings) -> BitString {
        frame::bits(frame, settings)
    }

    fn fields(&self, frame: &Frame<'_>, settings: &Settings) -> Vec<Field> {
        frame::fields(frame, settings)
    }

    fn symbols(&self, frame: &Frame<'_>, settings: &Settings) -> Vec<Symbol> {
        let (mut bits, mut stuffing) = (BitString::new(), Stuffing::default());
        transmit::write_bits(frame, settings, &mut bits);
        bits.iter()
            .by_vals()
            .map(|bit| stuffing.symbol(bit))
            .collect()
    }

    fn write_record(&self, frame: &Frame<'_>, settings: &Settings, record: &mut Record) {
        record::write(frame, settings, record);
    }

    fn read_record(&self, record: &Record, _: &Layout) -> Result<Frame<'static>, Error> {
        record::read(record)
    }

    fn read_octets<'a>(
        &self,
        octets: &'a [u8],
        settings: &Settings,
        sink: &mut dyn FnMut(Frame<'a>),
    ) -> Result<(), Error> {
        sink(Frame::sdlc_with_fcs(octets, settings));
        Ok(())
    }

    fn write_octets(&self, frame: &Frame<'_>, settings: &Settings) -> Option<Vec<u8>> {
        record::with_fcs(frame, settings.fcs)
    }

    fn bit_receiver(
        &self,
        settings: &Settings,
        detail: Detail,
    ) -> Result<Box<dyn ReceiveBits>, Error> {
        Ok(Box::new(receive::StreamReceiver::new(settings, detail)?))
    }

    fn write_bits(&self, frame: &Frame<'_>, settings: &Settings, out: &mut BitString) {
        transmit::write_bits(frame, settings, out);
    }

    fn receiver(
        &self,
        settings: &Settings,
        clocked: bool,
        detail: Detail,
    ) -> Result<Box<dyn Receive>, Error> {
        receive::from_edges(settings, clocked, detail)
    }

    fn transmitter(
        &self,
        settings: &Settings,
        period: Period,
        clocked: bool,
    ) -> Result<Box<dyn Transmit>, Error> {
        Ok(Box::new(transmit::Transmitter::new(
            settings, period, clocked,
        )?))
    }

    fn ample_samples(&self, settings: &Settings) -> u32 {
        /// The samples in the narrowest part of a cell.
        const AMPLE: u32 = 4;
        match settings.line {
            LineCode::Pdm | LineCode::Ro => {
                pulses::fewest_samples(settings.line, settings.layout.pulses).saturating_mul(AMPLE)
            }
            _ => self.fewest_samples(settings),
        }
    }

    fn fewest_samples(&self, settings: &Settings) -> u32 {
        match settings.line {
            _ if settings.bipolar => 8,
            LineCode::Pdm | LineCode::Ro => {
                pulses::fewest_samples(settings.line, settings.layout.pulses)
            }
            _ => 2,
        }
    }

    fn fits(&self, frame: &Frame<'_>, changes: &[Change], settings: &Settings) -> bool {
        pace::fits(frame, changes, settings)
    }

    fn grid(&self, settings: &Settings) -> Option<Grid> {
        let cell = settings.period.filter(|_| !settings.bipolar)?.ticks();
        let (unit, only) = match settings.line {
            LineCode::Nrz | LineCode::Nrzi => (cell, None),
            LineCode::Fm0 | LineCode::Fm1 | LineCode::Manchester => (cell / 2.0, None),
            LineCode::Pdm => (
                cell,
                Some(settings.layout.pulses.pdm_edge.level_after() != settings.invert),
            ),
            LineCode::Ro => (cell, Some(settings.invert)),
            _ => return None,
        };
        let is_dense = unit < cell || settings.line == LineCode::Pdm;
        Some(Grid {
            unit,
            cell,
            only,
            is_dense,
        })
    }

    fn locate(&self, case: Case<'_>, settings: &Settings, history: History) -> Option<Diagnosis> {
        locate::locate(case, settings, history)
    }

    fn weigh_line(&self, edges: &[Edge], clocked: bool, hints: &Hints) -> Option<Reading> {
        trial::weigh_line(edges, clocked, hints)
    }

    fn weigh_sample(&self, sample: &Sample, medium: Medium, hints: &Hints) -> Option<Reading> {
        trial::weigh_sample(sample, medium, hints)
    }

    fn refine(&self, frames: &[Frame<'_>], hints: &Hints, settings: &mut Settings) {
        (settings.link_type, settings.control) =
            control::choose(frames, hints, settings.addressing);
    }

    fn only_direction(&self, frame: &Frame<'_>, settings: &Settings) -> Option<Direction> {
        let packet = legal_packet(frame, settings)?;
        let ways = [Direction::Command, Direction::Reply];
        match ways.map(|way| packet.control.name(way).is_some()) {
            [true, false] => Some(Direction::Command),
            [false, true] => Some(Direction::Reply),
            _ => packet.address.is_broadcast().then_some(Direction::Command),
        }
    }

    fn address(&self, frame: &Frame<'_>, settings: &Settings) -> Option<u32> {
        let address = frame.packet(settings)?.address;
        let octets = address.octets().iter().take(4);
        (!address.is_broadcast())
            .then(|| octets.fold(0, |all, octet| (all << 8) + u32::from(*octet)))
    }

    fn may_answer_itself(&self, frame: &Frame<'_>, settings: &Settings) -> bool {
        /// A keep-alive of two address octets and two of control.
        const KEEP_ALIVE: usize = 4;
        match legal_packet(frame, settings) {
            Some(packet) => {
                packet.control.ns().is_none() && self.only_direction(frame, settings).is_none()
            }
            None => frame.bytes().len() <= KEEP_ALIVE,
        }
    }

    fn comes_round(&self, frame: &Frame<'_>, settings: &Settings) -> bool {
        legal_packet(frame, settings).is_some_and(|packet| {
            matches!(
                packet.control,
                Control::Unnumbered {
                    kind: Unnumbered::UP,
                    ..
                }
            )
        })
    }

    fn mismatch(&self, command: &Settings, reply: &Settings) -> Option<[String; 2]> {
        let bits = |settings: &Settings| settings.fcs.octets() * 8;
        (command.fcs != reply.fcs).then(|| {
            [
                format!(
                    "an FCS of {} bits, as the other direction has",
                    bits(command)
                ),
                format!("one of {} bits", bits(reply)),
            ]
        })
    }

    fn rules(&self, settings: &Settings, limits: Limits) -> Box<dyn Rules> {
        Box::new(rules::Procedure::new(settings, limits))
    }
}
