// SPDX-License-Identifier: LGPL-2.1-or-later
/* From a received frame to its reports. */
#include "p25.h"

/* A receiver may change channel, so what was learned about a site expires. */
#define BANDS_HOLD_NS	(10 * NS_PER_S)

struct block {
	int errors;
	uint8_t bytes[CMLRADIO_P25_TSBK_BYTES];
};

static void report_frame(struct cml_p25_decoder *decoder, const struct cml_p25_frame *frame,
			 struct cmlradio_p25_content *content, unsigned int failed)
{
	struct cmlradio_report report = frame->report;

	decoder->failed_total += failed;
	if (failed) {
		cml_p25_add_number(content, "failed", CMLRADIO_P25_FIELD_NUMBER, failed);
		cml_p25_add_number(content, "failed_total", CMLRADIO_P25_FIELD_NUMBER,
				   (int64_t)decoder->failed_total);
	}
	if (frame->inverted)
		cml_p25_add_number(content, "inverted", CMLRADIO_P25_FIELD_FLAG, true);

	report.p25.content = content;
	decoder->deliver(decoder->context, &report);
}

static void report_block(struct cml_p25_decoder *decoder, const struct cml_p25_frame *frame,
			 const struct block *block)
{
	struct cmlradio_report report = frame->report;
	struct cmlradio_p25_content content = { 0 };

	report.type = CMLRADIO_REPORT_P25_TSBK;
	report.p25.errors = block->errors;
	report.p25.content = &content;
	for (unsigned int part = 0;
	     cml_p25_describe(CMLRADIO_P25_TSDU, block->bytes, part, decoder->bands, &content);
	     part++) {
		decoder->deliver(decoder->context, &report);
		content.num_fields = 0;
	}
}

static void decode_blocks(struct cml_p25_decoder *decoder, const struct cml_p25_frame *frame)
{
	struct block blocks[CMLRADIO_P25_MAX_TSBKS];
	struct cmlradio_p25_content content = { 0 };
	size_t count = 0, whole = frame->count / CML_BLOCK_SYMBOLS;
	unsigned int failed = 0;
	bool is_last = false;

	for (; count < whole && !is_last; count++) {
		struct block *block = &blocks[count];

		block->errors = cml_p25_read_block(frame->body + count * CML_BLOCK_SYMBOLS,
						   block->bytes);
		failed += block->errors < 0;
		is_last = block->errors >= 0 && block->bytes[0] & CML_P25_LAST_BLOCK;
	}
	/* The frame was cut off before a block that it must have had. */
	if (!is_last && !failed && count < CMLRADIO_P25_MAX_TSBKS)
		failed = 1;
	report_frame(decoder, frame, &content, failed);

	if (frame->report.p25.nac != decoder->bands_nac ||
	    frame->report.time_ns > decoder->bands_until_ns)
		memset(decoder->bands, 0, sizeof(decoder->bands));
	decoder->bands_nac = frame->report.p25.nac;
	decoder->bands_until_ns = frame->report.time_ns + BANDS_HOLD_NS;

	for (size_t i = 0; i < count; i++)
		if (blocks[i].errors >= 0)
			report_block(decoder, frame, &blocks[i]);
}

static void decode_voice(struct cml_p25_decoder *decoder, const struct cml_p25_frame *frame)
{
	struct cmlradio_p25_content content = { 0 };
	uint32_t duid = frame->report.p25.duid;
	uint8_t info[CMLRADIO_P25_MAX_INFO];
	bool failed = false;

	if (duid != CMLRADIO_P25_TDU) {
		failed = cml_p25_read_info(duid, frame->body, frame->count, info);
		if (!failed)
			cml_p25_describe(duid, info, 0, decoder->bands, &content);
	}
	if (decoder->flags & CMLRADIO_P25_VOICE && frame->count == CML_P25_MAX_BODY)
		cml_p25_read_voice(frame->body, &content);

	cml_p25_call_add(decoder, frame, failed ? NULL : &content);
	report_frame(decoder, frame, &content, failed);
	if (duid == CMLRADIO_P25_TDU || duid == CMLRADIO_P25_TDULC)
		cml_p25_call_end(decoder, true);
}

void cml_p25_decode(struct cml_p25_decoder *decoder, const struct cml_p25_frame *frame)
{
	uint32_t duid = frame->report.p25.duid;
	struct cmlradio_p25_content nothing = { 0 };

	cml_p25_call_advance(decoder, frame->report.time_ns);
	if (frame->report.type == CMLRADIO_REPORT_P25_DAMAGED)
		report_frame(decoder, frame, &nothing, 1);
	else if (duid == CMLRADIO_P25_TSDU)
		decode_blocks(decoder, frame);
	else if (duid == CMLRADIO_P25_TDU || cml_p25_info_bytes(duid))
		decode_voice(decoder, frame);
	else
		report_frame(decoder, frame, &nothing, 0);
}
