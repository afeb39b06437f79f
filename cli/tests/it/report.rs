//! The HTML report, driven in headless Chromium.

use std::process::Command;

use serde_json::{Value, json};

use crate::support::{A, Bench, F, has_tool, root};

/// Runs `steps` in the page with the helpers of `report.js`, and gives what they return.
fn browse(bench: &Bench, steps: &str) -> Value {
    let page = String::from_utf8(bench.get("a.html")).unwrap();
    bench.put(
        "driven.html",
        format!(
            "{page}<script>{}\ndrive(() => {{ {steps} }});</script>",
            include_str!("report.js")
        ),
    );
    let mut chromium = Command::new("chromium");
    chromium.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
    ]);
    chromium.args([
        "--disable-component-update",
        "--disable-sync",
        "--window-size=1200,800",
        "--dump-dom",
    ]);
    // Chromium's sandbox refuses to run as root.
    let root = Command::new("id")
        .arg("-u")
        .output()
        .is_ok_and(|id| id.stdout == b"0\n");
    chromium.args(root.then_some("--no-sandbox")).arg(format!(
        "--user-data-dir={}",
        bench.path("profile").display()
    ));
    let dom = String::from_utf8(
        chromium
            .arg(bench.path("driven.html"))
            .output()
            .unwrap()
            .stdout,
    )
    .unwrap();
    let result = dom
        .split_once("<output>")
        .and_then(|(_, rest)| rest.split_once("</output>"))
        .expect("the page ran");
    serde_json::from_str(result.0).unwrap()
}

#[test]
fn a_bad_frame_is_one_click_away_and_the_page_works_from_the_keyboard() {
    if !has_tool("chromium") {
        return;
    }
    let bench = Bench::new();
    assert_eq!(
        bench
            .on(
                "check --html a.html",
                &root().join("examples/captures/bad-frame.vcd")
            )
            .code,
        1
    );
    let steps = "
        click('#rows .row');
        const elsewhere = painted('wrong');
        click('#rows .violation');
        const fault = [text('#verdict'), text('#detail p'), all('#detail mark').length, painted('wrong'), painted('inserted'), painted('ahead')];
        const views = ['+', 'ArrowRight', '0'].map((key) => { press(key); return view(); });
        press('End', '#table');
        const last = text('#detail p');
        press('n');
        const back = text('#detail b');
        type('ua reply');
        const light = background();
        click('#theme');
        return [elsewhere, fault, new Set(views).size, last, back, all('#rows .row').length, light !== background()];";
    let fault = json!([
        "fail",
        "Frame 3, bad-fcs: FCS 1e43, expected 1a43",
        1,
        true,
        true,
        true
    ]);
    assert_eq!(
        browse(&bench, steps),
        json!([false, fault, 3, "Frame 6, ok: c1 UA F", "sdlc-fcs", 2, true])
    );
}

#[test]
fn a_nal_word_stands_above_its_echo_and_names_stay_text() {
    if !has_tool("chromium") {
        return;
    }
    let bench = Bench::new();
    let frames = bench
        .on("decode --json", &root().join("examples/captures/echo.hex"))
        .out;
    let (file, wire) = ("<img src=x onerror=alert(1)>.vcd", "</script><b>&");
    bench.pipe(&format!("encode - -o '{file}' --data '{wire}'"), frames);
    assert_eq!(bench.run(&format!("check '{file}' --html a.html")).code, 1);
    let steps = "return [all('#detail tr').slice(1).map((row) => row.textContent), text('#file') === document.title.slice(0, -6),
        text('#settings').includes('/script'), all('header img, header b').length];";
    let words = [
        format!("sent{:b}", 0x9510_1234u32),
        format!("returned{:b}", 0x9511_1634u32),
    ];
    assert_eq!(browse(&bench, steps), json!([words, true, true, 0]));
}

#[test]
fn a_large_capture_stays_under_20_mb_and_keeps_its_late_violation() {
    let bench = Bench::new();
    let good = format!("{F}{A}");
    bench.put(
        "a.bits",
        format!(
            "{}{F}{}{}{F}",
            good.repeat(230_000),
            A.replacen("10000", "10100", 1),
            good.repeat(30_000)
        ),
    );
    assert_eq!(bench.run("check a.bits --html a.html").code, 1);
    assert!((15_000_000..20_000_000).contains(&bench.get("a.html").len()));
    if has_tool("chromium") {
        let steps = "const fault = [text('#detail p').slice(0, 21), painted('wrong')];
            press('0');
            return [fault, text('#notes').startsWith('Left out'), all('#rows .row').length < 60];";
        assert_eq!(
            browse(&bench, steps),
            json!([["Frame 230001, bad-fcs", true], true, true])
        );
    }
}
