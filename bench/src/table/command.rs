//! `ringwire check` from file to verdict, start of the process included.

use std::{
    fs,
    path::Path,
    process::{Command, Stdio},
};

use anyhow::{Context, Result, ensure};
use ringwire_bench::{
    peers::DAHDI,
    race::{Contender, memcpy, race},
    traffic::{LENGTHS, Payloads},
};
use ringwire_codec::{Bits, Encoder, NrziEncoder, Scrambler};

use crate::{
    captures,
    report::{self, Target, Times},
    sdlc::DEFRAMING_TARGETS,
};

const PACKED_SIZE: usize = 128_000_000;
const ROUNDS: usize = 5;
const SDLC: &str = "--protocol sdlc --fcs 16 --control opaque";
const CLOCKED: &str = "--protocol sdlc --fcs 16 --control opaque --line nrz --data data --clock clock --clock-edge rising";

pub fn run(ringwire: &Path, folder: &Path) -> Result<()> {
    report::begin_timed("The command, `ringwire check`");
    let bench = Bench {
        ringwire,
        folder,
        one_core: false,
    };
    for (len, goal) in LENGTHS.into_iter().zip(DEFRAMING_TARGETS) {
        bench.packed(len, goal)?;
    }
    let pinned = Bench {
        one_core: true,
        ..bench
    };
    pinned.packed(LENGTHS[3], DEFRAMING_TARGETS[3])?;
    bench.line_codes()?;
    bench.session()?;
    bench.detection()
}

struct Bench<'a> {
    ringwire: &'a Path,
    folder: &'a Path,
    /// Whether the command is pinned to one core, as DAHDI has only one.
    one_core: bool,
}

impl Bench<'_> {
    /// A contender that checks `file`, and must pass with all of `payloads` counted.
    fn check(&self, file: &str, settings: &str, payloads: &Payloads) -> Contender<'static> {
        let mut command = Command::new(self.ringwire);
        if self.one_core {
            command = Command::new("taskset");
            command.args(["--cpu-list", "0"]).arg(self.ringwire);
        }
        command
            .arg("check")
            .arg(self.folder.join(file))
            .arg("--json")
            .args(settings.split_whitespace());
        let frames = payloads.frames().len();
        Box::new(move || {
            let output = output_of(&mut command).expect("the check passes");
            let records =
                serde_json::Deserializer::from_slice(&output).into_iter::<serde_json::Value>();
            let verdict = records.flatten().find(|record| record["verdict"] == "pass");
            assert_eq!(verdict.expect("a verdict")["frames"], frames, "{command:?}");
        })
    }

    fn packed(&self, len: usize, goal: f64) -> Result<()> {
        let payloads = Payloads::new(len, PACKED_SIZE);
        let (line, expected) = (payloads.line(), payloads.tally());
        fs::write(self.folder.join("nrz.bin"), &line)?;
        let theirs = DAHDI.reorder(&line);
        let times = race(
            ROUNDS,
            &mut [
                self.check(
                    "nrz.bin",
                    &format!("{SDLC} --format packed --line nrz"),
                    &payloads,
                ),
                Box::new(|| assert_eq!(DAHDI.deframe(&theirs), expected)),
                memcpy(&line),
            ],
        );
        let times = Times {
            ours: times[0],
            baseline: times[1],
            memcpy: times[2],
        };
        times.print(
            &format!(
                "128 MB packed, {len} octets{}",
                if self.one_core { ", on one core" } else { "" }
            ),
            "DAHDI in memory",
            Target::Faster(goal),
        );
        Ok(())
    }

    fn line_codes(&self) -> Result<()> {
        let payloads = Payloads::new(256, PACKED_SIZE);
        let line = payloads.line();
        let nrzi = recode(NrziEncoder::new(), &line);
        let scrambled = recode(NrziEncoder::new(), &recode(Scrambler::g3ruh(), &line));
        for (file, content) in [
            ("nrz.bin", &line),
            ("nrzi.bin", &nrzi),
            ("g3ruh.bin", &scrambled),
        ] {
            fs::write(self.folder.join(file), content)?;
        }
        let check = |file, code| {
            self.check(
                file,
                &format!("{SDLC} --format packed --line {code}"),
                &payloads,
            )
        };
        let times = race(
            3 * ROUNDS,
            &mut [
                check("nrzi.bin", "nrzi"),
                check("g3ruh.bin", "nrzi --scrambler g3ruh"),
                check("nrz.bin", "nrz"),
                memcpy(&line),
            ],
        );
        for (ours, code) in [(times[0], "NRZI"), (times[1], "NRZI and G3RUH")] {
            let times = Times {
                ours,
                baseline: times[2],
                memcpy: times[3],
            };
            times.print(
                &format!("128 MB packed, 256 octets, {code}"),
                "the same in NRZ",
                Target::Within(1.2),
            );
        }
        Ok(())
    }

    fn session(&self) -> Result<()> {
        let payloads = Payloads::new(256, 256 << 10);
        let line = payloads.line();
        let samples = captures::samples(&line);
        let path = self.folder.join("clocked.sr");
        captures::write_session(&path, &samples)?;

        let mut unzip = Command::new("unzip");
        unzip.arg("-p").arg(&path);
        ensure!(
            output_of(&mut unzip)?.ends_with(&samples),
            "unzip gave other samples"
        );
        unzip.stdout(Stdio::null());
        let mut sigrok = Command::new("sigrok-cli");
        sigrok.arg("-i").arg(&path).args([
            "-P",
            "spi:clk=clock:mosi=data:bitorder=lsb-first",
            "-B",
            "spi=mosi",
        ]);

        let times = race(
            3 * ROUNDS,
            &mut [
                self.check("clocked.sr", CLOCKED, &payloads),
                Box::new(|| drop(output_of(&mut unzip).expect("unzip runs"))),
                memcpy(&samples),
            ],
        );
        // It takes so long that one round will do.
        let mut clocked_in = Ok(Vec::new());
        let slow = race(1, &mut [Box::new(|| clocked_in = output_of(&mut sigrok))]);
        ensure!(clocked_in? == line, "sigrok-cli clocked in other bits");

        let work = format!("Clocked `.sr`, {} M samples", samples.len() / 1_000_000);
        let times = Times {
            ours: times[0],
            baseline: times[1],
            memcpy: times[2],
        };
        times.print(&work, "`unzip -p`", Target::Within(1.5));
        Times {
            baseline: slow[0],
            ..times
        }
        .print(&work, "`sigrok-cli`, SPI decoder", Target::Faster(100.0));
        Ok(())
    }

    fn detection(&self) -> Result<()> {
        let payloads = Payloads::new(256, 1 << 20);
        let text = captures::vcd(&payloads.line())?;
        fs::write(self.folder.join("clocked.vcd"), &text)?;
        let times = race(
            ROUNDS,
            &mut [
                // Random payloads obey no link rules, so that one setting is given.
                self.check("clocked.vcd", "--control opaque", &payloads),
                self.check("clocked.vcd", CLOCKED, &payloads),
                memcpy(text.as_bytes()),
            ],
        );
        let work = format!("{} MB of VCD, settings detected", text.len() / 1_000_000);
        Times {
            ours: times[0],
            baseline: times[1],
            memcpy: times[2],
        }
        .print(&work, "settings given", Target::Extra(0.3));
        Ok(())
    }
}

/// Runs `command`, which must succeed.
pub fn output_of(command: &mut Command) -> Result<Vec<u8>> {
    let output = command
        .output()
        .with_context(|| format!("cannot run {command:?}"))?;
    ensure!(
        output.status.success(),
        "{command:?} failed: {}{:.500}",
        String::from_utf8_lossy(&output.stderr),
        String::from_utf8_lossy(&output.stdout)
    );
    Ok(output.stdout)
}

/// Puts whole octets through an encoder that gives as many back.
fn recode(
    mut encoder: impl for<'a> Encoder<Input = Bits, Output<'a> = &'a Bits>,
    line: &[u8],
) -> Vec<u8> {
    let mut coded = Vec::with_capacity(line.len());
    encoder.encode(Bits::from_slice(line), |bits| coded.extend(bits.domain()));
    coded
}
