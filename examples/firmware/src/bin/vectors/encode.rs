//! The operation `encode`.

use core::fmt::{self, Write};

use heapless::Vec;
use ringwire_sdlc::{Encoder, Fcs, Framer};
use serde::Deserialize;

use crate::{LONGEST, Text, Way};

#[derive(Deserialize)]
pub struct Frame<'a> {
    /// In hex.
    bytes: &'a str,
}

/// The line that carries `frames`, in the digits 0 and 1.
pub fn run(way: Way, frames: &[Frame<'_>], fcs: Fcs) -> Result<Text, fmt::Error> {
    let (mut text, mut framer) = (Text::new(), Framer::new(fcs));
    text.write_str(r#""bits":{"data":[""#)?;
    for frame in frames {
        let octets = from_hex(frame.bytes).ok_or(fmt::Error)?;
        let mut written = Ok(());
        let mut keep = |bit| written = written.and(text.write_char(if bit { '1' } else { '0' }));
        match way {
            Way::Bits => framer.bits(&octets).for_each(keep),
            Way::Batches => {
                framer.encode(&octets, |bits| bits.iter().by_vals().for_each(&mut keep))
            }
            Way::Octets => {
                for octet in framer.octets(&octets) {
                    (0..8).for_each(|place| keep(octet >> place & 1 == 1));
                }
                // A vector allows no zeros between its frames, so only the flag's own stays.
                text.truncate(text.trim_end_matches('0').len() + 1);
            }
        }
        written?;
    }
    text.write_str(r#""]}"#).map(|()| text)
}

fn from_hex(hex: &str) -> Option<Vec<u8, LONGEST>> {
    let octet = |at| u8::from_str_radix(hex.get(at..at + 2)?, 16).ok();
    (0..hex.len()).step_by(2).map(octet).collect()
}
