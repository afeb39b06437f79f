//! Opening a file of any format.

use std::{fs::File, io::Read, path::Path};

use crate::{
    BitReader, Error, Format, HexReader, Options, PacketReader, Waveform,
    archive::{self, Contents},
    csv, fst,
    input::{Counted, Inflate, Input, spool},
    limits, pcm, raw, saleae, sniff, vcd, wav,
};

/// An open file, by what it holds.
#[allow(clippy::large_enum_variant, reason = "there is one for a whole file")]
pub enum Capture {
    /// Signals in time.
    Waveform(Waveform),
    /// Line bits.
    Bits(BitReader),
    /// Frames in hexadecimal.
    Hex(HexReader),
    /// Frames with time stamps.
    Packets(PacketReader),
}

impl Capture {
    /// The file's format.
    pub fn format(&self) -> Format {
        match self {
            Self::Waveform(waveform) => waveform.format(),
            Self::Bits(bits) => bits.format(),
            Self::Hex(_) => Format::Hex,
            Self::Packets(_) => Format::Pcap,
        }
    }
}

/// Opens a file, a named pipe, or a folder of Saleae exports.
pub fn open(path: impl AsRef<Path>, options: &Options) -> Result<Capture, Error> {
    let path = path.as_ref();
    let name = path.to_string_lossy();
    let open = || {
        if path.is_dir() {
            return saleae::open_folder(path, options).map(Capture::Waveform);
        }
        let file = File::open(path)?;
        let regular = file.metadata()?.is_file();
        let input = Input::new(
            &name,
            Counted(file.try_clone()?, options.progress.clone()),
            !regular,
        );
        dispatch(input, regular.then_some(file), options, 0)
    };
    open().map_err(|error| error.in_file(&name))
}

/// Opens a stream such as standard input. `name` is for messages, and its extension is a hint.
///
/// What has arrived is reported without waiting for more. Where more would help a guess, at the
/// format or at an analog channel's levels, a second thread reads, and the guess is made once
/// the stream has been silent for a moment.
pub fn from_reader(
    name: &str,
    reader: impl Read + Send + 'static,
    options: &Options,
) -> Result<Capture, Error> {
    let input = Input::new(name, Counted(reader, options.progress.clone()), true);
    dispatch(input, None, options, 0).map_err(|error| error.in_file(name))
}

/// Opens `input`, which is also `file` if that can be read in any order, inside `depth` archives.
fn dispatch(
    mut input: Input,
    mut file: Option<File>,
    options: &Options,
    depth: usize,
) -> Result<Capture, Error> {
    if options.threshold.is_some_and(|volts| !volts.is_finite()) {
        return Err(Error::usage("--threshold must be a number of volts"));
    }
    let name = input.name().to_owned();
    let named = Format::from_extension(name.strip_suffix(".gz").unwrap_or(&name));
    // Binary with no header of its own may start like gzip by chance.
    let headless = matches!(
        options.format.or(named),
        Some(Format::Raw | Format::Packed | Format::Pcm)
    );
    if (!headless || name.ends_with(".gz"))
        && input.need(1)?
        && input.data()[0] == 0x1f
        && matches!(input.peek(4), [0x1f, 0x8b, 8, ..0x20])
    {
        (input, file) = (input.through(Inflate::gzip), None);
    }
    let is_zip = Path::new(&name)
        .extension()
        .is_some_and(|end| end.eq_ignore_ascii_case("zip"));
    let format = match options.format {
        // The format that is given for a zipped capture is that of the capture.
        Some(_) if is_zip && input.peek(2) == b"PK" => Format::Sr,
        Some(format) => format,
        None => sniff::format(&mut input, named, options)?,
    };
    // These have their directories at the end, so are read from a file, and a copy is counted as it is made.
    let seekable = |input: Input| {
        let mut options = options.clone();
        options.progress.take_if(|_| file.is_none());
        Ok::<_, Error>((file.map_or_else(|| spool(input), Ok)?, options))
    };
    let live = input.is_live();
    let waveform = |waveform: Waveform| Capture::Waveform(waveform.live(live));
    Ok(match format {
        Format::Bits => Capture::Bits(BitReader::text(input)?),
        Format::Packed => Capture::Bits(BitReader::packed(input, options.bit_order)),
        Format::Hex => Capture::Hex(HexReader::new(input)?),
        Format::Pcap => Capture::Packets(PacketReader::new(input)?),
        Format::Vcd => waveform(vcd::open(input, options)?),
        Format::Sr | Format::Dsl => {
            if depth == limits::NESTING {
                return Err(Error::limit("archives inside each other", limits::NESTING));
            }
            let (file, options) = seekable(input)?;
            unzip(&name, file, options, depth)?
        }
        Format::Fst => {
            let (file, options) = seekable(input)?;
            Capture::Waveform(fst::open(&name, file, &options)?)
        }
        Format::Pcm => waveform(pcm::open(input, options)),
        Format::Csv => waveform(csv::open(input, options)?),
        Format::Saleae => waveform(saleae::open(&name, vec![input], options)?),
        Format::Wav => waveform(wav::open(input, options)?),
        Format::Raw => waveform(raw::open(input, options)?),
    })
}

fn unzip(name: &str, file: File, options: Options, depth: usize) -> Result<Capture, Error> {
    match archive::open(name, file, &options)? {
        Contents::Session(waveform) => Ok(Capture::Waveform(*waveform)),
        Contents::Exports(inputs) => saleae::open(name, inputs, &options).map(Capture::Waveform),
        Contents::File(input) => {
            let name = input.name().to_owned();
            dispatch(*input, None, &options, depth + 1).map_err(|error| error.in_file(&name))
        }
    }
}
