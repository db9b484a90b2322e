# SPDX-License-Identifier: LGPL-2.1-or-later
"""Receiving: the library's monitor, as an iterator and for asyncio."""

import ctypes
import errno
import os
import select
import time
import weakref
from collections.abc import AsyncIterator, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, Self

from . import _structs as c
from . import _values as to
from ._handle import Handle, freeing
from ._library import lib, lines
from ._report_types import copy_report
from ._values import Path, Quantity
from .modem_reports import BurstProtocol, Mpt1327Sender, P25Polarity
from .reports import Report

_ALL_EVENTS = 2**64 - 1
# poll() takes no longer a time-out than 24 days.
_LONGEST_WAIT_S = 86400.0


def _tones(hz: Iterable[Quantity]) -> tuple[Any, int]:
    array = to.array(ctypes.c_uint32, map(to.millihz, hz))
    return array, len(array)


def _modem_flags(auto_baud: bool, data_carrier: bool) -> int:
    return ((c.DECODER_AUTO_BAUD if auto_baud else 0)
            | (c.DECODER_DATA_CARRIER if data_carrier else 0))


def _deadline_ns(timeout: float | None) -> float:
    return c.NEVER if timeout is None else time.monotonic_ns() + timeout * 1e9


class _Wakeup:
    """Ends a reader's wait when its monitor is freed.

    A reader waits on this, so its descriptor stays open as long as it is used.
    """

    def __init__(self, monitor_fd: int) -> None:
        self._pipe = os.pipe()
        for end in self._pipe:
            weakref.finalize(self, os.close, end).atexit = False
        self.epoll = select.epoll()
        self.epoll.register(self._pipe[0], select.EPOLLIN)
        self.epoll.register(monitor_fd, select.EPOLLIN)

    def close(self) -> None:
        os.write(self._pipe[1], b"x")


class Monitor:
    """Borrows a device's decoders, and reports what they hear.

    Get one from Device.monitor(), add what it is to decode, and then read it,
    or loop over it with "for" or "async for". Closing it or its device gives
    the decoders back, and ends such a loop.
    """

    def __init__(self, owner: object, device: Handle) -> None:
        with device as dev:
            if device.child and not device.child.closed:
                raise OSError(errno.EBUSY, "the device already has a monitor; "
                              "close that, or open the device again")

            # An earlier monitor may have left events unread.
            while lib.device_read_events(dev, c.cmlradio_event(), 1, 0):
                pass
            pointer = lib.monitor_new(dev)
            try:
                wakeup = _Wakeup(lib.monitor_fd(pointer))
            except OSError:
                lib.monitor_free(pointer)
                raise

            def free(pointer: int) -> None:
                lib.monitor_free(pointer)
                wakeup.close()
                with suppress(OSError):
                    lib.device_set_event_mask(dev, 0)

            self._handle = Handle("monitor", pointer, free, device)
            weakref.finalize(self, self._handle.close)
            lib.device_set_event_mask(dev, _ALL_EVENTS)

        self._owner = owner  # Keeps the device open.
        self._wakeup = wakeup
        self._file_warnings: list[str] = []
        self._started = False
        self._device_gone = False

    def close(self) -> None:
        """Give the decoders back. Closing again does nothing."""
        self._handle.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def add_ctcss(self, *hz: Quantity, bandwidth: Quantity = 0,
                  unlisted: bool = False) -> None:
        """Listen for CTCSS tones, within bandwidth percent if that is set."""
        with self._handle as mon:
            lib.monitor_add_ctcss(mon, *_tones(hz), to.ppm(bandwidth),
                                  c.DECODER_UNLISTED if unlisted else 0)

    def add_dcs(self, code: str) -> None:
        """Listen for a DCS code, such as "023N"."""
        with self._handle as mon:
            lib.monitor_add_dcs(mon, to.dcs(code))

    def add_fast(self, hz: Quantity = 0) -> None:
        """Run the fast CTCSS detector, for one tone or for any."""
        with self._handle as mon:
            lib.monitor_add_fast(mon, to.millihz(hz))

    def add_tones(self, *hz: Quantity, bandwidth: Quantity = 0) -> None:
        """Listen for single in-band tones."""
        with self._handle as mon:
            lib.monitor_add_tones(mon, *_tones(hz), to.ppm(bandwidth))

    def add_selcall(self, tone_set: str, **rules: Quantity | bool) -> None:
        """Decode selective calls, with rules such as address="12345"."""
        with self._handle as mon, to.selcall(tone_set, rules) as system:
            lib.monitor_add_selcall(mon, system)

    @contextmanager
    def _pagers(self, pages: Iterable[str], file: Path | None,
                skip_bad: bool) -> Iterator[int]:
        with freeing(lib.pagers_new(), lib.pagers_free) as pagers:
            lib.pagers_skip_bad(pagers, skip_bad)
            try:
                if file is not None:
                    lib.pagers_load(pagers, to.path(file))
            finally:
                self._file_warnings += lines(lib.pagers_warning, pagers)
            for page in pages:
                lib.pagers_add(pagers, to.text(page))
            yield pagers

    def add_pages(self, *pages: str, file: Path | None = None,
                  skip_bad: bool = False) -> None:
        """Decode pages such as "635" or "1287/1180", and a tones.cfg's.

        A chip that measures tones needs neither, and reports every page.
        With skip_bad, a bad entry gives a warning in place of an error.
        """
        with (self._handle as mon,
              self._pagers(pages, file, skip_bad) as pagers):
            lib.monitor_add_pages(mon, pagers)

    def add_selcall_and_pages(self, tone_set: str, *pages: str,
                              file: Path | None = None, skip_bad: bool = False,
                              **rules: Quantity | bool) -> None:
        """Decode both, with the chip's one tone decoder."""
        with (self._handle as mon, to.selcall(tone_set, rules) as system,
              self._pagers(pages, file, skip_bad) as pagers):
            lib.monitor_add_selcall_and_pages(mon, system, pagers)

    def ignore_repeats(self, seconds: Quantity) -> None:
        """Leave out a call or page that comes again within that time."""
        with self._handle as mon:
            lib.monitor_ignore_repeats(mon, to.ns(seconds))

    def add_mpt1327(self, *, sync: int | str = "SYNC",
                    sender: Mpt1327Sender = Mpt1327Sender.UNKNOWN,
                    auto_baud: bool = False,
                    data_carrier: bool = False) -> None:
        """Decode MPT1327 codewords."""
        with self._handle as mon:
            lib.monitor_add_mpt1327(mon, to.sync(sync), Mpt1327Sender(sender),
                                    _modem_flags(auto_baud, data_carrier))

    def add_ffsk(self, sync: int | str, length: int = 0, *,
                 auto_baud: bool = False, data_carrier: bool = False) -> None:
        """Report the bytes after a sync word: so many, or with 0 all."""
        with self._handle as mon:
            lib.monitor_add_ffsk(mon, to.sync(sync), to.unsigned(length),
                                 _modem_flags(auto_baud, data_carrier))

    def add_bursts(self, *protocols: BurstProtocol, auto_baud: bool = False,
                   data_carrier: bool = False) -> None:
        """Decode one or two of MDC1200, FleetSync and FMS."""
        with self._handle as mon:
            lib.monitor_add_bursts(mon, sum({*map(BurstProtocol, protocols)}),
                                   _modem_flags(auto_baud, data_carrier))

    def add_p25(self, *, polarity: P25Polarity = P25Polarity.NORMAL,
                voice: bool = False) -> None:
        """Decode P25 frames, calls and trunking, with IMBE frames if voice."""
        with self._handle as mon:
            lib.monitor_add_p25_with(mon, P25Polarity(polarity),
                                     c.P25_VOICE if voice else 0)

    def add_passive(self) -> None:
        """Decode the calls that other programs listen for."""
        with self._handle as mon:
            lib.monitor_add_passive(mon)

    def warnings(self) -> list[str]:
        """Say what is doubtful in the things that were added."""
        with self._handle as mon:
            return self._file_warnings + lines(lib.monitor_warning, mon)

    def flush(self) -> None:
        """Finish the calls that have ended, for the next reads to return."""
        with self._handle as mon:
            lib.monitor_flush(mon)

    def _take(self) -> Report | None:
        """Return the next report, or None at the end of a batch."""
        raw = ctypes.POINTER(c.cmlradio_report)()
        with self._handle as mon:
            if not self._started:
                self._started = True
                # If the device has gone, a read says so after its last events.
                with suppress(OSError):
                    lib.monitor_start(mon)
            try:
                while lib.monitor_read(mon, raw):
                    if report := copy_report(raw.contents):
                        return report
            except OSError as error:
                if error.errno != errno.ENODEV or self._device_gone:
                    raise
                # The error comes again, after the calls that this finishes.
                self._device_gone = True
                lib.monitor_flush(mon)
        return None

    def _attempts(self, timeout: float | None) -> Iterator[Report | float]:
        """Yield the seconds to wait for input, and at last any report."""
        end_ns = _deadline_ns(timeout)
        late = False
        while not (report := self._take()):
            if late:
                return
            # The None may only have ended a batch, so look once more.
            now_ns = time.monotonic_ns()
            late = now_ns >= end_ns
            with self._handle as mon:
                until_ns = min(lib.monitor_deadline_ns(mon), end_ns)
            yield min(max(until_ns - now_ns, 0) / 1e9, _LONGEST_WAIT_S)
        yield report

    def read(self, timeout: float | None = None) -> Report | None:
        """Wait for the next report; return None after timeout seconds.

        The first reports are snapshots of the device's states.
        """
        for step in self._attempts(timeout):
            if isinstance(step, Report):
                return step
            self._wakeup.epoll.poll(step)
        return None

    async def read_async(self, timeout: float | None = None) -> Report | None:
        """Do as read(), in one task at a time. Cancelling loses nothing."""
        import asyncio  # It takes a second to load on a small Pi.

        loop = asyncio.get_running_loop()
        for step in self._attempts(timeout):
            if isinstance(step, Report):
                return step
            ready = asyncio.Event()
            timer = loop.call_later(step, ready.set)
            loop.add_reader(self._wakeup.epoll, ready.set)
            try:
                await ready.wait()
            finally:
                loop.remove_reader(self._wakeup.epoll)
                timer.cancel()
        return None

    def __iter__(self) -> Iterator[Report]:
        try:
            while report := self.read():
                yield report
        except ValueError:
            if not self._handle.closed:
                raise

    async def __aiter__(self) -> AsyncIterator[Report]:
        try:
            while report := await self.read_async():
                yield report
        except ValueError:
            if not self._handle.closed:
                raise
