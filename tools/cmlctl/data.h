/* SPDX-License-Identifier: GPL-2.0 */
/* The ways in which cmlctl data puts bytes on the air. */
#ifndef CMLCTL_DATA_H
#define CMLCTL_DATA_H

#include "ffsk.h"
#include "transmit.h"

/**
 * struct data_link - what a coding's hooks work with
 * @dev: the device
 * @ffsk: the FFSK options
 * @cqpsk: send dibits as CQPSK
 * @quality: print symbols with their quality bits
 * @num_frames: how many frames have been written
 * @losses: how often received data was found to be damaged or missing
 */
struct data_link {
	struct cmlradio_device *dev;
	struct ffsk_setup ffsk;
	bool cqpsk;
	bool quality;
	uint64_t num_frames;
	unsigned int losses;
};

/**
 * struct data_coding - one way
 * @max_input: the most bytes of input that make one frame
 * @unit: a frame other than the last takes a multiple of this many
 * @continuous: the whole input is one message, which must not run dry
 * @listen: checks the device, and borrows its decoder
 * @check: optional: refuses input that cannot be sent
 * @encode: makes a frame of @count bytes of input
 * @decode: writes what a received frame holds to standard output
 * @finish: optional: reports what is left incomplete
 */
struct data_coding {
	size_t max_input;
	size_t unit;
	bool continuous;
	int (*listen)(struct data_link *link);
	int (*check)(const uint8_t *input, size_t count);
	void (*encode)(const struct data_link *link, const uint8_t *input, size_t count,
		       struct cmlradio_frame *frame, uint8_t *data);
	void (*decode)(struct data_link *link, const struct cmlradio_frame *frame,
		       const uint8_t *data);
	void (*finish)(struct data_link *link);
};

extern const struct data_coding packets_coding;
extern const struct data_coding raw_coding;
extern const struct data_coding dibits_coding;

#define data_lost(link, ...)	((link)->losses++, note(__VA_ARGS__))

#endif /* CMLCTL_DATA_H */
