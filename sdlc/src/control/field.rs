//! The control field.

use nom::number::complete::{le_u8, le_u16};
use nom::{Parser, combinator::peek};
use ringwire_codec::Direction;

use super::Parsed;

const POLL_FINAL: u8 = 0x10;

/// How far the sequence numbers count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Modulus {
    /// Three bits; every control field is one octet.
    #[default]
    Eight,
    /// Seven bits; those of I and S frames are two octets, low first.
    OneTwentyEight,
}

impl Modulus {
    /// 8 or 128.
    pub const fn get(self) -> u8 {
        match self {
            Self::Eight => 8,
            Self::OneTwentyEight => 128,
        }
    }

    /// How many steps it is from the sequence number `from` on to `to`.
    pub const fn distance(self, from: u8, to: u8) -> u8 {
        to.wrapping_sub(from) % self.get()
    }

    /// The sequence number after `count`.
    pub const fn next(self, count: u8) -> u8 {
        count.wrapping_add(1) % self.get()
    }
}

/// The kinds of supervisory frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Supervisory {
    /// Receive ready.
    Rr,
    /// Receive not ready.
    Rnr,
    /// Reject: send again from N(R).
    Rej,
    /// Selective reject, which HDLC has and SDLC has not.
    Srej,
}

impl Supervisory {
    const ALL: [(Self, &str); 4] = [
        (Self::Rr, "RR"),
        (Self::Rnr, "RNR"),
        (Self::Rej, "REJ"),
        (Self::Srej, "SREJ"),
    ];

    fn from_octet(octet: u8) -> Self {
        Self::ALL[usize::from(octet >> 2) % 4].0
    }

    const fn octet(self) -> u8 {
        self as u8 * 4 + 1
    }
}

/// The kind of an unnumbered frame: its control octet without P/F. Unknown codes are kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(from = "u8"))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Unnumbered(u8);

impl Unnumbered {
    /// Unnumbered information.
    pub const UI: Self = Self(0x03);
    /// Set initialization mode; as a response, RIM, which requests it.
    pub const SIM: Self = Self(0x07);
    /// Disconnected mode.
    pub const DM: Self = Self(0x0f);
    /// Unnumbered poll.
    pub const UP: Self = Self(0x23);
    /// Disconnect; as a response, RD, which requests it.
    pub const DISC: Self = Self(0x43);
    /// Unnumbered acknowledgment.
    pub const UA: Self = Self(0x63);
    /// Set normal response mode.
    pub const SNRM: Self = Self(0x83);
    /// Frame reject.
    pub const FRMR: Self = Self(0x87);
    /// Exchange identification.
    pub const XID: Self = Self(0xaf);
    /// Configure, on a loop.
    pub const CFGR: Self = Self(0xc7);
    /// Set normal response mode, modulo 128.
    pub const SNRME: Self = Self(0xcf);
    /// Test.
    pub const TEST: Self = Self(0xe3);
    /// Beacon: the sender has lost its input from the loop.
    pub const BCN: Self = Self(0xef);

    /// Its control octet with P/F clear.
    pub const fn code(self) -> u8 {
        self.0
    }

    /// Its name as a command and as a response, where it may be sent as one.
    const fn names(self) -> (Option<&'static str>, Option<&'static str>) {
        match self {
            Self::UI => (Some("UI"), Some("UI")),
            Self::SIM => (Some("SIM"), Some("RIM")),
            Self::DM => (None, Some("DM")),
            Self::UP => (Some("UP"), None),
            Self::DISC => (Some("DISC"), Some("RD")),
            Self::UA => (None, Some("UA")),
            Self::SNRM => (Some("SNRM"), None),
            Self::FRMR => (None, Some("FRMR")),
            Self::XID => (Some("XID"), Some("XID")),
            Self::CFGR => (Some("CFGR"), Some("CFGR")),
            Self::SNRME => (Some("SNRME"), None),
            Self::TEST => (Some("TEST"), Some("TEST")),
            Self::BCN => (None, Some("BCN")),
            _ => (None, None),
        }
    }
}

impl From<u8> for Unnumbered {
    /// Takes the five bits of a control octet that tell the kind.
    fn from(octet: u8) -> Self {
        Self((octet & !POLL_FINAL) | 3)
    }
}

#[cfg(feature = "arbitrary")]
impl arbitrary::Arbitrary<'_> for Unnumbered {
    fn arbitrary(input: &mut arbitrary::Unstructured<'_>) -> arbitrary::Result<Self> {
        input.arbitrary::<u8>().map(Self::from)
    }
}

/// A control field. `pf` is the poll bit in a command and the final bit in a response.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Control {
    /// An I frame.
    Information {
        /// N(S), its own number.
        ns: u8,
        /// N(R), the number that its sender expects next.
        nr: u8,
        /// Poll or final.
        pf: bool,
    },
    /// An S frame.
    Supervisory {
        /// Which one.
        kind: Supervisory,
        /// N(R), the number that its sender expects next.
        nr: u8,
        /// Poll or final.
        pf: bool,
    },
    /// A U frame.
    Unnumbered {
        /// Which one.
        kind: Unnumbered,
        /// Poll or final.
        pf: bool,
    },
}

impl Control {
    /// Splits octets after the control field that they begin with; `None` if they end within it.
    pub fn split(octets: &[u8], modulus: Modulus) -> Option<(Self, &[u8])> {
        parse(octets, modulus)
            .ok()
            .map(|(rest, control)| (control, rest))
    }

    /// Its one or two octets. Sequence numbers are taken modulo `modulus`.
    pub fn octets(self, modulus: Modulus) -> impl ExactSizeIterator<Item = u8> {
        let (low, nr) = match self {
            Self::Information { ns, nr, .. } => ((ns % modulus.get()) << 1, nr),
            Self::Supervisory { kind, nr, .. } => (kind.octet(), nr),
            Self::Unnumbered { kind, .. } => (kind.0, 0),
        };
        let pf = u8::from(self.pf());
        if modulus == Modulus::OneTwentyEight && self.nr().is_some() {
            [low, (nr << 1) + pf].into_iter().take(2)
        } else {
            [low + pf * POLL_FINAL + (nr << 5), 0].into_iter().take(1)
        }
    }

    /// The poll or final bit.
    pub const fn pf(self) -> bool {
        let (Self::Information { pf, .. }
        | Self::Supervisory { pf, .. }
        | Self::Unnumbered { pf, .. }) = self;
        pf
    }

    /// N(S), which only an I frame has.
    pub const fn ns(self) -> Option<u8> {
        if let Self::Information { ns, .. } = self {
            Some(ns)
        } else {
            None
        }
    }

    /// N(R), which I and S frames have.
    pub const fn nr(self) -> Option<u8> {
        if let Self::Information { nr, .. } | Self::Supervisory { nr, .. } = self {
            Some(nr)
        } else {
            None
        }
    }

    /// Its name, such as `I`, `RR` or `SNRM`; `None` if it is unknown or is not sent that way.
    pub const fn name(self, direction: Direction) -> Option<&'static str> {
        match (self, direction) {
            (Self::Information { .. }, _) => Some("I"),
            (Self::Supervisory { kind, .. }, _) => Some(Supervisory::ALL[kind as usize].1),
            (Self::Unnumbered { kind, .. }, Direction::Command) => kind.names().0,
            (Self::Unnumbered { kind, .. }, Direction::Reply) => kind.names().1,
        }
    }

    /// Whether data may follow it: only in I, UI, XID, TEST, FRMR and CFGR.
    pub const fn allows_data(self) -> bool {
        use Unnumbered as U;
        matches!(
            self,
            Self::Information { .. }
                | Self::Unnumbered {
                    kind: U::UI | U::XID | U::TEST | U::FRMR | U::CFGR,
                    ..
                }
        )
    }

    fn numbered(low: u8, ns: u8, nr: u8, pf: bool) -> Self {
        if low & 1 == 0 {
            Self::Information { ns, nr, pf }
        } else {
            Self::Supervisory {
                kind: Supervisory::from_octet(low),
                nr,
                pf,
            }
        }
    }
}

pub(super) fn parse(input: &[u8], modulus: Modulus) -> Parsed<'_, Control> {
    let (_, first) = peek(le_u8).parse(input)?;
    let pf = first & POLL_FINAL != 0;
    match modulus {
        _ if first & 3 == 3 => le_u8
            .map(|octet| Control::Unnumbered {
                kind: Unnumbered::from(octet),
                pf,
            })
            .parse(input),
        Modulus::Eight => le_u8
            .map(|octet| Control::numbered(octet, (octet >> 1) & 7, octet >> 5, pf))
            .parse(input),
        Modulus::OneTwentyEight => le_u16
            .map(u16::to_le_bytes)
            .map(|[low, high]| Control::numbered(low, low >> 1, high >> 1, high & 1 == 1))
            .parse(input),
    }
}
