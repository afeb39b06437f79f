//! The rules, by name.

use std::fmt;

use ringwire_link::Protocol;

/// A named rule that a capture can break.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rule(&'static Entry);

#[derive(Debug, PartialEq, Eq, Hash)]
struct Entry {
    id: &'static str,
    protocol: Option<Protocol>,
    assumption: Option<&'static str>,
    vector: &'static str,
    summary: &'static str,
}

impl Rule {
    /// The rule called `id`.
    pub fn find(id: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|rule| rule.id() == id)
    }

    /// Its permanent name.
    pub const fn id(self) -> &'static str {
        self.0.id
    }

    /// Its protocol; `None` for those that compare a capture with expected frames.
    pub const fn protocol(self) -> Option<Protocol> {
        self.0.protocol
    }

    /// What it rests on that no source states, if anything.
    pub const fn assumption(self) -> Option<&'static str> {
        self.0.assumption
    }

    /// The id of a vector that breaks it; `None` for those without a protocol.
    pub const fn vector(self) -> Option<&'static str> {
        if self.0.vector.is_empty() {
            None
        } else {
            Some(self.0.vector)
        }
    }

    /// The rule in one sentence.
    pub const fn summary(self) -> &'static str {
        self.0.summary
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.id())
    }
}

macro_rules! rules {
    ($($name:ident $id:literal $protocol:expr, $vector:literal, $assumption:expr, $summary:literal;)*) => {
        impl Rule {
            /// Every rule.
            pub const ALL: &[Self] = &[$(Self::$name),*];
            $(pub(crate) const $name: Self = Self(&Entry {
                id: $id, protocol: $protocol, assumption: $assumption, vector: $vector, summary: $summary,
            });)*
        }
    };
}

const NAL: Option<Protocol> = Some(Protocol::Nal);
const DATACON: Option<Protocol> = Some(Protocol::Datacon);
const DATACON2: Option<Protocol> = Some(Protocol::Datacon2);
const SDLC: Option<Protocol> = Some(Protocol::Sdlc);

rules! {
    NAL_SYNC "nal-sync" NAL, "nal/word/sync-bit-clear", Some("the sync bit is 1"),
        "A word begins with the sync bit.";
    NAL_BURST_LENGTH "nal-burst-length" NAL, "nal/wave/burst-of-63-pulses", Some("a burst has 64 or 32 pulses"),
        "A word has 32 bits, with two clock pulses or one for each.";
    NAL_HOUSE "nal-house" NAL, "nal/word/house-25", Some("houses are 1 to 24 and the aggregate is 31"),
        "A word addresses one of the 24 houses, or all.";
    NAL_COMMAND "nal-command" NAL, "nal/word/two-command-bits", Some("commands are one-hot"),
        "The command is DI, CO, DO or SI.";
    NAL_AGGREGATE "nal-aggregate" NAL, "nal/word/aggregate-di", Some("the aggregate is 31"),
        "Only CO and DO go to the aggregate address.";
    NAL_RESPONSE_SENT "nal-response-sent" NAL, "nal/exchange/response-bit-sent", None,
        "The controller leaves the response bits to the house.";
    NAL_INPUT_DATA "nal-input-data" NAL, "nal/exchange/di-sent-with-data", Some("SI, like DI, is sent with zeros"),
        "DI and SI are sent with data bits of zero.";
    NAL_ECHO "nal-echo" NAL, "nal/exchange/device-bit-changed", Some("the order of the response bits, SI's layout, and that output data returns unchanged"),
        "A word returns bit for bit wherever its value is known.";
    NAL_NO_RESPONSE "nal-no-response" NAL, "nal/exchange/no-response-to-do", None,
        "The addressed house answers.";
    NAL_LOST_WORD "nal-lost-word" NAL, "nal/exchange/word-lost", None,
        "Every word that is sent returns.";
    NAL_UNSENT_WORD "nal-unsent-word" NAL, "nal/exchange/word-never-sent", None,
        "Every word that returns was sent.";

    DATACON_PULSE "datacon-pulse-width" DATACON, "datacon/wave/pulse-of-2-units", Some("widths are right to within ¾ of a unit"),
        "A pulse is 1, 3 or 5 units wide.";
    DATACON_KEY "datacon-key" DATACON, "datacon/bits/key-clear", None,
        "The first bit after the frame pulse is 1.";
    DATACON_PARITY "datacon-parity" DATACON, "datacon/bits/parity-bit-flipped", Some("parity is odd, without the key"),
        "The parity bit holds.";
    DATACON_LENGTH "datacon-length" DATACON, "datacon/bits/one-bit-short", None,
        "A frame has 31 bits after its frame pulse.";
    DATACON_STRAY "datacon-stray-pulse" DATACON, "datacon/wave/pulse-after-frame", None,
        "Data pulses come only after a frame pulse.";
    DATACON_NO_ANSWER "datacon-no-answer" DATACON, "datacon/exchange/no-answer", Some("a reply shows by its pause"),
        "A remote answers every command with a frame pulse.";
    DATACON_TIME_OUT "datacon-time-out" DATACON, "datacon/exchange/frame-pulse-without-data", Some("a time-out is a frame pulse without complete data"),
        "A remote's frame pulse is followed by all its data.";
    DATACON_UNASKED "datacon-unasked-reply" DATACON, "datacon/exchange/second-reply", Some("a reply shows by its pause"),
        "A remote sends only in answer to a command, and once.";
    DATACON_MISMATCH "datacon-reply-mismatch" DATACON, "datacon/exchange/reply-from-other-address", Some("a reply repeats R/S and the address"),
        "A reply comes from the address that was asked.";

    DATACON2_PULSE "datacon2-pulse-width" DATACON2, "datacon2/wave/no-change-in-mid-cell", Some("the shape of the phase code"),
        "Every cell changes polarity in its middle, and only there and at its ends.";
    DATACON2_KEY "datacon2-key" DATACON2, "datacon2/bits/key-clear", None,
        "The first bit after the frame pulse is 1.";
    DATACON2_PARITY "datacon2-parity" DATACON2, "datacon2/bits/parity-bit-flipped", Some("parity is odd, without the key"),
        "The parity bit holds.";
    DATACON2_LENGTH "datacon2-length" DATACON2, "datacon2/bits/one-bit-short", None,
        "A frame has 34 bits after its frame pulse.";
    DATACON2_STRAY "datacon2-stray-pulse" DATACON2, "datacon2/wave/frame-pulse-missing", Some("the shape of the frame pulse"),
        "Data comes only after a frame pulse.";
    DATACON2_NO_ANSWER "datacon2-no-answer" DATACON2, "datacon2/exchange/no-answer", Some("a command begins positive"),
        "The addressed device answers every command.";
    DATACON2_TIME_OUT "datacon2-time-out" DATACON2, "datacon2/exchange/frame-pulse-without-data", Some("a time-out is a frame pulse without complete data"),
        "A reply's frame pulse is followed by all its data.";
    DATACON2_UNASKED "datacon2-unasked-reply" DATACON2, "datacon2/exchange/second-reply", Some("a command begins positive"),
        "A device sends only in answer to a command, and once.";
    DATACON2_MISMATCH "datacon2-reply-mismatch" DATACON2, "datacon2/exchange/reply-from-other-address", Some("the top 8 bits are the address, and a reply repeats it"),
        "A reply comes from the address that was asked.";

    SDLC_FCS "sdlc-fcs" SDLC, "sdlc/framing/fcs-bit-flipped", None,
        "The frame check sequence holds.";
    SDLC_ABORT "sdlc-abort" SDLC, "sdlc/framing/abort-after-good-fcs", None,
        "A frame ends in a flag, not in seven ones.";
    SDLC_SHORT "sdlc-short" SDLC, "sdlc/framing/one-octet", None,
        "A frame has at least an address, a control field and its FCS.";
    SDLC_LONG "sdlc-long" SDLC, "sdlc/framing/longer-than-limit", None,
        "A frame fits the receiver's limit.";
    SDLC_RESIDUE "sdlc-residue" SDLC, "sdlc/framing/stray-bit-before-flag", None,
        "A frame is a whole number of octets.";
    SDLC_CONTROL "sdlc-control" SDLC, "sdlc/control/unknown-unnumbered", None,
        "The control field is one that SDLC defines.";
    SDLC_DATA "sdlc-data" SDLC, "sdlc/control/rr-with-data", None,
        "Only I, UI, XID and TEST carry free data; FRMR has three octets (five modulo 128), CFGR one.";
    SDLC_DIRECTION "sdlc-direction" SDLC, "sdlc/exchange/snrm-as-response", None,
        "Commands come from the primary, and responses from a secondary under its own address.";
    SDLC_SEND_SEQUENCE "sdlc-send-sequence" SDLC, "sdlc/exchange/ns-skips-one", None,
        "N(S) counts up, or goes back to a frame that is not yet acknowledged.";
    SDLC_RECEIVE_SEQUENCE "sdlc-receive-sequence" SDLC, "sdlc/exchange/nr-acknowledges-unsent", None,
        "N(R) acknowledges only frames that were sent, and never goes back.";
    SDLC_WINDOW "sdlc-window" SDLC, "sdlc/exchange/eighth-unacknowledged-frame", None,
        "Fewer I frames than the modulus are unacknowledged at a time.";
    SDLC_POLL_FINAL "sdlc-poll-final" SDLC, "sdlc/exchange/response-without-poll", None,
        "A secondary sends only when polled, and marks its last frame final.";
    SDLC_MODE "sdlc-mode" SDLC, "sdlc/exchange/i-frame-after-disconnect", None,
        "I frames flow only in normal response mode, and UA answers only a command that sets a mode.";
    SDLC_GO_AHEAD "sdlc-go-ahead" SDLC, "sdlc/loop/response-without-go-ahead", None,
        "On a loop a poll is followed by the go-ahead, and a secondary sends only on it.";

    AGAINST_MISSING "against-missing" None, "", None, "Every expected frame is in the capture.";
    AGAINST_EXTRA "against-extra" None, "", None, "Every frame in the capture is expected.";
    AGAINST_DIFFERS "against-differs" None, "", None, "Each frame is as expected.";
}
