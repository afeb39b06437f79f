"""What Datacon and DATACON2 share: a frame pulse, a key, data and parity, by turns on one line."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from model import Record, Signal, plain
from wires import Wire, span

ORDER = "every field goes most significant bit first"
PARITY = "parity is odd, without the key"


def seal(data: str) -> str:
    return f"1 {data} {1 - data.count('1') % 2}"


@dataclass(frozen=True)
class Dialect:
    """`fields` reads the data bits between the key and the parity bit."""

    length: int
    fields: Callable[[str], Record]
    sample_rate: int

    def record(self, bits: str, fault: str | None = None) -> Record:
        bits = plain(bits)
        if len(bits) != self.length or fault:
            return {"status": fault or ("short" if len(bits) < self.length else "long"), "bits": bits}
        fault = "bad-key" if bits[0] == "0" else "bad-parity" if bits[1:].count("1") % 2 == 0 else None
        damage: Record = {"status": fault, "bits": bits} if fault else {}
        return damage | self.fields(bits[1:-1])

    def lines(self, *frames: str) -> Signal:
        return Signal([self.record(bits) for bits in frames], bits={"data": list(frames)})


@dataclass
class Cable:
    """One line, and the frames that have been put on it."""

    dialect: Dialect
    wire: Wire = field(default_factory=Wire)
    frames: list[tuple[float, float, Record]] = field(default_factory=list)

    def note(self, start: float, direction: str, bits: str) -> None:
        last_edge = self.wire.changes[-1][0] if self.wire.changes[-1][1] == "L" else self.wire.end
        self.frames.append((start, last_edge, {"direction": direction} | self.dialect.record(bits)))

    def signal(self, wire: Wire | None = None, timed: bool = False) -> Signal:
        rate = self.dialect.sample_rate
        frames = [record | (span(start, end, rate) if timed else {}) for start, end, record in self.frames]
        return Signal(frames, wave={"data": (wire or self.wire).text()}, settings={"sample_rate": rate})


def spoiled(signal: Signal, index: int, status: str) -> Signal:
    """Of a frame with a damaged waveform, only the status is certain."""
    return replace(signal, frames=[{"status": status} if at == index else frame for at, frame in enumerate(signal.frames)])


def only(signal: Signal, *indices: int) -> Signal:
    return replace(signal, frames=[signal.frames[index] for index in indices])
