//! Frames to the changes of a recording's channels.

use ringwire_codec::{
    BipolarEncoder, Change, ClockEdge, ClockedEncoder, Direction, Edge, Encoder, LineEncoder,
    Period,
};
use ringwire_datacon::{self as datacon, datacon2};
use ringwire_nal_loop as nal;
use ringwire_sdlc::Framer;

use super::bits::{BitString, Wrap, frame_sdlc};
use crate::receive::inverted;
use crate::wiring::Splitter;
use crate::{Content, Error, Frame, Protocol, Settings, Status, Wiring};

/// The ones before and after each SDLC frame, and the flags before its own, on which a receiver
/// finds its clock and its descrambler settles.
const IDLE: usize = 16;
const PREAMBLE: usize = 3;
/// The width of a bipolar pulse, in cells; assumed.
const BIPOLAR_PULSE: f64 = 0.125;
/// The cells between frames of the other protocols.
const REST: f64 = 8.0;

#[derive(Clone, Debug)]
enum Writer {
    Clocked(Wrap, ClockedEncoder),
    SelfClocked(Wrap, LineEncoder),
    Nal(nal::WaveEncoder),
    Datacon(datacon::WaveEncoder),
    Datacon2(datacon2::WaveEncoder),
}

#[derive(Clone, Debug)]
struct Side {
    writer: Writer,
    bipolar: Option<BipolarEncoder>,
    splitter: Splitter,
}

/// Writes frames as a waveform, one after another with a short rest between them.
///
/// Replies go on the second line where there is one. A Datacon bit is 6 units.
#[derive(Clone, Debug)]
pub struct WaveTransmitter {
    settings: Settings,
    period: Period,
    sides: Vec<Side>,
    /// The SDLC bits sent on each line, and the end of what has been written.
    cells: u64,
    time: u64,
    /// Whether the last frame was truncated, so that nothing may follow it.
    cut: bool,
    changes: Vec<Change>,
}

impl WaveTransmitter {
    /// Fails without a period, or if a line's clock wire does not suit it.
    pub fn new(settings: &Settings, wiring: Wiring) -> Result<Self, Error> {
        let period = settings.period.ok_or(Error::NoPeriod)?;
        let sides = wiring.lines().map(|(line, _)| {
            let writer = match (settings.protocol, line.clock) {
                (Protocol::Sdlc, Some(_)) => {
                    let wrap = Wrap::new(settings.clocked_nrzi()?, settings.g3ruh);
                    Writer::Clocked(wrap, ClockedEncoder::new(settings.clock_edge, period))
                }
                (Protocol::Sdlc, None) => Writer::SelfClocked(
                    Wrap::new(false, settings.g3ruh),
                    LineEncoder::new(settings.line, period),
                ),
                (Protocol::Nal, Some(_)) => Writer::Nal(nal::WaveEncoder::new(period)),
                (Protocol::Nal, None) => return Err(Error::NoClock),
                (Protocol::Datacon, _) => {
                    let unit = Period::new(period.ticks() / datacon::Timing::ASSUMED.spacing);
                    Writer::Datacon(datacon::WaveEncoder::new(unit.ok_or(Error::NoPeriod)?))
                }
                (Protocol::Datacon2, _) => Writer::Datacon2(datacon2::WaveEncoder::new(period)),
            };
            let bipolar = settings.protocol == Protocol::Sdlc && settings.bipolar;
            let bipolar = bipolar.then(|| BipolarEncoder::new(period.times(BIPOLAR_PULSE).max(1)));
            Ok(Side {
                writer,
                bipolar,
                splitter: Splitter::new(line),
            })
        });
        let sides = sides.collect::<Result<_, Error>>()?;
        Ok(Self {
            settings: *settings,
            period,
            sides,
            cells: 0,
            time: 0,
            cut: false,
            changes: Vec::new(),
        })
    }

    /// The tick up to which the waveform has been written.
    pub fn time(&self) -> u64 {
        self.time
    }

    /// Sends `bits` on line `active`, while the other idles.
    fn send_bits(&mut self, active: usize, bits: &BitString) {
        self.cells += bits.len() as u64;
        self.time = self.period.times(self.cells as f64);
        for index in 0..self.sides.len() {
            let idle = BitString::repeat(true, bits.len());
            let bits = if index == active { bits } else { &idle };
            let mut edges = Vec::new();
            match &mut self.sides[index].writer {
                Writer::Clocked(wrap, line) => {
                    wrap.encode(bits, &mut |bits| line.encode(bits, |edge| edges.push(edge)))
                }
                Writer::SelfClocked(wrap, line) => {
                    wrap.encode(bits, &mut |bits| line.encode(bits, |edge| edges.push(edge)))
                }
                _ => {}
            }
            edges.extend(edges.last().map(|last| Edge {
                time: self.time,
                ..*last
            }));
            self.emit(index, edges);
        }
    }

    fn send_word(&mut self, active: usize, frame: &Frame<'_>) {
        if self.time == 0 {
            (0..self.sides.len()).for_each(|index| self.emit(index, vec![Edge::default()]));
            self.time = self.period.times(REST);
        }
        let direction = frame.direction.unwrap_or(Direction::Command);
        let mut edges = Vec::new();
        match (&mut self.sides[active].writer, &frame.content) {
            (Writer::Nal(encoder), Content::Nal { word, pulses }) => {
                encoder.start_at(self.time);
                encoder.encode(word, |edge| edges.push(edge));
                edges.retain(|edge| edge.time >= self.time);
                match frame.status {
                    Status::Short | Status::Truncated => {
                        resize_burst(&mut edges, pulses.unwrap_or(63).min(63), self.period)
                    }
                    Status::Long => {
                        resize_burst(&mut edges, pulses.unwrap_or(65).clamp(65, 95), self.period)
                    }
                    _ => {}
                }
            }
            (Writer::Datacon(encoder), Content::Datacon { bits, .. }) => {
                encoder.start_at(self.time);
                encoder.encode_bits(direction, *bits, |edge| edges.push(edge));
            }
            (Writer::Datacon2(encoder), Content::Datacon2 { bits, .. }) => {
                encoder.start_at(self.time);
                encoder.encode_bits(direction, *bits, |edge| edges.push(edge));
            }
            _ => return,
        }
        let end = edges.last().map_or(self.time, |edge| edge.time);
        self.time = end.saturating_add(self.period.times(REST));
        self.emit(active, edges);
    }

    fn emit(&mut self, index: usize, mut edges: Vec<Edge>) {
        let Settings {
            protocol,
            invert,
            clock_edge,
            ..
        } = self.settings;
        let Side {
            bipolar, splitter, ..
        } = &mut self.sides[index];
        for edge in &mut edges {
            *edge = if invert {
                inverted(*edge, protocol)
            } else {
                *edge
            };
            edge.clock ^= protocol == Protocol::Nal && clock_edge == ClockEdge::Falling;
        }
        let mut split = |edge| splitter.push(edge, &mut self.changes);
        match bipolar {
            Some(bipolar) => bipolar.encode(&edges, split),
            None => edges.into_iter().for_each(&mut split),
        }
    }

    fn deliver(&mut self, sink: &mut dyn FnMut(Change)) {
        self.changes.sort_by_key(|change| change.time);
        self.changes.drain(..).for_each(sink);
    }
}

/// Gives a NAL word's burst of 64 clock pulses another length.
fn resize_burst(edges: &mut Vec<Edge>, pulses: u32, period: Period) {
    let start = edges.first().map_or(0, |edge| edge.time);
    let at = |quarter: u32| start.saturating_add(period.times(f64::from(quarter) / 4.0));
    edges.truncate(2 * pulses.min(64) as usize);
    edges.extend(
        (128..2 * pulses).map(|quarter| Edge::clocked(at(quarter), false, quarter % 2 == 0)),
    );
    edges.push(Edge::new(at(2 * pulses), false));
}

impl Encoder for WaveTransmitter {
    type Input = Frame<'static>;
    type Output<'a> = Change;

    fn encode(&mut self, frame: &Frame<'_>, mut sink: impl FnMut(Change)) {
        let active = if frame.direction == Some(Direction::Reply) {
            self.sides.len() - 1
        } else {
            0
        };
        if self.settings.protocol == Protocol::Sdlc {
            let mut bits =
                BitString::repeat(true, if self.cells == 0 || self.cut { IDLE } else { 0 });
            Framer::new(self.settings.fcs)
                .flags(PREAMBLE, |flags| bits.extend_from_bitslice(flags));
            frame_sdlc(frame, &self.settings, &mut bits);
            self.cut = frame.status == Status::Truncated;
            bits.resize(bits.len() + if self.cut { 0 } else { IDLE }, true);
            self.send_bits(active, &bits);
        } else {
            self.send_word(active, frame);
        }
        self.deliver(&mut sink);
    }

    fn finish(&mut self, _: impl FnMut(Change)) {}
}
