use ringwire_capture::ChannelKind;
use ringwire_codec::Level::{High, Low, Negative};

use crate::support::*;

const CLEAN: &str = "Time [s],rx,tx\n0.0,0,1\n0.001,1,1\n0.004,0,1\n0.0045,0,0\n0.006,0,0\n";

#[test]
fn rows_need_not_be_evenly_spaced() {
    let mut file = waveform(open("a.csv", "Time [s],D\n0,0\n0.001,1\n0.004,0\n"));
    assert_eq!(
        (file.channels()[0].kind, file.sample_rate()),
        (ChannelKind::Logic, None)
    );
    assert_eq!(
        Contents::of(&mut file).wires,
        [wire(false, &[0.0, 0.001, 0.004])]
    );
}

#[test]
fn a_heading_that_is_a_number_is_no_sample() {
    let mut file = waveform(open(
        "a.csv",
        "x-axis,1\nsecond,Volt\n-3E-06,+0E+00\n-1E-06,+3.3E+00\n+1E-06,+0E+00\n",
    ));
    let found = Contents::of(&mut file);
    assert_eq!(found.names, ["1"]);
    assert_eq!(found.wires, [wire(false, &[-3e-6, -2e-6, 0.0])]);
    assert_eq!(
        (file.samples(0), file.sample_rate()),
        (Some(3), "500k".parse().ok())
    );
}

#[test]
fn a_table_saved_by_a_spreadsheet_reads_as_the_clean_one() {
    let clean = contents("a.csv", CLEAN);
    assert_eq!(
        clean.wires,
        [
            wire(false, &[0.0, 0.001, 0.004]),
            wire(true, &[0.0, 0.0045])
        ]
    );
    let each_row = |edit: &dyn Fn(&str) -> String| {
        CLEAN
            .lines()
            .map(|row| edit(row) + "\n")
            .collect::<String>()
    };
    let quoted = each_row(&|row| format!("\"{}\"", row.replace(',', "\",\"")));
    let tables = [
        CLEAN.replace(',', ";").replace('.', ","),
        CLEAN.replace(',', "\t").replace('.', ","),
        CLEAN.replace(',', " , "),
        CLEAN.replace(',', "  ").replace(" [s]", "[s]"),
        CLEAN.replace("Time [s]", "TIME [S]"),
        CLEAN.replace(",1", ",TRUE").replace(",0", ",FALSE"),
        format!("Run 7, bench B,,\n,,\n{CLEAN},,\nEnd of data,,\n"),
        format!("sep=;\n{}", CLEAN.replace(',', ";")),
        each_row(&|row| format!(",{row},\n,,,")),
        CLEAN.replace(" [s],rx,tx", ",rx,tx\ns,-,-") + "Total,1,3\n",
        "Time\trx\ttx\n0 ms\t0\t1\n1 ms\t1\t1\n4 ms\t0\t1\n4.500 000 ms\t0\t0\n".into(),
        quoted.replace('.', ","),
        quoted,
    ];
    for table in tables {
        for file in saved_forms(&table) {
            assert_eq!(contents("export.txt", file), clean, "{table}");
        }
    }
}

#[test]
fn time_may_be_written_in_many_ways() {
    let forms: [(&[u8], [&str; 3]); 7] = [
        (b"Zeit (\xb5s)", ["0", "1000", "4000"]),
        (b"time_ms", ["0", "1", "4"]),
        (b"t/ns", ["0", "1.000.000", "4.000.000"]),
        (b"Times", ["0 ns", "1.000 000 ms", "4000us"]),
        (
            b"Time [s]",
            [
                "2024-02-29T23:59:59.999Z",
                "2024-03-01T00:00:00Z",
                "2024-03-01T01:00:00.003+01:00",
            ],
        ),
        (
            b"When",
            [
                "01/02/2024 09:59:59,999",
                "01/02/2024 10:00:00",
                "01/02/2024 10:00:00,003",
            ],
        ),
        (b"", ["0", "1e-3", "4E-03"]),
    ];
    for (heading, [a, b, c]) in forms {
        let file = [heading, format!(";D\n{a};0\n{b};1\n{c};0\n").as_bytes()].concat();
        assert_eq!(
            contents("a.csv", file).wires,
            [wire(false, &[0.0, 0.001, 0.004])],
            "{b}"
        );
    }
}

/// Each is 0, 0, 4, 4, 0 and 0 V on `CH1`, a microsecond apart from -2 µs.
#[test]
fn instruments_put_their_settings_above_or_beside_the_data() {
    let rows = |row: &dyn Fn(usize, String, i32) -> String| -> String {
        [0, 0, 4, 4, 0, 0]
            .into_iter()
            .enumerate()
            .map(|(index, volts)| row(index, format!("{}e-6", index as i32 - 2), volts) + "\n")
            .collect()
    };
    let beside = [
        "Record Length,6,",
        "Sample Interval,1e-6,",
        ",,",
        "Source,CH1,",
        "Vertical Scale,2.0,",
        ",,",
    ];
    let files = [
        rows(&|index, time, volts| format!("{},  {time},  {volts}.0,", beside[index])),
        rows(&|index, time, volts| format!("{0},{time},{volts}.0,,{1},{time},0", beside[index], beside[index].replace("CH1", "CH2"))),
        "Record Length,Analog:6\nSample Interval,CH1:0.000001\nVertical Scale,CH1:2.00\nSource,CH1\nSecond,Volt\n".to_owned() + &rows(&|_, time, volts| format!("{time},{volts}")),
        "Points,6,,Source,CH1\nScale,2,,Second,Volt\n".to_owned() + &rows(&|_, time, volts| format!(",,,{time},{volts}")),
        "X,CH1,Start,Increment,\nSequence,Volt,-2e-06,1e-06\n".to_owned() + &rows(&|index, _, volts| format!("{index},{volts},")),
        "CH1(V),t0 = -2e-06s, tInc = 1e-06,\n".to_owned() + &rows(&|_, _, volts| format!("{volts},,")),
        "Time,CH1\n(s),(mV)\n\n".to_owned() + &rows(&|_, time, volts| format!("{time},{volts}000")),
        "Index,Time (s),CH1 (V)\n".to_owned() + &rows(&|index, time, volts| format!("{index},{time},{volts} V")),
        rows(&|_, time, volts| format!("{time} {volts}")),
    ];
    for file in files {
        let mut table = waveform(
            open_with(
                "a.csv",
                &file,
                &options(|options| options.threshold = Some(1.0)),
            )
            .unwrap(),
        );
        assert_eq!(table.sample_rate(), "1M".parse().ok(), "{file}");
        let found = Contents::of(&mut table);
        assert_eq!(
            (&*found.names[0], &found.wires[0]),
            ("CH1", &wire(false, &[-2e-6, -0.75e-6, 1.75e-6])),
            "{file}"
        );
    }
}

#[test]
fn sigrok_gives_its_names_and_rate_in_comments() {
    let comments =
        "; CSV generated by libsigrok 0.5.2\n; Channels (2/8): rx, tx\n; Samplerate: 24 MHz\n";
    for table in [
        "logic,logic\n0,1\n0,1\n0,1\n1,1\n",
        "nanoseconds,logic,logic\n41,0,1\n82,0,1\n123,0,1\n164,1,1\n",
    ] {
        let found = contents("a", [comments, table].concat());
        assert_eq!(found.names, ["rx", "tx"]);
        assert_eq!(found.wires[0], wire(false, &[0.0, 125e-9]));
    }
}

#[test]
fn a_table_without_time_counts_samples() {
    let table = "data,clock\n0,0\n0,1\n1,0\n1,1\n";
    assert_eq!(contents("a.csv", table).wires[0], wire(false, &[0.0, 2.0]));
    let timed = open_with(
        "a.csv",
        table,
        &options(|options| options.sample_rate = "1k".parse().ok()),
    );
    assert_eq!(
        Contents::of(&mut waveform(timed.unwrap())).wires[0],
        wire(false, &[0.0, 0.002])
    );
}

#[test]
fn the_time_column_can_be_named() {
    let read = |column| {
        Contents::of(&mut waveform(
            open_with(
                "a.csv",
                "a,b\n0,2\n1,5\n0,6\n",
                &options(|options| options.time_column = Some(column)),
            )
            .unwrap(),
        ))
    };
    assert_eq!(read(2).wires, [wire(false, &[2.0, 5.0, 6.0])]);
    assert_eq!(read(0).names, ["a", "b"]);
}

#[test]
fn times_printed_too_coarsely_follow_the_declared_interval() {
    let rows: String = (0..400)
        .map(|row| format!("{:.3e},{}\n", 1.0 + f64::from(row) * 1e-4, row / 203))
        .collect();
    assert_eq!(
        contents("a.csv", format!("Sample Interval,1e-4\nTIME,CH1\n{rows}")).wires,
        [wire(false, &[1.0, 1.0203])]
    );
}

#[test]
fn a_column_that_starts_as_zeros_may_turn_out_analog() {
    let pulses = [0, 0, 0, 0, 0, 0, 1, 1, 0, 0, 0, 0, -1, -1, 0, 0, 0, 0];
    let rows: String = [0; 5000]
        .iter()
        .chain(&pulses)
        .chain(&pulses)
        .map(|volts| format!("{volts}\n"))
        .collect();
    let mut file = waveform(open("a.csv", format!("line\n{rows}")));
    let levels: Vec<_> = Contents::of(&mut file).wires[0]
        .iter()
        .map(|change| change.1)
        .collect();
    assert_eq!(
        levels,
        [Low, High, Low, Negative, Low, High, Low, Negative, Low]
    );
    assert_eq!(file.channels()[0].kind, ChannelKind::Analog);
}

#[test]
fn an_ambiguous_comma_names_the_option_that_settles_it() {
    let table = "time;D\n0;0\n1,250;1\n2,500;0\n";
    assert_has(
        &fault("a.csv", table),
        &["a.csv:3:", "`1,250`", "--decimal-comma"],
    );
    assert_has(
        &fault("a.csv", table.replace(',', ".")),
        &["a.csv:3:", "`1.250`"],
    );
    for (comma, second) in [(true, 1.25), (false, 1250.0)] {
        let file = open_with(
            "a.csv",
            table,
            &options(|options| options.decimal_comma = Some(comma)),
        );
        assert_eq!(
            Contents::of(&mut waveform(file.unwrap())).wires[0][1],
            (second, High)
        );
    }
    assert_has(
        &fault("a.csv", "time,D\n0,000,0\n0,001,1\n0,004,0\n"),
        &["a.csv:2:", "2 headings but 3 columns"],
    );
}

#[test]
fn a_bad_row_is_named_and_what_precedes_it_is_kept() {
    for (row, message) in [
        (
            "0.0021,0,0",
            "a.csv:7: time goes backwards (0.0021 after 0.006)",
        ),
        ("NaN,0,0", "a.csv:7: the time `NaN` is not a number"),
        ("0.007,nan,0", "a.csv:7: a sample is NaN"),
        ("0.007,0,volts", "a.csv:7: `volts` is not a number"),
        ("Time [s],rx,tx", "a.csv:7: `Time [s]` is not a number"),
        ("1e30,0,0", "a.csv:7: the time `1e30`"),
    ] {
        let found = contents("a.csv", format!("{CLEAN}{row}\n0.008,1,1\n"));
        assert_eq!(found.wires, contents("a.csv", CLEAN).wires, "{row}");
        assert_has(&found.fault.unwrap(), &[message]);
    }
    assert_has(
        &fault("a.csv", "time,D\n#N/A,0\n1,1\n2,0\n"),
        &["a.csv:2:", "`#N/A`"],
    );
    assert_has(
        &fault("a.csv", "Time [s],Channel 0,Channel 1\n"),
        &["no table"],
    );
    assert_has(
        &fault("a.csv", "time,D\n0,0\noops\n1,1\n2,0\n"),
        &["a.csv:3:", "`oops`"],
    );
    assert_has(
        &fault("a.csv", "X,CH1,Increment\nSequence,Volt,0\n0,1\n1,2\n2,1\n"),
        &["sample rate", "--sample-rate"],
    );
    assert_has(
        &fault("notes.txt", "Dear reader,\nthere is nothing here.\n"),
        &["notes.txt: no table", "--format"],
    );
}
