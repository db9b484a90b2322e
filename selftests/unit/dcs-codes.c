// SPDX-License-Identifier: GPL-2.0
/* DCS words are Golay(23,12) codewords, and each code has its alias. */
#include <kselftest_harness.h>

#include "air.h"
#include "lab.h"

#define WORD_MASK 0x7fffffU

static uint32_t rotate(uint32_t word, unsigned int bits)
{
	return (word >> bits | word << (23 - bits)) & WORD_MASK;
}

/* Every codeword is a multiple of the generator, x^11 + x^10 + x^6 + x^5 + x^4 + x^2 + 1. */
static bool is_codeword(uint32_t word)
{
	for (int bit = 0; bit < 12; bit++)
		if (word >> bit & 1)
			word ^= 0xc75U << bit;
	return !word;
}

static bool sound_alike(uint32_t a, uint32_t b)
{
	for (unsigned int bits = 0; bits < 23; bits++)
		if (rotate(a, bits) == b)
			return true;
	return false;
}

TEST(every_word_holds_its_code_and_the_marker)
{
	EXPECT_EQ(0x763813, cmlradio_dcs_word(0023));
	for (uint32_t code = 0; code <= 0777; code++) {
		ASSERT_EQ(0x800 | code, cmlradio_dcs_word(code) & 0xfff);
		ASSERT_TRUE(is_codeword(cmlradio_dcs_word(code)));
	}
}

TEST(random_words_keep_the_properties_of_the_golay_code)
{
	uint64_t seed = 23;

	for (int round = 0; round < 100000; round++) {
		uint32_t a = air_random(&seed, 01000), b = air_random(&seed, 01000);
		uint32_t c = air_random(&seed, 01000), turn = air_random(&seed, 23);
		uint32_t one = cmlradio_dcs_word(a), other = rotate(cmlradio_dcs_word(b), turn);

		ASSERT_EQ(one ^ cmlradio_dcs_word(b) ^ cmlradio_dcs_word(c),
			  cmlradio_dcs_word(a ^ b ^ c));
		ASSERT_TRUE(is_codeword(other));
		ASSERT_TRUE(is_codeword(~one & WORD_MASK));
		ASSERT_TRUE(one == other || __builtin_popcount(one ^ other) >= 7);
	}
}

TEST(no_two_usual_codes_sound_alike)
{
	for (size_t i = 0; i < CMLRADIO_NUM_DCS_CODES; i++) {
		for (size_t j = 0; j < i; j++) {
			ASSERT_LT(cmlradio_dcs_code(j), cmlradio_dcs_code(i));
			ASSERT_FALSE(sound_alike(cmlradio_dcs_word(cmlradio_dcs_code(i)),
						 cmlradio_dcs_word(cmlradio_dcs_code(j))));
		}
	}
	EXPECT_EQ(0, cmlradio_dcs_code(CMLRADIO_NUM_DCS_CODES));
}

TEST(codes_words_and_aliases_agree_with_the_table)
{
	FILE *table = lab_open_vectors("dcs_aliases.csv");
	char line[256];
	size_t rows = 0;

	ASSERT_NE(NULL, table);
	ASSERT_NE(NULL, fgets(line, sizeof(line), table));
	for (; fgets(line, sizeof(line), table); rows++) {
		struct cmlradio_dcs dcs = { 0 }, alias;
		char *rest = line;

		dcs.code = strtoul(strsep(&rest, ","), NULL, 8);
		EXPECT_EQ(dcs.code, cmlradio_dcs_code(rows));
		EXPECT_EQ(strtoul(strsep(&rest, ","), NULL, 16), cmlradio_dcs_word(dcs.code));
		strsep(&rest, ",");
		ASSERT_TRUE(cmlradio_dcs_alias(&dcs, &alias));
		EXPECT_EQ(strtoul(rest, NULL, 8), alias.code);
		EXPECT_EQ(CMLRADIO_DCS_INVERTED, alias.flags);
	}
	EXPECT_EQ(CMLRADIO_NUM_DCS_CODES, rows);
	fclose(table);
}

TEST_HARNESS_MAIN
