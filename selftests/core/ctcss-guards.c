// SPDX-License-Identifier: GPL-2.0
/* CTCSS guards, on chips whose band ends at either extreme of its range and in the middle. */

#include <stdlib.h>

#include <kselftest_harness.h>

#include <cmlradio.h>

#include "lab.h"
#include "radio.h"
#include "sim.h"

#define CHIP		variant->chip
#define NUM_TONES	CMLRADIO_NUM_CTCSS_TONES
#define NOT_HEARD	(-1)
#define FIRST_CLOSE	25	/* 156.7 Hz */

FIXTURE(radio) {
	int fd;
};

FIXTURE_VARIANT(radio) {
	const char *chip;
	const char *edge_key;
};

FIXTURE_VARIANT_ADD(radio, fx828) { "fx828", "band_edge_ppm" };
FIXTURE_VARIANT_ADD(radio, cmx880) { "cmx880", "ctcss_edge_ppm" };

FIXTURE_SETUP(radio)
{
	self->fd = radio_open_fresh(CHIP);
	ASSERT_LE(0, self->fd);
}

FIXTURE_TEARDOWN(radio)
{
	EXPECT_EQ(0, sim_violations(CHIP));
	close(self->fd);
	sim_control(CHIP, "seed 1");
}

/* Listens for @count standard tones, @step apart from number @first. */
static int listen_for(int fd, unsigned int first, unsigned int count, unsigned int step)
{
	struct cmlradio_decoder decoder = radio_decoder(CMLRADIO_DECODER_CTCSS, 0);

	decoder.flags |= CMLRADIO_DECODER_GUARD;
	decoder.num_slots = count;
	for (unsigned int i = 0; i < count; i++)
		decoder.slots[i].freq_millihz = cmlradio_ctcss_tone_millihz(first + i * step);
	return radio_ioctl(fd, CMLRADIO_SET_DECODER, &decoder);
}

static uint32_t overlaps(int fd)
{
	struct cmlradio_decoder decoder = {
		.type = CMLRADIO_DECODER_CTCSS,
		.flags = CMLRADIO_DECODER_OVERLAPS,
	};
	uint32_t flags = 0;

	if (radio_ioctl(fd, CMLRADIO_GET_DECODER, &decoder))
		return UINT32_MAX;
	for (unsigned int i = 0; i < decoder.num_slots; i++)
		flags |= decoder.slots[i].flags;
	return flags;
}

/* Seeds the chip so that its band ends within 0.03 % of @ppm. The decoder must be on. */
static int place_edge(const char *chip, const char *key, int ppm)
{
	for (int seed = 1; seed < 1000; seed++) {
		sim_control(chip, "seed %d", seed);
		if (labs(sim_status(chip, key) - ppm) < 300)
			return 0;
	}
	return -ENOENT;
}

/* The slot that is first reported for a standard tone that is @off, and how soon. */
static int hear(int fd, const char *chip, unsigned int tone, double off, int64_t *delay_ns)
{
	struct cmlradio_event event;
	int slot = NOT_HEARD;

	radio_snapshot(fd, CMLRADIO_EVENT_CTCSS);
	sim_playf(chip, "0 9 tone %.3f -20", cmlradio_ctcss_tone_millihz(tone) * (1 + off) / 1000);
	if (!radio_await(fd, CMLRADIO_EVENT_CTCSS, &event, 1200)) {
		slot = event.tone.slot;
		*delay_ns = event.timestamp_ns - sim_status(chip, "scene_start_ns");
	}
	sim_control(chip, "stop");
	sim_sleep_ms(500);
	return slot;
}

/* Guards leave the least clearance at 1.7 %. */
static const int edges_ppm[] = { 17000, 11200, 23800, 14500, 19500 };
#define NUM_EDGES	(lab_soak() ? 5U : 3U)
#define STRIDE		(lab_soak() ? 1U : 3U)

TEST_F(radio, no_standard_tone_overlaps_its_neighbours)
{
	for (unsigned int tone = 0; tone < NUM_TONES; tone++) {
		ASSERT_EQ(0, listen_for(self->fd, tone, 1, 1));
		EXPECT_EQ(0, overlaps(self->fd))
			TH_LOG("%u mHz", cmlradio_ctcss_tone_millihz(tone));
	}
}

TEST_F_TIMEOUT(radio, a_tone_is_heard_off_frequency_and_its_neighbours_are_not, 3000)
{
	unsigned int first = lab_soak() ? 0 : FIRST_CLOSE;
	int64_t delay_ns = 0;

	NEEDS_DEADLINES();
	for (unsigned int e = 0; e < NUM_EDGES; e++) {
		ASSERT_EQ(0, listen_for(self->fd, 0, 1, 1));
		ASSERT_EQ(0, place_edge(CHIP, variant->edge_key, edges_ppm[e]));

		for (unsigned int t = first + e % STRIDE; t < NUM_TONES; t += STRIDE) {
			ASSERT_EQ(0, listen_for(self->fd, t, 1, 1));
			for (int sign = -1; sign <= 1; sign += 2) {
				EXPECT_EQ(0, hear(self->fd, CHIP, t, sign * 0.005, &delay_ns))
					TH_LOG("tone %u, edge %d", t, edges_ppm[e]);
				EXPECT_LT(delay_ns, 160 * RADIO_MS);
				if (t + sign >= NUM_TONES)
					continue;
				EXPECT_EQ(NOT_HEARD, hear(self->fd, CHIP, t + sign, 0, &delay_ns))
					TH_LOG("tone %u, edge %d", t, edges_ppm[e]);
			}
		}
	}
}

TEST_F_TIMEOUT(radio, every_other_tone_of_a_panel_is_proved_in_turn, 3000)
{
	int64_t delay_ns = 0, longest_ns = 0;

	NEEDS_DEADLINES();
	ASSERT_EQ(0, listen_for(self->fd, FIRST_CLOSE, 13, 2));
	EXPECT_EQ(0, overlaps(self->fd));
	for (unsigned int e = 0; e < NUM_EDGES; e++) {
		ASSERT_EQ(0, place_edge(CHIP, variant->edge_key, edges_ppm[e]));
		for (int i = 0; i < 25; i++) {
			int n = e % 2 ? 24 - i : i;
			double off = n % 2 ? 0 : n % 4 ? 0.005 : -0.005;

			EXPECT_EQ(n % 2 ? NOT_HEARD : n / 2,
				  hear(self->fd, CHIP, FIRST_CLOSE + n, off, &delay_ns))
				TH_LOG("tone %d, edge %d", n, edges_ppm[e]);
			longest_ns = delay_ns > longest_ns ? delay_ns : longest_ns;
		}
	}
	TH_LOG("the longest wait was %lld ms", longest_ns / RADIO_MS);
	EXPECT_LT(longest_ns, 600 * RADIO_MS);

	/* The table stays, so the same tone is quick the next time. */
	EXPECT_EQ(3, hear(self->fd, CHIP, FIRST_CLOSE + 6, 0, &delay_ns));
	EXPECT_EQ(3, hear(self->fd, CHIP, FIRST_CLOSE + 6, 0, &delay_ns));
	EXPECT_LT(delay_ns, 160 * RADIO_MS);
}

TEST_F_TIMEOUT(radio, listed_neighbours_each_get_their_own_name, 3000)
{
	int64_t delay_ns;

	ASSERT_EQ(0, listen_for(self->fd, 30, 6, 1));
	EXPECT_EQ(CMLRADIO_SLOT_OVERLAPS_BELOW | CMLRADIO_SLOT_OVERLAPS_ABOVE, overlaps(self->fd));
	for (unsigned int e = 0; e < NUM_EDGES; e++) {
		ASSERT_EQ(0, place_edge(CHIP, variant->edge_key, edges_ppm[e]));
		for (int i = 0; i < 8; i++) {
			int n = i * 3 % 8 - 1;

			EXPECT_EQ(n < 6 ? n : NOT_HEARD, hear(self->fd, CHIP, 30 + n, 0, &delay_ns))
				TH_LOG("edge %d", edges_ppm[e]);
		}
	}
}

TEST_F(radio, a_program_that_knows_no_guards_shares_the_decoder)
{
	struct cmlradio_decoder plain = radio_decoder(CMLRADIO_DECODER_CTCSS, 162200);

	ASSERT_EQ(0, listen_for(self->fd, 27, 1, 1));
	ASSERT_EQ(0, radio_set(self->fd, CMLRADIO_CTRL_SQUELCH, CMLRADIO_SQUELCH_TONE));
	plain.flags |= CMLRADIO_DECODER_BORROW;
	EXPECT_EQ(0, radio_ioctl(self->fd, CMLRADIO_SET_DECODER, &plain));
	EXPECT_EQ(0, overlaps(self->fd));

	ASSERT_EQ(0, radio_ioctl_u32(self->fd, CMLRADIO_RELEASE_DECODER, CMLRADIO_DECODER_CTCSS));
	ASSERT_EQ(0, radio_listen(self->fd, CMLRADIO_DECODER_CTCSS, 162200));
	EXPECT_NE(0, overlaps(self->fd));
	EXPECT_EQ(-EINVAL, listen_for(self->fd, 0, 0, 1));
}

TEST_HARNESS_MAIN
