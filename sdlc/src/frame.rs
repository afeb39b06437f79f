//! What a deframer reports.

use crate::Fcs;

/// Something that happened on the line. Offsets count bits from the start of the stream.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "kebab-case"))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Event<'a> {
    /// A frame ended, well or badly.
    Frame(Frame<'a>),
    /// Seven ones followed a flag, or only zeros after a flag: a loop's go-ahead.
    GoAhead {
        /// The offset of the seventh one.
        bit: u64,
    },
    /// A run of ones reached fifteen. It is reported once, however long it lasts.
    Idle {
        /// The offset of the fifteenth one.
        bit: u64,
    },
}

/// The verdict on a frame's framing. Where several apply, [`Long`](Self::Long) comes first, then
/// the way it ended, then [`Short`](Self::Short), [`Residue`](Self::Residue) and the FCS.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "kebab-case"))]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Status {
    /// Whole octets between two flags, with a good FCS.
    Ok,
    /// Whole octets between two flags, with a wrong FCS.
    BadFcs,
    /// Seven ones ended it.
    Abort,
    /// It is shorter than two octets and the FCS.
    Short,
    /// It is longer than the buffer.
    Long,
    /// It is not a whole number of octets. [`Frame::fcs_holds`] tells it from noise.
    Residue,
    /// The stream ended inside it.
    Truncated,
}

/// A frame as received, borrowed from the deframer's buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Frame<'a> {
    /// Whether it is good, and if not, why.
    pub status: Status,
    /// The offset where its opening flag begins.
    pub start: u64,
    /// The offset just past its closing flag, an abort's seventh one, or the end of the stream.
    pub end: u64,
    /// From the address to the end of the data, without the FCS. The last octet of a
    /// [`Residue`](Status::Residue) frame is filled up with zeros.
    ///
    /// An aborted, short, long or truncated frame has no FCS to leave out: these are the whole
    /// octets received, as far as the buffer holds them.
    pub bytes: &'a [u8],
    /// The FCS as received, if the link has one and the frame is `Ok`, `BadFcs` or `Residue`.
    pub fcs: Option<u32>,
    /// The number of bits between the flags after zero removal, FCS included.
    pub bit_len: u64,
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(crate) check: Fcs,
}

impl Frame<'_> {
    /// The FCS that the frame should have had, wherever [`fcs`](Self::fcs) has a value. That of a
    /// residue frame is computed over its bits, as in HDLC.
    pub fn expected_fcs(&self) -> Option<u32> {
        let received = self.fcs?;
        let (check, odd_bits) = (self.check, (self.bit_len % 8) as u32);
        Some(match self.bytes {
            _ if self.status == Status::Ok => received,
            [whole @ .., last] if odd_bits != 0 => {
                let register = check.compute(whole) ^ check.ones();
                check.shift_bits(register, *last, odd_bits) ^ check.ones()
            }
            whole => check.compute(whole),
        })
    }

    /// Whether the frame has an FCS and it is the right one.
    pub fn fcs_holds(&self) -> bool {
        self.fcs.is_some() && self.fcs == self.expected_fcs()
    }
}
