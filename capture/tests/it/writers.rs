use std::time::Duration;

use ringwire_capture::{BitOrder, BitWriter, Capture, Format, PacketWriter, WaveformWriter};
use ringwire_codec::{Bits, Change, Level};

use crate::support::*;

fn write(
    format: Format,
    channels: &[(&str, bool)],
    rate: &str,
    changes: &[(u64, u32, Level)],
) -> std::io::Result<Vec<u8>> {
    let mut writer = WaveformWriter::new(Vec::new(), format, channels, rate.parse().unwrap())?;
    for &(time, channel, level) in changes {
        writer.write(&[Change {
            time,
            channel,
            level,
        }])?;
    }
    writer.finish(10)
}

fn two_wires(format: Format, rate: &str) -> Vec<u8> {
    let changes = [
        (0, 0, true),
        (2, 1, true),
        (3, 0, false),
        (3, 1, false),
        (7, 0, true),
    ];
    write(
        format,
        &[("data", false), ("clock", false)],
        rate,
        &changes.map(|(time, channel, high)| (time, channel, high.into())),
    )
    .unwrap()
}

const SAMPLES: [u8; 10] = [1, 1, 3, 0, 0, 0, 0, 1, 1, 1];

#[test]
fn what_is_written_reads_back() {
    assert_eq!(two_wires(Format::Raw, "1"), SAMPLES);
    for format in [Format::Vcd, Format::Sr, Format::Csv] {
        let found = contents("-", two_wires(format, "8M"));
        assert_eq!(found.names, ["data", "clock"]);
        assert_eq!(
            found.wires,
            [
                wire(true, &[0.0, 375e-9, 875e-9]),
                wire(false, &[0.0, 250e-9, 375e-9])
            ],
            "{format}"
        );
    }
    assert_eq!(
        contents("-", two_wires(Format::Wav, "1")).wires,
        [wire(true, &[0.0, 2.5, 6.5]), wire(false, &[0.0, 1.5, 2.5])]
    );
}

#[test]
fn three_levels_survive_csv_and_wav() {
    let changes = [
        (0, 0, Level::Low),
        (3, 0, Level::High),
        (5, 0, Level::Negative),
        (7, 0, Level::Low),
    ];
    for format in [Format::Csv, Format::Wav] {
        let found = contents(
            "-",
            write(format, &[("data", true)], "1", &changes).unwrap(),
        );
        assert_eq!(
            found.wires,
            [changes.map(|(time, _, level)| ((time as f64 - 0.5).max(0.0), level))]
        );
    }
}

#[test]
fn hound_reads_our_wav() {
    let file = two_wires(Format::Wav, "48k");
    let mut reader = hound::WavReader::new(&file[..]).unwrap();
    assert_eq!(
        (reader.spec().sample_rate, reader.spec().channels),
        (48_000, 2)
    );
    assert!(
        reader
            .samples::<i16>()
            .map(|sample| sample.unwrap() > 0)
            .eq(SAMPLES
                .iter()
                .flat_map(|sample| [sample & 1 != 0, sample & 2 != 0]))
    );
}

#[test]
fn sigrok_reads_our_sessions_and_dumps() {
    let folder = tempfile::tempdir().unwrap();
    for format in [Format::Sr, Format::Vcd] {
        let path = folder.path().join(format!("a.{format}"));
        std::fs::write(&path, two_wires(format, "1M")).unwrap();
        let Some(table) = tool("sigrok-cli", &["-i", path.to_str().unwrap(), "-O", "csv"]) else {
            return;
        };
        let rows: String = SAMPLES
            .iter()
            .map(|sample| format!("{},{}\n", sample & 1, sample >> 1))
            .collect();
        assert_has(
            &String::from_utf8_lossy(&table),
            &["data, clock", &format!("logic\n{rows}")],
        );
        assert_eq!(
            contents("-", table).wires[0],
            wire(true, &[0.0, 3e-6, 7e-6])
        );
    }
}

#[test]
fn a_rate_with_no_exact_timescale_does_not_drift() {
    let file = write(
        Format::Vcd,
        &[("a", false)],
        "153.6k",
        &[(1, 0, Level::High), (153_600 * 3600, 0, Level::Low)],
    )
    .unwrap();
    assert_eq!(
        contents("-", file).wires,
        [wire(false, &[0.0, 6.51e-6, 3600.0])]
    );
}

#[test]
fn a_name_is_never_a_formula() {
    let file = write(
        Format::Csv,
        &[("=1+1", false), ("@a,\"b\"", false)],
        "1",
        &[],
    )
    .unwrap();
    assert!(file.starts_with(b"Time [s],'=1+1,\"'@a,\"\"b\"\"\"\n"));
    assert_eq!(contents("a.csv", file).names, ["=1+1", "@a,\"b\""]);
}

#[test]
fn what_a_format_cannot_hold_is_refused() {
    let refusal = |format, three, rate, changes: &[_]| {
        write(format, &[("a", three)], rate, changes)
            .unwrap_err()
            .to_string()
    };
    assert_has(&refusal(Format::Sr, true, "1", &[]), &["three levels"]);
    assert_has(&refusal(Format::Wav, false, "0.5", &[]), &["sample rate"]);
    assert_has(
        &refusal(Format::Dsl, false, "1", &[]),
        &["cannot be written as dsl"],
    );
    assert_has(
        &refusal(Format::Csv, false, "1", &[(1 << 40, 0, Level::High)]),
        &["limit", "write VCD"],
    );
    assert_has(
        &refusal(
            Format::Vcd,
            false,
            "1",
            &[(2, 0, Level::High), (1, 0, Level::Low)],
        ),
        &["backwards"],
    );
}

#[test]
fn the_last_packed_octet_is_filled_with_ones() {
    let written = |mut writer: BitWriter<Vec<u8>>| {
        let bits = Bits::from_slice(&[0xc1, 0x02]);
        writer.write(&bits[..3]).unwrap();
        writer.end_line().unwrap();
        writer.write(&bits[3..11]).unwrap();
        writer.finish().unwrap()
    };
    assert_eq!(written(BitWriter::text(Vec::new())), b"100\n00011010\n");
    assert_eq!(
        written(BitWriter::packed(Vec::new(), BitOrder::Lsb)),
        [0xc1, 0xfa]
    );
    assert_eq!(
        written(BitWriter::packed(Vec::new(), BitOrder::Msb)),
        [0x83, 0x5f]
    );
}

fn packets(directed: bool) -> Vec<u8> {
    let mut writer = PacketWriter::new(Vec::new(), directed).unwrap();
    writer
        .write(Duration::new(1, 5), Some(true), &[0xc1, 0x93])
        .unwrap();
    writer
        .write(Duration::new(2, 0), Some(false), &[0xc1, 0x73])
        .unwrap();
    writer.finish().unwrap()
}

#[test]
fn packets_read_back_with_their_direction() {
    for directed in [false, true] {
        let Capture::Packets(mut reader) = open("-", packets(directed)) else {
            panic!("not packets")
        };
        for expected in [
            (1_000_000_005, directed.then_some(true), &[0xc1, 0x93][..]),
            (2_000_000_000, directed.then_some(false), &[0xc1, 0x73]),
        ] {
            let packet = reader.read().unwrap().unwrap();
            assert_eq!((packet.time, packet.sent, packet.octets), expected);
        }
    }
}

#[test]
fn wireshark_dissects_our_packets() {
    let file = tempfile::NamedTempFile::new().unwrap();
    for (directed, expected) in [
        (false, ["SDLC", "func=UA"]),
        (true, ["U P, func=SNRM", "U F, func=UA"]),
    ] {
        std::fs::write(&file, packets(directed)).unwrap();
        let Some(summary) = tool("tshark", &["-r", file.path().to_str().unwrap()]) else {
            return;
        };
        assert_has(&String::from_utf8_lossy(&summary), &expected);
    }
}
