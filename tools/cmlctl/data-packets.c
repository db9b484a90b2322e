// SPDX-License-Identifier: GPL-2.0
/*
 * cmlctl data: packets, so that the receiver prints what was sent and no noise.
 * A packet is a sync word and checksummed codewords. The first is its header,
 * and the last is filled up with zeros.
 */
#include <endian.h>
#include <string.h>

#include "data.h"

#define TAG		0x434d
#define MAX_PAYLOAD	(40 * CMLRADIO_CODEWORD_DATA)

/* Big-endian. A sender's first packet has the number 0, and no later one has. */
struct header {
	uint16_t tag;
	uint16_t number;
	uint16_t length;
};

/**
 * struct receiver - the packet being received
 * @next_number: that of the packet after it; 0 before the first
 * @length: from its header, or 0 between packets
 * @count: how many of its bytes have come
 * @payload: those bytes
 */
static struct receiver {
	uint16_t next_number;
	size_t length;
	size_t count;
	uint8_t payload[MAX_PAYLOAD];
} rx;

static uint16_t packet_number(uint64_t index)
{
	return index ? (index - 1) % UINT16_MAX + 1 : 0;
}

static int packets_listen(struct data_link *link)
{
	if (!cmlradio_device_has_decoder(link->dev, CMLRADIO_DECODER_FFSK))
		return device_lacks(link->dev, "carry FFSK data");
	if (cmlradio_device_listen_mpt1327(link->dev, link->ffsk.sync, link->ffsk.decoder_flags))
		return library_failed();

	return 0;
}

static void packets_encode(const struct data_link *link, const uint8_t *input, size_t count,
			   struct cmlradio_frame *frame, uint8_t *data)
{
	size_t codewords = 1 + (count + CMLRADIO_CODEWORD_DATA - 1) / CMLRADIO_CODEWORD_DATA;
	struct header header = {
		.tag = htobe16(TAG),
		.number = htobe16(packet_number(link->num_frames)),
		.length = htobe16(count),
	};

	*frame = ffsk_first_frame(&link->ffsk);
	frame->flags = CMLRADIO_FRAME_CHECKSUM;
	frame->length = codewords * CMLRADIO_CODEWORD_DATA;
	memset(data, 0, frame->length);
	memcpy(data, &header, sizeof(header));
	memcpy(data + sizeof(header), input, count);
}

static void drop_packet(struct data_link *link)
{
	if (rx.length)
		data_lost(link, "a packet of %zu bytes was damaged, and is left out", rx.length);
	rx.length = 0;
}

static bool take_header(struct data_link *link, const uint8_t *data)
{
	struct header header;
	uint16_t number;

	memcpy(&header, data, sizeof(header));
	if (be16toh(header.tag) != TAG || !header.length || be16toh(header.length) > MAX_PAYLOAD)
		return false;

	drop_packet(link);
	number = be16toh(header.number);
	if (number && number != rx.next_number)
		data_lost(link, "packets before number %u are missing", number);

	rx.next_number = packet_number(number + 1);
	rx.length = be16toh(header.length);
	rx.count = 0;
	return true;
}

/* Nothing is corrected: three wrong bits may look like one. */
static void packets_decode(struct data_link *link, const struct cmlradio_frame *frame,
			   const uint8_t *data)
{
	bool good = frame->flags & CMLRADIO_FRAME_GOOD && !(frame->flags & CMLRADIO_FRAME_OVERRUN);

	if (frame->format != CMLRADIO_FORMAT_FFSK)
		return;
	if (!good || frame->flags & CMLRADIO_FRAME_GAP)
		drop_packet(link);
	if (!good || (frame->flags & CMLRADIO_FRAME_FIRST && take_header(link, data)) || !rx.length)
		return;

	memcpy(rx.payload + rx.count, data, CMLRADIO_CODEWORD_DATA);
	rx.count += CMLRADIO_CODEWORD_DATA;
	if (rx.count >= rx.length) {
		fwrite(rx.payload, 1, rx.length, stdout);
		rx.length = 0;
	}
}

const struct data_coding packets_coding = {
	.max_input = MAX_PAYLOAD,
	.unit = 1,
	.listen = packets_listen,
	.encode = packets_encode,
	.decode = packets_decode,
	.finish = drop_packet,
};
