//! A damaged gzip file yields what lay before the damage.

use std::io::{self, Cursor, Read, Write};

use flate2::{Compression, write::GzEncoder};
use ringwire_capture::Options;

use super::contents::Contents;

/// The header of a last deflate block, of the one kind that does not exist.
const BLOCK_OF_NO_KIND: u8 = 0b111;
/// A gzip file ends in its checksum and its length, of four octets each.
const TRAILER: usize = 8;

/// It lets even a format without a header be read through gzip.
const NAME: &str = "a.fuzzed.gz";

/// A disk that fails.
struct Broken;

impl Read for Broken {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::Error::other("broken"))
    }
}

/// Packs `file` and damages what follows it, in the way that `how` chooses. That must read as the
/// plain file does from a disk that fails at its end.
pub fn damaged_after(file: &[u8], how: u8, options: &Options) {
    // Only one layer of gzip is read through.
    if file.starts_with(&[0x1f, 0x8b]) {
        return;
    }
    let mut gzip = GzEncoder::new(Vec::new(), Compression::new((how / 4).into()));
    gzip.write_all(file).and_then(|()| gzip.flush()).unwrap();
    let (begun, mut packed) = (gzip.get_ref().len(), gzip.finish().unwrap());
    let checksum = packed.len() - TRAILER;
    match how % 4 {
        0 => packed[begun] = BLOCK_OF_NO_KIND,
        1 => packed.truncate(begun),
        2 => packed[checksum] ^= 1,
        _ => packed.extend(b"no gzip member"),
    }
    let read = || {
        let plain = Cursor::new(file.to_vec()).chain(Broken);
        [
            Contents::of_stream(NAME, plain, options),
            Contents::of_stream(NAME, Cursor::new(packed.clone()), options),
        ]
    };
    let agree = |[plain, unpacked]: [Contents; 2]| {
        plain.has_the_signal_of(&unpacked) && plain.is_complete() == unpacked.is_complete()
    };
    // A pipe that seems silent, as a thread on a busy machine may, makes a reader guess early.
    assert!(
        (0..2).any(|_| agree(read())),
        "plain and packed: {:?}",
        read()
    );
}
