//! The kinds of frame that a framer sends.

use ringwire_codec::Bits;

use super::{Framer, writer::Writer};
use crate::{
    kernel::{Job, Kernel},
    word::{self, FLAG},
};

pub(super) trait Message {
    fn write<const N: usize>(
        self,
        kernel: impl Kernel,
        framer: &mut Framer,
        writer: &mut Writer<'_, impl FnMut(&Bits), N>,
    );
}

/// Frames of whole octets.
pub(super) struct Whole<I>(pub I);

/// A frame that may begin and end inside an octet.
pub(super) struct Unaligned<'a>(pub &'a Bits);

/// The beginning of a frame, and an abort.
pub(super) struct Aborted<'a>(pub &'a [u8]);

impl<I: Iterator<Item: AsRef<[u8]>>> Message for Whole<I> {
    #[inline(always)]
    fn write<const N: usize>(
        self,
        kernel: impl Kernel,
        framer: &mut Framer,
        writer: &mut Writer<'_, impl FnMut(&Bits), N>,
    ) {
        let fcs = framer.fcs;
        for frame in self.0 {
            let octets = frame.as_ref();
            let register = kernel.crc(fcs, fcs.ones(), octets);
            writer.open(framer.needs_flag());
            writer.octets(kernel, octets);
            writer.close(kernel, register ^ fcs.ones(), fcs.bits(), FLAG);
            framer.after_flag = true;
        }
    }
}

impl Message for Unaligned<'_> {
    #[inline(always)]
    fn write<const N: usize>(
        self,
        kernel: impl Kernel,
        framer: &mut Framer,
        writer: &mut Writer<'_, impl FnMut(&Bits), N>,
    ) {
        let fcs = framer.fcs;
        let (head, octets, tail) = word::split(self.0);
        let mut register = fcs.ones();
        writer.open(framer.needs_flag());
        for (octets, odd) in [(&[][..], head), (octets, tail)] {
            register = kernel.crc(fcs, register, octets);
            writer.octets(kernel, octets);
            if let Some((bits, count)) = odd {
                register = fcs.shift_bits(register, bits, count);
                writer.word(kernel, bits.into(), count);
            }
        }
        writer.close(kernel, register ^ fcs.ones(), fcs.bits(), FLAG);
        framer.after_flag = true;
    }
}

impl Message for Aborted<'_> {
    #[inline(always)]
    fn write<const N: usize>(
        self,
        kernel: impl Kernel,
        framer: &mut Framer,
        writer: &mut Writer<'_, impl FnMut(&Bits), N>,
    ) {
        writer.open(framer.needs_flag());
        writer.octets(kernel, self.0);
        writer.close(kernel, 0, 0, 0xff);
        framer.after_flag = false;
    }
}

impl Framer {
    #[inline(always)]
    fn needs_flag(&self) -> bool {
        !(self.share_flags && self.after_flag)
    }
}

/// A message on its way to a sink.
pub(super) struct Transmit<'a, M, S, const N: usize> {
    pub framer: &'a mut Framer,
    pub scratch: &'a mut [u8; N],
    pub message: M,
    pub sink: S,
}

impl<M: Message, S: FnMut(&Bits), const N: usize> Job for Transmit<'_, M, S, N> {
    type Output = ();

    #[inline(always)]
    fn run(self, kernel: impl Kernel) {
        let mut writer = Writer::new(self.scratch, self.framer.phase, self.sink);
        self.message.write(kernel, self.framer, &mut writer);
        self.framer.phase = writer.flush();
    }
}
