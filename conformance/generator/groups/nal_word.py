"""The fields of one word."""

from model import Group, Signal, flip
from nal import (
    AGGREGATE,
    CO,
    CONTROLLER,
    DI,
    DO,
    ERRORS,
    EVERYONE,
    FORMAT,
    HOUSE,
    HOUSES,
    LAYOUT,
    ONE_HOT,
    ORDER,
    SI,
    STATUS,
    SYNC,
    answered,
    fields,
    record,
    status,
    word,
)

g = Group("nal/word", "decode", LAYOUT)


def words(*sent: str) -> Signal:
    return Signal([record(bits) | fields(bits) for bits in sent], bits={"data": list(sent)})


def damaged(bits: str, fault: str | None = None) -> Signal:
    return Signal([record(DO), record(bits, fault), record(CO)], bits={"data": [DO, bits, CO]})


CODING = CONTROLLER.assuming(ONE_HOT)
ADDRESSES = FORMAT.assuming(HOUSES)
g.valid(
    "field-order",
    FORMAT,
    "After the sync bit come 5 bits of house, 3 of device, 4 of command, 3 of response and 16 of data.",
    words(DO),
)
g.valid("digital-input", CODING, "DI is the command bit t9.", words(DI))
g.valid("command-output", CODING, "CO is the command bit t10.", words(CO))
g.valid("digital-output", CODING, "DO is the command bit t11, and may carry zeros.", words(word(5, 2, "DO")))
g.valid("status-input", CODING, "SI is the command bit t12.", words(SI))
g.valid("house-1", ADDRESSES, "The lowest house has only t5 set.", words(word(1, 0, "DO", 0x1234)))
g.valid("house-24", ADDRESSES, "The highest house has t1 and t2 set.", words(word(24, 0, "DO", 0x1234)))
g.valid(
    "device-bit-order",
    FORMAT.assuming(ORDER),
    "Device 1 has t8 set, and device 4 has t6.",
    words(word(2, 1, "DI"), word(2, 4, "DI")),
)
g.valid(
    "device-7",
    FORMAT,
    "All eight device addresses are legal, and the highest does not spill into its neighbours.",
    words(word(2, 7, "CO")),
)
g.valid(
    "data-bit-order", FORMAT.assuming(ORDER), "t16 is 2^15 and t31 is 2^0.", words(word(5, 2, "DO", 0x8000), word(5, 2, "DO", 1))
)
g.valid(
    "data-all-ones", FORMAT, "Data may be all ones, and does not spill into the response bits.", words(word(5, 2, "DO", 0xFFFF))
)
g.valid("no-parity", ERRORS, "Words with an odd and with an even number of ones are both sound.", words(DO, flip(DO, -1)))
g.valid("aggregate-co", HOUSE.assuming(HOUSES), "CO may go to all houses.", words(EVERYONE))
g.valid("aggregate-do", HOUSE.assuming(HOUSES), "DO may go to all houses.", words(word(AGGREGATE, 2, "DO", 0x1234)))
g.valid("returned-di", CODING, "A returned DI has the response bit t13, and data.", words(answered(DI, 0xBEEF)))
g.valid("returned-co", CODING, "A returned CO has the response bit t14.", words(answered(CO)))
g.valid("returned-do", CODING, "A returned DO has the response bit t15.", words(answered(DO)))
g.valid(
    "returned-si",
    ERRORS.assuming(STATUS),
    "A returned SI has data but no response bit.",
    words(answered(SI, status(5, 2, True, 0x11))),
)
g.invalid(
    "sync-bit-clear",
    "nal-sync",
    FORMAT.assuming(SYNC),
    "A word without its sync bit is reported, and the next is unharmed.",
    damaged(flip(DI, 0)),
)
g.invalid("31-bits", "nal-burst-length", FORMAT, "A word of 31 bits is short.", damaged(DO[:-1], "short"))
g.invalid("33-bits", "nal-burst-length", FORMAT, "A word of 33 bits is long.", damaged(DO + "0", "long"))

g.operation = "check"
g.invalid("house-0", "nal-house", ADDRESSES, "There is no house 0.", words(DO, word(0, 2, "DO", 0x1234)))
g.invalid("house-25", "nal-house", ADDRESSES, "There are only 24 houses.", words(DO, word(25, 2, "DO", 0x1234)))
g.invalid("house-30", "nal-house", ADDRESSES, "The address below the aggregate is nobody's.", words(DO, word(30, 2, "CO", 0x11)))
g.invalid("no-command-bit", "nal-command", CODING, "A word must have a command.", words(DO, word(5, 2, "0000")))
g.invalid("two-command-bits", "nal-command", CODING, "A word may not be CO and DO at once.", words(DO, word(5, 2, "0110", 0x11)))
g.invalid(
    "aggregate-di",
    "nal-aggregate",
    HOUSE.assuming(HOUSES),
    "All houses cannot give data at once.",
    words(DO, word(AGGREGATE, 2, "DI")),
)
g.invalid(
    "aggregate-si",
    "nal-aggregate",
    HOUSE.assuming(HOUSES),
    "All houses cannot give their status at once.",
    words(DO, word(AGGREGATE, 2, "SI")),
)
