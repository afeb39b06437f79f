"""Fields to bits and to pulses."""

from datacon import DATACON, FORMAT, INTERFACE, LAYOUT, READ, READING, REMOTE, REPLY, SET, Line, frame
from keyed import PARITY
from model import Group, Signal

g = Group("datacon/encode", "encode", LAYOUT)

g.valid("set", FORMAT, "The key, R/S, address, magnitude, command and parity are sent in that order.", DATACON.lines(SET))
g.valid("read", INTERFACE, "A read is sent at full length, with zeros after its address.", DATACON.lines(READ))
g.valid("all-zeros", FORMAT.assuming(PARITY), "Twenty-nine zeros get a parity bit of 1.", DATACON.lines(frame(False, 0)))
g.valid(
    "all-ones",
    FORMAT.assuming(PARITY),
    "The highest values fill their fields, and get a parity bit of 0.",
    DATACON.lines(frame(True, 0xFF, 0xFFF, 0xFF)),
)


def sent(line: Line) -> Signal:
    """At 100 kbit/s, where a unit is 20 ticks."""
    return line.signal().using(sample_rate=12_000_000, rate=100_000)


g.operation = "transmit"
PACE = FORMAT.assuming("a pulse starts every 6 units")
g.valid("command", PACE, "A command is a frame pulse of 5 units and, with no pause, pulses of 1 and 3.", sent(Line().command(SET)))
g.valid(
    "reply",
    REMOTE.assuming(REPLY),
    "A reply pauses after its frame pulse, for 3 units or more.",
    sent(Line().reply(READING, pause=3)),
)
g.valid(
    "fractional-unit",
    PACE,
    "Pulses keep to the true rate when a unit is not a whole number of ticks.",
    sent(Line(10.3).command(SET)).using(sample_rate=6_180_000),
)
