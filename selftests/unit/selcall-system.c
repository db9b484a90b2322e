// SPDX-License-Identifier: GPL-2.0
/* Selcall sets, their rules, encoding, and what a decoder's limits allow. */
#include <errno.h>
#include <kselftest_harness.h>

#include "air.h"

#define TEN_TONES "custom:700,800,900,1000,1100,1200,1300,1400,1500,1600"

FIXTURE(zvei) {
	struct cmlradio_selcall *selcall;
	struct cmlradio_step steps[32];
};

FIXTURE_SETUP(zvei)
{
	self->selcall = cmlradio_selcall_new("zvei1");
	ASSERT_NE(NULL, self->selcall);
}

FIXTURE_TEARDOWN(zvei)
{
	cmlradio_selcall_free(self->selcall);
}

/* The tones that a code is sent as, with a space for a gap. */
static const char *sent(FIXTURE_DATA(zvei) * self, const char *code)
{
	int count = cmlradio_selcall_encode(self->selcall, code, self->steps, 32);
	static char tones[33];

	memset(tones, 0, sizeof(tones));
	for (int i = 0; i < count; i++)
		for (const char *tone = " 0123456789ABCDEF"; *tone && !tones[i]; tone++)
			if (cmlradio_selcall_tone_millihz(self->selcall, *tone) ==
			    self->steps[i].freq_millihz[0])
				tones[i] = *tone;
	return count < 0 ? "refused" : tones;
}

TEST(a_set_is_found_as_people_type_it)
{
	static const char *const names[][2] = {
		{ "ZVEI-1", "zvei1" }, { "zvei 1", "zvei1" }, { "ZVEI", "zvei1" },
		{ "CCIR", "ccir1" }, { "CCIR-7", "ccir2" }, { "zvei_3", "zvei3" },
		{ "ZVEI3-multimon", "zvei3-multimon" }, { TEN_TONES, "custom" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		struct cmlradio_selcall *selcall = cmlradio_selcall_new(names[i][0]);

		ASSERT_NE(NULL, selcall);
		EXPECT_STREQ(names[i][1], cmlradio_selcall_name(selcall));
		cmlradio_selcall_free(selcall);
	}
}

TEST(a_bad_set_is_refused_with_the_cause)
{
	static const char *const cases[][2] = {
		{ "zvei9", "ccir1, ccir2" }, { "", "choose from" },
		{ "custom:700,800", "10 to 16" }, { TEN_TONES ",700", "0 and A" },
		{ TEN_TONES ",-,x", "tone B" }, { TEN_TONES ", 0", "is 0 Hz" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		EXPECT_EQ(NULL, cmlradio_selcall_new(cases[i][0]));
		EXPECT_TRUE(error_mentions(cases[i][1]))
			TH_LOG("%s", cmlradio_last_error());
	}
}

TEST_F(zvei, equal_digits_alternate_with_the_repeat_tone)
{
	EXPECT_STREQ("2E2E2", sent(self, "22222"));
	EXPECT_STREQ("123AE", sent(self, "123aa"));
	EXPECT_EQ(MS(70), self->steps[4].duration_ns);
}

TEST_F(zvei, codes_are_joined_by_a_separator_or_a_gap)
{
	EXPECT_STREQ("1853EE76845", sent(self, "18533-76845"));
	EXPECT_STREQ("12345 54321", sent(self, "12345,54321"));
	ASSERT_EQ(0, cmlradio_selcall_configure(self->selcall, "separator", "c"));
	EXPECT_STREQ("18515C76845", sent(self, "18515-76845"));
	EXPECT_STREQ("refused", sent(self, "1851C-76845"));
	ASSERT_EQ(0, cmlradio_selcall_configure(self->selcall, "separator", "off"));
	EXPECT_STREQ("12345E4321", sent(self, "12345-54321"));
}

TEST_F(zvei, a_preamble_and_a_long_first_tone_have_their_own_lengths)
{
	ASSERT_EQ(0, cmlradio_selcall_configure(self->selcall, "preamble", "1"));
	ASSERT_EQ(0, cmlradio_selcall_configure(self->selcall, "first-tone", "0,7s"));
	ASSERT_EQ(0, cmlradio_selcall_configure(self->selcall, "tone-length", "20ms"));
	EXPECT_STREQ("1 123", sent(self, "123"));
	EXPECT_EQ(MS(690), self->steps[0].duration_ns);
	EXPECT_EQ(MS(65), self->steps[1].duration_ns);
	EXPECT_EQ(MS(700), self->steps[2].duration_ns);
	EXPECT_EQ(MS(20), self->steps[3].duration_ns);
}

TEST_F(zvei, a_bad_code_is_refused_and_writes_no_step)
{
	static const char *const codes[] = { "", "12G45", "E2345", "12345-", ",1", "1234" };

	ASSERT_EQ(0, cmlradio_selcall_configure(self->selcall, "digits", "5"));
	for (size_t i = 0; i < ARRAY_SIZE(codes); i++)
		EXPECT_STREQ("refused", sent(self, codes[i]));
	EXPECT_EQ(-1, cmlradio_selcall_encode(self->selcall, "12345", self->steps, 4));
	EXPECT_EQ(E2BIG, errno);
	EXPECT_EQ(0, self->steps[0].duration_ns);
}

TEST_F(zvei, a_bad_rule_changes_nothing)
{
	static const char *const cases[][2] = {
		{ "tone-length", "70" }, { "tone-length", "1ms" }, { "digits", "7-5" },
		{ "digits", "0" }, { "repeat", "5" }, { "repeat", "EF" }, { "group", "E" },
		{ "separator", "x" }, { "address", "12345,1x" }, { "address", "12345," },
		{ "address", "1E345" }, { "first-tone", "long" }, { "colour", "red" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		EXPECT_EQ(-1, cmlradio_selcall_configure(self->selcall, cases[i][0], cases[i][1]))
			TH_LOG("%s=%s", cases[i][0], cases[i][1]);
	}
	EXPECT_STREQ("1E2E3", sent(self, "112-3"));
	EXPECT_EQ(MS(70), self->steps[0].duration_ns);
	EXPECT_EQ(NULL, cmlradio_selcall_match(self->selcall, "12345"));
}

TEST_F(zvei, the_group_tone_matches_any_digit_in_its_place)
{
	ASSERT_EQ(0, cmlradio_selcall_configure(self->selcall, "address", "12345, 67890"));
	EXPECT_STREQ("67890", cmlradio_selcall_match(self->selcall, "6A8aA"));
	EXPECT_EQ(NULL, cmlradio_selcall_match(self->selcall, "124AA"));
	EXPECT_EQ(NULL, cmlradio_selcall_match(self->selcall, "123A"));
	ASSERT_EQ(0, cmlradio_selcall_configure(self->selcall, "group", "off"));
	EXPECT_EQ(NULL, cmlradio_selcall_match(self->selcall, "123AA"));
}

static const char *refused_sets(const struct cmlradio_decoder_info *modes, size_t count)
{
	struct cmlradio_decoder decoder;
	static char names[256];
	const char *name;
	size_t used = 0;

	*names = '\0';
	for (size_t i = 0; (name = cmlradio_selcall_set_name(i)); i++) {
		struct cmlradio_selcall *selcall = cmlradio_selcall_new(name);

		if (cmlradio_selcall_plan(selcall, modes, count, &decoder))
			used += snprintf(names + used, sizeof(names) - used, "%s ", name);
		cmlradio_selcall_free(selcall);
	}
	return names;
}

TEST(each_chip_refuses_the_sets_beyond_its_limits)
{
	struct cmlradio_decoder_info fx828 = air_mode(625, 3000, 15, 14);
	struct cmlradio_decoder_info cmx880 = air_mode(300, 3000, 16, 14);
	struct cmlradio_decoder_info fx803[] = {
		air_mode(625, 3000, 32, 30), air_mode(313, 1500, 32, 60),
		air_mode(1250, 6000, 32, 20),
	};
	struct cmlradio_decoder_info cmx823[] = {
		air_mode(280, 3500, 32, 49), air_mode(280, 3500, 32, 37),
	};

	EXPECT_STREQ("eia modat ", refused_sets(&fx828, 1));
	EXPECT_STREQ("eia modat ", refused_sets(fx803, ARRAY_SIZE(fx803)));
	EXPECT_STREQ("eia ", refused_sets(cmx823, ARRAY_SIZE(cmx823)));
	EXPECT_STREQ("", refused_sets(&cmx880, 1));
}

TEST_F(zvei, the_plan_takes_the_quickest_mode_and_leaves_out_tone_f_first)
{
	struct cmlradio_decoder_info modes[] = {
		air_mode(625, 3000, 15, 49), air_mode(625, 3000, 15, 37),
	};
	struct cmlradio_decoder decoder;

	modes[1].mode = 1;
	ASSERT_EQ(0, cmlradio_selcall_plan(self->selcall, modes, 2, &decoder));
	EXPECT_EQ(1, decoder.mode);
	EXPECT_EQ(20000, decoder.bandwidth_ppm);
	ASSERT_EQ(15, decoder.num_slots);
	for (int i = 0; i < 15; i++)
		EXPECT_NE(680000, decoder.slots[i].freq_millihz);

	ASSERT_EQ(0, cmlradio_selcall_configure(self->selcall, "tone-length", "20ms"));
	EXPECT_EQ(-1, cmlradio_selcall_plan(self->selcall, modes, 2, &decoder));
	EXPECT_TRUE(error_mentions("20 ms, but the decoder needs 37 ms"));
}

TEST(close_tones_narrow_the_bandwidth_until_none_will_do)
{
	struct cmlradio_selcall *near = cmlradio_selcall_new(TEN_TONES ",1645");
	struct cmlradio_selcall *nearer = cmlradio_selcall_new(TEN_TONES ",1620");
	struct cmlradio_decoder_info mode = air_mode(625, 3000, 15, 14);
	struct cmlradio_decoder decoder;

	ASSERT_EQ(0, cmlradio_selcall_plan(near, &mode, 1, &decoder));
	EXPECT_EQ(11000, decoder.bandwidth_ppm);
	EXPECT_EQ(-1, cmlradio_selcall_plan(nearer, &mode, 1, &decoder));
	EXPECT_TRUE(error_mentions("1600.0 Hz and 1620.0 Hz are too close"));
	cmlradio_selcall_free(near);
	cmlradio_selcall_free(nearer);
}

TEST_HARNESS_MAIN
