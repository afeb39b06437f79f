//! `ringwire decode`.

use std::io;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, ensure};
use ringwire::capture::{OutputFile, PacketWriter, Timebase};
use ringwire::codec::Direction;
use ringwire::link::Record;
use ringwire::{Event, Frame, Protocol, Recorder, Report, Settings, Status};

use super::{Exit, side_output, write_report};
use crate::args::{LinkArgs, input_name, open};
use crate::ui::style::{BAD, FAINT, paint};
use crate::ui::{Console, Output, Reading, count, position};

const EXAMPLES: &str = "\
Examples:
  ringwire decode capture.sr
  ringwire decode rx.vcd --protocol sdlc --line nrzi --rate 9600 --json
  ringwire decode bus.vcd --data 'port[3]' --clock clk --pcap frames.pcap";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The capture; - is standard input
    file: PathBuf,
    /// Write a JSON object for each frame
    #[arg(long)]
    json: bool,
    /// Also write the sound SDLC frames for Wireshark
    #[arg(long, value_name = "OUT")]
    pcap: Option<PathBuf>,
    /// Also write a page with the waveform
    #[arg(long, value_name = "OUT")]
    html: Option<PathBuf>,
    #[command(flatten)]
    link: LinkArgs,
}

/// A packet file, which is begun once the first frame shows whether there are directions.
struct Packets {
    file: Option<OutputFile>,
    writer: Option<PacketWriter<OutputFile>>,
    fault: io::Result<()>,
}

impl Packets {
    fn write(&mut self, frame: &Frame<'_>, timebase: Timebase) -> io::Result<()> {
        if let Some(file) = self.file.take() {
            self.writer = Some(PacketWriter::new(file, frame.direction.is_some())?);
        }
        // A packet file has no time before zero.
        let origin = timebase.seconds(0).unwrap_or(0.0).min(0.0);
        let seconds = frame
            .time
            .and_then(|time| timebase.seconds(time.start))
            .map_or(0.0, |seconds| seconds - origin);
        let (time, sent) = (
            Duration::try_from_secs_f64(seconds).unwrap_or_default(),
            frame.direction.map(|way| way == Direction::Command),
        );
        self.writer
            .as_mut()
            .map_or(Ok(()), |writer| writer.write(time, sent, frame.bytes()))
    }
}

fn row(
    number: u64,
    frame: &Frame<'_>,
    settings: &Settings,
    timebase: Timebase,
    console: &mut Console,
) {
    // Wide enough for the times of the first frame's order of magnitude, and for the longest summary.
    let place = position(timebase, frame.time, frame.line, frame.bit);
    let width = if place.len() > 16 { 22 } else { 16 };
    let wide = if settings.protocol == Protocol::Sdlc {
        32
    } else {
        42
    };
    if number == 1 {
        let head = format!(
            "{:>6}  {:>width$}  {:9}  {:10}  {:wide$}  contents",
            "frame", "start", "direction", "status", "meaning"
        );
        console.line(paint(FAINT, head));
    }
    let way = frame.direction.map_or("-", |way| {
        if way == Direction::Command {
            "command"
        } else {
            "reply"
        }
    });
    let status = format!("{:10}", frame.status);
    let status = if frame.status == Status::Ok {
        status
    } else {
        paint(BAD, status)
    };
    console.line(
        format!(
            "{number:>6}  {place:>width$}  {way:9}  {status}  {:wide$}  {}",
            frame.summary(settings),
            frame.dump()
        )
        .trim_end(),
    );
}

impl Args {
    pub fn run(self, console: &mut Console) -> anyhow::Result<Exit> {
        ensure!(
            self.pcap.is_none() || self.pcap != self.html,
            "--pcap and --html name the same file"
        );
        let create = |path: &Option<PathBuf>| {
            path.as_ref()
                .map(|path| side_output(path, &[&self.file]))
                .transpose()
        };
        let (mut packets, page) = (
            Packets {
                file: create(&self.pcap)?,
                writer: None,
                fault: Ok(()),
            },
            create(&self.html)?,
        );
        let mut options = self.link.options();
        options.file.progress = console.progress.follow(&[&self.file]);
        let mut reader = open(&self.file, &options)?;
        let (name, settings, timebase) =
            (input_name(&self.file), reader.settings(), reader.timebase());
        ensure!(
            self.pcap.is_none() || settings.protocol == Protocol::Sdlc,
            "{name}: --pcap holds only SDLC, and this is {}",
            settings.protocol
        );

        let recorder = page.as_ref().map(|_| Recorder::new(&mut reader, 1));
        let mut reading = Reading::begin(&name, &reader, console);
        let mut more = true;
        while more && !(console.is_closed() && self.pcap.is_none() && page.is_none()) {
            let sink = |event: Event<'_>| {
                let Event::Frame(frame) = event else { return };
                reading.frame(&frame);
                match self.json {
                    true => console.json(&Record::new(&frame, &settings, |tick| {
                        timebase.seconds(tick)
                    })),
                    false => row(reading.frames, &frame, &settings, timebase, console),
                }
                if frame.status == Status::Ok && packets.fault.is_ok() {
                    packets.fault = packets.write(&frame, timebase);
                }
            };
            more = match &recorder {
                Some(recorder) => recorder.read(&mut reader, sink)?,
                None => reader.read(sink)?,
            };
            if reader.is_waiting() {
                console.drain();
            }
        }
        console.flush()?;
        reading.end(&reader, console);

        if let Some(path) = &self.pcap {
            let finished = packets
                .fault
                .and_then(|()| packets.writer.map(PacketWriter::finish).transpose());
            match finished.with_context(|| path.display().to_string())? {
                Some(file) => file.commit()?,
                None => console.note(format_args!(
                    "{}: not written, as there is no sound frame",
                    path.display()
                )),
            }
            if reading.good > 0 && reading.good < reading.frames {
                console.note(format_args!(
                    "{}: {} left out",
                    path.display(),
                    count(reading.frames - reading.good, "damaged frame")
                ));
            }
        }
        if let (Some(recorder), Some(file), Some(path)) = (recorder, page, &self.html) {
            let mut report = Report::default();
            report.add(recorder, &reader, None, None);
            write_report(&report, file, path)?;
        }
        Ok(if reading.frames > 0 {
            Exit::Fine
        } else {
            Exit::Violation
        })
    }
}
