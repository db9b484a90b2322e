// SPDX-License-Identifier: GPL-2.0
/* The CMX880 model under a host that moves voice by a timer, and under stalls. */
/* lab: --board cmx880-bare */

#include <errno.h>
#include <sys/prctl.h>

#include "cmx880-bench.h"

#define US		1000LL
#define WORD_NS		(125 * US)
#define RX_FLAG		0x0008
#define TX_FLAG		0x0010
#define IRQ		0x8000

/* When the model raised the flag that @mask leaves unmasked. IRQN stays low after it. */
static int64_t find_phase(uint16_t mask)
{
	prctl(PR_SET_TIMERSLACK, 1);
	put(MASK, IRQ | mask);
	get(STATUS);
	sim_sleep_ms(1);
	return VALUE("irq_ns");
}

/* The start of a word period in about a millisecond. */
static int64_t period_to_come(int64_t phase_ns)
{
	return phase_ns + ((sim_now_ns() - phase_ns) / WORD_NS + 8) * WORD_NS;
}

/* Starts voice with its flags masked and no word moved, and returns a period's start. */
static int64_t start_voice(uint16_t flag)
{
	int64_t phase_ns;

	put(INPUT, 0xc800);
	put(OUTPUT, 0x603f);
	if (flag == RX_FLAG)
		put(RX, 0x0001);
	else
		put(TX, 0x4001);
	phase_ns = find_phase(flag);
	put(MASK, 0);
	sim_clear(CHIP);
	return period_to_come(phase_ns);
}

static int get_at(int64_t time_ns)
{
	sim_sleep_until(time_ns);
	return get(RX_DATA);
}

TEST_F(bench, words_can_be_read_by_a_timer_and_read_twice)
{
	int64_t start_ns;
	int first;

	NEEDS_SPEED();
	COMMAND("pattern on");
	start_ns = start_voice(RX_FLAG);
	first = get_at(start_ns);
	sim_clear(CHIP);
	for (int i = 1; i <= 50; i++)
		ASSERT_EQ(first + i, get_at(start_ns + i * WORD_NS));
	EXPECT_EQ(first + 50, get(RX_DATA));
	put(RX, 0);
	EXPECT_EQ(0, VALUE("missed_deadlines"));
	EXPECT_EQ(0, VALUE("interrupts"));
	EXPECT_EQ(1, VALUE("rx_extra"));
	/* Each is timed from its flag, and the flag is still set. */
	EXPECT_EQ(50, VALUE("rx_overhead_count"));
	EXPECT_NEAR(25.0, VALUE("rx_overhead_sum_ns") / 50.0 / US, 20);
	EXPECT_TRUE(get(STATUS) & RX_FLAG);
}

TEST_F(bench, the_crystal_can_be_fast_or_slow)
{
	int64_t phase_ns;

	NEEDS_SPEED();
	start_voice(RX_FLAG);
	for (int ppm = -1000; ppm <= 1000; ppm += 2000) {
		COMMAND("crystal-ppm %d", ppm);
		phase_ns = find_phase(RX_FLAG);
		sim_sleep_until(phase_ns + 99 * WORD_NS + WORD_NS / 3);
		get(STATUS);
		sim_sleep_ms(1);
		EXPECT_NEAR(-12.5 * ppm, (double)(VALUE("irq_ns") - phase_ns - 100 * WORD_NS), 20);
	}
	EXPECT_EQ(-EINVAL, sim_control(CHIP, "crystal-ppm 1001"));
	COMMAND("clear faults");
	EXPECT_EQ(15360000, VALUE("clock_hz"));
}

TEST_F(bench, a_stall_costs_the_received_words_that_it_covers)
{
	int64_t start_ns;
	int first;

	NEEDS_SPEED();
	COMMAND("pattern on");
	start_ns = start_voice(RX_FLAG);
	COMMAND("stall-at %lld 300", (long long)(start_ns + 100 * US));
	first = get_at(start_ns);
	sim_clear(CHIP);
	EXPECT_EQ(first + 3, get_at(start_ns + WORD_NS));
	put(RX, 0);
	EXPECT_EQ(2, VALUE("rx_late"));
	EXPECT_EQ(0, VALUE("tx_late"));
	EXPECT_EQ(1, VALUE("stalls"));
	EXPECT_NEAR(100.0, (double)(VALUE("stall_ns") - start_ns) / US, 10);
}

TEST_F(bench, the_dac_repeats_a_word_for_each_period_of_a_stall)
{
	int64_t start_ns;

	NEEDS_SPEED();
	start_ns = start_voice(TX_FLAG);
	sim_sleep_until(start_ns);
	put(TX_DATA, 0x1111);
	sim_clear(CHIP);
	COMMAND("stall-at %lld 300", (long long)(start_ns + WORD_NS + 100 * US));
	sim_sleep_until(start_ns + WORD_NS);
	put(TX_DATA, 0x2222);
	sim_sleep_until(start_ns + 2 * WORD_NS);
	put(TX_DATA, 0x3333);
	sim_sleep_until(start_ns + 5 * WORD_NS);
	put(TX, 0);

	ASSERT_EQ(0, sim_capture_read(CHIP, &self->capture));
	self->data = sim_capture_data(&self->capture, "pcm");
	EXPECT_STREQ("11112222222222223333", self->data);
	EXPECT_EQ(2, VALUE("tx_late"));
	EXPECT_EQ(0, VALUE("rx_late"));
}

TEST_F(bench, masking_the_flag_hides_no_late_word)
{
	int64_t start_ns;

	NEEDS_SPEED();
	start_ns = start_voice(RX_FLAG);
	get_at(start_ns);
	put(MASK, RX_FLAG);
	put(MASK, 0);
	sim_clear(CHIP);
	get_at(start_ns + 4 * WORD_NS);
	put(MASK, RX_FLAG);
	put(MASK, 0);
	/* This time the host has finished. */
	sim_sleep_ms(2);
	EXPECT_EQ(3, VALUE("rx_late"));
}

TEST_F(bench, a_read_across_an_update_is_late_and_may_be_torn)
{
	uint32_t slow_hz = 250000, fast_hz = 5000000;
	int64_t start_ns;
	int first;

	NEEDS_SPEED();
	COMMAND("pattern on");
	for (int torn = 0; torn <= 1; torn++) {
		COMMAND("reading torn-words %d", torn);
		start_ns = start_voice(RX_FLAG);
		first = get_at(start_ns);
		sim_clear(CHIP);
		ASSERT_EQ(0, ioctl(bus.fd, SPI_IOC_WR_MAX_SPEED_HZ, &slow_hz));
		EXPECT_EQ(first + 1 + torn, get_at(start_ns + WORD_NS + 20 * US));
		ASSERT_EQ(0, ioctl(bus.fd, SPI_IOC_WR_MAX_SPEED_HZ, &fast_hz));
		EXPECT_EQ(first + 2, get(RX_DATA));
		put(RX, 0);
		EXPECT_EQ(1, VALUE("rx_straddled"));
		EXPECT_EQ(1, VALUE("rx_late"));
		EXPECT_EQ(0, VALUE("rx_extra"));
	}
}

TEST_F(bench, a_flag_that_was_left_set_interrupts_later_never_or_at_once)
{
	static const struct {
		int needs_change, on_unmask, at_once, later;
	} cases[] = { { 0, 0, 0, 1 }, { 1, 0, 0, 0 }, { 0, 1, 1, 1 } };
	int64_t start_ns;

	NEEDS_SPEED();
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		COMMAND("reading irq-needs-change %d", cases[i].needs_change);
		COMMAND("reading unmask-interrupts %d", cases[i].on_unmask);
		start_ns = start_voice(RX_FLAG);
		get(STATUS);
		sim_sleep_until(start_ns);
		put(MASK, IRQ | RX_FLAG);
		EXPECT_EQ(cases[i].at_once, !bare_line_get(irq));
		sim_sleep_ms(1);
		EXPECT_EQ(cases[i].later, !bare_line_get(irq));
		put(RX, 0);
	}
}

TEST_F(bench, the_two_directions_can_have_any_phase)
{
	int64_t rx_ns;

	NEEDS_SPEED();
	put(INPUT, 0xc800);
	put(OUTPUT, 0x603f);
	for (int us = 0; us < 125; us += 50) {
		COMMAND("tx-phase %d", us);
		put(RX, 0x0011);
		rx_ns = find_phase(RX_FLAG);
		EXPECT_EQ(us * US, (find_phase(TX_FLAG) - rx_ns) % WORD_NS);
		put(RX, 0);
	}
	EXPECT_EQ(-EINVAL, sim_control(CHIP, "tx-phase 125"));
}

TEST_F(bench, stalls_repeat_until_the_faults_are_cleared)
{
	static const char *const bad[] = {
		"stall 300", "stall 0 1000", "stall 300 1000", "stall 10 999", "stall off 1",
		"stall 10 1000 often", "stall 100001 1000000", "stall-at -1 10", "stall-at 1 0",
	};

	NEEDS_SPEED();
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++) {
		EXPECT_EQ(-EINVAL, sim_control(CHIP, "%s", bad[i]))
			TH_LOG("%s", bad[i]);
	}

	COMMAND("stall 50 10000");
	sim_sleep_ms(105);
	EXPECT_EQ(10, VALUE("stalls"));
	COMMAND("stall 50 10000 random");
	sim_sleep_ms(1000);
	EXPECT_NEAR(110.0, (double)VALUE("stalls"), 10);
	COMMAND("clear faults");
	COMMAND("clear");
	sim_sleep_ms(100);
	EXPECT_EQ(0, VALUE("stalls"));
}

TEST_HARNESS_MAIN
