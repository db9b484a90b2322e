// SPDX-License-Identifier: GPL-2.0
/*
 * FFSK is minimum-shift keying: against a carrier midway between its two
 * tones, each bit turns the phase a quarter back (1) or forward (0).
 */
#include <stdlib.h>

#include "analyse.h"
#include "clock.h"

#define OVERSAMPLE	4	/* baseband samples for each bit */
#define FILTER_BITS	6
#define MAX_TAPS	(FILTER_BITS * AUDIO_RATE_HZ / 1200)
#define BANDWIDTH	0.6	/* of the baud rate, to each side of the carrier */
#define CLOCK_SPAN	10
#define MIN_FIT		0.3F	/* 1 is a perfect quarter turn, and noise averages 0 */
#define MIN_SUM		16
#define MAX_DIP		12
#define MIN_CHANGES	10
#define MAX_PAD		8

/* The signal's positive frequencies around the carrier, not shifted down. */
struct baseband {
	struct signal re;
	struct signal im;
	double complex unturn;	/* takes out the carrier's own turn over one bit */
};

static struct baseband filter(const struct signal *audio, int baud)
{
	long period = AUDIO_RATE_HZ / baud, count = FILTER_BITS * period;
	long step = period / OVERSAMPLE, half = count / 2;
	double carrier_hz = 1200 + baud / 4.0;
	float re[MAX_TAPS], im[MAX_TAPS];
	struct baseband bb = { .unturn = phasor(-carrier_hz / baud) };

	for (long i = 0; i < count; i++) {
		double offset = (double)(i - half);
		double complex tap = phasor(-carrier_hz / AUDIO_RATE_HZ * offset) *
				     lowpass_tap(offset, BANDWIDTH / (double)period, (double)half);

		re[i] = (float)creal(tap);
		im[i] = (float)cimag(tap);
	}
	bb.re = (struct signal) { .count = audio->count / step, .rate_hz = OVERSAMPLE * baud };
	bb.im = bb.re;
	bb.re.x = zalloc(bb.re.count, sizeof(float));
	bb.im.x = zalloc(bb.im.count, sizeof(float));
	for (long n = 0; n < bb.re.count; n++) {
		bb.re.x[n] = filter_at(audio, n * step - half, re, count);
		bb.im.x[n] = filter_at(audio, n * step - half, im, count);
	}
	return bb;
}

/* Replace each sample by the turn over the bit that is centred on it, of size 1 at most. */
static void to_turns(struct baseband *bb)
{
	double silence = pow(db_to_rms(SILENCE_DB), 2) / 8;
	double complex past[OVERSAMPLE] = { 0 };

	for (long n = 0; n < bb->re.count + OVERSAMPLE / 2; n++) {
		double complex now = CMPLX(sample_at(&bb->re, n), sample_at(&bb->im, n));
		double complex before = past[n % OVERSAMPLE];
		double complex turn = cmul(cmul(now, conj(before)), bb->unturn);
		double size = (norm2(now) + norm2(before)) / 2 + silence;

		past[n % OVERSAMPLE] = now;
		if (n < OVERSAMPLE / 2)
			continue;
		bb->re.x[n - OVERSAMPLE / 2] = (float)(creal(turn) / size);
		bb->im.x[n - OVERSAMPLE / 2] = (float)(cimag(turn) / size);
	}
}

static double bit_power(const struct signal *audio, const struct strobes *clock, long from, long to)
{
	double scale = AUDIO_RATE_HZ / clock->rate_hz;

	return mean_power(audio, lround((clock->at[from] - OVERSAMPLE / 2.0) * scale),
			  lround((clock->at[to - 1] + OVERSAMPLE / 2.0) * scale));
}

/* Noise can spoil a burst's outer bits, so take a few more, but none from silence. */
static struct run settle_ends(const struct signal *audio, const struct strobes *clock,
			      struct run run, long earliest)
{
	double least = bit_power(audio, clock, run.from, run.to) / 8;

	for (int i = 0; i < MAX_PAD && run.from > earliest &&
	     bit_power(audio, clock, run.from - 1, run.from) > least; i++)
		run.from--;
	for (int i = 0; i < MAX_PAD && run.to < clock->count &&
	     bit_power(audio, clock, run.to, run.to + 1) > least; i++)
		run.to++;
	for (int i = 0; i < MAX_PAD && bit_power(audio, clock, run.from, run.from + 1) < least; i++)
		run.from++;
	for (int i = 0; i < MAX_PAD && bit_power(audio, clock, run.to - 1, run.to) < least; i++)
		run.to--;
	return run;
}

/* A steady tone near either frequency fits well too, but has no well-formed changes. */
static bool is_data(const char *bits, const float *scores, struct run run)
{
	long changes = 0, last = run.from;

	for (long i = run.from + 1; i < run.to; i++) {
		if (bits[i] == bits[i - 1])
			continue;
		changes += i - last <= 10 && scores[i] > 0 && scores[i - 1] > 0;
		last = i;
	}
	return changes >= MIN_CHANGES;
}

void find_ffsk(const struct signal *audio, int baud, struct scene *scene)
{
	struct item like = { .kind = KIND_FFSK, .value = baud };
	struct baseband bb = filter(audio, baud);
	struct signal *fit = &bb.re;
	struct strobes clock;
	struct run run = { 0 };
	long earliest = 0;
	float *scores;
	char *bits;

	to_turns(&bb);
	for (long n = 0; n < fit->count; n++)
		fit->x[n] = bb.im.x[n] * bb.im.x[n] - bb.re.x[n] * bb.re.x[n];
	clock = recover_clock(fit, baud, CLOCK_SPAN);
	scores = zalloc(clock.count, sizeof(float));
	bits = zalloc(clock.count, 1);
	for (long i = 0; i < clock.count; i++) {
		scores[i] = (float)interpolate(fit, clock.at[i]) - MIN_FIT;
		bits[i] = interpolate(&bb.im, clock.at[i]) < 0 ? '1' : '0';
	}
	while (next_run(scores, clock.count, MIN_SUM, MAX_DIP, &run)) {
		if (!is_data(bits, scores, run))
			continue;
		run = settle_ends(audio, &clock, run, earliest);
		earliest = run.to;
		like.db = power_to_db(bit_power(audio, &clock, run.from, run.to));
		add_symbols(scene, &like, &clock, run, bits + run.from);
	}
	free(bits);
	free(scores);
	free(clock.at);
	free(bb.re.x);
	free(bb.im.x);
}
