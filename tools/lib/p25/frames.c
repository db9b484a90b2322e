// SPDX-License-Identifier: LGPL-2.1-or-later
/* Where the codes lie in each kind of frame: reading a body, and building a frame. */
#include "p25.h"

#define NAC_BITS	12
#define SYNC_BITS	(2UL * CMLRADIO_P25_SYNC_SYMBOLS)
#define NID_BITS	64
#define MAX_HEXBITS	36
#define VOICE_BITS	(8UL * CMLRADIO_P25_VOICE_BYTES)
/* In an LDU, four Hamming words follow each voice frame from the second to the seventh. */
#define GROUP_WORDS	4
#define GROUP_BITS	40
#define LOW_SPEED_BITS	32
/* The status symbol for a sender that knows nothing of the inbound channel. */
#define STATUS_UNKNOWN	2
/*
 * Noise lies some 25 bits from the nearest block, and passes the CRC once in 65536 times.
 * Hardly a real block with more wrong bits than this passes it.
 */
#define MAX_BLOCK_ERRORS 18

/**
 * struct protection - a Reed-Solomon code, whose hexbits are sent in words of a binary code
 * @info_bytes: what it protects
 * @hexbits: its length
 * @data_bits: how many of a word's bits are data
 * @word_bits: a word's length
 * @encode: makes a word
 * @correct: corrects one
 */
struct protection {
	size_t info_bytes;
	size_t hexbits;
	size_t data_bits;
	size_t word_bits;
	uint32_t (*encode)(uint32_t data);
	int (*correct)(uint32_t *word);
};

static const struct protection protections[CMLRADIO_P25_TDULC + 1] = {
	[CMLRADIO_P25_HDU] = {
		CML_P25_HDU_BYTES, 36, 6, 18, cml_golay_encode, cml_golay18_correct,
	},
	[CMLRADIO_P25_LDU1] = {
		CML_P25_LC_BYTES, 24, 6, 10, cml_hamming_encode, cml_hamming_correct,
	},
	[CMLRADIO_P25_LDU2] = {
		CML_P25_ES_BYTES, 24, 6, 10, cml_hamming_encode, cml_hamming_correct,
	},
	[CMLRADIO_P25_TDULC] = {
		CML_P25_LC_BYTES, 24, 12, 24, cml_golay_encode, cml_golay24_correct,
	},
};

/* A voice frame of the standard's 1011 Hz test pattern. One bit of it alternates. */
static const uint8_t test_tone[CMLRADIO_P25_VOICE_BYTES] = {
	0x38, 0x92, 0x84, 0x90, 0xd4, 0x33, 0xc0, 0xbe, 0x1b,
	0x91, 0x84, 0x4f, 0xf0, 0x58, 0xa5, 0x89, 0xd8, 0x39,
};

static bool is_ldu(uint32_t duid)
{
	return duid == CMLRADIO_P25_LDU1 || duid == CMLRADIO_P25_LDU2;
}

static size_t num_words(const struct protection *code)
{
	return code->hexbits * CML_HEXBIT / code->data_bits;
}

static int num_checks(const struct protection *code)
{
	return (int)(code->hexbits - code->info_bytes * CHAR_BIT / CML_HEXBIT);
}

/* These two count bits from the start of the body. */
static size_t word_start(uint32_t duid, size_t word)
{
	size_t voice_before = is_ldu(duid) ? 2 + word / GROUP_WORDS : 0;

	return voice_before * VOICE_BITS + word * protections[duid].word_bits;
}

static size_t voice_start(size_t index)
{
	size_t groups_before = cml_min(cml_excess(index, 1), 6);

	return index * VOICE_BITS + groups_before * GROUP_BITS +
	       (index == CMLRADIO_P25_VOICE_FRAMES - 1 ? LOW_SPEED_BITS : 0);
}

size_t cml_p25_info_bytes(uint32_t duid)
{
	if (duid == CMLRADIO_P25_TSDU)
		return CMLRADIO_P25_TSBK_BYTES;
	return duid < ARRAY_SIZE(protections) ? protections[duid].info_bytes : 0;
}

size_t cml_p25_body_symbols(uint32_t duid)
{
	if (duid == CMLRADIO_P25_TSDU)
		return (size_t)CMLRADIO_P25_MAX_TSBKS * CML_BLOCK_SYMBOLS;
	if (is_ldu(duid))
		return CML_P25_MAX_BODY;
	return cml_p25_info_bytes(duid) ? word_start(duid, num_words(&protections[duid])) / 2 : 0;
}

static uint32_t read_bits(const int16_t *body, size_t first, size_t count)
{
	uint32_t value = 0;

	for (size_t i = first / 2; i < (first + count) / 2; i++)
		value = value << 2 | cml_p25_dibit(body[i]);
	return value;
}

static void split_hexbits(const uint8_t *bytes, size_t count, uint8_t *hexbits)
{
	for (size_t i = 0; i < count; i++)
		hexbits[i] = cml_get_bits(bytes, i * CML_HEXBIT, CML_HEXBIT);
}

static void join_hexbits(const uint8_t *hexbits, size_t count, uint8_t *bytes)
{
	for (size_t i = 0; i < count; i++)
		cml_put_bits(bytes, i * CML_HEXBIT, CML_HEXBIT, hexbits[i]);
}

int cml_p25_read_info(uint32_t duid, const int16_t *body, size_t count, uint8_t *info)
{
	uint8_t received[MAX_HEXBITS] = { 0 }, corrected[MAX_HEXBITS] = { 0 };
	const struct protection *code = &protections[duid];
	uint8_t hexbits[MAX_HEXBITS], zeros[MAX_HEXBITS] = { 0 };
	size_t words = num_words(code), bits = code->data_bits;
	bool is_bad[MAX_HEXBITS];
	int errors, unexplained = 0;

	if (2 * count < word_start(duid, words - 1) + code->word_bits)
		return -1;

	for (size_t i = 0; i < words; i++) {
		uint32_t word = read_bits(body, word_start(duid, i), code->word_bits);

		is_bad[i] = code->correct(&word) < 0;
		cml_put_bits(received, i * bits, bits, word >> (code->word_bits - bits));
	}

	/* Zeros are a codeword, and are also what a bare carrier or an overrun gives. */
	split_hexbits(received, code->hexbits, hexbits);
	errors = cml_rs_correct(hexbits, (int)code->hexbits, num_checks(code));
	if (errors < 0 || !memcmp(hexbits, zeros, code->hexbits))
		return -1;

	/*
	 * With no check to spare, the Reed-Solomon code may have found the wrong codeword. That
	 * leaves words alone which the binary code knows to be bad.
	 */
	join_hexbits(hexbits, code->hexbits, corrected);
	for (size_t i = 0; i < words; i++)
		unexplained += is_bad[i] && cml_get_bits(received, i * bits, bits) ==
					    cml_get_bits(corrected, i * bits, bits);
	if (2 * errors == num_checks(code) && unexplained > 1)
		return -1;

	memcpy(info, corrected, code->info_bytes);
	return 0;
}

int cml_p25_read_block(const int16_t *symbols, uint8_t *block)
{
	uint8_t bytes[CML_BLOCK_BYTES] = { 0 };

	for (int wraps = 0; wraps < 2; wraps++) {
		int errors = cml_trellis_decode(symbols, wraps, bytes);

		if (errors <= MAX_BLOCK_ERRORS &&
		    cml_p25_crc(bytes, CMLRADIO_P25_TSBK_BYTES) ==
		    cml_get_bits(bytes + CMLRADIO_P25_TSBK_BYTES, 0, 16)) {
			memcpy(block, bytes, CMLRADIO_P25_TSBK_BYTES);
			return errors;
		}
	}
	return -1;
}

void cml_p25_read_voice(const int16_t *body, struct cmlradio_p25_content *content)
{
	content->num_voice = CMLRADIO_P25_VOICE_FRAMES;
	for (size_t i = 0; i < CMLRADIO_P25_VOICE_FRAMES; i++)
		for (size_t j = 0; j < CMLRADIO_P25_VOICE_BYTES; j++)
			content->voice[i][j] = read_bits(body, voice_start(i) + j * CHAR_BIT,
							 CHAR_BIT);
}

static void write_info(uint32_t duid, const uint8_t *info, uint8_t *body)
{
	const struct protection *code = &protections[duid];
	uint8_t hexbits[MAX_HEXBITS], bytes[MAX_HEXBITS] = { 0 };

	split_hexbits(info, code->hexbits - num_checks(code), hexbits);
	cml_rs_encode(hexbits, (int)code->hexbits, num_checks(code));
	join_hexbits(hexbits, code->hexbits, bytes);
	for (size_t i = 0; i < num_words(code); i++) {
		uint32_t data = cml_get_bits(bytes, i * code->data_bits, code->data_bits);

		cml_put_bits(body, word_start(duid, i), code->word_bits, code->encode(data));
	}
}

/* The low-speed data stays at zero, which is a codeword. */
static void write_voice(uint32_t duid, const uint8_t *voice, uint8_t *body)
{
	for (size_t i = 0; i < CMLRADIO_P25_VOICE_FRAMES; i++) {
		uint8_t *frame = body + voice_start(i) / CHAR_BIT;

		memcpy(frame, voice ? voice + i * sizeof(test_tone) : test_tone, sizeof(test_tone));
		if (!voice)
			cml_put_bits(frame, VOICE_BITS - 2, 1, i + (duid == CMLRADIO_P25_LDU2));
	}
}

static void write_blocks(const uint8_t *info, size_t count, uint8_t *body)
{
	for (size_t i = 0; i < count; i++) {
		uint8_t block[CML_BLOCK_BYTES] = { 0 }, dibits[CML_BLOCK_SYMBOLS];

		memcpy(block, info + i * CMLRADIO_P25_TSBK_BYTES, CMLRADIO_P25_TSBK_BYTES);
		cml_put_bits(block, 0, 1, i == count - 1);
		cml_put_bits(block + CMLRADIO_P25_TSBK_BYTES, 0, 16,
			     cml_p25_crc(block, CMLRADIO_P25_TSBK_BYTES));
		cml_trellis_encode(block, dibits);
		for (size_t j = 0; j < CML_BLOCK_SYMBOLS; j++)
			cml_put_bits(body, 2 * (i * CML_BLOCK_SYMBOLS + j), 2, dibits[j]);
	}
}

/* Zeros fill the frame up to a status symbol. Returns its length in bytes. */
static int add_status_symbols(const uint8_t *plain, size_t symbols, uint8_t *frame)
{
	size_t in = 0, out = 0;

	for (; in < symbols || out % CML_P25_STATUS_PERIOD; out++)
		cml_put_bits(frame, 2 * out, 2, (out + 1) % CML_P25_STATUS_PERIOD ?
			     cml_get_bits(plain, 2 * in++, 2) : STATUS_UNKNOWN);
	return (int)(out / 4);
}

static int check_request(uint32_t nac, uint32_t duid, size_t length)
{
	const char *name = cmlradio_p25_duid_name(duid);
	size_t unit = cml_p25_info_bytes(duid);

	if (nac >> NAC_BITS)
		return cml_fail(EINVAL, "a NAC has three hex digits, not %X", nac);
	if (!name || duid == CMLRADIO_P25_PDU)
		return cml_fail(EINVAL, "a frame with DUID 0x%X cannot be built", duid);
	if (duid != CMLRADIO_P25_TSDU && length != unit)
		return cml_fail(EINVAL, "%s takes %zu bytes, not %zu", name, unit, length);
	if (duid == CMLRADIO_P25_TSDU &&
	    (!length || length % CMLRADIO_P25_TSBK_BYTES || length > CMLRADIO_P25_MAX_INFO))
		return cml_fail(EINVAL, "TSDU takes 10, 20 or 30 bytes, not %zu", length);
	return 0;
}

int cmlradio_p25_build(uint32_t nac, uint32_t duid, const uint8_t *info, size_t length,
		       const uint8_t *voice, uint8_t *frame)
{
	uint8_t plain[CMLRADIO_P25_MAX_FRAME] = { 0 };
	uint8_t *body = plain + (SYNC_BITS + NID_BITS) / CHAR_BIT;
	size_t symbols = cml_p25_body_symbols(duid);

	if (check_request(nac, duid, length))
		return -1;

	cml_put_bits(plain, 0, SYNC_BITS, CMLRADIO_P25_SYNC);
	cml_put_bits(plain, SYNC_BITS, NID_BITS, cmlradio_p25_encode_nid(nac, duid));
	if (duid == CMLRADIO_P25_TSDU) {
		symbols = length / CMLRADIO_P25_TSBK_BYTES * CML_BLOCK_SYMBOLS;
		write_blocks(info, length / CMLRADIO_P25_TSBK_BYTES, body);
	} else if (duid != CMLRADIO_P25_TDU) {
		write_info(duid, info, body);
	}
	if (is_ldu(duid))
		write_voice(duid, voice, body);

	return add_status_symbols(plain, (SYNC_BITS + NID_BITS) / 2 + symbols, frame);
}
