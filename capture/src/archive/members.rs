//! The members of a ZIP archive, with numbered ones joined into streams.

use std::{
    collections::BTreeMap,
    fs::File,
    io::{self, Read},
    sync::{Arc, atomic::AtomicU64},
};

use flate2::Crc;
use rawzip::{CompressionMethod, FileReader, RangeReader, ZipArchive, ZipArchiveEntryWayfinder};

use super::attached::is_litter;
use crate::{
    Error,
    error::quoted,
    input::{Counted, Inflate, Input},
    limits,
};

/// Longer names are no part of a session.
const LONGEST_NAME: usize = 64;
/// So many characters are kept of the end of any other member's path.
const LONGEST_PATH: usize = 120;
/// The members that are kept by their paths: enough to tell one export from too many files.
const MOST_FILES: usize = 2 * limits::CHANNELS;

#[derive(Clone, Copy)]
struct Member {
    /// The number at the end of its name.
    number: Option<u32>,
    place: ZipArchiveEntryWayfinder,
    crc: u32,
    method: CompressionMethod,
}

impl Member {
    /// A series of only this member, as number `first`.
    fn alone(self, first: u32) -> Arc<Vec<Self>> {
        Arc::new(vec![Self {
            number: Some(first),
            ..self
        }])
    }
}

/// What the streams of an archive share.
struct Shared {
    zip: ZipArchive<FileReader>,
    file: Arc<FileReader>,
    progress: Option<Arc<AtomicU64>>,
}

pub(super) struct Archive {
    pub name: String,
    shared: Arc<Shared>,
    /// The members, by their names without the number at the end.
    series: BTreeMap<String, Arc<Vec<Member>>>,
    /// The first members that a person has put there.
    files: Vec<(String, Member)>,
}

pub(crate) fn io_error(error: rawzip::Error) -> io::Error {
    match error.into_kind() {
        rawzip::ErrorKind::IO(error) => error,
        kind => io::Error::other(rawzip::Error::from(kind)),
    }
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::malformed(format!(
        "the ZIP archive is cut off or damaged ({cause}); copy or save it again"
    ))
}

/// Splits `logic-1-12` or `L-3/0` into a stem and a number.
fn split(name: &str) -> (&str, Option<u32>) {
    let numbered = name
        .rsplit_once(['-', '/'])
        .and_then(|(stem, number)| Some((stem, Some(number.parse().ok()?))));
    numbered.unwrap_or((name, None))
}

impl Archive {
    pub fn new(name: &str, file: File, progress: Option<Arc<AtomicU64>>) -> Result<Self, Error> {
        let mut buffer = vec![0; 4 << 16];
        let zip = ZipArchive::from_file(file.try_clone()?, &mut buffer).map_err(damaged)?;
        let mut series = BTreeMap::<String, Vec<Member>>::new();
        let mut entries = zip.entries(&mut buffer);
        let (mut count, mut files) = (0, Vec::new());
        while let Some(entry) = entries.next_entry().map_err(damaged)? {
            count += 1;
            if count > limits::ENTRIES {
                return Err(Error::limit("archive entries", limits::ENTRIES));
            }
            let path = String::from_utf8_lossy(entry.file_path().as_ref()).replace('\\', "/");
            let (stem, number) = split(&path);
            let member = Member {
                number,
                place: entry.wayfinder(),
                crc: entry.crc32(),
                method: entry.compression_method(),
            };
            if files.len() < MOST_FILES && !is_litter(&path) {
                let start = path
                    .char_indices()
                    .nth_back(LONGEST_PATH)
                    .map_or(0, |(at, _)| at);
                files.push((path[start..].to_owned(), member));
            }
            if path.len() <= LONGEST_NAME {
                series
                    .entry(stem.to_owned())
                    .or_insert_with(|| Vec::with_capacity(1))
                    .push(member);
            }
            if series.len() > 8 * limits::CHANNELS {
                return Err(Error::limit(
                    "archive entries that are not numbered chunks",
                    8 * limits::CHANNELS,
                ));
            }
        }
        // Members that share their data could make a small file last for ever.
        let stored: u128 = series
            .values()
            .flatten()
            .map(|member| u128::from(member.place.compressed_size_hint()))
            .sum();
        if stored > zip.end_offset().into() {
            return Err(damaged("its members are larger than it is"));
        }
        let sorted = |(stem, mut members): (String, Vec<Member>)| {
            members.sort_by_key(|member| member.number);
            (stem, Arc::new(members))
        };
        let shared = Arc::new(Shared {
            zip,
            file: Arc::new(file.into()),
            progress,
        });
        Ok(Self {
            name: name.to_owned(),
            shared,
            series: series.into_iter().map(sorted).collect(),
            files,
        })
    }

    pub fn has(&self, stem: &str) -> bool {
        self.series.contains_key(stem)
    }

    pub fn stems(&self) -> impl Iterator<Item = &str> {
        self.series.keys().map(String::as_str)
    }

    /// The path and the contents of each member that a person has put there.
    pub fn files(&self) -> impl Iterator<Item = (&str, Input)> {
        self.files.iter().map(|(path, member)| {
            let stream = self.join(path, member.alone(0), 0);
            (
                path.as_str(),
                Input::new(&format!("{}/{path}", self.name), stream, false),
            )
        })
    }

    /// How many members are numbered after `stem`.
    pub fn count(&self, stem: &str) -> usize {
        self.series.get(stem).map_or(0, |members| members.len())
    }

    /// The whole of a member that holds settings.
    pub fn small(&self, name: &str) -> Result<Option<Vec<u8>>, Error> {
        let Some(stream) = self.find(name, 0) else {
            return Ok(None);
        };
        let mut text = Vec::new();
        if stream
            .take(limits::METADATA as u64 + 1)
            .read_to_end(&mut text)?
            > limits::METADATA
        {
            return Err(Error::limit("octets of metadata", limits::METADATA));
        }
        Ok(Some(text))
    }

    /// The member called `name`, or else those numbered from `first` after it, end to end.
    pub fn stream(&self, name: &str, first: u32) -> Result<Input, Error> {
        let stream = self.find(name, first);
        let stream = stream.ok_or_else(|| {
            Error::malformed(format!(
                "the session has no samples: {} is missing",
                quoted(name.as_bytes())
            ))
        })?;
        Ok(Input::new(&self.name, stream, false))
    }

    fn find(&self, name: &str, first: u32) -> Option<Stream> {
        let (stem, number) = split(name);
        let alone = self
            .series
            .get(stem)
            .and_then(|members| members.iter().find(|member| member.number == number));
        let members = match alone {
            Some(&member) => member.alone(first),
            None => Arc::clone(self.series.get(name)?),
        };
        Some(self.join(name, members, first))
    }

    fn join(&self, name: &str, members: Arc<Vec<Member>>, first: u32) -> Stream {
        Stream {
            shared: Arc::clone(&self.shared),
            name: name.to_owned(),
            members,
            first,
            next: 0,
            open: None,
            crc: Crc::new(),
        }
    }
}

struct Stream {
    shared: Arc<Shared>,
    name: String,
    members: Arc<Vec<Member>>,
    first: u32,
    next: usize,
    open: Option<Box<dyn Read + Send>>,
    crc: Crc,
}

impl Stream {
    fn start(&self, member: Member) -> Result<Box<dyn Read + Send>, Error> {
        let expected = self.first + self.next as u32;
        if member.number != Some(expected) {
            return Err(damaged(format_args!(
                "part {expected} of {} is missing",
                quoted(self.name.as_bytes())
            )));
        }
        let (start, end) = self
            .shared
            .zip
            .get_entry(member.place)
            .map_err(damaged)?
            .compressed_data_range();
        let stored = Counted(
            RangeReader::new(Arc::clone(&self.shared.file), start..end),
            self.shared.progress.clone(),
        );
        match member.method {
            CompressionMethod::STORE => Ok(Box::new(stored)),
            CompressionMethod::DEFLATE => Ok(Box::new(Inflate::bare(stored))),
            other => Err(Error::unsupported(format!(
                "the archive is compressed with {other}; only deflate can be read"
            ))),
        }
    }

    fn inflate(&mut self, out: &mut [u8]) -> Result<usize, Error> {
        while let Some(&member) = self.members.get(self.next) {
            let reader = match &mut self.open {
                Some(reader) => reader,
                None => self.open.insert(self.start(member)?),
            };
            let count = reader.read(out).map_err(damaged)?;
            self.crc.update(&out[..count]);
            if count > 0 || out.is_empty() {
                return Ok(count);
            }
            if std::mem::take(&mut self.crc).sum() != member.crc {
                return Err(damaged(format_args!(
                    "{} fails its checksum",
                    quoted(self.name.as_bytes())
                )));
            }
            (self.open, self.next) = (None, self.next + 1);
        }
        Ok(0)
    }
}

impl Read for Stream {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.inflate(out).map_err(io::Error::other)
    }
}
