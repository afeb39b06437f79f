//! SDLC's 16-bit check sequence, one bit at a time.

/// The register before a frame, and after a frame with its FCS.
pub const PRESET: u16 = 0xffff;
pub const GOOD: u16 = 0xf0b8;

/// x^16 + x^12 + x^5 + 1, with the highest power in the lowest bit.
const GENERATOR: u16 = 0x8408;

pub fn step(register: u16, bit: bool) -> u16 {
    let feedback = (register & 1 == 1) != bit;
    (register >> 1) ^ if feedback { GENERATOR } else { 0 }
}
