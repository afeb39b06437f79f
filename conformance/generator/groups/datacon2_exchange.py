"""A command, and then its reply on the same line."""

from datacon2 import ADDRESS, COMMAND, HARDWARE, LAYOUT, NEGATED, REPLY, SHAPE, Line, frame
from keyed import PARITY
from model import Group, flip, plain

g = Group("datacon2/exchange", "check", [*LAYOUT, SHAPE, NEGATED])

REPEATS = HARDWARE.assuming(ADDRESS)
PATIENCE = HARDWARE.assuming("a central waits about a millisecond for an answer")
TIME_OUT = HARDWARE.assuming("a time-out is a frame pulse without complete data")
MILLISECOND = 1200


def asking() -> Line:
    return Line().exchange().command(COMMAND)


g.valid("command-and-reply", HARDWARE, "The addressed device answers.", Line().exchange().signal())
g.valid(
    "reply-equals-command",
    HARDWARE,
    "A reply with the bits of its command is not a second command.",
    Line().command(COMMAND).reply(COMMAND).signal(),
)
g.valid(
    "only-the-address-is-repeated",
    REPEATS,
    "All 24 bits below the address may differ in a reply.",
    Line().command(frame(0x2A000000)).reply(frame(0x2AFFFFFF)).signal(),
)
g.valid(
    "lowest-and-highest-station",
    REPEATS,
    "A line has 256 stations: 00 and ff answer like any other.",
    Line().command(frame(0)).reply(frame(1)).command(frame(0xFF000000)).reply(frame(0xFF000001)).signal(),
)
g.valid(
    "reply-after-processing",
    HARDWARE,
    "A device may take several frames' time to answer.",
    Line().command(COMMAND).rest(400).reply(REPLY).signal(),
)
g.valid(
    "begins-with-a-reply",
    HARDWARE,
    "The first reply's command may have come before the capture began.",
    Line().reply(REPLY).exchange().exchange().signal(),
)
g.valid("ends-before-the-reply", PATIENCE, "A capture may end before a reply is due.", asking().rest(200).signal())

g.invalid(
    "no-answer",
    "datacon2-no-answer",
    HARDWARE,
    "A command that is followed by another had no answer.",
    Line().exchange().command(frame(0x2B000000)).rest(MILLISECOND).exchange().signal(),
)
g.invalid(
    "no-answer-then-retry",
    "datacon2-no-answer",
    HARDWARE,
    "A retry that succeeds does not hide the first failure.",
    Line().command(COMMAND).rest(MILLISECOND).exchange().signal(),
)
g.invalid(
    "no-answer-at-the-end",
    "datacon2-no-answer",
    PATIENCE,
    "Silence for several milliseconds after the last command is no answer.",
    asking().rest(5 * MILLISECOND).signal(),
)
g.invalid(
    "frame-pulse-without-data",
    "datacon2-time-out",
    TIME_OUT,
    "A device that sends its frame pulse and no more has timed out.",
    asking().reply("").rest(MILLISECOND).exchange().signal(),
)
g.invalid(
    "reply-breaks-off",
    "datacon2-time-out",
    TIME_OUT,
    "A reply that lacks only its parity bit is a time-out.",
    asking().reply(plain(REPLY)[:-1]).rest(MILLISECOND).exchange().signal(),
)
g.invalid(
    "reply-runs-on",
    "datacon2-length",
    HARDWARE,
    "A reply with a bit too many is a wrong length, not a time-out.",
    asking().reply(REPLY + "1").exchange().signal(),
)
g.invalid(
    "second-reply",
    "datacon2-unasked-reply",
    HARDWARE,
    "One command gets one reply.",
    Line().exchange().reply(REPLY).exchange().signal(),
)
g.invalid(
    "reply-out-of-silence",
    "datacon2-unasked-reply",
    PATIENCE,
    "All monitoring is by polling: a reply after milliseconds of silence answers nothing.",
    Line().rest(5 * MILLISECOND).reply(REPLY).exchange().exchange().signal(),
)
g.invalid(
    "reply-from-other-address",
    "datacon2-reply-mismatch",
    REPEATS,
    "The last bit of the reply's address must be the command's.",
    asking().reply(frame(0x2B000123)).exchange().signal(),
)
g.invalid(
    "reply-from-other-crate",
    "datacon2-reply-mismatch",
    REPEATS,
    "The first bit of the reply's address must be the command's.",
    asking().reply(frame(0xAA000123)).exchange().signal(),
)
g.invalid(
    "rejected-command",
    "datacon2-parity",
    HARDWARE.assuming(PARITY),
    "A receiver rejects a command with bad parity; its silence is no second fault.",
    Line().exchange().command(flip(COMMAND, 20)).rest(MILLISECOND).exchange().signal(),
)
g.invalid(
    "garbled-reply",
    "datacon2-parity",
    HARDWARE.assuming(PARITY),
    "A reply with a wrong address bit is bad parity, not also a mismatch.",
    asking().reply(flip(REPLY, 5)).exchange().signal(),
)
g.invalid(
    "reply-without-key",
    "datacon2-key",
    HARDWARE,
    "A reply needs its key too, in the reversed phase.",
    asking().reply(flip(REPLY, 0)).exchange().signal(),
)
