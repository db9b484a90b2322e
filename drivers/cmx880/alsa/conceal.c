// SPDX-License-Identifier: GPL-2.0
/*
 * Filling a gap in captured voice. Speech and tones repeat themselves, so the gap gets
 * what followed the stretch of the recent past that best matches its two edges.
 */

#include <linux/build_bug.h>
#include <linux/limits.h>
#include <linux/math.h>
#include <linux/minmax.h>

#include "conceal.h"

/* The periods that are tried, in samples: up to 20 ms, for a pitch down to 50 Hz. */
#define CMX880_MIN_LAG		16
#define CMX880_MAX_LAG		160
/* The samples before the gap that must match. */
#define CMX880_MATCH_SAMPLES	8
/* A repeated period soon buzzes, so from 5 ms to 15 ms into a gap it fades to silence. */
#define CMX880_FADE_START	40
#define CMX880_FADE_END		120

static_assert(CMX880_MAX_LAG + CMX880_MATCH_SAMPLES <= CMX880_HISTORY_SAMPLES);

/* The sample that came @age before the gap, counting from 1. */
static int cmx880_past(const struct cmx880_history *history, unsigned int age)
{
	return history->samples[(history->count - age) % CMX880_HISTORY_SAMPLES];
}

static unsigned int cmx880_best_lag(const struct cmx880_history *history, unsigned int count,
				    s16 next)
{
	unsigned int lag, age, distance, least = UINT_MAX, best = CMX880_MIN_LAG;

	for (lag = CMX880_MIN_LAG; least && lag <= CMX880_MAX_LAG; lag++) {
		distance = 2 * abs(next - cmx880_past(history, lag - count % lag));
		for (age = 1; distance < least && age <= CMX880_MATCH_SAMPLES; age++)
			distance += abs(cmx880_past(history, age) -
					cmx880_past(history, age + lag));

		if (distance < least) {
			least = distance;
			best = lag;
		}
	}

	return best;
}

/**
 * cmx880_conceal() - make up the samples of a gap
 * @history: the samples before it
 * @count: its length, at most %CMX880_MAX_GAP
 * @next: the sample after it
 * @store: takes each sample in turn, and may add it to @history
 * @context: the first argument of @store
 */
void cmx880_conceal(const struct cmx880_history *history, unsigned int count, s16 next,
		    void (*store)(void *context, s16 sample), void *context)
{
	unsigned int lag = cmx880_best_lag(history, count, next), i;
	int first_error, last_error, sample, depth;
	s16 period[CMX880_MAX_LAG];

	for (i = 0; i < lag; i++)
		period[i] = cmx880_past(history, lag - i);

	/* What does not match at either edge is spread over the gap, so that there is no step. */
	first_error = cmx880_past(history, 1) - cmx880_past(history, 1 + lag);
	last_error = next - period[count % lag];

	for (i = 0; i < count; i++) {
		sample = first_error * (int)(count - i) + last_error * (int)(i + 1);
		sample = period[i % lag] + sample / (int)(count + 1);
		depth = clamp_t(int, min(i, count - i), CMX880_FADE_START, CMX880_FADE_END);
		sample = sample * (CMX880_FADE_END - depth) / (CMX880_FADE_END - CMX880_FADE_START);
		store(context, clamp_t(int, sample, S16_MIN, S16_MAX));
	}
}
