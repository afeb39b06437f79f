//! The address field.

use nom::bytes::complete::{take, take_while};
use nom::{Parser, combinator::recognize};

use super::Parsed;

/// How long an address is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "kebab-case"))]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Addressing {
    /// One octet.
    #[default]
    Single,
    /// Up to the first octet whose lowest bit is 1. A first octet of `00` stands alone.
    Extended,
}

/// A secondary's address, borrowed from its frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Address<'a>(&'a [u8]);

impl<'a> Address<'a> {
    /// The octet that addresses every secondary.
    pub const BROADCAST: u8 = 0xff;
    /// The octet that addresses none.
    pub const NO_STATION: u8 = 0x00;

    /// Splits a frame's octets after the address; `None` if they end within it.
    pub fn split(octets: &'a [u8], addressing: Addressing) -> Option<(Self, &'a [u8])> {
        parse(octets, addressing)
            .ok()
            .map(|(rest, address)| (address, rest))
    }

    /// Its octets, as sent.
    pub const fn octets(self) -> &'a [u8] {
        self.0
    }

    /// Whether it addresses every secondary.
    pub fn is_broadcast(self) -> bool {
        self.0 == [Self::BROADCAST]
    }

    /// Whether it addresses none.
    pub fn is_no_station(self) -> bool {
        self.0 == [Self::NO_STATION]
    }
}

pub(super) fn parse(input: &[u8], addressing: Addressing) -> Parsed<'_, Address<'_>> {
    let extends = addressing == Addressing::Extended && input.first() != Some(&Address::NO_STATION);
    let leading = take_while(move |octet: u8| extends && octet & 1 == 0);
    recognize((leading, take(1usize))).map(Address).parse(input)
}
