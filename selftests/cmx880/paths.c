// SPDX-License-Identifier: GPL-2.0
/* The CMX880's inputs, outputs, gains, levels and filters. */

#include "cmx880.h"

/* A sine's level in a capture, from its microvolts peak to peak. */
static double level_db(double microvolt)
{
	return 20 * log10(microvolt / 2 / sqrt(2) / 308000);
}

TEST_F(radio, the_squelch_passes_the_discriminator_to_the_audio_output)
{
	SET(AUDIO_GAIN, -640);
	SET(INPUT_GAIN, 320);
	SET(INPUT_FINE_GAIN, -100);
	SET(MOD1_FINE_GAIN, -50);
	SET(RX_FILTER, CMLRADIO_FILTER_NARROW);
	SET(DEEMPHASIS, 1);
	SET(SQUELCH, CMLRADIO_SQUELCH_TONE);
	ASSERT_EQ(0, radio_listen(self->fd, CMLRADIO_DECODER_CTCSS, 100000));
	CHIP_HAS("audio", "muted");

	ASSERT_EQ(0, sim_play(CHIP, "0 60 tone 100 -20"));
	AWAIT(1, SQUELCH);
	GET(SQUELCH);
	CHIP_HAS("audio", "passing");
	CHIP_HAS("input", "disc");
	CHIP_HAS("rx_filter", "12.5");
	CHIP_HAS("deemphasis", "1");
	EXPECT_CLOSE(220, sim_status(CHIP, "input_cdb"), 5);
	EXPECT_CLOSE(-690, sim_status(CHIP, "audio_cdb"), 5);

	/* A transmission takes the DAC, and gives it back. */
	ASSERT_EQ(0, radio_key(self->fd));
	CHIP_HAS("audio", "muted");
	ASSERT_EQ(0, unkey_now(self->fd));
	EXPECT_EQ(1, sim_status(CHIP, "rx"));
}

TEST_F(radio, a_key_sends_the_microphone_but_a_sequence_does_not)
{
	struct cmlradio_step step = { RADIO_MS, { 1000000 } };

	SET(MICROPHONE, 2);
	SET(MIC_GAIN, 960);
	SET(PREEMPHASIS, 1);
	ASSERT_EQ(0, key_ctcss(self->fd, 100000));
	CHIP_HAS("input", "mic2");
	CHIP_HAS("source", "internal");
	CHIP_HAS("sending", "voice,ctcss");
	CHIP_HAS("tx_filter", "25");
	CHIP_HAS("preemphasis", "1");
	EXPECT_CLOSE(960, sim_status(CHIP, "input_cdb"), 5);
	SET(MICROPHONE, 1);
	CHIP_HAS("input", "mic1");

	/* Tones take the voice's place for as long as they last. */
	ASSERT_EQ(0, radio_send(self->fd, &step, 1));
	ASSERT_EQ(0, drain(self->fd));
	CHIP_HAS("sending", "voice,ctcss");
	ASSERT_EQ(0, unkey_now(self->fd));

	SET(TAIL, 60 * RADIO_S);
	ASSERT_EQ(0, radio_send(self->fd, &step, 1));
	ASSERT_EQ(0, radio_await(self->other, CMLRADIO_EVENT_SENT, NULL, SOON_MS));
	ASSERT_EQ(0, radio_await(self->other, CMLRADIO_EVENT_SENT, NULL, SOON_MS));
	CHIP_HAS("sending", "none");
}

TEST_F(radio, two_point_modulation_trims_each_output)
{
	SET(MOD1_GAIN, -200);
	SET(MOD1_FINE_GAIN, -50);
	SET(MOD2_GAIN, -600);
	SET(MOD2_FINE_GAIN, -125);
	SET(TONE1, 1000000);
	EXPECT_CLOSE(-250, sim_status(CHIP, "mod1_cdb"), 5);
	EXPECT_CLOSE(-725, sim_status(CHIP, "mod2_cdb"), 5);

	SET(MOD_ROUTING, CMLRADIO_MOD_SINGLE);
	EXPECT_CLOSE(-650, sim_status(CHIP, "mod2_cdb"), 5);
	EXPECT_EQ(NULL, strstr(sim_status_text(CHIP, "blocks"), "dac2"));

	SET(MOD2, CMLRADIO_OUTPUT_OFF);
	EXPECT_EQ(NULL, strstr(sim_status_text(CHIP, "blocks"), "mod2"));
	SET(MOD1, CMLRADIO_OUTPUT_MUTE);
	CHIP_HAS("mod1_cdb", "mute");
}

TEST_F(radio, split_routing_puts_the_subaudio_on_mod2_alone)
{
	static const struct { const char *tap; double hz; } pins[] = {
		{ "mod1", 1000 }, { "mod2", 100 },
	};
	unsigned int i;

	SET(MOD_ROUTING, CMLRADIO_MOD_SPLIT);
	SET(SUBTONE, 100000);
	SET(TONE1, 1000000);
	for (i = 0; i < ARRAY_SIZE(pins); i++) {
		ASSERT_EQ(0, sim_control(CHIP, "tap %s", pins[i].tap));
		sim_clear(CHIP);
		sim_sleep_ms(20);
		EXPECT_CLOSE(pins[i].hz, sent_item("tone", 0).hz, 0.5);
		EXPECT_EQ(0, sent_item("tone", 1).length_ns);
	}
}

TEST_F(radio, levels_are_in_volts_and_reach_the_air)
{
	SET(TONE_LEVEL, 1000000);
	EXPECT_EQ(999023, GET(TONE_LEVEL));
	SET(TONE1, 1000000);
	sim_sleep_ms(10);
	EXPECT_CLOSE(level_db(999023), sent_item("tone", 0).db, 0.05);
	SET(TONE1, 0);

	sim_clear(CHIP);
	SET(SUBAUDIO_LEVEL, 200000);
	SET(SUBTONE, 100000);
	sim_sleep_ms(10);
	EXPECT_CLOSE(level_db(200000), sent_item("tone", 0).db, 0.05);
	REFUSE(ERANGE, TONE_LEVEL, 1700000);
}

TEST_F(radio, offsets_are_twos_complement_within_50_mv)
{
	SET(STANDBY, CMLRADIO_STANDBY_READY);
	SET(INPUT_OFFSET, -50000);
	SET(MOD1_OFFSET, 50000);
	SET(MOD2_OFFSET, -200);
	EXPECT_EQ(0x4000 - 248, WORD(1, 2));
	EXPECT_EQ(248, WORD(1, 5));
	EXPECT_EQ(0x3fff, WORD(1, 6));
	EXPECT_EQ(-201, GET(MOD2_OFFSET));
	REFUSE(ERANGE, MOD1_OFFSET, 51000);
}

TEST_F(radio, the_outputs_ramp_up_and_have_faded_before_ptt_drops)
{
	int64_t start_ns;

	NEEDS_DEADLINES();
	SET(RAMP_UP, 40 * RADIO_MS);
	SET(RAMP_DOWN, 80 * RADIO_MS);
	SET(TAIL, 0);
	SET(CTCSS_DROP, 0);
	ASSERT_EQ(0, key_ctcss(self->fd, 100000));
	EXPECT_EQ(48 << 7 | 96, WORD(1, 7));
	sim_sleep_ms(100);

	start_ns = sim_now_ns();
	ASSERT_EQ(0, radio_ioctl_u32(self->fd, CMLRADIO_UNKEY, 0));
	ASSERT_EQ(0, drain(self->fd));
	EXPECT_TIME(80 * RADIO_MS, sim_status(CHIP, "ptt_off_ns") - start_ns, RADIO_MS);

	/* The model ramps in eight steps, so the full level is the ninth of 17. */
	EXPECT_TIME(40 * RADIO_MS, sent_item("tone", 8).start_ns - sent_item("tone", 0).start_ns,
		    RADIO_MS);
	EXPECT_CLOSE(-24, sent_item("tone", 0).db - sent_item("tone", 8).db, 1);
	EXPECT_CLOSE(-24, sent_item("tone", 16).db - sent_item("tone", 8).db, 1);
	EXPECT_LT(sent_item("tone", 16).start_ns, sim_status(CHIP, "ptt_off_ns"));
}

TEST_F(radio, a_fade_can_be_keyed_again_or_cut_short)
{
	ASSERT_EQ(0, radio_listen(self->fd, CMLRADIO_DECODER_CTCSS, 100000));
	SET(RAMP_DOWN, 100 * RADIO_MS);
	SET(TAIL, 0);
	SET(CTCSS_DROP, 0);

	ASSERT_EQ(0, key_ctcss(self->fd, 100000));
	ASSERT_EQ(0, radio_ioctl_u32(self->fd, CMLRADIO_UNKEY, 0));
	sim_sleep_ms(10);
	ASSERT_EQ(0, key_ctcss(self->fd, 88500));
	CHIP_HAS("sending", "ctcss");

	ASSERT_EQ(0, radio_ioctl_u32(self->fd, CMLRADIO_UNKEY, 0));
	sim_sleep_ms(10);
	ASSERT_EQ(0, unkey_now(self->fd));
	EXPECT_EQ(0, sim_status(CHIP, "tx"));
	EXPECT_EQ(1, sim_status(CHIP, "rx"));
}

TEST_F(radio, the_p25_filter_takes_no_emphasis)
{
	SET(RX_FILTER, CMLRADIO_FILTER_P25);
	REFUSE(EBUSY, DEEMPHASIS, 1);
	SET(PREEMPHASIS, 1);
	REFUSE(EBUSY, TX_FILTER, CMLRADIO_FILTER_P25);
	EXPECT_EQ(CMLRADIO_FILTER_WIDE, GET(TX_FILTER));
}

TEST_F(radio, iio_plays_tones_and_sets_the_gains)
{
	ASSERT_EQ(0, radio_write_text(IIO("out_altvoltage1_frequency"), "1060"));
	EXPECT_STREQ("1059.831000", radio_read_text(IIO("out_altvoltage1_frequency")));
	ASSERT_EQ(0, radio_write_text(IIO("out_altvoltage0_frequency"), "100"));
	CHIP_HAS("sending", "ctcss,selcall");
	EXPECT_EQ(0, sim_status(CHIP, "ptt_keyups"));

	ASSERT_EQ(0, radio_write_text(IIO("out_voltage0_hardwaregain"), "-4.2"));
	EXPECT_EQ(-400, sim_status(CHIP, "mod1_cdb"));
	ASSERT_EQ(0, radio_write_text(IIO("in_voltage1_hardwaregain"), "6.4"));
	EXPECT_EQ(640, GET(INPUT_GAIN));
	ASSERT_EQ(0, radio_write_text(IIO("in_voltage2_hardwaregain"), "22.4"));
	EXPECT_EQ(2240, GET(MIC_GAIN));
}

TEST_HARNESS_MAIN
