//! Whether the octet after the address is SDLC's control field.

use std::collections::HashMap;

use ringwire_codec::Direction;
use ringwire_sdlc::{Addressing, Control, Modulus, Packet, Unnumbered};

use super::evidence::is_legal;
use crate::{ControlField, Frame};

/// Whether a frame begins with AX.25's two call signs, whose characters are shifted left.
fn is_ax25(bytes: &[u8]) -> bool {
    let call_sign = |octets: &[u8]| {
        octets
            .iter()
            .all(|octet| octet & 1 == 0 && (0x20..0x7f).contains(&(octet >> 1)))
    };
    bytes.len() >= 15 && call_sign(&bytes[..6]) && call_sign(&bytes[7..13])
}

/// Chooses for sound frames. A few illegal ones are faults to report, not a reason to look away.
pub(super) fn control_field(frames: &[Frame<'_>], addressing: Addressing) -> ControlField {
    let packets = |modulus| {
        frames
            .iter()
            .map(move |frame| Packet::parse(frame.bytes(), addressing, modulus))
    };
    let illegal = |modulus| {
        packets(modulus)
            .filter(|packet| !packet.is_some_and(is_legal))
            .count()
    };
    let sets = |wanted| {
        packets(Modulus::Eight)
            .flatten()
            .any(|it| matches!(it.control, Control::Unnumbered { kind, .. } if kind == wanted))
    };
    if frames.iter().filter(|frame| is_ax25(frame.bytes())).count() * 2 > frames.len() {
        return ControlField::Opaque;
    }
    let (narrow, wide) = (illegal(Modulus::Eight), illegal(Modulus::OneTwentyEight));
    let extended = if sets(Unnumbered::SNRME) {
        wide <= narrow
    } else {
        wide == 0 && narrow >= 2 || wide * 4 < narrow && narrow >= 4
    };
    let (field, illegal) = if extended {
        (ControlField::Sdlc128, wide)
    } else {
        (ControlField::Sdlc, narrow)
    };
    let foreign = illegal >= 3 && illegal * 3 >= frames.len() || illegal == 2 && frames.len() == 2;
    if foreign
        || field
            .modulus()
            .is_some_and(|modulus| never_counts(frames, addressing, modulus))
    {
        ControlField::Opaque
    } else {
        field
    }
}

/// Whether the only legal frames are I frames, and their N(S) does not count.
fn never_counts(frames: &[Frame<'_>], addressing: Addressing, modulus: Modulus) -> bool {
    let mut last: HashMap<(&[u8], Option<Direction>), u8> = HashMap::new();
    let (mut pairs, mut counted) = (0, 0);
    for frame in frames {
        let Some(packet) =
            Packet::parse(frame.bytes(), addressing, modulus).filter(|packet| is_legal(*packet))
        else {
            continue;
        };
        let Some(ns) = packet.control.ns() else {
            return false;
        };
        if let Some(before) = last.insert((packet.address.octets(), frame.direction), ns) {
            pairs += 1;
            counted += usize::from(ns == modulus.next(before));
        }
    }
    pairs >= 8 && counted * 4 < pairs
}
