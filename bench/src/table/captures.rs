//! Capture files of a clocked NRZ line at 1 Mbit/s, written without ringwire's help.

use std::{fmt::Write as _, fs::File, io::Write, path::Path};

use anyhow::Result;
use zip::{ZipWriter, write::SimpleFileOptions};

/// The bits of a line, in the order in which they are sent.
pub fn bits(line: &[u8]) -> impl Iterator<Item = u8> {
    line.iter()
        .flat_map(|octet| (0..8).map(move |place| octet >> place & 1))
}

/// A VCD with the wires `data` and `clock`. Data changes as the clock falls.
pub fn vcd(line: &[u8]) -> Result<String> {
    let mut text = String::from(
        "$timescale 1 ns $end\n$scope module top $end\n$var wire 1 ! data $end\n\
         $var wire 1 \" clock $end\n$upscope $end\n$enddefinitions $end\n",
    );
    let mut level = None;
    for (index, bit) in bits(line).enumerate() {
        writeln!(text, "#{}\n0\"", index * 1000)?;
        if level.replace(bit) != Some(bit) {
            writeln!(text, "{bit}!")?;
        }
        writeln!(text, "#{}\n1\"", index * 1000 + 500)?;
    }
    Ok(text)
}

/// The same line at 16 samples a bit, an octet a sample: data in bit 0 and the clock in bit 1.
pub fn samples(line: &[u8]) -> Vec<u8> {
    bits(line)
        .flat_map(|bit| [[bit; 8], [bit | 2; 8]])
        .flatten()
        .collect()
}

/// Writes `samples` as a sigrok session, in chunks of 4 MiB as sigrok does.
pub fn write_session(path: &Path, samples: &[u8]) -> Result<()> {
    const METADATA: &str = "[global]\nsigrok version=0.5.2\n\n[device 1]\ncapturefile=logic-1\n\
        total probes=2\nsamplerate=16 MHz\ntotal analog=0\nprobe1=data\nprobe2=clock\nunitsize=1\n";
    let mut zip = ZipWriter::new(File::create(path)?);
    let header = [
        ("version".to_owned(), &b"2"[..]),
        ("metadata".to_owned(), METADATA.as_bytes()),
    ];
    let chunks = (1..)
        .map(|number| format!("logic-1-{number}"))
        .zip(samples.chunks(4 << 20));
    for (name, content) in header.into_iter().chain(chunks) {
        zip.start_file(name, SimpleFileOptions::default())?;
        zip.write_all(content)?;
    }
    zip.finish()?;
    Ok(())
}
