//! Good frames and one fault, as bits or as a waveform.

use ringwire_codec::laws::encode_all;
use ringwire_codec::{Bits, Direction, Edge, LineCode, NrziEncoder, Period, Scrambler};
use ringwire_link::datacon::{self, Magnitude};
use ringwire_link::sdlc::{Fcs, Framer};
use ringwire_link::{BitTransmitter, Frame, Layout, Protocol, Record, Settings, Status, nal};

use super::draw::{Choices, Damage, Fault, Noise, payload};
use crate::run::{given_fields, modulate, transmit};
use crate::vector::signal::BitString;
use crate::vector::validate;

/// The ticks in a second, where the settings have no period.
pub(super) const SAMPLE_RATE: u64 = 48_000_000;
pub(super) const MOST_FRAMES: usize = 4;
/// An SDLC frame has an address and a control field.
pub(super) const SHORTEST: usize = 2;
/// The longest SDLC frame that is ever made. A vector file holds four of them as a waveform.
pub(super) const LONGEST: usize = 8192;
/// What may come between two SDLC frames, as [`Part::gap`] has it.
const GAPS: [usize; 8] = [0, 0, 1, 2, 2, 7, 8, 15];
/// The ones and flags on which a receiver finds its clock and its descrambler settles.
const IDLE: usize = 24;
const PREAMBLE: usize = 3;

/// The protocol's usual bits in a second.
pub(super) fn usual_rate(protocol: Protocol) -> u64 {
    let (bits, seconds) = protocol.profile().usual_rate;
    bits / seconds
}

/// The octets in the longest frame: the limit of `settings` if it has been set, or else `usual`.
pub(super) fn longest_frame(settings: &Settings, usual: usize) -> usize {
    match settings.max_frame {
        Settings::MAX_FRAME => usual,
        limit => limit.min(LONGEST),
    }
}

/// One frame and what comes before it.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Part {
    /// An SDLC frame, or the four octets that make another protocol's word.
    pub octets: Vec<u8>,
    /// 0 for flags of its own, 1 for a shared zero, 2 for a shared flag, and otherwise so many ones.
    pub gap: usize,
    /// Whether an encoder is to send it as a reply, where a reply has a waveform of its own.
    pub is_reply: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Case {
    pub settings: Settings,
    /// At least one.
    pub parts: Vec<Part>,
    /// The part that loses or gains a bit, modulo their number.
    pub victim: usize,
    pub damage: Damage,
}

impl Case {
    /// Its SDLC frames have at most `longest` octets.
    pub fn draw(
        settings: &Settings,
        faults: &[Fault],
        longest: usize,
        choices: &mut Choices<'_>,
    ) -> Self {
        let damage = Damage::draw(faults, choices);
        let (victim, count) = (choices.below(MOST_FRAMES), 1 + choices.below(MOST_FRAMES));
        let part = |_| Part::draw(settings, longest, choices);
        let parts = (0..count).map(part).collect();
        Self {
            settings: *settings,
            parts,
            victim,
            damage,
        }
    }

    pub fn undamaged(&self) -> Self {
        Self {
            damage: Damage::NONE,
            ..self.clone()
        }
    }

    /// The same frames, of which the first lacks a bit well past its opening.
    pub fn a_bit_short(&self) -> Self {
        let (fault, at) = (Fault::Drop, 20);
        Self {
            victim: 0,
            damage: Damage { fault, at, how: 0 },
            ..self.clone()
        }
    }

    pub fn is_sdlc(&self) -> bool {
        self.settings.protocol == Protocol::Sdlc
    }

    /// Whether its waveform has a clock wire.
    pub fn is_clocked(&self) -> bool {
        self.settings.protocol == Protocol::Nal || self.is_sdlc() && self.settings.period.is_none()
    }

    /// Whether the bits on the line are the frames' own.
    pub fn is_plain(&self) -> bool {
        let Settings {
            line,
            g3ruh,
            invert,
            ..
        } = self.settings;
        !invert && (!self.is_sdlc() || line == LineCode::Nrz && !g3ruh)
    }

    pub fn period(&self) -> Period {
        let usual = Period::new(SAMPLE_RATE as f64 / usual_rate(self.settings.protocol) as f64);
        self.settings
            .period
            .or(usual)
            .expect("every usual rate is below the sample rate")
    }

    /// The frames before the damage.
    pub fn frames(&self) -> Vec<Frame<'static>> {
        self.parts
            .iter()
            .map(|part| part.frame(&self.settings, None))
            .collect()
    }

    /// The same frames for an encoder, some of them replies.
    pub fn directed_frames(&self) -> Vec<Frame<'static>> {
        let frame =
            |part: &Part| part.frame(&self.settings, part.is_reply.then_some(Direction::Reply));
        self.parts.iter().map(frame).collect()
    }

    /// What makes noise on a line like its own.
    pub fn noise(&self) -> Noise {
        let mut shortest = self.undamaged();
        shortest.parts = vec![Part::plain()];
        Noise {
            rest: shortest.edges()[0],
            period: self.period(),
            clocked: self.is_clocked(),
            three_level: self.settings.is_three_level(),
        }
    }

    /// Each frame's bits, the victim's altered.
    fn units(&self) -> Vec<BitString> {
        let mut units: Vec<_> = self
            .frames()
            .iter()
            .map(|frame| bits_of(frame, self.settings.fcs))
            .collect();
        if self.damage.fault != Fault::None {
            let victim = &mut units[self.victim % self.parts.len()];
            let mut bits = victim.iter().by_vals().collect();
            self.damage.alter(&mut bits);
            *victim = bits.iter().collect();
        }
        units
    }

    /// SDLC's bits before the line code.
    pub fn stream(&self, preamble: bool) -> BitString {
        let mut bits = BitString::new();
        if preamble {
            bits.resize(IDLE, true);
            Framer::new(Fcs::None).flags(PREAMBLE, |flags| bits.extend_from_bitslice(flags));
        }
        for (index, (unit, part)) in self.units().iter().zip(&self.parts).enumerate() {
            match part.gap {
                _ if index == 0 => {}
                0 => {}
                1 => bits.truncate(bits.len() - 1),
                2 => bits.truncate(bits.len() - 8),
                ones => bits.resize(bits.len() + ones, true),
            }
            bits.extend_from_bitslice(unit);
        }
        bits.resize(bits.len() + if preamble { IDLE } else { 0 }, true);
        bits
    }

    /// As line bits. Of a protocol other than SDLC they are the first frame's alone.
    pub fn bits(&self) -> BitString {
        let sdlc = self.is_sdlc();
        let mut bits = if sdlc {
            self.stream(!self.is_plain())
        } else {
            self.units().swap_remove(0)
        };
        if sdlc && self.settings.g3ruh {
            bits = encode_all::<Bits, _>(Scrambler::g3ruh(), [&*bits]);
        }
        if sdlc && self.settings.line == LineCode::Nrzi {
            bits = encode_all::<Bits, _>(NrziEncoder::new(), [&*bits]);
        }
        let kept = bits[self.damage.kept(bits.len())].to_bitvec();
        if self.settings.invert { !kept } else { kept }
    }

    /// As a waveform that begins at tick 0.
    pub fn edges(&self) -> Vec<Edge> {
        let mut settings = self.settings;
        settings.period = Some(self.period());
        let wave = if self.is_sdlc() {
            modulate(&settings, self.is_clocked(), &self.stream(true))
        } else {
            let frames: Vec<_> = self
                .units()
                .iter()
                .map(|bits| frame_of(bits, settings.protocol))
                .collect();
            transmit(&settings, &frames)
        };
        let mut edges = wave.expect("the settings must suit a waveform").edges();
        if let Some(last) = edges.last_mut().filter(|_| !self.is_sdlc()) {
            last.time = last.time.saturating_add(self.period().times(IDLE as f64));
        }
        self.damage.bend(&mut edges);
        let kept = &edges[self.damage.kept(edges.len())];
        kept.iter()
            .map(|edge| Edge {
                time: edge.time - kept[0].time,
                ..*edge
            })
            .collect()
    }
}

impl Part {
    /// A short frame whose bits change often.
    pub fn plain() -> Self {
        Self {
            octets: vec![0xc1, 0x93],
            gap: 0,
            is_reply: false,
        }
    }

    fn draw(settings: &Settings, longest: usize, choices: &mut Choices<'_>) -> Self {
        if settings.protocol == Protocol::Sdlc {
            return Self {
                gap: choices.pick(&GAPS).unwrap_or(0),
                octets: payload::octets(SHORTEST, longest, choices),
                is_reply: false,
            };
        }
        // A returned NAL word is sent as any other is.
        let is_reply = choices.below(2) == 1 && settings.protocol != Protocol::Nal;
        Self {
            octets: (0..4).map(|_| choices.octet()).collect(),
            gap: 0,
            is_reply,
        }
    }

    fn frame(&self, settings: &Settings, direction: Option<Direction>) -> Frame<'static> {
        let frame = self.assumed_frame(settings).with_direction(direction);
        if settings.layout == Layout::ASSUMED {
            return frame;
        }
        // The fields stay as they are, and the layout gives them other bits.
        let fields = given_fields(&frame, settings, true);
        let frames = validate::frames(&[fields], settings);
        frames.expect("good fields make a frame").swap_remove(0)
    }

    fn assumed_frame(&self, settings: &Settings) -> Frame<'static> {
        let word = self
            .octets
            .iter()
            .fold(0, |word, octet| word << 8 | u32::from(*octet));
        match settings.protocol {
            Protocol::Nal => {
                let sync = nal::Field::Sync.mask();
                let wanted = if settings.layout.nal.sync { sync } else { 0 };
                Frame::nal(nal::Word(word & !sync | wanted))
            }
            Protocol::Datacon => Frame::datacon(datacon::Layout::ASSUMED.pack(datacon::Word {
                set: word >> 28 & 1 == 1,
                address: (word >> 20) as u8,
                magnitude: Magnitude::wrapping((word >> 8) as u16),
                command: word as u8,
            })),
            Protocol::Sdlc => {
                let mut octets = self.octets.clone();
                // Nothing but zeros between two flags is fill.
                octets[0] = octets[0].max(u8::from(settings.fcs == Fcs::None));
                Frame::sdlc(octets)
            }
            // Any four octets are a good word of a protocol that adds its own check.
            other => {
                let mut frame = None;
                let read = |one: Frame<'_>| frame = Some(one.into_owned());
                _ = Frame::read_octets(&word.to_be_bytes(), &Settings::new(other), read);
                frame
                    .filter(|frame| frame.status == Status::Ok)
                    .unwrap_or_else(|| {
                        unimplemented!("the fuzzer has no way yet to make a good {other} frame")
                    })
            }
        }
    }
}

/// A good frame's bits: SDLC's with both flags, the others' from the sync bit or key on.
pub(super) fn bits_of(frame: &Frame<'_>, fcs: Fcs) -> BitString {
    let mut settings = Settings::new(frame.protocol());
    settings.fcs = fcs;
    let transmitter =
        BitTransmitter::new(&settings).expect("the default line code is one level a bit");
    encode_all::<Bits, _>(transmitter, [&frame.clone().into_owned()])
}

/// The frame that a transmitter of a protocol other than SDLC sends as `bits`.
fn frame_of(bits: &Bits, protocol: Protocol) -> Frame<'static> {
    match protocol {
        Protocol::Nal => {
            let slots = bits.iter().by_vals().zip((0..u32::BITS).rev());
            let mut frame = Frame::nal(nal::Word(
                slots.map(|(bit, place)| u32::from(bit) << place).sum(),
            ));
            match bits.len() {
                32 => {}
                ..32 => frame.status = Status::Short,
                _ => frame.status = Status::Long,
            }
            frame
        }
        // The others' JSON can give a frame by its bits.
        other => {
            let bits: String = bits
                .iter()
                .map(|bit| if *bit { '1' } else { '0' })
                .collect();
            let record = serde_json::from_value::<Record>(serde_json::json!({ "bits": bits }));
            let frame = record.ok().and_then(|it| it.to_frame(Some(other)).ok());
            frame
                .unwrap_or_else(|| unimplemented!("the fuzzer has no way yet to read {other} bits"))
        }
    }
}
