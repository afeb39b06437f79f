//! Prints what a capture holds: `cargo run -p ringwire-capture --example edges -- FILE [-v]`.

use std::process::ExitCode;

use ringwire_capture::{Capture, Error, Options, Waveform, printable};

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let Some(path) = arguments.first() else {
        eprintln!("usage: edges FILE [-v]");
        return ExitCode::from(2);
    };
    match show(path, arguments.len() > 1) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::from(2)
        }
    }
}

fn show(path: &str, verbose: bool) -> Result<(), Error> {
    let capture = ringwire_capture::open(path, &Options::default())?;
    println!("{}", capture.format());
    match capture {
        Capture::Waveform(waveform) => show_waveform(waveform, verbose)?,
        Capture::Bits(mut reader) => {
            let mut bits = 0;
            while let Some(batch) = reader.read()? {
                bits += batch.bits.len();
                if verbose {
                    let digits: String = batch
                        .bits
                        .iter()
                        .map(|bit| if *bit { '1' } else { '0' })
                        .collect();
                    print!("{digits}{}", if batch.ends_line { "\n" } else { "" });
                }
            }
            println!("{bits} bits");
        }
        Capture::Hex(mut reader) => {
            while let Some(line) = reader.read()? {
                println!("{:02x?}", line.octets);
            }
        }
        Capture::Packets(mut reader) => {
            while let Some(packet) = reader.read()? {
                println!("{} {:02x?}", packet.time, packet.octets);
            }
        }
    }
    Ok(())
}

fn show_waveform(mut waveform: Waveform, verbose: bool) -> Result<(), Error> {
    let timebase = waveform.timebase();
    let seconds = |tick| timebase.seconds(tick).unwrap_or(tick as f64);
    let mut changes = vec![0u64; waveform.channels().len()];
    while let Some(batch) = waveform.read()? {
        for change in batch {
            changes[change.channel as usize] += 1;
            if verbose {
                println!(
                    "{} {} {:?}",
                    seconds(change.time),
                    change.channel,
                    change.level
                );
            }
        }
    }
    println!(
        "{} to {}",
        seconds(waveform.start()),
        seconds(waveform.time())
    );
    if let Some(rate) = waveform.sample_rate() {
        println!("{rate} samples a second");
    }
    for (channel, changes) in waveform.channels().iter().zip(changes) {
        println!(
            "{}: {}, {} edges",
            printable(&channel.name),
            channel.kind,
            changes.saturating_sub(1)
        );
    }
    Ok(())
}
