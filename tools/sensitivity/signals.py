# SPDX-License-Identifier: GPL-2.0
"""The signals: what is sent, and how a report of it reads."""

import re
from dataclasses import dataclass, field
from random import Random
from typing import Any, Callable, NamedTuple

Record = dict[str, Any]


class Item(NamedTuple):
    """A line of a scene. {db} in its text stands for the level."""

    start_s: float
    length_s: float
    text: str


class Call(NamedTuple):
    """What one transmission says, and how it sounds."""

    content: str
    items: list[Item]


@dataclass(frozen=True)
class Signal:
    """One panel of the plot.

    read() gives a record's content, or None to pass over it. multimon is
    the name of multimon-ng's decoder, and a function from its output to what
    it took for calls.
    """

    name: str
    title: str
    chips: tuple[str, ...]
    options: str
    kind: str
    level_db: int
    period_s: float
    ratios_db: tuple[int, ...]
    make: Callable[[Random], Call]
    read: Callable[[Record], str | None]
    multimon: tuple[str, Callable[[str], list[str]]] | None = None
    files: dict[str, str] = field(default_factory=dict)


TONE_CHIPS = ("fx828", "fx803", "cmx823", "cmx880")
TONE_RATIOS_DB = (-8, -6, -4, -2, 0, 2, 4, 6, 10)
FFSK_RATIOS_DB = (0, 2, 4, 6, 8, 10)

ZVEI1_HZ = (2400, 1060, 1160, 1270, 1400, 1530, 1670, 1830, 2000, 2200)
PAGER_HZ = (669.9, 746.8, 832.5, 928.1, 1092.4)
PAGERS = {f"{a}-{b}": (a, b) for a in PAGER_HZ[:2] for b in PAGER_HZ[2:]}
CTCSS_HZ = (71.9, 100.0, 103.5, 141.3, 203.5)
DCS_023 = 0x763813


def remainder(value: int, divisor: int) -> int:
    """Divide polynomials over GF(2)."""
    while value.bit_length() >= divisor.bit_length():
        value ^= divisor << (value.bit_length() - divisor.bit_length())
    return value


def tones(length_s: float, *hz: float) -> list[Item]:
    return [
        Item(i * length_s, length_s, f"tone {f} {{db}}")
        for i, f in enumerate(hz)
    ]


def ffsk(bits: str) -> list[Item]:
    return [Item(0, len(bits) / 1200, f"ffsk 1200 {{db}} {bits}")]


def selcall(random: Random) -> Call:
    digits = random.sample(range(10), 5)
    return Call(
        "".join(map(str, digits)), tones(0.07, *(ZVEI1_HZ[d] for d in digits))
    )


def page(random: Random) -> Call:
    name = random.choice(list(PAGERS))
    return Call(name, tones(0.4, *PAGERS[name]))


def ctcss(random: Random) -> Call:
    hz = random.choice(CTCSS_HZ)
    return Call(str(hz), tones(1, hz))


def dcs(_: Random) -> Call:
    bits = f"{DCS_023:023b}"[::-1] * 6
    return Call("023N", [Item(0, len(bits) / 134.4, f"nrz {{db}} {bits}")])


def mpt1327(random: Random) -> Call:
    # An address codeword, of a kind that has no data codewords.
    data = 1 << 47 | random.getrandbits(20) << 27 | random.getrandbits(26)
    word = data << 15 | remainder(data << 15, 0xE815) ^ 1
    word = word << 1 | word.bit_count() & 1
    return Call(
        f"{word:016X}", ffsk("10" * 16 + f"{0xC4D7:016b}{word:064b}" + "10")
    )


def fms(random: Random) -> Call:
    telegram = f"9{random.randrange(10 ** 7):07}{random.randrange(1, 9)}1"
    data = (
        int("".join(f"{int(digit):04b}"[::-1] for digit in telegram), 2) << 7
    )
    return Call(
        telegram,
        ffsk(
            "10" * 24
            + "1" * 16
            + "00011010"
            + f"{data | remainder(data, 0xC5):047b}0"
            + "1" * 16
        ),
    )


def multimon_zvei1(output: str) -> list[str]:
    return re.findall(r"^ZVEI1: (\w{5,})", output, re.MULTILINE)


def multimon_fms(output: str) -> list[str]:
    """It prints a telegram's digits from last to first."""
    return [
        digits[::-1]
        for digits in re.findall(r"FMS: +(\w+) .*CRC correct", output)
    ]


SIGNALS = (
    Signal(
        "selcall",
        "ZVEI-1 Selcall",
        TONE_CHIPS,
        "--only selcall --selcall zvei1",
        "tone",
        0,
        1,
        TONE_RATIOS_DB,
        selcall,
        lambda r: " ".join(r["codes"]),
        ("ZVEI1", multimon_zvei1),
    ),
    Signal(
        "page",
        "Two-tone page",
        TONE_CHIPS,
        "--only page --pages=pagers.cfg",
        "tone",
        0,
        2,
        TONE_RATIOS_DB,
        page,
        lambda r: r.get("name"),
        files={
            "pagers.cfg": "".join(
                f"[{name}]\nAtone={a}\nBtone={b}\n"
                "Atonelength=.3\nBtonelength=.3\n"
                for name, (a, b) in PAGERS.items()
            )
        },
    ),
    Signal(
        "ctcss",
        "CTCSS",
        ("fx828", "cmx880"),
        "--only ctcss --ctcss " + ",".join(map(str, CTCSS_HZ)),
        "tone",
        -16,
        2,
        (-14, -12, -10, -8, -6, -2),
        ctcss,
        lambda r: str(r["hz"]) if r["present"] else None,
    ),
    Signal(
        "dcs",
        "DCS",
        ("fx828", "cmx880"),
        "--only dcs --dcs 023",
        "nrz",
        -12,
        2,
        (-12, -10, -8, -6, -4, -2, 0),
        dcs,
        lambda r: r["code"] if r["present"] else None,
    ),
    Signal(
        "mpt1327",
        "MPT1327",
        ("fx429a", "cmx880"),
        "--only mpt1327 --mpt1327",
        "ffsk",
        0,
        1,
        FFSK_RATIOS_DB,
        mpt1327,
        lambda r: r["codeword"] if r["ok"] else None,
    ),
    Signal(
        "fms",
        "FMS",
        ("cmx880",),
        "--only fms --fms",
        "ffsk",
        0,
        2,
        FFSK_RATIOS_DB,
        fms,
        lambda r: r.get("telegram"),
        ("FMSFSK", multimon_fms),
    ),
)
