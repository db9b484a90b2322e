// SPDX-License-Identifier: GPL-2.0
/* Four-level symbols at 4800 a second, from a discriminator that hears C4FM or CQPSK. */
#include <stdlib.h>
#include <string.h>

#include "analyse.h"
#include "clock.h"

#define BAUD		4800
#define PERIOD		4	/* AUDIO_RATE_HZ / BAUD */
#define TAPS		32
#define CUTOFF_HZ	3900.0
#define CLOCK_SPAN	120
#define LEVEL_SPAN	60
#define BLOCK		48	/* symbols that are tested together for being a tone */
#define MIN_FIT		0.12F	/* 1 is a symbol right on its level, and noise averages 0 */
#define SEED_FIT	0.2F	/* where a burst is found; FFSK comes close to MIN_FIT */
#define MIN_SUM		50
#define MAX_DIP		60
#define IDLE_COST	0.1F
#define MAX_PAD		24
#define SEED_SYMBOLS	128
#define TURN		8.0F	/* units in a whole turn of the carrier's phase */
#define EQ_TAPS		7
#define EQ_GAIN		0.05F
#define SHIFT_GAIN	0.08F	/* quick enough for the wander that AC coupling causes */

/* Takes sampled symbols to units, and undoes what the recording's filters did to them. */
struct equaliser {
	float shift;
	float scale;
	float taps[EQ_TAPS];
};

/* Integrate and dump, which undoes the sender's shaping, and a cut above the signal's band. */
static void design_receiver(float *taps)
{
	const int steps = 16;

	for (int i = 0; i < TAPS; i++) {
		taps[i] = 0;
		for (int s = 0; s < steps; s++)
			taps[i] += (float)lowpass_tap(i - TAPS / 2.0 +
						      PERIOD * ((s + 0.5) / steps - 0.5),
						      CUTOFF_HZ / AUDIO_RATE_HZ, 12) / (float)steps;
	}
}

/* Only the band around half the symbol rate carries timing; the rest adds jitter. */
static struct strobes find_clock(const struct signal *audio)
{
	struct signal edge = signal_like(audio);
	float taps[2 * TAPS];
	struct strobes clock;

	for (int i = 0; i < 2 * TAPS; i++)
		taps[i] = (float)(lowpass_tap(i - TAPS, 400.0 / AUDIO_RATE_HZ, TAPS) *
				  cos(M_PI * (i - TAPS) * BAUD / AUDIO_RATE_HZ));
	for (long n = 0; n < audio->count; n++) {
		float x = filter_at(audio, n - TAPS, taps, ARRAY_SIZE(taps));

		edge.x[n] = x * x;
	}
	/*
	 * Normalise, so that loud noise beside a burst weighs no more than the burst.
	 * Use the whole band's power, so that a preamble or a field of zeros has no
	 * weight.
	 */
	for (long from = 0; from < audio->count; from += (long)BLOCK * PERIOD) {
		long to = lmin(from + (long)BLOCK * PERIOD, audio->count);
		float sum = (float)EPSILON;

		for (long n = lmax(from - TAPS, 0); n < lmin(to + TAPS, audio->count); n++)
			sum += audio->x[n] * audio->x[n];
		for (long n = from; n < to; n++)
			edge.x[n] /= sum;
	}
	clock = recover_clock(&edge, BAUD, CLOCK_SPAN);
	free(edge.x);
	return clock;
}

static float nearest_level(float y)
{
	return y > 0 ? (y > 2 ? 3 : 1) : (y < -2 ? -3 : -1);
}

/*
 * How far a symbol lies from its level. Where CQPSK passes near zero, or on a click, the
 * phase may go the long way round, and -3 arrives as +5. A chip gets that symbol wrong, but
 * it is no sign that the signal has gone or its level has changed.
 */
static float miss_of(float y)
{
	float turned = fabsf(y) > TURN / 2 ? y - copysignf(TURN, y) : y;

	return turned - nearest_level(turned);
}

static float fit(float y)
{
	float miss = fabsf(miss_of(y));

	return miss < 1 ? 1 - 2 * miss : -1;
}

/* Shift and scale the symbols in place, so that their levels lie at -3, -1, 1 and 3. */
static void track_levels(float *y, long count)
{
	float *shift = zalloc(count, sizeof(float)), *size = zalloc(count, sizeof(float));
	float *wanted = zalloc(count, sizeof(float));
	float silence = (float)db_to_power(SILENCE_DB);

	/* First as if all four were equally common, then by the levels that they seem to be. */
	for (long k = 0; k < count; k++)
		shift[k] = y[k];
	smooth(shift, count, 8 * LEVEL_SPAN);
	for (long k = 0; k < count; k++) {
		y[k] -= shift[k];
		size[k] = y[k] * y[k];
	}
	smooth(size, count, LEVEL_SPAN);
	for (long k = 0; k < count; k++)
		y[k] *= sqrtf(5 / (size[k] + silence));

	for (int pass = 0; pass < 4; pass++) {
		for (long k = 0; k < count; k++) {
			float level = nearest_level(y[k]);

			shift[k] = y[k] - level;
			size[k] = y[k] * level;
			wanted[k] = level * level;
		}
		smooth(shift, count, LEVEL_SPAN);
		smooth(size, count, LEVEL_SPAN);
		smooth(wanted, count, LEVEL_SPAN);
		for (long k = 0; k < count; k++)
			y[k] = (y[k] - shift[k]) * wanted[k] / (size[k] + 0.01F);
	}
	free(shift);
	free(size);
	free(wanted);
}

/* Samples of a sine can fall on four levels too, but each follows from those beside it. */
static bool is_predictable(const float *y, long count)
{
	double own = 0, sides = 0, both = 0;

	for (long k = 1; k < count - 1; k++) {
		double side = y[k - 1] + y[k + 1];

		own += y[k] * y[k];
		sides += side * side;
		both += side * y[k];
	}
	return sides - both * both / (own + EPSILON) < 0.35 * own + EPSILON;
}

static float *score_symbols(const float *y, long count)
{
	float *scores = zalloc(count, sizeof(float));

	for (long from = 0; from < count; from += BLOCK) {
		long to = lmin(from + BLOCK, count);
		bool tone = is_predictable(y + from, to - from);

		for (long k = from; k < to; k++)
			scores[k] = (tone ? 0 : fit(y[k])) - SEED_FIT;
	}
	return scores;
}

static bool uses_all_levels(const float *y, struct run run)
{
	long counts[4] = { 0 };

	for (long k = run.from; k < run.to; k++)
		counts[(int)(nearest_level(y[k]) + 3) / 2]++;
	return 25 * lmin(lmin(counts[0], counts[1]), lmin(counts[2], counts[3])) >
	       run.to - run.from;
}

/* One symbol through the equaliser, which then learns from the level that it came nearest. */
static float equalise(struct equaliser *eq, const struct signal *raw, long k)
{
	float in[EQ_TAPS], out = 0, power = EQ_TAPS * 5, miss;

	for (int i = 0; i < EQ_TAPS; i++) {
		in[i] = (sample_at(raw, k + i - EQ_TAPS / 2) - eq->shift) * eq->scale;
		out += eq->taps[i] * in[i];
		power += in[i] * in[i];
	}
	miss = fmaxf(fminf(miss_of(out), 1), -1);
	for (int i = 0; i < EQ_TAPS; i++)
		eq->taps[i] -= EQ_GAIN * miss * in[i] / power;
	eq->shift += SHIFT_GAIN * miss / eq->scale;
	return out;
}

/* The middle of the stretch in @run that fits best. */
static long best_place(const float *scores, struct run run)
{
	double sum = 0, best = -INFINITY;
	long place = (run.from + run.to) / 2;

	for (long k = run.from; k < lmin(run.to, run.from + 16L * SEED_SYMBOLS); k++) {
		sum += scores[k];
		if (k < run.from + SEED_SYMBOLS)
			continue;
		sum -= scores[k - SEED_SYMBOLS];
		if (sum > best) {
			best = sum;
			place = k - SEED_SYMBOLS / 2;
		}
	}
	return place;
}

/* Start from the straight line that takes @raw to the levels @y just before @place. */
static struct equaliser train(const struct signal *raw, const float *y, long place)
{
	long from = lmax(place - SEED_SYMBOLS / 2, 0);
	double n = (double)(place - from), sx = 0, sy = 0, sxy = 0, syy = 0, unit;
	struct equaliser eq = { .taps[EQ_TAPS / 2] = 1 };

	for (long k = from; k < place; k++) {
		double level = nearest_level(y[k]);

		sx += raw->x[k];
		sy += level;
		sxy += raw->x[k] * level;
		syy += level * level;
	}
	unit = fmax((n * sxy - sx * sy) / (n * syy - sy * sy + EPSILON), EPSILON);
	eq.scale = (float)(1 / unit);
	eq.shift = (float)((sx - unit * sy) / n);
	for (int pass = 0; pass < 4; pass++) {
		for (long k = from; k < place; k++)
			equalise(&eq, raw, k);
	}
	return eq;
}

/*
 * Read symbols into @out from @start towards @limit for as long as they fit,
 * and return where that ends. Unlike track_levels(), this is misled neither by
 * data that favours one level nor by what lies outside the burst.
 */
static long follow(struct equaliser eq, const struct signal *raw, float *out, long start,
		   long limit)
{
	long step = limit > start ? 1 : -1, end = start, k;
	double sum = 0, best = 0;

	for (k = start; k != limit && sum > best - MAX_DIP; k += step) {
		long block = lmin(lmax(k - BLOCK / 2, 0), raw->count - BLOCK);

		out[k] = equalise(&eq, raw, k);
		/* A tone or silence proves nothing, but a field of zeros looks the same. */
		sum += is_predictable(raw->x + block, BLOCK) ? -IDLE_COST : fit(out[k]) - MIN_FIT;
		if (sum > best) {
			best = sum;
			end = k + step;
		}
	}
	return end + step * lmin(labs(k - end), MAX_PAD);
}

static double run_power(const struct signal *audio, const struct strobes *clock, long from, long to)
{
	return mean_power(audio, lround(clock->at[from] - PERIOD / 2.0),
			  lround(clock->at[to - 1] + PERIOD / 2.0));
}

static void add_burst(const struct signal *audio, const struct strobes *clock, const float *y,
		      struct run run, struct scene *scene)
{
	struct item like = {
		.kind = KIND_C4FM,
		.db = power_to_db(run_power(audio, clock, run.from, run.to)),
	};
	char *digits = zalloc(2 * (run.to - run.from) + 1, 1);

	for (long k = run.from; k < run.to; k++)
		snprintf(digits + 2 * (k - run.from), 3, "%02x",
			 (uint8_t)lmin(lmax(lroundf(y[k] * C4FM_UNIT), INT8_MIN), INT8_MAX));
	add_symbols(scene, &like, clock, run, digits);
	free(digits);
}

/* Sample the receive filter's output, which is worked out only where it is needed. */
static void sample_symbols(const struct signal *audio, const struct strobes *clock, float *y)
{
	float taps[TAPS], near[4];
	struct signal around = { .x = near, .count = ARRAY_SIZE(near) };

	design_receiver(taps);
	for (long k = 0; k < clock->count; k++) {
		long first = (long)clock->at[k] - 1;

		for (long i = 0; i < around.count; i++)
			near[i] = filter_at(audio, first + i - TAPS / 2, taps, TAPS);
		y[k] = (float)interpolate(&around, clock->at[k] - (double)first);
	}
}

void find_c4fm(const struct signal *audio, struct scene *scene)
{
	struct strobes clock = find_clock(audio);
	struct signal raw = { zalloc(clock.count, sizeof(float)), clock.count, BAUD };
	float *y = zalloc(clock.count, sizeof(float)), *scores;
	struct run run = { 0 };
	long earliest = 0;

	sample_symbols(audio, &clock, raw.x);
	memcpy(y, raw.x, clock.count * sizeof(float));
	track_levels(y, clock.count);
	scores = score_symbols(y, clock.count);
	while (next_run(scores, clock.count, MIN_SUM, MAX_DIP, &run)) {
		long place = best_place(scores, run);
		struct equaliser eq;
		struct run burst;

		if (!uses_all_levels(y, run))
			continue;
		eq = train(&raw, y, place);
		burst.from = follow(eq, &raw, y, place - 1, earliest - 1) + 1;
		burst.to = follow(eq, &raw, y, place, clock.count);
		run.to = lmax(burst.to, place + SEED_SYMBOLS / 2);
		if (burst.to - burst.from < SEED_SYMBOLS || !uses_all_levels(y, burst))
			continue;
		earliest = burst.to;
		add_burst(audio, &clock, y, burst, scene);
	}
	free(scores);
	free(y);
	free(raw.x);
	free(clock.at);
}
