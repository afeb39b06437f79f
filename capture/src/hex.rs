//! Reading `hex`: a frame a line.

use crate::{
    Error,
    input::Input,
    limits,
    typed::{Piece, Typed},
};

/// A reader of `hex`.
pub struct HexReader {
    typed: Typed,
    octets: Vec<u8>,
    done: bool,
}

/// A line that holds at least one octet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct HexLine<'a> {
    /// Its number, counted from 1.
    pub line: u64,
    /// All its octets, however they were grouped.
    pub octets: &'a [u8],
}

/// The digits between two separators.
#[derive(Default)]
struct Word {
    digits: usize,
    value: u8,
    prefixed: bool,
}

impl HexReader {
    pub(crate) fn new(input: Input) -> Result<Self, Error> {
        Ok(Self {
            typed: Typed::new(input, b'x')?,
            octets: Vec::new(),
            done: false,
        })
    }

    /// The next line, or `None` at the end.
    pub fn read(&mut self) -> Result<Option<HexLine<'_>>, Error> {
        self.octets.clear();
        if !self.done {
            self.gather().inspect_err(|_| self.done = true)?;
        }
        Ok((!self.octets.is_empty()).then_some(HexLine {
            line: self.typed.line,
            octets: &self.octets,
        }))
    }

    fn gather(&mut self) -> Result<(), Error> {
        let mut word = Word::default();
        loop {
            let piece = self.typed.next(word.digits == 0 && !word.prefixed)?;
            if matches!(piece, Piece::Digit) {
                self.digits(&mut word)?;
                continue;
            }
            match word {
                Word {
                    digits: 1,
                    prefixed: true,
                    value,
                } => self.octets.push(value),
                Word { digits, .. } if digits % 2 == 1 => {
                    let cause = format!(
                        "an odd number of hex digits ({digits}) in a row; write each octet as two"
                    );
                    return Err(self.typed.fault(Error::malformed(cause)));
                }
                _ => {}
            }
            if self.octets.len() > limits::FRAME {
                return Err(self.too_long());
            }
            word = Word::default();
            match piece {
                Piece::Gap { prefix } => word.prefixed = prefix,
                Piece::LineEnd if self.octets.is_empty() => {}
                _ => return Ok(()),
            }
        }
    }

    fn digits(&mut self, word: &mut Word) -> Result<(), Error> {
        let before = word.digits;
        for digit in self
            .typed
            .input
            .data()
            .iter()
            .map_while(|&c| char::from(c).to_digit(16))
        {
            word.value = word.value << 4 | digit as u8;
            word.digits += 1;
            if word.digits.is_multiple_of(2) {
                self.octets.push(word.value);
            }
        }
        if word.digits == before {
            return Err(self.typed.stray("a hex digit"));
        }
        self.typed.input.consume(word.digits - before);
        if self.octets.len() > limits::FRAME {
            return Err(self.too_long());
        }
        Ok(())
    }

    fn too_long(&self) -> Error {
        self.typed
            .fault(Error::limit("octets on a line", limits::FRAME))
    }
}
