/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the files for MDC1200, FleetSync and FMS share. */
#ifndef LIBCMLRADIO_INTERNAL_BURSTS_H
#define LIBCMLRADIO_INTERNAL_BURSTS_H

#include "modem/modem.h"

#include "cmlradio-bursts.h"

/* The most that is read after a sync word: two blocks of FleetSync II. */
#define CML_BURST_MAX_BITS	512
#define CML_BURST_CANDIDATES	8

/**
 * enum cml_burst_verdict - what the bits after a sync word are, so far
 * @CML_BURST_MORE: too few to tell
 * @CML_BURST_PART: a burst that has passed its check, and has a second part to come
 * @CML_BURST_GOOD: a whole burst
 * @CML_BURST_UNSURE: a whole burst, but too like noise to be reported by itself
 * @CML_BURST_BAD: a burst, or a second part, that has failed its check
 * @CML_BURST_NONE: no burst: the rest of the sync pattern is missing
 */
enum cml_burst_verdict {
	CML_BURST_MORE,
	CML_BURST_PART,
	CML_BURST_GOOD,
	CML_BURST_UNSURE,
	CML_BURST_BAD,
	CML_BURST_NONE,
};

/**
 * struct cml_candidate - the bits after one sync word
 * @codec: the protocol that the word belongs to
 * @frame: the frame in which the word ended, with that word as its sync word
 * @bits: one in each byte
 * @count: how many
 * @has_part: @burst has a first part that passed its check
 * @burst: what has been decoded
 */
struct cml_candidate {
	const struct cml_burst_codec *codec;
	struct cmlradio_frame frame;
	uint8_t bits[CML_BURST_MAX_BITS];
	size_t count;
	bool has_part;
	struct cmlradio_burst burst;
};

/**
 * struct cml_burst_codec - one protocol
 * @protocol: its &enum cmlradio_burst_protocol
 * @name: for messages
 * @sync: the word that the chip must listen for
 * @spare_sync: another, for when the chip has room; or 0
 * @has_2400: it is also used at 2400 baud
 * @decode: gets the candidate after each bit, and gives a final verdict by
 *	%CML_BURST_MAX_BITS
 * @encode: see cmlradio_burst_encode()
 * @operation: see cmlradio_burst_operation()
 */
struct cml_burst_codec {
	uint32_t protocol;
	const char *name;
	uint16_t sync;
	uint16_t spare_sync;
	bool has_2400;
	enum cml_burst_verdict (*decode)(struct cml_candidate *candidate);
	int (*encode)(const struct cmlradio_burst *burst, uint8_t *bytes);
	const char *(*operation)(const struct cmlradio_burst *burst);
};

extern const struct cml_burst_codec cml_mdc1200_codec;
extern const struct cml_burst_codec cml_fleetsync_codec;
extern const struct cml_burst_codec cml_fms_codec;

/* Reads up to 64 bits that are kept one in each byte, the first highest. */
static inline uint64_t cml_burst_bits(const uint8_t *bits, size_t count)
{
	uint64_t value = 0;

	while (count--)
		value = value << 1 | *bits++;
	return value;
}

/* Writes the low @count bytes of @value, the highest first. Return: the next place. */
static inline uint8_t *cml_burst_put(uint8_t *bytes, uint64_t value, int count)
{
	while (count--)
		*bytes++ = (uint8_t)(value >> (CHAR_BIT * count));
	return bytes;
}

/* Gets each burst, and with @good false each that has failed its check. */
typedef void (*cml_burst_fn)(void *data, const struct cmlradio_frame *frame,
			     const struct cmlradio_burst *burst, bool good);

/**
 * struct cml_burst_rx - finds bursts in the frames of an FFSK stream
 * @protocols: a mask of those that are wanted
 * @found: gets the results
 * @data: for @found
 * @history: the last 16 bits
 * @candidates: the sync words whose bursts are undecided, the oldest first
 * @num_candidates: how many
 * @last_fms: the latest FMS telegram. If it is unsure, it has not been reported.
 * @last_fms_is_unsure: it waits for another that has its ID
 */
struct cml_burst_rx {
	uint32_t protocols;
	cml_burst_fn found;
	void *data;
	uint16_t history;
	struct cml_candidate candidates[CML_BURST_CANDIDATES];
	size_t num_candidates;
	struct cml_candidate last_fms;
	bool last_fms_is_unsure;
};

/* rx.c */
void cml_burst_rx_feed(struct cml_burst_rx *rx, const struct cmlradio_frame *frame,
		       const uint8_t *data);
void cml_burst_rx_flush(struct cml_burst_rx *rx);

/* protocols.c */
/* Return: the protocol among @protocols that has this sync word, or NULL. */
const struct cml_burst_codec *cml_burst_codec_of_sync(uint32_t protocols, uint16_t sync);
int cml_listen_bursts(struct cmlradio_device *dev, uint32_t protocols, uint32_t flags);

#endif /* LIBCMLRADIO_INTERNAL_BURSTS_H */
