// SPDX-License-Identifier: GPL-2.0
/* The CMX880's C4FM and CQPSK, and the words that a stream loses. */

#include <inttypes.h>

#include "cmx880.h"

#define RX_WORD_NS	(2 * RADIO_S / 4800)
#define TX_WORD_NS	(8 * RADIO_S / 4800)

static int listen_c4fm(int fd, uint32_t message_bytes)
{
	struct cmlradio_decoder decoder = radio_decoder(CMLRADIO_DECODER_C4FM, 0);

	decoder.message_bytes = message_bytes;
	return set_decoder(fd, decoder);
}

/* The words 0, 1, 2..., as the model's pattern wants them. */
static struct frame counting(uint16_t format, unsigned int words)
{
	struct frame frame = { .head = { .format = format, .length = 2 * words } };
	size_t i;

	for (i = 0; i < words; i++) {
		frame.data[2 * i] = i >> 8;
		frame.data[2 * i + 1] = i;
	}

	return frame;
}

TEST_F(radio, symbols_come_with_their_quality_and_the_sync_with_its_own)
{
	int frames = frames_open(self->fd, 0);
	struct frame frame;

	NEEDS_SPEED();
	SET(C4FM_TRACKING, CMLRADIO_TRACKING_FIXED);
	ASSERT_EQ(0, listen_c4fm(self->fd, 4));
	ASSERT_EQ(0, play_c4fm(-3, FRAME_SYNC "6025dba0"));
	ASSERT_EQ(0, frame_read(frames, &frame, SOON_MS));
	EXPECT_STREQ("4005BBC0", frame_hex(&frame));
	EXPECT_EQ(CMLRADIO_FORMAT_SYMBOLS, frame.head.format);
	EXPECT_EQ(0, frame.head.sync_errors);
	EXPECT_EQ(72, frame.head.sync_peak);
	EXPECT_EQ(72, GET(C4FM_SYNC_PEAK));
}

TEST_F(radio, threshold_and_tolerance_decide_on_a_damaged_sync)
{
	int frames = frames_open(self->fd, 0);
	char levels[] = FRAME_SYNC "6060";
	struct frame frame;

	NEEDS_SPEED();
	levels[0] = '2';
	levels[2] = '2';
	levels[4] = '2';
	ASSERT_EQ(0, listen_c4fm(self->fd, 2));
	ASSERT_EQ(0, play_c4fm(-3, levels));
	EXPECT_NO(C4FM, 50);

	SET(C4FM_SYNC_TOLERANCE, 2);
	ASSERT_EQ(0, play_c4fm(-3, levels));
	ASSERT_EQ(0, frame_read(frames, &frame, SOON_MS));
	EXPECT_EQ(4, frame.head.sync_errors);
	EXPECT_LT(frame.head.sync_peak, 72);

	SET(C4FM_SYNC_TOLERANCE, 4);
	SET(C4FM_SYNC_THRESHOLD, frame.head.sync_peak + 1);
	EXPECT_EQ(2 * (frame.head.sync_peak + 1), WORD(1, 9));
	ASSERT_EQ(0, play_c4fm(-3, levels));
	EXPECT_EQ(-ETIMEDOUT, frame_read(frames, &frame, 50));
}

TEST_F(radio, the_unit_levels_are_honoured)
{
	struct frame frame = counting(CMLRADIO_FORMAT_C4FM, 4);
	double usual_db;

	NEEDS_SPEED();
	ASSERT_EQ(0, frame_write(self->fd, &frame));
	ASSERT_EQ(0, drain(self->fd));
	usual_db = sent_item("c4fm", 0).db;

	SET(C4FM_TX_LEVEL, GET(C4FM_TX_LEVEL) / 2);
	sim_clear(CHIP);
	ASSERT_EQ(0, frame_write(self->fd, &frame));
	ASSERT_EQ(0, drain(self->fd));
	EXPECT_CLOSE(usual_db - 6.02, sent_item("c4fm", 0).db, 0.05);

	ASSERT_EQ(0, listen_c4fm(self->fd, 0));
	ASSERT_EQ(0, play_c4fm(usual_db - 18, FRAME_SYNC));
	EXPECT_NO(C4FM, 50);
	SET(C4FM_RX_LEVEL, GET(C4FM_RX_LEVEL) / 8);
	ASSERT_EQ(0, play_c4fm(usual_db - 18, FRAME_SYNC));
	AWAIT(1, C4FM);
}

TEST_F(radio, every_tracking_mode_can_be_chosen_during_a_stream)
{
	int clock, levels;

	NEEDS_SPEED();
	ASSERT_EQ(0, radio_listen(self->fd, CMLRADIO_DECODER_CTCSS, 100000));
	ASSERT_EQ(0, listen_c4fm(self->fd, 0));
	SET(C4FM_TRACKING, CMLRADIO_TRACKING_FAST);
	ASSERT_EQ(0, play_c4fm(-3, FRAME_SYNC));
	AWAIT(1, C4FM);

	for (clock = 0; clock < 2; clock++) {
		for (levels = 0; levels < 4; levels++) {
			SET(C4FM_CLOCK, clock);
			SET(C4FM_TRACKING, levels);
			EXPECT_EQ(0x8101 | levels << 2 | clock << 1,
				  sim_register(CHIP, 0xc2) & 0xff0f);
			sim_sleep_ms(3);
		}
	}

	EXPECT_EQ(0, sim_status(CHIP, "missed_deadlines"));
	EXPECT_EQ(0, radio_stats(self->fd).rx_overruns);
}

TEST_F(radio, p25_and_analogue_calls_take_turns)
{
	int64_t sync_ns;

	NEEDS_SPEED();
	ASSERT_EQ(0, radio_listen(self->fd, CMLRADIO_DECODER_CTCSS, 100000));
	ASSERT_EQ(0, listen_c4fm(self->fd, 0));

	ASSERT_EQ(0, sim_play(CHIP, "0 0.5 tone 100 -20"));
	AWAIT(1, CTCSS);
	AWAIT(0, CTCSS);
	ASSERT_EQ(0, play_c4fm(-3, FRAME_SYNC));
	AWAIT(1, C4FM);
	sync_ns = sim_now_ns();
	AWAIT(1, RX_PAUSE);
	AWAIT(0, C4FM);
	/* The longest packet has 12,935 symbols after its frame sync. */
	EXPECT_TIME(2750 * RADIO_MS, sim_now_ns() - sync_ns, 50 * RADIO_MS);
	AWAIT(0, RX_PAUSE);
	ASSERT_EQ(0, sim_play(CHIP, "0 0.5 tone 100 -20"));
	AWAIT(1, CTCSS);
}

TEST_F(radio, symbols_are_padded_and_take_no_subaudio)
{
	struct cmlradio_subaudio ctcss = { CMLRADIO_SUBAUDIO_CTCSS, 100000 };
	static const char expected[] = "2060e0a0" "6060a0a0" "6060a0a0" "6060a0a0";
	struct frame frame = frame_from_hex(0, 0, "1B");

	NEEDS_SPEED();
	frame.head.format = CMLRADIO_FORMAT_C4FM;
	SET(PREEMPHASIS, 1);
	SET(MOD_ROUTING, CMLRADIO_MOD_SINGLE);
	ASSERT_EQ(0, frame_write(self->fd, &frame));
	ASSERT_EQ(0, drain(self->fd));
	EXPECT_EQ(0, strncmp(expected, sent("c4fm"), strlen(expected)));

	/* CQPSK takes the second DAC, whatever the routing. */
	frame.head.format = CMLRADIO_FORMAT_CQPSK;
	ASSERT_EQ(0, frame_write(self->fd, &frame));
	ASSERT_EQ(0, drain(self->fd));
	EXPECT_EQ(0, strncmp("1430", sent("cqpsk"), 4));

	ASSERT_EQ(0, radio_ioctl(self->fd, CMLRADIO_SET_SUBAUDIO, &ctcss));
	EXPECT_EQ(-EBUSY, frame_write(self->fd, &frame));
	EXPECT_EQ(2, sim_status(CHIP, "ptt_keyups"));
}

TEST_F(radio, a_word_costs_little_over_three_bytes)
{
	struct frame frame = counting(CMLRADIO_FORMAT_C4FM, 250);

	NEEDS_SPEED();
	ASSERT_EQ(0, sim_control(CHIP, "pattern on"));
	ASSERT_EQ(0, frame_write(self->fd, &frame));
	ASSERT_EQ(0, listen_c4fm(self->fd, 0));

	for (int way = 0; way < 2; way++) {
		sim_sleep_ms(200);
		sim_clear(CHIP);
		sim_sleep_ms(150);
		EXPECT_LT(80, sim_status(CHIP, way ? "rx_words" : "tx_words"));
		EXPECT_GE(3.7 * sim_status(CHIP, way ? "rx_words" : "tx_words"),
			  sim_status(CHIP, "bus_bytes"));
		EXPECT_EQ(0, sim_status(CHIP, "missed_deadlines"));
		EXPECT_EQ(0, sim_status(CHIP, way ? "rx_extra" : "tx_extra"));
		EXPECT_EQ(0, sim_status(CHIP, "pattern_errors"));
		ASSERT_EQ(0, drain(self->fd));
	}
}

/* The whole host stops, as a Pi's does. */
static int stop_host(int64_t from_ns, int64_t length_ns)
{
	int ret = sim_control(CHIP, "stall-at %" PRId64 " %" PRId64, from_ns, length_ns / 1000);

	sim_sleep_until(from_ns + length_ns + RADIO_MS);
	return ret;
}

TEST_F(radio, interrupts_without_cause_replace_no_word)
{
	struct frame frame = counting(CMLRADIO_FORMAT_C4FM, 500);

	NEEDS_SPEED();
	ASSERT_EQ(0, sim_control(CHIP, "pattern on"));
	ASSERT_EQ(0, frame_write(self->fd, &frame));
	sim_sleep_ms(150);

	/* Nearly the words' own rate, so that these come at every moment of a word. */
	sim_clear(CHIP);
	ASSERT_EQ(0, sim_control(CHIP, "irq storm 602"));
	sim_sleep_ms(650);
	ASSERT_EQ(0, sim_control(CHIP, "irq ok"));
	EXPECT_EQ(0, sim_status(CHIP, "pattern_errors"));
	EXPECT_EQ(0, drain(self->fd));
}

/* Stalls of many lengths, at many phases: what is not flagged as lost is in its place. */
TEST_F(radio, lost_words_are_counted_from_the_time)
{
	int frames = frames_open(self->fd, 0);
	unsigned int round, i, word, zeros = 0;
	struct frame frame;
	int64_t missed;

	NEEDS_SPEED();
	ASSERT_EQ(0, sim_control(CHIP, "pattern on"));
	ASSERT_EQ(0, listen_c4fm(self->fd, CMLRADIO_FRAME_MAX_DATA));
	for (round = 0; round < 20; round++)
		ASSERT_EQ(0, stop_host(sim_now_ns() + 3 * RADIO_MS, (round + 1) * RX_WORD_NS / 5));

	missed = sim_status(CHIP, "rx_missed");
	ASSERT_EQ(0, frame_read(frames, &frame, SOON_MS));
	EXPECT_TRUE(frame.head.flags & CMLRADIO_FRAME_OVERRUN);
	for (i = 1; i < frame.head.length / 2; i++) {
		word = frame.data[2 * i] << 8 | frame.data[2 * i + 1];
		zeros += !word;
		EXPECT_CLOSE(i, word ?: i, 1);
	}

	EXPECT_GT(missed, 10);
	EXPECT_CLOSE(missed, zeros, 1);
	EXPECT_EQ(511, word);
}

TEST_F(radio, a_stall_of_300_us_loses_no_received_word)
{
	NEEDS_SPEED();
	ASSERT_EQ(0, sim_control(CHIP, "pattern on"));
	ASSERT_EQ(0, listen_c4fm(self->fd, 0));
	sim_sleep_ms(20);
	ASSERT_EQ(0, sim_control(CHIP, "stall 300 4177"));
	sim_sleep_ms(200);
	ASSERT_EQ(0, sim_control(CHIP, "stall off"));
	EXPECT_LT(400, sim_status(CHIP, "rx_words"));
	EXPECT_EQ(0, sim_status(CHIP, "rx_late"));
}

TEST_F(radio, a_late_word_is_an_underrun_and_a_nearly_late_one_is_not)
{
	struct frame frame = counting(CMLRADIO_FORMAT_C4FM, 100);

	NEEDS_SPEED();
	ASSERT_EQ(0, frame_write(self->fd, &frame));
	ASSERT_EQ(0, stop_host(sim_now_ns() + 150 * RADIO_MS, TX_WORD_NS * 9 / 10));
	EXPECT_EQ(0, drain(self->fd));
	EXPECT_EQ(0, sim_status(CHIP, "tx_missed"));

	ASSERT_EQ(0, frame_write(self->fd, &frame));
	ASSERT_EQ(0, stop_host(sim_now_ns() + 150 * RADIO_MS, TX_WORD_NS * 21 / 10));
	EXPECT_EQ(-EPIPE, drain(self->fd));
	EXPECT_EQ(1, radio_stats(self->fd).tx_underruns);
}

TEST_F(radio, an_interrupt_that_dies_in_a_frame_is_named_and_the_transmission_ends)
{
	struct frame frame = counting(CMLRADIO_FORMAT_C4FM, 500);
	struct cmlradio_event event;

	NEEDS_SPEED();
	ASSERT_EQ(0, frame_write(self->fd, &frame));
	sim_sleep_ms(150);
	ASSERT_EQ(0, sim_control(CHIP, "irq never"));
	ASSERT_EQ(0, radio_await(self->fd, CMLRADIO_EVENT_FAULT, &event, SOON_MS));
	EXPECT_EQ(CMLRADIO_FAULT_IRQ_SILENT, event.fault);
	EXPECT_EQ(-EPIPE, drain(self->fd));
	EXPECT_EQ(0, sim_status(CHIP, "ptt"));
	EXPECT_EQ(-EOPNOTSUPP, frame_write(self->fd, &frame));
}

TEST_HARNESS_MAIN
