// SPDX-License-Identifier: GPL-2.0
/* cmlctl data --raw and --dibits: the air's own bits, with nothing added or checked. */
#include <string.h>

#include "data.h"

#define DIBITS_PER_BYTE	4
#define SYNC_BITS	(2 * CMLRADIO_P25_SYNC_SYMBOLS)
/* Random bits differ from the frame sync in 24 places, and seldom in as few as this. */
#define SYNC_MAX_ERRORS	12

static void report_damage(struct data_link *link, const struct cmlradio_frame *frame)
{
	if (frame->flags & CMLRADIO_FRAME_OVERRUN)
		data_lost(link, "the chip was not read in time; zeros stand for what was lost");
}

static int raw_listen(struct data_link *link)
{
	if (!cmlradio_device_has_decoder(link->dev, CMLRADIO_DECODER_FFSK))
		return device_lacks(link->dev, "carry FFSK data");
	if (cmlradio_device_listen_ffsk(link->dev, link->ffsk.sync, link->ffsk.message_bytes,
					link->ffsk.decoder_flags))
		return library_failed();

	return 0;
}

static void raw_encode(const struct data_link *link, const uint8_t *input, size_t count,
		       struct cmlradio_frame *frame, uint8_t *data)
{
	*frame = link->num_frames ? (struct cmlradio_frame){ .format = CMLRADIO_FORMAT_FFSK } :
				    ffsk_first_frame(&link->ffsk);
	frame->length = count;
	memcpy(data, input, count);
}

static void raw_decode(struct data_link *link, const struct cmlradio_frame *frame,
		       const uint8_t *data)
{
	if (frame->format != CMLRADIO_FORMAT_FFSK)
		return;

	report_damage(link, frame);
	fwrite(data, 1, frame->length, stdout);
}

const struct data_coding raw_coding = {
	.max_input = CMLRADIO_FRAME_MAX_DATA,
	.unit = 1,
	.continuous = true,
	.listen = raw_listen,
	.encode = raw_encode,
	.decode = raw_decode,
};

static int dibits_listen(struct data_link *link)
{
	if (!cmlradio_device_has_decoder(link->dev, CMLRADIO_DECODER_C4FM))
		return device_lacks(link->dev, "carry P25 dibits");
	if (cmlradio_device_listen_p25(link->dev, CMLRADIO_DECODER_BORROW))
		return library_failed();

	return 0;
}

static int dibits_check(const uint8_t *input, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (input[i] > 3)
			return bad_input("the input has the byte 0x%02x; each must be 0 to 3",
					 input[i]);

	return 0;
}

static void dibits_encode(const struct data_link *link, const uint8_t *input, size_t count,
			  struct cmlradio_frame *frame, uint8_t *data)
{
	*frame = (struct cmlradio_frame){
		.format = link->cqpsk ? CMLRADIO_FORMAT_CQPSK : CMLRADIO_FORMAT_C4FM,
		.length = (count + DIBITS_PER_BYTE - 1) / DIBITS_PER_BYTE,
	};

	memset(data, 0, frame->length);
	for (size_t i = 0; i < count; i++)
		data[i / DIBITS_PER_BYTE] |= input[i] << (6 - 2 * (i % DIBITS_PER_BYTE));
}

/* The latest dibits printed. */
static uint64_t history;

static void print_symbol(const struct data_link *link, uint8_t symbol)
{
	history = history << 2 | symbol >> 6;
	putchar(link->quality ? symbol : symbol >> 6);
}

/* The chip keeps a transmission's first frame sync to itself, and other decoders need it. */
static void restore_sync(const struct data_link *link)
{
	uint64_t differences = (history ^ CMLRADIO_P25_SYNC) << (64 - SYNC_BITS);

	if (__builtin_popcountll(differences) > SYNC_MAX_ERRORS)
		for (int shift = SYNC_BITS - 2; shift >= 0; shift -= 2)
			print_symbol(link, (uint8_t)(CMLRADIO_P25_SYNC >> shift << 6));
}

static void dibits_decode(struct data_link *link, const struct cmlradio_frame *frame,
			  const uint8_t *data)
{
	if (frame->format != CMLRADIO_FORMAT_SYMBOLS)
		return;

	report_damage(link, frame);
	if (frame->flags & CMLRADIO_FRAME_FIRST)
		restore_sync(link);
	for (size_t i = 0; i < frame->length; i++)
		print_symbol(link, data[i]);
}

const struct data_coding dibits_coding = {
	.max_input = CMLRADIO_FRAME_MAX_DATA,
	.unit = DIBITS_PER_BYTE,
	.continuous = true,
	.listen = dibits_listen,
	.check = dibits_check,
	.encode = dibits_encode,
	.decode = dibits_decode,
};
