// SPDX-License-Identifier: GPL-2.0
// lab: --board bare
/* The FX803 model does what the datasheet says, and catches a host that does not. */

#define CHIP		"fx803"

#include "bench.h"

#define CONTROL		0x30
#define STATUS		0x31
#define FREQUENCY	0x32
#define NOTONE_TIMER	0x33
#define TONE_1		0x34
#define TONE_2		0x35
#define TIMER		0x36

#define MEASURED	0x01
#define NOTONE		0x02
#define EXPIRED		0x04
#define LOGIC		0x08

FIXTURE(bench) {
	struct bare_bus bus;
};

FIXTURE_SETUP(bench)
{
	ASSERT_EQ(0, bare_open(&self->bus, 1));
	ASSERT_EQ(0, sim_quiet(CHIP));
	COMMAND("seed 1");
	COMMAND("reading all 0");
	COMMAND("clock 4032000");
	COMMAND("band-order normal");
	SEND(RESET, 0, 0);
	SEND(TONE_1, 2, 0x2001);
	ASSERT_EQ(0, sim_clear(CHIP));
}

FIXTURE_TEARDOWN(bench)
{
	EXPECT_EQ(0, sim_violations(CHIP));
	bare_write(&self->bus, RESET, 0, 0);
	bare_close(&self->bus);
}

/* Formulas 1 to 3 on what a tone leaves in $32, or 0 if it was not measured. */
static double measure(const struct bare_bus *bus, double hz, double factor)
{
	int word;

	bare_read(bus, STATUS, 1);
	if (sim_playf(CHIP, "0 0.1 tone %.3f -10", hz) || sim_wait(CHIP, 1))
		return -1;
	if (!(bare_read(bus, STATUS, 1) & MEASURED))
		return 0;
	word = bare_read(bus, FREQUENCY, 2);
	return factor * (word >> 8 & 0x3f) / (511 - (word & 0x3f));
}

TEST_F(bench, each_band_measures_its_own_tones_and_no_others_at_any_crystal)
{
	static const int bands[][3] = {
		{ 625, 3000, 28000 }, { 313, 1500, 14000 }, { 1250, 6000, 56000 },
	};
	static const int clocks_hz[] = { 3900000, 4032000, 6000000 };
	double scale, low, high, factor;
	unsigned int i;
	int clock_hz;

	for (i = 0; i < 9; i++) {
		clock_hz = clocks_hz[i / 3];
		scale = clock_hz / 4032000.0;
		low = bands[i % 3][0] * scale + 1;
		high = bands[i % 3][1] * scale - 1;
		factor = bands[i % 3][2] * scale;
		COMMAND("clock %d", clock_hz);
		SEND(CONTROL, 1, i % 3 << 2);
		EXPECT_TRUE(near(measure(&self->bus, low, factor), low, low * 0.005));
		EXPECT_TRUE(near(measure(&self->bus, high, factor), high, high * 0.005));
		EXPECT_TRUE(near(measure(&self->bus, low - 2, factor), 0, 0));
		EXPECT_TRUE(near(measure(&self->bus, high + 2, factor), 0, 0));
	}
	EXPECT_EQ(-EINVAL, sim_control(CHIP, "clock 6000001"));

	SEND(TONE_1, 2, 0);
	EXPECT_TRUE(near(measure(&self->bus, 2000, 56000), 0, 0));
}

TEST_F(bench, a_tone_interrupts_in_time_and_notone_follows_once)
{
	SEND(NOTONE_TIMER, 1, 5);
	SEND(CONTROL, 1, 0x20);
	PLAY("0 0.3 tone 1000 -10");
	EXPECT_TRUE(near(interrupt_ms(), 25, 5));
	sim_wait(CHIP, 1);
	EXPECT_GT(VALUE("missed_deadlines"), 20);
	NEEDS_DEADLINES();

	EXPECT_EQ(MEASURED | EXPIRED, RECEIVE(STATUS));
	EXPECT_TRUE(near(interrupt_ms(), 395, 6));
	EXPECT_EQ(NOTONE | EXPIRED, RECEIVE(STATUS));
	sim_sleep_ms(300);
	EXPECT_EQ(0, VALUE("irq"));
}

TEST_F(bench, noise_slows_a_tone_and_alone_gives_stray_results)
{
	int64_t before;

	SEND(NOTONE_TIMER, 1, 5);
	SEND(CONTROL, 1, 0x20);
	PLAY("0 0.1 tone 1000 -10\n0 0.1 noise -10");
	EXPECT_TRUE(near(interrupt_ms(), 35, 5));

	PLAY("0 3 tone 1000 -10\n0 3 noise -5");
	before = VALUE("measurements");
	sim_wait(CHIP, 0);
	EXPECT_TRUE(near(VALUE("measurements") - before, 20, 15));
}

TEST_F_TIMEOUT(bench, measurements_fail_as_noise_grows, 100)
{
	/* Ten seconds hold 1079 periods of 19 half cycles. */
	static const struct { int noise_db, results, tolerance; } cases[] = {
		{ -13, 1077, 3 }, { -10, 1068, 9 }, { -8, 865, 40 }, { -7, 543, 50 },
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(cases); i++) {
		int64_t before = VALUE("measurements");

		PLAY("0 10 tone 1025 -10\n0 10 noise %d", cases[i].noise_db);
		sim_wait(CHIP, 10);
		EXPECT_TRUE(near(VALUE("measurements") - before, cases[i].results,
				 cases[i].tolerance));
	}
}

TEST_F(bench, the_timer_shows_the_order_of_the_band_bits)
{
	int64_t start_ns;
	int swapped;

	for (swapped = 0; swapped < 2; swapped++) {
		COMMAND("band-order %s", swapped ? "swapped" : "normal");
		SEND(CONTROL, 1, 0x04);
		SEND(TIMER, 1, 15);
		start_ns = sim_now_ns();
		SEND(CONTROL, 1, 0x44);
		ASSERT_EQ(0, sim_await(CHIP, "irq", 1, 1000));
		EXPECT_TRUE(near(VALUE("timer_period_ns"), (swapped ? 150 : 300) * MS, 3 * MS));
		EXPECT_TRUE(lab_slow() ||
			    near(VALUE("irq_ns") - start_ns, VALUE("timer_period_ns"), MS));
	}
	EXPECT_EQ(EXPIRED, RECEIVE(STATUS));
	EXPECT_EQ(0, sim_await(CHIP, "irq", 1, 1000));
}

TEST_F(bench, an_unread_timer_costs_the_host_nothing_and_keeps_its_phase)
{
	int64_t first_ns, period_ns;

	NEEDS_DEADLINES();
	SEND(TIMER, 1, 2);
	SEND(CONTROL, 1, 0x40);
	ASSERT_EQ(0, sim_await(CHIP, "irq", 1, 1000));
	first_ns = VALUE("irq_ns");
	period_ns = VALUE("timer_period_ns");
	COMMAND("clear counters");
	sim_sleep_until(first_ns + 20 * period_ns + period_ns / 2);
	EXPECT_EQ(0, VALUE("timer_events"));
	EXPECT_EQ(EXPIRED, RECEIVE(STATUS));
	ASSERT_EQ(0, sim_await(CHIP, "irq", 1, 1000));
	EXPECT_EQ(first_ns + 21 * period_ns, VALUE("irq_ns"));
}

TEST_F(bench, both_generators_reach_the_output_through_the_summing_switch)
{
	struct sim_capture capture;

	SEND(TONE_1, 2, 420);
	SEND(TONE_2, 2, 0x4000 | 1008);
	EXPECT_TRUE(sim_status_is(CHIP, "cal_cues", "cal"));
	SEND(CONTROL, 1, 0x90);
	EXPECT_EQ(1, VALUE("audio_switch"));
	ASSERT_EQ(0, sim_capture_read(CHIP, &capture));
	ASSERT_EQ(2, sim_capture_count(&capture, "tone"));
	EXPECT_TRUE(near(sim_capture_item(&capture, "tone", 0)->hz, 2400, 0));
	EXPECT_TRUE(near(sim_capture_item(&capture, "tone", 1)->hz, 1000, 0));
	sim_capture_free(&capture);

	COMMAND("pin logic 1");
	EXPECT_EQ(LOGIC | EXPIRED, RECEIVE(STATUS));
}

TEST_F(bench, half_a_word_takes_effect)
{
	SEND(TONE_1, 2, 0x01f0);
	SEND(TONE_1, 1, 0x03);
	EXPECT_TRUE(caught("length"));
	sim_sleep_ms(2);
	EXPECT_EQ(1000000, VALUE("tone1_millihz"));
}

TEST_F(bench, each_violation_is_caught)
{
	SEND(CONTROL, 1, 0x0c);
	EXPECT_TRUE(caught("reserved"));
	SEND(TONE_1, 2, 0x4001);
	EXPECT_TRUE(caught("reserved"));
	SEND(CONTROL, 1, 0x20);
	EXPECT_TRUE(caught("order"));
	SEND(CONTROL, 1, 0x40);
	EXPECT_TRUE(caught("order"));
	RECEIVE(STATUS);
	EXPECT_EQ(1, VALUE("irq"));

	self->bus.gap_us = 1;
	RECEIVE(STATUS);
	self->bus.gap_us = 2;
	EXPECT_TRUE(caught("tnxt"));
}

TEST_HARNESS_MAIN
