// SPDX-License-Identifier: GPL-2.0
/* The CMX880 model, worked through spidev. Register words are the datasheet's. */
/* lab: --board cmx880-bare */

#include "cmx880-bench.h"

#define FRAME_SYNC	"6060606060a06060a0a06060a0a0a0a060a060a0a0a0a0a0"

static int next_word(void)
{
	return interrupt(100) & 0x08 ? get(RX_DATA) : -1;
}

/* Sends @first twice and then @second, and returns the data of a kind in the capture. */
static char *send_words(uint16_t mode, uint16_t first, uint16_t second, const char *kind)
{
	struct sim_capture capture;
	char *data;

	sim_clear(CHIP);
	put(MASK, 0x8010);
	put(TX_DATA, first);
	put(TX, mode);
	interrupt(100);
	interrupt(100);
	put(TX_DATA, second);
	interrupt(100);
	interrupt(100);
	put(TX, 0);
	get(STATUS);
	sim_capture_read(CHIP, &capture);
	data = sim_capture_data(&capture, kind);
	sim_capture_free(&capture);
	return data;
}

#define EXPECT_SENT(wanted, ...) \
	do { \
		free(self->data); \
		self->data = send_words(__VA_ARGS__); \
		EXPECT_EQ(self->data, strstr(self->data, wanted)) TH_LOG("sent %s", self->data); \
	} while (0)

TEST_F(bench, programmed_words_last_until_powersave)
{
	EXPECT_EQ(1, get(STATUS));
	EXPECT_EQ(0x0461, sim_slot(CHIP, PROGRAM, 113));
	EXPECT_EQ(0x5763, sim_slot(CHIP, PROGRAM, 202));
	put(POWER, 0);
	EXPECT_EQ(0, get(STATUS));
	EXPECT_EQ(0, sim_slot(CHIP, PROGRAM, 202));
}

TEST_F(bench, the_flag_rises_early_late_or_never)
{
	static const char *const habits[] = { "early", "late", "never" };

	for (int i = 0; i < 3; i++) {
		COMMAND("flag %s", habits[i]);
		put(POWER, 0);
		put(POWER, AWAKE);
		sim_sleep_ms(1);
		EXPECT_EQ(i == 0, get(STATUS));
		program(block_1, 1);
		EXPECT_EQ(i != 2, get(STATUS));
	}
}

TEST_F(bench, each_violation_is_caught)
{
	static const struct {
		const char *cause;
		uint16_t writes[4][2];
	} cases[] = {
		{ "address:", { { 0xcf, 0 } } },
		{ "reserved: $CB", { { SELCALL, 0xcbfd } } },
		{ "reserved: $C1 selects both CTCSS", { { TX, 0x3000 } } },
		{ "reserved: $C1 selects more", { { TX, 0x0c00 } } },
		{ "reserved: $C1 selects both C4FM", { { TX, 0x00c0 } } },
		{ "reserved: $C2 selects voice filter", { { RX, 0x00e0 } } },
		{ "reserved: B2.10", { { PROGRAM, 0x7000 } } },
		{ "order: $C8 = 0x0001 follows no", { { PROGRAM, 1 } } },
		{ "order: $C8 is written with the signal", { { POWER, 0 }, { PROGRAM, 0x8000 } } },
		{ "order: $C2 is enabled before the bias", { { POWER, 0x20 }, { RX, 1 } } },
		{ "order: $C1 is enabled before the signal", { { POWER, 0x40 }, { TX, 1 } } },
		{ "busy: $C8 is written while the receiver", { { RX, 1 }, { PROGRAM, 0x8000 } } },
		{ "busy: $B3", { { POWER, 2 }, { INTERVAL, 1 } } },
		{ "mode: the receiver and", { { RX, 1 }, { TX, 1 } } },
		{ "mode: the RSSI monitor", { { POWER, AWAKE | 2 }, { TX, 1 } } },
		{ "mode: voice is enabled with", { { TX, 0x4801 } } },
		{ "mode: C4FM or CQPSK", { { TX, 0x2041 } } },
		{ "mode: digital voice", { { TX, 0x4041 } } },
		{ "mode: CQPSK", { { TX, 0x0081 } } },
		{ "mode: sub-audio goes", { { OUTPUT, 0x0800 }, { TX, 0x2001 } } },
		{ "mode: the discriminator",
		  { { INPUT, 0xc000 }, { OUTPUT, 0xc000 }, { TX, 0x4001 } } },
		{ "mode: the receiver is enabled with a", { { INPUT, 0x4000 }, { RX, 1 } } },
		{ "mode: a CTCSS tone", { { PROGRAM, 0x4306 }, { RX, 0x1001 } } },
		{ "mode: the low RSSI", { { THRESHOLDS, 0x1020 }, { POWER, 2 } } },
		{ "mode: automatic start-up is on with", { { POWER, 3 } } },
		{ "mode: automatic start-up is on, but", { { POWER, 0x43 } } },
		{ "order: $C2 is enabled before the crystal",
		  { { POWER, AWAKE | 8 }, { POWER, AWAKE }, { RX, 1 } } },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		for (int n = 0; cases[i].writes[n][0]; n++) {
			put(cases[i].writes[n][0], cases[i].writes[n][1]);
			sim_sleep_ms(1);
		}
		EXPECT_EQ(1, VALUE("violations")) TH_LOG("%s", cases[i].cause);
		EXPECT_NE(NULL, strstr(sim_status_text(CHIP, "last_violation"), cases[i].cause))
			TH_LOG("%s, not %s", sim_status_text(CHIP, "last_violation"),
			       cases[i].cause);
		COMMAND("brownout reset");
		COMMAND("clear");
		start();
	}
}

TEST_F(bench, haste_is_caught)
{
	NEEDS_SPEED();
	put(PROGRAM, 0xbfff);
	put(PROGRAM, 0);
	EXPECT_EQ(1, VALUE("violations_busy"));
	sim_sleep_ms(1);
	put(OUTPUT, 0x603f);
	put(POWER, AWAKE & ~0x0200);
	put(POWER, AWAKE);
	put(TX, 0x0201);
	EXPECT_EQ(1, VALUE("violations_order"));
	put(TX_DATA, 1);
	put(TX_DATA, 2);
	EXPECT_EQ(2, VALUE("violations_busy"));
	COMMAND("clear");
}

TEST_F(bench, tones_are_sent_at_their_levels_and_zero_is_silence)
{
	const struct sim_item *tone;

	put(OUTPUT, 0x2020);
	put(SELCALL, 0x0bfd);
	put(TX, 0x2801);
	put(DTMF, 0x8700);
	put(TX, 0);
	put(DTMF, 0x87db);
	put(TX, 0x0401);
	ASSERT_EQ(0, sim_capture_read(CHIP, &self->capture));
	ASSERT_EQ(4, sim_capture_count(&self->capture, "tone"));
	for (int i = 0; i < 4; i++) {
		static const double wanted[][2] = {
			{ 100, -26 }, { 1124, -6 }, { 941, -8 }, { 1209, -6 },
		};

		tone = sim_capture_item(&self->capture, "tone", i);
		EXPECT_NEAR(wanted[i][0], tone->hz, 0.2);
		EXPECT_NEAR(wanted[i][1], tone->db, 0.2);
	}
}

TEST_F(bench, a_ramp_down_outlasts_the_enable_bit)
{
	NEEDS_SPEED();
	put(TX, 0x2005);
	put(TX, 0x2004);
	sim_sleep_ms(18);
	EXPECT_EQ(1, VALUE("tx"));
	sim_sleep_ms(3);
	EXPECT_EQ(0, VALUE("tx"));
}

TEST_F(bench, one_selcall_tone_follows_another_in_the_tone_status)
{
	put(INPUT, 0xc000);
	put(MASK, 0x8040);
	put(RX, 0x0201);
	PLAY("0 0.1 tone 1124 -22\n0.1 0.2 tone 1124 -10\n0.3 0.2 tone 1197 -10\n");
	EXPECT_EQ(0x8041, interrupt(200));
	EXPECT_LT(VALUE("scene_start_ns") + 100000000, sim_now_ns());
	EXPECT_EQ(0x8000, get(TONES));
	sim_sleep_ms(250);
	EXPECT_EQ(0x8100, get(TONES));
}

TEST_F(bench, mode_1_keeps_to_the_first_signal_type)
{
	put(INPUT, 0xc000);
	put(MASK, 0x8200);
	put(RX, 0x5b01);
	PLAY("0 1 tone 100 -20\n");
	EXPECT_EQ(0x8201, interrupt(300));
	EXPECT_EQ(0x0081, get(TONES));
	EXPECT_STREQ("ctcss,selcall", sim_status_text(CHIP, "decoders"));
}

TEST_F(bench, inverted_dcs_is_heard_as_it_was_sent)
{
	put(OUTPUT, 0x203f);
	put(TX, 0x9001);
	sim_sleep_ms(400);
	put(TX, 0);
	ASSERT_EQ(0, sim_capture_read(CHIP, &self->capture));
	self->data = sim_capture_data(&self->capture, "nrz");
	EXPECT_EQ(0, strncmp("00110111111000111001000", self->data, 23));

	put(INPUT, 0xc000);
	put(MASK, 0x8100);
	put(RX, 0x0c01);
	PLAY("0 %f nrz -15 %s\n", (double)strlen(self->data) / 134.4, self->data);
	EXPECT_EQ(0x8101, interrupt(400));
	EXPECT_EQ(0x0060, get(TONES));
	EXPECT_EQ(0x8101, interrupt(400));
}

TEST_F(bench, rssi_has_hysteresis_and_wakes_the_receiver)
{
	COMMAND("volts rssi 1000");
	put(INPUT, 0xc000);
	put(THRESHOLDS, 0x6030);
	put(MASK, 0x8006);
	put(POWER, 0x0063);
	EXPECT_EQ(0, interrupt(2));
	COMMAND("volts rssi 1650");
	EXPECT_EQ(0x8005, interrupt(2));
	EXPECT_EQ(128, get(RSSI));
	COMMAND("volts rssi 1000");
	EXPECT_EQ(0, interrupt(2));
	EXPECT_EQ(1, VALUE("rx"));
	COMMAND("volts rssi 100");
	EXPECT_EQ(0x8003, interrupt(2));
}

TEST_F(bench, ffsk_words_follow_the_sync_word)
{
	NEEDS_SPEED();
	put(INPUT, 0xc800);
	put(MASK, 0xe028);
	put(RX, 0x6001);
	PLAY("0 0.015 ffsk 2400 0 101000111011001010000001001000110100\n");
	EXPECT_EQ(0xc021, interrupt(100));
	EXPECT_EQ(0x1234, next_word());
	EXPECT_STREQ("ffsk2400", sim_status_text(CHIP, "rx_data"));
	sim_sleep_ms(22);
	EXPECT_EQ(2, VALUE("missed_deadlines"));
}

TEST_F(bench, c4fm_symbols_follow_the_frame_sync_with_their_quality)
{
	NEEDS_SPEED();
	put(INPUT, 0xc800);
	put(MASK, 0x8088);
	put(RX, 0x810d);
	PLAY("0.001 0.005833333 c4fm -3 " FRAME_SYNC "6025dba0\n");
	EXPECT_EQ(0x8481, interrupt(100));
	EXPECT_EQ(72, get(PEAK));
	EXPECT_EQ(0x4005, next_word());
	EXPECT_EQ(0xbbc0, next_word());

	put(RX, 0);
	put(RX, 0x8001);
	get(STATUS);
	PLAY("0 0.005 c4fm -3 202020%s\n", &FRAME_SYNC[6]);
	EXPECT_EQ(0, interrupt(10));
	PLAY("0 0.005 c4fm -3 2020%s\n", &FRAME_SYNC[4]);
	EXPECT_EQ(0x8881, interrupt(10));
	sim_sleep_ms(11);
	EXPECT_EQ(1, VALUE("violations_mode"));
	COMMAND("clear");
}

TEST_F(bench, a_word_is_sent_again_until_the_next_one_comes)
{
	NEEDS_SPEED();
	put(OUTPUT, 0x703f);
	put(DTMF, 0x8700);
	EXPECT_SENT("101010101010101010101010101010101100010011010111", 0x0201, 0xaaaa, 0xc4d7,
		    "ffsk");
	EXPECT_SENT("2060e0a0202020202060e0a02020202060606060", 0x0041, 0x1b00, 0x5555, "c4fm");
	EXPECT_SENT("14301234", 0x0081, 0x1b00, 0, "cqpsk");
	EXPECT_SENT("800180017fff", 0x4001, 0x8001, 0x7fff, "pcm");
	EXPECT_EQ(2, VALUE("tx_missed"));
}

TEST_F(bench, voice_samples_arrive_one_by_one)
{
	int word, tries = 20;

	NEEDS_SPEED();
	put(INPUT, 0xc800);
	put(MASK, 0x8008);
	ASSERT_EQ(0, sim_load(CHIP, "0.001 0.000375 pcm 7fff80000001\n"));
	COMMAND("play");
	put(RX, 0x0001);
	do {
		word = next_word();
	} while (!word && tries--);
	EXPECT_EQ(0x7fff, word);
	EXPECT_EQ(0x8000, next_word());
	EXPECT_EQ(0x0001, next_word());
}

TEST_F(bench, the_pattern_counts_and_each_word_is_timed)
{
	NEEDS_SPEED();
	COMMAND("pattern on");
	put(INPUT, 0xd800);
	put(MASK, 0x8008);
	put(RX, 0x8101);
	for (int i = 0; i < 100; i++)
		ASSERT_EQ(i, next_word());
	put(RX, 0);
	EXPECT_EQ(0, VALUE("missed_deadlines"));
	EXPECT_EQ(100, VALUE("rx_overhead_count"));
	EXPECT_EQ(100, VALUE("rx_fsb_words"));
	EXPECT_LT(0, VALUE("rx_overhead_sum_ns"));
	EXPECT_LE(VALUE("rx_overhead_sum_ns"), 100 * VALUE("rx_overhead_max_ns"));
}

TEST_HARNESS_MAIN
