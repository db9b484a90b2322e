// SPDX-License-Identifier: GPL-2.0
/* The FX429A's receiver, on each bus. */
// lab:
// lab: --board fx429a-gpio

#include <poll.h>

#include "modem.h"
#include "vectors.h"

#define FIRST	CMLRADIO_FRAME_FIRST
#define LAST	CMLRADIO_FRAME_LAST
#define GOOD	CMLRADIO_FRAME_GOOD
#define OVERRUN	CMLRADIO_FRAME_OVERRUN
#define COUNT	"0102030405060708090A0B0C0D0E0F101112131415161718"

#define HEAR(text) do {						\
	ASSERT_EQ(0, ffsk_play(CHIP, self->baud, text));	\
	ASSERT_EQ(0, sim_wait(CHIP, 1000));			\
	NEEDS_DEADLINES();					\
} while (0)

#define EXPECT_FRAME(frame_flags, hex) do {				\
	ASSERT_EQ(0, frame_read(self->frames, &self->frame, 0));	\
	EXPECT_STREQ(hex, frame_hex(&self->frame));			\
	EXPECT_EQ(frame_flags, self->frame.head.flags);			\
} while (0)

#define EXPECT_NO_FRAME()						\
	EXPECT_EQ(-ETIMEDOUT, frame_read(self->frames, &self->frame, 0))	\
		TH_LOG("%04X %s, flags %#x", self->frame.head.sync_word,	\
		       frame_hex(&self->frame), self->frame.head.flags)

static int listen_for_codewords(int fd)
{
	return radio_listen(fd, CMLRADIO_DECODER_FFSK, 0);
}

TEST_F(modem, hears_each_sync_word_of_the_datasheet)
{
	struct vectors row;
	char text[64];

	ASSERT_EQ(0, listen_for_codewords(self->fd));
	for (row = vectors_open("fx429a_sync.csv"); vectors_next(&row);) {
		snprintf(text, sizeof(text), "AAAA %04lX " CLEAR, row.number[2]);
		HEAR(text);
		EXPECT_FRAME(FIRST | GOOD, CLEAR);
		EXPECT_EQ(row.number[2], self->frame.head.sync_word);
		EXPECT_EQ(self->baud, self->frame.head.baud);
		EXPECT_EQ(row.count, self->frame.head.id);
		/* Its first byte ends with bit 40, and the chip is 1.5 ms late. */
		EXPECT_NEAR(sim_status(CHIP, "scene_start_ns") + 40 * self->bit_ns + 1500000,
			    self->frame.head.timestamp_ns, self->bit_ns);
		EXPECT_NO_FRAME();
		EXPECT_TRUE(sim_status_is(CHIP, "rx", "search"));
	}

	EXPECT_EQ(2, row.count);
	EXPECT_EQ(0, sim_status(CHIP, "missed_deadlines"));
}

TEST_F(modem, follows_a_control_channel_and_its_system_codewords)
{
	ASSERT_EQ(0, listen_for_codewords(self->fd));
	HEAR("AAAA" SYSTEM ALOHA SYSTEM CLEAR ZEROS SYSTEM ALOHA "FFFF");
	EXPECT_FRAME(FIRST | GOOD, ALOHA);
	EXPECT_FRAME(GOOD, SYSTEM);
	EXPECT_FRAME(FIRST | GOOD, CLEAR);
	EXPECT_FRAME(GOOD, ZEROS);
	EXPECT_FRAME(GOOD, SYSTEM);
	EXPECT_FRAME(FIRST | GOOD, ALOHA);
	EXPECT_NO_FRAME();
}

TEST_F_TIMEOUT(modem, hears_messages_at_any_distance_from_each_other, 180)
{
	char text[256], silence[80];
	int gap;

	memset(silence, '.', sizeof(silence));
	ASSERT_EQ(0, listen_for_codewords(self->fd));
	for (gap = 0; gap < (int)sizeof(silence); gap++) {
		snprintf(text, sizeof(text), "AAAA 3B28 " CLEAR "%.*s AAAA C4D7" ALOHA,
			 gap, silence);
		HEAR(text);
		EXPECT_FRAME(FIRST | GOOD, CLEAR);

		/* What is left of noise is never good. */
		while (!frame_read(self->frames, &self->frame, 0) &&
		       !(self->frame.head.flags & GOOD))
			continue;
		ASSERT_STREQ(ALOHA, frame_hex(&self->frame));
		EXPECT_EQ(CMLRADIO_SYNC, self->frame.head.sync_word);
		while (!frame_read(self->frames, &self->frame, 0))
			EXPECT_EQ(0, self->frame.head.flags & GOOD);
	}
}

TEST_F(modem, a_sync_word_inside_a_codeword_is_only_data)
{
	struct frame frame = frame_from_hex(CMLRADIO_SYNC, CMLRADIO_FRAME_CHECKSUM,
					    "00C4D73B2800123456789ABC000000000000");
	int i;

	ASSERT_EQ(0, frame_write(self->fd, &frame));
	radio_ioctl(self->fd, CMLRADIO_DRAIN, NULL);
	NEEDS_DEADLINES();
	ASSERT_EQ(0, listen_for_codewords(self->fd));
	HEAR(strndupa(ffsk_sent(CHIP), 2 * (4 + 3 * CMLRADIO_CODEWORD_SIZE)));

	for (i = 0; i < 3; i++) {
		ASSERT_EQ(0, frame_read(self->frames, &self->frame, 0));
		EXPECT_EQ(i ? GOOD : FIRST | GOOD, self->frame.head.flags);
		EXPECT_EQ(0, memcmp(frame.data + 6L * i, self->frame.data, 6));
	}
}

TEST_F(modem, a_damaged_codeword_comes_with_its_syndrome)
{
	ASSERT_EQ(0, listen_for_codewords(self->fd));
	HEAR("AAAA C4D7 0000000000000007 0000000000000002 00000000000000F3" ZEROS
	     "0000000000000F03");

	EXPECT_FRAME(FIRST, "0000000000000007");
	EXPECT_EQ(0x8002, self->frame.head.syndrome);
	EXPECT_FRAME(0, "0000000000000002");
	EXPECT_EQ(0x8000, self->frame.head.syndrome);
	EXPECT_FRAME(0, "00000000000000F3");
	EXPECT_EQ(0x0078, self->frame.head.syndrome);
	EXPECT_FRAME(GOOD, ZEROS);
	EXPECT_EQ(0, self->frame.head.syndrome);
	EXPECT_NO_FRAME();

	EXPECT_STREQ("0x02", radio_read_text(radio_sysfs(CHIP, "registers/syndrome_low")));
	EXPECT_STREQ("0x80", radio_read_text(radio_sysfs(CHIP, "registers/syndrome_high")));
}

TEST_F(modem, hears_only_the_sync_words_that_are_listed)
{
	struct cmlradio_decoder decoder = radio_decoder(CMLRADIO_DECODER_FFSK, 0);

	decoder.sync_words[2] = CMLRADIO_SYNT;
	ASSERT_EQ(0, radio_ioctl(self->fd, CMLRADIO_SET_DECODER, &decoder));
	EXPECT_EQ(CMLRADIO_SYNT, decoder.sync_words[0]);
	HEAR("AAAA C4D7" ALOHA "AAAA 3B28" CLEAR);
	EXPECT_FRAME(FIRST | GOOD, CLEAR);
	EXPECT_NO_FRAME();
}

TEST_F(modem, refuses_what_it_cannot_listen_for)
{
	struct cmlradio_decoder good = radio_decoder(CMLRADIO_DECODER_FFSK, 0), bad = good;

	bad.sync_words[0] = 0xB433;
	EXPECT_EQ(-EOPNOTSUPP, radio_ioctl(self->fd, CMLRADIO_SET_DECODER, &bad));
	bad = good;
	bad.flags |= CMLRADIO_DECODER_AUTO_BAUD;
	EXPECT_EQ(-EOPNOTSUPP, radio_ioctl(self->fd, CMLRADIO_SET_DECODER, &bad));
	bad = good;
	bad.message_bytes = 8;
	EXPECT_EQ(-EINVAL, radio_ioctl(self->fd, CMLRADIO_SET_DECODER, &bad));
	EXPECT_EQ(-E2BIG, listen_for_stream(self->fd, 0, CMLRADIO_FRAME_MAX_DATA + 1));
	EXPECT_EQ(-EOPNOTSUPP, radio_listen(self->fd, CMLRADIO_DECODER_C4FM, 0));
	EXPECT_EQ(-EINVAL, frames_open(self->fd, O_RDWR));
	EXPECT_EQ(0, sim_register(CHIP, CONTROL));
}

TEST_F(modem, a_stream_comes_in_pieces_until_its_length)
{
	ASSERT_EQ(0, listen_for_stream(self->fd, 10, 4));
	HEAR("AAAA C4D7 0102030405060708090A AAAA 3B28" COUNT);
	EXPECT_FRAME(FIRST, "01020304");
	EXPECT_FRAME(0, "05060708");
	EXPECT_FRAME(LAST, "090A");
	EXPECT_FRAME(FIRST, "01020304");
	EXPECT_EQ(CMLRADIO_SYNT, self->frame.head.sync_word);
}

TEST_F(modem, a_stream_ends_with_the_carrier)
{
	ASSERT_EQ(0, listen_for_stream(self->fd, 0, 0));
	HEAR("AAAA C4D7" COUNT);
	ASSERT_EQ(0, frame_read(self->frames, &self->frame, 0));
	EXPECT_EQ(FIRST | LAST, self->frame.head.flags);
	EXPECT_EQ(0, strncmp(COUNT, frame_hex(&self->frame), strlen(COUNT)));
	/* Carrier detect takes 13 ms. */
	EXPECT_LE(self->frame.head.length, 24 + 4);
	EXPECT_EQ(1, radio_await_state(self->fd, CMLRADIO_EVENT_FFSK, 0));
	EXPECT_EQ(0, radio_await_state(self->fd, CMLRADIO_EVENT_FFSK, 0));
}

TEST_F(modem, resync_ends_a_stream_and_stopping_cuts_it)
{
	struct cmlradio_decoder off = { .type = CMLRADIO_DECODER_FFSK };

	NEEDS_DEADLINES();
	ASSERT_EQ(0, listen_for_stream(self->fd, 0, 2));
	ASSERT_EQ(0, ffsk_play(CHIP, self->baud, "AAAA C4D7 0102 0304 AAAA 3B28 0506 0708"));
	ASSERT_EQ(0, frame_read(self->frames, &self->frame, SOON_MS));
	ASSERT_EQ(0, radio_ioctl(self->fd, CMLRADIO_RESYNC, NULL));
	EXPECT_FRAME(LAST, "");

	ASSERT_EQ(0, frame_read(self->frames, &self->frame, SOON_MS));
	EXPECT_STREQ("0506", frame_hex(&self->frame));
	ASSERT_EQ(0, radio_ioctl(self->fd, CMLRADIO_SET_DECODER, &off));
	EXPECT_FRAME(LAST | CMLRADIO_FRAME_CUT, "");
	EXPECT_EQ(0, sim_register(CHIP, CONTROL));
}

/* From well within the deadline to far beyond it, and from before the sync word to after. */
TEST_F(modem, a_frame_is_whole_or_says_that_it_is_not)
{
	int bits, from, lost = 0, whole = 0;

	NEEDS_DEADLINES();
	ASSERT_EQ(0, listen_for_stream(self->fd, 24, 0));
	for (from = 28; from < 100; from += 23) {
		for (bits = 2; bits < 40; bits += 3) {
			ASSERT_EQ(0, sim_clear(CHIP));
			ASSERT_EQ(0, ffsk_play(CHIP, self->baud, "AAAA C4D7" COUNT "55555555"));
			ASSERT_EQ(0, sim_hold_up(CHIP, sim_now_ns() + from * self->bit_ns,
						 bits * self->bit_ns));
			ASSERT_EQ(0, frame_read(self->frames, &self->frame, SOON_MS));

			if (self->frame.head.flags & OVERRUN) {
				EXPECT_GE(bits, 8);
				lost++;
			} else {
				EXPECT_STREQ(COUNT, frame_hex(&self->frame));
				EXPECT_EQ(0, sim_status(CHIP, "missed_deadlines"));
				whole++;
			}
			ASSERT_EQ(0, sim_wait(CHIP, 50));
		}
	}

	EXPECT_GT(whole, 8);
	EXPECT_GT(lost, 8);
	EXPECT_EQ(lost, radio_stats(self->fd).rx_overruns);
	EXPECT_LT(lost, radio_stats(self->fd).late_words);
}

TEST_F(modem, an_overrun_spoils_only_its_codeword)
{
	NEEDS_DEADLINES();
	ASSERT_EQ(0, listen_for_codewords(self->fd));
	ASSERT_EQ(0, ffsk_play(CHIP, self->baud, "AAAA C4D7" ALOHA ZEROS CLEAR));
	ASSERT_EQ(0, sim_hold_up(CHIP, sim_now_ns() + 104 * self->bit_ns, 24 * self->bit_ns));
	ASSERT_EQ(0, sim_wait(CHIP, 10));
	EXPECT_FRAME(FIRST | GOOD, ALOHA);
	/* The zeros that fill the gap happen to be right, but nobody can know that. */
	EXPECT_FRAME(OVERRUN, ZEROS);
	EXPECT_FRAME(GOOD, CLEAR);
}

TEST_F(modem, reports_carrier_detect_on_request)
{
	struct cmlradio_decoder decoder = radio_decoder(CMLRADIO_DECODER_FFSK, 0);
	struct cmlradio_event event;

	NEEDS_DEADLINES();
	decoder.flags |= CMLRADIO_DECODER_DATA_CARRIER;
	ASSERT_EQ(0, radio_ioctl(self->fd, CMLRADIO_SET_DECODER, &decoder));
	HEAR(COUNT);
	ASSERT_EQ(0, radio_await(self->fd, CMLRADIO_EVENT_DATA_CARRIER, &event, 0));
	EXPECT_EQ(CMLRADIO_EVENT_PRESENT, event.flags);
	EXPECT_NEAR(sim_status(CHIP, "scene_start_ns") + 16 * RADIO_MS, event.timestamp_ns,
		    5 * RADIO_MS);
	EXPECT_EQ(0, radio_await_state(self->fd, CMLRADIO_EVENT_DATA_CARRIER, 0));
}

TEST_F(modem, searching_needs_no_bus_traffic)
{
	ASSERT_EQ(0, listen_for_codewords(self->fd));
	ASSERT_EQ(0, sim_clear(CHIP));
	sim_sleep_ms(300);
	EXPECT_EQ(0, sim_status(CHIP, "transactions"));
}

TEST_F(modem, a_read_takes_one_whole_frame_and_each_reader_has_its_own)
{
	int watcher = radio_open(CHIP, O_RDONLY), second = frames_open(watcher, O_NONBLOCK);

	close(watcher);
	ASSERT_GE(second, 0);
	EXPECT_EQ(-1, read(second, &self->frame, sizeof(self->frame)));
	EXPECT_EQ(EAGAIN, errno);

	ASSERT_EQ(0, listen_for_codewords(self->fd));
	HEAR("AAAA C4D7" ALOHA CLEAR);
	EXPECT_EQ(-1, read(second, &self->frame, sizeof(self->frame.head) + 7));
	EXPECT_EQ(EMSGSIZE, errno);
	EXPECT_EQ(0, frame_read(second, &self->frame, 0));
	EXPECT_STREQ(ALOHA, frame_hex(&self->frame));
	EXPECT_FRAME(FIRST | GOOD, ALOHA);
	close(second);
}

TEST_F(modem, a_stalled_reader_is_told_what_it_lost)
{
	char text[8 + 2 * 800 + 1] = "AAAAC4D7";
	unsigned int count;

	NEEDS_DEADLINES();
	memset(text + 8, '5', sizeof(text) - 9);
	ASSERT_EQ(0, listen_for_stream(self->fd, 800, 1));
	HEAR(text);

	ASSERT_EQ(0, frame_read(self->frames, &self->frame, 0));
	EXPECT_EQ(CMLRADIO_FRAME_GAP, self->frame.head.flags);
	EXPECT_EQ(self->frame.head.id - 1, radio_stats(self->fd).rx_frames_lost);
	for (count = self->frame.head.id; !frame_read(self->frames, &self->frame, 0); count++)
		EXPECT_EQ(0, self->frame.head.flags & CMLRADIO_FRAME_GAP);
	EXPECT_EQ(800, count);
}

TEST_F(modem, a_reader_outlasts_the_binding)
{
	struct pollfd wait = { .fd = self->frames };

	ASSERT_EQ(0, listen_for_stream(self->fd, 0, 0));
	ASSERT_EQ(0, ffsk_play(CHIP, self->baud, "AAAA C4D7" COUNT COUNT COUNT));
	sim_sleep_ms(100);
	ASSERT_EQ(0, radio_unbind(CHIP));
	EXPECT_EQ(0, sim_register(CHIP, CONTROL));
	EXPECT_EQ(1, poll(&wait, 1, 0));

	while (!frame_read(self->frames, &self->frame, 0) && !lab_slow())
		EXPECT_EQ(FIRST | LAST | CMLRADIO_FRAME_CUT, self->frame.head.flags);
	NEEDS_SPEED();
	EXPECT_EQ(-ENODEV, frame_read(self->frames, &self->frame, 0));
}

TEST_F(modem, listens_again_after_a_suspend)
{
	ASSERT_EQ(0, listen_for_codewords(self->fd));
	ASSERT_EQ(0, radio_suspend());
	HEAR("AAAA C4D7" ALOHA);
	EXPECT_FRAME(FIRST | GOOD, ALOHA);
}

/* About one message in 200 is followed by a sync word by chance. */
TEST_F_TIMEOUT(modem, a_sync_word_in_the_noise_after_a_message_gives_no_codeword, 1000)
{
	int messages = lab_soak() ? 600 : 10;

	NEEDS_DEADLINES();
	ASSERT_EQ(0, listen_for_codewords(self->fd));
	while (messages--) {
		ASSERT_EQ(0, sim_control(CHIP, "seed %d", messages + 1));
		ASSERT_EQ(0, ffsk_play(CHIP, self->baud, "AAAA C4D7" CLEAR));
		ASSERT_EQ(0, sim_wait(CHIP, 600));
		EXPECT_FRAME(FIRST | GOOD, CLEAR);
		while (!frame_read(self->frames, &self->frame, 0))
			EXPECT_EQ(0, self->frame.head.flags & FIRST);
	}
}

TEST_HARNESS_MAIN
