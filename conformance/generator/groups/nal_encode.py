"""Fields to a word, and a word to its waveform."""

from model import Group, Signal
from nal import CABLE, CLOCK, CONTROLLER, DI, DO, EVERYONE, FORMAT, HOUSE, HOUSES, LAYOUT, ONE_HOT, SI, Pair, answered, fields, word

g = Group("nal/encode", "encode", LAYOUT)


def packed(*words: str) -> Signal:
    return Signal([fields(bits) for bits in words], bits={"data": list(words)})


def sent(bits: str) -> Signal:
    return Pair.idle().send(bits).rest().signal().using(rate=1_000_000)


g.valid("fields", FORMAT, "House, device, command and data are packed behind the sync bit, with clear response bits.", packed(DO))
g.valid("input-commands", CONTROLLER.assuming(ONE_HOT), "DI and SI are sent with data bits of zero.", packed(DI, SI))
g.valid("highest-values", FORMAT, "The highest value of each field stays within it.", packed(word(24, 7, "DO", 0xFFFF)))
g.valid("aggregate", HOUSE.assuming(HOUSES), "The aggregate address is five ones.", packed(EVERYONE))
g.valid("response", HOUSE, "A house's response bit and data go into their own time slots.", packed(answered(DI, 0xBEEF)))

g.operation = "transmit"
g.valid("burst", CABLE.assuming(CLOCK), "A word takes 32 microseconds and 64 clock pulses.", sent(DO))
g.valid(
    "data-returns-to-rest",
    CABLE.assuming("both wires rest low"),
    "After a last bit of 1 the data wire falls as the word ends.",
    sent(word(5, 2, "DO", 0xFFFF)),
)
