# SPDX-License-Identifier: LGPL-2.1-or-later
"""What a monitor hears. Each report is a copy, which may be kept."""

import ctypes
import enum
import itertools
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from . import _structs as c
from ._library import decode, lib

_Fields: TypeAlias = dict[str, Any]


class EventType(enum.IntEnum):
    """The kernel's events; see <linux/cmlradio.h>."""

    OVERFLOW = 0
    CARRIER = 1
    PTT = 2
    SQUELCH = 3
    CTCSS = 4
    TONE = 5
    DCS = 6
    FAST = 7
    THRESHOLD = 8
    RX_PAUSE = 9
    FAULT = 10
    TURN_OFF = 11
    TIMER = 12
    SENT = 13
    TX_TIMEOUT = 14
    TX_END = 15
    SETTINGS = 16
    FFSK = 20
    C4FM = 21
    DATA_CARRIER = 22
    FRAME_SENT = 23


class Mpt1327Sender(enum.IntEnum):
    """Who sends on a trunking channel."""

    UNKNOWN = 0
    CONTROLLER = 1
    UNIT = 2


@dataclass(frozen=True, kw_only=True)
class Report:
    """What all reports have.

    time_ns is when it began, on the clock of time.monotonic_ns(). A snapshot
    tells a present state, not a change. With loss, calls may have been missed.
    """

    time_ns: int
    snapshot: bool = field(default=False, repr=False)
    loss: bool = field(default=False, repr=False)

    @property
    def time(self) -> float:
        """When it began, on the clock of time.time()."""
        return time.time() - (time.monotonic_ns() - self.time_ns) / 1e9

    @staticmethod
    def _read(raw: c.cmlradio_report) -> _Fields:
        return {}


@dataclass(frozen=True, kw_only=True)
class Event(Report):
    """An event of the kernel's. present is None if the chip has not told."""

    type: EventType
    present: bool | None
    hz: float | None = None
    unlisted: bool = False
    code: str | None = None
    reason: str | None = None
    fault: str | None = None
    lost: int | None = None

    @staticmethod
    def _read(raw: c.cmlradio_report) -> _Fields:
        event = raw.event
        kind = EventType(event.type)
        present = bool(event.flags & c.EVENT_PRESENT)
        fields: _Fields = {
            "type": kind,
            "present": None if event.flags & c.EVENT_UNKNOWN else present,
            "unlisted": bool(event.flags & c.EVENT_UNLISTED),
        }
        match kind:
            case EventType.CTCSS | EventType.TONE:
                fields["hz"] = event.tone.freq_millihz / 1e3 or None
            case EventType.DCS if event.dcs.word:
                room = ctypes.create_string_buffer(c.TEXT_SIZE)
                fields["code"] = lib.format_dcs(event.dcs, room, len(room))
            case EventType.PTT if present or raw.flags & c.REPORT_SNAPSHOT:
                pass
            case (EventType.PTT | EventType.SENT | EventType.TX_END
                  | EventType.FRAME_SENT):
                fields["reason"] = lib.reason_name(event.reason)
            case EventType.FAULT if present:
                fields["fault"] = lib.fault_name(event.fault)
            case EventType.OVERFLOW:
                fields["lost"] = event.count
        return fields


@dataclass(frozen=True, kw_only=True)
class Selcall(Report):
    """A selective call. address is the one of your own that it calls."""

    set: str
    codes: tuple[str, ...]
    tones: str
    seconds: float
    address: str | None

    @staticmethod
    def _read(raw: c.cmlradio_report) -> _Fields:
        call = raw.selcall.call
        return {
            "set": decode(raw.selcall.set),
            "codes": tuple(lib.call_code(call, i)
                           for i in range(lib.call_num_codes(call))),
            "tones": lib.call_tones(call),
            "seconds": lib.call_length_ns(call) / 1e9,
            "address": lib.call_address(call),
        }


@dataclass(frozen=True, kw_only=True)
class Page(Report):
    """A page. name is the listed pager's, and code is Quick Call II's."""

    name: str | None
    code: str | None
    hz: tuple[float, ...]
    seconds: tuple[float, ...]

    @staticmethod
    def _read(raw: c.cmlradio_report) -> _Fields:
        page = raw.page
        tones = range(lib.page_num_tones(page))
        return {
            "name": lib.page_name(page),
            "code": lib.page_code(page),
            "hz": tuple(lib.page_tone_millihz(page, i) / 1e3 for i in tones),
            "seconds": tuple(lib.page_tone_ns(page, i) / 1e9 for i in tones),
        }


@dataclass(frozen=True, kw_only=True)
class FramesLost(Report):
    """Modem frames were not read in time; lost is None if not known."""

    lost: int | None

    @staticmethod
    def _read(raw: c.cmlradio_report) -> _Fields:
        return {"lost": raw.frames_lost or None}


def _named_values(field_at: Callable[..., str | None],
                  *subject: object) -> dict[str, int]:
    value = ctypes.c_uint32()
    values = {}
    for index in itertools.count():
        name = field_at(*subject, index, value)
        if name is None:
            break
        values[name] = value.value
    return values


@dataclass(frozen=True, kw_only=True)
class Mpt1327(Report):
    """A codeword. A damaged one is not ok, and has no message or fields."""

    codeword: int
    ok: bool
    corrected: bool
    sender: Mpt1327Sender
    message: str | None = None
    fields: dict[str, int] = field(default_factory=dict, hash=False)

    @staticmethod
    def _read(raw: c.cmlradio_report) -> _Fields:
        word = raw.mpt1327
        fields = {
            "codeword": word.codeword,
            "ok": word.errors >= 0,
            "corrected": word.errors > 0,
            "sender": Mpt1327Sender(word.sender),
        }
        if word.errors >= 0:
            fields["message"] = lib.mpt1327_name(word.codeword, word.sender)
            fields["fields"] = _named_values(lib.mpt1327_field, word.codeword,
                                             word.sender)
        return fields


@dataclass(frozen=True, kw_only=True)
class Ffsk(Report):
    """Bytes that followed a sync word, from offset in their message."""

    sync: int
    baud: int
    offset: int
    data: bytes
    last: bool
    overrun: bool

    @staticmethod
    def _read(raw: c.cmlradio_report) -> _Fields:
        return {
            "sync": raw.frame.sync_word,
            "baud": raw.frame.baud,
            "offset": raw.ffsk.offset,
            "data": ctypes.string_at(raw.ffsk.data, raw.ffsk.length),
            "last": bool(raw.frame.flags & c.FRAME_LAST),
            "overrun": bool(raw.frame.flags & c.FRAME_OVERRUN),
        }


@dataclass(frozen=True, kw_only=True)
class P25(Report):
    """A P25 frame. duid is a name such as "LDU1", or a reserved hex digit."""

    nac: int
    duid: str
    errors: int

    @staticmethod
    def _read(raw: c.cmlradio_report) -> _Fields:
        frame = raw.p25
        return {
            "nac": frame.nac,
            "duid": lib.p25_duid_name(frame.duid) or f"{frame.duid:X}",
            "errors": frame.errors,
        }


@dataclass(frozen=True, kw_only=True)
class P25Damaged(Report):
    """A P25 frame sync with no readable network identifier."""


# Each of enum cmlradio_report_type: its number, its name in C and its class.
_TYPES: dict[int, tuple[str, type[Report]]] = {
    0: ("EVENT", Event),
    1: ("SELCALL", Selcall),
    2: ("PAGE", Page),
    3: ("FRAMES_LOST", FramesLost),
    4: ("MPT1327", Mpt1327),
    5: ("FFSK", Ffsk),
    6: ("P25", P25),
    7: ("P25_DAMAGED", P25Damaged),
}
_EVENT_TYPES = frozenset(EventType)


def copy_report(raw: c.cmlradio_report) -> Report | None:
    """Return None for what only a later library or kernel knows."""
    if raw.type not in _TYPES:
        return None
    _, kind = _TYPES[raw.type]
    if kind is Event and raw.event.type not in _EVENT_TYPES:
        return None
    return kind(time_ns=raw.time_ns,
                snapshot=bool(raw.flags & c.REPORT_SNAPSHOT),
                loss=bool(raw.flags & c.REPORT_LOSS), **kind._read(raw))
