// SPDX-License-Identifier: GPL-2.0
/* P25's codes: against published figures, up to their correcting power, and beyond it. */
#include "lib/p25/p25.h"

#include <kselftest_harness.h>

#include "air.h"

/* The next larger number with as many bits set. */
static uint32_t next_pattern(uint32_t bits)
{
	uint32_t lowest = bits & -bits, carried = bits + lowest;

	return carried | (bits ^ carried) / lowest >> 2;
}

/* The generator matrices are TIA-102.BAAA's, in octal. */
TEST(golay_words_are_the_standards)
{
	static const uint32_t checks[] = {
		06165, 03073, 07550, 03664, 01732, 06631, 03315, 01547, 06706, 05227, 04476, 04353,
	};

	for (int i = 0; i < 12; i++)
		EXPECT_EQ(040000000 >> i | checks[i], cml_golay_encode(04000 >> i));
}

TEST(golay_corrects_any_three_bits_and_refuses_any_four)
{
	uint64_t seed = 24;

	for (int weight = 1; weight <= 4; weight++) {
		for (uint32_t errors = CML_MASK(weight); errors < 1 << 24;
		     errors = next_pattern(errors)) {
			uint32_t sent = cml_golay_encode(air_random(&seed, 4096));
			uint32_t word = sent ^ errors;

			ASSERT_EQ(weight < 4 ? weight : -1, cml_golay24_correct(&word));
			ASSERT_EQ(weight < 4 ? sent : sent ^ errors, word);
		}
		for (uint32_t errors = CML_MASK(weight); errors < 1 << 18;
		     errors = next_pattern(errors)) {
			uint32_t sent = cml_golay_encode(air_random(&seed, 64));
			uint32_t word = sent ^ errors;

			ASSERT_EQ(weight < 4 ? weight : -1, cml_golay18_correct(&word));
			ASSERT_EQ(weight < 4 ? sent : sent ^ errors, word);
		}
	}
}

TEST(the_short_golay_code_corrects_no_bit_that_was_not_sent)
{
	uint32_t word = cml_golay_encode(0100) & CML_MASK(18);

	EXPECT_EQ(-1, cml_golay18_correct(&word));
}

TEST(hamming_words_are_the_standards)
{
	static const uint32_t checks[] = { 0xe, 0xd, 0xb, 0x7, 0x3, 0xc };

	for (int i = 0; i < 6; i++)
		EXPECT_EQ(0x200 >> i | checks[i], cml_hamming_encode(040 >> i));
}

TEST(hamming_corrects_any_bit_and_passes_no_two_as_clean)
{
	for (uint32_t data = 0; data < 64; data++) {
		uint32_t sent = cml_hamming_encode(data), word = sent;

		ASSERT_EQ(0, cml_hamming_correct(&word));
		for (uint32_t errors = CML_MASK(1); errors < 1 << 10;
		     errors = next_pattern(errors)) {
			word = sent ^ errors;
			ASSERT_EQ(1, cml_hamming_correct(&word));
			ASSERT_EQ(sent, word);
		}
		for (uint32_t errors = CML_MASK(2); errors < 1 << 10;
		     errors = next_pattern(errors)) {
			word = sent ^ errors;
			ASSERT_NE(0, cml_hamming_correct(&word));
		}
	}
}

/* The first row of one generator matrix, and the last of another. */
TEST(reed_solomon_words_are_the_standards)
{
	static const uint8_t header[] = {
		074, 037, 034, 006, 002, 007, 044, 064, 026, 014, 026, 044, 054, 013, 077, 005,
	};
	static const uint8_t sync[] = { 067, 075, 045, 060, 057, 024, 006, 026 };
	uint8_t first[36] = { 1 }, last[24] = { [15] = 1 };

	cml_rs_encode(first, 36, 16);
	EXPECT_EQ(0, memcmp(first + 20, header, sizeof(header)));
	cml_rs_encode(last, 24, 8);
	EXPECT_EQ(0, memcmp(last + 16, sync, sizeof(sync)));
}

FIXTURE(reed_solomon) {
	uint64_t seed;
	uint8_t sent[36];
	uint8_t word[36];
};

/* Of words with too many errors, @wrong_ppm lie near enough to another codeword. */
FIXTURE_VARIANT(reed_solomon) {
	int length;
	int parity;
	int wrong_ppm;
};

FIXTURE_VARIANT_ADD(reed_solomon, header) { 36, 16, 0 };
FIXTURE_VARIANT_ADD(reed_solomon, link_control) { 24, 12, 2 };
FIXTURE_VARIANT_ADD(reed_solomon, encryption_sync) { 24, 8, 600 };

FIXTURE_SETUP(reed_solomon)
{
	self->seed = 63;
}

FIXTURE_TEARDOWN(reed_solomon)
{
}

static void damage(FIXTURE_DATA(reed_solomon) * self, int length, int parity, int errors)
{
	for (int i = 0; i < length; i++)
		self->sent[i] = air_random(&self->seed, 64);
	cml_rs_encode(self->sent, length, parity);
	memcpy(self->word, self->sent, length);

	while (errors) {
		int at = (int)air_random(&self->seed, length);

		if (self->word[at] == self->sent[at]) {
			self->word[at] ^= 1 + air_random(&self->seed, 63);
			errors--;
		}
	}
}

TEST_F(reed_solomon, corrects_half_as_many_hexbits_as_it_has_checks)
{
	for (int round = 0; round < 3000; round++) {
		int errors = round % (variant->parity / 2 + 1);

		damage(self, variant->length, variant->parity, errors);
		ASSERT_EQ(errors, cml_rs_correct(self->word, variant->length, variant->parity));
		ASSERT_EQ(0, memcmp(self->word, self->sent, variant->length));
	}
}

TEST_F(reed_solomon, refuses_more_as_often_as_theory_allows)
{
	const int rounds = 5000;
	int accepted = 0;

	for (int round = 0; round < rounds; round++) {
		damage(self, variant->length, variant->parity, variant->parity / 2 + 1 + round % 8);
		memcpy(self->sent, self->word, variant->length);
		if (cml_rs_correct(self->word, variant->length, variant->parity) >= 0)
			accepted++;
		else
			ASSERT_EQ(0, memcmp(self->word, self->sent, variant->length));
	}
	EXPECT_LE(accepted, 3 * rounds * variant->wrong_ppm / 1000000);
}

/* The catalogues know it as CRC-16/GSM. */
TEST(the_crc_has_its_published_check_value)
{
	EXPECT_EQ(0xce3c, cml_p25_crc((const uint8_t *)"123456789", 9));
}

static void random_block(uint64_t *seed, uint8_t *block, uint8_t *dibits)
{
	for (int i = 0; i < CMLRADIO_P25_TSBK_BYTES; i++)
		block[i] = air_random(seed, 256);
	cml_put_bits(block, 80, 16, cml_p25_crc(block, CMLRADIO_P25_TSBK_BYTES));
	cml_trellis_encode(block, dibits);
}

static int read_block(const uint8_t *dibits, uint8_t *block)
{
	int16_t symbols[CML_BLOCK_SYMBOLS];

	for (int i = 0; i < CML_BLOCK_SYMBOLS; i++)
		symbols[i] = (int16_t)cml_p25_level(dibits[i]);
	return cml_p25_read_block(symbols, block);
}

/* By the standard's tables, 0 1 2 3 0 become these pairs, and 0 0 the pair 0 2. */
TEST(the_trellis_and_its_interleaving_are_the_standards)
{
	static const uint8_t places[] = { 0, 26, 50, 74, 2, 28, 24 };
	static const uint8_t pairs[] = { 0x2, 0xc, 0xd, 0x4, 0x5, 0x2, 0x2 };
	uint8_t block[CML_BLOCK_BYTES] = { 0x1b }, dibits[CML_BLOCK_SYMBOLS];

	cml_trellis_encode(block, dibits);
	for (size_t i = 0; i < sizeof(places); i++)
		EXPECT_EQ(pairs[i], dibits[places[i]] << 2 | dibits[places[i] + 1]);
}

/* The code's free distance is five bits. */
TEST(a_block_survives_any_two_wrong_bits)
{
	uint8_t sent[CML_BLOCK_BYTES], got[CML_BLOCK_BYTES], dibits[CML_BLOCK_SYMBOLS];
	uint64_t seed = 196;

	for (int first = 0; first < 2 * CML_BLOCK_SYMBOLS; first++) {
		for (int second = 0; second < first; second++) {
			random_block(&seed, sent, dibits);
			dibits[first / 2] ^= 1 << first % 2;
			dibits[second / 2] ^= 1 << second % 2;
			ASSERT_EQ(2, read_block(dibits, got));
			ASSERT_EQ(0, memcmp(sent, got, CMLRADIO_P25_TSBK_BYTES));
		}
	}
}

TEST(a_block_with_more_is_right_or_refused)
{
	uint8_t sent[CML_BLOCK_BYTES], got[CML_BLOCK_BYTES], dibits[CML_BLOCK_SYMBOLS];
	int right[61] = { 0 };
	uint64_t seed = 98;

	for (int round = 0; round < 100 * 61; round++) {
		random_block(&seed, sent, dibits);
		for (int i = 0; i < round % 61; i++)
			dibits[air_random(&seed, CML_BLOCK_SYMBOLS)] ^= 1 + air_random(&seed, 2);
		if (read_block(dibits, got) < 0)
			continue;
		ASSERT_EQ(0, memcmp(sent, got, CMLRADIO_P25_TSBK_BYTES));
		right[round % 61]++;
	}
	EXPECT_LE(85, right[6]);
	EXPECT_EQ(0, right[60]);
}

TEST(the_quality_bits_save_a_block_that_its_dibits_would_lose)
{
	uint8_t sent[CML_BLOCK_BYTES], got[CML_BLOCK_BYTES], dibits[CML_BLOCK_SYMBOLS];
	int16_t symbols[CML_BLOCK_SYMBOLS];
	uint64_t seed = 6;

	/* The first three pairs lie just beyond their thresholds. */
	random_block(&seed, sent, dibits);
	for (int i = 0; i < CML_BLOCK_SYMBOLS; i++) {
		int level = cml_p25_level(dibits[i]);

		if (i < 2 || (i >= 26 && i < 28) || (i >= 50 && i < 52))
			level += level > 0 ? -CML_P25_UNIT - 2 : CML_P25_UNIT + 2;
		symbols[i] = (int16_t)level;
		dibits[i] = cml_p25_dibit(level);
	}
	EXPECT_EQ(-1, read_block(dibits, got));
	ASSERT_EQ(6, cml_p25_read_block(symbols, got));
	EXPECT_EQ(0, memcmp(sent, got, CMLRADIO_P25_TSBK_BYTES));
}

TEST_HARNESS_MAIN
