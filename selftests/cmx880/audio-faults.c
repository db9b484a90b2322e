// SPDX-License-Identifier: GPL-2.0
// lab: --board cmx880-fsb
/* What befalls the CMX880's audio streams: lateness, clashes, faults, suspend and unbind. */

#include <sched.h>
#include <sys/wait.h>

#include "audio.h"

FIXTURE(stream) {
	int fd;
	int pcm;
};

FIXTURE_VARIANT(stream) {
	const char *card;
	unsigned int channels;
	bool capture;
};

FIXTURE_VARIANT_ADD(stream, cbus_capture) { CBUS_CARD, 1, true };
FIXTURE_VARIANT_ADD(stream, cbus_playback) { CBUS_CARD, 1, false };
FIXTURE_VARIANT_ADD(stream, fsb_capture) { FSB_CARD, 2, true };
FIXTURE_VARIANT_ADD(stream, fsb_playback) { FSB_CARD, 2, false };

/* Enough to have to wait for the chip, whichever the direction. */
#define RUN()	pcm_run(self->pcm, variant->capture, variant->capture ? 2 : PERIODS + 1)

static bool is_streaming(bool capture)
{
	return sim_status_is(CHIP, capture ? "rx_data" : "tx_data", "voice");
}

/*
 * The driver writes a sample that is due before it asks whether it is wanted. In a
 * slow guest it can be a whole sample out, and then replaces one, which it counts as lost.
 */
static int64_t violations(void)
{
	int64_t count = sim_violations(CHIP);

	if (lab_slow())
		count -= sim_status(CHIP, "violations_busy");
	sim_clear(CHIP);
	return count;
}

/* Xruns for lateness are off, so that these also hold where no deadline does. */
FIXTURE_SETUP(stream)
{
	self->fd = radio_open_fresh(CHIP);
	ASSERT_LE(0, self->fd);
	self->pcm = pcm_open(variant->card, variant->channels, variant->capture, false);
	ASSERT_LE(0, self->pcm);
	ASSERT_EQ(0, RUN());
}

FIXTURE_TEARDOWN(stream)
{
	close(self->pcm);
	close(self->fd);
	EXPECT_EQ(0, violations());
	sim_control(CHIP, "clear faults");
}

TEST_F(stream, an_unbind_ends_it_and_drops_ptt_while_its_file_is_open)
{
	int status, ret;
	pid_t child;

	ASSERT_EQ(0, radio_key(self->fd));
	/* ASoC holds an unbind up until the file closes. */
	child = fork();
	if (!child) {
		close(self->pcm);
		sim_sleep_ms(20);
		_exit(!!radio_unbind(CHIP));
	}

	do
		ret = pcm_run(self->pcm, variant->capture, 200);
	while (ret == -EPIPE && !(ret = pcm_prepare(self->pcm)));
	/* EBADFD is ALSA's word to one that it wakes in a transfer. */
	EXPECT_TRUE(ret == -ENODEV || ret == -EBADFD) TH_LOG("error %d", ret);
	EXPECT_EQ(0, sim_await(CHIP, "ptt", 0, 5000));
	EXPECT_EQ(0, sim_await(CHIP, "powered", 0, 5000));

	if (variant->channels == 2)
		close(self->pcm);
	ASSERT_EQ(child, waitpid(child, &status, 0));
	EXPECT_EQ(0, status);
	if (variant->channels == 1) {
		EXPECT_EQ(-ENODEV, pcm_prepare(self->pcm));
		close(self->pcm);
	}

	ASSERT_EQ(0, radio_bind(CHIP));
	self->pcm = pcm_open(variant->card, variant->channels, variant->capture, false);
	EXPECT_EQ(0, RUN());
}

TEST_F(stream, it_goes_on_after_a_suspend_with_its_gains)
{
	ASSERT_EQ(0, radio_set(self->fd, CMLRADIO_CTRL_INPUT_GAIN, 640));
	ASSERT_EQ(0, radio_set(self->fd, CMLRADIO_CTRL_AUDIO_GAIN, -640));
	ASSERT_EQ(0, radio_suspend());
	EXPECT_EQ(-ESTRPIPE, RUN());

	ASSERT_EQ(0, pcm_prepare(self->pcm));
	EXPECT_EQ(0, RUN());
	EXPECT_TRUE(is_streaming(variant->capture));
	EXPECT_GAIN(variant->capture ? 640 : -640, variant->capture ? "input_cdb" : "audio_cdb");
}

/* The Fast Serial Bus needs no transactions, so a setting is changed to cause one. */
TEST_F(stream, a_bus_error_is_an_xrun)
{
	int nth;

	for (nth = 1; nth <= (variant->channels == 1 ? 2 : 1); nth++) {
		ASSERT_EQ(0, sim_control(CHIP, "spi-error %d", nth));
		if (variant->channels == 2)
			EXPECT_EQ(-EIO, radio_set(self->fd, CMLRADIO_CTRL_INPUT_GAIN, 320));
		EXPECT_EQ(-EPIPE, pcm_run(self->pcm, variant->capture, 2 * PERIODS));
		ASSERT_EQ(0, pcm_prepare(self->pcm));
		EXPECT_EQ(0, RUN());
		EXPECT_EQ(nth, radio_stats(self->fd).faults);
	}
}

TEST_F(stream, a_dead_bus_drops_ptt_and_fails_prepare_until_it_is_back)
{
	ASSERT_EQ(0, radio_key(self->fd));
	ASSERT_EQ(0, sim_control(CHIP, "spi-error 1 forever"));
	EXPECT_EQ(-EIO, radio_set(self->fd, CMLRADIO_CTRL_MOD1_GAIN, -600));
	EXPECT_EQ(0, sim_status(CHIP, "ptt"));
	EXPECT_EQ(-EPIPE, RUN());
	EXPECT_EQ(-EIO, pcm_prepare(self->pcm));

	ASSERT_EQ(0, sim_control(CHIP, "spi-error off"));
	ASSERT_EQ(0, pcm_prepare(self->pcm));
	EXPECT_EQ(0, RUN());
	EXPECT_EQ(0, sim_status(CHIP, "ptt"));
}

TEST_F(stream, a_bus_error_at_each_step_of_its_start_leaves_it_usable)
{
	int nth, ret;

	/* Past the first few, the steps are one programming word after another. */
	for (nth = 1; nth < 200; nth += nth < 6 ? 1 : 29) {
		ASSERT_EQ(0, radio_ioctl(self->pcm, SNDRV_PCM_IOCTL_DROP, NULL));
		ASSERT_EQ(0, radio_ioctl(self->fd, CMLRADIO_RESET, NULL));
		ASSERT_EQ(0, sim_control(CHIP, "spi-error %d", nth));
		ret = pcm_prepare(self->pcm);
		EXPECT_TRUE(!ret || ret == -EIO);
		ASSERT_EQ(0, sim_control(CHIP, "spi-error off"));
		ASSERT_EQ(0, pcm_prepare(self->pcm));
		ASSERT_TRUE(is_streaming(variant->capture));
	}
}

TEST_F(stream, a_reset_between_prepare_and_start_is_an_xrun)
{
	bool old_kernel = !strcmp(getenv("CML_LAB_KERNEL") ?: "", "6.1");

	ASSERT_EQ(0, radio_ioctl(self->pcm, SNDRV_PCM_IOCTL_DROP, NULL));
	ASSERT_EQ(0, pcm_prepare(self->pcm));
	ASSERT_EQ(0, radio_ioctl(self->fd, CMLRADIO_RESET, NULL));
	/* On Linux 6.1 the refused start is not passed on, and the next write times out. */
	EXPECT_EQ(!variant->capture && old_kernel ? -EIO : -EPIPE, RUN());
	ASSERT_EQ(0, pcm_prepare(self->pcm));
	EXPECT_EQ(0, RUN());
}

TEST_F(stream, the_other_bus_can_capture_too_but_not_play)
{
	bool cbus = variant->channels == 1;
	int other = pcm_open(cbus ? FSB_CARD : CBUS_CARD, cbus ? 2 : 1, variant->capture, false);

	if (variant->capture) {
		EXPECT_EQ(0, pcm_run(other, true, 1));
		close(other);
	} else {
		EXPECT_EQ(-EBUSY, other);
	}
	EXPECT_EQ(0, RUN());
}

TEST_F(stream, a_new_tone_list_is_refused_and_closing_leaves_the_chip_idle)
{
	EXPECT_EQ(-EBUSY, radio_listen(self->fd, CMLRADIO_DECODER_CTCSS, 100000));
	EXPECT_EQ(0, RUN());

	close(self->pcm);
	self->pcm = -1;
	/* The last interrupt may still be served. */
	sim_sleep_ms(500);
	EXPECT_EQ(0, violations());
	sim_sleep_ms(1000);
	EXPECT_EQ(0, sim_status(CHIP, "transactions"));
	EXPECT_EQ(0, sim_status(CHIP, "powered"));
}

FIXTURE(cbus) {
	int fd;
	int pcm;
};

FIXTURE_VARIANT(cbus) {
	bool capture;
	const char *counter;
	const char *missed;
};

FIXTURE_VARIANT_ADD(cbus, capture) { true, "Capture Lost Samples", "rx_missed" };
FIXTURE_VARIANT_ADD(cbus, playback) { false, "Playback Lost Samples", "tx_missed" };

FIXTURE_SETUP(cbus)
{
	self->pcm = -1;
	self->fd = radio_open_fresh(CHIP);
	ASSERT_LE(0, self->fd);
}

FIXTURE_TEARDOWN(cbus)
{
	close(self->pcm);
	close(self->fd);
	EXPECT_EQ(0, violations());
	sim_control(CHIP, "clear faults");
}

/* Keeps the driver's threads off the only CPU. */
static int hog(int64_t length_ns)
{
	struct sched_param high = { .sched_priority = 99 }, none = { 0 };
	int64_t end_ns = sim_now_ns() + length_ns;

	if (sched_setscheduler(0, SCHED_FIFO, &high))
		return -errno;
	while (sim_now_ns() < end_ns)
		;
	return sched_setscheduler(0, SCHED_OTHER, &none);
}

static long lost_samples(const char *counter)
{
	struct snd_ctl_elem_value element = { .id.iface = SNDRV_CTL_ELEM_IFACE_PCM };
	int control = card_open(CBUS_CARD, "control", ""), ret;

	snprintf((char *)element.id.name, sizeof(element.id.name), "%s", counter);
	ret = radio_ioctl(control, SNDRV_CTL_IOCTL_ELEM_READ, &element);
	close(control);
	return ret ?: element.value.integer.value[0];
}

static int64_t frames_moved(int pcm)
{
	struct snd_pcm_status status = { 0 };

	return radio_ioctl(pcm, SNDRV_PCM_IOCTL_STATUS, &status) ?: (int64_t)status.hw_ptr;
}

/* How far the stream's position is from the time, in samples, plus a constant. */
static int64_t drift(int pcm)
{
	return frames_moved(pcm) - sim_now_ns() * RATE / RADIO_S;
}

TEST_F(cbus, a_late_host_is_counted_and_is_no_xrun)
{
	NEEDS_SPEED();
	self->pcm = pcm_start(variant->capture, true);
	ASSERT_LE(0, self->pcm);
	EXPECT_EQ(0, lost_samples(variant->counter));
	ASSERT_EQ(0, hog(300000));
	EXPECT_EQ(0, RUN());
	EXPECT_LT(0, lost_samples(variant->counter));
	EXPECT_EQ(sim_status(CHIP, variant->missed), lost_samples(variant->counter));
}

TEST_F(cbus, with_xruns_off_losses_are_counted_and_time_is_kept)
{
	int64_t before;

	NEEDS_SPEED();
	self->pcm = pcm_start(variant->capture, false);
	ASSERT_LE(0, self->pcm);
	before = drift(self->pcm);
	ASSERT_EQ(0, hog(5 * RADIO_MS));
	EXPECT_EQ(0, RUN());
	EXPECT_LE(38, sim_status(CHIP, variant->missed));
	EXPECT_GE(1, llabs(sim_status(CHIP, variant->missed) - lost_samples(variant->counter)));
	EXPECT_GE(2, llabs(drift(self->pcm) - before));
}

TEST_F(cbus, a_sample_takes_little_over_three_bytes_of_the_bus)
{
	int64_t words, bytes;

	NEEDS_SPEED();
	self->pcm = pcm_start(variant->capture, true);
	ASSERT_LE(0, self->pcm);
	ASSERT_EQ(0, sim_clear(CHIP));
	EXPECT_EQ(0, pcm_run(self->pcm, variant->capture, 4));
	close(self->pcm);
	self->pcm = -1;

	words = sim_status(CHIP, variant->capture ? "rx_words" : "tx_words");
	bytes = sim_status(CHIP, "bus_bytes");
	EXPECT_LT(PERIOD, words);
	/* The rest is for stopping the chip. */
	EXPECT_GE(3.2 * words + 30, bytes);
}

TEST_F(cbus, it_keeps_time_through_keying_and_a_tone)
{
	struct cmlradio_step step = { 200 * RADIO_MS, { 1000000 } };
	int64_t before;

	NEEDS_SPEED();
	self->pcm = pcm_start(variant->capture, true);
	ASSERT_LE(0, self->pcm);
	before = drift(self->pcm);
	ASSERT_EQ(0, radio_key(self->fd));
	EXPECT_EQ(0, pcm_run(self->pcm, variant->capture, 2));
	ASSERT_EQ(0, radio_send(self->fd, &step, 1));
	EXPECT_EQ(0, pcm_run(self->pcm, variant->capture, 8));
	ASSERT_EQ(0, radio_ioctl_u32(self->fd, CMLRADIO_UNKEY, 0));
	EXPECT_EQ(0, pcm_run(self->pcm, variant->capture, 8));

	EXPECT_EQ(0, sim_status(CHIP, "ptt"));
	EXPECT_TRUE(is_streaming(variant->capture));
	EXPECT_GE(RATE / 100, llabs(drift(self->pcm) - before));
}

TEST_F(cbus, a_gain_changes_without_a_lost_sample)
{
	int step;

	NEEDS_SPEED();
	self->pcm = pcm_start(variant->capture, true);
	ASSERT_LE(0, self->pcm);
	for (step = 0; step < 40; step++) {
		ASSERT_EQ(0, radio_set(self->fd, CMLRADIO_CTRL_AUDIO_GAIN, -320LL * (step % 8)));
		usleep(1007);
	}
	EXPECT_EQ(0, RUN());
	EXPECT_EQ(0, sim_status(CHIP, "missed_deadlines"));
}

TEST_F(cbus, the_other_direction_comes_and_goes_without_a_lost_sample)
{
	int round, other;

	NEEDS_SPEED();
	self->pcm = pcm_start(variant->capture, true);
	ASSERT_LE(0, self->pcm);
	/* The pauses make each round begin elsewhere within a sample's time. */
	for (round = 0; round < 50; round++) {
		other = pcm_open(CBUS_CARD, 1, !variant->capture, true);
		ASSERT_LE(0, other);
		usleep(500 + 7 * round);
		close(other);
		usleep(500 + 11 * round);
	}
	EXPECT_EQ(0, RUN());
	EXPECT_EQ(0, sim_status(CHIP, variant->missed));
}

TEST_F(cbus, a_brownout_is_noticed_and_mended)
{
	self->pcm = pcm_start(variant->capture, false);
	ASSERT_LE(0, self->pcm);
	ASSERT_EQ(0, sim_control(CHIP, "brownout reset"));
	EXPECT_EQ(1, radio_await_state(self->fd, CMLRADIO_EVENT_FAULT, 3000));
	EXPECT_EQ(-EPIPE, RUN());
	ASSERT_EQ(0, pcm_prepare(self->pcm));
	EXPECT_EQ(0, RUN());
}

TEST_F(cbus, it_is_refused_once_the_driver_has_to_poll)
{
	ASSERT_EQ(0, sim_control(CHIP, "irq never"));
	ASSERT_EQ(0, radio_ioctl(self->fd, CMLRADIO_RESET, NULL));
	EXPECT_EQ(-EOPNOTSUPP, pcm_open(CBUS_CARD, 1, variant->capture, true));
	EXPECT_EQ(0, sim_status(CHIP, "powered"));
}

TEST(one_sync_pin_carries_one_direction_at_a_time)
{
	int fd = radio_open_fresh(CHIP);
	int fsb = pcm_open(FSB_CARD, 2, true, false);
	int cbus;

	ASSERT_LE(0, fsb);
	EXPECT_EQ(-EBUSY, pcm_open(FSB_CARD, 2, false, false));

	/* The other direction is free to use C-BUS. */
	cbus = pcm_open(CBUS_CARD, 1, false, false);
	EXPECT_EQ(0, pcm_run(cbus, false, PERIODS + 1));
	EXPECT_EQ(0, pcm_run(fsb, true, 2));
	close(cbus);
	close(fsb);
	close(fd);
	EXPECT_EQ(0, violations());
}

TEST_HARNESS_MAIN
