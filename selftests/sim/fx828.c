// SPDX-License-Identifier: GPL-2.0
// lab: --board bare
/* The FX828 model does what the datasheet says, given the datasheet's own words. */

#include "fx828-bench.h"

#define DCS_TONE	0x80
#define FAST_TONE	0x40
#define DECODED		0x10
#define UNLISTED	0x0f

#define DCS_023		0x763813
#define DCS_BITS	23
#define DCS_BIT_S	(1 / 134.4)

/* The status once a scene has had time to be heard. */
static int status_after(const struct bare_bus *bus, unsigned int ms)
{
	sim_sleep_ms(ms);
	return bare_read(bus, STATUS, 1);
}

static int load_dcs(const struct bare_bus *bus, uint32_t word)
{
	return bare_write(bus, DCS_BYTE_3, 1, word >> 16) ?:
	       bare_write(bus, DCS_BYTE_3 + 1, 1, word >> 8) ?:
	       bare_write(bus, DCS_BYTE_3 + 2, 1, word);
}

static const char *dcs_bits(uint32_t word, unsigned int repeats)
{
	static char bits[100 * DCS_BITS + 1];
	unsigned int i;

	for (i = 0; i < repeats * DCS_BITS; i++)
		bits[i] = word >> i % DCS_BITS & 1 ? '1' : '0';
	bits[i] = '\0';
	return bits;
}

static int play_dcs(uint32_t word, unsigned int repeats, int db)
{
	return sim_playf(CHIP, "0 %.6f nrz %d %s", repeats * DCS_BITS * DCS_BIT_S, db,
			 dcs_bits(word, repeats));
}

TEST_F(bench, general_reset_powers_all_down_but_leaves_14_slots)
{
	SEND(SETUP, 1, 0x80);
	SEND(CONTROL, 1, 0xe4);
	SEND(AUDIO, 2, 0x3f3f);
	SEND(RX_TONE, 2, 0x05cb);
	SEND(RX_TONE, 2, 0xe5cb);
	EXPECT_EQ(6, VALUE("powered"));

	SEND(RESET, 0, 0);
	EXPECT_EQ(0, VALUE("powered"));
	EXPECT_EQ(0, sim_register(CHIP, AUDIO));
	EXPECT_EQ(0, sim_slot(CHIP, RX_TONE, 0));
	EXPECT_EQ(0x5cb, sim_slot(CHIP, RX_TONE, 14));
}

TEST_F(bench, ctcss_is_reported_and_withdrawn_in_the_datasheets_times)
{
	SEND(SETUP, 1, 0x80);
	SEND(RX_TONE, 2, 0x35cb);
	SEND(MASK, 1, 0x08);
	SEND(CONTROL, 1, 0x40);
	PLAY("0 0.8 tone 100 -20\n0 0.8 noise 0");

	EXPECT_TRUE(near(interrupt_ms(), 140, 14));
	EXPECT_EQ(0x08, RECEIVE(FLAGS));
	EXPECT_EQ(DECODED | 3, RECEIVE(STATUS));
	EXPECT_EQ(0, VALUE("irq"));

	EXPECT_TRUE(near(interrupt_ms(), 800 + 145, 14.5));
	EXPECT_EQ(0x08, RECEIVE(FLAGS));
	EXPECT_EQ(0, RECEIVE(FLAGS));
	EXPECT_EQ(3, RECEIVE(STATUS));
}

TEST_F(bench, selcall_is_reported_from_the_lowest_slot_that_fits)
{
	SEND(SETUP, 1, 0xf4);
	SEND(RX_TONE, 2, 0x9553);
	SEND(RX_TONE, 2, 0x4553);
	SEND(MASK, 1, 0x08);
	SEND(CONTROL, 1, 0x40);
	PLAY("0 10 tone 1060 0");
	EXPECT_TRUE(near(interrupt_ms(), 14, 1.4));
	EXPECT_EQ(DECODED | 4, RECEIVE(STATUS));
}

TEST_F(bench, each_bandwidth_ends_between_its_two_limits)
{
	static const double will[] = { 1.1, 1.3, 1.6, 1.8, 2.0, 2.2, 2.5, 2.7 };
	static const double will_not[] = { 2.4, 2.7, 2.9, 3.2, 3.5, 3.7, 4.0, 4.2 };
	/* The word 0x0a42 stands for 2000 Hz to within this, in per cent. */
	const double rounding = 0.1;
	unsigned int code;
	int sign;

	SEND(RX_TONE, 2, 0x8a42);
	for (code = 0; code < ARRAY_SIZE(will); code++) {
		SEND(SETUP, 1, 0x84 | code << 4);
		SEND(CONTROL, 1, 0x40);
		for (sign = -1; sign <= 1; sign += 2) {
			PLAY("0 9 tone %.3f 0", 2000 + 20 * sign * (will[code] - rounding));
			EXPECT_EQ(DECODED | 8, status_after(&self->bus, 20));
			PLAY("0 9 tone %.3f 0", 2000 + 20 * sign * (will_not[code] + rounding));
			EXPECT_EQ(DECODED | UNLISTED, status_after(&self->bus, 20));
		}
	}
}

TEST_F(bench, a_seed_fixes_the_band_edge)
{
	int64_t edge_ppm;

	SEND(SETUP, 1, 0x80);
	edge_ppm = VALUE("band_edge_ppm");
	COMMAND("seed 2");
	EXPECT_NE(edge_ppm, VALUE("band_edge_ppm"));
	COMMAND("seed 1");
	EXPECT_EQ(edge_ppm, VALUE("band_edge_ppm"));
}

TEST_F(bench, short_weak_drowned_and_out_of_band_tones_are_not_heard)
{
	SEND(SETUP, 1, 0x84);
	SEND(CONTROL, 1, 0x40);
	PLAY("0 0.012 tone 1000 0\n"
	     "0.05 0.04 tone 1000 -26.5\n"
	     "0.10 0.04 tone 620 0\n"
	     "0.15 0.04 tone 3010 0\n"
	     "0.20 0.04 tone 1000 0\n0.20 0.04 noise -1\n"
	     "0.25 0.04 tone 1000 0\n0.25 0.04 tone 1400 -1\n");
	ASSERT_EQ(0, sim_wait(CHIP, 30));
	EXPECT_EQ(0, RECEIVE(FLAGS));

	PLAY("0 9 tone 1000 -26");
	EXPECT_EQ(DECODED | UNLISTED, status_after(&self->bus, 20));
}

/* The mean time to the interrupt over twenty plays of a Selcall tone. */
static double mean_response_ms(const struct bare_bus *bus, int noise_db)
{
	double sum = 0;

	for (int i = 0; i < 20; i++) {
		sim_playf(CHIP, "0 0.2 tone 1000 0\n0 0.2 noise %d", noise_db);
		sum += interrupt_ms();
		sim_wait(CHIP, 30);
		bare_read(bus, FLAGS, 1);
	}
	return sum / 20;
}

TEST_F(bench, noise_slows_selcall)
{
	SEND(SETUP, 1, 0x84);
	SEND(MASK, 1, 0x08);
	SEND(CONTROL, 1, 0x40);
	EXPECT_TRUE(near(mean_response_ms(&self->bus, -26), 14, 0.6));
	EXPECT_TRUE(near(mean_response_ms(&self->bus, -12), 14 * 7 / 6.0, 0.7));
	EXPECT_TRUE(near(mean_response_ms(&self->bus, -6), 14 * 4 / 3.0, 1));
	EXPECT_GT(mean_response_ms(&self->bus, -3), 30);
}

/* In how many of a hundred looks, 200 ms apart, slot 3 holds a tone. */
static int percent_held(const struct bare_bus *bus, double hz, int rumble_db)
{
	int held = 0;

	sim_playf(CHIP, "0 21 tone %.3f -20\n0 21 rumble %d", hz, rumble_db);
	sim_sleep_ms(400);
	for (int i = 0; i < 100; i++)
		held += status_after(bus, 200) == (DECODED | 3);
	return held;
}

TEST_F_TIMEOUT(bench, rumble_breaks_ctcss_up_and_blurs_the_edge_of_the_band, 200)
{
	double edge_hz;

	SEND(SETUP, 1, 0x80);
	SEND(RX_TONE, 2, 0x35cb);
	SEND(CONTROL, 1, 0x40);
	EXPECT_EQ(100, percent_held(&self->bus, 100, -26));
	EXPECT_TRUE(near(percent_held(&self->bus, 100, -23), 50, 35));
	EXPECT_EQ(0, percent_held(&self->bus, 100, -21));

	edge_hz = 99.96 * (1 + VALUE("band_edge_ppm") / 1e6);
	EXPECT_EQ(100, percent_held(&self->bus, edge_hz - 0.1, -60));
	EXPECT_TRUE(near(percent_held(&self->bus, edge_hz, -26), 50, 40));
}

TEST_F(bench, fast_detect_hears_any_ctcss_and_predictive_only_its_own)
{
	SEND(MASK, 1, 0x04);
	SEND(CONTROL, 1, 0x20);
	PLAY("0 9 tone 203.5 -20");
	EXPECT_TRUE(near(interrupt_ms(), 56, 5.6));
	EXPECT_EQ(0x04, RECEIVE(FLAGS));
	EXPECT_EQ(FAST_TONE, RECEIVE(STATUS) & FAST_TONE);

	SEND(CTCSS_TX, 2, 0x09d8);
	SEND(SETUP, 1, 0x08);
	EXPECT_EQ(0, status_after(&self->bus, 80) & FAST_TONE);
	PLAY("0 9 tone 118.8 -20");
	EXPECT_EQ(FAST_TONE, status_after(&self->bus, 80) & FAST_TONE);
}

TEST_F(bench, dcs_is_decoded_with_up_to_three_errors)
{
	ASSERT_EQ(0, load_dcs(&self->bus, DCS_023));
	SEND(SETUP, 1, 0x81);
	SEND(CONTROL, 1, 0x41);

	ASSERT_EQ(0, play_dcs(DCS_023 ^ 0x010204, 50, -18));
	EXPECT_EQ(DCS_TONE, status_after(&self->bus, 200) & DCS_TONE);
	EXPECT_EQ(0x01, RECEIVE(FLAGS));
	ASSERT_EQ(0, play_dcs(DCS_023 ^ 0x410204, 50, -18));
	EXPECT_EQ(0, status_after(&self->bus, 400) & DCS_TONE);
}

TEST_F(bench, dcs_that_is_inverted_or_weak_is_not_decoded)
{
	ASSERT_EQ(0, load_dcs(&self->bus, DCS_023));
	SEND(SETUP, 1, 0x81);
	SEND(CONTROL, 1, 0x41);

	ASSERT_EQ(0, play_dcs(~DCS_023, 2, -12));
	ASSERT_EQ(0, sim_wait(CHIP, 0));
	ASSERT_EQ(0, play_dcs(DCS_023, 2, -25));
	ASSERT_EQ(0, sim_wait(CHIP, 0));
	EXPECT_EQ(0, RECEIVE(FLAGS));
}

TEST_F(bench, tones_are_sent_through_mod2_at_the_divided_frequency)
{
	const struct sim_item *selcall, *ctcss;
	struct sim_capture capture;
	int64_t start_ns;

	SEND(CTCSS_TX, 2, 0x09d8);
	SEND(SELCALL_TX, 2, 0x01a4);
	SEND(CONTROL, 1, 0x84);
	SEND(AUDIO, 2, 0x3f20);
	SEND(AUDIO, 2, 0x0021);
	start_ns = last_transaction().end_ns;
	SEND(SELCALL_TX, 2, 0x81a4);

	ASSERT_EQ(0, sim_capture_read(CHIP, &capture));
	ASSERT_EQ(2, sim_capture_count(&capture, "tone"));
	selcall = sim_capture_item(&capture, "tone", 0);
	ctcss = sim_capture_item(&capture, "tone", 1);
	EXPECT_TRUE(near(selcall->hz, 2400, 0.001) && near(selcall->db, -6, 0.001));
	EXPECT_TRUE(near(ctcss->hz, 100, 0.001) && near(ctcss->db, -21, 0.001));
	EXPECT_EQ(start_ns, selcall->start_ns);
	EXPECT_EQ(last_transaction().end_ns - start_ns, selcall->length_ns);
	EXPECT_GT(ctcss->length_ns, selcall->length_ns);
	sim_capture_free(&capture);
}

TEST_F(bench, dcs_is_sent_bit_0_first_at_134_4_bits_a_second)
{
	const struct sim_item *first;
	struct sim_capture capture;
	double rate_hz;
	char *bits;

	ASSERT_EQ(0, load_dcs(&self->bus, DCS_023));
	SEND(SETUP, 1, 0x03);
	SEND(AUDIO, 2, 0x003f);
	SEND(CONTROL, 1, 0x80);
	sim_sleep_ms(520);
	SEND(CONTROL, 1, 0);

	ASSERT_EQ(0, sim_capture_read(CHIP, &capture));
	bits = sim_capture_data(&capture, "nrz");
	ASSERT_NE(NULL, bits);
	ASSERT_EQ(0, strncmp(bits, dcs_bits(DCS_023, 3), (size_t)3 * DCS_BITS));
	first = sim_capture_item(&capture, "nrz", 0);
	rate_hz = (double)strlen(first->data) * 1000 * MS / (double)first->length_ns;
	EXPECT_TRUE(near(rate_hz, 134.4, 0.001));
	free(bits);
	sim_capture_free(&capture);
}

TEST_F(bench, timer_runs_out_once_and_only_a_reload_restarts_it)
{
	int64_t loaded_ns;

	SEND(MASK, 1, 0x40);
	SEND(GENERAL, 1, 0x02);
	SEND(TIMER, 1, 25);
	loaded_ns = last_transaction().end_ns;
	ASSERT_EQ(0, sim_await(CHIP, "irq", 1, 100));
	EXPECT_EQ(25 * MS, VALUE("irq_ns") - loaded_ns);
	EXPECT_EQ(0x40, RECEIVE(FLAGS));

	SEND(GENERAL, 1, 0);
	SEND(GENERAL, 1, 0x02);
	sim_sleep_ms(30);
	EXPECT_EQ(0, RECEIVE(FLAGS));
}

TEST_F(bench, recycling_timer_does_not_drift)
{
	int64_t loaded_ns;
	int round;

	SEND(MASK, 1, 0x40);
	SEND(GENERAL, 1, 0x03);
	SEND(TIMER, 1, 7);
	loaded_ns = last_transaction().end_ns;
	for (round = 0; round < 5; round++) {
		ASSERT_EQ(0, sim_await(CHIP, "irq", 1, 100));
		EXPECT_EQ(0, (VALUE("irq_ns") - loaded_ns) % (7 * MS));
		EXPECT_EQ(0x40, RECEIVE(FLAGS));
	}
}

TEST_F(bench, comparator_flags_its_edges_against_a_share_of_the_supply)
{
	/* Step 3 is a quarter of the supply. */
	SEND(GENERAL, 1, 3 << 2);
	COMMAND("volts comp 820");
	EXPECT_EQ(0, RECEIVE(FLAGS));
	COMMAND("volts comp 830");
	EXPECT_EQ(0x20, RECEIVE(FLAGS));
	COMMAND("vdd 5000");
	EXPECT_EQ(0x10, RECEIVE(FLAGS));
}

TEST_F(bench, a_flag_that_was_raised_while_masked_does_not_interrupt)
{
	COMMAND("volts comp 1000");
	SEND(MASK, 1, 0x30);
	EXPECT_EQ(0, VALUE("irq"));
	COMMAND("volts comp 0");
	EXPECT_EQ(1, VALUE("irq"));
	EXPECT_EQ(0x30, RECEIVE(FLAGS));
	EXPECT_EQ(0, VALUE("irq"));
}

TEST_F(bench, decoders_that_hear_nothing_run_no_timer)
{
	int64_t events;

	SEND(SETUP, 1, 0x81);
	SEND(CONTROL, 1, 0x61);
	ASSERT_EQ(0, play_dcs(DCS_023, 1, -12));
	ASSERT_EQ(0, sim_wait(CHIP, 300));
	events = VALUE("timer_events");
	EXPECT_LT(0, events);
	sim_sleep_ms(300);
	EXPECT_EQ(events, VALUE("timer_events"));
}

TEST_HARNESS_MAIN
