//! Frames to line bits.

mod stuff;
mod writer;

use ringwire_codec::{Bits, Encoder};

use crate::{
    Backend, Fcs,
    kernel::{Job, Kernel},
    word::{self, FLAG, FLAGS},
};
use stuff::Stuffer;
use writer::{Scratch, Writer};

/// Puts frames on the line: a flag, the octets and their FCS with zeros inserted, and a flag.
///
/// Nothing is held back: every method has passed all of its bits to the sink when it returns, in
/// one piece or several. A piece lies in memory at the same place within an octet as it does in
/// the stream, so appending it to the pieces before takes no shifting.
///
/// To send a wrong FCS, use [`Fcs::None`] and append it to the octets.
///
/// ```
/// use ringwire_codec::Encoder;
/// use ringwire_sdlc::{Fcs, Framer};
///
/// let mut line = String::new();
/// Framer::new(Fcs::Crc16).encode(&[0xc1, 0x93], |bits| {
///     line.extend(bits.iter().map(|bit| if *bit { '1' } else { '0' }));
/// });
/// assert_eq!(line, ["01111110", "10000011110010011110010001011110", "01111110"].concat());
/// ```
#[derive(Clone, Debug)]
pub struct Framer {
    fcs: Fcs,
    backend: Backend,
    share_flags: bool,
    /// Whether the last thing sent was a flag.
    after_flag: bool,
    /// The number of bits sent, modulo 8.
    phase: u8,
}

impl Framer {
    /// A framer that gives each frame two flags of its own.
    pub fn new(fcs: Fcs) -> Self {
        Self {
            fcs,
            backend: Backend::best(),
            share_flags: false,
            after_flag: false,
            phase: 0,
        }
    }

    /// Whether a frame that directly follows a flag takes it as its opening flag.
    #[must_use]
    pub fn share_flags(self, share_flags: bool) -> Self {
        Self {
            share_flags,
            ..self
        }
    }

    /// Forces a back end. Not a stable API.
    #[doc(hidden)]
    #[must_use]
    pub fn with_backend(self, backend: Backend) -> Self {
        Self { backend, ..self }
    }

    /// Sends a frame of any number of bits, with the FCS computed over those bits.
    pub fn encode_bits(&mut self, frame: &Bits, sink: impl FnMut(&Bits)) {
        self.send(frame, true, sink);
    }

    /// Begins a frame with `octets` and aborts it: no FCS follows, but eight ones.
    ///
    /// Ones at the end of `octets` run into the abort, so a receiver cannot count them as data.
    pub fn abort(&mut self, octets: &[u8], sink: impl FnMut(&Bits)) {
        self.send(Bits::from_slice(octets), false, sink);
    }

    /// Sends `count` flags.
    pub fn flags(&mut self, count: usize, sink: impl FnMut(&Bits)) {
        self.repeat(FLAGS, (count as u64).saturating_mul(8), sink);
    }

    /// Sends `count` ones. After a flag, seven are a go-ahead and fifteen are idle.
    pub fn idle(&mut self, count: usize, sink: impl FnMut(&Bits)) {
        self.repeat(u64::MAX, count as u64, sink);
    }

    fn repeat(&mut self, pattern: u64, mut count: u64, sink: impl FnMut(&Bits)) {
        if count == 0 {
            return;
        }
        let mut scratch = Scratch::new();
        let mut writer = Writer::new(&mut scratch, self.phase, sink);
        while count != 0 {
            let step = count.min(32) as u32;
            writer.make_room();
            writer.put(pattern & word::first(step), step);
            count -= u64::from(step);
        }
        self.phase = writer.finish();
        self.after_flag = pattern == FLAGS;
    }

    fn send(&mut self, frame: &Bits, close: bool, sink: impl FnMut(&Bits)) {
        self.backend.run(Send {
            framer: self,
            frame,
            close,
            sink,
        });
    }
}

struct Send<'a, S> {
    framer: &'a mut Framer,
    frame: &'a Bits,
    close: bool,
    sink: S,
}

impl<S: FnMut(&Bits)> Job for Send<'_, S> {
    type Output = ();

    #[inline(always)]
    fn run(self, kernel: impl Kernel) {
        let fcs = self.framer.fcs;
        let mut scratch = Scratch::new();
        let mut writer = Writer::new(&mut scratch, self.framer.phase, self.sink);
        if !(self.framer.share_flags && self.framer.after_flag) {
            writer.put(FLAG.into(), 8);
        }
        let mut stuffer = Stuffer::default();
        let mut register = fcs.ones();
        word::pieces(self.frame, |octets, count| {
            register = kernel.crc(fcs, register, octets, count as u64);
            for (index, chunk) in octets.chunks(4).enumerate() {
                writer.make_room();
                let (bits, count) = stuffer.half(
                    kernel,
                    word::load(chunk) as u32,
                    (count - index * 32).min(32) as u32,
                );
                writer.put(bits, count);
            }
        });
        writer.make_room();
        if self.close {
            let (bits, count) = stuffer.half(kernel, register ^ fcs.ones(), fcs.bits());
            writer.put(bits, count);
        }
        writer.put(if self.close { FLAG.into() } else { 0xff }, 8);
        self.framer.phase = writer.finish();
        self.framer.after_flag = self.close;
    }
}

impl Encoder for Framer {
    type Input = [u8];
    type Output<'a> = &'a Bits;

    fn encode(&mut self, frame: &[u8], sink: impl FnMut(&Bits)) {
        self.send(Bits::from_slice(frame), true, sink);
    }

    fn finish(&mut self, _sink: impl FnMut(&Bits)) {
        self.after_flag = false;
        self.phase = 0;
    }
}
