//! Stands for your decoder: an SDLC receiver that takes one bit at a time.

use ringwire_conformance::link::codec::{Bits, Decoder};

use crate::crc;

#[derive(Default)]
pub struct Deframer {
    /// The last eight bits on the line, the latest lowest; `None` at the start.
    recent: Option<u8>,
    /// The data since the last flag; `None` while hunting for one.
    bits: Option<Vec<bool>>,
    /// How much of it came before the last zero, which may turn out to begin a flag.
    before_zero: usize,
}

/// The frame's octets, if it has an address, a control field and a good FCS.
fn frame(bits: &[bool]) -> Option<Vec<u8>> {
    let octet = |bits: &[bool]| bits.iter().rfold(0, |sum, bit| sum << 1 | u8::from(*bit));
    let good = bits.len() >= 32
        && bits.len().is_multiple_of(8)
        && bits.iter().copied().fold(crc::PRESET, crc::step) == crc::GOOD;
    good.then(|| bits[..bits.len() - 16].chunks(8).map(octet).collect())
}

impl Decoder for Deframer {
    type Input = Bits;
    type Output<'a> = Vec<u8>;

    fn decode(&mut self, input: &Bits, mut sink: impl FnMut(Vec<u8>)) {
        for bit in input.iter().by_vals() {
            let before = self.recent.unwrap_or(0xff);
            self.recent = Some(before << 1 | u8::from(bit));
            let before_zero = self.before_zero;
            if !bit {
                self.before_zero = self.bits.as_ref().map_or(0, Vec::len);
            }
            match (before.trailing_ones(), bit) {
                (6, false) => {
                    let bits = self.bits.replace(Vec::new()).unwrap_or_default();
                    bits.get(..before_zero).and_then(frame).map(&mut sink);
                    self.before_zero = 0;
                }
                (6.., true) => self.bits = None,
                // An inserted zero, or the sixth one of a flag or an abort.
                (5, _) => {}
                _ => self.bits.iter_mut().for_each(|bits| bits.push(bit)),
            }
        }
    }

    fn finish(&mut self, _: impl FnMut(Vec<u8>)) {
        *self = Self::default();
    }
}
