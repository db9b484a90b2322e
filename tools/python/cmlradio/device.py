# SPDX-License-Identifier: LGPL-2.1-or-later
"""Finding and opening a device, its settings, and transmitting."""

import ctypes
import enum
import os
import threading
import weakref
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any, Literal, Self, TypeAlias

from . import _structs as c
from . import _values as to
from ._handle import Handle, freeing
from ._library import decode, lib
from ._values import Path, Quantity
from .monitor import Monitor


class Capability(enum.IntFlag):
    """What a device can do; see <linux/cmlradio.h>."""

    IRQ = 0x1
    PTT = 0x2
    COS = 0x4
    TX = 0x8
    TX_TONE = 0x10
    TX_DUAL_TONE = 0x20
    TX_DTMF = 0x40
    TX_CTCSS = 0x80
    TX_DCS = 0x100
    FULL_DUPLEX = 0x200
    TX_FFSK = 0x10000
    TX_C4FM = 0x20000
    TX_CQPSK = 0x40000


@dataclass(frozen=True)
class DeviceInfo:
    """What a device is. label is the device tree's, or empty."""

    name: str
    path: str
    chip: str
    label: str


def devices() -> list[DeviceInfo]:
    """List the devices, which needs no permission."""
    with freeing(lib.list_new(), lib.list_free) as found:
        return [DeviceInfo(lib.list_name(found, i), lib.list_path(found, i),
                           lib.list_chip(found, i), lib.list_label(found, i))
                for i in range(lib.list_count(found))]


# None leaves the choice to the device's settings, and False sends neither.
_Ctcss: TypeAlias = Quantity | Literal[False] | None
_Dcs: TypeAlias = str | Literal[False] | None


def _subaudio(ctcss: _Ctcss, dcs: _Dcs) -> c.cmlradio_subaudio:
    if ctcss is not None and dcs is not None:
        raise ValueError("give only one of ctcss and dcs")
    if ctcss is False or dcs is False:
        return c.cmlradio_subaudio(c.SUBAUDIO_NONE)
    if ctcss is not None:
        return c.cmlradio_subaudio(c.SUBAUDIO_CTCSS, to.millihz(ctcss))
    if dcs is not None:
        return c.cmlradio_subaudio(c.SUBAUDIO_DCS, dcs=to.dcs(dcs))
    return c.cmlradio_subaudio()


def _encode(encoder: Any, *arguments: object) -> tuple[Any, int]:
    steps = (c.cmlradio_step * c.MAX_STEPS)()
    return steps, encoder(*arguments, steps, len(steps))


class Device:
    """An open device, and a context manager that closes it.

    name is a path, "cmlradioN", a label or a chip's name, and may be left out
    if there is only one device. A read-only device can change nothing.

    Each method that transmits takes ctcss or dcs in place of the device's
    setting, or ctcss=False for neither. With ptt=False it makes the signal
    but leaves PTT alone. It waits for the end of the transmission unless wait
    is False, and raises OSError if that is cut short.
    """

    def __init__(self, name: Path | None = None, *,
                 read_only: bool = False) -> None:
        # An unset variable must not pick a transmitter by chance.
        if name is not None and not os.fspath(name):
            raise ValueError("the device's name is empty")

        dev = lib.device_open(None if name is None else to.path(name),
                              0 if read_only else c.OPEN_WRITE)
        self._handle = Handle("device", dev, lib.device_close)
        weakref.finalize(self, self._handle.close)
        self._draining = threading.RLock()

        # Without a monitor, events would pile up and be counted as lost.
        lib.device_set_event_mask(dev, 0)
        info = lib.device_info(dev).contents
        self.info = DeviceInfo(lib.device_name(dev), lib.device_path(dev),
                               decode(info.chip) or "",
                               decode(info.label) or "")
        self.capabilities = Capability(info.caps)

    def __repr__(self) -> str:
        return f"<cmlradio.Device {self.info.name} ({self.info.chip})>"

    def close(self) -> None:
        """Unkey at once, close the monitor, and close the device."""
        self._abort()
        with self._draining:
            self._handle.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def monitor(self) -> Monitor:
        """Make the device's monitor, which at first reports only events."""
        return Monitor(self, self._handle)

    def stats(self) -> dict[str, int]:
        """Read the kernel's counters."""
        stats = c.cmlradio_stats()
        with self._handle as dev:
            lib.device_get_stats(dev, stats)
        return {name: getattr(stats, name) for name, *_ in stats._fields_
                if name != "padding"}

    def reset(self) -> None:
        """Reset the chip, and give it its settings again."""
        with self._handle as dev:
            lib.device_reset(dev)

    @contextmanager
    def _settings(self) -> Iterator[int]:
        with (self._handle as dev,
              freeing(lib.settings_read(dev), lib.settings_free) as settings):
            yield settings

    def settings(self) -> dict[str, str]:
        """Read every setting, as text that set() takes."""
        with self._settings() as found:
            return {lib.settings_name(found, i): lib.settings_value(found, i)
                    for i in range(lib.settings_count(found))}

    def get(self, name: str) -> str:
        """Read one setting."""
        with self._settings() as found:
            index = lib.settings_find(found, to.text(name))
            return str(lib.settings_value(found, index))

    def set(self, settings: Mapping[str, Quantity | bool] | None = None, /,
            **more: Quantity | bool) -> None:
        """Change settings, all or none: set(tx_ctcss=88.5, tail="50ms")."""
        pairs = [*(settings or {}).items(), *more.items()]
        names = to.array(ctypes.c_char_p, (to.text(n) for n, _ in pairs))
        values = to.array(ctypes.c_char_p, (to.setting(v) for _, v in pairs))
        with self._handle as dev:
            lib.settings_apply(dev, names, values, len(pairs))

    def unkey(self, *, now: bool = False) -> None:
        """Let go of the key. What is queued and the tail follow, unless now.
        """
        with self._handle as dev:
            lib.device_unkey(dev, c.UNKEY_NOW if now else 0)

    def _abort(self) -> None:
        # A device that is closed, read-only or gone has nothing keyed.
        with suppress(OSError, ValueError):
            self.unkey(now=True)

    def restart_timeout(self) -> None:
        """Give the transmission a whole tx-timeout from now."""
        with self._handle as dev:
            lib.device_restart_timeout(dev)

    def drain(self) -> None:
        """Wait for the end of what was sent. An interruption unkeys."""
        # Other threads may use the device meanwhile, but cannot free it.
        with self._draining:
            try:
                while True:
                    with self._handle as dev:
                        pass
                    with suppress(InterruptedError):
                        lib.device_drain(dev)
                        return
            except BaseException:
                self._abort()
                raise

    @contextmanager
    def key(self, *, ctcss: _Ctcss = None, dcs: _Dcs = None, ptt: bool = True,
            wait: bool = True) -> Iterator[Self]:
        """Key the transmitter for the length of a with block.

        At the end of the block the tail follows. An exception unkeys at once.
        """
        request = c.cmlradio_key(subaudio=_subaudio(ctcss, dcs),
                                 flags=0 if ptt else c.TX_NO_PTT)
        try:
            with self._handle as dev:
                lib.device_key(dev, request)
            yield self
            self.unkey()
            if wait:
                self.drain()
        except BaseException:
            self._abort()
            raise

    @contextmanager
    def _sending(self, ctcss: _Ctcss, dcs: _Dcs, ptt: bool,
                 wait: bool) -> Iterator[tuple[int, tuple[Any, int]]]:
        """Yield the device, and the sub-audio and flags that a send takes."""
        with self._handle as dev:
            yield dev, (_subaudio(ctcss, dcs), 0 if ptt else c.TX_NO_PTT)
        if wait:
            self.drain()

    def send_tones(self, *steps: tuple[Quantity | tuple[Quantity, Quantity],
                                       Quantity],
                   ctcss: _Ctcss = None, dcs: _Dcs = None, ptt: bool = True,
                   wait: bool = True) -> None:
        """Send (hz, seconds) steps. hz may be 0 for a gap, or a pair."""
        array = (c.cmlradio_step * len(steps))()
        for step, (hz, seconds) in zip(array, steps):
            step.duration_ns = to.ns(seconds)
            step.freq_millihz = tuple(
                map(to.millihz, hz if isinstance(hz, tuple) else (hz,)))
        with self._sending(ctcss, dcs, ptt, wait) as (dev, how):
            lib.device_send(dev, array, len(array), *how)

    def send_selcall(self, tone_set: str, code: str, *, ctcss: _Ctcss = None,
                     dcs: _Dcs = None, ptt: bool = True, wait: bool = True,
                     **rules: Quantity | bool) -> None:
        """Send a selective call, with rules such as tone_length="40ms"."""
        with (to.selcall(tone_set, rules) as system,
              self._sending(ctcss, dcs, ptt, wait) as (dev, how)):
            lib.device_send_selcall(dev, system, to.text(code), *how)

    def send_page(self, pages: str, *, ctcss: _Ctcss = None, dcs: _Dcs = None,
                  ptt: bool = True, wait: bool = True) -> None:
        """Send pages such as "635,1287/1180", with the usual lengths."""
        steps = _encode(lib.page_encode, to.text(pages),
                        lib.page_usual_timing())
        with self._sending(ctcss, dcs, ptt, wait) as (dev, how):
            lib.device_send(dev, *steps, *how)

    def send_dtmf(self, keys: str, *, length: Quantity = 0.1,
                  gap: Quantity = 0.1, ctcss: _Ctcss = None, dcs: _Dcs = None,
                  ptt: bool = True, wait: bool = True) -> None:
        """Send DTMF keys."""
        steps = _encode(lib.dtmf_encode, to.text(keys), to.ns(length),
                        to.ns(gap))
        with self._sending(ctcss, dcs, ptt, wait) as (dev, how):
            lib.device_send(dev, *steps, *how)

    def send_morse(self, text: str, *, wpm: int = c.MORSE_WPM,
                   hz: Quantity = c.MORSE_MILLIHZ / 1e3, ctcss: _Ctcss = None,
                   dcs: _Dcs = None, ptt: bool = True,
                   wait: bool = True) -> None:
        """Send text in Morse code."""
        steps = _encode(lib.morse_encode, to.text(text), to.unsigned(wpm),
                        to.millihz(hz))
        with self._sending(ctcss, dcs, ptt, wait) as (dev, how):
            lib.device_send(dev, *steps, *how)

    def send_mpt1327(self, *codewords: int | str, sync: int | str = "SYNC",
                     ctcss: _Ctcss = None, dcs: _Dcs = None, ptt: bool = True,
                     wait: bool = True) -> None:
        """Send one MPT1327 message. A 48-bit codeword gains its checksum."""
        words = to.array(ctypes.c_uint64, map(to.codeword, codewords))
        framing = lib.ffsk_usual_framing()
        framing.sync = to.sync(sync)
        with self._sending(ctcss, dcs, ptt, wait) as (dev, how):
            lib.device_send_mpt1327(dev, words, len(words), framing, *how,
                                    None)

    def _send_burst(self, parser: Any, words: list[bytes | None],
                    *how: Any) -> None:
        burst = c.cmlradio_burst()
        parser(*words, burst)
        with self._sending(*how) as (dev, (subaudio, flags)):
            lib.device_send_burst(dev, burst, subaudio, flags)

    def send_mdc1200(self, op: int, arg: int, unit: int,
                     extra: int | None = None, *, ctcss: _Ctcss = None,
                     dcs: _Dcs = None, ptt: bool = True,
                     wait: bool = True) -> None:
        """Send an MDC1200 burst. extra is its second packet."""
        words = [b"%X" % op, b"%X" % arg, b"%X" % unit,
                 None if extra is None else b"%08X" % extra]
        self._send_burst(lib.parse_mdc1200, words, ctcss, dcs, ptt, wait)

    def send_fleetsync(self, fleet: int, unit: int, *, ctcss: _Ctcss = None,
                       dcs: _Dcs = None, ptt: bool = True,
                       wait: bool = True) -> None:
        """Send the FleetSync ID with which a unit starts an over."""
        self._send_burst(lib.parse_fleetsync, [b"%d-%d" % (fleet, unit)],
                         ctcss, dcs, ptt, wait)

    def send_fms(self, telegram: str, *, ctcss: _Ctcss = None,
                 dcs: _Dcs = None, ptt: bool = True,
                 wait: bool = True) -> None:
        """Send an FMS telegram, in hex as cmlctl send fms takes it."""
        self._send_burst(lib.parse_fms, [to.text(telegram)],
                         ctcss, dcs, ptt, wait)

    def _send_p25(self, frames: Any, length: int, cqpsk: bool, ptt: bool,
                  wait: bool) -> None:
        form = c.FORMAT_CQPSK if cqpsk else c.FORMAT_C4FM
        with self._sending(None, None, ptt, wait) as (dev, (_, flags)):
            lib.device_send_p25(dev, frames, length, form, flags, None)

    def send_p25_call(self, link_control: str, seconds: Quantity = 1, *,
                      nac: int = c.P25_DEFAULT_NAC, cqpsk: bool = False,
                      ptt: bool = True, wait: bool = True) -> None:
        """Send a test tone, as in "GRP_V_CH_USR,talkgroup=101,source=7"."""
        info = to.array(ctypes.c_uint8, to.p25(c.P25_LDU1, link_control))
        frames = (ctypes.c_uint8 * c.P25_MAX_QUEUED)()
        length = lib.p25_build_call(to.unsigned(nac, 12), info, to.ns(seconds),
                                    frames, len(frames))
        self._send_p25(frames, length, cqpsk, ptt, wait)

    def send_p25_tsbk(self, *blocks: str, nac: int = c.P25_DEFAULT_NAC,
                      cqpsk: bool = False, ptt: bool = True,
                      wait: bool = True) -> None:
        """Send one frame of up to three trunking blocks."""
        info = to.array(ctypes.c_uint8, b"".join(
            to.p25(c.P25_TSDU, block) for block in blocks))
        frame = (ctypes.c_uint8 * c.P25_MAX_FRAME)()
        length = lib.p25_build(to.unsigned(nac, 12), c.P25_TSDU, info,
                               len(info), None, frame)
        self._send_p25(frame, length, cqpsk, ptt, wait)
