# SPDX-License-Identifier: LGPL-2.1-or-later
"""Names for talkgroups, radios and codes, from CSV files."""

import weakref

from . import _structs as c
from . import _values as to
from ._handle import Handle
from ._library import lib, lines
from ._values import Path


class Names:
    """The lists that cmlctl monitor --names takes. A look-up may give None."""

    def __init__(self, *files: Path) -> None:
        self._handle = Handle("list", lib.names_new(), lib.names_free)
        weakref.finalize(self, self._handle.close)
        for file in files:
            self.load(file)

    def load(self, file: Path, *, talkgroups: bool = False,
             skip_bad: bool = False) -> None:
        """Add a file. Give talkgroups if its columns do not show that."""
        with self._handle as names:
            lib.names_load(names, to.path(file),
                           (c.NAMES_TALKGROUPS if talkgroups else 0)
                           | (c.NAMES_SKIP_BAD if skip_bad else 0))

    def warnings(self) -> list[str]:
        """Say which rows skip_bad has left out."""
        with self._handle as names:
            return lines(lib.names_warning, names)

    def _find(self, kind: int, key: str) -> str | None:
        with self._handle as names:
            name: str | None = lib.names_find(names, kind, to.text(key))
        return name

    def talkgroup(self, number: int | str) -> str | None:
        """Name a P25 talkgroup."""
        return self._find(c.NAME_TALKGROUP, str(number))

    def radio(self, number: int | str) -> str | None:
        """Name a P25 radio."""
        return self._find(c.NAME_RADIO, str(number))

    def unit(self, number: int) -> str | None:
        """Name an MDC1200 unit, which the lists give in hex."""
        return self._find(c.NAME_HEX, f"{number:04X}")

    def code(self, code: str) -> str | None:
        """Name a Selcall code, an FMS id or a FleetSync "FLEET-UNIT"."""
        return self._find(c.NAME_TEXT, code)
