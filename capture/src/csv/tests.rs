//! Runs of plain rows must read as the same rows do one by one.

use fastrand::Rng;
use ringwire_codec::Change;

use super::{plain::Run, readings::Column, rows::Rows, shape::Sheet};
use crate::{Error, Options, source::Block};

/// What else a cell may hold.
#[rustfmt::skip]
const ODD_CELLS: [&str; 26] = [
    "", "-", "x", "inf", "9.9e37", "1e999", "1e-999", "1e0001", "NaN", ".5", "5.", "1.2.3", "1e",
    "1e+", "--1", "1 2", "30 mV", "1,250", "1.250", "\"1", "\"a,b;c d\"", "1\0", "\u{c}", "# note",
    "92233720368547758079", "0.000000000000000000000000000000000001",
];

struct Style {
    delimiter: &'static str,
    decimal_comma: bool,
    line_end: &'static str,
    quoted: bool,
}

impl Style {
    fn any(random: &mut Rng) -> Self {
        let delimiter = random
            .choice([",", ", ", ";", "\t", "|", " ", "   "])
            .unwrap();
        Self {
            delimiter,
            decimal_comma: !delimiter.contains(',') && random.u8(..3) == 0,
            line_end: random.choice(["\n", "\r\n", "\r", " \n"]).unwrap(),
            quoted: random.u8(..6) == 0,
        }
    }

    fn number(&self, value: f64, notation: u8) -> String {
        let text = match notation {
            0 => format!("{value}"),
            1 => format!("{value:.7}"),
            2 => format!("{value:+.6E}"),
            3 => format!("{value:.18e}"),
            _ => format!("{value:.4e}").replace("e-", "e-0"),
        };
        let text = text.replace('.', if self.decimal_comma { "," } else { "." });
        if self.quoted {
            format!("\"{text}\"")
        } else {
            text
        }
    }
}

/// The top of a table, which is clean, and the whole of it.
fn table(random: &mut Rng) -> (String, String) {
    const CLEAN: usize = 40;
    let style = Style::any(random);
    let (has_time, has_label) = (random.u8(..5) > 0, random.u8(..4) == 0);
    let notations: Vec<_> = (0..random.usize(2..7)).map(|_| random.u8(..7)).collect();
    let start = random.choice([0.0, -1e-4, 3.0, 1.7e9]).unwrap();
    let step = if start > 1.0 { 1e-3 } else { 1e-6 };
    let oddness = random.choice([0.0, 0.001, 0.01]).unwrap();

    let mut text = String::new();
    for setting in [
        ["Sample Interval", &style.number(step, 1)],
        ["SegmentSize", "100"],
    ] {
        if random.u8(..4) == 0 && !style.delimiter.starts_with(' ') {
            text += &(setting.join(style.delimiter) + style.line_end);
        }
    }
    let mut names: Vec<_> = (0..notations.len()).map(|it| format!("CH{it}")).collect();
    if has_time {
        names[0] = "Time[s]".into();
    }
    names.splice(1..1, has_label.then(|| "Remark".into()));
    let heading = names.join(style.delimiter) + style.line_end;
    text += &heading;
    let (mut top, mut time) = (String::new(), start);
    for row in 0..random.usize(CLEAN + 1..900) {
        if row == CLEAN {
            top = text.clone();
        }
        let is_odd = |random: &mut Rng| row >= CLEAN && random.f64() < oddness;
        time += step;
        if is_odd(random) {
            time = random
                .choice([
                    start,
                    time,
                    time - step,
                    time - step * 3.0,
                    time + step * 50.0,
                ])
                .unwrap();
            text += random.choice(["", "", style.line_end, &heading]).unwrap();
        }
        let mut cells = Vec::new();
        for (column, &notation) in notations.iter().enumerate() {
            cells.push(match notation {
                _ if is_odd(random) => random.choice(ODD_CELLS).unwrap().into(),
                _ if column == 0 && has_time => style.number(time, notation % 5),
                5.. if !is_odd(random) => random.u8(..2).to_string(),
                _ => style.number(
                    (random.f64() - 0.5) * 10f64.powi(random.i32(-3..3)),
                    notation,
                ),
            });
            if column == 0 && has_label {
                let label = if is_odd(random) {
                    random.choice(ODD_CELLS).unwrap()
                } else {
                    "ok"
                };
                cells.push(label.into());
            }
        }
        cells.truncate(cells.len() - usize::from(is_odd(random)));
        text += &(cells.join(style.delimiter) + style.line_end);
    }
    (top, text)
}

#[derive(Debug, PartialEq)]
struct Outcome {
    changes: Vec<Change>,
    samples: Vec<Option<(Vec<u64>, Vec<f32>)>>,
    counts: Vec<u64>,
    rest: String,
}

/// Reads the table in `pieces`, leaving out the channel `unwanted`.
fn outcome<'a>(
    sheet: &Sheet,
    unwanted: usize,
    pieces: impl Iterator<Item = &'a [u8]>,
) -> Option<Outcome> {
    let (header, mut rows) = Rows::new(sheet, &Options::default()).ok()?;
    let channels = 0..header.channels.len();
    rows.select(
        &channels
            .clone()
            .map(|it| it != unwanted)
            .collect::<Vec<_>>(),
    );
    let (mut block, mut offset) = (Block::default(), 0);
    let result = { pieces }.try_for_each(|piece| {
        let locate = |error: Error, at| error.at_octet((offset + at) as u64);
        rows.take_all(piece, &mut block, locate)?;
        offset += piece.len();
        Ok(())
    });
    let fault = result
        .and_then(|()| rows.finish())
        .map_err(|it| it.to_string());
    block.promoted.sort_unstable();
    let series = channels.map(|channel| block.samples.get(channel as u32));
    Some(Outcome {
        samples: series
            .map(|it| it.map(|it| (it.times.clone(), it.volts.clone())))
            .collect(),
        counts: rows.columns.iter().map(|column| column.samples).collect(),
        rest: format!(
            "{:?}",
            (
                fault,
                block.time,
                &block.seams,
                &block.promoted,
                rows.notes.all()
            )
        ),
        changes: block.changes,
    })
}

#[test]
fn a_table_reads_the_same_whole_as_row_by_row() {
    const TABLES: u64 = 600;
    let mut compared = 0;
    for seed in 0..TABLES {
        let mut random = Rng::with_seed(seed);
        let (top, text) = table(&mut random);
        let Ok(Some(sheet)) = Sheet::find(top.as_bytes(), None) else {
            continue;
        };
        let (body, unwanted) = (
            &text.as_bytes()[sheet.table()[0].offset..],
            random.usize(..8),
        );
        // The last row of a piece is never part of a run.
        let rows = body.split_inclusive(|&c| c == b'\n' || c == b'\r');
        let expected = outcome(&sheet, unwanted, rows);
        assert_eq!(
            outcome(&sheet, unwanted, [body].into_iter()),
            expected,
            "seed {seed}"
        );
        compared += u64::from(expected.is_some());
    }
    assert!(compared > TABLES * 9 / 10, "only {compared} were tables");
}

#[test]
fn the_usual_spellings_of_numbers_make_a_run() {
    let mut random = Rng::with_seed(1);
    for _ in 0..500 {
        let (style, notation) = (Style::any(&mut random), random.u8(..5));
        let values: Vec<_> = (0..100).map(|_| (random.f64() - 0.5) * 10.0).collect();
        let cells: Vec<_> = values
            .iter()
            .map(|&it| style.number(it, notation))
            .collect();
        let row = |cell: &String| format!("1{}{cell}{}", style.delimiter, style.line_end);
        let text: String = cells.iter().map(row).chain([" ".repeat(128)]).collect();
        let mut run = Run::new(style.delimiter.as_bytes()[0], style.decimal_comma);
        run.select(0, &[Column::wire(1, 0, true, 1.0)]);
        let rows = run.read(text.as_bytes(), usize::MAX).len();
        // Only 19 digits that start with 92 or more are too many.
        let is_too_long = |cell: &String| {
            notation == 3 && cell.trim_matches(['"', '-']).replace(',', ".").as_str() >= "9.2"
        };
        assert!(cells.get(rows).is_none_or(is_too_long), "{}", cells[rows]);
        for (cell, read) in cells.iter().zip(run.numbers(0)).take(rows) {
            let expected: f32 = cell.trim_matches('"').replace(',', ".").parse().unwrap();
            assert_eq!(*read, expected, "{cell}");
        }
    }
}
