// SPDX-License-Identifier: LGPL-2.1-or-later
/* The MPT1327 checksum: a (63,48) cyclic code and a parity bit. */
#include "modem.h"

#define GENERATOR	UINT64_C(0xe815)
#define CHECK_BITS	15
#define DATA_BITS	48
#define ADDRESS_BIT	(UINT64_C(1) << 63)

uint64_t cmlradio_mpt1327_encode(uint64_t data)
{
	uint64_t word = (data & CML_MASK(DATA_BITS)) << CHECK_BITS;

	/* The last check bit is inverted, so that a word that has slipped by a bit fails. */
	word |= cml_poly_remainder(word, GENERATOR) ^ 1;
	return word << 1 | __builtin_parityll(word);
}

static bool checksum_holds(uint64_t codeword)
{
	return cmlradio_mpt1327_encode(codeword >> (64 - DATA_BITS)) == codeword;
}

int cmlradio_mpt1327_correct(uint64_t *codeword)
{
	if (checksum_holds(*codeword))
		return 0;

	/* Any two codewords differ in at least four bits, so only one can fit. */
	for (uint64_t bit = 1; bit; bit <<= 1) {
		if (checksum_holds(*codeword ^ bit)) {
			*codeword ^= bit;
			return 1;
		}
	}
	return cml_fail(EBADMSG, "%016" PRIX64 " has more than one wrong bit", *codeword);
}

int cmlradio_mpt1327_from_frame(const struct cmlradio_frame *frame, const uint8_t *data,
				uint64_t *codeword)
{
	uint64_t word = 0;
	int errors;

	if (frame->format != CMLRADIO_FORMAT_FFSK || frame->length != CMLRADIO_CODEWORD_SIZE)
		return cml_fail(EINVAL, "the frame is not an MPT1327 codeword");

	for (size_t i = 0; i < CMLRADIO_CODEWORD_SIZE; i++)
		word = word << CHAR_BIT | data[i];
	*codeword = word;
	if (frame->flags & CMLRADIO_FRAME_OVERRUN)
		return cml_fail(EBADMSG, "the chip was not read in time for %016" PRIX64, word);

	errors = cmlradio_mpt1327_correct(&word);
	if (errors > 0 && (word & ADDRESS_BIT) && !(frame->flags & CMLRADIO_FRAME_FIRST))
		return cml_fail(EBADMSG, "%016" PRIX64 " is damaged, and follows no sync word",
				*codeword);

	*codeword = word;
	return errors;
}

/* Return: the number of digits, or 0 if @text is not 1 to 16 of them. */
size_t cml_parse_hex(const char *text, uint64_t *value)
{
	size_t digits;

	text = cml_skip_space(text);
	if (text[0] == '0' && cml_upper(text[1]) == 'X')
		text += 2;

	digits = strspn(text, "0123456789abcdefABCDEF");
	if (digits > 16 || *cml_skip_space(text + digits))
		return 0;

	*value = strtoull(text, NULL, 16);
	return digits;
}

int cmlradio_parse_codeword(const char *text, uint64_t *codeword)
{
	uint64_t value = 0;
	size_t digits = cml_parse_hex(text, &value);

	if (digits != 12 && digits != 16)
		return cml_fail(EINVAL,
				"'%.40s' is not a codeword; give 12 hex digits, such as 510905D1AAAA, or 16 with the checksum",
				text);
	if (digits == 16 && !checksum_holds(value))
		return cml_fail(EINVAL,
				"the checksum of %.40s should be %04X; give 12 digits to have it added",
				text, (uint16_t)cmlradio_mpt1327_encode(value >> 16));

	*codeword = digits == 12 ? cmlradio_mpt1327_encode(value) : value;
	return 0;
}

int cmlradio_parse_sync(const char *text, uint16_t *sync)
{
	uint64_t value = 0;

	if (cml_is_word(text, "sync"))
		value = CMLRADIO_SYNC;
	else if (cml_is_word(text, "synt"))
		value = CMLRADIO_SYNT;
	else if (cml_parse_hex(text, &value) != 4)
		return cml_fail(EINVAL,
				"'%.40s' is not a sync word; give four hex digits, such as B433, or SYNC or SYNT",
				text);

	if (value == CML_PREAMBLE || value == 0x5555 || value == 0x0000 || value == 0xffff)
		return cml_fail(EINVAL,
				"%04X cannot be a sync word: it would match a preamble or a steady tone",
				(unsigned int)value);

	*sync = (uint16_t)value;
	return 0;
}
