//! Packs bits into octets and passes them to a sink.

use ringwire_codec::Bits;

const ROOM: usize = 256;

pub(super) struct Scratch([u8; ROOM + 32]);

impl Scratch {
    pub fn new() -> Self {
        Self([0; ROOM + 32])
    }
}

pub(super) struct Writer<'a, S> {
    octets: &'a mut [u8; ROOM + 32],
    from: usize,
    to: usize,
    partial: u64,
    sink: S,
}

impl<'a, S: FnMut(&Bits)> Writer<'a, S> {
    #[inline(always)]
    pub fn new(scratch: &'a mut Scratch, phase: u8, sink: S) -> Self {
        Self {
            octets: &mut scratch.0,
            from: phase.into(),
            to: phase.into(),
            partial: 0,
            sink,
        }
    }

    #[inline(always)]
    pub fn put(&mut self, bits: u64, count: u32) {
        let used = self.to % 8;
        self.partial |= bits << used;
        self.octets[self.to / 8..][..8].copy_from_slice(&self.partial.to_le_bytes());
        self.partial >>= (used + count as usize) & !7;
        self.to += count as usize;
    }

    #[inline(always)]
    pub fn make_room(&mut self) {
        if self.to >= ROOM * 8 {
            self.finish();
        }
    }

    #[inline(always)]
    pub fn finish(&mut self) -> u8 {
        (self.sink)(&Bits::from_slice(self.octets)[self.from..self.to]);
        self.to %= 8;
        self.from = self.to;
        self.to as u8
    }
}
