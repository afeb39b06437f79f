//! How much a string of bits looks like SDLC.

use std::collections::{BTreeSet, HashSet};

use bitvec::{order::Lsb0, vec::BitVec};
use ringwire_codec::{Bits, Decoder, Direction};
use ringwire_sdlc::{Addressing, Deframer, Event, Fcs, Frame, Modulus, Packet, Status};

use super::census::{self, Census};
use super::fence::Extent;
use super::frame::fcs_value;
use super::receive::Unwrap;
use crate::detect::{Confidence, Hints, Rank, best, choices};
use crate::{BitString, Settings};

/// Evidence is counted in bits: the binary logarithm of the odds against chance.
const CERTAIN: f64 = 20.0;
const LIKELY: f64 = 10.0;
/// What a second flag beside a good frame is worth, and the most of them that count.
const FLAG_WEIGHT: f64 = 7.0;
const ESCORT: usize = 3;
/// More frames than this may be noise, in which one of the many readings tried passes a check by
/// chance. It then takes a flag's worth of evidence more.
const FEW: usize = 16;
/// Noise goes on for about this many bits without six ones for each bit of evidence.
const BITS_TO_HALVE: f64 = 88.0;
/// The changes from 0 to 1 in a frame that is more than a few stray pulses.
const BUSY: u64 = 7;
/// One chance frame in sixteen has whole octets and no abort, so this many in a row are no chance.
const SERIES: usize = 4;
/// The octets at the start of a line in which no pair of flags can have ended yet.
const BEFORE_FIRST_PAIR: usize = 2;

/// Frames whose FCS of one width holds.
#[derive(Debug, Default)]
struct Held {
    count: usize,
    distinct: HashSet<u32>,
    weight: f64,
}

#[derive(Debug, Default)]
pub(super) struct Evidence {
    crc16: Held,
    crc32: Held,
    /// Frames of whole octets; of those, ones that are legal SDLC as they stand; and all others.
    whole: usize,
    legal: usize,
    damaged: usize,
    /// The whole ones that are long enough to have an FCS.
    with_fcs: usize,
    /// The different frames that are only an address and an S or U control field.
    bare: BTreeSet<[u8; 2]>,
    /// Flags that follow a flag, less what noise would give.
    flag_pairs: usize,
    /// Where the first frames that pass a check begin and end, and the second flags beside them.
    spans: Vec<(u64, u64)>,
    escort: usize,
    /// The changes from 0 to 1 on the line, those that flags and frames account for, and the most
    /// in one frame.
    rises: u64,
    explained: u64,
    busiest: u64,
    /// Where the first frames lie that the capture does not cut, and whether most of them have no
    /// fill round them. That is looked into only on a tidy line.
    extents: Vec<Extent>,
    unfenced: bool,
    /// Whether the bits came through the descrambler.
    scrambled: bool,
    /// Whether any frame is long enough to have an FCS.
    full_size: bool,
    /// Whether nearly all the line is flags.
    idles: bool,
}

impl Evidence {
    /// Weighs a frame's octets, FCS included.
    pub fn add_octets(&mut self, octets: &[u8]) {
        self.whole += 1;
        self.with_fcs += usize::from(octets.len() >= 2 + Fcs::Crc16.octets());
        self.bare.extend(
            <[u8; 2]>::try_from(octets)
                .ok()
                .filter(|[_, control]| control & 1 == 1),
        );
        let packet = Packet::parse(octets, Addressing::Single, Modulus::Eight);
        self.legal += usize::from(packet.is_some_and(is_legal));
        // Eight octets of ones pass the 32-bit check, and a divided clock can be read as those.
        if octets.iter().all(|octet| *octet == octets[0]) {
            return;
        }
        for (fcs, held) in [(Fcs::Crc16, &mut self.crc16), (Fcs::Crc32, &mut self.crc32)] {
            let (bytes, tail) = octets.split_at(octets.len().saturating_sub(fcs.octets()));
            if bytes.len() >= 2 && fcs.compute(bytes) == fcs_value(tail) {
                held.count += 1;
                if held.distinct.len() < 64 && held.distinct.insert(fcs_value(tail)) {
                    held.weight +=
                        (fcs.octets() * 8) as f64 + (octets.len() * 8) as f64 / BITS_TO_HALVE;
                }
            }
        }
    }

    fn add_frame(&mut self, frame: Frame<'_>) {
        let own = census::rises(frame.bytes);
        // Inserted zeros, the odd bits at its end and the idle line after it add a few.
        self.explained += own + frame.bit_len / 30 + 3;
        self.busiest = self.busiest.max(own);
        self.full_size |= frame.bit_len >= 32;
        if frame.status != Status::Truncated && self.extents.len() < FEW {
            self.extents.push(Extent {
                start: frame.start,
                end: (frame.status != Status::Abort).then_some(frame.end),
            });
        }
        match frame.status {
            Status::Ok => {
                let before = self.crc16.count + self.crc32.count;
                self.add_octets(frame.bytes);
                if self.crc16.count + self.crc32.count > before && before < FEW {
                    self.spans.push((frame.start, frame.end));
                }
            }
            Status::Truncated => {}
            _ => self.damaged += 1,
        }
    }

    fn of_bits(bits: &Bits, nrzi: bool, g3ruh: bool, buffer: &mut [u8]) -> Self {
        let mut evidence = Self {
            scrambled: g3ruh,
            ..Self::default()
        };
        let mut deframer = Deframer::new(buffer, Fcs::None);
        let mut census = Census::default();
        Unwrap::new(nrzi, g3ruh).decode(bits, &mut |bits| {
            deframer.decode(bits, |event| {
                if let Event::Frame(frame) = event {
                    evidence.add_frame(frame);
                }
            });
            census.push(bits);
        });
        let pairs = census.pairs;
        evidence.rises = census.rises;
        evidence.explained += census.flags;
        // A pair is noted at the end of the octet in which it ends.
        let before = |bit: u64| pairs.partition_point(|end| *end < bit);
        let beside = |&(start, end): &(u64, u64)| {
            before(start + 16) - before(start.saturating_sub(8)) + before(end + 24)
                - before(end + 7)
        };
        evidence.escort = evidence.spans.iter().map(beside).sum();
        evidence.flag_pairs = pairs
            .len()
            .saturating_sub(bits.len() / 2000 + usize::from(evidence.damaged > 3));
        let octets = (bits.len() / 8).saturating_sub(BEFORE_FIRST_PAIR);
        evidence.idles = pairs.len() * 10 >= octets * 9 && pairs.len() >= ESCORT;
        if evidence.is_tidy() {
            let mut line = BitString::new();
            Unwrap::new(nrzi, g3ruh).decode(bits, &mut |bits| line.extend_from_bitslice(bits));
            let extents = &evidence.extents;
            let fenced = extents.iter().filter(|it| it.is_fenced(&line)).count();
            evidence.unfenced = fenced == 0 || fenced * 2 < extents.len();
        }
        evidence
    }

    /// Whether flags and frames account for all of the line, and a frame has some substance.
    fn is_tidy(&self) -> bool {
        self.explained >= self.rises
            && (self.busiest >= BUSY || self.idles && self.damaged == 0 && self.full_size)
            && (self.full_size || self.whole + self.damaged <= 2)
    }

    /// The best width of FCS, and how well the frames bear it out.
    pub fn verdict(&self, hints: &Hints) -> (Rank, Fcs) {
        let frames = self.whole + self.damaged;
        let clean = self.whole > 0 && self.damaged == 0;
        let conversation = self
            .bare
            .iter()
            .zip(self.bare.iter().skip(1))
            .any(|(one, other)| one[0] == other[0]);
        // Where no check holds, the shape must speak: clearly, unless SDLC is known to be there.
        let shaped = if !hints.name_one_protocol() {
            let framed = !self.unfenced && (clean || self.flag_pairs >= frames);
            // A descrambler makes flags of many patterns that repeat, but few whole frames. So
            // does a UART that repeats itself and is read at another rate.
            let is_chance =
                (self.scrambled || self.damaged >= SERIES) && self.whole <= self.damaged;
            self.is_tidy() && !is_chance && (framed || clean && self.whole >= SERIES)
        } else {
            // Samples whose values lie near the flag's give very many frames, and few that could be good.
            clean
                || frames > 0
                    && self.flag_pairs > 0
                    && (frames <= FEW || self.with_fcs * 2 > frames)
        };
        let readings = choices(hints.fcs, &[Fcs::Crc16, Fcs::Crc32, Fcs::None])
            .into_iter()
            .map(|fcs| {
                let (good, weight) = match fcs {
                    Fcs::Crc16 => (self.crc16.count, self.crc16.weight),
                    Fcs::Crc32 => (self.crc32.count, self.crc32.weight),
                    // Without an FCS, bad frames would pass: it takes a station's bare commands and responses.
                    Fcs::None
                        if clean
                            && conversation
                            && self.legal == self.whole
                            && self.crc16.count + self.crc32.count == 0 =>
                    {
                        (self.whole, 0.0)
                    }
                    Fcs::None => (0, 0.0),
                };
                let flags = FLAG_WEIGHT * self.escort.min(ESCORT) as f64;
                let flags = flags.max((4 * self.flag_pairs.min(2)) as f64);
                let odds = weight + flags - ((1 + frames) as f64).log2();
                let likely = LIKELY + if frames > FEW { FLAG_WEIGHT } else { 0.0 };
                let confidence = if weight > 0.0
                    && (odds >= CERTAIN || good == frames && hints.trusts_one_check())
                {
                    Confidence::Certain
                } else if good > 0 && odds >= likely || shaped {
                    Confidence::Likely
                } else {
                    Confidence::None
                };
                let shape = if good > 0 {
                    0
                } else {
                    self.flag_pairs + if clean { self.whole } else { 0 }
                };
                (
                    Rank {
                        checked: weight > 0.0,
                        shape,
                        idles: self.idles,
                        ..Rank::weak(confidence, good, frames)
                    },
                    fcs,
                )
            });
        best(readings).unwrap_or_default()
    }
}

pub(super) fn is_legal(packet: Packet<'_>) -> bool {
    let named = packet
        .control
        .name(Direction::Command)
        .or(packet.control.name(Direction::Reply));
    named.is_some() && (packet.control.allows_data() || packet.data.is_empty())
}

/// Tries a line's bits with and without inversion and the scrambler.
///
/// `nrzi` says that they are still NRZI levels, and `flippable` that reversing the line's
/// polarity would invert them.
pub(super) fn read_bits(
    bits: &BitVec<u8, Lsb0>,
    base: Settings,
    nrzi: bool,
    flippable: bool,
    hints: &Hints,
) -> Option<(Rank, Settings)> {
    let mut buffer = vec![0; (bits.len() / 8).min(Settings::MAX_FRAME.max(base.max_frame)) + 4];
    let flips = if flippable {
        choices(hints.invert, &[false, true])
    } else {
        vec![false]
    };
    let mut readings = Vec::new();
    for flip in flips {
        let flipped = flip.then(|| !bits.clone());
        for g3ruh in choices(hints.g3ruh, &[false, true]) {
            let (rank, fcs) =
                Evidence::of_bits(flipped.as_ref().unwrap_or(bits), nrzi, g3ruh, &mut buffer)
                    .verdict(hints);
            let invert = if flippable { flip } else { base.invert };
            readings.push((
                Rank {
                    own_clock: base.clocked_nrzi().is_err(),
                    ..rank
                },
                Settings {
                    invert,
                    g3ruh,
                    fcs,
                    ..base
                },
            ));
        }
    }
    best(readings)
}
