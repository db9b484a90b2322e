/* SPDX-License-Identifier: GPL-2.0 */
#ifndef CMLSIM_FFSK_H
#define CMLSIM_FFSK_H

#include "analyse.h"

/* What a radio has done to the audio: 6 dB an octave, either way. */
enum emphasis {
	FLAT,
	PRE_EMPHASISED,
	DE_EMPHASISED,
	EMPHASES
};

/**
 * struct burst - one reading of a stretch of FFSK
 * @baud: the rate at which it was read
 * @emphasis: what was undone first
 * @start_s: when it begins
 * @end_s: when it ends
 * @merit_s: its length, weighted by how well each bit fits
 * @items: its bits, and the noise under them
 */
struct burst {
	int baud;
	enum emphasis emphasis;
	double start_s;
	double end_s;
	double merit_s;
	struct scene items;
};

struct bursts {
	struct burst *list;
	size_t count;
};

void read_ffsk(const struct signal *audio, const struct signal *level, const struct burst *like,
	       struct bursts *bursts);

#endif
