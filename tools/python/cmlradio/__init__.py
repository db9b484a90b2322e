# SPDX-License-Identifier: LGPL-2.1-or-later
"""Radios with CML signalling chips: a thin binding over libcmlradio.

    with cmlradio.Device("fx828") as radio, radio.monitor() as monitor:
        monitor.add_selcall("zvei1")
        for report in monitor:
            print(report)

Frequencies are in hertz and lengths in seconds. What the library refuses
raises OSError, with its errno and its message.
"""

from ._library import lib as _lib
from .device import Capability, Device, DeviceInfo, devices
from .modem_reports import (P25, BurstDamaged, BurstProtocol, Ffsk, FleetSync,
                            Fms, FramesLost, Mdc1200, Mpt1327, Mpt1327Sender,
                            P25Call, P25Damaged, P25Inverted, P25Polarity,
                            P25Tsbk)
from .monitor import Monitor
from .names import Names
from .reports import Event, EventType, Page, PageStart, Report, Selcall

__all__ = [
    "BurstDamaged", "BurstProtocol", "Capability", "Device", "DeviceInfo",
    "Event", "EventType", "Ffsk", "FleetSync", "Fms", "FramesLost", "Mdc1200",
    "Monitor", "Mpt1327", "Mpt1327Sender", "Names", "P25", "P25Call",
    "P25Damaged", "P25Inverted", "P25Polarity", "P25Tsbk", "Page", "PageStart",
    "Report", "Selcall", "devices", "library_version",
]


def library_version() -> str:
    """Return libcmlradio's release, such as "0.1.0"."""
    return str(_lib.version())
