//! A secondary station at the address `c1`, which sends back the data of each I frame.
//!
//! The interrupt turns the NRZI line into frames and back, and the main loop runs the station.
#![no_std]
#![no_main]

mod line;

use cortex_m_rt::entry;
use ringwire_sdlc::station::{Config, Event, Secondary};

const CONFIG: Config = {
    let mut config = Config::new(0xc1);
    config.identity = *b"MPS2M4";
    config
};

#[entry]
fn main() -> ! {
    let buffer = [0; CONFIG.buffer_len()];
    let mut station = Secondary::new(CONFIG, buffer).expect("the settings are valid");
    line::start();
    loop {
        let command = line::receive();
        // While its own window is full it could not send data back, so it answers RNR.
        station.set_busy(station.unacknowledged() == CONFIG.window.into());
        if let Some(Event::Data(data)) = station.receive(&command) {
            station.send(data).expect("the window has room");
        }
        while let Some(response) = station.transmit() {
            line::send(response);
        }
    }
}
