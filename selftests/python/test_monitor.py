# SPDX-License-Identifier: GPL-2.0
"""A monitor's life: loops, asyncio, closing, losses and the example."""

import asyncio
import errno
import os
import pathlib
import re
import subprocess
import sys
import textwrap
import threading
import time
import types

import cmlradio
from lab import RadioTest, selcall_scene

MANUAL = pathlib.Path("/manual")


class Reading(RadioTest):
    def setUp(self):
        self.radio, self.chip = self.open("fx828")
        self.monitor = self.radio.monitor()
        self.monitor.add_selcall("zvei1")

    def test_a_read_times_out_without_spinning(self):
        while self.monitor.read(timeout=0):
            pass
        start, start_cpu = time.monotonic(), time.process_time()
        self.assertIsNone(self.monitor.read(timeout=5))
        self.assertAlmostEqual(5, time.monotonic() - start, delta=0.5)
        self.assertLess(time.process_time() - start_cpu, 0.5)

    def test_a_loop_ends_when_another_thread_closes_the_device(self):
        self.chip.play(*selcall_scene("12345"))
        threading.Timer(3, self.radio.close).start()
        self.assertEqual([("12345",)], [
            report.codes for report in self.monitor
            if isinstance(report, cmlradio.Selcall)])

    def test_asyncio_reads_two_devices_and_a_cancel_loses_nothing(self):
        other, other_chip = self.open("fx803")
        second = other.monitor()
        second.add_selcall("zvei1")

        async def calls(monitor):
            return [report.codes[0] async for report in monitor
                    if isinstance(report, cmlradio.Selcall)]

        async def main():
            with self.assertRaises(TimeoutError):
                await asyncio.wait_for(calls(second), 1)
            self.assertIsNone(await second.read_async(timeout=1))
            both = asyncio.gather(calls(self.monitor), calls(second))
            self.chip.play(*selcall_scene("12345"))
            other_chip.play(*selcall_scene("54321"))
            await asyncio.sleep(3)
            self.monitor.close()
            other.close()
            return await asyncio.wait_for(both, 1)

        self.assertEqual([["12345"], ["54321"]], asyncio.run(main()))

    def test_a_device_has_one_monitor_which_gives_everything_back(self):
        self.refused(errno.EBUSY, "has a monitor", self.radio.monitor)
        self.refused(errno.EBUSY, "already uses", self.monitor.add_tones, 1750)
        self.monitor.close()

        descriptors = os.listdir("/proc/self/fd")
        with cmlradio.Device("fx828") as radio:
            radio.monitor().add_tones(1750)
        self.assertEqual(descriptors, os.listdir("/proc/self/fd"))

    def test_events_are_lost_only_by_a_monitor_that_is_not_read(self):
        def flood():
            for _ in range(135):
                self.radio.send_tones((1000, 0.001), ptt=False)
            return self.radio.stats()["own_events_lost"]

        self.change(self.radio, lead_in=0, tail=0)
        lost = flood()
        overflow = self.expect(self.monitor, cmlradio.Event,
                               type=cmlradio.EventType.OVERFLOW, loss=True)
        self.assertGreaterEqual(overflow.lost, lost)
        self.monitor.close()
        self.assertEqual(overflow.lost, flood())

    def test_a_call_that_has_ended_comes_before_the_error_of_an_unbind(self):
        device = pathlib.Path("/sys/class/cmlradio", self.radio.info.name,
                              "device").resolve()
        driver = (device / "driver").resolve()
        self.chip.play(*selcall_scene("12345"))
        time.sleep(0.75)
        (driver / "unbind").write_text(device.name)
        self.addCleanup((driver / "bind").write_text, device.name)

        self.expect(self.monitor, cmlradio.Selcall)
        self.refused(errno.ENODEV, "gone", list, self.monitor)


class Manual(RadioTest):
    def run_blocks(self, **names):
        """Run the blocks of code on the manual's page; return their names."""
        page = (MANUAL / "api/python.rst").read_text()
        names.update(cmlradio=cmlradio, asyncio=asyncio)
        for block in re.findall(r":: python\n\n((?:    .*\n)+)", page):
            exec(textwrap.dedent(block), names)
        return names

    def test_the_code_in_the_manual_sends_and_answers_a_call(self):
        radio, chip = self.open("fx828")
        self.change(radio, tx_ctcss="off", tail="50ms")
        played = []
        names = self.run_blocks(subprocess=types.SimpleNamespace(
            run=lambda *_, check: played.append(chip["subaudio_tx"])))
        self.assertEqual(["dcs"], played)

        radio.set(tx_ctcss="off")
        chip.control("clear capture")
        chip.play(*selcall_scene("12345", start=2))
        with self.assertRaises(TimeoutError):
            asyncio.run(asyncio.wait_for(names["watch"]("fx828"), 5))
        self.assert_sent(chip, 1530, 1400, 1270, 1160, 1060)

    def test_the_example_prints_a_page(self):
        radio, chip = self.open("cmx823")
        pagers = self.file("[Tone1]\nDescription = Station 4\n"
                           "Atone = 1287\nBtone = 1180\n")
        example = MANUAL / "setup/recipes/pages.py"
        self.assertEqual(10, len(example.read_text().splitlines()))

        # The page comes again and again, so the example may start at any time.
        chip.play(*(f"{6 * i + start} {seconds} tone {hz} 0" for i in range(20)
                    for start, seconds, hz in ((0, 1, 1287), (1, 3, 1180))))
        with subprocess.Popen(
                ["timeout", "120", sys.executable, "-B", example, "cmx823",
                 pagers], stdout=subprocess.PIPE, text=True) as process:
            line = process.stdout.readline()
            process.terminate()
        self.assertEqual("Station 4 1287.0 1180.0\n", line)
