# SPDX-License-Identifier: LGPL-2.1-or-later
"""What a monitor hears through a modem: MPT1327, FFSK, bursts and P25."""

import ctypes
import enum
import itertools
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from . import _structs as c
from ._library import lib
from .reports import Report, _Fields


class Mpt1327Sender(enum.IntEnum):
    """Who sends on a trunking channel."""

    UNKNOWN = 0
    CONTROLLER = 1
    UNIT = 2


class BurstProtocol(enum.IntEnum):
    """The kinds of data burst."""

    MDC1200 = 0x1
    FLEETSYNC = 0x2
    FMS = 0x4


class P25Polarity(enum.IntEnum):
    """Which way up the radio gives P25; see <cmlradio-p25.h>."""

    NORMAL = 0
    CHECK = 1
    INVERTED = 2
    AUTO = 3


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
class _Burst(Report):
    operation: str | None
    errors: int


def _burst(raw: c.cmlradio_report, **fields: object) -> _Fields:
    return {"operation": lib.burst_operation(raw.burst),
            "errors": raw.burst.errors, **fields}


@dataclass(frozen=True, kw_only=True)
class Mdc1200(_Burst):
    """An MDC1200 burst. extra is its second packet, if it has one."""

    op: int
    arg: int
    unit: int
    extra: int | None

    @staticmethod
    def _read(raw: c.cmlradio_report) -> _Fields:
        mdc = raw.burst.mdc1200
        return _burst(raw, op=mdc.op, arg=mdc.arg, unit=mdc.unit,
                      extra=mdc.extra if mdc.has_extra else None)


@dataclass(frozen=True, kw_only=True)
class FleetSync(_Burst):
    """A FleetSync burst. A number that it does not give is 0."""

    command: int
    fleet: int
    unit: int
    to_fleet: int
    to_unit: int
    status: int
    version: int

    @staticmethod
    def _read(raw: c.cmlradio_report) -> _Fields:
        burst = raw.burst.fleetsync
        return _burst(raw, **{name: getattr(burst, name)
                              for name, _ in burst._fields_})


@dataclass(frozen=True, kw_only=True)
class Fms(_Burst):
    """An FMS telegram. id has eight hex digits, and info is 1 to 4."""

    id: str
    status: int
    model: int
    to_vehicle: bool
    info: int

    @staticmethod
    def _read(raw: c.cmlradio_report) -> _Fields:
        fms = raw.burst.fms
        return _burst(raw, id=f"{fms.id:08X}", status=fms.status,
                      model=fms.model, to_vehicle=bool(fms.to_vehicle),
                      info=fms.info + 1)


@dataclass(frozen=True, kw_only=True)
class BurstDamaged(Report):
    """A burst that failed its check. Noise gives about one a minute."""

    protocol: BurstProtocol

    @staticmethod
    def _read(raw: c.cmlradio_report) -> _Fields:
        return {"protocol": BurstProtocol(raw.burst.protocol)}


def _p25_value(item: Any) -> int | str:
    if item.type == c.P25_FIELD_TEXT:
        return str(item.text.decode())
    if item.type == c.P25_FIELD_FLAG:
        return bool(item.value)
    return int(item.value)


@dataclass(frozen=True, kw_only=True)
class _P25Report(Report):
    fields: dict[str, int | str] = field(hash=False)

    @staticmethod
    def _read(raw: c.cmlradio_report) -> _Fields:
        content = raw.p25.content.contents
        return {"fields": {item.name.decode(): _p25_value(item)
                           for item in content.fields[:content.num_fields]}}


@dataclass(frozen=True, kw_only=True)
class _P25Network(_P25Report):
    nac: int

    @staticmethod
    def _read(raw: c.cmlradio_report) -> _Fields:
        return _P25Report._read(raw) | {"nac": raw.p25.nac}


@dataclass(frozen=True, kw_only=True)
class P25(_P25Network):
    """A P25 frame. duid is a name such as "LDU1", or a reserved hex digit.

    fields has the keys of cmlctl's JSON, such as "talkgroup" and "source".
    """

    duid: str
    errors: int
    voice: tuple[bytes, ...] = field(repr=False)

    @staticmethod
    def _read(raw: c.cmlradio_report) -> _Fields:
        frame, content = raw.p25, raw.p25.content.contents
        return _P25Network._read(raw) | {
            "duid": lib.p25_duid_name(frame.duid) or f"{frame.duid:X}",
            "errors": frame.errors,
            "voice": tuple(map(bytes, content.voice[:content.num_voice])),
        }


@dataclass(frozen=True, kw_only=True)
class P25Damaged(_P25Report):
    """A P25 frame sync with no readable network identifier."""


@dataclass(frozen=True, kw_only=True)
class P25Tsbk(_P25Network):
    """A trunking block, or one of the two channels that it names."""

    errors: int

    @staticmethod
    def _read(raw: c.cmlradio_report) -> _Fields:
        return _P25Network._read(raw) | {"errors": raw.p25.errors}


@dataclass(frozen=True, kw_only=True)
class P25Call(_P25Network):
    """A P25 call, once it has ended."""


@dataclass(frozen=True, kw_only=True)
class P25Inverted(_P25Network):
    """The P25 signal is inverted; with loss, it is not being decoded."""
