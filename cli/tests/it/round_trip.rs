//! `encode`, and `decode --json | encode -`.

use std::process::Command;

use serde_json::Value;

use crate::support::{A, B, Bench, F, has_tool};

const SDLC: &str = r#"{"bytes":"c193","direction":"command"} {"bytes":"c173","direction":"reply"}
{"bytes":"c110ff7e00000000fe","direction":"command"} {"bytes":"c131","direction":"reply"}"#;
const NAL: &str = r#"{"protocol":"nal","word":"95400000","direction":"command"} {"word":"9544beef","direction":"reply"}
{"house":5,"device":2,"command":"DO","data":"1234","direction":"command"} {"word":"95111234","direction":"reply"}"#;
const DATACON: &str = r#"{"protocol":"datacon","set":true,"address":"2a","magnitude":"7ff","command":"81"}
{"set":true,"address":42,"magnitude":2047,"direction":"reply"}"#;
const DATACON2: &str =
    r#"{"protocol":"datacon2","word":"2a0007ff"} {"word":"2a000123","direction":"reply"}"#;

fn without_positions(mut records: Vec<Value>) -> Vec<Value> {
    for record in &mut records {
        record
            .as_object_mut()
            .unwrap()
            .retain(|key, _| !["start", "end", "bit", "line"].contains(&key.as_str()));
    }
    records
}

/// Encodes, decodes without options, and checks that doing both again changes nothing.
fn through(frames: &str, file: &str, options: &str) -> crate::support::Ran {
    let bench = Bench::new();
    let encode = |frames: &str| {
        let ran = bench.pipe(&format!("encode - -o {file} {options}"), frames);
        assert_eq!(ran.code, 0, "{ran:?}");
        bench.run(&format!("decode {file} --json"))
    };
    let first = encode(frames);
    assert_eq!(
        without_positions(encode(&first.out).json()),
        without_positions(first.json()),
        "{file} {options}"
    );
    first
}

#[test]
fn sdlc_survives_every_line_code_and_file_format() {
    let codes = ["nrz", "nrzi", "pdm", "ro", "fm0", "fm1", "manchester"];
    let lines = codes.iter().flat_map(|code| {
        ["", "--invert", "--bipolar"]
            .map(|more| ("a.vcd", format!("--line {code} --rate 153.6k {more}")))
    });
    let others = [
        ("a.sr", "--clock clock"),
        (
            "a.sr",
            "--clock clock --line nrzi --clock-edge falling --fcs 32",
        ),
        ("a.csv", "--line fm0"),
        ("a.wav", "--line nrzi --scrambler g3ruh --rate 9600"),
        ("a.csv", "--line pdm --bipolar"),
        ("a.raw", "--line manchester"),
        ("a.bits", "--line nrzi"),
        ("a.bin", "--bit-order msb --scrambler g3ruh"),
        ("a.hex", "--fcs 32"),
        ("a.pcap", ""),
    ];
    for (file, options) in lines.chain(others.map(|(file, options)| (file, options.to_owned()))) {
        let ran = through(SDLC, file, &options);
        assert_eq!(
            ran.field("bytes"),
            ["c193", "c173", "c110ff7e00000000fe", "c131"],
            "{file} {options}: {ran:?}"
        );
        if !["a.bits", "a.bin", "a.hex"].contains(&file) {
            assert_eq!(
                ran.field("direction"),
                ["command", "reply", "command", "reply"],
                "{file} {options}"
            );
        }
    }
}

#[test]
fn the_other_protocols_survive_their_formats() {
    for file in ["a.vcd", "a.sr", "a.csv", "a.wav", "a.bits"] {
        assert_eq!(
            through(NAL, file, "").field("word"),
            ["95400000", "9544beef", "95101234", "95111234"],
            "{file}"
        );
        assert_eq!(
            through(DATACON, file, "").field("command"),
            ["81", "00"],
            "{file}"
        );
        assert_eq!(
            through(DATACON2, file, "").field("word"),
            ["2a0007ff", "2a000123"],
            "{file}"
        );
    }
    assert_eq!(
        Bench::new().pipe("encode - -o - --format hex", NAL).out,
        "95400000 9544beef\n95101234 95111234\n"
    );
    assert!(
        Bench::new()
            .pipe("encode - -o - --format bits", DATACON)
            .out
            .starts_with("1100101010011111111111100000010\n")
    );
}

#[test]
fn damaged_frames_are_written_with_their_damage() {
    let bad = A.replacen("10000", "10100", 1);
    let bits = format!("{F}{A}{F}{bad}{F}{B}1111111{F}10101010{F}{A}1{F}101{F}{B}{F}{A}");
    let first = Bench::new().pipe("decode - --json --format bits", bits);
    let expected = [
        "ok",
        "bad-fcs",
        "abort",
        "short",
        "residue",
        "short",
        "ok",
        "truncated",
    ];
    assert_eq!(first.field("status"), expected);
    for file in ["a.bits", "a.vcd"] {
        let again = through(&first.out, file, "");
        assert_eq!(
            (again.field("status"), again.field("bytes")),
            (first.field("status"), first.field("bytes")),
            "{file}"
        );
    }
}

#[test]
fn a_bad_record_is_named_by_its_line_and_field() {
    for (second, cause) in [
        (r#"{"bytes":"c19"}"#, "`bytes`"),
        (r#"{"protocol":"nal","word":"95400000"}"#, "nal"),
        (r#"{"bytes":"c193","status":"fine"}"#, "fine"),
        ("c193", "JSON"),
        ("[]", "array"),
    ] {
        let bench = Bench::new();
        let ran = bench
            .put(
                "in.jsonl",
                format!("\u{feff}{{\"bytes\":\"c193\"}}\r\n{second}\r\n"),
            )
            .run("encode in.jsonl -o a.vcd");
        assert!(
            ran.code == 2 && ran.err.contains("in.jsonl:2: ") && ran.err.contains(cause),
            "{ran:?}"
        );
        assert!(!bench.path("a.vcd").exists());
    }
}

#[test]
fn wireshark_dissects_the_frames_with_their_direction() {
    if !has_tool("tshark") {
        return;
    }
    let bench = Bench::new();
    bench.pipe("encode - -o a.vcd --line nrzi", SDLC);
    assert_eq!(bench.run("decode a.vcd --pcap a.pcap").code, 0);
    let output = Command::new("tshark")
        .arg("-r")
        .arg(bench.path("a.pcap"))
        .output()
        .unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    let lines: Vec<&str> = text.lines().collect();
    assert!(
        lines.len() == 4
            && lines[0].contains("U P, func=SNRM")
            && lines[1].contains("U F, func=UA"),
        "{text}"
    );
}

#[test]
fn sigrok_reads_our_session_and_we_read_its_samples_from_a_pipe() {
    if !has_tool("sigrok-cli") {
        return;
    }
    let bench = Bench::new();
    bench.pipe("encode - -o a.sr --clock clock", SDLC);
    for format in ["binary", "vcd", "csv"] {
        let output = Command::new("sigrok-cli")
            .arg("-i")
            .arg(bench.path("a.sr"))
            .args(["-O", format])
            .output()
            .unwrap();
        assert_eq!(
            bench.pipe("decode - --json", output.stdout).good(),
            ["c193", "c173", "c110ff7e00000000fe", "c131"],
            "{format}"
        );
    }
}
