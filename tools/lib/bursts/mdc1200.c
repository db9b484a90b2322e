// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * MDC1200. A packet has four bytes, their CRC and a status byte, low bit first. These 56
 * data bits get 56 parity bits from a convolutional code, and the 112 are interleaved.
 *
 * On the air, 1800 Hz (the modem's 0) is a change from the bit before. What the modem gives
 * are called tones here. One wrong tone inverts all the bits after it, and two in a row
 * invert one bit.
 */
#include "bursts.h"

#define DATA_BITS	56
#define CHECKED_BITS	48
#define PACKET_BITS	112
#define PACKET_BYTES	(PACKET_BITS / CHAR_BIT)
#define ROWS		7
#define COLUMNS		16
#define CRC_REFLECTED	0x8408
/* 1 + x^2 + x^5 + x^6. Two bits share at most one check, so a majority of four finds one. */
#define TAPS		UINT64_C(0x65)
#define NUM_TAPS	4

/* As tones. The sync pattern is 07092A446F. */
#define PREAMBLE_TONES	UINT64_C(0x00000000FFFFFF)
#define SYNC_TONES	UINT64_C(0xFB724099A7)
#define SYNC		0x99A7
#define EARLY_SYNC	0x7240
#define SYNC_BITS	16
#define SYNC_MAX_ERRORS	3
#define TRAILER_TONES	0xFFFF

/*
 * A packet is taken if it is so few tones from a right one, or if all that differ lie within
 * so short a span. Right packets differ in at least 22 tones if their status bytes are 0, but
 * otherwise in as few as 14.
 */
#define MAX_ERRORS	10
#define MAX_ERRORS_WITH_STATUS	4
#define MAX_SPAN	(COLUMNS + 1)

#define OP_CALL		0x35
#define OP_LONG_COMMAND	0x55
#define ANY		(-1)

/* A packet without its interleaving. Bit 0 is the first. */
struct packet {
	uint64_t data;
	uint64_t parity;
};

static uint64_t parity_of(uint64_t data)
{
	return (data ^ data << 2 ^ data << 5 ^ data << 6) & CML_MASK(DATA_BITS);
}

/* @payload has its first byte highest. Return: the data bits, with a status byte of 0. */
static uint64_t add_crc(uint32_t payload)
{
	uint32_t bits = __builtin_bswap32(payload), crc = bits;

	for (int i = 0; i < 32; i++)
		crc = crc >> 1 ^ (crc & 1 ? CRC_REFLECTED : 0);

	return (uint64_t)(crc ^ UINT16_MAX) << 32 | bits;
}

static uint32_t payload_of(uint64_t data)
{
	return __builtin_bswap32((uint32_t)data);
}

/* Return: a packet that has only the bit that is sent in place @place. */
static struct packet bit_at(int place)
{
	int index = place % COLUMNS * ROWS + place / COLUMNS;

	if (index < DATA_BITS)
		return (struct packet){ .data = UINT64_C(1) << index };
	return (struct packet){ .parity = UINT64_C(1) << (index - DATA_BITS) };
}

static struct packet add(struct packet a, struct packet b)
{
	return (struct packet){ a.data ^ b.data, a.parity ^ b.parity };
}

/* @level is the bit before the packet. Return: its last bit. */
static bool to_tones(uint64_t data, bool level, uint8_t tones[PACKET_BITS])
{
	uint64_t parity = parity_of(data);

	for (int place = 0; place < PACKET_BITS; place++) {
		struct packet mask = bit_at(place);
		bool bit = (data & mask.data) || (parity & mask.parity);

		tones[place] = bit == level;
		level = bit;
	}
	return level;
}

/**
 * struct search - the correction of one packet
 * @tones: as received
 * @level: the bit before them
 * @inversions: for each place, what a wrong tone there does to the packet
 * @payload: the result
 * @errors: how many tones differ from it
 */
struct search {
	const uint8_t *tones;
	bool level;
	struct packet inversions[PACKET_BITS];
	uint32_t payload;
	uint32_t errors;
};

static bool is_near(struct search *search, uint64_t data)
{
	uint8_t tones[PACKET_BITS];
	int first = 0, last = 0;

	to_tones(data, search->level, tones);
	search->payload = payload_of(data);
	search->errors = 0;
	for (int place = 0; place < PACKET_BITS; place++) {
		if (tones[place] == search->tones[place])
			continue;
		if (!search->errors++)
			first = place;
		last = place;
	}

	return search->errors <= MAX_ERRORS || last - first < MAX_SPAN;
}

/* Majority-logic decoding, with each correction fed back into the syndrome. */
static bool correct_bits(struct search *search, uint64_t data, uint64_t syndrome)
{
	uint64_t checked;

	for (int i = 0; i < DATA_BITS; i++) {
		if (__builtin_popcountll(syndrome & TAPS << i) > NUM_TAPS / 2) {
			data ^= UINT64_C(1) << i;
			syndrome ^= TAPS << i & CML_MASK(DATA_BITS);
		}
	}

	/* The status byte has too few checks to be corrected, but is nearly always 0. */
	checked = data & CML_MASK(CHECKED_BITS);
	if (add_crc(payload_of(data)) != checked)
		return false;

	return is_near(search, checked) ||
	       (is_near(search, data) && search->errors <= MAX_ERRORS_WITH_STATUS);
}

/* Return: whether the packet is corrected with one more inversion, at @from or later. */
static bool try_inversions(struct search *search, struct packet packet, int from, int max_failed)
{
	for (int place = from; place < PACKET_BITS; place++) {
		struct packet tried = add(packet, search->inversions[place]);
		uint64_t syndrome = parity_of(tried.data) ^ tried.parity;

		if (__builtin_popcountll(syndrome) <= max_failed &&
		    correct_bits(search, tried.data, syndrome))
			return true;
	}

	return false;
}

/* Searches for up to three single wrong tones. A fourth would take 30 times as long. */
static bool correct_packet(struct search *search)
{
	/* With several inversions, a packet that fails more checks than this is too far off. */
	const int max_failed = (MAX_ERRORS - 2) / 2 * NUM_TAPS;
	const struct packet *inversions = search->inversions;
	struct packet packet = { 0 }, rest = { 0 };

	for (int place = PACKET_BITS - 1; place >= 0; place--) {
		rest = add(rest, bit_at(place));
		search->inversions[place] = rest;
		if (!search->tones[place])
			packet = add(packet, rest);
	}
	if (search->level)
		packet = add(packet, rest);

	if (correct_bits(search, packet.data, parity_of(packet.data) ^ packet.parity) ||
	    try_inversions(search, packet, 0, DATA_BITS))
		return true;
	for (int i = 0; i < PACKET_BITS; i++)
		if (try_inversions(search, add(packet, inversions[i]), i + 1, max_failed))
			return true;
	for (int i = 0; i < PACKET_BITS; i++)
		for (int j = i + 1; j < PACKET_BITS; j++)
			if (try_inversions(search, add(packet, add(inversions[i], inversions[j])),
					   j + 1, max_failed))
				return true;

	return false;
}

static bool has_second_packet(uint32_t op)
{
	return op == OP_CALL || op == OP_LONG_COMMAND;
}

/* The early word saves a burst whose last word is damaged. An intact one has its own candidate. */
static enum cml_burst_verdict check_last_word(const struct cml_candidate *candidate)
{
	int errors = __builtin_popcountll(cml_burst_bits(candidate->bits, SYNC_BITS) ^ SYNC);

	return errors && errors <= SYNC_MAX_ERRORS ? CML_BURST_MORE : CML_BURST_NONE;
}

static enum cml_burst_verdict mdc1200_decode(struct cml_candidate *candidate)
{
	size_t start = candidate->frame.sync_word == EARLY_SYNC ? SYNC_BITS : 0;
	struct cmlradio_mdc1200 *mdc = &candidate->burst.mdc1200;
	struct search search;

	if (candidate->count == start)
		return check_last_word(candidate);
	if (candidate->count < start || (candidate->count - start) % PACKET_BITS)
		return CML_BURST_MORE;

	search.tones = candidate->bits + candidate->count - PACKET_BITS;
	/* The sync pattern ends in a 1, and a packet whose status byte is 0 ends in a 0. */
	search.level = !candidate->has_part;
	if (!correct_packet(&search))
		return CML_BURST_BAD;

	candidate->burst.errors += search.errors;
	if (candidate->has_part) {
		mdc->has_extra = true;
		mdc->extra = search.payload;
		return CML_BURST_GOOD;
	}

	mdc->op = search.payload >> 24;
	mdc->arg = search.payload >> 16 & UINT8_MAX;
	mdc->unit = search.payload & UINT16_MAX;
	return has_second_packet(mdc->op) ? CML_BURST_PART : CML_BURST_GOOD;
}

static uint8_t *put_packet(uint8_t *bytes, uint32_t payload, bool *level)
{
	uint8_t tones[PACKET_BITS];

	*level = to_tones(add_crc(payload), *level, tones);
	for (size_t i = 0; i < PACKET_BYTES; i++)
		*bytes++ = cml_burst_bits(tones + CHAR_BIT * i, CHAR_BIT);
	return bytes;
}

static int check_fields(const struct cmlradio_mdc1200 *mdc)
{
	if (mdc->op > UINT8_MAX || mdc->arg > UINT8_MAX || mdc->unit > UINT16_MAX)
		return cml_fail(ERANGE, "an operation and an argument have 8 bits, a unit 16");
	if (mdc->has_extra && !has_second_packet(mdc->op))
		return cml_fail(EINVAL, "operation %02X has no second packet; %02X and %02X do",
				mdc->op, OP_CALL, OP_LONG_COMMAND);
	return 0;
}

static int mdc1200_encode(const struct cmlradio_burst *burst, uint8_t *bytes)
{
	const struct cmlradio_mdc1200 *mdc = &burst->mdc1200;
	bool level = true;
	uint8_t *end;

	if (check_fields(mdc))
		return -1;

	end = cml_burst_put(bytes, PREAMBLE_TONES, 7);
	end = cml_burst_put(end, SYNC_TONES, 5);
	end = put_packet(end, mdc->op << 24 | mdc->arg << 16 | mdc->unit, &level);
	if (mdc->has_extra)
		end = put_packet(end, mdc->extra, &level);
	return (int)(cml_burst_put(end, TRAILER_TONES, 2) - bytes);
}

static const char *mdc1200_operation(const struct cmlradio_burst *burst)
{
	/* The first row that fits. @extra is the first half of the second packet. */
	static const struct {
		uint32_t op;
		int arg;
		int extra;
		const char *name;
	} operations[] = {
		{ 0x00, ANY, ANY, "emergency" },
		{ 0x01, 0x00, ANY, "ptt-id-end" },
		{ 0x01, ANY, ANY, "ptt-id" },
		{ 0x03, ANY, ANY, "radio-check-ack" },
		{ 0x06, ANY, ANY, "status" },
		{ 0x07, ANY, ANY, "message" },
		{ 0x0B, 0x00, ANY, "disable-ack" },
		{ 0x0B, 0x0C, ANY, "enable-ack" },
		{ 0x11, ANY, ANY, "remote-monitor" },
		{ 0x20, ANY, ANY, "emergency-ack" },
		{ 0x22, 0x06, ANY, "status-request" },
		{ 0x23, ANY, ANY, "ack" },
		{ 0x2B, 0x00, ANY, "disable" },
		{ 0x2B, 0x0C, ANY, "enable" },
		{ OP_CALL, ANY, 0x810D, "call-alert" },
		{ OP_CALL, ANY, 0x830D, "call-alert" },
		{ OP_CALL, ANY, 0x8015, "selective-call" },
		{ OP_CALL, ANY, 0x8205, "selective-call" },
		{ OP_CALL, ANY, 0xA000, "call-alert-ack" },
		{ OP_CALL, ANY, ANY, "call" },
		{ 0x40, 0x01, ANY, "request-to-talk" },
		{ 0x41, 0x01, ANY, "request-to-talk" },
		{ 0x46, ANY, ANY, "status" },
		{ 0x47, ANY, ANY, "message" },
		{ 0x63, 0x85, ANY, "radio-check" },
	};
	const struct cmlradio_mdc1200 *mdc = &burst->mdc1200;
	int extra = mdc->has_extra ? (int)(mdc->extra >> 16) : ANY;

	for (size_t i = 0; i < ARRAY_SIZE(operations); i++)
		if (operations[i].op == mdc->op &&
		    (operations[i].arg == ANY || operations[i].arg == (int)mdc->arg) &&
		    (operations[i].extra == ANY || operations[i].extra == extra))
			return operations[i].name;

	return NULL;
}

const struct cml_burst_codec cml_mdc1200_codec = {
	.protocol = CMLRADIO_BURST_MDC1200,
	.name = "MDC1200",
	.sync = SYNC,
	.spare_sync = EARLY_SYNC,
	.decode = mdc1200_decode,
	.encode = mdc1200_encode,
	.operation = mdc1200_operation,
};

static int parse_field(const char *text, const char *name, size_t min_digits, size_t max_digits,
		       uint32_t *field)
{
	uint64_t value = 0;
	size_t digits = cml_parse_hex(text, &value);

	if (digits < min_digits || digits > max_digits)
		return cml_fail(EINVAL, "'%.40s' is not an MDC1200 %s; give %zu hex digits", text,
				name, max_digits);

	*field = (uint32_t)value;
	return 0;
}

int cmlradio_parse_mdc1200(const char *op, const char *arg, const char *unit, const char *extra,
			   struct cmlradio_burst *burst)
{
	struct cmlradio_mdc1200 mdc = { .has_extra = !!extra };

	if (parse_field(op, "operation", 1, 2, &mdc.op) ||
	    parse_field(arg, "argument", 1, 2, &mdc.arg) ||
	    parse_field(unit, "unit", 1, 4, &mdc.unit) ||
	    (extra && parse_field(extra, "second packet", 8, 8, &mdc.extra)) || check_fields(&mdc))
		return -1;

	memset(burst, 0, sizeof(*burst));
	burst->protocol = CMLRADIO_BURST_MDC1200;
	burst->mdc1200 = mdc;
	return 0;
}
