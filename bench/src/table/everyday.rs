//! The files that people have, written without ringwire's help.

use std::{
    fs::{self, File},
    io::{BufWriter, Write},
    path::Path,
    process::Command,
};

use anyhow::{Context, Result, ensure};
use ringwire_bench::traffic::Payloads;

use crate::{captures::bits, command::output_of};

/// The octets of a frame before its FCS.
const FRAME: usize = 34;
/// A bit at 1 Mbit/s in nanoseconds, from a sender whose clock is 100 ppm slow.
const BIT: f64 = 1000.1;

/// The bits of so many UI frames with random information, between idle flags.
fn line(frames: usize) -> impl Iterator<Item = bool> {
    const FLAGS: [u8; 8] = [0x7e; 8];
    const ADDRESS_AND_UI: [u8; 2] = [0x30, 0x03];
    let mut payloads = Payloads::counted(FRAME, frames);
    for frame in payloads.octets.chunks_exact_mut(FRAME) {
        frame[..2].copy_from_slice(&ADDRESS_AND_UI);
    }
    let mut line: Vec<_> = bits(&FLAGS).chain(bits(&payloads.line())).collect();
    // Of the zeros that fill the last octets, the first belongs to the last flag.
    line.truncate(
        line.iter()
            .rposition(|&bit| bit == 1)
            .map_or(0, |last| last + 2),
    );
    line.extend(bits(&FLAGS));
    line.into_iter().map(|bit| bit == 1)
}

/// A VCD of one wire that changes at these places, counted in bits, as a 25 MHz analyser sees them.
fn write_vcd(path: &Path, edges: impl Iterator<Item = f64>) -> Result<()> {
    const SAMPLE: u64 = 40;
    let mut file = BufWriter::new(File::create(path)?);
    file.write_all(
        b"$timescale 1 ns $end\n$scope module top $end\n$var wire 1 ! line $end\n\
          $upscope $end\n$enddefinitions $end\n#0\n1!\n",
    )?;
    for (index, edge) in edges.enumerate() {
        let samples = ((edge + 1.0) * BIT / SAMPLE as f64).round() as u64;
        writeln!(file, "#{}\n{}!", samples * SAMPLE, index % 2)?;
    }
    Ok(file.flush()?)
}

pub fn write_nrzi(path: &Path, frames: usize) -> Result<()> {
    let zeros = line(frames).enumerate().filter(|(_, bit)| !bit);
    write_vcd(path, zeros.map(|(cell, _)| cell as f64))
}

pub fn write_fm0(path: &Path, frames: usize) -> Result<()> {
    let edges =
        |(cell, bit): (usize, bool)| [Some(cell as f64), (!bit).then_some(cell as f64 + 0.5)];
    write_vcd(path, line(frames).enumerate().flat_map(edges).flatten())
}

/// An oscilloscope's table of an NRZI line at 10 MS/s: 3.3 V, with slow edges and 60 mV of noise.
/// Returns its rows.
pub fn write_scope(path: &Path, frames: usize) -> Result<usize> {
    const SAMPLE: f64 = 100.0;
    const BEFORE_TRIGGER: f64 = 50_000.0;
    /// The share of the way to its level that the line goes in a sample.
    const PACE: f64 = 0.55;
    let mut file = BufWriter::new(File::create(path)?);
    writeln!(file, "Time (s),CH1 (V)")?;
    let mut random = fastrand::Rng::with_seed(1971);
    let (mut rows, mut high, mut volts) = (0, false, 0.0);
    for (cell, bit) in line(frames).enumerate() {
        high ^= !bit;
        while rows as f64 * SAMPLE < (cell + 1) as f64 * BIT {
            volts += (if high { 3.3 } else { 0.0 } - volts) * PACE;
            // The sum of three such values is nearly normal, with a deviation of 1.
            let noise: f64 = (0..3).map(|_| 2.0 * random.f64() - 1.0).sum();
            let time = format!("{:.7e}", (rows as f64 - BEFORE_TRIGGER) * SAMPLE * 1e-9);
            // Instruments write an exponent as C does, with its sign and two digits.
            let (digits, power) = time.split_once('e').context("an exponent")?;
            writeln!(
                file,
                "{digits}e{:+03},{:.3}",
                power.parse::<i32>()?,
                volts + 0.06 * noise
            )?;
            rows += 1;
        }
    }
    file.flush()?;
    Ok(rows)
}

/// Dire Wolf's noise ladder at 9600 bit/s and 48 kHz, so many times over: 100 frames in 9.8 s,
/// each under more noise than the one before.
pub fn write_ladder(path: &Path, repeats: usize) -> Result<()> {
    const HEADER: usize = 44;
    output_of(
        Command::new("gen_packets")
            .args(["-B", "9600", "-n", "100", "-r", "48000", "-o"])
            .arg(path),
    )?;
    let mut header = fs::read(path)?;
    ensure!(
        header.get(HEADER - 8..HEADER - 4) == Some(b"data"),
        "gen_packets wrote another header"
    );
    let samples = header.split_off(HEADER);
    let length = u32::try_from(samples.len() * repeats)?;
    header[4..8].copy_from_slice(&(length + HEADER as u32 - 8).to_le_bytes());
    header[HEADER - 4..].copy_from_slice(&length.to_le_bytes());
    let mut file = File::create(path)?;
    file.write_all(&header)?;
    Ok((0..repeats).try_for_each(|_| file.write_all(&samples))?)
}
