//! What a station tells its user.

use crate::{FrameReject, Status, Unnumbered};

/// The state of a link, as one end sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Mode {
    /// No I frames flow.
    Disconnected,
    /// The primary is sending SNRM.
    Connecting,
    /// Normal response mode.
    Normal,
    /// The primary is sending DISC, or the secondary is asking for it with RD.
    Disconnecting,
    /// The secondary answers every poll with FRMR until SNRM, SIM or DISC comes.
    Rejecting,
    /// The primary is sending SIM, or the secondary is asking for it with RIM.
    Initializing,
}

/// Something that a frame or a time-out brought about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Event<'a> {
    /// The link is set up and both counts are zero. I frames that were still unacknowledged are
    /// sent again, so across a new set-up one may arrive twice.
    Connected,
    /// The link is down, or the secondary refused to set it up.
    Disconnected,
    /// The data of the next I frame in sequence.
    Data(&'a [u8]),
    /// A UI, XID, TEST or CFGR frame. A secondary answers the last three by itself.
    Unnumbered {
        /// Which one.
        kind: Unnumbered,
        /// Its data.
        data: &'a [u8],
    },
    /// One end found a frame illegal. The link stays down until the primary sets it up again.
    Rejected(FrameReject),
    /// A poll went unanswered; the primary will send again.
    TimeOut,
    /// The primary has used up its retries, and the link is down.
    Failed,
    /// A damaged frame passed a secondary on a loop.
    Damaged(Status),
    /// SIM has been accepted. What to initialize is the user's affair. It is assumed that the link
    /// is then up, as after [`Connected`](Self::Connected), so that I frames can carry a program.
    Initialized,
    /// The secondary sent RIM. The link stays down until the primary
    /// [initializes](super::Primary::initialize) it.
    InitializationRequested,
}
