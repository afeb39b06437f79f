//! SDLC framing on every back end, and its control fields.

mod deframe;
mod fields;
mod frame;

use ringwire_sdlc::{Backend, Fcs};

use crate::draw::{Choices, payload};
pub use deframe::Deframe;
pub use frame::{Frame, Order};

/// The octets of frames after which a line gets no more. With a fuzzing build's small buffers it
/// passes the end of each at least twice.
const ENOUGH: usize = 520;
/// So many frames in a row fill a framer's batch, and several of a deframer's surveys.
const MOST_IN_A_ROW: usize = 48;

/// What a framer and a deframer are made with.
#[derive(Clone, Copy, Debug)]
pub struct Setup {
    pub backend: Backend,
    pub fcs: Fcs,
}

/// The octets are a mode, a back end, and then choices. Mode 0 has line bits after them.
pub fn sdlc(data: &[u8], frame: Frame, deframe: Deframe) {
    let Some((&[mode, backend], data)) = data.split_first_chunk() else {
        return;
    };
    let backend = usize::from(backend) % Backend::available().count();
    let setup = Setup {
        backend: Backend::available().nth(backend).unwrap(),
        fcs: [Fcs::Crc16, Fcs::Crc32, Fcs::None, Fcs::Crc16][usize::from(mode / 8 % 4)],
    };
    let choices = &mut Choices(data);
    match mode % 8 {
        0 | 1 => deframe::any_bits(setup, choices, deframe),
        2 | 3 => deframe::traffic(setup, choices, deframe),
        4..7 => frame::orders(setup, choices, frame),
        _ => fields::fields(data),
    }
}

/// A frame of `least` octets or more, and how often it is sent. That is taken out of `room`.
fn frames(least: usize, room: &mut usize, choices: &mut Choices<'_>) -> (Vec<u8>, usize) {
    /// A flag and the usual FCS.
    const OVERHEAD: usize = 3;
    let times = match choices.below(4) {
        3 => 1 + choices.below(MOST_IN_A_ROW),
        _ => 1,
    };
    let octets = payload::octets(least, *room, choices);
    let size = octets.len() + OVERHEAD;
    let times = times.min(*room / size).max(1);
    *room = room.saturating_sub(times * size);
    (octets, times)
}
