//! Frames to line bits.

mod batch;
mod message;
mod writer;

use ringwire_codec::{Bits, Encoder};

use crate::{
    Backend, Fcs,
    sizes::{SCRATCH, SCRATCH_FOR_MANY},
    word::FLAG,
};
use message::{Aborted, Many, Message, Transmit, Unaligned, Whole};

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
        self.backend.run(Transmit {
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
