"""Each word and its return from round the ring."""

from model import Group, Signal, flip
from nal import (
    AGGREGATE,
    CABLE,
    CLOCK,
    CO,
    DI,
    DO,
    ERRORS,
    EVERYONE,
    FORMAT,
    HOUSE,
    HOUSES,
    LAYOUT,
    REST,
    SAMPLE_RATE,
    SI,
    STATUS,
    TICKS,
    Pair,
    answered,
    status,
    word,
)

g = Group("nal/exchange", "check", [*LAYOUT, CLOCK])

Exchange = tuple[str | None, str | None]
UNCHANGED = ERRORS.assuming("the data of DO and CO returns unchanged")
GOOD: Exchange = (CO, answered(CO))
READ: Exchange = (DI, answered(DI, 0xBEEF))
REMOTE = answered(SI, status(5, 2, True, 0x11))


def ring(*exchanges: Exchange, every: float = 100, trip: float = 40, tail: float = 20, short: int | None = None) -> Signal:
    """Times are in microseconds. The return at the place `short` loses its last clock pulse."""
    out, back = Pair.idle(), Pair.idle()
    for index, (sent, returned) in enumerate(exchanges):
        start = REST + index * every * TICKS
        if sent:
            out.until(start).send(sent)
        if returned:
            back.until(start + trip * TICKS).send(returned, pulses=63 if index == short else None)
    end = max(out.data.end, back.data.end) + tail * TICKS
    frames = [
        (start, {"direction": way} | found) for way, pair in (("command", out), ("reply", back)) for start, _, found in pair.frames
    ]
    wires = {"data": out.until(end).data, "clock": out.clock, "reply": back.until(end).data, "reply_clock": back.clock}
    return Signal(
        [found for _, found in sorted(frames, key=lambda frame: frame[0])],
        wave={name: wire.text() for name, wire in wires.items()},
        settings={"sample_rate": SAMPLE_RATE},
    )


def amid(sent: str | None, returned: str | None) -> Signal:
    return ring(GOOD, (sent, returned), GOOD)


def written(*values: int) -> list[Exchange]:
    return [(word(5, 2, "DO", value), answered(word(5, 2, "DO", value))) for value in values]


g.valid("do", UNCHANGED, "DO returns with its response bit and nothing else changed.", ring((DO, answered(DO))))
g.valid("co", UNCHANGED, "CO returns with its response bit and nothing else changed.", ring(GOOD))
g.valid("di", ERRORS, "DI returns with its response bit and with data that is not known in advance.", ring(READ))
g.valid("di-reads-zero", ERRORS, "A reading of zero is told from no answer by the response bit.", ring((DI, answered(DI))))
g.valid("di-reads-all-ones", ERRORS, "No data bit of a returned DI can be checked.", ring((DI, answered(DI, 0xFFFF))))
g.valid(
    "si",
    ERRORS.assuming(STATUS),
    "SI returns with no response bit, and with the house and the device in its data.",
    ring((SI, REMOTE)),
)
g.valid(
    "si-local-on-highest-channel",
    ERRORS.assuming(STATUS),
    "The mode bit and the seven channel bits of SI may have any value.",
    ring((word(24, 7, "SI"), answered(word(24, 7, "SI"), status(24, 7, False, 0x7F)))),
)
g.valid(
    "aggregate-co",
    HOUSE.assuming(HOUSES),
    "All houses set the same response bit of an aggregate CO.",
    ring((EVERYONE, answered(EVERYONE))),
)
g.valid(
    "one-co-for-several-transfers", HOUSE, "One CO may be followed by any number of DO and DI.", ring(GOOD, *written(1, 2), READ)
)
g.valid(
    "several-words-in-flight",
    CABLE,
    "The next words may be sent before the first returns.",
    ring(*written(1, 2, 3, 4), every=36, trip=90),
)
g.valid(
    "equal-words-in-flight",
    CABLE,
    "Equal words in flight are paired with their returns in order.",
    ring(READ, (DI, answered(DI, 1)), (DI, answered(DI, 2)), every=36, trip=90),
)
g.valid(
    "short-loop",
    CABLE,
    "On a ring that is looped back early, a word begins to return before it is all sent.",
    ring(GOOD, READ, trip=4),
)
g.valid(
    "begins-with-a-return",
    ERRORS,
    "The word of the first return may have been sent before the capture began.",
    ring((None, answered(DO)), GOOD, trip=4),
)
g.valid("ends-with-word-in-flight", ERRORS, "A word that could not have returned yet is not lost.", ring(GOOD, (DO, None)))

g.invalid(
    "response-bit-sent",
    "nal-response-sent",
    FORMAT,
    "Only a house sets a response bit; one that is sent proves nothing.",
    amid(answered(DO), answered(DO)),
)
g.invalid(
    "di-sent-with-data",
    "nal-input-data",
    ERRORS,
    "A house can only set bits, so DI is sent with zeros.",
    amid(word(5, 2, "DI", 1), answered(DI, 0xBEEF)),
)
g.invalid(
    "si-sent-with-data",
    "nal-input-data",
    ERRORS.assuming("SI, like DI, is sent with zeros"),
    "SI is sent with zeros too.",
    amid(word(5, 2, "SI", 0x80), REMOTE),
)
g.invalid("sync-bit-changed", "nal-echo", ERRORS, "t0 must return as it was sent.", amid(DO, flip(answered(DO), 0)))
g.invalid("house-bit-changed", "nal-echo", ERRORS, "The house address must return as it was sent.", amid(DO, flip(answered(DO), 5)))
g.invalid(
    "device-bit-changed", "nal-echo", ERRORS, "The device address must return as it was sent.", amid(DO, flip(answered(DO), 8))
)
g.invalid(
    "command-bit-changed",
    "nal-echo",
    ERRORS,
    "t12, the last of the 13 bits, must return as it was sent.",
    amid(DO, flip(answered(DO), 12)),
)
g.invalid(
    "di-address-changed",
    "nal-echo",
    ERRORS,
    "The first 16 bits of a DI are checked though its data cannot be.",
    amid(DI, flip(answered(DI, 0xBEEF), 1)),
)
g.invalid(
    "response-of-another-command",
    "nal-echo",
    ERRORS,
    "DO must return its own response bit, not CO's.",
    amid(DO, word(5, 2, "DO", 0x1234, "010")),
)
g.invalid(
    "two-response-bits",
    "nal-echo",
    ERRORS,
    "The right response bit does not excuse a second.",
    amid(DI, flip(answered(DI, 0xBEEF), 15)),
)
g.invalid("response-to-si", "nal-echo", ERRORS, "There is no response bit for SI.", amid(SI, flip(REMOTE, 13)))
g.invalid(
    "do-data-bit-set", "nal-echo", UNCHANGED, "t16, the first data bit of a DO, is compared.", amid(DO, flip(answered(DO), 16))
)
g.invalid(
    "co-data-bit-cleared",
    "nal-echo",
    UNCHANGED,
    "t31, the last data bit of a CO, is compared.",
    ring(READ, (CO, flip(answered(CO), 31)), READ),
)
g.invalid(
    "si-from-other-house",
    "nal-echo",
    ERRORS.assuming(STATUS),
    "The address that is wired into the house must be the one that was called.",
    amid(SI, answered(SI, status(21, 2, True, 0x11))),
)
g.invalid(
    "si-of-other-device",
    "nal-echo",
    ERRORS.assuming(STATUS),
    "2^8, the last bit of SI's device address, is compared.",
    amid(SI, answered(SI, status(5, 3, True, 0x11))),
)
g.invalid(
    "bit-changed-among-words-in-flight",
    "nal-echo",
    ERRORS,
    "A damaged return is not paired with the next word, which it now equals.",
    ring(*written(1), (written(2)[0][0], written(3)[0][1]), *written(3, 4), every=36, trip=90),
)
g.invalid("no-response-to-do", "nal-no-response", ERRORS, "A DO that returns untouched has reached no house.", amid(DO, DO))
g.invalid("no-response-to-di", "nal-no-response", ERRORS, "A DI that returns untouched is not a reading of zero.", amid(DI, DI))
g.invalid(
    "no-response-to-si",
    "nal-no-response",
    ERRORS,
    "SI has no response bit, so its missing address shows that no house answered.",
    amid(SI, SI),
)
g.invalid(
    "no-response-to-aggregate",
    "nal-no-response",
    HOUSE.assuming(HOUSES),
    "An aggregate DO needs its response bit too.",
    amid(word(AGGREGATE, 2, "DO", 1), word(AGGREGATE, 2, "DO", 1)),
)
g.invalid(
    "illegal-house-unanswered",
    "nal-house",
    FORMAT.assuming(HOUSES),
    "A word to no house is one fault; that it returns untouched is none.",
    amid(word(25, 2, "DO", 1), word(25, 2, "DO", 1)),
)
g.invalid(
    "word-lost",
    "nal-lost-word",
    ERRORS,
    "A word that never returns is one fault, and later words are paired right.",
    amid(DO, None),
)
g.invalid(
    "first-word-lost",
    "nal-lost-word",
    ERRORS,
    "A loss shows before any return has given the time round the ring.",
    ring((DO, None), GOOD, READ),
)
g.invalid(
    "last-word-lost",
    "nal-lost-word",
    ERRORS,
    "A word is lost if the capture goes on long after it was due.",
    ring(GOOD, (DO, None), tail=1000),
)
g.invalid(
    "word-lost-among-words-in-flight",
    "nal-lost-word",
    ERRORS,
    "A loss does not shift the pairing of the words behind it.",
    ring(*written(1), (DO, None), *written(3, 4), every=36, trip=90),
)
g.invalid(
    "one-of-equal-words-lost",
    "nal-lost-word",
    ERRORS,
    "Among equal words, the time round the ring shows that one is lost.",
    ring(GOOD, GOOD, (CO, None), GOOD, GOOD, every=36, trip=90),
)
g.invalid("word-never-sent", "nal-unsent-word", ERRORS, "No house sends a word of its own.", amid(None, answered(DO)))
g.invalid(
    "word-returns-twice",
    "nal-unsent-word",
    ERRORS,
    "A second copy of a return belongs to no word.",
    ring(READ, (None, READ[1]), GOOD),
)
g.invalid(
    "return-loses-a-pulse",
    "nal-burst-length",
    CABLE.assuming(CLOCK),
    "A damaged return is one fault, not also a lost word.",
    ring(GOOD, (DO, answered(DO)), GOOD, short=1),
)
