//! Line bits to frames.

use ringwire_codec::{Bits, Cells, Decoder, Descrambler, NrziDecoder};
use ringwire_datacon::FrameBits;
use ringwire_nal_loop::Word;
use ringwire_sdlc::{self as sdlc, Deframer};

use crate::{Error, Event, Frame, Protocol, Settings, Status};

/// What is undone between the line's bits and SDLC's.
#[derive(Clone, Debug)]
pub(crate) struct Unwrap {
    nrzi: Option<NrziDecoder>,
    descrambler: Option<Descrambler>,
}

impl Unwrap {
    pub fn new(nrzi: bool, g3ruh: bool) -> Self {
        Self {
            nrzi: nrzi.then(NrziDecoder::new),
            descrambler: g3ruh.then(Descrambler::g3ruh),
        }
    }

    /// The sink is not generic, so that the deframer behind it is compiled only once.
    pub fn decode(&mut self, bits: &Bits, sink: &mut dyn FnMut(&Bits)) {
        let mut descramble = |bits: &Bits| match &mut self.descrambler {
            Some(descrambler) => descrambler.decode(bits, &mut *sink),
            None => sink(bits),
        };
        match &mut self.nrzi {
            Some(nrzi) => nrzi.decode(bits, descramble),
            None => descramble(bits),
        }
    }

    pub fn reset(&mut self) {
        *self = Self::new(self.nrzi.is_some(), self.descrambler.is_some());
    }
}

pub(super) fn deframer(settings: &Settings) -> Deframer<Vec<u8>> {
    Deframer::new(
        vec![0; settings.max_frame.saturating_add(settings.fcs.octets())],
        settings.fcs,
    )
}

/// Reads frames from bits: SDLC as a stream, and the other protocols a frame a line.
#[derive(Clone, Debug)]
pub struct BitReceiver {
    settings: Settings,
    unwrap: Unwrap,
    deframer: Deframer<Vec<u8>>,
    report_bits: bool,
    count_sound: bool,
    /// The bits of the line so far, and the offsets at which it began and has got to.
    line: FrameBits,
    line_start: u64,
    position: u64,
}

impl BitReceiver {
    /// Fails if the line code is not one level a bit.
    pub fn new(settings: &Settings) -> Result<Self, Error> {
        let unwrap = Unwrap::new(settings.clocked_nrzi()?, settings.g3ruh);
        let (deframer, line) = (deframer(settings), FrameBits::default());
        Ok(Self {
            settings: *settings,
            unwrap,
            deframer,
            report_bits: false,
            count_sound: false,
            line,
            line_start: 0,
            position: 0,
        })
    }

    /// Asks for [`Event::Bits`] too.
    pub fn report_bits(&mut self) {
        self.report_bits = true;
    }

    /// Asks for [`Event::Sound`] in place of sound SDLC frames. Not a stable API.
    #[doc(hidden)]
    pub fn count_sound_frames(&mut self) {
        self.count_sound = true;
    }

    /// Ends text line number `line`, which ends the frame of any protocol but SDLC.
    pub fn end_line(&mut self, line: Option<u64>, mut sink: impl FnMut(Event<'_>)) {
        let bits = std::mem::take(&mut self.line);
        let bit = Some(std::mem::replace(&mut self.line_start, self.position));
        let frame = match self.settings.protocol {
            _ if bits.is_empty() => return,
            Protocol::Sdlc => return,
            Protocol::Datacon => Frame::datacon(bits),
            Protocol::Datacon2 => Frame::datacon2(bits),
            Protocol::Nal => {
                let word = bits
                    .iter()
                    .zip((0..32).rev())
                    .map(|(bit, place)| u32::from(bit) << place)
                    .sum();
                let frame = Frame::nal(Word(word));
                let status = match bits.len() {
                    32 => frame.status,
                    0..=31 => Status::Short,
                    _ => Status::Long,
                };
                Frame { status, ..frame }
            }
        };
        sink(Event::Frame(Frame { bit, line, ..frame }));
    }

    fn receive(&mut self, bits: &Bits, sink: &mut dyn FnMut(Event<'_>)) {
        if self.settings.protocol != Protocol::Sdlc {
            bits.iter()
                .by_vals()
                .take(64)
                .for_each(|bit| self.line.push(bit));
            self.position += bits.len() as u64;
            return;
        }
        self.unwrap.decode(bits, &mut |bits| {
            if self.report_bits {
                for (bit, start) in bits.iter().by_vals().zip(self.deframer.position()..) {
                    sink(Event::Bits {
                        direction: None,
                        cells: Cells {
                            bit,
                            count: 1,
                            start,
                            end: start + 1,
                        },
                    });
                }
            }
            // At eight octets a frame, making an event costs as much as finding the frame.
            let (counting, mut sound) = (self.count_sound, 0);
            self.deframer.decode(
                bits,
                #[inline(always)]
                |event| match event {
                    sdlc::Event::Frame(frame) if counting && frame.status == sdlc::Status::Ok => {
                        sound += 1
                    }
                    _ => forward(std::mem::take(&mut sound), Some(event), sink),
                },
            );
            forward(sound, None, sink);
        });
    }
}

/// Passes on `event`, after the `sound` frames that were counted before it.
#[inline(never)]
fn forward(sound: u64, event: Option<sdlc::Event<'_>>, sink: &mut dyn FnMut(Event<'_>)) {
    if sound > 0 {
        sink(Event::Sound(sound));
    }
    match event {
        Some(sdlc::Event::Frame(frame)) => sink(Event::Frame(frame.into())),
        Some(sdlc::Event::GoAhead { .. }) => sink(Event::GoAhead {
            direction: None,
            time: None,
        }),
        _ => {}
    }
}

impl Decoder for BitReceiver {
    type Input = Bits;
    type Output<'a> = Event<'a>;

    fn decode(&mut self, input: &Bits, mut sink: impl FnMut(Event<'_>)) {
        let inverted;
        let input = if self.settings.invert {
            inverted = !input.to_bitvec();
            &inverted
        } else {
            input
        };
        self.receive(input, &mut sink);
    }

    fn finish(&mut self, mut sink: impl FnMut(Event<'_>)) {
        self.end_line(None, &mut sink);
        self.deframer
            .finish(|event| forward(0, Some(event), &mut sink));
        self.unwrap.reset();
        (self.line_start, self.position) = (0, 0);
    }
}
