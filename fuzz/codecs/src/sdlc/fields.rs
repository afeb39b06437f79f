//! The address and the control field.

use ringwire_sdlc::{Addressing, Modulus, Packet};

/// A frame's fields are written back as its octets.
pub fn fields(octets: &[u8]) {
    for addressing in [Addressing::Single, Addressing::Extended] {
        for modulus in [Modulus::Eight, Modulus::OneTwentyEight] {
            let Some(packet) = Packet::parse(octets, addressing, modulus) else {
                continue;
            };
            let control: Vec<_> = packet.control.octets(modulus).collect();
            let again = [packet.address.octets(), &control, packet.data].concat();
            // Modulo 128 leaves four bits of a supervisory field unused.
            assert!(
                again == octets || modulus == Modulus::OneTwentyEight,
                "{packet:?}"
            );
            assert_eq!(Packet::parse(&again, addressing, modulus), Some(packet));
        }
    }
}
