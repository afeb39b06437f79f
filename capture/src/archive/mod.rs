//! The formats that are ZIP archives: sigrok and DSView sessions.

mod dsview;
mod members;
mod sigrok;

use std::{collections::BTreeMap, fs::File, io};

use crate::{
    Error, Options, Rate, Waveform,
    input::{Input, decode},
};
use members::Archive;
pub(crate) use members::io_error;

/// Opens `file`, or else a copy of `input`: an archive's directory is at its end.
pub(crate) fn open(
    mut input: Input,
    file: Option<File>,
    options: &Options,
) -> Result<Waveform, Error> {
    let progress = options.progress.clone().filter(|_| file.is_some());
    let file = match file {
        Some(file) => file,
        None => {
            let mut copy = tempfile::tempfile()?;
            io::copy(&mut input, &mut copy)?;
            copy
        }
    };
    let archive = Archive::new(input.name(), file, progress)?;
    if let Some(metadata) = archive.small("metadata")? {
        sigrok::open(&archive, &Settings::parse(&metadata), options)
    } else if let Some(header) = archive.small("header")? {
        dsview::open(&archive, &Settings::parse(&header), options)
    } else if archive.has("meta.json") {
        Err(Error::unsupported(
            "a Saleae .sal capture is a closed format; in Logic 2 choose File > Export Data, export Binary or CSV, and open that",
        ))
    } else if archive.has("[Content_Types].xml") || archive.has("mimetype") {
        Err(Error::unsupported(
            "this is an office document; save the sheet as CSV",
        ))
    } else {
        Err(Error::unsupported(
            "this ZIP archive is neither a sigrok nor a DSView session; unpack it, and open the capture inside",
        ))
    }
}

/// The keys of an INI file, of whatever section. The first of a name counts.
struct Settings(BTreeMap<String, String>);

impl Settings {
    fn parse(text: &[u8]) -> Self {
        let text = decode(text);
        let unescape = |value: &str| {
            value
                .split("\\\\")
                .map(|part| part.replace("\\s", " "))
                .collect::<Vec<_>>()
                .join("\\")
        };
        let pairs = text.lines().rev().filter_map(|line| line.split_once('='));
        let mut keys = BTreeMap::new();
        keys.extend(
            pairs.map(|(key, value)| (key.trim().to_ascii_lowercase(), unescape(value.trim()))),
        );
        Self(keys)
    }

    fn get(&self, key: &str) -> Option<&str> {
        self.0.get(key).map(String::as_str)
    }

    /// The values of keys such as `probe3`, in the order of their numbers.
    fn numbered(&self, prefix: &str) -> BTreeMap<usize, &str> {
        self.0
            .iter()
            .filter_map(|(key, value)| {
                Some((key.strip_prefix(prefix)?.parse().ok()?, value.as_str()))
            })
            .collect()
    }

    fn sample_rate(&self, options: &Options) -> Result<Option<Rate>, Error> {
        match (options.sample_rate, self.get("samplerate")) {
            (None, Some(text)) => text
                .replace(',', ".")
                .parse()
                .map(Some)
                .map_err(|_| Error::zero_rate()),
            (given, _) => Ok(given),
        }
    }
}
