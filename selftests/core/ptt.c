// SPDX-License-Identifier: GPL-2.0
/* Who may key the transmitter, and all that unkeys it, on every chip that has one. */

#include <signal.h>

#include "radio-fixture.h"

RADIO_TRANSMITTERS(radio);

static int64_t keyed_ns(const char *chip)
{
	return sim_status(chip, "ptt_off_ns") - sim_status(chip, "ptt_on_ns");
}

TEST_F(radio, the_tail_follows_unkeying)
{
	struct cmlradio_event event;
	int64_t unkey_ns;

	ASSERT_EQ(0, radio_set(self->fd, CMLRADIO_CTRL_TAIL, 300 * RADIO_MS));
	ASSERT_EQ(0, radio_key(self->fd));
	EXPECT_EQ(1, sim_status(self->chip, "ptt"));
	EXPECT_EQ(1, radio_await_state(self->other, CMLRADIO_EVENT_PTT, 0));

	unkey_ns = sim_now_ns();
	ASSERT_EQ(0, radio_ioctl_u32(self->fd, CMLRADIO_UNKEY, 0));
	EXPECT_EQ(0, radio_ioctl(self->fd, CMLRADIO_DRAIN, NULL));
	EXPECT_EQ(0, sim_status(self->chip, "ptt"));
	EXPECT_TIME(unkey_ns + 300 * RADIO_MS, sim_status(self->chip, "ptt_off_ns"), RADIO_MS);

	ASSERT_EQ(0, radio_await(self->other, CMLRADIO_EVENT_PTT, &event, 0));
	EXPECT_EQ(0, event.flags);
	EXPECT_EQ(CMLRADIO_REASON_DONE, event.reason);
}

TEST_F(radio, a_timed_key_ends_by_itself)
{
	struct cmlradio_key key = { .duration_ns = 400 * RADIO_MS };

	ASSERT_EQ(0, radio_ioctl(self->fd, CMLRADIO_KEY, &key));
	EXPECT_EQ(0, radio_ioctl(self->fd, CMLRADIO_DRAIN, NULL));
	EXPECT_TIME(450 * RADIO_MS, keyed_ns(self->chip), RADIO_MS);
}

TEST_F(radio, keying_again_in_the_tail_keeps_the_carrier_up)
{
	ASSERT_EQ(0, radio_set(self->fd, CMLRADIO_CTRL_TAIL, 1000 * RADIO_MS));
	ASSERT_EQ(0, radio_key(self->fd));
	ASSERT_EQ(0, radio_ioctl_u32(self->fd, CMLRADIO_UNKEY, 0));
	ASSERT_EQ(0, radio_key(self->fd));
	sim_sleep_ms(1200);
	EXPECT_EQ(1, sim_status(self->chip, "ptt"));
	EXPECT_EQ(1, sim_status(self->chip, "ptt_keyups"));

	EXPECT_EQ(0, radio_ioctl_u32(self->fd, CMLRADIO_UNKEY, CMLRADIO_UNKEY_NOW));
	EXPECT_EQ(0, sim_status(self->chip, "ptt"));
	EXPECT_EQ(-ECANCELED, radio_ioctl(self->fd, CMLRADIO_DRAIN, NULL));
}

TEST_F(radio, the_time_out_unkeys_and_the_next_key_works)
{
	EXPECT_EQ(180 * RADIO_S, radio_get(self->fd, CMLRADIO_CTRL_TX_TIMEOUT));
	EXPECT_EQ(-ERANGE, radio_set(self->fd, CMLRADIO_CTRL_TX_TIMEOUT, 0));
	ASSERT_EQ(0, radio_set(self->fd, CMLRADIO_CTRL_TX_TIMEOUT, RADIO_S));
	ASSERT_EQ(0, radio_key(self->fd));

	/* Neither keying again nor a longer limit puts it off. */
	sim_sleep_ms(200);
	EXPECT_EQ(0, radio_key(self->fd));
	EXPECT_EQ(0, radio_set(self->fd, CMLRADIO_CTRL_TX_TIMEOUT, 100 * RADIO_S));

	EXPECT_EQ(0, radio_await(self->other, CMLRADIO_EVENT_TX_TIMEOUT, NULL, SOON_MS));
	EXPECT_EQ(0, sim_status(self->chip, "ptt"));
	EXPECT_TIME(RADIO_S, keyed_ns(self->chip), RADIO_MS);
	EXPECT_EQ(-ETIMEDOUT, radio_ioctl(self->fd, CMLRADIO_DRAIN, NULL));
	EXPECT_EQ(1, radio_stats(self->fd).tx_timeouts);

	EXPECT_EQ(0, radio_key(self->other));
	EXPECT_EQ(1, sim_status(self->chip, "ptt"));
}

TEST_F(radio, the_transmitter_belongs_to_one_file)
{
	int bystander = radio_open(self->chip, O_RDWR);

	ASSERT_EQ(0, radio_key(self->fd));
	EXPECT_EQ(-EBUSY, radio_key(self->other));
	EXPECT_EQ(-EBUSY, radio_ioctl_u32(self->other, CMLRADIO_UNKEY, CMLRADIO_UNKEY_NOW));
	EXPECT_EQ(-EBUSY, radio_set(self->other, CMLRADIO_CTRL_TX_TIMEOUT, RADIO_S));
	EXPECT_EQ(-EBUSY, radio_ioctl(self->other, CMLRADIO_RESET, NULL));
	close(bystander);
	EXPECT_EQ(1, sim_status(self->chip, "ptt"));
}

TEST_F(radio, a_reservation_lasts_between_transmissions)
{
	ASSERT_EQ(0, radio_ioctl_u32(self->fd, CMLRADIO_RESERVE_TX, 1));
	ASSERT_EQ(0, radio_key(self->fd));
	ASSERT_EQ(0, radio_ioctl_u32(self->fd, CMLRADIO_UNKEY, CMLRADIO_UNKEY_NOW));
	EXPECT_EQ(-EBUSY, radio_key(self->other));
	ASSERT_EQ(0, radio_ioctl_u32(self->fd, CMLRADIO_RESERVE_TX, 0));
	EXPECT_EQ(0, radio_key(self->other));
}

TEST_F(radio, no_ptt_leaves_the_line_alone)
{
	struct cmlradio_key key = { .flags = CMLRADIO_TX_NO_PTT };

	ASSERT_EQ(0, radio_ioctl(self->fd, CMLRADIO_KEY, &key));
	EXPECT_EQ(-EBUSY, radio_key(self->fd));
	EXPECT_EQ(0, sim_status(self->chip, "ptt_keyups"));
}

TEST_F(radio, ptt_only_keys_the_line_and_pauses_no_decoder)
{
	struct cmlradio_key key = { .flags = CMLRADIO_TX_PTT_ONLY | CMLRADIO_TX_NO_PTT };

	EXPECT_EQ(-EINVAL, radio_ioctl(self->fd, CMLRADIO_KEY, &key));
	key.flags = CMLRADIO_TX_PTT_ONLY;
	key.subaudio.type = CMLRADIO_SUBAUDIO_CTCSS;
	key.subaudio.freq_millihz = 88500;
	EXPECT_EQ(-EINVAL, radio_ioctl(self->fd, CMLRADIO_KEY, &key));

	key.subaudio = (struct cmlradio_subaudio){};
	radio_listen(self->fd, CMLRADIO_DECODER_CTCSS, 88500);
	ASSERT_EQ(0, radio_key(self->fd));
	ASSERT_EQ(0, radio_ioctl(self->fd, CMLRADIO_KEY, &key));
	EXPECT_FALSE(radio_snapshot(self->other, CMLRADIO_EVENT_RX_PAUSE).flags &
		     CMLRADIO_EVENT_PRESENT);
	EXPECT_EQ(1, sim_status(self->chip, "ptt"));
	EXPECT_EQ(1, sim_status(self->chip, "ptt_keyups"));
}

TEST_F(radio, a_transmission_without_ptt_has_an_end_event)
{
	struct cmlradio_key key = { .duration_ns = 50 * RADIO_MS, .flags = CMLRADIO_TX_NO_PTT };
	struct cmlradio_event event;

	ASSERT_EQ(0, radio_ioctl(self->fd, CMLRADIO_KEY, &key));
	ASSERT_EQ(0, radio_await(self->other, CMLRADIO_EVENT_TX_END, &event, SOON_MS));
	EXPECT_EQ(CMLRADIO_REASON_DONE, event.reason);
}

TEST_F(radio, no_ptt_cannot_carry_a_keyed_tail_on)
{
	struct cmlradio_key key = { .flags = CMLRADIO_TX_NO_PTT };

	ASSERT_EQ(0, radio_set(self->fd, CMLRADIO_CTRL_TAIL, 20 * RADIO_S));
	ASSERT_EQ(0, radio_key(self->fd));
	ASSERT_EQ(0, radio_ioctl_u32(self->fd, CMLRADIO_UNKEY, 0));
	EXPECT_EQ(-EBUSY, radio_ioctl(self->fd, CMLRADIO_KEY, &key));
}

TEST_F(radio, a_busy_channel_refuses_a_key_only_if_asked_to)
{
	ASSERT_EQ(0, sim_control(self->chip, "pin cos 1"));
	ASSERT_EQ(1, radio_await_state(self->fd, CMLRADIO_EVENT_CARRIER, SOON_MS));
	ASSERT_EQ(0, radio_set(self->fd, CMLRADIO_CTRL_REFUSE_BUSY, 1));
	EXPECT_EQ(-EAGAIN, radio_key(self->fd));
	EXPECT_EQ(0, sim_status(self->chip, "ptt_keyups"));

	ASSERT_EQ(0, radio_set(self->fd, CMLRADIO_CTRL_REFUSE_BUSY, 0));
	EXPECT_EQ(0, radio_key(self->fd));
}

TEST_F(radio, a_lost_write_of_ptt_is_repeated)
{
	ASSERT_EQ(0, sim_control(self->chip, "ptt-error 2"));
	ASSERT_EQ(0, radio_key(self->fd));
	EXPECT_EQ(1, sim_status(self->chip, "ptt"));

	ASSERT_EQ(0, sim_control(self->chip, "ptt-error 2"));
	ASSERT_EQ(0, radio_ioctl_u32(self->fd, CMLRADIO_UNKEY, CMLRADIO_UNKEY_NOW));
	EXPECT_EQ(0, sim_status(self->chip, "ptt"));
	EXPECT_EQ(0, radio_stats(self->fd).faults);
}

TEST_F(radio, ptt_that_does_not_rise_is_an_error_and_a_fault)
{
	struct cmlradio_event event;

	ASSERT_EQ(0, sim_control(self->chip, "ptt-error forever"));
	EXPECT_EQ(-ENOLINK, radio_key(self->fd));
	ASSERT_EQ(0, radio_await(self->other, CMLRADIO_EVENT_FAULT, &event, 0));
	EXPECT_EQ(CMLRADIO_FAULT_PTT, event.fault);

	ASSERT_EQ(0, sim_control(self->chip, "clear faults"));
	EXPECT_EQ(0, radio_key(self->other));
}

TEST_F(radio, ptt_that_does_not_drop_is_a_fault_until_it_does)
{
	int fd = radio_open(self->chip, O_RDWR);
	struct cmlradio_event event;

	ASSERT_EQ(0, radio_key(fd));
	ASSERT_EQ(0, sim_control(self->chip, "ptt-error forever"));
	close(fd);
	ASSERT_EQ(0, radio_await(self->other, CMLRADIO_EVENT_FAULT, &event, SOON_MS));
	EXPECT_EQ(CMLRADIO_EVENT_PRESENT, event.flags);
	EXPECT_EQ(CMLRADIO_FAULT_PTT, event.fault);
	EXPECT_EQ(-ENOLINK, radio_key(self->fd));

	sim_sleep_ms(100);
	ASSERT_EQ(0, sim_control(self->chip, "clear faults"));
	EXPECT_EQ(0, radio_await_state(self->other, CMLRADIO_EVENT_FAULT, SOON_MS));
	EXPECT_EQ(0, sim_status(self->chip, "ptt"));
	EXPECT_EQ(1, radio_stats(self->fd).faults);
}

TEST_F(radio, kill_9_drops_ptt_within_10_ms)
{
	pid_t child = fork();
	int64_t kill_ns;

	ASSERT_GE(child, 0);
	if (!child) {
		radio_key(radio_open(self->chip, O_RDWR));
		pause();
		_exit(1);
	}

	EXPECT_EQ(1, radio_await_state(self->fd, CMLRADIO_EVENT_PTT, SOON_MS));
	kill_ns = sim_now_ns();
	kill(child, SIGKILL);
	waitpid(child, NULL, 0);
	EXPECT_EQ(0, sim_status(self->chip, "ptt"));
	EXPECT_TIME(kill_ns, sim_status(self->chip, "ptt_off_ns"), 10 * RADIO_MS);
	TH_LOG("%lld us", (long long)(sim_status(self->chip, "ptt_off_ns") - kill_ns) / 1000);
}

TEST_F(radio, suspend_unkeys_and_resume_does_not_key)
{
	ASSERT_EQ(0, radio_key(self->fd));
	ASSERT_EQ(0, radio_suspend());
	EXPECT_EQ(0, sim_status(self->chip, "ptt"));
	EXPECT_EQ(1, sim_status(self->chip, "ptt_keyups"));
	EXPECT_EQ(-ESHUTDOWN, radio_ioctl(self->fd, CMLRADIO_DRAIN, NULL));
	EXPECT_EQ(0, radio_key(self->fd));
}

TEST_F(radio, ptt_drops_even_if_the_bus_is_dead)
{
	int fd = radio_open(self->chip, O_RDWR);

	ASSERT_EQ(0, radio_key(fd));
	ASSERT_EQ(0, sim_control(self->chip, "spi-error 1 forever"));
	close(fd);
	EXPECT_EQ(0, sim_status(self->chip, "ptt"));

	/* Once the driver knows of the fault, it keys no more. */
	EXPECT_EQ(-EIO, radio_ioctl(self->fd, CMLRADIO_RESET, NULL));
	EXPECT_EQ(-EIO, radio_key(self->fd));
	EXPECT_EQ(1, sim_status(self->chip, "ptt_keyups"));
}

TEST_HARNESS_MAIN
