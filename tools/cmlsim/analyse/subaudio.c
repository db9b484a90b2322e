// SPDX-License-Identifier: GPL-2.0
/*
 * Tones below the speech band. A long window digs weak ones out from under
 * speech and noise, and a short one catches bursts that the long one would blur.
 */
#include <stdlib.h>

#include "analyse.h"
#include "tone.h"

#define LOW_HZ		55
#define HIGH_HZ		270
#define LONG_WINDOW	1152	/* 960 ms */
#define SHORT_WINDOW	192	/* 160 ms */
#define DECIMATION	(AUDIO_RATE_HZ / SUB_RATE_HZ)
#define SAME_HZ		0.007
#define LONGEST_VOWEL	(3 * SUB_RATE_HZ / 2)

/*
 * Speech that reaches this low is far stronger than the tone, but has pauses.
 * Normalising the band gives the pauses as much weight as the words.
 */
static struct signal levelled(const struct signal *sub)
{
	struct signal out = signal_like(sub);
	float *power = zalloc(sub->count, sizeof(float));
	double silence = db_to_power(SILENCE_DB);

	for (long n = 0; n < sub->count; n++)
		out.x[n] = sub->x[n];
	smooth(out.x, out.count, SUB_RATE_HZ / (2 * M_PI * 25));
	for (long n = 0; n < sub->count; n++) {
		out.x[n] = sub->x[n] - out.x[n];
		power[n] = out.x[n] * out.x[n];
	}
	smooth(power, sub->count, 0.01 * SUB_RATE_HZ);
	for (long n = 0; n < sub->count; n++)
		out.x[n] /= (float)sqrt(power[n] + silence);
	free(power);
	return out;
}

/* A voice's pitch brings even harmonics with it, which neither a sine nor a square wave has. */
static bool is_voice(const struct signal *audio, const struct tone *tone)
{
	long step = SHORT_WINDOW / 2, voiced = 0, parts = 0;

	if (tone_length(tone) > LONGEST_VOWEL)
		return false;
	for (long from = tone->from; from + step <= tone->to; from += step) {
		long first = from * DECIMATION, last = (from + step) * DECIMATION;
		double own = norm2(probe(audio, tone->hz, first, last));

		voiced += norm2(probe(audio, 2 * tone->hz, first, last)) > 0.1 * own;
		parts++;
	}
	return 2 * voiced > parts;
}

/* Repeating data has spectral lines of its own, but none that holds most of its power. */
static bool is_data(const struct signal *sub, const struct scene *scene, const struct tone *tone)
{
	double start_s = (double)tone->from / SUB_RATE_HZ, end_s = (double)tone->to / SUB_RATE_HZ;
	double covered_s = 0;

	if (tone->power > 0.7 * mean_power(sub, tone->from, tone->to))
		return false;
	for (const struct item *it = scene->items; it < scene->items + scene->count; it++) {
		if ((it->kind == KIND_NRZ || it->kind == KIND_C4FM) && it->db >
		    power_to_db(tone->power))
			covered_s += fmax(0, fmin(end_s, item_end_s(it)) -
					     fmax(start_s, item_start_s(it)));
	}
	return covered_s > (end_s - start_s) / 2;
}

static void drop_impostors(const struct signal *sub, const struct signal *audio,
			   const struct scene *scene, struct tones *tones)
{
	for (struct tone *t = tones->list; t < tones->list + tones->count; t++)
		t->dropped = power_to_db(t->power) < SILENCE_DB || is_voice(audio, t) ||
			     is_data(sub, scene, t);
	tones_tidy(tones);
}

/* Add to @tones those @bursts that it does not already cover. */
static void add_bursts(struct tones *tones, struct tones *bursts)
{
	for (struct tone *t = tones->list; t < tones->list + tones->count; t++) {
		long clean = 0;

		/* The short window is more precise, where it sees the whole tone clearly. */
		for (struct tone *b = bursts->list; b < bursts->list + bursts->count; b++) {
			if (b->purity > 0.9 && near_hz(b->hz, t->hz, 0.05))
				clean += lmax(tone_overlap(b, t), 0);
		}
		t->dropped = clean > tone_length(t) - SHORT_WINDOW;
		for (struct tone *b = bursts->list; b < bursts->list + bursts->count; b++) {
			if (t->dropped || tone_overlap(b, t) < -SHORT_WINDOW / 4)
				continue;
			if (!b->dropped && near_hz(b->hz, t->hz, SAME_HZ)) {
				t->from = lmin(t->from, b->from);
				t->to = lmax(t->to, b->to);
				b->dropped = true;
			} else if (2 * tone_overlap(b, t) > tone_length(b) &&
				   tone_length(b) < LONG_WINDOW && t->power > b->power / 300) {
				b->dropped = true;
			}
		}
	}
	for (size_t i = 0; i < bursts->count; i++)
		tones_add(tones, &bursts->list[i]);
	tones_tidy(tones);
}

/* Take a tone out of the audio, where the top of this band would leak into the next. */
static void cancel(const struct signal *sub, const struct tone *tone, struct signal *audio)
{
	double complex step = phasor(tone->hz / AUDIO_RATE_HZ);
	long block = SHORT_WINDOW / 8;

	for (long from = tone->from; from < tone->to; from += block) {
		long first = lmax(lmin(from - SHORT_WINDOW / 2, tone->to - SHORT_WINDOW),
				  tone->from);
		long end = lmin(lmin(from + block, tone->to) * DECIMATION, audio->count);
		double complex z = probe(sub, tone->hz, first,
					 lmin(first + SHORT_WINDOW, tone->to));

		z *= phasor(tone->hz / SUB_RATE_HZ * (double)from);
		for (long n = from * DECIMATION; n < end; n++) {
			audio->x[n] -= (float)creal(z);
			z = cmul(z, step);
		}
	}
}

/* Adds the tones to @scene, which already holds any data, and removes them from @audio. */
void find_sub_tones(const struct signal *sub, struct signal *audio, struct scene *scene)
{
	const struct band slow = {
		.window = LONG_WINDOW, .low_hz = LOW_HZ, .high_hz = HIGH_HZ,
		.peaks = MAX_PEAKS, .min_peak = 0.05, .min_purity = 0.015, .min_snr = 16,
		.min_length = SUB_RATE_HZ / 2, .min_power = 0.001, .noise = KIND_RUMBLE,
	};
	const struct band fast = {
		.window = SHORT_WINDOW, .low_hz = LOW_HZ, .high_hz = HIGH_HZ,
		.peaks = 1, .min_peak = 1, .min_purity = 0.4, .min_snr = 16,
		.min_length = SUB_RATE_HZ / 9, .min_power = db_to_power(SILENCE_DB),
	};
	struct signal flat = levelled(sub);
	struct tones tones = find_tones(&flat, &slow, NULL);
	struct tones bursts = find_tones(sub, &fast, NULL);

	for (struct tone *t = tones.list; t < tones.list + tones.count; t++) {
		struct tone real = *t;

		tone_measure(sub, LONG_WINDOW, &real);
		t->power = real.power;
	}
	drop_impostors(sub, audio, scene, &tones);
	drop_impostors(sub, audio, scene, &bursts);
	add_bursts(&tones, &bursts);
	for (const struct tone *t = tones.list; t < tones.list + tones.count; t++) {
		add_tone(sub, &slow, &tones, t, scene);
		cancel(sub, t, audio);
	}
	free(tones.list);
	free(bursts.list);
	free(flat.x);
}
