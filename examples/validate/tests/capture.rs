//! Checks captures as a test bench would, with no settings given.

use ringwire::{Error, Options, Reader};

#[test]
fn the_link_keeps_every_rule() -> Result<(), Error> {
    let outcome = Reader::open("../captures/link.vcd", &Options::default())?.check()?;
    assert!(outcome.verdict.passed(), "{:#?}", outcome.violations);
    Ok(())
}

#[test]
fn the_link_begins_with_snrm_and_ua() -> Result<(), Error> {
    let frames = Reader::open("../captures/link.vcd", &Options::default())?.frames()?;
    assert_eq!(
        [frames[0].bytes(), frames[1].bytes()],
        [[0xc1, 0x93], [0xc1, 0x73]]
    );
    Ok(())
}

#[test]
fn a_damaged_frame_is_named() -> Result<(), Error> {
    let outcome = Reader::open("../captures/bad-frame.vcd", &Options::default())?.check()?;
    let faults: Vec<_> = outcome
        .violations
        .iter()
        .map(|fault| (fault.place.frame, fault.rule.id()))
        .collect();
    assert_eq!(faults, [(3, "sdlc-fcs")]);
    Ok(())
}
