/* SPDX-License-Identifier: GPL-2.0 */
/* The CMX880's streams of words. The model's pattern counts up, so that a gap shows. */
#ifndef BENCH_STREAM_H
#define BENCH_STREAM_H

#include "bench.h"

#define CMX880_STATUS	0xc6
#define CMX880_RX_DATA	0xc5
#define CMX880_TX_DATA	0xc3

struct stream;

/* The host's end of a stream. Each call of @move blocks, and moves some words. */
struct host {
	void (*start)(struct stream *stream);
	void (*move)(struct stream *stream);
	void (*stop)(struct stream *stream);
};

struct stream_kind {
	bool voice;
	bool sends;
	unsigned int words_per_s;
	const struct host *driver;
};

struct stream {
	const struct stream_kind *kind;
	int fd;				/* of the radio, or of the interrupt line */
	int data_fd;
	uint16_t next;			/* the word that is due */
	bool counting;
	int64_t skipped;		/* words that the host did not get */
};

extern const struct stream_kind voice_rx, voice_tx, c4fm_rx, c4fm_tx;
/* A stream runs under load for the time in which so many words are received. */
extern int64_t long_run_words;

void stream_received(struct stream *stream, uint16_t word);
void stream_measure(const struct stream_kind *kind, const struct host *host, int64_t length_ns,
		    bool costs, struct figures *figures);
int64_t stream_short_run_ns(const struct run *run);
void stream_case(struct run *run);
void stream_spidev(struct run *run);

#endif
