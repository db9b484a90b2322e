// SPDX-License-Identifier: LGPL-2.1-or-later
/* P25's network identifier: a (63,16) BCH code and a parity bit. */
#include "p25.h"

#define GENERATOR	UINT64_C(06331141367235453)
#define CHECK_BITS	47
#define INFO_BITS	16
#define DUID_BITS	4
/* Any two codewords differ in at least 23 bits. */
#define MAX_ERRORS	11

static const char *const duid_names[1 << DUID_BITS] = {
	[CMLRADIO_P25_HDU] = "HDU",
	[CMLRADIO_P25_TDU] = "TDU",
	[CMLRADIO_P25_LDU1] = "LDU1",
	[CMLRADIO_P25_TSDU] = "TSDU",
	[CMLRADIO_P25_LDU2] = "LDU2",
	[CMLRADIO_P25_PDU] = "PDU",
	[CMLRADIO_P25_TDULC] = "TDULC",
};

const char *cmlradio_p25_duid_name(uint32_t duid)
{
	return duid < ARRAY_SIZE(duid_names) ? duid_names[duid] : NULL;
}

static uint64_t bch_encode(uint64_t info)
{
	return info << CHECK_BITS | cml_poly_remainder(info << CHECK_BITS, GENERATOR);
}

uint64_t cmlradio_p25_encode_nid(uint32_t nac, uint32_t duid)
{
	uint16_t info = nac << DUID_BITS | (duid & CML_MASK(DUID_BITS));

	return bch_encode(info) << 1 | __builtin_parity(duid & 3);
}

/* The codewords are those of a Reed-Solomon code whose hexbits are all 0 or 1. */
static int bch_correct(uint64_t *codeword)
{
	uint8_t bits[INFO_BITS + CHECK_BITS];
	int errors;

	if (!cml_poly_remainder(*codeword, GENERATOR))
		return 0;

	for (size_t i = 0; i < sizeof(bits); i++)
		bits[i] = *codeword >> (sizeof(bits) - 1 - i) & 1;
	errors = cml_rs_correct(bits, sizeof(bits), 2 * MAX_ERRORS);

	*codeword = 0;
	for (size_t i = 0; i < sizeof(bits); i++)
		*codeword = *codeword << 1 | bits[i];
	return errors;
}

int cmlradio_p25_decode_nid(uint64_t nid, uint32_t *nac, uint32_t *duid)
{
	uint64_t codeword = nid >> 1;
	int errors = bch_correct(&codeword);

	if (errors < 0)
		return cml_fail(EBADMSG, "the NID %016" PRIX64 " has more than %d wrong bits", nid,
				MAX_ERRORS);

	*nac = codeword >> (CHECK_BITS + DUID_BITS);
	*duid = codeword >> CHECK_BITS & CML_MASK(DUID_BITS);
	return errors;
}

int cml_p25_read_nid(const int16_t *symbols, uint32_t *nac, uint32_t *duid)
{
	uint64_t nid = 0;

	for (size_t i = 0; i < CMLRADIO_P25_NID_SYMBOLS; i++)
		if ((CMLRADIO_P25_SYNC_SYMBOLS + i + 1) % CML_P25_STATUS_PERIOD)
			nid = nid << 2 | cml_p25_dibit(symbols[i]);
	return cmlradio_p25_decode_nid(nid, nac, duid);
}

int cmlradio_p25_from_frame(const struct cmlradio_frame *frame, const uint8_t *data, uint32_t *nac,
			    uint32_t *duid)
{
	int16_t symbols[CMLRADIO_P25_NID_SYMBOLS];

	if (frame->format != CMLRADIO_FORMAT_SYMBOLS || !(frame->flags & CMLRADIO_FRAME_FIRST))
		return cml_fail(ENOMSG, "the frame does not follow a P25 frame sync");
	if (frame->length < CMLRADIO_P25_NID_SYMBOLS)
		return cml_fail(EBADMSG, "the frame ends within its NID");

	for (size_t i = 0; i < CMLRADIO_P25_NID_SYMBOLS; i++)
		symbols[i] = (int16_t)cml_p25_level(data[i] >> 6);
	return cml_p25_read_nid(symbols, nac, duid);
}
