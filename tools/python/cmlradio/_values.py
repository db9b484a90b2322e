# SPDX-License-Identifier: LGPL-2.1-or-later
"""Python's values as the library's.

Numbers go through the library's parsers. Those refuse what does not fit,
where ctypes would silently wrap it round.
"""

import ctypes
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeAlias

from . import _structs as c
from ._handle import freeing
from ._library import lib

# Hertz, seconds or percent; or text as cmlctl takes it, such as "70ms".
Quantity: TypeAlias = float | str
Path: TypeAlias = str | os.PathLike[str]


def text(value: str) -> bytes:
    if not isinstance(value, str):
        raise TypeError(f"expected str, not {type(value).__name__}")
    if "\0" in value:
        raise ValueError("embedded null character")
    return value.encode(errors="surrogateescape")


def path(value: Path) -> bytes:
    return text(os.fspath(value))


def setting(value: Quantity | bool) -> bytes:
    if isinstance(value, bool):
        return b"on" if value else b"off"
    return text(str(round(value, 9) if isinstance(value, float) else value))


def _parse(parser: Any, value: Quantity, form: str = "{}") -> int:
    result = parser.argtypes[-1]._type_()
    parser(text(value if isinstance(value, str) else form.format(value)),
           result)
    return int(result.value)


def millihz(hz: Quantity) -> int:
    return _parse(lib.parse_freq, hz, "{:.3f}")


def ns(seconds: Quantity) -> int:
    return _parse(lib.parse_period, seconds, "{:.9f}s")


def ppm(percent: Quantity) -> int:
    return _parse(lib.parse_percent, percent, "{:.4f}")


def sync(word: int | str) -> int:
    return _parse(lib.parse_sync, word, "{:04X}")


def codeword(word: int | str) -> int:
    wide = isinstance(word, int) and word >> 48
    return _parse(lib.parse_codeword, word, "{:016X}" if wide else "{:012X}")


def unsigned(number: int, bits: int = 32) -> int:
    result = ctypes.c_int64()
    lib.parse_number(text(f"{number:d}"), 0, 2**bits - 1, result)
    return result.value


def dcs(code: str) -> c.cmlradio_dcs:
    result = c.cmlradio_dcs()
    lib.parse_dcs(text(code), result)
    return result


def p25(duid: int, message: str) -> bytes:
    info = (ctypes.c_uint8 * c.P25_MAX_INFO)()
    length = lib.p25_parse(duid, text(message), info)
    return bytes(info[:length])


def array(ctype: Any, items: Iterable[object]) -> Any:
    values = list(items)
    return (ctype * len(values))(*values)


@contextmanager
def selcall(tone_set: str,
            rules: Mapping[str, Quantity | bool]) -> Iterator[int]:
    with freeing(lib.selcall_new(text(tone_set)), lib.selcall_free) as system:
        for name, value in rules.items():
            lib.selcall_configure(system, text(name.replace("_", "-")),
                                  setting(value))
        yield system
