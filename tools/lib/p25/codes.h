/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* P25's error-correcting codes. The first bit on the air is always the highest. */
#ifndef LIBCMLRADIO_INTERNAL_P25_CODES_H
#define LIBCMLRADIO_INTERNAL_P25_CODES_H

#include "modem/modem.h"

/* A received symbol is an int16_t with so many steps to the unit: +3 is 96. */
#define CML_P25_UNIT		32
#define CML_HEXBIT		6
/* A trunking block with its CRC, and the symbols that carry it. */
#define CML_BLOCK_BYTES		12
#define CML_BLOCK_SYMBOLS	98

static inline unsigned int cml_p25_dibit(int symbol)
{
	return (symbol < 0) << 1 | (symbol >= 2 * CML_P25_UNIT || symbol < -2 * CML_P25_UNIT);
}

static inline int cml_p25_level(unsigned int dibit)
{
	return (dibit & 2 ? -CML_P25_UNIT : CML_P25_UNIT) * (dibit & 1 ? 3 : 1);
}

static inline uint64_t cml_get_bits(const uint8_t *bytes, size_t first, size_t count)
{
	uint64_t value = 0;

	for (size_t bit = first; bit < first + count; bit++)
		value = value << 1 | (bytes[bit / CHAR_BIT] >> (7 - bit % CHAR_BIT) & 1);
	return value;
}

static inline void cml_put_bits(uint8_t *bytes, size_t first, size_t count, uint64_t value)
{
	for (size_t bit = first + count; bit-- > first; value >>= 1) {
		bytes[bit / CHAR_BIT] &= ~(0x80 >> bit % CHAR_BIT);
		bytes[bit / CHAR_BIT] |= (value & 1) << (7 - bit % CHAR_BIT);
	}
}

/*
 * The decoders return how many bits or hexbits they have corrected, or -1. A failure
 * changes nothing, and sets no error message.
 */

/* block-codes.c: Golay (24,12,8), the same shortened to (18,6,8), and Hamming (10,6,3). */
uint32_t cml_golay_encode(uint32_t data);
int cml_golay24_correct(uint32_t *word);
int cml_golay18_correct(uint32_t *word);
uint32_t cml_hamming_encode(uint32_t data);
int cml_hamming_correct(uint32_t *word);
uint16_t cml_p25_crc(const uint8_t *bytes, size_t length);

/* reed-solomon.c: a word has up to 63 hexbits, of which the last @parity are checks. */
void cml_rs_encode(uint8_t *word, int length, int parity);
int cml_rs_correct(uint8_t *word, int length, int parity);

/* trellis.c: the rate 1/2 code, with its interleaving. */
void cml_trellis_encode(const uint8_t *block, uint8_t *dibits);
/* Finds the nearest block, and returns how many of the received bits differ from it. */
int cml_trellis_decode(const int16_t *symbols, bool wraps, uint8_t *block);

#endif /* LIBCMLRADIO_INTERNAL_P25_CODES_H */
