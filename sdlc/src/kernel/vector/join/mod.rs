//! Joins the bits of a vector's lanes, which differ in number, into one string.

#[allow(dead_code, reason = "not every target has a vector that can compress")]
mod at_once;
mod in_turn;

use super::{
    cpu::{Cpu, Vector},
    scan::Windows,
};
use crate::{
    kernel::wide::{FLAGS_A_STEP, ROW},
    packer::Packer,
};
pub(crate) use {at_once::AtOnce, in_turn::InTurn};

/// The length that a string had before each lane was appended.
pub(crate) type Starts<C> = <<C as Cpu>::Lanes as Vector<C>>::Array;

/// The flags that end in one step of a survey, and where to record them.
pub(crate) struct Marks<'a, V> {
    /// The last bit of each. No octet has two.
    pub ends: V,
    /// A bit for each octet of `ends` that has one.
    pub octets: u64,
    /// The offset on the line of the step's first new bit.
    pub line_start: usize,
    pub on_line: &'a mut [u16; FLAGS_A_STEP],
    pub in_clean: &'a mut [u16; FLAGS_A_STEP],
}

/// A [`Packer`] that takes a vector at a time. The octet in which the string ends may be left unwritten.
pub(crate) trait Join<C: Cpu>: Sized {
    fn new(cpu: C, packer: Packer) -> Self;

    /// The length of the string, in bits.
    fn len(&self) -> u64;

    fn end(self) -> Packer;

    /// The row of `buffer` that the next vector is written to, if there is room for one.
    #[inline(always)]
    fn room<'a>(&self, buffer: &'a mut [u8]) -> Option<&'a mut [u8; ROW]> {
        let index = usize::try_from(self.len() / 8).ok()?;
        buffer.get_mut(index..)?.first_chunk_mut()
    }

    /// Appends the lanes of `bits`, which hold from 8 to 56 bits as `lens` says.
    fn push(&mut self, bits: C::Lanes, lens: C::Lanes, to: &mut [u8; ROW]) -> Starts<C>;

    /// Appends the bits of `windows`, less the inserted zeros.
    fn keep(&mut self, windows: &Windows<'_, C::Lanes>, to: &mut [u8; ROW]) -> Starts<C>;

    /// Records the offsets just past each flag of the `windows` that were last kept.
    fn mark(&self, windows: &Windows<'_, C::Lanes>, starts: Starts<C>, marks: Marks<'_, C::Lanes>);
}
