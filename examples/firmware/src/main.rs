//! Stands in for the hardware, and feeds the receiver two octets at a time.

use firmware_example::Receiver;

/// SNRM to station `c1`, and then a frame with a bad FCS, as NRZI levels.
const LINE: [u8; 12] = [
    0x80, 0x15, 0x24, 0x48, 0x83, 0x80, 0x15, 0x84, 0x4d, 0x5e, 0x7f, 0x00,
];

fn main() {
    let (mut receiver, mut delivered) = (Receiver::new(0xc1), Vec::new());
    for dma in LINE.chunks(2) {
        receiver.on_interrupt(dma, |frame| delivered.push(frame.to_vec()));
    }
    println!(
        "delivered {delivered:02x?}, and dropped {} damaged frame",
        receiver.errors
    );
    assert_eq!((delivered, receiver.errors), (vec![vec![0xc1, 0x93]], 1));
}
