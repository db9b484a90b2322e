// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * Signals of two tones at once. A counter measures one of the two if the other is weaker
 * or outside its band, so they must be recognised by that one's frequency and length.
 */
#include "paging.h"

#include <math.h>

/* The FX803's rated error. */
#define MEASURED_PPM		5000

/* German siren calls last 5 s, and a group call 8 s. */
#define MAX_SIREN_NS		(6 * NS_PER_S)

/* Quick Call I sends two pairs of about a second each. Its tones are a geometric series. */
#define MAX_PAIR_NS		(1600 * NS_PER_MS)
#define FIRST_PAIR_MILLIHZ	346700
#define PAIR_STEP_DECADES	0.015
#define NUM_PAIR_TONES		36

static const uint32_t siren_millihz[] = { 675000, 825000, 1240000, 1860000 };

bool cml_may_be_siren(const struct cml_page_tone *tone)
{
	for (size_t i = 0; i < ARRAY_SIZE(siren_millihz); i++)
		if (cml_offset_ppm(tone->millihz, siren_millihz[i]) <= MEASURED_PPM)
			return cml_page_tone_ns(tone) <= MAX_SIREN_NS;
	return false;
}

bool cml_may_be_two_plus_two(const struct cml_page_tone *tone)
{
	double step = round(log10((double)tone->millihz / FIRST_PAIR_MILLIHZ) / PAIR_STEP_DECADES);

	return step >= 0 && step < NUM_PAIR_TONES && cml_page_tone_ns(tone) <= MAX_PAIR_NS &&
	       cml_offset_ppm(tone->millihz,
			      (uint32_t)(FIRST_PAIR_MILLIHZ * pow(10, step * PAIR_STEP_DECADES))) <=
		       MEASURED_PPM;
}
