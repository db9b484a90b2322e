// SPDX-License-Identifier: LGPL-2.1-or-later
/* P25's short binary codes. */
#include "codes.h"

#define GOLAY_GENERATOR	06165
#define GOLAY_DATA	12
#define GOLAY_CHECKS	11
#define GOLAY_BITS	23
#define GOLAY_MAX_ERRORS 3
#define HAMMING_CHECKS	4
#define HAMMING_BITS	10
#define CRC_GENERATOR	0x11021

/* The cyclic (23,12) code, and then a bit that makes the parity even. */
uint32_t cml_golay_encode(uint32_t data)
{
	uint32_t word = data << GOLAY_CHECKS;

	word |= cml_poly_remainder(word, GOLAY_GENERATOR);
	return word << 1 | __builtin_parity(word);
}

/*
 * The extended code is its own dual, so the product of the syndrome and the transposed
 * generator is the syndrome as seen from the data's side. Of three wrong bits, at most one
 * lies in one of the halves, and the syndrome from the other side then shows the rest.
 */
static uint32_t golay_errors(uint32_t word)
{
	uint32_t syndrome = cml_golay_encode(word >> GOLAY_DATA) ^ word, mirrored = 0;
	uint32_t rows[GOLAY_DATA], columns[GOLAY_DATA] = { 0 };

	if (__builtin_popcount(syndrome) <= GOLAY_MAX_ERRORS)
		return syndrome;

	for (int i = 0; i < GOLAY_DATA; i++) {
		rows[i] = cml_golay_encode(1U << i);
		if (__builtin_popcount(syndrome ^ rows[i]) <= GOLAY_MAX_ERRORS)
			return syndrome ^ rows[i];

		mirrored |= (uint32_t)__builtin_parity(syndrome & rows[i]) << (GOLAY_DATA + i);
		for (int j = 0; j < GOLAY_DATA; j++)
			columns[j] |= (rows[i] >> j & 1) << (GOLAY_DATA + i);
	}

	for (int j = 0; j < GOLAY_DATA; j++)
		if (__builtin_popcount(mirrored ^ columns[j]) < GOLAY_MAX_ERRORS)
			return mirrored ^ columns[j] ^ 1U << j;
	return mirrored;
}

/* A shortened code's first bits are never sent, so they cannot be wrong. */
static int golay_correct(uint32_t *word, int bits)
{
	uint32_t errors = golay_errors(*word);

	if (__builtin_popcount(errors) > GOLAY_MAX_ERRORS || errors >> bits)
		return -1;

	*word ^= errors;
	return __builtin_popcount(errors);
}

int cml_golay24_correct(uint32_t *word)
{
	return golay_correct(word, GOLAY_BITS + 1);
}

int cml_golay18_correct(uint32_t *word)
{
	return golay_correct(word, GOLAY_BITS + 1 - CML_HEXBIT);
}

uint32_t cml_hamming_encode(uint32_t data)
{
	/* The data bits that each check bit covers. */
	static const uint8_t covered[HAMMING_CHECKS] = { 071, 065, 056, 036 };
	uint32_t word = data;

	for (int i = 0; i < HAMMING_CHECKS; i++)
		word = word << 1 | __builtin_parity(data & covered[i]);
	return word;
}

static bool is_hamming_word(uint32_t word)
{
	return cml_hamming_encode(word >> HAMMING_CHECKS) == word;
}

int cml_hamming_correct(uint32_t *word)
{
	if (is_hamming_word(*word))
		return 0;

	for (int bit = 0; bit < HAMMING_BITS; bit++) {
		if (is_hamming_word(*word ^ 1U << bit)) {
			*word ^= 1U << bit;
			return 1;
		}
	}
	return -1;
}

/* CRC-CCITT, from zero and inverted. */
uint16_t cml_p25_crc(const uint8_t *bytes, size_t length)
{
	uint64_t crc = 0;

	for (size_t i = 0; i < length; i++)
		crc = cml_poly_remainder(crc << CHAR_BIT ^ (uint64_t)bytes[i] << 16, CRC_GENERATOR);
	return ~crc;
}
