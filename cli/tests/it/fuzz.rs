//! `ringwire fuzz`, on a small deframer and small encoders, with a choice of flaws.

use serde_json::Value;

use crate::support::*;

/// It takes the flaw's name as its argument.
const ADAPTER: &str = r#"
import binascii, json, re, sys
flaw = sys.argv[1]
def frames(bits):
    flags = [m.start() for m in re.finditer("01111110" if flaw == "shared" else "(?=01111110)", bits)]
    for start, end in zip(flags, flags[1:]):
        body = bits[start + 8:end].replace("111110", "11111")
        if len(body) < 32 or len(body) % 8 or "111111" in bits[start + 8:end]:
            continue
        octets = [body[at:at + 8] for at in range(0, len(body), 8)]
        if flaw == "unchecked" or binascii.crc_hqx(bytes(int(o, 2) for o in octets), 0xffff) == 0x1d0f:
            frame = bytes(int(o[::-1], 2) for o in octets[:-2])
            if len(frame) > 5 and flaw == "crash":
                sys.exit(3)
            yield {"bytes": frame.hex()}
for line in sys.stdin:
    request = json.loads(line)
    if request["operation"] == "describe":
        answer = {"version": 1, "name": "small", "supports": ["sdlc", "decode", "bits"]}
    elif flaw == "skip":
        answer = {"id": request["id"], "skip": "not today"}
    else:
        answer = {"id": request["id"], "frames": list(frames("".join(request["bits"]["data"])))}
    print(json.dumps(answer), flush=True)
"#;

fn fuzz(flaw: &str, options: &str) -> Option<(Bench, Ran)> {
    let bench = has_tool("python3").then(Bench::new)?;
    let ran = bench.put("small.py", ADAPTER).run(&format!(
        "fuzz --adapter 'python3 small.py {flaw}' {options}"
    ));
    Some((bench, ran))
}

/// It takes the operations that it declares, and the flaw's name.
const SENDER: &str = r#"
import binascii, json, sys
operations, flaw = sys.argv[1].split(","), sys.argv[2]
def encode(frame):
    bits = "".join(f"{octet:08b}"[::-1] for octet in frame)
    fcs = binascii.crc_hqx(int(bits, 2).to_bytes(len(frame), "big"), 0xffff) ^ 0xffff
    parts = [bits, f"{fcs:016b}"] if flaw == "seam" else [bits + f"{fcs:016b}"]
    body = "".join(part.replace("11111", "111110") for part in parts)
    return "01111110" * 2 + (body[:200] if flaw == "buffer" else body) + "01111110" + "1" * 9
def transmit(frame, settings):
    half = settings["sample_rate"] // settings["rate"] // 2
    word = int(frame["word"], 16)
    bits = f"1{word:032b}{1 - bin(word).count('1') % 2}"
    one = "NH" if frame.get("direction") == "reply" and flaw != "phase" else "HN"
    halves = one[0] * 3 + one[1] * 3 + "".join(one if bit == "1" else one[::-1] for bit in bits)
    return " ".join(f"{level}{half}" for level in "L" + halves + "L")
for line in sys.stdin:
    request = json.loads(line)
    if request["operation"] == "describe":
        protocol = "sdlc" if "encode" in operations else "datacon2"
        answer = {"version": 1, "name": "sender", "supports": [protocol, *operations]}
    elif request["operation"] == "encode":
        bits = [encode(bytes.fromhex(frame["bytes"])) for frame in request["frames"]]
        answer = {"id": request["id"], "bits": {"data": bits}}
    elif request["operation"] == "transmit":
        wave = transmit(request["frames"][0], request["settings"])
        answer = {"id": request["id"], "wave": {"data": [wave]}}
    else:
        answer = {"id": request["id"], "frames": []}
    print(json.dumps(answer), flush=True)
"#;

/// The vector on which the sender with `flaw` fails and the one without it passes.
fn finding(operation: &str, flaw: &str, options: &str) -> Option<Value> {
    let bench = has_tool("python3").then(Bench::new)?;
    bench.put("sender.py", SENDER);
    let run = |command: &str, flaw: &str| {
        bench.run(&format!(
            "{command} --adapter 'python3 sender.py {operation} {flaw}'"
        ))
    };
    let right = run(&format!("fuzz --cases 40 {options}"), "none");
    assert!(right.err.contains("no difference in 40 "), "{right:?}");
    let ran = run(&format!("fuzz -o found.json {options}"), flaw);
    assert_eq!(ran.code, 1, "{ran:?}");
    let again = |flaw| run("vectors run --no-built-in --file found.json", flaw).code;
    assert_eq!((again(flaw), again("none")), (1, 0));
    Some(vector(&String::from_utf8(bench.get("found.json")).unwrap()))
}

fn vector(text: &str) -> Value {
    serde_json::from_str::<Value>(text).unwrap()["vectors"][0].take()
}

#[test]
fn a_right_deframer_shows_no_difference() {
    let Some((bench, ran)) = fuzz("none", "--cases 150 -o found.json") else {
        return;
    };
    assert_eq!((ran.code, &*ran.out), (0, ""), "{ran:?}");
    assert!(ran.err.contains("no difference in 150 inputs"), "{ran:?}");
    assert!(!bench.path("found.json").exists());
}

#[test]
fn a_difference_is_made_small_and_fails_again_as_a_vector() {
    let Some((bench, ran)) = fuzz("shared", "-o found.json") else {
        return;
    };
    assert_eq!(ran.code, 1, "{ran:?}");
    let found = vector(&String::from_utf8(bench.get("found.json")).unwrap());
    let bits: String = found["bits"]["data"]
        .as_array()
        .unwrap()
        .iter()
        .map(|bits| bits.as_str().unwrap())
        .collect();
    let bits = bits.replace(' ', "");
    // Two flags with one zero, the shortest frame with up to three inserted zeros, and a flag.
    assert!(
        bits.starts_with("011111101111110") && (55..=58).contains(&bits.len()),
        "{bits}"
    );

    let again = |flaw| {
        bench
            .run(&format!(
                "vectors run --no-built-in --file found.json --adapter 'python3 small.py {flaw}'"
            ))
            .code
    };
    assert_eq!((again("shared"), again("none")), (1, 0));
}

#[test]
fn a_seed_gives_the_same_vector_and_a_fault_can_be_left_out() {
    let runs = ["--seed 5", "--seed 5", "--fault none,cut --cases 50"]
        .map(|options| fuzz("unchecked", options));
    let [Some((_, first)), Some((_, second)), Some((_, without))] = runs else {
        return;
    };
    assert_eq!((first.code, &first.out), (1, &second.out));
    assert_eq!(vector(&first.out)["rule"], "sdlc-fcs");
    assert_eq!(without.code, 0, "{without:?}");
}

#[test]
fn a_crash_is_a_difference_and_shrinks_to_the_shortest_frame_that_causes_it() {
    let Some((_, ran)) = fuzz("crash", "") else {
        return;
    };
    assert!(
        ran.code == 1 && ran.err.contains("ended without an answer"),
        "{ran:?}"
    );
    assert_eq!(vector(&ran.out)["frames"][0]["bytes"], "000000000000");
}

#[test]
fn an_adapter_that_cannot_be_compared_never_passes() {
    for (flaw, options, cause) in [
        ("skip", "--cases 3", "skipped every input"),
        ("none", "--protocol nal", "declares no decoder"),
        ("none", "--fault bend", "declares no decoder"),
        ("none", "-o small.py", "small.py"),
    ] {
        let Some((bench, ran)) = fuzz(flaw, options) else {
            return;
        };
        assert!(ran.code == 2 && ran.err.contains(cause), "{ran:?}");
        assert_eq!(bench.get("small.py"), ADAPTER.as_bytes());
    }
    let ran = Bench::new().run("fuzz --adapter 'exit 7'");
    assert!(ran.code == 2 && ran.err.contains("exit 7"), "{ran:?}");
}

#[test]
fn an_adapter_that_only_encodes_is_fuzzed_and_its_finding_made_small() {
    let Some(found) = finding("encode", "seam", "") else {
        return;
    };
    assert_eq!(found["operation"], "encode");
    let frames = found["frames"].as_array().unwrap();
    assert!(
        frames.len() == 1 && frames[0]["bytes"].as_str().unwrap().len() <= 2 * 12,
        "{frames:?}"
    );
}

#[test]
fn the_longest_frame_decides_whether_the_end_of_a_buffer_is_reached() {
    let Some(found) = finding("encode", "buffer", "--max-frame 30") else {
        return;
    };
    // 200 bits hold the FCS and at least 18 octets, and at most 23.
    let octets = found["frames"][0]["bytes"].as_str().unwrap().len() / 2;
    assert!((19..=24).contains(&octets), "{octets}");

    let bench = Bench::new();
    let short = "fuzz --adapter 'python3 sender.py encode buffer' --max-frame 18 --cases 60";
    let ran = bench.put("sender.py", SENDER).run(short);
    assert_eq!(ran.code, 0, "{ran:?}");
}

#[test]
fn an_adapter_that_only_transmits_is_fuzzed_with_replies_too() {
    let Some(found) = finding("transmit", "phase", "") else {
        return;
    };
    assert_eq!(found["operation"], "transmit");
    assert_eq!(
        found["frames"],
        serde_json::json!([{ "word": "00000000", "direction": "reply" }])
    );
}

#[test]
fn an_adapter_that_encodes_well_is_still_tried_as_the_decoder_that_it_declares() {
    let Some(bench) = has_tool("python3").then(Bench::new) else {
        return;
    };
    let ran = bench
        .put("sender.py", SENDER)
        .run("fuzz --adapter 'python3 sender.py encode,decode,bits none'");
    assert_eq!(ran.code, 1, "{ran:?}");
    assert_eq!(vector(&ran.out)["operation"], "decode");
}
