"""The bits after the frame pulse."""

from datacon import DATACON, FORMAT, INTERFACE, LAYOUT, READ, READING, SET, SET_IS_ONE, frame
from keyed import ORDER, PARITY
from model import Group, Signal, flip

g = Group("datacon/bits", "decode", LAYOUT)
lines = DATACON.lines
ODD = FORMAT.assuming(PARITY)


def first(bits: str) -> Signal:
    return lines(bits, READING)


g.valid("set", FORMAT, "After the key come R/S, 8 address bits, 12 of magnitude, 8 of command, and parity.", lines(SET))
g.valid("read", INTERFACE, "A read need give only its address.", lines(READ))
g.valid("r-s-bit", INTERFACE.assuming(SET_IS_ONE), "The bit after the key, alone, makes a set of address 0.", lines(frame(True, 0)))
g.valid("address-first-bit", FORMAT.assuming(ORDER), "The first address bit is 80.", lines(frame(False, 0x80)))
g.valid("address-last-bit", FORMAT.assuming(ORDER), "The eighth address bit is 01.", lines(frame(False, 0x01)))
g.valid("highest-address", INTERFACE, "All 256 addresses are devices; ff is not special.", lines(frame(False, 0xFF)))
g.valid(
    "magnitude-first-bit", FORMAT.assuming(ORDER), "The first magnitude bit is 800, and is no sign.", lines(frame(True, 0, 0x800))
)
g.valid("magnitude-last-bit", FORMAT.assuming(ORDER), "The twelfth magnitude bit is 001.", lines(frame(True, 0, 0x001)))
g.valid("command-first-bit", FORMAT.assuming(ORDER), "The first command bit is 80.", lines(frame(True, 0, 0, 0x80)))
g.valid(
    "command-last-bit",
    FORMAT.assuming(ORDER),
    "The last command bit is 01, and is not the parity bit.",
    lines(frame(True, 0, 0, 0x01)),
)
g.valid("all-zeros", ODD, "With 29 zeros the parity bit is 1: the key does not count.", lines(frame(False, 0)))
g.valid("all-ones", ODD, "With 29 ones the parity bit is 0.", lines(frame(True, 0xFF, 0xFFF, 0xFF)))
g.valid("two-bits-flipped", FORMAT, "Parity cannot see two wrong bits: the frame is sound.", lines(flip(SET, 12, 25)))
g.valid(
    "nothing-carries-over",
    FORMAT,
    "A frame of zeros after one of ones keeps none of its bits.",
    lines(frame(False, 1, 0xFFF, 0xFF), frame(False, 1)),
)
g.invalid("key-clear", "datacon-key", FORMAT, "The key is always 1.", first(flip(READ, 0)))
g.invalid("parity-bit-flipped", "datacon-parity", ODD, "Even parity is wrong.", first(flip(READ, -1)))
g.invalid("r-s-bit-flipped", "datacon-parity", ODD, "Parity covers R/S, so a read does not become a set.", first(flip(READ, 1)))
g.invalid("last-command-bit-flipped", "datacon-parity", ODD, "Parity covers the last of the 29 bits.", first(flip(READ, -2)))
g.invalid(
    "three-bits-flipped",
    "datacon-parity",
    ODD,
    "Parity sees any odd number of wrong bits, in whatever fields.",
    first(flip(READ, 4, 15, 24)),
)
g.invalid(
    "one-bit-short", "datacon-length", FORMAT, "Thirty bits are not a frame, though their parity would hold.", first(READ[:-2])
)
