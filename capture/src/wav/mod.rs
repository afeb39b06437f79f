//! WAV, and the interleaved analog samples that it holds.

mod tail;

use std::{
    io::{self, Read},
    ops::Range,
};

use crate::{
    Channel, ChannelKind, Error, Format, Notes, Options, Rate, Waveform,
    input::Input,
    limits,
    source::{Block, Header, Source, is_in_range},
};
use tail::{Body, Length};

/// A length from here up is a guess, made by a writer that could not go back to correct it.
const STREAMED: u32 = 0x7fff_0000;

/// How one sample is stored.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Encoding {
    Unsigned8,
    /// Two's complement, of this many octets.
    Signed(usize),
    Float32,
    Float64,
    ALaw,
    MuLaw,
}

struct Layout {
    encoding: Encoding,
    channels: u32,
    rate: u32,
}

pub(crate) fn open(mut input: Input, options: &Options) -> Result<Waveform, Error> {
    let name = input.name().to_owned();
    let (layout, length) = header(&mut input).map_err(|error| input.locate(error, 0))?;
    let rate = options
        .sample_rate
        .or(Rate::new(layout.rate.into(), 1))
        .ok_or_else(Error::zero_rate)?;
    let channel = |index: u32| {
        let side = ["left", "right"]
            .get(index as usize)
            .filter(|_| layout.channels == 2);
        Channel {
            aliases: side.map(|&side| side.to_owned()).into_iter().collect(),
            ..Channel::new(format!("CH{}", index + 1), ChannelKind::Analog)
        }
    };
    let (header, ticks) = Header::sampled(
        Format::Wav,
        (0..layout.channels).map(channel).collect(),
        Some(rate),
    );
    let octets = match length {
        Length::Declared { samples, .. } => Some(samples),
        Length::Unknown | Length::Exceeded => None,
    };
    let notes = Notes::default();
    let body = Body {
        frames: Frames::new(input, layout.encoding, 0..layout.channels, ticks, octets),
        length,
        notes: notes.clone(),
    };
    Ok(Waveform::new(&name, header, body, options).noting(notes))
}

/// Reads up to the samples, and returns what is said of their length.
fn header(input: &mut Input) -> Result<(Layout, Length), Error> {
    let riff: [u8; 12] = input.field()?;
    if !matches!(&riff[..4], b"RIFF" | b"RF64" | b"BW64") || &riff[8..] != b"WAVE" {
        return Err(Error::unsupported(
            "this is not a little-endian WAV file; convert it, for example with sox",
        ));
    }
    let (mut layout, mut long_length) = (None, None);
    // What the file's own length leaves after the header.
    let mut left =
        u64::from(u32::from_le_bytes([riff[4], riff[5], riff[6], riff[7]])).saturating_sub(4);
    loop {
        let id: [u8; 4] = input.field()?;
        let length = u32::from_le_bytes(input.field()?);
        left = left.saturating_sub(8);
        if &id == b"data" {
            let layout =
                layout.ok_or_else(|| Error::malformed("the samples come before their format"))?;
            let short_length = Some(length.into()).filter(|_| (1..STREAMED).contains(&length));
            let declared = |samples| Length::Declared {
                samples,
                after: left.saturating_sub(samples),
            };
            return Ok((
                layout,
                short_length
                    .or(long_length)
                    .map_or(Length::Unknown, declared),
            ));
        }
        left = left.saturating_sub(u64::from(length).next_multiple_of(2));
        input.need(length.min(40) as usize)?;
        let body = &input.data()[..input.data().len().min(length as usize)];
        match &id {
            b"fmt " => layout = Some(Layout::parse(body)?),
            b"ds64" => {
                let whole = body
                    .first_chunk()
                    .map_or(0, |&field| u64::from_le_bytes(field));
                left = whole.saturating_sub(u64::from(u32::MAX) - left);
                let field = body.get(8..).and_then(<[u8]>::first_chunk);
                long_length = field
                    .map(|&field| u64::from_le_bytes(field))
                    .filter(|length| (1..1 << 60).contains(length));
            }
            _ => {}
        }
        io::copy(
            &mut input.by_ref().take(u64::from(length).next_multiple_of(2)),
            &mut io::sink(),
        )?;
    }
}

impl Layout {
    fn parse(body: &[u8]) -> Result<Self, Error> {
        const EXTENSIBLE: u32 = 0xfffe;
        let half = |at: usize| {
            let field = body.get(at..).and_then(<[u8]>::first_chunk);
            field
                .map(|&field| u32::from(u16::from_le_bytes(field)))
                .ok_or_else(|| Error::cut_off("its format"))
        };
        let tag = if half(0)? == EXTENSIBLE {
            half(24)?
        } else {
            half(0)?
        };
        let (channels, rate, frame, bits) =
            (half(2)?, half(4)? | half(6)? << 16, half(12)?, half(14)?);
        if channels as usize > limits::CHANNELS {
            return Err(Error::limit("channels", limits::CHANNELS));
        }
        let size = frame
            .checked_div(channels)
            .ok_or_else(|| Error::malformed("the format has no channels"))?;
        let encoding = match (tag, size.max(bits.div_ceil(8))) {
            (1, 1) => Encoding::Unsigned8,
            (1, size @ 2..=4) => Encoding::Signed(size as usize),
            (3, 4) => Encoding::Float32,
            (3, 8) => Encoding::Float64,
            (6, 1) => Encoding::ALaw,
            (7, 1) => Encoding::MuLaw,
            _ => {
                return Err(Error::unsupported(format!(
                    "samples of format {tag:#x} and {bits} bits cannot be read; convert them to PCM"
                )));
            }
        };
        Ok(Self {
            encoding,
            channels,
            rate,
        })
    }
}

impl Encoding {
    fn size(self) -> usize {
        match self {
            Self::Unsigned8 | Self::ALaw | Self::MuLaw => 1,
            Self::Signed(size) => size,
            Self::Float32 => 4,
            Self::Float64 => 8,
        }
    }

    /// Whether every sample is a reading, as only a float can fail to be.
    fn are_in_range(self, octets: &[u8]) -> bool {
        let all = |encoding: Self| {
            let samples = octets.chunks_exact(encoding.size());
            samples.fold(true, |all, it| all & is_in_range(encoding.value(it)))
        };
        match self {
            Self::Float32 => all(Self::Float32),
            Self::Float64 => all(Self::Float64),
            Self::Unsigned8 | Self::Signed(_) | Self::ALaw | Self::MuLaw => true,
        }
    }

    /// Adds the sample at `offset` in each frame of `size` octets to `out`.
    fn decode(self, octets: &[u8], size: usize, offset: usize, out: &mut Vec<f32>) {
        let frames = octets.chunks_exact(size).map(|frame| &frame[offset..]);
        // With the encoding known a loop has no branches, and for one channel it is vector code.
        match (self, size) {
            (Self::Signed(2), 2) => {
                let samples = octets.as_chunks::<2>().0.iter();
                out.extend(
                    samples.map(|it| f32::from(i16::from_le_bytes(*it)) / -f32::from(i16::MIN)),
                );
            }
            (Self::Signed(2), _) => out.extend(frames.map(|it| Self::Signed(2).value(it))),
            (Self::Signed(3), _) => out.extend(frames.map(|it| Self::Signed(3).value(it))),
            (Self::Float32, _) => out.extend(frames.map(|it| Self::Float32.value(it))),
            _ => out.extend(frames.map(|it| self.value(it))),
        }
    }

    /// The sample at the start of `octets`; integers as parts of full scale.
    #[inline(always)]
    fn value(self, octets: &[u8]) -> f32 {
        let word = octets[..self.size()]
            .iter()
            .fold(0, |word, &octet| word >> 8 | u64::from(octet) << 56);
        // G.711 has a sign, a three-bit exponent and a four-bit mantissa.
        let parts = |code: u8| {
            (
                if code & 0x80 == 0 { -1.0 } else { 1.0 },
                code >> 4 & 7,
                u32::from(code & 15),
            )
        };
        match self {
            Self::Unsigned8 => (f32::from(octets[0]) - 128.0) / 128.0,
            Self::Signed(_) => (word >> 32) as i32 as f32 / -(i32::MIN as f32),
            Self::Float32 => f32::from_bits((word >> 32) as u32),
            Self::Float64 => f64::from_bits(word) as f32,
            Self::ALaw => match parts(octets[0] ^ 0x55) {
                (sign, 0, mantissa) => sign * (2 * mantissa + 1) as f32 / 4096.0,
                (sign, exponent, mantissa) => {
                    sign * ((2 * mantissa + 33) << exponent) as f32 / 8192.0
                }
            },
            Self::MuLaw => {
                let (sign, exponent, mantissa) = parts(octets[0] ^ 0x7f);
                sign * (((2 * mantissa + 33) << exponent) - 33) as f32 / 8192.0
            }
        }
    }
}

/// Frames of one sample for each of some channels.
pub(crate) struct Frames {
    input: Input,
    encoding: Encoding,
    channels: Range<u32>,
    ticks_per_sample: u64,
    step: usize,
    frames: u64,
    total: Option<u64>,
}

impl Frames {
    pub fn new(
        input: Input,
        encoding: Encoding,
        channels: Range<u32>,
        ticks_per_sample: u64,
        octets: Option<u64>,
    ) -> Self {
        let total = octets.map(|octets| octets / (encoding.size() * channels.len()) as u64);
        Self {
            input,
            encoding,
            step: (1 << 14) / channels.len(),
            channels,
            ticks_per_sample,
            frames: 0,
            total,
        }
    }

    pub fn in_steps_of(self, step: usize) -> Self {
        Self { step, ..self }
    }

    fn frame_size(&self) -> usize {
        self.encoding.size() * self.channels.len()
    }
}

impl Source for Frames {
    fn read(&mut self, block: &mut Block) -> Result<bool, Error> {
        let left = self.total.map_or(u64::MAX, |total| total - self.frames);
        if left == 0 {
            return Ok(false);
        }
        let (size, before) = (self.frame_size(), self.frames);
        let octets = self
            .input
            .units(size, left.min(self.step as u64) as usize)?;
        let (count, ticks) = ((octets.len() / size) as u64, self.ticks_per_sample);
        let encoding = self.encoding;
        if encoding.are_in_range(octets) {
            for (channel, offset) in self.channels.clone().zip((0..).step_by(encoding.size())) {
                let series = block.samples.of(channel);
                encoding.decode(octets, size, offset, &mut series.volts);
                let mut time = before * ticks;
                let next = |_| {
                    time += ticks;
                    time - ticks
                };
                series.times.extend((0..count as usize).map(next));
            }
            self.frames += count;
            block.time = self.frames * ticks;
        } else {
            for frame in octets.chunks_exact(size) {
                let samples = frame.chunks_exact(encoding.size());
                for (channel, sample) in self.channels.clone().zip(samples) {
                    block
                        .sample(block.time, channel, encoding.value(sample))
                        .map_err(|error| error.at_sample(self.frames))?;
                }
                self.frames += 1;
                block.time = self.frames * ticks;
            }
        }
        match self.total {
            Some(total) if self.frames == before => Err(self
                .input
                .locate(Error::cut_off(&format!("its {total} samples")), 0)),
            _ => Ok(self.frames > before),
        }
    }

    fn select(&mut self, _wanted: &[bool]) {}

    fn samples(&self, _channel: u32) -> Option<u64> {
        Some(self.frames)
    }

    fn stalled(&mut self) -> bool {
        self.total != Some(self.frames)
            && self.input.data().len() < self.frame_size()
            && self.input.stalled()
    }
}
