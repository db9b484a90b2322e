// SPDX-License-Identifier: LGPL-2.1-or-later
/* The frames that a modem receives and sends. */
#include "modem.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

/* It keeps the delay from the air to a reader near 50 ms. */
#define P25_FRAME_SYMBOLS	216
/* The longest packet has 127 blocks of 98 symbols, and status symbols. After that comes noise. */
#define P25_MESSAGE_SYMBOLS	(62 * P25_FRAME_SYMBOLS)

struct cmlradio_frames {
	int fd;
	char name[NAME_MAX + 1];
};

/* What one read() or write() carries. */
struct record {
	struct cmlradio_frame frame;
	uint8_t data[CMLRADIO_FRAME_MAX_DATA];
};

struct cmlradio_frames *cmlradio_frames_open(struct cmlradio_device *dev)
{
	struct cmlradio_frames *frames = cml_alloc(1, sizeof(*frames));
	uint32_t flags = O_CLOEXEC | O_NONBLOCK;

	if (!frames)
		return NULL;

	frames->fd = ioctl(dev->fd, CMLRADIO_OPEN_FRAMES, &flags);
	if (frames->fd < 0) {
		cml_device_fail(dev, errno, "receive frames");
		free(frames);
		return NULL;
	}
	memcpy(frames->name, dev->name, sizeof(frames->name));
	return frames;
}

void cmlradio_frames_close(struct cmlradio_frames *frames)
{
	int err = errno;

	if (frames)
		close(frames->fd);
	free(frames);
	errno = err;
}

int cmlradio_frames_fd(const struct cmlradio_frames *frames)
{
	return frames->fd;
}

int cmlradio_frames_read(struct cmlradio_frames *frames, struct cmlradio_frame *frame,
			 uint8_t *data, uint64_t timeout_ns)
{
	struct record record;
	ssize_t length = cml_read_within(frames->fd, &record, sizeof(record), timeout_ns);

	if (length < 0)
		return cml_fail(errno, "cannot read frames from %s: %s", frames->name,
				errno == ENODEV ? "the device has gone" : strerror(errno));
	if (!length)
		return 0;

	*frame = record.frame;
	memcpy(data, record.data, length - sizeof(record.frame));
	return 1;
}

/* FFSK is slow enough to be polled. */
static int fail_polled(struct cmlradio_device *dev)
{
	return cml_fail(EOPNOTSUPP, "%s has no working interrupt line, and P25 needs one",
			dev->name);
}

int cml_listen_modem(struct cmlradio_device *dev, struct cmlradio_decoder *decoder, uint32_t flags)
{
	uint16_t sync = decoder->sync_words[0];

	decoder->flags = flags | CMLRADIO_DECODER_ENABLE;
	if (!cmlradio_device_set_decoder(dev, decoder))
		return 0;
	if (errno != EOPNOTSUPP || !cmlradio_device_has_decoder(dev, decoder->type))
		return -1;

	if (flags & (CMLRADIO_DECODER_AUTO_BAUD | CMLRADIO_DECODER_DATA_CARRIER)) {
		struct cmlradio_decoder_info info;

		if (cmlradio_device_decoder_info(dev, decoder->type, decoder->mode, &info))
			return -1;
		if (flags & ~info.flags & CMLRADIO_DECODER_AUTO_BAUD)
			return cml_fail(EOPNOTSUPP,
					"the %s cannot detect the baud rate; set baud instead",
					dev->info.chip);
		if (flags & ~info.flags & CMLRADIO_DECODER_DATA_CARRIER)
			return cml_fail(EOPNOTSUPP, "the %s has no data carrier detector",
					dev->info.chip);
	}
	if (decoder->type == CMLRADIO_DECODER_C4FM)
		return fail_polled(dev);
	if (sync && sync != CMLRADIO_SYNC && sync != CMLRADIO_SYNT)
		return cml_fail(EOPNOTSUPP,
				"the %s cannot listen for sync word %04X: its detector is fixed to %04X (SYNC) and %04X (SYNT)",
				dev->info.chip, sync, CMLRADIO_SYNC, CMLRADIO_SYNT);
	return cml_device_fail(dev, EOPNOTSUPP, "start the modem");
}

int cmlradio_device_listen_mpt1327(struct cmlradio_device *dev, uint16_t sync, uint32_t flags)
{
	struct cmlradio_decoder decoder = {
		.type = CMLRADIO_DECODER_FFSK,
		.mode = CMLRADIO_FFSK_CODEWORDS,
		.sync_words = { sync, (uint16_t)~sync },
	};

	return cml_listen_modem(dev, &decoder, flags);
}

int cmlradio_device_listen_ffsk(struct cmlradio_device *dev, uint16_t sync, uint32_t message_bytes,
				uint32_t flags)
{
	struct cmlradio_decoder decoder = {
		.type = CMLRADIO_DECODER_FFSK,
		.mode = CMLRADIO_FFSK_STREAM,
		.sync_words = { sync },
		.message_bytes = message_bytes,
		.frame_bytes = CML_FFSK_FRAME_BYTES,
	};

	return cml_listen_modem(dev, &decoder, flags);
}

int cmlradio_device_listen_p25(struct cmlradio_device *dev, uint32_t flags)
{
	struct cmlradio_decoder decoder = {
		.type = CMLRADIO_DECODER_C4FM,
		.message_bytes = flags & CMLRADIO_DECODER_LOOSE_SYNC ? 0 : P25_MESSAGE_SYMBOLS,
		.frame_bytes = P25_FRAME_SYMBOLS,
	};

	return cml_listen_modem(dev, &decoder, flags);
}

int cmlradio_device_resync(struct cmlradio_device *dev)
{
	if (cml_ioctl(dev, CMLRADIO_RESYNC, NULL))
		return cml_device_fail(dev, errno, "search for a sync word again");
	return 0;
}

static int explain_write(struct cmlradio_device *dev, int err, const struct cmlradio_frame *frame)
{
	if (err == EOPNOTSUPP && (dev->info.caps & CMLRADIO_CAP_TX_C4FM) &&
	    (frame->format == CMLRADIO_FORMAT_C4FM || frame->format == CMLRADIO_FORMAT_CQPSK))
		return fail_polled(dev);
	if (err == ERANGE && frame->preamble_bits > CMLRADIO_FRAME_MAX_PREAMBLE)
		return cml_fail(err, "a preamble has at most %d bits, not %u",
				CMLRADIO_FRAME_MAX_PREAMBLE, frame->preamble_bits);
	if (err == ERANGE)
		return cml_fail(err,
				"the frame, with the lead-in, tail and drop, is longer than tx-timeout allows");
	if (err == EAGAIN && dev->nonblocking &&
	    !cml_control_value(dev, CMLRADIO_CTRL_TX_REST_LEFT))
		return cml_fail(err,
				"%s takes no frame now: its queue is full, or the channel is in use",
				dev->name);
	return cml_explain_tx(dev, err, "send a frame");
}

int cmlradio_device_write_frame(struct cmlradio_device *dev, const struct cmlradio_frame *frame,
				const uint8_t *data)
{
	struct record record;

	if (frame->length > sizeof(record.data))
		return cml_fail(E2BIG, "a frame holds at most %zu bytes, not %u",
				sizeof(record.data), frame->length);

	record.frame = *frame;
	if (frame->length)
		memcpy(record.data, data, frame->length);
	if (write(dev->fd, &record, sizeof(record.frame) + frame->length) < 0)
		return explain_write(dev, errno, frame);
	return 0;
}

int cmlradio_device_send_frame(struct cmlradio_device *dev, const struct cmlradio_frame *frame,
			       const uint8_t *data, const struct cmlradio_subaudio *subaudio,
			       uint32_t flags)
{
	struct cmlradio_key key = { .flags = flags };
	struct cmlradio_frame header = *frame;
	int ret, err;

	if (flags & CMLRADIO_TX_NO_PTT)
		header.flags |= CMLRADIO_FRAME_NO_PTT;
	if (!subaudio || subaudio->type == CMLRADIO_SUBAUDIO_DEFAULT)
		return cmlradio_device_write_frame(dev, &header, data);

	/* A frame cannot name its sub-audio, so a key is held while it is queued. */
	key.subaudio = *subaudio;
	if (cmlradio_device_key(dev, &key))
		return -1;

	ret = cmlradio_device_write_frame(dev, &header, data);
	if (!ret)
		return cmlradio_device_unkey(dev, 0);

	err = errno;
	cml_ioctl(dev, CMLRADIO_UNKEY, &(uint32_t){ 0 });
	errno = err;
	return ret;
}
