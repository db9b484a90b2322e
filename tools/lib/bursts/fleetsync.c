// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * FleetSync. A block has 48 bits and MPT1327's checksum. The first has a command (16 bits),
 * a fleet (8), the sender (12) and the addressee (12). FleetSync II has the same blocks, but
 * sends each nibble in a word of 16 bits, of which the low 15 are a BCH(15,7) codeword.
 */
#include "bursts.h"

#define PREAMBLE	UINT64_C(0xAAAAAAAAAAAA)
#define SYNC		0x23EB
#define OTHER_SYNC	0x052B
#define TRAILER		0xAAAA

#define BLOCK_BITS	64
#define WORD_BITS	16
#define LONG_BLOCK_BITS	(BLOCK_BITS / 4 * WORD_BITS)
#define BCH_GENERATOR	0x1D1
#define BCH_BITS	15
#define BCH_CHECK_BITS	8
#define BCH_MAX_ERRORS	2

/* On the air, 1 stands for the first fleet, unit or status, and 0 for none. */
#define FIRST_FLEET	100
#define LAST_FLEET	349
#define FIRST_UNIT	1000
#define LAST_UNIT	4999
#define FIRST_STATUS	10

/* The command. In a status message, the bits from STATUS_SHIFT up are its number instead. */
#define NOT_EMERGENCY	0x4000
#define NOT_PAGE	0x0400
#define NOT_END		0x0200
#define STATUS_SHIFT	9
#define IS_ID		0x0080
#define IS_STATUS	0x0040
#define IS_ACK		0x0020
#define HAS_DATA	0x0002
#define HAS_TO_FLEET	0x0001

static uint32_t from_air(uint64_t value, uint32_t first)
{
	return value ? value - 1 + first : 0;
}

static uint64_t to_air(uint32_t number, uint32_t first)
{
	return number ? number + 1 - first : 0;
}

static bool is_status(uint32_t command)
{
	return (command & (IS_STATUS | IS_ACK | HAS_DATA)) == IS_STATUS;
}

/* Return: how many bits of @word were corrected, or -1. */
static int correct_word(uint32_t *word)
{
	if (!cml_poly_remainder(*word, BCH_GENERATOR))
		return 0;

	for (uint32_t info = 0; info < 1U << (BCH_BITS - BCH_CHECK_BITS); info++) {
		uint32_t codeword = info << BCH_CHECK_BITS;
		int errors;

		codeword |= cml_poly_remainder(codeword, BCH_GENERATOR);
		errors = __builtin_popcount(codeword ^ *word);
		if (errors <= BCH_MAX_ERRORS) {
			*word = codeword;
			return errors;
		}
	}
	return -1;
}

/* Return: how many bits were corrected, or -1. */
static int read_long_block(const uint8_t *bits, uint64_t *block)
{
	int errors = 0;

	*block = 0;
	for (size_t i = 0; i < LONG_BLOCK_BITS / WORD_BITS; i++) {
		/* A byte's low nibble is sent first. */
		uint32_t word = cml_burst_bits(bits + (i ^ 1) * WORD_BITS + 1, BCH_BITS);
		int corrected = correct_word(&word);

		if (corrected < 0)
			return -1;
		errors += corrected;
		*block = *block << 4 | (word >> BCH_CHECK_BITS & 0xF);
	}

	return cmlradio_mpt1327_encode(*block >> 16) == *block ? errors : -1;
}

/*
 * One random block in a thousand is a bit from a right one. So a block is corrected only
 * if it is then a plain ID or status, which one random command in 500 is.
 */
static int read_block(const uint8_t *bits, uint64_t *block)
{
	uint32_t command;
	int errors;

	*block = cml_burst_bits(bits, BLOCK_BITS);
	errors = cmlradio_mpt1327_correct(block);
	command = *block >> 48;
	if (errors > 0 && (command | NOT_END) != CMLRADIO_FLEETSYNC_PTT_ID &&
	    (command & CML_MASK(STATUS_SHIFT)) != IS_STATUS)
		return -1;

	return errors;
}

static enum cml_burst_verdict decode_first(struct cml_candidate *candidate)
{
	struct cmlradio_fleetsync *fs = &candidate->burst.fleetsync;
	bool is_long = candidate->count == LONG_BLOCK_BITS;
	uint64_t block;
	int errors;

	if (!is_long && candidate->count != BLOCK_BITS)
		return CML_BURST_MORE;

	errors = (is_long ? read_long_block : read_block)(candidate->bits, &block);
	if (errors < 0)
		return is_long ? CML_BURST_BAD : CML_BURST_MORE;

	candidate->burst.errors = errors;
	fs->version = is_long ? 2 : 1;
	fs->command = block >> 48;
	fs->fleet = from_air(block >> 40 & CML_MASK(8), FIRST_FLEET);
	fs->unit = from_air(block >> 28 & CML_MASK(12), FIRST_UNIT);
	fs->to_unit = from_air(block >> 16 & CML_MASK(12), FIRST_UNIT);
	if (is_status(fs->command))
		fs->status = from_air(fs->command >> STATUS_SHIFT, FIRST_STATUS);
	if (fs->command & HAS_TO_FLEET)
		return CML_BURST_PART;

	fs->to_fleet = fs->fleet;
	return CML_BURST_GOOD;
}

/* The second block begins with the addressee's fleet. */
static enum cml_burst_verdict decode_second(struct cml_candidate *candidate)
{
	struct cmlradio_fleetsync *fs = &candidate->burst.fleetsync;
	size_t size = fs->version == 2 ? LONG_BLOCK_BITS : BLOCK_BITS;
	uint64_t block;
	int errors;

	if (candidate->count < 2 * size)
		return CML_BURST_MORE;

	if (fs->version == 2) {
		errors = read_long_block(candidate->bits + size, &block);
	} else {
		block = cml_burst_bits(candidate->bits + size, BLOCK_BITS);
		errors = cmlradio_mpt1327_correct(&block);
	}
	if (errors < 0)
		return CML_BURST_BAD;

	candidate->burst.errors += errors;
	fs->to_fleet = from_air(block >> 56, FIRST_FLEET);
	return CML_BURST_GOOD;
}

static enum cml_burst_verdict fleetsync_decode(struct cml_candidate *candidate)
{
	return candidate->has_part ? decode_second(candidate) : decode_first(candidate);
}

static int check_address(uint32_t fleet, uint32_t unit)
{
	if (fleet < FIRST_FLEET || fleet > LAST_FLEET)
		return cml_fail(ERANGE, "a FleetSync fleet is %d to %d, not %u", FIRST_FLEET,
				LAST_FLEET, fleet);
	if (unit < FIRST_UNIT || unit > LAST_UNIT)
		return cml_fail(ERANGE, "a FleetSync unit is %d to %d, not %u", FIRST_UNIT,
				LAST_UNIT, unit);
	return 0;
}

static uint8_t *put_block(uint8_t *bytes, uint64_t data)
{
	return cml_burst_put(bytes, cmlradio_mpt1327_encode(data), BLOCK_BITS / CHAR_BIT);
}

static int fleetsync_encode(const struct cmlradio_burst *burst, uint8_t *bytes)
{
	const struct cmlradio_fleetsync *fs = &burst->fleetsync;
	uint32_t to_fleet = fs->to_fleet ? fs->to_fleet : fs->fleet;
	uint64_t command = fs->command | (to_fleet == fs->fleet ? 0 : HAS_TO_FLEET);
	uint8_t *end;

	if (command > UINT16_MAX)
		return cml_fail(ERANGE, "a FleetSync command has 16 bits");
	if (check_address(fs->fleet, fs->unit) ||
	    check_address(to_fleet, fs->to_unit ? fs->to_unit : FIRST_UNIT))
		return -1;

	end = cml_burst_put(bytes, PREAMBLE << 16 | SYNC, 8);
	end = put_block(end, command << 32 | to_air(fs->fleet, FIRST_FLEET) << 24 |
			to_air(fs->unit, FIRST_UNIT) << 12 | to_air(fs->to_unit, FIRST_UNIT));
	if (command & HAS_TO_FLEET)
		end = put_block(end, to_air(to_fleet, FIRST_FLEET) << 40);
	return (int)(cml_burst_put(end, TRAILER, 2) - bytes);
}

static const char *fleetsync_operation(const struct cmlradio_burst *burst)
{
	uint32_t command = burst->fleetsync.command;

	if (command & IS_ACK)
		return "ack";
	if (command & HAS_DATA)
		return "data";
	if (command & IS_STATUS)
		return "status";
	if (command & IS_ID)
		return command & NOT_END ? "ptt-id" : "ptt-id-end";
	if (!(command & NOT_PAGE))
		return "call-alert";

	return command & NOT_EMERGENCY ? NULL : "emergency";
}

const struct cml_burst_codec cml_fleetsync_codec = {
	.protocol = CMLRADIO_BURST_FLEETSYNC,
	.name = "FleetSync",
	.sync = SYNC,
	.spare_sync = OTHER_SYNC,
	.has_2400 = true,
	.decode = fleetsync_decode,
	.encode = fleetsync_encode,
	.operation = fleetsync_operation,
};

int cmlradio_parse_fleetsync(const char *text, struct cmlradio_burst *burst)
{
	struct cmlradio_fleetsync fs = { .command = CMLRADIO_FLEETSYNC_PTT_ID };
	char fleet[8], unit[8], junk;

	if (sscanf(text, " %7[0-9]-%7[0-9] %c", fleet, unit, &junk) != 2 &&
	    (sscanf(text, " %3[0-9]%4[0-9] %c", fleet, unit, &junk) != 2 || strlen(unit) != 4))
		return cml_fail(EINVAL,
				"'%.40s' is not a FleetSync ID; give the fleet and the unit, such as 107-1772",
				text);

	fs.fleet = strtoul(fleet, NULL, 10);
	fs.unit = strtoul(unit, NULL, 10);
	if (check_address(fs.fleet, fs.unit))
		return -1;

	fs.to_fleet = fs.fleet;
	fs.to_unit = fs.unit;
	memset(burst, 0, sizeof(*burst));
	burst->protocol = CMLRADIO_BURST_FLEETSYNC;
	burst->fleetsync = fs;
	return 0;
}
