// SPDX-License-Identifier: GPL-2.0
/* Voice on the timer: other crystals and phases, a busy bus, and a host that stalls. */

#include <math.h>
#include <sys/timex.h>

#include "audio.h"

#define WORD_NS		125000
#define TONE_SAMPLES	(10 * PERIOD)
#define AMPLITUDE	16000
#define STALL_US	300
/* 26 stalls in the tone, each 7 us further into a word. */
#define STALL_EVERY_US	19007

FIXTURE(voice) {
	int fd;
	int pcm;
};

FIXTURE_VARIANT(voice) {
	bool capture;
	const char *late;
	const char *extra;
};

FIXTURE_VARIANT_ADD(voice, capture) { true, "rx_late", "rx_extra" };
FIXTURE_VARIANT_ADD(voice, playback) { false, "tx_late", "tx_extra" };

#define RUN(periods)	pcm_run(self->pcm, variant->capture, periods)

#define START() do {								\
	self->pcm = pcm_start(variant->capture, true);				\
	ASSERT_LE(0, self->pcm);						\
	ASSERT_EQ(0, sim_clear(CHIP));						\
} while (0)

#define EXPECT_EACH_WORD_MOVED_ONCE() do {					\
	EXPECT_EQ(0, sim_status(CHIP, variant->late));				\
	EXPECT_EQ(0, sim_status(CHIP, variant->extra));				\
} while (0)

static int slew(long ppm)
{
	struct timex change = { .modes = ADJ_FREQUENCY, .freq = ppm * 65536 };

	return adjtimex(&change) < 0 ? -errno : 0;
}

FIXTURE_SETUP(voice)
{
	self->pcm = -1;
	self->fd = radio_open_fresh(CHIP);
	ASSERT_LE(0, self->fd);
}

FIXTURE_TEARDOWN(voice)
{
	close(self->pcm);
	close(self->fd);
	slew(0);
	sim_control(CHIP, "crystal-ppm 0");
	sim_control(CHIP, "clear faults");
	EXPECT_EQ(0, sim_violations(CHIP));
}

TEST_F(voice, it_follows_a_crystal_that_is_fast_or_slow)
{
	static const int errors_ppm[] = { -1000, -100, 100, 1000 };

	NEEDS_SPEED();
	for (size_t i = 0; i < ARRAY_SIZE(errors_ppm); i++) {
		ASSERT_EQ(0, sim_control(CHIP, "crystal-ppm %d", errors_ppm[i]));
		START();
		/* The worst drifts by four words in this time. */
		EXPECT_EQ(0, RUN(10));
		EXPECT_EACH_WORD_MOVED_ONCE();
		close(self->pcm);
		self->pcm = -1;
	}
}

/* The models keep the monotonic clock's time, so the crystal is moved to stay with the raw one. */
TEST_F(voice, it_is_not_misled_when_ntp_slews_the_clock)
{
	NEEDS_SPEED();
	START();
	for (int round = 0; round < 4; round++) {
		EXPECT_EQ(0, RUN(3));
		ASSERT_EQ(0, slew(round % 2 ? -500 : 500));
		ASSERT_EQ(0, sim_control(CHIP, "crystal-ppm %d", round % 2 ? 500 : -500));
	}
	EXPECT_EQ(0, RUN(3));
	EXPECT_EACH_WORD_MOVED_ONCE();
}

TEST_F(voice, it_holds_however_a_stale_flag_interrupts)
{
	NEEDS_SPEED();
	for (int readings = 0; readings < 4; readings++) {
		ASSERT_EQ(0, sim_control(CHIP, "reading irq-needs-change %d", readings & 1));
		ASSERT_EQ(0, sim_control(CHIP, "reading unmask-interrupts %d", readings >> 1));
		ASSERT_EQ(0, sim_control(CHIP, "crystal-ppm -100"));
		START();
		EXPECT_EQ(0, RUN(4));
		EXPECT_EACH_WORD_MOVED_ONCE();
		EXPECT_GE(3.2 * sim_status(CHIP, variant->capture ? "rx_words" : "tx_words"),
			  sim_status(CHIP, "bus_bytes"));
		close(self->pcm);
		self->pcm = -1;
	}
}

TEST_F(voice, it_loses_nothing_while_slow_chips_fill_the_bus)
{
	int fx828 = radio_open_fresh("fx828"), fx803 = radio_open_fresh("fx803");
	struct cmlradio_step steps[200];
	int64_t commands;

	NEEDS_SPEED();
	for (size_t i = 0; i < ARRAY_SIZE(steps); i++)
		steps[i] = (struct cmlradio_step) { RADIO_MS + 1003, { 1000000 + i % 2 * 500000 } };

	START();
	commands = sim_status("fx828", "transactions") + sim_status("fx803", "transactions");
	ASSERT_EQ(0, radio_send(fx828, steps, ARRAY_SIZE(steps)));
	ASSERT_EQ(0, radio_send(fx803, steps, ARRAY_SIZE(steps)));
	EXPECT_EQ(0, RUN(9));
	EXPECT_EACH_WORD_MOVED_ONCE();
	EXPECT_LE(commands + 2 * ARRAY_SIZE(steps),
		  sim_status("fx828", "transactions") + sim_status("fx803", "transactions"));
	close(fx828);
	close(fx803);
}

static int16_t tone(double hz, int sample)
{
	return (int16_t)lround(AMPLITUDE * cos(2 * M_PI * hz * sample / RATE));
}

static int play_scene(double hz)
{
	static char scene[32 + 4 * PERIOD];
	char *text = NULL;
	size_t size;
	FILE *file = open_memstream(&text, &size);
	int ret;

	for (int i = 0; i < TONE_SAMPLES; i += PERIOD) {
		for (int k = 0; k < PERIOD; k++)
			sprintf(scene + 4 * k, "%04x", (uint16_t)tone(hz, i + k));
		fprintf(file, "%f %f pcm %s\n", 0.1 + (double)i / RATE, (double)PERIOD / RATE,
			scene);
	}
	fclose(file);
	ret = sim_play(CHIP, text);
	free(text);
	return ret;
}

struct verdict {
	int wrong;		/* samples that differ from the tone */
	int worst;		/* the greatest difference */
	int step;		/* the greatest change from one sample to the next */
	int after;		/* the sample that follows the tone's last */
};

static struct verdict judge(const int16_t *samples, int count, double hz)
{
	struct verdict verdict = { .wrong = TONE_SAMPLES };
	int first = 0, error;

	while (first < count && samples[first] != AMPLITUDE)
		first++;
	if (first + TONE_SAMPLES + 8 >= count)
		return verdict;

	samples += first;
	verdict = (struct verdict) { .after = samples[TONE_SAMPLES + 8] };
	for (int i = 1; i < TONE_SAMPLES; i++) {
		error = abs(samples[i] - tone(hz, i));
		verdict.wrong += error > AMPLITUDE / 100;
		if (error > verdict.worst)
			verdict.worst = error;
		if (abs(samples[i] - samples[i - 1]) > verdict.step)
			verdict.step = abs(samples[i] - samples[i - 1]);
	}
	return verdict;
}

TEST_F(voice, late_words_are_counted_and_concealed_and_the_stream_keeps_time)
{
	static const double hz = 437;
	static int16_t samples[TONE_SAMPLES + (PERIODS + 2) * PERIOD];
	int count = ARRAY_SIZE(samples);
	struct sim_capture capture;
	struct verdict verdict;
	int64_t counted, late;
	int16_t *played;

	NEEDS_SPEED();
	ASSERT_EQ(0, sim_control(CHIP, "reading torn-words 1"));
	for (int i = 0; !variant->capture && i < TONE_SAMPLES; i++)
		samples[i] = tone(hz, i);

	START();
	counted = radio_stats(self->fd).late_words;
	if (variant->capture)
		ASSERT_EQ(0, play_scene(hz));
	ASSERT_EQ(0, sim_control(CHIP, "stall %d %d", STALL_US, STALL_EVERY_US));
	for (int i = 0; i < count; i += PERIOD)
		ASSERT_EQ(0, pcm_move(self->pcm, variant->capture, samples + i));
	ASSERT_EQ(0, sim_control(CHIP, "stall off"));
	sim_sleep_ms(1);

	late = sim_status(CHIP, variant->late);
	EXPECT_LT(sim_status(CHIP, "stalls"), late);
	/* A word that was moved just before a stall cannot be told from one moved after it. */
	counted = radio_stats(self->fd).late_words - counted;
	EXPECT_LE(late, counted);
	EXPECT_GE(late + sim_status(CHIP, "stalls") / 10, counted);

	if (variant->capture) {
		verdict = judge(samples, count, hz);
		EXPECT_GE(AMPLITUDE / 20, verdict.worst);
	} else {
		ASSERT_EQ(0, sim_capture_read(CHIP, &capture));
		count = sim_capture_samples(&capture, &played);
		verdict = judge(played, count, hz);
		/* The chip repeats its last sample, and the way back takes a few more. */
		EXPECT_GE(26 * 12, verdict.wrong);
		/* The tone's own steps reach a third of its peak, and a bare jump the whole. */
		EXPECT_GE(AMPLITUDE * 9 / 10, verdict.step);
		free(played);
		sim_capture_free(&capture);
	}
	EXPECT_GE(AMPLITUDE / 100, abs(verdict.after));
	TH_LOG("%" PRId64 " late, %" PRId64 " counted; %d wrong, by up to %d; steps up to %d", late,
	       counted, verdict.wrong, verdict.worst, verdict.step);
}

TEST(both_directions_hold_at_any_phase_between_them)
{
	static const int phases_us[] = { 0, 3, 12, 40, 62, 63, 100, 122 };
	int fd = radio_open_fresh(CHIP), in, out;

	NEEDS_SPEED();
	ASSERT_EQ(0, sim_control(CHIP, "reading own-phases 1"));
	for (size_t i = 0; i < ARRAY_SIZE(phases_us); i++) {
		ASSERT_EQ(0, sim_control(CHIP, "tx-phase %d", phases_us[i]));
		ASSERT_EQ(0, sim_control(CHIP, "crystal-ppm %d", i % 2 ? 100 : -100));
		in = pcm_open(CBUS_CARD, 1, true, true);
		out = pcm_open(CBUS_CARD, 1, false, true);
		/* Keying starts both streams afresh, and at once. */
		if (i % 3 == 0)
			ASSERT_EQ(0, radio_key(fd));
		ASSERT_EQ(0, pcm_run(out, false, PERIODS));
		ASSERT_EQ(0, pcm_run(in, true, 3));
		ASSERT_EQ(0, sim_clear(CHIP));
		EXPECT_EQ(0, pcm_run(in, true, 3));
		/* Both ways in one read, since a read can itself delay a stock kernel. */
		EXPECT_EQ(0, sim_status(CHIP, "missed_deadlines"))
			TH_LOG("at %d us", phases_us[i]);
		EXPECT_EQ(0, sim_status(CHIP, "rx_extra") + sim_status(CHIP, "tx_extra"));
		close(in);
		close(out);
		radio_ioctl_u32(fd, CMLRADIO_UNKEY, 0);
		ASSERT_EQ(0, sim_await(CHIP, "ptt", 0, 1000));
	}
	close(fd);
	EXPECT_EQ(0, sim_violations(CHIP));
}

TEST(both_directions_stop_sharing_a_wake_up_on_a_host_that_is_often_late)
{
	int fd = radio_open_fresh(CHIP), in, out;

	NEEDS_SPEED();
	ASSERT_EQ(0, sim_control(CHIP, "reading own-phases 1"));
	ASSERT_EQ(0, sim_control(CHIP, "tx-phase 60"));
	in = pcm_open(CBUS_CARD, 1, true, true);
	out = pcm_open(CBUS_CARD, 1, false, true);
	ASSERT_EQ(0, pcm_run(out, false, PERIODS));
	ASSERT_EQ(0, pcm_run(in, true, 1));
	ASSERT_EQ(0, sim_clear(CHIP));
	ASSERT_EQ(0, sim_control(CHIP, "stall 60 1007"));
	EXPECT_EQ(0, pcm_run(in, true, 4));
	ASSERT_EQ(0, sim_control(CHIP, "stall off"));
	EXPECT_LT(150, sim_status(CHIP, "stalls"));
	EXPECT_GE(20, sim_status(CHIP, "rx_late") + sim_status(CHIP, "tx_late"));
	close(in);
	close(out);
	close(fd);
	EXPECT_EQ(0, sim_violations(CHIP));
}

TEST_HARNESS_MAIN
