//! The kinds of frame that a framer sends.

use ringwire_codec::Bits;

use super::{
    Framer,
    batch::{self, Batch},
    writer::Writer,
};
use crate::{
    kernel::{Job, Kernel},
    sizes::BATCH,
    word::{self, FLAG},
};

pub(super) trait Message {
    fn write<const N: usize>(self, to: &mut Sender<'_, impl Kernel, impl FnMut(&Bits), N>);
}

/// A frame of whole octets.
pub(super) struct Whole<'a>(pub &'a [u8]);

/// Any number of them.
pub(super) struct Many<I>(pub I);

/// A frame that may begin and end inside an octet.
pub(super) struct Unaligned<'a>(pub &'a Bits);

/// The beginning of a frame, and an abort.
pub(super) struct Aborted<'a>(pub &'a [u8]);

impl Message for Whole<'_> {
    #[inline(always)]
    fn write<const N: usize>(self, to: &mut Sender<'_, impl Kernel, impl FnMut(&Bits), N>) {
        let fcs = to.fcs_of(self.0);
        to.open();
        to.writer.octets(to.kernel, self.0);
        to.close(fcs);
    }
}

impl<I: Iterator<Item: AsRef<[u8]>>> Message for Many<I> {
    #[inline(always)]
    fn write<const N: usize>(self, to: &mut Sender<'_, impl Kernel, impl FnMut(&Bits), N>) {
        let Some(wide) = to.kernel.wide() else {
            for frame in self.0 {
                Whole(frame.as_ref()).write(to);
            }
            return;
        };
        let (mut batch, mut len) = (Batch::new(), 0);
        // Copies, which the compiler can see do not change in the loop.
        let (fcs, share_flags) = (to.framer.fcs, to.framer.share_flags);
        let mut opening = to.framer.needs_flag();
        for frame in self.0 {
            let octets = frame.as_ref();
            let long = octets.len() >= batch::SHORT;
            if long || len >= BATCH {
                batch.drain(to.kernel, core::mem::take(&mut len), &mut to.writer);
            }
            if long {
                Whole(octets).write(to);
            } else {
                len = batch.push(to.kernel, wide, len, opening, octets, fcs);
                to.framer.after_flag = true;
            }
            opening = !share_flags;
        }
        batch.drain(to.kernel, len, &mut to.writer);
    }
}

impl Message for Unaligned<'_> {
    #[inline(always)]
    fn write<const N: usize>(self, to: &mut Sender<'_, impl Kernel, impl FnMut(&Bits), N>) {
        let fcs = to.framer.fcs;
        let (head, octets, tail) = word::split(self.0);
        let mut register = fcs.ones();
        to.open();
        for (octets, odd) in [(&[][..], head), (octets, tail)] {
            register = to.kernel.crc(fcs, register, octets);
            to.writer.octets(to.kernel, octets);
            if let Some((bits, count)) = odd {
                register = fcs.shift_bits(register, bits, count);
                to.writer.word(to.kernel, bits.into(), bits.into(), count);
            }
        }
        to.close(register ^ fcs.ones());
    }
}

impl Message for Aborted<'_> {
    #[inline(always)]
    fn write<const N: usize>(self, to: &mut Sender<'_, impl Kernel, impl FnMut(&Bits), N>) {
        to.open();
        to.writer.octets(to.kernel, self.0);
        to.writer.close(to.kernel, 0, 0, 0xff);
        to.framer.after_flag = false;
    }
}

/// All that a message needs to write itself.
pub(super) struct Sender<'a, K, S, const N: usize> {
    kernel: K,
    framer: &'a mut Framer,
    writer: Writer<'a, S, N>,
}

impl<K: Kernel, S: FnMut(&Bits), const N: usize> Sender<'_, K, S, N> {
    #[inline(always)]
    fn fcs_of(&self, octets: &[u8]) -> u32 {
        let fcs = self.framer.fcs;
        self.kernel.crc(fcs, fcs.ones(), octets) ^ fcs.ones()
    }

    #[inline(always)]
    fn open(&mut self) {
        self.writer.open(self.framer.needs_flag());
    }

    #[inline(always)]
    fn close(&mut self, fcs: u32) {
        self.writer
            .close(self.kernel, fcs, self.framer.fcs.bits(), FLAG);
        self.framer.after_flag = true;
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
        let writer = Writer::new(self.scratch, self.framer.phase, self.sink);
        let mut sender = Sender {
            kernel,
            framer: self.framer,
            writer,
        };
        self.message.write(&mut sender);
        sender.framer.phase = sender.writer.flush();
    }
}
