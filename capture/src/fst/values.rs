//! Unpacking the values of an FST dump.
//!
//! `wavefst` lends a block's values only while the block is borrowed, so a thread walks through
//! them and hands them on in batches.

use std::{
    io::Cursor,
    ops::Range,
    sync::mpsc::{Receiver, SyncSender, sync_channel},
};

use wavefst::{BlockType, FstByteOrder, FstReader, GeomEntry, GeomInfo, SignalValue};

use super::{blocks::Blocks, claims, damaged, inflate};
use crate::{Error, input::BLOCK};

const CHANGES: [BlockType; 3] = [
    BlockType::VcData,
    BlockType::VcDataDynAlias,
    BlockType::VcDataDynAlias2,
];
/// The values in a batch: few enough to stay in the cache.
const BATCH: usize = 4096;

pub(super) enum Value {
    /// A range of the batch's letters, which are those of a VCD.
    Letters(Range<usize>),
    Real(f64),
}

#[derive(Default)]
pub(super) struct Batch {
    /// The time, the handle and the new value.
    pub values: Vec<(u64, u32, Value)>,
    pub letters: Vec<u8>,
    /// The end of the dump, or the fault that it has come to.
    pub end: Option<Result<u64, Error>>,
}

/// Starts to read `blocks`. The thread ends when the batches are no longer wanted.
pub(super) fn spawn(
    blocks: Blocks,
    header: Vec<u8>,
    geometry: GeomInfo,
) -> Result<Receiver<Batch>, Error> {
    let (sender, receiver) = sync_channel(2);
    std::thread::Builder::new().spawn(move || {
        let mut out = Out {
            sender,
            batch: Batch::default(),
            is_wanted: true,
        };
        out.batch.end = Some(out.dump(blocks, &header, &geometry));
        out.send();
    })?;
    Ok(receiver)
}

struct Out {
    sender: SyncSender<Batch>,
    batch: Batch,
    is_wanted: bool,
}

impl Out {
    /// Returns the time at which the dump ends.
    fn dump(
        &mut self,
        mut blocks: Blocks,
        header: &[u8],
        geometry: &GeomInfo,
    ) -> Result<u64, Error> {
        let mut end = None;
        while self.is_wanted
            && let Some((at, block)) = blocks.next_of(&CHANGES)?
        {
            let time = self.block(header, block, geometry, end.is_none());
            end = Some(time.map_err(|error| error.at_octet(at))?);
        }
        Ok(end.unwrap_or(0))
    }

    fn block(
        &mut self,
        header: &[u8],
        block: Vec<u8>,
        geometry: &GeomInfo,
        is_first: bool,
    ) -> Result<u64, Error> {
        let changes = claims::changes(&block, geometry.entries.len())?;
        let (dump, users) = (inflate::changes(header, &changes)?, changes.users);
        drop(block);
        let mut reader = FstReader::builder(Cursor::new(dump))
            .build()
            .map_err(damaged)?;
        let order = reader.header().double_byte_order;
        let block = reader.next_vc_block().map_err(damaged)?;
        let block = block.ok_or_else(|| damaged("its header overlaps a block"))?;
        drop(reader);
        if is_first {
            self.initial(
                block.header.begin_time,
                block.frame.as_slice(),
                geometry,
                order,
            );
        }
        for change in block.changes(geometry).map_err(damaged)? {
            let change = change.map_err(damaged)?;
            if !self.is_wanted {
                break;
            }
            let first = users.partition_point(|&(owner, _)| owner < change.handle);
            let others = users[first..]
                .iter()
                .take_while(|&&(owner, _)| owner == change.handle);
            for handle in others.map(|&(_, user)| user).chain([change.handle]) {
                self.push(change.timestamp, handle, &change.value);
            }
        }
        Ok(block.header.end_time)
    }

    /// Takes the values with which a block starts, which stand one after another.
    fn initial(&mut self, time: u64, mut values: &[u8], geometry: &GeomInfo, order: FstByteOrder) {
        for (handle, entry) in (1..).zip(&geometry.entries) {
            let length = match entry {
                GeomEntry::Fixed(width) => *width as usize,
                GeomEntry::Real => size_of::<f64>(),
                GeomEntry::Variable => continue,
            };
            let Some(octets) = values.split_off(..length) else {
                return;
            };
            let value = match (entry, octets.try_into(), order) {
                (GeomEntry::Real, Ok(real), FstByteOrder::LittleEndian) => {
                    SignalValue::Real(f64::from_le_bytes(real))
                }
                (GeomEntry::Real, Ok(real), FstByteOrder::BigEndian) => {
                    SignalValue::Real(f64::from_be_bytes(real))
                }
                _ => SignalValue::Bytes(octets.into()),
            };
            self.push(time, handle, &value);
        }
    }

    fn push(&mut self, time: u64, handle: u32, value: &SignalValue<'_>) {
        let Batch {
            values, letters, ..
        } = &mut self.batch;
        let start = letters.len();
        match value {
            SignalValue::Bit(letter) => letters.push(*letter as u8),
            SignalValue::Vector(text) => letters.extend_from_slice(text.as_bytes()),
            SignalValue::Bytes(octets) => letters.extend_from_slice(octets),
            SignalValue::PackedBits { width, bits } => {
                let all = bits
                    .iter()
                    .flat_map(|octet| (0..8).rev().map(move |bit| b'0' | octet >> bit & 1));
                letters.extend(all.take(*width as usize));
            }
            SignalValue::Real(_) => {}
        }
        values.push(match value {
            SignalValue::Real(real) => (time, handle, Value::Real(*real)),
            _ => (time, handle, Value::Letters(start..letters.len())),
        });
        if values.len() >= BATCH || letters.len() >= BLOCK {
            self.send();
        }
    }

    fn send(&mut self) {
        self.is_wanted &= self.sender.send(std::mem::take(&mut self.batch)).is_ok();
    }
}
