//! What the tests of the stations share. Frames are written in hex, with spaces between them.

use ringwire_sdlc::Unnumbered;
use ringwire_sdlc::station::{Config, Error, Event, Primary, Secondary};

pub fn config(change: impl FnOnce(&mut Config)) -> Config {
    let mut config = Config::new(0xc1);
    (config.max_data, config.timeout, config.identity) = (8, 100, [2, 0, 1, 0x70, 0, 9]);
    change(&mut config);
    config
}

pub fn octets(hex: &str) -> &'static [u8] {
    let octet = |at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap();
    (0..hex.len())
        .step_by(2)
        .map(octet)
        .collect::<Vec<_>>()
        .leak()
}

pub fn hex(octets: &[u8]) -> String {
    octets.iter().map(|octet| format!("{octet:02x}")).collect()
}

pub fn unnumbered(kind: Unnumbered, data: &str) -> Event<'static> {
    Event::Unnumbered {
        kind,
        data: octets(data),
    }
}

/// A whole turn's frames; one that never ends is cut off.
pub fn turn(mut next: impl FnMut() -> Option<String>) -> String {
    (0..200).map_while(|_| next()).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_station_refuses_settings_that_cannot_work() {
    let new = |config: Config, len| {
        let primary = Primary::new(config, vec![0; len]).err();
        assert_eq!(Secondary::new(config, vec![0; len]).err(), primary);
        primary
    };
    for address in [0x00, 0xff] {
        assert_eq!(
            new(config(|c| c.address = address), 999),
            Some(Error::Address(address))
        );
    }
    for window in [0, 8] {
        assert_eq!(
            new(config(|c| c.window = window), 999),
            Some(Error::Window(window))
        );
    }
    // Nine slots, each of five octets and the data, which is at least an identity's six.
    for (max_data, len) in [(8, 117), (0, 99), (4, 99)] {
        let config = config(|c| c.max_data = max_data);
        assert_eq!(
            (new(config, len - 1), new(config, len)),
            (Some(Error::Buffer(len)), None)
        );
    }
}
