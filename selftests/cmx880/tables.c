// SPDX-License-Identifier: GPL-2.0
/* Each row of the CMX880 datasheet's tables, as the driver writes it into the chip. */

#include "cmx880.h"
#include "vectors.h"

TEST_F(radio, ctcss_transmit_words)
{
	struct vectors row;

	for (row = vectors_open("cmx880_ctcss_tx.csv"); vectors_next(&row);) {
		ASSERT_EQ(0, key_ctcss(self->fd, row.number[0] * 100));
		EXPECT_EQ(row.number[2], WORD(2, 1));
	}
	EXPECT_EQ(48, row.count);
}

TEST_F(radio, ctcss_receive_words_and_poles_in_every_slot)
{
	static const char *const files[] = {
		"cmx880_ctcss_rx_tone.csv", "cmx880_ctcss_rx_pole.csv",
	};
	struct cmlradio_decoder decoder = radio_decoder(CMLRADIO_DECODER_CTCSS, 0);
	long expected[16];
	unsigned int pole, slot;
	struct vectors row;

	decoder.num_slots = 16;
	for (pole = 0; pole < 2; pole++) {
		for (row = vectors_open(files[pole]); vectors_next(&row);) {
			slot = (row.count - 1) % 16;
			decoder.slots[slot].freq_millihz = row.number[0] * 100;
			expected[slot] = row.number[2];
			if (slot < 15)
				continue;

			ASSERT_EQ(0, set_decoder(self->fd, decoder));
			for (slot = 0; slot < 16; slot++)
				EXPECT_EQ(expected[slot], WORD(2, 6 + 2 * slot + pole));
		}
		EXPECT_EQ(48, row.count);
	}
}

TEST_F(radio, selcall_transmit_words)
{
	struct vectors row;

	for (row = vectors_open("cmx880_selcall_tx.csv"); vectors_next(&row);) {
		SET(TONE1, row.number[2] * 1000);
		EXPECT_EQ(row.number[4], sim_register(CHIP, 0xcb));
		SET(TONE1, GET(TONE1));
		EXPECT_EQ(row.number[4], sim_register(CHIP, 0xcb));
	}
	EXPECT_EQ(79, row.count);

	/* The highest tone fills the field, and must not spill into the Notone bit. */
	SET(TONE1, 3000000);
	EXPECT_EQ(0x1fff, sim_register(CHIP, 0xcb));
	REFUSE(ERANGE, TONE1, 3000100);
}

TEST_F(radio, selcall_receive_words)
{
	struct cmlradio_decoder decoder = radio_decoder(CMLRADIO_DECODER_TONE, 0);
	struct cmlradio_slot *slot;
	struct vectors row;

	for (row = vectors_open("cmx880_selcall_rx.csv"); vectors_next(&row);) {
		slot = &decoder.slots[row.number[1]];
		slot->freq_millihz = row.number[2] * 1000;
		decoder.num_slots = row.number[1] + 1;
		ASSERT_EQ(0, radio_ioctl(self->fd, CMLRADIO_SET_DECODER, &decoder));
		EXPECT_EQ(row.number[4], WORD(1, 12 + row.number[1]));
		EXPECT_CLOSE(slot->freq_millihz, slot->actual_millihz, slot->freq_millihz * 0.006);
	}
	EXPECT_EQ(79, row.count);
}

TEST_F(radio, dcs_words_listened_for_and_sent)
{
	struct vectors row;

	for (row = vectors_open("cmx880_dcs_table5.csv"); vectors_next(&row);) {
		ASSERT_EQ(0, listen_dcs(self->fd, strtoul(row.text[0], NULL, 8), 0));
		EXPECT_EQ(row.number[3], WORD(2, strcmp(row.text[1], "upper") ? 3 : 2));
	}
	EXPECT_EQ(166, row.count);

	for (row = vectors_open("cmx880_dcs_fields.csv"); vectors_next(&row);) {
		ASSERT_EQ(0, key_dcs(self->fd, strtoul(row.text[0], NULL, 8), 0));
		EXPECT_EQ(row.number[3], WORD(2, strcmp(row.text[1], "upper") ? 3 : 2));
	}
	EXPECT_EQ(166, row.count);
}

TEST_F(radio, dtmf_codes)
{
	struct cmlradio_step step = { 60 * RADIO_S };
	struct vectors row;

	SET(LEAD_IN, 0);
	SET(STANDBY, CMLRADIO_STANDBY_READY);
	for (row = vectors_open("cmx880_dtmf.csv"); vectors_next(&row);) {
		step.freq_millihz[0] = row.number[1] * 1000;
		step.freq_millihz[1] = row.number[2] * 1000;
		ASSERT_EQ(0, radio_send(self->fd, &step, 1));
		while (!sim_status_is(CHIP, "sending", "dtmf"))
			sim_sleep_ms(1);
		EXPECT_EQ(0xd0 | row.number[4], sim_register(CHIP, 0xcd) & 0xff);
		ASSERT_EQ(0, unkey_now(self->fd));
	}
	EXPECT_EQ(16, row.count);
}

TEST_F(radio, gain_codes)
{
	struct vectors row;
	long centidb;

	for (row = vectors_open("cmx880_gain.csv"); vectors_next(&row);) {
		bool mute = !strcmp(row.text[1], "mute");

		centidb = row.number[1] * 10;
		if (!strcmp(row.text[0], "input_gain")) {
			SET(SQUELCH, CMLRADIO_SQUELCH_OPEN);
			SET(INPUT_GAIN, centidb);
			EXPECT_EQ(row.number[3], sim_register(CHIP, 0xb0) >> 4 & 7);
		} else if (!strcmp(row.text[0], "audio_attenuation")) {
			SET(SQUELCH, mute ? CMLRADIO_SQUELCH_CLOSED : CMLRADIO_SQUELCH_OPEN);
			SET(AUDIO_GAIN, -centidb);
			EXPECT_EQ(row.number[3], sim_register(CHIP, 0xb0) & 0xf);
		} else {
			SET(MOD1, mute ? CMLRADIO_OUTPUT_MUTE : CMLRADIO_OUTPUT_ON);
			SET(MOD2, mute ? CMLRADIO_OUTPUT_MUTE : CMLRADIO_OUTPUT_ON);
			SET(MOD1_GAIN, -centidb);
			SET(MOD2_GAIN, -centidb);
			EXPECT_EQ(row.number[3] << 3 | row.number[3],
				  sim_register(CHIP, 0xb1) & 0x3f);
		}
	}
	EXPECT_EQ(32, row.count);
}

TEST_F(radio, every_fine_gain_follows_its_formula)
{
	int centidb;

	SET(STANDBY, CMLRADIO_STANDBY_READY);
	EXPECT_EQ(0x8000 | 0x3fff, WORD(1, 1));
	for (centidb = -1; centidb >= -350; centidb--) {
		SET(INPUT_FINE_GAIN, centidb);
		ASSERT_EQ(0x8000 | lround(16384 * pow(10, centidb / 2000.0)), WORD(1, 1));
	}
	REFUSE(ERANGE, INPUT_FINE_GAIN, -351);
}

TEST_F(radio, bandwidth_codes)
{
	struct cmlradio_decoder selcall = radio_decoder(CMLRADIO_DECODER_TONE, 1000000);
	struct cmlradio_decoder ctcss = radio_decoder(CMLRADIO_DECODER_CTCSS, 100000);
	struct vectors row;

	for (row = vectors_open("fx828_cmx880_bandwidth.csv"); vectors_next(&row);) {
		ctcss.bandwidth_ppm = lround(strtod(row.text[0], NULL) * 10000);
		selcall.bandwidth_ppm = ctcss.bandwidth_ppm;
		ASSERT_EQ(0, set_decoder(self->fd, ctcss));
		ASSERT_EQ(0, set_decoder(self->fd, selcall));
		EXPECT_EQ(row.number[3], WORD(2, 4) & 0xf);
		EXPECT_EQ(row.number[3], WORD(1, 11) & 0xf);
	}
	EXPECT_EQ(8, row.count);
}

/* One stream of dibits goes from every phase state by every dibit. */
TEST_F(radio, cqpsk_phase_steps)
{
	struct frame frame = { .head = { .format = CMLRADIO_FORMAT_CQPSK, .length = 128 } };
	unsigned int i, state = 0, dibit, seed = 1, next[8][4] = { };
	struct vectors row;
	const char *states;
	uint32_t seen = 0;

	NEEDS_DEADLINES();
	for (row = vectors_open("cmx880_cqpsk.csv"); vectors_next(&row);)
		if (!strcmp(row.text[2], "next_state"))
			next[row.number[0]][row.number[1]] = row.number[4];

	for (i = 0; i < frame.head.length; i++)
		frame.data[i] = rand_r(&seed);
	ASSERT_EQ(0, frame_write(self->fd, &frame));
	ASSERT_EQ(0, drain(self->fd));

	states = sent("cqpsk");
	ASSERT_GE(strlen(states), 4 * frame.head.length);
	for (i = 0; i < 4 * frame.head.length; i++) {
		dibit = frame.data[i / 4] >> (6 - i % 4 * 2) & 3;
		seen |= 1U << (4 * state + dibit);
		state = next[state][dibit];
		ASSERT_EQ('0' + state, states[i]);
	}
	EXPECT_EQ(UINT32_MAX, seen);
}

TEST_F(radio, the_frame_sync_has_24_symbols)
{
	struct frame frame = frame_from_hex(0, 0, "5575F5FF77FF");
	char levels[2 * 24 + 1] = "";
	struct vectors row;

	NEEDS_DEADLINES();
	for (row = vectors_open("cmx880_frame_sync.csv"); vectors_next(&row) && row.count <= 24;)
		snprintf(levels + 2 * row.number[0], 3, "%02x", (uint8_t)(32 * row.number[2]));
	ASSERT_EQ(24, row.count);

	frame.head.format = CMLRADIO_FORMAT_C4FM;
	ASSERT_EQ(0, frame_write(self->fd, &frame));
	ASSERT_EQ(0, drain(self->fd));
	EXPECT_EQ(0, strncmp(levels, sent("c4fm"), strlen(levels)));

	ASSERT_EQ(0, radio_listen(self->fd, CMLRADIO_DECODER_C4FM, 0));
	ASSERT_EQ(0, play_c4fm(-3, levels));
	AWAIT(1, C4FM);
}

TEST_HARNESS_MAIN
