"""DATACON2's word and its phase code."""

from typing import Self

from keyed import ORDER, PARITY, Cable, Dialect, seal
from model import Source, plain

PAPER = "Brookhaven's paper on the AGS computer control system and DATACON2"
HARDWARE = Source(f"{PAPER}, Hardware")

SHAPE = "a 1 is + then -; the frame pulse is + and then - for 1.5 cells each; the line rests at 0 V"
NEGATED = "a reply is the negated waveform"
ADDRESS = "the top 8 bits are the address, and a reply repeats it"
LAYOUT = [ORDER, PARITY]

DATACON2 = Dialect(34, lambda data: {"word": f"{int(data, 2):08x}"}, 12_000_000)
HALF = 10
REST = 30


def frame(word: int) -> str:
    return seal(" ".join(f"{octet:08b}" for octet in word.to_bytes(4, "big")))


class Line(Cable):
    """Waits are in half cells."""

    def __init__(self, half: float = HALF) -> None:
        super().__init__(DATACON2)
        self.half = half
        self.rest()

    def at(self, half: float) -> Self:
        self.half = half
        return self

    def rest(self, halves: float = REST) -> Self:
        self.wire.hold("L", halves * self.half)
        return self

    def command(self, bits: str, head: str = "HHHNNN", direction: str = "command") -> Self:
        start, halves = self.wire.end, head + plain(bits).replace("1", "HN").replace("0", "NH")
        self.wire.play(halves if direction == "command" else halves.translate(str.maketrans("HN", "NH")), self.half)
        self.note(start, direction, bits)
        return self.rest()

    def reply(self, bits: str) -> Self:
        return self.command(bits, direction="reply")

    def exchange(self) -> Self:
        return self.command(COMMAND).reply(REPLY)


COMMAND, REPLY = frame(0x2A0007FF), frame(0x2A000123)

assert plain(COMMAND) == "1001010100000000000000111111111111"
