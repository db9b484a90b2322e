// SPDX-License-Identifier: GPL-2.0
/* Each row of the FX828 datasheet's tables, as the driver writes it into the chip. */

#include <math.h>

#include "fx828.h"
#include "vectors.h"

TEST_F(radio, ctcss_transmit_words)
{
	struct vectors row;

	for (row = vectors_open("fx828_ctcss_tx.csv"); vectors_next(&row);) {
		ASSERT_EQ(0, key_ctcss(self->fd, row.number[0] * 100));
		EXPECT_EQ(row.number[2], sim_register(CHIP, 0x83));
	}
	EXPECT_EQ(47, row.count);
}

TEST_F(radio, ctcss_receive_words)
{
	static const char *const files[] = { "fx828_ctcss_rx.csv", "fx828_example.csv" };
	unsigned int i, count = 0;
	struct vectors row;

	for (i = 0; i < ARRAY_SIZE(files); i++) {
		for (row = vectors_open(files[i]); vectors_next(&row); count++) {
			ASSERT_EQ(0, radio_listen(self->fd, CMLRADIO_DECODER_CTCSS,
						  row.number[0] * 100));
			EXPECT_EQ(row.number[3], sim_slot(CHIP, 0x84, row.number[1]));
		}
	}
	EXPECT_EQ(48, count);
}

TEST_F(radio, selcall_transmit_words)
{
	struct vectors row;

	for (row = vectors_open("fx828_selcall_tx.csv"); vectors_next(&row);) {
		ASSERT_EQ(0, radio_set(self->fd, CMLRADIO_CTRL_TONE1, row.number[2] * 1000));
		EXPECT_EQ(row.number[4], sim_register(CHIP, 0x8d));
	}
	EXPECT_EQ(60, row.count);
}

TEST_F(radio, selcall_receive_words)
{
	struct cmlradio_decoder decoder = radio_decoder(CMLRADIO_DECODER_TONE, 0);
	struct vectors row;

	for (row = vectors_open("fx828_selcall_rx.csv"); vectors_next(&row);) {
		decoder.slots[row.number[1]].freq_millihz = row.number[2] * 1000;
		decoder.num_slots = row.number[1] + 1;
		ASSERT_EQ(0, radio_ioctl(self->fd, CMLRADIO_SET_DECODER, &decoder));
		EXPECT_EQ(row.number[4] & 0xfff, sim_slot(CHIP, 0x84, row.number[1]) & 0xfff);
		EXPECT_LE(labs((long)decoder.slots[row.number[1]].actual_millihz -
			       row.number[2] * 1000), row.number[2] * 2);
	}
	EXPECT_EQ(60, row.count);
}

TEST_F(radio, dcs_words_sent_and_listened_for)
{
	struct vectors row;
	uint32_t code;

	for (row = vectors_open("fx828_dcs.csv"); vectors_next(&row);) {
		ASSERT_EQ(0, listen_dcs(self->fd, strtoul(row.text[0], NULL, 8), 0));
		EXPECT_EQ(row.number[2], dcs_registers());
	}
	EXPECT_EQ(83, row.count);

	for (row = vectors_open("fx828_dcs.csv"); vectors_next(&row);) {
		code = strtoul(row.text[0], NULL, 8);
		ASSERT_EQ(0, key_dcs(self->fd, code, 0));
		EXPECT_EQ(row.number[2], dcs_registers());
	}
}

TEST_F(radio, bandwidth_codes)
{
	struct cmlradio_decoder_info info = { .type = CMLRADIO_DECODER_CTCSS };
	struct cmlradio_decoder decoder = radio_decoder(CMLRADIO_DECODER_CTCSS, 100000);
	struct vectors row;

	ASSERT_EQ(0, radio_ioctl(self->fd, CMLRADIO_DECODER_INFO, &info));
	for (row = vectors_open("fx828_cmx880_bandwidth.csv"); vectors_next(&row);) {
		decoder.bandwidth_ppm = lround(strtod(row.text[0], NULL) * 10000);
		EXPECT_EQ(decoder.bandwidth_ppm, info.bandwidths[row.count - 1].accept_ppm);
		EXPECT_EQ(lround(strtod(row.text[1], NULL) * 10000),
			  info.bandwidths[row.count - 1].reject_ppm);
		ASSERT_EQ(0, radio_ioctl(self->fd, CMLRADIO_SET_DECODER, &decoder));
		EXPECT_EQ(row.number[3], sim_register(CHIP, 0x82) >> 4);
	}
	EXPECT_EQ(8, row.count);
}

TEST_F(radio, attenuator_codes)
{
	static const struct {
		const char *file;
		uint32_t state_id, gain_id, shift;
	} outputs[] = {
		{ "fx828_mod2_attenuation.csv", CMLRADIO_CTRL_MOD2, CMLRADIO_CTRL_MOD2_GAIN, 0 },
		{ "fx828_mod1_attenuation.csv", CMLRADIO_CTRL_MOD1, CMLRADIO_CTRL_MOD1_GAIN, 8 },
	};
	struct vectors row;
	unsigned int i;
	int state;

	for (i = 0; i < ARRAY_SIZE(outputs); i++) {
		for (row = vectors_open(outputs[i].file); vectors_next(&row);) {
			state = !strcmp(row.text[0], "on") ? CMLRADIO_OUTPUT_ON :
				!strcmp(row.text[0], "mute") ? CMLRADIO_OUTPUT_MUTE :
							       CMLRADIO_OUTPUT_OFF;
			ASSERT_EQ(0, radio_set(self->fd, outputs[i].state_id, state));
			ASSERT_EQ(0, radio_set(self->fd, outputs[i].gain_id, -10 * row.number[1]));
			EXPECT_EQ(row.number[3],
				  sim_register(CHIP, 0x8a) >> outputs[i].shift & 0xff);
		}
		EXPECT_EQ(33, row.count);
	}
}

TEST_HARNESS_MAIN
