"""The bits after the frame pulse."""

from datacon2 import COMMAND, DATACON2, HARDWARE, LAYOUT, REPLY, frame
from keyed import ORDER, PARITY
from model import Group, Signal, flip

g = Group("datacon2/bits", "decode", LAYOUT)
lines = DATACON2.lines
ODD = HARDWARE.assuming(PARITY)


def first(bits: str) -> Signal:
    return lines(bits, REPLY)


g.valid("word", HARDWARE, "After the key come 32 data bits and parity.", lines(COMMAND))
g.valid("first-data-bit", HARDWARE.assuming(ORDER), "The bit after the key is 2^31.", lines(frame(1 << 31)))
g.valid("last-data-bit", HARDWARE.assuming(ORDER), "The bit before parity is 2^0.", lines(frame(1)))
g.valid("all-zeros", ODD, "With 32 zeros the parity bit is 1: the key does not count.", lines(frame(0)))
g.valid("all-ones", ODD, "With 32 ones the parity bit is 1 too.", lines(frame(0xFFFFFFFF)))
g.valid("two-bits-flipped", HARDWARE, "Parity cannot see two wrong bits: the frame is sound.", lines(flip(COMMAND, 12, 25)))
g.valid(
    "nothing-carries-over",
    HARDWARE,
    "The frame pulse clears a receiver: zeros after ones keep none of them.",
    lines(frame(0x01FFFFFF), frame(0x01000000)),
)
g.invalid("key-clear", "datacon2-key", HARDWARE, "The key is always 1.", first(flip(COMMAND, 0)))
g.invalid("parity-bit-flipped", "datacon2-parity", ODD, "Even parity is wrong.", first(flip(COMMAND, -1)))
g.invalid("first-data-bit-flipped", "datacon2-parity", ODD, "Parity covers the first of the 32 bits.", first(flip(COMMAND, 1)))
g.invalid("last-data-bit-flipped", "datacon2-parity", ODD, "Parity covers the last of the 32 bits.", first(flip(COMMAND, -2)))
g.invalid(
    "three-bits-flipped", "datacon2-parity", ODD, "Parity sees any odd number of wrong bits.", first(flip(COMMAND, 4, 15, 24))
)
g.invalid(
    "one-bit-short",
    "datacon2-length",
    HARDWARE,
    "Thirty-three bits are not a frame, though their parity would hold.",
    first(frame(1)[:-2]),
)
g.invalid(
    "one-bit-long",
    "datacon2-length",
    HARDWARE,
    "Thirty-five bits are not a frame, though the first 34 would be.",
    first(COMMAND + "0"),
)
