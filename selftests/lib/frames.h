/* SPDX-License-Identifier: GPL-2.0 */
/* Modem frames through the bare uAPI, and simulated FFSK. Failures are negative errnos. */
#ifndef SELFTESTS_FRAMES_H
#define SELFTESTS_FRAMES_H

#include <stddef.h>
#include <stdint.h>

#include <linux/cmlradio_modem.h>

struct frame {
	struct cmlradio_frame head;
	uint8_t data[CMLRADIO_FRAME_MAX_DATA];
};

/* An FFSK frame with 16 bits of preamble and @sync_word, or with neither if that is 0. */
struct frame frame_from_hex(uint16_t sync_word, uint32_t flags, const char *hex);
/* Its data in upper-case hex, valid until this thread's next call. */
const char *frame_hex(const struct frame *frame);
int frame_write(int fd, const struct frame *frame);
/* Waits for a frame, or gives -ETIMEDOUT. */
int frame_read(int frames, struct frame *frame, unsigned int timeout_ms);
/* Returns the descriptor for frame_read(). */
int frames_open(int fd, uint32_t flags);

/* Plays hex digits as FFSK, and silence for each '.', four bits apiece. Spaces are skipped. */
int ffsk_play(const char *chip, unsigned int baud, const char *text);
/* What the chip has sent: hex, then '+' and any odd bits. Valid until the next call. */
const char *ffsk_sent(const char *chip);

#endif
