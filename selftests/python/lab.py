# SPDX-License-Identifier: GPL-2.0
"""The simulated chips, for the tests of the Python binding."""

import os
import pathlib
import tempfile
import unittest

import cmlradio

ZVEI1 = {"1": 1060, "2": 1160, "3": 1270, "4": 1400, "5": 1530}

needs_deadlines = unittest.skipIf(os.environ.get("CML_LAB_SLOW"),
                                  "the guest is too slow")


class Chip:
    def __init__(self, name):
        self.files = pathlib.Path("/sys/kernel/debug/cml-sim", name)

    def __getitem__(self, key):
        lines = (self.files / "status").read_text().splitlines()
        return dict(line.split("=", 1) for line in lines)[key]

    def control(self, command):
        (self.files / "control").write_text(command + "\n")

    def play(self, *lines):
        (self.files / "scene").write_text("\n".join(lines) + "\n")
        self.control("play")

    def sent(self):
        """Return what the chip has sent, as the lines of a scene."""
        return (self.files / "capture").read_text().splitlines()

    def tones_sent(self):
        return [round(float(words[3])) for words in map(str.split, self.sent())
                if words[2:3] == ["tone"]]


def selcall_scene(digits, start=0.2):
    return [f"{start + 0.07 * i:.2f} 0.07 tone {ZVEI1[digit]} 0"
            for i, digit in enumerate(digits)]


class RadioTest(unittest.TestCase):
    def open(self, name):
        """Return a device and its chip, and leave both as they were found."""
        radio = self.enterContext(cmlradio.Device(name))
        chip = Chip(name)
        chip.control("clear capture")
        self.addCleanup(chip.control, "stop")
        return radio, chip

    def change(self, radio, **settings):
        before = {name: radio.get(name) for name in settings}

        def restore():
            with cmlradio.Device(radio.info.path) as again:
                again.set(before)

        self.addCleanup(restore)
        radio.set(**settings)

    def file(self, text):
        file = self.enterContext(tempfile.NamedTemporaryFile("w"))
        file.write(text)
        file.flush()
        return pathlib.Path(file.name)

    def expect(self, monitor, kind, **wanted):
        """Return the next change that is of that class and has those values.
        """
        seen = []
        while report := monitor.read(timeout=10):
            if type(report) is kind and not report.snapshot and all(
                    getattr(report, k) == v for k, v in wanted.items()):
                return report
            seen.append(report)
        self.fail(f"no {kind.__name__} with {wanted} among {seen}")

    def assert_sent(self, chip, *wanted):
        sent = chip.tones_sent()
        self.assertEqual(len(wanted), len(sent), sent)
        for hz, got in zip(wanted, sent):
            self.assertAlmostEqual(hz, got, delta=hz / 100)

    def refused(self, number, pattern, function, *args, **kwargs):
        with self.assertRaisesRegex(OSError, pattern) as caught:
            function(*args, **kwargs)
        self.assertEqual(number, caught.exception.errno)
