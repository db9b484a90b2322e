// SPDX-License-Identifier: GPL-2.0
/* The noise under a tone: what is left of the waveform once the tones are taken out. */
#include <stdlib.h>

#include "analyse.h"
#include "tone.h"

/* After complex.h, so that fftw_complex is C's own type. */
#include <fftw3.h>

#define FFT_SIZE	1024
#define BLOCK		960	/* 50 ms of the speech band, or 800 ms of the sub-audio */
#define HARMONICS	9
#define NEAR_HZ		40
#define STEP_DB		3
#define CLEAN_DB	30	/* no chip notices noise this far under a tone */

/* Samples from @from up to @to, in @x. */
struct block {
	long from;
	long to;
	double x[FFT_SIZE];
};

/* Harmonics go too, because distortion does not move a tone's zero crossings. */
static void subtract(const struct signal *sig, const struct tone *tone, double top_hz,
		     struct block *block)
{
	long from = lmax(block->from, tone->from), to = lmin(block->to, tone->to);

	for (int n = 1; from < to && n <= HARMONICS && n * tone->hz < top_hz; n++) {
		double complex z = probe(sig, n * tone->hz, from, to);
		double turns = n * tone->hz / sig->rate_hz;
		double complex step = phasor(turns);

		z *= phasor(turns * (double)from);
		for (long i = from; i < to; i++) {
			block->x[i - block->from] -= creal(z);
			z = cmul(z, step);
		}
	}
}

/* The power in each bin. Uses up the block. */
static void spectrum(struct block *block, double *bins)
{
	fftw_complex out[FFT_SIZE / 2 + 1];
	fftw_plan plan = fftw_plan_dft_r2c_1d(FFT_SIZE, block->x, out, FFTW_ESTIMATE);
	long length = block->to - block->from;
	double weights = NO_POWER;

	for (long i = 0; i < length; i++) {
		double taper = 1 - cos(2 * M_PI * ((double)i + 0.5) / (double)length);

		block->x[i] *= taper;
		weights += taper * taper;
	}
	fftw_execute(plan);
	fftw_destroy_plan(plan);
	for (int bin = 0; bin <= FFT_SIZE / 2; bin++)
		bins[bin] = 2 * norm2(out[bin]) / weights / FFT_SIZE;
}

/*
 * Recorders cut the bass and add hum, so the sub-audio band's own power would
 * mislead. Take the floor beside the tone, as if it held across the band.
 */
static double rumble_power(double *bins, double bin_hz, const struct band *band, double hz)
{
	long first = lround((hz - NEAR_HZ) / bin_hz), count = lround(2 * NEAR_HZ / bin_hz);

	return median(bins + first, count) / M_LN2 * (band->high_hz - band->low_hz) / bin_hz;
}

/* The noise under @tone in a stretch, or 0 if that is left to a stronger tone. */
static double residue(const struct signal *sig, const struct band *band, const struct tones *tones,
		      const struct tone *tone, struct block *block)
{
	double bins[FFT_SIZE / 2 + 1], bin_hz = sig->rate_hz / FFT_SIZE, sum = 0;
	long middle = (block->from + block->to) / 2;

	for (long i = block->from; i < block->to; i++)
		block->x[i - block->from] = sample_at(sig, i);
	for (const struct tone *t = tones->list; t < tones->list + tones->count &&
	     t->from < block->to; t++) {
		if (t->from <= middle && middle < t->to && t->power > tone->power)
			return 0;
		subtract(sig, t, 1.05 * band->high_hz, block);
	}
	spectrum(block, bins);
	if (band->noise == KIND_RUMBLE)
		return rumble_power(bins, bin_hz, band, tone->hz);
	for (long bin = lround(band->low_hz / bin_hz); bin <= lround(band->high_hz / bin_hz); bin++)
		sum += bins[bin];
	return sum;
}

static struct item *add_item(struct scene *scene, enum kind kind, const struct signal *sig,
			     long from, long to)
{
	double ticks = sig->rate_hz == SUB_RATE_HZ ? 1e3 : 1e4;

	return scene_add(scene, kind, round((double)from / sig->rate_hz * ticks) / ticks,
			 round((double)to / sig->rate_hz * ticks) / ticks);
}

static long block_edge(const struct tone *tone, long index, long blocks)
{
	return tone->from + (long)((int64_t)tone_length(tone) * index / blocks);
}

/* Add @tone, which is one of @tones, and after it the noise under it, in steps of level. */
void add_tone(const struct signal *sig, const struct band *band, const struct tones *tones,
	      const struct tone *tone, struct scene *scene)
{
	struct item *item = add_item(scene, KIND_TONE, sig, tone->from, tone->to);
	long blocks = (tone_length(tone) + BLOCK - 1) / BLOCK;
	double *power = zalloc(blocks, sizeof(double)), tone_db = power_to_db(tone->power);

	item->value = tone->hz;
	item->db = tone_db;
	for (long i = 0; i < blocks; i++) {
		struct block block = {
			.from = block_edge(tone, i, blocks),
			.to = block_edge(tone, i + 1, blocks),
		};

		power[i] = residue(sig, band, tones, tone, &block);
	}
	for (long from = 0, to; from < blocks; from = to) {
		double sum = power[from], db = power_to_db(sum);

		for (to = from + 1; to < blocks; to++) {
			if (fabs(power_to_db(power[to]) - db) > STEP_DB)
				break;
			sum += power[to];
			db = power_to_db(sum / (double)(to + 1 - from));
		}
		if (db < tone_db - CLEAN_DB)
			continue;
		item = add_item(scene, band->noise, sig, block_edge(tone, from, blocks),
				block_edge(tone, to, blocks));
		item->db = db;
		item->under = true;
	}
	free(power);
}
