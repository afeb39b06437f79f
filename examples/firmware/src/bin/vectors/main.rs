//! Answers `ringwire vectors run` over the UART, so that the vectors run on the microcontroller.
//!
//! It decodes and encodes each vector in every way that the crate offers, and answers only if they
//! all agree.
#![no_std]
#![no_main]

mod decode;
mod encode;

use core::fmt::{self, Write};

use cortex_m_rt::entry;
use firmware_example as uart;
use heapless::{String, Vec};
use ringwire_sdlc::Fcs;
use serde::Deserialize;

/// The most characters in a request or in an answer, and the most octets in a frame.
const LONGEST: usize = 1 << 16;
const MOST_FRAMES: usize = 32;

const DESCRIPTION: &str = concat!(
    r#"{"version":1,"name":"ringwire on a Cortex-M4","supports":"#,
    r#"["sdlc","decode","encode","bits","statuses","fcs-32","fcs-none","max-frame"]}"#
);

type Text = String<LONGEST>;

#[derive(Default, Deserialize)]
#[serde(default)]
struct Request<'a> {
    id: &'a str,
    operation: &'a str,
    settings: Settings<'a>,
    bits: Lines<'a>,
    frames: Vec<encode::Frame<'a>, MOST_FRAMES>,
}

#[derive(Default, Deserialize)]
struct Settings<'a> {
    fcs: Option<&'a str>,
    max_frame: Option<usize>,
}

#[derive(Default, Deserialize)]
struct Lines<'a> {
    #[serde(borrow)]
    data: [&'a str; 1],
}

struct Uart;

impl Write for Uart {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.bytes().for_each(uart::send);
        Ok(())
    }
}

#[entry]
fn main() -> ! {
    uart::start();
    loop {
        let octets = core::iter::repeat_with(uart::receive).flatten();
        let mut line = Vec::<u8, LONGEST>::new();
        for octet in octets.take_while(|&octet| octet != b'\n') {
            // A line that is cut short is not JSON, and is refused below.
            let _ = line.push(octet);
        }
        let written = match serde_json_core::from_slice::<Request<'_>>(&line) {
            Ok((request, _)) if request.operation == "describe" => writeln!(Uart, "{DESCRIPTION}"),
            Ok((request, _)) => match answer(&request) {
                Ok(members) => writeln!(Uart, r#"{{"id":"{}",{members}}}"#, request.id),
                Err(why) => writeln!(Uart, r#"{{"id":"{}","error":"{why}"}}"#, request.id),
            },
            Err(_) => writeln!(Uart, r#"{{"error":"the request cannot be read"}}"#),
        };
        written.expect("the UART takes all text");
    }
}

/// The members of the answer after its id.
fn answer(request: &Request<'_>) -> Result<Text, &'static str> {
    let fcs = match request.settings.fcs {
        None | Some("16") => Fcs::Crc16,
        Some("32") => Fcs::Crc32,
        Some("none") => Fcs::None,
        Some(_) => return Err("unknown FCS"),
    };
    // The setting leaves out the FCS, and a deframer's buffer holds it.
    let longest = request.settings.max_frame.unwrap_or(LONGEST);
    let longest = longest.saturating_add(fcs.octets()).min(LONGEST);
    let run = |way| match request.operation {
        "decode" => decode::run(way, request.bits.data[0], fcs, longest),
        "encode" => encode::run(way, &request.frames, fcs),
        _ => Err(fmt::Error),
    };
    let [bits, octets, batches] = [Way::Bits, Way::Octets, Way::Batches].map(run);
    if bits != octets || bits != batches {
        return Err("bits, octets and batches give different results");
    }
    bits.map_err(|_| "the request is malformed or too long")
}

/// How much of the line each call takes or gives.
#[derive(Clone, Copy)]
enum Way {
    Bits,
    Octets,
    Batches,
}
