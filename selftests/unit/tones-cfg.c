// SPDX-License-Identifier: GPL-2.0
/* TwoToneDetect's tones.cfg, as its users have it. */
#include "lib/paging/paging.h"

#include <kselftest_harness.h>

#include "air.h"

#define STATION		"[Tone1]\nAtone = 1287\nBtone = 1180\n"
#define STATION_TONES	"1287/1180 600/1000 0 2"

/* Each pager as "A/B MS/MS GAP_MS PERCENT NAME;", or the error. */
static const char *load_bytes(const void *bytes, size_t size)
{
	struct cmlradio_pagers *pagers = cmlradio_pagers_new();
	FILE *file = fopen("tones.cfg", "w");
	static char text[2048];

	fwrite(bytes, 1, size, file);
	fclose(file);

	*text = '\0';
	if (cmlradio_pagers_load(pagers, "tones.cfg"))
		cml_append(text, sizeof(text), "%s", cmlradio_last_error());
	for (size_t i = 0; i < pagers->count; i++) {
		const struct cml_pager *pager = &pagers->entries[i];

		cml_append(text, sizeof(text), "%g/%g %g/%g %g %g %s%s;",
			   pager->tones_millihz[0] / 1e3, pager->tones_millihz[1] / 1e3,
			   (double)pager->min_ns[0] / 1e6, (double)pager->min_ns[1] / 1e6,
			   (double)pager->gap_ns / 1e6, pager->tolerance_ppm / 1e4, pager->name,
			   pager->name_is_doubtful ? " (doubtful)" : "");
	}

	cmlradio_pagers_free(pagers);
	unlink("tones.cfg");
	return text;
}

static const char *load(const char *text)
{
	return load_bytes(text, strlen(text));
}

static bool is_refused(const char *text, const char *start)
{
	const char *result = load(text);

	if (!strncmp(result, start, strlen(start)) && result[strlen(result) - 1] != ';')
		return true;

	printf("# got: %s\n", result);
	return false;
}

TEST(keys_are_read_in_any_letter_case)
{
	EXPECT_STREQ("669.9/433.7 600/2500 200 1.5 Station 4;1004/0 6000/0 0 2 All;",
		     load("[Tone1]\nATONE=669.9\nbtone : 433.7\nAtoneLength = .6\n"
			  "btonelength = 2.5\nGapLength = 0.2\nTone_Tolerance = .015\n"
			  "description = Station 4\n\n"
			  "[All]\nlongtone = 1004\nLongtonelength = 6.\n"));
}

TEST(other_keys_empty_values_and_comments_are_skipped)
{
	EXPECT_STREQ(STATION_TONES " Tone1;",
		     load("# mine\n[General]\nvolume = 3\n" STATION "; old\nLongtone =\n"
			  "Longtonelength = 0\nDescription =\ngaplength = 0.0  # none\n"
			  "mp3_emails = a@example.org,\n    b@example.org\n"));
}

TEST(a_command_in_the_file_is_not_run)
{
	EXPECT_STREQ(STATION_TONES " $(touch ran) %(x)s;",
		     load(STATION "alert_command = touch ran\nDescription = $(touch ran) %(x)s\n"));
	EXPECT_NE(0, access("ran", F_OK));
}

TEST(numbers_may_have_decimal_commas_units_and_quotes)
{
	EXPECT_STREQ("1287.25/1180 750/250 0 1.5 a;",
		     load("[a]\n  Atone = 1287,25\n\tBtone = \"1180 Hz\"\nAtonelength = ,75\n"
			  "Btonelength = 250 ms\ntone_tolerance = 1,5%"));
}

TEST(a_section_may_have_a_code_or_a_long_tone_too)
{
	EXPECT_STREQ("669.9/433.7 600/1000 0 2 a;389/0 5000/0 0 2 b;",
		     load("[a]\nQuickCall = 635\n[b]\nquickcall = 133\n"));
	EXPECT_STREQ(STATION_TONES " Tone1;1180/0 7000/0 0 2 Tone1;",
		     load(STATION "Longtone = 1180\nLongtonelength = 7\n"));
}

TEST(the_same_tone_twice_is_one_tone_of_both_lengths)
{
	EXPECT_STREQ("900/0 4000/0 0 2 a;",
		     load("[a]\nAtone=900\nBtone=900\nAtonelength=1\nBtonelength=3\n"));
}

TEST(sections_may_share_a_title_and_defaults)
{
	EXPECT_STREQ("1287/1180 600/1000 0 1 Tone1;1287/1180 600/1000 0 3 Tone1;",
		     load("[DEFAULT]\ntone_tolerance = .01\n" STATION STATION
			  "tone_tolerance = .03"));
}

TEST(a_file_may_come_from_any_editor)
{
	static const uint16_t wide[] = u"\ufeff[M\u00fchle \U0001f692]\r\nLongtone=1004\r\n";
	const char *expected = "1004/0 2000/0 0 2 M\u00fchle \U0001f692;";
	char swapped[sizeof(wide) - 2];

	swab(wide, swapped, sizeof(swapped));
	EXPECT_STREQ(expected, load_bytes(wide, sizeof(wide) - 2));
	EXPECT_STREQ(expected, load_bytes(wide + 1, sizeof(wide) - 4));
	EXPECT_STREQ(expected, load_bytes(swapped, sizeof(swapped)));
	EXPECT_STREQ(expected, load("\ufeff[M\u00fchle \U0001f692]\rLongtone=1004\r\x1a"));
	EXPECT_STREQ("1004/0 2000/0 0 2 M\u00fchle \u2013 O\u2019Neil;",
		     load("[M\xfchle \x96 O\x92Neil]\r\nLongtone=1004\r\n"));
}

TEST(a_name_loses_its_quotes_and_comment_but_not_its_number)
{
	EXPECT_STREQ(STATION_TONES " a # b;", load(STATION "Description = \"a # b\"  # c\n"));
	EXPECT_STREQ(STATION_TONES " \"A\" shift;", load(STATION "Description = \"A\" shift\n"));
	EXPECT_STREQ(STATION_TONES " #2 E #4 # 5;",
		     load(STATION "Description = #2 E #4 # 5 # c\n"));
}

TEST(a_name_in_another_code_page_is_marked)
{
	EXPECT_NE(NULL, strstr(load("[\xd7\xe0\xf1\xf2\xfc]\nLongtone=1004\n"), " (doubtful);"));
	EXPECT_EQ(NULL, strstr(load("[Gr\xf6\xdfte]\nLongtone=1004\n"), " (doubtful);"));
	EXPECT_EQ(NULL, strstr(load("[\u0427\u0430\u0441]\nLongtone=1004\n"), " (doubtful);"));
}

TEST(a_name_cannot_steer_a_terminal)
{
	EXPECT_STREQ(STATION_TONES " ?[2J?a?z?\"c\\;",
		     load(STATION "Description = \033[2J\aa\xc2\x9bz\u2028\"c\\\n"));
}

TEST(a_long_line_is_skipped_or_cut_between_characters)
{
	char text[4096] = STATION "mp3_emails = ";
	const char *result;

	for (int i = 0; i < 100; i++)
		cml_append(text, sizeof(text), "x,Atone=500,");
	cml_append(text, sizeof(text), "\nDescription = ");
	for (int i = 0; i < 200; i++)
		cml_append(text, sizeof(text), "\u20ac");

	result = load(text);
	EXPECT_EQ(0, strncmp(result, STATION_TONES " \u20ac", strlen(STATION_TONES) + 4));
	EXPECT_STREQ("\u20ac;", result + strlen(result) - 4);
}

TEST(a_large_file_is_read_whole_and_an_endless_one_refused)
{
	struct cmlradio_pagers *pagers = cmlradio_pagers_new();
	static char text[100000];

	memset(text, '\n', sizeof(text) - sizeof(STATION));
	cml_append(text, sizeof(text), STATION);
	EXPECT_STREQ(STATION_TONES " Tone1;", load(text));

	EXPECT_EQ(-1, cmlradio_pagers_load(pagers, "/dev/zero"));
	EXPECT_TRUE(error_mentions("over 4 MiB"));
	cmlradio_pagers_free(pagers);
}

TEST(a_bad_value_gets_the_file_the_line_and_the_reason)
{
	EXPECT_TRUE(is_refused(STATION "\n[b]\nAtone = 12o7\n",
			       "tones.cfg:6: Atone: '12o7' is not a frequency"));
	EXPECT_TRUE(is_refused("[a]\r\nBtone = 1,180\r\n",
			       "tones.cfg:2: Btone: '1,180' is ambiguous: the comma"));
	EXPECT_TRUE(is_refused(STATION "Atonelength = 1,000 ms\n",
			       "tones.cfg:4: Atonelength: '1,000 ms' is ambiguous"));
	EXPECT_TRUE(is_refused(STATION "Atonelength = 600\n",
			       "tones.cfg:4: Atonelength: '600' is not a length"));
	EXPECT_TRUE(is_refused(STATION "Btonelength = -1\n", "tones.cfg:4: Btonelength: '-1'"));
	EXPECT_TRUE(is_refused(STATION "tone_tolerance = 2\n",
			       "tones.cfg:4: tone_tolerance: '2' is not a tolerance"));
	EXPECT_TRUE(is_refused("[a]\nQuickCall = 63\n", "tones.cfg:2: QuickCall: '63' is not"));
}

TEST(a_bad_shape_is_not_guessed_at)
{
	EXPECT_TRUE(is_refused("[a]\nAtone = 900\n" STATION,
			       "tones.cfg:2: Atone: [a] has no Btone"));
	EXPECT_TRUE(is_refused(STATION "Atone = 900\n", "tones.cfg:4: Atone: line 2 gave it"));
	EXPECT_TRUE(is_refused("Atone = 900\n", "tones.cfg:1: Atone: it comes before any section"));
	EXPECT_TRUE(is_refused(STATION "Longtone 900\n", "tones.cfg:4: this is no [section]"));
	EXPECT_TRUE(is_refused(STATION "[b\nLongtone = x\n", "tones.cfg:4: this is no [section]"));
	EXPECT_TRUE(is_refused("", "tones.cfg lists no pager"));
	EXPECT_STREQ("tones.cfg is not text in UTF-8, UTF-16 or Windows-1252",
		     load_bytes("RIFF\0\0\0\0", 8));
}

/* The pagers' names, and then a line for each warning. */
static const char *load_with_warnings(const char *cfg, bool skip_bad)
{
	struct cmlradio_pagers *pagers = cmlradio_pagers_new();
	FILE *file = fopen("tones.cfg", "w");
	static char text[2048];

	fputs(cfg, file);
	fclose(file);
	cmlradio_pagers_skip_bad(pagers, skip_bad);
	snprintf(text, sizeof(text), "%s",
		 cmlradio_pagers_load(pagers, "tones.cfg") ? "failed" : "");

	for (size_t i = 0; i < pagers->count; i++)
		cml_append_item(text, sizeof(text), pagers->entries[i].name);
	for (size_t i = 0; cmlradio_pagers_warning(pagers, i); i++)
		cml_append(text, sizeof(text), "\n%s", cmlradio_pagers_warning(pagers, i));

	cmlradio_pagers_free(pagers);
	unlink("tones.cfg");
	return text;
}

TEST(each_bad_entry_is_named_and_skipped_if_asked)
{
	EXPECT_STREQ("Tone1, Tone1\n"
		     "tones.cfg:1: Atone: it comes before any section; put [Tone1] or such above; skipped this line\n"
		     "tones.cfg:6: Btone: 24650.0 Hz is no paging tone; give 200.0 Hz to 6000.0 Hz, with no thousands separator; skipped 'a'\n"
		     "tones.cfg:9: Atone: [b] has no Btone; for a single tone, use Longtone; skipped 'b'\n"
		     "tones.cfg:10: this is no [section], key = value or # comment; skipped 'c'\n"
		     "tones.cfg:14: this is no [section], key = value or # comment; skipped 'd'",
		     load_with_warnings("Atone=900\n" STATION "[a]\nBtone=24650\nAtone=900\n"
					"[b]\nAtone=900\n[c\nLongtone=900\n"
					"[d]\nLongtone=900\nLongtonelength 5\n" STATION, true));
	EXPECT_EQ(0, strncmp("failed\n", load_with_warnings("[a]\nLongtone=9\n", true), 7));
}

TEST(a_misspelt_key_is_named)
{
	EXPECT_STREQ("Tone1\n"
		     "tones.cfg:4: 'Btonelenght' is not a known key, and is not used; did you mean Btonelength?\n"
		     "tones.cfg:5: 'colour' is not a known key, and is not used\n"
		     "tones.cfg:8: 'Long tone' is not a known key, and is not used; did you mean Longtone?\n"
		     "tones.cfg:7: 'a' has no Atone, Btone or Longtone; skipped",
		     load_with_warnings(STATION "Btonelenght=2\ncolour=red\nMP3_Emails=a\n"
					"[a]\nLong tone=900\nColour=red\n", false));
	EXPECT_STREQ("failed\n"
		     "tones.cfg:3: 'B_tone' is not a known key, and is not used; did you mean Btone?",
		     load_with_warnings("[a]\nAtone=900\nB_tone=700\n", false));
}

TEST_HARNESS_MAIN
