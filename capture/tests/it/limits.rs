use std::io::{Read, repeat};

use ringwire_capture::{Capture, ErrorKind, Format, limits};

use crate::{archives::session, support::*};

#[test]
fn an_endless_token_row_or_frame_is_refused() {
    let dump = "$var wire 1 ! a $end $enddefinitions $end b";
    for (format, start) in [
        (Format::Vcd, "$"),
        (Format::Vcd, dump),
        (Format::Csv, "t,a\n0,0\n1,1\n2,0\n3,1\n"),
        (Format::Hex, ""),
    ] {
        let endless = start.as_bytes().chain(repeat(b'1'));
        let error = match ringwire_capture::from_reader(
            "a",
            endless,
            &options(|options| options.format = Some(format)),
        ) {
            Ok(Capture::Hex(mut reader)) => reader.read().unwrap_err().to_string(),
            Ok(capture) => Contents::of(&mut waveform(capture)).fault.unwrap(),
            Err(error) => error.to_string(),
        };
        assert_has(&error, &["a:", "limit of"]);
    }
}

#[test]
fn what_a_file_claims_is_held_to_the_limits() {
    let long_scope = format!("$scope module {} $end ", "a".repeat(100_000));
    for (file, limit) in [
        (
            "$scope module a $end "
                .repeat(limits::SCOPE_DEPTH + 1)
                .into_bytes(),
            "256 nested scopes",
        ),
        (
            "$var wire 1 ! a $end ".repeat(limits::SIGNALS + 1).into(),
            "150000 signals",
        ),
        (
            (long_scope + &"$var wire 1 ! a $end ".repeat(200)).into(),
            "octets of signal names",
        ),
        (
            "$var wire 4294967296 ! a $end ".into(),
            "bits in a variable",
        ),
        (
            format!("{}\n", ["0.5"; limits::CHANNELS + 1].join(","))
                .repeat(2)
                .into(),
            "256 channels",
        ),
        (
            session("unitsize=4000000000\nprobe1=a\n", &[]),
            "octets in a sample",
        ),
        (
            session(&" ".repeat(limits::METADATA), &[]),
            "octets of metadata",
        ),
        (
            zip(&(0..3000)
                .map(|index| (format!("x{index}"), ""))
                .collect::<Vec<_>>()),
            "archive entries",
        ),
    ] {
        let error = open_with("big", file, &options(|_| {})).err().expect(limit);
        assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
        assert_has(&error.to_string(), &["big:", limit]);
    }
}

#[test]
fn a_dump_of_mostly_other_signals_comes_in_small_batches() {
    let header = "$var wire 1 ! a $end $var wire 1 # b $end $enddefinitions $end #0 0! ";
    let others: String = (1..60_000)
        .map(|time| format!("#{time} {}# ", time % 2))
        .collect();
    let mut dump = waveform(open("a.vcd", [header, &others, "1!"].concat()));
    dump.select(&[0]);
    let batches: Vec<_> = std::iter::from_fn(|| Some(dump.read().unwrap()?.len())).collect();
    assert!(batches.len() > 4);
    assert_eq!(batches.iter().sum::<usize>(), 2);
}
