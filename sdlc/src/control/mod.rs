//! What a frame's octets mean: the address, the control field, and the data of FRMR and CFGR.

mod address;
mod contents;
mod field;

pub use address::{Address, Addressing};
pub use contents::{Configure, FrameReject};
pub use field::{Control, Modulus, Supervisory, Unnumbered};
use nom::Parser;

type Parsed<'a, T> = nom::IResult<&'a [u8], T, ()>;

/// A frame's octets, from the address to the end of the data, divided into their fields.
///
/// Where the control field is the user's own, as at SLAC, use [`Address::split`] alone.
///
/// ```
/// use ringwire_sdlc::{Addressing, Control, Modulus, Packet};
///
/// let packet = Packet::parse(&[0xc1, 0x32, 0xaa], Addressing::Single, Modulus::Eight).unwrap();
/// assert_eq!(packet.address.octets(), [0xc1]);
/// assert_eq!(packet.control, Control::Information { ns: 1, nr: 1, pf: true });
/// assert_eq!(packet.data, [0xaa]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Packet<'a> {
    /// The secondary that the frame goes to or comes from.
    pub address: Address<'a>,
    /// The control field.
    pub control: Control,
    /// Whatever follows it.
    pub data: &'a [u8],
}

impl<'a> Packet<'a> {
    /// Divides `octets`; `None` if they end within the address or the control field.
    pub fn parse(octets: &'a [u8], addressing: Addressing, modulus: Modulus) -> Option<Self> {
        let mut header = (
            |input| address::parse(input, addressing),
            |input| field::parse(input, modulus),
        );
        let (data, (address, control)) = header.parse(octets).ok()?;
        Some(Self {
            address,
            control,
            data,
        })
    }
}
