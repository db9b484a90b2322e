// SPDX-License-Identifier: GPL-2.0
/* Which tones are pages, and how a decoder is set up for them. */
#include "lib/paging/paging.h"

#include <kselftest_harness.h>
#include <math.h>

#include "air.h"

FIXTURE(pages) {
	struct cmlradio_pagers *pagers;
	struct cmlradio_decoder_info mode;
	struct cmlradio_decoder decoder;
	struct air air;
	char text[1024];
};

FIXTURE_SETUP(pages)
{
	self->pagers = cmlradio_pagers_new();
	self->mode = air_mode(280, 3500, 32, 40);
	self->mode.flags |= CMLRADIO_DECODER_MEASURE;
	self->air = (struct air){
		.response_ns = self->mode.response_ns,
		.deresponse_ns = self->mode.deresponse_ns,
		.early_percent = 20,
		.late_percent = 20,
	};
}

FIXTURE_TEARDOWN(pages)
{
	cmlradio_pagers_free(self->pagers);
}

static int plan(FIXTURE_DATA(pages) * self)
{
	return cmlradio_pagers_plan(self->pagers, &self->mode, 1, &self->decoder);
}

/* Makes the chip one that hears only listed tones. */
static int use_slots(FIXTURE_DATA(pages) * self, const char *list)
{
	self->mode.flags &= ~CMLRADIO_DECODER_MEASURE;
	self->mode.slot_flags = CMLRADIO_SLOT_FIRST | CMLRADIO_SLOT_SECOND;
	self->pagers->count = 0;
	return cmlradio_pagers_add(self->pagers, list) ?: plan(self);
}

static struct cmlradio_page_rx *new_rx(FIXTURE_DATA(pages) * self)
{
	return plan(self) ? NULL : cmlradio_page_rx_new(self->pagers, &self->mode, &self->decoder);
}

/* @tones is HZ:MS, with spaces between. */
static void play(FIXTURE_DATA(pages) * self, const char *tones)
{
	for (char *end; *tones; tones = end) {
		uint32_t millihz = (uint32_t)(strtod(tones, &end) * 1000);

		air_play(&self->air, millihz, MS(strtoul(end + 1, &end, 10)));
	}
}

/* Each page as "HZ/HZ[=NAME];". The receiver gets the time as a program would give it. */
static const char *hear(FIXTURE_DATA(pages) * self, const char *tones)
{
	struct cmlradio_page_rx *rx = new_rx(self);
	struct cmlradio_page *page;

	play(self, tones);
	play(self, "0:10000");
	for (size_t i = 0; i < self->air.count; i++) {
		cmlradio_page_rx_advance(rx, self->air.events[i].timestamp_ns);
		cmlradio_page_rx_feed(rx, &self->air.events[i]);
	}
	cmlradio_page_rx_advance(rx, AIR_START_NS + self->air.now_ns);
	self->air.count = 0;

	for (*self->text = '\0'; (page = cmlradio_page_rx_next(rx)); cmlradio_page_free(page)) {
		for (size_t i = 0; i < cmlradio_page_num_tones(page); i++)
			cml_append(self->text, sizeof(self->text), "%s%.0f", i ? "/" : "",
				   cmlradio_page_tone_millihz(page, i) / 1e3);
		if (cmlradio_page_name(page))
			cml_append(self->text, sizeof(self->text), "=%s", cmlradio_page_name(page));
		cml_append(self->text, sizeof(self->text), ";");
	}
	cmlradio_page_rx_free(rx);
	return self->text;
}

TEST_F(pages, are_found_in_the_usual_formats)
{
	EXPECT_STREQ("1287/1180;", hear(self, "1287:1000 1180:3000"));
	EXPECT_STREQ("600/900;", hear(self, "600:3000 900:750"));
	EXPECT_STREQ("600/900;", hear(self, "600:1000 0:200 900:1000"));
	EXPECT_STREQ("1004;", hear(self, "1004:3100"));
	EXPECT_STREQ("1122/1153;", hear(self, "1122:1000 1153:3000"));
}

TEST_F(pages, are_told_apart_when_stacked_with_no_pause)
{
	EXPECT_STREQ("600/900;700/800;600/800;",
		     hear(self, "600:1000 900:3000 700:1000 800:3000 600:1000 800:3000"));
	EXPECT_STREQ("600/900;600/900;", hear(self, "600:1000 900:3000 600:1000 900:3000"));
	EXPECT_STREQ("500;600/900;700;", hear(self, "500:8000 600:1000 900:3000 700:8000"));
	EXPECT_STREQ("500;600/900;", hear(self, "500:3000 600:1000 900:3000"));
}

TEST_F(pages, survive_a_fade_a_stray_reading_and_a_beep_before_them)
{
	EXPECT_STREQ("600/900;", hear(self, "600:1000 900:1500 0:120 900:1400"));
	EXPECT_STREQ("600/900;", hear(self, "600:1000 740:20 900:1500 2100:20 900:1400"));
	EXPECT_STREQ("600/900;", hear(self, "1500:300 600:1000 900:3000 1500:300"));
}

TEST_F(pages, are_not_beeps_warbles_or_calls)
{
	EXPECT_STREQ("", hear(self, "1000:1200"));
	EXPECT_STREQ("", hear(self, "1000:500 0:150 1000:500 0:150 1000:500 0:150 1000:500"));
	EXPECT_STREQ("", hear(self, "800:250 1500:250 800:250 1500:250 800:250 1500:250"));
	EXPECT_STREQ("", hear(self, "800:1000 1500:1000 800:1000 1500:1000 800:1000"));
	EXPECT_STREQ("", hear(self, "1060:700 1160:70 1270:70 1400:70 1530:70"));
	EXPECT_STREQ("", hear(self, "600:1000 0:1000 900:1000"));
}

TEST_F(pages, come_by_the_deadline_with_time_lengths_and_code)
{
	struct cmlradio_page_rx *rx = new_rx(self);
	struct cmlradio_page *page;
	uint64_t deadline_ns;

	EXPECT_EQ(CMLRADIO_NEVER, cmlradio_page_rx_deadline_ns(rx));
	play(self, "671:1000 433:3000 0:1");
	for (size_t i = 0; i < self->air.count; i++)
		cmlradio_page_rx_feed(rx, &self->air.events[i]);

	deadline_ns = cmlradio_page_rx_deadline_ns(rx);
	EXPECT_LT(deadline_ns, AIR_START_NS + MS(4500));
	cmlradio_page_rx_advance(rx, deadline_ns);
	page = cmlradio_page_rx_next(rx);
	ASSERT_NE(NULL, page);
	EXPECT_LT(cml_distance(cmlradio_page_time_ns(page), AIR_START_NS), MS(10));
	EXPECT_LT(cml_distance(cmlradio_page_tone_ns(page, 0), MS(1000)), MS(25));
	EXPECT_LT(cml_distance(cmlradio_page_tone_ns(page, 1), MS(3000)), MS(25));
	EXPECT_STREQ("635", cmlradio_page_code(page));
	cmlradio_page_free(page);
	cmlradio_page_rx_free(rx);
}

TEST_F(pages, are_not_made_up_from_lost_events)
{
	play(self, "600:500");
	air_event(&self->air, CMLRADIO_EVENT_OVERFLOW, 0, 0);
	EXPECT_STREQ("", hear(self, "600:5000"));
}

TEST_F(pages, are_named_within_the_tolerance_and_in_order)
{
	ASSERT_EQ(0, cmlradio_pagers_add(self->pagers, "1000/2000, 635"));
	EXPECT_STREQ("1015/1970=1000/2000;", hear(self, "1015:1000 1970:3000"));
	EXPECT_STREQ("670/434=635;", hear(self, "670:1000 434:3000"));
	EXPECT_STREQ("1025/2000;", hear(self, "1025:1000 2000:3000"));
	EXPECT_STREQ("1000/1950;", hear(self, "1000:1000 1950:3000"));
	EXPECT_STREQ("2000/1000;", hear(self, "2000:1000 1000:3000"));
}

TEST_F(pages, need_their_listed_lengths_and_no_more)
{
	ASSERT_EQ(0, use_slots(self, "600/900"));
	self->pagers->entries[0].min_ns[0] = MS(750);
	self->pagers->entries[0].min_ns[1] = MS(250);
	for (int round = 0; round < 100; round++)
		ASSERT_STREQ("600/900=600/900;", hear(self, "600:750 900:250"));
	EXPECT_STREQ("", hear(self, "600:600 900:3000"));
	EXPECT_STREQ("", hear(self, "600:1000 900:120"));
	EXPECT_STREQ("", hear(self, "600:1000 0:600 900:3000"));
	self->pagers->entries[0].gap_ns = MS(600);
	EXPECT_STREQ("600/900=600/900;", hear(self, "600:1000 0:600 900:3000"));
}

TEST_F(pages, call_a_group_only_with_a_long_tone)
{
	ASSERT_EQ(0, use_slots(self, "153,133"));
	EXPECT_STREQ("434/389=153;", hear(self, "433.7:1000 389:3000"));
	EXPECT_STREQ("389=133;", hear(self, "389:8000"));
}

TEST_F(pages, do_not_pair_the_tones_of_two_stacked_pages)
{
	ASSERT_EQ(0, use_slots(self, "600/700,700/800,800/900"));
	EXPECT_STREQ("600/700=600/700;800/900=800/900;",
		     hear(self, "600:1000 700:3000 800:1000 900:3000"));
}

TEST_F(pages, that_share_a_tone_are_all_given)
{
	EXPECT_STREQ("600/700;700/800;", hear(self, "600:1000 700:4000 800:3000"));

	ASSERT_EQ(0, use_slots(self, "600/700,700/800,800/900,600Hz"));
	EXPECT_STREQ("600/700=600/700;700/800=700/800;800/900=800/900;",
		     hear(self, "600:1000 700:4000 800:4000 900:3000"));
	EXPECT_STREQ("600/700=600/700;700/800=700/800;", hear(self, "600:1000 700:3000 800:3000"));
	EXPECT_STREQ("600/700=600/700;700/800=700/800;", hear(self, "600:1000 700:2000 800:1000"));
	EXPECT_STREQ("600=600Hz;600/700=600/700;", hear(self, "600:9000 700:3000"));
	EXPECT_STREQ("600/700=600/700;", hear(self, "600:1000 700:3000 800:1000 1:3000"));
}

TEST_F(pages, are_not_one_tone_of_a_siren_call_or_of_two_pairs)
{
	EXPECT_STREQ("", hear(self, "675:5000"));
	EXPECT_STREQ("", hear(self, "675:2000 1240:3000"));
	EXPECT_STREQ("", hear(self, "912:1250 0:200 1011.6:1000"));
	EXPECT_STREQ("675;", hear(self, "675:8000"));
	EXPECT_STREQ("912/1012;", hear(self, "912:1000 1011.6:3000"));

	ASSERT_EQ(0, cmlradio_pagers_add(self->pagers, "912/1011.6"));
	EXPECT_STREQ("912/1012=912/1011.6;", hear(self, "912:1250 1011.6:1100"));
}

/* Each announcement as "NAME@TIME;", in half seconds from the first tone. */
static const char *announcements(FIXTURE_DATA(pages) * self, const char *tones)
{
	struct cmlradio_page_rx *rx = new_rx(self);
	uint64_t start_ns = AIR_START_NS + self->air.now_ns;
	struct cmlradio_page *page;

	cml_page_rx_announce(rx);
	play(self, tones);
	play(self, "0:1000");
	*self->text = '\0';

	for (size_t i = 0; i < self->air.count;) {
		uint64_t now_ns = cmlradio_page_rx_deadline_ns(rx);

		if (now_ns < self->air.events[i].timestamp_ns) {
			cmlradio_page_rx_advance(rx, now_ns);
		} else {
			now_ns = self->air.events[i].timestamp_ns;
			cmlradio_page_rx_feed(rx, &self->air.events[i++]);
		}

		for (; (page = cmlradio_page_rx_next(rx)); cmlradio_page_free(page))
			if (page->is_start)
				cml_append(self->text, sizeof(self->text), "%s@%.1f;", page->name,
					   round((double)(now_ns - start_ns) / 5e8) / 2);
	}

	self->air.count = 0;
	cmlradio_page_rx_free(rx);
	return self->text;
}

TEST_F(pages, are_announced_once_when_the_last_tone_has_held)
{
	ASSERT_EQ(0, cmlradio_pagers_add(self->pagers, "600/700,700/800,800/900,500Hz"));
	EXPECT_STREQ("600/700@2.0;", announcements(self, "600:1000 700:1500 0:100 700:1400"));
	EXPECT_STREQ("500Hz@2.0;", announcements(self, "500:8000"));
	EXPECT_STREQ("600/700@2.0;700/800@6.5;", announcements(self, "600:1000 700:4000 800:3000"));
	EXPECT_STREQ("600/700@2.0;800/900@6.0;",
		     announcements(self, "600:1000 700:3000 800:1000 900:3000"));
	EXPECT_STREQ("", announcements(self, "600:1000 700:800 0:1000 1000:1000 1200:3000"));
}

TEST_F(pages, share_slots_and_use_groups_where_no_tone_is_in_both)
{
	ASSERT_EQ(0, use_slots(self, "600/700,600/800"));
	ASSERT_EQ(3, self->decoder.num_slots);
	EXPECT_EQ(CMLRADIO_SLOT_FIRST, self->decoder.slots[0].flags);
	EXPECT_EQ(CMLRADIO_SLOT_SECOND, self->decoder.slots[2].flags);

	ASSERT_EQ(0, use_slots(self, "600/700,700/600"));
	EXPECT_EQ(0, self->decoder.slots[0].flags | self->decoder.slots[1].flags);
}

TEST_F(pages, are_refused_whole_if_they_do_not_fit)
{
	self->mode.num_slots = 4;
	EXPECT_EQ(-1, use_slots(self, "600/700,800/900,600/1000"));
	EXPECT_EQ(E2BIG, errno);
	EXPECT_TRUE(error_mentions("3 pagers have 5 different tones, but only 4 fit"));
	EXPECT_EQ(-1, use_slots(self, "600/3600"));
	EXPECT_TRUE(error_mentions("3600.0 Hz, outside"));
	EXPECT_EQ(-1, use_slots(self, "600/700,675+1240"));
	EXPECT_EQ(0, self->pagers->count);
	EXPECT_EQ(-1, plan(self));
	EXPECT_TRUE(error_mentions("needs a list"));
}

TEST_F(pages, take_the_widest_mode_that_hears_every_pager)
{
	struct cmlradio_decoder_info modes[] = { self->mode, self->mode };

	modes[0].min_millihz = 1250000;
	modes[0].max_millihz = 6000000;
	modes[1].mode = 1;
	ASSERT_EQ(0, cmlradio_pagers_plan(self->pagers, modes, 2, &self->decoder));
	EXPECT_EQ(1, self->decoder.mode);

	ASSERT_EQ(0, cmlradio_pagers_add(self->pagers, "2000/4000"));
	ASSERT_EQ(0, cmlradio_pagers_plan(self->pagers, modes, 2, &self->decoder));
	EXPECT_EQ(0, self->decoder.mode);
}

TEST_F(pages, get_a_warning_for_tones_too_close_to_part)
{
	struct cmlradio_page_rx *rx;

	ASSERT_EQ(0, use_slots(self, "1000/1122.5,1012/1153.4"));
	rx = new_rx(self);
	ASSERT_NE(NULL, cmlradio_page_rx_warning(rx, 0));
	EXPECT_NE(NULL, strstr(cmlradio_page_rx_warning(rx, 0), "1012.0 Hz"));
	EXPECT_EQ(NULL, cmlradio_page_rx_warning(rx, 1));
	cmlradio_page_rx_free(rx);
}

TEST_HARNESS_MAIN
