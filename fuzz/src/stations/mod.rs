//! The stations of every protocol, driven by any series of calls.

mod polled;
mod sdlc;

use arbitrary::Unstructured;

/// The first octet chooses the stations.
pub fn stations(data: &[u8]) {
    let Some((&mode, data)) = data.split_first() else {
        return;
    };
    let plays = [
        sdlc::lossy_line,
        sdlc::any_frames,
        sdlc::ring,
        polled::nal,
        polled::datacon,
        polled::datacon2,
    ];
    // An error only says that the octets have run out.
    let _ = plays[usize::from(mode) % plays.len()](&mut Unstructured::new(data));
}
