//! Running the command, and making waveforms by other means than the product's.

use std::fmt::Write as _;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

pub const F: &str = "01111110";
/// `c193` and `c173` with their FCS, between the flags.
pub const A: &str = "10000011110010011110010001011110";
pub const B: &str = "10000011110011101001010010111001";

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// Says that a test is skipped for want of `what`, or in CI fails it.
pub fn skip(what: &str) {
    assert!(std::env::var_os("CI").is_none(), "{what} is needed in CI");
    // The test harness would swallow `eprintln!`.
    std::io::stderr()
        .write_all(format!("skipped: {what} is absent\n").as_bytes())
        .unwrap();
}

/// A path in the folder of public captures and samples, which is not part of the project.
pub fn shared(path: &str) -> Option<PathBuf> {
    let folder = root().join("../shared");
    folder.is_dir().then(|| folder.join(path)).or_else(|| {
        skip("../shared");
        None
    })
}

pub fn has_tool(name: &str) -> bool {
    let found = Command::new(name).arg("--version").output().is_ok();
    if !found {
        skip(name);
    }
    found
}

#[derive(Debug)]
pub struct Ran {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    pub fn json(&self) -> Vec<Value> {
        self.out
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }

    /// One string field of every record that has it.
    pub fn field(&self, name: &str) -> Vec<String> {
        self.json()
            .iter()
            .filter_map(|record| record[name].as_str().map(Into::into))
            .collect()
    }

    /// The octets of the sound frames.
    pub fn good(&self) -> Vec<String> {
        self.json()
            .iter()
            .filter(|it| it["status"] == "ok")
            .map(|it| it["bytes"].as_str().unwrap().into())
            .collect()
    }
}

/// A scratch folder in which the command runs.
pub struct Bench(tempfile::TempDir);

impl Bench {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn put(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn get(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    /// `line` is split as a shell would.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ringwire"));
        command
            .args(shlex::split(line).unwrap())
            .current_dir(self.0.path());
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    pub fn run(&self, line: &str) -> Ran {
        self.pipe(line, "")
    }

    pub fn pipe(&self, line: &str, input: impl AsRef<[u8]>) -> Ran {
        let mut child = self.command(line).spawn().unwrap();
        let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
        let output = std::thread::scope(|scope| {
            scope.spawn(move || stdin.write_all(input));
            child.wait_with_output().unwrap()
        });
        let text = |octets: &[u8]| String::from_utf8_lossy(octets).into_owned();
        Ran {
            code: output.status.code().unwrap(),
            out: text(&output.stdout),
            err: text(&output.stderr),
        }
    }

    /// Runs `line` with `path` as its last argument.
    pub fn on(&self, line: &str, path: &Path) -> Ran {
        self.run(&format!(
            "{line} {}",
            shlex::try_quote(path.to_str().unwrap()).unwrap()
        ))
    }
}

pub fn hex(octets: &[u8]) -> String {
    octets.iter().map(|octet| format!("{octet:02x}")).collect()
}

/// The bits between the flags of a frame: its octets and CRC-16, with zeros inserted.
pub fn stuffed(octets: &[u8]) -> String {
    let mut bits: Vec<bool> = octets
        .iter()
        .flat_map(|octet| (0..8).map(move |bit| octet >> bit & 1 == 1))
        .collect();
    let crc = bits.iter().fold(0xffffu16, |crc, bit| {
        (crc >> 1) ^ if (crc & 1 == 1) != *bit { 0x8408 } else { 0 }
    });
    bits.extend((0..16).map(|bit| crc >> bit & 1 == 0));
    bits.iter()
        .map(|bit| if *bit { '1' } else { '0' })
        .collect::<String>()
        .replace("11111", "111110")
}

/// A line's levels in quarter cells, from a high line.
pub fn quarters(code: &str, bits: &str) -> Vec<bool> {
    let mut levels = Vec::new();
    for bit in bits.chars().map(|bit| bit == '1') {
        let high = levels.last().copied().unwrap_or(true);
        levels.extend(match code {
            "nrz" => [bit; 4],
            "nrzi" => [high == bit; 4],
            "pdm" => [true, bit, bit, false],
            "ro" => [bit, bit, true, true],
            "fm0" => [!high, !high, high != bit, high != bit],
            "fm1" => [!high, !high, high == bit, high == bit],
            _ => [bit, bit, !bit, !bit],
        });
    }
    levels
}

/// A wire: its level from each time on.
pub type Wire = Vec<(u64, bool)>;

/// A wire with one of `levels` each `step` ticks from `start` on.
pub fn wire(levels: &[bool], start: u64, step: f64) -> Wire {
    let changes = levels
        .iter()
        .enumerate()
        .filter(|(index, level)| *index == 0 || levels[index - 1] != **level);
    changes
        .map(|(index, level)| (start + (index as f64 * step).round() as u64, *level))
        .collect()
}

/// A VCD in nanoseconds, which ends `rest` ticks after its last change.
pub fn vcd(wires: &[(&str, Wire)], rest: u64) -> String {
    let mut text = "$timescale 1 ns $end\n".to_owned();
    let mut changes = Vec::new();
    for (index, (name, wire)) in wires.iter().enumerate() {
        writeln!(text, "$var wire 1 w{index} {name} $end").unwrap();
        changes.extend(wire.iter().map(|(time, level)| (*time, index, *level)));
    }
    changes.sort_by_key(|change| change.0);
    text += "$enddefinitions $end\n";
    changes.iter().for_each(|(time, index, level)| {
        writeln!(text, "#{time} {}w{index}", u8::from(*level)).unwrap()
    });
    text + &format!("#{}\n", changes.last().unwrap().0 + rest)
}
