/* SPDX-License-Identifier: GPL-2.0 */
/* Filling a gap in captured voice. */
#ifndef _CMX880_CONCEAL_H
#define _CMX880_CONCEAL_H

#include <linux/types.h>

#define CMX880_HISTORY_SAMPLES	256
/* The longest gap, four seconds, for which the arithmetic fits an int. */
#define CMX880_MAX_GAP		32767U

/* The latest samples, in a ring. */
struct cmx880_history {
	s16 samples[CMX880_HISTORY_SAMPLES];
	unsigned int count;
};

static inline void cmx880_history_add(struct cmx880_history *history, s16 sample)
{
	history->samples[history->count++ % CMX880_HISTORY_SAMPLES] = sample;
}

void cmx880_conceal(const struct cmx880_history *history, unsigned int count, s16 next,
		    void (*store)(void *context, s16 sample), void *context);

#endif
