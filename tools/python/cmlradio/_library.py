# SPDX-License-Identifier: LGPL-2.1-or-later
"""Loading libcmlradio, and turning its failures into OSError.

The test unit/python-abi compares PROTOTYPES with the headers.
"""

import ctypes
from ctypes import (POINTER, c_bool, c_char_p, c_int, c_int64, c_size_t,
                    c_uint, c_uint8, c_uint16, c_uint32, c_uint64, c_void_p)
from types import SimpleNamespace
from typing import Any

from . import _structs as c

SONAME = "libcmlradio.so.1"

_OBJECT = c_void_p
_TEXT = c_char_p
_BYTES = POINTER(c_uint8)
_U16S = POINTER(c_uint16)
_U32S = POINTER(c_uint32)
_U64S = POINTER(c_uint64)
_BURST = POINTER(c.cmlradio_burst)
_DCS = POINTER(c.cmlradio_dcs)
_STEPS = POINTER(c.cmlradio_step)
_SUBAUDIO = POINTER(c.cmlradio_subaudio)

# Each function's result, and then its parameters.
PROTOTYPES: dict[str, tuple[Any, ...]] = {
    "last_error": (_TEXT,),
    "version": (_TEXT,),

    "parse_freq": (c_int, _TEXT, _U32S),
    "parse_period": (c_int, _TEXT, _U64S),
    "parse_percent": (c_int, _TEXT, _U32S),
    "parse_number": (c_int, _TEXT, c_int64, c_int64, POINTER(c_int64)),
    "parse_dcs": (c_int, _TEXT, _DCS),
    "parse_sync": (c_int, _TEXT, _U16S),
    "parse_codeword": (c_int, _TEXT, _U64S),
    "parse_mdc1200": (c_int, _TEXT, _TEXT, _TEXT, _TEXT, _BURST),
    "parse_fleetsync": (c_int, _TEXT, _BURST),
    "parse_fms": (c_int, _TEXT, _BURST),
    "format_dcs": (_TEXT, _DCS, _TEXT, c_size_t),

    "list_new": (_OBJECT,),
    "list_free": (None, _OBJECT),
    "list_count": (c_size_t, _OBJECT),
    "list_name": (_TEXT, _OBJECT, c_size_t),
    "list_path": (_TEXT, _OBJECT, c_size_t),
    "list_chip": (_TEXT, _OBJECT, c_size_t),
    "list_label": (_TEXT, _OBJECT, c_size_t),

    "device_open": (_OBJECT, _TEXT, c_uint),
    "device_close": (None, _OBJECT),
    "device_name": (_TEXT, _OBJECT),
    "device_path": (_TEXT, _OBJECT),
    "device_info": (POINTER(c.cmlradio_info), _OBJECT),
    "device_get_stats": (c_int, _OBJECT, POINTER(c.cmlradio_stats)),
    "device_set_event_mask": (c_int, _OBJECT, c_uint64),
    "device_read_events": (c_int, _OBJECT, POINTER(c.cmlradio_event), c_size_t,
                           c_uint64),
    "device_reset": (c_int, _OBJECT),

    "device_key": (c_int, _OBJECT, POINTER(c.cmlradio_key)),
    "device_unkey": (c_int, _OBJECT, c_uint32),
    "device_restart_timeout": (c_int, _OBJECT),
    "device_drain": (c_int, _OBJECT),
    "device_send": (c_int, _OBJECT, _STEPS, c_size_t, _SUBAUDIO, c_uint32),
    "device_send_selcall": (c_int, _OBJECT, _OBJECT, _TEXT, _SUBAUDIO,
                            c_uint32),
    "device_send_mpt1327": (c_int, _OBJECT, _U64S, c_size_t,
                            POINTER(c.cmlradio_ffsk_framing), _SUBAUDIO,
                            c_uint32, _U64S),
    "device_send_burst": (c_int, _OBJECT, _BURST, _SUBAUDIO, c_uint32),
    "device_send_p25": (c_int, _OBJECT, _BYTES, c_size_t, c_uint32, c_uint32,
                        _U64S),
    "p25_parse": (c_int, c_uint32, _TEXT, _BYTES),
    "p25_build": (c_int, c_uint32, c_uint32, _BYTES, c_size_t, _BYTES, _BYTES),
    "p25_build_call": (c_int, c_uint32, _BYTES, c_uint64, _BYTES, c_size_t),
    "morse_encode": (c_int, _TEXT, c_uint32, c_uint32, _STEPS, c_size_t),
    "dtmf_encode": (c_int, _TEXT, c_uint64, c_uint64, _STEPS, c_size_t),
    "page_encode": (c_int, _TEXT, POINTER(c.cmlradio_page_timing), _STEPS,
                    c_size_t),
    "page_usual_timing": (c.cmlradio_page_timing,),
    "ffsk_usual_framing": (c.cmlradio_ffsk_framing,),

    "settings_read": (_OBJECT, _OBJECT),
    "settings_free": (None, _OBJECT),
    "settings_count": (c_size_t, _OBJECT),
    "settings_name": (_TEXT, _OBJECT, c_size_t),
    "settings_value": (_TEXT, _OBJECT, c_size_t),
    "settings_find": (c_int, _OBJECT, _TEXT),
    "settings_apply": (c_int, _OBJECT, POINTER(_TEXT), POINTER(_TEXT),
                       c_size_t),

    "selcall_new": (_OBJECT, _TEXT),
    "selcall_free": (None, _OBJECT),
    "selcall_configure": (c_int, _OBJECT, _TEXT, _TEXT),
    "pagers_new": (_OBJECT,),
    "pagers_free": (None, _OBJECT),
    "pagers_load": (c_int, _OBJECT, _TEXT),
    "pagers_add": (c_int, _OBJECT, _TEXT),
    "pagers_skip_bad": (None, _OBJECT, c_bool),
    "pagers_warning": (_TEXT, _OBJECT, c_size_t),

    "names_new": (_OBJECT,),
    "names_free": (None, _OBJECT),
    "names_load": (c_int, _OBJECT, _TEXT, c_uint32),
    "names_warning": (_TEXT, _OBJECT, c_size_t),
    "names_find": (_TEXT, _OBJECT, c_uint, _TEXT),

    "monitor_new": (_OBJECT, _OBJECT),
    "monitor_free": (None, _OBJECT),
    "monitor_add_ctcss": (c_int, _OBJECT, _U32S, c_size_t, c_uint32, c_uint32),
    "monitor_add_dcs": (c_int, _OBJECT, _DCS),
    "monitor_add_fast": (c_int, _OBJECT, c_uint32),
    "monitor_add_tones": (c_int, _OBJECT, _U32S, c_size_t, c_uint32),
    "monitor_add_selcall": (c_int, _OBJECT, _OBJECT),
    "monitor_add_pages": (c_int, _OBJECT, _OBJECT),
    "monitor_add_selcall_and_pages": (c_int, _OBJECT, _OBJECT, _OBJECT),
    "monitor_add_mpt1327": (c_int, _OBJECT, c_uint16, c_uint, c_uint32),
    "monitor_add_ffsk": (c_int, _OBJECT, c_uint16, c_uint32, c_uint32),
    "monitor_add_bursts": (c_int, _OBJECT, c_uint32, c_uint32),
    "monitor_add_p25_with": (c_int, _OBJECT, c_uint, c_uint32),
    "monitor_add_passive": (c_int, _OBJECT),
    "monitor_ignore_repeats": (c_int, _OBJECT, c_uint64),
    "monitor_warning": (_TEXT, _OBJECT, c_size_t),
    "monitor_start": (c_int, _OBJECT),
    "monitor_fd": (c_int, _OBJECT),
    "monitor_deadline_ns": (c_uint64, _OBJECT),
    "monitor_read": (c_int, _OBJECT, POINTER(POINTER(c.cmlradio_report))),
    "monitor_flush": (None, _OBJECT),

    "reason_name": (_TEXT, c_uint32),
    "fault_name": (_TEXT, c_uint32),
    "call_tones": (_TEXT, _OBJECT),
    "call_num_codes": (c_size_t, _OBJECT),
    "call_code": (_TEXT, _OBJECT, c_size_t),
    "call_address": (_TEXT, _OBJECT),
    "call_status": (_TEXT, _OBJECT),
    "call_length_ns": (c_uint64, _OBJECT),
    "page_num_tones": (c_size_t, _OBJECT),
    "page_tone_millihz": (c_uint32, _OBJECT, c_size_t),
    "page_tone_ns": (c_uint64, _OBJECT, c_size_t),
    "page_name": (_TEXT, _OBJECT),
    "page_code": (_TEXT, _OBJECT),
    "mpt1327_name": (_TEXT, c_uint64, c_uint),
    "mpt1327_field": (_TEXT, c_uint64, c_uint, c_size_t, _U32S),
    "burst_operation": (_TEXT, _BURST),
    "p25_duid_name": (_TEXT, c_uint32),
}


def decode(text: bytes | None) -> str | None:
    return None if text is None else text.decode(errors="replace")


def lines(line_at: Any, pointer: int) -> list[str]:
    """Collect what a function gives for each index, until it has no more."""
    found: list[str] = []
    while (line := line_at(pointer, len(found))) is not None:
        found.append(line)
    return found


def _check(result: int | None, *_: object) -> int:
    if result is None or result == -1:
        raise OSError(ctypes.get_errno(), lib.last_error())
    return result


def _bind(library: ctypes.CDLL, name: str) -> Any:
    """Make a function that raises OSError, and returns str for text."""
    function: Any = library["cmlradio_" + name]
    function.restype, *function.argtypes = PROTOTYPES[name]
    if function.restype in (c_int, _OBJECT):
        function.errcheck = _check
    elif function.restype is _TEXT:
        function.errcheck = lambda result, *_: decode(result)
    return function


def _load() -> SimpleNamespace:
    try:
        library = ctypes.CDLL(SONAME, use_errno=True)
        return SimpleNamespace(
            **{name: _bind(library, name) for name in PROTOTYPES})
    except OSError as error:
        raise ImportError(f"{error}; install libcmlradio1, or run "
                          "'make install' in cml-radio") from None
    except AttributeError as error:
        raise ImportError(
            f"libcmlradio is older than this binding: {error}") from None


lib = _load()
