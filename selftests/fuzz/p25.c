// SPDX-License-Identifier: GPL-2.0
/*
 * P25. The input is read three ways: as the chip's frames, each a byte of flags, a byte of
 * length and the symbols; as the information of frames that are built and received; and as
 * a message that someone typed.
 */
#include "../unit/p25-air.h"
#include "fuzz.h"

#define HEADER_BYTES 2

static struct p25_air air;

static void check_report(void *context, const struct cmlradio_report *report)
{
	const struct cmlradio_p25_content *content = report->p25.content;

	assert(content->num_fields <= CMLRADIO_P25_MAX_FIELDS);
	for (size_t i = 0; i < content->num_fields; i++) {
		assert(*content->fields[i].text);
		assert(cmlradio_p25_find(content, content->fields[i].name) == &content->fields[i]);
	}
	air.reports += report->type == CMLRADIO_REPORT_P25;
}

static void start(void)
{
	p25_air_init(&air, 0);
	air.rx.decoder.deliver = check_report;
	air.rx.decoder.flags = CMLRADIO_P25_VOICE;
	air.rx.wants_inverted = true;
}

static void try_symbols(const uint8_t *data, size_t size)
{
	start();
	air.rx.loose = size % 2;
	while (size > HEADER_BYTES && data[1] <= size - HEADER_BYTES) {
		struct cmlradio_frame frame = {
			.format = CMLRADIO_FORMAT_SYMBOLS,
			.flags = data[0] << 8,
			.length = data[1],
			.timestamp_ns = air.now_ns += MS(2 * data[0]),
		};

		cml_p25_rx_feed(&air.rx, &frame, data + HEADER_BYTES);
		assert(cml_p25_rx_advance(&air.rx, air.now_ns) > air.now_ns);
		data += HEADER_BYTES + frame.length;
		size -= HEADER_BYTES + frame.length;
	}
	cml_p25_rx_flush(&air.rx);
}

/* Each frame takes a byte for its kind, its information, and a byte for its damage. */
static void try_frames(const uint8_t *data, size_t size)
{
	uint8_t frame[CMLRADIO_P25_MAX_FRAME];
	uint64_t seed = size;
	size_t built = 0;

	start();
	for (int i = 0; i < 8 && size >= CMLRADIO_P25_MAX_INFO + 2; i++) {
		uint32_t duid = data[0] & 0xf;
		size_t body = air.count + CML_P25_HEAD_SYMBOLS, length = cml_p25_info_bytes(duid);
		int bytes;

		if (duid == CMLRADIO_P25_TSDU)
			length *= 1 + data[0] / 16 % CMLRADIO_P25_MAX_TSBKS;
		bytes = cmlradio_p25_build(1 + data[0] / 128, duid, data + 1, length, NULL, frame);
		p25_air_add_bytes(&air, frame, bytes);
		for (int j = 0; bytes > 0 && j < data[1 + length] - 128; j++)
			air.dibits[body + air_random(&seed, air.count - body)] ^= 1 + j % 3;
		built += bytes > 0;
		data += length + 2;
		size -= length + 2;
	}
	p25_air_hear(&air);
	assert(air.reports >= built);
}

static void try_text(const uint8_t *data, size_t size)
{
	uint8_t info[CMLRADIO_P25_MAX_INFO], frame[CMLRADIO_P25_MAX_FRAME];
	char *text = strndup((const char *)data, size);

	for (uint32_t duid = 0; duid < 16; duid++) {
		int length = cmlradio_p25_parse(duid, text, info);

		if (length > 0)
			assert(cmlradio_p25_build(1, duid, info, length, NULL, frame) > 0);
	}
	free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	try_symbols(data, size);
	try_frames(data, size);
	try_text(data, size);
	return 0;
}
