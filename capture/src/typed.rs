//! What `bits` and `hex` share: lines, comments and the marks that people put between digits.

use crate::{Error, error::quoted, input::Input};

/// Whether an octet only separates digits. 0xa0 is the legacy code pages' no-break space.
pub(crate) const fn separates(c: u8) -> bool {
    matches!(
        c,
        b' ' | b'\t'
            | 0x0b
            | 0x0c
            | 0x1a
            | b','
            | b';'
            | b':'
            | b'-'
            | b'_'
            | b'|'
            | b'"'
            | b'\''
            | b'['
            | b']'
            | b'{'
            | b'}'
            | 0xa0
    )
}

/// The length of the Unicode space or byte-order mark at the start of `text`, if there is one.
pub(crate) const fn wide_space(text: &[u8]) -> Option<usize> {
    match text {
        [0xc2, 0xa0, ..] => Some(2),
        [0xe2, 0x80, 0x80..=0x8b | 0xaf, ..] | [0xe3, 0x80, 0x80, ..] | [0xef, 0xbb, 0xbf, ..] => {
            Some(3)
        }
        _ => None,
    }
}

/// What comes next in typed text.
pub(crate) enum Piece {
    /// The window starts with something that should be a digit.
    Digit,
    /// A separator, or a prefix such as `0x`.
    Gap {
        prefix: bool,
    },
    LineEnd,
    End,
}

/// A cursor on typed text.
pub(crate) struct Typed {
    pub input: Input,
    /// The line of the piece last returned.
    pub line: u64,
    /// The letter of the prefix that this text may have.
    radix: u8,
    comment: bool,
    last_end: Option<u8>,
}

impl Typed {
    pub fn new(input: Input, radix: u8) -> Result<Self, Error> {
        Ok(Self {
            input: input.into_text()?,
            line: 1,
            radix,
            comment: false,
            last_end: None,
        })
    }

    /// Consumes anything but a digit. A prefix is looked for only `between` words.
    pub fn next(&mut self, between: bool) -> Result<Piece, Error> {
        if !self.input.need(1)? {
            return Ok(Piece::End);
        }
        let first = self.input.data()[0];
        match self.last_end.take() {
            Some(b'\r') if first == b'\n' => {
                self.last_end = Some(first);
                return Ok(self.skip(1, false));
            }
            Some(_) => self.line += 1,
            None => {}
        }
        if matches!(first, b'\n' | b'\r') {
            (self.last_end, self.comment) = (Some(first), false);
            self.input.consume(1);
            return Ok(Piece::LineEnd);
        }
        if self.comment || first == b'#' {
            self.comment = true;
            let data = self.input.data();
            return Ok(self.skip(
                memchr::memchr2(b'\n', b'\r', data).unwrap_or(data.len()),
                false,
            ));
        }
        if separates(first) {
            return Ok(self.skip(1, false));
        }
        if (first == b'\\' || first == b'0' && between)
            && self.input.need(2)?
            && self.input.data()[1].to_ascii_lowercase() == self.radix
        {
            return Ok(self.skip(2, true));
        }
        if !first.is_ascii() {
            self.input.need(3)?;
            if let Some(length) = wide_space(self.input.data()) {
                return Ok(self.skip(length, false));
            }
        }
        Ok(Piece::Digit)
    }

    fn skip(&mut self, length: usize, prefix: bool) -> Piece {
        self.input.consume(length);
        Piece::Gap { prefix }
    }

    pub fn fault(&self, error: Error) -> Error {
        error.in_file(self.input.name()).at_line(self.line)
    }

    /// The error for a window that does not start with a digit.
    pub fn stray(&self, expected: &str) -> Error {
        let data = self.input.data();
        let valid = data[..data.len().min(4)]
            .utf8_chunks()
            .next()
            .and_then(|chunk| chunk.valid().chars().next());
        let stray = quoted(&data[..valid.map_or(1, char::len_utf8)]);
        self.fault(Error::malformed(format!(
            "{stray} is not {expected}; start a comment with #, or name another --format"
        )))
    }
}
