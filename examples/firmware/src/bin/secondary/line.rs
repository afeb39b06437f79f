//! The line's interrupt, its state, and the two calls by which the main loop reaches it.

use core::cell::RefCell;

use cortex_m_rt::exception;
use critical_section::Mutex;
use firmware_example as uart;
use heapless::{Deque, Vec};
use ringwire_sdlc::codec::{NrziDecoder, NrziEncoder};
use ringwire_sdlc::{Deframer, Event, Fcs, Framer, LineOctets, Status};

use crate::CONFIG;

const FCS: Fcs = Fcs::Crc16;
/// The address, the control field and the most data.
const LONGEST: usize = 2 + CONFIG.max_data as usize;
/// A window of I frames and a poll.
const QUEUE: usize = CONFIG.window as usize + 1;

pub type Frame = Vec<u8, LONGEST>;

struct Line {
    nrzi_in: NrziDecoder,
    deframer: Deframer<[u8; LONGEST + FCS.octets()]>,
    received: Deque<Frame, QUEUE>,
    nrzi_out: NrziEncoder,
    framer: Framer,
    /// The iterator owns its frame, so it can outlive the call that began it.
    sending: Option<LineOctets<Frame>>,
}

static LINE: Mutex<RefCell<Line>> = Mutex::new(RefCell::new(Line {
    nrzi_in: NrziDecoder::new(),
    deframer: Deframer::new([0; _], FCS),
    received: Deque::new(),
    nrzi_out: NrziEncoder::new(),
    framer: Framer::new(FCS),
    sending: None,
}));

impl Line {
    fn shift_in(&mut self) {
        let Some(levels) = uart::receive() else {
            return;
        };
        self.deframer
            .push_octet(self.nrzi_in.push_octet(levels), |event| {
                if let Event::Frame(frame) = event
                    && frame.status == Status::Ok
                    && let Ok(frame) = Frame::from_slice(frame.bytes)
                {
                    // A frame that finds no room is as one lost on the line: the primary sends it again.
                    let _ = self.received.push_back(frame);
                }
            });
    }

    fn shift_out(&mut self) {
        if !uart::can_send() {
            return;
        }
        match self.sending.as_mut().and_then(Iterator::next) {
            Some(bits) => uart::send(self.nrzi_out.push_octet(bits)),
            None => self.sending = None,
        }
    }
}

/// Without a crate for the device, every interrupt comes here. Only the UART's are enabled.
// SAFETY: the UART's interrupts can be masked, so they never break into a critical section.
#[allow(unsafe_code, reason = "this is the hardware's entry")]
#[exception]
unsafe fn DefaultHandler(_number: i16) {
    uart::clear_interrupts();
    critical_section::with(|section| {
        let mut line = LINE.borrow_ref_mut(section);
        line.shift_in();
        line.shift_out();
    });
}

pub fn start() {
    uart::start();
    uart::enable_interrupts();
}

/// Waits for the next good frame.
pub fn receive() -> Frame {
    sleep_until(|line| line.received.pop_front())
}

/// Waits until the frame before has gone, and begins to send `frame`.
pub fn send(frame: &[u8]) {
    let frame = Frame::from_slice(frame).expect("a station keeps to the most data");
    sleep_until(|line| line.sending.is_none().then_some(()));
    critical_section::with(|section| {
        let mut line = LINE.borrow_ref_mut(section);
        line.sending = Some(line.framer.octets(frame));
        line.shift_out();
    });
}

fn sleep_until<T>(mut ready: impl FnMut(&mut Line) -> Option<T>) -> T {
    loop {
        // A masked interrupt still ends the sleep, so none can slip in between the test and it.
        let result = critical_section::with(|section| {
            let result = ready(&mut LINE.borrow_ref_mut(section));
            if result.is_none() {
                cortex_m::asm::wfi();
            }
            result
        });
        if let Some(result) = result {
            return result;
        }
    }
}
