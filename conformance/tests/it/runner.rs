//! Adapters that misbehave, written in the shell.

use std::time::Duration;

use ringwire_conformance::run::{Adapter, Outcome, Report, run, serve};
use ringwire_conformance::vector;

const FIRST: &str = "sdlc/framing/address-and-control-only";
const SECOND: &str = "sdlc/framing/check-value";
const DESCRIBES: &str =
    r#"read -r line; echo '{"version":1,"name":"<mock>","supports":["sdlc","decode","bits"]}'"#;

fn on(command: &str, ids: &[&str]) -> Report {
    run(
        &mut Adapter::new(command),
        ids.iter().map(|id| vector::find(id).unwrap()),
    )
}

fn reason(command: &str) -> String {
    let report = on(command, &[FIRST]);
    assert!(
        !report.passed() && report.to_string().starts_with(&format!("failed {FIRST}: ")),
        "{report}"
    );
    report.entries[0].outcome.reason().unwrap().into()
}

fn answering(answer: &str) -> String {
    format!("{DESCRIBES}; read -r line; printf '%s\\n' '{answer}'")
}

#[test]
fn an_adapter_that_cannot_describe_itself_fails_every_vector() {
    for (command, expected) in [
        ("cat", "echoed the request"),
        ("true", "ended without an answer (exit status: 0)"),
        ("echo hello", "answered `hello`"),
        (
            r#"echo '{"version":2,"name":"","supports":[]}'"#,
            "speaks version 2",
        ),
        ("cat /dev/zero", "longer than 16 MiB"),
    ] {
        assert!(
            reason(command).contains(expected),
            "{command}: {}",
            reason(command)
        );
    }
    assert_eq!(on("true", &[FIRST, "nal/word/house-1"]).counts().failed, 2);
}

#[test]
fn an_answer_that_is_not_one_fails_its_vector() {
    for (command, expected) in [
        (format!("{DESCRIBES}; cat"), "echoed the request"),
        (
            format!("{DESCRIBES}; read -r line; exit 3"),
            "exit status: 3",
        ),
        (answering("{}"), "missing field `id`"),
        (
            answering(r#"{"id":"other","frames":[]}"#),
            "answered for `other` instead",
        ),
        (
            answering(&format!(r#"{{"id":"{FIRST}"}}"#)),
            "has no `frames`",
        ),
        (
            answering(&format!(r#"{{"id":"{FIRST}","frames":[]}}"#)),
            "frame 1 is missing: ok c193",
        ),
        (
            answering(&format!(r#"{{"id":"{FIRST}","frames":[{{}}]}}"#)),
            "expected `bytes` c193, saw none",
        ),
        (
            answering(&format!(
                r#"{{"id":"{FIRST}","frames":[{{"bytes":"c193","bit":8}}]}}"#
            )),
            "expected `bit` 0, saw 8",
        ),
        (
            answering(&format!(r#"{{"id":"{FIRST}","error":"\u001b[2J"}}"#)),
            r"an error: \u{1b}[2J",
        ),
    ] {
        assert!(
            reason(&command).contains(expected),
            "{command}: {}",
            reason(&command)
        );
    }
}

#[test]
fn an_adapter_that_crashes_is_started_anew_for_the_next_vector() {
    let answer = format!(r#"{{"id":"{FIRST}","frames":[{{"bytes":"C193"}}]}}"#);
    let command = format!(
        "{DESCRIBES}; while read -r line; do case $line in *check-value*) exit 1;; esac; printf '\\n%s\\r\\n' '{answer}'; done"
    );
    let report = on(&command, &[FIRST, SECOND, FIRST]);
    let outcomes: Vec<_> = report
        .entries
        .iter()
        .map(|entry| entry.outcome.name())
        .collect();
    assert_eq!(outcomes, ["passed", "failed", "passed"]);
}

#[test]
fn an_adapter_that_hangs_is_given_up_after_three_times() {
    let mut adapter =
        Adapter::new(format!("{DESCRIBES}; sleep 600")).with_timeout(Duration::from_millis(400));
    let report = run(
        &mut adapter,
        vector::all()
            .iter()
            .filter(|it| it.needs() == ["sdlc", "decode", "bits"]),
    );
    let reasons: Vec<_> = report
        .entries
        .iter()
        .map(|entry| entry.outcome.reason().unwrap())
        .collect();
    assert!(reasons[0].contains("no answer in 400ms"), "{report}");
    assert!(
        reasons
            .iter()
            .all(|reason| reason.contains("no answer") || reason.starts_with("not run"))
    );
    assert_eq!(report.counts().failed, reasons.len());
    assert!(
        reasons
            .iter()
            .skip(3)
            .all(|reason| reason.starts_with("not run") || reason.contains("describe"))
    );
}

#[test]
fn what_is_not_declared_or_is_declined_is_skipped_and_junit_says_so() {
    let report = on(
        &answering(&format!(r#"{{"id":"{FIRST}","skip":"a \"&\" b"}}"#)),
        &[FIRST, "nal/word/house-1"],
    );
    assert_eq!(
        report.entries[1].outcome,
        Outcome::Skipped("needs nal, fields".into())
    );
    assert!(!report.passed());
    let junit = report.junit();
    assert!(
        junit.contains(
            r#"<testsuites name="&lt;mock&gt;" tests="2" failures="0" errors="0" skipped="2">"#
        ),
        "{junit}"
    );
    assert!(
        junit.contains(r#"<skipped message="a &quot;&amp;&quot; b"/>"#),
        "{junit}"
    );
}

#[test]
fn our_adapter_answers_a_bad_request_with_an_error_and_carries_on() {
    let requests = r#"nonsense
        {"id":"a","operation":"decode","protocol":"sdlc","settings":{"max_frame":99999999999},"bits":{"data":[]}}
        {"id":"b","operation":"encode","protocol":"datacon2","frames":[{"word":"2a0007ff"}]}"#;
    let mut output = Vec::new();
    serve(requests.as_bytes(), &mut output).unwrap();
    let output = String::from_utf8(output).unwrap();
    let lines: Vec<_> = output.lines().collect();
    assert!(
        lines[0].starts_with(r#"{"id":"","error":"request: "#),
        "{output}"
    );
    assert!(
        lines[1].starts_with(r#"{"id":"a","error":"settings.max_frame: "#),
        "{output}"
    );
    assert_eq!(
        lines[2],
        r#"{"id":"b","bits":{"data":["1001010100000000000000111111111111"]}}"#
    );
}
