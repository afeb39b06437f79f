//! The notes that go with reading a capture.

use ringwire::capture::Timebase;
use ringwire::link::Span;
use ringwire::link::detect::{Confidence, FcsClue};
use ringwire::link::sdlc::Fcs;
use ringwire::{Frame, Reader, Status};

use super::Output;

/// Where a frame is, in the best terms that the input has.
pub fn position(
    timebase: Timebase,
    time: Option<Span>,
    line: Option<u64>,
    bit: Option<u64>,
) -> String {
    let time = time.map(|time| {
        timebase.seconds(time.start).map_or_else(
            || format!("sample {}", time.start),
            |seconds| format!("{seconds:.9} s"),
        )
    });
    time.or(line.map(|line| format!("line {line}")))
        .or(bit.map(|bit| format!("bit {bit}")))
        .unwrap_or_default()
}

/// Says which settings are used, and afterwards what to try if they gave nothing.
pub struct Reading {
    name: String,
    fcs: Fcs,
    clue: FcsClue,
    pub frames: u64,
    pub good: u64,
}

impl Reading {
    pub fn begin(name: &str, reader: &Reader, out: &mut impl Output) -> Self {
        if let Some(options) = reader.command_line() {
            let doubt = if reader.confidence() == Confidence::None {
                " (nothing in the traffic confirms them)"
            } else {
                ""
            };
            out.note(format_args!(
                "{name}: {}, settings{doubt}: {options}",
                reader.format()
            ));
        }
        if reader.skipped_the_start() {
            out.note(format_args!(
                "{name}: the beginning showed no settings and was skipped; give them to read it all"
            ));
        }
        Self {
            name: name.into(),
            fcs: reader.settings().fcs,
            clue: FcsClue::default(),
            frames: 0,
            good: 0,
        }
    }

    #[inline]
    pub fn frame(&mut self, frame: &Frame<'_>) {
        if self.good == 0 {
            self.clue.push(frame, self.fcs);
        }
        self.frames += 1;
        self.good += u64::from(frame.status == Status::Ok);
    }

    pub fn sound(&mut self, count: u64) {
        self.frames += count;
        self.good += count;
    }

    pub fn end(&self, reader: &Reader, out: &mut impl Output) {
        let name = &self.name;
        if self.clue.is_found() {
            out.note(format_args!("{name}: {}", self.clue));
        } else if self.good == 0 {
            out.note(format_args!(
                "{name}: no {}frames were found",
                if self.frames == 0 { "" } else { "sound " }
            ));
            reader
                .advice()
                .into_iter()
                .for_each(|line| out.note(format_args!("  {line}")));
        }
    }
}
