use crate::support::*;

pub fn session(settings: &str, members: &[(&str, &[u8])]) -> Vec<u8> {
    let metadata = format!("[device 1]\ncapturefile=logic-1\n{settings}");
    zip(&[
        &[("version", &b"2"[..]), ("metadata", metadata.as_bytes())],
        members,
    ]
    .concat())
}

#[test]
fn chunks_are_joined_in_numeric_order() {
    let names: Vec<_> = (1..=11)
        .rev()
        .map(|number| format!("logic-1-{number}"))
        .collect();
    let members: Vec<_> = names
        .iter()
        .map(|name| {
            (
                name.as_str(),
                if name == "logic-1-10" {
                    &[0, 2][..]
                } else {
                    &[0xff, 0xfd]
                },
            )
        })
        .collect();
    let found = contents(
        "a",
        session("samplerate=1 kHz\nunitsize=2\nprobe10=\\srx\n", &members),
    );
    assert_eq!(found.names, [" rx"]);
    assert_eq!(found.wires, [wire(false, &[0.0, 0.009, 0.01])]);
}

#[test]
fn logic_and_analog_share_one_axis() {
    let volts = [0.0f32, 0.0, 3.0, 3.0, 0.0].map(f32::to_le_bytes);
    let members = [
        ("logic-1", &[0, 1, 1, 0, 0][..]),
        ("analog-1-9-1", volts.as_flattened()),
    ];
    let found = contents(
        "a",
        session(
            "samplerate=1 Hz\nunitsize=1\nprobe1=a\nanalog9=b\n",
            &members,
        ),
    );
    assert_eq!(
        found.wires,
        [wire(false, &[0.0, 1.0, 3.0]), wire(false, &[0.0, 1.5, 3.5])]
    );
}

#[test]
fn a_damaged_session_is_explained() {
    let settings = "unitsize=1\nprobe1=a\n";
    let whole = session(settings, &[("logic-1-1", b"01010101")]);
    assert_has(
        &fault("a.sr", &whole[..whole.len() - 30]),
        &["a.sr: ", "cut off"],
    );
    let mut flipped = whole.clone();
    flipped[whole
        .windows(4)
        .position(|window| window == b"0101")
        .unwrap()] ^= 1;
    assert_has(&fault("a.sr", flipped), &["a.sr: ", "checksum"]);
    let gap = contents(
        "a.sr",
        session(settings, &[("logic-1-1", b"01"), ("logic-1-3", b"01")]),
    );
    assert_eq!(gap.edges("a"), 1);
    assert_has(&gap.fault.unwrap(), &["part 2 of `logic-1` is missing"]);
    assert_has(&fault("a.sr", session(settings, &[])), &["no samples"]);
    assert_has(
        &fault("a.sr", session("unitsize=0\nprobe1=a\n", &[])),
        &["unitsize"],
    );
    assert_has(
        &fault(
            "a.sr",
            session("samplerate=0 Hz\nunitsize=1\nprobe1=a\n", &[]),
        ),
        &["--sample-rate"],
    );
}

#[test]
fn dsview_channel_numbers_may_have_gaps() {
    let header = b"[header]\ntotal samples = 76\nsamplerate = 1 Hz\nprobe2 = a\nprobe10 = b\n";
    let members = [
        ("header", &header[..]),
        ("L-10/0", &[0; 10]),
        ("L-2/1", &[0xf0]),
        ("L-2/0", &[1, 0, 0, 0, 0, 0, 0, 0x80, 0xff]),
    ];
    let found = contents("a", zip(&members));
    assert_eq!(found.names, ["a", "b"]);
    assert_eq!(
        found.wires,
        [wire(true, &[0.0, 1.0, 63.0, 72.0]), wire(false, &[0.0])]
    );
}

#[test]
fn other_archives_say_what_to_do() {
    assert_has(
        &fault("a.xlsx", zip(&[("[Content_Types].xml", "")])),
        &["save the sheet as CSV"],
    );
    assert_has(&fault("a.zip", zip(&[("a.vcd", "")])), &["unpack it"]);
}
