//! What every deframer must agree on.

/// A summary of the frames with a good FCS, cheap enough not to weigh on the measurement.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct Tally {
    pub frames: u64,
    pub octets: u64,
    /// The sum of each frame's first and last octet.
    pub sum: u64,
}

impl Tally {
    #[inline]
    pub fn count(&mut self, frame: &[u8]) {
        self.frames += 1;
        self.octets += frame.len() as u64;
        self.sum += u64::from(frame[0]) + u64::from(frame[frame.len() - 1]);
    }
}
