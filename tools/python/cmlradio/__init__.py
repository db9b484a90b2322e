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
from .monitor import Monitor
from .reports import (P25, Event, EventType, Ffsk, FramesLost, Mpt1327,
                      Mpt1327Sender, P25Damaged, Page, Report, Selcall)

__all__ = [
    "Capability", "Device", "DeviceInfo", "Event", "EventType", "Ffsk",
    "FramesLost", "Monitor", "Mpt1327", "Mpt1327Sender", "P25", "P25Damaged",
    "Page", "Report", "Selcall", "devices", "library_version",
]


def library_version() -> str:
    """Return libcmlradio's release, such as "0.1.0"."""
    return str(_lib.version())
