//! Other implementations of HDLC framing, driven by `peers.c`.

use std::sync::Once;

use crate::{tally::Tally, traffic::Payloads};

type Deframe = unsafe extern "C" fn(*const u8, usize) -> Tally;
type Frame = unsafe extern "C" fn(*const u8, usize, usize, *mut u8, usize) -> usize;

unsafe extern "C" {
    fn peers_prepare();
    fn dahdi_deframe(line: *const u8, size: usize) -> Tally;
    fn spandsp_deframe(line: *const u8, size: usize) -> Tally;
    fn osmocore_deframe(line: *const u8, size: usize) -> Tally;
    fn dahdi_frame(from: *const u8, frames: usize, len: usize, to: *mut u8, room: usize) -> usize;
    fn spandsp_frame(from: *const u8, frames: usize, len: usize, to: *mut u8, room: usize)
    -> usize;
    fn osmocore_frame(
        from: *const u8,
        frames: usize,
        len: usize,
        to: *mut u8,
        room: usize,
    ) -> usize;
}

pub struct Peer {
    pub name: &'static str,
    /// The longest payload that it can take.
    pub longest: usize,
    msb_first: bool,
    deframe: Deframe,
    frame: Frame,
}

pub const DAHDI: Peer = Peer {
    name: "DAHDI",
    longest: 65534,
    msb_first: true,
    deframe: dahdi_deframe,
    frame: dahdi_frame,
};
pub const SPANDSP: Peer = Peer {
    name: "spandsp",
    longest: 400,
    msb_first: true,
    deframe: spandsp_deframe,
    frame: spandsp_frame,
};
pub const OSMOCORE: Peer = Peer {
    name: "libosmocore",
    longest: 65534,
    msb_first: false,
    deframe: osmocore_deframe,
    frame: osmocore_frame,
};

impl Peer {
    /// Turns line bits from least significant first to this peer's order, or back. It is never timed.
    pub fn reorder(&self, line: &[u8]) -> Vec<u8> {
        let turn = |&octet: &u8| {
            if self.msb_first {
                octet.reverse_bits()
            } else {
                octet
            }
        };
        line.iter().map(turn).collect()
    }

    /// Deframes `line`, which is in this peer's bit order, and checks each FCS.
    pub fn deframe(&self, line: &[u8]) -> Tally {
        prepare();
        // SAFETY: the driver reads only the octets that it is told of.
        unsafe { (self.deframe)(line.as_ptr(), line.len()) }
    }

    /// Frames `payloads` into `line`, in this peer's bit order, and returns the octets written.
    pub fn frame(&self, payloads: &Payloads, line: &mut [u8]) -> usize {
        prepare();
        assert!(line.len() >= payloads.room_needed());
        let (from, frames) = (payloads.octets.as_ptr(), payloads.frames().len());
        // SAFETY: `from` holds that many frames, and `line` has room for them at their longest.
        unsafe { (self.frame)(from, frames, payloads.len, line.as_mut_ptr(), line.len()) }
    }
}

fn prepare() {
    static TABLES: Once = Once::new();
    // SAFETY: it fills the drivers' tables, once, before any is read.
    TABLES.call_once(|| unsafe { peers_prepare() });
}
