//! gzip files, whole and damaged.

use std::io::{Cursor, Write};

use flate2::{Compression, write::GzEncoder};
use ringwire_capture::{Capture, Options, from_reader};

use crate::support::*;

const LINES: &[u8] = b"c1 93 27 7a\nc1 73 29 9d\n";
const FRAMES: [[u8; 4]; 2] = [[0xc1, 0x93, 0x27, 0x7a], [0xc1, 0x73, 0x29, 0x9d]];

/// A gzip file of `LINES` up to the end of a block, and the whole file.
fn packed() -> (Vec<u8>, Vec<u8>) {
    let mut gzip = GzEncoder::new(Vec::new(), Compression::default());
    gzip.write_all(LINES).unwrap();
    gzip.flush().unwrap();
    (gzip.get_ref().clone(), gzip.finish().unwrap())
}

/// The frames in `file`, and the fault after them.
fn read(file: &[u8], piece: usize) -> (Vec<Vec<u8>>, Option<String>) {
    let pipe = Trickle(Cursor::new(file.to_vec()), piece);
    let Ok(Capture::Hex(mut reader)) = from_reader("a.hex.gz", pipe, &Options::default()) else {
        panic!("it was not opened as hex");
    };
    let mut frames = Vec::new();
    loop {
        match reader.read() {
            Ok(Some(line)) => frames.push(line.octets.to_vec()),
            end => return (frames, end.err().map(|fault| fault.to_string())),
        }
    }
}

#[test]
fn a_damaged_gzip_file_yields_what_lay_before_the_damage() {
    const BLOCK_OF_NO_KIND: u8 = 0b111;
    let (begun, whole) = packed();
    let mut wrong_sum = whole.clone();
    wrong_sum[whole.len() - 8] ^= 1;
    for (file, cause) in [
        ([&begun[..], &[BLOCK_OF_NO_KIND]].concat(), "damaged"),
        (begun, "cut off"),
        (wrong_sum, "damaged"),
        ([&whole[..], b"no gzip member"].concat(), "damaged"),
    ] {
        for piece in [1, 7, 4096] {
            let (frames, fault) = read(&file, piece);
            assert_eq!(frames, FRAMES, "{cause}, in pieces of {piece}");
            assert_has(&fault.unwrap(), &["a.hex.gz", cause]);
        }
    }
}

#[test]
fn the_members_of_a_gzip_file_are_read_as_one() {
    for piece in [1, 4096] {
        let (frames, fault) = read(&packed().1.repeat(2), piece);
        assert_eq!(frames, FRAMES.repeat(2));
        assert_eq!(fault, None);
    }
}
