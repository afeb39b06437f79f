"""Datacon's fields and pulses."""

from typing import Self

from keyed import ORDER, PARITY, Cable, Dialect, seal
from model import Record, Source, plain

PAPER = "Frankel, Informal Datacon System Report, AGS Technical Note 88 (1971)"
INTERFACE = Source(f"{PAPER}, Computer Interface")
MANUAL = Source(f"{PAPER}, Manual Control Panel and Logic")
FORMAT = Source(f"{PAPER}, Serial Shift Register and Data Format")
DRIVER = Source(f"{PAPER}, Line Driver")
REMOTE = Source(f"{PAPER}, Remote Module")

SET_IS_ONE = "R/S is 1 for a set"
SPACING = "the unit is 2 microseconds, and a pulse starts every 6 units"
REPLY = "a reply shows by its pause, has the layout of a command, and repeats R/S and the address"
LAYOUT = [ORDER, PARITY, SET_IS_ONE]

UNIT = 20
REST = 50


def fields(data: str) -> Record:
    return {
        "set": data[0] == "1",
        "address": f"{int(data[1:9], 2):02x}",
        "magnitude": f"{int(data[9:21], 2):03x}",
        "command": f"{int(data[21:], 2):02x}",
    }


DATACON = Dialect(31, fields, 10_000_000)


def frame(is_set: bool, address: int, magnitude: int = 0, command: int = 0) -> str:
    return seal(f"{is_set:d} {address:08b} {magnitude:012b} {command:08b}")


class Line(Cable):
    """Widths and waits are in units."""

    def __init__(self, unit: float = UNIT, spacing: float = 6) -> None:
        super().__init__(DATACON)
        self.unit, self.spacing = unit, spacing
        self.rest()

    def at(self, unit: float) -> Self:
        self.unit = unit
        return self

    def rest(self, units: float = REST) -> Self:
        self.wire.hold("L", units * self.unit)
        return self

    def pulse(self, width: float) -> Self:
        self.wire.hold("H", width * self.unit)
        return self.rest(max(self.spacing - width, 0.5))

    def command(self, bits: str, widths: dict[int, float] | None = None, pause: float = 0) -> Self:
        """`widths` changes some pulses; the frame pulse is number -1 and the key number 0."""
        start, widths = self.wire.end, widths or {}
        self.pulse(widths.get(-1, 5)).rest(pause)
        for index, bit in enumerate(plain(bits)):
            self.pulse(widths.get(index, 3 if bit == "1" else 1))
        self.note(start, "reply" if pause else "command", bits)
        return self.rest()

    def reply(self, bits: str, widths: dict[int, float] | None = None, pause: float = 25) -> Self:
        return self.command(bits, widths, pause)

    def exchange(self) -> Self:
        return self.command(READ).reply(READING)


SET, READ, READING = frame(True, 0x2A, 0x7FF, 0x81), frame(False, 0x2A), frame(False, 0x2A, 0x7FF, 0x01)

assert plain(SET) == "1100101010011111111111100000010" and plain(READ) == "1000101010000000000000000000000"
