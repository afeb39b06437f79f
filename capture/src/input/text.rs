//! Text as editors and spreadsheets save it.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::Input;
use crate::Error;

impl Input {
    /// Turns UTF-16 into UTF-8, drops a byte-order mark, and counts lines from here on.
    pub fn into_text(mut self) -> Result<Self, Error> {
        if self.line_ends.is_some() {
            return Ok(self);
        }
        self.need(2)?;
        let encoding = match self.data() {
            [0xff, 0xfe, ..] | [1..0x80, 0, ..] => Some(UTF_16LE),
            [0xfe, 0xff, ..] | [0, 1..0x80, ..] => Some(UTF_16BE),
            _ => None,
        };
        if encoding.is_some() {
            self = self.through(|input| {
                DecodeReaderBytesBuilder::new()
                    .encoding(encoding)
                    .bom_override(true)
                    .strip_bom(true)
                    .build(input)
            });
        }
        while self.need(1)?
            && self.data()[0] == 0xef
            && self.need(3)?
            && self.data().starts_with("\u{feff}".as_bytes())
        {
            self.consume(3);
        }
        self.line_ends = Some([0; 2]);
        Ok(self)
    }
}

/// The UTF-16 encoding in which `head` is mostly ASCII text, if there is one.
///
/// A byte-order mark is not enough: `ff fe` is also an idle line followed by a start bit.
pub(crate) fn utf16(head: &[u8]) -> Option<&'static Encoding> {
    let (units, _) = head.as_chunks::<2>();
    [(UTF_16LE, 0), (UTF_16BE, 1)]
        .into_iter()
        .find_map(|(encoding, low)| {
            let ascii = || {
                units
                    .iter()
                    .filter(|unit| unit[1 - low] == 0)
                    .map(|unit| unit[low])
            };
            let text = ascii()
                .filter(|c| c.is_ascii_graphic() || c.is_ascii_whitespace())
                .count();
            let marked = Encoding::for_bom(head).is_some_and(|(found, _)| found == encoding);
            // Two-octet logic samples can look like this too, but have no lines.
            let lines =
                ascii().any(|c| c == b'\n' || c == b'\r') && ascii().any(|c| c.is_ascii_digit());
            ((marked || lines) && text * 2 > units.len() && text * 10 >= ascii().count() * 9)
                .then_some(encoding)
        })
}

/// A name or a unit from a file: UTF-8, or else Windows-1252.
pub(crate) fn decode(text: &[u8]) -> Cow<'_, str> {
    str::from_utf8(text).map_or_else(
        |_| WINDOWS_1252.decode_without_bom_handling(text).0,
        Cow::Borrowed,
    )
}
