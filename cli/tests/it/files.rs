//! Exit statuses, messages, and never losing anything.

use std::io::Write;

use crate::support::{A, B, Bench, F, stuffed};

#[test]
fn a_fault_far_into_a_long_packed_file_has_its_number_and_place() {
    // Eight of anything fill whole octets.
    let pack = |bits: String| -> Vec<u8> {
        let octet = |digits: &[u8]| {
            digits
                .iter()
                .rfold(0, |octet, digit| octet << 1 | digit & 1)
        };
        bits.as_bytes().chunks(8).map(octet).collect()
    };
    let frame = format!("{F}{}{F}", stuffed(b"ringwire"));
    let sound = pack(frame.repeat(8)).repeat(20_000);
    let damaged = pack(frame.replacen("0100", "0000", 1) + &frame.repeat(7));
    let bench = Bench::new();
    bench.put("a.bin", [&sound[..], &damaged, &sound].concat());
    let ran = bench.run(
        "check a.bin --json --format packed --protocol sdlc --line nrz --fcs 16 --control opaque",
    );
    let [violation, verdict] = &ran.json()[..] else {
        panic!("{ran:?}")
    };
    assert_eq!(violation["rule"], "sdlc-fcs");
    assert_eq!(violation["frame"], 160_001);
    assert_eq!(violation["bit"], sound.len() * 8);
    assert_eq!(verdict["frames"], 320_008);
}

#[test]
fn frames_before_a_fault_are_still_printed() {
    let ran = Bench::new()
        .put("a.bits", format!("{F}{A}{F}\n{F}2{B}{F}\n"))
        .run("decode a.bits --json --format bits");
    assert_eq!((ran.code, ran.good()), (2, vec!["c193".to_owned()]));
    assert!(ran.err.contains("a.bits:2: "), "{ran:?}");
}

#[test]
fn several_files_get_a_verdict_each_in_order_and_the_worst_status() {
    let bench = Bench::new();
    bench
        .put("good.hex", "c193277a\n")
        .put("bad.hex", "c193277a\nc193277b\n")
        .put("empty.bits", "1111\n");
    let ran = bench.run("check --json good.hex bad.hex absent.hex empty.bits good.hex");
    assert_eq!(
        (ran.code, ran.field("verdict").join(" ")),
        (2, "pass fail fail fail pass".into())
    );
    assert_eq!(
        (ran.field("rule"), &ran.json()[1]["line"]),
        (vec!["sdlc-fcs".to_owned()], &2.into())
    );
    assert_eq!(
        (
            bench.run("check good.hex bad.hex").code,
            bench.run("check good.hex good.hex").code
        ),
        (1, 0)
    );
}

#[test]
fn a_nal_echo_fault_is_drawn_under_the_word_that_was_sent() {
    let ran = Bench::new().pipe("check - --format hex", "95101234 95111235\n");
    let drawing = "
             sync house device command response data
    sent     1    00101 010    0010    000      0001001000110100
    returned 1    00101 010    0010    001      0001001000110101
                                                               ^
";
    assert!(
        ran.code == 1
            && ran.out.contains("t31 (data)")
            && ran.out.contains(drawing)
            && !ran.out.contains('\x1b'),
        "{}",
        ran.out
    );
}

#[test]
fn one_missing_frame_shows_as_one() {
    let bench = Bench::new();
    let record = |bytes: &&str| format!("{{\"bytes\":\"{bytes}\"}}\n");
    bench.put(
        "all.jsonl",
        ["c111", "c111", "c193", "c173", "c111", "c111"]
            .iter()
            .map(record)
            .collect::<String>(),
    );
    for (frames, rules) in [
        (
            &["c111", "c111", "c193", "c173", "c111", "c111"][..],
            &[][..],
        ),
        (
            &["c111", "c111", "c173", "c111", "c111"],
            &["against-missing"],
        ),
        (
            &["c111", "c193", "c173", "c111", "c111"],
            &["against-missing"],
        ),
        (
            &["c111", "c111", "c193", "c173", "c111"],
            &["against-missing"],
        ),
        (
            &["c111", "c153", "c111", "c193", "c173", "c111", "c111"],
            &["against-extra"],
        ),
        (
            &["c131", "c111", "c193", "c173", "c111", "c111"],
            &["against-differs"],
        ),
    ] {
        bench.pipe(
            "encode - -o a.bits",
            frames.iter().map(record).collect::<String>(),
        );
        assert_eq!(
            bench
                .run("check a.bits --json --against all.jsonl")
                .field("rule"),
            rules,
            "{frames:?}"
        );
    }
}

#[test]
fn an_output_never_replaces_an_input_and_survives_a_failed_run() {
    let bench = Bench::new();
    bench
        .put("a.hex", "c193277a\n")
        .put("cut.hex", "c193277a\nzz\n")
        .put("old", "old")
        .put("in.vcd", r#"{"bytes":"c193"}"#);
    for line in [
        "decode a.hex --pcap ./a.hex",
        "check a.hex --html a.hex",
        "encode in.vcd -o in.vcd",
        "check a.hex --against in.vcd --html in.vcd",
        "decode cut.hex --pcap old",
        "decode cut.hex --html old",
        "check cut.hex --html old",
        "encode a.hex -o old --format vcd",
    ] {
        assert_eq!(bench.run(line).code, 2, "{line}");
    }
    assert_eq!(
        (bench.get("a.hex"), bench.get("old")),
        (b"c193277a\n".to_vec(), b"old".to_vec())
    );
    assert_eq!(std::fs::read_dir(bench.path("")).unwrap().count(), 4);
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let bench = Bench::new();
    bench
        .put("a.hex", "c193277a\n")
        .put("a.jsonl", r#"{"bytes":"c193"}"#);
    for line in [
        "decode a.hex --pcap /dev/full",
        "check a.hex --html /dev/full",
        "encode a.jsonl -o /dev/full --format vcd",
    ] {
        assert_eq!(bench.run(line).code, 2, "{line}");
    }
    for line in ["decode a.hex", "check a.hex", "info a.hex"] {
        let full = std::fs::File::options()
            .write(true)
            .open("/dev/full")
            .unwrap();
        assert_eq!(
            bench
                .command(line)
                .stdout(full)
                .output()
                .unwrap()
                .status
                .code(),
            Some(2),
            "{line}"
        );
    }
}

#[test]
fn a_closed_pipe_ends_an_endless_run_quietly() {
    for (line, frame, code) in [
        ("decode - -q --format hex", "c193277a\n", 0),
        ("check - -q --format hex --fcs 16", "c193277b\n", 1),
    ] {
        let bench = Bench::new();
        let mut child = bench.command(line).spawn().unwrap();
        drop(child.stdout.take());
        let mut stdin = child.stdin.take().unwrap();
        while stdin.write_all(frame.repeat(1000).as_bytes()).is_ok() {}
        let output = child.wait_with_output().unwrap();
        assert_eq!(
            (output.status.code(), output.stderr),
            (Some(code), Vec::new())
        );
    }
}

#[test]
fn control_characters_from_a_file_never_reach_the_terminal() {
    let bench = Bench::new();
    bench
        .put(
            "a.vcd",
            "$var wire 1 ! r\x1b[2J\u{9b}x $end $enddefinitions $end #0 0! #5 1! #9 0!",
        )
        .put("b.jsonl", "{\"status\":\"\\u001b[2J\"}");
    for line in [
        "info a.vcd",
        "info a.vcd --json",
        "decode a.vcd",
        "check a.vcd --data none",
        "encode b.jsonl -o b.vcd",
        "check '\x1b[2J' a.vcd",
        "info a.vcd --line '\x1b[2J'",
    ] {
        let ran = bench.run(line);
        let text = ran.out + &ran.err;
        assert!(
            text.contains("[2J") && !text.contains(['\x1b', '\u{9b}']),
            "{line}: {text}"
        );
    }
}

#[test]
fn a_bad_option_is_named_with_status_2() {
    let bench = Bench::new();
    bench.put("a.bits", format!("{F}{A}{F}"));
    for (options, cause) in [
        ("--rate 0", "--rate"),
        ("--line fm2", "nrzi"),
        ("--max-frame 1G", "limit"),
        ("--threshold nan", "--threshold"),
        ("--line pdm", "nrzi"),
        ("--data rx", "channels"),
    ] {
        let ran = bench.run(&format!("decode a.bits {options}"));
        assert!(ran.code == 2 && ran.err.contains(cause), "{ran:?}");
    }
}

#[test]
fn the_manual_page_and_the_completions_cover_the_subcommands() {
    for line in [
        "man",
        "completions bash",
        "completions zsh",
        "completions fish",
    ] {
        let ran = Bench::new().run(line);
        assert!(
            ran.code == 0
                && ["decode", "scrambler", "against"]
                    .iter()
                    .all(|word| ran.out.contains(word)),
            "{line}"
        );
    }
}
