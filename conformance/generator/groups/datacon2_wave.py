"""The phase code, speeds and their limits."""

import math

from datacon2 import COMMAND, HALF, HARDWARE, LAYOUT, NEGATED, REPLY, REST, SHAPE, Line, frame
from keyed import only, spoiled
from model import Group, Signal, flip, plain
from wires import Wire

g = Group("datacon2/wave", "decode", [*LAYOUT, SHAPE, NEGATED])

CODE = HARDWARE.assuming(SHAPE)
WIDTHS = HARDWARE.assuming("a pulse may be 0.4 of a half cell too wide or too narrow")
PASSAGE = HARDWARE.assuming("a line may pass through rest for 0.6 of a half cell as it changes polarity")


def pair(word: int, half: float = HALF) -> Line:
    return Line(half).command(frame(word)).reply(frame(word))


def slow_edges(wire: Wire, ticks: float) -> Wire:
    """A comparator sees each change of polarity pass through rest."""
    changes = wire.changes[:1]
    for (_, before), (time, level) in zip(wire.changes, wire.changes[1:]):
        changes += [(time, level)] if "L" in (before, level) else [(time - ticks / 2, "L"), (time + ticks / 2, level)]
    return Wire(changes, wire.end)


P = Line().exchange()
THRICE = Line().exchange().exchange().exchange()


def half_cell(bit: int, half: int = 0) -> float:
    """When a half of a bit of the second command begins; the key is bit 0."""
    return THRICE.frames[2][0] + (6 + 2 * bit + half) * HALF


def edge_moved(time: float, ticks: float) -> Wire:
    assert any(at == time for at, _ in THRICE.wire.changes)
    return THRICE.wire.warped(lambda at, _: at + ticks * (at == time))


def second_spoiled(wire: Wire, status: str) -> Signal:
    return spoiled(THRICE.signal(wire), 2, status)


g.valid(
    "command",
    CODE,
    "A command at 600 kbit/s begins positive, and a 1 is positive and then negative.",
    Line().command(COMMAND).signal(timed=True),
)
g.valid(
    "reply-has-reversed-phase",
    HARDWARE,
    "A reply is told from a command by its phase, and its bits are not inverted.",
    P.signal(timed=True),
)
g.valid("all-ones", CODE, "A run of ones changes polarity at every half cell.", pair(0xFFFFFFFF).signal())
g.valid("all-zeros", CODE, "A run of zeros differs from a run of ones only by the long pulse after the key.", pair(0).signal())
g.valid("alternating-bits", CODE, "Bits that alternate change polarity only in mid-cell.", pair(0x55555555).signal())
g.valid(
    "parity-ends-positive",
    CODE,
    "After a last bit of 0 a command falls to rest from the positive side.",
    pair(0x00000001).signal(timed=True),
)
g.valid(
    "five-percent-fast",
    HARDWARE.assuming("each frame pulse gives the speed"),
    "The data is self-clocked, so a fast sender does not slip a bit.",
    pair(0x2A0007FF, HALF / 1.05).signal(),
)
g.valid(
    "a-hundred-times-as-slow",
    HARDWARE.assuming("each frame pulse gives the speed"),
    "A receiver needs no rate.",
    pair(0x2A0007FF, 100 * HALF).signal(),
)
g.valid(
    "device-has-its-own-clock",
    HARDWARE.assuming("each frame pulse gives the speed"),
    "A reply may come a fifth slower than its command.",
    Line().command(COMMAND).at(1.2 * HALF).reply(REPLY).signal(),
)
g.valid(
    "drifting-speed",
    WIDTHS,
    "The speed may drift by 5% within a frame.",
    P.signal(P.wire.warped(lambda time, _: time + 10 * (math.cos(time / 200) - 1))),
)
g.valid(
    "four-samples-a-half-cell",
    WIDTHS,
    "Edges that are known only to a quarter of a half cell suffice.",
    pair(0x2A0007FF, 5e6 / 1.2e6).signal().using(sample_rate=5_000_000),
)
g.valid("edge-jitter", WIDTHS, "Every edge may be an eighth of a half cell off.", P.signal(P.wire.jittered(HALF / 8)))
g.valid(
    "positive-pulses-wide",
    WIDTHS,
    "An offset that moves a fifth of a half cell from each negative pulse to its neighbour changes no bit.",
    P.signal(P.wire.warped(lambda time, level: time + 2 * (level == "N"))),
)
g.valid(
    "mid-cell-edge-late",
    WIDTHS,
    "One change in mid-cell may come 0.3 of a half cell late.",
    THRICE.signal(edge_moved(half_cell(12, 1), 3)),
)
g.valid("long-pulse-short", WIDTHS, "A pulse of 1.7 half cells is two halves.", THRICE.signal(edge_moved(half_cell(3, 1), -3)))
g.valid(
    "passes-through-rest",
    PASSAGE,
    "Slow edges, which spend 0.6 of a half cell near 0 V, do not end the frame.",
    P.signal(slow_edges(P.wire, 6)),
)
g.valid(
    "reply-follows-at-once",
    HARDWARE.assuming("a rest of one cell parts two frames"),
    "A reply may begin one cell after its command.",
    Line().command(COMMAND).rest(2 - REST).reply(REPLY).signal(timed=True),
)
g.valid(
    "an-hour-between-frames",
    HARDWARE,
    "Exchanges an hour apart are both read.",
    Line().exchange().rest(3600 * 1.2e6).exchange().signal(),
)
g.valid(
    "transformer-reversed",
    HARDWARE,
    "With the windings reversed, commands and replies change places until the line is inverted.",
    P.signal(P.wire.renamed("HN", "NH")).using(invert=True),
)
g.acceptable(
    "ringing-after-frame",
    "datacon2-stray-pulse",
    HARDWARE,
    "A transformer's brief kick after a frame may be ignored or reported.",
    P.signal(P.wire.forced("H", P.frames[0][1] + 2 * HALF, 3)),
)
g.acceptable(
    "dropout-in-a-pulse",
    "datacon2-pulse-width",
    HARDWARE,
    "A pulse that touches rest for one sample may be read whole or rejected.",
    THRICE.signal(THRICE.wire.forced("L", half_cell(12) + 4, 1)),
)
g.valid(
    "begins-in-a-frame",
    HARDWARE,
    "Cells before the first frame pulse are not a frame.",
    only(THRICE.signal(THRICE.wire.cut((REST + 13) * HALF + 3, THRICE.wire.end)), 1, 2, 3, 4, 5),
)
g.valid(
    "ends-in-a-frame",
    HARDWARE,
    "A frame that the end of the capture cuts off is truncated, not short.",
    only(second_spoiled(THRICE.wire.cut(0, half_cell(20) + 3), "truncated"), 0, 1, 2),
)
g.valid(
    "ends-with-last-half-cell",
    HARDWARE,
    "A frame is complete with its parity bit, though the line is not seen to rest after it.",
    P.signal(P.wire.cut(0, P.frames[1][1])),
)

g.invalid(
    "no-change-in-mid-cell",
    "datacon2-pulse-width",
    CODE,
    "A cell that keeps one polarity is no bit.",
    second_spoiled(THRICE.wire.forced("N", half_cell(12, 1), HALF), "bad-pulse"),
)
g.invalid(
    "mid-cell-edge-half-late",
    "datacon2-pulse-width",
    WIDTHS,
    "A pulse of 1.5 half cells is not guessed at.",
    second_spoiled(edge_moved(half_cell(12, 1), 5), "bad-pulse"),
)
g.invalid(
    "spike-of-other-polarity",
    "datacon2-pulse-width",
    WIDTHS,
    "A spike that cuts a half cell in two is a fault.",
    second_spoiled(THRICE.wire.forced("H", half_cell(12) + 3, 4), "bad-pulse"),
)
g.invalid(
    "key-runs-on-from-frame-pulse",
    "datacon2-key",
    CODE,
    "A key of 0 makes the frame pulse's second part longer, and is still found.",
    Line().exchange().command(flip(COMMAND, 0)).exchange().signal(),
)
g.invalid(
    "cell-reversed",
    "datacon2-parity",
    CODE,
    "A cell of the wrong phase is a wrong bit.",
    Line().exchange().command(flip(COMMAND, 12)).exchange().signal(),
)
g.invalid(
    "command-breaks-off",
    "datacon2-length",
    HARDWARE,
    "A command that falls to rest early does not borrow from the next.",
    Line().exchange().command(plain(COMMAND)[:20]).exchange().signal(),
)
g.invalid(
    "last-half-cell-missing",
    "datacon2-length",
    CODE,
    "A parity bit without its second half is not a bit.",
    second_spoiled(THRICE.wire.forced("L", half_cell(33, 1), HALF), "short"),
)
g.invalid(
    "frame-pulse-missing",
    "datacon2-stray-pulse",
    CODE,
    "All the cells of a frame, without their frame pulse, are one fault.",
    spoiled(Line().exchange().command(COMMAND, head="").exchange().signal(), 2, "stray"),
)
