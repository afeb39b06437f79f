//! The data of FRMR and CFGR.

use crate::{Control, Modulus};

/// The data of an FRMR: three octets, or five modulo 128.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct FrameReject {
    /// The control field that was rejected.
    pub rejected: Control,
    /// The station's send count.
    pub ns: u8,
    /// The station's receive count.
    pub nr: u8,
    /// C/R: whether the rejected frame was a response.
    pub response: bool,
    /// The sum of the reasons [`W`](Self::W), [`X`](Self::X), [`Y`](Self::Y) and [`Z`](Self::Z).
    pub reasons: u8,
}

impl FrameReject {
    /// The control field is unknown.
    pub const W: u8 = 0x01;
    /// The frame may not carry data.
    pub const X: u8 = 0x02;
    /// The data is too long.
    pub const Y: u8 = 0x04;
    /// N(R) is out of range.
    pub const Z: u8 = 0x08;

    /// Reads an FRMR's data; `None` unless it has the right length.
    pub fn parse(data: &[u8], modulus: Modulus) -> Option<Self> {
        let (ns, nr, response, reasons) = match (modulus, data) {
            (Modulus::Eight, [_, counts, reasons]) => {
                ((counts >> 1) & 7, counts >> 5, counts & 0x10 != 0, *reasons)
            }
            (Modulus::OneTwentyEight, [_, _, ns, nr, reasons]) => {
                (ns >> 1, nr >> 1, nr & 1 == 1, *reasons)
            }
            _ => return None,
        };
        let (rejected, _) = Control::split(data, modulus)?;
        Some(Self {
            rejected,
            ns,
            nr,
            response,
            reasons,
        })
    }

    /// Its octets.
    pub fn octets(self, modulus: Modulus) -> impl Iterator<Item = u8> {
        // The counts are laid out as an I frame's control field is, with C/R in place of P/F.
        let counts = Control::Information {
            ns: self.ns,
            nr: self.nr,
            pf: self.response,
        }
        .octets(modulus);
        self.rejected
            .octets(modulus)
            .chain([0])
            .take(counts.len())
            .chain(counts)
            .chain([self.reasons])
    }
}

/// The one data octet of a CFGR; `true` turns a function on. The codes are assumed, being known
/// only from secondary sources.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Configure {
    /// `00`: every function off.
    Clear,
    /// `02`, `03`: stop sending, so that the next station beacons.
    BeaconTest(bool),
    /// `04`, `05`: only receive.
    Monitor(bool),
    /// `08`, `09`: leave the loop and wrap the output to the input.
    Wrap(bool),
    /// `0a`, `0b`: run the station's own tests.
    SelfTest(bool),
    /// `0c`, `0d`: answer TEST with its first data octet repeated.
    ModifiedLinkTest(bool),
    /// Any other code.
    Other(u8),
}

impl From<u8> for Configure {
    fn from(octet: u8) -> Self {
        let on = octet & 1 == 1;
        match octet {
            0x00 => Self::Clear,
            0x02 | 0x03 => Self::BeaconTest(on),
            0x04 | 0x05 => Self::Monitor(on),
            0x08 | 0x09 => Self::Wrap(on),
            0x0a | 0x0b => Self::SelfTest(on),
            0x0c | 0x0d => Self::ModifiedLinkTest(on),
            other => Self::Other(other),
        }
    }
}

impl From<Configure> for u8 {
    fn from(function: Configure) -> Self {
        match function {
            Configure::Clear => 0x00,
            Configure::BeaconTest(on) => 0x02 + Self::from(on),
            Configure::Monitor(on) => 0x04 + Self::from(on),
            Configure::Wrap(on) => 0x08 + Self::from(on),
            Configure::SelfTest(on) => 0x0a + Self::from(on),
            Configure::ModifiedLinkTest(on) => 0x0c + Self::from(on),
            Configure::Other(octet) => octet,
        }
    }
}
