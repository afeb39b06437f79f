//! The operation `decode`.

use core::fmt::{self, Write};

use ringwire_sdlc::{Decoder, Deframer, Event, Fcs, Frame, codec::Bits};

use crate::{LONGEST, Text, Way};

/// The frames on `line`, which is written in the digits 0 and 1.
pub fn run(way: Way, line: &str, fcs: Fcs, longest: usize) -> Result<Text, fmt::Error> {
    let mut packed = [0; LONGEST / 8];
    for (place, digit) in line.bytes().enumerate() {
        packed[place / 8] |= u8::from(digit == b'1') << (place % 8);
    }
    let line = &Bits::from_slice(&packed)[..line.len()];

    let (mut text, mut written, mut separator) = (Text::new(), Ok(()), "");
    text.write_str(r#""frames":["#)?;
    let mut keep = |event: Event<'_>| {
        if let Event::Frame(frame) = event {
            written = written.and(text.write_str(separator));
            written = written.and(write_frame(&mut text, &frame, fcs));
            separator = ",";
        }
    };

    let mut buffer = [0; LONGEST];
    let mut deframer = Deframer::new(&mut buffer[..longest], fcs);
    let taken = match way {
        Way::Bits => 0,
        Way::Octets => {
            for &octet in &packed[..line.len() / 8] {
                deframer.push_octet(octet, &mut keep);
            }
            line.len() / 8 * 8
        }
        Way::Batches => {
            deframer.decode(line, &mut keep);
            line.len()
        }
    };
    for bit in line[taken..].iter().by_vals() {
        if let Some(event) = deframer.push_bit(bit) {
            keep(event);
        }
    }
    deframer.finish(keep);
    written.and(text.write_char(']')).map(|()| text)
}

fn write_frame(text: &mut Text, frame: &Frame<'_>, fcs: Fcs) -> fmt::Result {
    let mut name = [0; 16];
    let len = serde_json_core::to_slice(&frame.status, &mut name).map_err(|_| fmt::Error)?;
    let status = str::from_utf8(&name[..len]).map_err(|_| fmt::Error)?;
    write!(text, r#"{{"status":{status},"bit":{}"#, frame.start)?;
    write_hex(text, "bytes", frame.bytes)?;
    for (name, value) in [("fcs", frame.fcs), ("fcs_expected", frame.expected_fcs())] {
        if let Some(value) = value {
            write_hex(text, name, &value.to_le_bytes()[..fcs.octets()])?;
        }
    }
    write!(text, r#","bit_length":{}}}"#, frame.bit_len)
}

fn write_hex(text: &mut Text, name: &str, octets: &[u8]) -> fmt::Result {
    write!(text, r#","{name}":""#)?;
    for octet in octets {
        write!(text, "{octet:02x}")?;
    }
    text.write_char('"')
}
