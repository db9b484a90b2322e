// SPDX-License-Identifier: GPL-2.0
/* Text as Morse code. */
#include <cmlradio-repeater.h>
#include <errno.h>

#include <kselftest_harness.h>

#define DOT_NS	60000000ULL

static struct cmlradio_step steps[CMLRADIO_MAX_STEPS];

static int encode(const char *text, uint32_t wpm)
{
	return cmlradio_morse_encode(text, wpm, 800000, steps, CMLRADIO_MAX_STEPS);
}

/* A character for each dot's time at 20 wpm: = for the tone, and . for silence. */
static const char *picture(const char *text)
{
	static char dots[256];
	int count = encode(text, 20);
	size_t len = 0;

	for (int i = 0; i < count; i++)
		for (uint64_t ns = 0; ns < steps[i].duration_ns; ns += DOT_NS)
			dots[len++] = steps[i].freq_millihz[0] == 800000 ? '=' : '.';
	dots[len] = '\0';
	return dots;
}

TEST(marks_and_gaps_have_their_lengths)
{
	EXPECT_STREQ("=.===...===.=", picture("AN"));
	EXPECT_STREQ("=.......===", picture("  e \t t\n"));
	EXPECT_STREQ("===.=.=.===.=", picture("/"));
	EXPECT_STREQ("=...=.=.=.===.=.===...=", picture("E<sk>E"));
}

TEST(paris_and_a_space_make_one_word)
{
	for (uint32_t wpm = 5; wpm <= 60; wpm += 5) {
		int count = encode("PARIS E", wpm);
		uint64_t word_ns = 0;

		for (int i = 0; i < count - 1; i++)
			word_ns += steps[i].duration_ns;
		EXPECT_EQ(60000, (word_ns * wpm + 500000) / 1000000);
	}
}

TEST(what_has_no_code_is_named)
{
	static const char *const cases[][2] = {
		{ "A#", "'#'" }, { "B\u00e4r", "'\u00e4'" }, { "<SK", "'<'" }, { "<>", "'<'" },
		{ "A>", "'>'" }, { "<S K>", "'<'" }, { "~", "'~'" }, { "", "no text" },
		{ " ", "no text" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		EXPECT_EQ(-1, encode(cases[i][0], 20));
		EXPECT_EQ(EINVAL, errno);
		EXPECT_NE(NULL, strstr(cmlradio_last_error(), cases[i][1]));
	}
}

TEST(limits_are_kept)
{
	EXPECT_EQ(-1, encode("E", 4));
	EXPECT_EQ(ERANGE, errno);
	EXPECT_EQ(-1, encode("E", 61));
	EXPECT_EQ(-1, cmlradio_morse_encode("E", 20, 0, steps, 1));
	EXPECT_EQ(ERANGE, errno);
	EXPECT_EQ(-1, cmlradio_morse_encode("I", 20, 800000, steps, 2));
	EXPECT_EQ(E2BIG, errno);
}

TEST_HARNESS_MAIN
