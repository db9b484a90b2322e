/* SPDX-License-Identifier: GPL-2.0 */
/* What the tests of faults share: things to do with any chip, and signs of its health. */
#ifndef SELFTESTS_ROBUST_H
#define SELFTESTS_ROBUST_H

#include <linux/cmlradio_modem.h>

#include "radio-fixture.h"

#define LONG_TEST_S 3000

static inline int enable_decoder(int fd, unsigned int choice)
{
	struct cmlradio_decoder decoder = radio_any_decoder(fd, choice);

	return radio_ioctl(fd, CMLRADIO_SET_DECODER, &decoder);
}

/* Starts to send about @ms of tones. */
static inline int send_tones(int fd, unsigned int ms)
{
	struct cmlradio_step steps[] = {
		{ ms * RADIO_MS / 2, { 1060000 } }, { ms * RADIO_MS / 2, { 2000000 } },
	};

	return radio_send(fd, steps, ARRAY_SIZE(steps));
}

/* Starts to send about @ms of FFSK, at most 6,800. */
static inline int send_frame(int fd, unsigned int ms)
{
	struct {
		struct cmlradio_frame header;
		uint8_t data[CMLRADIO_FRAME_MAX_DATA];
	} frame = { { .format = CMLRADIO_FORMAT_FFSK, .length = ms * 150 / 1000 } };

	return write(fd, &frame, sizeof(frame.header) + frame.header.length) < 0 ? -errno : 0;
}

/* Whether a listed tone, or a sync word, brings an event. */
static inline bool hears(const char *chip, int fd)
{
	struct cmlradio_decoder decoder = { .type = radio_any_decoder(fd, 0).type };
	unsigned int type, hz;

	if (radio_ioctl(fd, CMLRADIO_GET_DECODER, &decoder))
		return false;

	type = decoder.type == CMLRADIO_DECODER_CTCSS ? CMLRADIO_EVENT_CTCSS :
	       decoder.type == CMLRADIO_DECODER_TONE ? CMLRADIO_EVENT_TONE : CMLRADIO_EVENT_FFSK;
	hz = decoder.slots[0].freq_millihz / 1000;
	radio_snapshot(fd, type);

	if (hz)
		sim_playf(chip, "0.1 60 tone %u -10", hz);
	else
		sim_play(chip, "0.1 0.093333 ffsk 1200 0 1010101010101010" "1010101010101010"
			 "1100010011010111" "0001001000110100010000100010000110101010101010101"
			 "100010011010111");

	return radio_await_state(fd, type, SOON_MS) == 1 && !sim_control(chip, "stop");
}

/* Reads events until a fault begins, and returns which, or a negative errno. */
static inline int await_fault(int fd, unsigned int timeout_ms)
{
	struct cmlradio_event event;
	int ret;

	do
		ret = radio_await(fd, CMLRADIO_EVENT_FAULT, &event, timeout_ms);
	while (!ret && !(event.flags & CMLRADIO_EVENT_PRESENT));

	return ret ?: (int)event.fault;
}

static inline bool recovers(int fd)
{
	while (radio_snapshot(fd, CMLRADIO_EVENT_FAULT).flags & CMLRADIO_EVENT_PRESENT)
		if (radio_await(fd, CMLRADIO_EVENT_FAULT, NULL, SOON_MS))
			return false;

	return true;
}

#endif
