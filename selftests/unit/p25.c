// SPDX-License-Identifier: GPL-2.0
/* P25's network identifier: its BCH code, and its place among the symbols. */
#include <cmlradio-modem.h>
#include <errno.h>
#include <kselftest_harness.h>

#include "air.h"

/* So many wrong bits, among all but the parity bit. */
static uint64_t random_errors(uint64_t *seed, int count)
{
	uint64_t errors = 0;

	while (__builtin_popcountll(errors) < count)
		errors |= UINT64_C(2) << air_random(seed, 63);
	return errors;
}

/* In GF(64), built on x^6 + x + 1. */
static unsigned int times_alpha(unsigned int element, int power)
{
	while (power--)
		element = element << 1 ^ (element & 0x20 ? 0x43 : 0);
	return element;
}

static bool has_root(uint64_t codeword, int power)
{
	unsigned int sum = 0;

	for (int bit = 62; bit >= 0; bit--)
		sum = times_alpha(sum, power) ^ (codeword >> bit & 1);
	return !sum;
}

TEST(every_nid_has_the_roots_of_the_bch_code)
{
	uint64_t seed = 25;

	for (int round = 0; round < 1000; round++) {
		uint32_t nac = air_random(&seed, 0x1000), duid = air_random(&seed, 16);
		uint64_t nid = cmlradio_p25_encode_nid(nac, duid);

		ASSERT_EQ(nac << 4 | duid, nid >> 48);
		for (int power = 1; power <= 22; power++)
			ASSERT_TRUE(has_root(nid >> 1, power));
	}
}

TEST(any_two_nids_differ_in_23_bits)
{
	for (uint32_t info = 1; info <= 0xffff; info++)
		ASSERT_LE(23, __builtin_popcountll(cmlradio_p25_encode_nid(info >> 4, info) >> 1));
}

TEST(only_voice_frames_set_the_parity_bit)
{
	for (uint32_t duid = 0; duid < 16; duid++) {
		const char *name = cmlradio_p25_duid_name(duid);

		if (name)
			EXPECT_EQ(*name == 'L', cmlradio_p25_encode_nid(0x293, duid) & 1);
	}
	EXPECT_EQ(NULL, cmlradio_p25_duid_name(1));
	EXPECT_EQ(NULL, cmlradio_p25_duid_name(16));
}

TEST(up_to_eleven_wrong_bits_are_corrected_and_counted)
{
	uint64_t seed = 11;

	for (int round = 0; round < 1200; round++) {
		uint32_t nac = air_random(&seed, 0x1000), duid = air_random(&seed, 16), got[2];
		uint64_t nid = cmlradio_p25_encode_nid(nac, duid) ^ air_random(&seed, 2);

		nid ^= random_errors(&seed, round % 12);
		ASSERT_EQ(round % 12, cmlradio_p25_decode_nid(nid, &got[0], &got[1]));
		ASSERT_EQ(nac, got[0]);
		ASSERT_EQ(duid, got[1]);
	}
}

TEST(twelve_wrong_bits_are_refused)
{
	uint64_t seed = 12;

	for (int round = 0; round < 200; round++) {
		uint64_t nid = cmlradio_p25_encode_nid(air_random(&seed, 0x1000), round);
		uint32_t nac = 0, duid = 0;

		ASSERT_EQ(-1, cmlradio_p25_decode_nid(nid ^ random_errors(&seed, 12), &nac, &duid));
		ASSERT_EQ(EBADMSG, errno);
		ASSERT_EQ(0, nac | duid);
	}
}

TEST(the_status_symbol_and_the_quality_bits_are_skipped)
{
	struct cmlradio_frame frame = {
		.format = CMLRADIO_FORMAT_SYMBOLS, .length = 33, .flags = CMLRADIO_FRAME_FIRST,
	};
	uint64_t nid = cmlradio_p25_encode_nid(0xf7e, CMLRADIO_P25_TSDU), seed = 36;
	uint8_t symbols[33];
	uint32_t nac, duid;

	for (int i = 0; i < 32; i++)
		symbols[i + (i >= 11)] = (nid >> (62 - 2 * i) & 3) << 6 | air_random(&seed, 64);
	for (int status = 0; status < 4; status++) {
		symbols[11] = status << 6;
		ASSERT_EQ(0, cmlradio_p25_from_frame(&frame, symbols, &nac, &duid));
		EXPECT_EQ(0xf7e, nac);
		EXPECT_STREQ("TSDU", cmlradio_p25_duid_name(duid));
	}

	frame.length = 32;
	EXPECT_EQ(-1, cmlradio_p25_from_frame(&frame, symbols, &nac, &duid));
	EXPECT_EQ(EBADMSG, errno);
	frame.flags = 0;
	EXPECT_EQ(-1, cmlradio_p25_from_frame(&frame, symbols, &nac, &duid));
	EXPECT_EQ(ENOMSG, errno);
}

TEST_HARNESS_MAIN
