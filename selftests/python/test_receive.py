# SPDX-License-Identifier: GPL-2.0
"""Each kind of report, as the simulated chips give it."""

import errno
import time

import cmlradio
from cmlradio import BurstProtocol, Event, EventType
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
        start = self.expect(monitor, cmlradio.PageStart, name="Süd")
        page = self.expect(monitor, cmlradio.Page)
        self.assertEqual(("Süd", (1287, 1180)), (page.name, page.hz))
        self.assertAlmostEqual(1, page.seconds[0], delta=0.1)
        self.assertLess(start.seconds[1], page.seconds[1] - 1)

    def test_calls_and_pages_share_a_decoder_and_a_repeat_is_left_out(self):
        radio, chip = self.open("fx803")
        monitor = radio.monitor()
        monitor.add_selcall_and_pages("zvei1", skip_bad=True, file=self.file(
            "[Tone1]\nAtone = 1287\nBtone = 1180\n"
            "[Tone2]\nAtone = high\nBtone = 1180\n"))
        monitor.ignore_repeats(10)
        self.assertIn("high", "".join(monitor.warnings()))

        chip.play(*selcall_scene("12345"), *selcall_scene("12345", start=2),
                  "4 1 tone 1287 0", "5 3 tone 1180 0")
        heard = iter(lambda: monitor.read(timeout=5), None)
        self.assertEqual(["Selcall", "PageStart", "Page"], [
            type(report).__name__ for report in heard
            if not isinstance(report, Event)])

    def test_a_selcall_has_its_status_and_a_list_has_its_name(self):
        radio, chip = self.open("fx828")
        monitor = radio.monitor()
        monitor.add_selcall("zvei1")
        chip.play(*selcall_scene("12345"), *selcall_scene("2", start=0.7))
        call = self.expect(monitor, cmlradio.Selcall, status="2")

        names = cmlradio.Names(self.file("12345,Fire\n1A2B,Van\n7,Ann\n"))
        names.load(self.file("101,Police\n"), talkgroups=True)
        self.assertEqual(["Fire", "Van", "Ann", "Police", None], [
            names.code(call.codes[0]), names.unit(0x1A2B), names.radio(7),
            names.talkgroup(101), names.talkgroup(7)])
        self.refused(errno.ENOENT, "none.csv", names.load, "none.csv")


@needs_deadlines
class Modems(RadioTest):
    def transmit(self, send):
        """Have the FX429A send, and play that at the CMX880."""
        radio, sender = self.open("fx429a")
        send(radio)
        self.chip.play(*sender.sent())

    def setUp(self):
        self.radio, self.chip = self.open("cmx880")
        self.monitor = self.radio.monitor()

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

    def test_mdc1200_and_fleetsync_are_heard_together(self):
        self.monitor.add_bursts(BurstProtocol.MDC1200, BurstProtocol.FLEETSYNC)
        self.transmit(lambda radio: (
            radio.send_mdc1200(0x01, 0x80, 0x1828),
            radio.send_fleetsync(107, 1772),
            radio.send_mdc1200(0x35, 0x89, 1, 0x1A2B)))
        self.expect(self.monitor, cmlradio.Mdc1200, op=1, arg=0x80,
                    unit=0x1828, extra=None, operation="ptt-id")
        self.expect(self.monitor, cmlradio.FleetSync, fleet=107, unit=1772)
        self.expect(self.monitor, cmlradio.Mdc1200, unit=1, extra=0x1A2B)

    def test_an_fms_telegram_is_heard(self):
        self.monitor.add_bursts(BurstProtocol.FMS)
        self.transmit(lambda radio: radio.send_fms("6312345637"))
        self.expect(self.monitor, cmlradio.Fms, id="63123456", status=3,
                    model=1, to_vehicle=True, info=2)

    def test_a_burst_that_fails_its_check_is_told(self):
        self.monitor.add_bursts(BurstProtocol.FLEETSYNC)
        self.chip.play("0.1 0.26666 ffsk 1200 0 " + "10" * 16
                       + f"{0x23EB:016b}" + "1101" * 68)
        self.expect(self.monitor, cmlradio.BurstDamaged,
                    protocol=BurstProtocol.FLEETSYNC)

    def test_a_p25_call_is_heard_with_its_voice(self):
        self.radio.send_p25_call("GRP_V_CH_USR,talkgroup=101,source=7", 0.3,
                                 nac=0x140)
        self.monitor.add_p25(voice=True)
        self.chip.play(*self.chip.sent())
        frame = self.expect(self.monitor, cmlradio.P25, nac=0x140, duid="LDU1")
        self.assertEqual([18] * 9, [len(part) for part in frame.voice])
        call = self.expect(self.monitor, cmlradio.P25Call, nac=0x140)
        self.assertEqual((101, 7), (call.fields["talkgroup"],
                                    call.fields["source"]))
        self.assertIs(False, call.fields["encrypted"])

    def test_a_trunking_block_is_heard(self):
        self.radio.send_p25_tsbk("GRP_V_CH_GRANT,channel=1-204,talkgroup=101")
        self.monitor.add_p25()
        self.chip.play(*self.chip.sent())
        block = self.expect(self.monitor, cmlradio.P25Tsbk, nac=0x293)
        self.assertEqual(("GRP_V_CH_GRANT", "1-204", 101), tuple(
            block.fields[key] for key in ("message", "channel", "talkgroup")))
