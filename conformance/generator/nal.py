"""The NAL Main Ring word as a string of its fields, and its waveform."""

from dataclasses import dataclass

from model import Record, Signal, Source, plain
from wires import Wire, levels, span

PAPER = "NAL's paper on its Main Ring control system, IEEE Trans. Nucl. Sci. NS-18 (1971) 432"
FORMAT = Source(f"{PAPER}, Serial Data Format")
CONTROLLER = Source(f"{PAPER}, Communications Controller")
CABLE = Source(f"{PAPER}, The Data Transmission System")
HOUSE = Source(f"{PAPER}, Service Building Logic")
ERRORS = Source(f"{PAPER}, Error Checking")

SYNC = "the sync bit is 1"
ORDER = "every field goes most significant bit first"
ONE_HOT = "commands and responses are one-hot, in the order DI, CO, DO, SI"
HOUSES = "houses are 1 to 24 and the aggregate is 31"
CLOCK = "the clock has two pulses a bit, and data is sampled as the second rises"
STATUS = "SI returns the house in 2^15-2^11 and the device in 2^10-2^8"
LAYOUT = [SYNC, ORDER, ONE_HOT]

COMMANDS = {"DI": "1000", "CO": "0100", "DO": "0010", "SI": "0001"}
AGGREGATE = 31
SAMPLE_RATE, TICKS = 20_000_000, 20
REST = 20 * TICKS


def word(house: int, device: int, command: str, data: int = 0, response: str = "000") -> str:
    return f"1 {house:05b} {device:03b} {COMMANDS.get(command, command)} {response} {data:016b}"


def answered(sent: str, data: int = 0) -> str:
    """What the addressed house makes of a word: it can only set bits."""
    sync, house, device, command, _, bits = sent.split()
    return f"{sync} {house} {device} {command} {command[:3]} {int(bits, 2) | data:016b}"


def status(house: int, device: int, remote: bool, channel: int) -> int:
    return int(f"{house:05b}{device:03b}{remote:d}{channel:07b}", 2)


def record(bits: str, fault: str | None = None) -> Record:
    fault = fault or ("bad-sync" if bits[0] == "0" else None)
    damage: Record = {"status": fault} if fault else {}
    return damage | {"word": f"{int(plain(bits)[:32].ljust(32, '0'), 2):08x}"}


def fields(bits: str) -> Record:
    _, house, device, command, response, data = bits.split()
    name = next((name for name, code in COMMANDS.items() if code == command), command)
    return {
        "house": int(house, 2),
        "device": int(device, 2),
        "command": name,
        "response": int(response, 2),
        "data": f"{int(data, 2):04x}",
    }


@dataclass
class Pair:
    """A data wire and its burst clock, which both rest low."""

    data: Wire
    clock: Wire
    frames: list[tuple[float, float, Record]]

    @staticmethod
    def idle(ticks: float = REST) -> "Pair":
        return Pair(Wire().hold("L", ticks), Wire().hold("L", ticks), [])

    def until(self, time: float) -> "Pair":
        self.data.until("L", time)
        self.clock.until("L", time)
        return self

    def rest(self, ticks: float = REST) -> "Pair":
        return self.until(max(self.data.end, self.clock.end) + ticks)

    def send(self, bits: str, ticks: float = TICKS, cell: str = "HLHL", pulses: int | None = None) -> "Pair":
        """`cell` is the clock during one bit; `pulses` makes the burst another length."""
        start = self.data.end
        self.data.play(levels(bits), ticks)
        whole = cell.count("H") * 32
        self.clock.play((cell * 64)[: len(cell) * 32 * (pulses or whole) // whole], ticks / len(cell))
        if pulses is None:
            self.frames.append((start, self.data.end, record(bits)))
        else:
            damage = record(plain(bits)[: pulses // 2], "long" if pulses > 64 else "short")
            self.frames.append((start, self.data.end, damage | {"pulses": pulses}))
        return self

    def signal(self, data: Wire | None = None, clock: Wire | None = None, timed: bool = False) -> Signal:
        frames = [found | (span(start, end, SAMPLE_RATE) if timed else {}) for start, end, found in self.frames]
        wave = {"data": (data or self.data).text(), "clock": (clock or self.clock).text()}
        return Signal(frames, wave=wave, settings={"sample_rate": SAMPLE_RATE})


DO, DI, SI, CO = word(5, 2, "DO", 0x1234), word(5, 2, "DI"), word(5, 2, "SI"), word(5, 2, "CO", 0x11)
EVERYONE = word(AGGREGATE, 2, "CO", 0x11)

assert [record(it)["word"] for it in (DO, answered(DO), answered(DI, 0xBEEF))] == ["95101234", "95111234", "9544beef"]
assert record(answered(SI, status(5, 2, True, 0x11)))["word"] == "95082a91"
assert record(answered(EVERYONE))["word"] == "fd220011"
