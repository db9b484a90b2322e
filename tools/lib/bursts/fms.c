// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * FMS. After at least 11 ones and the byte 1A, a telegram has ten digits of 4 bits, each with
 * its low bit first, then a CRC of 7 bits and a 0.
 *
 * So short a CRC corrects nothing, and with a sync word of 16 bits, noise would pass it
 * every four hours. So all 19 bits of the sync are checked, and a telegram must also have
 * the decimal place and vehicle of the standard, or some other sign of being real.
 */
#include "bursts.h"

/* A software modem finds its clock in the reversals, which the ones alone do not give it. */
#define PREAMBLE	UINT64_C(0xAAAAAAAAAAAAFFFF)
#define SYNC_BYTE	0x1A
#define TRAILER		UINT32_MAX

/* The first 16 of the 19 bits, and the rest. */
#define SYNC		0xFFE3
#define SYNC_REST	0x2
#define SYNC_REST_BITS	3

#define DIGITS		10
#define DECIMAL_DIGITS	6
#define TELEGRAM_BITS	48
#define CRC_BITS	7
#define CRC_GENERATOR	0xC5
/* A trailer, or the start of the next telegram. */
#define ONES_AFTER	8

/* Puts the low bit of each digit first, or back. */
static uint64_t reverse_in_digits(uint64_t digits)
{
	const uint64_t ones = UINT64_MAX / 0xF;

	return (digits & ones) << 3 | (digits & ones << 1) << 1 | (digits >> 1 & ones << 1) |
	       (digits >> 3 & ones);
}

/* Return: the bits on the air, the first highest. */
static uint64_t telegram_of(uint64_t digits)
{
	uint64_t bits = reverse_in_digits(digits) << CRC_BITS;

	return (bits | cml_poly_remainder(bits, CRC_GENERATOR)) << 1;
}

static uint64_t digits_of(uint64_t telegram)
{
	return reverse_in_digits(telegram >> (CRC_BITS + 1));
}

static bool checksum_holds(uint64_t telegram)
{
	return telegram_of(digits_of(telegram)) == telegram;
}

static struct cmlradio_fms fields_of(uint64_t digits)
{
	return (struct cmlradio_fms){
		.id = digits >> 8,
		.status = digits >> 4 & 0xF,
		.model = digits & 1,
		.to_vehicle = digits >> 1 & 1,
		.info = digits >> 2 & 3,
	};
}

static bool is_decimal(uint32_t id)
{
	for (int i = 0; i < DECIMAL_DIGITS; i++)
		if ((id >> 4 * i & 0xF) > 9)
			return false;

	return true;
}

static enum cml_burst_verdict fms_decode(struct cml_candidate *candidate)
{
	const uint8_t *bits = candidate->bits + SYNC_REST_BITS;
	struct cmlradio_fms *fms = &candidate->burst.fms;
	uint64_t telegram;

	switch (candidate->count) {
	case SYNC_REST_BITS:
		return cml_burst_bits(candidate->bits, SYNC_REST_BITS) == SYNC_REST ?
			CML_BURST_MORE : CML_BURST_NONE;
	case SYNC_REST_BITS + TELEGRAM_BITS:
		telegram = cml_burst_bits(bits, TELEGRAM_BITS);
		*fms = fields_of(digits_of(telegram));
		/* A steady 1800 Hz passes the CRC. */
		if (!checksum_holds(telegram) || !fms->id)
			return CML_BURST_BAD;
		return is_decimal(fms->id) ? CML_BURST_GOOD : CML_BURST_MORE;
	case SYNC_REST_BITS + TELEGRAM_BITS + ONES_AFTER:
		return cml_burst_bits(bits + TELEGRAM_BITS, ONES_AFTER) == CML_MASK(ONES_AFTER) ?
			CML_BURST_GOOD : CML_BURST_UNSURE;
	default:
		return CML_BURST_MORE;
	}
}

static int check_fields(const struct cmlradio_fms *fms)
{
	if (!fms->id)
		return cml_fail(ERANGE, "00000000 is no FMS ID: it is sent as a steady tone");
	if (fms->status > 0xF || fms->model > 1 || fms->to_vehicle > 1 || fms->info > 3)
		return cml_fail(ERANGE, "a field of the FMS telegram has too many bits");
	return 0;
}

static int fms_encode(const struct cmlradio_burst *burst, uint8_t *bytes)
{
	const struct cmlradio_fms *fms = &burst->fms;
	uint64_t digits = (uint64_t)fms->id << 8 | fms->status << 4 | fms->info << 2 |
			  fms->to_vehicle << 1 | fms->model;
	uint8_t *end;

	if (check_fields(fms))
		return -1;

	end = cml_burst_put(bytes, PREAMBLE, 8);
	end = cml_burst_put(end, SYNC_BYTE, 1);
	end = cml_burst_put(end, telegram_of(digits), TELEGRAM_BITS / CHAR_BIT);
	return (int)(cml_burst_put(end, TRAILER, 4) - bytes);
}

/* The fire and rescue services' meanings. Those that differ between regions have no name. */
static const char *fms_operation(const struct cmlradio_burst *burst)
{
	static const char *const from_vehicle[16] = {
		"emergency", "available-on-radio", "available-at-station", "responding", "on-scene",
		"request-to-talk", "out-of-service", "patient-on-board", "at-destination",
		[0xE] = "ack", "ptt-id",
	};
	static const char *const to_vehicle[16] = {
		"status-request", "all-call", "stand-down", "report-for-task", "phone-in",
		"go-to-station", "go-ahead", "report-situation", [0xF] = "ack",
	};

	return (burst->fms.to_vehicle ? to_vehicle : from_vehicle)[burst->fms.status & 0xF];
}

const struct cml_burst_codec cml_fms_codec = {
	.protocol = CMLRADIO_BURST_FMS,
	.name = "FMS",
	.sync = SYNC,
	.decode = fms_decode,
	.encode = fms_encode,
	.operation = fms_operation,
};

/* multimon-ng prints a telegram as one number, in which the first bit is lowest. */
static int parse_checked(const char *text, uint64_t value, uint64_t *digits)
{
	uint64_t reversed = 0;

	for (int i = 0; i < TELEGRAM_BITS; i++)
		reversed = reversed << 1 | (value >> i & 1);

	if (!checksum_holds(value) && !checksum_holds(reversed))
		return cml_fail(EINVAL,
				"the checksum of %.40s is wrong; give 10 digits to have it added",
				text);
	if (checksum_holds(value) && checksum_holds(reversed) && value != reversed)
		return cml_fail(EINVAL,
				"%.40s can be read two ways; give %010" PRIX64 " or %010" PRIX64,
				text, digits_of(reversed), digits_of(value));

	*digits = digits_of(checksum_holds(value) ? value : reversed);
	return 0;
}

int cmlradio_parse_fms(const char *text, struct cmlradio_burst *burst)
{
	uint64_t digits = 0;
	size_t count = cml_parse_hex(text, &digits);
	struct cmlradio_fms fms;

	if (count != DIGITS && count != TELEGRAM_BITS / 4)
		return cml_fail(EINVAL,
				"'%.40s' is not an FMS telegram; give 10 hex digits: the ID, the status and the flags, such as 9352714131",
				text);
	if (count != DIGITS && parse_checked(text, digits, &digits))
		return -1;

	fms = fields_of(digits);
	if (check_fields(&fms))
		return -1;

	memset(burst, 0, sizeof(*burst));
	burst->protocol = CMLRADIO_BURST_FMS;
	burst->fms = fms;
	return 0;
}
