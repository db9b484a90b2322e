# SPDX-License-Identifier: GPL-2.0
"""Opening a device, its settings, and transmitting."""

import errno
import signal
import threading
import time

import cmlradio
from lab import RadioTest


class Opening(RadioTest):
    def test_each_device_is_listed_and_opens_by_its_path(self):
        listed = cmlradio.devices()
        self.assertEqual(["cmx823", "cmx880", "fx429a", "fx803", "fx828"],
                         sorted(info.chip for info in listed))
        for info in listed:
            with cmlradio.Device(info.path) as radio:
                self.assertEqual(info, radio.info)
                self.assertEqual(info.chip != "cmx823",
                                 cmlradio.Capability.TX in radio.capabilities)

    def test_a_bad_name_gets_the_librarys_message(self):
        self.refused(errno.ENODEV, "no device is called 'hill'; choose from",
                     cmlradio.Device, "hill")
        self.refused(errno.ENOTUNIQ, "several devices", cmlradio.Device)
        self.assertRaises(ValueError, cmlradio.Device, "")
        self.assertRaises(ValueError, cmlradio.Device, "fx828\0x")

    def test_a_closed_device_and_its_monitor_refuse_calls(self):
        with cmlradio.Device("fx828") as radio:
            monitor = radio.monitor()
        radio.close()
        self.assertRaisesRegex(ValueError, "device is closed", radio.stats)
        self.assertRaisesRegex(ValueError, "monitor is closed", monitor.read)

    def test_settings_change_together_or_not_at_all(self):
        radio, _ = self.open("fx828")
        self.change(radio, tx_ctcss=88.5, tail="120ms", refuse_busy=True)
        self.refused(errno.ERANGE, "out of range", radio.set,
                     {"tail": "1s", "tx-ctcss": 5})
        self.refused(errno.ENOENT, "volume", radio.get, "volume")
        self.assertEqual(["88.5 Hz", "120 ms", "on"],
                         [radio.settings()[name] for name in
                          ("tx-ctcss", "tail", "refuse-busy")])

    def test_a_read_only_device_changes_nothing(self):
        with cmlradio.Device("fx828", read_only=True) as radio:
            self.refused(errno.EBADF, "read", radio.reset)


class Keying(RadioTest):
    def setUp(self):
        self.radio, self.chip = self.open("fx828")
        self.change(self.radio, tail="2s")

    def test_a_block_is_keyed_with_its_tone_and_the_tail_follows(self):
        before = self.radio.stats()
        with self.radio.key(ctcss=88.5):
            self.assertEqual(("1", "ctcss"),
                             (self.chip["ptt"], self.chip["subaudio_tx"]))
        self.assertEqual("0", self.chip["ptt"])
        after = self.radio.stats()
        self.assertEqual(1, after["tx_keyups"] - before["tx_keyups"])
        self.assertGreater(after["tx_time_ns"] - before["tx_time_ns"], 2e9)

    def test_any_exception_unkeys_at_once(self):
        for error in (ZeroDivisionError, KeyboardInterrupt, SystemExit):
            with self.assertRaises(error), self.radio.key(dcs="023N"):
                self.assertEqual("dcs", self.chip["subaudio_tx"])
                start = time.monotonic()
                raise error
            self.assertEqual("0", self.chip["ptt"])
            self.assertLess(time.monotonic() - start, 1)

    def test_the_time_out_is_raised_unless_it_is_restarted(self):
        self.change(self.radio, tx_timeout="3s", tail=0)
        with self.radio.key():
            time.sleep(2)
            self.radio.restart_timeout()
            time.sleep(2)
        with self.assertRaisesRegex(TimeoutError, "tx-timeout is 3 s"):
            with self.radio.key():
                time.sleep(4)

    def test_a_refused_key_leaves_the_other_programs_alone(self):
        with self.radio.key(), cmlradio.Device("fx828") as other:
            self.refused(errno.EBUSY, "in use", other.key().__enter__)
            self.assertEqual("1", self.chip["ptt"])

    def test_a_signal_ends_a_send_only_if_its_handler_raises(self):
        self.addCleanup(signal.signal, signal.SIGALRM, signal.SIG_DFL)
        signal.signal(signal.SIGALRM, lambda *_: None)
        signal.alarm(1)
        start = time.monotonic()
        self.radio.send_tones((1000, 2))
        self.assertGreater(time.monotonic() - start, 4)

        signal.signal(signal.SIGALRM, signal.default_int_handler)
        signal.alarm(1)
        self.assertRaises(KeyboardInterrupt, self.radio.send_tones, (1000, 60))
        self.assertEqual("0", self.chip["ptt"])

    def test_another_thread_may_close_the_device_during_a_send(self):
        threading.Timer(1, self.radio.close).start()
        self.refused(errno.ECANCELED, "cancelled", self.radio.send_tones,
                     (1000, 60))
        self.assertEqual("0", self.chip["ptt"])

    def test_a_device_that_is_forgotten_unkeys(self):
        radio = cmlradio.Device("fx828")
        radio.send_tones((1000, 60), wait=False)
        self.assertEqual("1", self.chip["ptt"])
        del radio
        self.assertEqual("0", self.chip["ptt"])

    def test_a_bad_value_keys_nothing(self):
        keyups = self.chip["ptt_keyups"]
        # This one would be 1000 Hz if it were cut to 32 bits of millihertz.
        for hz in (-1000, 2**32 / 1000 + 1000, float("nan"), "loud"):
            self.assertRaises(OSError, self.radio.send_tones, (hz, 1))
        self.refused(errno.ERANGE, "the fx828 sends CTCSS from",
                     self.radio.send_tones, (1000, 1), ctcss=0)
        self.refused(errno.EINVAL, "'X'", self.radio.send_selcall, "zvei1",
                     "1234X")
        self.assertRaises(TypeError, self.radio.key(dcs=23).__enter__)
        self.assertRaises(ValueError,
                          self.radio.key(ctcss=100, dcs="023").__enter__)
        self.assertEqual(keyups, self.chip["ptt_keyups"])


class Sending(RadioTest):
    def test_a_selcall_goes_out_with_its_repeat_tone(self):
        radio, chip = self.open("fx828")
        self.change(radio, tx_ctcss=100)
        radio.send_selcall("zvei1", "11234", tone_length="40ms", ctcss=False)
        self.assert_sent(chip, 1060, 2600, 1160, 1270, 1400)

    def test_a_page_goes_out_without_ptt(self):
        radio, chip = self.open("fx803")
        keyups = chip["ptt_keyups"]
        radio.send_page("1287/1180", ptt=False)
        self.assert_sent(chip, 1287, 1180)
        self.assertEqual(keyups, chip["ptt_keyups"])

    def test_morse_goes_out(self):
        radio, chip = self.open("fx828")
        radio.send_morse("S", hz=700, wpm=25)
        self.assert_sent(chip, 700, 700, 700)

    def test_dtmf_and_a_pair_of_tones_go_out(self):
        radio, chip = self.open("fx803")
        radio.send_dtmf("1")
        radio.send_tones(((675, 1240), "200ms"))
        self.assert_sent(chip, 697, 1209, 675, 1240)
