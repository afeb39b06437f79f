//! The file readers. The octets are a mode, a choice of options, and then the file.
//!
//! Whatever the file, what is read is well formed, an error names the file and is printable, and
//! a pipe that trickles gives the same. In one mode the octets are written by our own writer
//! instead, and must come back. In another they are packed in a gzip file that is damaged after them.

mod contents;
mod gzip;
mod written;

use std::io::Write;

use ringwire_capture::{BitOrder, Format, Options, Rate};

use contents::Contents;

/// What separates the members of an archive. A member's first line is its name.
pub const MEMBER: u8 = 0x1c;
/// The bit of the mode that leaves the format to be found.
const SNIFFED: u8 = 8;

fn options(format: Option<Format>, choice: u8) -> Options {
    let mut options = Options::default();
    options.format = format;
    match choice % 16 {
        1 => options.sample_rate = Rate::new(1_000_000, 1),
        2 => options.sample_rate = Rate::new(1, u64::MAX >> (choice / 16 * 4)),
        3 => options.sample_rate = Rate::new(u64::MAX >> (choice / 16 * 4), 1),
        4 => options.threshold = Some(f64::from(choice / 16) / 4.0 - 1.0),
        5 => options.three_levels = Some(choice & 16 != 0),
        6 => (options.three_levels, options.threshold) = (Some(true), Some(0.25)),
        7 => options.bit_rate = Rate::new(10u64.pow((choice / 16).into()), 1),
        8 => options.decimal_comma = Some(choice & 16 != 0),
        9 => options.time_column = Some((choice / 16).into()),
        10 => options.unit_size = (choice / 16).into(),
        11 => options.bit_order = BitOrder::Msb,
        _ => {}
    }
    options
}

fn fuzz(data: &[u8], format: Format, prepare: fn(u8, &[u8]) -> Vec<u8>) {
    let Some((&[mode, choice], data)) = data.split_first_chunk() else {
        return;
    };
    if mode % 8 == 7 {
        return written::round_trip(format, data);
    }
    let file = prepare(mode, data);
    let options = options((mode & SNIFFED == 0).then_some(format), choice);
    if mode % 8 == 6 {
        return gzip::damaged_after(&file, mode / 16, &options);
    }
    let whole = Contents::of_file(&file, &options, None);
    match (mode % 8, whole.changes.last()) {
        // A pipe that seems silent, as a thread on a busy machine may, makes a reader guess early.
        (1, _) => {
            let piped = || Contents::of_pipe(&file, &options, usize::from(mode / 16) + 1);
            assert!(
                (0..2).any(|_| piped().agrees_with(&whole)),
                "whole: {whole:?}\npiped: {:?}",
                piped()
            );
        }
        (2, Some(last)) if whole.is_complete() => {
            let own: Vec<_> = whole
                .changes
                .iter()
                .filter(|change| change.channel == last.channel)
                .copied()
                .collect();
            assert_eq!(
                Contents::of_file(&file, &options, Some(last.channel)).changes,
                own,
                "a channel reads differently alone"
            );
        }
        _ => {}
    }
}

fn as_it_is(_: u8, data: &[u8]) -> Vec<u8> {
    data.into()
}

/// An archive with right checksums, which mutation alone would never reach.
fn zipped(mode: u8, data: &[u8]) -> Vec<u8> {
    if mode & 16 != 0 {
        return data.into();
    }
    let mut archive = rawzip::ZipArchiveWriter::new(Vec::new());
    for member in data.split(|octet| *octet == MEMBER).take(16) {
        let mut halves = member.splitn(2, |octet| *octet == b'\n');
        let name = String::from_utf8_lossy(halves.next().unwrap_or_default());
        let (mut entry, checks) = archive.new_file(&name).start().unwrap();
        let mut writer = checks.wrap(&mut entry);
        writer.write_all(halves.next().unwrap_or_default()).unwrap();
        let (_, descriptor) = writer.finish().unwrap();
        entry.finish(descriptor).unwrap();
    }
    archive.finish().unwrap()
}

/// VCD.
pub fn vcd(data: &[u8]) {
    fuzz(data, Format::Vcd, as_it_is);
}

/// sigrok and DSView sessions: members to be zipped, or with bit 4 of the mode, an archive.
pub fn sigrok(data: &[u8]) {
    fuzz(data, Format::Sr, zipped);
}

/// A zipped capture, spelt as for [`sigrok`]. Its format is always left to be found.
pub fn zip(data: &[u8]) {
    if let Some((mode, rest)) = data.split_first() {
        fuzz(&[&[mode | SNIFFED], rest].concat(), Format::Sr, zipped);
    }
}

/// FST.
pub fn fst(data: &[u8]) {
    fuzz(data, Format::Fst, as_it_is);
}

/// PCM without a header.
pub fn pcm(data: &[u8]) {
    fuzz(data, Format::Pcm, as_it_is);
}

/// CSV.
pub fn csv(data: &[u8]) {
    fuzz(data, Format::Csv, as_it_is);
}

/// WAV.
pub fn wav(data: &[u8]) {
    fuzz(data, Format::Wav, as_it_is);
}

/// Saleae's binary exports.
pub fn saleae(data: &[u8]) {
    fuzz(data, Format::Saleae, as_it_is);
}

/// pcap and pcapng.
pub fn pcap(data: &[u8]) {
    fuzz(data, Format::Pcap, as_it_is);
}

/// The formats without a header, in the order in which one more octet at the front chooses them.
pub const PLAIN: [Format; 4] = [Format::Bits, Format::Packed, Format::Hex, Format::Raw];

/// `bits`, `packed`, `hex` and `raw`.
pub fn plain(data: &[u8]) {
    if let Some((format, data)) = data.split_first() {
        fuzz(data, PLAIN[usize::from(format % 4)], as_it_is);
    }
}
