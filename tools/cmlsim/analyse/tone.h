/* SPDX-License-Identifier: GPL-2.0 */
#ifndef CMLSIM_TONE_H
#define CMLSIM_TONE_H

#include "../common/dsp.h"
#include "../common/scene.h"

#define HOPS_PER_WINDOW	8
#define MAX_PEAKS	6

/**
 * struct band - where and how finely to look for tones
 * @window: samples in each spectrum, a multiple of 24; all times scale with it
 * @low_hz: the lowest frequency
 * @high_hz: the highest
 * @peaks: how many tones there can be at once
 * @min_peak: the least power of a peak, against the strongest
 * @min_purity: a tone's least share of the band's power, stronger tones aside
 * @min_snr: what a tone of one window must have over the spectrum beside it;
 *	longer ones need less
 * @min_length: the shortest tone, in samples
 * @min_power: the weakest
 * @noise: the kind of item for the noise in this band
 */
struct band {
	long window;
	double low_hz;
	double high_hz;
	int peaks;
	double min_peak;
	double min_purity;
	double min_snr;
	long min_length;
	double min_power;
	enum kind noise;
};

/* A steady sine from sample @from up to @to. @purity and @snr are as in struct band. */
struct tone {
	long from;
	long to;
	double hz;
	double power;
	double purity;
	double snr;
	double wobble;	/* set by drop_speech() */
	bool dropped;
};

struct tones {
	struct tone *list;
	size_t count;
};

static inline long tone_length(const struct tone *tone)
{
	return tone->to - tone->from;
}

static inline long tone_overlap(const struct tone *a, const struct tone *b)
{
	return lmin(a->to, b->to) - lmax(a->from, b->from);
}

static inline bool near_hz(double a, double b, double tolerance)
{
	return fabs(a - b) <= tolerance * b;
}

void tones_add(struct tones *tones, const struct tone *tone);
void tones_tidy(struct tones *tones);
void tone_measure(const struct signal *sig, long window, struct tone *tone);
struct tones trace_ridges(const struct signal *sig, const struct band *band, float *band_power);
struct tones find_tones(const struct signal *sig, const struct band *band, float *band_power);
void drop_speech(const struct signal *sig, struct tones *tones);
void add_tone(const struct signal *sig, const struct band *band, const struct tones *tones,
	      const struct tone *tone, struct scene *scene);

#endif
