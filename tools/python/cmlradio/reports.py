# SPDX-License-Identifier: LGPL-2.1-or-later
"""What a monitor hears: events, calls and pages. Each report is a copy."""

import ctypes
import enum
import time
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
    status: str | None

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
            "status": lib.call_status(call),
        }


@dataclass(frozen=True, kw_only=True)
class _Page(Report):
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
class Page(_Page):
    """A page. name is the listed pager's, and code is Quick Call II's."""


@dataclass(frozen=True, kw_only=True)
class PageStart(_Page):
    """A listed pager is being called. A Page follows when the tones end."""
