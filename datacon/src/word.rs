//! Datacon's 29-bit composite word, on the wire and in the computer.

/// A value that does not fit its field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error {
    /// More than twelve bits.
    #[error("magnitude {0:#x} does not fit in twelve bits")]
    Magnitude(u16),
    /// A computer word has a bit set outside its fields.
    #[error("computer word {0:#o} has a bit set outside its fields")]
    ComputerWord(u16),
}

/// A twelve-bit setting or reading.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "u16"))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Magnitude(u16);

impl Magnitude {
    /// Fails above `0xfff`.
    pub const fn new(value: u16) -> Result<Self, Error> {
        if value <= 0xfff {
            Ok(Self(value))
        } else {
            Err(Error::Magnitude(value))
        }
    }

    /// The low twelve bits of `value`.
    pub const fn wrapping(value: u16) -> Self {
        Self(value & 0xfff)
    }

    /// Its value.
    pub const fn get(self) -> u16 {
        self.0
    }
}

impl TryFrom<u16> for Magnitude {
    type Error = Error;

    fn try_from(value: u16) -> Result<Self, Error> {
        Self::new(value)
    }
}

#[cfg(feature = "arbitrary")]
impl arbitrary::Arbitrary<'_> for Magnitude {
    fn arbitrary(input: &mut arbitrary::Unstructured<'_>) -> arbitrary::Result<Self> {
        input.arbitrary().map(Self::wrapping)
    }
}

/// What a Datacon frame carries, in either direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Word {
    /// R/S: set the device, not only read it.
    pub set: bool,
    /// One of 256 devices.
    pub address: u8,
    /// The setting or the reading.
    pub magnitude: Magnitude,
    /// Command bits, or in a reply status bits.
    pub command: u8,
}

impl Word {
    /// A read of `address`.
    pub const fn read(address: u8) -> Self {
        Self {
            set: false,
            address,
            magnitude: Magnitude(0),
            command: 0,
        }
    }

    /// A setting of `address`.
    pub const fn set(address: u8, magnitude: Magnitude, command: u8) -> Self {
        Self {
            set: true,
            address,
            magnitude,
            command,
        }
    }
}
