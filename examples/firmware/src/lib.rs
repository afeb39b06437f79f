//! All that depends on the board: the first UART of Arm's MPS2, and its interrupts.
//!
//! QEMU emulates no synchronous port, so the UART stands in for a shift register. Each of its
//! octets is eight bits of the line, the first lowest, and frames begin and end anywhere in them.
#![no_std]
#![allow(unsafe_code, reason = "this is the hardware access")]

use cortex_m::{interrupt::InterruptNumber, peripheral::NVIC};
use panic_halt as _;

/// The UART's registers, by their addresses.
#[derive(Clone, Copy)]
enum Register {
    Data = 0x4000_4000,
    State = 0x4000_4004,
    Control = 0x4000_4008,
    ClearInterrupt = 0x4000_400c,
    Divider = 0x4000_4010,
}

/// The bit of each direction, in the state, control and interrupt registers alike.
const TRANSMIT: u32 = 1 << 0;
const RECEIVE: u32 = 1 << 1;
/// The control register's bits that enable both interrupts.
const INTERRUPTS: u32 = (TRANSMIT | RECEIVE) << 2;
/// 115,200 baud from the board's 25 MHz.
const DIVIDER: u32 = 25_000_000 / 115_200;

impl Register {
    fn read(self) -> u32 {
        // SAFETY: the address is a register of the UART, which no Rust object overlaps.
        unsafe { (self as usize as *const u32).read_volatile() }
    }

    fn write(self, value: u32) {
        // SAFETY: as for `read`; and the UART has no DMA, so no value makes it touch memory.
        unsafe { (self as usize as *mut u32).write_volatile(value) }
    }
}

/// The UART's interrupts.
#[derive(Clone, Copy)]
enum Interrupt {
    Received = 0,
    Sent = 1,
}

// SAFETY: each variant is a different interrupt of this board, and always the same one.
unsafe impl InterruptNumber for Interrupt {
    fn number(self) -> u16 {
        self as u16
    }
}

/// Turns the UART on.
pub fn start() {
    Register::Divider.write(DIVIDER);
    Register::Control.write(TRANSMIT | RECEIVE | INTERRUPTS);
}

/// Lets the UART interrupt when an octet has come or gone.
pub fn enable_interrupts() {
    for interrupt in [Interrupt::Received, Interrupt::Sent] {
        // SAFETY: critical sections here mask all interrupts at once, so this cannot end one.
        unsafe { NVIC::unmask(interrupt) };
    }
}

/// Acknowledges both interrupts.
pub fn clear_interrupts() {
    Register::ClearInterrupt.write(TRANSMIT | RECEIVE);
}

/// The octet that has come, if one has.
pub fn receive() -> Option<u8> {
    (Register::State.read() & RECEIVE != 0).then(|| Register::Data.read() as u8)
}

/// Whether [`send`] would not have to wait.
pub fn can_send() -> bool {
    Register::State.read() & TRANSMIT == 0
}

/// Sends an octet, once the one before has gone.
pub fn send(octet: u8) {
    while !can_send() {}
    Register::Data.write(octet.into());
}
