# SPDX-License-Identifier: LGPL-2.1-or-later
"""The structs and constants of the C headers, without their prefix.

The test unit/python-abi compares all of this file with the headers.
"""

from ctypes import (POINTER, Structure, Union, c_char, c_char_p, c_int,
                    c_int64, c_size_t, c_uint, c_uint8, c_uint16, c_uint32,
                    c_uint64, c_void_p)
from typing import Any

NEVER = 2**64 - 1
NAME_SIZE = 32
TEXT_SIZE = 32
MAX_STEPS = 1024

OPEN_WRITE = 0x1
TX_NO_PTT = 0x1
UNKEY_NOW = 0x1

SUBAUDIO_NONE = 1
SUBAUDIO_CTCSS = 2
SUBAUDIO_DCS = 3

DECODER_UNLISTED = 0x100
DECODER_AUTO_BAUD = 0x1000
DECODER_DATA_CARRIER = 0x2000

EVENT_PRESENT = 0x1
EVENT_UNKNOWN = 0x2
EVENT_UNLISTED = 0x8

FRAME_LAST = 0x200
FRAME_OVERRUN = 0x800

REPORT_SNAPSHOT = 0x1
REPORT_LOSS = 0x2

MORSE_WPM = 20
MORSE_MILLIHZ = 800000

FORMAT_C4FM = 2
FORMAT_CQPSK = 3

P25_LDU1 = 0x5
P25_TSDU = 0x7
P25_DEFAULT_NAC = 0x293
P25_MAX_FIELDS = 16
P25_MAX_INFO = 30
P25_MAX_FRAME = 216
P25_MAX_QUEUED = 7168
P25_FIELD_TEXT_SIZE = 24
P25_FIELD_FLAG = 1
P25_FIELD_TEXT = 2
P25_VOICE = 0x1
P25_VOICE_FRAMES = 9
P25_VOICE_BYTES = 18

NAMES_TALKGROUPS = 0x1
NAMES_SKIP_BAD = 0x2
NAME_TALKGROUP = 0
NAME_RADIO = 1
NAME_HEX = 2
NAME_TEXT = 3

_Fields = list[tuple[str, Any]]


def _each(ctype: Any, names: str) -> _Fields:
    return [(name, ctype) for name in names.split()]


def _struct(*fields: tuple[str, Any]) -> Any:
    """Make the type of a member whose struct has no name in C."""
    return type("_Unnamed", (Structure,), {"_fields_": list(fields)})


class cmlradio_info(Structure):
    _fields_ = [
        *_each(c_char * NAME_SIZE, "chip label bus"),
        ("caps", c_uint64),
        *_each(c_uint32, """decoders clock_hz tone_min_millihz tone_max_millihz
                            subtone_min_millihz subtone_max_millihz"""),
        ("padding", c_uint32 * 16),
    ]


class cmlradio_stats(Structure):
    _fields_ = [
        *_each(c_uint64, """interrupts events events_lost own_events_lost
                            faults tx_timeouts rx_frames rx_overruns
                            rx_frames_lost tx_frames tx_underruns tx_keyups
                            tx_time_ns squelch_openings late_words bus_errors
                            resets"""),
        ("padding", c_uint64 * 7),
    ]


class cmlradio_dcs(Structure):
    _fields_ = _each(c_uint32, "code flags word")


class cmlradio_subaudio(Structure):
    _fields_ = [
        *_each(c_uint32, "type freq_millihz actual_millihz"),
        ("dcs", cmlradio_dcs),
        ("padding", c_uint32 * 2),
    ]


class cmlradio_key(Structure):
    _fields_ = [
        ("duration_ns", c_uint64),
        ("subaudio", cmlradio_subaudio),
        ("flags", c_uint32),
        ("padding", c_uint32 * 5),
    ]


class cmlradio_step(Structure):
    _fields_ = [("duration_ns", c_uint64), ("freq_millihz", c_uint32 * 2)]


class cmlradio_page_timing(Structure):
    _fields_ = _each(c_uint64, "a_ns gap_ns b_ns long_ns siren_ns pause_ns")


class cmlradio_ffsk_framing(Structure):
    _fields_ = [
        *_each(c_uint32, "preamble_bits trailer_bits"),
        ("sync", c_uint16),
    ]


class _EventDetails(Union):
    _fields_ = [
        ("tone", _struct(*_each(c_uint32, "freq_millihz slot"))),
        ("frame", _struct(*_each(c_uint32, "reason id"))),
        ("dcs", cmlradio_dcs),
        *_each(c_uint32, "count reason fault"),
        ("padding", c_uint32 * 8),
    ]


class cmlradio_event(Structure):
    _anonymous_ = ["details"]
    _fields_ = [
        ("timestamp_ns", c_uint64),
        ("seqno", c_uint32),
        *_each(c_uint16, "type flags"),
        ("details", _EventDetails),
    ]


class cmlradio_frame(Structure):
    _fields_ = [
        ("timestamp_ns", c_uint64),
        *_each(c_uint32, "id flags"),
        *_each(c_uint16, """format length sync_word preamble_bits baud syndrome
                            sync_errors sync_peak"""),
        ("padding", c_uint32 * 4),
    ]


class cmlradio_mdc1200(Structure):
    _fields_ = _each(c_uint32, "op arg unit has_extra extra")


class cmlradio_fleetsync(Structure):
    _fields_ = _each(c_uint32,
                     "command fleet unit to_fleet to_unit status version")


class cmlradio_fms(Structure):
    _fields_ = _each(c_uint32, "id status model to_vehicle info")


class _BurstDetails(Union):
    _fields_ = [
        ("mdc1200", cmlradio_mdc1200),
        ("fleetsync", cmlradio_fleetsync),
        ("fms", cmlradio_fms),
        ("padding", c_uint32 * 10),
    ]


class cmlradio_burst(Structure):
    _anonymous_ = ["details"]
    _fields_ = [
        *_each(c_uint32, "protocol errors"),
        ("details", _BurstDetails),
    ]


class cmlradio_p25_field(Structure):
    _fields_ = [
        ("value", c_int64),
        ("name", c_char_p),
        ("type", c_uint32),
        ("text", c_char * P25_FIELD_TEXT_SIZE),
    ]


class cmlradio_p25_content(Structure):
    _fields_ = [
        *_each(c_uint32, "num_fields num_voice"),
        ("fields", cmlradio_p25_field * P25_MAX_FIELDS),
        ("voice", c_uint8 * P25_VOICE_BYTES * P25_VOICE_FRAMES),
    ]


class _ReportDetails(Union):
    _fields_ = [
        ("event", cmlradio_event),
        ("selcall", _struct(("call", c_void_p), ("set", c_char_p))),
        ("page", c_void_p),
        ("frames_lost", c_uint32),
        ("mpt1327", _struct(("codeword", c_uint64), ("errors", c_int),
                            ("sender", c_uint))),
        ("ffsk", _struct(("offset", c_uint64), ("data", c_void_p),
                         ("length", c_size_t))),
        ("p25", _struct(*_each(c_uint32, "nac duid"), ("errors", c_int),
                        ("content", POINTER(cmlradio_p25_content)))),
        ("burst", cmlradio_burst),
    ]


class cmlradio_report(Structure):
    _anonymous_ = ["details"]
    _fields_ = [
        *_each(c_uint32, "type flags"),
        ("name", c_char_p),
        ("time_ns", c_uint64),
        ("frame", cmlradio_frame),
        ("details", _ReportDetails),
    ]
