// SPDX-License-Identifier: GPL-2.0
/* Lists of names, as RadioReference, trunk-recorder and spreadsheets write them. */
#include "lib/names/names.h"

#include <kselftest_harness.h>

#define HEADER "Decimal,Hex,Alpha Tag,Mode,Description,Tag,Category\n"

#define LOAD(text)	load(self->names, text, 0)
#define FIND(kind, key)	(cmlradio_names_find(self->names, CMLRADIO_NAME_##kind, key) ?: "-")

/* Returns the error, or an empty string. */
static const char *load(struct cmlradio_names *names, const char *text, uint32_t flags)
{
	FILE *file = fopen("list.csv", "w");
	int ret;

	fputs(text, file);
	fclose(file);
	ret = cmlradio_names_load(names, "list.csv", flags);
	unlink("list.csv");
	return ret ? cmlradio_last_error() : "";
}

FIXTURE(list) {
	struct cmlradio_names *names;
};

FIXTURE_SETUP(list)
{
	self->names = cmlradio_names_new();
}

FIXTURE_TEARDOWN(list)
{
	cmlradio_names_free(self->names);
}

TEST_F(list, talkgroups_and_radios_are_kept_apart)
{
	ASSERT_STREQ("", LOAD(HEADER "101,065,\"Fire, \"\"Main\"\"\",D,Dispatch,Fire,County\n"
				     "102,066,,DE,Tactical,Fire,County\n"));
	ASSERT_STREQ("", LOAD("101,Engine 1\n911000,Dispatch\n101,Again\n"));
	EXPECT_STREQ("Fire, \"Main\"", FIND(TALKGROUP, "101"));
	EXPECT_STREQ("Tactical", FIND(TALKGROUP, "102"));
	EXPECT_STREQ("Engine 1", FIND(RADIO, "101"));
	EXPECT_STREQ("-", FIND(RADIO, "102"));
	EXPECT_STREQ("-", FIND(TALKGROUP, "911000"));

	ASSERT_STREQ("", load(self->names, "7\tRoads\n", CMLRADIO_NAMES_TALKGROUPS));
	EXPECT_STREQ("Roads", FIND(TALKGROUP, "7"));
}

TEST_F(list, talkgroups_need_no_header)
{
	ASSERT_STREQ("", LOAD("101,065,D,Old order,Dispatch,Fire,County,1\n"
			      "102,066,New order,Te,Dispatch,Fire,County\n"));
	EXPECT_STREQ("Old order", FIND(TALKGROUP, "101"));
	EXPECT_STREQ("New order", FIND(TALKGROUP, "102"));
}

TEST_F(list, keys_are_compared_as_their_decoder_shows_them)
{
	ASSERT_STREQ("", LOAD("00529,Hut\n1a2b,Car\n0x10,Van\n107-1772,Truck\n"));
	ASSERT_STREQ("", LOAD("Decimal,Name\n6184,Boat\n"));
	EXPECT_STREQ("Hut", FIND(TEXT, "00529"));
	EXPECT_STREQ("-", FIND(TEXT, "0529"));
	EXPECT_STREQ("Hut", FIND(RADIO, "529"));
	EXPECT_STREQ("Car", FIND(HEX, "1A2B"));
	EXPECT_STREQ("Van", FIND(HEX, "0010"));
	EXPECT_STREQ("Van", FIND(RADIO, "16"));
	EXPECT_STREQ("Truck", FIND(TEXT, "107-1772"));
	EXPECT_STREQ("Boat", FIND(HEX, "1828"));
	EXPECT_STREQ("-", FIND(HEX, "6184"));
}

TEST_F(list, patterns_name_many_radios)
{
	ASSERT_STREQ("", LOAD("1[1245]10(\\d{2})[127],Engine $1\n"
			      "/^1[78]3(1[0-9]{2})/,Ambulance $1\n1210217,Chief\n"));
	EXPECT_STREQ("Engine 20", FIND(RADIO, "1210207"));
	EXPECT_STREQ("-", FIND(RADIO, "12102070"));
	EXPECT_STREQ("Ambulance 102", FIND(RADIO, "173102555"));
	EXPECT_STREQ("Chief", FIND(RADIO, "1210217"));
}

TEST_F(list, what_a_spreadsheet_does_is_undone)
{
	ASSERT_STREQ("", LOAD("sep=;\r\nCounty radios, 2024;\r\n;\r\nUnit name; UNIT_ID\r\n"
			      "M\xfchle, Nord;1.234\r\n# spare\r\n\"Two\r\nlines\";=\"007\"\r\n"
			      "Pump;55,0\r\nVan;1 234 567"));
	EXPECT_STREQ("M\xc3\xbchle, Nord", FIND(RADIO, "1234"));
	EXPECT_STREQ("Two lines", FIND(TEXT, "007"));
	EXPECT_STREQ("Pump", FIND(RADIO, "55"));
	EXPECT_STREQ("Van", FIND(RADIO, "1234567"));
}

TEST_F(list, a_bad_row_is_named_and_nothing_is_added)
{
	EXPECT_STREQ("list.csv, line 3: '1O2' is not a decimal number",
		     LOAD(HEADER "101,065,Fire,D\n1O2,066,Police,D\n"));
	EXPECT_STREQ("-", FIND(TALKGROUP, "101"));
	EXPECT_STREQ("list.csv, line 1: '1.23E+06' is not a whole number in full",
		     LOAD("1.23E+06,Van\n"));
	EXPECT_STREQ("list.csv, line 1: a quote is not closed", LOAD("1,\"Van\n2,\"Car\"\n"));
	EXPECT_STREQ("list.csv, line 1: '(1{99}){99}' is not a valid, simple pattern",
		     LOAD("(1{99}){99},Van\n"));
	EXPECT_STREQ("list.csv has no names; each row needs a key, a comma and a name",
		     LOAD(HEADER));
}

TEST_F(list, a_lost_key_is_not_passed_over_in_silence)
{
	EXPECT_STREQ("list.csv, line 2: '#REF!' is not a number or a code",
		     LOAD("1,Van\n#REF!,Car\n"));
	ASSERT_STREQ("", LOAD("Kennung,Fahrzeug\n1,Van\n"));
	EXPECT_STREQ("list.csv, line 1: 'Kennung' is not a number or a code; skipped",
		     cmlradio_names_warning(self->names, 0));
}

TEST_F(list, bad_rows_can_be_skipped)
{
	ASSERT_STREQ("", load(self->names, "1,\"Van\n2 Car\n3,\"Bus\"\n", CMLRADIO_NAMES_SKIP_BAD));
	EXPECT_STREQ("Bus", FIND(RADIO, "3"));
	EXPECT_STREQ("list.csv, line 2: '2 Car' is not a number or a code; skipped",
		     cmlradio_names_warning(self->names, 1));
	EXPECT_EQ(NULL, cmlradio_names_warning(self->names, 2));
}

TEST_HARNESS_MAIN
