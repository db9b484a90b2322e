// SPDX-License-Identifier: GPL-2.0
/* What cmlctl repeater puts on the air, and how it leaves the air. */

#include <math.h>
#include <sys/stat.h>

#include "repeater.h"

SITE(fx828, "fx828", "fx828");
SITE(cmx880, "cmx880", "cmx880");
SITE(fx828_to_cmx880, "fx828", "cmx880");
SITE(cmx880_to_fx828, "cmx880", "fx828");

#define DCS_023		0x763813
#define DCS_754		0x20f9ec

/* Whether the receiver's audio gets through each switch on its way to the modulator. */
static bool passes(const FIXTURE_DATA(site) * self)
{
	if (!strcmp(self->tx, "cmx880") && !sim_status_is(self->tx, "input", "mic1"))
		return false;

	/* A CMX880 that transmits has no audio output. */
	return (!strcmp(self->rx, "cmx880") && !strcmp(self->tx, "cmx880")) ||
	       sim_status_is(self->rx, "audio", "passing");
}

/* For how many milliseconds the chip has sent a tone. */
static int64_t sent_ms(const char *chip, double hz)
{
	struct sim_capture capture;
	const struct sim_item *item;
	int64_t length_ns = 0;

	if (sim_capture_read(chip, &capture))
		return -1;

	for (size_t i = 0; (item = sim_capture_item(&capture, "tone", i)); i++)
		if (fabs(item->hz - hz) < hz / 200)
			length_ns += item->length_ns;
	sim_capture_free(&capture);
	return length_ns / RADIO_MS;
}

/* Starts an over of 2.05 s with a DCS word. */
static int dcs_over(const char *chip, uint32_t word)
{
	char bits[23 * 12 + 1] = "";

	for (size_t i = 0; i < sizeof(bits) - 1; i++)
		bits[i] = (char)('0' + (word >> i % 23 & 1));
	return sim_playf(chip, "0 0 pin cos 1\n0 2.053571 nrz -10 %s\n2.053571 0 pin cos 0\n",
			 bits);
}

TEST_F(site, a_panel_repeats_its_own_tones_under_one_key_up)
{
	START("--ctcss 88.5,123:71.9 --hang 2s");
	ASSERT_EQ(0, over(self->rx, 100, 1));
	sim_sleep_ms(1500);
	EXPECT_EQ(0, KEYUPS);

	ASSERT_EQ(0, over(self->rx, 88.5, 1));
	sim_sleep_ms(800);
	EXPECT_TRUE(passes(self));
	sim_sleep_ms(700);
	EXPECT_FALSE(passes(self));
	EXPECT_GT(sent_ms(self->tx, 88.5), 1200);

	ASSERT_EQ(0, over(self->rx, 100, 0.8));
	sim_sleep_ms(700);
	EXPECT_FALSE(passes(self));
	sim_sleep_ms(400);

	ASSERT_EQ(0, over(self->rx, 123, 1));
	sim_sleep_ms(800);
	EXPECT_TRUE(passes(self));
	sim_sleep_ms(5000);

	EXPECT_EQ(0, PTT);
	EXPECT_EQ(1, KEYUPS);
	EXPECT_EQ(2, logged("repeater over with"));
	EXPECT_GT(sent_ms(self->tx, 71.9), 3700);
	EXPECT_EQ(0, sent_ms(self->tx, 123) + sent_ms(self->tx, 100));
	EXPECT_TIME(2 * 100, sent_ms(self->tx, 1000), 4);
	EXPECT_TIME(8 * 48, sent_ms(self->tx, 800), 8);
	/* The over, the hang time, the callsign, the tail and the drop. */
	EXPECT_TIME(sim_status(self->rx, "scene_start_ns") + (1000 + 2000 + 912 + 250) * RADIO_MS,
		    sim_status(self->tx, "ptt_off_ns"), 10 * RADIO_MS);
}

TEST_F(site, dcs_does_not_chatter_and_ends_with_the_turn_off_code)
{
	START("--dcs 023");
	for (int i = 0; i < 2; i++) {
		ASSERT_EQ(0, dcs_over(self->rx, DCS_023));
		sim_sleep_ms(500);
		for (int look = 0; look < 15; look++) {
			EXPECT_TRUE(passes(self));
			sim_sleep_ms(100);
		}
		sim_sleep_ms(700);
	}

	ASSERT_EQ(0, dcs_over(self->rx, DCS_754));
	sim_sleep_ms(1000);
	EXPECT_FALSE(passes(self));
	sim_sleep_ms(3500);
	EXPECT_EQ(0, PTT);
	EXPECT_EQ(1, KEYUPS);
	EXPECT_EQ(2, logged("repeater over-end"));
	EXPECT_TIME(180, sent_ms(self->tx, 134.4), 20);
}

TEST_F(site, a_burst_opens_it_and_carriers_hold_it)
{
	START("--burst --hang 1s");
	ASSERT_EQ(0, sim_play(self->rx, "0 0 pin cos 1\n0.1 0.1 tone 1750 0\n0.5 0.5 tone 1500 0\n"
					"1.2 0.5 tone 1735 0\n2.5 0 pin cos 0\n3 0 pin cos 1\n"
					"4 0 pin cos 0\n7 0 pin cos 1\n8 0 pin cos 0\n"));
	sim_sleep_ms(1200);
	EXPECT_EQ(0, KEYUPS);
	sim_sleep_ms(2300);
	EXPECT_TRUE(passes(self));
	sim_sleep_ms(4400);
	EXPECT_EQ(0, PTT);
	EXPECT_EQ(1, KEYUPS);
	EXPECT_EQ(2, logged("repeater over-end"));
}

TEST_F(site, the_kernels_guard_spares_lawful_overs_and_a_long_one_times_out)
{
	ASSERT_EQ(0, run("cmlctl -d $TX set tx-timeout=2s tx-rest=60s >/dev/null"));
	START("--hang 1s");
	for (int i = 0; i < 3; i++) {
		ASSERT_EQ(0, over(self->rx, 100, 1.9));
		sim_sleep_ms(2500);
	}
	EXPECT_EQ(0, logged("time"));

	ASSERT_EQ(0, over(self->rx, 100, 6));
	sim_sleep_ms(2100);
	EXPECT_FALSE(passes(self));
	sim_sleep_ms(4500);
	EXPECT_EQ(0, PTT);
	EXPECT_EQ(1, KEYUPS);
	EXPECT_EQ(1, logged("repeater time-out after 2.0 s"));
	EXPECT_GT(sent_ms(self->tx, 1400), 230);

	ASSERT_EQ(0, over(self->rx, 100, 1));
	sim_sleep_ms(500);
	EXPECT_EQ(1, PTT);
	EXPECT_EQ(0, logged("tx-timeout"));
}

static void await_over(struct __test_metadata *_metadata, FIXTURE_DATA(site) * self)
{
	ASSERT_EQ(0, over(self->rx, 88.5, 25));
	ASSERT_EQ(0, sim_await(self->tx, "ptt", 1, 1000));
	sim_sleep_ms(100);
}

TEST_F(site, ptt_drops_while_it_is_stopped_and_when_it_is_killed)
{
	START("--ctcss 88.5");
	await_over(_metadata, self);
	kill(self->pid, SIGSTOP);
	sim_sleep_ms(1760);
	EXPECT_EQ(0, PTT);

	kill(self->pid, SIGCONT);
	sim_sleep_ms(500);
	EXPECT_EQ(1, PTT);
	EXPECT_TRUE(passes(self));

	kill(self->pid, SIGKILL);
	sim_sleep_ms(20);
	EXPECT_EQ(0, PTT);
}

TEST_F(site, ptt_drops_while_it_hangs_on_its_output)
{
	char filler[4096] = "";
	int fd;

	NEEDS_DEADLINES();
	ASSERT_EQ(0, mkfifo("log", 0600));
	fd = open("log", O_RDWR | O_NONBLOCK);
	self->pid = start("exec " REPEATER "--ctcss 88.5");
	sim_sleep_ms(1000);
	unlink("log");

	/* The tone comes first, so that the line that blocks is the one after keying. */
	ASSERT_EQ(0, sim_play(self->rx, "0 25 tone 88.5 -15\n"));
	sim_sleep_ms(500);
	while (write(fd, filler, sizeof(filler)) > 0 || write(fd, filler, 1) > 0)
		continue;
	ASSERT_EQ(0, sim_control(self->rx, "pin cos 1"));
	sim_sleep_ms(1900);
	EXPECT_EQ(1, KEYUPS);
	EXPECT_EQ(0, PTT);
	close(fd);
}

TEST_F(site, it_unkeys_and_fails_when_a_chip_is_unbound)
{
	const char *const chips[] = { self->rx, self->tx };

	for (int i = 0; i <= !!strcmp(self->rx, self->tx); i++) {
		unlink("log");
		START("--ctcss 88.5");
		await_over(_metadata, self);
		ASSERT_EQ(0, radio_unbind(chips[i]));
		sim_sleep_ms(20);
		EXPECT_EQ(0, PTT);
		EXPECT_EQ(1, finish(self->pid));
		self->pid = 0;
		EXPECT_EQ(1, logged("the device has gone"));
		ASSERT_EQ(0, radio_bind(chips[i]));
	}
}

TEST_F(site, it_carries_on_after_a_reset_and_a_fault)
{
	START("--ctcss 88.5 --hang 0");
	EXPECT_EQ(0, run("cmlctl -d $RX reset && cmlctl -d $TX reset"));
	await_over(_metadata, self);

	/* The next transfer is the one that switches the audio off, at the latest. */
	ASSERT_EQ(0, sim_control(self->tx, "spi-error 1"));
	ASSERT_EQ(0, sim_play(self->rx, "0 0 pin cos 0\n1 0 pin cos 1\n1 25 tone 88.5 -15\n"));
	sim_sleep_ms(3000);
	EXPECT_EQ(1, logged("fault on"));
	EXPECT_EQ(1, PTT);
	EXPECT_TRUE(passes(self));
}

TEST_F(site, a_carrier_reveals_a_receiver_that_has_lost_its_settings)
{
	START("--ctcss 88.5");
	ASSERT_EQ(0, sim_control(self->rx, "brownout reset"));
	ASSERT_EQ(0, over(self->rx, 88.5, 25));
	sim_sleep_ms(3000);
	EXPECT_EQ(1, PTT);
	EXPECT_TRUE(passes(self));

	/* Until the driver noticed, it wrote to a chip that was not as it believed. */
	sim_control(self->rx, "clear counters");
}

TEST_F(site, it_leaves_the_settings_as_it_found_them)
{
	ASSERT_EQ(0, run("cmlctl -d $RX set rx-ctcss=88.5 squelch=carrier-tone && "
			 "cmlctl -d $TX set tx-ctcss=67 && "
			 "(cmlctl -d $RX save; cmlctl -d $TX save) >before"));
	START("");
	ASSERT_EQ(0, over(self->rx, 100, 1));
	sim_sleep_ms(1500);
	EXPECT_EQ(0, KEYUPS);
	await_over(_metadata, self);
	EXPECT_GT(sent_ms(self->tx, 67), 50);

	kill(self->pid, SIGTERM);
	EXPECT_EQ(0, finish(self->pid));
	self->pid = 0;
	EXPECT_EQ(0, run("(cmlctl -d $RX save; cmlctl -d $TX save) | diff before -"));
}

TEST_HARNESS_MAIN
