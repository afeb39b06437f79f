//! Inflating that yields all that lies before any damage.
//!
//! The readers of `flate2` drop what they have inflated in the call that meets damage, which may be
//! a whole block of good input.

use std::io::{self, BufRead, BufReader, ErrorKind, Read};

use flate2::{Decompress, FlushDecompress, Status};

/// Deflate looks back at most two to the power of this many octets.
const WINDOW_BITS: u8 = 15;

/// The octets that one read of the packed stream asks for.
const PACKED_BLOCK: usize = 32 << 10;

/// A reader of what a gzip file or a bare deflate stream holds.
pub(crate) struct Inflate<R> {
    packed: BufReader<R>,
    /// `None` after the end of a stream. In gzip another may follow.
    stream: Option<Decompress>,
    is_gzip: bool,
    /// Damage that has been met, to be reported once what came before it has been read.
    damage: Option<String>,
}

impl<R: Read> Inflate<R> {
    /// Reads the members of a gzip file as one, and checks their checksums.
    pub fn gzip(packed: R) -> Self {
        Self::new(packed, Decompress::new_gzip(WINDOW_BITS), true)
    }

    /// Reads a stream without a header, as a zip archive has them.
    pub fn bare(packed: R) -> Self {
        Self::new(packed, Decompress::new(false), false)
    }

    fn new(packed: R, stream: Decompress, is_gzip: bool) -> Self {
        Self {
            packed: BufReader::with_capacity(PACKED_BLOCK, packed),
            stream: Some(stream),
            is_gzip,
            damage: None,
        }
    }
}

impl<R: Read> Read for Inflate<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let mut written = 0;
        while written == 0 && !out.is_empty() {
            if let Some(damage) = &self.damage {
                return Err(io::Error::new(ErrorKind::InvalidInput, damage.clone()));
            }
            let packed = self.packed.fill_buf()?;
            let stream = match &mut self.stream {
                Some(stream) => stream,
                None if packed.is_empty() || !self.is_gzip => break,
                None => self.stream.insert(Decompress::new_gzip(WINDOW_BITS)),
            };
            let before = (stream.total_in(), stream.total_out());
            let result = stream.decompress(packed, out, FlushDecompress::None);
            let taken = (stream.total_in() - before.0) as usize;
            written = (stream.total_out() - before.1) as usize;
            self.packed.consume(taken);
            match result {
                Ok(Status::StreamEnd) => self.stream = None,
                Ok(_) if taken == 0 && written == 0 => {
                    let cause = "the compressed data is cut off";
                    return Err(io::Error::new(ErrorKind::UnexpectedEof, cause));
                }
                Ok(_) => {}
                Err(error) => {
                    let cause = error.message().unwrap_or("it cannot be inflated");
                    self.damage = Some(format!("the compressed data is damaged: {cause}"));
                }
            }
        }
        Ok(written)
    }
}
