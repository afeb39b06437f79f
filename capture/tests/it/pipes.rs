//! In each test the writer stays open, so a reader that waited for more would never return.

use std::io::{PipeWriter, Write};

use ringwire_capture::{Capture, Options};

use crate::{signals, support::*};

fn live(start: &[u8]) -> (Capture, PipeWriter) {
    let (reader, mut writer) = std::io::pipe().unwrap();
    writer.write_all(start).unwrap();
    (
        ringwire_capture::from_reader("-", reader, &Options::default()).unwrap(),
        writer,
    )
}

fn assert_delivers(start: &[u8], changes: usize) {
    let (capture, _writer) = live(start);
    let (mut waveform, mut seen) = (waveform(capture), 0);
    waveform.select(&[0]);
    while seen < changes {
        seen += waveform.read().unwrap().unwrap().len();
    }
    assert_eq!(seen, changes);
}

#[test]
fn raw_samples_are_delivered_as_they_arrive() {
    assert_delivers(&[0, 0, 0, 1, 1, 1, 0, 0, 0, 1], 4);
}

#[test]
fn the_last_value_of_a_silent_vcd_is_delivered() {
    assert_delivers(
        b"$var wire 1 ! a $end $enddefinitions $end #0 0! #5 1!\n",
        2,
    );
}

#[test]
fn rows_are_delivered_as_they_arrive() {
    assert_delivers(b"time,a\n0,0.1\n1,3.3\n2,3.3\n3,0.1\n4,0.1\n", 3);
}

#[test]
fn a_silent_analog_stream_is_sliced_without_a_full_window() {
    assert_delivers(&signals::wav(&[-0.5, -0.5, 0.5, 0.5, -0.5, -0.5], 8000), 3);
}

#[test]
fn a_typed_line_is_delivered_when_it_ends() {
    let (Capture::Hex(mut reader), mut writer) = live(b"c193\n") else {
        panic!("not hex")
    };
    assert_eq!(reader.read().unwrap().unwrap().octets, [0xc1, 0x93]);
    writer.write_all(b"c173\n").unwrap();
    assert_eq!(reader.read().unwrap().unwrap().octets, [0xc1, 0x73]);
}
