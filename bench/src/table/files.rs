//! `ringwire check` with no options on the files that people have, beside tools that do less.

use std::{
    fs::{self, File},
    io::{BufRead, BufReader, Write},
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use anyhow::{Context, Result, ensure};
use ringwire_bench::{
    race::{Contender, race},
    traffic::random,
};

use crate::{
    command::output_of,
    everyday,
    report::{self, Target, Times},
};

const ROUNDS: usize = 7;
/// Each file is also checked at so many times its size, in fewer rounds.
const LARGER: usize = 10;
const LARGER_ROUNDS: usize = 2;
const MOST_MEBIBYTES: f64 = 64.0;
/// The time that `decode --json` may take, over that of `check`.
const PRINTING: f64 = 1.5;

/// Reads the table once for each line of its input, so that starting Python is not timed.
const PYARROW: &str = "\
import sys, pyarrow.csv
for _ in sys.stdin:
    table = pyarrow.csv.read_csv(sys.argv[1])
    print(table.num_rows, flush=True)
    del table
";

/// The right answer for a file.
#[derive(Clone, Copy)]
enum Answer {
    /// It passes, with so many frames.
    Passes(usize),
    /// It fails, with at least so many good frames among the damaged ones.
    Recovers(usize),
    NoLink,
}

impl Answer {
    fn times(self, factor: usize) -> Self {
        match self {
            Self::Passes(frames) => Self::Passes(frames * factor),
            Self::Recovers(frames) => Self::Recovers(frames * factor),
            Self::NoLink => Self::NoLink,
        }
    }

    fn allows(self, good_frames: usize) -> bool {
        match self {
            Self::Passes(frames) => good_frames == frames,
            Self::Recovers(frames) => good_frames >= frames,
            Self::NoLink => good_frames == 0,
        }
    }
}

struct Row<'a> {
    work: String,
    file: &'a Path,
    answer: Answer,
    /// Writes the file at so many times its size.
    write: &'a dyn Fn(&Path, usize) -> Result<()>,
    baseline: &'a str,
    peer: Contender<'a>,
    target: f64,
}

struct Bench<'a> {
    ringwire: &'a Path,
    folder: &'a Path,
    /// The rows of the second table.
    printing: Vec<[String; 5]>,
}

pub fn run(ringwire: &Path, folder: &Path) -> Result<()> {
    let figures = [
        "ringwire, ms",
        "Baseline, ms",
        "Result",
        "Target",
        "MiB",
        "Ten times the size, ms",
        "MiB",
    ];
    report::begin(
        "Everyday files, `ringwire check` with no options",
        &["File", "Baseline"],
        &figures,
    );
    let mut bench = Bench {
        ringwire,
        folder,
        printing: Vec::new(),
    };
    bench.scope()?;
    bench.dump("NRZI", 40_000, everyday::write_nrzi)?;
    let fm0 = bench.dump("FM0", 15_000, everyday::write_fm0)?;
    bench.ladder()?;
    bench.noise(&fm0)?;
    let figures = ["`decode --json`, ms", "`check`, ms", "Result", "Target"];
    report::begin("Printing every frame", &["File"], &figures);
    bench.printing.into_iter().for_each(report::row);
    Ok(())
}

impl Bench<'_> {
    fn scope(&mut self) -> Result<()> {
        const FRAMES: usize = 1490;
        let file = &self.folder.join("scope.csv");
        let rows = everyday::write_scope(file, FRAMES)?;
        let mut python = Command::new("python3");
        python.args(["-c", PYARROW]).arg(file);
        let mut python = python
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let mut requests = python.stdin.take().context("a pipe")?;
        let mut replies = BufReader::new(python.stdout.take().context("a pipe")?).lines();
        let mut read = move || {
            writeln!(requests)?;
            let reply = replies
                .next()
                .context("python3 needs the package pyarrow")??;
            ensure!(reply == rows.to_string(), "pyarrow read {reply} rows");
            Ok(())
        };
        read()?;
        self.measure(Row {
            work: format!(
                "Scope CSV, one analog channel, {:.1} M rows",
                rows as f64 / 1e6
            ),
            file,
            answer: Answer::Passes(FRAMES),
            write: &|path, size| everyday::write_scope(path, FRAMES * size).map(drop),
            baseline: "`pyarrow.csv.read_csv`, only reading",
            peer: Box::new(move || read().expect("pyarrow reads the table")),
            target: 1.0,
        })?;
        python.wait()?;
        Ok(())
    }

    fn dump(
        &mut self,
        code: &str,
        frames: usize,
        write: fn(&Path, usize) -> Result<()>,
    ) -> Result<PathBuf> {
        let file = self.folder.join(format!("{code}.vcd"));
        write(&file, frames)?;
        let megabytes = file.metadata()?.len() / 1_000_000;
        self.measure(Row {
            work: format!("VCD of one {code} wire, {megabytes} MB"),
            file: &file,
            answer: Answer::Passes(frames),
            write: &|path, size| write(path, frames * size),
            baseline: "`md5sum`",
            peer: md5sum(&file),
            target: 1.5,
        })?;
        Ok(file)
    }

    fn ladder(&mut self) -> Result<()> {
        const REPEATS: usize = 31;
        let file = &self.folder.join("ladder.wav");
        everyday::write_ladder(file, REPEATS)?;
        let atest = || {
            let output = output_of(Command::new("atest").args(["-B", "9600"]).arg(file))?;
            number_before(&String::from_utf8_lossy(&output), " packets decoded")
                .context("atest gave no count")
        };
        let theirs = atest()?;
        self.measure(Row {
            work: "Five minutes of 48 kHz baseband, the noise ladder repeated".into(),
            file,
            answer: Answer::Recovers(theirs),
            write: &|path, size| everyday::write_ladder(path, REPEATS * size),
            baseline: "Dire Wolf's `atest -B 9600`",
            peer: Box::new(|| assert_eq!(atest().expect("atest runs"), theirs)),
            target: 0.1,
        })
    }

    fn noise(&mut self, fm0: &Path) -> Result<()> {
        let write = |path: &Path, size: usize| Ok(fs::write(path, random(300_000 * size))?);
        let file = &self.folder.join("random.raw");
        write(file, 1)?;
        self.measure(Row {
            work: "300 kB of random samples on 8 channels".into(),
            file,
            answer: Answer::NoLink,
            write: &write,
            baseline: "`md5sum` of the FM0 file",
            peer: md5sum(fm0),
            target: 3.0,
        })
    }

    fn measure(&mut self, row: Row<'_>) -> Result<()> {
        let Row {
            work, file, answer, ..
        } = row;
        let listing = self.folder.join("frames.jsonl");
        let mut decode = Command::new(self.ringwire);
        decode
            .args(["decode", "--json"])
            .arg(file)
            .stderr(Stdio::null());
        let decode = || {
            decode.stdout(File::create(&listing).expect("there is room"));
            decode.status().expect("ringwire runs");
        };
        settle(file)?;
        let times = race(
            ROUNDS,
            &mut [self.check(file, answer), row.peer, Box::new(decode)],
        );
        let listed = good_frames(&listing)?;
        ensure!(
            answer.allows(listed),
            "decode listed {listed} good frames of {file:?}"
        );

        let larger = self
            .folder
            .join("larger")
            .with_extension(file.extension().context("an extension")?);
        (row.write)(&larger, LARGER)?;
        settle(&larger)?;
        let larger_time = race(
            LARGER_ROUNDS,
            &mut [self.check(&larger, answer.times(LARGER))],
        )[0];
        let (memory, larger_memory) = (self.memory(file)?, self.memory(&larger)?);
        fs::remove_file(larger)?;

        let milliseconds = |seconds: f64| format!("{:.0}", seconds * 1e3);
        let compared = |ours: f64, baseline: f64, target: f64| {
            let [result, goal, _] = Times {
                ours,
                baseline,
                memcpy: 0.0,
            }
            .cells(Target::Within(target));
            [milliseconds(ours), milliseconds(baseline), result, goal]
        };
        let cells = [work.clone(), row.baseline.into()].into_iter();
        let cells = cells.chain(compared(times[0], times[1], row.target));
        report::row(cells.chain([memory, milliseconds(larger_time), larger_memory]));
        let [ours, baseline, result, goal] = compared(times[2], times[0], PRINTING);
        self.printing.push([work, ours, baseline, result, goal]);
        Ok(())
    }

    /// A contender that checks `file`, and must come to `answer`.
    fn check(&self, file: &Path, answer: Answer) -> Contender<'static> {
        let mut command = Command::new(self.ringwire);
        command.arg("check").arg(file);
        Box::new(move || {
            let output = command.output().expect("ringwire runs");
            let text = String::from_utf8_lossy(&output.stdout);
            let status = i32::from(!matches!(answer, Answer::Passes(_)));
            let good = number_before(&text, " good frames").unwrap_or(0);
            assert!(
                output.status.code() == Some(status) && answer.allows(good),
                "{command:?}: {text:.2000}"
            );
        })
    }

    /// The cell for the most memory that checking `file` takes.
    fn memory(&self, file: &Path) -> Result<String> {
        let mut time = Command::new("time");
        time.args(["-f", "%M KiB"])
            .arg(self.ringwire)
            .arg("check")
            .arg(file);
        let output = time.output().context("cannot run GNU time")?;
        let peak = number_before(&String::from_utf8_lossy(&output.stderr), " KiB");
        let peak = peak.context("time gave no figure")? as f64 / 1024.0;
        Ok(if peak < MOST_MEBIBYTES {
            format!("{peak:.0}")
        } else {
            format!("**{peak:.0}, over**")
        })
    }
}

/// Writes a new file to the disk now, so that the system does not do that during a race.
fn settle(file: &Path) -> Result<()> {
    Ok(File::open(file)?.sync_all()?)
}

fn md5sum(file: &Path) -> Contender<'_> {
    Box::new(move || drop(output_of(Command::new("md5sum").arg(file)).expect("md5sum runs")))
}

/// The number that stands before the last `words` in `text`.
fn number_before(text: &str, words: &str) -> Option<usize> {
    let (before, _) = text.rsplit_once(words)?;
    before
        .rsplit(|c: char| !c.is_ascii_digit())
        .next()?
        .parse()
        .ok()
}

fn good_frames(listing: &Path) -> Result<usize> {
    let mut count = 0;
    for line in fs::read_to_string(listing)?.lines() {
        let frame: serde_json::Value = serde_json::from_str(line)?;
        count += usize::from(frame["status"] == "ok");
    }
    Ok(count)
}
