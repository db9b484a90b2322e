// SPDX-License-Identifier: GPL-2.0
// lab:
// lab: --board polled
/* The CMX880's FFSK modem. */

#include "cmx880.h"

#define CLEAR	"A40844680AAAFA9B"
#define ALOHA	"FFAAAC01B00063C9"

#define EXPECT_FRAME(hex) do {						\
	ASSERT_EQ(0, frame_read(frames, &frame, 1000));			\
	EXPECT_STREQ(hex, frame_hex(&frame));				\
} while (0)

static struct cmlradio_decoder stream_of(uint32_t message_bytes)
{
	struct cmlradio_decoder decoder = radio_decoder(CMLRADIO_DECODER_FFSK, 0);

	decoder.mode = CMLRADIO_FFSK_STREAM;
	decoder.message_bytes = message_bytes;
	return decoder;
}

TEST_F(radio, codewords_are_heard_at_the_set_rate_only)
{
	int frames = frames_open(self->fd, 0);
	struct frame frame;
	int baud;

	NEEDS_DEADLINES();
	ASSERT_EQ(0, radio_listen(self->fd, CMLRADIO_DECODER_FFSK, 0));
	for (baud = 1200; baud <= 2400; baud += 1200) {
		SET(BAUD, baud);
		ASSERT_EQ(0, ffsk_play(CHIP, 3600 - baud, "AAAA C4D7" CLEAR));
		EXPECT_EQ(-ETIMEDOUT, frame_read(frames, &frame, 300));

		ASSERT_EQ(0, ffsk_play(CHIP, baud, "AAAA 3B28" CLEAR ALOHA));
		EXPECT_FRAME(CLEAR);
		EXPECT_EQ(CMLRADIO_SYNT, frame.head.sync_word);
		EXPECT_EQ(baud, frame.head.baud);
		EXPECT_FRAME(ALOHA);
		EXPECT_EQ(CMLRADIO_FRAME_GOOD, frame.head.flags);
	}

	/* The chip goes on giving noise, for which nobody is woken. */
	sim_wait(CHIP, 300);
	EXPECT_EQ(0, sim_status(CHIP, "missed_deadlines"));
	sim_clear(CHIP);
	sim_sleep_ms(300);
	EXPECT_EQ(0, sim_status(CHIP, "interrupts"));
	EXPECT_EQ(0, radio_stats(self->fd).rx_overruns);
}

TEST_F(radio, either_rate_is_found_and_named)
{
	static const unsigned int rates[] = { 2400, 1200, 1200, 2400 };
	struct cmlradio_decoder decoder = stream_of(4);
	int frames = frames_open(self->fd, 0);
	struct frame frame;
	unsigned int i;

	NEEDS_DEADLINES();
	decoder.flags |= CMLRADIO_DECODER_AUTO_BAUD;
	ASSERT_EQ(0, set_decoder(self->fd, decoder));
	for (i = 0; i < ARRAY_SIZE(rates); i++) {
		ASSERT_EQ(0, ffsk_play(CHIP, rates[i], "AAAA C4D7 01234567"));
		EXPECT_FRAME("01234567");
		EXPECT_EQ(rates[i], frame.head.baud);
		EXPECT_EQ(CMLRADIO_FRAME_FIRST | CMLRADIO_FRAME_LAST, frame.head.flags);
		sim_wait(CHIP, 20);
	}
}

TEST_F(radio, a_sync_word_at_any_bit_extends_a_message_if_asked)
{
	struct cmlradio_decoder decoder = stream_of(4);
	int frames = frames_open(self->fd, 0);
	struct frame frame;

	NEEDS_DEADLINES();
	decoder.flags |= CMLRADIO_DECODER_EXTEND;
	ASSERT_EQ(0, set_decoder(self->fd, decoder));
	/* C4D7 comes again after 4 bits, and 3B28 after 33. */
	ASSERT_EQ(0, ffsk_play(CHIP, 1200, "AAAA C4D7 0C4D7000 1D940001 234567AB CDEF"));
	EXPECT_FRAME("0C4D70001D940001234567");
	EXPECT_EQ(CMLRADIO_FRAME_FIRST | CMLRADIO_FRAME_LAST, frame.head.flags);
}

TEST_F(radio, a_word_its_inverse_and_one_more_can_be_listened_for)
{
	static const uint16_t words[] = { 0xb433, 0x4bcc, 0xeb23 };
	struct cmlradio_decoder decoder = stream_of(2);
	int frames = frames_open(self->fd, 0);
	struct frame frame;
	char text[32];
	unsigned int i;

	NEEDS_DEADLINES();
	memcpy(decoder.sync_words, words, sizeof(words));
	ASSERT_EQ(0, set_decoder(self->fd, decoder));
	for (i = 0; i < ARRAY_SIZE(words); i++) {
		snprintf(text, sizeof(text), "AAAA C4D7 0000 AAAA %04X 1234", words[i]);
		ASSERT_EQ(0, ffsk_play(CHIP, 1200, text));
		EXPECT_FRAME("1234");
		EXPECT_EQ(words[i], frame.head.sync_word);
	}

	decoder.sync_words[1] = CMLRADIO_SYNC;
	EXPECT_EQ(-EOPNOTSUPP, set_decoder(self->fd, decoder));
}

TEST_F(radio, a_sync_word_is_data_in_a_message_of_known_length_and_else_starts_another)
{
	int frames = frames_open(self->fd, 0);
	struct frame frame;

	NEEDS_DEADLINES();
	ASSERT_EQ(0, set_decoder(self->fd, stream_of(6)));
	ASSERT_EQ(0, ffsk_play(CHIP, 1200, "AAAA C4D7 001C4D702345"));
	EXPECT_FRAME("001C4D702345");

	ASSERT_EQ(0, set_decoder(self->fd, stream_of(0)));
	ASSERT_EQ(0, ffsk_play(CHIP, 1200, "AAAA C4D7 0011 AAAA C4D7 2233"));
	EXPECT_FRAME("0011AAAAC4D7");
	sim_wait(CHIP, 5);
	ASSERT_EQ(0, radio_ioctl(self->fd, CMLRADIO_RESYNC, NULL));
	EXPECT_FRAME("2233");
}

TEST_F(radio, subaudio_runs_alongside_both_ways)
{
	struct cmlradio_subaudio ctcss = { CMLRADIO_SUBAUDIO_CTCSS, 100000 };
	struct frame frame = frame_from_hex(CMLRADIO_SYNC, 0, "1234");
	int frames = frames_open(self->fd, 0);
	char scene[256];

	NEEDS_DEADLINES();
	ASSERT_EQ(0, radio_ioctl(self->fd, CMLRADIO_SET_SUBAUDIO, &ctcss));
	ASSERT_EQ(0, frame_write(self->fd, &frame));
	ASSERT_EQ(0, drain(self->fd));
	EXPECT_CLOSE(100, sent_item("tone", 0).hz, 0.1);
	EXPECT_EQ(0, sent_item("tone", 1).length_ns);

	snprintf(scene, sizeof(scene), "0 1 tone 100 -15\n0.5 %.9f ffsk 1200 0 %s\n",
		 (double)strlen(sent("ffsk")) / 1200, sent("ffsk"));
	ASSERT_EQ(0, radio_listen(self->fd, CMLRADIO_DECODER_CTCSS, 100000));
	ASSERT_EQ(0, set_decoder(self->fd, stream_of(2)));
	ASSERT_EQ(0, sim_play(CHIP, scene));
	AWAIT(1, CTCSS);
	EXPECT_FRAME("1234");
}

TEST_F(radio, frames_go_out_whole_and_are_padded_with_ones)
{
	struct frame codeword = frame_from_hex(CMLRADIO_SYNC, CMLRADIO_FRAME_CHECKSUM,
					       "A40844680AAA");
	static const char expected[] = "AAAAC4D7" CLEAR "5AFFFFFF";
	struct frame odd = frame_from_hex(0, 0, "5A");
	int baud;

	NEEDS_DEADLINES();
	for (baud = 1200; baud <= 2400; baud += 1200) {
		SET(BAUD, baud);
		sim_clear(CHIP);
		ASSERT_EQ(0, frame_write(self->fd, &codeword));
		ASSERT_EQ(0, frame_write(self->fd, &odd));
		REFUSE(EBUSY, TONE1, 1000000);
		ASSERT_EQ(0, drain(self->fd));
		EXPECT_EQ(0, strncmp(expected, ffsk_sent(CHIP), strlen(expected)));
		EXPECT_LE(strlen(sent("ffsk")), 4 * strlen(expected) + 8);
		EXPECT_EQ(baud, sent_item("ffsk", 0).value);
		EXPECT_EQ(0, sim_status(CHIP, "missed_deadlines"));
	}
}

TEST_F(radio, a_chip_that_stops_asking_does_not_hold_the_transmitter)
{
	struct frame frame = { .head = { .format = CMLRADIO_FORMAT_FFSK, .length = 1000 } };

	NEEDS_DEADLINES();
	ASSERT_EQ(0, frame_write(self->fd, &frame));
	sim_sleep_ms(300);
	ASSERT_EQ(0, sim_control(CHIP, "brownout reset"));
	EXPECT_EQ(-EIO, drain(self->fd));
	EXPECT_LT(sim_status(CHIP, "ptt_off_ns") - sim_status(CHIP, "ptt_on_ns"), 800 * RADIO_MS);
}

TEST_HARNESS_MAIN
