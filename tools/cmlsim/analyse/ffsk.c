// SPDX-License-Identifier: GPL-2.0
/*
 * FFSK is minimum-shift keying: against a carrier midway between its two
 * tones, each bit turns the phase a quarter back (1) or forward (0).
 */
#include <stdlib.h>
#include <string.h>

#include "clock.h"
#include "ffsk.h"

#define OVERSAMPLE	4	/* baseband samples for each bit */
#define FILTER_BITS	6
#define MAX_TAPS	(FILTER_BITS * AUDIO_RATE_HZ / 1200)
#define BANDWIDTH	0.6	/* of the baud rate, to each side of the carrier */
#define CLOCK_SPAN	10
#define MIN_FIT		0.2F	/* 1 is a perfect quarter turn, and noise averages 0 */
#define MIN_SUM		14
#define MAX_DIP		12
#define MIN_CHANGES	4
#define CHANGE_LEAK	0.05
#define STATES		4	/* the last two bits */
#define MEMORY		0.7	/* how much of the phase reference outlasts a bit */
#define MAX_PAD		8
#define MAX_TRIM	256
#define TRIM_RATIO	10
#define BEAT_LAGS	(48L * OVERSAMPLE)
#define MAX_BEAT	0.3
#define NOISE_BITS	256	/* noise is measured over up to this many */
#define NOISE_BAUDS	1.1	/* the filter's noise bandwidth, against the baud rate */
#define NOISE_HZ	5000	/* the bandwidth in which a scene gives noise */
#define CLEAN_RATIO	100	/* at 20 dB, no chip gets a bit in 10^8 wrong */

/* Passes the positive frequencies around the carrier, without shifting them down. */
struct filter {
	float re[MAX_TAPS];
	float im[MAX_TAPS];
	long count;
	long period;	/* audio samples for each bit */
	double carrier_hz;
};

struct baseband {
	double complex unturn;	/* takes out the carrier's own turn over one bit */
	struct signal re;
	struct signal im;
	float *power;
};

/* A guess at the bits so far, and the phase at which they expect the next to begin. */
struct path {
	double match;
	double complex phase;
};

static void design(struct filter *f, int baud)
{
	f->period = AUDIO_RATE_HZ / baud;
	f->count = FILTER_BITS * f->period;
	f->carrier_hz = 1200 + baud / 4.0;
	for (long i = 0; i < f->count; i++) {
		double half = (double)f->count / 2, offset = (double)i - half;
		double complex tap = phasor(-f->carrier_hz / AUDIO_RATE_HZ * offset) *
				     lowpass_tap(offset, BANDWIDTH / (double)f->period, half);

		f->re[i] = (float)creal(tap);
		f->im[i] = (float)cimag(tap);
	}
}

static double complex filtered(const struct signal *audio, const struct filter *f, long n)
{
	return CMPLX(filter_at(audio, n - f->count / 2, f->re, f->count),
		     filter_at(audio, n - f->count / 2, f->im, f->count));
}

static struct baseband filter_all(const struct signal *audio, const struct filter *f, int baud)
{
	struct baseband bb = { .unturn = phasor(-f->carrier_hz / baud) };
	long step = f->period / OVERSAMPLE;

	bb.re = (struct signal) { .count = audio->count / step, .rate_hz = OVERSAMPLE * baud };
	bb.im = bb.re;
	bb.re.x = zalloc(bb.re.count, sizeof(float));
	bb.im.x = zalloc(bb.im.count, sizeof(float));
	bb.power = zalloc(bb.re.count, sizeof(float));
	for (long n = 0; n < bb.re.count; n++) {
		double complex z = filtered(audio, f, n * step);

		bb.re.x[n] = (float)creal(z);
		bb.im.x[n] = (float)cimag(z);
		bb.power[n] = (float)norm2(z);
	}
	return bb;
}

/* Replace each sample by the turn over the bit that is centred on it, of size 1 at most. */
static void to_turns(struct baseband *bb)
{
	double silence = db_to_power(SILENCE_DB) / 8;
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

/*
 * Scores take no account of level, so a run may reach into the faint hiss beside a burst.
 * In a short burst, that step in power would pass for a beat.
 */
static struct run trim_hiss(const struct signal *audio, const struct strobes *clock, struct run run)
{
	double least = bit_power(audio, clock, run.from, run.to) / TRIM_RATIO;

	for (int i = 0; i < MAX_TRIM && run.to - run.from > MIN_SUM &&
	     bit_power(audio, clock, run.from, run.from + 1) < least; i++)
		run.from++;
	for (int i = 0; i < MAX_TRIM && run.to - run.from > MIN_SUM &&
	     bit_power(audio, clock, run.to - 1, run.to) < least; i++)
		run.to--;
	return run;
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

/* How the bit centred on audio sample @centre matches a 0 and a 1, with its phase at its start. */
static void correlate(const struct signal *audio, const struct filter *f, double centre,
		      double complex *match)
{
	double start = centre - (double)f->period / 2, size = EPSILON;

	match[0] = 0;
	match[1] = 0;
	for (int i = 0; i < OVERSAMPLE; i++) {
		long n = lround(start + (i + 0.5) * (double)f->period / OVERSAMPLE);
		double complex turn = phasor(((double)n - start) / (double)f->period / 4);
		double complex z = filtered(audio, f, n) *
				   phasor(-f->carrier_hz / AUDIO_RATE_HZ * (double)n);

		match[0] += z * conj(turn);
		match[1] += z * turn;
		size += sqrt(norm2(z));
	}
	match[0] /= size;
	match[1] /= size;
}

/*
 * The phase runs on from bit to bit, so a Viterbi search for the best sequence
 * makes far fewer errors than deciding each bit alone.
 */
static void read_bits(const struct signal *audio, const struct filter *f,
		      const struct strobes *clock, struct run run, char *bits)
{
	unsigned char *came_from = zalloc(run.to - run.from, STATES);
	struct path paths[STATES] = { 0 }, next[STATES];
	int state = 0;

	for (long k = 0; k < run.to - run.from; k++) {
		double complex match[2];

		correlate(audio, f, clock->at[run.from + k] * AUDIO_RATE_HZ / clock->rate_hz,
			  match);
		for (int s = 0; s < STATES; s++)
			next[s] = (struct path) { .match = -INFINITY };
		for (int branch = 0; branch < 2 * STATES; branch++) {
			struct path path = paths[branch / 2];
			double complex sum = path.phase + match[branch & 1];

			path.match += sqrt(norm2(sum)) - sqrt(norm2(path.phase));
			path.phase = sum * (branch & 1 ? -I : I) * MEMORY;
			if (path.match > next[branch % STATES].match) {
				next[branch % STATES] = path;
				came_from[k * STATES + branch % STATES] = branch / 2;
			}
		}
		memcpy(paths, next, sizeof(paths));
	}
	for (int s = 1; s < STATES; s++)
		state = paths[s].match > paths[state].match ? s : state;
	for (long k = run.to - run.from - 1; k >= 0; k--) {
		bits[run.from + k] = state & 1 ? '1' : '0';
		state = came_from[k * STATES + state];
	}
	free(came_from);
}

/*
 * A tone or a formant near either frequency fits well too. Data has a stretch
 * in which it changes often, with good bits on both sides of each change.
 */
static bool is_data(const char *bits, const float *scores, struct run run)
{
	double sum = 0, weight;
	long changes = 0;

	for (long i = run.from + 1; i < run.to; i++)
		changes += bits[i] != bits[i - 1];
	/* A noisy tone changes seldom, so a run that changes throughout needs less proof. */
	weight = (3 * changes > run.to - run.from ? 1.6 : 1) / (1 - MIN_FIT);
	for (long i = run.from + 1; i < run.to && sum < MIN_CHANGES; i++) {
		if (bits[i] != bits[i - 1])
			sum += weight * fminf(scores[i], scores[i - 1]);
		sum = fmax(sum - CHANGE_LEAK, 0);
	}
	return sum >= MIN_CHANGES;
}

/*
 * Two tones at once, or the harmonics of a vowel, swing the phase as data does.
 * They also beat, which shows as a swing in the autocorrelation of their power.
 * Lags go in steps of two bits, because 1010 through a tilted channel beats too.
 */
static bool beats(const struct baseband *bb, const struct strobes *clock, struct run run)
{
	long from = lmax(lround(clock->at[run.from]), 0);
	long length = lmin(lround(clock->at[run.to - 1]), bb->re.count) - from;
	long lags = lmin(BEAT_LAGS, length / 3), count = (length - lags) & ~3L;
	double least = INFINITY, most = 0, mean = 0;
	const float *power = bb->power + from;

	for (long n = 0; n < length; n++)
		mean += power[n] / (double)length;
	for (long lag = 4L * OVERSAMPLE; lag <= lags; lag += 2L * OVERSAMPLE) {
		double alike = dot(power, power + lag, count) / (double)count;

		least = fmin(least, alike);
		most = fmax(most, alike);
	}
	return most - least > MAX_BEAT * mean * mean;
}

/*
 * The ratio of noise to signal in the filter. The filter and the channel ripple
 * the envelope too, but alike wherever a bit has the same neighbours.
 */
static double noise_ratio(const struct baseband *bb, const struct strobes *clock, const char *bits,
			  long from, long to)
{
	const struct signal envelope = { .x = bb->power, .count = bb->re.count };
	double last[8] = { 0 }, noise = 0, total = NO_POWER;

	for (long k = from; k < to; k++) {
		int pattern = (bits[k - 1] & 1) << 2 | (bits[k] & 1) << 1 | (bits[k + 1] & 1);
		double size = sqrt(fmax(interpolate(&envelope, clock->at[k]), NO_POWER));

		if (last[pattern]) {
			noise += (size - last[pattern]) * (size - last[pattern]);
			total += size * size;
		}
		last[pattern] = size;
	}
	return noise / fmax(total - noise, total / 4);
}

/* Add the white noise that would spoil a run's bits as much as its own noise does. */
static void add_noise(const struct baseband *bb, const struct strobes *clock, const char *bits,
		      struct run run, struct burst *burst)
{
	long first = run.from + MAX_PAD, count = run.to - MAX_PAD - first;
	long parts = (count + NOISE_BITS - 1) / NOISE_BITS;
	double db = burst->items.items[0].db, from_s = burst->start_s;

	for (long i = 0; i < parts; i++) {
		long from = first + (long)((int64_t)count * i / parts);
		long to = first + (long)((int64_t)count * (i + 1) / parts);
		double to_s = i + 1 == parts ? burst->end_s :
					       round(clock->at[to] / clock->rate_hz * 1e4) / 1e4;
		double ratio = noise_ratio(bb, clock, bits, from, to);

		if (ratio * CLEAN_RATIO > 1) {
			struct item *item = scene_add(&burst->items, KIND_NOISE, from_s, to_s);

			item->db = db + 10 * log10(ratio * NOISE_HZ / NOISE_BAUDS / burst->baud);
			item->under = true;
		}
		from_s = to_s;
	}
}

/* Add the bursts in @audio to @bursts, as copies of @like. Their levels are those in @level. */
void read_ffsk(const struct signal *audio, const struct signal *level, const struct burst *like,
	       struct bursts *bursts)
{
	int baud = like->baud;
	struct item item = { .kind = KIND_FFSK, .value = baud };
	struct run run = { 0 };
	struct strobes clock;
	struct baseband bb;
	struct signal *fit = &bb.re;
	struct filter filter;
	long earliest = 0;
	float *scores;
	char *bits;

	design(&filter, baud);
	bb = filter_all(audio, &filter, baud);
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
		struct burst burst = *like;

		run = trim_hiss(audio, &clock, run);
		if (!is_data(bits, scores, run) || beats(&bb, &clock, run))
			continue;
		for (long i = run.from; i < run.to; i++)
			burst.merit_s += scores[i] / (double)baud;
		run = settle_ends(audio, &clock, run, earliest);
		read_bits(audio, &filter, &clock, run, bits);
		if (!is_data(bits, scores, run))
			continue;
		earliest = run.to;
		item.db = power_to_db(bit_power(level, &clock, run.from, run.to));
		add_symbols(&burst.items, &item, &clock, run, bits + run.from);
		burst.start_s = item_start_s(burst.items.items);
		burst.end_s = item_end_s(&burst.items.items[burst.items.count - 1]);
		add_noise(&bb, &clock, bits, run, &burst);
		bursts->list = grow(bursts->list, bursts->count, sizeof(burst));
		bursts->list[bursts->count++] = burst;
	}
	free(bits);
	free(scores);
	free(clock.at);
	free(bb.re.x);
	free(bb.im.x);
	free(bb.power);
}
