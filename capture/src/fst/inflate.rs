//! Writes an FST block anew, with its deflated parts unpacked.
//!
//! The format lets each part be stored as it is. `wavefst` could inflate them, but only with a C
//! library, which would need a C compiler for each system that the command is built for.

use std::io::Read;

use flate2::{Decompress, FlushDecompress, Status, bufread::GzDecoder};
use wavefst::{BlockType, PackType, encoding::encode_varint};

use super::{blocks::FRAMING, damaged};
use crate::Error;

/// A part of a block, and the length that it claims when unpacked, which is within the limits.
#[derive(Clone, Copy)]
pub(super) struct Packed<'a> {
    pub stored: &'a [u8],
    pub len: u64,
}

/// The parts of a block of changes.
pub(super) struct Changes<'a> {
    /// The fields that are passed on as they are.
    pub head: &'a [u8],
    /// The values with which the block starts, and of how many signals.
    pub initial: Packed<'a>,
    pub initial_signals: u64,
    /// How many signals its index has.
    pub signals: u64,
    /// The mark of how its chains are packed.
    pub packing: u8,
    /// The changes of each signal that has its own, by handle. A length of 0 means not packed.
    pub chains: Vec<(u32, Packed<'a>)>,
    /// Signals that change alike share a chain. These pair the handle of its owner with that of each
    /// other user, in order. They are kept from `wavefst` 0.4, which loses a user that refers to the
    /// same chain as the last user did, if an owner stands between them.
    pub users: Vec<(u32, u32)>,
    pub times: Packed<'a>,
    pub time_count: u64,
}

/// A block being written, perhaps after others.
struct Writer {
    octets: Vec<u8>,
    start: usize,
    zlib: Decompress,
}

fn misfit() -> Error {
    damaged("a part of a block does not unpack to the length that it claims")
}

impl Writer {
    fn new(before: &[u8], kind: BlockType) -> Self {
        Self {
            octets: [before, &[kind as u8], &[0; FRAMING - 1]].concat(),
            start: before.len(),
            zlib: Decompress::new(true),
        }
    }

    fn words(&mut self, words: &[u64]) {
        let octets = words.iter().flat_map(|word| word.to_be_bytes());
        self.octets.extend(octets);
    }

    fn varints(&mut self, numbers: &[u64]) {
        for &number in numbers {
            encode_varint(number, &mut self.octets);
        }
    }

    /// Appends a part that is deflated unless it already has its length.
    fn part(&mut self, part: Packed<'_>) -> Result<(), Error> {
        if part.stored.len() as u64 != part.len {
            return self.inflate(part);
        }
        self.octets.extend_from_slice(part.stored);
        Ok(())
    }

    fn inflate(&mut self, part: Packed<'_>) -> Result<(), Error> {
        let from = self.octets.len();
        self.octets.resize(from + part.len as usize, 0);
        self.zlib.reset(true);
        let room = &mut self.octets[from..];
        let status = self
            .zlib
            .decompress(part.stored, room, FlushDecompress::Finish);
        if status.map_err(damaged)? != Status::StreamEnd || self.zlib.total_out() != part.len {
            return Err(misfit());
        }
        Ok(())
    }

    fn finish(mut self) -> Vec<u8> {
        let block = &mut self.octets[self.start..];
        let length = block.len() as u64 - 1;
        block[1..FRAMING].copy_from_slice(&length.to_be_bytes());
        self.octets
    }
}

/// The geometry block of `count` signals.
pub(super) fn geometry(widths: Packed<'_>, count: u64) -> Result<Vec<u8>, Error> {
    let mut block = Writer::new(&[], BlockType::Geometry);
    block.words(&[widths.len, count]);
    block.part(widths)?;
    Ok(block.finish())
}

/// The hierarchy block of `names`. They are the one part that has gzip's wrapping, and not zlib's.
pub(super) fn hierarchy(names: Packed<'_>) -> Result<Vec<u8>, Error> {
    let mut block = Writer::new(&[], BlockType::Hierarchy);
    block.words(&[names.len]);
    if names.stored.starts_with(&[0x1f, 0x8b]) {
        let mut gzip = GzDecoder::new(names.stored).take(names.len + 1);
        if gzip.read_to_end(&mut block.octets).map_err(damaged)? as u64 != names.len {
            return Err(misfit());
        }
    } else {
        block.part(names)?;
    }
    Ok(block.finish())
}

/// A dump of `header` and one block of changes, in which no signal shares a chain.
pub(super) fn changes(header: &[u8], changes: &Changes<'_>) -> Result<Vec<u8>, Error> {
    let Changes { initial, times, .. } = *changes;
    let mut block = Writer::new(header, BlockType::VcData);
    block.octets.extend_from_slice(changes.head);
    block.varints(&[initial.len, initial.len, changes.initial_signals]);
    block.part(initial)?;
    block.varints(&[changes.signals]);

    // The index has an odd entry for each chain, with the step from the last one's place or at first
    // from the mark, and an even entry for each run of signals without one.
    let (mut index, mut last_handle, mut last_place) = (Vec::new(), 0, block.octets.len());
    let skip = |count: u64, index: &mut Vec<u8>| {
        if count != 0 {
            encode_varint(count << 1, index);
        }
    };
    block.octets.push(changes.packing);
    let deflated = PackType::from_marker(changes.packing) == Some(PackType::Zlib);
    for &(handle, chain) in &changes.chains {
        let (handle, place) = (u64::from(handle), block.octets.len());
        skip(handle - last_handle - 1, &mut index);
        encode_varint(((place - last_place) as u64) << 1 | 1, &mut index);
        (last_handle, last_place) = (handle, place);
        if deflated && chain.len != 0 {
            block.varints(&[0]);
            block.inflate(chain)?;
        } else {
            block.varints(&[chain.len]);
            block.octets.extend_from_slice(chain.stored);
        }
    }
    skip(changes.signals - last_handle, &mut index);
    block.octets.extend_from_slice(&index);
    block.words(&[index.len() as u64]);

    block.part(times)?;
    block.words(&[times.len, times.len, changes.time_count]);
    Ok(block.finish())
}
