//! Reading line bits: `bits` text and `packed` octets.

use bitvec::prelude::*;
use ringwire_codec::Bits;

use crate::{
    BitOrder, Error, Format,
    input::{BLOCK, Input},
    typed::{Piece, Typed},
};

/// A reader of `bits` or `packed`.
pub struct BitReader(Kind);

enum Kind {
    Packed(Input, BitOrder),
    Text(Text),
}

/// Some bits of a file. In text, a batch never spans lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BitBatch<'a> {
    /// The bits, in wire order. A batch that only ends a line has none.
    pub bits: &'a Bits,
    /// The line of text, counted from 1.
    pub line: Option<u64>,
    /// Whether these are the last bits of their line. Lines without bits are passed over.
    pub ends_line: bool,
}

impl BitReader {
    pub(crate) fn packed(input: Input, order: BitOrder) -> Self {
        Self(Kind::Packed(input, order))
    }

    pub(crate) fn text(input: Input) -> Result<Self, Error> {
        let typed = Typed::new(input, b'b')?;
        Ok(Self(Kind::Text(Text {
            typed,
            bits: BitVec::new(),
            open: false,
            between: true,
            fault: None,
            done: false,
        })))
    }

    /// [`Format::Bits`] or [`Format::Packed`].
    pub fn format(&self) -> Format {
        match self.0 {
            Kind::Packed(..) => Format::Packed,
            Kind::Text(_) => Format::Bits,
        }
    }

    /// The next batch, or `None` at the end. The bits before a fault come before its error.
    pub fn read(&mut self) -> Result<Option<BitBatch<'_>>, Error> {
        match &mut self.0 {
            Kind::Text(text) => text.read(),
            Kind::Packed(input, order) => {
                input.read_ahead_if_long();
                if !input.need(1)? {
                    return Ok(None);
                }
                let octets = input.consume(input.data().len().min(BLOCK));
                if *order == BitOrder::Msb {
                    octets
                        .iter_mut()
                        .for_each(|octet| *octet = octet.reverse_bits());
                }
                Ok(Some(BitBatch {
                    bits: Bits::from_slice(octets),
                    line: None,
                    ends_line: false,
                }))
            }
        }
    }
}

struct Text {
    typed: Typed,
    bits: BitVec<u8, Lsb0>,
    /// Whether the current line has had a bit.
    open: bool,
    between: bool,
    fault: Option<Error>,
    done: bool,
}

impl Text {
    fn read(&mut self) -> Result<Option<BitBatch<'_>>, Error> {
        self.bits.clear();
        let mut ends_line = false;
        if !self.done {
            match self.gather() {
                Ok(ended) => ends_line = ended,
                Err(fault) => (self.fault, self.done) = (Some(fault), true),
            }
        }
        if self.bits.is_empty() && !ends_line {
            return self.fault.take().map_or(Ok(None), Err);
        }
        Ok(Some(BitBatch {
            bits: &self.bits,
            line: Some(self.typed.line),
            ends_line,
        }))
    }

    /// Collects bits until the line ends, which it reports, or until it would have to wait.
    fn gather(&mut self) -> Result<bool, Error> {
        while self.bits.is_empty() || !self.typed.input.data().is_empty() && self.bits.len() < BLOCK
        {
            match self.typed.next(self.between)? {
                Piece::End => return Ok(std::mem::take(&mut self.open)),
                Piece::LineEnd => {
                    self.between = true;
                    if std::mem::take(&mut self.open) {
                        return Ok(true);
                    }
                }
                Piece::Gap { prefix } => self.between = !prefix,
                Piece::Digit => {
                    let data = self.typed.input.data();
                    let length = data.iter().take_while(|&&c| c | 1 == b'1').count();
                    if length == 0 {
                        return Err(self.typed.stray("a bit"));
                    }
                    for digits in self.typed.input.consume(length).chunks(64) {
                        let word = digits
                            .iter()
                            .rfold(0, |word, c| word << 1 | u64::from(c & 1));
                        let at = self.bits.len();
                        self.bits.resize(at + digits.len(), false);
                        self.bits[at..].store_le(word);
                    }
                    (self.open, self.between) = (true, false);
                }
            }
        }
        Ok(false)
    }
}
