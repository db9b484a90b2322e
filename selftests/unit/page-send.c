// SPDX-License-Identifier: GPL-2.0
/* Pages and DTMF keys as steps to send. */
#include <errno.h>
#include <kselftest_harness.h>

#include "air.h"

static struct cmlradio_step steps[64];

/* The steps as HZ[+HZ]:MS, or "refused". */
static const char *describe(int count)
{
	static char text[1024];
	FILE *out = fmemopen(text, sizeof(text), "w");

	if (count < 0)
		fputs("refused", out);
	for (int i = 0; i < count; i++) {
		fprintf(out, "%s%g", i ? " " : "", steps[i].freq_millihz[0] / 1000.0);
		if (steps[i].freq_millihz[1])
			fprintf(out, "+%g", steps[i].freq_millihz[1] / 1000.0);
		fprintf(out, ":%llu", steps[i].duration_ns / MS(1));
	}
	fclose(out);
	return text;
}

static const char *page(const char *list)
{
	struct cmlradio_page_timing timing = cmlradio_page_usual_timing();

	return describe(cmlradio_page_encode(list, &timing, steps, ARRAY_SIZE(steps)));
}

static const char *dtmf(const char *keys)
{
	return describe(cmlradio_dtmf_encode(keys, MS(80), MS(40), steps, ARRAY_SIZE(steps)));
}

TEST(the_first_character_of_a_code_picks_its_groups)
{
	EXPECT_STREQ("669.9:1000 433.7:3000", page("635"));
	EXPECT_STREQ("330.5:1000 539:3000", page("109"));
	EXPECT_STREQ("928.1:1000 569.1:3000", page("290"));
	EXPECT_STREQ("349:1000 634.5:3000", page("312"));
	EXPECT_STREQ("378.6:1000 399.8:3000", page("434"));
	EXPECT_STREQ("726.8:1000 767.4:3000", page("556"));
	EXPECT_STREQ("470.5:1000 855.5:3000", page("778"));
	EXPECT_STREQ("903.2:1000 321.7:3000", page("890"));
	EXPECT_STREQ("600.9:1000 358.6:3000", page("912"));
	EXPECT_STREQ("422.1:1000 879:3000", page("058"));
	EXPECT_STREQ("1092.4:1000 313:3000", page(" a04 "));
}

TEST(only_the_same_tone_twice_is_a_group_call)
{
	EXPECT_STREQ("389:8000", page("133"));
	EXPECT_STREQ("389:1000 669.9:3000", page("333"));
	EXPECT_STREQ("1004:8000", page("1004/1004"));
	EXPECT_STREQ("1004:8000", page("1004"));
	EXPECT_STREQ("635:8000", page("635Hz"));
}

TEST(stacked_pages_are_a_second_apart)
{
	EXPECT_STREQ("1287.5:1000 1180:3000 0:1000 669.9:1000 433.7:3000 0:1000 675+1240:5000",
		     page("1287,5/1180 Hz,635, 675+1240"));
}

TEST(every_length_can_be_chosen)
{
	const struct cmlradio_page_timing timing = {
		.a_ns = MS(750), .gap_ns = MS(200), .b_ns = MS(250), .long_ns = MS(3000),
	};
	int count = cmlradio_page_encode("600/900,1000", &timing, steps, ARRAY_SIZE(steps));

	EXPECT_STREQ("600:750 0:200 900:250 1000:3000", describe(count));
}

TEST(a_bad_page_is_refused_and_writes_no_step)
{
	static const char *const lists[] = {
		"", "35", "B35", "6 5", "635,", "635,,712", "1287/", "/1180", "1287/1180/900",
		"675+1240/900", "1.287/1180", "1287/11800", "1287 1180",
	};
	struct cmlradio_page_timing timing = cmlradio_page_usual_timing();

	for (size_t i = 0; i < ARRAY_SIZE(lists); i++) {
		EXPECT_STREQ("refused", page(lists[i]))
			TH_LOG("'%s'", lists[i]);
	}
	EXPECT_EQ(-1, cmlradio_page_encode("635,712", &timing, steps, 4));
	EXPECT_EQ(E2BIG, errno);
	EXPECT_EQ(0, steps[0].duration_ns);
}

TEST(dtmf_keys_have_the_tones_of_their_row_and_column)
{
	EXPECT_STREQ("697+1209:80 0:40 770+1336:80 0:40 852+1477:80 0:40 941+1633:80",
		     dtmf("159d"));
	EXPECT_STREQ("941+1209:80 0:40 941+1477:80 0:1000 697+1633:80", dtmf("* - #,A"));
}

TEST(what_is_no_dtmf_key_is_refused)
{
	EXPECT_STREQ("refused", dtmf("12E"));
	EXPECT_TRUE(error_mentions("A to D"));
	EXPECT_STREQ("refused", dtmf(""));
	EXPECT_STREQ("refused", dtmf(", "));
}

TEST_HARNESS_MAIN
