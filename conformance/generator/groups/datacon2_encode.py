"""A word to bits and to the phase code."""

from datacon2 import COMMAND, DATACON2, HARDWARE, LAYOUT, NEGATED, REPLY, SHAPE, Line, frame
from keyed import PARITY
from model import Group

g = Group("datacon2/encode", "encode", LAYOUT)

g.valid("word", HARDWARE, "The key, 32 data bits and parity are sent in that order.", DATACON2.lines(COMMAND))
g.valid("all-zeros", HARDWARE.assuming(PARITY), "Thirty-two zeros get a parity bit of 1.", DATACON2.lines(frame(0)))
g.valid("top-bit-only", HARDWARE.assuming(PARITY), "2^31 is sent first, and counts towards parity.", DATACON2.lines(frame(1 << 31)))

g.operation = "transmit"
CODE = HARDWARE.assuming(SHAPE)
g.valid(
    "command",
    CODE,
    "A command is a frame pulse and 34 cells at 600 kbit/s, with no DC part.",
    Line().command(COMMAND).signal().using(rate=600_000),
)
g.valid(
    "reply",
    HARDWARE.assuming(NEGATED),
    "A reply has every level negated, its frame pulse too.",
    Line().reply(REPLY).signal().using(rate=600_000),
)
g.valid(
    "fractional-cell",
    CODE,
    "Edges keep to 600 kbit/s at 10 MS/s, where a cell is not a whole number of ticks.",
    Line(25 / 3).command(COMMAND).signal().using(rate=600_000, sample_rate=10_000_000),
)
