//! Holding what an FST block claims about its sizes to the limits, before it is unpacked.

use wavefst::{BlockType, encoding::decode_varint};

use super::{
    blocks::FRAMING,
    damaged,
    inflate::{Changes, Packed},
};
use crate::{Error, limits};

/// No stream grows by more than this: it is deflate's bound, and LZ4's is lower.
const MOST_GROWTH: u64 = 1032;
/// The memory that `wavefst` takes for a time stamp, and at most for an octet of the hierarchy.
const PER_TIME: u64 = 24;
const PER_NAME_OCTET: u64 = 32;
/// The mark of a block whose changes are packed with FastLZ.
const FASTLZ: u8 = b'F';

/// The fields of a block, taken from either end.
struct Fields<'a>(&'a [u8]);

fn overrun() -> Error {
    damaged("a part of a block is longer than the block")
}

impl<'a> Fields<'a> {
    fn take(&mut self, count: u64) -> Result<&'a [u8], Error> {
        let count = usize::try_from(count).map_err(|_| overrun())?;
        self.0.split_off(..count).ok_or_else(overrun)
    }

    fn take_last(&mut self, count: u64) -> Result<&'a [u8], Error> {
        let rest = (self.0.len() as u64)
            .checked_sub(count)
            .ok_or_else(overrun)?;
        self.0.split_off(rest as usize..).ok_or_else(overrun)
    }

    fn word(&mut self) -> Result<u64, Error> {
        self.take(8).map(big_endian)
    }

    fn last_word(&mut self) -> Result<u64, Error> {
        self.take_last(8).map(big_endian)
    }

    fn varint(&mut self) -> Result<u64, Error> {
        decode_varint(&mut self.0).map_err(damaged)
    }

    fn signed_varint(&mut self) -> Result<i64, Error> {
        let length = self.0.iter().take_while(|&&octet| octet >= 0x80).count() + 1;
        let (&last, others) = self.take(length as u64)?.split_last().ok_or_else(overrun)?;
        // The last group of seven bits is the most significant, and has the sign.
        let top = i64::from((last << 1).cast_signed() >> 1);
        Ok(others
            .iter()
            .rfold(top, |value, octet| value << 7 | i64::from(octet & 0x7f)))
    }
}

fn big_endian(octets: &[u8]) -> u64 {
    octets
        .iter()
        .fold(0, |word, &octet| word << 8 | u64::from(octet))
}

/// Fails if a block would take more than its share of memory.
pub(super) fn afford(octets: u64) -> Result<(), Error> {
    if octets > limits::FST_BLOCK {
        return Err(Error::limit(
            "octets in an unpacked FST block",
            limits::FST_BLOCK,
        ));
    }
    Ok(())
}

/// The length that `stored` octets claim to unpack to, if they could.
fn unpacked(claimed: u64, stored: u64) -> Result<u64, Error> {
    if claimed > stored.saturating_mul(MOST_GROWTH) {
        return Err(damaged(format_args!(
            "{stored} octets claim to unpack to {claimed}"
        )));
    }
    afford(claimed).map(|()| claimed)
}

fn packed(claimed: u64, stored: &[u8]) -> Result<Packed<'_>, Error> {
    let len = unpacked(claimed, stored.len() as u64)?;
    Ok(Packed { stored, len })
}

fn signals(count: u64) -> Result<(), Error> {
    if count > limits::SIGNALS as u64 {
        return Err(Error::limit("signals", limits::SIGNALS));
    }
    Ok(())
}

/// The widths in a geometry block, and the number of signals.
pub(super) fn geometry(block: &[u8]) -> Result<(Packed<'_>, u64), Error> {
    let mut fields = Fields(&block[FRAMING..]);
    let (claimed, count) = (fields.word()?, fields.word()?);
    signals(count)?;
    Ok((packed(claimed, fields.0)?, count))
}

/// The names in a hierarchy block.
pub(super) fn hierarchy(block: &[u8]) -> Result<Packed<'_>, Error> {
    let mut fields = Fields(&block[FRAMING..]);
    let claimed = fields.word()?;
    let stored = fields.0;
    let once_unpacked = if block[0] == BlockType::HierarchyLz4Duo as u8 {
        unpacked(fields.varint()?, fields.0.len() as u64)?
    } else {
        stored.len() as u64
    };
    let len = unpacked(claimed, once_unpacked)?;
    afford(len * PER_NAME_OCTET).map(|()| Packed { stored, len })
}

/// The parts of a block of changes in a dump of `declared` signals.
pub(super) fn changes(block: &[u8], declared: usize) -> Result<Changes<'_>, Error> {
    /// The block's first and last time, and the writer's estimate of its size.
    const HEAD: u64 = 24;
    let mut fields = Fields(&block[FRAMING..]);
    let head = fields.take(HEAD)?;
    let (claimed, stored, initial_signals) = (fields.varint()?, fields.varint()?, fields.varint()?);
    let initial = packed(claimed, fields.take(stored)?)?;
    let signals = fields.varint()?;
    if signals > declared as u64 {
        return Err(damaged("a block has more signals than are declared"));
    }
    let (time_count, stored, claimed) = (
        fields.last_word()?,
        fields.last_word()?,
        fields.last_word()?,
    );
    let times = packed(claimed, fields.take_last(stored)?)?;
    let length = fields.last_word()?;
    let index = Fields(fields.take_last(length)?);
    // What is left is the mark of the packing, from which the chains' places count, and the chains.
    let area = fields.0;
    let packing = *area.first().ok_or_else(overrun)?;
    let Index { owners, users } = Index::read(index, block[0], signals)?;

    let mut chains = Vec::new();
    let ends = owners.iter().skip(1).map(|&(_, start)| start);
    for (&(handle, start), end) in owners.iter().zip(ends.chain([area.len()])) {
        let mut chain = Fields(area.get(start..end).ok_or_else(overrun)?);
        let claimed = chain.varint()?;
        if claimed != 0 && packing == FASTLZ {
            return Err(Error::unsupported(
                "this FST dump is packed with FastLZ, which is not read; with Icarus use -fst in place of -fst-speed, or convert it with fst2vcd",
            ));
        }
        chains.push((handle, packed(claimed, chain.0)?));
    }
    let length = |chain: &Packed<'_>| chain.len.max(chain.stored.len() as u64);
    let mut parts = initial.len + times.len;
    parts += chains.iter().map(|(_, chain)| length(chain)).sum::<u64>();
    // The parts are held twice: in the inflated block, and as `wavefst` reads them from it.
    let mut memory = (block.len() as u64).max(parts) + parts + time_count.min(times.len) * PER_TIME;
    // A shared chain takes no more memory, but it takes as much time as a copy would.
    for (owner, _) in &users {
        let found = chains.binary_search_by_key(owner, |&(handle, _)| handle);
        let found = found.map_err(|_| damaged("a signal shares changes that are missing"))?;
        memory += length(&chains[found].1);
    }
    afford(memory)?;
    Ok(Changes {
        head,
        initial,
        initial_signals,
        signals,
        packing,
        chains,
        users,
        times,
        time_count,
    })
}

/// Which signals change in a block.
#[derive(Default)]
struct Index {
    /// The handle of each that has a chain, and where that starts.
    owners: Vec<(u32, usize)>,
    users: Vec<(u32, u32)>,
}

impl Index {
    fn read(mut fields: Fields<'_>, kind: u8, signals: u64) -> Result<Self, Error> {
        enum Entry {
            /// A chain, this far after the last one.
            Own(u64),
            Shared(u64),
            Unchanged(u64),
        }
        let mut index = Self::default();
        let (mut handle, mut start, mut shared) = (0u64, 0u64, 0);
        while let Some(first) = fields.0.first() {
            let entry = match first & 1 {
                1 if kind == BlockType::VcDataDynAlias2 as u8 => match fields.signed_varint()? >> 1
                {
                    0 => Entry::Shared(shared),
                    owner @ ..0 => Entry::Shared(owner.unsigned_abs()),
                    step => Entry::Own(step.unsigned_abs()),
                },
                1 => Entry::Own(fields.varint()? >> 1),
                _ => match fields.varint()? {
                    0 => Entry::Shared(fields.varint()?),
                    count => Entry::Unchanged(count >> 1),
                },
            };
            handle += if let Entry::Unchanged(count) = entry {
                count
            } else {
                1
            };
            if handle > signals {
                return Err(damaged("a block has more signals than are declared"));
            }
            match entry {
                Entry::Own(step) => {
                    start = start.saturating_add(step);
                    index
                        .owners
                        .push((handle as u32, start.try_into().map_err(|_| overrun())?));
                }
                Entry::Shared(owner) => {
                    shared = owner;
                    index
                        .users
                        .push((owner.try_into().map_err(|_| overrun())?, handle as u32));
                }
                Entry::Unchanged(_) => {}
            }
        }
        index.users.sort_unstable();
        Ok(index)
    }
}
