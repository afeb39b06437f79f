//! FST, the compressed dump that Icarus Verilog, Verilator, GHDL and NVC write.
//!
//! `wavefst` decodes it. That crate allocates by the lengths that a file claims, so it
//! is given one block at a time, and only after `claims` has held those lengths to our limits
//! and `inflate` has unpacked what is deflated.

mod blocks;
mod body;
mod claims;
mod inflate;
mod values;

use std::{fs::File, io::Cursor};

use wavefst::{BlockType, GeomEntry, GeomInfo, HierarchyBlock, VarType, block::HierarchyItem};

use crate::{
    Error, Format, Options, Rate, Timebase, Waveform,
    decimal::Decimal,
    dump::{Type, Variables},
    limits,
    source::Header,
};
pub(crate) use blocks::has_signature;
use blocks::{Blocks, FRAMING};

pub(crate) fn open(name: &str, file: File, options: &Options) -> Result<Waveform, Error> {
    let mut blocks = Blocks::new(file, options.progress.clone())?;
    let (_, first) = blocks
        .next_of(&[BlockType::Header])?
        .ok_or_else(|| damaged("it has no header"))?;
    let stated = wavefst::Header::read(&mut Cursor::new(&first)).map_err(damaged)?;
    let (geometry, hierarchy) = declarations(&mut blocks)?;
    let variables = declare(&hierarchy, &geometry)?;
    blocks.rewind();

    let tick = Decimal {
        digits: 1,
        exponent: stated.timescale_exponent.into(),
    };
    let rate = Rate::from_decimal(tick).map(Rate::inverse);
    let rate =
        rate.ok_or_else(|| damaged(format_args!("its timescale is 1e{} s", tick.exponent)))?;
    let header = Header {
        format: Format::Fst,
        channels: variables.channels,
        timebase: Timebase::new(Some(rate)).starting_at(stated.time_zero.into()),
        sample_rate: options.sample_rate,
        start: stated.start_time,
        evenly_sampled: false,
    };
    let handles = 1..=geometry.entries.len() as u32;
    let channels = handles.map(|handle| variables.wires.lookup(&handle.to_le_bytes()));
    let channels = channels.collect();
    let batches = values::spawn(blocks, first, geometry)?;
    let body = body::Body::new(batches, variables.wires, channels, header.start);
    Ok(Waveform::new(name, header, body, options))
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::malformed(format!(
        "the FST dump is damaged ({cause}); write it again, or as VCD"
    ))
}

/// The width of each signal, and the names. Both are at the end of the file.
fn declarations(blocks: &mut Blocks) -> Result<(GeomInfo, HierarchyBlock), Error> {
    const NAMES: [BlockType; 3] = [
        BlockType::Hierarchy,
        BlockType::HierarchyLz4,
        BlockType::HierarchyLz4Duo,
    ];
    let mut find = |types: &[BlockType]| {
        blocks.rewind();
        blocks.next_of(types)?.ok_or_else(|| {
            Error::malformed(
                "the FST dump has no list of its signals, which is written last; let the simulation finish",
            )
        })
    };
    let (at, block) = find(&[BlockType::Geometry])?;
    let geometry = claims::geometry(&block).and_then(|(widths, count)| {
        let block = inflate::geometry(widths, count)?;
        GeomInfo::decode_block(&mut &block[FRAMING..], block.len() as u64 - 1).map_err(damaged)
    });
    let geometry = geometry.map_err(|error| error.at_octet(at))?;
    let (at, block) = find(&NAMES)?;
    let hierarchy = claims::hierarchy(&block).and_then(|names| {
        let kind = BlockType::try_from(block[0]).map_err(damaged)?;
        let inflated = (kind == BlockType::Hierarchy).then(|| inflate::hierarchy(names));
        let inflated = inflated.transpose()?;
        let block = inflated.as_ref().unwrap_or(&block);
        HierarchyBlock::decode_block(&mut &block[FRAMING..], kind, block.len() as u64 - 1)
            .map_err(damaged)
    });
    Ok((geometry, hierarchy.map_err(|error| error.at_octet(at))?))
}

fn declare(hierarchy: &HierarchyBlock, geometry: &GeomInfo) -> Result<Variables, Error> {
    let too_wide = |entry| matches!(entry, &GeomEntry::Fixed(width) if width > limits::WIDTH);
    if geometry.entries.iter().any(too_wide) {
        return Err(Error::limit("bits in a variable", limits::WIDTH));
    }
    let mut variables = Variables::default();
    for item in &hierarchy.items {
        match *item {
            HierarchyItem::ScopeBegin { scope_index } => {
                variables.enter(&hierarchy.scopes[scope_index].name)?;
            }
            HierarchyItem::ScopeEnd => variables.leave(),
            HierarchyItem::Var { var_index } => {
                let variable = &hierarchy.variables[var_index];
                let entry = geometry.entry(variable.handle);
                let entry = entry.ok_or_else(|| damaged("a variable has no width"))?;
                let (holds, width) = match (entry, variable.var_type) {
                    (GeomEntry::Real, _) => (Type::Real, 1),
                    (GeomEntry::Variable, _) | (_, VarType::GenString | VarType::VcdPort) => {
                        (Type::Text, 1)
                    }
                    (
                        &GeomEntry::Fixed(width),
                        VarType::VcdInteger
                        | VarType::VcdParameter
                        | VarType::VcdTime
                        | VarType::SvInt,
                    ) => (Type::Number, width),
                    (&GeomEntry::Fixed(width), _) => (Type::Logic, width),
                };
                let id = variable.handle.to_le_bytes();
                variables.declare(holds, width.into(), &id, &variable.name)?;
            }
            HierarchyItem::AttributeBegin { .. } | HierarchyItem::AttributeEnd => {}
        }
    }
    variables.expect_channels()?;
    Ok(variables)
}
