//! Every back end frames as the reference does, in any mixture of calls.

use ringwire_codec::Bits;

use super::{ENOUGH, Setup, frames};
use crate::draw::{Choices, payload};
use crate::feed::{Call, packed};
use crate::reference::{self, FLAG};

/// A call of a framer's method of that name.
#[derive(Clone, Copy, Debug)]
pub enum Order<'a> {
    Encode(&'a [u8]),
    EncodeAll(&'a [&'a [u8]]),
    EncodeBits(&'a Bits),
    Abort(&'a [u8]),
    Flags(usize),
    Idle(usize),
    Finish,
    /// The iterator is told to abort after so many items, which may be after its last.
    Bits(&'a [u8], usize),
    /// Likewise.
    Octets(&'a [u8], usize),
}

/// A framer, which passes the bits for an order to a sink.
type Framer = Box<dyn FnMut(Order<'_>, &mut dyn FnMut(Call<'_>))>;

/// Makes a framer that shares flags, or one that does not.
pub type Frame = fn(Setup, bool) -> Framer;

/// A framer, and a plain model of it.
struct Pair {
    setup: Setup,
    framer: Framer,
    share_flags: bool,
    after_flag: bool,
    /// The bits that have been passed to sinks.
    sent: usize,
    /// Those that the next order must send.
    due: Vec<bool>,
}

impl Pair {
    /// Expects `bits`, which begin with a flag, so many times.
    fn expect(&mut self, bits: &[bool], times: usize) {
        for _ in 0..times {
            let shared = self.share_flags && self.after_flag;
            self.due
                .extend(&bits[if shared { FLAG.len() } else { 0 }..]);
            self.after_flag = bits.ends_with(&FLAG);
        }
    }

    fn expect_frame(&mut self, bits: &[bool], times: usize) {
        self.expect(&reference::frame(bits, self.setup.fcs), times);
    }

    /// Cuts the frame that is due as an abort does, once `taken` bits have gone. False if its closing
    /// flag has begun, so that it is too late.
    fn expect_abort(&mut self, taken: usize) -> bool {
        if taken > self.due.len() - FLAG.len() {
            return false;
        }
        let opening = if self.due.starts_with(&FLAG) && taken > 0 {
            FLAG.len()
        } else {
            0
        };
        let (mut end, mut ones) = (opening, 0);
        while end < taken {
            for _ in 0..8 {
                ones = if self.due[end] { ones + 1 } else { 0 };
                end += 1;
                if ones == 5 {
                    (ones, end) = (0, end + 1);
                }
            }
        }
        self.due.truncate(end);
        self.due.extend([true; 8]);
        true
    }

    fn obey(&mut self, order: Order<'_>) {
        let (due, name) = (packed(&self.due), self.setup.backend.name());
        let mut left = &*due;
        (self.framer)(order, &mut |bits| {
            if let Call::Bulk(bits) = bits {
                let place = usize::from(bits.as_bitptr().bit().into_inner());
                assert_eq!(
                    place,
                    self.sent % 8,
                    "a piece does not begin where the last ended"
                );
                self.sent += bits.len();
            }
            left = bits.strip_from(left).unwrap_or_else(|| {
                panic!(
                    "{name} frames differently: {order:02x?} gave {bits:?}, where {left} was due"
                )
            });
        });
        assert!(left.is_empty(), "{name} left out {left} of {order:02x?}");
        self.due.clear();
    }
}

/// The choices are a series of orders.
pub fn orders(setup: Setup, choices: &mut Choices<'_>, frame: Frame) {
    let share_flags = choices.below(2) == 1;
    let mut pair = Pair {
        setup,
        framer: frame(setup, share_flags),
        share_flags,
        after_flag: false,
        sent: 0,
        due: Vec::with_capacity(1024),
    };
    let mut room = ENOUGH;
    while room > 0 && !choices.0.is_empty() {
        // An order costs as much as several octets, however little it sends.
        room = room.saturating_sub(32);
        match choices.below(14) {
            ..3 => {
                let octets = frames(0, &mut room, choices).0;
                pair.expect_frame(&reference::unpack(&octets), 1);
                pair.obey(Order::Encode(&octets));
            }
            3..7 => {
                let count = choices.below(6);
                let series: Vec<_> = (0..count).map(|_| frames(0, &mut room, choices)).collect();
                let mut all = Vec::new();
                for (octets, times) in &series {
                    pair.expect_frame(&reference::unpack(octets), *times);
                    all.extend(std::iter::repeat_n(&octets[..], *times));
                }
                pair.obey(Order::EncodeAll(&all));
            }
            7 => {
                let (head, tail) = (choices.below(8), choices.below(8));
                let octets = frames(2, &mut room, choices).0;
                let range = head..octets.len() * 8 - tail;
                pair.expect_frame(&reference::unpack(&octets)[range.clone()], 1);
                pair.obey(Order::EncodeBits(&Bits::from_slice(&octets)[range]));
            }
            8 => {
                let octets = frames(0, &mut room, choices).0;
                let body = reference::insert_zeros(&reference::unpack(&octets));
                pair.expect(&[&FLAG[..], &body, &[true; 8]].concat(), 1);
                pair.obey(Order::Abort(&octets));
            }
            9 => {
                let count = payload::length(room, choices);
                room -= count;
                (0..count).for_each(|_| pair.due.extend(FLAG));
                pair.after_flag |= count > 0;
                pair.obey(Order::Flags(count));
            }
            10 => {
                let octets = payload::length(room, choices);
                let count = octets * 8 + choices.below(8);
                room -= octets;
                pair.due.resize(count, true);
                pair.after_flag &= count == 0;
                pair.obey(Order::Idle(count));
            }
            11 => {
                let (octets, taken) = pulled(&mut room, choices);
                pair.expect_frame(&reference::unpack(&octets), 1);
                if pair.expect_abort(taken) && share_flags {
                    pair.due.extend(FLAG);
                }
                pair.obey(Order::Bits(&octets, taken));
            }
            12 => {
                let (octets, taken) = pulled(&mut room, choices);
                pair.after_flag = false;
                pair.expect_frame(&reference::unpack(&octets), 1);
                pair.expect_abort(taken * 8);
                pair.due.resize(pair.due.len().next_multiple_of(8), false);
                pair.after_flag = false;
                pair.obey(Order::Octets(&octets, taken));
            }
            _ => {
                pair.obey(Order::Finish);
                (pair.after_flag, pair.sent) = (false, 0);
            }
        }
    }
}

/// A frame for an iterator, and after how many items that is told to abort.
fn pulled(room: &mut usize, choices: &mut Choices<'_>) -> (Vec<u8>, usize) {
    /// An iterator has no buffer, so nothing is gained by more octets than this.
    const LONGEST: usize = 40;
    /// More items than such a frame has.
    const NEVER: usize = 1024;
    let taken = match choices.below(256) {
        ..128 => NEVER,
        choice => choice - 128,
    };
    let octets = payload::octets(0, LONGEST, choices);
    *room = room.saturating_sub(8 * octets.len());
    (octets, taken)
}
