"""SDLC control fields, and conversations on two lines."""

from model import Record, Signal, plain, wrap
from sdlc import F, Frame, Piece, good, join

SUPERVISORY = {"RR": 0x01, "RNR": 0x05, "REJ": 0x09, "SREJ": 0x0D}
UNNUMBERED = {
    "UI": 0x03,
    "SIM": 0x07,
    "RIM": 0x07,
    "DM": 0x0F,
    "UP": 0x23,
    "DISC": 0x43,
    "RD": 0x43,
    "UA": 0x63,
    "SNRM": 0x83,
    "FRMR": 0x87,
    "XID": 0xAF,
    "CFGR": 0xC7,
    "SNRME": 0xCF,
    "TEST": 0xE3,
    "BCN": 0xEF,
}
GAP = "1" * 8


def packet(text: str, modulus: int = 8) -> Frame:
    """A frame from words such as `c1 I ns=2 nr=3 P data=55`; F is the same bit as P."""
    address, kind, *rest = text.split()
    values = dict(word.split("=") for word in rest if "=" in word)
    ns, nr, pf = int(values.get("ns", 0)), int(values.get("nr", 0)), "P" in rest or "F" in rest
    fields: Record = {"address": address, "kind": kind}
    if kind in UNNUMBERED:
        control = [UNNUMBERED[kind] + 0x10 * pf]
    else:
        low = 2 * ns if kind == "I" else SUPERVISORY[kind]
        control = [low + 0x10 * pf + 0x20 * nr] if modulus == 8 else [low, 2 * nr + pf]
        fields |= {"ns": ns, "nr": nr} if kind == "I" else {"nr": nr}
    frame = good(address + bytes(control).hex() + values.get("data", ""))
    return Frame(frame.bits, {"bytes": frame.record["bytes"]} | fields | {"pf": pf})


def two_lines(commands: list[Piece], replies: list[Piece]) -> Signal:
    """Two lines that share a clock. The shorter idles to the end."""
    lines = {"data": join(tuple(commands)), "reply": join(tuple(replies))}
    lengths = {name: len(plain("".join(texts))) for name, (texts, _) in lines.items()}
    bits = {name: wrap(" ".join([*texts, "1" * (max(lengths.values()) - lengths[name])])) for name, (texts, _) in lines.items()}
    frames = [
        (start, {"direction": direction} | record)
        for direction, (_, found) in zip(("command", "reply"), lines.values())
        for start, _, record in found
    ]
    return Signal([record for _, record in sorted(frames, key=lambda frame: frame[0])], bits=bits)


def talk(*turns: str | tuple[str, list[Piece]], modulus: int = 8) -> Signal:
    """Frames by turns: `>` comes from the primary and `<` from a secondary."""
    lines: dict[str, list[Piece]] = {">": [GAP], "<": [GAP]}
    for turn in turns:
        way = turn[0]
        pieces: list[Piece] = [F, packet(turn[1:], modulus), F] if isinstance(turn, str) else turn[1]
        length = len(plain("".join(join(tuple(pieces))[0])))
        for line, sent in lines.items():
            sent.extend([*pieces, GAP] if line == way else ["1" * length + GAP])
    signal = two_lines(lines[">"], lines["<"])
    return signal if modulus == 8 else signal.using(control="sdlc128")


assert packet("c1 SNRM P").record["bytes"] == "c193" and packet("c1 UA F").record["bytes"] == "c173"
