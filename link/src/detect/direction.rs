//! Which side of a link is the controller's.

use ringwire_codec::Direction;
use ringwire_nal_loop::{Field, Layout};

use crate::{Content, ControlField, Frame, Settings};

/// Orders lines by how much they look like the controller's: by content, then by beginning first.
pub(super) fn commands(
    frames: &[Frame<'_>],
    settings: &Settings,
) -> (i64, std::cmp::Reverse<Option<u64>>) {
    let settings = Settings {
        control: ControlField::Sdlc,
        ..*settings
    };
    let vote = |frame: &Frame<'_>| match (&frame.content, frame.packet(&settings)) {
        (Content::Nal { word, .. }, _) => {
            -i64::from(Layout::ASSUMED.get(*word, Field::Response) != 0)
        }
        (_, Some(packet)) => {
            let may_be = |direction| i64::from(packet.control.name(direction).is_some());
            may_be(Direction::Command) - may_be(Direction::Reply)
        }
        _ => -i64::from(frame.direction == Some(Direction::Reply)),
    };
    (
        frames.iter().map(vote).sum(),
        std::cmp::Reverse(
            frames
                .first()
                .and_then(|frame| frame.time)
                .map(|time| time.start),
        ),
    )
}

/// By how many exchanges a DATACON2 line reads better upside down, with each reply a command.
pub(super) fn replies_lead(frames: &[Frame<'_>]) -> i64 {
    let address = |frame: &Frame<'_>| {
        if let Content::Datacon2 { word, .. } = frame.content {
            word.map(|word| word >> 24)
        } else {
            None
        }
    };
    let exchanges = frames.windows(2).filter(|pair| {
        address(&pair[0]) == address(&pair[1]) && pair[0].direction != pair[1].direction
    });
    exchanges
        .map(|pair| {
            if pair[0].direction == Some(Direction::Reply) {
                1
            } else {
                -1
            }
        })
        .sum()
}
