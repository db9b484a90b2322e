// SPDX-License-Identifier: GPL-2.0
/* C4FM through the driver's frames, from a process of ordinary priority. */

#include <linux/cmlradio_modem.h>
#include <sys/ioctl.h>

#include "stream.h"

/* 180 ms, as a P25 voice frame has. */
#define FRAME_SYMBOLS	864

struct frame {
	struct cmlradio_frame header;
	uint8_t data[FRAME_SYMBOLS];
};

static void start_receiving(struct stream *stream)
{
	struct cmlradio_decoder decoder = radio_decoder(CMLRADIO_DECODER_C4FM, 0);
	uint32_t flags = 0;

	decoder.flags |= CMLRADIO_DECODER_BORROW;
	decoder.frame_bytes = FRAME_SYMBOLS;
	stream->fd = board_open("cmx880", O_RDWR);
	stream->data_fd = check_call(ioctl(stream->fd, CMLRADIO_OPEN_FRAMES, &flags),
				     "open frames");
	check(radio_ioctl(stream->fd, CMLRADIO_SET_DECODER, &decoder), "receive C4FM");
}

static void receive(struct stream *stream)
{
	struct frame frame;

	check_call(read(stream->data_fd, &frame, sizeof(frame)), "read a frame");
	for (int i = 0; i + 1 < frame.header.length; i += 2)
		stream_received_in_time(stream, frame.data[i] << 8 | frame.data[i + 1]);
}

static void stop_receiving(struct stream *stream)
{
	close(stream->fd);
	close(stream->data_fd);
}

static void send_frame(struct stream *stream)
{
	struct frame frame = {
		.header.flags = CMLRADIO_FRAME_MORE,
		.header.format = CMLRADIO_FORMAT_C4FM,
		.header.length = FRAME_SYMBOLS / 4,
	};

	for (int i = 0; i < frame.header.length; i += 2, stream->next++) {
		frame.data[i] = stream->next >> 8;
		frame.data[i + 1] = stream->next;
	}
	check_call(write(stream->fd, &frame, sizeof(frame.header) + frame.header.length),
		   "write a frame");
}

static void start_sending(struct stream *stream)
{
	stream->fd = board_open("cmx880", O_RDWR);
	check(radio_set(stream->fd, CMLRADIO_CTRL_TX_TIMEOUT, 3600 * SECOND), "set the time-out");
}

static void stop_sending(struct stream *stream)
{
	close(stream->fd);
}

const struct stream_kind c4fm_rx = {
	.receives = true,
	.words_per_s = 2400,
	.cpu_percent = 70,
	.driver = &(const struct host) { start_receiving, receive, stop_receiving },
};

const struct stream_kind c4fm_tx = {
	.sends = true,
	.words_per_s = 600,
	.cpu_percent = 70,
	.driver = &(const struct host) { start_sending, send_frame, stop_sending },
};
