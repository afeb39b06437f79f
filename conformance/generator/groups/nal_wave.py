"""The data wire and its burst clock."""

from dataclasses import replace

from model import Group, Signal, flip, plain
from nal import CABLE, CLOCK, CO, DI, DO, FORMAT, LAYOUT, REST, SYNC, TICKS, Pair, record, word

g = Group("nal/wave", "decode", [*LAYOUT, CLOCK])

SAMPLING = CABLE.assuming(CLOCK)
SINGLE = CABLE.assuming("a burst may have 32 pulses instead, one a bit")
LENGTH = CABLE.assuming("a burst has 64 pulses or 32")
ONES = word(23, 7, "DO", 0xFFFF)


def two(ticks: float = TICKS, cell: str = "HLHL", gap: float = REST) -> Pair:
    return Pair.idle(20 * ticks).send(DO, ticks, cell).rest(gap).send(ONES, ticks, cell).rest(20 * ticks)


def around(bits: str, pulses: int | None = None) -> Pair:
    return Pair.idle().send(CO).rest().send(bits, pulses=pulses).rest().send(DI).rest()


def expecting(signal: Signal, index: int, bits: str, fault: str) -> Signal:
    frames = list(signal.frames)
    frames[index] = record(bits, fault)
    return replace(signal, frames=frames)


P = two()
g.valid("word-of-32-microseconds", CABLE, "Data at 1 MHz comes with a burst clock of 2 MHz on its own pair.", P.signal(timed=True))
g.valid(
    "sampled-on-second-pulse",
    SAMPLING,
    "Data that settles only after a bit's first clock pulse is read right.",
    P.signal(P.data.delayed(9)),
)
g.valid("data-leads-clock", SAMPLING, "Data may change as soon as the second pulse has risen.", P.signal(P.data.delayed(-9)))
g.valid(
    "data-changes-with-clock",
    SAMPLING,
    "Where data changes at the very time of the sampling edge, the old value is taken.",
    P.signal(P.data.delayed(-10)),
)
g.valid(
    "data-glitch-between-samples",
    SAMPLING,
    "A glitch on the data wire at a bit's first pulse does no harm.",
    P.signal(P.data.glitched(REST + 7 * TICKS - 2, 4)),
)
g.valid(
    "data-without-clock",
    FORMAT,
    "What the data wire does between bursts is not a word.",
    P.signal(P.data.glitched(REST + 38 * TICKS, 3 * TICKS)),
)
g.valid(
    "data-rests-high",
    FORMAT,
    "A word needs no edge of the data wire to begin: the clock marks it.",
    P.signal(P.data.forced("H", 0, REST).forced("H", REST + 32 * TICKS, REST)),
)
g.valid(
    "narrow-clock-pulses",
    SAMPLING,
    "Only the rising edges count, so a pulse may be a fifth of its period.",
    P.signal(clock=P.clock.widened(-3)),
)
g.valid("wide-clock-pulses", SAMPLING, "A pulse may fill four fifths of its period.", P.signal(clock=P.clock.widened(3)))
g.valid(
    "clock-jitter", SAMPLING, "Clock edges that are up to 75 ns off do not split the burst.", P.signal(clock=P.clock.jittered(1.5))
)
g.valid(
    "seven-megahertz-clock",
    CABLE.assuming("a receiver takes its speed from each burst"),
    "The cable carries pulses at 7 MHz, and a receiver needs no rate.",
    two(40).signal().using(sample_rate=140_000_000),
)
g.valid(
    "speed-changes",
    FORMAT.assuming("a receiver takes its speed from each burst"),
    "Each burst sets its own speed.",
    Pair.idle().send(DO).rest(5 * REST).send(CO, 5 * TICKS).rest(5 * REST).signal(),
)
g.valid("words-back-to-back", SAMPLING, "A word may follow another with no pause in the clock.", two(gap=0).signal(timed=True))
g.valid("words-one-bit-apart", SAMPLING, "A pause of one bit parts two words.", two(gap=TICKS).signal(timed=True))
g.valid("an-hour-between-words", FORMAT, "Words an hour apart are both read.", two(gap=3600e6 * TICKS).signal())
g.valid(
    "burst-of-32-pulses",
    SINGLE,
    "With one pulse a bit, rising in mid-cell, data is sampled as it rises.",
    two(cell="LH").signal(timed=True),
)
g.acceptable(
    "32-pulses-rising-with-data",
    None,
    SINGLE,
    "With one pulse a bit that rises as data changes, only the falling edge can sample it.",
    two(cell="HL").signal(),
)
g.valid(
    "data-inverted",
    CABLE,
    "A data pair whose wires are swapped is read once it is inverted.",
    P.signal(P.data.inverted()).using(invert=True),
)
g.valid(
    "clock-inverted",
    CABLE,
    "A clock pair whose wires are swapped is read on its falling edges.",
    P.signal(clock=P.clock.inverted()).using(clock_edge="falling"),
)


def window(start: float, end: float) -> Signal:
    return P.signal(P.data.cut(start, end), P.clock.cut(start, end))


SECOND = 2 * REST + 32 * TICKS
g.valid(
    "begins-in-a-word",
    FORMAT,
    "A burst that was under way as the capture began is truncated, not short.",
    expecting(window(REST + 10 * TICKS - 2, P.data.end), 0, plain(DO)[10:], "truncated"),
)
g.valid(
    "ends-in-a-word",
    FORMAT,
    "A burst that the end of the capture cuts off is truncated, not short.",
    expecting(window(0, SECOND + 20 * TICKS - 2), 1, plain(ONES)[:20], "truncated"),
)
g.valid(
    "ends-after-half-a-word",
    LENGTH,
    "Half of a burst of 64 pulses is not a word of 32.",
    expecting(window(0, SECOND + 16 * TICKS - 2), 1, plain(ONES)[:16], "truncated"),
)
g.valid(
    "ends-with-last-pulse", FORMAT, "A word is complete once its last bit has been sampled.", window(0, SECOND + 32 * TICKS - 8)
)

g.invalid("burst-of-63-pulses", "nal-burst-length", LENGTH, "A burst that lacks its last pulse is short.", around(DO, 63).signal())
g.invalid("burst-of-65-pulses", "nal-burst-length", LENGTH, "A burst with one pulse more is long.", around(DO, 65).signal())
g.invalid(
    "burst-of-33-pulses", "nal-burst-length", LENGTH, "One pulse more than 32 is neither kind of burst.", around(DO, 33).signal()
)
g.invalid(
    "burst-of-31-pulses", "nal-burst-length", LENGTH, "One pulse fewer than 32 is neither kind of burst.", around(DO, 31).signal()
)
g.invalid(
    "lone-clock-pulse",
    "nal-burst-length",
    FORMAT,
    "One pulse between words is a short burst, and is not counted into the next.",
    around("0" * 32, 1).signal(),
)
GAPPED = around(word(5, 2, "DO"))
g.invalid(
    "pulse-missing-in-burst",
    "nal-burst-length",
    LENGTH,
    "A pulse that is lost in mid-word makes one short burst, not two.",
    expecting(GAPPED.signal(clock=GAPPED.clock.forced("L", SECOND + 20 * TICKS, TICKS / 4)), 1, word(5, 2, "DO"), "short"),
)
g.invalid(
    "extra-pulse-in-burst",
    "nal-burst-length",
    LENGTH,
    "A clock pulse that a glitch splits in two makes the burst long.",
    expecting(GAPPED.signal(clock=GAPPED.clock.glitched(SECOND + 20 * TICKS + 2, 1)), 1, word(5, 2, "DO"), "long"),
)
g.invalid(
    "sync-bit-clear",
    "nal-sync",
    FORMAT.assuming(SYNC),
    "A burst whose first bit is 0 is not realigned on the first 1.",
    around(flip(DO, 0)).signal(),
)
