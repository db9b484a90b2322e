/* SPDX-License-Identifier: GPL-2.0 */
/* What the targets for MDC1200, FleetSync and FMS share. */
#ifndef SELFTESTS_FUZZ_BURSTS_H
#define SELFTESTS_FUZZ_BURSTS_H

#include "bursts/bursts.h"
#include "fuzz.h"

static inline void fuzz_burst_found(void *data, const struct cmlradio_frame *frame,
				    const struct cmlradio_burst *burst, bool good)
{
	struct cmlradio_burst *first = data;

	assert(cml_burst_codec_of_sync(burst->protocol, frame->sync_word));
	cmlradio_burst_operation(burst);
	if (good && !first->protocol)
		*first = *burst;
}

/* A byte of flags comes in the middle of the message. Return: the first burst. */
static inline struct cmlradio_burst fuzz_hear(const struct cml_burst_codec *codec, uint16_t sync,
					      const uint8_t *data, size_t size, uint8_t flags)
{
	struct cmlradio_frame frame = { .format = CMLRADIO_FORMAT_FFSK, .sync_word = sync };
	struct cmlradio_burst first = {};
	struct cml_burst_rx rx = {
		.protocols = codec->protocol, .found = fuzz_burst_found, .data = &first,
	};

	frame.flags = CMLRADIO_FRAME_FIRST;
	frame.length = size / 2;
	cml_burst_rx_feed(&rx, &frame, data);
	frame.flags = flags << 8;
	frame.length = size - size / 2;
	cml_burst_rx_feed(&rx, &frame, data + size / 2);
	cml_burst_rx_flush(&rx);
	return first;
}

/* Whatever can be sent is heard again as it was. */
static inline void fuzz_send_burst(const struct cml_burst_codec *codec, struct cmlradio_burst sent)
{
	uint8_t bytes[CMLRADIO_BURST_MAX_BYTES], again[CMLRADIO_BURST_MAX_BYTES];
	int length = cmlradio_burst_encode(&sent, bytes);
	struct cmlradio_burst heard;

	if (length < 0)
		return;

	heard = fuzz_hear(codec, codec->sync, bytes, length, 0);
	assert(!heard.errors && cmlradio_burst_encode(&heard, again) == length);
	assert(!memcmp(bytes, again, length));
}

/* The input is a byte of flags, and then the bytes after a sync word. */
static inline void fuzz_bursts(const struct cml_burst_codec *codec, const uint8_t *data,
			       size_t size)
{
	uint16_t sync;

	if (!size)
		return;

	sync = (data[0] & 0x80) && codec->spare_sync ? codec->spare_sync : codec->sync;
	fuzz_send_burst(codec, fuzz_hear(codec, sync, data + 1, cml_min(size - 1, 128), data[0]));
}

#endif
