//! A frame in words.

use std::fmt::Write;

use ringwire_codec::Direction;
use ringwire_nal_loop::{Field, Layout, Target};
use ringwire_sdlc::{Configure, Control, FrameReject, Packet, Unnumbered};

use crate::record::fcs_hex;
use crate::{Content, Frame, Settings, Status};

/// A control field's name, whichever way it can be sent; `U` if it is unknown.
pub(crate) fn kind(control: Control, direction: Option<Direction>) -> &'static str {
    let ways = direction
        .into_iter()
        .chain([Direction::Command, Direction::Reply]);
    ways.filter_map(|way| control.name(way))
        .next()
        .unwrap_or("U")
}

impl Frame<'_> {
    /// What the frame means, in a few words, such as `c1 I ns=2 nr=3 P, 12 octets`.
    pub fn summary(&self, settings: &Settings) -> String {
        match &self.content {
            Content::Sdlc {
                bytes,
                fcs,
                fcs_expected,
                bit_len,
            } => {
                let hex = |fcs: &u32| fcs_hex(*fcs, settings.fcs);
                match (self.status, fcs, fcs_expected) {
                    (Status::BadFcs, Some(fcs), Some(expected)) => {
                        format!("FCS {}, expected {}", hex(fcs), hex(expected))
                    }
                    (Status::Residue, Some(_), None) => format!("{bit_len} bits, FCS holds"),
                    (Status::Ok, ..) => match self.packet(settings) {
                        Some(packet) => packet_summary(packet, self.direction, settings),
                        None => format!("{} octets", bytes.len()),
                    },
                    _ => format!("{bit_len} bit{}", if *bit_len == 1 { "" } else { "s" }),
                }
            }
            Content::Nal {
                pulses: Some(pulses),
                ..
            } if !matches!(self.status, Status::Ok | Status::BadSync) => {
                format!("{pulses} clock pulses")
            }
            Content::Nal { word, .. } => {
                let layout = Layout::ASSUMED;
                let field = |field| layout.get(*word, field);
                let command = layout.command(*word).map_or_else(
                    |_| format!("{:04b}", field(Field::Command)),
                    |it| it.name().into(),
                );
                let house = match layout.target(*word) {
                    Ok(Target::Aggregate) => "all houses".into(),
                    _ => format!("house {}", field(Field::House)),
                };
                let answered = if field(Field::Response) == 0 {
                    ""
                } else {
                    ", answered"
                };
                format!(
                    "{command} {house} device {} data {:04x}{answered}",
                    field(Field::Device),
                    field(Field::Data)
                )
            }
            Content::Datacon {
                word: Some(word), ..
            } => format!(
                "{} {:02x} magnitude {:03x} {} {:02x}",
                if word.set { "set" } else { "read" },
                word.address,
                word.magnitude.get(),
                if self.direction == Some(Direction::Reply) {
                    "status"
                } else {
                    "command"
                },
                word.command,
            ),
            Content::Datacon2 {
                word: Some(word), ..
            } => format!("address {:02x}", word >> 24),
            Content::Datacon { bits, .. } | Content::Datacon2 { bits, .. } => {
                format!("{} bits", bits.len())
            }
        }
    }

    /// What the frame holds, in full: hex for octets and words, and 0 and 1 for other bits.
    pub fn dump(&self) -> String {
        match &self.content {
            Content::Sdlc { bytes, .. } => hex::encode(bytes),
            Content::Nal { word, .. } => word.to_string(),
            Content::Datacon2 {
                word: Some(word), ..
            } => format!("{word:08x}"),
            Content::Datacon { bits, .. } | Content::Datacon2 { bits, .. } => bits.to_string(),
        }
    }
}

fn packet_summary(packet: Packet<'_>, direction: Option<Direction>, settings: &Settings) -> String {
    let Packet {
        address,
        control,
        data,
        ..
    } = packet;
    let mut text = format!(
        "{} {}",
        hex::encode(address.octets()),
        kind(control, direction)
    );
    // Writing to a `String` cannot fail.
    for (name, count) in [("ns", control.ns()), ("nr", control.nr())] {
        let _ = count.map(|count| write!(text, " {name}={count}"));
    }
    if control.pf() {
        text += direction.map_or(" P/F", |way| {
            if way == Direction::Command {
                " P"
            } else {
                " F"
            }
        });
    }
    let reject = settings
        .control
        .modulus()
        .and_then(|modulus| FrameReject::parse(data, modulus));
    let _ = match (control, reject, data) {
        (
            Control::Unnumbered {
                kind: Unnumbered::FRMR,
                ..
            },
            Some(reject),
            _,
        ) => {
            let set = "WXYZ"
                .chars()
                .enumerate()
                .filter(|(bit, _)| (reject.reasons >> bit) & 1 == 1);
            let reasons: String = set.map(|(_, letter)| letter).collect();
            write!(
                text,
                ", rejects {} for {reasons}",
                kind(reject.rejected, None)
            )
        }
        (
            Control::Unnumbered {
                kind: Unnumbered::CFGR,
                ..
            },
            _,
            [octet],
        ) => write!(text, ", {:?}", Configure::from(*octet)),
        (.., []) => Ok(()),
        (.., [_]) => write!(text, ", 1 octet"),
        _ => write!(text, ", {} octets", data.len()),
    };
    text
}
