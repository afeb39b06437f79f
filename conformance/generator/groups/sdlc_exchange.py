"""Normal response mode, with both directions recorded."""

from conversation import GAP, packet, talk, two_lines
from model import Group
from sdlc import PROCEDURE as NRM
from sdlc import SLAC, F, bad_fcs, broken, good, to_bits

g = Group("sdlc/exchange", "check")

UP = (">c1 SNRM P", "<c1 UA F")
UP128 = (">c1 SNRME P", "<c1 UA F")
DOWN = (">c1 DISC P", "<c1 UA F")
IDLE = (">c1 RR P", "<c1 RR F")


def sent(way: str, *numbers: int, nr: int = 0, last: bool = True) -> list[str]:
    """I frames of which the last polls or is final."""
    return [f"{way}c1 I ns={ns} nr={nr} {'P' * (last and at == len(numbers))} data={ns:02x}" for at, ns in enumerate(numbers, 1)]


g.valid("link-set-up-and-down", NRM, "UA answers SNRM and DISC.", talk(*UP, *DOWN))
g.valid("nothing-to-send", NRM, "A polled secondary with nothing to send answers RR.", talk(*UP, *IDLE, *IDLE))
g.valid(
    "data-both-ways",
    NRM,
    "Each direction has its own count, and an I frame acknowledges too.",
    talk(*UP, *sent(">", 0, 1), *sent("<", 0, nr=2), *sent(">", 2, nr=1), "<c1 RR nr=3 F"),
)
g.valid(
    "response-of-several-frames",
    NRM,
    "One poll allows frames up to the one that is final.",
    talk(*UP, ">c1 RR P", *sent("<", 0, 1, 2), ">c1 RR nr=3"),
)
g.valid(
    "supervisory-frame-ends-response",
    NRM,
    "The final bit may come in an RR after the I frames.",
    talk(*UP, ">c1 RR P", *sent("<", 0, last=False), "<c1 RR F", ">c1 RR nr=1 P"),
)
g.valid(
    "counts-wrap",
    NRM,
    "After 7 comes 0, in N(S) and in N(R).",
    talk(*UP, *sent(">", 0, 1, 2, 3, 4), "<c1 RR nr=5 F", *sent(">", 5, 6, 7, 0), "<c1 RR nr=1 F"),
)
g.valid(
    "seven-unacknowledged-frames",
    NRM,
    "Seven I frames may wait for an acknowledgment.",
    talk(*UP, *sent(">", *range(7)), "<c1 RR nr=7 F"),
)
g.valid(
    "acknowledgment-moves-window",
    NRM,
    "Acknowledging two of seven frames makes room for two more.",
    talk(*UP, *sent(">", *range(7)), "<c1 RR nr=2 F", *sent(">", 7, 0)),
)
g.valid(
    "agreed-window-filled",
    NRM,
    "As many frames as the agreed window may be unacknowledged.",
    talk(*UP, *sent(">", 0, 1, 2)).using(window=3),
)
g.valid(
    "resent-after-rej",
    NRM,
    "After REJ the frames are sent again from N(R).",
    talk(*UP, *sent(">", 0, 1, 2), "<c1 REJ nr=1 F", *sent(">", 1, 2), "<c1 RR nr=3 F"),
)
g.valid(
    "resent-after-time-out",
    NRM,
    "A primary that gets no answer may send the same frame again.",
    talk(*UP, *sent(">", 0), *sent(">", 0), "<c1 RR nr=1 F"),
)
g.valid(
    "secondary-resends",
    NRM,
    "A secondary sends again what the next poll does not acknowledge.",
    talk(*UP, ">c1 RR P", *sent("<", 0, 1), ">c1 RR nr=1 P", *sent("<", 1, 2), ">c1 RR nr=3"),
)
g.valid(
    "full-window-resent",
    NRM,
    "Sending seven frames again does not make fourteen unacknowledged.",
    talk(*UP, *sent(">", *range(7)), "<c1 RR F", *sent(">", *range(7)), "<c1 RR nr=7 F"),
)
g.valid(
    "busy-secondary",
    NRM,
    "RNR acknowledges like RR, and RR ends the busy state.",
    talk(*UP, *sent(">", 0, 1), "<c1 RNR nr=1 F", ">c1 RR P", "<c1 RR nr=1 F", *sent(">", 1), "<c1 RR nr=2 F"),
)
g.valid(
    "snrm-resets-counts",
    NRM,
    "After another SNRM both directions count from 0.",
    talk(*UP, *sent(">", 0), *sent("<", 0, nr=1), *UP, *sent(">", 0), *sent("<", 0, nr=1)),
)
g.valid("snrm-repeated", NRM, "A primary that misses the UA sends SNRM again, and gets another.", talk(*UP, *UP, *IDLE))
g.valid("snrm-unanswered", NRM, "A primary may poll a station that is not there.", talk(">c2 SNRM P", ">c2 SNRM P", *UP))
g.valid("snrm-refused", NRM, "A secondary may answer SNRM with DM.", talk(">c1 SNRM P", "<c1 DM F", *UP))
g.valid("poll-while-disconnected", NRM, "A disconnected secondary answers a poll with DM.", talk(*DOWN, ">c1 RR P", "<c1 DM F"))
g.valid(
    "xid-and-test-while-disconnected",
    NRM,
    "XID and TEST need no mode, and a response may repeat the command's octets.",
    talk(*DOWN, ">c1 XID P", "<c1 XID F data=020001700001", ">c1 TEST P data=aa", "<c1 TEST F data=aa"),
)
g.valid("initialization", NRM, "RIM asks for SIM, which UA answers.", talk(">c1 SNRM P", "<c1 RIM F", ">c1 SIM P", "<c1 UA F", *UP))
g.valid(
    "frame-reject-and-reset",
    NRM,
    "SNRM recovers from FRMR.",
    talk(*UP, *sent(">", 0), "<c1 FRMR F data=100004", *UP, *sent(">", 0), "<c1 RR nr=1 F"),
)
g.valid(
    "two-secondaries",
    NRM,
    "Each secondary has its own counts.",
    talk(*UP, ">c2 SNRM P", "<c2 UA F", *sent(">", 0, 1), "<c1 RR nr=2 F", ">c2 I P data=00", "<c2 RR nr=1 F"),
)
g.valid(
    "broadcast-between-numbered-frames",
    NRM,
    "UI to everyone needs no answer and changes no count.",
    talk(*UP, *sent(">", 0, last=False), ">ff UI data=1234", *sent(">", 1), "<c1 RR nr=2 F"),
)
g.valid(
    "broadcast-poll",
    NRM,
    "A secondary answers a poll of everyone under its own address.",
    talk(">ff XID P", "<c1 XID F data=020001700001"),
)
g.valid(
    "begins-in-mid-conversation",
    NRM,
    "Counts may have any value when a capture begins.",
    talk(*sent(">", 5, nr=3), *sent("<", 3, nr=6), ">c1 RR nr=4 P"),
)
g.valid(
    "begins-with-response",
    NRM,
    "A capture may have missed the poll, and the frames that are acknowledged.",
    talk("<c1 RR nr=4 F", *sent(">", 4), "<c1 RR nr=5 F"),
)
g.valid("begins-with-ua", NRM, "A capture may have missed the command that UA answers.", talk("<c1 UA F", *IDLE))
g.valid("ends-in-a-response", NRM, "A capture may end before the final bit.", talk(*UP, ">c1 RR P", *sent("<", 0, last=False)))
g.valid(
    "frames-cross",
    NRM,
    "On a duplex link a response may begin before a later I frame has ended, and not acknowledge it.",
    two_lines(
        [GAP, F, packet("c1 RR P"), F, packet("c1 I data=00"), F, packet("c1 I ns=1 data=010101010101"), F, GAP],
        ["1" * 100, F, packet("c1 RR nr=1 F"), F],
    ),
)
g.valid(
    "user-defined-control",
    SLAC,
    "Where the control field is the user's, no order of frames is wrong.",
    talk((">", [F, good("c100aa"), F]), ("<", [F, good("c193"), F]), (">", [F, good("c106aa"), F])).using(control="opaque"),
)
g.valid(
    "modulo-128-nine-unacknowledged-frames",
    NRM,
    "After SNRME, N(S) passes 7 without wrapping or waiting.",
    talk(*UP128, *sent(">", *range(9)), "<c1 RR nr=9 F", modulus=128),
)
g.valid(
    "modulo-128-counts-wrap",
    NRM,
    "After 127 comes 0.",
    talk("<c1 RR nr=126 F", *sent(">", 126, 127, 0), "<c1 RR nr=1 F", modulus=128),
)

g.invalid("snrm-as-response", "sdlc-direction", NRM, "A secondary sets no mode.", talk(*IDLE, ">c1 RR P", "<c1 SNRM F"))
g.invalid("ua-as-command", "sdlc-direction", NRM, "A primary sends no UA.", talk(*IDLE, ">c1 UA"))
g.invalid(
    "response-from-everyone",
    "sdlc-direction",
    NRM,
    "No secondary answers under the address ff.",
    talk(">ff XID P", "<ff XID F data=02"),
)
g.invalid("response-from-no-one", "sdlc-direction", NRM, "No secondary answers under the address 00.", talk(">c1 RR P", "<00 RR F"))
g.invalid(
    "ns-skips-one",
    "sdlc-send-sequence",
    NRM,
    "N(S) may not jump; the frames after the jump are not blamed again.",
    talk(*UP, *sent(">", 0, 2, 3), "<c1 REJ nr=1 F", *sent(">", 1, 2, 3), "<c1 RR nr=4 F"),
)
g.invalid("ns-not-reset", "sdlc-send-sequence", NRM, "The first I frame after SNRM is number 0.", talk(*UP, *sent(">", 1)))
g.invalid(
    "acknowledged-frame-resent",
    "sdlc-send-sequence",
    NRM,
    "A frame that was acknowledged is not sent again.",
    talk(*UP, *sent(">", 0, 1), "<c1 RR nr=2 F", *sent(">", 2, last=False), *sent(">", 0)),
)
g.invalid(
    "secondary-ns-skips-one",
    "sdlc-send-sequence",
    NRM,
    "A secondary's N(S) may not jump either.",
    talk(*UP, ">c1 RR P", *sent("<", 0, 2)),
)
g.invalid(
    "modulo-128-ns-wraps-at-8",
    "sdlc-send-sequence",
    NRM,
    "Modulo 128, frame 7 is followed by 8 and not by 0.",
    talk(*UP128, *sent(">", *range(8)), "<c1 RR nr=8 F", *sent(">", 0), modulus=128),
)
g.invalid(
    "nr-acknowledges-unsent",
    "sdlc-receive-sequence",
    NRM,
    "N(R) may not pass the next frame to be sent.",
    talk(*UP, *sent(">", 0), "<c1 RR nr=2 F"),
)
g.invalid(
    "nr-goes-back",
    "sdlc-receive-sequence",
    NRM,
    "An acknowledgment cannot be taken back.",
    talk(*UP, *sent(">", 0, 1), "<c1 RR nr=2 F", ">c1 RR P", "<c1 RR nr=1 F"),
)
g.invalid(
    "nr-in-i-frame-acknowledges-unsent",
    "sdlc-receive-sequence",
    NRM,
    "The N(R) in a primary's I frame is bound like any other.",
    talk(*UP, *sent(">", 0, nr=1)),
)
g.invalid(
    "eighth-unacknowledged-frame",
    "sdlc-window",
    NRM,
    "Modulo 8, an eighth unacknowledged frame would be ambiguous.",
    talk(*UP, *sent(">", *range(8))),
)
g.invalid(
    "agreed-window-exceeded",
    "sdlc-window",
    NRM,
    "A secondary may not pass the agreed window.",
    talk(*UP, ">c1 RR P", *sent("<", 0, 1, 2, 3)).using(window=3),
)
g.invalid(
    "modulo-128-window-exceeded",
    "sdlc-window",
    NRM,
    "Modulo 128, the 128th unacknowledged frame is the first too many.",
    talk(*UP128, *sent(">", *range(128)), modulus=128),
)
g.invalid(
    "response-without-poll",
    "sdlc-poll-final",
    NRM,
    "A command without the poll bit gives no right to answer.",
    talk(*UP, *sent(">", 0, last=False), "<c1 RR nr=1 F"),
)
g.invalid(
    "response-after-final",
    "sdlc-poll-final",
    NRM,
    "The final bit ends a secondary's turn.",
    talk(*UP, ">c1 RR P", *sent("<", 0), *sent("<", 1)),
)
g.invalid(
    "other-secondary-answers",
    "sdlc-poll-final",
    NRM,
    "Only the secondary that was polled answers.",
    talk(*UP, ">c1 RR P", "<c2 RR F"),
)
g.invalid(
    "final-bit-missing", "sdlc-poll-final", NRM, "A response must end in the final bit.", talk(*UP, ">c1 RR P", "<c1 RR", *IDLE)
)
g.invalid("i-frame-after-disconnect", "sdlc-mode", NRM, "No I frame follows DISC and its UA.", talk(*UP, *DOWN, *sent(">", 0, 1)))
g.invalid(
    "i-frame-after-dm",
    "sdlc-mode",
    NRM,
    "No I frame goes to a secondary that has refused SNRM.",
    talk(">c1 SNRM P", "<c1 DM F", *sent(">", 0)),
)
g.invalid("rr-while-disconnected", "sdlc-mode", NRM, "A disconnected secondary sends no numbered frame.", talk(*UP, *DOWN, *IDLE))
g.invalid("ua-answers-poll", "sdlc-mode", NRM, "UA answers only a command that sets a mode.", talk(*UP, ">c1 RR P", "<c1 UA F"))
g.invalid(
    "damaged-frame-resent",
    "sdlc-fcs",
    NRM,
    "A damaged I frame is one fault; the gap that it leaves in N(S) is none.",
    talk(
        *UP,
        *sent(">", 0, last=False),
        (">", [F, bad_fcs("c10201", "0001"), F]),
        *sent(">", 2),
        "<c1 REJ nr=1 F",
        *sent(">", 1, 2),
        "<c1 RR nr=3 F",
    ),
)
g.invalid(
    "aborted-response",
    "sdlc-abort",
    NRM,
    "An aborted response is one fault; its missing final bit is none.",
    talk(
        *UP, ">c1 RR P", *sent("<", 0, last=False), ("<", [F, broken("abort", to_bits("c11200"))]), ">c1 RR nr=1 P", *sent("<", 1)
    ),
)
