//! Frames to line bits.

mod batch;
mod message;
mod pull;
mod writer;

use ringwire_codec::{Bits, Encoder};

use crate::{
    Backend, Fcs,
    sizes::{SCRATCH, SCRATCH_FOR_MANY},
    word::FLAG,
};
use message::{Aborted, Many, Message, Transmit, Unaligned, Whole};
pub use pull::{LineBits, LineOctets};

/// Puts frames on the line: a flag, the octets and their FCS with zeros inserted, and a flag.
///
/// Nothing is held back: every method with a sink has passed it all of its bits when it returns, in
/// one piece or several. A piece begins at the place within an octet where the last piece ended,
/// so appending it takes no shifting. [`bits`](Self::bits) and [`octets`](Self::octets) give
/// iterators instead, for a transmitter that asks for the line as it needs it.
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
    /// Chosen at the first frame for a sink, because a `const fn` cannot ask the CPU what it has.
    backend: Option<Backend>,
    share_flags: bool,
    /// Whether the last thing sent was a flag.
    after_flag: bool,
    /// The number of bits passed to sinks, modulo 8.
    phase: u8,
}

impl Framer {
    /// A framer that gives each frame two flags of its own.
    pub const fn new(fcs: Fcs) -> Self {
        Self {
            fcs,
            backend: None,
            share_flags: false,
            after_flag: false,
            phase: 0,
        }
    }

    /// Whether a frame that directly follows a flag takes it as its opening flag.
    #[must_use]
    pub const fn share_flags(self, share_flags: bool) -> Self {
        Self {
            share_flags,
            ..self
        }
    }

    /// Forces a back end. Not a stable API.
    #[doc(hidden)]
    #[must_use]
    pub const fn with_backend(self, backend: Backend) -> Self {
        Self {
            backend: Some(backend),
            ..self
        }
    }

    /// The most line bits that a frame of `len` octets takes, with its FCS and two flags.
    pub const fn max_bits(&self, len: usize) -> usize {
        let bits = len.saturating_add(self.fcs.octets()).saturating_mul(8);
        let (inserted, flags) = (bits / 5, 2 * u8::BITS as usize);
        bits.saturating_add(inserted + flags)
    }

    /// The most that [`octets`](Self::octets) gives for a frame of `len` octets.
    ///
    /// ```
    /// use ringwire_sdlc::{Fcs, Framer};
    ///
    /// const FRAMER: Framer = Framer::new(Fcs::Crc16);
    /// let dma = [0u8; FRAMER.max_octets(64)];
    /// assert_eq!(dma.len(), 82);
    /// ```
    pub const fn max_octets(&self, len: usize) -> usize {
        self.max_bits(len).div_ceil(8)
    }

    /// The line bits of `frame`, one at a time: the same that [`encode`](Encoder::encode) sends.
    ///
    /// The iterator needs no buffer and does not borrow the framer, so an interrupt can keep it in
    /// a `static`. `frame` may be borrowed or owned.
    ///
    /// The framer counts the frame as sent. To give it up half way, call [`LineBits::abort`] and
    /// send the rest. If you drop it instead, and flags are [shared](Self::share_flags), call
    /// [`finish`](Encoder::finish) so that the next frame has an opening flag.
    ///
    /// ```
    /// use ringwire_sdlc::{Fcs, Framer};
    ///
    /// let bits = Framer::new(Fcs::Crc16).bits(&[0xc1, 0x93]);
    /// let line: String = bits.map(|bit| if bit { '1' } else { '0' }).collect();
    /// assert_eq!(line, ["01111110", "10000011110010011110010001011110", "01111110"].concat());
    /// ```
    pub fn bits<F: AsRef<[u8]>>(&mut self, frame: F) -> LineBits<F> {
        let opening = self.needs_flag();
        self.after_flag = true;
        LineBits::new(frame, self.fcs, opening, self.share_flags)
    }

    /// The line bits of `frame` eight at a time, the first lowest, for a shift register or DMA.
    ///
    /// The frame always has two flags of its own. Zeros, which are fill after a flag, complete the
    /// last octet. So another frame, flags (`7e`) or idle (`ff`) may follow. Like that of
    /// [`bits`](Self::bits), the iterator needs no buffer and does not borrow the framer.
    ///
    /// ```
    /// use ringwire_sdlc::{Fcs, Framer};
    ///
    /// let line: Vec<u8> = Framer::new(Fcs::Crc16).octets(&[0xc1, 0x93]).collect();
    /// assert_eq!(line, [0x7e, 0xc1, 0x93, 0x27, 0x7a, 0x7e]);
    /// ```
    pub fn octets<F: AsRef<[u8]>>(&mut self, frame: F) -> LineOctets<F> {
        self.after_flag = false;
        LineOctets::new(frame, self.fcs)
    }

    /// Sends each of `frames`, as [`encode`](Encoder::encode) would, but in fewer and larger pieces.
    /// That is much faster for short frames. It takes 7 KiB of stack.
    pub fn encode_all(
        &mut self,
        frames: impl IntoIterator<Item: AsRef<[u8]>>,
        sink: impl FnMut(&Bits),
    ) {
        self.send(&mut [0; SCRATCH_FOR_MANY], Many(frames.into_iter()), sink);
    }

    /// Sends a frame of any number of bits, with the FCS computed over those bits.
    pub fn encode_bits(&mut self, frame: &Bits, sink: impl FnMut(&Bits)) {
        self.send(&mut [0; SCRATCH], Unaligned(frame), sink);
    }

    /// Begins a frame with `octets` and aborts it: no FCS follows, but eight ones.
    ///
    /// Ones at the end of `octets` run into the abort, so a receiver cannot count them as data.
    pub fn abort(&mut self, octets: &[u8], sink: impl FnMut(&Bits)) {
        self.send(&mut [0; SCRATCH], Aborted(octets), sink);
    }

    /// Sends `count` flags.
    pub fn flags(&mut self, count: usize, sink: impl FnMut(&Bits)) {
        self.fill(FLAG, (count as u64).saturating_mul(8), sink);
    }

    /// Sends `count` ones. After a flag, seven are a go-ahead and fifteen are idle.
    pub fn idle(&mut self, count: usize, sink: impl FnMut(&Bits)) {
        self.fill(0xff, count as u64, sink);
    }

    #[inline(always)]
    fn needs_flag(&self) -> bool {
        !(self.share_flags && self.after_flag)
    }

    /// Sends `count` bits of `octet`, over and over.
    fn fill(&mut self, octet: u8, mut count: u64, mut sink: impl FnMut(&Bits)) {
        let octets = [octet.rotate_left(self.phase.into()); SCRATCH];
        let bits = &Bits::from_slice(&octets)[self.phase.into()..][..(SCRATCH - 1) * 8];
        while count != 0 {
            let piece = count.min(bits.len() as u64);
            sink(&bits[..piece as usize]);
            self.phase = (self.phase + (piece % 8) as u8) % 8;
            self.after_flag = octet == FLAG;
            count -= piece;
        }
    }

    #[inline]
    fn send<const N: usize>(
        &mut self,
        scratch: &mut [u8; N],
        message: impl Message,
        sink: impl FnMut(&Bits),
    ) {
        self.backend
            .get_or_insert_with(Backend::best)
            .run(Transmit {
                framer: self,
                scratch,
                message,
                sink,
            });
    }
}

impl Encoder for Framer {
    type Input = [u8];
    type Output<'a> = &'a Bits;

    fn encode(&mut self, frame: &[u8], sink: impl FnMut(&Bits)) {
        self.send(&mut [0; SCRATCH], Whole(frame), sink);
    }

    fn finish(&mut self, _sink: impl FnMut(&Bits)) {
        self.after_flag = false;
        self.phase = 0;
    }
}
