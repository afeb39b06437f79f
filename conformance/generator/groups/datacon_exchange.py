"""A command, and then its reply on the same wire."""

from datacon import FORMAT, INTERFACE, LAYOUT, MANUAL, READ, READING, REMOTE, REPLY, SET, SPACING, Line, frame
from keyed import PARITY
from model import Group, flip, plain

g = Group("datacon/exchange", "check", [*LAYOUT, SPACING, REPLY])

NO_ANSWER = FORMAT.assuming("no answer means no frame pulse")
TIME_OUT = FORMAT.assuming("a time-out is a frame pulse without complete data")
REPEATS = REMOTE.assuming(REPLY)


def after_one() -> Line:
    return Line().exchange()


def scan(*addresses: int, faulty: int | None = None) -> Line:
    line = Line()
    for address in addresses:
        line.command(frame(False, address)).reply(frame(False, address, 0x100, 0x80 * (address == faulty)))
    return line


g.valid("read", REMOTE, "A read is answered with a magnitude and status.", after_one().signal())
g.valid(
    "set",
    REMOTE,
    "A set is answered too, and its status need not repeat the command.",
    Line().command(SET).reply(frame(True, 0x2A, 0x7FE, 0x01)).signal(),
)
g.valid(
    "reply-equals-command",
    REPEATS,
    "A reply of zeros has the bits of its read, and is told from a second read by its pause.",
    Line().command(READ).reply(READ).signal(),
)
g.valid("scan-wraps", MANUAL, "The hardware scan reads one address after another.", scan(0xFE, 0xFF, 0x00).signal())
g.valid(
    "malfunction-flag",
    MANUAL.assuming("the top status bit is the malfunction flag"),
    "A device that flies its flag, and is read again, breaks no rule of the line.",
    scan(1, 2, 2, faulty=2).signal(),
)
g.valid(
    "round-trip-of-a-millisecond",
    FORMAT,
    "A reply may end just within a millisecond of its command's start.",
    Line().command(READ).rest(35).reply(READING).signal(),
)
g.valid(
    "begins-with-a-reply",
    INTERFACE,
    "The first reply's command may have come before the capture began.",
    Line().reply(READING).exchange().signal(),
)
g.valid("ends-before-the-reply", INTERFACE, "A capture may end before a reply is due.", after_one().command(SET).signal())

g.invalid(
    "no-answer",
    "datacon-no-answer",
    NO_ANSWER,
    "A command that is followed by another had no answer.",
    after_one().command(frame(False, 0x2B)).rest(500).exchange().signal(),
)
g.invalid(
    "no-answer-then-retry",
    "datacon-no-answer",
    NO_ANSWER,
    "A retry that succeeds does not hide the first failure.",
    Line().command(READ).rest(500).exchange().signal(),
)
g.invalid(
    "no-answer-at-the-end",
    "datacon-no-answer",
    NO_ANSWER,
    "Silence for several milliseconds after the last command is no answer.",
    after_one().command(SET).rest(2000).signal(),
)
g.invalid(
    "frame-pulse-without-data",
    "datacon-time-out",
    TIME_OUT,
    "A remote that sends its frame pulse and no more has timed out.",
    after_one().command(READ).reply("").rest(500).exchange().signal(),
)
g.invalid(
    "reply-breaks-off",
    "datacon-time-out",
    TIME_OUT,
    "A reply that lacks only its parity bit is a time-out.",
    after_one().command(READ).reply(plain(READING)[:-1]).rest(500).exchange().signal(),
)
g.invalid(
    "time-out-at-the-end",
    "datacon-time-out",
    TIME_OUT,
    "A frame pulse followed by a tenth of a second of silence is a time-out, not a cut.",
    after_one().command(READ).reply("").rest(50_000).signal(),
)
g.invalid(
    "second-reply", "datacon-unasked-reply", REPEATS, "One command gets one reply.", after_one().reply(READING).exchange().signal()
)
g.invalid(
    "reply-out-of-silence",
    "datacon-unasked-reply",
    REPEATS,
    "A remote cannot interrupt: a reply after milliseconds of silence answers nothing.",
    Line().rest(2000).reply(READING).exchange().signal(),
)
g.invalid(
    "reply-from-other-address",
    "datacon-reply-mismatch",
    REPEATS,
    "The last bit of the reply's address must be the command's.",
    after_one().command(READ).reply(frame(False, 0x2B, 0x7FF, 0x01)).exchange().signal(),
)
g.invalid(
    "read-answered-as-set",
    "datacon-reply-mismatch",
    REPEATS,
    "The reply's R/S must be the command's.",
    after_one().command(READ).reply(frame(True, 0x2A, 0x7FF, 0x01)).exchange().signal(),
)
g.invalid(
    "rejected-command",
    "datacon-parity",
    FORMAT.assuming(PARITY),
    "A remote rejects a command with bad parity; its silence is no second fault.",
    after_one().command(flip(SET, 15)).rest(500).exchange().signal(),
)
g.invalid(
    "garbled-reply",
    "datacon-parity",
    FORMAT.assuming(PARITY),
    "A reply with a wrong address bit is bad parity, not also a mismatch.",
    after_one().command(READ).reply(flip(READING, 5)).exchange().signal(),
)
