# SPDX-License-Identifier: GPL-2.0
"""Each kind of report, as the simulated chips give it."""

import errno
import time

import cmlradio
from cmlradio import Event, EventType
from lab import RadioTest, needs_deadlines, selcall_scene


class Tones(RadioTest):
    def test_events_have_their_details(self):
        radio, chip = self.open("fx828")
        monitor = radio.monitor()
        monitor.add_ctcss(88.5, "100 Hz")
        self.assertTrue(monitor.read(timeout=0).snapshot)

        chip.play("0.1 1 tone 100 -15")
        tone = self.expect(monitor, Event, type=EventType.CTCSS, present=True)
        self.assertEqual(100, tone.hz)
        self.assertAlmostEqual(time.time(), tone.time, delta=1)

        with radio.key():
            radio.unkey(now=True)
            self.refused(errno.ECANCELED, "cancelled", radio.drain)
        self.expect(monitor, Event, type=EventType.PTT, reason="cancelled")

    def test_a_dcs_code_is_heard(self):
        radio, chip = self.open("fx828")
        monitor = radio.monitor()
        monitor.add_dcs("D023N")
        chip.play(f"0 {10 * 23 / 134.4:.6f} nrz -10 "
                  + f"{0x763813:023b}"[::-1] * 10)
        self.expect(monitor, Event, code="023N", present=True)

    def test_a_selcall_is_heard(self):
        radio, chip = self.open("fx828")
        monitor = radio.monitor()
        monitor.add_selcall("zvei1", address="12345")
        chip.play(*selcall_scene("12345"))
        call = self.expect(monitor, cmlradio.Selcall)
        self.assertEqual(("zvei1", ("12345",), "12345", "12345"),
                         (call.set, call.codes, call.tones, call.address))
        self.assertAlmostEqual(0.35, call.seconds, delta=0.05)

    def test_a_page_is_heard(self):
        radio, chip = self.open("cmx823")
        monitor = radio.monitor()
        monitor.add_pages("635", file=self.file(
            "[Tone1]\nDescription = Süd\nAtone = 1287\nBtone = 1180\n"))
        chip.play("0.5 1 tone 1287 0", "1.5 3 tone 1180 0")
        page = self.expect(monitor, cmlradio.Page)
        self.assertEqual(("Süd", (1287, 1180)), (page.name, page.hz))
        self.assertAlmostEqual(1, page.seconds[0], delta=0.1)


@needs_deadlines
class Modems(RadioTest):
    def transmit(self, send):
        """Have the FX429A send, and play that at the CMX880."""
        radio, sender = self.open("fx429a")
        send(radio)
        self.chip.play(*sender.sent())

    def setUp(self):
        radio, self.chip = self.open("cmx880")
        self.monitor = radio.monitor()

    def test_an_mpt1327_codeword_goes_from_one_chip_to_another(self):
        self.monitor.add_mpt1327(sender=cmlradio.Mpt1327Sender.CONTROLLER)
        self.transmit(lambda radio: radio.send_mpt1327(0x8C0AC8151348))
        word = self.expect(self.monitor, cmlradio.Mpt1327, ok=True)
        self.assertEqual((0x8C0AC8151348, "GTC", 42), (
            word.codeword >> 16, word.message, word.fields["channel"]))

    def test_ffsk_bytes_are_heard(self):
        self.monitor.add_ffsk(0xB433, 6)
        self.transmit(
            lambda radio: radio.send_mpt1327("8C0AC8151348", sync="B433"))
        part = self.expect(self.monitor, cmlradio.Ffsk)
        self.assertEqual((0xB433, 1200, 0, "8c0ac8151348", True), (
            part.sync, part.baud, part.offset, part.data.hex(), part.last))
