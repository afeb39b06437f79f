//! What went wrong, and where.

use std::{borrow::Cow, fmt, io};

/// A fault in a file or an option, shown as `file:line: cause; what to try`.
#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: ErrorKind,
    file: Option<String>,
    place: Place,
    cause: String,
}

#[derive(Clone, Copy, Debug)]
enum Place {
    Anywhere,
    Line(u64),
    Octet(u64),
    Sample(u64),
}

/// The kind of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The system could not read or write.
    Io(io::ErrorKind),
    /// The file breaks the rules of its format, or is cut off.
    Malformed,
    /// The format, or this variant of it, is not one that can be read.
    Unsupported,
    /// One of the [`limits`](crate::limits) is exceeded.
    Limit,
    /// The file or the name can be taken in more than one way.
    Ambiguous,
    /// No channel has that name.
    NoSuchChannel,
    /// An option has a value that cannot be used.
    Usage,
}

impl Error {
    /// The kind of fault.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    pub(crate) fn new(kind: ErrorKind, cause: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            file: None,
            place: Place::Anywhere,
            cause: cause.into(),
        }))
    }

    pub(crate) fn malformed(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Malformed, cause)
    }

    pub(crate) fn cut_off(inside: &str) -> Self {
        Self::malformed(format!("the file ends inside {inside}; is it cut off?"))
    }

    pub(crate) fn zero_rate() -> Self {
        Self::malformed("the sample rate is not a number above zero; give it with --sample-rate")
    }

    pub(crate) fn not_a_number() -> Self {
        Self::malformed(
            "a sample is NaN, not a number; export the capture again, or cut that part out",
        )
    }

    pub(crate) fn backwards(time: impl fmt::Display, before: impl fmt::Display) -> Self {
        Self::malformed(format!(
            "time goes backwards ({time} after {before}); were two exports joined?"
        ))
    }

    pub(crate) fn unsupported(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Unsupported, cause)
    }

    pub(crate) fn usage(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Usage, cause)
    }

    pub(crate) fn limit(what: &str, limit: impl fmt::Display) -> Self {
        Self::new(
            ErrorKind::Limit,
            format!("more than the limit of {limit} {what}"),
        )
    }

    /// Names the file, unless a reader nearer to the fault has done so.
    pub(crate) fn in_file(mut self, name: &str) -> Self {
        self.0.file.get_or_insert_with(|| name.to_owned());
        self
    }

    pub(crate) fn at_line(self, line: u64) -> Self {
        self.at(Place::Line(line))
    }

    pub(crate) fn at_octet(self, offset: u64) -> Self {
        self.at(Place::Octet(offset))
    }

    pub(crate) fn at_sample(self, index: u64) -> Self {
        self.at(Place::Sample(index))
    }

    fn at(mut self, place: Place) -> Self {
        if matches!(self.0.place, Place::Anywhere) {
            self.0.place = place;
        }
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = &self.0.file {
            f.write_str(&printable(file))?;
            match self.0.place {
                Place::Anywhere => f.write_str(": ")?,
                Place::Line(line) => write!(f, ":{line}: ")?,
                Place::Sample(index) => write!(f, ": at sample {index}: ")?,
                Place::Octet(offset) => write!(f, ": at octet {offset}: ")?,
            }
        }
        f.write_str(&printable(&self.0.cause))
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        error
            .downcast::<Self>()
            .unwrap_or_else(|error| Self::new(ErrorKind::Io(error.kind()), error.to_string()))
    }
}

/// Escapes whatever could steer a terminal: control characters and direction overrides.
///
/// ```
/// assert_eq!(ringwire_capture::printable("rx\u{1b}[2J"), "rx\\u{1b}[2J");
/// ```
pub fn printable(text: &str) -> Cow<'_, str> {
    let steers = |c: char| {
        c.is_control()
            || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    if !text.contains(steers) {
        return Cow::Borrowed(text);
    }
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        if steers(c) {
            safe.extend(c.escape_default());
        } else {
            safe.push(c);
        }
    }
    Cow::Owned(safe)
}

/// The start of a piece of a file, quoted for a message.
pub(crate) fn quoted(text: &[u8]) -> String {
    const SHOWN: usize = 60;
    let text = crate::input::decode(text);
    match text.char_indices().nth(SHOWN) {
        Some((end, _)) => format!("`{}…`", &text[..end]),
        None => format!("`{text}`"),
    }
}
