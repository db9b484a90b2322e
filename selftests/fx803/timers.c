// SPDX-License-Identifier: GPL-2.0
/* The FX803's two timers, against Tables 6 and 7. */
// lab:
// lab: --board polled

#include "radio-fixture.h"
#include "tones.h"
#include "vectors.h"

#define CHIP		"fx803"
#define NOTONE_TIMER	0x33
#define GP_TIMER	0x36

enum { CODE, BAND, PRINTED, EXPECTED };

RADIO_VARIANT(radio, fx803);

static int select_band(int fd, uint32_t band)
{
	struct cmlradio_decoder decoder = TONES_LIST(band, CMLRADIO_DECODER_MEASURE, 0);

	return radio_ioctl(fd, CMLRADIO_SET_DECODER, &decoder);
}

/* A row holds for Mid band, or for both the others. */
static bool row_is_for(const struct vectors *row, uint32_t band)
{
	return !strcmp(row->text[BAND], "mid") == (band == CMLRADIO_BAND_MID);
}

/* Within the chip's rated 1 %. */
static bool has_period(int64_t period_ns, const char *key)
{
	return llabs(sim_status(CHIP, key) - period_ns) <= period_ns / 100;
}

/* Code 0 is no period that a control offers, so it goes through sysfs. */
static int set_period(int fd, uint32_t id, const char *file, int64_t period_ns)
{
	return period_ns ? radio_set(fd, id, period_ns) :
			   radio_write_text(radio_sysfs(CHIP, file), "0");
}

TEST_F(radio, every_row_of_the_general_timer_table_holds)
{
	struct vectors row;

	for (uint32_t band = 0; band < CMLRADIO_BAND_WIDE; band++) {
		for (row = vectors_open("fx803_gp_timer_ms.csv"); vectors_next(&row);) {
			int64_t period_ns = row.number[EXPECTED] * RADIO_MS;

			if (!row_is_for(&row, band))
				continue;

			ASSERT_EQ(0, radio_set(self->fd, CMLRADIO_CTRL_TIMER, 0));
			ASSERT_EQ(0, select_band(self->fd, band));
			ASSERT_EQ(0, set_period(self->fd, CMLRADIO_CTRL_TIMER, "registers/gp_timer",
						period_ns));
			EXPECT_EQ(row.number[CODE], sim_register(CHIP, GP_TIMER));
			EXPECT_TRUE(has_period(period_ns, "timer_period_ns"));
		}
		EXPECT_EQ(32, row.count);
	}
}

TEST_F(radio, every_row_of_the_notone_timer_table_holds)
{
	struct vectors row;

	for (uint32_t band = 0; band < CMLRADIO_BAND_WIDE; band++) {
		ASSERT_EQ(0, select_band(self->fd, band));

		for (row = vectors_open("fx803_notone_timer_ms.csv"); vectors_next(&row);) {
			int64_t period_ns = row.number[EXPECTED] * RADIO_MS;

			if (!row_is_for(&row, band))
				continue;

			ASSERT_EQ(0, set_period(self->fd, CMLRADIO_CTRL_NOTONE_TIMER,
						"registers/notone_timer",
						period_ns / (band == CMLRADIO_BAND_MID ? 2 : 1)));
			EXPECT_EQ(row.number[CODE], sim_register(CHIP, NOTONE_TIMER));
			EXPECT_TRUE(has_period(period_ns, "notone_period_ns"));
		}
		EXPECT_EQ(32, row.count);
	}
}

TEST_F(radio, a_single_period_gives_one_event_and_then_silence)
{
	struct cmlradio_event event;
	int64_t start_ns = sim_now_ns();

	ASSERT_EQ(0, radio_set(self->fd, CMLRADIO_CTRL_TIMER, 300 * RADIO_MS));
	ASSERT_EQ(0, radio_await(self->fd, CMLRADIO_EVENT_TIMER, &event, SOON_MS));
	EXPECT_TIME(300 * RADIO_MS, (int64_t)event.timestamp_ns - start_ns, 7 * RADIO_MS);
	EXPECT_EQ(0, radio_get(self->fd, CMLRADIO_CTRL_TIMER));

	sim_clear(CHIP);
	EXPECT_EQ(-ETIMEDOUT, radio_await(self->fd, CMLRADIO_EVENT_TIMER, NULL, 700));
	EXPECT_EQ(0, sim_status(CHIP, "transactions"));
}

TEST_F(radio, a_repeating_timer_runs_until_it_is_stopped)
{
	struct cmlradio_event event;
	int64_t start_ns = sim_now_ns();

	ASSERT_EQ(0, radio_set(self->fd, CMLRADIO_CTRL_TIMER_REPEAT, 1));
	ASSERT_EQ(0, radio_set(self->fd, CMLRADIO_CTRL_TIMER, 10 * RADIO_MS));
	for (int i = 0; i < 20; i++)
		ASSERT_EQ(0, radio_await(self->fd, CMLRADIO_EVENT_TIMER, &event, SOON_MS));
	EXPECT_TIME(200 * RADIO_MS, (int64_t)event.timestamp_ns - start_ns, 7 * RADIO_MS);

	ASSERT_EQ(0, radio_set(self->fd, CMLRADIO_CTRL_TIMER, 0));
	radio_snapshot(self->fd, CMLRADIO_EVENT_TIMER);
	EXPECT_EQ(-ETIMEDOUT, radio_await(self->fd, CMLRADIO_EVENT_TIMER, NULL, 100));
}

TEST_F(radio, the_counters_band_limits_the_period)
{
	ASSERT_EQ(0, radio_set(self->fd, CMLRADIO_CTRL_TIMER_REPEAT, 1));
	EXPECT_EQ(-ERANGE, radio_set(self->fd, CMLRADIO_CTRL_TIMER, 310 * RADIO_MS));
	ASSERT_EQ(0, radio_set(self->fd, CMLRADIO_CTRL_TIMER, 170 * RADIO_MS));
	EXPECT_EQ(180 * RADIO_MS, radio_get(self->fd, CMLRADIO_CTRL_TIMER));
	EXPECT_EQ(-EBUSY, select_band(self->fd, CMLRADIO_BAND_HIGH));

	ASSERT_EQ(0, radio_set(self->fd, CMLRADIO_CTRL_TIMER, 100 * RADIO_MS));
	EXPECT_EQ(-EBUSY, select_band(self->fd, CMLRADIO_BAND_WIDE));
	ASSERT_EQ(0, select_band(self->fd, CMLRADIO_BAND_MID));
	EXPECT_TRUE(has_period(100 * RADIO_MS, "timer_period_ns"));

	ASSERT_EQ(0, radio_set(self->fd, CMLRADIO_CTRL_TIMER, 30 * RADIO_MS));
	EXPECT_EQ(40 * RADIO_MS, radio_get(self->fd, CMLRADIO_CTRL_TIMER));
}

TEST_HARNESS_MAIN
