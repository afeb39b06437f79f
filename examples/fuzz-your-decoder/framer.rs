//! Stands for your encoder: an SDLC transmitter that sends one bit at a time.

use ringwire_conformance::link::codec::{Bits, Encoder, bitvec::vec::BitVec};

use crate::crc;

const FLAG: u8 = 0x7e;

pub struct Framer;

impl Encoder for Framer {
    type Input = [u8];
    type Output<'a> = &'a Bits;

    fn encode(&mut self, frame: &[u8], mut sink: impl FnMut(&Bits)) {
        let bits = || Bits::from_slice(frame).iter().by_vals();
        let fcs = (!bits().fold(crc::PRESET, crc::step)).to_le_bytes();
        let (mut line, mut ones) = (BitVec::<u8>::new(), 0);
        for bit in bits().chain(Bits::from_slice(&fcs).iter().by_vals()) {
            line.push(bit);
            ones = if bit { ones + 1 } else { 0 };
            if ones == 5 {
                line.push(false);
                ones = 0;
            }
        }
        sink(Bits::from_element(&FLAG));
        sink(&line);
        sink(Bits::from_element(&FLAG));
    }

    fn finish(&mut self, _: impl FnMut(&Bits)) {}
}
