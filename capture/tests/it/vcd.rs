use std::io::{Cursor, Write};

use ringwire_capture::{ChannelKind, ErrorKind, Options};
use ringwire_codec::Level::{High, Low, Negative};

use crate::support::*;

const TWO_WIRES: &str =
    "$timescale 1 s $end $var wire 1 ! a $end $var wire 1 \" b $end $enddefinitions $end\n";
const DESIGN: &str = "$timescale 1s $end
$scope module top $end
$var wire 1 !a tx $end
$var wire 4 # bus [7:4] $end
$var wire 2 % up[0:1] $end
$scope module uart $end
$var wire 1 !a Data $end
$var wire 1 $ tx $end
$var wire 1 & busy $end
$upscope $end
$scope module spi $end
$var wire 1 ' busy $end
$var string 0 ( state $end
$upscope $end
$upscope $end
$enddefinitions $end
#0
$dumpvars x!a bx # b1 % sIDLE ( $end
#1 1!a b10 #
#2 z!a b1x00 #
#3 0!a b10 %
#4 b0110 #
#5 b110 #
";

fn two_wires(body: &str) -> Contents {
    contents("a.vcd", [TWO_WIRES, body].concat())
}

#[test]
fn a_body_may_be_one_line_without_dumpvars() {
    assert_eq!(
        two_wires("#0 1! 0\" #10 0!").wires,
        [wire(true, &[0.0, 10.0]), wire(false, &[0.0])]
    );
}

#[test]
fn either_name_of_an_identifier_selects_its_wire() {
    let mut design = waveform(open("a.vcd", DESIGN));
    for name in [
        "top.tx",
        "tx",
        "top.uart.Data",
        "uart.Data",
        "data",
        "TOP.TX",
    ] {
        assert_eq!(design.find(name).unwrap(), 0, "{name}");
    }
    assert_eq!(design.find("uart.tx").unwrap(), 3);
}

#[test]
fn a_name_that_cannot_be_used_is_explained() {
    let mut design = waveform(open("a.vcd", DESIGN));
    let cases = [
        (
            "busy",
            ErrorKind::Ambiguous,
            "`top.uart.busy`, `top.spi.busy`",
        ),
        (
            "art.tx",
            ErrorKind::NoSuchChannel,
            "there are `top.tx`, `top.bus`",
        ),
        ("bus", ErrorKind::Usage, "bus of 4 bits"),
        ("bus[3]", ErrorKind::Usage, "no bit 3"),
    ];
    for (name, kind, message) in cases {
        let error = design.find(name).unwrap_err();
        assert_eq!(error.kind(), kind);
        assert_has(&error.to_string(), &["a.vcd: ", message]);
    }
}

#[test]
fn unknown_values_leave_a_wire_where_it_was() {
    assert_eq!(contents("a.vcd", DESIGN).wires[0], wire(true, &[1.0, 3.0]));
    assert_eq!(
        two_wires("#0 U! #1 H! #2 W! #3 -! #4 L! #5 b1 !").wires[0],
        wire(true, &[1.0, 4.0, 5.0])
    );
}

#[test]
fn a_bit_of_a_bus_is_numbered_as_declared() {
    let mut design = waveform(open("a.vcd", DESIGN));
    let bits =
        ["bus[5]", "bus[7]", "up[1]", "bus[5]"].map(|name| design.find(name).unwrap() as usize);
    let wires = Contents::of(&mut design).wires;
    assert_eq!(wires[bits[0]], wire(true, &[1.0, 2.0, 4.0]));
    assert_eq!(wires[bits[1]], wire(false, &[1.0, 2.0, 4.0]));
    assert_eq!(wires[bits[2]], wire(true, &[0.0, 3.0]));
    assert_eq!(bits[3], bits[0]);
    assert_eq!(design.bus_edges(1), Some(2));
}

#[test]
fn only_the_selected_channels_are_reported() {
    let mut file = waveform(open("a.vcd", [TWO_WIRES, "#0 0! 0\" #1 1! 1\""].concat()));
    file.select(&[1]);
    assert_eq!(
        Contents::of(&mut file).wires,
        [vec![], wire(false, &[0.0, 1.0])]
    );
}

#[test]
fn a_pulse_that_takes_no_time_is_no_pulse() {
    assert_eq!(
        two_wires("$dumpvars 0! $end #0 1! #5 0! 1\" #5 1! #6 0! 1! 0!").wires[0],
        wire(true, &[0.0, 6.0])
    );
}

#[test]
fn comments_in_the_body_are_passed_over() {
    assert_eq!(
        two_wires("$comment #9 1! $end #0 0! $comment b1 $end #2 1!").wires[0],
        wire(false, &[0.0, 2.0])
    );
}

#[test]
fn an_hour_of_idle_line_is_one_step() {
    let file = "$timescale 1 fs $end $var wire 1 ! a $end $enddefinitions $end #7 0! #3600000000000000007 1!\n";
    let mut file = waveform(open("a.vcd", file));
    assert_eq!(file.start(), 7);
    assert_eq!(Contents::of(&mut file).edges("a"), 1);
    assert_eq!(file.time(), 3_600_000_000_000_000_007);
}

#[test]
fn times_follow_the_timescale() {
    for (header, stamp, seconds) in [
        ("$timescale\n 10ns\n$end", "3", 3e-8),
        ("$timescale 244 US $end", "2", 488e-6),
        ("$timescale 1 ms $end", "3.2", 0.0032),
        ("$timescale 1 s $end $timezero -5 $end", "3", -2.0),
        ("", "3", 3.0),
    ] {
        let file = format!("{header} $var wire 1 ! a $end $enddefinitions $end #0 0! #{stamp} 1!");
        assert_eq!(contents("a", file).wires[0][1], (seconds, High), "{header}");
    }
}

#[test]
fn a_real_variable_is_sliced_and_holds_its_value() {
    let header = "$timescale 1 s $end $var real 64 ! v $end $enddefinitions $end ";
    let mut file = waveform(open(
        "a",
        [header, "#0 r0 ! #10 r3.3 ! #11 r0 ! #50 r3.3 ! #60"].concat(),
    ));
    assert_eq!(file.channels()[0].kind, ChannelKind::Analog);
    assert_eq!(
        Contents::of(&mut file).wires[0],
        wire(false, &[0.0, 10.0, 11.0, 50.0])
    );
    let bipolar = contents(
        "a",
        [
            header,
            "#0 r0 ! #10 r2 ! #11 r-2 ! #12 r0 ! #20 r-2 ! #21 r2 ! #22 r0 ! #40",
        ]
        .concat(),
    );
    let levels = [Low, High, Negative, Low, Negative, High, Low];
    assert_eq!(
        bipolar.wires[0],
        [0.0, 10.0, 11.0, 12.0, 20.0, 21.0, 22.0]
            .into_iter()
            .zip(levels)
            .collect::<Vec<_>>()
    );
}

#[test]
fn what_precedes_a_fault_is_delivered() {
    for (body, message) in [
        ("#3 0!", "a.vcd:3: time goes backwards (#3 after #5)"),
        ("#6 1?", "a.vcd:3: no $var declares the identifier `?`"),
        ("#6 b10", "a.vcd:3: the file ends inside a value"),
        ("#6 b12 !", "a.vcd:3: `12` is not a binary value"),
        (
            "#99999999999999999999",
            "a.vcd:3: the time `99999999999999999999` is not",
        ),
        ("\u{1b}[2J", "a.vcd:3: `\\u{1b}[2J` is neither"),
    ] {
        let found = two_wires(&format!("#0 0! #5 1!\n{body}"));
        assert_eq!(found.wires[0], wire(false, &[0.0, 5.0]));
        assert_has(&found.fault.unwrap(), &[message]);
    }
}

#[test]
fn a_faulty_header_is_explained() {
    assert_has(
        &fault("a.vcd", "$date\n$end\n$timescale 0 ns $end"),
        &["a.vcd:3:", "above zero"],
    );
    assert_has(
        &fault("a.vcd", "$var wire 1 ! a $end\n$scope"),
        &["a.vcd:2:", "cut off"],
    );
    assert_has(
        &fault("a.vcd", "$var wire wide ! a $end"),
        &["a.vcd:1:", "not a variable"],
    );
}

#[test]
fn any_encoding_split_or_compression_reads_alike() {
    let clean = contents("a.vcd", DESIGN);
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(DESIGN.as_bytes()).unwrap();
    for file in saved_forms(DESIGN)
        .into_iter()
        .chain([gzip.finish().unwrap()])
    {
        for piece in [1, 7, 4096] {
            let capture = ringwire_capture::from_reader(
                "wrong.csv",
                Trickle(Cursor::new(file.clone()), piece),
                &Options::default(),
            );
            assert_eq!(Contents::of(&mut waveform(capture.unwrap())), clean);
        }
    }
}

#[test]
fn any_wires_read_the_same_as_scalars_and_as_vectors_however_they_are_spaced() {
    const IDS: [&str; 7] = ["!", "#", "0", "1!", "$a", "b0~", "long_name"];
    for seed in 0..200 {
        let mut random = fastrand::Rng::with_seed(seed);
        let ids = &IDS[..random.usize(1..=IDS.len())];
        let declare = |id| format!("$var wire 1 {id} w{id}w $end\n");
        let header = ids.iter().map(declare).collect::<String>() + "$enddefinitions $end\n";
        let (mut scalars, mut vectors) = (header.clone(), header);
        let (mut time, mut expected) = (
            random.u64(..) >> random.u8(12..64),
            vec![Wire::new(); ids.len()],
        );
        for _ in 0..random.usize(..500) {
            let space = random.choice(["\n", "\r\n", " ", "\t \n"]).unwrap();
            time += random.u64(1..1000);
            scalars += &format!("#{time}{space}");
            vectors += &format!("#{time}e0{space}");
            let mut levels = vec![None; ids.len()];
            for _ in 0..random.usize(..4) {
                let (wire, letter) = (
                    random.usize(..ids.len()),
                    random.choice(*b"0101x").unwrap() as char,
                );
                scalars += &format!("{letter}{}{space}", ids[wire]);
                vectors += &format!("b{letter} {}{space}", ids[wire]);
                levels[wire] = letter
                    .to_digit(2)
                    .map(|bit| (bit == 1).into())
                    .or(levels[wire]);
            }
            for (wire, level) in expected.iter_mut().zip(levels) {
                let is_new = |level: &_| wire.last().is_none_or(|last| last.1 != *level);
                wire.extend(level.filter(is_new).map(|level| (time as f64, level)));
            }
        }
        // A fault among the usual statements has the line that it has among the others.
        let fault = random
            .choice(["", "1?\n", "#1x\n", "#99999999999999999999\n"])
            .unwrap();
        let read = |text| contents("a.vcd", format!("{text}{fault}{:40}", ""));
        let found = read(scalars);
        assert_eq!(found.wires, expected, "seed {seed}");
        assert_eq!(found.fault.is_none(), fault.is_empty());
        assert_eq!(found, read(vectors), "seed {seed}");
    }
}
