"""Address and control fields, one frame at a time."""

from conversation import packet, talk
from model import Group, Signal
from sdlc import CONTROL, SLAC, A, F, good, stream

g = Group("sdlc/control", "decode")


def one(text: str, modulus: int = 8) -> Signal:
    signal = stream(F, packet(text, modulus), F)
    return signal if modulus == 8 else signal.using(control="sdlc128")


def raw(octets: str) -> Signal:
    return stream(F, A, F, good(octets), F)


g.valid(
    "i-frame", CONTROL, "An I frame has bit 0 clear, N(S) in bits 1 to 3 and N(R) in bits 5 to 7.", one("c1 I ns=1 nr=6 data=55")
)
g.valid("i-frame-poll", CONTROL, "The poll bit is 10, and is part of neither count.", one("c1 I P data=55"))
g.valid(
    "i-frame-highest-counts", CONTROL, "Both counts go up to 7, and do not spill into the poll bit.", one("c1 I ns=7 nr=7 data=55")
)
g.valid("rr", CONTROL, "Receive ready is 01, with N(R).", one("c1 RR nr=3 P"))
g.valid("rnr", CONTROL, "Receive not ready is 05.", one("c1 RNR nr=4"))
g.valid("rej", CONTROL, "Reject is 09.", one("c1 REJ nr=1 F"))
g.valid("ui", CONTROL, "Unnumbered information is 03, and carries data.", one("c1 UI data=0102"))
g.valid("snrm", CONTROL, "Set normal response mode is 83, and 93 with the poll bit.", one("c1 SNRM P"))
g.valid("snrme", CONTROL, "Set normal response mode extended is cf.", one("c1 SNRME P"))
g.valid("ua", CONTROL, "Unnumbered acknowledgment is 63, and 73 with the final bit.", one("c1 UA F"))
g.valid("dm", CONTROL, "Disconnected mode is 0f.", one("c1 DM F"))
g.valid("up", CONTROL, "The unnumbered poll is 23.", one("ff UP"))
g.valid("frmr", CONTROL, "Frame reject is 87, with three octets.", one("c1 FRMR F data=2f0001"))
g.valid("xid", CONTROL, "Exchange identification is af, and carries data.", one("c1 XID P data=020001700001"))
g.valid("test", CONTROL, "Test is e3, and carries data.", one("c1 TEST P data=aa55"))
g.valid("cfgr", CONTROL.assuming("CFGR carries one octet"), "Configure is c7.", one("c1 CFGR P data=09"))
g.valid("bcn", CONTROL, "Beacon is ef.", one("c1 BCN"))
g.valid("sim-and-rim", CONTROL, "07 is SIM as a command and RIM as a response.", talk(">c1 RR P", "<c1 RIM F", ">c1 SIM P"))
g.valid("disc-and-rd", CONTROL, "43 is DISC as a command and RD as a response.", talk(">c1 RR P", "<c1 RD F", ">c1 DISC P"))

g.valid(
    "modulo-128-i-frame",
    CONTROL,
    "Modulo 128, N(S) is in bits 1 to 7 and N(R) in bits 9 to 15, low octet first.",
    one("c1 I ns=65 nr=10 data=55", 128),
)
g.valid("modulo-128-poll", CONTROL, "Modulo 128, the poll bit is bit 8.", one("c1 I P data=55", 128))
g.valid("modulo-128-highest-counts", CONTROL, "Modulo 128, both counts go up to 127.", one("c1 I ns=127 nr=127 data=55", 128))
g.valid(
    "modulo-128-supervisory", CONTROL, "Modulo 128, a supervisory frame has two octets of control.", one("c1 RNR nr=100 F", 128)
)
g.valid(
    "modulo-128-unnumbered",
    CONTROL,
    "Modulo 128, an unnumbered frame keeps its one octet and its poll bit.",
    one("c1 TEST P data=00", 128),
)

g.valid("even-address", SLAC, "An address is one octet, whatever its lowest bit.", one("30 UA F"))
g.valid(
    "extended-address",
    CONTROL,
    "An extended address runs up to the first octet whose lowest bit is 1.",
    one("020403 RR nr=2 P").using(addressing="extended"),
)
g.valid(
    "extended-address-of-one-octet",
    CONTROL,
    "An odd first octet is a whole extended address.",
    one("c1 UI data=03").using(addressing="extended"),
)

g.operation = "check"
g.valid("i-frame-without-data", CONTROL, "An I frame may be empty.", one("c1 I ns=2"))
g.valid("xid-without-data", CONTROL, "XID as a command need carry no identification.", one("c1 XID P"))
g.valid("modulo-128-frmr", CONTROL, "Modulo 128, a frame reject has five octets.", one("c1 FRMR F data=2f00000001", 128))
g.valid(
    "user-defined",
    SLAC,
    "Where the control field is the user's, no value of it is illegal.",
    raw("c1ff0102").using(control="opaque"),
)
g.acceptable("srej", "sdlc-control", CONTROL, "Selective reject, 0d, is HDLC's and not SDLC's.", one("c1 SREJ nr=2"))
g.invalid("unknown-unnumbered", "sdlc-control", CONTROL, "The unnumbered code 0b means nothing.", raw("c10b"))
g.invalid("balanced-mode", "sdlc-control", CONTROL, "SDLC has no SABM, 2f.", raw("c13f"))
g.invalid(
    "modulo-128-half-a-field",
    "sdlc-control",
    CONTROL,
    "Modulo 128, an I frame may not end after one octet of control.",
    raw("c100").using(control="sdlc128"),
)
g.invalid(
    "modulo-128-reserved-bits",
    "sdlc-control",
    CONTROL,
    "Modulo 128, bits 4 to 7 of a supervisory field are zero.",
    raw("c11100").using(control="sdlc128"),
)
g.invalid(
    "extended-address-never-ends",
    "sdlc-control",
    CONTROL,
    "An extended address must end, and leave room for a control field.",
    raw("020406").using(addressing="extended"),
)
g.invalid("rr-with-data", "sdlc-data", CONTROL, "A supervisory frame carries no data.", raw("c11155"))
g.invalid("ua-with-data", "sdlc-data", CONTROL, "UA carries no data.", raw("c17355"))
g.invalid("disc-with-data", "sdlc-data", CONTROL, "DISC carries no data.", raw("c15355"))
g.invalid(
    "modulo-128-rr-with-data",
    "sdlc-data",
    CONTROL,
    "Modulo 128, a third octet after the address is data.",
    raw("c1010155").using(control="sdlc128"),
)
g.invalid("frmr-of-two-octets", "sdlc-data", CONTROL, "A frame reject may not lack its reasons.", raw("c1972f00"))
g.invalid("frmr-of-four-octets", "sdlc-data", CONTROL, "A frame reject has no more than three octets.", raw("c1972f000100"))
g.invalid(
    "modulo-128-frmr-of-three-octets",
    "sdlc-data",
    CONTROL,
    "Modulo 128, the short form of a frame reject is wrong.",
    raw("c1972f0001").using(control="sdlc128"),
)
g.invalid(
    "cfgr-without-data", "sdlc-data", CONTROL.assuming("CFGR carries one octet"), "Configure must name its function.", raw("c1d7")
)
