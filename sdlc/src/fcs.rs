//! The frame check sequence.

use crate::kernel::{Backend, Job, Kernel};

/// What each four bits leave in a CRC-32 register of zeros.
static CRC_32_NIBBLES: [u32; 16] = {
    let (mut table, mut nibble) = ([0; 16], 0);
    while nibble < table.len() {
        table[nibble] = Fcs::Crc32.shift_bits(0, nibble as u8, 4);
        nibble += 1;
    }
    table
};

/// Out of line, so that firmware which uses CRC-16 carries only one copy.
#[inline(never)]
fn shift_crc_32(register: u32, octet: u8) -> u32 {
    let nibble = |register: u32| register >> 4 ^ CRC_32_NIBBLES[register as usize % 16];
    nibble(nibble(register ^ u32::from(octet)))
}

/// Which frame check sequence ends each frame.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "kebab-case"))]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Fcs {
    /// None: every octet between the flags belongs to the frame.
    None,
    /// CRC-16/IBM-SDLC, also known as X.25.
    #[default]
    Crc16,
    /// CRC-32/ISO-HDLC, as in Ethernet.
    Crc32,
}

impl Fcs {
    /// How many octets it takes on the line.
    #[inline]
    pub const fn octets(self) -> usize {
        match self {
            Self::None => 0,
            Self::Crc16 => 2,
            Self::Crc32 => 4,
        }
    }

    /// The FCS of `octets`, which is sent low octet first. It is 0 for [`Fcs::None`].
    ///
    /// ```
    /// assert_eq!(ringwire_sdlc::Fcs::Crc16.compute(b"123456789"), 0x906e);
    /// ```
    pub fn compute(self, octets: &[u8]) -> u32 {
        struct Compute<'a>(Fcs, &'a [u8]);
        impl Job for Compute<'_> {
            type Output = u32;
            #[inline(always)]
            fn run(self, kernel: impl Kernel) -> u32 {
                kernel.crc(self.0, self.0.ones(), self.1)
            }
        }
        Backend::best().run(Compute(self, octets)) ^ self.ones()
    }

    /// Shifts the first `count` of `bits` through a register, one at a time.
    pub(crate) const fn shift_bits(self, mut register: u32, bits: u8, count: u32) -> u32 {
        let mut place = 0;
        while place < count {
            let feedback = (register ^ (bits >> place) as u32) & 1;
            register = (register >> 1) ^ (feedback * self.polynomial());
            place += 1;
        }
        register
    }

    /// Shifts one octet through a register, without the kernels' tables, which take 1.5 KiB or more.
    #[inline(always)]
    pub(crate) fn shift_octet(self, register: u32, octet: u8) -> u32 {
        match self {
            Self::None => 0,
            Self::Crc16 => {
                // The generator is x^16 + x^12 + x^5 + 1. Only x^12 feeds back within an octet, and
                // then each of the three lower terms adds a copy of the feedback.
                let feedback = register as u8 ^ octet;
                let feedback = u32::from(feedback ^ feedback << 4);
                register >> 8 ^ feedback << 8 ^ feedback << 3 ^ feedback >> 4
            }
            Self::Crc32 => shift_crc_32(register, octet),
        }
    }

    /// How many bits it takes on the line, before zero insertion.
    #[inline]
    pub(crate) const fn bits(self) -> u32 {
        self.octets() as u32 * 8
    }

    /// A register of all ones: its preset, and what inverts it for sending.
    #[inline]
    pub(crate) const fn ones(self) -> u32 {
        u32::MAX.unbounded_shr(u32::BITS - self.bits())
    }

    /// What the register holds after an undamaged frame and its FCS.
    #[inline]
    pub(crate) const fn good(self) -> u32 {
        match self {
            Self::None => 0,
            Self::Crc16 => crc::CRC_16_IBM_SDLC.residue as u32,
            Self::Crc32 => crc::CRC_32_ISO_HDLC.residue,
        }
    }

    /// The generator without its highest term, highest power in the lowest bit.
    #[inline]
    pub(crate) const fn polynomial(self) -> u32 {
        match self {
            Self::None => 0,
            Self::Crc16 => crc::CRC_16_IBM_SDLC.poly.reverse_bits() as u32,
            Self::Crc32 => crc::CRC_32_ISO_HDLC.poly.reverse_bits(),
        }
    }
}
