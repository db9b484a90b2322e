// SPDX-License-Identifier: GPL-2.0
// lab:
// lab: --board polled
/* The CMX880's RSSI monitor, and the receiver that it wakes. */

#include <libgen.h>
#include <linux/iio/events.h>
#include <linux/iio/types.h>
#include <poll.h>

#include "cmx880.h"

#define RSSI(millivolt) ASSERT_EQ(0, sim_control(CHIP, "volts rssi %d", millivolt))

TEST_F(radio, a_reading_runs_the_monitor_only_while_it_takes)
{
	RSSI(1650);
	EXPECT_STREQ("128", radio_read_text(IIO("in_voltage0_raw")));
	EXPECT_STREQ("12.890625000", radio_read_text(IIO("in_voltage0_scale")));
	RSSI(825);
	EXPECT_EQ(825000, GET(RSSI));
	CHIP_HAS("rssi_monitor", "0");
	REFUSE(EACCES, RSSI, 0);

	ASSERT_EQ(0, radio_key(self->fd));
	EXPECT_EQ(0, GET(RSSI));
	EXPECT_STREQ("?", radio_read_text(IIO("in_voltage0_raw")));
}

TEST_F(radio, the_interval_can_change_while_the_monitor_runs)
{
	SET(THRESHOLD_RISING, 1);
	ASSERT_EQ(0, radio_write_text(IIO("in_voltage0_sampling_frequency"), "2000"));
	EXPECT_EQ(504500, GET(RSSI_INTERVAL));
	EXPECT_CLOSE(504500, sim_status(CHIP, "rssi_interval_ns"), 13000);
	EXPECT_EQ(0, strncmp("1982.16", radio_read_text(IIO("in_voltage0_sampling_frequency")), 7));
	CHIP_HAS("rssi_monitor", "1");
	EXPECT_EQ(-ERANGE, radio_write_text(IIO("in_voltage0_sampling_frequency"), "100"));
	EXPECT_EQ(-ERANGE, radio_write_text(IIO("in_voltage0_sampling_frequency"), "0"));
}

TEST_F(radio, crossings_have_hysteresis_and_reach_iio_too)
{
	struct pollfd wait = { .events = POLLIN };
	struct iio_event_data event;
	char node[64];

	snprintf(node, sizeof(node), "/dev/%s", basename(strdupa(IIO(""))));
	ASSERT_EQ(0, radio_ioctl(open(node, O_RDONLY), IIO_GET_EVENT_FD_IOCTL, &wait.fd));
	ASSERT_EQ(0, radio_write_text(IIO("events/in_voltage0_thresh_rising_value"), "100"));
	ASSERT_EQ(0, radio_write_text(IIO("events/in_voltage0_thresh_falling_value"), "60"));
	EXPECT_STREQ("40", radio_read_text(IIO("events/in_voltage0_thresh_rising_hysteresis")));
	EXPECT_EQ(-ERANGE, radio_write_text(IIO("events/in_voltage0_thresh_falling_value"), "100"));

	RSSI(1000);
	ASSERT_EQ(0, radio_write_text(IIO("events/in_voltage0_thresh_rising_en"), "1"));
	SET(THRESHOLD_FALLING, 1);
	EXPECT_EQ(0x643c, sim_register(CHIP, 0xb2));
	EXPECT_NO(THRESHOLD, 50);

	RSSI(1400);
	AWAIT(1, THRESHOLD);
	ASSERT_EQ(1, poll(&wait, 1, SOON_MS));
	ASSERT_EQ(sizeof(event), read(wait.fd, &event, sizeof(event)));
	EXPECT_EQ(IIO_EV_DIR_RISING, IIO_EVENT_CODE_EXTRACT_DIR(event.id));

	/* Neither a dip within the hysteresis nor a transmission is a crossing. */
	ASSERT_EQ(0, radio_key(self->fd));
	ASSERT_EQ(0, unkey_now(self->fd));
	sim_sleep_ms(20);
	RSSI(850);
	EXPECT_NO(THRESHOLD, 50);
	RSSI(700);
	AWAIT(0, THRESHOLD);
}

TEST_F(radio, the_receiver_sleeps_until_there_is_a_signal)
{
	int round;

	SET(RSSI_WAKE, 1);
	SET(SQUELCH, CMLRADIO_SQUELCH_TONE);
	ASSERT_EQ(0, radio_listen(self->fd, CMLRADIO_DECODER_CTCSS, 88500));
	ASSERT_EQ(0, radio_listen(self->fd, CMLRADIO_DECODER_CTCSS, 100000));
	ASSERT_EQ(0, sim_play(CHIP, "0 600 tone 100 -20"));

	for (round = 0; round < 2; round++) {
		EXPECT_NO(CTCSS, 500);
		EXPECT_EQ(0, sim_status(CHIP, "rx"));
		EXPECT_EQ(NULL, strstr(sim_status_text(CHIP, "blocks"), "adc"));

		RSSI(2500);
		AWAIT(1, CTCSS);
		AWAIT(1, SQUELCH);
		GET(SQUELCH);
		CHIP_HAS("audio", "passing");
		RSSI(100);
		AWAIT(0, CTCSS);
	}
}

TEST_F(radio, it_wakes_in_time_for_a_message_and_the_fall_ends_it)
{
	struct cmlradio_decoder stream = radio_decoder(CMLRADIO_DECODER_FFSK, 0);
	int frames = frames_open(self->fd, 0);
	struct frame frame;

	NEEDS_DEADLINES();
	SET(RSSI_WAKE, 1);
	stream.mode = CMLRADIO_FFSK_STREAM;
	ASSERT_EQ(0, set_decoder(self->fd, stream));
	ASSERT_EQ(0, sim_play(CHIP, "0.1 0 volts rssi 2500\n"
				    "0.1 0.04 ffsk 1200 0 "
				    "101010101010101011000100110101110001001000110100\n"
				    "0.146 0 volts rssi 0\n"));
	ASSERT_EQ(0, frame_read(frames, &frame, SOON_MS));
	EXPECT_STREQ("1234", frame_hex(&frame));
	EXPECT_EQ(CMLRADIO_FRAME_FIRST | CMLRADIO_FRAME_LAST, frame.head.flags);
	close(frames);
}

TEST_F(radio, p25_needs_the_interrupt)
{
	bool polled = !(radio_caps(self->fd) & CMLRADIO_CAP_IRQ);
	struct frame frame = { .head = { .format = CMLRADIO_FORMAT_C4FM, .length = 2 } };

	EXPECT_EQ(polled ? -EOPNOTSUPP : 0, radio_listen(self->fd, CMLRADIO_DECODER_C4FM, 0));
	EXPECT_EQ(polled ? -EOPNOTSUPP : 0, frame_write(self->fd, &frame));
	EXPECT_EQ(!polled, sim_status(CHIP, "ptt_keyups"));
}

TEST_HARNESS_MAIN
