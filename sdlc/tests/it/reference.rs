//! SDLC framing one bit at a time, written to be read. Every back end must agree with it.
//!
//! It takes only plain types from the crate, and the fuzz targets include it by path. They spend much
//! of their time here, so it allocates each vector once.

use ringwire_sdlc::{Event, Fcs, Status};

/// The flag.
pub const FLAG: [bool; 8] = [false, true, true, true, true, true, true, false];

/// An [`Event`] that owns its octets.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Report {
    Frame(Received),
    GoAhead(u64),
    Idle(u64),
}

/// All that can be learnt from a `Frame`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Received {
    pub status: Status,
    pub start: u64,
    pub end: u64,
    pub bytes: Vec<u8>,
    pub bit_len: u64,
    pub fcs: Option<u32>,
    pub expected_fcs: Option<u32>,
    pub fcs_holds: bool,
}

impl From<Event<'_>> for Report {
    fn from(event: Event<'_>) -> Self {
        match event {
            Event::Frame(frame) => Self::Frame(Received {
                status: frame.status,
                start: frame.start,
                end: frame.end,
                bytes: frame.bytes.to_vec(),
                bit_len: frame.bit_len,
                fcs: frame.fcs,
                expected_fcs: frame.expected_fcs(),
                fcs_holds: frame.fcs_holds(),
            }),
            Event::GoAhead { bit } => Self::GoAhead(bit),
            Event::Idle { bit } => Self::Idle(bit),
            _ => panic!("the reference does not know {event:?}"),
        }
    }
}

/// The bits of `octets` in wire order.
pub fn unpack(octets: &[u8]) -> Vec<bool> {
    let bits = |octet: &u8| std::array::from_fn::<_, 8, _>(|place| octet >> place & 1 == 1);
    octets.iter().map(bits).collect::<Vec<_>>().into_flattened()
}

/// `bits` as a number, the first lowest.
pub fn number(bits: &[bool]) -> u32 {
    bits.iter()
        .rev()
        .fold(0, |sum, &bit| sum * 2 + u32::from(bit))
}

/// `bits` as octets, the last filled up with zeros.
pub fn pack(bits: &[bool]) -> Vec<u8> {
    bits.chunks(8).map(|octet| number(octet) as u8).collect()
}

/// The stages of the FCS's shift register, and those that its feedback goes to.
fn shift_register(fcs: Fcs) -> (usize, u32) {
    match fcs {
        Fcs::None => (0, 0),
        Fcs::Crc16 => (16, 0x1021),
        Fcs::Crc32 => (32, 0x04c1_1db7),
    }
}

/// The FCS of `bits` in wire order, from a shift register as the standards draw it.
pub fn check_sequence(bits: &[bool], fcs: Fcs) -> Vec<bool> {
    let (width @ 1.., generator) = shift_register(fcs) else {
        return Vec::new();
    };
    let mut register = u32::MAX;
    for &bit in bits {
        let feedback = (register >> (width - 1) & 1 == 1) != bit;
        register <<= 1;
        if feedback {
            register ^= generator;
        }
    }
    (0..width)
        .rev()
        .map(|stage| register >> stage & 1 == 0)
        .collect()
}

/// `bits` with a zero after every five ones.
pub fn insert_zeros(bits: &[bool]) -> Vec<bool> {
    let mut line = Vec::with_capacity(bits.len() + bits.len() / 5);
    let mut ones = 0;
    for &bit in bits {
        line.push(bit);
        ones = if bit { ones + 1 } else { 0 };
        if ones == 5 {
            line.push(false);
            ones = 0;
        }
    }
    line
}

/// `line` without the zeros that follow five ones.
fn remove_zeros(line: &[bool]) -> Vec<bool> {
    let mut bits = Vec::with_capacity(line.len());
    let mut ones = 0;
    for &bit in line {
        if bit || ones != 5 {
            bits.push(bit);
        }
        ones = if bit { ones + 1 } else { 0 };
    }
    bits
}

/// A frame of `bits` on the line, with both of its flags.
pub fn frame(bits: &[bool], fcs: Fcs) -> Vec<bool> {
    let checked = [bits, &check_sequence(bits, fcs)].concat();
    [&FLAG[..], &insert_zeros(&checked), &FLAG].concat()
}

/// Everything on `line`, to its end, for a receiver with a buffer of `limit` octets.
pub fn deframe(line: &[bool], fcs: Fcs, limit: usize) -> Vec<Report> {
    let mut reports = Vec::new();
    let mut opening: Option<usize> = None;
    let mut ones = 0;
    for (index, &bit) in line.iter().enumerate() {
        let end = index + 1;
        ones = if bit { ones + 1 } else { 0 };
        if line[..end].ends_with(&FLAG) {
            if let Some(start) = opening {
                // Two flags that share a zero overlap.
                let body = line.get(start + 8..end - 8).unwrap_or_default();
                if body.contains(&true) {
                    reports.push(judge(body, start, end, None, fcs, limit));
                }
            }
            opening = Some(end - 8);
        } else if ones == 7
            && let Some(start) = opening.take()
        {
            let body = &line[start + 8..end - 7];
            reports.push(if body.contains(&true) {
                judge(body, start, end, Some(Status::Abort), fcs, limit)
            } else {
                Report::GoAhead(index as u64)
            });
        } else if ones == 15 {
            reports.push(Report::Idle(index as u64));
        }
    }
    if let Some(start) = opening
        && line[start + 8..line.len() - ones].contains(&true)
    {
        let cut = Some(Status::Truncated);
        reports.push(judge(
            &line[start + 8..],
            start,
            line.len(),
            cut,
            fcs,
            limit,
        ));
    }
    reports
}

/// The report on `body`, the line bits of a frame. `cut` is why it has no closing flag.
fn judge(
    body: &[bool],
    start: usize,
    end: usize,
    cut: Option<Status>,
    fcs: Fcs,
    limit: usize,
) -> Report {
    let bits = remove_zeros(body);
    let (width, _) = shift_register(fcs);
    // A stream may end seven bits into the closing flag of a frame that just fits.
    let grace = if cut == Some(Status::Truncated) { 7 } else { 0 };
    let mut frame = Received {
        status: Status::Ok,
        start: start as u64,
        end: end as u64,
        bytes: pack(&bits[..(bits.len() / 8).min(limit) * 8]),
        bit_len: bits.len() as u64,
        fcs: None,
        expected_fcs: None,
        fcs_holds: false,
    };
    if bits.len() > limit * 8 + grace {
        frame.status = Status::Long;
    } else if let Some(status) = cut {
        frame.status = status;
    } else if bits.len() < 16 + width {
        frame.status = Status::Short;
    } else {
        let (data, received) = bits.split_at(bits.len() - width);
        let expected = check_sequence(data, fcs);
        frame.bytes = pack(data);
        if width != 0 {
            frame.fcs = Some(number(received));
            frame.expected_fcs = Some(number(&expected));
            frame.fcs_holds = received == expected;
        }
        if !bits.len().is_multiple_of(8) {
            frame.status = Status::Residue;
        } else if received != expected {
            frame.status = Status::BadFcs;
        }
    }
    Report::Frame(frame)
}
