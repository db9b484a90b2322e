/* SPDX-License-Identifier: GPL-2.0 */
/* The CMX880's streams of words. The model's pattern counts up, so that a gap shows. */
#ifndef BENCH_STREAM_H
#define BENCH_STREAM_H

#include "bench.h"

#define CMX880_CHIP_SELECT	4

#define CMX880_INPUT_PATH	0xb0
#define CMX880_OUTPUT_PATH	0xb1
#define CMX880_TX_MODE		0xc1
#define CMX880_RX_MODE		0xc2
#define CMX880_TX_DATA		0xc3
#define CMX880_RX_DATA		0xc5
#define CMX880_STATUS		0xc6
#define CMX880_IRQ_MASK		0xce
#define CMX880_FLAG_TX_DATA	0x0010
#define CMX880_FLAG_RX_DATA	0x0008

/* The most error that the datasheet allows the crystal. */
#define CMX880_CRYSTAL_PPM	100

#define VOICE_RATE_HZ		8000
#define VOICE_PERIOD_FRAMES	160
#define VOICE_PERIODS		25

struct stream;

/* The host's end of a stream. Each call of @move blocks, and moves some words. */
struct host {
	void (*start)(struct stream *stream);
	void (*move)(struct stream *stream);
	void (*stop)(struct stream *stream);
};

struct stream_kind {
	bool voice;
	bool receives;
	bool sends;
	unsigned int words_per_s;	/* in each direction */
	unsigned int cpu_percent;	/* the target, against the first baseline */
	const struct host *driver;
};

struct stream {
	const struct stream_kind *kind;
	int fd;				/* of the radio, or of the interrupt line */
	int data_fd;
	int play_fd;
	int refused;			/* an errno, if the driver refused or ended it */
	uint16_t next;			/* the word to send */
	uint16_t due;			/* the word to receive */
	uint16_t last;
	bool counting;
	int64_t wrong;			/* words out of place, since the last that was not */
	int64_t skipped;		/* words that the host did not get */
};

extern const struct stream_kind voice_rx, voice_tx, voice_duplex, c4fm_rx, c4fm_tx;
/* A stream runs under load for the time in which so many words are received. */
extern int64_t long_run_words;

/* stream.c */
void stream_received(struct stream *stream, uint16_t word);
void stream_received_in_time(struct stream *stream, uint16_t word);
void stream_measure(const struct stream_kind *kind, const struct host *host, int64_t length_ns,
		    bool costs, struct figures *figures);
void stream_set_crystal(int ppm);
int64_t stream_short_run_ns(const struct run *run);
void stream_judge_losses(struct run *run, bool promised);
void stream_case(struct run *run);

/* stream-spidev.c and stream-paced.c: the baselines */
void spidev_put(int fd, uint8_t address, uint16_t value);
void spidev_open(struct stream *stream);
void spidev_stop(struct stream *stream);
void stream_spidev(struct run *run);
void stream_paced(struct run *run);

/* voice.c: returns the prepared PCM device, or a negative errno if the driver refuses. */
int voice_open(bool playback, bool xruns);

#endif
