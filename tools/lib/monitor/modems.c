// SPDX-License-Identifier: LGPL-2.1-or-later
/* The monitor's uses of the modems: MPT1327 codewords and FFSK bytes. */
#include "source.h"

/* A receiver may change channel, so what was learned about the sender expires. */
#define SENDER_HOLD_NS	(5 * NS_PER_S)
/* An FFSK report is made once it has this many bytes. */
#define REPORT_BYTES	32

struct mpt1327_source {
	enum cmlradio_mpt1327_sender sender;
	bool learns_sender;
	uint64_t sender_until_ns;
};

static void learn_sender(struct mpt1327_source *source, uint64_t codeword, uint64_t time_ns)
{
	enum cmlradio_mpt1327_sender sender = cmlradio_mpt1327_sender(codeword);

	if (sender)
		source->sender_until_ns = time_ns + SENDER_HOLD_NS;
	if (sender || time_ns > source->sender_until_ns)
		source->sender = sender;
}

static void mpt1327_frame(struct cmlradio_monitor *mon, void *state,
			  const struct cmlradio_frame *frame, const uint8_t *data)
{
	struct cmlradio_report report = {
		.type = CMLRADIO_REPORT_MPT1327,
		.time_ns = frame->timestamp_ns,
		.frame = *frame,
	};
	struct mpt1327_source *source = state;

	if (frame->format != CMLRADIO_FORMAT_FFSK || frame->length != CMLRADIO_CODEWORD_SIZE)
		return;

	report.mpt1327.errors = cmlradio_mpt1327_from_frame(frame, data, &report.mpt1327.codeword);
	if (report.mpt1327.errors >= 0 && source->learns_sender)
		learn_sender(source, report.mpt1327.codeword, frame->timestamp_ns);
	report.mpt1327.sender = source->sender;
	cml_monitor_report(mon, &report);
}

static const struct cml_source_ops mpt1327_ops = { .frame = mpt1327_frame };

int cmlradio_monitor_add_mpt1327(struct cmlradio_monitor *mon, uint16_t sync,
				 enum cmlradio_mpt1327_sender sender, uint32_t flags)
{
	struct mpt1327_source source = { .sender = sender, .learns_sender = !sender };

	if (cml_monitor_check_unused(mon, CMLRADIO_DECODER_FFSK) ||
	    cmlradio_device_listen_mpt1327(cmlradio_monitor_device(mon), sync,
					   flags | CMLRADIO_DECODER_BORROW))
		return -1;

	return cml_monitor_attach(mon, CMLRADIO_DECODER_FFSK, &mpt1327_ops, &source,
				  sizeof(source));
}

/**
 * struct ffsk_source - the bytes that will make the next report
 * @frame: the frame that the first came in, with the flags of all
 * @offset: the first one's place in its message
 * @count: how many there are
 * @bytes: the bytes
 */
struct ffsk_source {
	struct cmlradio_frame frame;
	uint64_t offset;
	size_t count;
	uint8_t bytes[REPORT_BYTES + CMLRADIO_FRAME_MAX_DATA];
};

static void report_bytes(struct cmlradio_monitor *mon, struct ffsk_source *source)
{
	if (!source->count)
		return;

	cml_monitor_report(mon, &(struct cmlradio_report){
		.type = CMLRADIO_REPORT_FFSK,
		.time_ns = source->frame.timestamp_ns,
		.frame = source->frame,
		.ffsk.offset = source->offset,
		.ffsk.data = source->bytes,
		.ffsk.length = source->count,
	});
	source->offset += source->count;
	source->count = 0;
}

static void ffsk_frame(struct cmlradio_monitor *mon, void *state,
		       const struct cmlradio_frame *frame, const uint8_t *data)
{
	struct ffsk_source *source = state;

	if (frame->format != CMLRADIO_FORMAT_FFSK)
		return;

	if (frame->flags & (CMLRADIO_FRAME_FIRST | CMLRADIO_FRAME_GAP))
		report_bytes(mon, source);
	if (frame->flags & CMLRADIO_FRAME_FIRST)
		source->offset = 0;

	if (!source->count)
		source->frame = *frame;
	source->frame.flags |= frame->flags;
	memcpy(source->bytes + source->count, data, frame->length);
	source->count += frame->length;

	if (source->count >= REPORT_BYTES || (frame->flags & CMLRADIO_FRAME_LAST))
		report_bytes(mon, source);
}

static void ffsk_flush(struct cmlradio_monitor *mon, void *state, uint64_t now_ns)
{
	report_bytes(mon, state);
}

static const struct cml_source_ops ffsk_ops = { .frame = ffsk_frame, .flush = ffsk_flush };

int cmlradio_monitor_add_ffsk(struct cmlradio_monitor *mon, uint16_t sync, uint32_t message_bytes,
			      uint32_t flags)
{
	struct ffsk_source source = { 0 };

	if (cml_monitor_check_unused(mon, CMLRADIO_DECODER_FFSK) ||
	    cmlradio_device_listen_ffsk(cmlradio_monitor_device(mon), sync, message_bytes,
					flags | CMLRADIO_DECODER_BORROW))
		return -1;

	return cml_monitor_attach(mon, CMLRADIO_DECODER_FFSK, &ffsk_ops, &source, sizeof(source));
}
