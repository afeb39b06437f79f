//! Channels, and finding one by name.

use std::fmt;

use crate::{Error, ErrorKind, error::quoted};

/// One signal of a [`Waveform`](crate::Waveform).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Channel {
    /// Its own name. This is the file's text: show it through [`printable`](crate::printable).
    pub name: String,
    /// Its name after those of its scopes, joined by dots.
    pub path: String,
    /// The other paths that a VCD gives to the same wire.
    pub aliases: Vec<String>,
    /// Whether the file holds levels or volts.
    pub kind: ChannelKind,
    /// Its width in bits. A bus has no changes of its own: find a bit of it, as `name[3]`.
    pub width: u32,
}

/// What a file holds for a channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ChannelKind {
    /// Levels.
    Logic,
    /// Volts, which are filtered and sliced.
    Analog,
}

impl fmt::Display for ChannelKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Logic => "logic",
            Self::Analog => "analog",
        })
    }
}

impl Channel {
    pub(crate) fn new(name: impl Into<String>, kind: ChannelKind) -> Self {
        let name = name.into();
        Self {
            path: name.clone(),
            name,
            aliases: Vec::new(),
            kind,
            width: 1,
        }
    }

    fn paths(&self) -> impl Iterator<Item = &str> {
        std::iter::once(&self.path)
            .chain(&self.aliases)
            .map(String::as_str)
    }
}

/// How well `path` answers to `name`; the least is the best.
fn distance(path: &str, name: &str) -> Option<(bool, usize)> {
    let depth = |path: &str, name: &str| {
        let scopes = path.strip_suffix(name)?;
        (scopes.is_empty() || scopes.ends_with(['.', '/']))
            .then(|| scopes.matches(['.', '/']).count())
    };
    match depth(path, name) {
        Some(depth) => Some((false, depth)),
        None => depth(&path.to_lowercase(), &name.to_lowercase()).map(|depth| (true, depth)),
    }
}

/// Finds the channel that `name` means: exact letter case first, then the outermost scope.
pub(crate) fn find(channels: &[Channel], name: &str) -> Result<Option<usize>, Error> {
    let rank = |channel: &Channel| {
        channel
            .paths()
            .filter_map(|path| distance(path, name))
            .min()
    };
    let ranks: Vec<_> = channels.iter().map(rank).collect();
    let Some(best) = ranks.iter().flatten().min().copied() else {
        return Ok(None);
    };
    let found: Vec<_> = (0..channels.len())
        .filter(|&index| ranks[index] == Some(best))
        .collect();
    if let [only] = found[..] {
        return Ok(Some(only));
    }
    let paths = list(found.iter().map(|&index| &channels[index]));
    Err(Error::new(
        ErrorKind::Ambiguous,
        format!(
            "{} could be any of {paths}; give its scope too",
            quoted(name.as_bytes())
        ),
    ))
}

pub(crate) fn missing(channels: &[Channel], name: &str) -> Error {
    let cause = format!(
        "no channel is named {}; there are {}",
        quoted(name.as_bytes()),
        list(channels.iter())
    );
    Error::new(ErrorKind::NoSuchChannel, cause)
}

fn list<'a>(channels: impl ExactSizeIterator<Item = &'a Channel>) -> String {
    const SHOWN: usize = 32;
    let hidden = channels.len().saturating_sub(SHOWN);
    let names: Vec<_> = channels
        .take(SHOWN)
        .map(|channel| quoted(channel.path.as_bytes()))
        .collect();
    match hidden {
        0 => names.join(", "),
        _ => format!("{} and {hidden} more", names.join(", ")),
    }
}
