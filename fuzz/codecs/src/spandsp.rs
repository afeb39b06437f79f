//! Our good frames against those of spandsp's receiver, as the system has it installed.

use std::ffi::{c_int, c_void};
use std::ptr::null_mut;

use ringwire_codec::{Bits, bitvec::vec::BitVec};
use ringwire_sdlc::{Event, Fcs, Status};

use crate::draw::{Choices, payload};
use crate::feed::packed;
use crate::reference;

/// The longest frame that spandsp takes, with its FCS.
const LONGEST: usize = 404;
/// The bits after which a line gets no more frames.
const ENOUGH: usize = 4096;

/// Our framer, which passes a frame's bits to a sink.
pub type Frame = fn(Fcs, &[u8], &mut dyn FnMut(&Bits));
/// Our deframer, with a buffer of so many octets.
pub type Deframe = fn(Fcs, usize, &Bits, &mut dyn FnMut(Event<'_>));

type Handler = extern "C" fn(*mut c_void, *const u8, c_int, c_int);

#[link(name = "spandsp")]
unsafe extern "C" {
    fn hdlc_rx_init(
        state: *mut c_void,
        crc32: c_int,
        report_bad: c_int,
        flags: c_int,
        handler: Handler,
        user: *mut c_void,
    ) -> *mut c_void;
    fn hdlc_rx_put_bit(state: *mut c_void, bit: c_int);
    fn hdlc_rx_free(state: *mut c_void) -> c_int;
}

extern "C" fn heard(frames: *mut c_void, octets: *const u8, length: c_int, good: c_int) {
    // spandsp has no least length, and gives its notices a negative one.
    if good != 0 && length >= 2 {
        // SAFETY: `frames` is the vector that `theirs` lends, and `octets` has `length` octets.
        unsafe {
            (*frames.cast::<Vec<Vec<u8>>>())
                .push(std::slice::from_raw_parts(octets, length as usize).into())
        }
    }
}

fn theirs(line: &[bool], fcs: Fcs) -> Vec<Vec<u8>> {
    let mut frames = Vec::<Vec<u8>>::new();
    // SAFETY: the state is used only between its creation and its release, while `frames` lives.
    unsafe {
        let state = hdlc_rx_init(
            null_mut(),
            (fcs == Fcs::Crc32).into(),
            0,
            1,
            heard,
            (&raw mut frames).cast(),
        );
        assert!(!state.is_null());
        line.iter()
            .for_each(|bit| hdlc_rx_put_bit(state, (*bit).into()));
        hdlc_rx_free(state);
    }
    frames
}

/// The octets are a mode, and then by turns raw line bits and the choices of a frame, between line feeds.
pub fn spandsp(data: &[u8], frame: Frame, deframe: Deframe) {
    let Some((&mode, data)) = data.split_first() else {
        return;
    };
    let fcs = if mode % 2 == 1 {
        Fcs::Crc32
    } else {
        Fcs::Crc16
    };
    // spandsp starts as if it had seen zeros, and looks a few bits past a flag.
    let mut line = Vec::with_capacity(2 * ENOUGH);
    line.extend([true; 16]);
    for (index, part) in data.split(|octet| *octet == b'\n').enumerate() {
        if index % 2 == 0 {
            line.extend(reference::unpack(part));
        } else {
            let octets = payload::octets(0, LONGEST, &mut Choices(part));
            let mut framed = BitVec::<u8>::with_capacity(10 * (octets.len() + 8));
            frame(fcs, &octets, &mut |bits| framed.extend_from_bitslice(bits));
            line.extend(&reference::unpack(framed.as_raw_slice())[..framed.len()]);
        }
        line.truncate(line.len().saturating_sub(usize::from(mode / 2 % 4)));
        if line.len() > ENOUGH {
            break;
        }
    }
    line.extend([true; 16]);

    let (mut ours, mut doubtful) = (Vec::new(), 0);
    let mut sort = |event: Event<'_>| {
        let Event::Frame(frame) = event else { return };
        // A frame a bit off a whole octet is damaged, but spandsp makes up or drops that bit.
        let off_by_one = matches!(frame.bit_len % 8, 1 | 7);
        // We let the closing flag's zero serve as the one that is due after five ones.
        let thrifty = line[..frame.end as usize - 8].ends_with(&[true; 5]);
        match frame.status {
            Status::Ok if !thrifty => ours.push(frame.bytes.to_vec()),
            _ => doubtful += usize::from(off_by_one || thrifty),
        }
    };
    deframe(fcs, LONGEST, &packed(&line), &mut sort);

    let theirs = theirs(&line, fcs);
    let mut rest = theirs.iter();
    let all_found = ours.iter().all(|frame| rest.any(|other| other == frame));
    assert!(
        all_found && theirs.len() <= ours.len() + doubtful,
        "ours: {ours:x?}\ntheirs: {theirs:x?}"
    );
}
