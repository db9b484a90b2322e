# SPDX-License-Identifier: LGPL-2.1-or-later
"""The class for each type of the library's reports."""

from . import _structs as c
from . import modem_reports as modem
from .reports import Event, EventType, Page, PageStart, Report, Selcall

# Each of enum cmlradio_report_type: its number, its name in C and its class.
TYPES: dict[int, tuple[str, type[Report]]] = {
    0: ("EVENT", Event),
    1: ("SELCALL", Selcall),
    2: ("PAGE", Page),
    3: ("FRAMES_LOST", modem.FramesLost),
    4: ("MPT1327", modem.Mpt1327),
    5: ("FFSK", modem.Ffsk),
    6: ("P25", modem.P25),
    7: ("P25_DAMAGED", modem.P25Damaged),
    8: ("PAGE_START", PageStart),
    12: ("P25_TSBK", modem.P25Tsbk),
    13: ("P25_CALL", modem.P25Call),
    14: ("P25_POLARITY", modem.P25Inverted),
    20: ("MDC1200", modem.Mdc1200),
    21: ("FLEETSYNC", modem.FleetSync),
    22: ("FMS", modem.Fms),
    23: ("BURST_DAMAGED", modem.BurstDamaged),
}
_EVENT_TYPES = frozenset(EventType)


def copy_report(raw: c.cmlradio_report) -> Report | None:
    """Return None for what only a later library or kernel knows."""
    if raw.type not in TYPES:
        return None
    _, kind = TYPES[raw.type]
    if kind is Event and raw.event.type not in _EVENT_TYPES:
        return None
    return kind(time_ns=raw.time_ns,
                snapshot=bool(raw.flags & c.REPORT_SNAPSHOT),
                loss=bool(raw.flags & c.REPORT_LOSS), **kind._read(raw))
