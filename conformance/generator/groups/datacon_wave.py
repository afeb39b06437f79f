"""Pulse widths, speeds and their limits."""

import math

from datacon import DRIVER, FORMAT, LAYOUT, READ, READING, REMOTE, REPLY, REST, SET, SPACING, UNIT, Line
from keyed import only, spoiled
from model import Group, Signal, flip, plain
from wires import Wire

g = Group("datacon/wave", "decode", [*LAYOUT, SPACING, REPLY])

WIDTHS = FORMAT.assuming("widths are right to within 3/4 of a unit")
# In SET the pulse numbered ZERO is a 0, and the one numbered ONE is a 1.
ZERO, ONE, FRAME = 2, 4, -1


def pair(unit: float = UNIT, spacing: float = 6) -> Line:
    return Line(unit, spacing).command(SET).reply(SET)


def distorted(widths: dict[int, float]) -> Signal:
    return Line().exchange().command(SET, widths).reply(SET).signal()


def uneven(wire: Wire) -> Wire:
    """Moves each pulse as a whole, by up to a unit."""
    shifts = [UNIT * (index * 7 % 5 - 2) / 2 for index in range(len(wire.changes))]
    moved = [(time + shifts[index // 2], level) for index, (time, level) in enumerate(wire.changes[1:])]
    return Wire(wire.changes[:1] + moved, wire.end)


P = pair()
g.valid(
    "pulse-widths",
    FORMAT,
    "A pulse of 1 unit is a 0, one of 3 a 1, and one of 5 the frame pulse.",
    Line().command(SET).signal(timed=True),
)
g.valid(
    "reply-pauses", REMOTE, "A remote sends its frame pulse, pauses, and then sends its data.", Line().exchange().signal(timed=True)
)
g.valid(
    "short-pause",
    REMOTE.assuming(REPLY),
    "A pause of 3 units is enough to show a reply.",
    Line().command(READ).reply(READING, pause=3).signal(),
)
g.valid(
    "long-pause",
    REMOTE,
    "A remote may pause for longer than its data takes.",
    Line().command(READ).reply(READING, pause=250).signal(),
)
g.valid(
    "five-times-as-fast", FORMAT, "The clock speed is arbitrary, and several times the usual is readily reached.", pair(4).signal()
)
g.valid(
    "a-thousand-times-as-slow",
    FORMAT,
    "The clock speed is arbitrary: nothing times out on a slow line.",
    pair(1000 * UNIT).signal(),
)
g.valid(
    "remote-has-its-own-clock",
    FORMAT.assuming("each frame pulse gives the speed"),
    "A reply may come at another speed than its command.",
    Line().command(READ).at(1.5 * UNIT).reply(READING).signal(),
)
g.valid("wide-spacing", FORMAT, "Only the widths carry data: evenly wide gaps are no pause.", pair(spacing=12).signal())
g.valid("uneven-spacing", FORMAT, "Jitter does not matter: pulses may come early and late.", P.signal(uneven(P.wire)))
g.valid("edge-jitter", WIDTHS, "Every edge may be a fifth of a unit off.", P.signal(P.wire.jittered(UNIT / 5)))
g.valid(
    "drifting-speed",
    WIDTHS,
    "The speed may drift by 5% within a frame.",
    P.signal(P.wire.warped(lambda time, _: time + 50 * (math.cos(time / 1000) - 1))),
)
g.valid(
    "all-pulses-wide",
    WIDTHS,
    "A low threshold that widens every pulse by half a unit changes no bit.",
    P.signal(P.wire.widened(UNIT / 2)),
)
g.valid(
    "all-pulses-narrow",
    WIDTHS,
    "A high threshold that narrows every pulse by half a unit changes no bit.",
    P.signal(P.wire.widened(-UNIT / 2)),
)
g.valid("widest-zero", WIDTHS, "A pulse of 1.7 units is a 0.", distorted({ZERO: 1.7}))
g.valid("narrowest-zero", WIDTHS, "A pulse of 0.3 units is a 0.", distorted({ZERO: 0.3}))
g.valid("widest-one", WIDTHS, "A pulse of 3.7 units is a 1.", distorted({ONE: 3.7}))
g.valid("narrowest-one", WIDTHS, "A pulse of 2.3 units is a 1.", distorted({ONE: 2.3}))
g.valid("narrow-frame-pulse", WIDTHS, "A frame pulse of 4.5 units begins a frame.", distorted({FRAME: 4.5}))
g.valid("wide-frame-pulse", WIDTHS, "A frame pulse of 5.5 units begins a frame.", distorted({FRAME: 5.5}))
g.valid(
    "no-rest-between-frames",
    FORMAT,
    "A frame pulse may follow the parity bit like any next pulse.",
    Line().command(READ).rest(-REST).reply(READING).signal(),
)
g.valid(
    "an-hour-between-frames", FORMAT, "Exchanges an hour apart are both read.", Line().exchange().rest(1.8e9).exchange().signal()
)
g.valid(
    "inverted",
    DRIVER,
    "A line that is probed behind an inverting receiver is read once it is inverted.",
    P.signal(P.wire.inverted()).using(invert=True),
)
TWICE = Line().exchange().exchange()
g.valid(
    "begins-in-a-frame",
    FORMAT,
    "Pulses before the first frame pulse are not a frame.",
    only(TWICE.signal(TWICE.wire.cut((REST + 17) * UNIT, TWICE.wire.end)), 1, 2, 3),
)
g.valid(
    "ends-in-a-frame",
    FORMAT,
    "A frame that the end of the capture cuts off is truncated, not short.",
    spoiled(only(TWICE.signal(TWICE.wire.cut(0, TWICE.frames[2][0] + 71 * UNIT)), 0, 1, 2), 2, "truncated"),
)
g.valid(
    "ends-in-a-pause",
    REMOTE,
    "A capture that ends in a remote's pause shows no time-out.",
    spoiled(TWICE.signal(TWICE.wire.cut(0, TWICE.frames[3][0] + 20 * UNIT)), 3, "truncated"),
)

g.invalid(
    "pulse-of-2-units",
    "datacon-pulse-width",
    WIDTHS,
    "A pulse halfway between a 0 and a 1 is not guessed at.",
    spoiled(distorted({ZERO: 2}), 2, "bad-pulse"),
)
g.invalid(
    "pulse-of-4-units",
    "datacon-pulse-width",
    WIDTHS,
    "A pulse halfway between a 1 and a frame pulse is neither.",
    spoiled(distorted({ONE: 4}), 2, "bad-pulse"),
)
g.invalid(
    "sliver-for-a-zero",
    "datacon-pulse-width",
    WIDTHS,
    "A pulse of a tenth of a unit is not a 0.",
    spoiled(distorted({ZERO: 0.1}), 2, "bad-pulse"),
)
g.invalid(
    "frame-pulse-of-4-units",
    "datacon-pulse-width",
    WIDTHS,
    "A frame pulse that is a unit too narrow is a fault.",
    spoiled(distorted({FRAME: 4}), 2, "bad-pulse"),
)
g.invalid(
    "frame-pulse-of-6-units",
    "datacon-pulse-width",
    WIDTHS,
    "A frame pulse that is a unit too wide is a fault.",
    spoiled(distorted({FRAME: 6}), 2, "bad-pulse"),
)
g.invalid(
    "key-of-1-unit",
    "datacon-key",
    FORMAT,
    "A narrow pulse after the frame pulse is a wrong key, and is not skipped.",
    Line().exchange().command(flip(SET, 0)).exchange().signal(),
)
g.invalid(
    "frame-pulse-clears-receiver",
    "datacon-length",
    FORMAT,
    "A frame pulse in mid-frame ends that frame and begins a sound one.",
    Line().command(plain(SET)[:12]).exchange().signal(),
)
LOST = Line().exchange().command(plain(SET)[:9] + plain(SET)[10:]).exchange()
g.invalid(
    "pulse-missing", "datacon-length", FORMAT, "A frame that lacks a pulse does not borrow the next frame pulse.", LOST.signal()
)


def with_stray(line: Line) -> Signal:
    line.frames.append((0, 0, {"status": "stray"}))
    return line.rest().exchange().signal()


g.invalid(
    "pulse-after-frame",
    "datacon-stray-pulse",
    FORMAT,
    "A data pulse after a complete frame belongs to none.",
    with_stray(Line().exchange().pulse(3)),
)
HEADLESS = Line().exchange().command(READ, {FRAME: 0}).exchange()
g.invalid(
    "frame-pulse-missing",
    "datacon-stray-pulse",
    FORMAT,
    "All the bits of a frame, without their frame pulse, are one fault.",
    spoiled(HEADLESS.signal(), 2, "stray"),
)
