// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * The chip takes its levels from whatever it took for a frame sync, as if those symbols had
 * all been +3 and -3. After a chance match they are too close together, until its tracking
 * has spread them again. Its quality bits still tell where each symbol lay.
 */
#include "p25.h"

#include <math.h>

/* The most mismatches that the chip counts. */
#define MAX_MISMATCHES	6
/* Data's symbols are on average this much smaller than those that they were taken for. */
#define USUAL_GAIN	0.55F
#define FIRST_SLACK	0.7F
/* In symbols: how quickly the levels are followed, and how long the chip may need. */
#define FOLLOW		24
#define SETTLE		600
/* The quality bits reach no further. */
#define LIMIT		(4 * CML_P25_UNIT - 1)
#define MEAN_SQUARE	(5 * CML_P25_UNIT * CML_P25_UNIT)

/* The means of the symbols that were taken for +3 and -3, with @missing left out at the end. */
static void measure(const int16_t *latest, int missing, float *high, float *low)
{
	int sums[2] = { 0 }, counts[2] = { 0 };

	for (int i = missing; i < CMLRADIO_P25_SYNC_SYMBOLS; i++) {
		bool is_low = cml_p25_sync_level(i - missing) < 0;

		sums[is_low] += latest[i];
		counts[is_low]++;
	}
	*high = (float)sums[0] / (float)counts[0];
	*low = (float)sums[1] / (float)counts[1];
}

bool cml_p25_levels_restart(struct cml_p25_levels *levels, const struct cmlradio_frame *frame,
			    const int16_t *latest)
{
	float high[2], low[2];
	bool missing;

	*levels = (struct cml_p25_levels){ .gain = 1, .slack = FIRST_SLACK };
	if (!latest) {
		if (frame->sync_errors > MAX_MISMATCHES)
			levels->gain = USUAL_GAIN;
		return false;
	}

	/* The chip passes symbols on in pairs, and drops a half pair at a sync. */
	measure(latest, 0, &high[0], &low[0]);
	measure(latest, 1, &high[1], &low[1]);
	missing = high[1] - low[1] > high[0] - low[0];
	levels->gain = (high[missing] - low[missing]) / (6 * CML_P25_UNIT);
	levels->offset = (high[missing] + low[missing]) / 2;
	return missing;
}

static float within(float value, float centre, float reach)
{
	return fminf(fmaxf(value, centre - reach), centre + reach);
}

int cml_p25_levels_correct(struct cml_p25_levels *levels, int symbol)
{
	int corrected;
	float miss;

	levels->slack -= levels->slack / SETTLE;
	levels->gain = within(levels->gain, 1, levels->slack);
	levels->offset = within(levels->offset, 0, 2 * CML_P25_UNIT * levels->slack);
	if (abs(symbol) >= LIMIT)
		return symbol > 0 ? 3 * CML_P25_UNIT : -3 * CML_P25_UNIT;

	corrected = (int)within(levels->gain * (float)symbol + levels->offset, 0, LIMIT);
	miss = (float)(cml_p25_level(cml_p25_dibit(corrected)) - corrected) / FOLLOW;
	levels->offset += miss;
	levels->gain += miss * (float)symbol / MEAN_SQUARE;
	return corrected;
}
